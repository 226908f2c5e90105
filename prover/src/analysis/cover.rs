//! Refutes a case by covering its box with cells, on each of which some fact is false.

use super::cell::{Accuracy, Book, Cell, End, Grain, Side};
use super::ledger::{Claim, Known};
use super::notable::{self, Notable, number, roughly};
use super::numeric::Approximate;
use super::poly::{Poly, fraction};
use super::space::Space;
use crate::inequality::simplest_between;
use malachite::Rational;
use sdpcert_kernel::proof::Condition;
use std::collections::BTreeMap;

/// The most cuts of one side. Sixty halvings exhaust the digits that guide the search.
const MOST_CUTS: usize = 90;
/// Where a side is sampled, as shares of its length. The last is irrational, and so is nothing special.
const SHARES: [f64; 3] = [0.02, 0.98, 0.4142];
const MOST_SAMPLES: usize = 27;
/// The work that a cell is charged, however little is done in it.
const WORK_PER_CELL: usize = 300;
/// A side reaches infinity only from beyond this.
const FAR: f64 = 2.0;

pub struct Cover<'c, 'a> {
    pub book: &'c mut Book<'a>,
    pub space: &'c Space,
    pub accuracy: Accuracy,
    /// A point at which all facts seem to hold, if the search has ended at one.
    pub obstacle: Option<Vec<Poly>>,
}

/// Where to cut a side.
struct Cut {
    side: usize,
    at: Notable,
    is_special: bool,
    /// Whether the point itself goes to the lower part.
    is_lower_closed: bool,
}

impl Cover<'_, '_> {
    /// An absurdity.
    pub fn refute(&mut self) -> Option<Known> {
        self.cover(self.space.sides.clone(), vec![0; self.space.sides.len()])
    }

    fn cover(&mut self, mut sides: Vec<Side>, mut cuts: Vec<usize>) -> Option<Known> {
        self.book.spend(WORK_PER_CELL)?;
        let samples = samples(&sides);
        let values = Vec::from_iter(samples.iter().map(|point| self.space.at(point)));
        let holds =
            |point: &&Vec<f64>| self.space.truths(point).iter().all(|truth| *truth == Some(true));
        let is_point = sides.iter().all(Side::is_point);
        if let Some(point) = samples.iter().find(holds).filter(|_| !is_point) {
            self.obstacle =
                point.iter().map(|&x| Some(Poly::number(Rational::try_from(x).ok()?))).collect();
            return None;
        }
        let special = self.special(&mut sides);
        if let Some(absurd) = self.attempt(&sides, &values, special.is_none()) {
            return Some(absurd);
        } else if is_point {
            self.obstacle =
                sides.iter().map(|side| Some(side.0[0].as_ref()?.value.clone())).collect();
            return None;
        }
        let Cut { side, at: (value, near), is_special, is_lower_closed } =
            special.or_else(|| plain_cut(&sides, &cuts))?;
        cuts[side] += 1;
        (cuts[side] <= MOST_CUTS).then_some(())?;
        let condition = if is_lower_closed { Condition::Nonnegative } else { Condition::Positive };
        let below = Claim::Fact(&value - &Poly::variable(self.space.coordinates[side]), condition);
        let (supposed, mut lower) = (self.book.ledger.suppose(below), sides.clone());
        let end = |known| Some(End { value: value.clone(), near, known, is_special });
        lower[side].0[1] = end(supposed);
        let absurd = self.cover(lower, cuts.clone())?;
        sides[side].0[0] = end(self.book.ledger.discharge(supposed, absurd));
        self.cover(sides, cuts)
    }

    /// Marks the ends at which something vanishes or is not defined. Returns the cut, if any, that
    /// makes such a point the open end of a side, or a side of its own.
    fn special(&mut self, sides: &mut [Side]) -> Option<Cut> {
        let space = self.space;
        let is_doubtful = |point: &[f64]| {
            let truths = space.truths(point);
            let mut others =
                truths.iter().zip(&space.facts).filter(|each| !each.1.is_bound && point.len() == 1);
            truths.last() == Some(&None)
                || truths.last() == Some(&Some(true)) && others.any(|each| each.0.is_none())
        };
        let lists = Vec::from_iter(
            sides.iter().map(|side| notable::between(&mut self.book.ledger, side, side.near())),
        );
        let mut inner = None;
        for point in notable::points(&lists).filter(|point| is_doubtful(&roughly(point))) {
            for (n, side) in sides.iter_mut().enumerate() {
                let mut beside = roughly(&point);
                beside[n] = inside(side, SHARES[2]);
                if !side.is_point()
                    && is_doubtful(&beside)
                    && (point.len() > 1 || side.is_special())
                {
                    continue;
                }
                let mut is_end = false;
                for end in side.0.iter_mut().flatten().filter(|end| end.value == point[n].0) {
                    (end.is_special, is_end) = (true, true);
                }
                if !is_end && inner.is_none() {
                    inner = Some(Cut {
                        side: n,
                        at: point[n].clone(),
                        is_special: true,
                        is_lower_closed: false,
                    });
                }
            }
        }
        let closed =
            sides.iter().enumerate().filter(|(_, side)| !side.is_point()).find_map(|(n, side)| {
                let is_closed = |end: &End| end.is_special && !end.is_open(&self.book.ledger);
                let (which, end) = side.0.iter().enumerate().find_map(|(which, end)| {
                    Some((which, end.as_ref().filter(|end| is_closed(end))?))
                })?;
                Some(Cut {
                    side: n,
                    at: (end.value.clone(), end.near),
                    is_special: true,
                    is_lower_closed: which == 0,
                })
            });
        inner.or(closed)
    }

    /// An absurdity on one cell. Unless it `is_ready`, only facts that are plainly false are tried.
    fn attempt(
        &mut self,
        sides: &[Side],
        values: &[Vec<Approximate>],
        is_ready: bool,
    ) -> Option<Known> {
        let space = self.space;
        let truths =
            |n: usize| values.iter().map(move |all| all[n].meets(space.facts[n].condition));
        let last = space.facts.len().checked_sub(1)?;
        let is_tried = |n: &usize| match is_ready {
            true => truths(*n).all(|truth| truth != Some(true)),
            false => *n != last && truths(*n).all(|truth| truth == Some(false)),
        };
        // The plainly false ones first, and among those the hypotheses, which tend to be simpler.
        let mut order = Vec::from_iter((0..=last).filter(is_tried));
        order.sort_by_key(|&n| truths(n).any(|truth| truth.is_none()));
        let mut tries = Vec::from_iter(order.into_iter().map(|n| (n, None)));
        if is_ready && tries.is_empty() {
            tries.extend(
                (0..last).find_map(|n| {
                    self.multiplier(values, n).map(|weight| (last, Some((n, weight))))
                }),
            );
        }
        let ends = sides.iter().flat_map(|side| side.0.iter().flatten().map(|end| end.known));
        let facts = Vec::from_iter(space.facts.iter().map(|fact| fact.known).chain(ends));
        let usable = space
            .coordinates
            .iter()
            .copied()
            .zip(sides.iter().cloned())
            .filter(|(_, side)| is_usable(side));
        let usable = BTreeMap::from_iter(usable);
        let is_special = sides.iter().any(Side::is_special);
        let mut grains = if sides.is_empty() {
            vec![Some(Grain::COARSEST), None]
        } else {
            vec![is_special.then_some(Grain::COARSEST)]
        };
        while let Some(grain) = grains.pop().filter(|_| !tries.is_empty()) {
            let mut cell =
                Cell::new(self.book, self.accuracy, grain).on(&facts, &usable, &space.equations);
            for (n, beside) in &tries {
                let (known, beside) = (
                    space.facts[*n].known,
                    beside.as_ref().map(|(n, weight)| (space.facts[*n].known, weight)),
                );
                if let Some(opposite) = contradict(&mut cell, known, beside) {
                    return Some(self.book.ledger.clash(&[known, opposite], None));
                }
            }
            grains.extend(grain.filter(|grain| *grain != cell.needs).map(|_| Some(cell.needs)));
        }
        None
    }

    /// A multiple of a fact with which the goal's polynomial is negative at all samples, and as
    /// nearly constant as can be. At a constrained extremum, it is Lagrange's multiplier.
    fn multiplier(&self, values: &[Vec<Approximate>], n: usize) -> Option<Rational> {
        let (fact, last) = (&self.space.facts[n], self.space.facts.len() - 1);
        (!fact.is_bound
            && fact.condition != Condition::Nonzero
            && self.space.facts[last].condition.is_signed())
        .then_some(())?;
        let mean =
            |n: usize| values.iter().map(|all| all[n].value).sum::<f64>() / values.len() as f64;
        let (ours, goal) = (mean(n), mean(last));
        let moment = |other: usize, centre: f64| {
            values
                .iter()
                .map(|all| (all[n].value - ours) * (all[other].value - centre))
                .sum::<f64>()
        };
        let weight = -moment(last, goal) / moment(n, ours);
        let is_negative = values.iter().all(|all| all[last].value + weight * all[n].value < 0.0);
        let margin = weight.abs() * 1e-6;
        simplest_between(weight - margin, weight + margin)
            .filter(|_| is_negative && (weight > 0.0 || fact.condition == Condition::Zero))
    }
}

/// The negation of a fact, perhaps with the help of a multiple of another.
fn contradict(cell: &mut Cell, known: Known, beside: Option<(Known, &Rational)>) -> Option<Known> {
    let ledger = &mut cell.book.ledger;
    let Claim::Fact(p, condition) = ledger.claim(known).negated() else { return None };
    let Some((other, weight)) = beside else { return cell.prove(&p, condition) };
    let mut sum = cell.sum(p);
    cell.subtract(&mut sum, &Poly::number(weight.clone()), other)?;
    cell.conclude(sum, condition)
}

/// Whether a cell can take the side: it has at most one special end, and none near infinity.
fn is_usable(side: &Side) -> bool {
    match &side.0 {
        [Some(lower), Some(upper)] => side.is_point() || !(lower.is_special && upper.is_special),
        [Some(end), None] => end.near >= FAR && !end.is_special,
        [None, Some(end)] => end.near <= -FAR && !end.is_special,
        [None, None] => false,
    }
}

fn inside(side: &Side, share: f64) -> f64 {
    let stretch = |from: f64| from.abs().max(1.0) * share / (1.0 - share);
    match side.near() {
        [lower, upper] if lower.is_finite() && upper.is_finite() => lower + share * (upper - lower),
        [lower, _] if lower.is_finite() => lower + stretch(lower),
        [_, upper] if upper.is_finite() => upper - stretch(upper),
        _ => (share - 0.5) / share / (1.0 - share),
    }
}

/// Points near the corners of a box, and inside it.
fn samples(sides: &[Side]) -> Vec<Vec<f64>> {
    let count = SHARES.len().saturating_pow(sides.len() as u32);
    let point = |index: usize| {
        // Beyond three sides, the digits of the index are mixed.
        let digit = |n: usize| {
            (index / 3usize.pow(n as u32 % 3) + n / 3 * (index / 3 + index / 9)) % SHARES.len()
        };
        sides.iter().enumerate().map(|(n, side)| inside(side, SHARES[digit(n)])).collect()
    };
    (0..count.min(MOST_SAMPLES)).map(point).collect()
}

/// Cuts a side that no cell can take, or else the one that has been cut least.
fn plain_cut(sides: &[Side], cuts: &[usize]) -> Option<Cut> {
    let open = (0..sides.len()).filter(|&n| !sides[n].is_point());
    let side = open.min_by_key(|&n| (is_usable(&sides[n]), cuts[n]))?;
    let [lower, upper] = sides[side].near();
    let at = match (lower < 0.0, upper > 0.0) {
        (true, true) if upper - lower > 2.0 * FAR => fraction(0, 1),
        (true, false) => -middle(-upper, -lower)?,
        _ => middle(lower, upper)?,
    };
    Some(Cut { side, at: number(at), is_special: false, is_lower_closed: false })
}

/// A short binary fraction well inside an interval, on the logarithmic scale if its ends differ widely.
fn middle(lower: f64, upper: f64) -> Option<Rational> {
    const WIDE: f64 = 16.0;
    let (near, reach) = match upper {
        f64::INFINITY => Some((lower * 2.0).max(lower * lower / WIDE / WIDE).max(FAR))
            .map(|near| (near, near))?,
        _ if lower == 0.0 && upper < 1.0 / WIDE / WIDE => {
            (upper * upper * WIDE, upper * upper * WIDE)
        }
        _ if lower >= 0.0 && upper > WIDE * lower.max(if lower > 0.0 { 0.0 } else { 1.0 }) => {
            Some((if lower > 0.0 { lower } else { 1.0 }).sqrt() * upper.sqrt())
                .map(|near| (near, near))?
        }
        _ => (lower.midpoint(upper), upper - lower),
    };
    let step = (reach / 4.0).log2().floor().exp2();
    let at = (near / step).round() * step;
    Rational::try_from(at).ok().filter(|_| lower < at && at < upper)
}
