//! The floating-point types that the numerical code is generic over.

use super::Matrix;
use crate::exact::{Number, bridge};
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
        let start = bridge::scale(mantissa, exponent & 1).sqrt().recip();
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

    /// An exact number times `2^exponent`.
    fn from_number(number: &Number, exponent: i64) -> Self {
        let (mantissa, more) = number.dyadic(Self::PRECISION + 16);
        Self::from_dyadic(&mantissa, exponent + more)
    }

    /// The nearest double.
    fn to_f64(self) -> f64 {
        let (mantissa, exponent) = self.split();
        bridge::scale(mantissa, exponent)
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

/// The bits of the longest type that the interior-point methods use.
pub const MOST_PATH_BITS: u64 = <super::Wide<64> as Real>::PRECISION;
/// The bits of the longest type.
pub const MOST_BITS: u64 = <super::Wide<256> as Real>::PRECISION;

/// Evaluates an expression with a type name bound to the shortest [`Real`] of at least so many bits,
/// or else to the longest. After `path:`, the longest has about 4,000 bits: an interior-point method
/// in more would take too long to run, and to compile.
macro_rules! with_precision {
    (path: $bits:expr, $real:ident => $body:expr) => {
        $crate::numeric::with_precision!(@limbs $bits, $real => $body; 4, 8, 16, 32; 64)
    };
    ($bits:expr, $real:ident => $body:expr) => {
        $crate::numeric::with_precision!(@limbs $bits, $real => $body; 4, 8, 16, 32, 64, 128; 256)
    };
    (@limbs $bits:expr, $real:ident => $body:expr; $($limbs:literal),*; $most:literal) => {
        $crate::numeric::with_precision!(@types $bits, $real => $body;
            f64, $crate::numeric::DoubleDouble $(, $crate::numeric::Wide<$limbs>)*;
            $crate::numeric::Wide<$most>)
    };
    (@types $bits:expr, $real:ident => $body:expr; $($type:ty),*; $longest:ty) => {
        match $bits {
            $(bits if bits <= <$type as $crate::numeric::Real>::PRECISION => {
                type $real = $type;
                $body
            })*
            _ => {
                type $real = $longest;
                $body
            }
        }
    };
}
pub(crate) use with_precision;

/// The bits of each type in turn.
pub fn precisions() -> impl Iterator<Item = u64> {
    let next =
        |&bits: &u64| (bits < MOST_BITS).then(|| with_precision!(bits + 1, T => T::PRECISION));
    std::iter::successors(Some(<f64 as Real>::PRECISION), next)
}

#[cfg(test)]
mod tests {
    use super::*;
    use malachite::Rational;
    use malachite::base::num::arithmetic::traits::{Floor, FloorSqrt};
    use malachite::base::num::logic::traits::SignificantBits;

    fn assert_accurate<T: Real>() {
        let bits = T::PRECISION as i64;
        let exact = |p: i64, q: i64| Rational::from_signeds(p, q);
        let real = |value: &Rational| T::from_number(&value.clone().into(), 0);
        let close = |found: T, wanted: Integer| {
            assert!((found.to_fixed(bits) - wanted).significant_bits() <= 7, "{bits} bits")
        };
        let values =
            [exact(1, 3), exact(-22, 7), exact(1, 1 << 40), exact(0, 1), exact(-1, 3), exact(1, 1)];
        for a in &values {
            for b in &values {
                close(real(a) + real(b), ((a + b) << bits).floor());
                close(real(a) - real(b), ((a - b) << bits).floor());
                close(real(a) * real(b), ((a * b) << bits).floor());
            }
            close(real(a) / real(&exact(-7, 5)), ((a / exact(-7, 5)) << bits).floor());
        }
        close(real(&exact(1, 2)).inverse_sqrt(), (Integer::from(2) << (2 * bits)).floor_sqrt());
        let (a, b): (Vec<T>, Vec<T>) =
            (1..=19).map(|k| (real(&exact(k % 3 - 1, k)), real(&exact(k, 3)))).unzip();
        close(T::dot(&a, &b), 0.into());
    }

    #[test]
    fn every_type_has_the_bits_it_promises() {
        assert_eq!(precisions().last(), Some(MOST_BITS));
        precisions().for_each(|bits| with_precision!(bits, T => assert_accurate::<T>()));
    }
}
