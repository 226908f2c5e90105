//! Writes out definitions, families and indices, so that only variables and unknowns are left as names.

use super::declarations::{Declared, Shape};
use super::logic::Logic;
use crate::malformed;
use crate::parse::chain::Chain;
use crate::parse::expansion::Expander;
use crate::parse::names::{self, pieces};
use crate::parse::spelling::{folded, is_greek, stem};
use crate::parse::tree::{Fold, Function, Join, Kind, Node, Range, Sign};
use crate::parse::{Cause, ReadError, limits};
use num_rational::BigRational;
use num_traits::ToPrimitive;
use sdpcert_kernel::limits::DEPTH;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;
use std::rc::Rc;

type Read<T> = Result<T, ReadError>;

#[derive(Default)]
pub(super) struct Writer<'a> {
    /// What each name of `let` or of a template stands for.
    definitions: BTreeMap<String, Rc<Node<'a>>>,
    /// The values of each family's indices.
    families: BTreeMap<String, Vec<RangeInclusive<i64>>>,
    /// The declared variables and unknowns.
    declared: BTreeSet<String>,
    /// The indices that have a value now.
    values: BTreeMap<String, i64>,
    /// Every name that has been an index.
    indices: BTreeSet<String>,
    /// The definitions that are being written out.
    open: BTreeSet<String>,
    /// Whether `i` could be the imaginary unit here. In an index or an exponent it cannot.
    pub has_imaginary: bool,
    size: usize,
    depth: usize,
    expander: Expander,
}

impl<'a> Writer<'a> {
    pub fn define(&mut self, name: String, tree: Node<'a>) -> Read<()> {
        let second = malformed!("`{name}` is defined twice").at(tree.line);
        self.definitions.insert(name, tree.into()).map_or(Ok(()), |_| Err(second))
    }

    /// Refuses a variable or unknown whose name has a second meaning.
    pub fn check_apart(&self, name: &str) -> Read<()> {
        let other = match name {
            _ if self.definitions.contains_key(name) => "a defined name",
            _ if self.indices.contains(name) => "an index",
            _ if self.families.contains_key(name) => "a family",
            _ => return Ok(()),
        };
        Err(malformed!("`{name}` stands both for {other} and for a variable").into())
    }

    /// Declares a family with the indices from 1 to a number.
    pub fn declare_family(&mut self, name: &str, last: i64) -> Read<()> {
        let ranges = Vec::from_iter(std::iter::once(1..=last));
        self.declared.extend(members(name, &ranges)?);
        self.families.insert(name.to_owned(), ranges);
        Ok(())
    }

    /// The names of all that a declaration lists.
    pub fn declare(&mut self, list: Vec<Declared<'a>>) -> Read<Vec<String>> {
        let mut all = Vec::new();
        for Declared { name, shape } in list {
            match shape {
                Shape::Single => all.push(name),
                Shape::Family(ends) => {
                    let ranges =
                        ends.iter().map(|ends| self.range(ends)).collect::<Read<Vec<_>>>()?;
                    if ranges.iter().any(|range| *range.start() < 0) {
                        return Err(malformed!("`{name}` has a negative index").at(ends[0][0].line));
                    } else if self.definitions.contains_key(&name) {
                        return Err(malformed!("`{name}` is defined twice").at(ends[0][0].line));
                    }
                    all.extend(members(&name, &ranges)?);
                    self.families.insert(name, ranges);
                }
                Shape::Polynomial(arguments) => {
                    let (degree, variables) =
                        arguments.split_last().ok_or(malformed!("no degree"))?;
                    let (variables, most) = (self.variables(variables)?, self.integer(degree)?);
                    let (unknowns, tree) =
                        super::template::polynomial(&name, &variables, most, degree)?;
                    all.extend(unknowns);
                    self.define(name, tree)?;
                }
            }
            limits::statement_variables(all.len())?;
        }
        self.declared.extend(all.iter().cloned());
        Ok(all)
    }

    /// A list of variables, in which a family stands for all its members.
    fn variables(&mut self, list: &[Node<'a>]) -> Read<Vec<Node<'a>>> {
        let mut all = Vec::new();
        for node in list {
            match node.name().and_then(|name| self.families.get_key_value(name)) {
                Some((name, ranges)) => {
                    let members = members(name, ranges)?;
                    self.size = limits::written_out(self.size + members.len())?;
                    all.extend(members.into_iter().map(|name| node.like(Kind::Name(name))));
                }
                None => all.push(self.expression(node)?),
            }
        }
        Ok(all)
    }

    /// Formulas that all hold, without families.
    pub fn formulas(&mut self, items: &[Logic<'a>]) -> Read<Vec<Logic<'a>>> {
        items.iter().map(|item| self.formula(item)).collect()
    }

    fn formula(&mut self, logic: &Logic<'a>) -> Read<Logic<'a>> {
        self.size = limits::written_out(self.size + 1)?;
        Ok(match logic {
            Logic::List(chains) => {
                Logic::List(chains.iter().map(|chain| self.chain(chain)).collect::<Read<_>>()?)
            }
            Logic::Truth(value) => Logic::Truth(*value),
            Logic::Integers(names) => Logic::Integers(self.variables(names)?),
            Logic::Not(operand) => Logic::Not(self.formula(operand)?.into()),
            Logic::Joined(connective, all) => Logic::Joined(*connective, self.formulas(all)?),
            Logic::Group(all) => Logic::Group(self.formulas(all)?),
            Logic::Family(ranges, items) => {
                let mut all = Vec::new();
                for item in items {
                    // In `t > 0, x[i] > 0 for i = 1..n`, the first is not repeated.
                    if items.len() > 1 && !self.could_vary(item, ranges) {
                        all.push(self.formula(item)?);
                    } else {
                        self.each(ranges, &mut |own| own.formula(item).map(|one| all.push(one)))?;
                    }
                }
                Logic::Family(Vec::new(), all)
            }
        })
    }

    /// Whether a formula has one of the indices in it, or anything that could hide one.
    fn could_vary(&self, item: &Logic<'a>, ranges: &[Range]) -> bool {
        let is_index = |name: &str| ranges.iter().any(|range| name.ends_with(&range.index));
        let is_hidden =
            |name: &str| self.definitions.get(name).is_some_and(|tree| tree.has_names());
        let mut found = !matches!(item, Logic::List(_) | Logic::Integers(_));
        item.visit(&mut |tree| {
            tree.visit(&mut |node| {
                found |= node.name().is_some_and(|name| is_index(name) || is_hidden(name))
            });
        });
        found
    }

    fn chain(&mut self, chain: &Chain<'a>) -> Read<Chain<'a>> {
        let first = self.expression(&chain.first)?;
        let links =
            chain.links.iter().map(|(relation, side)| Ok((*relation, self.expression(side)?)));
        Ok(Chain { first, links: links.collect::<Read<_>>()?, text: chain.text })
    }

    /// Calls `act` for all values of the indices. The last one runs fastest.
    fn each(
        &mut self,
        ranges: &[Range<'a>],
        act: &mut dyn FnMut(&mut Self) -> Read<()>,
    ) -> Read<()> {
        let Some((Range { index, ends }, inner)) = ranges.split_first() else { return act(self) };
        if self.is_bound(index) {
            return Err(malformed!("the index `{index}` has a meaning already").at(ends[0].line));
        }
        self.indices.insert(index.clone());
        for value in self.range(ends)? {
            self.values.insert(index.clone(), value);
            self.deeper(ends[0].line, |own| own.each(inner, act))?;
        }
        self.values.remove(index);
        Ok(())
    }

    fn is_bound(&self, name: &str) -> bool {
        self.values.contains_key(name) || self.definitions.contains_key(name)
    }

    fn range(&mut self, [first, last]: &[Node<'a>; 2]) -> Read<RangeInclusive<i64>> {
        Ok(self.integer(first)?..=self.integer(last)?)
    }

    pub fn integer(&mut self, node: &Node<'a>) -> Read<i64> {
        let tree = self.real(node)?;
        let value = if tree.has_names() { None } else { Some(self.expander.fraction(&tree)?) };
        let value = value.filter(BigRational::is_integer).and_then(|value| value.numer().to_i32());
        value
            .map(i64::from)
            .ok_or_else(|| node.refused("must be a whole number below 2^31, or be defined as one"))
    }

    /// Every recursion passes through here, so that size and depth are bounded.
    fn deeper<T>(&mut self, line: usize, inside: impl FnOnce(&mut Self) -> Read<T>) -> Read<T> {
        self.size = limits::written_out(self.size + 1).map_err(|cause| cause.at(line))?;
        self.depth += 1;
        DEPTH.admit(self.depth).map_err(|fault| Cause::from(fault).at(line))?;
        let result = inside(self);
        self.depth -= 1;
        result
    }

    pub fn expression(&mut self, node: &Node<'a>) -> Read<Node<'a>> {
        self.deeper(node.line, |own| own.kind(node)).map(|kind| node.like(kind))
    }

    fn real(&mut self, node: &Node<'a>) -> Read<Node<'a>> {
        let outer = std::mem::take(&mut self.has_imaginary);
        let tree = self.expression(node);
        self.has_imaginary = outer;
        tree
    }

    fn list(&mut self, nodes: &[Node<'a>]) -> Read<Vec<Node<'a>>> {
        nodes.iter().map(|node| self.expression(node)).collect()
    }

    fn marked<T: Copy>(&mut self, nodes: &[(T, Node<'a>)]) -> Read<Vec<(T, Node<'a>)>> {
        nodes.iter().map(|(mark, node)| Ok((*mark, self.expression(node)?))).collect()
    }

    fn kind(&mut self, node: &Node<'a>) -> Read<Kind<'a>> {
        match &node.kind {
            Kind::Number(value) => {
                const BITS_OF_A_NODE: usize = 512;
                self.size += limits::size(value) / BITS_OF_A_NODE;
                Ok(Kind::Number(value.clone()))
            }
            Kind::Name(name) => self.name(name, node),
            Kind::Group(inner) => self.expression(inner).map(|inner| Kind::Group(inner.into())),
            Kind::Sum(terms) => self.marked(terms).map(Kind::Sum),
            Kind::Product(factors) => {
                self.check_calls(factors).and_then(|()| self.marked(factors)).map(Kind::Product)
            }
            Kind::Power(parts) => {
                Ok(Kind::Power(Box::new([self.expression(&parts[0])?, self.real(&parts[1])?])))
            }
            Kind::Call(function @ Function::Permuted(..), all) => {
                let term = self.list(&all[..1])?.into_iter();
                Ok(Kind::Call(*function, term.chain(self.variables(&all[1..])?).collect()))
            }
            Kind::Call(function, all) => self.list(all).map(|all| Kind::Call(*function, all)),
            Kind::Entry(family, indices) => {
                let indices =
                    indices.iter().map(|index| self.integer(index)).collect::<Read<Vec<_>>>()?;
                self.member(family, &indices, node)
            }
            Kind::Indexed(fold, ranges, term) => {
                let mut terms = Vec::new();
                self.each(ranges, &mut |own| own.expression(term).map(|one| terms.push(one)))?;
                if terms.is_empty() && matches!(fold, Fold::Min | Fold::Max) {
                    return Err(node.refused("has no terms"));
                }
                Ok(Kind::Call(Function::Fold(*fold), terms))
            }
            Kind::Matrix(_) | Kind::Spaced(_) => Err(node.refused("is a matrix")),
        }
    }

    fn name(&mut self, name: &str, node: &Node<'a>) -> Read<Kind<'a>> {
        if let Some(&value) = self.values.get(name) {
            if self.has_imaginary && name == "i" {
                return Err(
                    node.refused("could be the index or the imaginary unit: rename the index")
                );
            }
            let sign = Sign { negative: value < 0, leans: false };
            let signed =
                node.like(Kind::Sum(vec![(sign, node.whole_number(value.unsigned_abs()))]));
            return Ok(Kind::Group(signed.into()));
        }
        if let Some(tree) = self.definitions.get(name).cloned() {
            if !self.open.insert(name.to_owned()) {
                return Err(node.refused("is defined by itself"));
            }
            let written = self.expression(&tree)?;
            self.open.remove(name);
            return Ok(Kind::Group(written.into()));
        }
        match name.split_once('_') {
            Some((family, index)) if self.is_bound(index) && self.families.contains_key(family) => {
                let index = self.integer(&node.like(Kind::Name(index.to_owned())))?;
                self.member(family, &[index], node)
            }
            Some((_, index)) if self.values.contains_key(index) => Err(undeclared(node)),
            _ if self.declared.contains(name) => Ok(Kind::Name(name.to_owned())),
            _ if self.families.contains_key(name) => {
                Err(node.refused("is a family, and needs an index"))
            }
            _ if self.families.contains_key(stem(name)) => Err(node.refused("is not declared")),
            _ if node.text.contains('(') && self.is_bound(stem(name)) => Err(names::function(node)),
            _ if !is_greek(stem(name)) && pieces(name).iter().any(|piece| self.is_bound(piece)) => {
                Err(names::run_together(node))
            }
            _ => Ok(Kind::Name(name.to_owned())),
        }
    }

    fn member(&self, family: &str, indices: &[i64], node: &Node) -> Read<Kind<'a>> {
        let ranges = self.families.get(family).map_or(&[][..], Vec::as_slice);
        if ranges.len() != indices.len()
            || ranges.iter().zip(indices).any(|(all, i)| !all.contains(i))
        {
            return Err(node.refused(format!("is {family}{indices:?}, which is not declared")));
        }
        Ok(Kind::Name(indexed(family, indices)))
    }

    /// Refuses `f(x + 1)` where `f` is defined by variables, and `y[i - 1]` where `y` is no family.
    fn check_calls(&mut self, factors: &[(Join, Node<'a>)]) -> Read<()> {
        for [(_, factor), (join, next)] in factors.array_windows() {
            let Some(name) = factor.name().filter(|_| *join == Join::Touching) else { continue };
            let mut has_index = false;
            next.visit(&mut |node| {
                has_index |= node.name().is_some_and(|name| self.is_bound(name))
            });
            if next.text.starts_with('[') && has_index {
                return Err(undeclared(factor));
            }
            let is_called = next.text.starts_with('(') && self.definitions.contains_key(name);
            if is_called && self.expression(factor)?.has_names() {
                return Err(names::function(factor));
            }
        }
        Ok(())
    }
}

fn undeclared(node: &Node) -> ReadError {
    node.refused("seems to have an index: declare its family, as in `variables x[1..n]`")
}

/// The name that `x[1, 2]` has.
pub(super) fn indexed(family: &str, indices: &[i64]) -> String {
    folded(indices.iter().fold(family.to_owned(), |name, index| format!("{name}_{index}")))
}

/// The names of a family's members. The last index runs fastest.
fn members(family: &str, ranges: &[RangeInclusive<i64>]) -> Result<Vec<String>, Cause> {
    let mut all = vec![Vec::new()];
    for range in ranges {
        let count = usize::try_from(range.end() - range.start() + 1).unwrap_or(0);
        limits::statement_variables(all.len().saturating_mul(count))?;
        let longer =
            |start: Vec<i64>| range.clone().map(move |index| [&start[..], &[index]].concat());
        all = all.into_iter().flat_map(longer).collect();
    }
    Ok(all.iter().map(|indices| indexed(family, indices)).collect())
}
