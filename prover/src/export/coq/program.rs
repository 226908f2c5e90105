//! The theorem for a program that is spelt out, from its lemmas by the library's `Sides`.

use super::definitions::{self, Names};
use super::draft::{BOUND, Conjunct, level};
use super::records::{Record, apply, each};
use super::{File, lemmas};
use crate::export::lemmas::{Fact, Lemmas};
use crate::export::put;
use sdpcert_format::expression::Algebraic;
use sdpcert_format::lemma::{Evidence, ProgramClaim};
use sdpcert_format::problem::{Problem, Side};

const GRAM_PROBLEM: &str = " The problem here is the Gram problem of a polynomial: comments name \
    the monomial of each row and of each equation. That it is the right Gram problem, with enough \
    monomials, is verified by sdpcert's checker but is not part of this theorem.";
/// The proof that the data lie within their blocks.
const WELL_FORMED: &str = "well_formed";

/// The certificate's claim, about the problem itself or a polynomial's Gram problem.
pub fn file(view: &Lemmas) -> File {
    let scope = match view.claim {
        ProgramClaim::Feasible => {
            "The problem has a feasible point. The theorem does not speak of ranks."
        }
        ProgramClaim::Infeasible => "The problem has no feasible point.",
        ProgramClaim::Optimal => {
            "On both sides, every feasible point obeys the bound and one attains it."
        }
        _ => {
            "Each bound is reached by a feasible point of one side, and so holds for every \
             feasible point of the other."
        }
    };
    let mut file = File::spelt(view.conclusion.problem_sha256(), scope, "Sides");
    file.scope.extend(view.question.is_some().then_some(GRAM_PROBLEM));
    put!(file.data, "Definition problem : plain :=\n  {}.", plain(&view.model.problem));
    put!(file.data, "Lemma {WELL_FORMED} : is_well_formed problem = true.");
    put!(file.data, "Proof. vm_cast_no_check (eq_refl true). Qed.");
    view.facts.iter().for_each(|fact| establish(&mut file, fact));
    match view.claim {
        ProgramClaim::Feasible | ProgramClaim::Infeasible => existence(&mut file, view),
        _ => values(&mut file, view),
    }
    file
}

fn plain(problem: &Problem) -> String {
    let rows = each(&problem.constraints, |row| (row.matrix.term(), row.rhs.term()));
    let aim = (problem.objective.matrix.term(), problem.objective.constant.term());
    apply!("Plain", problem.blocks, rows, aim, problem.objective.negated)
}

/// Proves the finding of a side's lemma, as `matrix_finding` or `lmi_finding`.
fn establish(file: &mut File, fact: &Fact) {
    let (mut lemma, side) = (fact.lemma.clone(), fact.lemma.side);
    if let (Evidence::Attains { value, .. }, Some(name)) = (&mut lemma.evidence, level(fact)) {
        value.name = name;
    }
    let name = format!("{side}_lemma");
    let (finding, proof) = lemmas::finding("(model_of problem)", &name, &lemma, false);
    put!(file.data, "Definition {name} := {}.", lemma.term());
    put!(file.data, "Lemma {side}_finding : {finding}.\nProof. {proof}. Qed.");
}

/// Defines a side, and ties it to the data.
fn spell(file: &mut File, view: &Lemmas, side: Side, with_objective: bool) {
    let (Names { variable, feasible, objective }, s) = (Names::of(side), side.term());
    let scalars = format!("(scalars {s} {variable})");
    file.definitions += &definitions::side(view, side, with_objective);
    file.bridge(feasible, variable, &format!("are_met {scalars} (conditions problem {s})"));
    if with_objective {
        file.bridge(objective, variable, &format!("spell {scalars} (objective_terms problem {s})"));
    }
}

fn existence(file: &mut File, view: &Lemmas) {
    let side = view.main().lemma.side;
    let Names { variable, feasible, .. } = Names::of(side);
    spell(file, view, side, false);
    let (statement, theorem, details) = match view.claim {
        ProgramClaim::Feasible => {
            (format!("exists {variable}, {feasible} {variable}"), "has_point", "_ _")
        }
        _ => (format!("forall {variable}, ~ {feasible} {variable}"), "has_no_point", "_"),
    };
    file.statement = statement;
    let formulas = format!("{} stated_{feasible} {feasible}_eq", side.term());
    put!(
        file.proof,
        "  exact ({theorem} problem {WELL_FORMED} {formulas} {details} {side}_finding)."
    );
}

/// Bounds, the lower one first; or an optimal value.
fn values(file: &mut File, view: &Lemmas) {
    [Side::Matrix, Side::Lmi].into_iter().for_each(|side| spell(file, view, side, true));
    let maximising = view.main().program.maximising();
    let mut facts: Vec<&Fact> = view.facts.iter().collect();
    facts.sort_by_key(|fact| fact.lemma.side != maximising);
    let mut parts = Vec::new();
    for (side, name) in facts.into_iter().filter_map(|fact| Some((fact.lemma.side, level(fact)?))) {
        let (value, named) = match &name {
            Algebraic::Rational(value) => (value.to_string(), apply!("names_number", value)),
            Algebraic::Isolated(root) => {
                if parts.is_empty() {
                    put!(
                        file.proof,
                        "  destruct (level_exists _ _ _ {side}_finding) as [{BOUND} named]."
                    );
                    parts = file.exhibit_root(root);
                }
                (BOUND.to_owned(), "named".to_owned())
            }
        };
        let level = Level { value, named, maximising };
        parts.extend(match view.claim {
            ProgramClaim::Optimal => [level.obeyed(side), level.attained(side)],
            _ => [level.reached(side), level.obeyed(side.other())],
        });
    }
    file.conjunction(parts);
}

/// A value as the statement writes it, and the proof that the lemmas name it.
struct Level {
    value: String,
    named: String,
    maximising: Side,
}

impl Level {
    /// Some feasible point of the side is as good as the level.
    fn reached(&self, side: Side) -> Conjunct {
        let Names { variable, feasible, .. } = Names::of(side);
        let comparison = self.comparison(side, side == self.maximising);
        let statement = format!("(exists {variable}, {feasible} {variable} /\\ {comparison})");
        (statement, self.by("is_reached", side, &format!("{side}_finding")))
    }

    /// No feasible point of the side beats the level.
    fn obeyed(&self, side: Side) -> Conjunct {
        let Names { variable, feasible, .. } = Names::of(side);
        let comparison = self.comparison(side, side != self.maximising);
        let statement = format!("(forall {variable}, {feasible} {variable} -> {comparison})");
        (statement, self.by("is_obeyed", side, &format!("{}_finding", side.other())))
    }

    /// Some feasible point of the side has the level as its value.
    fn attained(&self, side: Side) -> Conjunct {
        let Names { variable, feasible, objective } = Names::of(side);
        let equation = format!("{objective} {variable} = {}", self.value);
        let statement = format!("(exists {variable}, {feasible} {variable} /\\ {equation})");
        let findings = format!("{side}_finding {}_finding", side.other());
        (statement, self.by("is_attained", side, &findings))
    }

    fn comparison(&self, side: Side, is_lower: bool) -> String {
        let (Names { variable, objective, .. }, level) = (Names::of(side), &self.value);
        match is_lower {
            true => format!("{level} <= {objective} {variable}"),
            false => format!("{objective} {variable} <= {level}"),
        }
    }

    fn by(&self, theorem: &str, side: Side, findings: &str) -> String {
        let Names { feasible, objective, .. } = Names::of(side);
        format!(
            "exact ({theorem} problem {WELL_FORMED} {} stated_{feasible} stated_{objective} \
             {feasible}_eq {objective}_eq\n      _ _ {} {findings})",
            side.term(),
            self.named
        )
    }
}
