"""Evaluates the user's own PICOS expressions at a point. The variables get their values back."""

from collections.abc import Callable
from typing import Any

import cvxopt
import numpy as np
from picos import constraints as kinds

from ._point import Array, Point, Shake, indefiniteness


def evaluate(problem: Any, point: Point, shake: Shake) -> list[tuple[Any, Array]]:
    """The objective with its value, then each constraint with the amounts by which it fails."""
    before = [(variable, variable._value) for variable, _ in point]
    try:
        bounds = []
        for variable, value in point:
            matrix = cvxopt.matrix(np.reshape(value, variable.shape))
            variable.internal_value = inner = shake(np.array(variable._vec.vectorize(matrix)))
            for sign, limits in zip([1, -1], variable.bound_dicts, strict=True):
                excess = [sign * (limit - inner[j, 0]) for j, limit in limits.items()]
                bounds.append((f"the bounds of {variable.name}", np.array(excess)))
        objective = problem.objective
        value = 0.0 if objective.direction == "find" else _attempt(_value, objective.function)
        constraints = [(c, _attempt(_excess, c)) for c in problem.constraints.values()]
        return [(objective, value), *constraints, *bounds]
    finally:
        for variable, value in before:
            variable._value = value


def _attempt(function: Callable[[Any], Array], part: Any) -> Array:
    try:
        return function(part)
    except (np.linalg.LinAlgError, ArithmeticError, NotImplementedError, TypeError, ValueError):
        return np.nan


def _value(expression: Any) -> Array:
    return np.real(np.array(cvxopt.matrix(expression.safe_value_as_matrix)))


def _excess(constraint: Any) -> Array:
    if isinstance(constraint, kinds.SimplexConstraint):
        simplex, x = constraint.simplex, _value(constraint.element).ravel()
        x = abs(x) if simplex.symmetrized else x
        return np.hstack([-x, (x - 1) * simplex.truncated, x.sum() - _value(simplex.radius).item()])
    slack = np.array(cvxopt.matrix(constraint._get_slack()))
    return indefiniteness(slack) if isinstance(constraint, kinds.LMIConstraint) else -slack.real
