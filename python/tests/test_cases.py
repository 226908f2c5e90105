"""Scripts in `instances/cases/python` that tempt a translation to state another problem."""

import runpy
import warnings
from fractions import Fraction
from pathlib import Path
from typing import Any

import cvxpy as cp
import numpy as np
import pytest
from sympy import Rational

import sdpcert

CASES = Path(__file__).parents[2] / "instances/cases/python"


@pytest.fixture
def proofs(monkeypatch: pytest.MonkeyPatch) -> list[Any]:
    """What each call gave: its proof, or the error that refused it."""
    outcomes: list[Any] = []

    def recorded(function: Any) -> Any:
        def call(*arguments: Any, **keywords: Any) -> Any:
            try:
                outcomes.append(function(*arguments, **keywords))
            except sdpcert.Error as error:
                outcomes.append(error)
                raise
            return outcomes[-1]

        return call

    for name in "prove", "inequality":
        monkeypatch.setattr(sdpcert, name, recorded(getattr(sdpcert, name)))
    return outcomes


def run(name: str) -> dict[str, Any]:
    return runpy.run_path(str(CASES / f"{name}.py"))


@pytest.mark.parametrize(
    ("name", "claims"),
    [
        ("cvxpy_std", ["feasible", "feasible"]),
        ("cvxpy_parameter", ["feasible"]),
        ("picos_weight", ["feasible"]),
        ("sympy_printer", ["fails", "fails"]),
        ("sympy_names", ["holds", "fails"]),
        ("sympy_float_root", ["holds", "holds", "holds"]),
    ],
)
def test_claims(proofs: list[Any], name: str, claims: list[str]) -> None:
    run(name)
    assert [proof.claim for proof in proofs] == claims


@pytest.mark.parametrize(
    ("name", "values"), [("cvxpy_divide", [1, 1, 8]), ("cvxpy_old", [Rational(14, 3), 3])]
)
def test_values(proofs: list[Any], name: str, values: list[Any]) -> None:
    run(name)
    assert [proof.value for proof in proofs] == values


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("cvxpy_exponent", "only approximates the exponent of Power"),
        ("cvxpy_complex_attribute", "complex and symmetric"),
        ("cvxpy_normcdf", "log_normcdf"),
    ],
)
def test_refusals(name: str, cause: str) -> None:
    with pytest.raises(sdpcert.NotSemidefinite, match=cause):
        run(name)


def test_a_product_keeps_both_its_factors(proofs: list[Any]) -> None:
    with pytest.raises(KeyError, match="holds no point"):
        run("picos_product")
    assert [proof.claim for proof in proofs] == ["infeasible"]


def test_what_picos_assumes_is_said() -> None:
    with pytest.warns(sdpcert.DataWarning, match="PICOS assumed a >= 0"):
        run("picos_assume_conic")


def test_no_atom_ends_in_a_raw_exception(proofs: list[Any]) -> None:
    with warnings.catch_warnings():
        # The script solves each model with CVXPY too.
        warnings.filterwarnings("ignore", module="cvxpy")
        run("cvxpy_crashes")
    assert [proof.value for proof in proofs[:2]] == [-1, -4]
    for error, name in zip(proofs[2:], ["perspective", "suppfunc", "partial"], strict=True):
        assert isinstance(error, sdpcert.NotSemidefinite)
        assert name in str(error).lower()


def test_performance_estimation_names_its_rounded_number() -> None:
    model = run("performance_estimation")["model"]("nes", 4, 1.0)
    with pytest.warns(sdpcert.DataWarning, match=r"0\.10000000000000009.*rationalize=True"):
        proof = sdpcert.prove(model, "optimum", time_limit=15)
    assert abs(proof.upper - Fraction(1, 21)) < 1e-6
    assert sdpcert.prove(model, rationalize=True).value == Rational(1, 21)


@pytest.mark.parametrize("divisor", [np.sqrt(2), np.sqrt(7) / 3, 1 / 3])
def test_a_rounded_divisor_gets_the_warning(divisor: float) -> None:
    t = cp.Variable()
    problem = cp.Problem(cp.Maximize(t), [t / divisor <= 1])
    with pytest.warns(sdpcert.DataWarning, match="rationalize=True"):
        assert sdpcert.prove(problem).value == Rational(str(divisor))
    assert sdpcert.prove(problem, rationalize=True).value ** 2 in (
        2,
        Rational(7, 9),
        Rational(1, 9),
    )
