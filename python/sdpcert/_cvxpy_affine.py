"""Evaluates CVXPY's real affine expressions exactly, as arrays of affine functions.

CVXPY's own matrices are computed in doubles, where `x / 3` and `0.1 * x + 0.2 * x` are rounded.
"""

import contextlib
import functools
import itertools
from collections.abc import Callable, Iterator
from typing import Any

import cvxpy as cp
import numpy as np
import scipy.sparse

from ._affine import ZERO, Affine
from ._cvxpy_atoms import SELECTIONS, WRAPS, kind
from ._cvxpy_constants import VALUES, Irrational
from ._errors import InputError, NotSemidefinite
from ._model import Model

#: A NumPy array of `Affine` objects.
Array = Any


class Evaluator:
    """Gives each variable its unknowns when it is first met."""

    def __init__(self, model: Model) -> None:
        self._model = model
        self._variables: dict[int, Array] = {}
        # Each expression is kept with its value, so that its id is not used again.
        self._values: dict[int, tuple[Any, Array]] = {}

    def declare(self, variable: Any, name: str | None) -> Array:
        if variable.id not in self._variables:
            unknowns = self._model.unknowns(name, variable.size)
            self._variables[variable.id] = np.array(unknowns).reshape(variable.shape, order="F")
        return self._variables[variable.id]

    def __call__(self, expression: Any) -> Array:
        if id(expression) not in self._values:
            value = np.asarray(self._evaluate(expression), dtype=object).reshape(expression.shape)
            self._values[id(expression)] = expression, value
        return self._values[id(expression)][1]

    def _evaluate(self, expression: Any) -> Array:
        name = kind(expression)
        if isinstance(expression, cp.Variable):
            return self.declare(expression, None)
        if name == "MulExpression":
            return self._product(*expression.args)
        if name in SELECTIONS:
            return _select(expression, [self(argument) for argument in expression.args])
        if name in WRAPS:
            return self(expression.args[0])
        if name in _ARITHMETIC:
            return _ARITHMETIC[name](expression, *map(self, expression.args))
        if expression.variables():
            raise NotSemidefinite(f"the atom {name} is not supported: {expression}")
        if name in VALUES:
            constants = np.frompyfunc(lambda x: x.constant, 1, 1)
            arguments = (np.asarray(constants(self(x)), dtype=object) for x in expression.args)
            with contextlib.suppress(Irrational):
                return list(map(Affine.number, np.ravel(VALUES[name](expression, *arguments))))
        value = expression.value
        value = np.asarray(value.toarray() if scipy.sparse.issparse(value) else value)
        if expression.args:
            self._model.computed.append(f"CVXPY computes the constant {expression} in doubles")
        return [self._model.number(entry) if entry else ZERO for entry in value.flat]

    def _product(self, left: Any, right: Any) -> Array:
        """The matrix product, from the nonzero entries of its constant factor."""
        if max(left.ndim, right.ndim) > 2:
            return np.matmul(self(left), self(right))
        if not left.is_constant():
            rows = self(left).reshape(-1, left.shape[-1])
            mirrored = (
                (j, i, value) for i, j, value in self._nonzeros(right, (right.shape[0], -1))
            )
            return _combine(mirrored, right.size // right.shape[0], rows.T).T
        rows = self(right).reshape(right.shape[0], -1)
        entries = self._nonzeros(left, (-1, left.shape[-1]))
        return _combine(entries, left.size // left.shape[-1], rows)

    def _nonzeros(self, constant: Any, shape: tuple[int, int]) -> Iterator[tuple[int, int, Affine]]:
        if not constant.args and scipy.sparse.issparse(constant.value):
            stored = constant.value.reshape(shape).tocoo()
            values = map(self._model.number, stored.data)
            return zip(stored.row, stored.col, values, strict=True)
        return ((i, j, x) for (i, j), x in np.ndenumerate(self(constant).reshape(shape)) if x.terms)


def _combine(weights: Iterator[tuple[int, int, Affine]], count: int, rows: Array) -> Array:
    """The rows of `W R`, for the nonzero entries of `W`."""
    terms: list[list[tuple[int, Affine]]] = [[] for _ in range(count)]
    for i, k, weight in weights:
        terms[i].append((k, weight))
    columns = rows.T.tolist()
    return np.array([[Affine.sum(x[k] * w for k, w in row) for x in columns] for row in terms])


def _select(atom: Any, arguments: list[Array]) -> Array:
    """Lets the atom move the entries' serial numbers, and looks those up."""
    entries, numbers = [ZERO], []
    for argument in arguments:
        serial = np.arange(len(entries), len(entries) + argument.size, dtype=float)
        numbers.append(serial.reshape(argument.shape))
        entries.extend(argument.flat)
    moved = atom.numeric(numbers)
    moved = moved.toarray() if scipy.sparse.issparse(moved) else moved
    return [entries[int(number)] for number in np.asarray(moved).flat]


def _sum(values: Array, axis: Any) -> Array:
    axes = list(range(values.ndim)) if axis is None else np.atleast_1d(axis).tolist()
    last = np.moveaxis(values, axes, range(-len(axes), 0))
    kept = last.shape[: last.ndim - len(axes)]
    return [Affine.sum(np.ravel(last[at])) for at in np.ndindex(kept)]


def _inverse(value: Affine) -> Affine:
    if not value.constant:
        raise InputError("the model divides by zero")
    return Affine.number(1 / value.constant)


def _convolve(_: Any, a: Array, b: Array) -> Array:
    sums = [ZERO] * (a.size + b.size - 1)
    for (i, x), (j, y) in itertools.product(enumerate(a.flat), enumerate(b.flat)):
        sums[i + j] += x * y
    return sums


_ARITHMETIC: dict[str, Callable[..., Array]] = {
    "AddExpression": lambda _, *terms: functools.reduce(np.add, terms),
    "NegExpression": lambda _, x: -x,
    "multiply": lambda _, x, y: x * y,
    "DivExpression": lambda _, x, y: x * np.frompyfunc(_inverse, 1, 1)(y),
    "Sum": lambda atom, x: _sum(x, atom.axis),
    "Trace": lambda _, x: _sum(x.diagonal(0, -2, -1), -1),
    "cumsum": lambda atom, x: np.cumsum(x, atom.axis),
    "kron": lambda _, x, y: np.kron(x, y),
    "conv": _convolve,
    "convolve": _convolve,
}
