//! Exact numbers.

use super::{Cause, limits};
use crate::malformed;
use crate::message::quoted;
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Pow, Zero};

/// Reads a decimal such as `-.5`, `1E-15` or `2.5D0`, or a quotient of two such as `5/2`.
pub fn number(text: &str) -> Result<BigRational, Cause> {
    let Some((top, bottom)) = text.split_once('/') else {
        return decimal(text, text);
    };
    let (top, bottom) = (decimal(top, text)?, decimal(bottom, text)?);
    if bottom.is_zero() {
        return Err(malformed!("{} divides by zero", quoted(text)));
    }
    Ok(top / bottom)
}

fn decimal(text: &str, whole_text: &str) -> Result<BigRational, Cause> {
    let (negative, text) = sign(text);
    let (mantissa, exponent) = text.split_once(['e', 'E', 'd', 'D']).unwrap_or((text, "0"));
    let (exponent_negative, exponent) = sign(exponent);
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = [whole, fraction].concat();
    if !all_digits(&digits) || !all_digits(exponent) {
        return Err(malformed!("{} is not a number", quoted(whole_text)));
    }
    Cause::limit(digits.len(), limits::DIGITS, "a number's count of digits")?;
    let exponent = exponent.parse().unwrap_or(usize::MAX);
    Cause::limit(exponent, limits::EXPONENT, "a number's exponent")?;

    // The value is `significant · 10^up / 10^down`.
    let significant = digits.trim_end_matches('0');
    let (mut up, mut down) = (digits.len() - significant.len(), fraction.len());
    *(if exponent_negative { &mut down } else { &mut up }) += exponent;
    let Ok(mut top) = significant.parse::<BigInt>() else {
        return Ok(BigRational::zero());
    };
    if negative {
        top = -top;
    }
    Ok(match up.checked_sub(down) {
        Some(power) => BigRational::from(top * BigInt::from(10).pow(power)),
        None => over_power_of_ten(top, down - up),
    })
}

/// `top / 10^power` in lowest terms. Only 2 and 5 can cancel, so no gcd is needed.
fn over_power_of_ten(mut top: BigInt, power: usize) -> BigRational {
    let (mut twos, mut fives) = (power, power);
    while twos > 0 && top.is_even() {
        top >>= 1;
        twos -= 1;
    }
    while fives > 0 && (top.magnitude() % 5u32).is_zero() {
        top /= 5u32;
        fives -= 1;
    }
    BigRational::new_raw(top, BigInt::from(5).pow(fives) << twos)
}

fn sign(text: &str) -> (bool, &str) {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    (text.starts_with('-'), unsigned)
}

pub(super) fn all_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}
