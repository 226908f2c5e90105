"""From whatever the user passes to a file that the programs read."""

import os
import re
import sys
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import sympy

from . import _doubts
from ._errors import InputError
from ._model import Model, View
from ._operators import declaration
from ._sympy import Writer, conjuncts
from ._sympy_point import Relations
from ._text import Side, Text, write

#: The releases of each tool on which the tests pass: the first, and the first that is too new.
#: The translation rests on their reductions, and CVXPY 1.9.3 has wrong ones.
VERSIONS = {"cvxpy": ((1, 9, 4), (1, 11)), "picos": ((2, 6), (2, 7))}
#: A word with an extension, which no problem's text is.
_FILE_NAME = re.compile(r"[^\s=<>≤≥;]+\.[A-Za-z][\w-]*")


@dataclass(frozen=True)
class Statement:
    """A file, and for a model the way back to its variables."""

    name: str
    content: bytes
    written: Text | None = None
    views: Sequence[View] = ()
    has_objective: bool = False
    #: The names under which the text has SymPy's symbols.
    symbols: dict[Any, str] = field(default_factory=dict)
    #: What the file was translated from.
    model: Model | None = None
    relations: Relations | None = None
    is_rationalized: bool = False
    warnings: Sequence[str] = ()

    @property
    def side(self) -> Side | None:
        """The side that is the user's model."""
        return self.written.side if self.written else None


def as_path(given: object) -> Path | None:
    """The file that is meant, if one is."""
    if isinstance(given, os.PathLike):
        return Path(given)
    is_file = isinstance(given, str) and (_FILE_NAME.fullmatch(given) or os.path.isfile(given))
    return Path(str(given)) if is_file else None


def statement(problem: Any, strict: Sequence[Any] = (), rationalize: bool = False) -> Statement:
    """A tool is imported only if the problem can be one of its own."""
    if _is_problem_of("cvxpy", problem):
        from ._cvxpy import read
    elif _is_problem_of("picos", problem):
        from ._picos import read
    elif strict:
        raise InputError("strict is for CVXPY and PICOS problems; in text, write < or >")
    elif path := as_path(problem):
        return Statement(path.name, path.read_bytes())
    elif isinstance(problem, str):
        return Statement("problem.sdp", problem.encode())
    else:
        kind = type(problem).__name__
        raise TypeError(f"a problem is a CVXPY or PICOS problem, a path or text, not {kind}")
    return model_statement(read(problem, strict), rationalize)


def model_statement(model: Model, rationalize: bool = False) -> Statement:
    written = write(_doubts.in_doubles(model) if rationalize else model)
    return Statement(
        "problem.sdp",
        written.text.encode(),
        written,
        model.views,
        has_objective=bool(model.objective.terms),
        model=model,
        is_rationalized=rationalize,
    )


def inequality_statement(
    goal: Any,
    given: Any,
    find: Any = (),
    minimise: Any = None,
    maximise: Any = None,
    kinds: dict[str, Any] | None = None,
) -> Statement:
    """The statement's text, from pieces of text and of SymPy."""
    path = as_path(goal)
    goals = [path.read_text(encoding="utf-8-sig")] if path else list(conjuncts(goal))
    given, find = list(conjuncts(given)), find if isinstance(find, list | tuple) else [find]
    writer = Writer([*goals, *given, *find, minimise, maximise])
    unknowns = list(map(writer.expression, find))
    lines = [f"find {', '.join(unknowns)}"] if unknowns else []
    for word, objective in ("minimise", minimise), ("maximise", maximise):
        value = objective
        if isinstance(objective, sympy.Expr) and objective.has(sympy.Piecewise) and not find:
            value = sympy.Dummy("objective")
            given.append(sympy.Eq(value, objective, evaluate=False))
        lines += [] if value is None else [f"{word} {writer.expression(value)}"]
    lines += writer.statements(goals)
    if not lines:
        raise InputError("there is no goal; if SymPy has made it True, use evaluate=False")
    hypotheses = [*writer.statements(given), *writer.assumptions()]
    declared = [*writer.declaration(unknowns), *declaration(writer, kinds or {"operators": ()})]
    text = "\n".join([*declared, *lines, *(f"given {line}" for line in hypotheses), ""])
    return Statement(
        "statement.ineq",
        text.encode(),
        symbols=writer.symbols.names,
        relations=Relations(goals, given, maximise if minimise is None else minimise),
        warnings=[_doubts.looks_rounded(writer.rounded, "Rational")] if writer.rounded else [],
    )


def _is_problem_of(tool: str, problem: object) -> bool:
    """Refuses a problem of a release that is not known to work."""
    if tool not in sys.modules or not isinstance(problem, sys.modules[tool].Problem):
        return False
    version, (first, beyond) = sys.modules[tool].__version__, VERSIONS[tool]
    if not first <= tuple(map(int, re.findall(r"\d+", version)[:3])) < beyond:
        wanted = f"{tool}>={'.'.join(map(str, first))},<{'.'.join(map(str, beyond))}"
        raise InputError(f"{tool} {version} is not known to translate exactly: install '{wanted}'")
    return True
