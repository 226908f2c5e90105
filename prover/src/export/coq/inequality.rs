//! The theorem for the answer to a statement, written as a Coq user would write it.

use super::File;
use super::records::Record;
use super::text::list;
use crate::export::formulas::{domain, safe_names};
use crate::export::{ExportError, join, put};
use num_traits::Signed;
use sdpcert_format::expression::Expression;
use sdpcert_format::inequality::{InequalityClaim, InequalityTheorem, Refutation, Solution};
use sdpcert_format::semialgebraic::Work;
use sdpcert_format::statement::{Comparison, Relation, Statement};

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
    let names = safe_names(&statement.variables);
    let given: Vec<String> = domain(&statement).iter().map(|c| comparison(c, &names)).collect();
    let mut data = format!("Definition question := {}.\n", statement.term());
    let (mut claims, mut proofs) = (Vec::new(), Vec::new());
    for (n, (claimed, reason)) in parts.iter().enumerate() {
        let (quantifier, connective, evidence, proof) = match reason {
            Reason::Everywhere(moves) => {
                let proof = format!(
                    "intros {}; everywhere question formula_{n} evidence_{n} ({} : list R)",
                    join(names.iter().map(String::as_str).chain(given.iter().map(|_| "?")), " "),
                    list(&names)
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
        let body = join(given.iter().chain([&comparison(claimed, &names)]), connective);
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
    let mut scope =
        "After the hypotheses come the conditions under which every term is defined.".to_owned();
    if names != statement.variables {
        scope += " The variables are numbered in the order of the problem.";
    }
    Ok(File {
        hash: theorem.problem_sha256.clone(),
        scope,
        vocabulary: ["radical", "is_root"].iter().any(|word| text.contains(word)).then_some("Spec"),
        statement: text,
        theory: "Formulas",
        data,
        proof: format!("  unfold claimed.\n{earlier}  {last}.\n"),
        ..File::default()
    })
}

fn comparison(Comparison { left, relation, right }: &Comparison, names: &[String]) -> String {
    let relation =
        if *relation == Relation::Unequal { "<>".to_owned() } else { relation.to_string() };
    format!("{} {relation} {}", formula(left, ANY, names), formula(right, ANY, names))
}

/// Coq's levels of notation. A lower one binds more tightly.
const ANY: u8 = 50;
const PRODUCT: u8 = 40;
const SIGNED: u8 = 35;
const POWER: u8 = 30;
const APPLICATION: u8 = 10;
const ATOM: u8 = 0;

/// The term that the library's `value` computes to, in parentheses if it is above a level.
fn formula(e: &Expression, highest: u8, names: &[String]) -> String {
    let at = |e, level| formula(e, level, names);
    let (text, level) = match e {
        Expression::Number(value) if !value.is_integer() => {
            (format!("{} / {}", value.numer(), value.denom()), PRODUCT)
        }
        Expression::Number(value) => {
            (value.to_string(), if value.is_negative() { SIGNED } else { ATOM })
        }
        Expression::Isolated(root) => {
            (format!("proj1_sig (only (is_root {}))", root.term()), APPLICATION)
        }
        Expression::Variable(index) => (names[*index].clone(), ATOM),
        Expression::Sum(terms) if terms.is_empty() => ("0".to_owned(), ATOM),
        Expression::Product(factors) if factors.is_empty() => ("1".to_owned(), ATOM),
        Expression::Sum(terms) => {
            let later = terms[1..].iter().map(|term| match term {
                Expression::Negation(e) => format!(" - {}", at(e, PRODUCT)),
                _ => format!(" + {}", at(term, PRODUCT)),
            });
            (at(&terms[0], ANY) + &join(later, ""), ANY)
        }
        Expression::Product(factors) => {
            let later = factors[1..].iter().map(|factor| match factor {
                Expression::Reciprocal(e) => format!(" / {}", at(e, POWER)),
                _ => format!(" * {}", at(factor, POWER)),
            });
            (at(&factors[0], PRODUCT) + &join(later, ""), PRODUCT)
        }
        // Coq would read a sign before a numeral as part of that.
        Expression::Negation(e) if matches!(**e, Expression::Number(_)) => {
            (format!("Ropp {}", at(e, ATOM)), APPLICATION)
        }
        Expression::Negation(e) => (format!("- {}", at(e, POWER)), SIGNED),
        Expression::Reciprocal(e) => (format!("/ {}", at(e, POWER)), SIGNED),
        Expression::Power(e, k) => (format!("{} ^ {k}", at(e, APPLICATION)), POWER),
        Expression::Root(e, 2) => (format!("sqrt {}", at(e, ATOM)), APPLICATION),
        Expression::Root(e, k) => (format!("radical {k} {}", at(e, ATOM)), APPLICATION),
        Expression::Abs(e) => (format!("Rabs {}", at(e, ATOM)), APPLICATION),
    };
    if level > highest { format!("({text})") } else { text }
}
