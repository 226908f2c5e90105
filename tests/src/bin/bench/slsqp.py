"""Compares the points of `sdpcert inequality` with those of SciPy's SLSQP, on seeded problems.

Usage: python3 slsqp.py SDPCERT [COUNT [SECONDS]]

Each problem minimises a random quartic in a box, under up to two quadratic inequalities and one
equation. SLSQP gets ten random starts. The exit code is 1 if it beats a proved lower bound.
"""

import json
import math
import random
import subprocess
import sys
import tempfile
from collections.abc import Callable, Sequence
from fractions import Fraction

from scipy.optimize import minimize  # type: ignore[import-untyped]

STARTS = 10
BOX = 2
#: SLSQP's points are feasible only to about this, so its values may be that much too good.
SLACK = 1e-8
#: Values that agree to this, relatively, are those of one minimum.
SAME = 1e-5

#: Coefficients, each with the variables that it multiplies.
Polynomial = list[tuple[int, list[int]]]
Point = Sequence[float]


def polynomial(rng: random.Random, size: int, degree: int, terms: int) -> Polynomial:
    """Random terms, none of them constant."""
    return [
        (
            rng.choice([-1, 1]) * rng.randint(1, 9),
            rng.choices(range(size), k=rng.randint(1, degree)),
        )
        for _ in range(terms)
    ]


def function(p: Polynomial) -> Callable[[Point], float]:
    return lambda x: sum(c * math.prod(x[i] for i in factors) for c, factors in p)


def text(p: Polynomial) -> str:
    return " + ".join(
        "*".join([f"({c})", *(f"x{i}" for i in factors)]) for c, factors in p
    )


def constraints(rng: random.Random, size: int) -> list[tuple[str, Polynomial]]:
    """Some that a whole point of the box meets."""
    point = [rng.randint(-1, 1) for _ in range(size)]
    kinds = ["ineq"] * rng.randint(0, 2) + ["eq"] * rng.randint(0, 1)
    forms = [(kind, polynomial(rng, size, 2, size + 1)) for kind in kinds]
    return [
        (kind, [*p, (int(kind == "ineq") - round(function(p)(point)), [])])
        for kind, p in forms
    ]


def slsqp(
    rng: random.Random, size: int, cost: Polynomial, given: list[tuple[str, Polynomial]]
) -> float:
    """The least value at a nearly feasible local minimum."""
    best = math.inf
    for _ in range(STARTS):
        found = minimize(
            function(cost),
            [rng.uniform(-BOX, BOX) for _ in range(size)],
            method="SLSQP",
            bounds=[(-BOX, BOX)] * size,
            constraints=[{"type": kind, "fun": function(p)} for kind, p in given],
            options={"ftol": 1e-10, "maxiter": 200},
        )
        values = [(kind, function(p)(found.x)) for kind, p in given]
        if all(
            -SLACK <= value and (kind == "ineq" or value <= SLACK)
            for kind, value in values
        ):
            best = min(best, float(found.fun))
    return best


def ends(program: str, statement: str, seconds: str) -> tuple[float, float]:
    """The proved bound, and the value at the exact point."""
    with tempfile.TemporaryDirectory() as folder:
        flags = [
            "--bounds",
            "--json",
            "--time-limit",
            seconds,
            "-o",
            f"{folder}/a.cert",
        ]
        run = subprocess.run(
            [program, "inequality", statement, *flags], capture_output=True, check=False
        )
    answer = json.loads(run.stdout)
    if "error" in answer:
        sys.exit(answer["error"])
    lower, upper = answer.get("lower"), answer.get("upper")
    return (
        float(Fraction(lower)) if lower else -math.inf,
        float(Fraction(upper)) if upper else math.inf,
    )


def main(program: str, count: str = "60", seconds: str = "5") -> int:
    tally = dict.fromkeys(["same", "ours better", "SLSQP better", "below our bound"], 0)
    for seed in range(int(count)):
        rng, size = random.Random(seed), [2, 3, 4, 6, 8, 12][seed % 6]
        cost, given = polynomial(rng, size, 4, 3 * size), constraints(rng, size)
        lines = [f"{text(p)} {'>=' if kind == 'ineq' else '='} 0" for kind, p in given]
        lines += [f"-{BOX} <= x{i} <= {BOX}" for i in range(size)]
        statement = f"minimise {text(cost)}\ngiven {', '.join(lines)}"
        (lower, upper), theirs = (
            ends(program, statement, seconds),
            slsqp(rng, size, cost, given),
        )
        margin = SAME * max(1.0, min(abs(upper), abs(theirs), 1 / SLACK))
        if theirs < lower - margin:
            verdict = "below our bound"
        elif theirs < upper - margin:
            verdict = "SLSQP better"
        else:
            verdict = "ours better" if upper < theirs - margin else "same"
        tally[verdict] += 1
        kinds = " ".join(kind for kind, _ in given)
        print(
            f"{seed:3} {size:3} {kinds:13} {lower:14.6f} {upper:14.6f} {theirs:14.6f} {verdict}"
        )
    print(", ".join(f"{verdict}: {times}" for verdict, times in tally.items()))
    return int(tally["below our bound"] > 0)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
