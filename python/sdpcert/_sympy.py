"""Walks SymPy's trees, and writes the text that the programs read.

Each kind of node has a rule in one of the two tables at the end, and any other is refused. A rule
returns its text with how tightly that binds, so parentheses never depend on the shape of the tree.
Terms are ordered, and signs and divisors are placed, as SymPy shows them: a statement's hash
depends on that.
"""

from __future__ import annotations

import contextlib
import functools
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from enum import IntEnum
from fractions import Fraction
from itertools import pairwise
from typing import Any, NamedTuple, TypeVar

import sympy
from sympy.logic.boolalg import BooleanAtom, BooleanFunction

from ._errors import InputError
from ._numbers import exact, looks_computed, spelled
from ._sympy_symbols import Symbols

#: The expectation of an operator in the state.
expect = sympy.Function("expect")

Rule = TypeVar("Rule")
#: A relation is written once for each choice of branches in it, and at most so often.
_MOST_CASES = 4096


class Level(IntEnum):
    """From the loosest to the tightest."""

    SUM, NEGATIVE, PRODUCT, POWER, ATOM = range(5)


class Formula(NamedTuple):
    text: str
    level: Level

    def at(self, level: Level) -> str:
        """The text, in a place that needs this level."""
        return self.text if self.level >= level else f"({self.text})"


class _UnchosenError(Exception):
    """Its argument is a `Piecewise` that was met before a branch of it was chosen."""


class Writer:
    """Writes the parts of one statement, each of which is text or of SymPy."""

    def __init__(self, parts: Sequence[Any] = ()) -> None:
        texts = [part for part in parts if isinstance(part, str)]
        #: Whether the statement needs more than relations between real numbers.
        self.has_logic = any(_has_logic(part) for part in parts if isinstance(part, sympy.Basic))
        #: Whether it has symbols that do not commute.
        self.has_operators = any(
            not symbol.is_commutative
            for part in parts
            if isinstance(part, sympy.Basic)
            for symbol in part.free_symbols
        )
        self.symbols = Symbols(texts, self.has_logic or self.has_operators)
        #: The branch of each `Piecewise` in the case that is being written.
        self.branches: dict[Any, Any] = {}
        self.cases = 0
        #: The floats that look rounded.
        self.rounded: list[float] = []
        #: The bases that must be nonnegative for SymPy's roots to be real.
        self.radicands: dict[str, None] = {}
        self._has_text = bool(texts)

    def statements(self, stated: Any) -> Iterator[str]:
        """The lines for a text, a formula, or a conjunction or sequence of them."""
        for part in conjuncts(stated):
            if isinstance(part, str):
                yield part
            elif isinstance(part, bool):
                raise InputError(
                    f"a relation came out as {part}: in place of == and !=, use Eq and Ne"
                )
            elif part is sympy.false:
                raise InputError(
                    "SymPy has replaced a relation by False: make it with evaluate=False"
                )
            else:
                self.cases = 0
                yield self.formula(part)

    def formula(self, node: Any) -> str:
        """The text of a relation, or of a connective in parentheses."""
        if rule := _rule(_STATEMENTS, node):
            return rule(self, node)
        raise InputError(f"this is no relation, and no connective of relations: {node}")

    def expression(self, value: Any) -> str:
        """The text itself, or that of a Python number or a SymPy expression."""
        try:
            return value if isinstance(value, str) else self(sympy.sympify(value, strict=True)).text
        except _UnchosenError:
            raise InputError(f"a Piecewise can stand only in a relation here: {value}") from None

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
        if names and not self.has_operators and (is_needed or not self._has_text):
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


def _has_logic(part: Any) -> bool:
    return any(
        isinstance(node, (BooleanFunction, sympy.Piecewise))
        or (node.is_Symbol and node.is_integer and not node.is_zero)
        for node in sympy.preorder_traversal(part)
    )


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
    numbers = sorted((x for x in node.args if x.is_commutative), key=sympy.default_sort_key)
    for factor in [*numbers, *(x for x in node.args if not x.is_commutative)]:
        if factor.is_Number and factor.is_negative:
            is_negative, factor = not is_negative, -factor
        if factor.is_Rational:
            above += [str(factor.p)] * (factor.p != 1)
            below += [str(factor.q)] * (factor.q != 1)
        elif factor.is_Pow and (exponent := _exponent(factor) or 0) < 0:
            below.append(_raised(write, factor.base, -Fraction(exponent)).at(Level.POWER))
        else:
            above.append(write(factor).at(Level.POWER))
    text = "*".join(above) or "1"
    if below:
        text += f"/{below[0]}" if len(below) == 1 else f"/({'*'.join(below)})"
    return Formula(f"-{text}", Level.NEGATIVE) if is_negative else Formula(text, Level.PRODUCT)


def _exponent(power: Any) -> Fraction | None:
    exponent = value_at(power.exp, {})
    if power.exp.free_symbols or not exponent.is_Rational:
        return None
    return Fraction(exponent.p, exponent.q)


def _power(write: Writer, node: Any) -> Formula:
    if (exponent := _exponent(node)) is not None:
        return _raised(write, node.base, exponent)
    if node.base.is_nonpositive:
        raise InputError(f"the exponent is no fraction, and the base is not positive: {node}")
    return Formula(
        f"exp({write(node.exp).at(Level.POWER)}*log({write(node.base).text}))", Level.ATOM
    )


def _imaginary(write: Writer, node: Any) -> Formula:
    if not write.has_operators:
        raise InputError(f"this is not made of arithmetic and roots: {node}")
    return Formula("i", Level.ATOM)


def _call(name: str) -> Callable[[Writer, Any], Formula]:
    def rule(write: Writer, node: Any) -> Formula:
        if len(node.args) != 1:
            raise InputError(f"{name} takes one argument: {node}")
        return Formula(f"{name}({write(node.args[0]).text})", Level.ATOM)

    return rule


def _raised(write: Writer, base: Any, exponent: Fraction) -> Formula:
    inner = write(base)
    if exponent.denominator > 1 and base.is_negative:
        raise InputError(f"in SymPy, a root of the negative {base} is not real")
    if exponent.denominator % 2 and exponent.denominator > 1 and not base.is_nonnegative:
        if write.has_logic:
            # A square root asks for the same sign, and only in the branch where it stands.
            return Formula(f"sqrt({inner.text})**({2 * exponent})", Level.POWER)
        write.radicands[inner.text] = None
    if exponent in (-1, Fraction(-1, 2)):
        return Formula(f"1/{_raised(write, base, -exponent).at(Level.POWER)}", Level.PRODUCT)
    if exponent == Fraction(1, 2):
        return Formula(f"sqrt({inner.text})", Level.ATOM)
    if exponent == 1:
        return inner
    return Formula(f"{inner.at(Level.ATOM)}**{_number(str(exponent)).at(Level.ATOM)}", Level.POWER)


def _extreme(write: Writer, node: Any) -> Formula:
    """Without logic, `max(a, b)` is `(a + b + |a - b|)/2`, as it is in stored certificates."""
    if write.has_logic:
        parts = ", ".join(write(part).text for part in sympy.ordered(node.args))
        name = "max" if isinstance(node, sympy.Max) else "min"
        return Formula(f"{name}({parts})" if node.args[1:] else f"({parts})", Level.ATOM)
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
    def rule(write: Writer, node: Any) -> str:
        try:
            return f"{write(node.lhs).text} {sign} {write(node.rhs).text}"
        except _UnchosenError as unchosen:
            return _by_cases(write, node, unchosen.args[0])

    return rule


def _branch(write: Writer, node: Any) -> Formula:
    if node not in write.branches:
        raise _UnchosenError(node)
    return Formula(write(write.branches[node]).at(Level.ATOM), Level.ATOM)


def _by_cases(write: Writer, relation: Any, piecewise: Any) -> str:
    """The relation with the first branch whose condition holds."""
    conditions = [condition for _, condition in piecewise.args]
    if sympy.simplify_logic(sympy.Or(*conditions), deep=False) is not sympy.true:
        raise InputError(f"this may have no value: give it a last branch with True: {piecewise}")
    text = ""
    for value, condition in reversed(piecewise.args):
        write.cases += 1
        if write.cases > _MOST_CASES:
            raise InputError(f"the branches of Piecewise make more than {_MOST_CASES} cases")
        write.branches[piecewise] = value
        case = write.formula(relation)
        del write.branches[piecewise]
        text = _choice(write.formula(condition), case, text) if text else case
    return text


def _choice(condition: str, then: str, otherwise: str) -> str:
    return f"({condition} and {then} or not {condition} and {otherwise})"


def _operands(write: Writer, node: Any) -> list[str]:
    """In a fixed order, for a connective that has none."""
    return [write.formula(part) for part in sympy.ordered(node.args)]


def _joined(word: str) -> Callable[[Writer, Any], str]:
    return lambda write, node: f"({word.join(_operands(write, node))})"


def _equivalent(write: Writer, node: Any) -> str:
    links = [f"({a} iff {b})" for a, b in pairwise(_operands(write, node))]
    return f"({' and '.join(links) or True})"


def _exclusive(write: Writer, node: Any) -> str:
    return functools.reduce(lambda a, b: f"(not ({a} iff {b}))", _operands(write, node))


_EXPRESSIONS: dict[type, Callable[[Writer, Any], Formula]] = {
    sympy.Symbol: lambda write, node: Formula(write.symbols.name(node), Level.ATOM),
    sympy.Rational: lambda _, node: _number(str(Fraction(node.p, node.q))),
    sympy.Float: _float,
    sympy.Add: _sum,
    sympy.Mul: _product,
    sympy.Pow: _power,
    sympy.Abs: _call("abs"),
    type(sympy.pi): lambda *_: Formula("pi", Level.ATOM),
    type(sympy.E): lambda *_: Formula("exp(1)", Level.ATOM),
    **{
        getattr(sympy, name): _call(name)
        for name in ("exp", "log", "sin", "cos", "tan", "atan", "sinh", "cosh", "tanh")
    },
    type(sympy.I): _imaginary,
    expect: _call("expect"),
    sympy.Min: _extreme,
    sympy.Max: _extreme,
    sympy.Piecewise: _branch,
}
_STATEMENTS: dict[type, Callable[[Writer, Any], str]] = {
    sympy.Eq: _relation("="),
    sympy.Ne: _relation("!="),
    sympy.Lt: _relation("<"),
    sympy.Le: _relation("<="),
    sympy.Gt: _relation(">"),
    sympy.Ge: _relation(">="),
    BooleanAtom: lambda _, node: str(bool(node)),
    sympy.Not: lambda write, node: f"(not {write.formula(node.args[0])})",
    sympy.And: _joined(" and "),
    sympy.Or: _joined(" or "),
    sympy.Implies: lambda write, node: f"({' implies '.join(map(write.formula, node.args))})",
    sympy.Equivalent: _equivalent,
    sympy.Xor: _exclusive,
    sympy.ITE: lambda write, node: _choice(*map(write.formula, node.args)),
}
