//! Exact interior points that pull a numerical optimum into a very thin feasible set.
//!
//! An infeasible interior-point method is inside such a set only once its residuals are below the
//! set's width, which can take hundreds of bits. But the optimum, to that many digits, plus a little of
//! any interior point is inside at once.

use super::margin::Margin;
use super::regular::Regular;
use super::transform::Transform;
use malachite::Rational;
use malachite::base::num::arithmetic::traits::PowerOf2;
use sdpcert_engine::budget::{Budget, OutOfTime};
use sdpcert_engine::exact::Number;
use sdpcert_engine::face::{Element, Pencil};
use sdpcert_engine::numeric::{Definite, MOST_BITS};

/// The iterates get inside a set that is wider than `2^-THIN_BITS` by themselves, within a few steps.
const THIN_BITS: u64 = 16;

/// A definite element of each half of a margin's pencil, as far as one is known.
pub struct Anchors {
    elements: Vec<Element>,
    /// The bits that it takes to see that all are definite.
    thinness: u64,
}

impl Anchors {
    /// From the points that the double reduction has found.
    pub fn new(regular: &Regular, problem: &Margin, budget: &Budget) -> Result<Self, OutOfTime> {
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
    pub fn thinness(&self) -> Option<u64> {
        (self.elements.len() == 2 && self.thinness >= THIN_BITS).then_some(self.thinness)
    }

    /// The target plus so little of its half's anchor that its value keeps these bits. That value is
    /// the ratio of the last two diagonal entries.
    pub fn mixed(&self, target: Element, bits: u64, pencil: &Pencil) -> Element {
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
