//! Recognises `a + b √d` in a decimal, by the quadratic equation that it nearly solves.

use num_bigint::BigInt;
use num_rational::BigRational;
use std::array::from_fn;

/// The number `shift + multiple · √radicand`.
pub(super) struct Quadratic {
    pub shift: BigRational,
    pub multiple: BigRational,
    /// It has no square factor, and is above 1.
    pub radicand: u64,
}

/// The quadratic irrational within `error` of `x`, unless the probability is above `chance` that a
/// random number agrees as well with one as simple. `x` has no digits below `last_place`.
pub(super) fn recognise(x: f64, error: f64, last_place: f64, chance: f64) -> Option<Quadratic> {
    /// Between -1/2 and 1/2 lie about `2 H^3` roots of equations with coefficients up to `H`, and
    /// each has two sides.
    const DENSITY: f64 = 4.0;
    let (whole, least) = (x.round(), f64::EPSILON * x.abs().max(1.0));
    let rest = x - whole;
    let [a, b, c] = relation(rest, error.max(least))?;
    let discriminant = b * b - 4.0 * a * c;
    let sign = (2.0 * a * rest + b).signum();
    let distance = (rest - (sign * discriminant.sqrt() - b) / (2.0 * a)).abs();
    let height = a.abs().max(b.abs()).max(c.abs());
    if !(distance <= error
        && DENSITY * height.powi(3) * distance.max(last_place).max(least) <= chance)
    {
        return None;
    }
    let discriminant = discriminant as u64;
    let factor = (1..=discriminant.isqrt()).rfind(|k| discriminant.is_multiple_of(k * k))?;
    let over_2a = |top: f64| BigRational::new(BigInt::from(top as i64), BigInt::from(2 * a as i64));
    let radicand = Some(discriminant / (factor * factor)).filter(|&d| d > 1)?;
    let shift = BigRational::from_float(whole)? - over_2a(b);
    Some(Quadratic { shift, multiple: over_2a(sign * factor as f64), radicand })
}

/// Small whole numbers for which `a x^2 + b x + c` is about `error`: the shortest vector of a lattice
/// of rank 3, which is reduced once no vector gets shorter by adding multiples of the others.
fn relation(x: f64, error: f64) -> Option<[f64; 3]> {
    /// Each round gains a few bits, of a double's 53. Rounding could make a cycle.
    const ROUNDS: usize = 200;
    let value = |v: [f64; 3]| (v[0] * x + v[1]).mul_add(x, v[2]) / error;
    let dot =
        |u: [f64; 3], v: [f64; 3]| (0..3).map(|k| u[k] * v[k]).sum::<f64>() + value(u) * value(v);
    let less = |u: [f64; 3], times: f64, v: [f64; 3]| from_fn(|k| u[k] - times * v[k]);
    let reduced = |u, v| less(u, (dot(u, v) / dot(v, v)).round(), v);
    let mut basis = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
    for _ in 0..ROUNDS {
        basis.sort_by(|&u, &v| dot(u, u).total_cmp(&dot(v, v)));
        let [u, v, w] = basis;
        let shorter = reduced(v, u);
        if dot(shorter, shorter) < dot(v, v) {
            basis[1] = shorter;
            continue;
        }
        // The nearest point of the plane of `u` and `v`, to within one step along `v`.
        let along = dot(u, v) / dot(u, u);
        let steps = ((dot(w, v) - along * dot(w, u)) / (dot(v, v) - along * dot(u, v))).round();
        let near = [0.0, -1.0, 1.0].map(|more| reduced(less(w, steps + more, v), u));
        let w = [w].into_iter().chain(near).min_by(|&p, &q| dot(p, p).total_cmp(&dot(q, q)))?;
        if basis == [u, v, w] {
            return Some(u);
        }
        basis = [u, v, w];
    }
    None
}
