"""SymPy's connectives, `Piecewise` and integer symbols."""

import random
from typing import Any

import pytest
import sympy
from sympy import ITE, And, Eq, Equivalent, Implies, Max, Min, Ne, Not, Or, Piecewise, Rational, Xor

import sdpcert

x, y = sympy.symbols("x y")
n = sympy.Symbol("n", integer=True)


@pytest.mark.parametrize(
    ("goal", "claim"),
    [
        (Or(x**2 >= 1, x < 1), "holds"),
        (Or(x > 0, y > 0), "fails"),
        (Not(And(x > 1, x * y < 0, y > 0)), "holds"),
        (Implies(x > 1, x**2 > 1), "holds"),
        (Implies(x**2 > 1, x > 1), "fails"),
        (Equivalent(x**2 <= 1, abs(x) <= 1, Max(x, -x) <= 1), "holds"),
        (Or(Min(x, y, 1) >= 0, Max(-x, -y) > 0), "holds"),
        (Or(sympy.Symbol("not") ** 2 > 1, sympy.Symbol("True") > 0), "fails"),
        (n**2 >= n, "holds"),
        (Ne(n**2, 4), "fails"),
        (Piecewise((x, x > 0), (-x, True)) >= 0, "holds"),
        (Piecewise((x, x > 0), (x**2, x <= 0)) > 0, "fails"),
        (
            Piecewise((1, x > 0), (x, x > -1), (0, True)) * Piecewise((x, x < 1), (1, True)) >= 0,
            "holds",
        ),
    ],
    ids=str,
)
def test_claims(goal: Any, claim: str) -> None:
    proof = sdpcert.inequality(goal, time_limit=60)
    assert proof.claim == claim
    assert sdpcert.check(proof, goal).claim == claim


def test_an_integer_keeps_its_sign() -> None:
    k = sympy.Symbol("k", integer=True, positive=True)
    assert sdpcert.inequality(k * x**2 >= x**2).claim == "holds"
    assert sdpcert.inequality(n * x**2 >= x**2)[n] <= 0


def test_a_branch_restricts_the_domain_only_where_it_is_taken() -> None:
    for value in sympy.sqrt(x), x ** Rational(1, 3), 1 / x:
        assert sdpcert.inequality(Piecewise((value, x > 0), (-1, True)) > 0)[x] <= 0


def test_an_objective_may_have_branches() -> None:
    proof = sdpcert.inequality(minimise=Piecewise((x + 2, x >= 0), ((x + 1) ** 2 + 1, True)))
    assert (proof.value, proof[x]) == (1, -1)


def formula(choose: random.Random, depth: int) -> Any:
    if not depth:
        sides = [x, y, x * y, Piecewise((x, y > 0), (1, x > 0), (-y, True))]
        relation = choose.choice([sympy.Lt, sympy.Ge, Ne])
        return relation(choose.choice(sides), choose.randint(-1, 1), evaluate=False)
    kind = choose.choice([And, Or, Not, Implies, Equivalent, Xor, ITE])
    return kind(*(formula(choose, depth - 1) for _ in range({Not: 1, Implies: 2}.get(kind, 3))))


@pytest.mark.parametrize("seed", range(20))
def test_a_formula_is_true_where_sympy_says_so(seed: int) -> None:
    choose = random.Random(seed)
    goal = Or(formula(choose, 2), x > 9, evaluate=False)
    point = {x: choose.randint(-2, 2), y: choose.randint(-2, 2)}
    proof = sdpcert.inequality(goal, given=[Eq(*pair) for pair in point.items()], time_limit=60)
    assert proof.claim == ("holds" if goal.subs(point) else "fails")


def test_a_counterexample_may_be_irrational() -> None:
    proof = sdpcert.inequality(Or(Ne(3 * x**3, x + 5), Ne(y, -Rational(1, 3))))
    assert (proof[x], proof[y]) == (sympy.CRootOf(3 * x**3 - x - 5, 0), -Rational(1, 3))
