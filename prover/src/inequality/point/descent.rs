//! Local minimisation without constraints, by BFGS with limited memory.
//!
//! A step takes time in proportion to the number of variables, beside that of the function.

use sdpcert_engine::numeric::{Real, add_multiple};
use std::collections::VecDeque;

/// The steps from which the curvature is estimated.
const MEMORY: usize = 16;
/// The most steps, and how many more each variable allows.
const STEPS: [usize; 2] = [40, 15];
const MOST_TRIALS: usize = 30;
/// Wolfe's conditions: a step must gain this share of what the slope promises, and leave at most
/// this share of the slope.
const WOLFE: [f64; 2] = [1e-4, 0.9];
/// The length of the first step, as a share of the longest.
const FIRST_STEP: f64 = 0.25;
/// A gain below this share of the value is lost in rounding errors.
const NO_GAIN: f64 = 1e-16;
/// A point this far out is on its way to infinity.
const FAR: f64 = 1e12;

/// A point, with the value and the gradient there.
struct Iterate {
    x: Vec<f64>,
    value: f64,
    gradient: Vec<f64>,
}

/// A step, the change of the gradient along it, and their scalar product.
struct Secant {
    step: Vec<f64>,
    change: Vec<f64>,
    curvature: f64,
}

/// A point near a local minimum of a function, which returns its value and adds its gradient to a vector.
pub fn descend(f: impl Fn(&[f64], &mut [f64]) -> f64, x: Vec<f64>) -> Vec<f64> {
    let at = |x: Vec<f64>| {
        let mut gradient = vec![0.0; x.len()];
        Iterate { value: f(&x, &mut gradient), x, gradient }
    };
    let (mut here, mut secants) = (at(x), VecDeque::new());
    for _ in 0..STEPS[0] + STEPS[1] * here.x.len() {
        let (direction, reach) = (ascent(&here.gradient, &secants), length(&here.x).hypot(1.0));
        let longest = reach / length(&direction);
        let first = if secants.is_empty() { FIRST_STEP * longest } else { longest.min(1.0) };
        let next = line_search(at, &here, &direction, [first, longest]);
        let Some(next) = next.filter(|_| reach < FAR) else { break };
        let minus = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a - b).collect::<Vec<_>>();
        let (step, change) = (minus(&next.x, &here.x), minus(&next.gradient, &here.gradient));
        let curvature = f64::dot(&step, &change);
        if curvature > 0.0 {
            secants.truncate(MEMORY - 1);
            secants.push_front(Secant { step, change, curvature });
        }
        here = next;
    }
    here.x
}

fn length(vector: &[f64]) -> f64 {
    f64::dot(vector, vector).sqrt()
}

/// The gradient times the estimate of the inverse Hessian. The latest secant comes first.
fn ascent(gradient: &[f64], secants: &VecDeque<Secant>) -> Vec<f64> {
    let (mut direction, mut shares) = (gradient.to_vec(), Vec::with_capacity(secants.len()));
    for Secant { step, change, curvature } in secants {
        let share = f64::dot(step, &direction) / curvature;
        add_multiple(&mut direction, -share, change);
        shares.push(share);
    }
    if let Some(Secant { change, curvature, .. }) = secants.front() {
        let scale = curvature / f64::dot(change, change);
        direction.iter_mut().for_each(|entry| *entry *= scale);
    }
    for (Secant { step, change, curvature }, share) in secants.iter().zip(shares).rev() {
        let back = share - f64::dot(change, &direction) / curvature;
        add_multiple(&mut direction, back, step);
    }
    direction
}

/// A lower point against a direction: one that meets Wolfe's conditions, if bisection finds that.
fn line_search(
    at: impl Fn(Vec<f64>) -> Iterate,
    here: &Iterate,
    direction: &[f64],
    [mut step, longest]: [f64; 2],
) -> Option<Iterate> {
    let slope = f64::dot(&here.gradient, direction);
    let (mut short, mut long, mut found) = (0.0, None, None);
    let is_promising = |step: f64| step * slope > NO_GAIN * here.value.abs();
    for _ in 0..MOST_TRIALS {
        if !is_promising(step) {
            break;
        }
        let mut x = here.x.clone();
        add_multiple(&mut x, -step, direction);
        let there = at(x);
        if there.value < here.value - WOLFE[0] * step * slope {
            if step >= longest || f64::dot(&there.gradient, direction) <= WOLFE[1] * slope {
                return Some(there);
            }
            (short, found) = (step, Some(there));
        } else {
            long = Some(step);
        }
        step = match long {
            Some(long) if found.is_some() => (short + long) / 2.0,
            Some(long) => long / 4.0,
            None => longest.min(4.0 * step),
        };
    }
    found
}
