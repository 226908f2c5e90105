"""The parts of PICOS whose reduction is known to be exact. All others are refused by name.

The tests compare each listed kind with PICOS's own value of it, and fail if one is left out.
"""

from typing import Any

import picos

from ._errors import NotSemidefinite

VARIABLES = {
    "RealVariable", "ComplexVariable", "SymmetricVariable", "SkewSymmetricVariable",
    "HermitianVariable", "LowerTriangularVariable", "UpperTriangularVariable",
}  # fmt: skip
#: The constraints that are read as they are.
READ = {
    "DummyConstraint", "AffineConstraint", "ComplexAffineConstraint", "LMIConstraint",
    "ComplexLMIConstraint", "SOCConstraint", "RSOCConstraint", "SquaredNormConstraint",
    "ConvexQuadraticConstraint", "ConicQuadraticConstraint",
}  # fmt: skip
#: The constraints that PICOS takes apart, each with the conversion that does so.
CONVERTED = {
    "AbsoluteValueConstraint": "AffineConversion",
    "DetRootNConstraint": "Conversion",
    "ExtremumConstraint": "Conversion",
    "FlowConstraint": "Conversion",
    "GeometricMeanConstraint": "RSOCConversion",
    "MatrixNormConstraint": "VectorNormConversion",
    "NuclearNormConstraint": "Conversion",
    "PowerTraceConstraint": "Conversion",
    "ProductConeConstraint": "Conversion",
    "SimplexConstraint": "AffineConversion",
    "SpectralNormConstraint": "Conversion",
    "SumExtremesConstraint": "Conversion",
    "VectorNormConstraint": "Conversion",
    "WeightedSumConstraint": "Conversion",
}
#: Why the best known of the other constraints are missing.
_EXPONENTIAL = {
    "KullbackLeiblerConstraint", "LogConstraint", "LogSumExpConstraint", "SumExponentialsConstraint",
}  # fmt: skip


def kind(part: Any) -> str:
    """The name of one of PICOS's own classes. Any other is qualified, so that it is on no list."""
    own = type(part).__module__.startswith("picos.")
    return type(part).__name__ if own else f"{type(part).__module__}.{type(part).__name__}"


def validate_mutable(mutable: Any) -> None:
    if isinstance(mutable, (picos.IntegerVariable, picos.BinaryVariable)):
        raise NotSemidefinite(f"the variable {mutable.name} is integer or binary")
    if kind(mutable) not in VARIABLES:
        raise NotSemidefinite(f"the {kind(mutable)} {mutable.name} is not supported")


def validate_constraint(constraint: Any, origin: Any) -> None:
    name = kind(constraint)
    if name in _EXPONENTIAL:
        raise NotSemidefinite(f"{name} needs ExpCone, which is not semidefinite: {origin}")
    if what := _exception(constraint) if name in READ or name in CONVERTED else name:
        raise NotSemidefinite(f"{what} has no reduction that is known to be exact: {origin}")


def _exception(c: Any) -> str | None:
    """The cases of a listed kind that PICOS converts to something else."""
    match kind(c):
        case "DetRootNConstraint" if c.detRootN.x.complex:
            return "DetRootN of a complex matrix"
        case "PowerTraceConstraint" if c.power.m is not None and c.power.n > 1:
            return "PowerTrace with a matrix of weights"
        case "VectorNormConstraint" if c.relation == c.GE and c.norm.p >= 1:
            return "a lower bound on a convex norm"
        case "SumExtremesConstraint" if c.theSum.eigenvalues and c.theSum.full:
            return "an unrefined sum of all eigenvalues"
    return None


def restated(c: Any, own: frozenset[Any]) -> list[Any]:
    """Constraints to take in place of a lower bound that PICOS converts wrongly, if this is one.

    `own` are the user's variables.
    """
    match kind(c):
        case "GeometricMeanConstraint":
            function, bound = c.geoMean, c.lowerBound
        case "VectorNormConstraint" if c.relation == c.GE:
            function, bound = c.norm, c.rhs
        case "PowerTraceConstraint" if c.relation == c.GE and c.power.n == 1:
            function, bound = c.power, c.rhs
            if function.m is not None:
                # The weight of a root is misplaced, unless it is made of square roots.
                root = picos.RealVariable("__root")
                plain = picos.PowerTrace(function.x, function.p, None, function.den)
                is_right = function.den.bit_count() == 1
                return [] if is_right else [plain >= root, function.m * root >= bound]
        case _:
            return []
    # The bound gets squared, so it must be nonnegative. An auxiliary variable is free to be.
    if bound.value < 0 if bound.constant else bound.mutables & own:
        between = picos.RealVariable("__between")
        return [function >= between, between >= bound]
    return []


def lost_domain(c: Any) -> list[Any]:
    """The conditions that a conversion does not imply: it reads `x^(4/3)` as `|x|^(4/3)`."""
    if kind(c) == "PowerTraceConstraint":
        power = c.power
        if power.num > power.den > 1 and power.num.bit_count() == 1:
            return [power.x >= 0 if power.n == 1 else power.x >> 0]
    return []
