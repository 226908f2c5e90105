"""What is refused, what is mended, and that a wrong translation does not get past its own point."""

import re
import tomllib
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path
from typing import Any

import cvxpy as cp
import numpy as np
import picos
import pytest
import sympy
from sympy import Rational, sqrt
from test_showcase import in_picos

import sdpcert
from sdpcert import _model, _statement, _sympy

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")


def claim(*constraints: Any) -> str:
    is_cvxpy = isinstance(constraints[0], cp.Constraint)
    problem = (
        cp.Problem(cp.Minimize(0), [*constraints])
        if is_cvxpy
        else in_picos("find", None, [*constraints])
    )
    return sdpcert.prove(problem).claim


@pytest.mark.parametrize("scale", [1e-6, 1, 1e12])
def test_a_lost_constraint_is_an_error(monkeypatch: pytest.MonkeyPatch, scale: float) -> None:
    x, y = cp.Variable(2), picos.RealVariable("y", 2)
    ours = [x == np.array([3, 4]) * scale, cp.norm(x) <= 4.9 * scale]
    theirs = [y == np.array([3, 4]) * scale, abs(y) <= 4.9 * scale]
    monkeypatch.setattr(_model.Model, "second_order", lambda *_: None)
    for constraints in ours, theirs:
        with pytest.raises(sdpcert.Error, match=re.escape(f"{constraints[1]}. So the translation")):
            claim(*constraints)
    assert x.value is None
    assert y.value is None


@pytest.mark.parametrize("factor", [2, Fraction(1, 2)])
def test_a_wrong_objective_is_an_error(monkeypatch: pytest.MonkeyPatch, factor: Any) -> None:
    x, y, right = cp.Variable(2), picos.RealVariable("y", 2), _model.Model.second_order
    monkeypatch.setattr(
        _model.Model, "second_order", lambda self, v, a, b: right(self, v, a.times(factor), b)
    )
    for problem in [
        cp.Problem(cp.Minimize(cp.norm(x)), [x == 1]),
        in_picos("min", abs(y), [y == 1]),
    ]:
        with pytest.raises(sdpcert.Error, match="translation is wrong"):
            sdpcert.prove(problem)


def test_a_wrong_counterexample_or_best_point_is_an_error(monkeypatch: pytest.MonkeyPatch) -> None:
    x = sympy.Symbol("x")
    monkeypatch.setitem(_sympy._EXPRESSIONS, sympy.Abs, lambda write, node: write(node.args[0]))
    for arguments in [
        {"goal": abs(x) >= x / 2},
        {"goal": x >= -5, "given": abs(x) <= 1},
        {"minimise": abs(x), "given": x**2 <= 2},
    ]:
        with pytest.raises(sdpcert.Error, match="translation is wrong"):
            sdpcert.inequality(**arguments)


def test_rounding_in_the_users_model_is_no_error() -> None:
    x = cp.Variable(2)
    assert claim(x[0] == 1, 1e25 * (x[1] - x[0]) == 1) == "feasible"
    assert (
        claim(
            3 * x == 1, cp.sqrt(x[0] - x[1]) >= 0, cp.quad_over_lin(x[0] - x[1], 3 * x[1] - 1) <= 0
        )
        == "feasible"
    )


class Twice(cp.abs):
    def numeric(self, values: list[Any]) -> Any:
        return 2 * abs(values[0])


@pytest.mark.parametrize(
    ("function", "name"),
    [
        (lambda x: -cp.geo_mean(x, [1, 1e-4]), "exponent of GeoMean"),
        (lambda x: -cp.geo_mean(x, [1, 1e-20]), "exponent of GeoMean"),
        (lambda x: cp.pnorm(x, 2.0001), "exponent of Pnorm"),
        (lambda x: cp.pnorm(x, 3, approx=False), "Pnorm needs PowCone3D"),
        (lambda x: cp.sum(Twice(x)), "Twice"),
        (lambda x: cp.lambda_sum_largest(cp.diag(x), 3), "more eigenvalues"),
        (lambda x: cp.transforms.indicator([x >= 0]), "indicator"),
        (lambda x: cp.norm1(cp.Variable((2, 2), complex=True, diag=True)), "complex and diag"),
        (lambda x: cp.norm1(cp.Variable((2, 2), imag=True, PSD=True)), "PSD and imag"),
        (lambda x: cp.norm1(cp.Variable(2, complex=True, sparsity=([0],))), "and sparsity"),
    ],
)
def test_what_cvxpy_does_not_reduce_exactly_is_named(
    function: Callable[[Any], Any], name: str
) -> None:
    with pytest.raises(sdpcert.NotSemidefinite, match=name):
        sdpcert.prove(cp.Problem(cp.Minimize(function(cp.Variable(2)))))


def test_what_picos_does_not_reduce_exactly_is_named() -> None:
    x, h = picos.RealVariable("x", 2), picos.HermitianVariable("H", 2)
    noise = picos.uncertain.UnitBallPerturbationSet("noise", 2).parameter
    for constraint, name in [
        (picos.DetRootN(h) >= 1, "complex matrix"),
        (picos.PowerTrace(h, 0.5, picos.I(2)) >= 1, "matrix of weights"),
        (picos.Norm(x, 1) >= 1, "lower bound on a convex norm"),
        (picos.quantentr(h) >= 0, "Entropy"),
        ((x | noise) <= 1, "noise"),
    ]:
        with pytest.raises(sdpcert.NotSemidefinite, match=name):
            claim(constraint)


def test_atoms_keep_their_domains() -> None:
    x, y, matrix = cp.Variable(), picos.RealVariable("y"), cp.Variable((2, 2))
    assert claim(x ** (4 / 3) <= 2, x == -1) == claim(y ** (4 / 3) <= 2, y == -1) == "infeasible"
    assert claim(cp.tr_inv(matrix) <= 9, matrix == np.array([[2, 1], [0, 2]])) == "infeasible"


def test_a_negative_lower_bound_is_not_squared() -> None:
    x, t = picos.RealVariable("x", 2), picos.RealVariable("t")
    for f in picos.geomean(x), picos.DetRootN(picos.diag(x)), x[0] ** 0.5, picos.Norm(x, 0.5):
        assert claim(f >= -9, x == 1) == claim(f >= t, t == -9, x == 1) == "feasible"


def test_an_assumption_is_named_only_if_it_may_matter() -> None:
    a = picos.RealVariable("a")
    assert sdpcert.prove(in_picos("min", a, [a**2 >= 2, a >= -1])).value == sqrt(2)
    with pytest.warns(sdpcert.DataWarning, match="PICOS assumed a >= 0"):
        sdpcert.prove(in_picos("min", a, [a**2 >= 2, a >= -2]))


def test_weights_take_no_rounded_roots() -> None:
    a, b = picos.RealVariable("a", lower=0), picos.RealVariable("b", lower=0)
    for k in 3, 0.7, 2499, 2501, 249999, 10**8 + 1:
        assert sdpcert.prove(in_picos("max", a, [k * a**2 <= k])).value == 1
        assert sdpcert.prove(in_picos("min", a, [k * (a * b) >= k, b == 2])).value == Rational(1, 2)


def test_constants_are_exact_or_get_the_warning() -> None:
    x, q = cp.Variable(), cp.Parameter(2, value=[0.3, -0.4])

    def value(constant: Any) -> Any:
        return sdpcert.prove(cp.Problem(cp.Minimize(x), [x >= constant])).value

    for constant, tenths in [
        (cp.norm(q) + cp.sqrt(q[0] + 0.06), 11),
        (cp.power(0.09 * q[0], 1 / 3), 3),
        (cp.norm1(q) + cp.norm_inf(q) + cp.abs(q[0] + 1j * q[1]), 16),
        (cp.max(3 * q) + cp.min(q) + cp.maximum(*q) + cp.minimum(*q), 4),
        (cp.sum_squares(q) + cp.quad_form(q, np.eye(2)) + 3 * cp.inv_pos(q[0]), 105),
    ]:
        assert value(constant) == Rational(tenths, 10)
    with pytest.warns(sdpcert.DataWarning, match="CVXPY computes the constant exp"):
        assert value(cp.exp(1e-20 * q[0])) == 1


def test_std_and_cvar_are_exact() -> None:
    x = cp.Variable(5)
    for f, value in (
        (cp.std(x), sqrt(2)),
        (cp.std(x, ddof=2), sqrt(30) / 3),
        (cp.cvar(x, 0.7), Rational(11, 3)),
    ):
        assert sdpcert.prove(cp.Problem(cp.Minimize(f), [x == np.arange(5)])).value == value


def test_a_float_that_sympy_computed_gets_the_warning() -> None:
    x = sympy.Symbol("x")
    with pytest.warns(sdpcert.DataWarning, match=r"0\.30000000000000004"):
        assert sdpcert.inequality(0.1 * x + 0.2 * x <= 3, x <= 10).claim == "fails"


def test_evaluation_may_be_off_during_the_call() -> None:
    x = sympy.Symbol("x")
    with sympy.evaluate(False):
        assert sdpcert.inequality(x - x / Rational(2, 3) - 2 * x**-2 >= 0, x > 0).claim == "fails"


def test_assumptions_on_a_symbol_are_all_kept_or_refused() -> None:
    for facts, value in [
        ({"negative": False}, 0),
        ({"nonpositive": False}, 0),
        ({"zero": True}, 0),
    ]:
        a = sympy.Symbol("a", **facts)
        assert sdpcert.inequality(sympy.Ge(a, value, evaluate=False)).claim == "holds"
    assert sdpcert.inequality(sympy.Le(a, 0, evaluate=False)).claim == "holds"
    skew = {"commutative": False, "hermitian": False}
    for facts in {"integer": False}, {"algebraic": True}, skew, {"real": False}:
        with pytest.raises(sdpcert.InputError, match="reals"):
            sdpcert.inequality(minimise=sympy.Symbol("a", **facts))


def test_text_neither_captures_nor_misses_a_symbol() -> None:
    prime, x, twin = sympy.Symbol("x'"), sympy.Symbol("x"), sympy.Symbol("x", real=True)
    for spelling in "v1", "v_1", "v_{1}", "v[1]", "v₁":
        assert sdpcert.inequality(prime > 0, f"{spelling} > 1").claim == "fails"
    assert sdpcert.inequality(sympy.Symbol(r"\lambda_{1}") > 0, r"\lambda_1 > 1").claim == "holds"
    with pytest.raises(sdpcert.InputError, match="may or may not be"):
        sdpcert.inequality(x + twin > 0, "x > 1")


@pytest.mark.parametrize(("tool", "version"), [(cp, "1.9.3"), (cp, "1.11.0"), (picos, "2.5.1")])
def test_an_untested_release_is_refused(
    monkeypatch: pytest.MonkeyPatch, tool: Any, version: str
) -> None:
    monkeypatch.setattr(tool, "__version__", version)
    project = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text())["project"]
    [allowed] = project["optional-dependencies"][tool.__name__]
    with pytest.raises(sdpcert.InputError, match=re.escape(f"install '{allowed}'")):
        _statement.statement(cp.Problem(cp.Minimize(0)) if tool is cp else picos.Problem())
