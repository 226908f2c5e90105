//! Adjoins a root to a number field, by a primitive element.

use super::{Field, Number, System, Vector, dense, make_primitive};
use crate::budget::{Budget, OutOfTime};
use crate::undecided::Undecided;
use malachite::Rational;
use malachite::base::polynomial::Polynomial;
use malachite::integer_polynomial::IntegerPolynomial;
use std::iter::successors;
use std::sync::Arc;

/// The highest degree that is formed on the way. Nothing could be solved over a larger field.
const MOST_DEGREE: usize = 160;
/// The digits with which a root is first told from its conjugates.
const FIRST_BITS: u64 = 64;

/// A field that holds an old one and a new number.
pub struct Extension {
    /// The new number.
    pub root: Number,
    /// The old generator in the new field, unless the old field is large enough.
    generator: Option<Number>,
}

impl Extension {
    /// Adjoins the root of `x^k + sum tail[i] x^i` whose `digits(bits)` are right to `2^-bits`.
    ///
    /// The polynomial has no repeated root. So for all but a few integers `c`, the powers of
    /// `γ = x + c α` span the polynomials in `x` and `α` modulo it.
    pub fn new(
        field: Option<&Arc<Field>>,
        tail: &[Number],
        digits: impl Fn(u64) -> Rational,
        budget: &Budget,
    ) -> Result<Self, Undecided> {
        let (degree, alpha) =
            field.map_or((1, Number::ZERO), |f| (f.degree(), Number::generator(f)));
        let dimension = degree * tail.len();
        if dimension > MOST_DEGREE {
            return Err(Undecided::FieldTooLarge { degree: dimension });
        }
        let constant = |value: Number| dense(&[(0, value)], tail.len());
        for c in 0..=(dimension * dimension) as i64 {
            let shift = &alpha * &c.into();
            let times_gamma = |p: &Vec<Number>| Some(times_x_plus(&shift, p, tail));
            let powers = successors(Some(constant(Number::ONE)), times_gamma).take(dimension + 1);
            let elements = powers.chain([constant(alpha.clone())]);
            let Some(mut relations) = relations(elements, degree, dimension, budget)? else {
                continue;
            };
            let (Some(of_alpha), Some(of_gamma)) = (relations.pop(), relations.pop()) else {
                break;
            };
            let near = |bits: u64| digits(bits + 1) + within(&shift, bits + 1);
            let gamma = Number::generator(&field_of(of_gamma, near, budget)?);
            let generator = solved(&of_alpha, &gamma).ok_or_else(Undecided::unlucky)?;
            let root = &gamma - &(&generator * &c.into());
            if gamma.field().map_or(1, |field| field.degree()) > degree {
                return Ok(Self { root, generator: Some(generator) });
            }
            return Ok(Self {
                root: rewritten(&root, &generator, &alpha, budget)?,
                generator: None,
            });
        }
        Err(Undecided::unlucky())
    }

    /// A number of the old field, in the new one.
    pub fn image(&self, number: &Number) -> Number {
        self.generator.as_ref().map_or_else(|| number.clone(), |generator| number.at(generator))
    }
}

/// The number to within `2^-bits`.
pub fn within(number: &Number, bits: u64) -> Rational {
    number.approximate(bits + number.split().1.max(0) as u64 + 2)
}

/// `(x + shift) · p`, modulo the monic polynomial with this tail.
fn times_x_plus(shift: &Number, p: &[Number], tail: &[Number]) -> Vec<Number> {
    let top = p.last().cloned().unwrap_or_default();
    let raised = std::iter::once(Number::ZERO).chain(p.iter().cloned());
    let terms = raised.zip(p).zip(tail);
    terms.map(|((below, own), t)| &(&below + &(own * shift)) - &(&top * t)).collect()
}

/// For each element after the first `count`, its rational relation with those, if they are a basis.
/// An element is a list of numbers from a field of this degree.
fn relations(
    elements: impl Iterator<Item = Vec<Number>>,
    degree: usize,
    count: usize,
    budget: &Budget,
) -> Result<Option<Vec<Vector>>, OutOfTime> {
    let (mut rows, mut width) = (vec![Vector::new(); count], 0);
    for element in elements {
        for (number, rows) in element.iter().zip(rows.chunks_mut(degree)) {
            for (c, row) in number.polynomial().to_coefficients_asc().into_iter().zip(rows) {
                row.extend((c != 0).then(|| (width, Number::from(c))));
            }
        }
        width += 1;
    }
    let system = System::new(rows, width, count, budget)?;
    let solutions = system.free().eq(count..width).then(|| system.kernel(budget)).transpose()?;
    Ok(solutions.map(|solutions| solutions.into_iter().map(|solution| solution.values).collect()))
}

/// The last element of a relation whose others are the powers of `base`.
fn solved(relation: &Vector, base: &Number) -> Option<Number> {
    let ((_, last), powers) = relation.split_last()?;
    let coefficients = dense(powers, powers.last().map_or(0, |highest| highest.0 + 1));
    let sum = coefficients.iter().rev().fold(Number::ZERO, |sum, c| &(&sum * base) + c);
    Some(&-&sum * &last.inverse()?)
}

/// The number as a polynomial in `old`, which generates its field, taken at `new` instead.
fn rewritten(
    number: &Number,
    old: &Number,
    new: &Number,
    budget: &Budget,
) -> Result<Number, Undecided> {
    let degree = old.field().map_or(1, |field| field.degree());
    let powers = successors(Some(Number::ONE), |power| Some(power * old)).take(degree);
    let elements = powers.chain([number.clone()]).map(|element| vec![element]);
    let relation = relations(elements, degree, degree, budget)?.and_then(|mut found| found.pop());
    relation.and_then(|relation| solved(&relation, new)).ok_or_else(Undecided::unlucky)
}

/// The field of the simple root with these digits, of the polynomial with these coefficients.
fn field_of(
    mut coefficients: Vector,
    digits: impl Fn(u64) -> Rational,
    budget: &Budget,
) -> Result<Arc<Field>, OutOfTime> {
    make_primitive(&mut coefficients);
    let coefficients = dense(&coefficients, coefficients.last().map_or(0, |highest| highest.0 + 1));
    let q = IntegerPolynomial::from_coefficients_asc(
        coefficients.iter().map(|c| c.numerators()[0].clone()).collect(),
    );
    let mut bits = FIRST_BITS;
    loop {
        budget.check()?;
        if let Some(interval) = Field::near(q.clone(), &digits(bits), bits).map(|f| f.interval()) {
            let [lower, upper] = [&interval.lower, &interval.upper].map(super::bridge::rational);
            return Field::minimal(q, lower, upper, budget);
        }
        bits *= 2;
    }
}
