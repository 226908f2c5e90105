//! Statements about operators as plain text.

use super::statement::{expression, relation};
use sdpcert_kernel::question::{
    Comparison, Expression, Kind, OperatorStatement, Relation, Scope, Sense,
};
use std::fmt;

/// The name of each letter, with `i` last.
pub fn letters(statement: &OperatorStatement) -> Vec<String> {
    let paulis =
        (1..=statement.qubits).flat_map(|k| ["X", "Y", "Z"].map(|axis| format!("{axis}{k}")));
    let listed = statement.groups.iter().flatten().map(|(name, _)| name.clone());
    paulis.chain(listed).chain(["i".to_owned()]).collect()
}

/// The word that declares operators of a kind.
pub fn keyword(kind: Kind) -> &'static str {
    match kind {
        Kind::Free => "operators",
        Kind::Observable => "observables",
        Kind::Projector => "projectors",
    }
}

/// The line that declares all operators.
pub fn declaration(statement: &OperatorStatement) -> String {
    let mut groups =
        Vec::from_iter((statement.qubits > 0).then(|| format!("qubits {}", statement.qubits)));
    let mut last = None;
    for group in &statement.groups {
        let names = group.iter().map(|(name, kind)| match last.replace(*kind) == Some(*kind) {
            true => name.clone(),
            false => format!("{} {name}", keyword(*kind)),
        });
        groups.push(Vec::from_iter(names).join(", "));
    }
    groups.join(" | ")
}

/// A comparison of operators or of their expectations, with these names for the letters.
pub fn comparison(scope: Scope, comparison: &Comparison, letters: &[String]) -> String {
    let side = |side: &Expression, is_left: bool| match expression(side, letters) {
        text if scope == Scope::Expectation && (is_left || !side.is_constant()) => {
            format!("expect({text})")
        }
        text => text,
    };
    let (left, right) = (side(&comparison.left, true), side(&comparison.right, false));
    format!("{left} {} {right}", relation(comparison.relation))
}

/// What a goal compares, if that is less than the operators.
pub fn scope(goal: &Comparison, statement: &OperatorStatement) -> Scope {
    let is_number = statement.constrains_the_state() && goal.relation != Relation::Equal;
    if is_number { Scope::Expectation } else { Scope::Operator }
}

pub(super) fn write(f: &mut fmt::Formatter, statement: &OperatorStatement) -> fmt::Result {
    let letters = &letters(statement);
    writeln!(f, "{}", declaration(statement))?;
    if let Some((sense, objective)) = &statement.objective {
        let keyword = if *sense == Sense::Minimise { "minimise" } else { "maximise" };
        writeln!(f, "{keyword} {}", expression(objective, letters))?;
    }
    for (index, goal) in statement.goals.iter().enumerate() {
        let goal = comparison(scope(goal, statement), goal, letters);
        writeln!(f, "{}{goal}", if index > 0 { "and " } else { "" })?;
    }
    let mut hypotheses = statement.hypotheses.iter();
    hypotheses
        .try_for_each(|(scope, given)| writeln!(f, "given {}", comparison(*scope, given, letters)))
}
