"""What a model may mean that its translation does not say, as far as the prover cannot see it."""

import dataclasses
from collections.abc import Callable, Iterator
from fractions import Fraction

from ._affine import Affine
from ._model import Assumption, Inequality, Model
from ._numbers import exact, significant_digits

#: The prover takes a decimal of this many digits for a double, and a fraction for exact.
_DOUBLE_DIGITS = range(15, 21)
#: A denominator of more bits, among doubles, is that of a product or a quotient of them.
_COMPUTED_BITS = 45
#: Each assumption takes a search to dismiss. With more, the warning is given without any.
_MOST_ASSUMPTIONS = 8


def rounding(model: Model, is_inexact: bool) -> str | None:
    """A warning about rounded data, if arithmetic has disguised them, or may have cost the optimum."""
    if not model.rounded:
        return None
    lengths = {
        significant_digits(number)
        for value in model.functions()
        for number in value.terms.values()
        if number.denominator.bit_length() > _COMPUTED_BITS
    }
    is_disguised = None in lengths or (lengths and not lengths.intersection(_DOUBLE_DIGITS))
    return looks_rounded(model.rounded, "rationalize=True") if is_disguised or is_inexact else None


def looks_rounded(numbers: list[float], remedy: str) -> str:
    """Names the number that is closest to a simple fraction."""
    example = min(numbers, key=lambda x: abs(Fraction(x).limit_denominator(1000) / exact(x) - 1))
    return (
        "the data look rounded, but are read exactly, which can change the answer: "
        f"one number is {example}; try {remedy}"
    )


def in_doubles(model: Model) -> Model:
    """Rounds what has been computed from rounded data, so that `rationalize` can restore it."""

    def number(x: Fraction) -> Fraction:
        is_long = x.denominator.bit_length() > _COMPUTED_BITS and 1e-300 < abs(x) < 1e300
        return exact(float(x)) if is_long and significant_digits(x) not in _DOUBLE_DIGITS else x

    def function(value: Affine) -> Affine:
        return Affine((index, number(x)) for index, x in value.terms.items())

    if not model.rounded:
        return model
    return dataclasses.replace(
        model,
        objective=function(model.objective),
        equations=list(map(function, model.equations)),
        inequalities=[_mapped(inequality, function) for inequality in model.inequalities],
    )


def assumptions(
    model: Model, value: Fraction | None, is_infeasible: Callable[[Model], bool]
) -> Iterator[str]:
    """A warning for each assumption that may hide a point, or one better than `value`."""
    for assumption in model.assumptions:
        is_few = len(model.assumptions) <= _MOST_ASSUMPTIONS
        if not (is_few and is_infeasible(_other_half(model, assumption, value))):
            yield assumption.warning


def _other_half(model: Model, assumption: Assumption, value: Fraction | None) -> Model:
    """A relaxation of the points at which both factors have the other sign."""
    assumed = {index for other in model.assumptions for index in other.places}
    kept = [x for index, x in enumerate(model.inequalities) if index not in assumed]
    kept += [_mapped(model.inequalities[index], Affine.__neg__) for index in assumption.places]
    half = dataclasses.replace(model, inequalities=kept, objective=Affine())
    half.nonnegative([-Affine.sum(assumption.factors)], is_strict=True)
    if value is not None:
        gain = (model.objective - Affine.number(value)).times(1 if model.maximises else -1)
        half.nonnegative([gain], is_strict=True)
    return half


def _mapped(inequality: Inequality, function: Callable[[Affine], Affine]) -> Inequality:
    return Inequality([list(map(function, row)) for row in inequality.matrix], inequality.is_strict)
