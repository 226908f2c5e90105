//! Proves that a goal is false at a point of the domain, by a derivation. Unlike evaluation in a
//! number field, this takes any constants and functions.

use super::derivation;
use crate::arithmetic::value::approximate;
use crate::budget::{Budget, words};
use crate::proof::Place;
use crate::question::{Algebraic, Comparison, Expression, Formula, Relation, Statement};
use crate::rejection::{Result, nth, require_count, within};
use crate::{rejected, require};
use num_bigint::BigInt;
use num_rational::BigRational;

/// The memory of an operation or a leaf, besides its digits.
const WORDS_PER_NODE: u64 = 24;
/// That of a connective, which has room for both sides of a comparison.
const WORDS_PER_CONNECTIVE: u64 = 2 * WORDS_PER_NODE;

/// Proves that the point lies in the domain of a valid statement without unknowns or objective, and
/// that the goal is false there.
pub(super) fn prove(
    place: &Place,
    goal: usize,
    statement: &Statement,
    budget: &Budget,
) -> Result<()> {
    within("point", || {
        let failure = failure(statement, goal, &place.coordinates, budget)?;
        derivation::prove(&place.derivation, &failure, budget)
    })
}

/// The statement, without variables, that at a point every term of a valid statement is defined,
/// every hypothesis is true, and the goal is false.
///
/// Its one goal is a conjunction, which starts with the condition for each partial function to be
/// defined. If any term is not, the condition of an innermost one is false. So the conjunction is
/// never undefined, and cannot hold for want of a domain.
pub fn failure(
    statement: &Statement,
    goal: usize,
    point: &[Expression],
    budget: &Budget,
) -> Result<Statement> {
    let goal = statement.goals.get(goal).filter(|_| statement.unknowns.is_empty());
    let goal = goal.ok_or_else(|| rejected!("there is no such goal"))?;
    let mut failure = Statement::default();
    failure.goals = vec![failing(statement, goal, point, &failure, budget)?];
    failure.validate().map(|()| failure)
}

/// That conjunction, for any formula as the goal. The point is made of terms in the variables of an
/// `outer` statement, and those variables take the place of the unknowns.
pub(super) fn failing(
    statement: &Statement,
    goal: &Formula,
    point: &[Expression],
    outer: &Statement,
    budget: &Budget,
) -> Result<Formula> {
    require_count("coordinates", point.len(), statement.variables.len())?;
    point.iter().try_for_each(|coordinate| coordinate.validate(outer.variables.len()))?;
    let may_be_broken = |term: &Expression| match term {
        Expression::Number(value) => !value.is_integer(),
        Expression::Variable(index) => !outer.integers.contains(index),
        _ => term.function().is_some(),
    };
    for &n in &statement.integers {
        require!(!point[n].any(&may_be_broken), "variable {} is not named as an integer", nth(n));
    }
    let connectives: usize = statement.formulas().chain([goal]).map(Formula::size).sum();
    budget.keep(WORDS_PER_CONNECTIVE * connectives as u64)?;
    // Any leaf may become a copy of the longest coordinate.
    let leaves: usize = statement.expressions().map(Expression::size).sum();
    budget.keep(
        point.iter().map(length).fold(WORDS_PER_NODE, u64::max).saturating_mul(leaves as u64),
    )?;
    let value = |index: usize| {
        point.get(index).cloned().unwrap_or_else(|| Expression::Variable(index - point.len()))
    };
    let at_point = |formula: &Formula| formula.substituted(&value);

    let (formulas, mut claims) = (Vec::from_iter(statement.formulas().map(at_point)), Vec::new());
    for term in point.iter().chain(formulas.iter().flat_map(Formula::expressions)) {
        add_conditions(term, &mut claims, budget)?;
    }
    claims.extend(formulas.into_iter().take(statement.hypotheses.len()));
    claims.push(Formula::Not(at_point(goal).into()));
    Ok(Formula::And(claims))
}

/// Lists what must be true for a term to be defined, and proves that its roots are well named.
pub(super) fn add_conditions(
    term: &Expression,
    all: &mut Vec<Formula>,
    budget: &Budget,
) -> Result<()> {
    term.operands().iter().try_for_each(|operand| add_conditions(operand, all, budget))?;
    if let Expression::Isolated(root) = term {
        approximate(&Algebraic::Isolated(root.clone()), budget)?;
    }
    // An absolute value is the root of a square, which is always defined.
    let partial = term.function().filter(|_| !matches!(term, Expression::Abs(_)));
    let relation: Option<Relation> = partial.and_then(|function| function.domain());
    if let (Some(relation), [operand]) = (relation, term.operands()) {
        budget.keep(length(operand))?;
        let right = Expression::Number(BigInt::ZERO.into());
        all.push(Formula::Comparison(Comparison { left: operand.clone(), relation, right }));
    }
    Ok(())
}

/// What a copy of a term costs, in words of memory. Validating a fraction takes a gcd, which costs
/// about as much as keeping the square of its denominator's length.
pub(super) fn length(term: &Expression) -> u64 {
    let fraction = |value: &BigRational| words(value.numer()) + words(value.denom()).pow(2);
    let digits = match term {
        Expression::Number(value) => fraction(value),
        Expression::Isolated(root) => {
            let coefficients = root.polynomial.iter().map(|each| WORDS_PER_NODE + words(each));
            coefficients.sum::<u64>()
                + fraction(&root.interval.lower)
                + fraction(&root.interval.upper)
        }
        _ => 0,
    };
    WORDS_PER_NODE + digits + term.operands().iter().map(length).sum::<u64>()
}
