//! Thousands of digits of the path's limit, by Gauss-Newton on `A(X) = 0`, `X · sum y_k G_k = 0`.
//!
//! Residuals are taken in long integers, and corrections in the path's own short type. That gains
//! nearly the type's bits in each round, provided that the ranks of `X` and `S` add up to the size.
//!
//! For an optimum, `X` is held fixed at `τ`, and the unit matrix at `s` is taken from `S`.

use super::corrector::{Correct, Corrector};
use super::operator::Operator;
use super::residual::FixedOperator;
use crate::budget::{Budget, OutOfTime};
use crate::exact::Symmetric;
use crate::numeric::dense::blocks::Blocks;
use crate::numeric::dense::integers::shifted_product;
use crate::numeric::dense::radix::longest;
use crate::numeric::{Layout, Matrix, Sample, with_precision};
use malachite::Integer;
use malachite::base::num::basic::traits::One;
use rayon::prelude::*;

/// A round that gains fewer bits than this is not converging fast enough to be of use.
const LEAST_GAIN: u64 = 4;
/// The corrector is dense. Past this size, going down the path of a sparse problem costs far less.
const MOST_SPARSE_GENERATORS: usize = 1_000;
/// Numbers are long if they have this many times the bits of a correction.
const LONG: u64 = 10;

/// The iteration's state.
pub struct Polish<'a> {
    generators: &'a [Symmetric],
    layout: &'a Layout,
    sample: Sample,
    /// Whether the limit is that of the [`Optimiser`](crate::numeric::Optimiser).
    is_optimum: bool,
    /// The bits of the corrector's type.
    precision: u64,
    /// The corrector, and to how many bits the residuals vanished when it was formed.
    corrector: Option<(Box<dyn Correct>, u64)>,
}

impl<'a> Polish<'a> {
    /// Starts from a point of the path.
    pub fn new(generators: &'a [Symmetric], layout: &'a Layout, sample: Sample) -> Self {
        let precision = sample.precision;
        Self { generators, layout, is_optimum: false, precision, sample, corrector: None }
    }

    /// Starts from an iterate of the optimiser.
    pub fn optimum(generators: &'a [Symmetric], layout: &'a Layout, sample: Sample) -> Self {
        Self { is_optimum: true, ..Self::new(generators, layout, sample) }
    }

    /// The last two iterates, once the earlier is right to `bits`; nothing if convergence fails.
    pub fn refine(&mut self, bits: u64, budget: &Budget) -> Result<Option<[Sample; 2]>, OutOfTime> {
        let count = self.generators.len();
        if count > MOST_SPARSE_GENERATORS && self.layout.envelope.is_some() {
            return Ok(None);
        }
        let lengthened = self.sample.clone().lengthened(bits + 2 * self.precision);
        self.sample = Sample { precision: bits + 32, ..lengthened };
        let working = self.sample.bits;
        let exact = FixedOperator::new(self.generators, self.layout, working);
        let mut last: Option<(Sample, u64)> = None;
        let mut products = Vec::new();
        loop {
            budget.check()?;
            self.set_s(&exact);
            self.update(&mut products, last.as_ref().map(|last| &last.0));
            let values = exact.apply(&self.sample.point.x);
            let size = longest(products.iter().flat_map(Matrix::entries).chain(&values));
            let accuracy = working.saturating_sub(size);
            if let Some((earlier, before)) = last.take() {
                if before >= bits {
                    return Ok(Some([earlier, self.sample.clone()]));
                }
                if accuracy < before + LEAST_GAIN {
                    return Ok(None);
                }
            }
            last = Some((self.sample.clone(), accuracy));
            let formed = self.corrector.as_ref().map(|&(_, formed)| formed);
            if formed < Some(self.precision.min(accuracy)) {
                self.corrector =
                    self.linearise(accuracy, budget)?.map(|corrector| (corrector, accuracy));
            }
            let Some((corrector, _)) = &self.corrector else { return Ok(None) };
            corrector.correct(&mut self.sample.point, &products, &values, size as i64);
        }
    }

    fn linearise(
        &self,
        accuracy: u64,
        budget: &Budget,
    ) -> Result<Option<Box<dyn Correct>>, OutOfTime> {
        // Pivots that should vanish are as large as the squared error, or as the rounding errors.
        // The floor lies between those and the true pivots, on a scale of bits.
        let floor = -(1.3 * accuracy as f64).min(0.7 * self.precision as f64);
        with_precision!(path: self.precision, T => {
            let mut operator = Operator::<T>::new(self.generators, self.layout);
            let mut point = self.sample.to_reals();
            if self.is_optimum {
                operator.blocks.pop();
                point = point.without_last_block();
            }
            let corrector = Corrector::new(operator, &point, floor, budget)?;
            Ok(corrector.map(|corrector| Box::new(corrector) as Box<dyn Correct>))
        })
    }

    /// Sets `S` by `y`.
    fn set_s(&mut self, exact: &FixedOperator) {
        let Sample { point, bits, .. } = &mut self.sample;
        point.s = exact.adjoint(&point.y);
        if self.is_optimum
            && let [.., margin, _] = &mut point.s[..]
        {
            margin[(0, 0)] -= Integer::ONE << *bits;
        }
    }

    /// Computes `X S`, given its value at the point before if there was one.
    ///
    /// A correction is short, so once the numbers are long, two products with it cost less than one
    /// of the whole matrices.
    fn update(&self, products: &mut Blocks<Integer>, before: Option<&Sample>) {
        let Sample { point, bits, .. } = &self.sample;
        let Some(before) = before.filter(|_| *bits > LONG * self.precision) else {
            let count = point.x.len() - usize::from(self.is_optimum);
            let pairs = point.x[..count].par_iter().zip(&point.s);
            *products = pairs.map(|(x, s)| shifted_product(x, s, *bits)).collect();
            return;
        };
        products.par_iter_mut().enumerate().for_each(|(k, product)| {
            let (x, s) = ([&before.point.x[k], &point.x[k]], [&before.point.s[k], &point.s[k]]);
            let change = |[from, to]: [&Matrix<Integer>; 2]| {
                Matrix::from_fn(to.rows(), to.rows(), |i, j| &to[(i, j)] - &from[(i, j)])
            };
            for term in [(&change(x), s[0]), (x[1], &change(s))] {
                let term = shifted_product(term.0, term.1, *bits);
                product.entries_mut().iter_mut().zip(term.entries()).for_each(|(a, b)| *a += b);
            }
        });
    }
}
