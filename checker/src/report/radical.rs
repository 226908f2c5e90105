//! Writes a root of a quadratic with a square root.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use sdpcert_kernel::question::Isolated;

/// With longer coefficients, the radical is no easier to read than the polynomial.
const MOST_BITS: u64 = 64;
/// Squares of numbers up to this are taken out of the radical. Larger ones may stay, harmlessly.
const LARGEST_EXTRACTED: u32 = 1000;

/// The root as `(u ± w*sqrt(d))/n`, if it is irrational and its polynomial a short quadratic.
///
/// The roots of `a v² + b v + c` are those `v` with `2av + b = ±√D`, where `D = b² - 4ac`. The
/// result is the one that is shown to lie in the interval.
pub fn radical(root: &Isolated) -> Option<String> {
    let [c, b, a] = &root.polynomial[..] else { return None };
    if a.is_zero() || root.polynomial.iter().any(|n| n.bits() > MOST_BITS) {
        return None;
    }
    let (discriminant, b, a) = (b * b - a * c * 4u8, b * a.signum(), a.abs());
    if discriminant.is_negative() || discriminant.sqrt().pow(2) == discriminant {
        return None;
    }
    // `t·|t|` rises with `t`, and is `±D` at `±√D`. Unreduced, it needs no gcd of long numbers.
    let exceeds = |v: &BigRational, bound: &BigInt| {
        let t = v.numer() * &a * 2u8 + &b * v.denom();
        t.abs() * t > bound * v.denom().pow(2)
    };
    let (sign, _) =
        [("+", discriminant.clone()), ("-", -&discriminant)].into_iter().find(|(_, bound)| {
            !exceeds(&root.interval.lower, bound) && exceeds(&root.interval.upper, bound)
        })?;

    let (mut w, mut d) = (BigInt::one(), discriminant);
    for factor in 2..=LARGEST_EXTRACTED {
        while (&d % (factor * factor)).is_zero() {
            (w, d) = (w * factor, d / (factor * factor));
        }
    }
    let common = (&a * 2u8).gcd(&b).gcd(&w);
    let [u, w, n] = [-b, w, a * 2u8].map(|number| number / &common);
    let term = if w.is_one() { format!("sqrt({d})") } else { format!("{w}*sqrt({d})") };
    let over = if n.is_one() { String::new() } else { format!("/{n}") };
    Some(match (u.is_zero(), n.is_one()) {
        (true, _) => format!("{}{term}{over}", sign.trim_matches('+')),
        (false, true) => format!("{u} {sign} {term}"),
        (false, false) => format!("({u} {sign} {term}){over}"),
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use sdpcert_kernel::question::Interval;

    fn written(polynomial: &[i64], ends: [i64; 2]) -> Option<String> {
        let [lower, upper] = ends.map(|tenths| BigRational::new(tenths.into(), 10.into()));
        let polynomial = polynomial.iter().map(|&c| c.into()).collect();
        radical(&Isolated { polynomial, interval: Interval { lower, upper } })
    }

    #[test]
    fn the_root_is_the_one_in_the_interval() {
        for (polynomial, ends, expected) in [
            ([-8, 0, 1], [28, 29], "2*sqrt(2)"),
            ([-8, 0, 1], [-90, 28], "-2*sqrt(2)"),
            ([-8, 0, 1], [-28, 90], "2*sqrt(2)"),
            ([-1, -1, 1], [10, 20], "(1 + sqrt(5))/2"),
            ([3, 3, -3], [10, 20], "(1 + sqrt(5))/2"),
            ([1, 1, -1], [-10, 16], "(1 - sqrt(5))/2"),
            ([-3, 6, 1], [0, 10], "-3 + 2*sqrt(3)"),
            ([1, -8, 8], [1, 2], "(2 - sqrt(2))/4"),
            ([-1, 0, 3], [-6, -5], "-sqrt(3)/3"),
        ] {
            assert_eq!(written(&polynomial, ends).as_deref(), Some(expected));
        }
    }

    #[test]
    fn other_numbers_have_none() {
        for polynomial in [&[-4, 0, 1][..], &[1, 0, 1], &[-2, 0, 0, 1], &[-2, 1, 0], &[-99, 0, 1]] {
            assert_eq!(written(polynomial, [0, 30]), None);
        }
    }
}
