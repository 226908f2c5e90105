"""Reduces a CVXPY problem to real affine expressions in cones.

CVXPY's own reductions remove parameters, complex numbers, attributes and nonlinear atoms. They
mostly rearrange expressions, so the data arrive as the user wrote them. Where one computes in
doubles, or loses a condition, it is mended here.
"""

import math
import sys
from typing import Any

import cvxpy as cp
import numpy as np
import scipy.sparse
from cvxpy.atoms.quad_form import QuadForm
from cvxpy.reductions import Complex2Real, CvxAttr2Constr, Dcp2Cone, EvalParams

from ._cvxpy_atoms import CONSTRAINTS, kind, parts
from ._errors import Error, NotSemidefinite
from ._numbers import exact


class Quadratic(cp.Constraint):  # type: ignore[misc]
    """`x' P x <= t`, for the arguments `t`, `x` and `P`."""

    def __init__(self, t: Any, x: Any, p: Any, constr_id: int | None = None) -> None:
        super().__init__([t, x, p], constr_id)

    def name(self) -> str:
        return "quad_form({1}, {2}) <= {0}".format(*self.args)

    def is_dcp(self, dpp: bool = False) -> bool:
        return True

    def is_dgp(self, dpp: bool = False) -> bool:
        return False

    @property
    def residual(self) -> None:
        return None


class _Deviation(cp.Pnorm):  # type: ignore[misc]
    """The Euclidean norm, divided by the square root of `count`."""

    def __init__(self, x: Any, axis: Any, keepdims: bool, count: int) -> None:
        self.count = count
        super().__init__(x, 2, axis, keepdims)

    def get_data(self) -> list[Any]:
        return [self.axis, self.keepdims, self.count]


class Reducer(Dcp2Cone):  # type: ignore[misc]
    """Replaces nonlinear atoms by cones."""

    cone_canon_methods: dict[type, Any]

    def __init__(self) -> None:
        super().__init__()
        own = {QuadForm: _quadratic_form, _Deviation: self._deviation}
        self.cone_canon_methods = {**self.cone_canon_methods, **own}
        #: By its id, the `n` of each second-order cone that stands for `|x|² <= n t²`.
        self.widths: dict[int, int] = {}

    def reduce(self, problem: Any) -> Any:
        try:
            problem = _Realifier().apply(_mended(EvalParams().apply(problem)[0]))[0]
            return CvxAttr2Constr(reduce_bounds=True).apply(self.apply(problem)[0])[0]
        except Error:
            raise
        except Exception as error:
            raise NotSemidefinite(f"CVXPY cannot reduce the model to cones: {error!r}") from error

    def canonicalize_expr(self, expr: Any, args: list[Any], *others: Any, **keywords: Any) -> Any:
        result, constraints = super().canonicalize_expr(expr, args, *others, **keywords)
        for cone in constraints:
            if kind(cone) not in CONSTRAINTS and not isinstance(cone, Quadratic):
                raise NotSemidefinite(
                    f"{kind(expr)} needs {kind(cone)}, which is not semidefinite: {expr}"
                )
        return result, constraints and [*constraints, *_lost_domain(expr, args)]

    def _deviation(self, atom: Any, arguments: list[Any], **keywords: Any) -> Any:
        t, cones = self.cone_canon_methods[cp.Pnorm](atom, arguments, **keywords)
        self.widths |= {cone.id: atom.count for cone in cones}
        return t, cones


class _Realifier(Complex2Real):  # type: ignore[misc]
    def canonicalize_expr(self, expr: Any, real: list[Any], *others: Any) -> Any:
        """CVXPY would put absolute values into a concave `pnorm` too."""
        if isinstance(expr, cp.Pnorm) and expr.p < 1 and expr.args[0].is_real():
            return expr.copy(real), None
        return super().canonicalize_expr(expr, real, *others)


def _quadratic_form(atom: Any, arguments: list[Any], **_: Any) -> Any:
    """CVXPY itself would factor the matrix in doubles."""
    (x, p), t = arguments, cp.Variable(atom.shape)
    return (t, [Quadratic(t, x, p)]) if atom.is_atom_convex() else (-t, [Quadratic(t, x, -p)])


def _lost_domain(atom: Any, arguments: list[Any]) -> list[Any]:
    """The conditions of an atom's domain that CVXPY's cones do not imply."""
    match kind(atom), arguments:
        case "tr_inv", [x] if not x.is_symmetric():
            return [x == x.T]
        case "PowerApprox", [x] if atom.p_used > 1 and atom.p_used.denominator > 1:
            # Such as x^(4/3), whose cones are those of |x|^(4/3).
            return [x >= 0] if atom.p_used.numerator.bit_count() == 1 else []
    return []


def _mended(problem: Any) -> Any:
    done: dict[int, Any] = {}

    def mended(part: Any) -> Any:
        if id(part) not in done:
            arguments = list(map(mended, part.args))
            is_same = all(new is old for new, old in zip(arguments, part.args, strict=True))
            done[id(part)] = _mend(part if is_same else part.copy(arguments))
        return done[id(part)]

    return cp.Problem(mended(problem.objective), list(map(mended, problem.constraints)))


def _mend(part: Any) -> Any:
    match kind(part), part.args:
        case "Constant", _:
            return _split(part)
        case "sum_largest", [x] if part.k > x.size // part.size:
            return _with_count(part, x.size // part.size)
        case "DivExpression", [top, bottom] if part.variables():
            bottom = bottom.args[0] if kind(bottom) == "Promote" else bottom
            if kind(bottom) == "Constant" and bottom.shape == () and bottom.is_nonneg():
                found = _std(top, float(bottom.value)) or _cvar(top, float(bottom.value))
                return found[0] if found else part
    return part


def _split(constant: Any) -> Any:
    """CVXPY drops a constant's real or imaginary part if it is small, unless they come apart."""
    value = constant.value
    if np.iscomplexobj(value) and (constant.is_real() or constant.is_imag()):
        value = value.toarray() if scipy.sparse.issparse(value) else value
        if np.any(value.imag if constant.is_real() else value.real):
            return cp.Constant(value.real) + 1j * cp.Constant(value.imag)
    return constant


def _std(norm: Any, divisor: float) -> list[Any]:
    """`std` divides the norm of the differences from a mean by a rounded square root."""
    if not (isinstance(norm, cp.Pnorm) and norm.p == 2 and 1 < divisor <= norm.args[0].size):
        return []
    [x], count = norm.args, round(divisor**2)
    has_mean = any(kind(p) == "DivExpression" and kind(p.args[0]) == "Sum" for p in parts([x]))
    if not has_mean or math.sqrt(count) != divisor or divisor.is_integer():
        return []
    return [_Deviation(cp.abs(x) if x.is_complex() else x, norm.axis, norm.keepdims, count)]


def _cvar(largest: Any, k: float) -> list[Any]:
    """`cvar(x, beta)` is the mean of the `k = (1 - beta) n` largest entries, and `k` is rounded."""
    if kind(largest) != "sum_largest" or largest.k != k:
        return []
    n = largest.args[0].size // largest.size
    levels = (round(1 - k / n, places) for places in range(sys.float_info.dig - len(str(n))))
    beta = next((beta for beta in levels if (1 - beta) * n == k), None)
    if beta is None:
        return []
    count = float((1 - exact(beta)) * n)
    return [_with_count(largest, count) / count]


def _with_count(largest: Any, k: float) -> Any:
    return type(largest)(largest.args[0], k, largest.axis, largest.keepdims)
