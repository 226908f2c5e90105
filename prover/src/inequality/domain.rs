//! A statement's domain, apart from its goals; and what the user may not expect of it.

use super::best::Best;
use super::inquiry::{Inquiry, against_zero, system};
use super::note::Note;
use super::point::{Inhabitant, Inhabitants};
use super::search::Effort;
use crate::program::constants::Evaluator;
use sdpcert_engine::budget::Budget;
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::expression::Expression;
use sdpcert_format::statement::{Comparison, Relation, Statement};
use std::collections::HashSet;

/// The effort that is spent on whether the domain is empty, if a point seems to be in it.
const EFFORT_IF_PLAUSIBLE: f64 = 1e7;
/// The effort that is spent on whether what one goal needs to be defined holds anyway.
const EFFORT_FOR_CONDITIONS: f64 = 1e6;
/// The most goals for which that is asked, and the most conditions that get a note.
const MOST_GOALS: usize = 4;
const MOST_NARROWINGS: usize = 4;

/// A statement with the same domain and the same systems, whose goals are only the distinct divisions
/// and roots. So the work on one goal does not grow with the number of the others.
pub fn frame(statement: &Statement) -> Statement {
    frame_of(statement, statement.expressions().skip(2 * statement.hypotheses.len()))
}

/// The same with the statement's hypotheses, and only these expressions beside them.
fn frame_of<'a>(
    statement: &Statement,
    expressions: impl IntoIterator<Item = &'a Expression>,
) -> Statement {
    let (mut parts, mut seen, names) = (Vec::new(), HashSet::new(), statement.names());
    expressions.into_iter().for_each(|expression| defining_parts(expression, &mut parts));
    let parts = parts.into_iter().filter(|part| seen.insert(part.show(&names))).cloned();
    let mut frame = Statement::default();
    frame.variables.clone_from(&statement.variables);
    frame.unknowns.clone_from(&statement.unknowns);
    frame.hypotheses.clone_from(&statement.hypotheses);
    // A statement needs a goal.
    let parts = parts.chain([Expression::Sum(Vec::new())]);
    frame.goals = parts.map(|part| against_zero(part, Relation::Equal)).collect();
    frame
}

/// Lists the outermost parts of an expression that add a fact to a system.
fn defining_parts<'a>(expression: &'a Expression, parts: &mut Vec<&'a Expression>) {
    use Expression::{Abs, Isolated, Reciprocal, Root};
    let before = parts.len();
    expression.operands().iter().for_each(|operand| defining_parts(operand, parts));
    let defines = match expression {
        Isolated(_) | Root(..) | Abs(_) => true,
        Reciprocal(divisor) => parts.len() > before || !divisor.is_constant(),
        _ => false,
    };
    if defines {
        parts.truncate(before);
        parts.push(expression);
    }
}

/// Refuses a statement with a constant that is too long for the checker; or that is not defined,
/// which would leave it no point to speak of.
pub fn confirm_constants(statement: &Statement, budget: &Budget) -> Result<(), Undecided> {
    let nothing = frame(&Statement::default());
    let mut pending: Vec<&Expression> = statement.expressions().collect();
    while let Some(expression) = pending.pop() {
        if !expression.is_constant() {
            pending.extend(expression.operands());
        } else if !matches!(expression, Expression::Number(_)) {
            system(&nothing, &against_zero(expression.clone(), Relation::Equal))?;
            if Evaluator::over(None).values([expression], budget)?.is_none() {
                let constant = expression.show(&[]);
                return Err(Undecided::Invalid(format!("the constant {constant} is not defined")));
            }
        }
    }
    Ok(())
}

/// Adds to a proof of the goals the note that the domain is empty, or those on goals that narrow others.
pub fn remark(statement: &Statement, limit: Effort, best: &Best) {
    if is_empty(&frame(statement), limit) {
        best.remark(Note::Vacuous);
    } else if statement.goals.len() > 1 {
        narrowings(statement, limit).take(MOST_NARROWINGS).for_each(|note| best.remark(note));
    }
}

/// Whether the domain of a frame is proved empty. That is tried for as long as no point is in sight.
fn is_empty(frame: &Statement, limit: Effort) -> bool {
    let Ok(mut inquiry) = Inquiry::of_domain(frame, limit.budget) else { return false };
    let mut points = Inhabitants::new(frame, &inquiry.system, &inquiry.views);
    let verdict = limit.turns().find_map(|effort| match points.advance(&effort) {
        Inhabitant::Found => Some(false),
        Inhabitant::Plausible if effort.most > EFFORT_IF_PLAUSIBLE => Some(false),
        _ => inquiry.advance(&effort).map(|_| true),
    });
    verdict == Some(true)
}

/// For each condition that a goal needs to be defined, another goal that may be defined without it.
fn narrowings<'a>(statement: &'a Statement, limit: Effort<'a>) -> impl Iterator<Item = Note> + 'a {
    let needs = |goal: &Comparison| {
        let (mut pending, mut needs) = (vec![&goal.right, &goal.left], Vec::new());
        while let Some(expression) = pending.pop() {
            pending.extend(expression.operands());
            needs.extend(condition(expression));
        }
        needs
    };
    let needs: Vec<Vec<Comparison>> = statement.goals.iter().map(needs).collect();
    let follows = move |condition: &Comparison, goal: Option<&Comparison>| {
        let frame =
            frame_of(statement, goal.into_iter().flat_map(|goal| [&goal.left, &goal.right]));
        Inquiry::new(&frame, &condition.negated(), limit.budget).is_ok_and(|mut inquiry| {
            limit.up_to(EFFORT_FOR_CONDITIONS).any(|effort| inquiry.advance(&effort).is_some())
        })
    };
    let mut seen = HashSet::new();
    let conditions = needs.concat().into_iter().filter(move |c| seen.insert(statement.show(c)));
    conditions.filter_map(move |condition| {
        let mut others = (0..needs.len()).filter(|&k| !needs[k].contains(&condition)).peekable();
        others.peek().filter(|_| !follows(&condition, None))?;
        let (_, goal) = others.enumerate().find(|&(tried, goal)| {
            tried >= MOST_GOALS || !follows(&condition, Some(&statement.goals[goal]))
        })?;
        Some(Note::Narrowed { goal, condition: condition.into() })
    })
}

/// What the outermost operation of an expression asks of the variables.
fn condition(expression: &Expression) -> Option<Comparison> {
    let (operand, relation) = match expression {
        Expression::Reciprocal(divisor) => (divisor, Relation::Unequal),
        Expression::Root(radicand, k) if k % 2 == 0 => (radicand, Relation::AtLeast),
        _ => return None,
    };
    (!operand.is_constant()).then(|| against_zero((**operand).clone(), relation))
}
