//! The theorem for lemmas about a model, in the words of the library's specification.

use super::File;
use super::records::{Record, apply, each};
use crate::export::{join, put};
use num_rational::BigRational;
use num_traits::{One, Zero};
use sdpcert_format::certificate::{Direction, Step};
use sdpcert_format::expression::Expression;
use sdpcert_format::lemma::{Evidence, Lemma, Level, Point, ProgramTheorem};
use sdpcert_format::model::Model;
use sdpcert_format::problem::{Entries, Problem};

pub fn file(theorem: &ProgramTheorem) -> File {
    let (mut findings, mut data, mut proofs) = (Vec::new(), String::new(), Vec::new());
    for (n, lemma) in theorem.lemmas.iter().enumerate() {
        let is_strict = theorem.model.strict_blocks(lemma.side).next().is_some();
        let (finding, proof) = finding("problem", &format!("lemma_{n}"), lemma, is_strict);
        put!(data, "Definition lemma_{n} := {}.", lemma.term());
        findings.push(finding);
        proofs.push(proof);
    }
    let last = proofs.pop().unwrap_or_default();
    let earlier = join(proofs.iter().map(|proof| format!("  split; [{proof}|].\n")), "");
    File {
        hash: theorem.problem_sha256.clone(),
        scope:
            "The statement has one finding for each lemma of the certificate. The module Spec says \
            what the problem and the findings mean."
                .to_owned(),
        vocabulary: Some("Spec"),
        definitions: format!("Definition problem : model :=\n  {}.\n\n", theorem.model.term()),
        statement: findings.join(" /\\\n  "),
        theory: "Lemmas",
        data,
        proof: format!("{earlier}  {last}.\n"),
        ..File::default()
    }
}

/// What the lemma with this name shows of a model, and the tactic that proves that.
///
/// Beside a strict block, a single step may prove no more than infeasibility.
pub fn finding(model: &str, name: &str, lemma: &Lemma, is_strict: bool) -> (String, String) {
    let finding = match &lemma.evidence {
        Evidence::Feasible { rank, max_rank, .. } => apply!("Feasible", rank, max_rank),
        Evidence::AlmostFeasible { .. } => "AlmostFeasible".to_owned(),
        Evidence::Attains { value, .. } => apply!("Attains", value.name),
        Evidence::Approaches { value, .. } => apply!("Approaches", value.name),
        Evidence::Unbounded { .. } => "Unbounded".to_owned(),
        Evidence::Infeasible { steps } => apply!("Infeasible", steps.len() == 1 && !is_strict),
        Evidence::Bounded { value, .. } => apply!("Bounded", value.name),
        Evidence::Misses { value, .. } => apply!("Misses", value.name),
    };
    let proof = match lemma.evidence {
        Evidence::Infeasible { .. } if is_strict => {
            format!("refine (prove_infeasible {model} {name} _); vm_cast_no_check (eq_refl true)")
        }
        _ => format!(
            "refine (proj2 (prove_sound {model} {name} _ _)); vm_cast_no_check (eq_refl (Some {finding}))"
        ),
    };
    (format!("is_so (program_of {model}) {} {finding}", lemma.side.term()), proof)
}

impl Record for Lemma {
    fn term(&self) -> String {
        apply!("Lemma_", self.side, self.field, self.evidence)
    }
}

impl Record for Model {
    fn term(&self) -> String {
        let problems =
            || [&self.problem].into_iter().chain(self.parts.iter().map(|part| &part.problem));
        let row = |pick: &dyn Fn(&Problem) -> (&Entries, &BigRational)| {
            let parts = || problems().map(pick).enumerate();
            let left = parts()
                .flat_map(|(k, part)| part.0.iter().map(move |(at, c)| (*at, (c.clone(), k))));
            let right =
                parts().filter(|(_, part)| !part.1.is_zero()).map(|(k, part)| (part.1.clone(), k));
            apply!("Row", left.collect::<Vec<_>>(), right.collect::<Vec<_>>())
        };
        let blocks = &self.problem.blocks;
        let rows = each(0..self.problem.constraints.len(), |k| {
            row(&|problem| (&problem.constraints[k].matrix, &problem.constraints[k].rhs))
        });
        let aim = row(&|problem| (&problem.objective.matrix, &problem.objective.constant));
        let one = Expression::Number(BigRational::one());
        let factors = each(
            [&one].into_iter().chain(self.parts.iter().map(|part| &part.factor)),
            Record::term,
        );
        apply!("Model", blocks, rows, aim, self.problem.objective.negated, self.strict, factors)
    }
}

impl Record for Point {
    fn term(&self) -> String {
        match self {
            Self::Matrix(x) => apply!("Element Matrix", x.values, x.witnesses),
            Self::Lmi(y) => apply!("Element Lmi", y.values, y.witnesses),
        }
    }
}

impl Record for Step {
    fn term(&self) -> String {
        match &self.direction {
            Direction::Matrix(values) => apply!("Element Matrix", values, self.witnesses),
            Direction::Multipliers(values) => apply!("Element Lmi", values, self.witnesses),
        }
    }
}

impl Record for Level {
    fn term(&self) -> String {
        apply!("Level", self.name, self.element)
    }
}

impl Record for Evidence {
    fn term(&self) -> String {
        match self {
            Self::Feasible { point, rank, max_rank, steps } => {
                apply!("ForFeasible", point, rank, max_rank, steps)
            }
            Self::AlmostFeasible { directions, almost } => {
                apply!("ForAlmostFeasible", directions, almost)
            }
            Self::Attains { value, point } => apply!("ForAttains", value, point),
            Self::Approaches { value, point, directions, almost } => {
                apply!("ForApproaches", value, point, directions, almost)
            }
            Self::Unbounded { point, directions } => apply!("ForUnbounded", point, directions),
            Self::Infeasible { steps } => apply!("ForInfeasible", steps),
            Self::Bounded { value, steps, almost } => apply!("ForBounded", value, steps, almost),
            Self::Misses { value, steps, almost, refutation } => {
                apply!("ForMisses", value, steps, almost, refutation)
            }
        }
    }
}
