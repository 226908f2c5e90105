//! One side's optimisation, as a pencil.

use crate::program::{Point, Program, Scales, half};
use malachite::Rational;
use malachite::base::num::arithmetic::traits::{Abs, Floor};
use sdpcert_engine::budget::Budget;
use sdpcert_engine::exact::Number;
use sdpcert_engine::face::{Descent, Element, Pencil};
use sdpcert_engine::numeric::{Half, Layout};
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::problem::Side;

/// The problem of maximising the margin `s` by which a side's points beat a bound.
pub struct Margin {
    /// The side.
    pub side: Side,
    /// The independent generators that are left once the free scalars are eliminated.
    pub pencil: Pencil,
    /// Their blocks and scaling.
    pub layout: Layout,
    bound: Number,
    scales: Scales,
    descent: Descent,
    /// The places of those generators among all.
    chosen: Vec<usize>,
}

impl Margin {
    /// For a side that has an interior, and a point of about this value.
    pub fn new(
        program: &Program,
        side: Side,
        value: &Rational,
        budget: &Budget,
    ) -> Result<Self, Undecided> {
        let margin = value.abs() + Rational::from(2);
        let bound = if side == Side::Matrix { value - margin } else { value + margin };
        let bound = Number::from(bound.floor());
        let (pencil, scales) = program.homogeneous(side, Some(&bound));
        let descent = Descent::new(pencil, &program.free(), budget)?;
        let chosen = descent.pencil.equations(budget)?.0.independent_rows();
        let pencil = descent.pencil.select(&chosen).into_owned();
        let layout = Layout::new(&pencil.generators, pencil.size);
        Ok(Self { side, pencil, layout, bound, scales, descent, chosen })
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

    /// The inverse of [`Self::point`], except for a `y` whose generators depend on each other.
    pub fn element(&self, point: &Point, program: &Program) -> Option<Element> {
        let (size, unit) = (program.size, point.denominator.clone());
        let top = match point.element.clone() {
            Element::Annihilator(mut x) => {
                let excess = &program.c.dot(&x) - &(&self.bound * &unit);
                let tail = if self.side == Side::Matrix { [excess, unit] } else { [unit, excess] };
                let tail = (size..).zip(tail).filter(|entry| !entry.1.is_zero());
                x.0.extend(tail.map(|(i, value)| ((i, i), value)));
                Element::Annihilator(x)
            }
            Element::Span(_) if self.chosen.len() < self.descent.pencil.generators.len() => {
                return None;
            }
            Element::Span(mut y) => {
                y.push((program.a.len(), unit));
                Element::Span(y)
            }
        };
        Some(self.descent.restrict(self.scales.unscaled(top)))
    }

    /// The point that an element of either half stands for. The other side's is scaled by the
    /// margin's entry, and has its value at `τ`.
    pub fn point(&self, element: Element, budget: &Budget) -> Result<Point, Undecided> {
        let element = self.descent.lift(element.unselected(&self.chosen), budget)?;
        let top = self.descent.top();
        let unit = top.size - if element.half() == self.half() { 1 } else { 2 };
        Ok(self.scales.point(top, element, unit))
    }
}
