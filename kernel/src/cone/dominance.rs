//! Proves that a symmetric matrix is positive definite, from a rough Cholesky factor.

use crate::arithmetic::field::Field;
use crate::arithmetic::matrix::Matrix;
use crate::arithmetic::univariate;
use crate::budget::Budget;
use crate::proof::Witness;
use crate::question::Univariate;
use crate::rejection::{Result, nth, require_count};
use crate::{limits, rejected, require};
use num_bigint::{BigInt, Sign};
use num_traits::{One, ToPrimitive, Zero};

/// The bits of the lower digit of an entry that needs two. Sums of their products seldom overflow.
const DIGIT_BITS: usize = 52;

/// Proves that `M_ιι` is positive definite, for pivots ι that are rising indices of `M`.
///
/// If `E = D M_ιι D - L Lᵀ` has `E_ii > sum_{j ≠ i} |E_ij|` in every row, then `E` is positive
/// definite by Gershgorin's theorem. So is `E + L Lᵀ`, and `D` is invertible.
pub fn positive_definite(m: &Matrix, witness: &Witness, field: &Field) -> Result<()> {
    let Witness { pivots, exponents, factor, .. } = witness;
    let budget = field.budget();
    require_count("exponents", exponents.len(), pivots.len())?;
    require_count("rows of the factor", factor.len(), pivots.len())?;
    let factor = factor.iter().enumerate().map(|(i, row)| Row::new(i, row));
    let factor = factor.collect::<Result<Vec<_>>>()?;

    // We form the numerators of 4^lift E, in which no power of two is negative.
    let (lift, shifts) = lifted(exponents)?;
    let minus_power = -budget.shift(&BigInt::one(), 2 * lift)?;
    let minus_one = univariate::product(&[minus_power], &m.denominator, budget)?;
    // For each row, E_ii less the |E_ij| seen so far.
    let mut margins = vec![Univariate::new(); pivots.len()];
    for (i, row) in factor.iter().enumerate() {
        // E_ij for each j from the start of this row of L up to i, and then the other nonzero ones.
        let mut entries: Vec<_> = (row.start..=i).map(|j| (j, Univariate::new())).collect();
        for (column, p) in &m.rows[pivots[i]] {
            if let Ok(j) = pivots[..=i].binary_search(column) {
                let scaled = univariate::shifted(p, shifts[i] + shifts[j], budget)?;
                match j.checked_sub(row.start) {
                    Some(place) => entries[place].1 = scaled,
                    None => entries.push((j, scaled)),
                }
            }
        }
        for (j, mut entry) in entries {
            // An earlier row of L ends before this one starts, so its product with this one is zero.
            if j >= row.start {
                let product = row.dot(&factor[j], budget)?;
                univariate::add_product(&mut entry, &[product], &minus_one, budget)?;
            }
            add_to_margins(&mut margins, (i, j), entry, field)?;
        }
    }
    for (margin, &pivot) in margins.iter().zip(pivots) {
        require!(
            field.sign(margin)? == Sign::Plus,
            "not shown positive definite: no diagonal dominance in row {}",
            nth(pivot)
        );
    }
    Ok(())
}

/// Adds a diagonal entry to the margin of its row, or takes the size of another from those of both.
pub fn add_to_margins(
    margins: &mut [Univariate],
    (i, j): (usize, usize),
    mut entry: Univariate,
    field: &Field,
) -> Result<()> {
    if j != i {
        if field.sign(&entry)? == Sign::Plus {
            entry.iter_mut().for_each(|c| *c = -std::mem::take(c));
        }
        univariate::add(&mut margins[j], &entry, field.budget())?;
    }
    univariate::add(&mut margins[i], &entry, field.budget())
}

/// The least `lift >= 0` that makes every exponent nonnegative, and the exponents plus `lift`.
fn lifted(exponents: &[i32]) -> Result<(u64, Vec<u64>)> {
    exponents.iter().try_for_each(|e| limits::EXPONENT.admit(e.unsigned_abs()))?;
    let least = exponents.iter().fold(0, |least, &e| e.min(least));
    let shifts = exponents.iter().map(|e| e.abs_diff(least).into());
    Ok((least.unsigned_abs().into(), shifts.collect()))
}

/// A row of `L`, from column `start` to the diagonal.
struct Row<'a> {
    start: usize,
    entries: &'a [BigInt],
    /// The same entries in base `2^DIGIT_BITS`, one list for each place, if two words hold each.
    digits: Option<Vec<Vec<i64>>>,
}

impl<'a> Row<'a> {
    /// Establishes that the entries fit in row `i` of a lower triangle.
    fn new(i: usize, entries: &'a [BigInt]) -> Result<Self> {
        entries.iter().try_for_each(limits::integer)?;
        let start = (i + 1).checked_sub(entries.len());
        let start = start
            .ok_or_else(|| rejected!("row {} of the factor reaches past the diagonal", nth(i)))?;
        Ok(Self { start, entries, digits: digits(entries) })
    }

    /// The product with a row that ends neither before this one starts, nor after it ends.
    fn dot(&self, other: &Self, budget: &Budget) -> Result<BigInt> {
        let start = self.start.max(other.start);
        let (ours, theirs) = (start - self.start, start - other.start);
        if let (Some(a), Some(b)) = (&self.digits, &other.digits) {
            budget.spend((other.entries.len() - theirs) as u64, (a.len() * b.len()) as u64)?;
            let mut pairs = (0..a.len()).flat_map(|p| (0..b.len()).map(move |q| (p, q)));
            let add = |sum: BigInt, (p, q): (usize, usize)| {
                let product = word_dot(&a[p][ours..], &b[q][theirs..])?;
                Some((BigInt::from(product) << (DIGIT_BITS * (p + q))) + sum)
            };
            if let Some(sum) = pairs.try_fold(BigInt::zero(), add) {
                return Ok(sum);
            }
        }
        let mut pairs = self.entries[ours..].iter().zip(&other.entries[theirs..]);
        pairs.try_fold(BigInt::zero(), |sum, (a, b)| Ok(sum + budget.multiply(a, b)?))
    }
}

/// The entries as they are if each fits in a word, and else their lower and their upper digits.
fn digits(entries: &[BigInt]) -> Option<Vec<Vec<i64>>> {
    let words = |digit: fn(i128) -> i128| -> Option<Vec<i64>> {
        entries.iter().map(|entry| digit(entry.to_i128()?).to_i64()).collect()
    };
    let both =
        || Some(vec![words(|e| e.rem_euclid(1 << DIGIT_BITS))?, words(|e| e >> DIGIT_BITS)?]);
    words(|e| e).map(|whole| vec![whole]).or_else(both)
}

/// The inner product over the length of the shorter list, unless it overflows.
fn word_dot(a: &[i64], b: &[i64]) -> Option<i128> {
    a.iter().zip(b).map(|(&a, &b)| i128::from(a) * i128::from(b)).try_fold(0, i128::checked_add)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The product of two rows, given with their places, and the work that it takes.
    fn product(a: (usize, &[BigInt]), b: (usize, &[BigInt])) -> Option<(BigInt, u64)> {
        let (a, b, budget) =
            (Row::new(a.0, a.1).ok()?, Row::new(b.0, b.1).ok()?, Budget::for_bytes(0));
        Some((a.dot(&b, &budget).ok()?, Budget::for_bytes(0).left() - budget.left()))
    }

    #[test]
    fn rows_of_every_length_have_their_exact_product() {
        let row = |bits: u32| [-1, 1, 1, 1, -1].map(|sign| sign * ((BigInt::one() << bits) - 3));
        for a in [5, 63, 64, 115, 116, 300].map(row) {
            let others = [9, 63, 80, 115].map(row);
            for (i, b) in others.iter().map(|b| (3, &b[1..])).chain([(4, &a[..])]) {
                let exact: BigInt = a.iter().zip(b).map(|(a, b)| a * b).sum();
                assert_eq!(product((4, &a), (i, b)).map(|found| found.0), Some(exact));
            }
        }
    }

    #[test]
    fn each_product_of_words_is_paid_for() {
        let entries = vec![BigInt::one() << 80; 5];
        let found = product((4, &entries[2..]), (4, &entries));
        assert_eq!(found, Some((BigInt::from(3) << 160, 3 * 2 * 2)));
    }
}
