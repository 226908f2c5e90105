"""The exact values of the user's variables, from the numbers of a certificate."""

import functools
import re
from collections.abc import Sequence
from typing import Any

import sympy

from ._affine import ONE, Affine
from ._model import View
from ._numbers import Field, doubles, fraction, polynomial, root
from ._text import Text


class Solution:
    """The point of the side on which the model was written."""

    def __init__(self, exported: dict[str, Any], written: Text) -> None:
        stored: dict[tuple[int, ...], Sequence[str]]
        if written.side == "matrix":
            stored = {tuple(place): p for *place, p in exported["X"]}
        else:
            stored = {(k,): p for k, p in enumerate(exported["y"], 1)}
        self._exported = exported
        self._polynomials = [stored.get(place, ["0"]) for place in written.places]
        field = functools.cache(lambda: Field(exported))
        self._unknown = functools.cache(lambda k: field().number(self._polynomials[k]))

    def doubles(self) -> list[float]:
        """All the unknowns, rounded."""
        return doubles(self._exported, self._polynomials)

    def value(self, view: View) -> Any:
        pairs = zip(view.real, view.imaginary, strict=True)
        entries = [self._number(a) + sympy.I * self._number(b) for a, b in pairs]
        return shaped(entries, view.shape)

    def _number(self, value: Affine) -> Any:
        terms = value.terms.items()
        return sympy.Add(
            *(sympy.Rational(c) * (1 if k == ONE else self._unknown(k)) for k, c in terms)
        )


def shaped(entries: list[Any], shape: tuple[int, ...]) -> Any:
    """A number, a column, a matrix or an array, from its entries row by row."""
    match shape:
        case ():
            return entries[0]
        case (_,):
            return sympy.Matrix(entries)
        case (rows, columns):
            return sympy.Matrix(rows, columns, entries)
    return sympy.Array(entries, shape)


def declared_value(exported: dict[str, Any], name: str) -> Any:
    """A variable of `.sdp` text, if the solution has it by name."""
    field = Field(exported)

    def read(value: Any) -> Any:
        if isinstance(value, dict):
            return read(value["real"]) + sympy.I * read(value["imag"])
        if isinstance(value[0], str):
            return field.number(value)
        rows = ([row] if isinstance(row[0], str) else row for row in value)
        return sympy.Matrix([[field.number(entry) for entry in row] for row in rows])

    return read(exported["variables"][name])


def named_values(exported: dict[str, Any]) -> dict[str, Any]:
    """A statement's counterexample, best point or constants, from its exported solution."""
    values = exported.get("point") or exported.get("found") or {}
    return {name: _constant(text) for name, text in values.items()}


def _constant(text: str) -> Any:
    """The value of a formula without variables. Its numbers may be too long for SymPy's parser."""
    if re.fullmatch(r"-?\d+(/\d+)?", text):
        return sympy.Rational(fraction(text))
    parts: dict[str, Any] = {}

    def set_aside(found: re.Match[str]) -> str:
        parts[f"n{len(parts)}"] = _root(*found.groups()) if found[1] else _constant(found[0])
        return f"n{len(parts) - 1}"

    rest = re.sub(r"root\(([^,]+), ([^,]+), ([^)]+)\)|\d+", set_aside, text)
    return sympy.parse_expr(rest.replace("^", "**"), parts)


def _root(terms: str, lower: str, upper: str) -> Any:
    """From the arguments of `root(t^2 - 2, 1, 2)`."""
    coefficients = {}
    for term in terms.replace(" - ", " + -").split(" + "):
        factor, variable, power = term.partition("t")
        degree = int(power.removeprefix("^") or len(variable))
        coefficients[degree] = {"": "1", "-": "-1"}.get(factor, factor.removesuffix("*"))
    dense = [coefficients.get(degree, "0") for degree in range(max(coefficients) + 1)]
    return root(polynomial(dense), fraction(lower), fraction(upper))[0]
