//! Finds integer relations by LLL reduction with gradual feeding.
//!
//! The lattice has the rows `(e_i, 2^s f_i)`, where `f_i` lists the values of some linear forms.
//! Each round raises `s` by a few dozen bits. The basis is then so close to reduced that doubles
//! can reduce it again, and only the resulting transformation touches the long integers.

use super::bridge;
use crate::budget::{Budget, OutOfTime};
use malachite::base::num::arithmetic::traits::AddMulAssign;
use malachite::base::num::basic::traits::Zero;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Natural};

/// How many of a double's 53 bits one round may use up.
const BITS_PER_ROUND: f64 = 38.0;
/// Lovász's constant.
const DELTA: f64 = 0.9;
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
        let transformation = reduce(leading_bits(&rows, n, hidden));
        rows = transformation.iter().map(|factors| combination(factors, &rows)).collect();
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
        let (mantissa, exponent) = bridge::split(value);
        bridge::scale(mantissa, exponent - shift - if j < n { 0 } else { hidden })
    };
    rows.iter().map(|row| row.iter().enumerate().map(entry).collect()).collect()
}

fn combination(factors: &[f64], rows: &[Vec<Integer>]) -> Vec<Integer> {
    let terms: Vec<(i64, &Vec<Integer>)> = factors
        .iter()
        .zip(rows)
        .filter(|term| *term.0 != 0.0)
        .map(|(&f, row)| (f as i64, row))
        .collect();
    let entry = |j: usize| {
        let mut short = 0i128;
        let mut sum = Integer::ZERO;
        for &(factor, row) in &terms {
            match i64::try_from(&row[j]) {
                Ok(value) => short += i128::from(factor) * i128::from(value),
                Err(_) => sum.add_mul_assign(&row[j], Integer::from(factor)),
            }
        }
        sum + Integer::from(short)
    };
    (0..rows[0].len()).map(entry).collect()
}

/// LLL in doubles, on the triangular factor. Returns the unimodular transformation.
fn reduce(basis: Vec<Vec<f64>>) -> Vec<Vec<f64>> {
    // Doubles hold integers exactly up to 2^53.
    const LARGEST_FACTOR: f64 = (1u64 << 50) as f64;
    // Below this share of a row's length, a component is rounding noise.
    const NOISE: f64 = 1e-14;
    let n = basis.len();
    let mut r = triangular_factor(basis);
    let mut u: Vec<Vec<f64>> =
        (0..n).map(|i| (0..n).map(|j| f64::from(i == j)).collect()).collect();
    let mut k = 1;
    // Exact LLL needs far fewer visits than this; rounding errors could make it cycle.
    for _ in 0..1000 * n * n {
        if k >= n {
            break;
        }
        let noise = NOISE * r[k][k].abs();
        let ((r_before, r_from), (u_before, u_from)) = (r.split_at_mut(k), u.split_at_mut(k));
        let (row, factors) = (&mut r_from[0], &mut u_from[0]);
        let mut moves_up = false;
        for j in (0..k).rev() {
            let pivot = r_before[j][j];
            if row[j].abs() > (0.51 * pivot.abs()).max(noise) {
                let multiple = nearest(row[j] / pivot);
                if u_before[j]
                    .iter()
                    .zip(&*factors)
                    .fold(false, |over, (a, b)| over | ((b - multiple * a).abs() > LARGEST_FACTOR))
                    || !multiple.is_finite()
                {
                    continue;
                }
                subtract(&mut row[..=j], multiple, &r_before[j]);
                subtract(factors, multiple, &u_before[j]);
            }
            // The rest of the size reduction can wait until the row has found its place.
            if j + 1 == k && row[j] * row[j] + row[k] * row[k] < DELTA * pivot * pivot {
                moves_up = true;
                break;
            }
        }
        if moves_up {
            r.swap(k - 1, k);
            u.swap(k - 1, k);
            rotate(&mut r[k - 1..], k - 1);
            k = (k - 1).max(1);
        } else {
            k += 1;
        }
    }
    u
}

/// Rounds without a library call. From `2^51` on, it gives some nearby integer.
fn nearest(value: f64) -> f64 {
    const SHIFT: f64 = (3u64 << 51) as f64;
    (value + SHIFT) - SHIFT
}

fn subtract(row: &mut [f64], multiple: f64, other: &[f64]) {
    row.iter_mut().zip(other).for_each(|(a, b)| *a -= multiple * b);
}

/// The Givens rotation of columns `j` and `j + 1` that clears the latter in the first row.
fn rotate(rows: &mut [Vec<f64>], j: usize) {
    let (a, b) = (rows[0][j], rows[0][j + 1]);
    let length = (a * a + b * b).sqrt();
    let (cos, sin) = (a / length, b / length);
    for row in rows {
        (row[j], row[j + 1]) = (cos * row[j] + sin * row[j + 1], cos * row[j + 1] - sin * row[j]);
    }
}

/// `R` in `basis = R Q`, with `R` lower triangular, by modified Gram-Schmidt.
fn triangular_factor(mut basis: Vec<Vec<f64>>) -> Vec<Vec<f64>> {
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let n = basis.len();
    let mut r = vec![vec![0.0; n]; n];
    for j in 0..n {
        let (done, rest) = basis.split_at_mut(j + 1);
        let direction = &mut done[j];
        r[j][j] = dot(direction, direction).sqrt();
        direction.iter_mut().for_each(|x| *x /= r[j][j]);
        for (row, factor) in rest.iter_mut().zip(&mut r[j + 1..]) {
            factor[j] = dot(row, direction);
            subtract(row, factor[j], direction);
        }
    }
    r
}
