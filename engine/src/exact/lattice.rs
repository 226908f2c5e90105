//! Finds integer relations by LLL reduction with gradual feeding.
//!
//! The lattice has the rows `(e_i, 2^s f_i)`, where `f_i` lists the values of some linear forms.
//! Each round raises `s` by a few dozen bits. The basis is then so close to reduced that doubles
//! can reduce it again, and only the resulting transformation touches the long integers.

use super::{doubles, lll};
use crate::budget::{Budget, OutOfTime};
use malachite::base::num::arithmetic::traits::AddMulAssign;
use malachite::base::num::basic::traits::Zero;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Natural};

/// How many of a double's 53 bits one round may use up.
const BITS_PER_ROUND: f64 = 38.0;
/// How often a round may be repeated because some row was too long for doubles to reduce.
const MOST_PASSES: usize = 64;
/// A relation must vanish to this many more bits than went into finding it.
const EVIDENCE_BITS: usize = 20;

/// Looks for `wanted` independent integer vectors `a` with `sum a_i forms[i] = 0`.
///
/// The forms are in fixed point with `bits` fractional bits, and right to about one unit. The
/// result is a reduced basis of the relations.
pub fn relations(
    forms: &[Vec<Integer>],
    bits: u64,
    wanted: usize,
    budget: &Budget,
) -> Result<Option<Vec<Vec<Integer>>>, OutOfTime> {
    let mut found = feed(forms, bits, wanted, |found, _| found >= wanted, budget)?;
    found.truncate(wanted);
    Ok((found.len() == wanted).then_some(found))
}

/// Looks for as many short relations as there are.
pub fn all_relations(
    forms: &[Vec<Integer>],
    bits: u64,
    budget: &Budget,
) -> Result<Vec<Vec<Integer>>, OutOfTime> {
    // Once the other rows are this long, no short relation is left among them.
    const LONGEST_BITS: u64 = 200;
    feed(forms, bits, 1, |_, row| row.iter().any(|a| a.significant_bits() > LONGEST_BITS), budget)
}

/// Feeds bits until they run out, or until `done` says so for the number of relations and the last
/// row. The relations are expected to come `together` at a time, which shares out their evidence.
fn feed(
    forms: &[Vec<Integer>],
    bits: u64,
    together: usize,
    done: impl Fn(usize, &[Integer]) -> bool,
    budget: &Budget,
) -> Result<Vec<Vec<Integer>>, OutOfTime> {
    let (n, k) = (forms.len(), forms.first().map_or(0, Vec::len));
    let unit = |i: usize| (0..n).map(move |j| Integer::from(i == j));
    let mut rows: Vec<Vec<Integer>> =
        (0..n).map(|i| unit(i).chain(forms[i].iter().cloned()).collect()).collect();
    let step = (BITS_PER_ROUND / (1.0 + k as f64 / n as f64)) as i64;
    let spare = (2 + EVIDENCE_BITS.div_ceil((k * together).max(1))) as i64;
    // The forms enter the lattice divided by 2^hidden.
    let mut hidden =
        forms.iter().flatten().map(|f| f.significant_bits()).fold(bits, u64::max) as i64;
    let mut found = 0;
    while hidden > spare && !done(found, &rows[n - 1][..n]) {
        budget.check()?;
        hidden = (hidden - step).max(spare);
        for _ in 0..MOST_PASSES {
            let (transformation, finished) = lll::reduce(leading_bits(&rows, n, hidden));
            rows = transformed(&transformation, &rows);
            if finished {
                break;
            }
            rows = transformed(&lll::shorten(leading_bits(&rows, n, hidden)), &rows);
        }
        found = rows.iter().take_while(|row| vanishes(row, n)).count();
    }
    rows.truncate(found);
    rows.iter_mut().for_each(|row| row.truncate(n));
    Ok(rows)
}

/// Whether the row's forms are as small as the errors in them allow.
fn vanishes(row: &[Integer], n: usize) -> bool {
    let noise: Natural = row[..n].iter().map(Integer::unsigned_abs_ref).sum();
    row[n..].iter().all(|form| *form.unsigned_abs_ref() <= noise)
}

/// The current lattice in doubles, scaled so that squares neither overflow nor vanish.
fn leading_bits(rows: &[Vec<Integer>], n: usize, hidden: i64) -> Vec<Vec<f64>> {
    const LARGEST_EXPONENT: i64 = 400;
    let top =
        rows.iter().flat_map(|row| &row[..n]).map(|a| a.significant_bits()).max().unwrap_or(0);
    let shift = (top as i64 - LARGEST_EXPONENT).max(0);
    let entry = |(j, value): (usize, &Integer)| {
        let (mantissa, exponent) = doubles::split(value);
        doubles::scale(mantissa, exponent - shift - if j < n { 0 } else { hidden })
    };
    rows.iter().map(|row| row.iter().enumerate().map(entry).collect()).collect()
}

/// The product of a matrix of whole doubles with the rows.
fn transformed(transformation: &[Vec<f64>], rows: &[Vec<Integer>]) -> Vec<Vec<Integer>> {
    let combination = |factors: &Vec<f64>| {
        let terms = factors.iter().zip(rows).filter(|term| *term.0 != 0.0);
        let terms: Vec<_> = terms
            .filter_map(|(&factor, row)| Some((Integer::try_from(factor).ok()?, row)))
            .collect();
        let entry = |j: usize| {
            let (mut short, mut long) = (0i128, Integer::ZERO);
            for (factor, row) in &terms {
                match (i32::try_from(factor), i64::try_from(&row[j])) {
                    (Ok(factor), Ok(value)) => short += i128::from(factor) * i128::from(value),
                    _ => long.add_mul_assign(&row[j], factor),
                }
            }
            long + Integer::from(short)
        };
        (0..rows[0].len()).map(entry).collect()
    };
    transformation.iter().map(combination).collect()
}
