//! Proves that no values of the unknowns exist, or no better ones, or that an objective has no bound.
//!
//! Points are gathered one at a time. Values that those so far do not exclude lead to the next: a
//! counterexample for those values, or a curve if the goals only fail in a limit.

use super::curves::{curves, number, value};
use super::stage::{Verdict, decide};
use super::theory::plain_extremum;
use crate::inequality::Effort;
use sdpcert_format::derive::unlimited;
use sdpcert_format::derived::Proposition;
use sdpcert_format::expression::Expression as Plain;
use sdpcert_format::lower::Raise;
use sdpcert_format::statement as plain;
use sdpcert_kernel::proof::{Answer, Exclusion};
use sdpcert_kernel::question::{
    Algebraic, Comparison, Expression, Formula, Relation, Sense, Statement,
};
use sdpcert_kernel::statement::{Wanted, exclusion, instance};

/// The points that are gathered beyond one for each unknown, and those of them that may be curves.
const SPARE_POINTS: usize = 5;
const SPARE_CURVES: usize = 3;
/// With more unknowns than this, curves in them are too long, and many points are needed.
pub const FEW_UNKNOWNS: usize = 3;
/// The search for a point where a goal only just holds gets this part of the effort, before that for a minimum.
const TIES: f64 = 10.0;
/// The curves that are tried for an objective.
const MOST_CURVES: usize = 3;
/// The parameter of such a curve is `c · t^m`, for one of these `(c, m)`; and the `t` that test it.
const PACES: [(u64, u32); 6] = [(1, 1), (2, 1), (16, 1), (16, 2), (1 << 20, 1), (1 << 40, 4)];
const TIMES: [f64; 7] = [1.0, 2.0, 3.0, 10.0, 1e2, 1e4, 1e12];

/// The proof that an objective is unbounded, if a simple curve shows that.
pub fn unbounded(statement: &Statement, limit: Effort) -> Option<Answer> {
    let (sense, objective) = statement.objective.clone()?;
    let left =
        if sense == Sense::Minimise { Expression::Negation(objective.into()) } else { objective };
    let right = Expression::Variable(statement.variables.len());
    let goals = vec![Formula::Comparison(Comparison { left, relation: Relation::Less, right })];
    let bounded = Statement { goals, objective: None, ..statement.clone() };
    let paces = PACES.map(|(c, m)| {
        let t = Expression::Variable(0);
        let power = if m == 1 { t } else { Expression::Power(t.into(), m) };
        if c == 1 { power } else { Expression::Product(vec![number(c), power]) }
    });
    let times = TIMES.map(|t| vec![t]);
    let claims = curves(&bounded, &paces, &times).filter_map(|curve| {
        let points = vec![curve];
        Some((exclusion(statement, Wanted::Bound, &points, &unlimited()).ok()?, points))
    });
    claims.take(MOST_CURVES).find_map(|(claim, points)| match decide(&claim, limit)? {
        Verdict::Holds(derivation) => Some(Answer::Unbounded(Exclusion { points, derivation })),
        Verdict::Fails(..) => None,
    })
}

/// That there are no values; or values with their proof, if some of those that were tried will do.
pub fn any(statement: &Statement, limit: Effort) -> Option<Answer> {
    let squares =
        (0..statement.unknowns.len()).map(|k| Expression::Power(Expression::Variable(k).into(), 2));
    let large = Expression::Sum(squares.chain([number(2)]).collect());
    let mut points = Vec::new();
    for round in 0..=statement.unknowns.len() + SPARE_POINTS {
        let found =
            match decide(&exclusion(statement, Wanted::Any, &points, &unlimited()).ok()?, limit)? {
                Verdict::Holds(derivation) => {
                    return Some(Answer::Impossible(Exclusion { points, derivation }));
                }
                Verdict::Fails(_, values) => values.names,
            };
        let point = match decide(&instance(statement, &found, &unlimited()).ok()?, limit)? {
            Verdict::Holds(derivation) => return Some(Answer::Holds { found, derivation }),
            Verdict::Fails(_, point) => point.names,
        };
        let samples =
            [1.0, 1e1, 1e3].map(|factor| Vec::from_iter(rounded(&found).map(|k| factor * k)));
        let is_late = round + SPARE_CURVES >= statement.unknowns.len() + SPARE_POINTS;
        let curve = is_late.then(|| curve(statement, &large, &samples)).flatten();
        points.extend(curve.into_iter().chain([point.into_iter().map(Expression::from).collect()]));
    }
    None
}

/// Why no values are better than these. Its points are those where the goals only just hold with them.
pub fn better(statement: &Statement, found: &[Algebraic], limit: Effort) -> Option<Exclusion> {
    let (count, (sense, objective)) = (statement.variables.len(), statement.objective.as_ref()?);
    let (reached, mut points) = (instance(statement, found, &unlimited()).ok()?, Vec::new());
    for _ in 0..=statement.unknowns.len() + SPARE_POINTS {
        let other = match decide(
            &exclusion(statement, Wanted::Better(found), &points, &unlimited()).ok()?,
            limit,
        )? {
            Verdict::Holds(derivation) => return Some(Exclusion { points, derivation }),
            Verdict::Fails(_, values) => values.names,
        };
        let beyond = instance(statement, &other, &unlimited()).ok()?;
        if let Some(point) = tie(&reached, &beyond, limit) {
            points.push(point.into_iter().map(Expression::from).collect());
            continue;
        }
        let own = objective.substituted(&|index| found[index - count].clone().into());
        let theirs = objective.substituted(&|index| Expression::Variable(index - count));
        let [greater, less] = if *sense == Sense::Maximise { [theirs, own] } else { [own, theirs] };
        let gain = Expression::Sum(vec![greater, Expression::Negation(less.into())]);
        let large = Expression::Sum(vec![number(2), Expression::Reciprocal(gain.into())]);
        let towards = |share: f64| {
            Vec::from_iter(rounded(found).zip(rounded(&other)).map(|(a, b)| a + share * (b - a)))
        };
        points.push(curve(statement, &large, &[1.0, 1e-2, 1e-4].map(towards))?);
    }
    None
}

/// A point at which a goal only just holds in one statement, and is false in another.
fn tie(reached: &Statement, beyond: &Statement, limit: Effort) -> Option<Vec<Algebraic>> {
    let pairs = reached.goals.iter().zip(&beyond.goals);
    let goals =
        pairs.map(|(ours, theirs)| Formula::Or(vec![strictly(ours), theirs.clone()])).collect();
    match decide(&Statement { goals, ..beyond.clone() }, limit.over(TIES)) {
        Some(Verdict::Fails(_, point)) => return Some(point.names),
        Some(Verdict::Holds(_)) => return None,
        None => {}
    }
    // The ties of a homogeneous goal form rays. With one coordinate at ±1, they are isolated minima.
    let Verdict::Fails(goal, start) = decide(beyond, limit)? else { return None };
    let mut search = Proposition(beyond.clone()).statement()?;
    let own = Proposition(reached.clone()).statement()?.goals.swap_remove(goal);
    let (greater, less, _) = own.relation.oriented(own.left, own.right);
    search.objective =
        Some((plain::Sense::Minimise, Plain::Sum(vec![greater, Plain::Negation(less.into())])));
    search.hypotheses.push(std::mem::take(&mut search.goals)[goal].negated());
    let coordinates = rounded(&start.names).enumerate();
    let (fixed, value) = coordinates.max_by(|a, b| a.1.abs().total_cmp(&b.1.abs()))?;
    let unit = number(if value < 0.0 { -1 } else { 1 });
    let (left, right) = (Plain::Variable(fixed), Plain::raise(unit)?);
    search.hypotheses.push(plain::Comparison { left, relation: plain::Relation::Equal, right });
    let (_, best) = plain_extremum(search, limit)?;
    best.filter(|(value, _)| *value == Algebraic::Rational(Default::default()))
        .map(|(_, point)| point)
}

/// The first curve whose parameter is a multiple of this one.
fn curve(
    statement: &Statement,
    large: &Expression,
    samples: &[Vec<f64>],
) -> Option<Vec<Expression>> {
    (statement.unknowns.len() <= FEW_UNKNOWNS).then_some(())?;
    let multiples = [16, 1 << 20].map(|c| Expression::Product(vec![number(c), large.clone()]));
    curves(statement, &[std::slice::from_ref(large), &multiples].concat(), samples).next()
}

fn rounded(values: &[Algebraic]) -> impl Iterator<Item = f64> {
    values.iter().map(|each| value(&each.clone().into(), &[]))
}

/// That a goal holds with room to spare.
fn strictly(formula: &Formula) -> Formula {
    let each = |all: &[Formula]| all.iter().map(strictly).collect();
    match formula {
        Formula::Comparison(comparison) => {
            let relation = match comparison.relation {
                Relation::AtMost => Relation::Less,
                Relation::AtLeast => Relation::Greater,
                Relation::Equal => return Formula::Or(Vec::new()),
                relation => relation,
            };
            Formula::Comparison(Comparison { relation, ..comparison.clone() })
        }
        Formula::And(all) => Formula::And(each(all)),
        Formula::Or(all) => Formula::Or(each(all)),
        Formula::Implies(two) => Formula::Implies([two[0].clone(), strictly(&two[1])].into()),
        Formula::Not(_) | Formula::Iff(_) => formula.clone(),
    }
}
