//! Conversions between the prover's numbers (malachite) and the certificate's (num-bigint).

use malachite::base::polynomial::Polynomial as _;
use malachite::integer_polynomial::IntegerPolynomial;
use malachite::{Integer, Natural, Rational};
use num_bigint::{BigInt, BigUint, Sign};
use num_rational::BigRational;
use num_traits::ToPrimitive;

/// The prover's form of a certificate's integer.
pub fn integer(value: &BigInt) -> Integer {
    value.to_i64().map(Integer::from).unwrap_or_else(|| {
        let magnitude = Natural::from_owned_limbs_asc(value.magnitude().to_u64_digits());
        Integer::from_sign_and_abs(value.sign() != Sign::Minus, magnitude)
    })
}

/// The prover's form of a certificate's fraction.
pub fn rational(value: &BigRational) -> Rational {
    Rational::from_integers(integer(value.numer()), integer(value.denom()))
}

/// The prover's form of a certificate's polynomial.
pub fn polynomial(coefficients: &[BigInt]) -> IntegerPolynomial {
    IntegerPolynomial::from_coefficients_asc(coefficients.iter().map(integer).collect())
}

/// The certificate's form of an integer.
pub fn big_int(value: &Integer) -> BigInt {
    i64::try_from(value).map(BigInt::from).unwrap_or_else(|_| {
        let limbs = value.unsigned_abs_ref().limbs();
        let halves = limbs.flat_map(|limb| [limb as u32, (limb >> 32) as u32]);
        let sign = if *value < 0 { Sign::Minus } else { Sign::Plus };
        BigInt::from_biguint(sign, BigUint::new(halves.collect()))
    })
}

/// The certificate's form of a fraction.
pub fn big_rational(value: &Rational) -> BigRational {
    let numerator = Integer::from_sign_and_abs_ref(*value >= 0, value.numerator_ref());
    BigRational::new_raw(big_int(&numerator), big_int(&value.denominator_ref().into()))
}

/// The certificate's form of a polynomial.
pub fn big_polynomial(polynomial: &IntegerPolynomial) -> Vec<BigInt> {
    polynomial.coefficients_asc().iter().map(big_int).collect()
}

/// An integer as `mantissa · 2^exponent`, with the mantissa's size in `[1, 2]`, or zero.
pub fn split(value: &Integer) -> (f64, i64) {
    let limbs = value.unsigned_abs_ref().as_limbs_asc();
    let (top, below) = match *limbs {
        [] => return (0.0, 0),
        [top] => (top, 0),
        [.., below, top] => (top, below),
    };
    let shift = top.leading_zeros();
    let leading = ((u128::from(top) << 64 | u128::from(below)) << shift >> 64) as u64;
    let mantissa = leading as f64 / (1u64 << 63) as f64;
    let exponent = 64 * limbs.len() as i64 - 1 - i64::from(shift);
    (if *value < 0 { -mantissa } else { mantissa }, exponent)
}

/// `value · 2^exponent`, rounding to zero or infinity outside the range of doubles.
pub fn scale(value: f64, exponent: i64) -> f64 {
    let power = |exponent: i64| f64::from_bits(((1023 + exponent) as u64) << 52);
    let exponent = exponent.clamp(-2044, 2046);
    value * power(exponent / 2) * power(exponent - exponent / 2)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn integers_survive_the_round_trip() {
        for text in ["0", "-1", "9223372036854775808", "-340282366920938463463374607431768211457"] {
            let value: BigInt = text.parse().unwrap();
            assert_eq!(integer(&value).to_string(), text);
            assert_eq!(big_int(&integer(&value)), value);
        }
    }

    #[test]
    fn split_finds_mantissa_and_exponent() {
        assert_eq!(split(&(Integer::from(-3) << 200u32)), (-1.5, 201));
        assert_eq!(scale(1.5, -2), 0.375);
    }
}
