//! The theorem for the answer to a statement, written as a Coq user would write it.

use super::File;
use super::records::Record;
use super::syntax::Syntax;
use super::text::list;
use crate::export::formulas::domain;
use crate::export::{ExportError, join, put};
use sdpcert_format::inequality::{InequalityClaim, InequalityTheorem, Refutation, Solution};
use sdpcert_format::lower::Lower;
use sdpcert_format::semialgebraic::Work;
use sdpcert_format::statement::{Comparison, Statement};

/// Why a comparison holds on the whole domain, or at one point of it.
enum Reason<'a> {
    Everywhere(&'a Refutation),
    Somewhere(&'a Solution),
}

/// The statement, with any values found put in; and the comparisons that are claimed.
fn parts(
    theorem: &InequalityTheorem,
) -> Result<(Statement, Vec<(Comparison, Reason<'_>)>), ExportError> {
    let statement = &theorem.statement;
    let parts = match &theorem.claim {
        InequalityClaim::Holds { found, proofs } => {
            let instance = statement.instance(found, &mut Work::default());
            let instance = instance.map_err(|cause| ExportError::Numbers(cause.to_string()))?;
            let parts =
                instance.goals.iter().cloned().zip(proofs.iter().map(Reason::Everywhere)).collect();
            return Ok((instance, parts));
        }
        InequalityClaim::Fails { goal, point } => {
            vec![(statement.goals[*goal].negated(), Reason::Somewhere(point))]
        }
        InequalityClaim::Extremum { bound, best } => {
            let bound = bound.iter().filter_map(|(value, proof)| {
                Some((statement.beats(value)?.negated(), Reason::Everywhere(proof)))
            });
            let best = best.iter().filter_map(|(value, point)| {
                Some((statement.reaches(value)?, Reason::Somewhere(point)))
            });
            bound.chain(best).collect()
        }
    };
    Ok((statement.clone(), parts))
}

pub fn file(theorem: &InequalityTheorem) -> Result<File, ExportError> {
    let (statement, parts) = parts(theorem)?;
    let syntax = Syntax::new(&statement.variables, &[]);
    let (names, own) = (&syntax.names, syntax.numbered().names);
    let given: Vec<String> =
        domain(&statement).iter().map(|c| syntax.comparison(&c.lower())).collect();
    let mut data = format!("Definition question := {}.\n", statement.term());
    let (mut claims, mut proofs) = (Vec::new(), Vec::new());
    for (n, (claimed, reason)) in parts.iter().enumerate() {
        let (quantifier, connective, evidence, proof) = match reason {
            Reason::Everywhere(moves) => {
                let proof = format!(
                    "intros {}; everywhere question formula_{n} evidence_{n} ({} : list R)",
                    join(own.iter().map(String::as_str).chain(given.iter().map(|_| "?")), " "),
                    list(&own)
                );
                ("forall", " ->\n  ", format!("list move :=\n  {}", moves.term()), proof)
            }
            Reason::Somewhere(point) => {
                let proof = format!("somewhere question formula_{n} evidence_{n}");
                ("exists", " /\\\n  ", format!("solution :=\n  {}", point.term()), proof)
            }
        };
        put!(
            data,
            "Definition formula_{n} := {}.\nDefinition evidence_{n} : {evidence}.",
            claimed.term()
        );
        let body = join(given.iter().chain([&syntax.comparison(&claimed.lower())]), connective);
        claims.push(if names.is_empty() {
            body
        } else {
            format!("{quantifier} {} : R,\n  {body}", names.join(" "))
        });
        proofs.push(proof);
    }
    let text = if let [only] = &claims[..] {
        only.clone()
    } else {
        format!("({})", claims.join(") /\\\n  ("))
    };
    let last = proofs.pop().unwrap_or_default();
    let earlier = join(proofs.iter().map(|proof| format!("  split; [{proof}|].\n")), "");
    let scope = "After the hypotheses come the conditions under which every term is defined.";
    Ok(File {
        hash: theorem.problem_sha256.clone(),
        scope: scope.to_owned(),
        vocabulary: ["radical", "is_root"].iter().any(|word| text.contains(word)).then_some("Spec"),
        statement: text,
        theory: "Formulas",
        data,
        proof: format!("  unfold claimed.\n{earlier}  {last}.\n"),
        ..File::default()
    })
}
