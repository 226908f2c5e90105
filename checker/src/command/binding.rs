//! Ties a certificate to the problem that the user has in mind.

use num_rational::BigRational;
use sdpcert_format::legend::Legend;
use sdpcert_format::lower::Lower;
use sdpcert_format::theorem::Topic;
use sdpcert_kernel::question::{
    Exponents, Model, OperatorStatement, Problem, Question, SosProblem, Statement,
};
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

/// A question, and the user's names in it.
pub type Named<'a> = (&'a Question, &'a Legend);

/// How far a certificate is about a given problem, for the released types.
pub fn compare(certified: &Topic, given: &Topic) -> Result<Match, String> {
    compare_named((&certified.lower(), certified.legend()), (&given.lower(), given.legend()))
}

/// Compares two valid questions, or names the first part in which they differ.
pub fn compare_named((certified, ours): Named, (given, theirs): Named) -> Result<Match, String> {
    let kind = |question: &Question| match question {
        Question::Program(_) => "a semidefinite program",
        Question::Squares(_) => "a polynomial",
        Question::Statement(_) => "a statement",
        Question::Operators(_) => "a statement about operators",
    };
    match (certified, given) {
        _ if certified == given => compare_legends(ours, theirs),
        (Question::Program(a), Question::Program(b)) => Err(model_difference(a, b)),
        (Question::Squares(a), Question::Squares(b)) => compare_questions(a, b),
        (Question::Statement(a), Question::Statement(b)) => Err(statement_difference(a, b).into()),
        (Question::Operators(a), Question::Operators(b)) => Err(operators_difference(a, b).into()),
        (Question::Program(_), _) => {
            Err(format!("one is {}, and the other {}", kind(given), kind(certified)))
        }
        _ => Err(format!("one is {}, and the other {}", kind(certified), kind(given))),
    }
}

fn statement_difference(a: &Statement, b: &Statement) -> &'static str {
    if (&a.variables, &a.unknowns, &a.integers) != (&b.variables, &b.unknowns, &b.integers) {
        "the variables differ"
    } else if a.hypotheses != b.hypotheses {
        "the hypotheses differ"
    } else {
        "the goals or objectives differ"
    }
}

fn operators_difference(a: &OperatorStatement, b: &OperatorStatement) -> &'static str {
    if (a.qubits, &a.groups) != (b.qubits, &b.groups) {
        "the operators are declared otherwise"
    } else if a.hypotheses != b.hypotheses {
        "the hypotheses differ"
    } else {
        "the goals or objectives differ"
    }
}

/// What a matching certificate's legend `a` says that the file's legend `b` does not bear out.
pub fn uncompared(a: &Legend, b: &Legend) -> Option<&'static str> {
    if a.is_empty() {
        None
    } else if b.is_empty() {
        Some(
            "the certificate has names and a side of its own; your file has none to compare them with",
        )
    } else {
        let have_moved = !a.sources.is_empty() && a.sources != b.sources;
        have_moved.then_some("the line numbers in the certificate are not those of your file")
    }
}

/// If the certificate `a` and the file `b` both have a legend, they state the same side, and each
/// variable of the certificate is the file's. The file may go on to name slack variables, as
/// `--write-problem` does, and its lines may have moved.
fn compare_legends(a: &Legend, b: &Legend) -> Result<Match, String> {
    if a.is_empty() || b.is_empty() {
        Ok(Match::Whole)
    } else if a.side != b.side {
        Err(format!(
            "its names are those of the {} side, and the file states the {} side",
            a.side, b.side
        ))
    } else if !b.variables.starts_with(&a.variables) {
        Err("the variables are declared otherwise".to_owned())
    } else {
        Ok(Match::Whole)
    }
}

fn model_difference(a: &Model, b: &Model) -> String {
    if a.problem != b.problem {
        difference(&a.problem, &b.problem)
    } else if a.strict != b.strict {
        "they differ in which inequalities are strict".to_owned()
    } else {
        "the irrational data differ".to_owned()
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
    let term = |(monomial, value): &(Exponents, BigRational)| {
        let powers = sos.variables.iter().map(String::as_str).zip(monomial.iter().copied());
        (powers.filter(|&(_, exponent)| exponent > 0).collect(), value.to_string())
    };
    sos.polynomial.iter().map(term).collect()
}
