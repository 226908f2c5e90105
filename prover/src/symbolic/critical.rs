//! Step 5 by the critical point method: from an incidence system to a certified PSD point.

use super::attempt::Attempt;
use super::explain::describe;
use super::numerical::{Estimate, largest};
use super::radical::Macaulay2;
use super::unknowns::Unknowns;
use crate::program::{Instance, Point};
use crate::witness::{self, Fact, Written};
use malachite::Rational;
use malachite::base::num::arithmetic::traits::PowerOf2;
use sdpcert_engine::algebra::{solve, within};
use sdpcert_engine::budget::Budget;
use sdpcert_engine::exact::{Number, combine};
use sdpcert_engine::face::Element;
use sdpcert_engine::undecided::Undecided;
use std::sync::Arc;

/// The real points are computed to this many bits, and those that are not PSD to half as many are
/// dropped. The rest are judged exactly.
const POINT_BITS: u64 = 256;

/// What is common to all the systems of one search.
pub struct Solver<'a> {
    pub instance: Instance,
    pub budget: &'a Budget,
    pub unknowns: Arc<Unknowns>,
    /// For the methods that replace each system by its radical.
    pub radicals: Option<Macaulay2>,
    pub explain: bool,
}

impl Solver<'_> {
    /// Writes the PSD root of least cost, and returns that cost too. A root with none is skipped.
    pub fn solve(
        &self,
        attempt: &Attempt,
        cost: impl Fn(&[Rational]) -> Option<f64>,
    ) -> Result<(Written, f64), Undecided> {
        let budget = self.budget;
        let (unknowns, choices) = (Arc::clone(&self.unknowns), attempt.clone());
        let incidence =
            within(budget, move |_| choices.incidence(&unknowns).ok_or(Undecided::NoPsdRoot))?;
        let radical = self.radicals.as_ref().map(|m2| m2.radical(&incidence.system, budget));
        let radical = radical.transpose()?;
        let systems = Arc::new(attempt.systems(&self.unknowns, incidence, radical));

        let (rank, variables) = (attempt.profile.len(), systems.lagrange.variables.count());
        budget.report(format_args!(
            "rank {rank}: solving a Lagrange system in {variables} variables"
        ));
        let shared = Arc::clone(&systems);
        let (points, rur) = within(budget, move |budget| {
            let rur = solve(&shared.lagrange, budget)?;
            Ok((rur.real_points(POINT_BITS, budget)?, Arc::new(rur)))
        })?;

        let real_count = points.len();
        let mut candidates = Vec::new();
        for (root, point) in points {
            let point: Vec<_> = point.into_iter().map(Number::from).collect();
            let x: Vec<_> =
                systems.incidence.matrix(&point).iter().map(|entry| entry.approximate(0)).collect();
            let shift = Rational::power_of_2(noise(&x) as i64);
            if Estimate::new(&self.unknowns, &x).pivots(&shift).len() == self.unknowns.rows() {
                candidates.extend(cost(&x).map(|cost| (cost, root, x)));
            }
        }
        candidates.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (cost, root, x) in candidates {
            let shared = Arc::clone(&rur);
            let point = within(budget, move |budget| shared.exact_point(&root, budget))?;
            let mut proof = match self.write(systems.incidence.matrix(&point)) {
                Err(Undecided::NotSemidefinite) => continue,
                outcome => outcome?,
            };
            let counts = Some((rur.degree(), real_count));
            proof.explanation =
                self.explain.then(|| describe(&self.unknowns, attempt, &systems, &x, counts));
            return Ok((proof, cost));
        }
        Err(Undecided::NoPsdRoot)
    }

    fn write(&self, x: Vec<Number>) -> Result<Written, Undecided> {
        let entries = combine(self.unknowns.entries.iter().copied().zip(x).collect());
        let element = Element::Annihilator(self.instance.program.assemble(entries));
        let fact = Fact::Feasible {
            point: Point { element, denominator: Number::ONE },
            steps: Vec::new(),
        };
        witness::lemma(&fact, &self.instance, self.budget).map(Written::feasible)
    }
}

/// The size below which the entries of a computed point are taken for zero.
pub fn noise(x: &[Rational]) -> f64 {
    largest(x.iter().cloned()).max(0.0) - (POINT_BITS / 2) as f64
}
