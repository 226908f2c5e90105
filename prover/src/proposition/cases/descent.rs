//! Looks for a point of some claims in many variables, by descents from random starts, each rounded and made exact.

use super::boxes::{FEW_VARIABLES, variables};
use super::claim::Claim;
use crate::inequality::{Effort, start};
use crate::proposition::point::Point;
use crate::structure::Points;
use sdpcert_format::derive::comparison_of;
use sdpcert_kernel::proof::Condition;
use sdpcert_kernel::question::{Expression, Formula, Statement};
use std::collections::BTreeMap;
use std::rc::Rc;

/// The effort for each term and variable: of a descent that arrives, and of one that does not. Only
/// the first start is expected to.
const EFFORT_PER_TERM: [f64; 2] = [1e2, 3e3];
/// A point is mostly found from an early start or never, so each turn has at most so many.
const MOST_STARTS: usize = 4;

/// The descents so far.
#[derive(Default)]
pub struct Descents {
    made: usize,
}

impl Descents {
    /// A point, if the next descents that this effort pays for lead to one.
    pub fn advance(&mut self, claims: &[Rc<Claim>], effort: &Effort) -> Option<Point> {
        let own = Vec::from_iter(variables(claims));
        let terms: usize = claims.iter().map(|claim| claim.form.0.len()).sum();
        let price = EFFORT_PER_TERM[self.made.min(1)] * (terms * own.len()) as f64;
        let paid =
            ((effort.most / price) as usize).min(if self.made == 0 { 1 } else { MOST_STARTS });
        (paid > 0 && own.len() > FEW_VARIABLES && are_apart(claims)).then_some(())?;
        let starts = self.made..self.made + paid;
        self.made = starts.end;

        let mut claims = claims.to_vec();
        claims.sort_by_key(|claim| variables([claim]).len() > 1);
        let place = |v| Expression::Variable(own.partition_point(|&other| other < v));
        let formula = |claim: &Rc<Claim>| {
            Formula::Comparison(comparison_of(&claim.fact())).substituted(&place)
        };
        let statement = Statement {
            variables: own.iter().map(|v| format!("x{v}")).collect(),
            hypotheses: claims.iter().map(formula).collect(),
            ..Statement::default()
        };
        let points = Points::new(&statement, Expression::Sum(Vec::new()))?;
        let mut starts = starts.take_while(|_| effort.allows(0.0));
        let found = starts.find_map(|number| points.inside(start(own.len(), number)))?;
        Some(own.into_iter().zip(found.coordinates.into_iter().map(Into::into)).collect())
    }
}

/// Whether each equation in several variables has one that no other has, by which it can be made exact.
fn are_apart(claims: &[Rc<Claim>]) -> bool {
    let equations = claims.iter().filter(|claim| claim.condition == Condition::Zero);
    let equations = Vec::from_iter(equations.map(|equation| variables([equation])));
    let mut uses = BTreeMap::<usize, usize>::new();
    equations.iter().flatten().for_each(|&v| *uses.entry(v).or_default() += 1);
    equations.iter().all(|own| own.len() == 1 || own.iter().any(|v| uses[v] == 1))
}
