//! Thousands of digits of the path's limit, by Gauss-Newton on `A(X) = 0`, `X · sum y_k G_k = 0`.
//!
//! Residues are taken in long integers, and corrections in the path's own short type. That gains
//! nearly the type's bits in each round, provided that the ranks of `X` and `S` add up to the size.

use super::boundary::Interior;
use super::newton::Triple;
use super::operator::{Blocks, Operator, product, sum};
use super::volume::Pivoted;
use super::{Layout, Matrix, Real, Sample, add_multiple, with_precision};
use crate::budget::{Budget, OutOfTime};
use crate::exact::Symmetric;
use malachite::Integer;
use malachite::base::num::arithmetic::traits::AddMulAssign;
use malachite::base::num::basic::traits::Zero;
use malachite::base::num::logic::traits::SignificantBits;
use rayon::prelude::*;

/// A round that gains fewer bits than this is not converging fast enough to be of use.
const LEAST_GAIN: u64 = 4;

/// The iteration's state.
pub struct Polish<'a> {
    generators: &'a [Symmetric],
    layout: &'a Layout,
    sample: Sample,
    /// The bits of the corrector's type.
    precision: u64,
    /// The corrector, and to how many bits the residues vanished when it was formed.
    corrector: Option<(Box<dyn Correct>, u64)>,
}

impl<'a> Polish<'a> {
    /// Starts from a point of the path .
    pub fn new(generators: &'a [Symmetric], layout: &'a Layout, sample: Sample) -> Self {
        Self { generators, layout, precision: sample.precision, sample, corrector: None }
    }

    /// The last two iterates, once the earlier is right to `bits`; nothing if convergence fails.
    pub fn refine(&mut self, bits: u64, budget: &Budget) -> Result<Option<[Sample; 2]>, OutOfTime> {
        let working = (bits + 2 * self.precision).max(self.sample.bits);
        let point = self.sample.point.map(|value| value << (working - self.sample.bits));
        self.sample = Sample { point, bits: working, precision: bits + 32 };
        let exact = Operator::with(self.generators, self.layout, |value, scale| {
            let (mantissa, exponent) = value.dyadic(working);
            (mantissa.into_owned(), exponent + scale)
        });
        let mut last = None;
        loop {
            budget.check()?;
            let (products, values) = residues(&exact, &mut self.sample.point, working);
            let entries = products.iter().flat_map(Matrix::entries).chain(&values);
            let size = entries.map(|value| value.significant_bits()).max().unwrap_or(0);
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
            if self
                .corrector
                .as_ref()
                .is_none_or(|&(_, formed)| formed < self.precision.min(accuracy))
            {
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
        let floor = -(1.3 * accuracy as f64).min(0.7 * self.precision as f64);
        with_precision!(path: self.precision, T => {
            let operator = Operator::<T>::new(self.generators, self.layout);
            let corrector = Corrector::new(operator, &self.sample.to_reals(), floor, budget)?;
            Ok(corrector.map(|corrector| Box::new(corrector) as Box<dyn Correct>))
        })
    }
}

/// Sets `S = sum y_k G_k`, and returns `X S` and `A(X)`.
fn residues(
    exact: &Operator<(Integer, i64)>,
    point: &mut Triple<Integer>,
    bits: u64,
) -> (Blocks<Integer>, Vec<Integer>) {
    let mut values = vec![Integer::ZERO; exact.count];
    let mut products = Vec::new();
    for (((n, parts), x), s) in exact.blocks.iter().zip(&point.x).zip(&mut point.s) {
        s.entries_mut().fill(Integer::ZERO);
        for part in parts {
            for (&(i, j), (mantissa, exponent)) in part.places.iter().zip(&part.values) {
                s[(i, j)] += (mantissa * &point.y[part.generator]) << *exponent;
                values[part.generator] += (mantissa * &x[(i, j)]) << (exponent + i64::from(i != j));
            }
        }
        (0..*n).for_each(|i| (0..i).for_each(|j| s[(i, j)] = s[(j, i)].clone()));
        let mut product = Matrix::from_fn(*n, *n, |_, _| Integer::ZERO);
        product.entries_mut().par_iter_mut().with_min_len(64).enumerate().for_each(
            |(place, sum)| {
                x.row(place / n)
                    .iter()
                    .zip(s.row(place % n))
                    .for_each(|(a, b)| sum.add_mul_assign(a, b));
                *sum >>= bits;
            },
        );
        products.push(product);
    }
    (products, values)
}

trait Correct {
    /// Moves `X` and `y` so as to cancel the residues, which have at most `size` bits.
    fn correct(
        &self,
        point: &mut Triple<Integer>,
        products: &[Matrix<Integer>],
        values: &[Integer],
        size: i64,
    );
}

/// The linearised equations, with `P` the projector onto the range of `X`, and `R = X S`:
///
/// `P ΔS P = -X⁺ R P`, and `ΔX = P (sum w_k G_k) P - (I + P)(R + X ΔS) S⁺`, symmetrised, has `A(ΔX) = -A(X)`.
///
/// The first fixes `Δy` up to the kernel of `K = <G_k, P G_l P>`, and the second fixes the rest.
struct Corrector<T> {
    operator: Operator<T>,
    x: Blocks<T>,
    projector: Blocks<T>,
    x_inverse: Blocks<T>,
    s_inverse: Blocks<T>,
    /// `K`, and its kernel by rows and by columns.
    inside: PseudoInverse<T>,
    kernel: [Matrix<T>; 2],
    /// `M = <G_k, X G_l S⁺>`, and its restriction to that kernel.
    across: Matrix<T>,
    restricted: PseudoInverse<T>,
}

impl<T: Real> Corrector<T> {
    fn new(
        operator: Operator<T>,
        point: &Triple<T>,
        floor: f64,
        budget: &Budget,
    ) -> Result<Option<Self>, OutOfTime> {
        let (mut x, mut projector, mut x_inverse, mut s_inverse) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        let one = T::from_f64(1.0);
        for (whole, block) in sum(point.x.clone(), one, &point.s).iter().zip(&point.x) {
            let Some(inverse) = Interior::new(whole).map(|whole| whole.inverse()) else {
                return Ok(None);
            };
            let p = nearest_projector(block.times(&inverse));
            let mut q = Matrix::scalar(p.rows(), one);
            q.add(-one, &p);
            x.push(p.times(block).times(&p));
            x_inverse.push(p.times(&inverse).times(&p));
            s_inverse.push(q.times(&inverse).times(&q));
            projector.push(p);
        }
        let (inside, pivoted) =
            PseudoInverse::new(&operator.schur(&projector, &projector, budget)?, floor);
        let kernel = pivoted.kernel();
        let across = operator.schur(&x, &s_inverse, budget)?;
        let (restricted, _) = PseudoInverse::new(&kernel.times(&across).times(&kernel), floor);
        let kernel = [kernel.clone(), kernel.transpose()];
        Ok(Some(Self {
            operator,
            x,
            projector,
            x_inverse,
            s_inverse,
            inside,
            kernel,
            across,
            restricted,
        }))
    }

    /// The transpose of `(I + P) E S⁺`, given that of `E`.
    fn turn(&self, transposed: &Blocks<T>) -> Blocks<T> {
        let right =
            product(&self.s_inverse, &transposed.iter().map(Matrix::transpose).collect::<Vec<_>>());
        sum(product(&right, &self.projector), T::from_f64(1.0), &right)
    }
}

impl<T: Real> Correct for Corrector<T> {
    fn correct(
        &self,
        point: &mut Triple<Integer>,
        products: &[Matrix<Integer>],
        values: &[Integer],
        size: i64,
    ) {
        let (one, two) = (T::from_f64(1.0), T::from_f64(2.0));
        let real = |value: &Integer| T::from_dyadic(value, -size);
        let r: Blocks<T> = products.iter().map(|block| block.map(real).transpose()).collect();
        // The corrections below are all negated, and subtracted at the end.
        let mut y = self
            .inside
            .solve(&self.operator.apply(&product(&product(&self.x_inverse, &r), &self.projector)));
        let mut unmet: Vec<T> = values.iter().map(real).collect();
        add_multiple(&mut unmet, -one, &self.operator.apply(&self.turn(&r)));
        add_multiple(&mut unmet, two, &self.across.apply(&y));
        let more = self.kernel[1].apply(&self.restricted.solve(&self.kernel[0].apply(&unmet)));
        add_multiple(&mut y, T::from_f64(-0.5), &more);
        add_multiple(&mut unmet, -one, &self.across.apply(&more));

        let inside = product(
            &product(&self.projector, &self.operator.adjoint(&self.inside.solve(&unmet))),
            &self.projector,
        );
        let moved = sum(r, -one, &product(&self.operator.adjoint(&y), &self.x));
        for (x, mut change) in point.x.iter_mut().zip(sum(inside, one, &self.turn(&moved))) {
            change.symmetrise();
            x.entries_mut()
                .iter_mut()
                .zip(change.entries())
                .for_each(|(x, change)| *x -= change.to_fixed(size));
        }
        point.y.iter_mut().zip(y).for_each(|(y, change)| *y -= change.to_fixed(size));
    }
}

/// Drives the eigenvalues to 0 and 1 by `P ← 3P² - 2P³`, which squares their distance from there.
fn nearest_projector<T: Real>(mut p: Matrix<T>) -> Matrix<T> {
    for _ in 0..4 {
        p.symmetrise();
        let square = p.times(&p);
        let cube = square.times(&p);
        p = square.map(|&entry| entry * T::from_f64(3.0));
        p.add(T::from_f64(-2.0), &cube);
    }
    p
}

/// Solves a consistent system with a singular PSD matrix, setting the unknowns without a pivot to 0.
struct PseudoInverse<T> {
    pivots: Vec<usize>,
    factor: Matrix<T>,
}

impl<T: Real> PseudoInverse<T> {
    /// Pivots below `2^floor`, relative to the larger of 1 and the diagonal, count as zero.
    fn new(a: &Matrix<T>, floor: f64) -> (Self, Pivoted<T>) {
        let top = (0..a.rows()).map(|i| a[(i, i)].log2()).fold(0.0, f64::max);
        let pivoted = Pivoted::new(a, a.rows(), top + floor);
        (Self { factor: pivoted.rows(&pivoted.order), pivots: pivoted.order.clone() }, pivoted)
    }

    fn solve(&self, b: &[T]) -> Vec<T> {
        let mut x = vec![T::ZERO; b.len()];
        let solved = self.factor.solve(&self.pivots.iter().map(|&i| b[i]).collect::<Vec<_>>());
        self.pivots.iter().zip(solved).for_each(|(&i, value)| x[i] = value);
        x
    }
}
