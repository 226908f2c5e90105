//! Products of matrices of long integers, on the kernel for doubles (Ozaki's scheme).
//!
//! Each entry is cut into slices so short that doubles multiply and add them exactly.

use crate::numeric::Matrix;
use malachite::base::num::arithmetic::traits::AddMulAssign;
use malachite::base::num::basic::traits::Zero;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Natural};

/// Below this many terms in an entry, slicing costs more than it saves.
const LEAST_TERMS: usize = 10;
/// The bits below the result's unit that are computed, so that the omitted ones do not show.
const GUARD_BITS: u64 = 8;

/// `a · bᵀ / 2^shift`, to within two units.
pub fn shifted_product(a: &Matrix<Integer>, b: &Matrix<Integer>, shift: u64) -> Matrix<Integer> {
    let (rows, columns, terms) = (a.rows(), b.rows(), a.columns());
    if terms < LEAST_TERMS {
        return Matrix::from_fn(rows, columns, |i, j| {
            let mut sum = Integer::ZERO;
            a.row(i).iter().zip(b.row(j)).for_each(|(a, b)| sum.add_mul_assign(a, b));
            sum >> shift
        });
    }
    let growth = u64::from(terms.next_power_of_two().ilog2());
    let width = (u64::from(f64::MANTISSA_DIGITS) - growth) / 2;
    let (left, right) = (slices(a, width), slices(b, width));
    let pairs = u64::from(left.len().min(right.len()).next_power_of_two().ilog2());
    // Products of slices whose places add up to less than this are omitted.
    let lowest = (shift.saturating_sub(growth + pairs + GUARD_BITS) / width).saturating_sub(1);
    // The entries in base `2^width`, from that place on, with digits that may be too large.
    let mut digits: Vec<Vec<i64>> = Vec::new();
    for (p, a) in &left {
        for (q, b) in right.iter().filter(|(q, _)| p + q >= lowest) {
            let place = (p + q - lowest) as usize;
            digits.resize_with(digits.len().max(place + 2), || vec![0; rows * columns]);
            let (low, high) = digits[place..].split_at_mut(1);
            let product = a.times(b);
            for ((low, high), &entry) in low[0].iter_mut().zip(&mut high[0]).zip(product.entries())
            {
                *low += entry as i64 & ((1 << width) - 1);
                *high += entry as i64 >> width;
            }
        }
    }
    Matrix::from_fn(rows, columns, |i, j| {
        assemble(digits.iter().map(|digits| digits[i * columns + j]), width)
            >> (shift - lowest * width)
    })
}

/// The bits of the largest value.
pub fn longest<'a>(values: impl IntoIterator<Item = &'a Integer>) -> u64 {
    values.into_iter().map(|value| value.significant_bits()).max().unwrap_or(0)
}

/// The slices of so many bits that are not zero, each with its place. They have the entries' signs.
fn slices(matrix: &Matrix<Integer>, width: u64) -> Vec<(u64, Matrix<f64>)> {
    let zeros = matrix.entries().iter().filter_map(Integer::trailing_zeros).min().unwrap_or(0);
    let slice = |place: u64| {
        let (word, bit) = ((place * width / 64) as usize, place * width % 64);
        let digit = |value: &Integer| {
            let limbs = value.unsigned_abs_ref().as_limbs_asc();
            let limb = |k: usize| u128::from(limbs.get(k).copied().unwrap_or(0));
            let size =
                (((limb(word + 1) << 64 | limb(word)) >> bit) as i64 & ((1 << width) - 1)) as f64;
            if *value < 0 { -size } else { size }
        };
        (place, matrix.map(digit))
    };
    (zeros / width..longest(matrix.entries()).div_ceil(width)).map(slice).collect()
}

/// The integer with these digits in base `2^width`, the least significant first.
fn assemble(digits: impl ExactSizeIterator<Item = i64>, width: u64) -> Integer {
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

#[cfg(test)]
mod tests {
    use super::*;
    use polycore::sample::Rng;

    #[test]
    fn products_agree_with_those_of_long_integers() {
        let mut random = Rng::new(1);
        for (terms, words, zeros, shift) in
            [(3, 2, 0, 70), (10, 1, 0, 0), (17, 5, 0, 300), (64, 3, 130, 200), (33, 20, 0, 1280)]
        {
            let mut matrix = |rows: usize| {
                Matrix::from_fn(rows, terms, |_, _| {
                    let limbs = (0..words).map(|_| random.next_u64()).collect();
                    Integer::from_owned_twos_complement_limbs_asc(limbs) << zeros
                })
            };
            let (a, b) = (matrix(4), matrix(5));
            let product = shifted_product(&a, &b, shift);
            for (i, j) in (0..4).flat_map(|i| (0..5).map(move |j| (i, j))) {
                let exact: Integer = a.row(i).iter().zip(b.row(j)).map(|(a, b)| a * b).sum();
                let error = (exact >> shift) - &product[(i, j)];
                assert!((-1..=1).contains(&i64::try_from(&error).unwrap()), "{terms} terms");
            }
        }
    }
}
