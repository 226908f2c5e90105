"""Exact numbers: from floats, to text, and from a certificate to SymPy."""

import math
import sys
from collections.abc import Sequence
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal, getcontext, localcontext
from fractions import Fraction
from typing import Any

import sympy

from ._errors import InputError

#: Far more than a double has, so that what is exactly 0 comes out negligible.
_SPARE_DIGITS = 100


def exact(value: Any) -> Fraction:
    """The decimal that prints a float. A whole one that is too long to have been typed is itself."""
    if not math.isfinite(value):
        raise InputError(f"the data hold {value}, which is not a number")
    is_long = value == int(value) and float(f"{value:.{sys.float_info.dig}g}") != value
    return Fraction(int(value)) if is_long else Fraction(str(value))


def spelled(value: Fraction) -> str:
    """A decimal if there is one, so that rounded data still look rounded. Otherwise a fraction."""
    twos = (value.denominator & -value.denominator).bit_length() - 1
    fives = round(math.log(value.denominator >> twos, 5))
    if value.denominator == 1 or value.denominator != 5**fives << twos:
        return str(value)
    places = max(twos, fives)
    return str(Decimal(f"{value * 10**places}e-{places}")).lower()


def significant_digits(value: Fraction) -> int | None:
    """Those of its decimal, if it has one."""
    text = spelled(abs(value))
    return None if "/" in text else len(text.partition("e")[0].replace(".", "").strip("0"))


def looks_computed(value: float) -> bool:
    """Whether a float has more digits than anyone types."""
    return value != int(value) and float(f"{value:.{sys.float_info.dig - 1}g}") != value


def fraction(text: str) -> Fraction:
    """Reads `p/q` or a decimal. By way of Decimal, since int() refuses long numbers."""
    top, _, bottom = text.partition("/")
    return Fraction(Decimal(top)) / Fraction(Decimal(bottom or 1))


def polynomial(coefficients: Sequence[str]) -> Any:
    """The polynomial with these coefficients, constant term first."""
    terms = [sympy.Rational(fraction(text)) for text in reversed(coefficients)]
    return sympy.Poly(terms, sympy.Symbol("x"), domain="QQ")


def root(of: Any, lower: Fraction, upper: Fraction) -> tuple[Any, Any]:
    """A polynomial's only root in an interval, and its minimal polynomial.

    The root is a fraction, or has a square root, or else is a `CRootOf`.
    """
    ends = sympy.Rational(lower), sympy.Rational(upper)
    minimal = next(f for f, _ in of.factor_list()[1] if f.eval(ends[0]) * f.eval(ends[1]) <= 0)
    if minimal.degree() == 1:
        return -minimal.nth(0) / minimal.nth(1), minimal
    index = len(minimal.intervals(sup=ends[0]))
    number = sympy.rootof(minimal, index, radicals=minimal.degree() == 2)
    return number, minimal


def doubles(solution: dict[str, Any], numbers: Sequence[Sequence[str]]) -> list[float]:
    """The values `p(α)/q0(α)`, without the factorisation that their exact form takes."""
    polynomials = [solution["q0"], *numbers]
    is_rational = all(len(p) <= 1 for p in polynomials)
    texts = [] if is_rational else [x for p in [solution["q"], *polynomials] for x in p]
    # As many digits can cancel as the coefficients have.
    digits = 2 * max(map(len, texts), default=0) + _SPARE_DIGITS + 2 * len(solution["q"])
    with localcontext(Context(digits, Emin=MIN_EMIN, Emax=MAX_EMAX)):
        q, ends = (list(map(_decimal, solution[key])) for key in ("q", "interval"))
        alpha = Decimal(0) if is_rational else _newton(q, *ends)
        unit, *values = (_horner(list(map(_decimal, p)), alpha)[0] for p in polynomials)
        return [float(value / unit) for value in values]


def _decimal(text: str) -> Decimal:
    top, _, bottom = text.partition("/")
    return Decimal(top) / Decimal(bottom or 1)


def _horner(p: Sequence[Decimal], x: Decimal) -> tuple[Decimal, Decimal]:
    """The polynomial's value and slope."""
    value = slope = Decimal(0)
    for coefficient in reversed(p):
        value, slope = value * x + coefficient, slope * x + value
    return value, slope


def _newton(q: Sequence[Decimal], lower: Decimal, upper: Decimal) -> Decimal:
    """The only root in the interval. A step that would leave the interval halves it."""
    at_lower, x = _horner(q, lower)[0], (lower + upper) / 2
    while at_lower:
        value, slope = _horner(q, x)
        lower, upper = (x, upper) if value * at_lower > 0 else (lower, x)
        step = x - value / slope if slope else x
        if not value or (slope and abs(step - x) <= abs(x).scaleb(-getcontext().prec * 3 // 4)):
            return step
        x = step if lower < step < upper else (lower + upper) / 2
        if not lower < x < upper or upper - lower < Decimal(1).scaleb(-2 * getcontext().prec):
            return x
    return lower


class Field:
    """The field of a solution, in which a polynomial `p` stands for `p(α)/q0(α)`."""

    def __init__(self, solution: dict[str, Any]) -> None:
        lower, upper = map(fraction, solution["interval"])
        self._alpha, self._minimal = root(polynomial(solution["q"]), lower, upper)
        self._unit = polynomial(solution["q0"]).invert(self._minimal)

    def number(self, p: Sequence[str]) -> Any:
        """The number as a polynomial in α of least degree, so that equal numbers look alike."""
        if len(p) == 1 and self._unit.is_ground:
            return sympy.Rational(fraction(p[0])) * self._unit.LC()
        return sympy.expand((polynomial(p) * self._unit).rem(self._minimal).as_expr(self._alpha))
