"""The parts of CVXPY whose reduction is known to be exact. All others are refused by name.

The tests compare each listed atom with CVXPY's own value of it, and fail if one is left out.
"""

import functools
from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import Any

import cvxpy as cp
import numpy as np
import scipy.sparse

from ._errors import InputError, NotSemidefinite
from ._model import Model

#: The atoms that only copy entries, or put zeros.
SELECTIONS = {
    "index", "special_index", "reshape", "transpose", "Hstack", "Vstack", "Concatenate",
    "Promote", "broadcast_to", "diag_vec", "diag_mat", "upper_tri",
}  # fmt: skip
#: The atoms that only assert a property of their argument.
WRAPS = {
    "nonneg_wrap", "nonpos_wrap", "psd_wrap", "nsd_wrap", "symmetric_wrap", "hermitian_wrap",
    "skew_symmetric_wrap",
}  # fmt: skip
ATOMS = SELECTIONS | WRAPS | {
    "AddExpression", "NegExpression", "MulExpression", "multiply", "DivExpression", "Sum", "Trace",
    "cumsum", "kron", "conv", "convolve", "real", "imag", "conj",
    "abs", "maximum", "minimum", "max", "min", "cummax", "sum_largest", "dotsort", "norm1", "norm_inf",
    "Pnorm", "PnormApprox", "Power", "PowerApprox", "GeoMean", "GeoMeanApprox",
    "quad_over_lin", "QuadForm", "huber", "HuberAtom", "HuberPerspectiveAtom",
    "lambda_max", "lambda_sum_largest", "sigma_max", "normNuc", "MatrixFrac", "tr_inv",
}  # fmt: skip
CONSTRAINTS = {"Equality", "Zero", "Inequality", "NonNeg", "NonPos", "PSD", "SOC"}
#: A real variable may have any of these.
REAL_ATTRIBUTES = {
    "nonneg", "nonpos", "pos", "neg", "bounds", "symmetric", "diag", "sparsity", "PSD", "NSD",
}  # fmt: skip
#: CVXPY drops any other attribute of a complex variable.
COMPLEX_ATTRIBUTES = [
    {"complex"}, {"imag"}, {"hermitian"}, {"complex", "hermitian"}, {"complex", "PSD"},
    {"complex", "NSD"},
]  # fmt: skip

#: Why the best known of the other atoms are missing.
_EXPONENTIAL = {
    "exp", "xexp", "log", "log1p", "log_det", "log_sum_exp", "logistic", "entr", "rel_entr",
    "kl_div", "von_neumann_entr",
}  # fmt: skip
#: An exponent that CVXPY moves by more than this part of it, to reach a fraction, was not that one.
_EXPONENT_ROUNDING = 1e-14


def kind(part: Any) -> str:
    """The name of one of CVXPY's own classes. Any other is qualified, so that it is on no list."""
    own = type(part).__module__.startswith("cvxpy.")
    return type(part).__name__ if own else f"{type(part).__module__}.{type(part).__name__}"


def parts(roots: Iterable[Any]) -> Iterator[Any]:
    """Each subexpression once."""
    waiting, seen = list(roots), set()
    while waiting:
        if id(part := waiting.pop()) not in seen:
            seen.add(id(part))
            yield part
            waiting += getattr(part, "args", [])


def validate(problem: Any, model: Model) -> None:
    """Refuses what is not listed, and tells the model of exponents that were rounded."""
    for variable in problem.variables():
        _validate_attributes(variable)
    for parameter in problem.parameters():
        if parameter.value is None:
            raise InputError(f"the parameter {parameter.name()} has no value")
    for part in [problem.objective, *problem.constraints]:
        if not part.is_dcp():
            raise NotSemidefinite(f"this is not convex by the rules of DCP: {part}")
    for constraint in problem.constraints:
        if kind(constraint) not in CONSTRAINTS:
            raise NotSemidefinite(f"{kind(constraint)} is not semidefinite: {constraint}")
    for part in parts(x for root in [problem.objective, *problem.constraints] for x in root.args):
        if isinstance(part, cp.Constant):
            if _is_in_log_normcdf(part.value):
                raise NotSemidefinite("CVXPY only approximates the atom log_normcdf")
        elif not isinstance(part, cp.Variable) and part.variables():
            _validate_atom(part)
            _validate_exponents(part, model)


def _validate_attributes(variable: Any) -> None:
    name = variable.name()
    given = {key for key, x in variable.attributes.items() if x is not False and x is not None}
    if given & {"integer", "boolean"}:
        raise NotSemidefinite(f"the variable {name} is integer or Boolean")
    if not (given <= REAL_ATTRIBUTES or given in COMPLEX_ATTRIBUTES):
        raise NotSemidefinite(
            f"the attributes {' and '.join(sorted(given))} of the variable {name} have no reduction "
            "that is known to be exact: state them as constraints"
        )
    if any(isinstance(x, cp.Expression) and x.variables() for x in variable.bounds or []):
        raise NotSemidefinite(f"the bounds of {name} hold a variable: state them as constraints")


def _validate_atom(atom: Any) -> None:
    name = kind(atom)
    if name in _EXPONENTIAL:
        raise NotSemidefinite(f"{name} needs ExpCone, which is not semidefinite: {atom}")
    if name not in ATOMS:
        what = name
    elif name == "lambda_sum_largest" and atom.k > atom.args[0].shape[-1]:
        what = f"{name} of more eigenvalues than there are"
    elif name == "quad_over_lin" and atom.axis is not None and atom.args[0].is_complex():
        what = f"{name} of a complex array along an axis"
    elif isinstance(atom, cp.Pnorm) and atom.axis is not None and atom.p != 2:
        what = f"pnorm with p = {atom.p} along an axis"
    else:
        return
    raise NotSemidefinite(f"the atom {what} has no reduction that is known to be exact")


def _validate_exponents(atom: Any, model: Model) -> None:
    match kind(atom):
        case "PowerApprox":
            pairs = [(atom.p.value, atom.p_used)]
        case "PnormApprox":
            pairs = [(atom.original_p, atom.p)]
        case "GeoMeanApprox":
            pairs = [(p / sum(atom.p), w) for p, w in zip(atom.p, atom.w, strict=True)]
        case _:
            return
    for written, used in pairs:
        if used is None or abs(written - used) > _EXPONENT_ROUNDING * abs(written):
            name = kind(atom).removesuffix("Approx")
            raise NotSemidefinite(f"CVXPY only approximates the exponent of {name}: {atom}")
        if float(written) != float(used) and kind(atom) != "GeoMeanApprox":
            model.computed.append(f"the exponent {float(written)} is taken as {Fraction(used)}")


def _is_in_log_normcdf(value: Any) -> bool:
    """That function is no atom, but a fitted sum of squares. Its weights give it away."""
    return scipy.sparse.issparse(value) and any(
        value.shape == weights.shape and np.array_equal(value.toarray(), weights)
        for weights in _log_normcdf_weights()
    )


@functools.cache
def _log_normcdf_weights() -> list[Any]:
    values = (constant.value for constant in cp.log_normcdf(cp.Variable()).constants())
    return [value.toarray() for value in values if scipy.sparse.issparse(value)]
