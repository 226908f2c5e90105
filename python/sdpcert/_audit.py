"""Compares a proof with what the user passed, which the checker never sees."""

from collections.abc import Callable, Iterator

import sympy

from . import _doubts
from ._model import Model
from ._proof import Proof
from ._statement import Statement


def audit(
    proof: Proof,
    stated: Statement,
    goal: str | None = None,
    is_infeasible: Callable[[Model], bool] = lambda _: False,
) -> Proof:
    """Raises an error if the proof's point shows the translation to be wrong, and adds warnings."""
    warnings = list(stated.warnings)
    if stated.model:
        _confirm_model(proof, stated.model, stated.is_rationalized)
        warnings += _model_warnings(proof, stated, stated.model, goal, is_infeasible)
    elif stated.relations and stated.symbols and "point" in proof.report:
        with sympy.evaluate(True):
            names = proof.report["point"]
            point = {x: proof[x] for x, name in stated.symbols.items() if name in names}
            if proof.claim == "fails":
                stated.relations.confirm_counterexample(point)
            else:
                stated.relations.confirm_best(point, proof.lower, proof.upper)
    if warnings:
        proof.report.setdefault("notes", []).extend(f"warning: {text}" for text in warnings)
    return proof


def _confirm_model(proof: Proof, model: Model, is_rationalized: bool) -> None:
    # Both tools need NumPy, but this package does not.
    from ._point import confirm

    if proof.claim != "infeasible" and (solution := proof._solution):
        bound = proof.upper if model.maximises else proof.lower
        confirm(model, solution.doubles(), bound, is_rationalized)


def _model_warnings(
    proof: Proof,
    stated: Statement,
    model: Model,
    goal: str | None,
    is_infeasible: Callable[[Model], bool],
) -> Iterator[str]:
    if model.computed:
        yield f"the data may be rounded, which can change the answer: {model.computed[0]}"
    has_warned = any(note.startswith("warning: ") for note in proof.notes)
    is_inexact = goal == "optimum" and proof.claim == "bounds"
    if not (has_warned or stated.is_rationalized) and (text := _doubts.rounding(model, is_inexact)):
        yield text
    if proof.claim != "feasible":
        bound = proof.upper if model.maximises else proof.lower
        if proof.value is not None:
            # The far end of the enclosure, so that no better point is missed.
            bound = proof.lower if model.maximises else proof.upper
        yield from _doubts.assumptions(model, bound, is_infeasible)
