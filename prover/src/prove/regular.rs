//! Double facial reduction, after Lourenço, Muramatsu and Tsuchiya.
//!
//! A side is confined to its minimal face, and then the other side of that smaller program to its
//! own. Both sides of the result have an interior, and their common optimal value is that of the
//! first side, whether or not it attains it or has a duality gap.

use super::transform::{Chain, Standing, Transform};
use crate::program::{Instance, Point};
use crate::witness::{Bound, Reason};
use sdpcert_engine::budget::Budget;
use sdpcert_engine::face::Element;
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::problem::Side;

/// A feasible side's minimal face.
#[derive(Clone)]
pub struct Minimal {
    /// The steps that lead to it.
    pub steps: Vec<Element>,
    /// A point of maximum rank.
    pub point: Point,
}

/// A feasible side, as a program in which it has an interior; and so has the other, if that was found.
pub struct Regular {
    /// The first reduction.
    pub own: Minimal,
    /// The second, in the terms of the first program. Its steps are directions along which the
    /// side's points recede, and its point is an almost point.
    pub dual: Option<Minimal>,
    /// The way from the first program to the last.
    pub chain: Chain,
}

impl Regular {
    /// Makes the first reduction.
    pub fn new(instance: &Instance, own: Minimal, budget: &Budget) -> Result<Self, Undecided> {
        let mut chain = Chain::new(&instance.program);
        chain.confine(own.point.side(), &own.steps, None, budget)?;
        Ok(Self { own, dual: None, chain })
    }

    /// Makes the second, given the minimal face of the other side in the present last program.
    pub fn complete(&mut self, dual: Minimal, budget: &Budget) -> Result<(), Undecided> {
        let face = self.chain.clone();
        self.chain.confine(self.side().other(), &dual.steps, None, budget)?;
        let point = Point { element: face.lift(dual.point.element), ..dual.point };
        self.dual = Some(Minimal { steps: face.lift_steps(dual.steps), point });
        Ok(())
    }

    /// The side that was reduced first.
    pub fn side(&self) -> Side {
        self.own.point.side()
    }

    /// The steps of the second reduction.
    pub fn directions(&self) -> &[Element] {
        self.dual.as_ref().map_or(&[], |dual| &dual.steps)
    }

    /// The points of the two reductions, as far as they are definite points of the last program.
    /// A restriction keeps `y`, and changes `X`.
    pub fn interior_points(&self) -> impl Iterator<Item = &Point> {
        let is_whole = self.own.steps.is_empty() && self.directions().is_empty();
        let points = [&self.own].into_iter().chain(&self.dual).map(|minimal| &minimal.point);
        points.filter(move |point| is_whole || point.side() == Side::Lmi)
    }

    /// Whether definite points of the last program lead back to points of both sides.
    pub fn serves_both_sides(&self) -> bool {
        self.dual.is_some() && (self.own.steps.is_empty() || self.directions().is_empty())
    }

    /// The bound on the side's optimal value that a point of the last program gives.
    pub fn bound(
        &self,
        point: Point,
        standing: Standing,
        instance: &Instance,
        budget: &Budget,
    ) -> Result<Bound, Undecided> {
        let (solution, standing) = self.chain.restore(point, standing, budget)?;
        let is_point = match standing {
            Standing::Definite => true,
            Standing::Feasible => instance.admits(&solution, budget)?,
            Standing::Almost => false,
        };
        let reason = if is_point {
            Reason::Attains
        } else if solution.side() == self.side() {
            let (point, directions) = (self.own.point.clone(), self.directions().to_vec());
            Reason::Approaches { point, directions }
        } else {
            Reason::Excludes { steps: self.own.steps.clone(), refutation: None }
        };
        Ok(Bound { value: instance.program.reported_value(&solution)?, solution, reason })
    }
}
