//! Ties a certificate to the problem that the user has in mind.

use num_rational::BigRational;
use sdpcert_format::model::Model;
use sdpcert_format::problem::Problem;
use sdpcert_format::sos::{Monomial, SosProblem};
use sdpcert_format::statement::Statement;
use sdpcert_format::theorem::Topic;
use std::collections::BTreeMap;

/// How a certificate's subject matches the one that the user gave.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Match {
    /// They ask the same question.
    Whole,
    /// The user gave a bare polynomial. The certificate has that polynomial, and options too.
    Polynomial {
        /// Whether a multiplier, a constraint or a degree limit changes what a claim's name means.
        qualified: bool,
    },
}

/// Compares two valid topics, or names the first part in which they differ.
pub fn compare(certified: &Topic, given: &Topic) -> Result<Match, String> {
    let kind = |topic: &Topic| match topic {
        Topic::Program(_) => "a semidefinite program",
        Topic::Sos(_) => "a polynomial",
        _ => "a statement",
    };
    match (certified, given) {
        _ if certified == given => Ok(Match::Whole),
        (Topic::Program(a), Topic::Program(b)) => compare_models(a, b),
        (Topic::Sos(a), Topic::Sos(b)) => compare_questions(a, b),
        (Topic::Statement(a), Topic::Statement(b)) => Err(statement_difference(a, b).to_owned()),
        (Topic::Program(_), _) => {
            Err(format!("one is {}, and the other {}", kind(given), kind(certified)))
        }
        _ => Err(format!("one is {}, and the other {}", kind(certified), kind(given))),
    }
}

fn statement_difference(a: &Statement, b: &Statement) -> &'static str {
    if a.names() != b.names() {
        "the variables differ"
    } else if a.hypotheses != b.hypotheses {
        "the hypotheses differ"
    } else {
        "the goals or objectives differ"
    }
}

/// What a matching certificate says of the user's file that the file does not bear out.
pub fn uncompared(certified: &Topic, given: &Topic) -> Option<&'static str> {
    let (Topic::Program(a), Topic::Program(b)) = (certified, given) else { return None };
    if a.legend.is_empty() {
        None
    } else if b.legend.is_empty() {
        Some(
            "the certificate has names and a side of its own; your file has none to compare them with",
        )
    } else {
        let have_moved = !a.legend.sources.is_empty() && a.legend.sources != b.legend.sources;
        have_moved.then_some("the line numbers in the certificate are not those of your file")
    }
}

/// If the certificate `a` and the file `b` both have a legend, they state the same side, and each
/// variable of the certificate is the file's. The file may go on to name slack variables, as
/// `--write-problem` does, and its lines may have moved.
fn compare_models(a: &Model, b: &Model) -> Result<Match, String> {
    let have_legends = !a.legend.is_empty() && !b.legend.is_empty();
    if a.problem != b.problem {
        Err(difference(&a.problem, &b.problem))
    } else if a.strict != b.strict {
        Err("they differ in which inequalities are strict".to_owned())
    } else if a.parts != b.parts {
        Err("the irrational data differ".to_owned())
    } else if have_legends && a.legend.side != b.legend.side {
        Err(format!(
            "its names are those of the {} side, and the file states the {} side",
            a.legend.side, b.legend.side
        ))
    } else if have_legends && !b.legend.variables.starts_with(&a.legend.variables) {
        Err("the variables are declared otherwise".to_owned())
    } else {
        Ok(Match::Whole)
    }
}

fn difference(a: &Problem, b: &Problem) -> String {
    let (ours, theirs) = (a.constraints.len(), b.constraints.len());
    if a.blocks != b.blocks {
        "the blocks differ".to_owned()
    } else if ours != theirs {
        format!("the numbers of constraints differ, {ours} and {theirs}")
    } else if let Some(k) = a.constraints.iter().zip(&b.constraints).position(|(a, b)| a != b) {
        format!("constraint {} differs", k + 1)
    } else {
        "the objectives differ".to_owned()
    }
}

fn compare_questions(certified: &SosProblem, given: &SosProblem) -> Result<Match, String> {
    if by_name(certified) != by_name(given) {
        Err("the polynomials differ".to_owned())
    } else if !is_bare(given) {
        Err("the options or the lists of variables differ".to_owned())
    } else if is_bare(certified) {
        Ok(Match::Whole)
    } else {
        let qualified = certified.has_multiplier() || certified.degree_is_a_limit();
        Ok(Match::Polynomial { qualified })
    }
}

fn is_bare(sos: &SosProblem) -> bool {
    *sos == SosProblem::plain(sos.variables.clone(), sos.polynomial.clone())
}

/// The polynomial, in a form that depends neither on the order of variables nor on unused ones.
fn by_name(sos: &SosProblem) -> BTreeMap<BTreeMap<&str, u32>, String> {
    let term = |(monomial, value): &(Monomial, BigRational)| {
        let powers = sos.variables.iter().map(String::as_str).zip(monomial.iter().copied());
        (powers.filter(|&(_, exponent)| exponent > 0).collect(), value.to_string())
    };
    sos.polynomial.iter().map(term).collect()
}
