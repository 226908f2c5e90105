//! The polynomials and identities of version 2, whose monomials list every exponent.

use super::{Lower, Raise};
use crate::semialgebraic::{self, Identity, Multivariate};
use num_bigint::BigInt;
use sdpcert_kernel::budget::Budget;
use sdpcert_kernel::limits;
use sdpcert_kernel::polynomial::{Monomial, Polynomial};
use sdpcert_kernel::proof::{Condition, Fact};
use sdpcert_kernel::question::{Block, Expression, Position};
use sdpcert_kernel::rejection::{Result, nth};
use sdpcert_kernel::{rejected, require};
use std::collections::BTreeMap;

const WORDS_PER_POSITION: u64 = 3;

/// A polynomial in so many variables, if it is well formed and within the limit on degrees.
pub fn sparse(p: &Multivariate, variables: usize) -> Result<Polynomial> {
    require!(
        p.iter().all(|(monomial, _)| monomial.last() != Some(&0)),
        "terms must have no last exponent 0"
    );
    let powers =
        |exponents: &[u32]| exponents.iter().copied().enumerate().filter(|&(_, k)| k > 0).collect();
    let p =
        Polynomial(p.iter().map(|(monomial, c)| (Monomial(powers(monomial)), c.clone())).collect());
    p.0.iter().try_for_each(|(monomial, _)| limits::DEGREE.admit(monomial.degree()))?;
    p.validate(variables).map(|()| p)
}

/// A fact in so many variables, likewise.
pub fn sparse_fact(fact: &semialgebraic::Fact, variables: usize) -> Result<Fact> {
    Ok(fact.condition.lower().of(sparse(&fact.polynomial, variables)?))
}

/// A fact as version 2 writes it, if it is within the limit on degrees.
pub fn dense_fact(fact: Fact) -> Result<semialgebraic::Fact> {
    let term = |(monomial, c): (Monomial, BigInt)| {
        limits::DEGREE.admit(monomial.degree())?;
        let mut exponents = vec![0; monomial.0.last().map_or(0, |&(variable, _)| variable + 1)];
        monomial.0.into_iter().for_each(|(variable, k)| exponents[variable] = k);
        Ok((exponents, c))
    };
    let condition =
        Raise::raise(fact.condition).ok_or_else(|| rejected!("a condition is unknown"))?;
    let polynomial = fact.polynomial.0.into_iter().map(term).collect::<Result<_>>()?;
    Ok(semialgebraic::Fact { polynomial, condition })
}

/// The facts of a case, and what its constant variables stand for.
pub trait Case {
    fn variables(&self) -> usize;
    fn fact(&self, index: usize) -> Option<&Fact>;
    fn is_constant(&self, variable: usize) -> bool;
}

/// A term of an expanded identity, with its monomial split into one in the constants and the rest.
pub struct Term<'a> {
    /// Each coefficient that it is multiplied by. A term of `m` has none.
    pub positions: &'a [Position],
    pub constants: Monomial,
    pub rest: Monomial,
    pub coefficient: BigInt,
}

/// Visits every term of `m` and of each `w v_a` or `w v_a v_b`, and returns the blocks.
pub fn expand(
    identity: &Identity,
    case: &impl Case,
    budget: &Budget,
    mut visit: impl FnMut(Term),
) -> Result<Vec<Block>> {
    let fact = |index| {
        case.fact(index).ok_or_else(|| rejected!("a fact is named that the case does not have"))
    };
    let mut add = |positions: &[Position], terms: Polynomial| -> Result<()> {
        budget.visit(positions.len() * terms.0.len())?;
        terms.0.into_iter().try_for_each(|(monomial, coefficient)| {
            limits::DEGREE.admit(monomial.degree())?;
            let (constants, rest) = monomial.0.into_iter().partition(|&(v, _)| case.is_constant(v));
            visit(Term {
                positions,
                constants: Monomial(constants),
                rest: Monomial(rest),
                coefficient,
            });
            Ok(())
        })
    };
    let mut strict = Vec::new();
    for &index in &identity.strict {
        let Fact { polynomial, condition } = fact(index)?;
        match condition {
            Condition::Positive => strict.push(polynomial),
            Condition::Nonzero => strict.extend([polynomial, polynomial]),
            _ => return Err(rejected!("fact {} is not strict", nth(index))),
        }
    }
    add(&[], Polynomial::product(strict, budget)?)?;
    let blocks = identity.summands.iter().enumerate().map(|(block, summand)| {
        let facts = summand.facts.iter().map(|&index| fact(index)).collect::<Result<Vec<_>>>()?;
        let has = |condition| facts.iter().any(|fact| fact.condition == condition);
        let is_multiple = has(Condition::Zero);
        require!(
            is_multiple || !has(Condition::Nonzero),
            "summand {} has a factor of unknown sign",
            nth(block)
        );
        let basis = summand
            .basis
            .iter()
            .map(|v| sparse(v, case.variables()))
            .collect::<Result<Vec<_>>>()?;
        let weight = Polynomial::product(facts.iter().map(|fact| &fact.polynomial), budget)?;
        // In a basis of monomials, many pairs have one product.
        let mut products = BTreeMap::<Polynomial, Vec<Position>>::new();
        for (row, v) in basis.iter().enumerate() {
            let columns = if is_multiple { &basis[row..=row] } else { &basis[row..] };
            for (column, w) in (row..).zip(columns) {
                budget.keep(WORDS_PER_POSITION)?;
                let product = if is_multiple { v.clone() } else { v.times(w, budget)? };
                products.entry(product).or_default().push(Position { block, row, column });
            }
        }
        for (product, positions) in products {
            add(&positions, product.times(&weight, budget)?)?;
        }
        Ok(if is_multiple { Block::Free(basis.len()) } else { Block::Psd(basis.len()) })
    });
    blocks.collect()
}

/// The factor of the part that a monomial in the constants has.
pub fn factor(constants: &Monomial, value: impl Fn(usize) -> Option<Expression>) -> Expression {
    let power = |&(variable, k): &(usize, u32)| Some(Expression::Power(value(variable)?.into(), k));
    Expression::Product(constants.0.iter().filter_map(power).collect())
}
