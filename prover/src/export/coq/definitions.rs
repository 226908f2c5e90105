//! The two sides of a program with rational data, as formulas.
//!
//! The library's `conditions` and `objective_terms` must yield the same terms, in the same order.

use super::text::{all, comment, list, sum};
use crate::export::lemmas::Lemmas;
use crate::export::markup::Markup;
use crate::export::{join, put};
use num_rational::BigRational;
use sdpcert_format::problem::{Block, Entries, Position, Problem, Side};
use std::collections::BTreeMap;

/// A coefficient, and the variable that it multiplies, if any.
type Term = (BigRational, String);

/// What one side's things are called in Coq.
pub struct Names {
    pub variable: &'static str,
    pub feasible: &'static str,
    pub objective: &'static str,
}

impl Names {
    pub fn of(side: Side) -> Self {
        let (variable, feasible, objective) = match side {
            Side::Matrix => ("X", "feasible", "objective"),
            Side::Lmi => ("y", "lmi", "lmi_objective"),
        };
        Self { variable, feasible, objective }
    }
}

/// Defines when a point of the side is feasible, and perhaps its value.
pub fn side(lemmas: &Lemmas, side: Side, with_objective: bool) -> String {
    let (problem, Names { variable, feasible, objective }) =
        (&lemmas.model.problem, Names::of(side));
    let (meaning, kind, conditions) = match side {
        Side::Matrix => {
            let meaning = "[X b i j] is entry (i, j) of block b.";
            (meaning, "nat -> nat -> nat -> R", matrix_conditions(lemmas))
        }
        Side::Lmi => ("[y k] multiplies the matrix A_k.", "nat -> R", lmi_conditions(problem)),
    };
    let mut text =
        format!("Section {side}_side.\n  (** {meaning} *)\n  Variable {variable} : {kind}.\n");
    text += &definition(feasible, "Prop", variable, &all(&conditions));
    if with_objective {
        text += &definition(objective, "R", variable, &reported_value(problem, side));
    }
    put!(text, "End {side}_side.\n");
    text
}

/// A definition in a section, which takes all the section's variables, used or not.
pub fn definition(name: &str, kind: &str, variables: &str, body: &str) -> String {
    let using =
        if variables.is_empty() { String::new() } else { format!("#[using=\"{variables}\"] ") };
    format!("\n  {using}Definition {name} : {kind} :=\n    {body}.\n")
}

/// For a Gram problem, comments name the monomial of each equation and of each row.
fn matrix_conditions(lemmas: &Lemmas) -> Vec<String> {
    let (problem, question) = (&lemmas.model.problem, lemmas.question.as_ref());
    let named = |variables: &[String], monomial: &[u32]| {
        let text = comment(&Markup::Plain.monomial(variables, monomial));
        if text.is_empty() { "1".to_owned() } else { text }
    };
    let mut conditions = Vec::new();
    for (k, row) in problem.constraints.iter().enumerate() {
        let note = question
            .map(|(sos, gram)| format!(" (* {} *)", named(&sos.variables, &gram.equations[k])));
        let left = sum(functional(&row.matrix));
        conditions.push(format!("{left} = {}{}", row.rhs, note.unwrap_or_default()));
    }
    for (b, &block) in (1..).zip(&problem.blocks) {
        match block {
            Block::Psd(n) => {
                let note = question.map(|(sos, gram)| {
                    let rows = gram.blocks[b - 1].monomials.iter();
                    format!(" (* rows: {} *)", join(rows.map(|m| named(&sos.variables, m)), ", "))
                });
                let note = note.unwrap_or_default();
                conditions.push(format!("psd {n} (fun i j => X {b} i j){note}"));
            }
            Block::Nonnegative(n) => {
                conditions.extend((1..=n).map(|i| format!("0 <= X {b} {i} {i}")))
            }
            Block::Free(_) => {}
        }
    }
    conditions
}

fn lmi_conditions(problem: &Problem) -> Vec<String> {
    let (pencil, mut conditions) = (pencil(problem), Vec::new());
    for (block, &shape) in problem.blocks.iter().enumerate() {
        let entry = |i: usize, j: usize| {
            let terms = pencil.get(&Position { block, row: i.min(j), column: i.max(j) });
            sum(terms.into_iter().flatten().cloned())
        };
        match shape {
            Block::Psd(n) => {
                let rows = join((0..n).map(|i| list((0..n).map(|j| entry(i, j)))), ";\n      ");
                conditions.push(format!("psd {n} (matrix\n     [{rows}])"));
            }
            Block::Nonnegative(n) => {
                conditions.extend((0..n).map(|i| format!("0 <= {}", entry(i, i))))
            }
            Block::Free(n) => conditions.extend((0..n).map(|i| format!("{} = 0", entry(i, i)))),
        }
    }
    conditions
}

/// `constant ± <C, X>`, or `constant ± b·y`.
fn reported_value(problem: &Problem, side: Side) -> String {
    let objective = &problem.objective;
    let terms: Vec<Term> = match side {
        Side::Matrix => functional(&objective.matrix).collect(),
        Side::Lmi => (1..)
            .zip(&problem.constraints)
            .map(|(k, row)| (row.rhs.clone(), format!("y {k}")))
            .collect(),
    };
    let signed = |(c, variable): Term| (if objective.negated { -c } else { c }, variable);
    sum(terms.into_iter().map(signed).chain([(objective.constant.clone(), String::new())]))
}

/// The terms of `<A, X>`, in the upper triangle of `X`.
fn functional(matrix: &Entries) -> impl Iterator<Item = Term> {
    matrix.iter().map(|(at, c)| {
        let entry = format!("X {} {} {}", at.block + 1, at.row + 1, at.column + 1);
        (if at.row == at.column { c.clone() } else { c + c }, entry)
    })
}

/// The terms of each nonzero entry of `sum y_k A_k - C`.
fn pencil(problem: &Problem) -> BTreeMap<Position, Vec<Term>> {
    let mut entries = BTreeMap::<_, Vec<_>>::new();
    for (k, constraint) in (1..).zip(&problem.constraints) {
        for (at, value) in &constraint.matrix {
            entries.entry(*at).or_default().push((value.clone(), format!("y {k}")));
        }
    }
    for (at, value) in &problem.objective.matrix {
        entries.entry(*at).or_default().push((-value, String::new()));
    }
    entries
}
