//! Proves that no values of the unknowns will do, by points that depend on them.
//!
//! If for all values a goal is false at one of those points, none make the goals hold. An objective
//! is unbounded in the same way: no unknown `t` makes it stay on one side of `±t`.

use super::place::{add_conditions, failing, length};
use crate::budget::Budget;
use crate::question::{Algebraic, Comparison, Expression, Formula, Relation, Sense, Statement};
use crate::rejection::{Result, require_count};
use crate::{rejected, require};

/// The values that are shown not to exist.
#[derive(Clone, Copy)]
pub enum Wanted<'a> {
    /// Any with which the goals hold.
    Any,
    /// Such values, with a better objective than these give.
    Better(&'a [Algebraic]),
    /// A bound on the objective of a statement without goals.
    Bound,
}

/// A statement that holds only if a valid one has no such values. Its variables are the unknowns, or
/// the integer `t`, and each point has a term in those for each variable. Its goal is never undefined.
pub fn exclusion(
    statement: &Statement,
    wanted: Wanted,
    points: &[Vec<Expression>],
    budget: &Budget,
) -> Result<Statement> {
    let (count, no_answer) = (statement.variables.len(), || rejected!("{}", super::NO_ANSWER));
    let is_bound = matches!(wanted, Wanted::Bound);
    require!(is_bound == statement.unknowns.is_empty(), "{}", super::NO_ANSWER);
    let compare = |left, relation, right| Formula::Comparison(Comparison { left, relation, right });
    let mut result = Statement { variables: statement.unknowns.clone(), ..Statement::default() };
    let mut asked = statement.clone();
    if is_bound {
        // A bound would still be one if it were moved outwards to `±t`, for a whole `t >= 1`.
        let (sense, objective) = asked.objective.take().ok_or_else(no_answer)?;
        let t = Expression::Variable(count);
        asked.goals = vec![match sense {
            Sense::Minimise => {
                compare(objective, Relation::Greater, Expression::Negation(t.into()))
            }
            Sense::Maximise => compare(objective, Relation::Less, t),
        }];
        let one = Expression::Number(num_bigint::BigInt::from(1).into());
        result.hypotheses = vec![compare(Expression::Variable(0), Relation::AtLeast, one)];
        (result.variables, result.integers) = (vec!["t".into()], vec![0]);
    }

    let goals = Formula::And(asked.goals.clone());
    let failures = points.iter().map(|point| failing(&asked, &goals, point, &result, budget));
    let mut goal = Formula::Or(failures.collect::<Result<_>>()?);
    if let Wanted::Better(found) = wanted {
        require_count("values", found.len(), statement.unknowns.len())?;
        let (sense, objective) = statement.objective.as_ref().ok_or_else(no_answer)?;
        let is_variable = |e: &Expression| matches!(e, Expression::Variable(v) if *v < count);
        require!(!objective.any(&is_variable), "the objective depends on a variable");
        let found = Vec::from_iter(found.iter().cloned().map(Expression::from));
        budget.spend(objective.size() as u64, found.iter().map(length).sum())?;
        let other = objective.substituted(&|index| Expression::Variable(index - count));
        let own = objective.substituted(&|index| found[index - count].clone());
        let (mut is_better, mut claims) = (Vec::new(), Vec::new());
        add_conditions(&other, &mut is_better, budget)?;
        add_conditions(&own, &mut claims, budget)?;
        let relation = if *sense == Sense::Minimise { Relation::Less } else { Relation::Greater };
        is_better.push(compare(other, relation, own));
        claims.push(Formula::Implies([Formula::And(is_better), goal].into()));
        goal = Formula::And(claims);
    }
    result.goals = vec![goal];
    result.validate().map(|()| result)
}
