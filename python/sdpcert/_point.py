"""Puts a certificate's point into the user's own model, so that a wrong translation is an error.

The tools evaluate in doubles. To tell a violation from rounding, whatever the scale and the atoms,
the model is evaluated a few more times with its numbers shaken, and the results are compared.
"""

import warnings
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from ._affine import ONE, Affine
from ._errors import mistranslated
from ._model import Model

Array = Any
#: Each variable with its value.
Point = Sequence[tuple[Any, Array]]
Shake = Callable[[Array], Array]

#: How far numbers are shaken, relatively: well above the rounding of doubles, or above a tenth of
#: what `rationalize` may change.
_SHAKE, _SHAKE_IF_RATIONALIZED = 1e-12, 1e-6
#: A violation is real if it is this many times what shaking does.
_MARGIN = 1e3
#: One shake could happen to cancel.
_SHAKES = 3


def indefiniteness(matrices: Array) -> Array:
    """How far the least eigenvalue of the Hermitian part is below 0, less the error in finding it."""
    values = np.linalg.eigvalsh((matrices + np.swapaxes(matrices, -2, -1).conj()) / 2)
    return -values[..., 0] - _SHAKE * abs(values).max(-1)


def confirm(
    model: Model, unknowns: Sequence[float], bound: Fraction | None, is_rationalized: bool
) -> None:
    """Raises an error if the point violates the model, or its value is not as proved.

    No point's value is better than `bound`. Where the tool has no finite value, as for `0/0` on
    the edge of a cone, nothing is concluded.
    """
    size = _SHAKE_IF_RATIONALIZED if is_rationalized else _SHAKE
    random = np.random.default_rng(0)

    def number(value: Affine) -> float:
        return sum(_double(c) * (1 if k == ONE else unknowns[k]) for k, c in value.terms.items())

    def shake(x: Array) -> Array:
        return np.asarray(x * (1 + size * random.uniform(-1, 1, np.shape(x))))

    def excesses(shake: Shake) -> Iterator[tuple[Any, Array]]:
        (objective, value), *constraints = model.evaluate(point, shake)
        yield from constraints
        sign = -1 if model.maximises else 1
        value = sign * shake(np.ravel(value)[0])
        best = -np.inf if bound is None else sign * _double(bound)
        yield objective, np.array([value - sign * number(model.objective), best - value])

    with warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("ignore")
        point = []
        for view in model.views:
            real, imaginary = (np.array(list(map(number, x))) for x in (view.real, view.imaginary))
            value = real + 1j * imaginary if imaginary.any() else real.astype(float)
            point.append((view.variable, value.reshape(view.shape)))
        runs = [excesses(np.asarray), *(excesses(shake) for _ in range(_SHAKES))]
        for (part, excess), *shaken in zip(*runs, strict=True):
            spread = np.max(np.broadcast_arrays(*(abs(x - excess) for _, x in shaken)), 0)
            if np.any(excess > _MARGIN * (spread + size)):
                raise mistranslated(part)


def _double(value: Fraction) -> float:
    try:
        return float(value)
    except OverflowError:
        return np.nan
