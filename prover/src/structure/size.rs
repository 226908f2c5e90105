//! How large a statement becomes if it is multiplied out, as the dense search has it.

use super::point::variables;
use sdpcert_kernel::question::{Expression, Statement};
use std::collections::BTreeSet;

/// With more monomials up to its degree than this, a statement is looked at as typed first. The
/// dense search is quick below it, and its proofs of version 2 go to every export.
const MANY_MONOMIALS: f64 = 3_000.0;
/// The same goes for so many hypotheses and goals, or variables, since each goal's search has them all.
const MANY_FORMULAS: usize = 64;
pub const MANY_VARIABLES: usize = 32;
/// And for so many variables in a sum whose common denominator has at least that degree.
const WIDE_QUOTIENT: usize = 6;
/// An expression is multiplied out only if that takes at most so many terms.
const MOST_TERMS: f64 = 1e6;

/// Whether the dense search would be slow to start, or its proof long.
pub fn is_large(statement: &Statement) -> bool {
    let is_long = |e: &Expression| {
        let mut used = BTreeSet::new();
        variables(e, &mut used);
        let [above, below] = degrees(e);
        let is_wide_quotient = used.len() >= WIDE_QUOTIENT && below >= WIDE_QUOTIENT as f64;
        is_wide_quotient || monomials(used.len(), above.max(below)) > MANY_MONOMIALS
    };
    statement.variables.len() > MANY_VARIABLES
        || statement.formulas().count() > MANY_FORMULAS
        || statement.expressions().any(is_long)
}

/// Whether all its expressions can be multiplied out.
pub fn is_expandable(statement: &Statement) -> bool {
    statement.expressions().all(|e| terms(e) <= MOST_TERMS)
}

/// The number of monomials up to a degree.
fn monomials(variables: usize, degree: f64) -> f64 {
    (1..=variables).map(|k| 1.0 + degree / k as f64).product()
}

/// Bounds on the degrees of the numerator and the denominator. A function counts as a variable.
fn degrees(e: &Expression) -> [f64; 2] {
    let operands = e.operands().iter().map(degrees);
    match e {
        Expression::Number(_) => [0.0; 2],
        Expression::Sum(_) | Expression::Negation(_) => {
            operands.fold([0.0; 2], |[a, b], [c, d]| [(a + d).max(c + b), b + d])
        }
        Expression::Product(_) => operands.fold([0.0; 2], |[a, b], [c, d]| [a + c, b + d]),
        Expression::Power(base, k) => degrees(base).map(|degree| degree * f64::from(*k)),
        Expression::Reciprocal(divisor) => {
            let [above, below] = degrees(divisor);
            [below, above]
        }
        _ => [f64::from(!e.is_constant()), 0.0],
    }
}

/// A bound on the terms of an expression and of the arguments of its functions.
fn terms(e: &Expression) -> f64 {
    let operands = e.operands().iter().map(terms);
    match e {
        Expression::Product(_) => operands.product(),
        Expression::Power(base, k) => monomials(*k as usize, terms(base) - 1.0),
        Expression::Abs(base) => monomials(2, terms(base) - 1.0),
        _ => operands.sum::<f64>().max(1.0),
    }
}
