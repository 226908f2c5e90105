//! What the exports of a statement to proof assistants share.

use num_rational::BigRational;
use num_traits::Zero;
use sdpcert_format::expression::Expression;
use sdpcert_format::statement::{Comparison, Relation, Statement};
use std::collections::HashSet;
use std::fmt::Debug;

/// The names if each is a small letter with an index, and so no word of an assistant's; else others.
///
/// In HOL Light, `o` is the composition of functions.
pub fn safe_names(names: &[String]) -> Vec<String> {
    let is_safe = |name: &String| {
        name != "o"
            && name.starts_with(|c: char| c.is_ascii_lowercase())
            && name.bytes().skip(1).all(|c| c.is_ascii_digit() || c == b'_')
    };
    if names.iter().all(is_safe) {
        return names.to_vec();
    }
    (1..=names.len()).map(|index| format!("x{index}")).collect()
}

/// The expressions of some kind inside a statement, each once, and after its operands.
pub fn subexpressions(
    statement: &Statement,
    is_wanted: fn(&Expression) -> bool,
) -> Vec<&Expression> {
    fn visit<'a>(e: &'a Expression, found: &mut Vec<&'a Expression>) {
        e.operands().iter().for_each(|operand| visit(operand, found));
        found.push(e);
    }
    let (mut found, mut seen) = (Vec::new(), Seen::default());
    statement.expressions().for_each(|e| visit(e, &mut found));
    found.retain(|e| is_wanted(e) && seen.is_new(e));
    found
}

/// A set of expressions or comparisons. They have no hash, but their debugging text tells them apart.
#[derive(Default)]
struct Seen(HashSet<String>);

impl Seen {
    fn is_new(&mut self, item: &impl Debug) -> bool {
        self.0.insert(format!("{item:?}"))
    }
}

/// What makes up the domain: the hypotheses, and that divisors and even roots are defined.
/// Conditions on a plain number are left out, since the checker has seen them to be true.
pub fn domain(statement: &Statement) -> Vec<Comparison> {
    let zero = || Expression::Number(BigRational::zero());
    let is_partial = |e: &Expression| matches!(e, Expression::Reciprocal(_) | Expression::Root(..));
    let conditions = subexpressions(statement, is_partial).into_iter().filter_map(|e| match e {
        _ if matches!(e.operands(), [Expression::Number(value)] if *value > BigRational::zero()) => None,
        Expression::Reciprocal(d) => Some((*d.clone(), Relation::Unequal, zero())),
        Expression::Root(e, k) if k % 2 == 0 => Some((zero(), Relation::AtMost, *e.clone())),
        _ => None,
    });
    let (mut domain, mut seen) = (statement.hypotheses.clone(), Seen::default());
    domain.iter().for_each(|hypothesis| _ = seen.is_new(hypothesis));
    let conditions = conditions.map(|(left, relation, right)| Comparison { left, relation, right });
    domain.extend(conditions.filter(|condition| seen.is_new(condition)));
    domain
}
