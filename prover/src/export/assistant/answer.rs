//! The answer to a statement, as theorems.

use super::case::negation;
use super::claim::{Claim, isolating};
use super::theorem::{Property, Theorem, implication};
use num_bigint::BigInt;
use sdpcert_kernel::budget::Budget;
use sdpcert_kernel::proof::{Answer, Derivation, Exclusion, Solution};
use sdpcert_kernel::question::{
    Algebraic, Comparison, Expression, Formula, Relation, Sense, Statement,
};
use sdpcert_kernel::rejection::Result;
use sdpcert_kernel::statement::{bound, instance};
use sdpcert_kernel::{rejected, require};
use std::collections::BTreeMap;

/// What a verified answer says.
pub fn theorems(statement: &Statement, answer: &Answer, budget: &Budget) -> Result<Vec<Theorem>> {
    let coordinates = |at: &Solution| Vec::from_iter(at.names.iter().cloned().map(Into::into));
    let extremum = |weak, best: Option<(&Algebraic, Vec<Expression>)>| -> Result<_> {
        let mut claims = Vec::new();
        if let Some((value, derivation)) = Option::as_ref(weak) {
            claims.push(holding("bound", bound(statement, value, false, budget)?, derivation));
        }
        if let Some((value, point)) = best {
            claims.push(failing("attained", &bound(statement, value, true, budget)?, 0, point));
        }
        Ok(claims)
    };
    let claims = match answer {
        Answer::Holds { found, derivation } | Answer::Best { found, derivation, .. } => {
            vec![holding("certified", instance(statement, found, budget)?, derivation)]
        }
        Answer::Fails { goal, point } => {
            vec![failing("counterexample", statement, *goal, coordinates(point))]
        }
        Answer::FailsAt { goal, point } => {
            vec![failing("counterexample", statement, *goal, point.coordinates.clone())]
        }
        Answer::Extremum { bound, best } => {
            extremum(bound, best.as_ref().map(|(value, point)| (value, coordinates(point))))?
        }
        Answer::Enclosed { bound, best: (value, point) } => {
            extremum(bound, Some((value, point.coordinates.clone())))?
        }
        Answer::Impossible(exclusion) => vec![excluding("impossible", statement, exclusion)?],
        Answer::Unbounded(exclusion) => vec![unbounded(statement, exclusion)?],
    };
    claims.into_iter().map(|claim| claim.prove(budget)).collect()
}

fn holding<'a>(name: &'static str, statement: Statement, derivation: &'a Derivation) -> Claim<'a> {
    Claim { name, statement, derivation: Some(derivation), ..Claim::default() }
}

/// That a point meets the hypotheses and not a goal. Coordinates that are isolated roots are given.
/// So are all beside a higher root, since its variable is bound outside and may depend on them.
fn failing<'a>(name: &'static str, of: &Statement, goal: usize, at: Vec<Expression>) -> Claim<'a> {
    let (mut hypotheses, mut witnesses) = (Vec::new(), BTreeMap::new());
    let is_higher_root = |term: &Expression| matches!(term, Expression::Root(_, 3..));
    let are_given = of.expressions().any(|side| side.any(&is_higher_root));
    for (variable, value) in at.into_iter().enumerate() {
        match value {
            Expression::Isolated(root) => {
                hypotheses.extend(isolating(variable, &root).map(Formula::Comparison))
            }
            right if are_given => {
                let (left, relation) = (Expression::Variable(variable), Relation::Equal);
                hypotheses.push(Formula::Comparison(Comparison { left, relation, right }));
            }
            _ => _ = witnesses.insert(variable, value),
        }
    }
    let fails = match of.goals[goal].clone() {
        Formula::Comparison(it) => {
            Formula::Comparison(Comparison { relation: negation(it.relation), ..it })
        }
        other => Formula::Not(other.into()),
    };
    let goals = of.hypotheses.iter().cloned().chain([fails]).collect();
    let statement = Statement { hypotheses, goals, objective: None, ..of.clone() };
    Claim { name, statement, witnesses, ..Claim::default() }
}

/// That whatever the unknowns are, it is absurd that the hypotheses imply the goals.
fn excluding<'a>(name: &'static str, of: &Statement, exclusion: &Exclusion) -> Result<Claim<'a>> {
    require!(of.integers.is_empty(), "it says that no values exist, and has integer variables");
    let count = of.variables.len();
    let moved = |term: &Expression| term.substituted(&|v| Expression::Variable(count + v));
    let points = exclusion.points.iter().map(|point| point.iter().map(moved).collect());
    let goals =
        if let [only] = &of.goals[..] { only.clone() } else { Formula::And(of.goals.clone()) };
    let formula = implication(of.hypotheses.clone(), goals);
    let statement = Statement {
        variables: [&of.variables[..], &of.unknowns].concat(),
        goals: vec![Formula::Or(Vec::new())],
        ..Statement::default()
    };
    let refuted = Some((Property { over: (0..count).collect(), formula }, points.collect()));
    Ok(Claim { name, statement, refuted, ..Claim::default() })
}

/// That for no `t >= 1` the objective stays above `-t`, or below `t`.
fn unbounded<'a>(of: &Statement, exclusion: &Exclusion) -> Result<Claim<'a>> {
    let compare = |left, relation, right| Formula::Comparison(Comparison { left, relation, right });
    let (sense, objective) =
        of.objective.clone().ok_or_else(|| rejected!("it has no objective"))?;
    let t = Expression::Variable(of.variables.len());
    let goal = match sense {
        Sense::Minimise => {
            compare(objective, Relation::Greater, Expression::Negation(t.clone().into()))
        }
        Sense::Maximise => compare(objective, Relation::Less, t.clone()),
    };
    let names = (0..).map(|n| if n == 0 { "t".to_owned() } else { format!("t{n}") });
    let unknowns = names.filter(|name| !of.variables.contains(name)).take(1).collect();
    let bounded = Statement { unknowns, goals: vec![goal], ..of.clone() };
    let mut claim = excluding("unbounded", &bounded, exclusion)?;
    let one = Expression::Number(BigInt::from(1).into());
    claim.statement.hypotheses.push(compare(t, Relation::AtLeast, one));
    Ok(claim)
}
