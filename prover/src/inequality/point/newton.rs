//! Polynomial equations near an approximate solution, and the exact solution that is there.

use crate::inequality::monomial::{self, Monomial};
use crate::inequality::polynomial::Polynomial;
use malachite::Integer;
use malachite::base::num::arithmetic::traits::Floor;
use sdpcert_engine::budget::Budget;
use sdpcert_engine::exact::recognise::{InField, field_of, fractions};
use sdpcert_engine::exact::{Number, doubles};
use sdpcert_engine::numeric::{Cholesky, Matrix, Real, add_multiple};

/// A column of the Jacobian with less than this share outside the span of the earlier ones depends on them.
const DEPENDENT: f64 = 1e-4;
const MOST_STEPS: usize = 40;
/// A step in doubles that is this small, relative to the point, ends the iteration.
const CONVERGED: f64 = 1e-12;
/// The digits from which a solution is recognised, one attempt after another. Elimination comes before the last.
const BITS: [u64; 3] = [128, 400, 1_500];
/// Digits that are carried beyond those.
const GUARD_BITS: u64 = 64;

/// A polynomial in doubles.
pub struct Rounded(Vec<(Monomial, f64)>);

impl Rounded {
    pub fn new(p: &Polynomial) -> Self {
        Self(p.0.iter().map(|(m, c)| (m.clone(), c.to_f64())).collect())
    }

    /// The value and the gradient.
    pub fn at(&self, x: &[f64]) -> (f64, Vec<f64>) {
        let (mut value, mut gradient) = (0.0, vec![0.0; x.len()]);
        for (m, c) in &self.0 {
            let term = |lowered: usize| {
                monomial::factors(m)
                    .fold(*c, |term, (i, k)| term * x[i].powi(k as i32 - i32::from(i == lowered)))
            };
            value += term(usize::MAX);
            monomial::factors(m).for_each(|(i, k)| gradient[i] += f64::from(k) * term(i));
        }
        (value, gradient)
    }
}

/// Polynomials with rational coefficients, which are to vanish.
pub struct Equations {
    pub(super) exact: Vec<Polynomial>,
    rounded: Vec<Rounded>,
    /// The variables that are solved for only if no others will do.
    pub(super) last: Vec<usize>,
}

impl Equations {
    pub fn new(polynomials: impl IntoIterator<Item = Polynomial>) -> Self {
        let exact: Vec<_> = polynomials.into_iter().map(|p| Self::normalised(&p)).collect();
        Self { rounded: exact.iter().map(Rounded::new).collect(), exact, last: Vec::new() }
    }

    /// About the work of solving them, in steps of a formula.
    pub fn steps(&self) -> usize {
        MOST_STEPS
            * self
                .rounded
                .iter()
                .flat_map(|p| &p.0)
                .map(|term| term.0.len().pow(2) / 2 + 5)
                .sum::<usize>()
    }

    /// The multiple of a polynomial whose largest coefficient is about 1.
    pub fn normalised(p: &Polynomial) -> Polynomial {
        let top = p.0.values().map(|c| c.split().1).max().unwrap_or(0);
        p.scaled(&(malachite::Rational::from(1) >> top).into())
    }

    /// The values, and the transpose of the Jacobian.
    fn at(&self, x: &[f64]) -> (Vec<f64>, Matrix<f64>) {
        let (values, gradients): (Vec<f64>, Vec<_>) = self.rounded.iter().map(|p| p.at(x)).unzip();
        (values, Matrix::from_fn(x.len(), gradients.len(), |i, k| gradients[k][i]))
    }

    /// The variables to solve for near a point, the last ones first. The others may take any value.
    pub fn dependent(&self, x: &[f64]) -> Vec<usize> {
        self.dependent_before(x, &self.last)
    }

    /// The same, with some variables put off.
    pub(super) fn dependent_before(&self, x: &[f64], last: &[usize]) -> Vec<usize> {
        let (columns, mut basis) = (self.at(x).1, Vec::<Vec<f64>>::new());
        let is_new = |&i: &usize| {
            let mut column = columns.row(i).to_vec();
            let size = f64::dot(&column, &column).sqrt();
            for unit in &basis {
                let share = f64::dot(&column, unit);
                add_multiple(&mut column, -share, unit);
            }
            let rest = f64::dot(&column, &column).sqrt();
            let is_new = rest > DEPENDENT * size.max(DEPENDENT);
            basis.extend(is_new.then(|| column.iter().map(|entry| entry / rest).collect()));
            is_new
        };
        let first = (0..x.len()).rev().filter(|i| !last.contains(i));
        first.chain(last.iter().rev().copied()).filter(is_new).collect()
    }

    /// The solution that Gauss-Newton reaches by moving those variables.
    pub fn solve(&self, mut x: Vec<f64>, moving: &[usize]) -> Option<Vec<f64>> {
        for _ in 0..MOST_STEPS {
            let (values, columns) = self.at(&x);
            let step = least_squares(&columns, moving, &values)?;
            moving.iter().zip(&step).for_each(|(&i, step)| x[i] -= step);
            if moving
                .iter()
                .zip(&step)
                .all(|(&i, step)| step.abs() <= CONVERGED * (1.0 + x[i].abs()))
            {
                return Some(x);
            }
        }
        None
    }

    /// The exact values of the variables at a solution, of which the first are `given` unless they move.
    ///
    /// Only the residuals need long numbers: each step with the Jacobian in doubles gains a double's digits.
    pub fn exactly(
        &self,
        x: &[f64],
        moving: &[usize],
        given: &[Number],
        budget: &Budget,
    ) -> Option<Vec<Number>> {
        let wanted: Vec<usize> = moving.iter().copied().filter(|&i| i < given.len()).collect();
        let (columns, mut values) = (self.at(x).1, given.to_vec());
        for bits in BITS {
            if bits == BITS[BITS.len() - 1]
                && let Some(found) = self.eliminated(x, moving, given, budget)
            {
                let found = moving.iter().zip(found).filter(|(i, _)| **i < given.len());
                found.for_each(|(&i, value)| values[i] = value);
                return Some(values);
            }
            let all = bits + GUARD_BITS;
            let start = |i: usize| match given.get(i).filter(|_| !moving.contains(&i)) {
                Some(value) => (value.approximate(all) << all).floor(),
                None => x[i].to_fixed(all as i64),
            };
            let digits =
                self.refined((0..x.len()).map(start).collect(), all, &columns, moving, budget)?;
            let digits: Vec<Integer> = wanted.iter().map(|&i| &digits[i] >> GUARD_BITS).collect();
            if let Some(found) = recognised(&digits, bits, budget) {
                wanted.iter().zip(found).for_each(|(&i, value)| values[i] = value);
                return Some(values);
            }
        }
        None
    }

    /// A solution in fixed point, unless the iteration stalls.
    fn refined(
        &self,
        mut x: Vec<Integer>,
        bits: u64,
        columns: &Matrix<f64>,
        moving: &[usize],
        budget: &Budget,
    ) -> Option<Vec<Integer>> {
        let mut last = i64::MAX;
        loop {
            budget.check().ok()?;
            let term = |(m, c): (&Monomial, &Number)| {
                let factors =
                    monomial::factors(m).flat_map(|(i, k)| std::iter::repeat_n(&x[i], k as usize));
                factors.fold((c.approximate(0) << bits).floor(), |term, factor| {
                    (term * factor) >> bits
                })
            };
            let residuals: Vec<_> =
                self.exact.iter().map(|p| doubles::split(&p.0.iter().map(term).sum())).collect();
            let top = residuals.iter().map(|residual| residual.1).max().unwrap_or(0);
            if top < GUARD_BITS as i64 / 2 {
                return Some(x);
            }
            if top + 4 > std::mem::replace(&mut last, top) {
                return None;
            }
            let scaled: Vec<f64> = residuals
                .iter()
                .map(|&(mantissa, exponent)| doubles::scale(mantissa, exponent - top))
                .collect();
            moving
                .iter()
                .zip(least_squares(columns, moving, &scaled)?)
                .for_each(|(&i, step)| x[i] -= step.to_fixed(top));
        }
    }
}

/// The combination of some columns that is nearest to the values.
fn least_squares(columns: &Matrix<f64>, chosen: &[usize], values: &[f64]) -> Option<Vec<f64>> {
    let columns = Matrix::from_fn(chosen.len(), values.len(), |i, k| columns[(chosen[i], k)]);
    let step = Cholesky::new(columns.times(&columns))?.solve(&columns.apply(values));
    step.iter().all(|entry| entry.is_finite()).then_some(step)
}

/// Numbers of one field with these digits. One of them, or else some combination, generates it.
fn recognised(digits: &[Integer], bits: u64, budget: &Budget) -> Option<Vec<Number>> {
    if let Some(found) = fractions(digits, bits) {
        return Some(found.into_iter().map(Number::from).collect());
    }
    let irrational = digits.iter().filter(|value| fractions([*value], bits).is_none());
    let mixed: Integer =
        irrational.clone().zip(1..).map(|(value, k)| value * Integer::from(k * k)).sum();
    irrational.take(1).chain([&mixed]).find_map(|generator| {
        let field = field_of(&(generator >> 8u32), bits - 8, budget).ok()??;
        let within = InField::new(&field, bits)?;
        digits.iter().map(|value| within.recognise(value, budget).ok()?).collect()
    })
}
