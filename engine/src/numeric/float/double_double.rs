//! The unevaluated sum of two doubles: twice the bits at about ten times the cost.

use crate::exact::doubles;
use crate::numeric::dense::lanes::LANES;
use crate::numeric::{Matrix, Real};
use malachite::Integer;
use std::hint::black_box;
use std::ops::{Add, Div, Mul, Neg, Sub};

/// `high + low`, where `low` is at most half a unit in the last place of `high`.
#[derive(Clone, Copy, Debug)]
pub struct DoubleDouble {
    high: f64,
    low: f64,
}

/// The rounded sum and its exact error (Knuth).
#[inline(always)]
fn two_sum(a: f64, b: f64) -> (f64, f64) {
    let sum = a + b;
    let part = sum - a;
    (sum, (a - (sum - part)) + (b - part))
}

/// The rounded product and its exact error. Dekker's splitting needs no fused multiply-add, which
/// is a library call unless the whole binary is built for one kind of processor.
#[inline(always)]
fn two_product(a: f64, b: f64) -> (f64, f64) {
    let halves = |x: f64| {
        let spread = x * f64::from((1 << 27) + 1);
        let high = spread - (spread - x);
        (high, x - high)
    };
    let ((a1, a2), (b1, b2), product) = (halves(a), halves(b), a * b);
    (product, ((a1 * b1 - product) + a1 * b2 + a2 * b1) + a2 * b2)
}

impl DoubleDouble {
    #[inline(always)]
    fn new(high: f64, low: f64) -> Self {
        let (high, low) = two_sum(high, low);
        Self { high, low }
    }
}

impl Add for DoubleDouble {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let (sum, error) = two_sum(self.high, other.high);
        Self::new(sum, error + (self.low + other.low))
    }
}

impl Neg for DoubleDouble {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self { high: -self.high, low: -self.low }
    }
}

impl Sub for DoubleDouble {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self.add(-other)
    }
}

impl Mul for DoubleDouble {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        let (product, error) = two_product(self.high, other.high);
        Self::new(product, error + (self.high * other.low + self.low * other.high))
    }
}

impl Div for DoubleDouble {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        let first = Self::from_f64(self.high / other.high);
        Self::new(first.high, (self - first * other).high / other.high)
    }
}

/// Adds `a · b` to a rounded sum and its error, with fused multiply-adds.
#[inline(always)]
fn add_product((high, low): (f64, f64), a: DoubleDouble, b: DoubleDouble) -> (f64, f64) {
    let product = a.high * b.high;
    let error = a.high.mul_add(b.low, a.low.mul_add(b.high, a.high.mul_add(b.high, -product)));
    let (sum, lost) = two_sum(high, product);
    (sum, low + (error + lost))
}

/// One row of a product, compiled once for each instruction set.
struct Row<'a> {
    left: &'a [DoubleDouble],
    /// For each few columns of the product and each term, the high parts and then the low ones.
    right: &'a [[[f64; LANES]; 2]],
    product: &'a mut [DoubleDouble],
}

impl pulp::WithSimd for Row<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: pulp::Simd>(self, _: S) {
        for (entries, right) in
            self.product.chunks_mut(LANES).zip(self.right.chunks(self.left.len()))
        {
            let (mut high, mut low) = ([0.0; LANES], [0.0; LANES]);
            for (&a, b) in self.left.iter().zip(right) {
                for lane in 0..LANES {
                    let b = DoubleDouble { high: b[0][lane], low: b[1][lane] };
                    (high[lane], low[lane]) = add_product((high[lane], low[lane]), a, b);
                }
            }
            // Seeing the sums stored in pairs, the compiler would pair them in the loop above too,
            // which makes it four times slower.
            let (high, low) = (black_box(high), black_box(low));
            for (entry, (high, low)) in entries.iter_mut().zip(high.into_iter().zip(low)) {
                *entry = DoubleDouble::new(high, low);
            }
        }
    }
}

/// An inner product in independent lanes, compiled once for each instruction set.
struct Dot<'a>(&'a [[DoubleDouble; LANES]], &'a [[DoubleDouble; LANES]]);

impl pulp::WithSimd for Dot<'_> {
    type Output = DoubleDouble;

    #[inline(always)]
    fn with_simd<S: pulp::Simd>(self, _: S) -> DoubleDouble {
        let (mut high, mut low) = ([0.0; LANES], [0.0; LANES]);
        for (a, b) in self.0.iter().zip(self.1) {
            for lane in 0..LANES {
                (high[lane], low[lane]) = add_product((high[lane], low[lane]), a[lane], b[lane]);
            }
        }
        let merge = |(sum, error): (f64, f64), lane: usize| {
            let (sum, lost) = two_sum(sum, high[lane]);
            (sum, error + (lost + low[lane]))
        };
        let (sum, error) = (0..LANES).fold((0.0, 0.0), merge);
        DoubleDouble::new(sum, error)
    }
}

impl Real for DoubleDouble {
    const PRECISION: u64 = 100;
    const ZERO: Self = Self { high: 0.0, low: 0.0 };

    fn from_f64(value: f64) -> Self {
        Self { high: value, low: 0.0 }
    }

    fn from_dyadic(mantissa: &Integer, exponent: i64) -> Self {
        let high = f64::from_dyadic(mantissa, exponent);
        Self::new(high, f64::from_dyadic(&(mantissa - high.to_fixed(-exponent)), exponent))
    }

    fn to_fixed(self, bits: i64) -> Integer {
        self.high.to_fixed(bits) + self.low.to_fixed(bits)
    }

    fn split(self) -> (f64, i64) {
        (self.high, 0)
    }

    fn scale(self, exponent: i64) -> Self {
        Self { high: doubles::scale(self.high, exponent), low: doubles::scale(self.low, exponent) }
    }

    fn product(a: &Matrix<Self>, b: &Matrix<Self>) -> Matrix<Self> {
        if a.rows().min(a.columns()).min(b.rows()) < LANES / 2 {
            return a.plain_product(b);
        }
        let mut right = vec![[[0.0; LANES]; 2]; b.rows().div_ceil(LANES) * b.columns()];
        for j in 0..b.rows() {
            for (parts, entry) in right[j / LANES * b.columns()..].iter_mut().zip(b.row(j)) {
                (parts[0][j % LANES], parts[1][j % LANES]) = (entry.high, entry.low);
            }
        }
        let mut product = Matrix::zeros(a.rows(), b.rows());
        product.fill_rows(0..a.rows(), a.entries().len() * b.rows() / 4, |i, product| {
            pulp::Arch::new().dispatch(Row { left: a.row(i), right: &right, product });
        });
        product
    }

    fn dot(a: &[Self], b: &[Self]) -> Self {
        let length = a.len().min(b.len());
        let ((a, a_rest), (b, b_rest)) = (a[..length].as_chunks(), b[..length].as_chunks());
        let start = if a.is_empty() { Self::ZERO } else { pulp::Arch::new().dispatch(Dot(a, b)) };
        let (sum, error) =
            a_rest.iter().zip(b_rest).fold((start.high, start.low), |(sum, error), (a, b)| {
                let (product, inexact) = two_product(a.high, b.high);
                let (sum, lost) = two_sum(sum, product);
                (sum, error + (lost + inexact + (a.high * b.low + a.low * b.high)))
            });
        Self::new(sum, error)
    }
}
