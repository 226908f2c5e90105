//! Moves a rational point that nearly meets an equation onto it, and keeps it rational.
//!
//! Either the equation is linear in one variable, or it is a quadric with a simple point: the line
//! from there to the given point meets the quadric once more, close to the latter.

use malachite::Rational;
use malachite::base::num::arithmetic::traits::{CheckedSqrt, Floor, FloorSqrt};

/// So many variables are tried, for one in which the equation is linear.
const MOST_PIVOTS: usize = 4;
/// Before a simple point's last coordinate is solved for, so many others are chosen, each in so many
/// ways. Every whole number is a sum of four squares.
const CHOSEN: usize = 3;
const WAYS: usize = 4;

/// One side of the equation less the other, where that is defined.
pub type Excess<'a> = &'a dyn Fn(&[Rational]) -> Option<Rational>;

/// Changes only the free coordinates, and says whether the equation then holds.
pub fn onto(excess: Excess, free: &[usize], x: &mut [Rational]) -> bool {
    let near = Vec::from_iter(free.iter().map(|&v| x[v].clone()));
    let mut surface = Surface { excess, free, x };
    let pivots = || 0..free.len().min(MOST_PIVOTS);
    surface.has(&near)
        || pivots().any(|k| surface.solve_linear(&near, k).is_some())
        || surface.simple_point().and_then(|base| surface.chord(&base, &near)).is_some()
}

/// The equation in its free coordinates. `x` is the point that was looked at last.
struct Surface<'a> {
    excess: Excess<'a>,
    free: &'a [usize],
    x: &'a mut [Rational],
}

/// The point `start + t · direction`.
fn moved(start: &[Rational], direction: &[Rational], t: &Rational) -> Vec<Rational> {
    start.iter().zip(direction).map(|(x, d)| x + t * d).collect()
}

impl Surface<'_> {
    fn at(&mut self, point: &[Rational]) -> Option<Rational> {
        self.free.iter().zip(point).for_each(|(&v, value)| self.x[v] = value.clone());
        (self.excess)(self.x)
    }

    fn has(&mut self, point: &[Rational]) -> bool {
        self.at(point).is_some_and(|excess| excess == 0)
    }

    fn axis(&self, k: usize) -> Vec<Rational> {
        (0..self.free.len()).map(|i| u8::from(i == k).into()).collect()
    }

    /// The coefficients of the excess along a line, the constant first, if it is quadratic there.
    fn along(&mut self, start: &[Rational], direction: &[Rational]) -> Option<[Rational; 3]> {
        let [here, next, last] = [0, 1, 2].map(|t| self.at(&moved(start, direction, &t.into())));
        let (here, next) = (here?, next?);
        let curvature = (last? - (&next << 1u32) + &here) >> 1u32;
        let slope = next - &here - &curvature;
        Some([here, slope, curvature])
    }

    /// Goes to a point of a line, if it meets the equation.
    fn settle(
        &mut self,
        start: &[Rational],
        direction: &[Rational],
        t: Rational,
    ) -> Option<Vec<Rational>> {
        Some(moved(start, direction, &t)).filter(|point| self.has(point))
    }

    fn solve_linear(&mut self, start: &[Rational], k: usize) -> Option<Vec<Rational>> {
        let axis = self.axis(k);
        let [c, b, _] = self.along(start, &axis).filter(|[_, b, a]| *a == 0 && *b != 0)?;
        self.settle(start, &axis, -c / b)
    }

    /// The middle of the two roots along an axis, and the square of their distance from it.
    fn roots(&mut self, start: &[Rational], k: usize) -> Option<[Rational; 2]> {
        let [c, b, a] = self.along(start, &self.axis(k)).filter(|[.., a]| *a != 0)?;
        let middle = -(b / &a) >> 1u32;
        let square = &middle * &middle - c / a;
        Some([middle, square])
    }

    /// A point whose first coordinates each take nearly all that the equation leaves them.
    fn simple_point(&mut self) -> Option<Vec<Rational>> {
        let last = self.free.len().checked_sub(1)?;
        let (origin, chosen) = (vec![Rational::default(); last + 1], last.min(CHOSEN));
        let grid = Rational::from(self.roots(&origin, last)?[1].denominator_ref());
        (0..WAYS.pow(chosen as u32)).find_map(|code| {
            let mut start = origin.clone();
            for k in 0..chosen {
                let [middle, square] = self.roots(&start, k)?;
                let most = (square.max(0.into()) * &grid * &grid).floor().floor_sqrt();
                let less = Rational::from(code / WAYS.pow(k as u32) % WAYS);
                start[k] = middle + (Rational::from(most) - less) / &grid;
            }
            let [middle, square] = self.roots(&start, last).filter(|[_, square]| *square >= 0)?;
            self.settle(&start, &self.axis(last), middle + square.checked_sqrt()?)
        })
    }

    /// The second point of the quadric on the line from one of its points to another point.
    fn chord(&mut self, base: &[Rational], near: &[Rational]) -> Option<Vec<Rational>> {
        let direction = Vec::from_iter(near.iter().zip(base).map(|(x, from)| x - from));
        let [_, b, a] = self.along(base, &direction).filter(|[.., a]| *a != 0)?;
        self.settle(base, &direction, -b / a)
    }
}
