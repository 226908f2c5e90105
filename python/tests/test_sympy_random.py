"""Seeded unevaluated trees mean in text what SymPy evaluates them to."""

import random
from typing import Any

import pytest
import sympy
from sympy import Abs, Add, Max, Min, Mul, Pow, Rational

import sdpcert
from sdpcert import _sympy

SYMBOLS = sympy.symbols(r"x y_1 \alpha")
NUMBERS = [*map(sympy.Integer, [-2, -1, 1, 3]), Rational(2, 3), Rational(-1, 2), sympy.Float(-0.25)]
X = SYMBOLS[0]
FUNCTIONS = ["exp", "log", "sin", "cos", "tan", "atan", "sinh", "cosh", "tanh"]
# The kinds of term that the random trees lack.
OTHERS = [
    *(getattr(sympy, name)(2 * X) for name in FUNCTIONS),
    sympy.pi * X,
    sympy.E + X,
    (X + 1) ** (X + 2),
    sympy.Piecewise((1 - X, X < 0), (X**2, X < 1), (X, True)),
]
P, Q = sympy.symbols("P Q", commutative=False)
COMMUTATOR = sdpcert.expect(sympy.I * (P * Q - Q * P))


def tree(choose: random.Random, depth: int) -> Any:
    if depth == 0 or choose.random() < 0.1:
        return choose.choice(choose.choice([SYMBOLS, NUMBERS]))
    kind = choose.choice([Add, Add, Mul, Mul, Mul, Pow, Pow, Abs, Min, Max, sympy.root])
    parts = [tree(choose, depth - 1) for _ in range(choose.choice([2, 2, 3]))]
    if kind is Pow:
        parts = [parts[0], choose.choice([-2, -1, -1, 0, 1, 2, 3, -1.0])]
    elif kind is sympy.root:
        # A perfect power, so that the tree's value is a fraction.
        exponent = choose.choice([Rational(1, 2), Rational(-1, 2), Rational(2, 3), 1.5])
        kind, parts = Pow, [Pow(parts[0], 6, evaluate=False), exponent]
    return kind(*parts[: 1 if kind is Abs else 2 if kind in (Min, Max) else 3], evaluate=False)


def defined_trees(seed: int, point: dict[Any, Any], count: int) -> list[tuple[Any, Any]]:
    """Each with its value, which SymPy computes from the leaves up."""
    choose, found = random.Random(seed), []

    def value(node: Any) -> Any:
        result = node.func(*map(value, node.args)) if node.args else Rational(point.get(node, node))
        if not result.is_Rational:
            raise ValueError("a division by zero")
        return result

    while len(found) < count:
        try:
            node = tree(choose, 3)
            found.append((node, value(node)))
        except ValueError:
            continue
    return found


@pytest.mark.parametrize("seed", range(12))
def test_trees_have_their_own_values(seed: int) -> None:
    numbers = random.Random(seed).sample([-7, -3, -2, 2, 5, 11], 3)
    point = {symbol: Rational(n, 2) for symbol, n in zip(SYMBOLS, numbers, strict=True)}
    given = [sympy.Eq(*pair) for pair in point.items()]
    for node, value in defined_trees(seed, point, 10):
        # Unlike `holds`, a counterexample shows that the text is defined at the point.
        proof = sdpcert.inequality(sympy.Ne(node, value, evaluate=False), given, time_limit=60)
        assert proof.claim == "fails", sympy.srepr(node)


@pytest.mark.parametrize("node", OTHERS, ids=str)
def test_other_terms_are_near_their_own_values(node: Any) -> None:
    at = Rational(3, 7)
    value, error = Rational(str(node.subs(X, at).evalf(8))), Rational(1, 10**5)
    for wrong in [node <= value - error, node >= value + error]:
        assert sdpcert.inequality(wrong, [sympy.Eq(X, at)], time_limit=60).claim == "fails"


def test_a_commutator_of_observables_reaches_two() -> None:
    for bound, claim in (2, "holds"), (Rational(19, 10), "fails"):
        goal = sympy.Le(COMMUTATOR, bound, evaluate=False)
        assert sdpcert.inequality(goal, observables=[P, Q]).claim == claim


def test_every_rule_is_tested() -> None:
    trees = [root for root, _ in defined_trees(0, dict.fromkeys(SYMBOLS, 1), 10)]
    nodes = [
        node for root in [*trees, *OTHERS, COMMUTATOR] for node in sympy.preorder_traversal(root)
    ]
    assert all(any(isinstance(node, kind) for node in nodes) for kind in _sympy._EXPRESSIONS)
