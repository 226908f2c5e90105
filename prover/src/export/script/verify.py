"""Defines an exact solution of a semidefinite program, and verifies the claim about it.

Run it with `python3 FILE`; it needs SymPy. Importing it gives `alpha`, `X` (a list of blocks), `y`
and the dictionary `variables`, which has the values by the names of the problem file.

The matrix side is <A_k, X> = b_k with X PSD. The lmi side is Z = sum y_k A_k - C PSD. Free blocks
are free in X and zero in Z. With objective = [c, s], the values are c + s <C, X> and c + s b.y.

The data are at the end. A number is a list of coefficients of 1, alpha, alpha^2, ..., where alpha is
the root of q in the interval. A matrix lists [block, row, column, number] for its upper triangle.
An optional item is a list of length 0 or 1. For a polynomial, sos holds it, its multiplier, and each
block's weight and monomials.

The claim is made of lemmas, each with a field of its own. In A, b, C and the objective, a number lists
the coefficients of 1 and of the lemma's factors, which are formulas with the values of their roots.
Points of a strict block must be definite. An almost point meets its side's equations, and is PSD on
the face that steps of the other side leave.
"""

import sys
from collections.abc import Callable
from typing import Any

import sympy  # type: ignore[import-untyped]

sys.set_int_max_str_digits(0)
RING, T = sympy.ring("t", sympy.QQ)
Number = Any
Matrix = dict[tuple[int, int, int], Number]
Cone = tuple[
    int, list[int], list[list[Number]]
]  # A block, its rows, and a basis of its face.
OTHER = {"matrix": "lmi", "lmi": "matrix"}
KEYS = "side fact q interval factors value rank point steps almost refutation"
DATA: dict[str, Any] = {}


def require(condition: bool, failure: str) -> None:
    if not condition:
        sys.exit(f"NOT verified: {failure}")


def fraction(text: str) -> Any:
    return sympy.QQ(*(int(part) for part in text.split("/")))


def number(coefficients: list[str]) -> Number:
    return RING.from_list([fraction(c) for c in reversed(coefficients)])


def matrix(entries: list[Any], read: Callable[[Any], Number] = number) -> Matrix:
    upper = {(b, i, j): read(value) for b, i, j, value in entries}
    return {(b, j, i): value for (b, i, j), value in upper.items()} | upper


def combination(factors: list[Number], matrices: list[Matrix]) -> Matrix:
    total: Matrix = {}
    for factor, term in zip(factors, matrices, strict=True):
        for place, value in term.items():
            total[place] = total.get(place, RING.zero) + factor * value
    return total


class Field:
    """Q(alpha). Since q is irreducible, a number is zero only if q divides it."""

    def __init__(self, data: dict[str, Any]) -> None:
        self.q = number(data["q"])
        self.low, self.high = (fraction(end) for end in data["interval"])
        require(self.q.is_irreducible, "q is reducible")
        require(
            self.q(self.low) * self.q(self.high) < 0, "q has no root in the interval"
        )

    def dot(self, u: list[Number], v: list[Number]) -> Number:
        return (
            sum((a * b for a, b in zip(u, v, strict=True) if a and b), RING.zero)
            % self.q
        )

    def inner(self, a: Matrix, b: Matrix) -> Number:
        return self.dot(list(a.values()), [b.get(place, RING.zero) for place in a])

    def sign(self, p: Number) -> int:
        """Bisects the interval until Horner's rule, in interval arithmetic, excludes zero."""
        p %= self.q
        while p:
            low = high = sympy.QQ(0)
            for c in p.to_dense():
                ends = [v * a + c for v in (low, high) for a in (self.low, self.high)]
                low, high = min(ends), max(ends)
            if low > 0 or high < 0:
                return 1 if low > 0 else -1
            for _ in range(32):
                middle = (self.low + self.high) / 2
                left = self.q(self.low) * self.q(middle) < 0
                self.low, self.high = (
                    (self.low, middle) if left else (middle, self.high)
                )
        return 0

    def kernel(self, s: Matrix, cone: Cone) -> Cone:
        """Shows by elimination that s is PSD on the cone's face, and returns its kernel there."""
        b, rows, basis = cone
        block = [[s.get((b, i, j), RING.zero) for j in rows] for i in rows]
        images = [[self.dot(row, v) for row in block] for v in basis]
        work = [[self.dot(v, image) for image in images] + v for v in basis]
        kernel = []
        for k, row in enumerate(work):
            require(self.sign(row[k]) >= 0, f"block {b} is not PSD")
            if not row[k]:
                require(not any(row[: len(basis)]), f"block {b} is not PSD")
                kernel.append(row[len(basis) :])
                continue
            inverse = row[k].half_gcdex(self.q)[0]
            for later in work[k + 1 :]:
                factor = later[k] * inverse % self.q
                later[:] = [
                    (a - factor * c) % self.q if c else a for a, c in zip(later, row)
                ]
        return b, rows, kernel


class Program:
    """The problem, with the tests of a point and of a reducing step."""

    def __init__(self, data: dict[str, Any], read: Callable[[Any], Number]) -> None:
        self.field = Field(data)
        self.a, self.c = [matrix(a, read) for a in data["A"]], matrix(data["C"], read)
        self.b = [read(b) for b in data["b"]]
        self.constant, self.sense = read(data["objective"][0]), data["objective"][1]
        self.free = {
            b for b, (kind, _) in enumerate(data["blocks"], 1) if kind == "free"
        }
        self.cones: list[Cone] = []
        for b, (kind, size) in enumerate(data["blocks"], 1):
            rows = list(range(1, size + 1))
            if kind == "psd":
                self.cones.append(
                    (b, rows, [[RING(int(i == j)) for j in rows] for i in rows])
                )
            if kind == "nonnegative":
                self.cones += [(b, [i], [[RING.one]]) for i in rows]

    def primal(self, x: Matrix, b: list[Number]) -> tuple[Matrix, Number]:
        require([self.field.inner(a, x) for a in self.a] == b, "an equation fails")
        return x, self.field.inner(self.c, x)

    def dual(self, y: list[Number], times_c: int) -> tuple[Matrix, Number]:
        z = combination([*y, RING(-times_c)], [*self.a, self.c])
        free = [value for (b, _, _), value in z.items() if b in self.free]
        require(
            not any(value % self.field.q for value in free), "a free block is not zero"
        )
        return z, self.field.dot(self.b, y)

    def solved(self, side: str, point: Any, times: int) -> tuple[Matrix, Number]:
        """A point of the side if times is 1, or a step of the other side if it is 0."""
        if side == "matrix":
            return self.primal(matrix(point), [times * b for b in self.b])
        return self.dual([number(v) for v in point], times)

    def cut(self, m: Matrix, face: list[Cone]) -> list[Cone]:
        return [self.field.kernel(m, cone) for cone in face]

    def reduce(
        self, side: str, steps: list[Any], face: list[Cone]
    ) -> tuple[list[int], list[Cone]]:
        """Returns the sign of each step's product with a feasible point, and the last face."""
        signs = []
        for step in steps:
            s, product = self.solved(OTHER[side], step, 0)
            signs.append(self.field.sign(product if side == "matrix" else -product))
            face = self.cut(s, face)
        return signs, face


def dimension(face: list[Cone]) -> int:
    return sum(len(basis) for _, _, basis in face)


def is_only_root(field: Field, v: Number, name: list[Any]) -> bool:
    p, (low, high) = number(name[0]), map(fraction, name[1])
    between = field.sign(v - low) >= 0 and field.sign(v - high) <= 0
    count = sympy.Poly(p.as_expr()).count_roots(low, high)
    return between and count == 1 and not p.compose(T, v) % field.q


def constant(field: Field, formula: list[Any]) -> Number:
    kind, operands, *rest = formula
    v, *others = [constant(field, operand) for operand in operands] or [None]
    if kind == "number":
        return number(rest[0])
    if kind == "sum":
        return sum(others, v)
    if kind == "product":
        for other in others:
            v = v * other % field.q
        return v
    if kind == "power":
        return v ** rest[0] % field.q if rest[0] else RING.one
    if kind == "abs":
        return v * field.sign(v)
    if kind == "reciprocal":
        require(bool(v), "a divisor is zero")
        return v.half_gcdex(field.q)[0]
    root = number(rest[0])
    if kind == "root":
        is_principal = rest[1] % 2 or field.sign(root) >= 0
        require(is_principal and root ** rest[1] % field.q == v, "a root is wrong")
    else:
        require(is_only_root(field, root, rest[1]), "a root is wrong")
    return root


class Lemma(Program):
    """One fact about one side."""

    def __init__(self, data: dict[str, Any]) -> None:
        field = Field(data)
        factors = [RING.one] + [constant(field, f) for f in data["factors"]]
        super().__init__(
            data, lambda v: field.dot([number([c]) for c in v], factors[: len(v)])
        )
        self.data, self.side = data, data["side"]

    def strict(self, side: str, face: list[Cone]) -> list[Cone]:
        return [cone for cone in face if [side, cone[0]] in self.data["strict"]]

    def feasible(self) -> tuple[list[Cone], Number]:
        """Shows that the point is feasible, and returns its kernel and its value."""
        m, value = self.solved(self.side, self.data["point"][0], 1)
        kernel = self.cut(m, self.cones)
        require(not dimension(self.strict(self.side, kernel)), "a block is singular")
        return kernel, value

    def confine(self, side: str) -> list[Cone]:
        signs, face = self.reduce(side, self.data["steps"], self.cones)
        require(not any(signs), "a step's product is not zero")
        return face

    def refute(self, side: str, steps: list[Any], face: list[Cone]) -> bool:
        """Shows that no point lies in the face, and returns whether no solution does."""
        signs, face = self.reduce(side, steps, face)
        is_cut = any(
            len(basis) < len(rows) for _, rows, basis in self.strict(side, face)
        )
        is_refuted = signs[-1:] == [-1] or (is_cut and not any(signs))
        require(is_refuted and not any(signs[:-1]), "the steps reach no contradiction")
        return signs[-1:] == [-1]

    def within(self, kernel: list[Cone], matrices: list[Matrix]) -> None:
        """Shows that the matrices and the lemma's steps vanish on a kernel."""
        steps = [self.solved(self.side, step, 0)[0] for step in self.data["steps"]]
        for m in matrices + steps:
            for b, rows, basis in kernel:
                block = [[m.get((b, i, j), RING.zero) for j in rows] for i in rows]
                images = [self.field.dot(row, v) for row in block for v in basis]
                require(not any(images), "a matrix leaves the range of the point")

    def reaches(self, side: str, value: Number) -> None:
        level, name = number(self.data["value"][0]), self.data["value"][1]
        require(is_only_root(self.field, level, name), "the value has another name")
        excess = self.field.sign(self.constant + self.sense * value - level)
        worse = -self.sense if side == "matrix" else self.sense
        require(excess != worse, "a value is worse than claimed")

    def almost(self, side: str, face: list[Cone]) -> tuple[Matrix, list[Cone]]:
        m, value = self.solved(side, self.data["almost"][0], 1)
        if self.data["value"]:
            self.reaches(side, value)
        return m, self.cut(m, face)

    def verify(self) -> None:
        fact, steps, side = self.data["fact"], self.data["steps"], self.side
        other = OTHER[side]
        if fact == "feasible":
            rank = dimension(self.cones) - dimension(self.feasible()[0])
            claimed, is_highest = self.data["rank"]
            require(rank == claimed, "the rank differs")
            is_face = rank == dimension(self.confine(side))
            require(is_face or not is_highest, "the rank may be higher")
        elif fact == "almost-feasible":
            self.almost(side, self.reduce(other, steps, self.cones)[1])
        elif fact == "attains":
            self.reaches(side, self.feasible()[1])
        elif fact == "approaches":
            self.within(self.feasible()[0], [self.almost(side, self.confine(other))[0]])
        elif fact == "unbounded":
            self.within(self.feasible()[0], [])
            require(self.refute(other, steps, self.cones), "no direction improves")
        elif fact == "infeasible":
            self.refute(side, steps, self.cones)
        else:
            face = self.almost(other, self.confine(side))[1]
            if fact != "bounded":
                self.refute(side, self.data["refutation"], face)


def verify_identity(data: dict[str, Any], field: Field) -> None:
    """The blocks of X, each with its monomials and weight, add up to multiplier * polynomial."""
    polynomial, multiplier, summands = data["sos"][0]
    products = [
        ([m, n], -number(c) * number(d)) for m, c in polynomial for n, d in multiplier
    ]
    for (b, i, j), value in matrix(data["X_point"][0]).items():
        weight, monomials = summands[b - 1]
        rows = [i] if data["blocks"][b - 1][0] == "free" else [i, j]
        products += [
            ([m] + [monomials[r - 1] for r in rows], value * number(c))
            for m, c in weight
        ]
    total: dict[tuple[int, ...], Number] = {}
    for factors, value in products:
        monomial = tuple(sum(exponents) for exponents in zip(*factors))
        total[monomial] = total.get(monomial, RING.zero) + value
    require(
        not any(value % field.q for value in total.values()),
        "the polynomial identity fails",
    )


def verify(data: dict[str, Any]) -> None:
    for row in data["lemmas"]:
        lemma = dict(zip(KEYS.split(), row, strict=True))
        Lemma(data | lemma).verify()
        print(f"lemma: {lemma['side']} side, {lemma['fact']}")
    if data["claim"] == "optimal":
        first, second = (row[KEYS.split().index("value")] for row in data["lemmas"])
        require(first[1] == second[1], "the two values differ")
    if data["sos"] and data["X_point"]:
        verify_identity(data, Field(data))
    elif data["sos"]:
        print(
            "This is about the Gram problem; its derivation from the polynomial is not repeated."
        )
    print(f"verified: {data['claim']}")


def define(data: dict[str, Any]) -> tuple[Any, list[Any], list[Any]]:
    """Alpha, the blocks of X and the entries of y, as SymPy expressions."""
    q = sympy.Poly(number(data["q"]).as_expr())
    alpha = sympy.rootof(
        q,
        q.count_roots(None, sympy.Rational(data["interval"][0])),
        radicals=q.degree() < 3,
    )
    blocks = [sympy.zeros(size) for _, size in data["blocks"] if data["X_point"]]
    for point in data["X_point"]:
        for (b, i, j), value in matrix(point).items():
            blocks[b - 1][i - 1, j - 1] = value.as_expr(alpha)
    return (
        alpha,
        blocks,
        [number(v).as_expr(alpha) for point in data["y_point"] for v in point],
    )


def define_variables(data: dict[str, Any], alpha: Any) -> dict[str, Any]:
    """The user's variables, as SymPy numbers and matrices."""
    values = {}
    for name, rows, columns, entries in data["named"]:
        m = sympy.zeros(rows, columns)
        for i, j, real, imaginary in entries:
            m[i - 1, j - 1] = number(real).as_expr(alpha)
            m[i - 1, j - 1] += sympy.I * number(imaginary).as_expr(alpha)
        values[name] = m[0, 0] if m.shape == (1, 1) else m
    return values
