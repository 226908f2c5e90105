//! Long integers as digits of a few bits.

use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Natural};

/// The bits of the largest value.
pub fn longest<'a>(values: impl IntoIterator<Item = &'a Integer>) -> u64 {
    values.into_iter().map(|value| value.significant_bits()).max().unwrap_or(0)
}

/// The digit of the absolute value at this place in base `2^width`, with the value's sign.
#[inline]
pub fn digit(value: &Integer, place: u64, width: u64) -> f64 {
    let (word, bit) = ((place * width / 64) as usize, place * width % 64);
    let limbs = value.unsigned_abs_ref().as_limbs_asc();
    let limb = |k: usize| u128::from(limbs.get(k).copied().unwrap_or(0));
    let size = (((limb(word + 1) << 64 | limb(word)) >> bit) as i64 & ((1 << width) - 1)) as f64;
    if *value < 0 { -size } else { size }
}

/// The integer with these digits in base `2^width`, the least significant first.
pub fn assemble(digits: impl ExactSizeIterator<Item = i64>, width: u64) -> Integer {
    let mut limbs = Vec::with_capacity(digits.len() * width as usize / 64 + 2);
    // What is not yet in a limb, and the place in it of the next digit.
    let (mut rest, mut place) = (0i128, 0);
    for digit in digits {
        rest += i128::from(digit) << place;
        place += width;
        if place >= 64 {
            limbs.push(rest as u64);
            (rest, place) = (rest >> 64, place - 64);
        }
    }
    limbs.extend([rest as u64, (rest >> 64) as u64]);
    if rest >= 0 {
        return Natural::from_owned_limbs_asc(limbs).into();
    }
    Integer::from_owned_twos_complement_limbs_asc(limbs)
}
