//! The way to a point, told in the paper's terms.

use super::algebra::{System, within};
use super::critical::{Attempt, Objective, Systems};
use super::incidence::Unknowns;
use super::numerical::{BITS, Estimate, shorten};
use crate::budget::Budget;
use crate::exact::{Field, Number, bridge};
use crate::{Proof, Undecided};
use malachite::Rational;
use malachite::base::num::basic::traits::Zero;
use sdpcert_format::certificate::Claim;
use sdpcert_format::problem::Problem;
use std::fmt;

/// Irrational values of fixed entries are rounded this many bits below the least pivot.
const ROUNDING_BITS: f64 = 24.0;

/// The steps of the paper's Algorithm 1 for a point: `r`, ι, `Y`, `J`, the fixed variables and the
/// polynomial system. [`Display`](fmt::Display) prints them. They are no part of the proof.
#[derive(Clone, Debug)]
pub struct Explanation {
    lines: Vec<String>,
    lagrange: System,
}

impl Explanation {
    /// The Lagrange system as an input file for msolve. Its variables are the multipliers `z`, then
    /// the entries of `Y`, then those of `X`.
    pub fn msolve(&self) -> String {
        self.lagrange.to_msolve()
    }

    /// For the point `x`. If the Lagrange system was solved, `counts` are its complex and real points.
    pub(super) fn new(
        unknowns: &Unknowns,
        attempt: &Attempt,
        systems: &Systems,
        x: &[Rational],
        counts: Option<(usize, usize)>,
    ) -> Self {
        let Systems { incidence, radical, phi, lagrange } = systems;
        let variables = &incidence.system.variables;
        let section = |title: &str, items: Vec<String>| {
            let heading =
                if items.is_empty() { format!("{title}: none") } else { format!("{title}:") };
            items.iter().fold(heading, |text, item| format!("{text}\n  {item}"))
        };
        let equations = |system: &System| {
            system.equations.iter().map(|f| format!("{} = 0", variables.show(f))).collect()
        };
        let row_name = |&(block, row): &(usize, usize)| match unknowns.several_blocks {
            true => format!("{}_{}", block + 1, row + 1),
            false => (row + 1).to_string(),
        };

        let mut lines = vec![
            format!("r = {}", attempt.profile.len()),
            format!(
                "ι = {{{}}}",
                attempt.profile.iter().map(row_name).collect::<Vec<_>>().join(", ")
            ),
        ];
        if let Some(kernel) = Estimate::new(unknowns, x).kernel(&attempt.profile) {
            // Adding zero turns the -0 that a rounded negative number leaves into 0.
            let values = kernel.y.iter().map(|value| (value * 1e12).round() / 1e12 + 0.0);
            let entries = variables
                .names()
                .iter()
                .zip(values)
                .map(|(name, value)| format!("{name} ≈ {value}"));
            lines.push(section("Y, with X [Y; I] = 0", entries.collect()));
        }
        let all = 0..unknowns.entries.len();
        let solved = all.clone().filter(|entry| !attempt.fixed.contains_key(entry));
        lines.push(format!(
            "J = {{{}}}",
            solved.clone().map(|entry| unknowns.entry_name(entry)).collect::<Vec<_>>().join(", ")
        ));
        let fixed = attempt
            .fixed
            .iter()
            .map(|(&entry, value)| format!("{} = {value}", unknowns.entry_name(entry)));
        lines.push(section("Fixed variables", fixed.collect()));
        let values = solved
            .map(|entry| (unknowns.entry_name(entry), variables.show(&incidence.entries[entry])));
        let eliminated = values
            .filter(|(name, value)| name != value)
            .map(|(name, value)| format!("{name} = {value}"));
        lines.push(section("Eliminated by the linear equations", eliminated.collect()));
        lines.push(section("Polynomial system F", equations(&incidence.system)));
        lines.extend(
            radical.iter().map(|radical| section("Generators of its radical", equations(radical))),
        );
        lines.push(format!("φ = {}", variables.show(phi)));
        let size = format!(
            "{} equations in {} variables",
            lagrange.equations.len(),
            lagrange.variables.count()
        );
        lines.push(match counts {
            Some((complex, real)) => {
                format!("Lagrange system: {size}; solutions X: {complex}, of which real: {real}")
            }
            None => {
                format!("Lagrange system: {size}, which the default method does not need to solve")
            }
        });
        Self { lines, lagrange: lagrange.clone() }
    }
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.lines.iter().try_for_each(|line| writeln!(f, "{line}"))
    }
}

/// Gives a proof of the default method its explanation, or a note on why it has none.
pub fn explain(proof: &mut Proof, problem: &Problem, budget: &Budget) {
    match from_point(proof, problem, budget) {
        Ok(explanation) => proof.explanation = Some(explanation),
        Err(reason) => proof.notes.push(format!("there is no explanation: {reason}")),
    }
}

/// Runs steps 2 to 4 on the exact point of a certificate.
fn from_point(proof: &Proof, problem: &Problem, budget: &Budget) -> Result<Explanation, Undecided> {
    let certificate = &proof.certificate;
    let (Some(point), &Claim::Feasible { rank, .. }) = (&certificate.x, &certificate.claim) else {
        return Err(Undecided::Unsupported(
            "the paper's steps only describe a feasible point of the matrix side",
        ));
    };
    let unknowns = Unknowns::new(problem, budget)?;
    let field = Field::from_rur(&certificate.rur);
    let number = |p| Number::new(&field, bridge::polynomial(p));
    let denominator =
        &number(&certificate.rur.q0) * &bridge::integer(&point.values.denominator).into();
    let scale = denominator.inverse().unwrap_or_default();
    let mut exact = vec![Number::ZERO; unknowns.entries.len()];
    point
        .values
        .entries
        .iter()
        .for_each(|(at, p)| exact[unknowns.index(*at)] = &number(p) * &scale);

    within(budget, move |_| {
        let too_wide = || Undecided::Unsupported("the point's eigenvalues are too far apart");
        let x: Vec<_> = exact.iter().map(|entry| entry.approximate(BITS)).collect();
        let estimate = Estimate::new(&unknowns, &x);
        let pivots = estimate.pivots(&Rational::ZERO);
        let pivots = pivots.get(..rank).ok_or_else(too_wide)?;
        let profile = pivots.iter().map(|pivot| pivot.0).collect();
        let kernel = estimate.kernel(&profile).ok_or_else(too_wide)?;
        let unit = pivots.last().map_or(0.0, |pivot| pivot.1) - ROUNDING_BITS;
        let value = |entry: usize| {
            (entry, exact[entry].to_rational().unwrap_or_else(|| shorten(&x[entry], unit)))
        };
        let fixed =
            estimate.entries_to_fix(&kernel, f64::NEG_INFINITY).into_iter().map(value).collect();
        let attempt = Attempt { profile, fixed, objective: Objective::Generic, seed: 0 };
        let incidence =
            unknowns.incidence(&attempt.profile, &attempt.fixed).ok_or_else(too_wide)?;
        Ok(Explanation::new(
            &unknowns,
            &attempt,
            &attempt.systems(&unknowns, incidence, None),
            &x,
            None,
        ))
    })
}
