"""SymPy's noncommutative symbols are self-adjoint operators."""

from typing import Any

import pytest
import sympy
from sympy import Eq, Ge, I, sqrt

import sdpcert

A1, A2, B1, B2, x, y = sympy.symbols("A1 A2 B1 B2 x y", commutative=False)
CHSH = A1 * (B1 + B2) + A2 * (B1 - B2)


def at_least(left: Any, right: Any) -> Any:
    return Ge(left, right, evaluate=False)


def test_tsirelsons_bound() -> None:
    proof = sdpcert.inequality(maximise=CHSH, observables=[[A1, A2], [B1, B2]])
    assert proof.claim == "optimal"
    assert proof.value == 2 * sqrt(2)


def test_relations_may_take_the_place_of_declarations() -> None:
    given = [Eq(a**2, 1, evaluate=False) for a in (A1, A2, B1, B2)]
    given += [Eq(a * b, b * a, evaluate=False) for a in (A1, A2) for b in (B1, B2)]
    assert sdpcert.inequality(maximise=CHSH, given=given).value == 2 * sqrt(2)


def test_factors_keep_their_order() -> None:
    assert sdpcert.inequality(at_least(x**2 + y**2, I * (y * x - x * y))).claim == "holds"
    assert sdpcert.inequality(at_least(y * x**2 * y, x * y**2 * x)).claim == "fails"
    proof = sdpcert.inequality(minimise=y * x + x * y, projectors=[x, y])
    assert proof.value == sympy.Rational(-1, 4)


def test_an_expectation_is_constrained() -> None:
    given = Eq(sdpcert.expect(x), sympy.Rational(3, 5), evaluate=False)
    anticommute = Eq(x * y + y * x, 0, evaluate=False)
    proof = sdpcert.inequality(maximise=y, given=[given, anticommute], observables=[x, y])
    assert proof.value == sympy.Rational(4, 5)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"minimise": x * y}, "not self-adjoint"),
        ({"minimise": x / y}, "no polynomial"),
        ({"minimise": sqrt(x)}, "no polynomial"),
        ({"minimise": x * sympy.Symbol("t")}, "commutative symbol"),
        ({"minimise": CHSH, "observables": [[A1], [B1, B2]]}, "in no group"),
        ({"minimise": x, "projectors": [sympy.Symbol("t")]}, "commutative=False"),
    ],
)
def test_what_could_commute_silently_is_refused(arguments: Any, message: str) -> None:
    with pytest.raises(sdpcert.InputError, match=message):
        sdpcert.inequality(**arguments)
