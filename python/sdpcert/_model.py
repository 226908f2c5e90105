"""A user's model in real unknowns, whichever tool it came from."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from ._affine import ZERO, Affine, Matrix
from ._errors import NotSemidefinite
from ._numbers import exact, looks_computed


@dataclass(frozen=True)
class Group:
    """The unknowns of one variable. An auxiliary variable has no name."""

    name: str | None
    indices: range


@dataclass(frozen=True)
class View:
    """A user's variable in terms of the unknowns. The entries are listed row by row."""

    variable: object
    name: str
    shape: tuple[int, ...]
    real: Sequence[Affine]
    imaginary: Sequence[Affine]


@dataclass(frozen=True)
class Inequality:
    """A symmetric matrix is semidefinite, or definite. A scalar is a matrix of one row."""

    matrix: Matrix
    is_strict: bool


@dataclass(frozen=True)
class Assumption:
    """The model has two factors nonnegative, where the user's constraint lets both be negative."""

    factors: tuple[Affine, Affine]
    #: The indices of the inequalities that stand for the constraint.
    places: range
    warning: str


@dataclass
class Model:
    """Optimises an affine function, subject to equations and matrix inequalities."""

    #: Takes a point and a way to shake numbers, and evaluates the user's own objective and constraints.
    evaluate: Callable[..., Iterable[tuple[Any, Any]]]
    groups: list[Group] = field(default_factory=list)
    views: list[View] = field(default_factory=list)
    objective: Affine = ZERO
    maximises: bool = False
    equations: list[Affine] = field(default_factory=list)
    inequalities: list[Inequality] = field(default_factory=list)
    assumptions: list[Assumption] = field(default_factory=list)
    #: The floats among the data that look rounded.
    rounded: list[float] = field(default_factory=list)
    #: A remark on each number that the tool has computed in doubles, however short it came out.
    computed: list[str] = field(default_factory=list)

    @property
    def size(self) -> int:
        return self.groups[-1].indices.stop if self.groups else 0

    def functions(self) -> Iterator[Affine]:
        yield from [self.objective, *self.equations]
        yield from (x for inequality in self.inequalities for row in inequality.matrix for x in row)

    def number(self, value: Any) -> Affine:
        """A float of the user's data."""
        number = Affine.number(exact(value))
        if looks_computed(float(value)):
            self.rounded.append(float(value))
        return number

    def unknowns(self, name: str | None, count: int) -> list[Affine]:
        """Makes the unknowns of a new variable."""
        self.groups.append(Group(name, range(self.size, self.size + count)))
        return [Affine([(index, Fraction(1))]) for index in self.groups[-1].indices]

    def nonnegative(self, values: Iterable[Affine], is_strict: bool = False) -> None:
        self.inequalities += [Inequality([[value]], is_strict) for value in values]

    def semidefinite(self, matrix: Matrix, is_strict: bool = False) -> None:
        """The symmetric part of the matrix is semidefinite."""
        pairs = zip(matrix, zip(*matrix, strict=True), strict=True)
        part = [[_mean(a, b) for a, b in zip(*pair, strict=True)] for pair in pairs]
        self.inequalities.append(Inequality(part, is_strict))

    def second_order(self, x: Sequence[Affine], a: Affine, b: Affine) -> None:
        """`|x|² <= a b`, with `a` and `b` nonnegative."""
        x = [entry for entry in x if entry.terms] or [ZERO]
        rows = ([x[i], *(b if i == j else ZERO for j in range(len(x)))] for i in range(len(x)))
        self.semidefinite([[a, *x], *rows])

    def quadratic(
        self, q: Sequence[Sequence[Fraction]], x: Sequence[Affine], a: Affine, b: Affine
    ) -> None:
        """`x' Q x <= a b`. It takes no root of `Q`, whose entries would be irrational."""
        if not _is_semidefinite(q):
            raise NotSemidefinite("a quadratic form is not convex, if its data are taken exactly")
        qx = [Affine.sum(map(Affine.times, x, row)) for row in q]
        rows = ([entry, *map(b.times, row)] for entry, row in zip(qx, q, strict=True))
        self.semidefinite([[a, *qx], *rows])
        if not b.is_constant and not any(map(any, q)):
            self.nonnegative([b])


def _mean(a: Affine, b: Affine) -> Affine:
    return a if a.terms == b.terms else (a + b).times(Fraction(1, 2))


def _is_semidefinite(matrix: Sequence[Sequence[Fraction]]) -> bool:
    """By symmetric elimination, in which a zero pivot must have a zero row."""
    while matrix:
        (pivot, *top), *rest = matrix
        if pivot < 0 or (pivot == 0 and any(top)):
            return False
        matrix = [
            [x - first * y / pivot for x, y in zip(row, top, strict=True)] if first else row
            for first, *row in rest
        ]
    return True
