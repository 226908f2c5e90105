"""Inequalities, from SymPy and from text."""

import subprocess
import sys
from pathlib import Path

import pytest
import sympy
from sympy import Rational, sqrt

import sdpcert

x, y = sympy.symbols("x y")


def test_relations_and_text_agree() -> None:
    Path("product.ineq").write_text("x*y >= 25")
    proofs = [
        sdpcert.inequality(x * y >= 25, given=[x >= 5, y >= 5]),
        sdpcert.inequality(x * y >= 25, given=(x >= 5) & (y >= 5)),
        sdpcert.inequality("x*y >= 25", given="x, y >= 5"),
        sdpcert.inequality("product.ineq", given=[x >= 5, "y >= 5"]),
    ]
    assert {proof.claim for proof in proofs} == {"holds"}
    assert len({proof.report["problem_sha256"] for proof in proofs}) == 1
    proofs[0].save("a.cert", "a.ineq")
    checker = Path(sys.executable).with_name("sdpcert-check")
    subprocess.run([checker, "a.cert", "a.ineq", "--expect", "holds"], check=True)
    assert sdpcert.check("a.cert", "a.ineq").claim == "holds"
    assert sdpcert.check("a.cert", x * y >= 25, given=[x >= 5, y >= 5]).claim == "holds"
    with pytest.raises(sdpcert.Rejected):
        sdpcert.check("a.cert", x * y >= 25, given=x >= 5)


def test_a_counterexample_is_exact() -> None:
    proof = sdpcert.inequality(x * y >= 26, given=[x >= 5, y >= 5])
    assert proof.claim == "fails"
    assert min(proof[x], proof["y"]) >= 5
    assert proof[x] * proof[y] < 26
    assert sdpcert.inequality(sympy.Ne(x**2, 2), given=x < 0)[x] == -sqrt(2)


def test_assumptions_on_symbols_are_hypotheses() -> None:
    a = sympy.Symbol("a", positive=True)
    assert sdpcert.inequality(a + 1 / a >= 2).claim == "holds"
    assert sdpcert.inequality(x + 1 / x >= 2).claim == "fails"


def test_roots_floats_and_maxima_mean_what_they_do_in_sympy() -> None:
    for goal in [
        sqrt(x**2 + 1) >= 1,
        x ** Rational(1, 3) >= 0,
        sympy.Max(x, y) >= (x + y) / 2,
        sympy.Eq(0.1 * x, x / 10, evaluate=False),
    ]:
        assert sdpcert.inequality(goal).claim == "holds", goal


def test_each_symbol_is_one_variable_whatever_its_name() -> None:
    others = [
        *sympy.symbols("xy alpha x_1 pi given"),
        sympy.Symbol("x'"),
        sympy.Symbol("x", real=True),
    ]
    for other in others:
        proof = sdpcert.inequality(other <= x * y + x, given=[sympy.Eq(x, 1), sympy.Eq(y, 1)])
        assert proof.claim == "fails"
        assert proof[other] > 2


def test_extrema_and_constants() -> None:
    proof = sdpcert.inequality(minimise=x + y, given=x**2 + y**2 <= 1)
    assert (proof.claim, proof.value, proof[x]) == ("optimal", -sqrt(2), -sqrt(2) / 2)
    k = sympy.Symbol("k")
    assert sdpcert.inequality(x**2 + y**2 >= k * x * y, find=k, maximise=k)[k] == 2


def test_what_cannot_be_stated_is_named() -> None:
    for goal, cause in [
        (sympy.erf(x) <= 1, "erf"),
        ((x > 0) | y, "no relation"),
        (sympy.Piecewise((x, x > 0), (y, y > 0)) >= 0, "a last branch"),
        (x == y, "use Eq"),
        (sympy.Symbol("r", real=True) ** 2 >= 0, "evaluate=False"),
        (sympy.Symbol("n", even=True) >= 0, "reals"),
    ]:
        with pytest.raises(sdpcert.InputError, match=cause):
            sdpcert.inequality(goal)
