//! Exact interior points that pull a numerical optimum into a very thin feasible set.
//!
//! An infeasible interior-point method is inside such a set only once its residuals are below the
//! set's width, which can take hundreds of bits. But the optimum, to that many digits, plus a little of
//! any interior point is inside at once.

use super::ascent::{Ascent, FIRST_GUARD, FIRST_MILESTONE, MILESTONE_SPACING, Points};
use super::margin::Margin;
use super::regular::Regular;
use super::transform::Transform;
use malachite::Rational;
use malachite::base::num::arithmetic::traits::PowerOf2;
use sdpcert_engine::budget::{Budget, OutOfTime};
use sdpcert_engine::exact::Number;
use sdpcert_engine::face::{Element, Pencil};
use sdpcert_engine::numeric::{Definite, MOST_BITS, Polish};
use sdpcert_engine::undecided::Undecided;

/// The iterates get inside a set that is wider than `2^-THIN_BITS` by themselves, within a few steps.
const THIN_BITS: u64 = 16;
/// An iterate with fewer bits than this says too little of the optimum.
const LEAST_ACCURACY: f64 = 8.0;

/// The tries that one optimisation makes with its anchors.
pub struct Anchoring<'a> {
    regular: &'a Regular,
    /// Made when they are first needed.
    anchors: Option<Anchors>,
    /// The accuracy from which to try again.
    next_try: f64,
}

impl<'a> Anchoring<'a> {
    /// For the optimisation of this program.
    pub fn new(regular: &'a Regular) -> Self {
        Self { regular, anchors: None, next_try: LEAST_ACCURACY }
    }

    /// Points whose gap has these bits, if the feasible set is thin and Gauss-Newton finds the optimum.
    pub fn points(
        &mut self,
        ascent: &mut Ascent,
        bits: f64,
        budget: &Budget,
    ) -> Result<Option<Points>, Undecided> {
        let accuracy = |ascent: &Ascent| ascent.optimiser.status().accuracy();
        if self.regular.dual.is_none() || accuracy(ascent) < self.next_try {
            return Ok(None);
        }
        let anchors = match &mut self.anchors {
            Some(anchors) => anchors,
            empty => empty.insert(Anchors::new(self.regular, &ascent.problem, budget)?),
        };
        let Some(thinness) = anchors.thinness() else { return Ok(None) };
        if ascent.optimiser.is_too_near() {
            // A near start keeps the dual iterate small, which suits Gauss-Newton better than a far one.
            while accuracy(ascent) < FIRST_MILESTONE && ascent.optimiser.persist(budget)? {}
        } else {
            self.next_try = MILESTONE_SPACING * accuracy(ascent);
        }
        budget.report(format_args!("refining the optimum from {:.0} bits", accuracy(ascent)));
        let (Margin { pencil, layout, .. }, gain) = (&ascent.problem, bits.max(0.0) as u64 + 2);
        let mut polish = Polish::optimum(&pencil.generators, layout, ascent.optimiser.sample());
        let wanted = thinness + 2 * gain + 2 * FIRST_GUARD;
        let Some([_, optimum]) = polish.refine(wanted, budget)? else { return Ok(None) };
        let mixed = |half| anchors.mixed(Element::near(&optimum, layout, half), gain, pencil);
        let targets = ascent.halves().into_iter().map(mixed).collect();
        ascent.round_targets(targets, optimum.precision, bits, budget).map(Some)
    }
}

/// A definite element of each half of a margin's pencil, as far as one is known.
struct Anchors {
    elements: Vec<Element>,
    /// The bits that it takes to see that all are definite.
    thinness: u64,
}

impl Anchors {
    /// From the points that the double reduction has found.
    fn new(regular: &Regular, problem: &Margin, budget: &Budget) -> Result<Self, OutOfTime> {
        let (program, pencil) = (regular.chain.program(), &problem.pencil);
        let points = regular.interior_points();
        let elements: Vec<_> = points.flat_map(|point| problem.element(point, program)).collect();
        let (conic, mut thinness) = ((0..pencil.size - 2).collect::<Vec<_>>(), 0);
        for matrix in elements.iter().map(|element| pencil.matrix(element)) {
            let definite = Definite::new(&matrix, &conic, &Number::ONE, MOST_BITS, budget)?;
            // That is measured against the diagonal, which may itself be uneven.
            let sizes = || conic.iter().map(|&i| matrix.entry(i, i).split().1);
            let spread = sizes().max().unwrap_or(0).abs_diff(sizes().min().unwrap_or(0));
            thinness = thinness.max(definite.map_or(0, |definite| definite.thinness() + spread));
        }
        Ok(Self { elements, thinness })
    }

    /// The bits that it takes to see that they are definite, if both are known and that is many.
    fn thinness(&self) -> Option<u64> {
        (self.elements.len() == 2 && self.thinness >= THIN_BITS).then_some(self.thinness)
    }

    /// The target plus so little of its half's anchor that its value keeps these bits. That value is
    /// the ratio of the last two diagonal entries.
    fn mixed(&self, target: Element, bits: u64, pencil: &Pencil) -> Element {
        let Some(anchor) = self.elements.iter().find(|anchor| anchor.half() == target.half())
        else {
            return target;
        };
        let size = |element, i| pencil.diagonal(element, i).split().1;
        let [s, tau] =
            [2, 1].map(|k| size(&target, pencil.size - k) - size(anchor, pencil.size - k));
        let share = Rational::power_of_2(s.min(tau) - bits as i64 - 1);
        target.plus(&share.into(), anchor).approximated(4 * (self.thinness + bits))
    }
}
