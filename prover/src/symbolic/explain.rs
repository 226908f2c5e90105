//! The way to a point, told in the paper's terms.

use super::attempt::{Attempt, Objective, Systems};
use super::numerical::{BITS, Estimate, shorten};
use super::unknowns::Unknowns;
use crate::proof::Explanation;
use crate::witness::Reader;
use malachite::Rational;
use malachite::base::num::basic::traits::Zero;
use sdpcert_engine::algebra::{System, within};
use sdpcert_engine::budget::Budget;
use sdpcert_engine::exact::Number;
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::lemma::{Evidence, Lemma, Point};
use sdpcert_format::model::Model;

/// Irrational values of fixed entries are rounded this many bits below the least pivot.
const ROUNDING_BITS: f64 = 24.0;

/// The way to the point `x`. If the Lagrange system was solved, `counts` are its complex and real points.
pub fn describe(
    unknowns: &Unknowns,
    attempt: &Attempt,
    systems: &Systems,
    x: &[Rational],
    counts: Option<(usize, usize)>,
) -> Explanation {
    let Systems { incidence, radical, phi, lagrange } = systems;
    let variables = &incidence.system.variables;
    let equations = |title: &str, system: &System| {
        section(title, system.equations.iter().map(|f| format!("{} = 0", variables.show(f))))
    };
    let name = |entry: usize| unknowns.entry_name(entry);

    let pivots = attempt.profile.iter().map(|&(block, row)| match unknowns.several_blocks {
        true => format!("{}_{}", block + 1, row + 1),
        false => (row + 1).to_string(),
    });
    let mut lines = vec![format!("r = {}", attempt.profile.len()), set("ι", pivots)];
    if let Some(kernel) = Estimate::new(unknowns, x).kernel(&attempt.profile) {
        // Adding zero turns the -0 that a rounded negative number leaves into 0.
        let values = kernel.y.iter().map(|value| (value * 1e12).round() / 1e12 + 0.0);
        let entries = variables.names().iter().zip(values).map(|(name, y)| format!("{name} ≈ {y}"));
        lines.push(section("Y, with X [Y; I] = 0", entries));
    }

    let solved = (0..unknowns.entries.len()).filter(|entry| !attempt.fixed.contains_key(entry));
    lines.push(set("J", solved.clone().map(name)));
    let fixed = attempt.fixed.iter().map(|(&entry, value)| format!("{} = {value}", name(entry)));
    lines.push(section("Fixed variables", fixed));
    let eliminated = solved.filter_map(|entry| {
        let (name, value) = (name(entry), variables.show(&incidence.entries[entry]));
        (name != value).then(|| format!("{name} = {value}"))
    });
    lines.push(section("Eliminated by the linear equations", eliminated));

    lines.push(equations("Polynomial system F", &incidence.system));
    lines.extend(radical.iter().map(|radical| equations("Generators of its radical", radical)));
    lines.push(format!("φ = {}", variables.show(phi)));
    let outcome = match counts {
        Some((complex, real)) => format!("; solutions X: {complex}, of which real: {real}"),
        None => ", which the default method does not need to solve".to_owned(),
    };
    let (rows, columns) = (lagrange.equations.len(), lagrange.variables.count());
    lines.push(format!("Lagrange system: {rows} equations in {columns} variables{outcome}"));
    Explanation { lines, msolve: lagrange.to_msolve() }
}

fn set(name: &str, members: impl Iterator<Item = String>) -> String {
    format!("{name} = {{{}}}", members.collect::<Vec<_>>().join(", "))
}

fn section(title: &str, items: impl Iterator<Item = String>) -> String {
    let lines: String = items.map(|item| format!("\n  {item}")).collect();
    format!("{title}:{}", if lines.is_empty() { " none" } else { &lines })
}

/// Runs steps 2 to 4 on the exact point that the default method has found.
pub fn explain(lemmas: &[Lemma], model: &Model, budget: &Budget) -> Result<Explanation, Undecided> {
    let (
        Some(problem),
        [
            Lemma {
                field,
                evidence: Evidence::Feasible { point: Point::Matrix(point), rank, .. },
                ..
            },
        ],
    ) = (model.rational(), lemmas)
    else {
        return Err(Undecided::Unsupported(
            "the paper's steps only describe a feasible point of the matrix side, for rational data",
        ));
    };
    let (unknowns, rank) = (Unknowns::new(problem, budget)?, *rank);
    let mut exact = vec![Number::ZERO; unknowns.entries.len()];
    for (at, value) in Reader::new(&field.rur, budget)?.numbers(&point.values) {
        exact[unknowns.index(at)] = value;
    }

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
        let incidence = attempt.incidence(&unknowns).ok_or_else(too_wide)?;
        let systems = attempt.systems(&unknowns, incidence, None);
        Ok(describe(&unknowns, &attempt, &systems, &x, None))
    })
}
