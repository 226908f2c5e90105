//! An explicit family of points for a lemma about a limit.
//!
//! By Finsler's lemma, each direction needs a weight of about the square of those after it, over the
//! least eigenvalue so far. So `t_i = (K/e)^(2^(k-i+1) - 1)` serves for all `e` in `(0, 1]`, once `K`
//! is large enough.

use super::Fact;
use malachite::Integer;
use malachite::base::num::arithmetic::traits::Pow;
use sdpcert_engine::budget::Budget;
use sdpcert_engine::exact::{Number, Symmetric};
use sdpcert_engine::numeric::Definite;
use sdpcert_format::problem::Block;
use std::time::Duration;

/// The values of `1/e` at which a `K` is tried.
pub const TESTED: [i64; 2] = [10, 100];
/// With more directions, the first weight has hundreds of digits.
const MOST_DIRECTIONS: usize = 6;
/// The powers of ten that are tried as `K`.
const LARGEST_EXPONENT: u32 = 12;
/// Enough for the square of the largest weight.
const MOST_BITS: u64 = 8192;
/// The family is an illustration, not worth a wait.
const TIME: Duration = Duration::from_secs(5);

/// The exponent of `K/e` in the weight of each of so many directions.
pub fn exponents(count: usize) -> Option<Vec<u64>> {
    (count <= MOST_DIRECTIONS).then(|| (1..=count).rev().map(|later| (1 << later) - 1).collect())
}

/// The least power of ten with which the family is numerically definite at the tested values.
pub fn constant(fact: &Fact) -> Option<i64> {
    let (program, budget) = (&fact.program, Budget::new(Some(TIME), None));
    let exponents = exponents(fact.steps.len())?;
    let (rows, interior) = range(fact);
    let mut matrices = vec![fact.matrix_at(fact.almost.as_ref()?), interior];
    matrices.extend(fact.steps.iter().map(|step| program.step_matrix(step).into_owned()));
    let holds = |k: i64, inverse: i64| {
        // The family over e: the almost point has the weight 1/e - 1 beside a point, and 1/e beside the identity.
        let first = [inverse - i64::from(fact.point.is_some()), 1].map(Number::from);
        let weights = exponents
            .iter()
            .map(|&power| (Integer::from(k * inverse).pow(power) * Integer::from(inverse)).into());
        let weights: Vec<_> = first.into_iter().chain(weights).enumerate().collect();
        let member = Symmetric::combination(&weights, &matrices);
        matches!(Definite::new(&member, &rows, &Number::ONE, MOST_BITS, &budget), Ok(Some(_)))
    };
    (0..=LARGEST_EXPONENT)
        .map(|power| 10i64.pow(power))
        .find(|&k| TESTED.iter().all(|&inverse| holds(k, inverse)))
}

/// The feasible point's matrix or else the identity, and rows on which it is definite and has its rank.
fn range(fact: &Fact) -> (Vec<usize>, Symmetric) {
    let conic = fact.program.blocks.iter().filter(|(block, _)| !matches!(block, Block::Free(_)));
    let Some(point) = &fact.point else {
        let rows: Vec<_> = conic.flat_map(|(_, rows)| rows.clone()).collect();
        let identity = Symmetric(rows.iter().map(|&i| ((i, i), Number::ONE)).collect());
        return (rows, identity);
    };
    let (matrix, mut witnesses, mut pivots) =
        (fact.matrix_at(point), fact.witnesses().iter(), Vec::new());
    for (block, rows) in conic {
        match block {
            Block::Psd(_) => pivots
                .extend(witnesses.next().iter().flat_map(|w| &w.pivots).map(|i| rows.start + i)),
            _ => pivots.extend(rows.clone().filter(|&i| matrix.get(i, i).is_some())),
        }
    }
    (pivots, matrix)
}
