//! Writes facts about the sides of a model as lemmas.

use super::fact::{Bound, Fact, Reason};
use super::signs::Faces;
use super::writer::Writer;
use crate::program::Instance;
use crate::program::constants::name;
use sdpcert_engine::budget::Budget;
use sdpcert_engine::threads;
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::lemma::{Embedding, Evidence, Lemma, Level};

/// The lemma of one fact. Fails with [`Undecided::NotSemidefinite`] if a point is not PSD.
pub fn lemma(fact: &Fact, instance: &Instance, budget: &Budget) -> Result<Lemma, Undecided> {
    write(fact, &writer(std::slice::from_ref(fact), instance), instance, budget)
}

/// The lemmas of some facts, each in the field that it needs. Facts that are only points share one,
/// so that version 1 can hold them.
pub fn lemmas(
    facts: &[Fact],
    instance: &Instance,
    budget: &Budget,
) -> Result<Vec<Lemma>, Undecided> {
    let shared =
        facts.iter().all(|fact| fact.attained().is_some()).then(|| writer(facts, instance));
    let written = |fact| match &shared {
        Some(writer) => write(fact, writer, instance, budget),
        None => lemma(fact, instance, budget),
    };
    threads::map(true, facts.iter(), written).into_iter().collect()
}

/// Chooses a representation for all the numbers of these facts.
pub(super) fn writer(facts: &[Fact], instance: &Instance) -> Writer {
    let (mut points, mut steps, mut values) = (Vec::new(), Vec::new(), Vec::new());
    for (own_points, own_steps, value) in facts.iter().map(Fact::parts) {
        points.extend(own_points);
        steps.extend(own_steps);
        values.extend(value);
    }
    Writer::new(&points, steps, instance.constants.iter().chain(values))
}

fn write(
    fact: &Fact,
    writer: &Writer,
    instance: &Instance,
    budget: &Budget,
) -> Result<Lemma, Undecided> {
    budget.report(format_args!("writing the witnesses"));
    let whole = || Faces::whole(&instance.program, writer, budget);
    let mut face = whole();
    let evidence = match fact {
        Fact::Feasible { point, steps } => {
            let (size, mut kernel) = (face.dimension(), whole());
            let (point, steps) = threads::join(true, || kernel.point(point), || face.steps(steps));
            let rank = size - kernel.dimension();
            let max_rank = rank == face.dimension();
            Evidence::Feasible { point: point?, rank, max_rank, steps: steps? }
        }
        Fact::Infeasible { steps, .. } => Evidence::Infeasible { steps: face.steps(steps)? },
        Fact::AlmostFeasible { directions, almost } => {
            let directions = face.steps(directions)?;
            Evidence::AlmostFeasible { directions, almost: face.point(almost)? }
        }
        Fact::Unbounded { point, directions } => Evidence::Unbounded {
            point: whole().point(point)?,
            directions: face.steps(directions)?,
        },
        Fact::Bound(Bound { value, solution, reason }) => {
            let element = writer.list(std::slice::from_ref(value))?;
            let value = Level { name: name(value, budget)?, element };
            match reason {
                Reason::Attains => Evidence::Attains { value, point: face.point(solution)? },
                Reason::Approaches { point, directions } => {
                    let (point, directions) = (whole().point(point)?, face.steps(directions)?);
                    Evidence::Approaches { value, point, directions, almost: face.point(solution)? }
                }
                Reason::Excludes { steps, refutation } => {
                    let (steps, almost) = (face.steps(steps)?, face.point(solution)?);
                    match refutation.as_ref().map(|steps| face.steps(steps)).transpose()? {
                        Some(refutation) => Evidence::Misses { value, steps, almost, refutation },
                        None => Evidence::Bounded { value, steps, almost },
                    }
                }
            }
        }
    };
    let field = Embedding { rur: writer.rur(), constants: writer.list(&instance.constants)? };
    Ok(Lemma { side: fact.side(), field, evidence })
}
