//! Proves that a goal is false at a point of the domain, by evaluating the statement there.

use crate::arithmetic::field::Field;
use crate::arithmetic::value::{is_named, order};
use crate::budget::Budget;
use crate::evaluate::Evaluator;
use crate::proof::{Condition, Solution};
use crate::question::{Algebraic, Comparison, Formula, Statement};
use crate::rejection::{Result, nth, require_count, within, within_nth};
use crate::require;

/// Proves that the point lies in the domain of a valid statement without unknowns or objective,
/// that its coordinates are the numbers named, and that the goal is false there.
pub fn prove(point: &Solution, goal: usize, statement: &Statement, budget: &Budget) -> Result<()> {
    within("point", || {
        let Solution { numbers, names } = point;
        let field = &Field::new(&numbers.rur, budget)?;
        let mut evaluator = Evaluator::new(numbers, statement.variables.len(), field)?;
        require_count("names", names.len(), statement.variables.len())?;
        for (n, name) in names.iter().enumerate() {
            within_nth("variable", n, || is_named(&evaluator.value(n)?, name, field))?;
        }
        for &n in &statement.integers {
            let is_integer = matches!(&names[n], Algebraic::Rational(value) if value.is_integer());
            require!(is_integer, "variable {} is not named as an integer", nth(n));
        }
        for (n, hypothesis) in statement.hypotheses.iter().enumerate() {
            let truth = truth(hypothesis, &mut evaluator, field)?;
            require!(truth == Some(true), "hypothesis {} is not true there", nth(n));
        }
        for (n, formula) in statement.goals.iter().enumerate() {
            let truth = truth(formula, &mut evaluator, field)?;
            require!(truth.is_some(), "goal {} is not defined there", nth(n));
            require!(n != goal || truth == Some(false), "goal {} is true there", nth(n));
        }
        evaluator.finish()
    })
}

/// Whether a formula is true or false, unless it is undefined. All of it is evaluated.
fn truth(formula: &Formula, evaluator: &mut Evaluator, field: &Field) -> Result<Option<bool>> {
    let operands = formula.operands().iter().map(|operand| truth(operand, evaluator, field));
    let operands = operands.collect::<Result<Vec<_>>>()?;
    let not = |truth: Option<bool>| truth.map(|truth| !truth);
    // One operand with the decisive value settles a connective. Otherwise all must be defined.
    let join = |operands: &[Option<bool>], decisive| match operands.contains(&Some(decisive)) {
        true => Some(decisive),
        false => (!operands.contains(&None)).then_some(!decisive),
    };
    Ok(match formula {
        Formula::Comparison(Comparison { left, relation, right }) => {
            let sides = (evaluator.expression(left)?, evaluator.expression(right)?);
            let (Some(left), Some(right)) = sides else { return Ok(None) };
            let (greater, less, condition) = Condition::oriented(left, *relation, right);
            Some(condition.is_met_by(order(&greater, &less, field)?))
        }
        Formula::Not(_) => not(operands[0]),
        Formula::And(_) => join(&operands, false),
        Formula::Or(_) => join(&operands, true),
        Formula::Implies(_) => join(&[not(operands[0]), operands[1]], true),
        Formula::Iff(_) => operands[0].zip(operands[1]).map(|(a, b)| a == b),
    })
}
