"""Walks SymPy's trees, and writes the text that the programs read.

Each kind of node has a rule in one of the two tables at the end, and any other is refused. A rule
returns its text with how tightly that binds, so parentheses never depend on the shape of the tree.
Terms are ordered, and signs and divisors are placed, as SymPy shows them: a statement's hash
depends on that.
"""

from __future__ import annotations

import contextlib
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from enum import IntEnum
from fractions import Fraction
from typing import Any, NamedTuple, TypeVar

import sympy

from ._errors import InputError
from ._numbers import exact, looks_computed, spelled
from ._sympy_symbols import Symbols

Rule = TypeVar("Rule")


class Level(IntEnum):
    """From the loosest to the tightest."""

    SUM, NEGATIVE, PRODUCT, POWER, ATOM = range(5)


class Formula(NamedTuple):
    text: str
    level: Level

    def at(self, level: Level) -> str:
        """The text, in a place that needs this level."""
        return self.text if self.level >= level else f"({self.text})"


class Writer:
    """Writes the parts of one statement, of which `texts` are those that are text already."""

    def __init__(self, texts: Sequence[str] = ()) -> None:
        self.symbols = Symbols(texts)
        #: The floats that look rounded.
        self.rounded: list[float] = []
        #: The bases that must be nonnegative for SymPy's roots to be real.
        self.radicands: dict[str, None] = {}
        self._has_text = bool(texts)

    def statements(self, stated: Any) -> Iterator[str]:
        """The lines for a text, a relation, or a conjunction or sequence of them."""
        for part in conjuncts(stated):
            if isinstance(part, str):
                yield part
            elif rule := _rule(_STATEMENTS, part):
                yield rule(self, part)
            elif isinstance(part, bool):
                raise InputError(
                    f"a relation came out as {part}: in place of == and !=, use Eq and Ne"
                )
            elif part is sympy.false:
                raise InputError(
                    "SymPy has replaced a relation by False: make it with evaluate=False"
                )
            else:
                raise InputError(f"this is no relation, and no conjunction of relations: {part}")

    def expression(self, value: Any) -> str:
        """The text itself, or that of a Python number or a SymPy expression."""
        return value if isinstance(value, str) else self(sympy.sympify(value, strict=True)).text

    def __call__(self, node: Any) -> Formula:
        if rule := _rule(_EXPRESSIONS, node):
            # The caller may have turned evaluation off, which the rules need for their numbers.
            with sympy.evaluate(True):
                return rule(self, node)
        raise InputError(f"this is not made of arithmetic and roots: {node}")

    def declaration(self, unknowns: Sequence[str]) -> Iterator[str]:
        """Lists the variables, so that `xy` is no product. Text may have more, if none needs that."""
        names = sorted(set(self.symbols.names.values()) - set(unknowns))
        is_needed = any(len(name.rstrip("0123456789")) > 1 for name in names)
        if names and (is_needed or not self._has_text):
            yield f"variables {', '.join(names)}"

    def assumptions(self) -> Iterator[str]:
        """The signs that make SymPy's roots real, and those with which the symbols were made."""
        yield from (f"{radicand} >= 0" for radicand in self.radicands)
        yield from self.symbols.hypotheses()


def conjuncts(stated: Any) -> Iterator[Any]:
    """The parts of nested conjunctions and sequences."""
    if isinstance(stated, (sympy.And, Sequence)) and not isinstance(stated, str):
        for part in sympy.ordered(stated.args) if isinstance(stated, sympy.And) else stated:
            yield from conjuncts(part)
    elif stated is not sympy.true:
        yield stated


def value_at(node: Any, point: dict[Any, Any]) -> Any:
    """SymPy's own value of an expression, with each float as the decimal that it stands for."""
    if not node.args:
        return sympy.Rational(_decimal(node)) if node.is_Float else point.get(node, node)
    return node.func(*(value_at(part, point) for part in node.args))


def _rule(table: dict[type, Rule], node: Any) -> Rule | None:
    return next((table[kind] for kind in type(node).__mro__ if kind in table), None)


def _decimal(node: Any) -> Fraction:
    is_double = node == sympy.Float(float(node))
    return exact(float(node)) if is_double else Fraction(str(node))


def _number(text: str) -> Formula:
    return Formula(
        text, Level.NEGATIVE if "-" in text[0] else Level.PRODUCT if "/" in text else Level.ATOM
    )


def _float(write: Writer, node: Any) -> Formula:
    if node == sympy.Float(float(node)) and looks_computed(float(node)):
        write.rounded.append(float(node))
    return _number(spelled(_decimal(node)))


def _sum(write: Writer, node: Any) -> Formula:
    terms = node.args
    with contextlib.suppress(ArithmeticError, TypeError, ValueError):
        ordered = node.as_ordered_terms()
        terms = ordered if Counter(ordered) == Counter(terms) else terms
    text = ""
    for term in map(write, terms):
        if text and term.level == Level.NEGATIVE:
            text += f" - {term.text[1:]}"
        else:
            text += " + " * bool(text) + term.at(Level.NEGATIVE)
    return Formula(text, Level.SUM)


def _product(write: Writer, node: Any) -> Formula:
    is_negative, above, below = False, [], []
    for factor in sorted(node.args, key=sympy.default_sort_key):
        if factor.is_Number and factor.is_negative:
            is_negative, factor = not is_negative, -factor
        if factor.is_Rational:
            above += [str(factor.p)] * (factor.p != 1)
            below += [str(factor.q)] * (factor.q != 1)
        elif factor.is_Pow and (exponent := _exponent(factor)) < 0:
            below.append(_raised(write, factor.base, -exponent).at(Level.POWER))
        else:
            above.append(write(factor).at(Level.POWER))
    text = "*".join(above) or "1"
    if below:
        text += f"/{below[0]}" if len(below) == 1 else f"/({'*'.join(below)})"
    return Formula(f"-{text}", Level.NEGATIVE) if is_negative else Formula(text, Level.PRODUCT)


def _exponent(power: Any) -> Fraction:
    exponent = value_at(power.exp, {})
    if power.exp.free_symbols or not exponent.is_Rational:
        raise InputError(f"the exponent is no fraction: {power}")
    return Fraction(exponent.p, exponent.q)


def _raised(write: Writer, base: Any, exponent: Fraction) -> Formula:
    inner = write(base)
    if exponent.denominator > 1 and base.is_negative:
        raise InputError(f"in SymPy, a root of the negative {base} is not real")
    if exponent.denominator % 2 and exponent.denominator > 1 and not base.is_nonnegative:
        write.radicands[inner.text] = None
    if exponent in (-1, Fraction(-1, 2)):
        return Formula(f"1/{_raised(write, base, -exponent).at(Level.POWER)}", Level.PRODUCT)
    if exponent == Fraction(1, 2):
        return Formula(f"sqrt({inner.text})", Level.ATOM)
    if exponent == 1:
        return inner
    return Formula(f"{inner.at(Level.ATOM)}**{_number(str(exponent)).at(Level.ATOM)}", Level.POWER)


def _extreme(write: Writer, node: Any) -> Formula:
    """`max(a, b)` is `(a + b + |a - b|)/2`."""
    if node.doit() == node:
        # SymPy's own form of it is safe where nothing is left to evaluate, and nothing is rounded.
        own = node.rewrite(sympy.Abs)
        if value_at(own, {}) == value_at(node, {}).rewrite(sympy.Abs):
            return Formula(f"({write(own).text})", Level.ATOM)
    sign = "+" if isinstance(node, sympy.Max) else "-"
    text, *others = (write(part).at(Level.ATOM) for part in node.args)
    for other in others:
        text = f"(({text} + {other} {sign} abs({text} - {other}))/2)"
    return Formula(text, Level.ATOM)


def _relation(sign: str) -> Callable[[Writer, Any], str]:
    return lambda write, node: f"{write(node.lhs).text} {sign} {write(node.rhs).text}"


_EXPRESSIONS: dict[type, Callable[[Writer, Any], Formula]] = {
    sympy.Symbol: lambda write, node: Formula(write.symbols.name(node), Level.ATOM),
    sympy.Rational: lambda _, node: _number(str(Fraction(node.p, node.q))),
    sympy.Float: _float,
    sympy.Add: _sum,
    sympy.Mul: _product,
    sympy.Pow: lambda write, node: _raised(write, node.base, _exponent(node)),
    sympy.Abs: lambda write, node: Formula(f"abs({write(node.args[0]).text})", Level.ATOM),
    sympy.Min: _extreme,
    sympy.Max: _extreme,
}
_STATEMENTS: dict[type, Callable[[Writer, Any], str]] = {
    sympy.Eq: _relation("="),
    sympy.Ne: _relation("!="),
    sympy.Lt: _relation("<"),
    sympy.Le: _relation("<="),
    sympy.Gt: _relation(">"),
    sympy.Ge: _relation(">="),
}
