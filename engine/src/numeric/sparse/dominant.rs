//! The sparse factor that lets the checker see that an exact matrix is positive definite.

use super::ldl::Ldl;
use super::pattern::Pattern;
use crate::budget::{Budget, OutOfTime};
use crate::exact::Symmetric;
use crate::numeric::{DoubleDouble, Real};
use malachite::Integer;

/// With its diagonal near 1, the matrix is tried less 2 to the minus each of these times the identity.
/// The first that leaves it definite gives the shortest factor.
const MARGIN_BITS: [i64; 6] = [18, 26, 35, 46, 62, 80];
/// The errors in a row add up to at most about 2 to the minus this times the margin.
const SPARE_BITS: i64 = 3;

/// `D M D - 4^-bits B Bᵀ` is diagonally dominant.
pub struct Dominant {
    /// `D` is the diagonal matrix of 2 to these.
    pub exponents: Vec<i64>,
    /// The fractional bits of `B`.
    pub bits: i64,
    /// The rows of `B`, each with its rising columns.
    pub rows: Vec<Vec<(usize, Integer)>>,
}

impl Dominant {
    /// The factor of a matrix with so many rows, unless that is not numerically positive definite.
    pub fn new(
        matrix: &Symmetric,
        size: usize,
        budget: &Budget,
    ) -> Result<Option<Self>, OutOfTime> {
        let exponent = |i| {
            let (mantissa, exponent) = matrix.get(i, i)?.split();
            (mantissa > 0.0).then_some(-((exponent + 1) >> 1))
        };
        let pairs: Vec<_> = matrix.places().map(|(i, j)| [i, j]).collect();
        let pairs: Vec<_> = pairs.iter().map(|pair| &pair[..]).collect();
        let exponents: Option<Vec<_>> = (0..size).map(exponent).collect();
        let Some((exponents, pattern)) = exponents.zip(Pattern::new(size, &pairs, 0)) else {
            return Ok(None);
        };
        let mut lengths: Vec<_> = (0..size).map(|j| pattern.rows(j).len()).collect();
        (0..size).flat_map(|j| pattern.rows(j)).for_each(|&i| lengths[i as usize] += 1);
        let spread = i64::from(lengths.into_iter().max().unwrap_or(1).ilog2()) + SPARE_BITS;
        for margin in MARGIN_BITS {
            let bits = margin + spread;
            let rounded = if bits <= f64::PRECISION as i64 {
                rounded::<f64>
            } else {
                rounded::<DoubleDouble>
            };
            if let Some(rows) = rounded(matrix, &exponents, &pattern, [margin, bits], budget)? {
                return Ok(Some(Self { exponents, bits, rows }));
            }
        }
        Ok(None)
    }
}

type Rows = Vec<Vec<(usize, Integer)>>;

/// The Cholesky factor of `D M D - 2^-margin I`, in fixed point.
fn rounded<T: Real>(
    matrix: &Symmetric,
    exponents: &[i64],
    pattern: &Pattern,
    [margin, bits]: [i64; 2],
    budget: &Budget,
) -> Result<Option<Rows>, OutOfTime> {
    let (mut scaled, size) = (Ldl::<T>::zero(pattern), exponents.len());
    for &((i, j), ref value) in &matrix.0 {
        scaled.add(
            (pattern.places[i], pattern.places[j]),
            T::from_number(value, exponents[i] + exponents[j]),
        );
    }
    (0..size).for_each(|j| scaled.add((j, j), T::from_f64(-1.0).scale(-margin)));
    let Some(factor) = scaled.definite(budget)? else { return Ok(None) };
    let (mut rows, order) = (vec![Vec::new(); size], pattern.order());
    for j in 0..size {
        let column = factor.column(j);
        let root = column[0] * column[0].inverse_sqrt();
        let entries = [root].into_iter().chain(column[1..].iter().map(|&entry| entry * root));
        for (&i, entry) in pattern.rows(j).iter().zip(entries) {
            rows[order[i as usize]]
                .extend(Some((j, entry.to_nearest(bits))).filter(|entry| entry.1 != 0));
        }
    }
    Ok(Some(rows))
}
