//! Points to look at: the simplest first, and seeded random ones.

use crate::inequality::monomial;
use malachite::Rational;
use malachite::rational::rational::arithmetic::traits::SimplestRationalInInterval;
use polycore::sample::Rng;
use sdpcert_engine::algebra::generic_integers;
use sdpcert_engine::exact::Number;

/// The coordinates of simple points, in the order of simplicity.
const SIMPLE: [(i64, i64); 23] = [
    (0, 1),
    (1, 1),
    (-1, 1),
    (2, 1),
    (-2, 1),
    (1, 2),
    (3, 1),
    (-1, 2),
    (-3, 1),
    (4, 1),
    (1, 3),
    (5, 1),
    (3, 2),
    (2, 3),
    (1, 4),
    (10, 1),
    (1, 10),
    (-10, 1),
    (100, 1),
    (1, 100),
    (-100, 1),
    (1_000_000, 1),
    (1, 1_000_000),
];

/// All points with simple coordinates. With many variables, those with equal ones come early.
pub fn simple(variables: usize) -> impl Iterator<Item = Vec<Number>> {
    /// Points of one simplicity are listed together, unless there are more than this.
    const LONGEST_LIST: f64 = 1e4;
    let ones = vec![1; variables];
    let ranks = (0..(SIMPLE.len() * variables).max(1) as i64).map_while(move |total| {
        let equal = vec![total as u32 / 2; variables];
        let is_short = monomial::count(&ones, total) < LONGEST_LIST;
        is_short.then(|| {
            monomial::all(&ones, total).into_iter().rev().chain((total % 2 == 0).then_some(equal))
        })
    });
    ranks.flatten().filter_map(move |ranks| {
        let value = |i| {
            SIMPLE
                .get(monomial::exponent(&ranks, i) as usize)
                .map(|&(p, q)| Rational::from_signeds(p, q).into())
        };
        (0..variables).map(value).collect()
    })
}

/// The start with this number. Starts differ in their spread, and in whether they have negative coordinates.
pub fn random(variables: usize, number: usize) -> Vec<f64> {
    const RANGE: u64 = 1 << 20;
    let uniform = generic_integers(&mut Rng::new(number as u64), 2 * variables, RANGE);
    let spread = [1.0, 1.0, 3.0, 1.0, 3.0, 8.0, 3.0][number % 7];
    let coordinate = |[size, sign]: &[i64; 2]| {
        let size = (spread * *size as f64 / RANGE as f64).exp();
        if number % 2 == 1 && *sign < 0 { -size } else { size }
    };
    uniform.as_chunks().0.iter().map(coordinate).collect()
}

/// A coordinate of a point that is near the one with all coordinates 1, and special in no way.
pub fn generic(variable: usize) -> f64 {
    0.75 + ((variable + 2) as f64).powf(std::f64::consts::E).fract() / 2.0
}

/// The simplest fraction between two numbers.
pub fn simplest_between(lower: f64, upper: f64) -> Option<Rational> {
    let [lower, upper] =
        [lower, upper].map(|end| Rational::try_from(end.clamp(f64::MIN, f64::MAX)).ok());
    let (lower, upper) = lower.zip(upper).filter(|(lower, upper)| lower <= upper)?;
    Some(Rational::simplest_rational_in_closed_interval(&lower, &upper))
}

/// The simplest fraction within a distance.
pub fn simplest(value: f64, distance: f64) -> Option<Number> {
    simplest_between(value - distance, value + distance)
        .filter(|_| value.is_finite())
        .map(Into::into)
}
