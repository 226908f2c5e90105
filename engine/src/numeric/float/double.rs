//! Doubles, with the large kernels handed to faer.

use crate::exact::doubles;
use crate::numeric::dense::matrix::LEAST_VECTOR;
use crate::numeric::dense::panels;
use crate::numeric::{Matrix, Real};
use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::cholesky::llt::factor::{cholesky_in_place, cholesky_in_place_scratch};
use faer::linalg::matmul::matmul;
use faer::linalg::matmul::triangular::{self, BlockStructure};
use faer::linalg::triangular_inverse::invert_lower_triangular;
use faer::{Accum, MatMut, MatRef, Par};
use malachite::Integer;

/// Below this many multiplications, plain loops beat the set-up of a blocked kernel.
const LEAST_BLOCKED_WORK: usize = 6 * 6 * 6;
/// The same for a kernel on a triangular matrix, whose set-up is longer.
const LEAST_TRIANGULAR_WORK: usize = 32 * 32 * 32;
/// Below this many, one thread beats two.
const LEAST_PARALLEL_WORK: usize = 110 * 110 * 110;

fn threads(work: usize) -> Par {
    // A fixed split keeps the rounding, and so the certificate, the same for any number of cores.
    match work / LEAST_PARALLEL_WORK {
        0 => Par::Seq,
        1..64 => Par::rayon(2),
        _ => Par::rayon(4),
    }
}

fn view(a: &Matrix<f64>) -> MatRef<'_, f64> {
    MatRef::from_row_major_slice(a.entries(), a.rows(), a.columns())
}

fn view_mut(a: &mut Matrix<f64>) -> MatMut<'_, f64> {
    let (rows, columns) = (a.rows(), a.columns());
    MatMut::from_row_major_slice_mut(a.entries_mut(), rows, columns)
}

/// `a · b`, computed as its transpose because faer prefers to write by columns.
fn multiply(a: MatRef<'_, f64>, b: MatRef<'_, f64>) -> Matrix<f64> {
    let mut product = Matrix::zeros(a.nrows(), b.ncols());
    let (into, work) = (view_mut(&mut product), a.nrows() * a.ncols() * b.ncols());
    matmul(into.transpose_mut(), Accum::Replace, b.transpose(), a.transpose(), 1.0, threads(work));
    product
}

/// Has the kernel for products look at the processor's caches, which takes a millisecond, on a
/// thread that has nothing else to do.
pub fn prepare_kernel() {
    let ones = Matrix::from_fn(32, 32, |_, _| 1.0);
    rayon::spawn(move || drop(std::hint::black_box(f64::product(&ones, &ones))));
}

/// An inner product in independent lanes, compiled once for each instruction set.
struct Dot<'a>(&'a [f64], &'a [f64]);

impl pulp::WithSimd for Dot<'_> {
    type Output = f64;

    #[inline(always)]
    fn with_simd<S: pulp::Simd>(self, _: S) -> f64 {
        let ((a, a_rest), (b, b_rest)) = (self.0.as_chunks::<16>(), self.1.as_chunks::<16>());
        let mut lanes = [0.0; 16];
        for (a, b) in a.iter().zip(b) {
            for lane in 0..16 {
                lanes[lane] += a[lane] * b[lane];
            }
        }
        let sum = |k: usize| (lanes[k] + lanes[k + 4]) + (lanes[k + 8] + lanes[k + 12]);
        (sum(0) + sum(1)) + (sum(2) + sum(3)) + short_dot(a_rest, b_rest)
    }
}

/// The inner product of slices of one length.
#[inline(always)]
fn short_dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    let mut lanes = [0.0; 4];
    for (a, b) in a.iter().zip(b) {
        for lane in 0..4 {
            lanes[lane] += a[lane] * b[lane];
        }
    }
    let sum = (lanes[0] + lanes[2]) + (lanes[1] + lanes[3]);
    a_rest.iter().zip(b_rest).fold(sum, |sum, (a, b)| sum + a * b)
}

impl Real for f64 {
    const PRECISION: u64 = 50;
    const ZERO: Self = 0.0;

    fn from_f64(value: f64) -> Self {
        value
    }

    fn from_dyadic(mantissa: &Integer, exponent: i64) -> Self {
        let (mantissa, more) = doubles::split(mantissa);
        doubles::scale(mantissa, exponent + more)
    }

    fn to_fixed(self, bits: i64) -> Integer {
        let exponent = (self.to_bits() >> 52 & 0x7ff) as i64 - 1075;
        Integer::from(doubles::scale(self, -exponent) as i64) << (exponent + bits)
    }

    fn split(self) -> (f64, i64) {
        (self, 0)
    }

    fn scale(self, exponent: i64) -> Self {
        doubles::scale(self, exponent)
    }

    fn to_f64(self) -> f64 {
        self
    }

    fn inverse_sqrt(self) -> Self {
        self.sqrt().recip()
    }

    fn inverse(self) -> Self {
        self.recip()
    }

    fn midpoint(self, other: Self) -> Self {
        0.5 * (self + other)
    }

    #[inline]
    fn dot(a: &[Self], b: &[Self]) -> Self {
        let length = a.len().min(b.len());
        let (a, b) = (&a[..length], &b[..length]);
        if length < 2 * LEAST_VECTOR {
            short_dot(a, b)
        } else {
            pulp::Arch::new().dispatch(Dot(a, b))
        }
    }

    fn product(a: &Matrix<Self>, b: &Matrix<Self>) -> Matrix<Self> {
        if a.entries().len() * b.rows() < LEAST_BLOCKED_WORK {
            return a.plain_product(b);
        }
        multiply(view(a), view(b).transpose())
    }

    fn transposed_product(a: &Matrix<Self>, b: &Matrix<Self>) -> Matrix<Self> {
        multiply(view(a).transpose(), view(b))
    }

    fn triangular_square(upper: &Matrix<Self>) -> Matrix<Self> {
        let n = upper.rows();
        if n.pow(3) < LEAST_TRIANGULAR_WORK {
            return Self::product(upper, upper);
        }
        let mut square = Matrix::zeros(n, n);
        triangular::matmul(
            view_mut(&mut square).transpose_mut(),
            BlockStructure::TriangularLower,
            Accum::Replace,
            view(upper),
            BlockStructure::TriangularUpper,
            view(upper).transpose(),
            BlockStructure::TriangularLower,
            1.0,
            threads(n.pow(3) / 6),
        );
        square.mirror_upper();
        square
    }

    fn cholesky(mut a: Matrix<Self>) -> Option<Matrix<Self>> {
        let (n, parameters) = (a.rows(), Default::default());
        let threads = threads(n.pow(3) / 6);
        let mut buffer = MemBuffer::new(cholesky_in_place_scratch::<f64>(n, threads, parameters));
        let (lower, stack) = (view_mut(&mut a).transpose_mut(), MemStack::new(&mut buffer));
        cholesky_in_place(lower, Default::default(), threads, stack, parameters).ok()?;
        Some(a)
    }

    fn invert_upper(upper: &Matrix<Self>) -> Matrix<Self> {
        let n = upper.rows();
        if n.pow(3) < LEAST_TRIANGULAR_WORK {
            return panels::invert_upper(upper);
        }
        let mut inverse = Matrix::zeros(n, n);
        let into = view_mut(&mut inverse).transpose_mut();
        invert_lower_triangular(into, view(upper).transpose(), threads(n.pow(3) / 6));
        inverse
    }
}
