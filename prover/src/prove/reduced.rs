//! One side's optimisation, reduced until both it and its dual have an interior.

use crate::program::{BySide, Point, Program, Scales, half};
use malachite::Rational;
use malachite::base::num::arithmetic::traits::{Abs, Floor};
use sdpcert_engine::budget::Budget;
use sdpcert_engine::exact::Number;
use sdpcert_engine::face::{Descent, Element, Pencil, Search, Stop};
use sdpcert_engine::numeric::{Half, Layout};
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::problem::Side;

/// The share of the remaining time for reducing the dual, without which the work can still go on.
const RECESSION_SHARE: f64 = 0.5;

/// What is known of the points of a side.
#[derive(Default)]
pub enum Interior {
    /// One is positive definite.
    Present,
    /// All are singular, and these reducing steps lead to their minimal face.
    After(Vec<Element>),
    /// There is one, but facial reduction has failed for this reason.
    OutOfReach(Undecided),
    /// None has been found.
    #[default]
    Unknown,
}

/// The problem of maximising the margin `s` by which a side's points beat a bound.
///
/// As a diagonal entry of the pencil, the objective passes through facial reduction unchanged.
pub struct Reduced {
    /// The side.
    pub side: Side,
    /// The last pencil's independent generators.
    pub pencil: Pencil,
    /// Its blocks and scaling.
    pub layout: Layout,
    /// Whether the dual is known to have an interior in that pencil.
    pub is_regular: bool,
    bound: Number,
    scales: Scales,
    descent: Descent,
    /// The places of those generators among all.
    chosen: Vec<usize>,
}

impl Reduced {
    /// Reduces a side that has a point of about this value. Nothing if its value is unbounded.
    pub fn new(
        search: &mut Search,
        program: &Program,
        side: Side,
        value: &Rational,
        interiors: &BySide<Interior>,
    ) -> Result<Option<Self>, Stop> {
        let margin = value.abs() + Rational::from(2);
        let bound = if side == Side::Matrix { value - margin } else { value + margin };
        let bound = Number::from(bound.floor());
        let (pencil, scales) = program.homogeneous(side, Some(&bound));
        let mut descent = Descent::new(pencil, &program.free(), &search.budget)?;
        match &interiors[side] {
            Interior::Present => {}
            Interior::After(steps) => {
                for step in steps {
                    descent.repeat(scales.direction(step.clone()), &search.budget)?;
                }
            }
            Interior::OutOfReach(reason) => return Err(reason.clone().into()),
            Interior::Unknown => return Err(Undecided::NoConvergence.into()),
        }
        let mut is_regular = matches!(interiors[side.other()], Interior::Present);
        if let Interior::After(_) = interiors[side.other()] {
            let reduce = |search: &mut Search| search.remove_recession(&mut descent, half(side));
            match search.attempt(RECESSION_SHARE, reduce)? {
                Ok(false) => return Ok(None),
                outcome => is_regular = outcome.is_ok(),
            }
        }
        let chosen = descent.pencil.equations(&search.budget)?.0.independent_rows();
        let pencil = descent.pencil.select(&chosen).into_owned();
        let layout = Layout::new(&pencil.generators, pencil.size);
        Ok(Some(Self { side, pencil, layout, is_regular, bound, scales, descent, chosen }))
    }

    /// The half that holds the side's own points.
    pub fn half(&self) -> Half {
        half(self.side)
    }

    /// The value `<C, X>` or `b·y` of a point with this margin.
    pub fn value(&self, margin: &Number) -> Number {
        if self.side == Side::Matrix { &self.bound + margin } else { &self.bound - margin }
    }

    /// The inverse of [`Self::value`].
    pub fn margin(&self, value: &Number) -> Number {
        if self.side == Side::Matrix { value - &self.bound } else { &self.bound - value }
    }

    /// Whether the definite elements of the dual stand for points of the other side.
    ///
    /// The side's reducing steps make them definite again as they are lifted, unless a direction of
    /// recession has confined them to a face first.
    pub fn serves_both_sides(&self) -> bool {
        let has_steps = |half: Half| self.descent.has_steps(half);
        self.is_regular && !(has_steps(Half::Span) && has_steps(Half::Annihilator))
    }

    /// The point that a definite element of either half stands for.
    pub fn definite_point(&self, element: Element, budget: &Budget) -> Result<Point, Undecided> {
        Ok(self.point(self.descent.lift_definite(element.unselected(&self.chosen), budget)?))
    }

    /// The same for a singular element. There may be none once steps in its own half were taken.
    pub fn singular_point(
        &self,
        element: Element,
        budget: &Budget,
    ) -> Result<Option<Point>, Undecided> {
        if self.descent.has_steps(element.half()) {
            return Ok(None);
        }
        Ok(Some(self.point(self.descent.lift(element.unselected(&self.chosen), budget)?)))
    }

    /// The other side's point is scaled by the margin's entry, and has its value at `τ`.
    fn point(&self, element: Element) -> Point {
        let top = self.descent.top();
        let unit = top.size - if element.half() == self.half() { 1 } else { 2 };
        self.scales.point(top, element, unit)
    }
}
