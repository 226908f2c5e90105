"""The three ways to a proof."""

import dataclasses
import json
import warnings
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, Literal

import sympy

from . import _command
from ._audit import audit
from ._errors import DataWarning, InputError, Rejected, Undecided
from ._model import Model
from ._proof import CERTIFICATE, File, Proof
from ._statement import Statement, inequality_statement, model_statement, statement
from ._sympy import Writer
from ._text import Side

Goal = Literal["feasibility", "optimum", "bounds", "classify"]

_GOALS = {
    "feasibility": [],
    "optimum": ["--optimum"],
    "bounds": ["--bounds"],
    "classify": ["--classify"],
}
#: The problem as the prover writes it, if the checker cannot read the user's file or it was changed.
_REWRITTEN = ".problem.sdp"
#: The seconds for a search that can do no more than spare the user a warning.
_SIDE_SEARCH = 10


def prove(
    problem: Any,
    goal: Goal | None = None,
    *,
    at_least: Any = None,
    at_most: Any = None,
    tolerance: float | None = None,
    strict: Sequence[Any] = (),
    side: Side | None = None,
    rationalize: bool = False,
    time_limit: float | None = None,
) -> Proof:
    """Proves a claim about a CVXPY or PICOS problem, a file, or `.sdp` text.

    Args:
        goal: By default the optimum for a model with an objective, and otherwise feasibility.
        at_least, at_most: In place of a goal, an exact bound on the optimal value to prove.
        tolerance: How far apart bounds may be: relative, or absolute for values below 1.
        strict: Those of a model's inequalities that must hold strictly.
        side: For a file or text, the side to decide, if not the one that it states.
        rationalize: Replaces numbers that look rounded, and proves that problem.
        time_limit: In seconds; 600 by default.

    Raises:
        InputError: The problem or an option cannot be used.
        Undecided: No proof was found.
    """
    stated = statement(problem, strict, rationalize)
    if side and stated.side:
        raise InputError("side is for files and text; a model is its own side")
    if goal is None and at_least is None and at_most is None:
        goal = "bounds" if tolerance else "optimum" if stated.has_objective else "feasibility"
    if goal is not None and goal not in _GOALS:
        raise InputError(f"the goal is one of {', '.join(_GOALS)}, not {goal!r}")
    bounds = {"at_least": at_least, "at_most": at_most}
    bounds = {key: Writer().expression(value) for key, value in bounds.items() if value is not None}
    settings = [
        "prove",
        *_flags(side=side, time_limit=time_limit),
        *["--rationalize"] * rationalize,
    ]
    if rationalize or Path(stated.name).suffix.lower() in (".mat", ".cbf", ".dat", ".gz"):
        settings.append(f"--write-problem={_REWRITTEN}")

    flags = [*(_GOALS[goal] if goal else []), *_flags(tolerance=tolerance, **bounds)]
    proof = _search([*settings, *flags], stated)
    if _is_about_dual(proof, stated):
        proof = _search([*settings, "--classify"], stated)
    return _warn(audit(proof, stated, goal, lambda model: _is_infeasible(model, time_limit)))


def inequality(
    goal: Any = (),
    given: Any = (),
    *,
    find: Any = (),
    minimise: Any = None,
    maximise: Any = None,
    operators: Any = (),
    observables: Any = (),
    projectors: Any = (),
    time_limit: float | None = None,
) -> Proof:
    """Proves an inequality in real variables or operators, or finds a point at which it fails.

    Args:
        goal, given: Text, a SymPy relation or connective, or a list of them. The goal may be a path.
        find: Constants to be chosen so that the goal holds.
        minimise, maximise: An expression to optimise.
        operators, observables, projectors: Noncommutative symbols, or lists of them that commute
            with each other. An observable has the square 1.
        time_limit: In seconds; 600 by default.

    Raises:
        InputError: The statement cannot be read.
        Undecided: No proof was found.
    """
    kinds = {"operators": operators, "observables": observables, "projectors": projectors}
    stated = inequality_statement(goal, given, find, minimise, maximise, kinds)
    return _warn(audit(_search(["inequality", *_flags(time_limit=time_limit)], stated), stated))


def check(
    certificate: File | bytes | Proof,
    problem: Any = None,
    *,
    expect: str | None = None,
    given: Any = (),
    strict: Sequence[Any] = (),
    side: Side | None = None,
) -> Proof:
    """Verifies a certificate, and that it is about this problem.

    Args:
        problem: As for `prove` or `inequality`. Without it, the claim is about the certificate's own problem.
        expect: Rejects any other claim.
        side: Rejects a claim about the other side.

    Raises:
        Rejected: The claim is false, or about another problem, or not the expected one.
        InputError: The certificate or the problem is malformed.
        OSError: A file cannot be opened.
    """
    if isinstance(certificate, Proof):
        certificate = certificate.certificate
    content = certificate if isinstance(certificate, bytes) else Path(certificate).read_bytes()
    if given != () or isinstance(problem, sympy.Basic | list):
        stated: Statement | None = inequality_statement(problem, given)
    else:
        stated = None if problem is None else statement(problem, strict)
    files = {CERTIFICATE: content} | ({stated.name: stated.content} if stated else {})
    flags = ["--json", *_flags(expect=expect, side=side), *["--print-problem"] * (not stated)]
    with _command.folder(files) as folder:
        report = json.loads(_command.run("sdpcert", ["check", *flags, "--", *files], folder))
    stated = stated or Statement("problem.sdp", report["problem"].encode())
    proof = Proof(report, content, stated)
    if _is_about_dual(proof, stated):
        raise Rejected("the certificate is about the model's dual, not about the model")
    return audit(proof, stated)


def _flags(**values: object) -> Iterator[str]:
    return (f"--{key.replace('_', '-')}={x}" for key, x in values.items() if x is not None)


def _search(arguments: list[str], stated: Statement) -> Proof:
    arguments = [*arguments, "--json", f"--output={CERTIFICATE}", "--", stated.name]
    with _command.folder({stated.name: stated.content}) as folder:
        report = json.loads(_command.run("sdpcert", arguments, folder))
        if (folder / _REWRITTEN).exists():
            content = (folder / _REWRITTEN).read_bytes()
            stated = dataclasses.replace(stated, name="problem.sdp", content=content)
        del report["file"], report["certificate"]
        return Proof(report, (folder / CERTIFICATE).read_bytes(), stated)


def _is_infeasible(model: Model, time_limit: float | None) -> bool:
    """Whether that is quickly proved."""
    seconds = min(time_limit or _SIDE_SEARCH, _SIDE_SEARCH)
    try:
        proof = _search(["prove", *_flags(time_limit=seconds)], model_statement(model))
    except Undecided:
        return False
    return proof.claim == "infeasible"


def _is_about_dual(proof: Proof, stated: Statement) -> bool:
    """Whether the claim would mislead: the dual of an unbounded model is "infeasible"."""
    is_one_sided = proof.claim in ("feasible", "infeasible")
    return is_one_sided and stated.side not in (None, proof.report["side"])


def _warn(proof: Proof) -> Proof:
    for note in proof.notes:
        if note.startswith("warning: "):
            warnings.warn(note.removeprefix("warning: "), DataWarning, stacklevel=3)
    return proof
