//! The goals and the objective of a statement, as linear functions of its unknowns.

use crate::inequality::case::Case;
use crate::inequality::chart::Chart;
use crate::inequality::domain::frame;
use crate::inequality::inquiry::system;
use crate::inequality::monomial;
use crate::inequality::relaxation::Ring;
use crate::inequality::scaling::Scaling;
use crate::inequality::search::{Effort, simplify};
use malachite::Rational;
use sdpcert_engine::exact::Number;
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::expression::Expression;
use sdpcert_format::statement::{Comparison, Relation, Sense, Statement};
use std::ops::Range;

/// The indices of the unknowns.
pub fn unknowns(statement: &Statement) -> Range<usize> {
    statement.variables.len()..statement.variables.len() + statement.unknowns.len()
}

/// One ring for each inequality that the unknowns must meet, with its negation as the goal; and
/// the scaling that they are in.
pub fn rings(statements: &[Statement], effort: &Effort) -> Result<(Vec<Ring>, Scaling), Undecided> {
    let (frames, mut cases) = (Vec::from_iter(statements.iter().map(frame)), Vec::new());
    let goals = statements
        .iter()
        .zip(&frames)
        .flat_map(|pair| pair.0.goals.iter().map(move |goal| (pair, goal)));
    for ((statement, frame), goal) in goals {
        let unknowns = unknowns(statement);
        let relations: &[Relation] = match goal.relation {
            Relation::Less | Relation::AtMost => &[Relation::Greater],
            Relation::Greater | Relation::AtLeast => &[Relation::Less],
            Relation::Equal => &[Relation::Less, Relation::Greater],
            Relation::Unequal => {
                return Err(refusal(format!(
                    "{} is no inequality or equation",
                    statement.show(goal)
                )));
            }
        };
        for &relation in relations {
            let system = system(frame, &Comparison { relation, ..goal.clone() })?;
            let degree =
                |m: &Vec<u32>| unknowns.clone().map(|i| monomial::exponent(m, i)).sum::<u32>();
            let is_linear = |(k, fact): (usize, &sdpcert_format::semialgebraic::Fact)| {
                fact.polynomial
                    .iter()
                    .all(|term| degree(&term.0) <= u32::from(k + 1 == system.facts.len()))
            };
            if !system.facts.iter().enumerate().all(is_linear) {
                return Err(refusal(
                    "the goals must be linear in the unknowns, and nothing else may have one"
                        .into(),
                ));
            }
            cases.push(Case::new(
                &system,
                statement.hypotheses.len(),
                unknowns.len(),
                effort.budget,
            )?);
        }
    }
    let scaling = Scaling::views(&cases).remove(0);
    let ring = |case: &Case| {
        let mut case = scaling.case(case);
        simplify(&mut case, &mut Vec::new(), Some(effort));
        Ring::new(Chart::new(&case, effort.budget))
    };
    Ok((cases.iter().map(ring).collect(), scaling))
}

/// What a unit of each unknown adds to the objective; with the signs changed, if that is to be minimised.
/// The largest is about 1.
pub fn gains(
    statement: &Statement,
    (sense, objective): &(Sense, Expression),
    scaling: &Scaling,
) -> Result<Vec<Rational>, Undecided> {
    let (unknowns, zero) = (unknowns(statement), Expression::Sum(Vec::new()));
    let relation = if *sense == Sense::Maximise { Relation::AtLeast } else { Relation::AtMost };
    let system = system(statement, &Comparison { left: objective.clone(), relation, right: zero })?;
    let mut gains = vec![Rational::from(0); unknowns.len()];
    let nonlinear =
        || refusal("the objective is not a rational linear function of the unknowns alone".into());
    for (m, c) in system
        .facts
        .last()
        .iter()
        .flat_map(|fact| &fact.polynomial)
        .filter(|term| !term.0.is_empty())
    {
        let unknown =
            unknowns.clone().position(|i| *m == monomial::power(i, 1)).ok_or_else(nonlinear)?;
        gains[unknown] = Rational::from(sdpcert_engine::exact::bridge::integer(c))
            * scaling.factor(unknowns.start + unknown).to_rational().unwrap_or_default();
    }
    let top = gains.iter().filter(|gain| **gain != 0).map(Rational::floor_log_base_2_abs).max();
    Ok(gains.into_iter().map(|gain| gain >> top.unwrap_or(0)).collect())
}

/// The value of such a form.
pub fn gain(gains: &[Rational], values: &[Number]) -> f64 {
    gains.iter().zip(values).map(|(gain, value)| (value * &gain.clone().into()).to_f64()).sum()
}

fn refusal(why: String) -> Undecided {
    Undecided::Invalid(format!("`find` cannot take this: {why}"))
}
