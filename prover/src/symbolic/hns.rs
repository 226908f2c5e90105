//! The search of Henrion, Naldi and Safey El Din: every kernel profile in turn, by rising rank.

use super::attempt::{Attempt, Objective};
use super::critical::{Solver, noise};
use super::numerical::Estimate;
use crate::note::Note;
use crate::witness::Written;
use malachite::Rational;
use malachite::base::num::basic::traits::Zero;
use sdpcert_engine::exact::subsets;
use sdpcert_engine::undecided::Undecided;

/// The search gives up after this many profiles, all those of 14 rows. Each row doubles them.
const MAX_PROFILES: usize = 1 << 14;

/// Finds a point of least rank, or notes that the systems of some lower rank were not solved.
pub fn prove(solver: &Solver) -> Result<Written, Undecided> {
    let unknowns = &solver.unknowns;
    let rows: Vec<_> = unknowns
        .cones
        .iter()
        .flat_map(|(block, rows)| rows.clone().map(|row| (*block, row)))
        .collect();
    let rank_of = |x: &[Rational]| {
        let pivots = Estimate::new(unknowns, x).pivots(&Rational::ZERO);
        Some(pivots.partition_point(|pivot| pivot.1 > noise(x)) as f64)
    };
    let mut unsolved: Option<(usize, Undecided)> = None;
    for (count, subset) in (0..=rows.len()).flat_map(|rank| subsets(rows.len(), rank)).enumerate() {
        if count == MAX_PROFILES {
            return Err(Undecided::SystemTooLarge(format!(
                "there are over {MAX_PROFILES} kernel profiles to try"
            )));
        }
        let profile = subset.iter().map(|&index| rows[index]).collect();
        let attempt =
            Attempt { profile, fixed: Default::default(), objective: Objective::Proper, seed: 0 };
        match solver.solve(&attempt, rank_of) {
            Ok((mut proof, found)) => {
                if let Some((rank, reason)) = unsolved.filter(|(rank, _)| (*rank as f64) < found) {
                    proof.notes.push(Note::LowerRank(rank, reason));
                }
                return Ok(proof);
            }
            Err(Undecided::NoPsdRoot) => {}
            Err(reason @ (Undecided::PositiveDimensional | Undecided::SystemTooLarge(_))) => {
                unsolved.get_or_insert((subset.len(), reason));
            }
            Err(reason) => return Err(reason),
        }
    }
    Err(unsolved.map_or(Undecided::NoPsdRoot, |(_, reason)| reason))
}
