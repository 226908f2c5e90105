//! From a choice of profile, fixed entries and objective to a Lagrange system.

use super::incidence::Incidence;
use super::unknowns::{Profile, Unknowns};
use malachite::Rational;
use polycore::sample::Rng;
use sdpcert_engine::algebra::{Polynomial, System, generic_integers};
use std::collections::BTreeMap;

/// The size of the random coefficients of φ. A choice is bad only on a hypersurface, while every
/// bit more lengthens all coefficients of the answer.
const OBJECTIVE_BOUND: u64 = 999;

/// The choices that determine one Lagrange system.
#[derive(Clone)]
pub struct Attempt {
    pub profile: Profile,
    /// The fixed entries of `X`, and their values.
    pub fixed: BTreeMap<usize, Rational>,
    pub objective: Objective,
    pub seed: u64,
}

/// The kind of random linear function φ whose critical points are sought.
#[derive(Clone, Copy)]
pub enum Objective {
    /// In all variables. Any will do to find an isolated point.
    Generic,
    /// `<C, X>` for a positive definite `C`, the same for all profiles. It attains a minimum on
    /// the PSD points of least rank, even where they form an unbounded set.
    Proper,
}

/// The systems of an [`Attempt`].
pub struct Systems {
    pub incidence: Incidence,
    pub radical: Option<System>,
    pub phi: Polynomial,
    pub lagrange: System,
}

impl Attempt {
    /// The incidence system, unless its linear equations contradict each other.
    pub fn incidence(&self, unknowns: &Unknowns) -> Option<Incidence> {
        Incidence::new(unknowns, &self.profile, &self.fixed)
    }

    /// Adds φ and the Lagrange system, which is that of the radical if there is one.
    pub fn systems(
        &self,
        unknowns: &Unknowns,
        incidence: Incidence,
        radical: Option<System>,
    ) -> Systems {
        let (variables, mut random) = (&incidence.system.variables, Rng::new(self.seed));
        let mut weights = |count: usize| generic_integers(&mut random, count, OBJECTIVE_BOUND);
        let phi = match self.objective {
            Objective::Generic => variables.linear_form(&weights(variables.count())),
            Objective::Proper => {
                let weights = weights(unknowns.entries.len());
                let dominant = ((unknowns.rows() as u64 + 2) * OBJECTIVE_BOUND / 2).cast_signed();
                variables.sum((unknowns.free_scalars..weights.len()).map(|k| {
                    let at = unknowns.entries[k];
                    let weight = weights[k] + if at.row == at.column { dominant } else { 0 };
                    &incidence.entries[k] * &variables.constant(weight)
                }))
            }
        };
        let lagrange = radical.as_ref().unwrap_or(&incidence.system).lagrange(&phi, &mut random);
        Systems { incidence, radical, phi, lagrange }
    }
}
