//! Products of matrices of long integers, by the quickest of three ways.

use super::residues::{MOST_PRIMES, MOST_TERMS, PRIME_BITS};
use super::{residues, sliced};
use crate::numeric::Matrix;
use malachite::Integer;
use malachite::base::num::arithmetic::traits::AddMulAssign;
use malachite::base::num::basic::traits::Zero;

/// Below this many terms in an entry, going to doubles costs more than it saves.
const LEAST_TERMS: usize = 10;

/// `a · bᵀ / 2^shift`, to within two units.
pub fn shifted_product(a: &Matrix<Integer>, b: &Matrix<Integer>, shift: u64) -> Matrix<Integer> {
    if a.columns() < LEAST_TERMS {
        Matrix::from_fn(a.rows(), b.rows(), |i, j| {
            let mut sum = Integer::ZERO;
            a.row(i).iter().zip(b.row(j)).for_each(|(a, b)| sum.add_mul_assign(a, b));
            sum >> shift
        })
    } else if prefers_residues(a, b) {
        residues::shifted_product(a, b, shift)
    } else {
        sliced::shifted_product(a, b, shift)
    }
}

/// Compares the costs for one entry of the product, in multiplications of the kernel for doubles.
fn prefers_residues(a: &Matrix<Integer>, b: &Matrix<Integer>) -> bool {
    // What each product of doubles costs besides its terms, and what each prime costs once.
    const PER_ENTRY: usize = 40;
    const PER_PRIME: usize = 60_000;
    const PER_PRIME_AND_DIGIT: usize = 300;
    let [left, right] = [a, b].map(|matrix| sliced::places(matrix, PRIME_BITS));
    let (primes, terms) = ((left.end + right.end + 2) as usize, a.columns());
    let preparation = (PER_PRIME + PER_PRIME_AND_DIGIT * primes) / (a.rows() * b.rows()).max(1);
    // About a third of the pairs of slices are taken to be too low to show in the result.
    let pairs = left.count() * right.count() * 2 / 3;
    let is_exact = primes + primes / 16 < MOST_PRIMES && terms <= MOST_TERMS;
    is_exact
        && primes * (terms + PER_ENTRY + 2 * primes + preparation) < pairs * (terms + PER_ENTRY)
}

#[cfg(test)]
mod tests {
    use super::*;
    use polycore::sample::Rng;

    fn assert_close(a: &Matrix<Integer>, b: &Matrix<Integer>, shift: u64) {
        let ways = [shifted_product, sliced::shifted_product, residues::shifted_product];
        let products = ways.map(|way| way(a, b, shift));
        for (i, j) in (0..a.rows()).flat_map(|i| (0..b.rows()).map(move |j| (i, j))) {
            let exact = a.row(i).iter().zip(b.row(j)).map(|(a, b)| a * b).sum::<Integer>() >> shift;
            for product in &products {
                let error = i64::try_from(&(&exact - &product[(i, j)])).unwrap();
                assert!(error.abs() <= i64::from(shift > 0), "{} terms", a.columns());
            }
        }
    }

    #[test]
    fn every_way_agrees_with_long_integers() {
        let mut random = Rng::new(1);
        for (rows, terms, words, zeros, shift) in [
            (4, 3, 2, 0, 70),
            (70, 10, 1, 0, 0),
            (4, 17, 5, 0, 300),
            (4, 64, 3, 130, 200),
            (4, 33, 20, 0, 1280),
            (2, 12, 150, 0, 0),
        ] {
            let mut matrix = |rows: usize| {
                Matrix::from_fn(rows, terms, |_, _| {
                    let limbs = (0..words).map(|_| random.next_u64()).collect();
                    Integer::from_owned_twos_complement_limbs_asc(limbs) << zeros
                })
            };
            assert_close(&matrix(rows), &matrix(rows + 1), shift);
        }
    }

    #[test]
    fn the_largest_sums_are_exact() {
        let all = |value: Integer| Matrix::from_fn(1, MOST_TERMS, |_, _| value.clone());
        let ones = (Integer::from(1) << 440u32) - Integer::from(1);
        assert_close(&all(ones.clone()), &all(-ones), 0);
        assert_close(&all((1 << 20).into()), &all(((1 << 20) - 5).into()), 0);
        assert_close(&all(0.into()), &all(7.into()), 9);
    }
}
