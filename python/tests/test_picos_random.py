"""Seeded models over every listed part of PICOS, beside PICOS's own values and CVXOPT's."""

from collections.abc import Callable
from typing import Any

import networkx
import numpy as np
import picos
import pytest
from test_showcase import in_picos

import sdpcert
from sdpcert import _picos_kinds as listed

W = picos.Constant([[2, 1], [1, 3]])
#: CVXOPT stops at a relative gap of 1e-8, and loses some of that on a degenerate problem.
AGREEMENT = 1e-4


def definite(x: Any) -> Any:
    return x + x.T + 13 * picos.I(2)


def hermitian(x: Any) -> Any:
    return x + x.T + 1j * (x - x.T)


#: Convex or concave functions of a 2 by 2 matrix, finite if its entries are between -3 and 3.
FUNCTIONS: dict[str, Callable[[Any], Any]] = {
    "affine": lambda x: W | x,
    "abs": lambda x: abs(x[1] - 1),
    "norm": lambda x: abs(x + 1j * W * x),
    "norm_1": lambda x: picos.Norm(x, 1),
    "norm_3": lambda x: picos.Norm(x[:2], 3),
    "norm_inf": lambda x: picos.Norm(x, float("inf")),
    "norm_half": lambda x: picos.Norm(x[:2] + 4, 0.5),
    "matrix_norm": lambda x: picos.Norm(x, 2, 1),
    "squares": lambda x: 2499 * abs(x - 1) ** 2,
    "quadratic": lambda x: 2 * x[0] ** 2 + x[0] * x[1] + 3 * x[1] ** 2 - x[2],
    "determinant": lambda x: picos.DetRootN(definite(x)),
    "maximum": lambda x: picos.max([abs(x), x[0] + 2]),
    "minimum": lambda x: picos.min([picos.geomean(x[:2] + 4), x[3] + 4]),
    "geomean": lambda x: picos.geomean(x[:3] + 4),
    "nuclear": lambda x: picos.NuclearNorm(x),
    "hermitian_nuclear": lambda x: picos.NuclearNorm(hermitian(x)),
    "spectral": lambda x: picos.SpectralNorm(x + 1j * W),
    "cube": lambda x: (x[0] + 4) ** 3,
    "four_thirds": lambda x: (x[0] + 4) ** (4 / 3),
    "inverse": lambda x: (x[1] + 4) ** -2,
    "root": lambda x: 3 * (x[2] + 4) ** 0.4,
    "square_root": lambda x: 3 * (x[2] + 4) ** 0.5,
    "trace_root": lambda x: picos.PowerTrace(definite(x), 0.5),
    "trace_power": lambda x: picos.PowerTrace(definite(x), 1.5),
    "largest": lambda x: picos.sum_k_largest(x, 3),
    "smallest": lambda x: picos.sum_k_smallest(x, 2),
    "eigenvalues": lambda x: picos.sum_k_largest_lambda(W @ (x + x.T), 3),
    "lambda_min": lambda x: picos.lambda_min(hermitian(x)),
    "weighted": lambda x: 2 * abs(x) - 3 * picos.geomean(x[:2] + 4),
}


def flow(x: Any) -> Any:
    graph = networkx.DiGraph([("s", "a"), ("a", "t"), ("s", "b"), ("b", "t")])
    amounts = {edge: picos.RealVariable("".join(edge)) for edge in graph.edges}
    through = picos.FlowConstraint(graph, amounts, "s", "t", 1)
    return [through, *(x[k] == amount for k, amount in enumerate(amounts.values()))]


CONSTRAINTS: list[Callable[[Any], Any]] = [
    lambda x: x[:] << picos.expressions.TheField(),
    lambda x: x[0] + 1j * x[1] == 0.5 * x[2],
    lambda x: x + x.T + W >> 0,
    lambda x: hermitian(x) << W,
    lambda x: x[:] + np.array([2, 1, 0, 0]) << picos.rsoc(),
    lambda x: 3 * (x[0] + 4) * (x[1] + 4) >= 45,
    lambda x: x[:] + 1 << picos.ProductCone(picos.soc(2), picos.NonnegativeOrthant(2)),
    lambda x: x << picos.simplex(2),
    lambda x: x << picos.truncated_simplex(2, sym=True),
]

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")


def agrees(problem: picos.Problem, expected: float | None = None) -> None:
    proof = sdpcert.prove(problem, tolerance=1e-6, time_limit=60)
    if expected is None:
        problem.options.verify_prediction = False
        problem.solve(
            solver="cvxopt", rel_prim_fsb_tol=1e-6, rel_dual_fsb_tol=1e-6, rel_ipm_opt_tol=1e-6
        )
        expected = problem.value
    for bound in proof.lower, proof.upper:
        assert float(bound) == pytest.approx(expected, rel=AGREEMENT, abs=AGREEMENT)


def test_all_that_is_listed_is_tested() -> None:
    x, t = picos.RealVariable("x", (2, 2)), picos.RealVariable("t")
    functions = (f(x) for f in FUNCTIONS.values())
    constraints = [
        *(f <= t if f.convex else f >= t for f in functions),
        *(f(x) for f in CONSTRAINTS),
        *flow(x),
    ]
    assert set(map(listed.kind, constraints)) == {*listed.READ, *listed.CONVERTED}


@pytest.mark.parametrize(("seed", "name"), list(enumerate(FUNCTIONS)))
def test_a_function_has_its_own_value(seed: int, name: str) -> None:
    x, point = picos.RealVariable("x", (2, 2)), np.random.default_rng(seed).integers(-3, 4, (2, 2))
    f, x.value = FUNCTIONS[name](x), point
    agrees(in_picos("min" if f.convex else "max", f, [x == point]), f.value)


@pytest.mark.parametrize(("seed", "name"), list(enumerate(FUNCTIONS)))
def test_a_random_model_agrees_with_cvxopt(seed: int, name: str) -> None:
    x = picos.RealVariable("x", (2, 2), lower=-3, upper=3)
    f, other = FUNCTIONS[name](x), CONSTRAINTS[seed % len(CONSTRAINTS)]
    x.value = np.zeros((2, 2))
    bound = f <= int(f.value * 1.1) + 2 if f.convex else f >= max(f.value // 2, -1)
    cost = picos.Constant(np.random.default_rng(seed).integers(1, 9, (2, 2)) - 4.5) | x
    agrees(in_picos("max" if seed % 2 else "min", cost, [bound, other(x)]))


def test_a_flow_agrees_with_cvxopt() -> None:
    x = picos.RealVariable("x", 4)
    agrees(in_picos("min", abs(x - np.array([1, -2, 0, 3])), flow(x)))


@pytest.mark.parametrize("name", sorted(listed.VARIABLES))
def test_a_variable_agrees_with_cvxopt(name: str) -> None:
    x, target = getattr(picos, name)("x", (2, 2)), np.array([[1 + 1j, -3 + 2j], [2 - 4j, -2 - 1j]])
    agrees(in_picos("min", abs(x - target), []))
