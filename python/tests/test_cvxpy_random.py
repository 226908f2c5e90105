"""Seeded models over every listed part of CVXPY, beside CVXPY's own values and Clarabel's."""

import warnings
from collections.abc import Callable
from typing import Any

import cvxpy as cp
import numpy as np
import pytest
from cvxpy.atoms.affine import wraps
from cvxpy.constraints import NonNeg, NonPos, Zero

import sdpcert
from sdpcert import _cvxpy_atoms as listed

W = np.array([[2, 1], [1, 3]])
#: Clarabel stops at a relative gap of 1e-8, and loses some of that on a degenerate problem.
AGREEMENT = 1e-4


def symmetric(x: Any) -> Any:
    return x + x.T


def complex_(x: Any) -> Any:
    return x + 1j * (W @ x)


def hermitian(x: Any) -> Any:
    return complex_(x) + complex_(x).H


#: Convex functions of a 2 by 2 matrix, which are finite if its entries are between -3 and 3.
CONVEX: dict[str, Callable[[Any], Any]] = {
    "stack": lambda x: cp.bmat([[x, x[::-1]], [x[:, [1, 0]], cp.concatenate([x[:1], x[:1]])]]),
    "broadcast": lambda x: cp.broadcast_to(x[0], (2, 2)) / 3 + x[0, 1] - cp.multiply(W, x),
    "diag": lambda x: cp.diag(cp.diag(x)) @ W + cp.upper_tri(x) + cp.trace(x),
    "kron": lambda x: cp.kron(W, cp.cumsum(x, 1)),
    "convolve": lambda x: cp.convolve(W[0], x[0]) + cp.vec(cp.conv(W[1], x[1]), order="F"),
    "parts": lambda x: cp.real(cp.conj(complex_(x)) / (1 + 2j)) + cp.imag(complex_(x)),
    "signs": lambda x: wraps.nonneg_wrap(x + 4) + wraps.nonpos_wrap(x - 4),
    "wraps": lambda x: wraps.symmetric_wrap(symmetric(x)) + wraps.skew_symmetric_wrap(x - x.T),
    "hermitian_wrap": lambda x: cp.lambda_max(wraps.hermitian_wrap(hermitian(x))),
    "psd_wrap": lambda x: (
        cp.quad_form(x[0], cp.psd_wrap(W)) - cp.quad_form(x[1], wraps.nsd_wrap(-W))
    ),
    "abs": lambda x: cp.abs(x) + cp.abs(complex_(x)),
    "maximum": lambda x: cp.maximum(x, x.T, 1) - cp.minimum(x, 0.5),
    "max": lambda x: cp.max(x, axis=0) - cp.min(x, axis=1) + cp.ptp(x),
    "cummax": lambda x: cp.cummax(x, 1),
    "sum_largest": lambda x: cp.sum_largest(x, 2.5) - cp.sum_smallest(x, 3),
    "sum_of_all": lambda x: cp.sum_largest(x[0], 2),
    "cvar": lambda x: cp.cvar(cp.vec(x, order="F"), 0.7),
    "dotsort": lambda x: cp.dotsort(x, [1, 3, -2]),
    "norm1": lambda x: cp.norm1(x, axis=0) + cp.norm_inf(complex_(x), axis=1),
    "norm2": lambda x: cp.norm(x, axis=1) + cp.pnorm(complex_(x)[0], approx=False),
    "pnorm": lambda x: cp.pnorm(x[0], 3) + cp.pnorm(x[1], 1.5),
    "concave_pnorm": lambda x: -cp.pnorm(x[0] + 4, 0.5) - cp.harmonic_mean(x[1] + 4),
    "std": lambda x: cp.std(x, axis=0) + cp.std(x, ddof=1) + cp.var(x),
    "power": lambda x: x[0] ** 4 + cp.power(x[1] + 4, 4 / 3),
    "no_power": lambda x: cp.power(x, 1, approx=False) - cp.geo_mean(x[0, :1] + 4, approx=False),
    "root": lambda x: cp.inv_pos(x[0] + 4) - cp.power(x[1] + 4, 0.3),
    "geo_mean": lambda x: cp.inv_prod(x[0] + 4) - cp.geo_mean(x[1] + 4, [1, 2]),
    "quad_over_lin": lambda x: (
        cp.quad_over_lin(complex_(x), x[0, 0] + 4) + cp.sum_squares(x, axis=0)
    ),
    "quad_form": lambda x: cp.quad_form(complex_(x)[0], W + np.array([[0, 1j], [-1j, 0]])),
    "huber": lambda x: cp.huber(x, 1.5),
    "lambda_max": lambda x: cp.lambda_max(hermitian(x)) - cp.lambda_min(symmetric(x)),
    "lambda_sum": lambda x: cp.lambda_sum_largest(cp.kron(W, symmetric(x)), 3),
    "complex_lambda_sum": lambda x: cp.lambda_sum_largest(hermitian(x), 1),
    "singular": lambda x: cp.sigma_max(x) + cp.normNuc(complex_(x)),
    "matrix_frac": lambda x: cp.matrix_frac(x, symmetric(x) + 13 * np.eye(2)),
    "tr_inv": lambda x: cp.tr_inv(symmetric(x) + 13 * np.eye(2)),
}
if cp.__version__.startswith("1.9."):
    ABSENT = {"HuberAtom", "HuberPerspectiveAtom"}
else:
    ABSENT = {"huber"}
    CONVEX["huber_perspective"] = lambda x: cp.huber(x, 1.5, t=x[0, 0] + 4)

CONSTRAINTS: list[Callable[[Any], Any]] = [
    lambda x: x[0, 0] == x[1, 1] + 1,
    lambda x: Zero(x[0] - x[1]),
    lambda x: NonNeg(x[0] + 1),
    lambda x: NonPos(cp.abs(x[1]) - 1),
    lambda x: complex_(x) + 2 * W >> 0,
    lambda x: cp.SOC(x[0] + 2, x, axis=1),
]
ATTRIBUTES: list[dict[str, Any]] = [
    *({key: True} for key in sorted(listed.REAL_ATTRIBUTES - {"bounds", "sparsity"})),
    *(dict.fromkeys(keys, True) for keys in listed.COMPLEX_ATTRIBUTES),
    {"bounds": [-W, 0.5]},
    {"sparsity": ([0, 1], [1, 1]), "nonneg": True},
    {"symmetric": True, "nonpos": True},
]

pytestmark = pytest.mark.filterwarnings("ignore:(?s).*(conv|NonPos|sparse|Objective)")


def agrees(problem: cp.Problem, expected: float | None = None) -> None:
    proof = sdpcert.prove(problem, tolerance=1e-6, time_limit=60)
    if expected is None:
        with warnings.catch_warnings(action="ignore"):
            expected = problem.solve(cp.CLARABEL)
    for bound in proof.lower, proof.upper:
        assert float(bound) == pytest.approx(expected, rel=AGREEMENT, abs=AGREEMENT)


def test_all_that_is_listed_is_tested() -> None:
    x = cp.Variable((2, 2))
    atoms = {listed.kind(part) for part in listed.parts(f(x) for f in CONVEX.values())}
    assert listed.ATOMS - atoms == ABSENT
    assert {listed.kind(f(x)) for f in CONSTRAINTS} | {"Inequality"} == listed.CONSTRAINTS


@pytest.mark.parametrize(("seed", "name"), list(enumerate(CONVEX)))
def test_an_atom_has_its_own_value(seed: int, name: str) -> None:
    random, x = np.random.default_rng(seed), cp.Variable((2, 2))
    point, f = random.integers(-30, 30, (2, 2)) / 10, CONVEX[name](x)
    objective = cp.sum(cp.multiply(random.integers(1, 9, f.shape), f))
    expected = objective.tree_copy({id(x): cp.Constant(point)}).value
    agrees(cp.Problem(cp.Minimize(objective), [x == point]), expected)


@pytest.mark.parametrize(("seed", "name"), list(enumerate(CONVEX)))
def test_a_random_model_agrees_with_clarabel(seed: int, name: str) -> None:
    random, x = np.random.default_rng(seed), cp.Variable((2, 2))
    # CVXPY cannot solve a model that has both complex numbers and a concave `pnorm`.
    others = ["huber"] if name == "concave_pnorm" else sorted(CONVEX.keys() - {"concave_pnorm"})
    other = cp.sum(CONVEX[random.choice(others)](x))
    inside = np.diag([0.25, -0.75]) if seed % len(CONSTRAINTS) == 0 else np.zeros((2, 2))
    bound = np.ceil(other.tree_copy({id(x): cp.Constant(inside)}).value) + 1
    cost = cp.sum(CONVEX[name](x)) + cp.vdot(random.integers(-3, 4, (2, 2)), x)
    constraints = [cp.abs(x) <= 3, other <= bound, CONSTRAINTS[seed % len(CONSTRAINTS)](x)]
    agrees(cp.Problem(cp.Maximize(-cost) if seed % 2 else cp.Minimize(cost), constraints))


@pytest.mark.parametrize("attributes", ATTRIBUTES, ids=lambda given: "+".join(given))
def test_an_attribute_agrees_with_clarabel(attributes: dict[str, Any]) -> None:
    x, target = cp.Variable((2, 2), **attributes), np.array([[1 + 1j, -3 + 2j], [2 - 4j, -2 - 1j]])
    agrees(cp.Problem(cp.Minimize(cp.sum_squares(x - (target if x.is_complex() else target.real)))))
