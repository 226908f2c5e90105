//! Step 5 by the critical point method: from an incidence system to a certified PSD point.

use super::algebra::{
    Polynomial, Root, Rur, Stop, System, factors, generic_integers, solve, within,
};
use super::explain::Explanation;
use super::incidence::{Incidence, Profile, Unknowns};
use super::numerical::{Estimate, largest};
use super::radical::Macaulay2;
use crate::exact::{Field, Number, Symmetric, combine};
use crate::face::Element;
use crate::program::Point;
use crate::witness::Certifier;
use crate::{Proof, Undecided};
use malachite::Rational;
use malachite::base::num::arithmetic::traits::PowerOf2;
use malachite::base::polynomial::Polynomial as _;
use malachite::integer_polynomial::IntegerPolynomial;
use polycore::sample::Rng;
use std::collections::BTreeMap;
use std::sync::Arc;

/// The real points are computed to this many bits, and those that are not PSD to half as many are
/// dropped. The rest are judged exactly.
pub const POINT_BITS: u64 = 256;

/// The size of the random coefficients of φ. A choice is bad only on a hypersurface, while every
/// bit more lengthens all coefficients of the answer.
const OBJECTIVE_BOUND: u64 = 999;

/// What is common to all the systems of one search.
pub struct Solver<'a> {
    pub certifier: &'a Certifier<'a>,
    pub unknowns: Arc<Unknowns>,
    /// For the methods that replace each system by its radical.
    pub radicals: Option<Macaulay2>,
    pub explain: bool,
}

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
    /// Adds φ and the Lagrange system, which is that of the radical if there is one.
    pub fn systems(
        &self,
        unknowns: &Unknowns,
        incidence: Incidence,
        radical: Option<System>,
    ) -> Systems {
        let (variables, mut random) = (&incidence.system.variables, Rng::new(self.seed));
        let phi = match self.objective {
            Objective::Generic => variables.linear_form(&generic_integers(
                &mut random,
                variables.count(),
                OBJECTIVE_BOUND,
            )),
            Objective::Proper => {
                let weights =
                    generic_integers(&mut random, unknowns.entries.len(), OBJECTIVE_BOUND);
                let dominant = ((unknowns.rows() as u64 + 2) * OBJECTIVE_BOUND / 2).cast_signed();
                let terms = unknowns
                    .entries
                    .iter()
                    .zip(&incidence.entries)
                    .zip(weights)
                    .skip(unknowns.free_scalars);
                variables.sum(terms.map(|((at, entry), weight)| {
                    entry
                        * &variables
                            .constant(weight + if at.row == at.column { dominant } else { 0 })
                }))
            }
        };
        let lagrange = radical.as_ref().unwrap_or(&incidence.system).lagrange(&phi, &mut random);
        Systems { incidence, radical, phi, lagrange }
    }
}

impl Solver<'_> {
    /// Certifies the PSD root of least cost, and returns that cost too. A root with none is skipped.
    pub fn solve(
        &self,
        attempt: &Attempt,
        cost: impl Fn(&[Rational]) -> Option<f64>,
    ) -> Result<(Proof, f64), Undecided> {
        let budget = self.certifier.budget;
        let (unknowns, choices) = (Arc::clone(&self.unknowns), attempt.clone());
        let incidence = within(budget, move |_| {
            unknowns.incidence(&choices.profile, &choices.fixed).ok_or(Undecided::NoPsdRoot)
        })?;
        let radical = self
            .radicals
            .as_ref()
            .map(|session| session.radical(&incidence.system, budget))
            .transpose()?;
        let systems = Arc::new(attempt.systems(&self.unknowns, incidence, radical));

        let (rank, variables) = (attempt.profile.len(), systems.lagrange.variables.count());
        budget.report(format_args!(
            "rank {rank}: solving a Lagrange system in {variables} variables"
        ));
        let shared = Arc::clone(&systems);
        let (points, rur) = within(budget, move |stop| {
            let rur = solve(&shared.lagrange, stop)?;
            Ok((rur.real_points(POINT_BITS, stop)?, Arc::new(rur)))
        })?;

        let real_count = points.len();
        let mut candidates = Vec::new();
        for (root, point) in points {
            let point: Vec<_> = point.into_iter().map(Number::from).collect();
            let x: Vec<_> =
                systems.incidence.matrix(&point).iter().map(|entry| entry.approximate(0)).collect();
            if Estimate::new(&self.unknowns, &x)
                .pivots(&Rational::power_of_2(noise(&x) as i64))
                .len()
                == self.unknowns.rows()
            {
                candidates.extend(cost(&x).map(|cost| (cost, root, x)));
            }
        }
        candidates.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (cost, root, x) in candidates {
            let shared = Arc::clone(&rur);
            let point = within(budget, move |stop| exact_point(&shared, &root, stop))?;
            let mut proof = match self.certify(systems.incidence.matrix(&point)) {
                Err(Undecided::NotSemidefinite) => continue,
                outcome => outcome?,
            };
            let counts = Some((rur.degree(), real_count));
            proof.explanation = self
                .explain
                .then(|| Explanation::new(&self.unknowns, attempt, &systems, &x, counts));
            return Ok((proof, cost));
        }
        Err(Undecided::NoPsdRoot)
    }

    fn certify(&self, x: Vec<Number>) -> Result<Proof, Undecided> {
        let blocks = &self.certifier.program.blocks;
        let places =
            self.unknowns.entries.iter().map(|at| {
                (blocks[at.block].1.start + at.row, blocks[at.block].1.start + at.column)
            });
        let matrix = Symmetric(combine(places.zip(x).collect()));
        self.certifier.feasible(
            &Point { element: Element::Annihilator(matrix), denominator: Number::ONE },
            &[],
        )
    }
}

/// The size below which the entries of a computed point are taken for zero.
pub fn noise(x: &[Rational]) -> f64 {
    largest(x.iter().cloned()).max(0.0) - (POINT_BITS / 2) as f64
}

/// The point at a root, over the field of the irreducible factor of `q` that has that root.
fn exact_point(rur: &Rur, root: &Root, stop: &Stop) -> Result<Vec<Number>, Undecided> {
    let lost = || Undecided::SolverFailed("a root of q was lost in factoring".into());
    let factor = factors(&rur.q, stop)?
        .into_iter()
        .find(|factor| root.is_root_of(factor))
        .ok_or_else(lost)?;
    let (lower, upper) = root.interval();
    let field = Field::new(IntegerPolynomial::from_coefficients_asc(factor), lower, upper);
    let at_root =
        |p: &Vec<_>| Number::new(&field, IntegerPolynomial::from_coefficients_asc(p.clone()));
    let inverse = at_root(&rur.denominator).inverse().ok_or_else(lost)?;
    Ok(rur.numerators.iter().map(|numerator| &at_root(numerator) * &inverse).collect())
}
