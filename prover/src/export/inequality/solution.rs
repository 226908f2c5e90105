//! The exact numbers of an answer as JSON, in formulas that a computer algebra system reads.

use super::scribe::stated;
use super::{Argument, Move};
use crate::export::markup::Markup;
use sdpcert_format::print;
use sdpcert_kernel::proof::{Answer, Exclusion, Place};
use sdpcert_kernel::question::{Algebraic, Statement};
use serde_json::{Value, json};

/// One JSON object, with these proofs.
pub fn object(statement: &Statement, answer: &Answer, proofs: Value) -> String {
    let exact = |value: &Algebraic| json!(print::expression(&value.clone().into(), &[]));
    let assignment = |names: &[String], values: &[Algebraic]| {
        Value::from_iter(names.iter().cloned().zip(values.iter().map(exact)))
    };
    let place = |point: &Place| {
        let coordinates = point.coordinates.iter().map(|term| print::expression(term, &[]));
        Value::from_iter(statement.variables.iter().cloned().zip(coordinates))
    };
    let curves = |exclusion: &Exclusion| {
        let names =
            if statement.unknowns.is_empty() { &["t".to_owned()][..] } else { &statement.unknowns };
        let point = |point: &Vec<_>| {
            let coordinates = point.iter().map(|term| print::expression(term, names));
            Value::from_iter(statement.variables.iter().cloned().zip(coordinates))
        };
        Value::from_iter(exclusion.points.iter().map(point))
    };
    let object = match answer {
        Answer::Holds { found, .. } => {
            json!({ "found": assignment(&statement.unknowns, found), "proofs": proofs })
        }
        Answer::Best { found, exclusion, .. } => json!({
            "found": assignment(&statement.unknowns, found),
            "points": curves(exclusion),
            "proofs": proofs,
        }),
        Answer::Impossible(exclusion) | Answer::Unbounded(exclusion) => {
            json!({ "points": curves(exclusion), "proofs": proofs })
        }
        Answer::Fails { point, .. } => {
            json!({ "point": assignment(&statement.variables, &point.names) })
        }
        Answer::Extremum { bound, best } => json!({
            "bound": bound.as_ref().map(|bound| exact(&bound.0)),
            "value": best.as_ref().map(|best| exact(&best.0)),
            "point": best.as_ref().map(|best| assignment(&statement.variables, &best.1.names)),
            "proofs": proofs,
        }),
        Answer::FailsAt { point, .. } => json!({ "point": place(point), "proofs": proofs }),
        Answer::Enclosed { bound, best: (value, point) } => json!({
            "bound": bound.as_ref().map(|bound| exact(&bound.0)),
            "value": exact(value),
            "point": place(point),
            "proofs": proofs,
        }),
    };
    format!("{object:#}\n")
}

/// The moves of version 2. No number gets a name that is `taken`.
pub(super) fn proof(argument: &Argument, taken: &[String]) -> Value {
    let (names, mut facts) = (&argument.names, argument.facts.clone());
    let (mut waiting, mut moves) = (Vec::new(), Vec::new());
    for next in &argument.moves {
        match next {
            Move::Split(fact) => {
                moves.push(json!({ "split": stated(Markup::Plain, names, fact) }));
                waiting.push((facts.len(), fact.clone().negated()));
                facts.push(fact.clone());
            }
            Move::Close(leaf) => {
                moves.push(leaf.to_json(&facts, names, taken));
                if let Some((kept, fact)) = waiting.pop() {
                    facts.truncate(kept);
                    facts.push(fact);
                }
            }
        }
    }
    let roots = argument.roots().map(|(name, root)| (name.clone(), print::expression(root, names)));
    let facts: Value =
        argument.facts.iter().map(|fact| stated(Markup::Plain, names, fact)).collect();
    json!({ "roots": Value::from_iter(roots), "facts": facts, "moves": moves })
}
