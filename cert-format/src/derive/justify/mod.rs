//! Derives the facts of a [`Translation`] by the kernel's rules.
//!
//! Every root and reciprocal is named, and so is every sum that has a reciprocal in it. Each name is
//! shown to equal the quotient that the translation has for its subterm.

mod functions;
mod subterms;

use super::builder::Builder;
use super::clear::{Clearing, Deduction};
use super::quotient::Quotient;
use super::translate::{Translated, Translation};
use num_traits::{Signed, Zero};
use sdpcert_kernel::budget::Budget;
use sdpcert_kernel::polynomial::{Monomial, Polynomial, Scaled};
use sdpcert_kernel::proof::{Atom, Condition, Definition, Fact, Literal, Reading, Reason};
use sdpcert_kernel::rejected;
use sdpcert_kernel::rejection::Result;
use std::collections::BTreeMap;

/// What is supposed of a comparison.
#[derive(Clone, Copy)]
pub enum Supposed {
    /// Its part has a truth value, on which all that is derived from it depends.
    As {
        /// That value.
        truth: bool,
        /// Whether the comparison as translated then holds. It may be the part's negation.
        holds: bool,
    },
    /// It is a goal, and so is defined. Its fact is derived for the case that it is false.
    Goal,
}

/// Takes the comparisons of a translation, in the order in which they were translated.
pub struct Justifier<'a> {
    translation: &'a Translation<'a>,
    given: &'a [usize],
    clearing: Clearing<'a>,
    /// Equal subterms with equal quotients share a name.
    names: BTreeMap<(Definition, Quotient), usize>,
    /// For each auxiliary variable so far, the names inside its expression and lastly its own.
    auxiliaries: Vec<Vec<usize>>,
    /// The implication that concludes each defining fact so far.
    defining: BTreeMap<Literal, usize>,
    budget: &'a Budget,
}

/// The comparison that is being read.
struct Place {
    part: usize,
    supposed: Supposed,
    reading: usize,
    subterms: usize,
    names: Vec<usize>,
}

impl<'a> Justifier<'a> {
    /// Starts before the first comparison. The translation's given variables are these of the
    /// derivation, which rise.
    pub fn new(translation: &'a Translation<'a>, given: &'a [usize], budget: &'a Budget) -> Self {
        let (names, auxiliaries, defining) = Default::default();
        Self {
            translation,
            given,
            clearing: Clearing::new(budget),
            names,
            auxiliaries,
            defining,
            budget,
        }
    }

    /// The implication that concludes a defining fact of the comparisons so far.
    pub fn defining(&self, literal: Literal) -> Option<usize> {
        self.defining.get(&literal).copied()
    }

    /// The derivation's variables for the subterms of an auxiliary variable, and lastly for itself.
    pub fn names_in(&self, variable: usize) -> &[usize] {
        let auxiliary = variable.checked_sub(self.translation.given);
        auxiliary.and_then(|n| self.auxiliaries.get(n)).map_or(&[], Vec::as_slice)
    }

    /// A polynomial of the translation, in the derivation's variables. They have the same order.
    pub fn renamed(&self, p: &Polynomial) -> Result<Polynomial> {
        let mut p = p.copy(self.budget)?;
        for (variable, _) in p.0.iter_mut().flat_map(|(Monomial(powers), _)| powers) {
            let known = self.given.get(*variable).or(self.names_in(*variable).last());
            *variable = *known.ok_or_else(|| rejected!("a variable has not been named"))?;
        }
        Ok(p)
    }

    /// The literal of a fact of the translation.
    pub fn literal(&self, fact: &Fact, builder: &mut Builder) -> Result<Literal> {
        Ok(builder.literal(self.fact(fact)?))
    }

    /// The implication that concludes the fact of the next comparison, or its negation if the
    /// comparison is supposed to be false. `part` is its number in the statement.
    pub fn comparison(
        &mut self,
        translated: &Translated,
        part: usize,
        supposed: Supposed,
        builder: &mut Builder,
    ) -> Result<usize> {
        let Translated { fact, comparison, sides, difference } = translated;
        let reading = builder.read(Reading { part, names: Vec::new() });
        let (truth, holds) = match supposed {
            Supposed::As { truth, holds } => (truth, holds),
            Supposed::Goal => (false, false),
        };
        let (denial, reason) = (!Literal::from(Atom::part(part, truth)), Reason::Reading(reading));
        let as_supposed = |fact: Fact| if holds { fact } else { fact.negated() };
        if sides.iter().all(|side| side.operands.is_none()) {
            for (subterms, variable) in builder.abbreviations(part).to_vec() {
                builder.name(reading, subterms.end - 1, variable);
            }
            let clause = vec![denial, builder.literal(as_supposed(self.fact(fact)?))];
            return Ok(builder.infer(clause, reason));
        }
        let place = &mut Place { part, supposed, reading, subterms: 0, names: Vec::new() };
        let left = self.read(&comparison.left, Some(&sides[0]), place, builder)?;
        let right = self.read(&comparison.right, Some(&sides[1]), place, builder)?;
        let (greater, less, condition) = Condition::oriented(left, comparison.relation, right);
        let (mut value, mut quotient) =
            (Scaled::sum([&greater, &less.negated()], self.budget)?, self.quotient(difference)?);
        if !holds && condition.is_signed() {
            (value, quotient) = (value.negated(), quotient.negated());
        }
        let fact = as_supposed(self.fact(fact)?);
        self.cleared((vec![denial], reason), value, &quotient, fact, builder)
    }

    fn fact(&self, fact: &Fact) -> Result<Fact> {
        Ok(fact.condition.of(self.renamed(&fact.polynomial)?))
    }

    fn quotient(&self, quotient: &Quotient) -> Result<Quotient> {
        let powers = quotient.powers.iter().map(|(p, &k)| Ok((self.renamed(p)?, k)));
        let powers = powers.collect::<Result<_>>()?;
        Ok(Quotient { powers, ..Quotient::of(&quotient.numerator, &quotient.denominator) })
    }

    /// A rule concludes, after some literals, that `value` meets a condition. Returns an implication
    /// that concludes the fact of a sum that equals it.
    fn cleared(
        &mut self,
        (mut clause, reason): (Vec<Literal>, Reason),
        value: Scaled,
        sum: &Quotient,
        fact: Fact,
        builder: &mut Builder,
    ) -> Result<usize> {
        let is_cleared = !value.numerator.variables().any(|v| self.clearing.has_rule(v))
            && sum.powers.values().all(|&k| k > 0);
        let stated =
            if is_cleared { fact.clone() } else { fact.condition.of(value.numerator.clone()) };
        clause.push(builder.literal(stated));
        let premise = builder.infer(clause, reason);
        if is_cleared {
            return Ok(premise);
        }
        let mut factor = Quotient { numerator: sum.numerator.abs(), ..sum.clone() };
        let mut conclusion = Polynomial::constant(sum.numerator.signum());
        for p in sum.deciding(fact.condition) {
            *factor.powers.entry(p.clone()).or_default() -= 1;
            conclusion = conclusion
                .times(&Polynomial::power(self.clearing.parameter(p, builder), 1), self.budget)?;
        }
        let factor = if factor.numerator.is_zero() { Quotient::one() } else { factor };
        self.clearing.deduce(
            Deduction { premise: (value, premise), factor, conclusion: (conclusion, fact) },
            builder,
        )
    }
}
