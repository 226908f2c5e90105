"""The names of SymPy's symbols in text, and the hypotheses that their assumptions make."""

import itertools
import re
import unicodedata
from collections.abc import Iterator, Sequence
from typing import Any

import sympy

from ._errors import InputError

#: A name that is no keyword of a statement.
_NAME = re.compile(
    "(?!(given|find|variables|prove|then|if|for|when|where|and|or|abs|sqrt|cbrt|root|min|max)$)"
    "[A-Za-zα-ω][A-Za-z0-9]*"
)
#: The further keywords of a statement with logic.
_LOGIC = re.compile("not|implies|iff|true|false|integers?|let|or", re.IGNORECASE)
#: Those of a statement about operators.
_OPERATORS = re.compile("i|(?i:operators|observables|projectors|qubits|expect)")
#: What text ignores in a name: `\alpha_{1}` is `alpha1`.
_MARKUP = re.compile(r"^\\|[_{}]")
#: The sets that a symbol may range over, each with the end of its hypothesis.
_RANGES = {
    "real": None,
    "positive": "> 0",
    "negative": "< 0",
    "nonnegative": ">= 0",
    "nonpositive": "<= 0",
    "nonzero": "!= 0",
    "zero": "= 0",
}


class Symbols:
    """A symbol is the variable that its name is in text. If that cannot be, it is a new one."""

    def __init__(self, texts: Sequence[str], has_logic: bool = False) -> None:
        self._has_logic = has_logic
        self.names: dict[Any, str] = {}
        self._hypotheses: list[str] = []
        self._text = unicodedata.normalize("NFKC", "\n".join(texts))

    def name(self, symbol: Any) -> str:
        if symbol not in self.names:
            self.names[symbol] = name = self._choose(symbol)
            self._hypotheses += [f"{name} {end}" for end in _range(symbol) if end]
        return self.names[symbol]

    def hypotheses(self) -> Iterator[str]:
        return iter(self._hypotheses)

    def _choose(self, symbol: Any) -> str:
        own = _MARKUP.sub("", symbol.name)
        # Stored certificates have a new name for a symbol with LaTeX in it that no text mentions.
        is_plain = own == symbol.name.replace("_", "") or self._mentions(own)
        is_name = _NAME.fullmatch(own) and not (self._has_logic and _LOGIC.fullmatch(own))
        is_name = is_name and (symbol.is_commutative or not _OPERATORS.fullmatch(own))
        if is_plain and is_name and own not in self.names.values():
            return own
        if self._mentions(own):
            raise InputError(
                f"{symbol.name} in the text may or may not be the symbol of that name: rename the "
                "symbol, or use SymPy throughout"
            )
        spare = (f"v{number}" for number in itertools.count(1))
        return next(n for n in spare if n not in self.names.values() and not self._mentions(n))

    def _mentions(self, name: str) -> bool:
        """Whether the text may hold this name, in any spelling such as `v_{1}` or `v[1]`."""
        letters = map(re.escape, unicodedata.normalize("NFKC", name))
        pattern = r"[\s_{}\[(]*".join(letters)
        return bool(name and re.search(rf"(?<![A-Za-z]){pattern}(?![A-Za-z0-9])", self._text))


def _range(symbol: Any) -> list[str | None]:
    """What the symbol's assumptions say of a real number."""
    facts = symbol.assumptions0
    if facts in [sympy.Dummy(commutative=False, hermitian=h).assumptions0 for h in (None, True)]:
        return []
    try:
        real = sympy.Dummy(**{"real": True, **facts}).assumptions0
    except ValueError:
        real = None
    for kind in None, "integer":
        for key, end in _RANGES.items():
            if real == sympy.Dummy(**{key: True, kind or key: True}).assumptions0:
                return [kind, end]
    raise InputError(
        f"the symbol {symbol} is assumed not to range over the reals, the integers, or one sign"
        " of them"
    )
