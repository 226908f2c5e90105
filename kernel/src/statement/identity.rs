//! Proves that some facts contradict each other, by an identity `m + sum w_i s_i = 0`.
//!
//! Where the facts hold, `m` is positive, and each `w_i s_i` is zero or a product of nonnegative
//! numbers and a sum of squares. So the left side is positive there, and there is no such place.

use super::variables::Variables;
use crate::arithmetic::field::Field;
use crate::arithmetic::fraction::Fraction;
use crate::arithmetic::univariate;
use crate::budget::Budget;
use crate::cone::face::{Face, Free, Witnessed};
use crate::evaluate::Evaluator;
use crate::polynomial::{Monomial, Polynomial};
use crate::proof::{Condition, Definition, Fact, Identity, Summand};
use crate::question::{Block, Position, Univariate};
use crate::rejection::{Result, nth, within, within_nth};
use crate::{rejected, require};
use std::collections::BTreeMap;
use std::slice;

/// Proves that valid facts do not all hold at any point at which the constants have their values.
pub fn prove(
    identity: &Identity,
    facts: &[Fact],
    variables: &Variables,
    budget: &Budget,
) -> Result<()> {
    let field = &Field::new(&identity.numbers.rur, budget)?;
    let constants = within("constants", || constants(identity, variables, field))?;
    let summands = identity.summands.iter().enumerate().map(|(n, summand)| {
        within_nth("summand", n, || weighted(summand, facts, variables, budget))
    });
    let (blocks, weights): (Vec<_>, Vec<_>) = summands.collect::<Result<_>>()?;
    let coefficients = field.array(&identity.coefficients, |at| at.lies_in(&blocks))?;

    // The left side, times the positive denominator of the coefficients.
    let mut sum = Sum::default();
    sum.add(positive(&identity.strict, facts, budget)?, &coefficients.denominator, budget)?;
    for entries in coefficients.entries.chunk_by(|a, b| a.0.block == b.0.block) {
        let block = entries[0].0.block;
        let s = multiplier(blocks[block], &identity.summands[block].basis, entries, budget)?;
        for (monomial, coefficient) in s.0 {
            let terms = weights[block].times(&Polynomial::term(monomial, 1.into()), budget)?;
            sum.add(terms, &coefficient, budget)?;
        }
    }
    sum.vanishes(&constants, field)?;

    let gram = Witnessed { matrix: coefficients, witnesses: &identity.witnesses, free: Free::Any };
    Face::whole(&blocks).cut(&gram, field).map(drop)
}

fn fact(facts: &[Fact], index: usize) -> Result<&Fact> {
    facts.get(index).ok_or_else(|| rejected!("a fact is named that the clause does not have"))
}

/// `m`, which the facts make positive.
fn positive(strict: &[usize], facts: &[Fact], budget: &Budget) -> Result<Polynomial> {
    let mut factors = Vec::new();
    for &index in strict {
        let Fact { polynomial, condition } = fact(facts, index)?;
        match condition {
            Condition::Positive => factors.push(polynomial),
            Condition::Nonzero => factors.extend([polynomial, polynomial]),
            _ => return Err(rejected!("fact {} is not strict", nth(index))),
        }
    }
    Polynomial::product(factors, budget)
}

/// The block whose coefficients keep a summand from being negative, and its `w`.
fn weighted(
    summand: &Summand,
    facts: &[Fact],
    variables: &Variables,
    budget: &Budget,
) -> Result<(Block, Polynomial)> {
    let factors = summand.facts.iter().map(|&index| fact(facts, index));
    let factors = factors.collect::<Result<Vec<_>>>()?;
    let has = |condition| factors.iter().any(|factor| factor.condition == condition);
    require!(has(Condition::Zero) || !has(Condition::Nonzero), "it has a factor of unknown sign");
    require!(!summand.basis.is_empty(), "its basis is empty");
    summand.basis.iter().try_for_each(|v| v.validate(variables.count()))?;
    let weight = Polynomial::product(factors.iter().map(|factor| &factor.polynomial), budget)?;
    let block = if has(Condition::Zero) { Block::Free } else { Block::Psd };
    Ok((block(summand.basis.len()), weight))
}

/// The numerator of `s`, from the entries of its block: `vᵀ G v`, or `uᵀ v` for a free one.
fn multiplier(
    block: Block,
    v: &[Polynomial],
    entries: &[(Position, Univariate)],
    budget: &Budget,
) -> Result<Sum> {
    let mut s = Sum::default();
    for &(Position { row, column, .. }, ref numerator) in entries {
        let terms = match block {
            Block::Psd(_) => v[row].times(&v[column], budget)?,
            _ => v[row].copy(budget)?,
        };
        // An entry off the diagonal stands for its mirror image too.
        s.add(terms, &univariate::shifted(numerator, (row != column).into(), budget)?, budget)?;
    }
    Ok(s)
}

/// Proves that the listed variables are constants and are defined, and returns their values.
fn constants(
    identity: &Identity,
    variables: &Variables,
    field: &Field,
) -> Result<BTreeMap<usize, Fraction>> {
    require!(identity.constants.is_sorted_by(|a, b| a < b), "they are not in rising order");
    let (mut evaluator, mut known) =
        (Evaluator::new(&identity.numbers, 0, field)?, BTreeMap::new());
    for &variable in &identity.constants {
        let definition = variables.definition(variable)?;
        let arguments = definition.arguments().iter().map(|p| evaluator.polynomial(p, &known));
        let mut arguments = arguments.collect::<Result<Vec<_>>>()?;
        let value = match definition {
            Definition::Function(function, _) => evaluator.function(function, Some(arguments))?,
            _ => arguments.pop(),
        };
        known.insert(variable, value.ok_or_else(|| rejected!("one of them has no value"))?);
    }
    evaluator.finish().map(|()| known)
}

/// A polynomial in the variables, whose coefficients are polynomials in α.
#[derive(Default)]
struct Sum(BTreeMap<Monomial, Univariate>);

impl Sum {
    fn add(&mut self, terms: Polynomial, factor: &Univariate, budget: &Budget) -> Result<()> {
        terms.0.into_iter().try_for_each(|(monomial, c)| {
            let sum = self.0.entry(monomial).or_default();
            univariate::add_product(sum, slice::from_ref(&c), factor, budget)
        })
    }

    /// Proves that it is zero, once the constants are replaced by their values.
    fn vanishes(self, constants: &BTreeMap<usize, Fraction>, field: &Field) -> Result<()> {
        let mut coefficients = BTreeMap::<Vec<(usize, u32)>, Vec<Fraction>>::new();
        for (Monomial(powers), numerator) in self.0.into_iter().filter(|(_, p)| !p.is_empty()) {
            let (mut term, mut rest) = (Fraction::whole(numerator), Vec::new());
            for (variable, k) in powers {
                match constants.get(&variable) {
                    Some(value) => term = field.product([&term, &field.power(value, k)?])?,
                    None => rest.push((variable, k)),
                }
            }
            coefficients.entry(rest).or_default().push(term);
        }
        coefficients.into_values().try_for_each(|terms| {
            // The values of constants are known at α alone, and not at the other roots of q.
            let residue = field.sum(terms)?.numerator;
            let is_zero = field.is_multiple_of_q(&residue)?
                || !constants.is_empty() && field.vanishes(&residue)?;
            require!(is_zero, "the equation does not hold: a coefficient is not zero");
            Ok(())
        })
    }
}
