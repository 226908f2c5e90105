//! The floating-point types that the numerical code is generic over.

use crate::exact::{Number, doubles};
use crate::numeric::Matrix;
use crate::numeric::dense::panels;
use malachite::Integer;
use std::ops::{Add, Div, Mul, Neg, Sub};

/// A binary floating-point number.
pub trait Real:
    Copy
    + Send
    + Sync
    + 'static
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
{
    /// How many bits of a result can be relied on.
    const PRECISION: u64;
    /// Whether this is `f64`, whose product of matrices is far faster than its inner products.
    const IS_DOUBLE: bool = Self::PRECISION < 64;
    /// Whether this consists of doubles, so that its loops can run on the vector units.
    const IS_SHORT: bool = Self::PRECISION < 128;
    /// 0.
    const ZERO: Self;

    /// A double, exactly.
    fn from_f64(value: f64) -> Self;

    /// `mantissa · 2^exponent`.
    fn from_dyadic(mantissa: &Integer, exponent: i64) -> Self;

    /// `self · 2^bits` as an integer, with an error of about one unit.
    fn to_fixed(self, bits: i64) -> Integer;

    /// The same, rounded to the nearest integer.
    fn to_nearest(self, bits: i64) -> Integer {
        // Most are so short that a double holds them, with bits to spare.
        let short = self.scale(bits).to_f64();
        if short.abs() < (1u64 << if Self::IS_DOUBLE { 62 } else { 44 }) as f64 {
            return Integer::from(short.round_ties_even() as i64);
        }
        (self.to_fixed(bits + 8) + Integer::from(128)) >> 8u32
    }

    /// A double and a power of two whose product is about `self`.
    fn split(self) -> (f64, i64);

    /// `self · 2^exponent`.
    fn scale(self, exponent: i64) -> Self;

    /// `1 / sqrt(self)`, for a positive number.
    fn inverse_sqrt(self) -> Self {
        let (mantissa, exponent) = self.split();
        let start = doubles::scale(mantissa, exponent & 1).sqrt().recip();
        let one = Self::from_f64(1.0);
        newton(Self::from_f64(start).scale(-(exponent >> 1)), |x| {
            x + (x * (one - self * x * x)).scale(-1)
        })
    }

    /// `1 / self`.
    fn inverse(self) -> Self {
        let (mantissa, exponent) = self.split();
        let one = Self::from_f64(1.0);
        newton(Self::from_f64(mantissa.recip()).scale(-exponent), |x| x + x * (one - self * x))
    }

    /// The mean of two numbers.
    fn midpoint(self, other: Self) -> Self {
        (self + other).scale(-1)
    }

    /// An exact number times `2^exponent`.
    fn from_number(number: &Number, exponent: i64) -> Self {
        let (mantissa, more) = number.dyadic(Self::PRECISION + 16);
        Self::from_dyadic(&mantissa, exponent + more)
    }

    /// The nearest double.
    fn to_f64(self) -> f64 {
        let (mantissa, exponent) = self.split();
        doubles::scale(mantissa, exponent)
    }

    /// The binary logarithm of the absolute value.
    fn log2(self) -> f64 {
        let (mantissa, exponent) = self.split();
        mantissa.abs().log2() + exponent as f64
    }

    /// Whether the number is finite and above 0.
    fn is_positive(self) -> bool {
        let mantissa = self.split().0;
        mantissa > 0.0 && mantissa.is_finite()
    }

    /// The inner product, over the length of the shorter slice.
    fn dot(a: &[Self], b: &[Self]) -> Self;

    /// `a · bᵀ`.
    fn product(a: &Matrix<Self>, b: &Matrix<Self>) -> Matrix<Self> {
        a.plain_product(b)
    }

    /// `aᵀ · b`.
    fn transposed_product(a: &Matrix<Self>, b: &Matrix<Self>) -> Matrix<Self> {
        Self::product(&a.transpose(), &b.transpose())
    }

    /// `U Uᵀ`, for an upper triangular `U`.
    fn triangular_square(upper: &Matrix<Self>) -> Matrix<Self> {
        panels::triangular_square(upper)
    }

    /// The `U` with `Uᵀ U = a`, if `a` is numerically positive definite. Of both, only the upper
    /// triangle counts.
    fn cholesky(a: Matrix<Self>) -> Option<Matrix<Self>> {
        panels::cholesky(&a)
    }

    /// The inverse of an upper triangle.
    fn invert_upper(upper: &Matrix<Self>) -> Matrix<Self> {
        panels::invert_upper(upper)
    }
}

/// Repeats a step that doubles the right bits, from a double's to the type's.
fn newton<T: Real>(start: T, step: impl Fn(T) -> T) -> T {
    const START_BITS: u64 = 50;
    let doublings = T::PRECISION.div_ceil(START_BITS).next_power_of_two().ilog2();
    (0..doublings).fold(start, |x, _| step(x))
}
