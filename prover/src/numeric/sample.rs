//! A numerical point in a form that does not depend on the floating-point type.

use super::newton::Triple;
use super::volume::Pivoted;
use super::{Layout, Matrix, Real, with_precision};
use malachite::Integer;
use malachite::base::num::logic::traits::SignificantBits;

/// One of two subspaces of symmetric matrices that are each other's orthogonal complement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Half {
    /// The matrices `X` with `<G_k, X> = 0` for every generator.
    Annihilator,
    /// The matrices `S = sum y_k G_k`.
    Span,
}

impl Half {
    /// The orthogonal complement.
    pub fn other(self) -> Self {
        if self == Self::Span { Self::Annihilator } else { Self::Span }
    }
}

/// `X`, `S` and `y` in a layout's coordinates, in fixed point.
#[derive(Clone)]
pub struct Sample {
    pub(super) point: Triple<Integer>,
    /// The fractional bits.
    pub bits: u64,
    /// The bits that were carried in computing it.
    pub precision: u64,
}

/// Numbers in fixed point, right to about one unit.
pub struct Digits {
    /// The numbers times `2^bits`.
    pub values: Matrix<Integer>,
    /// The fractional bits.
    pub bits: u64,
}

impl Digits {
    /// The later of two approximations, cut to the bits in which they agree.
    pub fn agreed<T: Real>(earlier: &Matrix<T>, later: &Matrix<T>) -> Self {
        let pairs = earlier.entries().iter().zip(later.entries());
        let errors =
            pairs.map(|(&a, &b)| (a - b).log2().max(b.log2().max(0.0) - T::PRECISION as f64 + 4.0));
        Self::rounded(later, (-errors.fold(-(T::PRECISION as f64), f64::max) - 1.0).max(0.0) as u64)
    }

    /// The numbers, rounded to so many fractional bits.
    pub fn rounded<T: Real>(values: &Matrix<T>, bits: u64) -> Self {
        Self {
            values: values
                .map(|value| (value.to_fixed(bits as i64 + 8) + Integer::from(128)) >> 8u32),
            bits,
        }
    }

    /// The columns.
    pub fn columns(&self) -> Vec<Vec<Integer>> {
        let column =
            |j: usize| (0..self.values.rows()).map(|i| self.values[(i, j)].clone()).collect();
        (0..self.values.columns()).map(column).collect()
    }

    /// `(B Bᵀ)⁻¹ B`. If some columns of `B` form the identity, these are the matching rows of the
    /// orthogonal projector onto its row space.
    pub fn projector(&self) -> Option<Self> {
        let size = self.values.entries().iter().map(|value| value.significant_bits()).max()?;
        let lost =
            2 * size.saturating_sub(self.bits) + u64::from(self.values.columns().ilog2()) + 2;
        let bits = self.bits.checked_sub(lost)?;
        with_precision!(self.bits + lost, T => {
            let b = self.values.map(|value| T::from_dyadic(value, -(self.bits as i64)));
            let values = solve(&b.times(&b), &b.transpose())?.map(|value| value.to_fixed(bits as i64));
            Some(Self { values, bits })
        })
    }
}

/// `a⁻¹ bᵀ`, for a positive definite `a`.
fn solve<T: Real>(a: &Matrix<T>, b: &Matrix<T>) -> Option<Matrix<T>> {
    let upper = T::inverse_transpose(&T::cholesky(a)?);
    Some(upper.times(&b.times(&upper.transpose())))
}

impl Sample {
    /// Keeps every bit of entries down to the size `2^-depth`.
    pub(super) fn new<T: Real>(point: &Triple<T>, depth: f64) -> Self {
        let bits = T::PRECISION + 10 + depth.max(0.0) as u64;
        Self {
            point: point.map(|value| value.to_fixed(bits as i64)),
            bits,
            precision: T::PRECISION,
        }
    }

    pub(super) fn to_reals<T: Real>(&self) -> Triple<T> {
        self.point.map(|value| T::from_dyadic(value, -(self.bits as i64)))
    }

    /// The blocks of `X` or of `S`.
    pub fn blocks(&self, half: Half) -> &[Matrix<Integer>] {
        if half == Half::Span { &self.point.s } else { &self.point.x }
    }

    /// `y`.
    pub fn y(&self) -> &[Integer] {
        &self.point.y
    }

    /// The rank of each block of one half, for a sample whose errors are far below its eigenvalues.
    pub fn ranks(&self, half: Half) -> Vec<usize> {
        // Half the bits tell zero from small; past a few hundred, more only cost time.
        let bits = self.precision.min(<super::Wide<8> as Real>::PRECISION);
        with_precision!(path: bits, T => {
            let real = |block: &Matrix<Integer>| block.map(|value| T::from_dyadic(value, -(self.bits as i64)));
            let rank = |block: &Matrix<Integer>| Pivoted::new(&real(block), block.rows(), -0.5 * bits as f64).order.len();
            self.blocks(half).iter().map(rank).collect()
        })
    }

    /// The kernel of one block of the limit, taken to have this rank, in the problem's coordinates.
    ///
    /// These are steps 2 and 3 of the paper: the result is the pivots ι, and `[Y; I]` by rows, as far
    /// as it agrees with that of an earlier sample.
    pub fn kernel(
        &self,
        earlier: &Self,
        layout: &Layout,
        half: Half,
        block: usize,
        rank: usize,
    ) -> Option<(Vec<usize>, Digits)> {
        let sign = if half == Half::Span { 1 } else { -1 };
        let exponents: Vec<i64> =
            layout.blocks[block].iter().map(|&i| sign * layout.index_exponents[i]).collect();
        with_precision!(self.precision, T => {
            let real = |sample: &Self| sample.blocks(half)[block].map(|value| T::from_dyadic(value, -(sample.bits as i64)));
            agreed_kernel(&real(earlier), &real(self), rank, &exponents)
        })
    }

    /// The diagonal of each block over the last entry of all, in the half where that is larger and
    /// in the problem's coordinates, as far as it agrees with that of an earlier sample.
    pub fn diagonals(&self, earlier: &Self, layout: &Layout) -> Vec<Digits> {
        let (last, place) = layout.places[layout.places.len() - 1];
        let tau = |sample: &Self, half: Half| sample.blocks(half)[last][(place, place)].clone();
        let (half, sign) = if tau(self, Half::Span) > tau(self, Half::Annihilator) {
            (Half::Span, -2)
        } else {
            (Half::Annihilator, 2)
        };
        let d = &layout.index_exponents;
        with_precision!(self.precision, T => {
            let diagonal = |sample: &Self, block: usize| {
                let real = |value: &Integer| T::from_dyadic(value, -(sample.bits as i64));
                let (indices, unit) = (&layout.blocks[block], real(&tau(sample, half)).inverse());
                let entry = |a: usize| real(&sample.blocks(half)[block][(a, a)]).scale(sign * (d[indices[a]] - d[d.len() - 1]));
                Matrix::from_fn(1, indices.len(), |_, a| entry(a) * unit)
            };
            (0..layout.blocks.len()).map(|block| Digits::agreed(&diagonal(earlier, block), &diagonal(self, block))).collect()
        })
    }
}

fn agreed_kernel<T: Real>(
    earlier: &Matrix<T>,
    later: &Matrix<T>,
    rank: usize,
    exponents: &[i64],
) -> Option<(Vec<usize>, Digits)> {
    let pivoted = Pivoted::new(later, rank, f64::NEG_INFINITY);
    let (pivots, others) = (&pivoted.order, pivoted.others());
    let kernel = |m: &Matrix<T>| {
        let y = solve(&m.select(pivots, pivots), &m.select(&others, pivots))?;
        let mut kernel = Matrix::zeros(others.len(), m.rows());
        for (row, &j) in others.iter().enumerate() {
            kernel[(row, j)] = T::from_f64(1.0);
            for (k, &i) in pivots.iter().enumerate() {
                kernel[(row, i)] = -y[(k, row)].scale(exponents[i] - exponents[j]);
            }
        }
        Some(kernel)
    };
    let digits = Digits::agreed(&kernel(earlier)?, &kernel(later)?);
    Some((pivoted.order, digits))
}
