"""Gives a SeDuMi or CBF file to Clarabel, and prints the processor time of the solver alone.

Second-order cones stay cones, which they would not in an SDPA file. Of CBF, only scalar
variables and rows are read. The exit code is 100 unless the problem is solved.
"""

import gzip
import importlib
import io
import sys
import time
from typing import Any

clarabel, numpy, matlab, sparse = map(
    importlib.import_module, ("clarabel", "numpy", "scipy.io", "scipy.sparse")
)

# Minimise `c x`, where `A x + b` lies in cones that have CBF's names, or `S` for a PSD one.
Problem = tuple[Any, Any, Any, list[tuple[str, int]]]


def sedumi(data: bytes) -> Problem:
    file = matlab.loadmat(io.BytesIO(data))
    b, c = (sparse.csc_array(file[key], dtype=float).toarray().ravel() for key in "bc")
    a = sparse.csc_array(file["A" if "A" in file else "At"], dtype=float)
    a = a if a.shape == (len(b), len(c)) else a.T
    names = {"f": "L=", "l": "L+", "q": "Q", "r": "QR", "s": "S"}
    keys = [key for key in names if key in file["K"].dtype.names]
    cones = [
        (names[key], int(n)) for key in keys for n in file["K"][key][0, 0].ravel() if n
    ]
    return -b, -a.T, c, cones


def cbf(data: bytes) -> Problem:
    sections: dict[str, list[list[str]]] = {}
    for paragraph in data.decode().split("\n\n"):
        lines = [
            line.split() for line in paragraph.splitlines() if line and line[0] != "#"
        ]
        if lines:
            sections[lines[0][0]] = lines[1:]
    n, m = (int(sections[key][0][0]) for key in ("VAR", "CON"))
    a, b, c = sparse.lil_array((m, n)), numpy.zeros(m + n), numpy.zeros(n)
    for key, target in ("ACOORD", a), ("BCOORD", b), ("OBJACOORD", c):
        for *place, value in sections.get(key, [])[1:]:
            target[tuple(map(int, place))] = float(value)
    cones = [
        (name, int(size)) for key in ("CON", "VAR") for name, size in sections[key][1:]
    ]
    sign = 1 if sections["OBJSENSE"] == [["MIN"]] else -1
    return sign * c, sparse.vstack([a, sparse.eye_array(n)]), b, cones


def translated(name: str, size: int) -> tuple[Any, Any]:
    """Clarabel's cone, and the linear map into it."""
    root, matrix = 0.5**0.5, sparse.eye_array(size, format="lil")
    match name:
        case "F":
            return clarabel.ZeroConeT(0), matrix[:0]
        case "L=":
            return clarabel.ZeroConeT(size), matrix
        case "L+" | "L-":
            return clarabel.NonnegativeConeT(size), matrix if name == "L+" else -matrix
        case "QR":
            matrix[:2, :2] = [[root, root], [root, -root]]
        case "S":
            places = [(i, j) for j in range(size) for i in range(j + 1)]
            matrix = sparse.lil_array((len(places), size * size))
            for k, (i, j) in enumerate(places):
                matrix[k, i * size + j] = matrix[k, j * size + i] = (
                    1 if i == j else root
                )
            return clarabel.PSDTriangleConeT(size), matrix
    return clarabel.SecondOrderConeT(size), matrix


def main() -> None:
    path = sys.argv[1]
    with (gzip.open if path.endswith(".gz") else open)(path, "rb") as file:
        c, a, b, named = (cbf if ".cbf" in path else sedumi)(bytes(file.read()))
    cones, maps = zip(*(translated(name, size) for name, size in named), strict=True)
    into, settings = sparse.block_diag(maps, format="csr"), clarabel.DefaultSettings()
    settings.verbose = False
    data = (
        sparse.csc_matrix((len(c), len(c))),
        c,
        sparse.csc_matrix(-(into @ a)),
        into @ b,
    )
    start = time.process_time()
    solution = clarabel.DefaultSolver(*data, list(cones), settings).solve()
    print(solution.status, solution.obj_val, time.process_time() - start, sep="\n")
    sys.exit(0 if str(solution.status).endswith("Solved") else 100)


if __name__ == "__main__":
    main()
