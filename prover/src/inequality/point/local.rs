//! Local minimisation under constraints: an augmented Lagrangian, with BFGS on central differences.

use super::Constraint;
use sdpcert_engine::numeric::{Matrix, Real, add_multiple};
use sdpcert_format::semialgebraic::Condition;

/// The penalty of each round. The multipliers do the rest.
const PENALTIES: [f64; 7] = [1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e6];
const STEPS_PER_VARIABLE: usize = 20;
const MOST_HALVINGS: i32 = 40;
/// The step of a central difference: about the cube root of the rounding error.
const SPACING: f64 = 1e-6;

/// A point near a local minimum, at which strict and weak inequalities hold by about these margins.
pub fn minimise(
    objective: impl Fn(&[f64]) -> f64,
    constraints: &[Constraint],
    [strict, weak]: [f64; 2],
    mut x: Vec<f64>,
) -> Vec<f64> {
    let constraints: Vec<_> =
        constraints.iter().filter(|c| c.condition != Condition::Nonzero).collect();
    let mut multipliers = vec![0.0; constraints.len()];
    for penalty in PENALTIES {
        let next = |c: &Constraint, multiplier: f64, x: &[f64]| {
            let margin = match c.condition {
                Condition::Positive => strict,
                Condition::Nonnegative => weak,
                _ => 0.0,
            };
            let value = c.formula.value(x) - margin;
            let next = multiplier - penalty * value.asinh();
            if c.condition != Condition::Zero && next < 0.0 { 0.0 } else { next }
        };
        let lagrangian = |x: &[f64]| {
            let terms = constraints
                .iter()
                .zip(&multipliers)
                .map(|(c, &multiplier)| next(c, multiplier, x).powi(2));
            objective(x) + terms.sum::<f64>() / (2.0 * penalty)
        };
        x = descend(lagrangian, x);
        constraints
            .iter()
            .zip(&mut multipliers)
            .for_each(|(c, multiplier)| *multiplier = next(c, *multiplier, &x));
        if multipliers.iter().all(|&multiplier| multiplier == 0.0) {
            break;
        }
    }
    x
}

fn descend(f: impl Fn(&[f64]) -> f64, mut x: Vec<f64>) -> Vec<f64> {
    let n = x.len();
    let (mut inverse, mut value, mut slope) = (Matrix::scalar(n, 1.0), f(&x), gradient(&f, &x));
    for _ in 0..STEPS_PER_VARIABLE * n {
        let direction = inverse.apply(&slope);
        let longest = ((1.0 + f64::dot(&x, &x)) / f64::dot(&direction, &direction)).sqrt().min(1.0);
        let lower = (0..MOST_HALVINGS).find_map(|halvings| {
            let mut y = x.clone();
            add_multiple(&mut y, -longest * 0.5f64.powi(halvings), &direction);
            Some((f(&y), y)).filter(|(lower, _)| *lower < value)
        });
        let Some((lower, y)) = lower else { break };
        let next = gradient(&f, &y);
        let minus = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a - b).collect::<Vec<_>>();
        let (s, change) = (minus(&y, &x), minus(&next, &slope));
        let (curvature, h) = (f64::dot(&s, &change), inverse.apply(&change));
        if curvature > 0.0 {
            let factor = 1.0 + f64::dot(&change, &h) / curvature;
            inverse.add(
                curvature.recip(),
                &Matrix::from_fn(n, n, |i, j| factor * s[i] * s[j] - h[i] * s[j] - s[i] * h[j]),
            );
        } else {
            // Where the function is not convex, longer steps get on faster.
            inverse = inverse.map(|entry| 2.0 * entry);
        }
        (x, value, slope) = (y, lower, next);
    }
    x
}

fn gradient(f: impl Fn(&[f64]) -> f64, x: &[f64]) -> Vec<f64> {
    let mut y = x.to_vec();
    let derivative = |i: usize| {
        let step = SPACING * (x[i].abs() + SPACING.sqrt());
        let [ahead, behind] = [step, -step].map(|step| {
            y[i] = x[i] + step;
            f(&y)
        });
        y[i] = x[i];
        (ahead - behind) / (2.0 * step)
    };
    (0..x.len()).map(derivative).collect()
}
