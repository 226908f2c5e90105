//! The entries of `sum w_t B_t B_tᵀ`, one at a time, and the proof that a matrix dominates that sum.

use super::dominance::add_to_margins;
use crate::arithmetic::field::{Array, Field};
use crate::arithmetic::matrix::Matrix;
use crate::arithmetic::univariate;
use crate::budget::Budget;
use crate::proof::Squares;
use crate::question::Univariate;
use crate::rejection::{Result, nth, require_count, within};
use crate::{limits, require};
use num_bigint::{BigInt, Sign};
use num_traits::ToPrimitive;
use std::collections::BTreeMap;

/// The cost of finding a word in a row, and adding its product with another to a sum.
const UNITS_PER_PRODUCT: u64 = 8;

/// A sum of squares that is known to be PSD.
pub struct Sum<'a> {
    weights: Array<'a, usize>,
    factors: Vec<Vec<Row<'a>>>,
}

impl<'a> Sum<'a> {
    /// Proves that the squares are a PSD matrix with so many rows.
    pub fn new(squares: &'a Squares, size: usize, field: &Field) -> Result<Self> {
        let weights =
            within("weights", || field.array(&squares.weights, |t| t < squares.factors.len()))?;
        for (t, weight) in weights.entries.iter() {
            require!(field.sign(weight)? != Sign::Minus, "weight {} is negative", nth(*t));
        }
        let mut factors = Vec::new();
        for rows in &squares.factors {
            require!(rows.len() <= size, "a factor has more than {size} rows");
            factors
                .push(rows.iter().map(|row| Row::new(row, field.budget())).collect::<Result<_>>()?);
        }
        Ok(Self { weights, factors })
    }

    /// The denominator of all entries, which is positive at α.
    pub fn denominator(&self) -> &[BigInt] {
        &self.weights.denominator
    }

    /// The numerator of an entry.
    pub fn entry(&self, i: usize, j: usize, budget: &Budget) -> Result<Univariate> {
        budget.visit(self.factors.len())?;
        let mut sum = Vec::new();
        for (t, weight) in self.weights.entries.iter() {
            if let (Some(a), Some(b)) = (self.factors[*t].get(i), self.factors[*t].get(j)) {
                univariate::add_product(&mut sum, weight, &a.dot(b, budget)?, budget)?;
            }
        }
        Ok(sum)
    }
}

/// Proves that the symmetric `M` is PSD.
///
/// If `E = D M D - sum w_t B_t B_tᵀ` has `E_ii >= sum_{j ≠ i} |E_ij|` in every row, then `E` is PSD by
/// Gershgorin's theorem. So is `D M D`, and `D` is invertible.
pub fn dominated(m: &Matrix, exponents: &[u32], squares: &Squares, field: &Field) -> Result<()> {
    let (size, budget) = (m.rows.len(), field.budget());
    require_count("exponents", exponents.len(), size)?;
    exponents.iter().try_for_each(|&e| limits::EXPONENT.admit(e))?;
    let sum = Sum::new(squares, size, field)?;
    let minus_one = univariate::negated(&m.denominator);
    // For each column of each factor, the rows so far that have an entry there.
    let mut columns = BTreeMap::<(usize, usize), Vec<usize>>::new();
    let (mut margins, mut last_met) = (vec![Univariate::new(); size], vec![None; size]);
    for i in 0..size {
        // The numerators of E_ij for j <= i. The sum has one only if two rows share a column.
        let mut entries = BTreeMap::new();
        budget.visit(sum.factors.len())?;
        for (t, rows) in sum.factors.iter().enumerate() {
            for (k, _) in rows.get(i).map_or(&[][..], |row| row.entries) {
                let column = columns.entry((t, *k)).or_default();
                column.push(i);
                budget.spend(column.len() as u64, 1)?;
                for &j in column.iter().filter(|&&j| last_met[j].replace(i) != Some(i)) {
                    entries.insert(
                        j,
                        univariate::product(&sum.entry(i, j, budget)?, &minus_one, budget)?,
                    );
                }
            }
        }
        for (j, p) in m.rows[i].iter().filter(|(j, _)| *j <= i) {
            let scaled = univariate::shifted(p, (exponents[i] + exponents[*j]).into(), budget)?;
            univariate::add_product(
                entries.entry(*j).or_default(),
                &scaled,
                sum.denominator(),
                budget,
            )?;
        }
        entries
            .into_iter()
            .try_for_each(|(j, entry)| add_to_margins(&mut margins, (i, j), entry, field))?;
    }
    for (i, margin) in margins.iter().enumerate() {
        require!(
            field.sign(margin)? != Sign::Minus,
            "not shown PSD: no diagonal dominance in row {}",
            nth(i)
        );
    }
    Ok(())
}

/// A row of a factor.
struct Row<'a> {
    entries: &'a [(usize, Univariate)],
    /// Their coefficients, one list for each power of α, if a word holds each.
    words: Option<Vec<Vec<(usize, i64)>>>,
}

impl<'a> Row<'a> {
    /// Establishes that the columns rise.
    fn new(entries: &'a [(usize, Univariate)], budget: &Budget) -> Result<Self> {
        require!(
            entries.is_sorted_by(|a, b| a.0 < b.0),
            "the columns in a row of a factor do not rise"
        );
        entries.iter().try_for_each(|(_, p)| univariate::validate(p))?;
        let powers = entries.iter().map(|(_, p)| p.len()).max().unwrap_or(0);
        budget.visit(powers * entries.len())?;
        let of_power = |d: usize| {
            entries.iter().filter_map(|(k, p)| Some(p.get(d)?.to_i64().map(|c| (*k, c)))).collect()
        };
        Ok(Self { entries, words: (0..powers).map(of_power).collect() })
    }

    /// The inner product, perhaps with zeros at its end.
    fn dot(&self, other: &Self, budget: &Budget) -> Result<Univariate> {
        let length = self.entries.len().min(other.entries.len()) as u64;
        if let (Some(a), Some(b)) = (&self.words, &other.words) {
            budget.spend((length + 1) * (a.len() * b.len()) as u64, UNITS_PER_PRODUCT)?;
            if let Some(sum) = word_dot(a, b) {
                return Ok(sum.into_iter().map(BigInt::from).collect());
            }
        }
        budget.spend(length, UNITS_PER_PRODUCT)?;
        let mut sum = Vec::new();
        pairs(self.entries, other.entries)
            .try_for_each(|(a, b)| univariate::add_product(&mut sum, a, b, budget))?;
        Ok(sum)
    }
}

/// The coefficients of the inner product, unless one overflows.
fn word_dot(a: &[Vec<(usize, i64)>], b: &[Vec<(usize, i64)>]) -> Option<Vec<i128>> {
    let mut sums = vec![0; (a.len() + b.len()).saturating_sub(1)];
    for (d, a) in a.iter().enumerate() {
        for (e, b) in b.iter().enumerate() {
            let mut products = pairs(a, b).map(|(&a, &b)| i128::from(a) * i128::from(b));
            sums[d + e] = products.try_fold(sums[d + e], i128::checked_add)?;
        }
    }
    Some(sums)
}

/// The two entries in each column that two rows share, in either order.
fn pairs<'r, T>(a: &'r [(usize, T)], b: &'r [(usize, T)]) -> impl Iterator<Item = (&'r T, &'r T)> {
    let (short, mut long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    short.iter().filter_map(move |(column, entry)| {
        if long.first()?.0 < *column {
            long = &long[long.partition_point(|other| other.0 < *column)..];
        }
        let ((_, other), rest) = long.split_first().filter(|(first, _)| first.0 == *column)?;
        long = rest;
        Some((entry, other))
    })
}
