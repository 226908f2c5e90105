"""Puts a certificate's point into the user's own relations, so that a wrong translation is an error."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import sympy
from sympy.core.evalf import PrecisionExhausted
from sympy.logic.boolalg import BooleanAtom, BooleanFunction

from ._errors import mistranslated
from ._sympy import value_at


@dataclass(frozen=True)
class Relations:
    """The parts of a statement, each in SymPy or as text. Text is not translated, so not tested."""

    goals: Sequence[Any]
    hypotheses: Sequence[Any]
    objective: Any

    def confirm_counterexample(self, point: dict[Any, Any]) -> None:
        self._confirm_hypotheses(point)
        if self.goals and all(_truth(goal, point) for goal in self.goals):
            raise mistranslated(", ".join(map(str, self.goals)))

    def confirm_best(
        self, point: dict[Any, Any], lower: Fraction | None, upper: Fraction | None
    ) -> None:
        self._confirm_hypotheses(point)
        for relation, bound in (sympy.Ge, lower), (sympy.Le, upper):
            if isinstance(self.objective, sympy.Expr) and bound is not None:
                claim = relation(self.objective, sympy.Rational(bound), evaluate=False)
                if _truth(claim, point) is False:
                    raise mistranslated(self.objective)

    def _confirm_hypotheses(self, point: dict[Any, Any]) -> None:
        for hypothesis in self.hypotheses:
            if _truth(hypothesis, point) is False:
                raise mistranslated(hypothesis)


def _truth(relation: Any, point: dict[Any, Any]) -> bool | None:
    """None if SymPy cannot tell, as for an irrational number that may be 0."""
    if isinstance(relation, BooleanFunction):
        # Each operand that is not known becomes a symbol, and may or may not matter.
        truths = (_truth(operand, point) for operand in relation.args)
        relation = relation.func(*(sympy.Dummy() if truth is None else truth for truth in truths))
    if isinstance(relation, BooleanAtom):
        return bool(relation)
    if not isinstance(relation, sympy.Rel) or not relation.free_symbols <= point.keys():
        return None
    try:
        difference = value_at(relation.lhs, point) - value_at(relation.rhs, point)
        number = difference if difference.is_Rational else difference.evalf(strict=True)
    except (PrecisionExhausted, TypeError, ValueError):
        return None
    is_known = difference.is_Rational or (number.is_Float and number.is_comparable and number)
    return bool(relation.func(number, 0)) if is_known else None
