//! Names an algebraic number without its field: by a polynomial, and an interval around that root.

use super::bridge::Interval;
use super::{Field, Number, System, bridge, dense, make_primitive};
use crate::budget::{Budget, OutOfTime};
use malachite::Rational;
use malachite::base::num::arithmetic::traits::{Floor, Pow, Reciprocal};
use malachite::base::polynomial::Polynomial;
use malachite::integer_polynomial::IntegerPolynomial;

/// The decimal places of an interval's ends, unless another root is nearer than that.
const LEAST_DIGITS: u64 = 15;

/// The first linear relation among the number's powers. Only an unlucky prime can hide it.
pub fn minimal_polynomial(
    value: &Number,
    budget: &Budget,
) -> Result<Option<IntegerPolynomial>, OutOfTime> {
    let most = value.field().map_or(1, |field| field.degree());
    let mut rows = vec![Vec::new(); most];
    let mut power = Number::ONE;
    for degree in 0..=most {
        for (c, row) in power.polynomial().to_coefficients_asc().into_iter().zip(&mut rows) {
            row.extend((c != 0).then(|| (degree, Number::from(c))));
        }
        let system = System::new(rows.clone(), degree + 1, degree, budget)?;
        if let Some(mut relation) = system.kernel(budget)?.pop() {
            make_primitive(&mut relation.values);
            let coefficients = dense(&relation.values, degree + 1);
            let coefficients = coefficients.iter().map(|c| c.numerators()[0].clone()).collect();
            return Ok(Some(IntegerPolynomial::from_coefficients_asc(coefficients)));
        }
        power = &power * value;
    }
    Ok(None)
}

/// An interval that holds the value and no other root, if `most_bits` tell them apart. It is a
/// single point for a fraction, and otherwise has decimal ends.
pub fn isolate(polynomial: &IntegerPolynomial, value: &Number, most_bits: u64) -> Option<Interval> {
    if let Some(value) = value.to_rational().as_ref().map(bridge::big_rational) {
        return Some(Interval { lower: value.clone(), upper: value });
    }
    let digits = std::iter::successors(Some(LEAST_DIGITS), |digits| Some(2 * digits));
    digits.take_while(|digits| 4 * digits < most_bits).find_map(|digits| {
        let near = value.approximate(4 * digits + value.split().1.max(0) as u64 + 2);
        let wide = Field::near(polynomial.clone(), &near, 4 * digits)?.interval();
        let grid = Rational::from(10).pow(digits);
        let lower = Rational::from((near * &grid).floor()) / &grid;
        let upper = &lower + grid.reciprocal();
        let encloses =
            (value - &lower.clone().into()).sign() != (value - &upper.clone().into()).sign();
        let (lower, upper) = (bridge::big_rational(&lower), bridge::big_rational(&upper));
        (encloses && wide.lower <= lower && upper <= wide.upper)
            .then_some(Interval { lower, upper })
    })
}
