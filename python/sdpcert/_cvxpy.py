"""Reads a CVXPY problem."""

import functools
from collections.abc import Sequence
from typing import Any

import cvxpy as cp
from cvxpy.constraints import PSD, SOC, Equality, Inequality, NonNeg, NonPos, Zero

from . import _cvxpy_point
from ._affine import Affine
from ._cvxpy_affine import Evaluator
from ._cvxpy_atoms import validate
from ._cvxpy_reduce import Quadratic, Reducer
from ._errors import InputError
from ._model import Model, View


def read(problem: Any, strict: Sequence[Any]) -> Model:
    """The model, in which the given constraints are strict."""
    model = Model(functools.partial(_cvxpy_point.evaluate, problem))
    validate(problem, model)
    _validate_strict(problem, strict)
    variables = problem.variables()
    # Markers are no constraints of the model. They show what the reductions make of a variable.
    markers = [[Zero(cp.real(variable)), Zero(cp.imag(variable))] for variable in variables]
    signs = [v >= 0 if v.attributes["pos"] else v <= 0 for v in variables if _has_strict_sign(v)]
    model.maximises = isinstance(problem.objective, cp.Maximize)
    objective = -problem.objective.expr if model.maximises else problem.objective.expr
    constraints = [*problem.constraints, *signs, *(marker for pair in markers for marker in pair)]
    reducer = Reducer()
    reduced = reducer.reduce(cp.Problem(cp.Minimize(objective), constraints))

    evaluate, remaining = Evaluator(model), {c.id: c for c in reduced.constraints}
    for variable, pair in zip(variables, markers, strict=True):
        parts = [remaining.pop(marker.id).args[0] for marker in pair]
        name = None if variable.name() == f"var{variable.id}" else variable.name()
        for part, suffix in zip(parts, ["", "Im"], strict=True):
            for inner in part.variables():
                evaluate.declare(inner, name and name + suffix)
        real, imaginary = (list(evaluate(part).flat) for part in parts)
        model.views.append(View(variable, variable.name(), variable.shape, real, imaginary))

    model.objective = evaluate(reduced.objective.expr).item().times(-1 if model.maximises else 1)
    strict_ids = {constraint.id for constraint in [*strict, *signs]}
    for constraint in remaining.values():
        _add(
            model,
            constraint,
            evaluate,
            constraint.id in strict_ids,
            reducer.widths.get(constraint.id, 1),
        )
    return model


def _has_strict_sign(variable: Any) -> bool:
    return bool(variable.attributes["pos"] or variable.attributes["neg"])


def _validate_strict(problem: Any, strict: Sequence[Any]) -> None:
    own = {c.id for c in problem.constraints if isinstance(c, (Inequality, NonNeg, NonPos, PSD))}
    for constraint in strict:
        if getattr(constraint, "id", None) not in own:
            raise InputError(f"only an inequality of the problem can be strict, not {constraint}")


def _add(model: Model, constraint: Any, evaluate: Evaluator, is_strict: bool, width: int) -> None:
    if isinstance(constraint, Quadratic):
        t, x, p = map(evaluate, constraint.args)
        p = p.reshape(x.size, x.size)
        q = [[entry.constant / 2 for entry in row] for row in p + p.T]
        model.quadratic(q, list(x.flat), t.item(), Affine.number(1))
    elif isinstance(constraint, SOC):
        t, x = map(evaluate, constraint.args)
        vectors = (x if constraint.axis else x.T).reshape(t.size, -1)
        for bound, vector in zip(t.flat, vectors, strict=True):
            model.second_order(list(vector), bound.times(width), bound)
    elif isinstance(constraint, PSD):
        matrices = evaluate(constraint.expr)
        for matrix in matrices.reshape(-1, *matrices.shape[-2:]):
            model.semidefinite(matrix.tolist(), is_strict)
    elif isinstance(constraint, (Equality, Zero)):
        model.equations.extend(evaluate(constraint.expr).flat)
    else:
        sign = 1 if isinstance(constraint, NonNeg) else -1
        model.nonnegative((x.times(sign) for x in evaluate(constraint.expr).flat), is_strict)
