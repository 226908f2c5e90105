//! The problem's rational data, applied to numbers of the certificate.

use super::field::Array;
use super::fraction::Fraction;
use super::univariate;
use crate::budget::Budget;
use crate::question::{Entries, Position, Problem, Univariate};
use crate::rejection::Result;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::One;
use std::collections::BTreeMap;
use std::slice;

/// A rational coefficient, and the numerator that it multiplies.
type Term<'a> = (&'a BigRational, &'a Univariate);

/// `<A, X>`, in which an entry off the diagonal counts twice.
pub fn inner_product(a: &Entries, x: &Array<Position>, budget: &Budget) -> Result<Fraction> {
    budget.visit(a.len())?;
    let (mut on, mut off) = (Vec::new(), Vec::new());
    for (position, coefficient) in a {
        if let Some(numerator) = x.get(position) {
            let terms = if position.row == position.column { &mut on } else { &mut off };
            terms.push((coefficient, numerator));
        }
    }
    sum(&on, &off, &x.denominator, budget)
}

/// `b·y`.
pub fn rhs_product(problem: &Problem, y: &Array<usize>, budget: &Budget) -> Result<Fraction> {
    let terms = y.entries.iter().map(|(k, p)| (&problem.constraints[*k].rhs, p));
    sum(&terms.collect::<Vec<_>>(), &[], &y.denominator, budget)
}

/// `sum y_k A_k - C`, for a matrix `C` with the problem's blocks.
pub fn combination(
    problem: &Problem,
    y: &Array<usize>,
    c: &Entries,
    budget: &Budget,
) -> Result<Array<'static, Position>> {
    let minus_one = univariate::negated(&y.denominator);
    let multiples = y.entries.iter().map(|(k, p)| (&problem.constraints[*k].matrix, p));
    let multiples = multiples.chain([(c, &minus_one)]);
    let coefficients = multiples.clone().flat_map(|(matrix, _)| matrix);
    let common = CommonDenominator::of(coefficients.map(|(_, value)| value), budget)?;
    let mut sums = BTreeMap::<Position, Univariate>::new();
    for (matrix, p) in multiples {
        for (position, coefficient) in matrix {
            common.add(sums.entry(*position).or_default(), (coefficient, p), budget)?;
        }
    }
    Ok(Array {
        entries: sums.into_iter().filter(|(_, p)| !p.is_empty()).collect(),
        denominator: univariate::product(&[common.0], &y.denominator, budget)?,
    })
}

impl Fraction {
    /// `self + constant`.
    pub fn plus(&self, constant: &BigRational, budget: &Budget) -> Result<Self> {
        let terms = [(&BigRational::one(), &self.numerator), (constant, &self.denominator)];
        sum(&terms, &[], &self.denominator, budget)
    }
}

/// The sum of some terms and twice that of others, divided by a denominator that is positive at α.
fn sum(once: &[Term], twice: &[Term], denominator: &[BigInt], budget: &Budget) -> Result<Fraction> {
    let common = CommonDenominator::of(once.iter().chain(twice).map(|term| term.0), budget)?;
    let mut numerator = Vec::new();
    twice.iter().try_for_each(|&term| common.add(&mut numerator, term, budget))?;
    numerator = univariate::shifted(&numerator, 1, budget)?;
    once.iter().try_for_each(|&term| common.add(&mut numerator, term, budget))?;
    let denominator = univariate::product(&[common.0], denominator, budget)?;
    Ok(Fraction { numerator, denominator })
}

/// A positive multiple of the denominators of some coefficients.
struct CommonDenominator(BigInt);

impl CommonDenominator {
    fn of<'a>(values: impl Iterator<Item = &'a BigRational>, budget: &Budget) -> Result<Self> {
        budget.lcm(values.map(BigRational::denom)).map(Self)
    }

    /// Adds the term, times this denominator, to `sum`. Its coefficient was among the values.
    fn add(&self, sum: &mut Univariate, (coefficient, p): Term, budget: &Budget) -> Result<()> {
        if *coefficient.denom() == self.0 {
            return univariate::add_product(sum, slice::from_ref(coefficient.numer()), p, budget);
        }
        let (cofactor, _) = budget.divide(&self.0, coefficient.denom())?;
        let integer = budget.multiply(&cofactor, coefficient.numer())?;
        univariate::add_product(sum, &[integer], p, budget)
    }
}
