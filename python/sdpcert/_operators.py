"""Declares SymPy's noncommutative symbols as operators."""

from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import Any

import sympy

from ._errors import InputError
from ._sympy import Writer


def declaration(writer: Writer, kinds: dict[str, Sequence[Any]]) -> Iterator[str]:
    """The line that declares all operators, if there are any.

    Each kind lists symbols, or groups of them. The groups at one place are one group, and commute
    with the others. Symbols that are not listed must not be in doubt as to their group.
    """
    rows = {kind: _groups(listed) for kind, listed in kinds.items()}
    symbols = [symbol for groups in rows.values() for group in groups for symbol in group]
    if strays := [x for x in symbols if not isinstance(x, sympy.Symbol) or x.is_commutative]:
        raise InputError(f"an operator is a symbol with commutative=False, and {strays[0]} is none")
    if numbers := [x for x in writer.symbols.names if x.is_commutative and writer.has_operators]:
        raise InputError(f"{numbers[0]} is a commutative symbol beside operators")
    others = [x for x in writer.symbols.names if not x.is_commutative and x not in symbols]
    if others and max(map(len, rows.values())) > 1:
        raise InputError(f"{others[0]} is in no group, so it is not clear with what it commutes")
    if others:
        listed = [x for group in rows["operators"] for x in group]
        rows["operators"] = [[*listed, *sorted(others, key=str)]]
    groups = [
        ", ".join(
            f"{kind} {', '.join(map(writer.symbols.name, names))}"
            for kind, names in zip(rows, group, strict=True)
            if names
        )
        for group in zip_longest(*rows.values(), fillvalue=())
    ]
    if groups:
        yield " | ".join(groups)


def _groups(listed: Any) -> list[Sequence[Any]]:
    listed = listed if isinstance(listed, list | tuple) else [listed]
    if all(isinstance(each, list | tuple) for each in listed):
        return list(listed)
    return [listed]
