//! Doubles as stand-ins for integers, with an exponent of their own where those are out of range.

use malachite::Integer;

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

/// The nearest integer, by additions that the vector units can do. From `2^51` on, some nearby one.
#[inline]
pub fn nearest(value: f64) -> f64 {
    const SHIFT: f64 = (3u64 << 51) as f64;
    (value + SHIFT) - SHIFT
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn split_finds_mantissa_and_exponent() {
        assert_eq!(split(&(Integer::from(-3) << 200u32)), (-1.5, 201));
        assert_eq!(scale(1.5, -2), 0.375);
    }
}
