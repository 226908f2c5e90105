"""The exact values of nonlinear atoms of constants, such as the square of a parameter."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

import numpy as np
import sympy

from ._numbers import exact

#: With a longer numerator or denominator, an exponent is rounded, or its power is too long to write.
_LONGEST_EXPONENT = 1024


class Irrational(ArithmeticError):
    """The value is not known to be a fraction."""


def _power(base: Fraction, exponent: Fraction) -> Fraction:
    top, bottom = exponent.as_integer_ratio()
    is_defined = (base >= 0 or bottom == 1) and (base != 0 or top >= 0)
    if not is_defined or max(abs(top), bottom) > _LONGEST_EXPONENT:
        raise Irrational
    if bottom > 1:
        roots = [sympy.integer_nthroot(n, bottom) for n in base.as_integer_ratio()]
        if not all(is_exact for _, is_exact in roots):
            raise Irrational
        base = Fraction(*(int(root) for root, _ in roots))
    return base**top


_powers: Callable[[Any, Fraction], Any] = np.vectorize(_power, [object])


def _exponent(atom: Any) -> Fraction:
    """The fraction that CVXPY takes, if it is the same float: 1/3 for `0.3333333333333333`."""
    written = float(atom.p.value)
    return (
        Fraction(atom.p_used) if atom.p_used and float(atom.p_used) == written else exact(written)
    )


def _norm(atom: Any, x: Any) -> Any:
    p = Fraction(atom.p)
    if atom.approx_error or p < 1:
        raise Irrational
    return _powers(np.sum(_powers(abs(x), p), atom.axis), 1 / p)


#: Each takes the atom, and its arguments as arrays of fractions.
VALUES: dict[str, Callable[..., Any]] = {
    "abs": lambda _, x: abs(x),
    "maximum": lambda _, *xs: np.max(np.broadcast_arrays(*xs), 0),
    "minimum": lambda _, *xs: np.min(np.broadcast_arrays(*xs), 0),
    "max": lambda atom, x: np.max(x, atom.axis),
    "min": lambda atom, x: np.min(x, atom.axis),
    "norm1": lambda atom, x: np.sum(abs(x), atom.axis),
    "norm_inf": lambda atom, x: np.max(abs(x), atom.axis),
    "quad_over_lin": lambda atom, x, y: np.sum(x * x, atom.axis) * _power(y.item(), Fraction(-1)),
    "QuadForm": lambda _, x, p: x.ravel() @ p.reshape(x.size, x.size) @ x.ravel(),
    "PowerApprox": lambda atom, x: _powers(x, _exponent(atom)),
    "PnormApprox": _norm,
}
