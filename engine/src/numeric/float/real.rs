//! The floating-point types that the numerical code is generic over.

use crate::exact::{Number, doubles};
use crate::numeric::Matrix;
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
    /// Whether a product of matrices takes far less time than its inner products one by one.
    const HAS_FAST_PRODUCT: bool = false;
    /// 0.
    const ZERO: Self;

    /// A double, exactly.
    fn from_f64(value: f64) -> Self;

    /// `mantissa · 2^exponent`.
    fn from_dyadic(mantissa: &Integer, exponent: i64) -> Self;

    /// `self · 2^bits` as an integer, with an error of about one unit.
    fn to_fixed(self, bits: i64) -> Integer;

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
        a.transpose().plain_product(&b.transpose())
    }

    /// `U Uᵀ`, for an upper triangular `U`.
    fn triangular_square(upper: &Matrix<Self>) -> Matrix<Self> {
        upper.plain_triangular_square()
    }

    /// The lower triangular `L` with `L Lᵀ = a`, if `a` is numerically positive definite.
    fn cholesky(a: &Matrix<Self>) -> Option<Matrix<Self>> {
        a.plain_cholesky()
    }

    /// `L⁻ᵀ`, for a lower triangular `L`.
    fn inverse_transpose(lower: &Matrix<Self>) -> Matrix<Self> {
        lower.plain_inverse_transpose()
    }
}

/// Repeats a step that doubles the right bits, from a double's to the type's.
fn newton<T: Real>(start: T, step: impl Fn(T) -> T) -> T {
    const START_BITS: u64 = 50;
    let doublings = T::PRECISION.div_ceil(START_BITS).next_power_of_two().ilog2();
    (0..doublings).fold(start, |x, _| step(x))
}
