//! The answer to a statement about operators, as the theorem of a LaTeX page.

use crate::export::document::{self, inline, listed};
use crate::export::inequality::formula;
use crate::export::markup::Markup::{self, Latex};
use crate::export::notation::Notation;
use sdpcert_engine::exact::Field;
use sdpcert_format::derived::OperatorTheorem;
use sdpcert_format::lower::Raise;
use sdpcert_format::print::operators::{self, letters};
use sdpcert_kernel::proof::OperatorAnswer;
use sdpcert_kernel::question::{
    Algebraic, Comparison, Expression, Kind, OperatorStatement, Relation, Scope, Sense,
};

/// `<p>`, for the expectation of `p`.
pub fn expectation(markup: Markup, p: &str) -> String {
    markup.pick(format!("<{p}>"), format!("\\langle {p} \\rangle"))
}

/// The sentence that defines α, if the numbers are written with it.
pub fn field_remark(notation: &Notation, field: &Field) -> String {
    match field.degree() {
        1..=2 => String::new(),
        _ => format!(
            " The numbers lie in {}.",
            notation.field(notation.markup.pick::<fn(_) -> _>(|text| text, inline))
        ),
    }
}

/// A comparison of operators or of their expectations.
fn comparison(markup: Markup, scope: Scope, each: &Comparison, names: &[String]) -> String {
    let side = |side: &Expression| match formula::expression(markup, side, names) {
        text if scope == Scope::Expectation && !side.is_constant() => expectation(markup, &text),
        text => text,
    };
    format!(
        "{} {} {}",
        side(&each.left),
        formula::relation(markup, each.relation),
        side(&each.right)
    )
}

/// A goal with these sides. Beside a hypothesis on the state, it is about that state alone.
pub fn goal(
    markup: Markup,
    sides: [String; 2],
    goal: &Comparison,
    statement: &OperatorStatement,
) -> String {
    let [left, right] = [(&sides[0], &goal.left), (&sides[1], &goal.right)].map(|(text, side)| {
        match goal.relation {
            _ if !statement.constrains_the_state() => text.clone(),
            Relation::Equal => format!("({text}) {}", markup.pick("psi", "\\psi")),
            _ if side.is_constant() => text.clone(),
            _ => expectation(markup, text),
        }
    });
    format!("{left} {} {right}", formula::relation(markup, goal.relation))
}

pub fn theorem(OperatorTheorem { statement, answer, .. }: &OperatorTheorem) -> String {
    let names = &letters(statement);
    let written = |each: &Comparison| {
        let sides = [&each.left, &each.right].map(|side| formula::expression(Latex, side, names));
        inline(goal(Latex, sides, each, statement))
    };
    let goals = |goals: &[Comparison]| listed(goals.iter().map(written));
    let number = |value: &Algebraic| {
        Raise::raise(value.clone()).map(|value| document::algebraic(&value)).unwrap_or_default()
    };
    let claim = match answer {
        OperatorAnswer::Holds(_) => {
            format!("Then {}.", goals(&statement.goals))
        }
        OperatorAnswer::Fails { goal, .. } => {
            format!("It does not follow that {}.", goals(&statement.goals[*goal..=*goal]))
        }
        OperatorAnswer::Extremum { bound, best } => {
            let Some((sense, objective)) = &statement.objective else { return String::new() };
            let objective =
                inline(expectation(Latex, &formula::expression(Latex, objective, names)));
            let [holds, reaches] =
                if *sense == Sense::Minimise { ["least", "most"] } else { ["most", "least"] };
            let (bound, best) =
                (bound.as_ref().map(|each| &each.0), best.as_ref().map(|each| &each.0));
            let first =
                bound.map(|value| format!("Then {objective} is at {holds} {}.", number(value)));
            let second = best.map(|value| match bound == best {
                true => "This bound is attained.".to_owned(),
                false => format!("For some choice, {objective} is at {reaches} {}.", number(value)),
            });
            Vec::from_iter(first.into_iter().chain(second)).join("\n")
        }
    };
    format!("{}\n{claim}", setting(statement, names))
}

/// Introduces the operators, the state and the hypotheses.
fn setting(statement: &OperatorStatement, names: &[String]) -> String {
    let qubits = (statement.qubits > 0).then(|| {
        format!(
            "the Pauli operators $X_k, Y_k, Z_k$ of qubits $k = 1, \\dots, {}$",
            statement.qubits
        )
    });
    let group = |group: &Vec<(String, Kind)>| {
        listed(group.chunk_by(|a, b| a.1 == b.1).map(|run| {
            let names = Vec::from_iter(run.iter().map(|each| inline(Latex.variable(&each.0))));
            format!("{} {}", operators::keyword(run[0].1), names.join(", "))
        }))
    };
    let groups = Vec::from_iter(qubits.into_iter().chain(statement.groups.iter().map(group)));
    let mut text = format!(
        "On a Hilbert space, take these bounded self-adjoint operators: {}.",
        groups.join(";\n")
    );
    if statement.groups.iter().flatten().any(|each| each.1 == Kind::Observable) {
        text += "\nThe square of an observable is $1$.";
    }
    if groups.len() > 1 {
        text += "\nOperators that a semicolon parts commute.";
    }
    text += "\nLet $\\psi$ be a unit vector, and write $\\langle p \\rangle$ for $\\langle \\psi, p \\psi \\rangle$.";
    let given = listed(
        statement
            .hypotheses
            .iter()
            .map(|(scope, each)| inline(comparison(Latex, *scope, each, names))),
    );
    if given.is_empty() { text } else { format!("{text}\nSuppose that {given}.") }
}
