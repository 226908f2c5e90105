"""Evaluates the user's own CVXPY expressions at a point, and leaves the variables as they are."""

from collections.abc import Callable, Iterator
from typing import Any

import cvxpy as cp
import numpy as np
import scipy.sparse

from ._cvxpy_atoms import kind
from ._point import Array, Point, Shake, indefiniteness


def evaluate(problem: Any, point: Point, shake: Shake) -> Iterator[tuple[Any, Array]]:
    """The objective with its value, then each constraint with the amounts by which it fails."""
    # Each expression is kept with its value, so that its id is not used again.
    known = {id(variable): (variable, shake(value)) for variable, value in point}

    def value(part: Any) -> Array:
        if id(part) not in known:
            found = part.numeric(list(map(value, part.args))) if part.args else part.value
            if part.args or not scipy.sparse.issparse(found):
                found = found.toarray() if scipy.sparse.issparse(found) else np.asarray(found)
                found = found.reshape(part.shape) if part.args else shake(found)
            known[id(part)] = part, found
        return known[id(part)][1]

    def attempt(function: Callable[..., Array], part: Any) -> Array:
        try:
            values = map(value, part.args)
            return function(part, *(x.toarray() if scipy.sparse.issparse(x) else x for x in values))
        except (np.linalg.LinAlgError, ArithmeticError, TypeError, ValueError):
            return np.nan

    yield problem.objective, attempt(lambda _, x: np.real(x), problem.objective)
    attributes = (constraint for variable, _ in point for constraint in _attributes(variable))
    for constraint in [*problem.constraints, *attributes]:
        yield constraint, attempt(_EXCESSES[kind(constraint)], constraint)


def _attributes(variable: Any) -> Iterator[Any]:
    yield from variable.domain
    if any(variable.attributes[key] for key in ["symmetric", "hermitian", "PSD", "NSD"]):
        yield variable == cp.conj(cp.swapaxes(variable, -2, -1))
    if variable.attributes["diag"] or variable.sparse_idx is not None:
        is_zero = np.ones(variable.shape)
        is_zero[variable.sparse_idx or np.diag_indices(variable.shape[0])] = 0
        yield cp.multiply(is_zero, variable) == 0


_EXCESSES: dict[str, Callable[..., Array]] = {
    "Equality": lambda _, left, right: abs(left - right),
    "Zero": lambda _, x: abs(x),
    "Inequality": lambda _, left, right: np.real(left - right),
    "NonNeg": lambda _, x: -np.real(x),
    "NonPos": lambda _, x: np.real(x),
    "PSD": lambda _, x: indefiniteness(x),
    "SOC": lambda cone, t, x: np.linalg.norm(np.atleast_1d(x), axis=cone.axis) - t,
}
