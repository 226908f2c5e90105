//! The best bounds so far on one side's optimal value.

use crate::program::BySide;
use crate::witness::Bound;
use malachite::Rational;
use malachite::base::num::arithmetic::traits::{Abs, Ceiling, Floor, Pow};
use sdpcert_engine::budget::Budget;
use sdpcert_engine::exact::Number;
use sdpcert_format::problem::Side;

/// This share of a tolerance is for the points. The rest is for writing them as short decimals.
const USABLE_TOLERANCE: f64 = 0.9;

/// Two ends, each named after the side whose equations its solution meets. They only ever move inwards.
pub struct Bracket {
    /// The side whose end is the lower one.
    maximising: Side,
    /// The best feasible points, which bound the optimal values of both sides.
    points: BySide<Option<Bound>>,
    /// The best almost points, which bound that of one.
    almost: BySide<Option<Bound>>,
}

/// A choice of ends.
#[derive(Clone, Copy)]
pub struct Ends<'a>(pub BySide<Option<&'a Bound>>);

impl Bracket {
    /// With no ends.
    pub fn new(maximising: Side) -> Self {
        Self { maximising, points: BySide::default(), almost: BySide::default() }
    }

    /// Keeps the bound if it is better than the present one of its kind.
    pub fn offer(&mut self, bound: Bound) {
        let (side, maximising) = (bound.solution.side(), self.maximising);
        let kept = &mut if bound.is_attained() { &mut self.points } else { &mut self.almost }[side];
        if kept.as_ref().is_none_or(|kept| beats(&bound, &kept.value, maximising)) {
            *kept = Some(bound);
        }
    }

    /// The ends that feasible points give.
    pub fn of_points(&self) -> Ends<'_> {
        Ends(BySide::from_fn(|side| self.points[side].as_ref()))
    }

    /// The best ends of any kind.
    pub fn tightest(&self) -> Ends<'_> {
        Ends(BySide::from_fn(|side| match (&self.points[side], &self.almost[side]) {
            (Some(point), Some(almost)) if beats(almost, &point.value, self.maximising) => {
                Some(almost)
            }
            (point, almost) => point.as_ref().or(almost.as_ref()),
        }))
    }

    /// The same bound, at a value that is rounded outwards to so many decimal places.
    pub fn rounded(&self, bound: &Bound, places: u64) -> Bound {
        let up = bound.solution.side() != self.maximising;
        Bound { value: outwards(&bound.value, places, up).into(), ..bound.clone() }
    }

    /// Shows the ends to a user who watches.
    pub fn announce(&self, budget: &Budget) {
        let end = |side: Side| Some(self.tightest().0[side]?.value.to_f64());
        budget.announce(end(self.maximising), end(self.maximising.other()));
    }
}

impl Ends<'_> {
    /// How many there are.
    pub fn count(self) -> usize {
        self.0.iter().flatten().count()
    }

    /// Their distance: relative, or absolute for values below 1. It is infinite if one is missing.
    pub fn width(self) -> f64 {
        let (Some(u), Some(v)) = (self.0.matrix, self.0.lmi) else { return f64::INFINITY };
        let size = u.value.to_f64().abs().min(v.value.to_f64().abs());
        (&u.value - &v.value).to_f64().abs() / size.max(1.0)
    }

    /// Whether they meet a tolerance, even when they are rounded to its [`places`].
    pub fn are_within(self, tolerance: f64) -> bool {
        self.width() <= USABLE_TOLERANCE * tolerance
    }
}

/// Whether a bound lies further inwards than a value.
pub fn beats(bound: &Bound, value: &Number, maximising: Side) -> bool {
    let gain = (&bound.value - value).sign();
    if bound.solution.side() == maximising { gain.is_gt() } else { gain.is_lt() }
}

/// The decimal places that cost a hundredth of the tolerance.
pub fn places(tolerance: f64) -> u64 {
    (2.0 - tolerance.log10()).ceil().max(3.0) as u64
}

/// A number rounded up or down to so many decimal places.
pub fn outwards(value: &Number, places: u64, up: bool) -> Rational {
    let grid = Rational::from(10).pow(places);
    let bits = 4 * places + 64 + value.split().1.max(0) as u64;
    let near = value.approximate(bits + 1) * &grid;
    let error = if value.field().is_some() { (&near).abs() >> bits } else { 0.into() };
    Rational::from(if up { (near + error).ceiling() } else { (near - error).floor() }) / grid
}
