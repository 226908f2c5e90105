"""The exact values of the user's variables, from the numbers of a certificate."""

import functools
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
        entries = [self._number(re) + sympy.I * self._number(im) for re, im in pairs]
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


def named_values(certificate: dict[str, Any]) -> dict[str, Any]:
    """An inequality's counterexample, best point or constants, from its certificate's JSON."""
    match certificate["certificate"]:
        case {"inequality": {"claim": {"holds": {"found": values}}, "statement": stated}}:
            names = stated["unknowns"]
        case {
            "inequality": {
                "claim": {"fails": {"point": point}} | {"extremum": {"best": [_, point]}},
                "statement": stated,
            }
        }:
            names, values = stated["variables"], point["names"]
        case _:
            return {}
    return dict(zip(names, map(_algebraic, values), strict=True))


def _algebraic(name: dict[str, Any]) -> Any:
    if "rational" in name:
        return sympy.Rational(fraction(name["rational"]))
    interval = name["isolated"]["interval"]
    ends = fraction(interval["lower"]), fraction(interval["upper"])
    return root(polynomial(name["isolated"]["polynomial"]), *ends)[0]
