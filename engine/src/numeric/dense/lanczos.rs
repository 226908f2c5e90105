//! The least eigenvalue of a symmetric map, roughly, by Lanczos's method.

use crate::numeric::{Real, add_multiple};
use polycore::sample::Rng;

/// The iteration stops after this many steps, or when its estimate moves by less than this.
const MOST_STEPS: usize = 30;
const SETTLED: f64 = 3e-3;

/// An estimate from above, for a map on vectors of this length that replaces each by its image.
pub fn least_eigenvalue(size: usize, apply: &mut dyn FnMut(&mut [f64])) -> f64 {
    // A start that is orthogonal to an eigenvector never finds it. Symmetric problems have
    // eigenvectors of small integers, so the start must obey no short linear relation.
    let mut random = Rng::new(size as u64);
    let mut next: Vec<f64> =
        (0..size).map(|_| random.next_u64() as f64 / u64::MAX as f64 - 0.5).collect();
    let steps = size.min(MOST_STEPS);
    let (mut basis, mut tridiagonal) =
        (Vec::with_capacity(steps * size), Vec::with_capacity(steps));
    let mut least = f64::INFINITY;
    for step in 1..=steps {
        let length = f64::dot(&next, &next).sqrt();
        // Nothing new is left: the basis spans an invariant subspace.
        if length < 1e-9 {
            break;
        }
        next.iter_mut().for_each(|entry| *entry *= length.recip());
        basis.extend_from_slice(&next);
        apply(&mut next);
        let diagonal = f64::dot(&next, &basis[(step - 1) * size..]);
        tridiagonal.push((diagonal, if step == 1 { 0.0 } else { length }));
        for vector in basis.chunks(size).rev() {
            let overlap = f64::dot(&next, vector);
            add_multiple(&mut next, -overlap, vector);
        }
        if step % 4 == 0 && step < steps {
            let before = std::mem::replace(&mut least, bisect(&tridiagonal));
            if before - least < SETTLED * least.abs().max(1.0) {
                return least;
            }
        }
    }
    bisect(&tridiagonal)
}

/// Bisects on the signs of the pivots. Each row is given as its diagonal entry and the one before it.
fn bisect(rows: &[(f64, f64)]) -> f64 {
    let mut upper = rows.iter().map(|row| row.0).fold(f64::INFINITY, f64::min);
    let mut lower = upper - 2.0 * rows.iter().map(|row| row.1).fold(0.0, f64::max);
    for _ in 0..64 {
        if upper - lower < 0.1 * SETTLED * lower.abs().max(1.0) {
            break;
        }
        let middle = lower.midpoint(upper);
        let next = |pivot: f64, &(a, b): &(f64, f64)| {
            Some(a - middle - b * b / pivot).filter(|&pivot| pivot > 0.0)
        };
        *(if rows.iter().try_fold(1.0, next).is_some() { &mut lower } else { &mut upper }) = middle;
    }
    lower
}
