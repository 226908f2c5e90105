//! Conversions between the prover's numbers (malachite) and the certificate's (num-bigint).

use malachite::base::polynomial::Polynomial as _;
use malachite::integer_polynomial::IntegerPolynomial;
use malachite::{Integer, Natural, Rational};
use num_bigint::{BigInt, BigUint, Sign};
use num_rational::BigRational;
use num_traits::ToPrimitive;

/// A closed interval, in the certificate's numbers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Interval {
    /// The left end.
    pub lower: BigRational,
    /// The right end.
    pub upper: BigRational,
}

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

/// A fraction's numerator, with its sign.
pub fn numerator(value: &Rational) -> Integer {
    Integer::from_sign_and_abs_ref(*value >= 0, value.numerator_ref())
}

/// The certificate's form of a fraction.
pub fn big_rational(value: &Rational) -> BigRational {
    BigRational::new_raw(big_int(&numerator(value)), big_int(&value.denominator_ref().into()))
}

/// The certificate's form of a polynomial.
pub fn big_polynomial(polynomial: &IntegerPolynomial) -> Vec<BigInt> {
    polynomial.coefficients_asc().iter().map(big_int).collect()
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
}
