//! Decides a statement by cases: a lazy loop of a SAT solver and some theories.
//!
//! `encode` makes clauses of the statement, and `sat` finds a *case*: facts that would make it false.
//! The `simplex` method sees each case first, and decides it if it is linear. The rest goes to
//! `nonlinear`. A refuted case gives a new clause, and one that is too hard is put off until the next
//! turn. A point that is not whole where it should be gives a split. In many variables, a second loop
//! has only the simplex method, and lemmas about `products`.

mod bernstein;
mod boxes;
mod case;
mod claim;
mod descent;
mod encode;
mod nonlinear;
mod products;
mod ranges;
mod sample;
mod sat;
mod simplex;

pub use boxes::FEW_VARIABLES;
pub use encode::restriction;

use super::point::{Point, counterexample};
use super::stage::{Stage, Verdict};
use super::theory::Outcome;
use crate::inequality::Effort;
use claim::{Claim, Form, Term, is_absurd, trichotomy};
use encode::{Encoding, Need};
use malachite::Rational;
use malachite::base::num::arithmetic::traits::Floor;
use nonlinear::{Item, Nonlinear};
use products::Products;
use ranges::single;
use sat::Solver;
use sdpcert_engine::exact::Number;
use sdpcert_format::derive::Builder;
use sdpcert_kernel::proof::{Atom, Condition, Literal, Reason};
use sdpcert_kernel::question::Statement;
use simplex::{Bound, Simplex};
use std::collections::BTreeMap;
use std::rc::Rc;

/// The effort of a decision or a conflict, what each unknown of the simplex method adds to that, and
/// the least effort of a nonlinear case.
const EFFORT_PER_STEP: f64 = 5e2;
const EFFORT_PER_UNKNOWN: f64 = 4e1;
const EFFORT_PER_CASE: f64 = 5e3;
/// Each turn may put off this many more cases than the one before.
const OPEN_PER_TURN: usize = 8;
/// The bits from which the whole part of an irrational coordinate is taken.
const BITS: u64 = 128;

/// The stage.
pub struct Cases {
    statement: Statement,
    encoding: Encoding,
    solver: Solver,
    simplex: Simplex,
    /// The bound of each fact that has held so far, unless the fact has no variable.
    bounds: BTreeMap<Literal, Option<Rc<Bound>>>,
    searches: BTreeMap<Vec<Literal>, Nonlinear>,
    points: BTreeMap<Vec<Literal>, Point>,
    /// If there is this, it takes the place of those searches.
    products: Option<Products>,
    turns: usize,
    /// The cases that this turn has put off.
    open: usize,
}

impl Cases {
    /// Nothing if the statement is too long to expand.
    pub fn new(statement: &Statement) -> Option<Self> {
        let (encoding, mut solver) = (Encoding::new(statement).ok()?, Solver::default());
        encoding.inferences.iter().for_each(|&inference| solver.add(inference, &encoding.builder));
        let (simplex, bounds, searches, points) = Default::default();
        Some(Self {
            statement: statement.clone(),
            encoding,
            solver,
            simplex,
            bounds,
            searches,
            points,
            products: None,
            turns: 0,
            open: 0,
        })
    }

    /// The same with lemmas about products in the place of the nonlinear searches.
    pub fn linearised(statement: &Statement) -> Option<Self> {
        Some(Self { products: Some(Products::default()), ..Self::new(statement)? })
    }

    /// Whether some fact is not linear.
    pub fn has_products(&self) -> bool {
        let builder = &self.encoding.builder;
        let literals = self.encoding.inferences.iter().flat_map(|&k| &builder.inference(k).clause);
        let mut facts = literals.filter_map(|&literal| builder.fact(literal));
        facts.any(|fact| fact.polynomial.0.iter().any(|(monomial, _)| monomial.degree() > 1))
    }

    fn learn(&mut self, inference: usize) {
        self.solver.add(inference, &self.encoding.builder);
    }

    /// Learns a clause, of which each case that has the guard must choose a literal.
    fn split(&mut self, guard: Option<Literal>, inference: usize) {
        self.learn(inference);
        let mut options = self.encoding.builder.inference(inference).clause.clone();
        options.retain(|&option| Some(!option) != guard);
        self.encoding.needs.entry(guard).or_default().push(Need { options, is_typed: false });
    }

    /// Splits a form with whole values into those up to some number, and those above it.
    fn branch(&mut self, guard: Option<Literal>, form: Form, value: Rational) {
        let builder = &mut self.encoding.builder;
        let form = form.plus(&-Rational::from(value.floor()));
        let sides = [form.negated(), form.clone().plus(&Rational::from(-1))];
        let clause = sides.map(|side| Claim::new(side, Condition::Nonnegative).literal(builder));
        let inference =
            builder.infer(clause.into(), Reason::Integer(form.whole(&Rational::from(1))));
        self.split(guard, inference);
    }

    /// Makes the bounds of the facts that hold for the first time. Returns whether that gave a clause.
    fn admit(&mut self) -> bool {
        let is_new = |literal: &Literal| {
            matches!(literal.atom, Atom::Fact(_)) && !self.bounds.contains_key(literal)
        };
        let mut has_learnt = false;
        for literal in Vec::from_iter(self.solver.trail().iter().copied().filter(is_new)) {
            let Some(fact) = self.encoding.builder.fact(literal) else { continue };
            let claim = Claim::of(&fact);
            if claim.form.degree() == 0 {
                let sign = if fact.condition == Condition::Zero && claim.form.constant() > 0 {
                    -1
                } else {
                    1
                };
                let terms = [Term::new(sign, [&claim])];
                if is_absurd(&terms) {
                    self.deny(&terms);
                    has_learnt = true;
                }
                self.bounds.insert(literal, None);
                continue;
            }
            let is_whole =
                claim.form.variables().all(|v| self.statement.integers.binary_search(&v).is_ok());
            let bound = self.simplex.bound(claim);
            let (value, margin) = (&bound.value.0, &bound.value.1);
            if is_whole
                && fact.condition != Condition::Nonzero
                && (*margin != 0 || *value.denominator_ref() != 1u32)
            {
                let nudge =
                    if *value.denominator_ref() == 1u32 { margin >> 1 } else { Rational::from(0) };
                self.branch(Some(literal), bound.form(), value + nudge);
                has_learnt = true;
            }
            self.bounds.insert(literal, Some(bound));
        }
        has_learnt
    }

    /// Works on a case that the simplex method has passed. Unless there is a verdict, it adds a clause.
    fn examine(&mut self, case: case::Case, effort: &Effort) -> Option<Verdict> {
        let components = self.components(&case)?;
        let values = self.simplex.solution();
        let relaxed = values.iter().filter(|(monomial, _)| monomial.degree() == 1);
        let mut point: Point =
            relaxed.map(|(monomial, value)| (monomial.0[0].0, value.clone().into())).collect();
        if self.products.is_some() {
            let items = components.iter().flatten();
            let broken = Vec::from_iter(items.filter(|item| !sample::holds(&item.claim, &point)));
            (!self.linearise(&broken, &values)).then_some(())?;
        }
        let mut open = None;
        for items in components {
            let Some(broken) = items.iter().find(|item| !sample::holds(&item.claim, &point)) else {
                continue;
            };
            // If all its products have their true values, it says that something is not zero.
            if self.products.is_some() || items.iter().all(|item| item.claim.form.degree() == 1) {
                let lemma = trichotomy(&broken.claim.form, &mut self.encoding.builder);
                self.split(Some(broken.literal), lemma);
                return None;
            }
            let key = key(&items, &mut self.encoding.builder);
            if !self.points.contains_key(&key) {
                let search =
                    self.searches.entry(key.clone()).or_insert_with(|| Nonlinear::new(items));
                match search
                    .advance(&effort.over((1 + self.open) as f64), &mut self.encoding.builder)
                {
                    Some(Outcome::Refuted(inference)) => {
                        self.searches.remove(&key);
                        self.learn(inference);
                        return None;
                    }
                    Some(Outcome::Point(found)) => drop(self.points.insert(key.clone(), found)),
                    None => open = open.or(Some(key.clone())),
                }
            }
            point.extend(self.points.get(&key).cloned().unwrap_or_default());
        }
        if open.is_none() {
            let coordinates =
                self.statement.integers.iter().filter_map(|v| Some((*v, point.get(v)?)));
            let is_whole = |value: &Number| value.field().is_none() && *value.denominator() == 1u32;
            if let Some((variable, value)) = coordinates
                .filter(|(_, value)| !is_whole(value))
                .min_by_key(|(_, value)| value.height())
            {
                let value = value.to_rational().unwrap_or_else(|| value.approximate(BITS));
                self.branch(None, Form::offset(&single(variable), &Rational::from(0)), value);
                return None;
            }
            if let Some((goal, solution)) = counterexample(&self.statement, &point, effort.budget) {
                return Some(Verdict::Fails(goal, solution.into()));
            }
        }
        self.open += 1;
        self.solver.put_off(open.unwrap_or_else(|| case.facts.into_keys().collect()));
        None
    }
}

/// The literals of some items and of their suppositions, in rising order.
fn key(items: &[Item], builder: &mut Builder) -> Vec<Literal> {
    let supposed =
        items.iter().flat_map(|item| &item.supposition).map(|each| each.literal(builder));
    let literals = std::collections::BTreeSet::from_iter(
        supposed.chain(items.iter().map(|item| item.literal)),
    );
    literals.into_iter().collect()
}

impl Stage for Cases {
    fn advance(&mut self, effort: &Effort) -> Option<Verdict> {
        if std::mem::take(&mut self.open) > 0 {
            self.solver.resume();
        }
        if self.products.as_ref().is_some_and(Products::is_exhausted) {
            return None;
        }
        self.turns += 1;
        let mut left = effort.most;
        while left > 0.0 && self.open < OPEN_PER_TURN * self.turns && effort.allows(0.0) {
            left -= EFFORT_PER_STEP + EFFORT_PER_UNKNOWN * self.simplex.unknowns() as f64;
            if let Some(proof) = self.solver.settle(&mut self.encoding.builder) {
                if proof.is_none() && self.products.as_mut().is_some_and(Products::widen) {
                    self.solver.resume();
                    continue;
                }
                let (last, builder) =
                    (proof?, std::mem::replace(&mut self.encoding.builder, Builder::new(0)));
                return Some(Verdict::Holds(builder.finish(&mut [last])));
            }
            if self.admit() {
                continue;
            }
            let bounds =
                self.solver.trail().iter().filter_map(|literal| self.bounds.get(literal)?.as_ref());
            if let Some(terms) = self.simplex.check(bounds, effort.budget) {
                self.deny(&terms);
                continue;
            }
            effort.budget.check().ok()?;
            match self.case() {
                Err(choice) => self.solver.decide(choice),
                Ok(case) => {
                    left -= EFFORT_PER_CASE;
                    if let Some(verdict) = self.examine(case, effort) {
                        return Some(verdict);
                    }
                }
            }
        }
        None
    }
}
