//! The exact numbers of an answer as JSON, in formulas that a computer algebra system reads.

use super::identity::polynomial;
use super::outline::{names, relation};
use super::{Answer, Argument};
use crate::export::markup::Markup;
use crate::export::notation::Notation;
use sdpcert_format::expression::{Algebraic, Expression};
use sdpcert_format::inequality::{InequalityClaim, Move};
use sdpcert_format::semialgebraic::{Condition, Fact};
use sdpcert_format::statement::Statement;
use serde_json::{Value, json};

/// One JSON object.
pub fn solution(answer: &Answer) -> String {
    let statement = &answer.theorem.statement;
    let exact = |value: &Algebraic| json!(Expression::from(value.clone()).show(&[]));
    let assignment = |names: &[String], values: &[Algebraic]| {
        Value::from_iter(names.iter().cloned().zip(values.iter().map(exact)))
    };
    let proofs: Value =
        answer.arguments.iter().map(|argument| proof(statement, argument)).collect();
    let object = match &answer.theorem.claim {
        InequalityClaim::Holds { found, .. } => {
            json!({ "found": assignment(&statement.unknowns, found), "proofs": proofs })
        }
        InequalityClaim::Fails { point, .. } => {
            json!({ "point": assignment(&statement.variables, &point.names) })
        }
        InequalityClaim::Extremum { bound, best } => json!({
            "bound": bound.as_ref().map(|bound| exact(&bound.0)),
            "value": best.as_ref().map(|best| exact(&best.0)),
            "point": best.as_ref().map(|best| assignment(&statement.variables, &best.1.names)),
            "proofs": proofs,
        }),
    };
    format!("{object:#}\n")
}

fn proof(statement: &Statement, argument: &Argument) -> Value {
    let (system, names) = (&argument.system, names(statement, &argument.system));
    let text = |fact: &Fact| polynomial(Markup::Plain, &names, &fact.polynomial, false);
    let stated = |fact: &Fact| format!("{} {} 0", text(fact), relation(fact.condition));
    let (mut facts, mut waiting, mut leaves, mut moves) =
        (system.facts.clone(), Vec::new(), argument.leaves.iter(), Vec::new());
    for next in argument.moves {
        if let Move::Split(fact) = next {
            moves.push(json!({ "split": stated(fact) }));
            waiting.push((facts.len(), fact.negated()));
            facts.push(fact.clone());
            continue;
        }
        let Some(leaf) = leaves.next() else { break };
        let notation = Notation::new(Markup::Plain, &leaf.field, &statement.names());
        let strict = leaf.identity.strict.iter().flat_map(|&k| {
            vec![text(&facts[k]); if facts[k].condition == Condition::Nonzero { 2 } else { 1 }]
        });
        let terms = leaf.terms(&facts).map(|term| {
            json!({
                "coefficient": notation.number(&term.coefficient),
                "facts": term.facts.iter().map(|&k| text(&facts[k])).collect::<Value>(),
                (if term.is_square { "square" } else { "multiplier" }): term.polynomial(&notation, &names),
            })
        });
        let field = notation.field(|formula| formula);
        moves.push(json!({ "positive": strict.collect::<Value>(), "terms": terms.collect::<Value>(), "field": field }));
        if let Some((kept, fact)) = waiting.pop() {
            facts.truncate(kept);
            facts.push(fact);
        }
    }
    let roots = names[system.given..]
        .iter()
        .cloned()
        .zip(system.auxiliaries.iter().map(|root| root.show(&names)));
    json!({ "roots": Value::from_iter(roots), "facts": system.facts.iter().map(stated).collect::<Value>(), "moves": moves })
}
