"""Reads a PICOS problem. Its own conversions take a constraint apart, where they are exact."""

import functools
import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import picos
from picos import constraints as kinds

from . import _picos_kinds as listed
from . import _picos_point
from ._affine import ONE, ZERO, Affine, Matrix
from ._errors import InputError, NotSemidefinite
from ._model import Assumption, Model, View
from ._picos_affine import Evaluator, entries, factors, restored, unscaled, weighted


def read(problem: Any, strict: Sequence[Any]) -> Model:
    """The model, in which the given constraints are strict."""
    constraints = list(problem.constraints.values())
    for constraint in strict:
        is_linear = isinstance(constraint, (kinds.AffineConstraint, kinds.LMIConstraint))
        if not (
            is_linear and constraint.is_inequality() and any(c is constraint for c in constraints)
        ):
            raise InputError(
                f"only a linear or matrix inequality of the problem can be strict, not {constraint}"
            )
    reader = _Reader(problem)
    direction, objective = problem.objective.direction, problem.objective.function
    reader.model.maximises = direction == "max"
    if direction != "find":
        reader.optimise(objective)
    for constraint in constraints:
        reader.add(constraint, constraint, any(c is constraint for c in strict))
    return reader.model


class _Reader:
    def __init__(self, problem: Any) -> None:
        self.model = Model(functools.partial(_picos_point.evaluate, problem))
        self._options = problem.options
        self._evaluate = Evaluator(self.model)
        self._own = frozenset(problem.mutables.values())
        for variable in sorted(self._own, key=lambda variable: variable.id):
            self._declare(variable, variable.name)
            rows, columns = variable.shape
            real, imaginary = self._evaluate(variable.T)
            shape = () if rows * columns == 1 else (rows, columns)
            self.model.views.append(View(variable, variable.name, shape, real, imaginary))

    def _declare(self, variable: Any, name: str | None) -> None:
        listed.validate_mutable(variable)
        coordinates = self._evaluate.declare(variable, name)
        for sign, bounds in zip([1, -1], variable.bound_dicts, strict=True):
            for j, stored in bounds.items():
                index, scale = coordinates[j]
                bound = Affine.number(unscaled(stored, 1 / scale))
                self.model.nonnegative([(Affine([(index, Fraction(1))]) - bound).times(sign)])

    def optimise(self, objective: Any) -> None:
        objective = objective.refined
        if not isinstance(objective, picos.expressions.AffineExpression):
            bound = picos.RealVariable("__objective")
            try:
                epigraph = objective >= bound if self.model.maximises else objective <= bound
            except (TypeError, NotImplementedError) as error:
                raise NotSemidefinite(f"the objective {objective.string} is not convex") from error
            self.add(epigraph, objective.string)
            objective = bound
        [self.model.objective] = self._evaluate.real(objective)

    def add(self, constraint: Any, origin: Any, is_strict: bool = False) -> None:
        """Adds a constraint, or a part of what the user wrote as `origin`."""
        model, real, one = self.model, self._evaluate.real, Affine.number(1)
        listed.validate_constraint(constraint, origin)
        match constraint:
            case kinds.DummyConstraint():
                pass
            case kinds.ComplexAffineConstraint():
                for part in self._difference(constraint.lhs, constraint.rhs):
                    model.equations += part
            case kinds.AffineConstraint() if constraint.is_equality():
                model.equations += self._difference(constraint.lhs, constraint.rhs)[0]
            case kinds.AffineConstraint():
                model.nonnegative(
                    self._difference(constraint.greater, constraint.smaller)[0], is_strict
                )
            case kinds.LMIConstraint():
                model.semidefinite(
                    _realified(*self._difference(constraint.greater, constraint.smaller)), is_strict
                )
            case kinds.SOCConstraint():
                model.second_order(real(constraint.ne), *real(constraint.ub) * 2)
            case kinds.RSOCConstraint():
                model.second_order(
                    real(constraint.ne), *real(constraint.ub1), *real(constraint.ub2)
                )
            case kinds.SquaredNormConstraint():
                self._squares(constraint.squaredNorm, real(constraint.upperBound)[0], one)
            case kinds.ConvexQuadraticConstraint():
                self._quadratic(constraint.le0, ZERO, -self._affine_part(constraint.le0), one)
            case kinds.ConicQuadraticConstraint():
                self._conic(constraint, origin)
            case _:
                self._convert(constraint, origin)

    def _conic(self, constraint: Any, origin: Any) -> None:
        """`|x|² <= a b` is two cones. As in PICOS, the one with `a, b >= 0` is taken."""
        if not self._options.assume_conic:
            raise NotSemidefinite(f"without assume_conic, this is not convex: {origin}")
        form, written = constraint.smaller, constraint.greater.scalar_factors
        a, b = factors(*(self._evaluate.real(factor)[0] for factor in written))
        first = len(self.model.inequalities)
        if isinstance(form, picos.SquaredNorm):
            self._squares(form, a, b)
        else:
            self._quadratic(form, self._affine_part(form), a, b)
        signs = " and ".join(dict.fromkeys(f"{factor.string} >= 0" for factor in written))
        warning = f"PICOS assumed {signs} in {origin}, and the claim may be false without that"
        places = range(first, len(self.model.inequalities))
        self.model.assumptions.append(Assumption((a, b), places, warning))

    def _difference(self, left: Any, right: Any) -> list[list[Affine]]:
        """Its real and its imaginary part."""
        parts = zip(self._evaluate(left), self._evaluate(right), strict=True)
        return [list(map(Affine.__sub__, a, b)) for a, b in parts]

    def _affine_part(self, form: Any) -> Affine:
        terms = self._evaluate.real(form.aff)[0].terms
        return Affine((index, restored(value)) for index, value in terms.items())

    def _squares(self, norm: Any, a: Affine, b: Affine) -> None:
        """A squared norm is at most `a b`."""
        weights, x = zip(*map(weighted, self._evaluate.real(norm._x)), strict=True)
        q = [[w * (i == j) for j in range(len(x))] for i, w in enumerate(weights)]
        self.model.quadratic(q, x, a, b)

    def _quadratic(self, form: Any, rest: Affine, a: Affine, b: Affine) -> None:
        """The quadratic part of the form, plus `rest`, is at most `a b`."""
        terms = [(ONE, index, value) for index, value in rest.terms.items()]
        for (x, y), matrix in form._quads.items():
            left, right = self._evaluate.declare(x), self._evaluate.declare(y)
            for i, j, stored in entries(matrix):
                (row, scale), (column, other) = left[i], right[j]
                terms.append((row, column, restored(stored.real / (scale * other))))
        indices = sorted({index for i, j, _ in terms for index in (i, j)})
        q = {i: dict.fromkeys(indices, Fraction(0)) for i in indices}
        for i, j, value in terms:
            q[i][j] += value / 2
            q[j][i] += value / 2
        unknowns = [Affine([(index, Fraction(1))]) for index in indices]
        self.model.quadratic([list(row.values()) for row in q.values()], unknowns, a, b)

    def _convert(self, constraint: Any, origin: Any) -> None:
        if restated := listed.restated(constraint, self._own):
            for part in restated:
                self.add(part, origin)
            return
        conversion = getattr(constraint, listed.CONVERTED[listed.kind(constraint)])
        parts = conversion.convert(constraint, self._options)
        for variable in sorted(parts.variables.values(), key=lambda variable: variable.id):
            if not self._evaluate.knows(variable):
                self._declare(variable, None)
        for part in [*parts.constraints.values(), *listed.lost_domain(constraint)]:
            self.add(part, origin)


def _realified(real: list[Affine], imaginary: list[Affine]) -> Matrix:
    """A Hermitian `A + iB` is semidefinite exactly if `[A, -B; B, A]` is."""
    n = math.isqrt(len(real))
    a, b = ([part[i::n] for i in range(n)] for part in (real, imaginary))
    if not any(entry.terms for entry in imaginary):
        return a
    top = [[*a[i], *(-entry for entry in b[i])] for i in range(n)]
    return top + [[*b[i], *a[i]] for i in range(n)]
