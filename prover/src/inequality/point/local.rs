//! Local minimisation under constraints, by an augmented Lagrangian.

use super::Constraint;
use super::descent::descend;
use sdpcert_format::semialgebraic::Condition;

/// The penalty of the first round and the highest, against an objective of about the size 1.
const PENALTIES: [f64; 2] = [1e1, 1e9];
/// The penalty grows tenfold after a round that leaves more than this share of the violation.
const PROGRESS: f64 = 0.1;
const MOST_ROUNDS: usize = 20;
/// A line search sees no smaller violation than about this, in the units of a constraint.
const SETTLED: f64 = 1e-11;

/// A point near a local minimum, at which strict and weak inequalities hold by about these margins.
///
/// The objective returns its value, and adds its gradient to a vector.
pub fn minimise(
    objective: impl Fn(&[f64], &mut [f64]) -> f64,
    constraints: &[Constraint],
    [strict, weak]: [f64; 2],
    mut x: Vec<f64>,
) -> Vec<f64> {
    let constraints: Vec<_> =
        constraints.iter().filter(|c| c.condition != Condition::Nonzero).collect();
    let mut multipliers = vec![0.0; constraints.len()];
    let (mut penalty, mut before) = (PENALTIES[0], f64::INFINITY);
    for _ in 0..MOST_ROUNDS {
        // The next multiplier of a constraint with this value, and its derivative over `-penalty`.
        let next = |c: &Constraint, multiplier: f64, value: f64| {
            let margin = match c.condition {
                Condition::Positive => strict,
                Condition::Nonnegative => weak,
                _ => 0.0,
            };
            let (value, slope) = c.formula.tamed(value);
            let next = multiplier - penalty * (value - margin);
            (if c.condition != Condition::Zero && next < 0.0 { 0.0 } else { next }, slope)
        };
        let lagrangian = |x: &[f64], gradient: &mut [f64]| {
            let term = |(c, &multiplier): (&&Constraint, &f64)| {
                c.formula.differentiate(x, gradient, |[value, _]| {
                    let (next, slope) = next(c, multiplier, value);
                    (next * next / (2.0 * penalty), [-next * slope, 0.0])
                })
            };
            constraints.iter().zip(&multipliers).map(term).sum::<f64>() + objective(x, gradient)
        };
        x = descend(lagrangian, x);
        let mut violation = 0.0f64;
        for (c, multiplier) in constraints.iter().zip(&mut multipliers) {
            let last = std::mem::replace(multiplier, next(c, *multiplier, c.formula.value(&x)).0);
            violation = violation.max((*multiplier - last).abs() / penalty);
        }
        let is_slow = violation > PROGRESS * before;
        if violation < SETTLED || (is_slow && penalty >= PENALTIES[1]) {
            break;
        }
        (penalty, before) = (if is_slow { 10.0 * penalty } else { penalty }, violation);
    }
    x
}
