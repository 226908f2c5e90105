//! Looks for a point of some claims by choosing one variable after another, in a random order.
//!
//! The claims in which a variable is the last one cut its line into cells, at their roots. It takes a
//! fraction in a cell where they hold, or a root of an equation. Doubles guide the choice, and the
//! point is then tested exactly.

use super::bernstein::end;
use super::boxes::variables;
use super::claim::{Claim, Form};
use super::ranges::{Ranges, single};
use crate::inequality::simplest;
use crate::program::constants::Evaluator;
use crate::proposition::point::{Point, meets};
use polycore::sample::Rng;
use sdpcert_engine::algebra::generic_integers;
use sdpcert_engine::budget::Budget;
use sdpcert_engine::exact::Number;
use sdpcert_format::expression::Expression;
use sdpcert_kernel::polynomial::Monomial;
use sdpcert_kernel::proof::Condition;
use std::collections::BTreeMap;
use std::rc::Rc;

/// A polynomial in floating point.
type Terms = Vec<(Monomial, f64)>;

/// The relative error that rounding may cause in the value of a polynomial.
const ROUNDING: f64 = 1e-13;
/// The halvings with which a root is found: as many as a double has bits, and some for its size.
const HALVINGS: usize = 90;
/// The effort of a sample, for each term and variable; and that of an exact test.
const EFFORT_PER_TERM: f64 = 6.0;
const EFFORT_PER_TEST: f64 = 3e4;
/// The first samples take the simplest fraction of a whole cell.
const SIMPLE_SAMPLES: u64 = 6;

/// The samples of some claims.
pub struct Sampler {
    claims: Vec<(Rc<Claim>, Terms)>,
    /// Each variable, with the ends of its range.
    ranges: Vec<(usize, [f64; 2])>,
    drawn: u64,
}

/// How a variable gets its value.
enum Choice<'a> {
    Fraction(Number),
    /// It is the root of this equation that is nearest to a number.
    Root(&'a Form, f64),
}

impl Sampler {
    pub fn new(claims: &[Rc<Claim>], ranges: &Ranges) -> Self {
        let rounded = |claim: &Rc<Claim>| {
            let terms =
                claim.form.0.iter().map(|(m, c)| (m.clone(), Number::from(c.clone()).to_f64()));
            (Rc::clone(claim), terms.collect())
        };
        let range = |v: usize| {
            let end = |side, far| {
                end(ranges.get(&single(v)), side).map_or(far, |x| Number::from(x).to_f64())
            };
            (v, [end(0, f64::NEG_INFINITY), end(1, f64::INFINITY)])
        };
        Self {
            claims: claims.iter().map(rounded).collect(),
            ranges: variables(claims).into_iter().map(range).collect(),
            drawn: 0,
        }
    }

    /// A point, if the next samples that this effort pays for have one.
    pub fn advance(&mut self, mut effort: f64, budget: &Budget) -> Option<Point> {
        let terms: usize = self.claims.iter().map(|(_, terms)| terms.len() + 4).sum();
        while effort > 0.0 && budget.check().is_ok() {
            self.drawn += 1;
            effort -= EFFORT_PER_TERM * (terms * self.ranges.len().max(1)) as f64;
            if let Some(choices) = self.draw() {
                effort -= EFFORT_PER_TEST;
                let point = exactly(&choices, budget);
                if let Some(point) =
                    point.filter(|at| self.claims.iter().all(|(claim, _)| holds(claim, at)))
                {
                    return Some(point);
                }
            }
        }
        None
    }

    fn draw(&self) -> Option<Vec<(usize, Choice<'_>)>> {
        const RANGE: u64 = 1 << 30;
        let random = generic_integers(&mut Rng::new(self.drawn), 4 * self.ranges.len(), RANGE);
        let random =
            Vec::from_iter(random.iter().map(|n| n.unsigned_abs() as f64 / (RANGE + 1) as f64));
        let mut order = Vec::from_iter(self.ranges.iter().zip(random.as_chunks::<4>().0));
        order.sort_by(|a, b| a.1[0].total_cmp(&b.1[0]));
        let (mut at, mut choices) = (BTreeMap::new(), Vec::new());
        for (&(variable, ends), &[_, which, place, spread]) in order {
            let lines = self
                .claims
                .iter()
                .filter_map(|(claim, terms)| Some((claim, line(terms, variable, &at)?)));
            let lines = Vec::from_iter(lines);
            let is_allowed =
                |x: f64| lines.iter().all(|(claim, line)| may_hold(line, x, claim.condition));
            let equations = lines
                .iter()
                .filter(|(claim, line)| claim.condition == Condition::Zero && line.len() > 1);
            let pick = |count: usize| (which * count as f64) as usize;
            let (x, choice) =
                if let Some((claim, line)) = equations.min_by_key(|(_, line)| line.len()) {
                    let mut roots = roots(line, [f64::NEG_INFINITY, f64::INFINITY]);
                    roots.retain(|&x| is_allowed(x));
                    let x = *roots.get(pick(roots.len()))?;
                    (x, Choice::Root(&claim.form, x))
                } else {
                    let mut cuts = Vec::from_iter(
                        lines.iter().flat_map(|(_, line)| roots(line, ends)).chain(ends),
                    );
                    cuts.sort_by(f64::total_cmp);
                    cuts.dedup();
                    let inside =
                        cuts.windows(2).map(|cell| self.inside([cell[0], cell[1]], place, spread));
                    let mut spots = Vec::from_iter(inside.filter(|spot| is_allowed(spot.0)));
                    // Now and then a variable takes an end of a cell, which may be all that there is.
                    if spots.is_empty() || spread > 0.9 {
                        let ends = cuts.iter().filter(|&&x| x.is_finite() && is_allowed(x));
                        spots.extend(ends.map(|&x| (x, ROUNDING * x.abs())));
                    }
                    let &(x, room) = spots.get(pick(spots.len()))?;
                    let fraction = simplest(x, room)?;
                    (fraction.to_f64(), Choice::Fraction(fraction))
                };
            at.insert(variable, x);
            choices.push((variable, choice));
        }
        Some(choices)
    }

    /// A number in a cell, and how far from it a simpler one may be. Many lie close to an end.
    fn inside(&self, [lower, upper]: [f64; 2], place: f64, spread: f64) -> (f64, f64) {
        let is_simple = self.drawn <= SIMPLE_SAMPLES;
        let reach = if is_simple { 4.0 } else { 4f64.powf(1.0 + 12.0 * spread.powi(4)) };
        let [lower, upper] = match (lower.is_finite(), upper.is_finite()) {
            (true, true) => [lower, upper],
            (true, false) => [lower, lower + reach * (1.0 + lower.abs())],
            (false, true) => [upper - reach * (1.0 + upper.abs()), upper],
            (false, false) => [-reach, reach],
        };
        let half = (upper - lower) / 2.0;
        if is_simple {
            return (lower + half, 0.99 * half);
        }
        let distance =
            half * (2.0 * place).fract().powf(1.0 + 12.0 * (7.0 * spread).fract().powi(3));
        (if place < 0.5 { lower + distance } else { upper - distance }, distance / 8.0)
    }
}

/// The coefficients of a polynomial in a variable, if it has that one and all its others have values.
fn line(terms: &[(Monomial, f64)], variable: usize, at: &BTreeMap<usize, f64>) -> Option<Vec<f64>> {
    let mut line = Vec::new();
    for (monomial, c) in terms {
        let (mut c, mut degree) = (*c, 0);
        for &(v, k) in &monomial.0 {
            match v == variable {
                true => degree = k as usize,
                false => c *= at.get(&v)?.powi(k as i32),
            }
        }
        line.resize(line.len().max(degree + 1), 0.0);
        line[degree] += c;
    }
    (line.len() > 1).then_some(())?;
    while line.pop_if(|c| *c == 0.0).is_some() {}
    Some(line)
}

fn value(line: &[f64], x: f64) -> f64 {
    line.iter().rev().fold(0.0, |sum, c| sum * x + c)
}

fn may_hold(line: &[f64], x: f64, condition: Condition) -> bool {
    let error = ROUNDING * line.iter().rev().fold(0.0, |sum, c| sum * x.abs() + c.abs());
    match condition {
        Condition::Positive => value(line, x) > error,
        Condition::Nonnegative => value(line, x) >= -error,
        Condition::Zero => value(line, x).abs() <= error,
        Condition::Nonzero => value(line, x).abs() > error,
    }
}

/// The roots in an interval, in rising order. Between two of the derivative there is at most one.
fn roots(line: &[f64], [lower, upper]: [f64; 2]) -> Vec<f64> {
    let Some((lead, rest @ [constant, ..])) = line.split_last() else { return Vec::new() };
    if rest.len() == 1 {
        return Vec::from_iter(Some(-constant / lead).filter(|x| (lower..=upper).contains(x)));
    }
    // Fujiwara's bound on all roots.
    let sizes = rest.iter().rev().zip(1..).map(|(c, k)| (c / lead).abs().powf(1.0 / f64::from(k)));
    let far = 2.5 * sizes.fold(0.0, f64::max);
    let ends = [lower.max(-far), upper.min(far)];
    let slope = Vec::from_iter(line.iter().zip(0..).skip(1).map(|(c, k)| c * f64::from(k)));
    let cuts = [&ends[..1], &roots(&slope, ends), &ends[1..]].concat();
    let root = |cell: &[f64]| {
        let (mut a, mut b, is_rising) = (cell[0], cell[1], value(line, cell[0]) < 0.0);
        if may_hold(line, a, Condition::Zero) {
            return Some(a);
        }
        (a < b && is_rising == (value(line, b) > 0.0)).then_some(())?;
        for _ in 0..HALVINGS {
            let middle = a.midpoint(b);
            if middle == a || middle == b {
                break;
            }
            *if (value(line, middle) < 0.0) == is_rising { &mut a } else { &mut b } = middle;
        }
        Some(a)
    };
    cuts.windows(2).filter_map(root).collect()
}

/// The point of some choices, if each equation is at most quadratic in its variable.
fn exactly(choices: &[(usize, Choice)], budget: &Budget) -> Option<Point> {
    let mut point = Point::new();
    for (variable, choice) in choices {
        let value = match choice {
            Choice::Fraction(value) => value.clone(),
            Choice::Root(form, near) => {
                let mut line = [Number::ZERO; 3];
                for (monomial, c) in &form.0 {
                    let degree = monomial
                        .0
                        .iter()
                        .find(|power| power.0 == *variable)
                        .map_or(0, |power| power.1);
                    let others = monomial.0.iter().filter(|power| power.0 != *variable);
                    line.get_mut(degree as usize)?
                        .add_product(&c.clone().into(), &product(others, &point));
                }
                let Some(inverse) = line[2].inverse() else {
                    point.insert(*variable, &-&line[0] * &line[1].inverse()?);
                    continue;
                };
                let middle = &(&line[1] * &inverse) * &Number::from(-2).inverse()?;
                let radicand = &(&middle * &middle) - &(&line[0] * &inverse);
                let mut evaluator = Evaluator::at(
                    [radicand, middle].into_iter().chain(point.values().cloned()).collect(),
                );
                let root = evaluator
                    .values([&Expression::Root(Expression::Variable(0).into(), 2)], budget)
                    .ok()??
                    .pop()?;
                point
                    .values_mut()
                    .zip(&evaluator.variables[2..])
                    .for_each(|(old, new)| *old = new.clone());
                let middle = &evaluator.variables[1];
                if *near < middle.to_f64() { middle - &root } else { middle + &root }
            }
        };
        point.insert(*variable, value);
    }
    Some(point)
}

fn product<'a>(powers: impl Iterator<Item = &'a (usize, u32)>, point: &Point) -> Number {
    let factors = powers.flat_map(|(v, k)| std::iter::repeat_n(point.get(v), *k as usize));
    factors.fold(Number::ONE, |product, factor| {
        factor.map_or(Number::ZERO, |factor| &product * factor)
    })
}

/// Whether a claim holds at a point whose coordinates lie in one field.
pub fn holds(claim: &Claim, point: &Point) -> bool {
    let mut sum = Number::ZERO;
    claim
        .form
        .0
        .iter()
        .for_each(|(m, c)| sum.add_product(&c.clone().into(), &product(m.0.iter(), point)));
    meets(sum.sign(), claim.condition)
}
