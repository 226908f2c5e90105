//! The ladder of floating-point types, and the choice of one at run time.

use crate::numeric::Real;

/// The bits of the longest type that the interior-point methods use.
pub const MOST_PATH_BITS: u64 = <crate::numeric::Wide<64> as Real>::PRECISION;
/// The bits of the longest type.
pub const MOST_BITS: u64 = <crate::numeric::Wide<256> as Real>::PRECISION;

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
    use malachite::base::num::arithmetic::traits::{Floor, FloorSqrt};
    use malachite::base::num::logic::traits::SignificantBits;
    use malachite::{Integer, Rational};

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
