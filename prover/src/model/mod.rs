//! From a model and a goal to a verified certificate, of version 1 wherever that can hold the claim.
//!
//! Everything that version 1 cannot say of a value comes from the double reduction in `regular`.

mod bounds;
mod classify;
mod infeasible;
mod instance;
mod regular;
mod restriction;
mod task;
mod upgrade;

use crate::options::{Goal, Options};
use crate::program;
use crate::proof::{Proof, Proved};
use crate::prove::{SEARCH_BITS, prove};
use instance::Instance;
use sdpcert_engine::budget::Budget;
use sdpcert_engine::exact::{Number, Symmetric};
use sdpcert_engine::face::{Element, Search};
use sdpcert_engine::threads::pooled;
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::certificate::MatrixPoint;
use sdpcert_format::expression::Expression;
use sdpcert_format::lemma::{Embedding, Evidence, Point};
use sdpcert_format::model::Model;
use sdpcert_format::problem::Position;
use task::Task;

/// Decides a semidefinite program, whose data may be irrational and whose inequalities may be strict.
///
/// It takes every [`Goal`], and any algebraic number as a bound.
///
/// ```
/// use sdpcert::{Goal, Options, prove_model, read};
///
/// let problem = read::problem(b"lmi s, t; minimise s; [0, s, 0; s, t, 0; 0, 0, s + 1] >= 0")?;
/// let mut options = Options::default();
/// options.goal = Goal::Classify { both_sides: true };
/// let proved = prove_model(&problem.into(), &options)?;
/// assert!(proved.conclusion.sentence().ends_with("The duality gap is 1."));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If the search fails, which says nothing about the problem's answer.
pub fn prove_model(model: &Model, options: &Options) -> Result<Proved, Undecided> {
    pooled(|| decide(model, options))
}

fn decide(model: &Model, options: &Options) -> Result<Proved, Undecided> {
    model.validate().map_err(|invalid| Undecided::Invalid(invalid.to_string()))?;
    let task =
        Task { model, options, budget: Budget::new(options.time_limit, options.progress.clone()) };
    let is_rational = model.rational().is_some();
    let has_rational_bounds =
        task.thresholds().all(|(value, _)| matches!(value, Expression::Number(_)));
    if !is_rational || !has_rational_bounds || matches!(options.goal, Goal::Classify { .. }) {
        return task.by_lemmas();
    }
    let proof = prove(&model.problem, options)?;
    if !task.is_answered_by(&proof.certificate.claim)
        && let Ok(proved) = task.by_lemmas()
    {
        return Ok(proved);
    }
    if model.plain().is_some() {
        return Ok(proof.into());
    }
    let Proof { certificate, notes, explanation, .. } = proof;
    let lemmas = upgrade::lemmas(certificate, &model.problem, &Budget::default())?;
    Ok(Proved { explanation, ..task.certify(lemmas, notes)? })
}

/// Writes the point of a model's matrix side that has these blocks, in a field that holds the data too.
pub fn matrix_point(
    model: &Model,
    blocks: &[Symmetric],
    budget: &Budget,
) -> Result<(Embedding, MatrixPoint), Undecided> {
    let lemma = Search::run(budget, SEARCH_BITS, |search| {
        let entries = blocks.iter().flat_map(|block| &block.0);
        entries.for_each(|(_, value)| search.adopt(value));
        let instance = Instance::new(search, model, &[])?;
        let entries = blocks.iter().enumerate().flat_map(|(block, values)| {
            values.0.iter().map(move |&((row, column), ref value)| {
                (Position { block, row, column }, value.clone())
            })
        });
        let element = Element::Annihilator(instance.program.assemble(entries));
        Ok(instance
            .lemmas()
            .feasible(&program::Point { element, denominator: Number::ONE }, &[])?)
    })?;
    match lemma.evidence {
        Evidence::Feasible { point: Point::Matrix(x), .. } => Ok((lemma.field, x)),
        _ => Err(Undecided::NotSemidefinite),
    }
}
