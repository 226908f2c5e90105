"""Evaluates PICOS's expressions exactly, and undoes its scaling by √2.

PICOS multiplies out an expression as soon as it is written, in doubles. Its unknown for an entry
off the diagonal of a symmetric matrix is √2 times that entry, so the coefficient `c` is stored as
a rounded `c/√2`. Here the unknown is the entry itself, and `c` is recovered.
"""

import math
import sys
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

import cvxopt

from ._affine import ONE, Affine
from ._model import Model
from ._numbers import exact, significant_digits

#: The double by which PICOS multiplies.
SCALE = 1 / 2**0.5
#: The relative error of a few operations in doubles.
_NOISE = 8 * sys.float_info.epsilon
#: A decimal is taken to be meant if its last digit is this many times the error or more.
_SIGNIFICANCE = 1e3


def short(value: float, largest: float = 0) -> Fraction | None:
    """The short decimal that a computation with terms as large as `largest` has missed, if any."""
    for error in _NOISE * abs(value), _NOISE * largest:
        places = -math.ceil(math.log10(_SIGNIFICANCE * error)) if error else 0
        decimal = round(exact(value), places)
        if abs(decimal - value) <= error:
            return decimal
    return None


def restored(value: float | Fraction) -> Fraction:
    """The number, without the noise that a square root and its square have left in it."""
    return short(float(value)) or exact(float(value))


def unscaled(stored: float, scale: float, largest: float = 0) -> Fraction:
    """The number that was multiplied by `scale`."""
    if scale == 1:
        return exact(stored)
    value = stored / scale
    if (decimal := short(value, largest)) is not None:
        return decimal
    near = [value, math.nextafter(value, math.inf), math.nextafter(value, -math.inf)]
    return exact(min(near, key=lambda x: (x * scale != stored, len(repr(x)))))


def weighted(root: Affine) -> tuple[Fraction, Affine]:
    """`w` and `x` with `w x² = root²`. PICOS stores `3 x²` as the square of a rounded `√3 x`."""
    first = _rounded_root(root)
    square = first and _restored_multiple(root, first)
    return (1 / _first(square), square) if square else (Fraction(1), root)


def factors(a: Affine, b: Affine) -> tuple[Affine, Affine]:
    """Positive multiples with the same product. PICOS stores `3 a b` as `(√3 a) (√3 b)`."""
    first = abs(_rounded_root(a) or Fraction(0))
    left, right = _restored_multiple(a, first), _restored_multiple(b, first)
    return (left.times(1 / abs(_first(left))), right) if first and left and right else (a, b)


def _first(value: Affine) -> Fraction:
    return next(iter(value.terms.values()), Fraction(1))


def _rounded_root(value: Affine) -> Fraction | None:
    """The first coefficient, if it is not short but its square is, or if that is no longer."""
    first = _first(value)
    itself, square = short(float(first)), short(float(first) * float(first))
    if not square or (itself and square == itself**2):
        return None
    is_longer = itself and (significant_digits(square) or 0) > (significant_digits(itself) or 0)
    return None if is_longer else first


def _restored_multiple(value: Affine, factor: Fraction) -> Affine | None:
    """The multiple, if all its coefficients are short."""
    products = [(index, short(float(factor * x))) for index, x in value.terms.items()]
    terms = [(index, product) for index, product in products if product is not None]
    return Affine(terms) if len(terms) == len(products) else None


def entries(matrix: Any) -> Iterator[tuple[int, int, Any]]:
    """The row, column and value of each nonzero entry of a CVXOPT matrix."""
    stored = cvxopt.sparse(matrix)
    return zip(stored.I, stored.J, stored.V, strict=True)


class Evaluator:
    """Gives each variable its unknowns when it is first met."""

    def __init__(self, model: Model) -> None:
        self._model = model
        self._variables: dict[Any, list[tuple[int, float]]] = {}

    def knows(self, variable: Any) -> bool:
        return variable in self._variables

    def declare(self, variable: Any, name: str | None = None) -> list[tuple[int, float]]:
        """The index and the scale of each of the variable's coordinates."""
        if variable not in self._variables:
            first = self._model.size
            self._model.unknowns(name, variable.dim)
            scaled = {j for _, j, value in entries(variable._coefs[variable,]) if abs(value) != 1}
            scales = (SCALE if j in scaled else 1.0 for j in range(variable.dim))
            self._variables[variable] = list(enumerate(scales, first))
        return self._variables[variable]

    def __call__(self, expression: Any) -> tuple[list[Affine], list[Affine]]:
        """The real and the imaginary parts of the entries, column by column."""
        parts: list[list[list[tuple[int, Fraction]]]] = [
            [[] for _ in range(len(expression))] for _ in "ri"
        ]
        for variables, matrix in sorted(
            expression._coefs.items(), key=lambda term: [v.id for v in term[0]]
        ):
            coordinates = self.declare(*variables) if variables else [(ONE, 1.0)]
            stored = list(entries(matrix))
            largest = max((abs(value) for *_, value in stored), default=0.0)
            for i, j, value in stored:
                index, scale = coordinates[j]
                for part, number in zip(parts, [value.real, value.imag], strict=True):
                    part[i].append((index, unscaled(number, scale, largest)))
        return [Affine(terms) for terms in parts[0]], [Affine(terms) for terms in parts[1]]

    def real(self, expression: Any) -> list[Affine]:
        return self(expression)[0]
