//! Lattice reduction in doubles, on the triangular factor of the basis. The results are unimodular
//! transformations with whole entries, however large the rounding errors are.

use super::doubles::nearest;

/// Lovász's constant.
const DELTA: f64 = 0.9;
/// Doubles hold integers exactly up to `2^53`.
const LARGEST_FACTOR: f64 = (1u64 << 50) as f64;
/// Below this share of a row's length, a component is rounding noise.
const NOISE: f64 = 1e-13;

fn identity(n: usize) -> Vec<Vec<f64>> {
    (0..n).map(|i| (0..n).map(|j| f64::from(i == j)).collect()).collect()
}

/// Takes from each row the multiples of earlier ones that leave it shortest, of whatever size.
pub fn shorten(basis: Vec<Vec<f64>>) -> Vec<Vec<f64>> {
    let r = triangular_factor(basis);
    let mut u = identity(r.len());
    for (k, factors) in u.iter_mut().enumerate() {
        let mut row = r[k].clone();
        for j in (0..k).rev() {
            let multiple = (row[j] / r[j][j]).round();
            if multiple.is_finite() && row[j].abs() > NOISE * r[k][k] {
                factors[j] = -multiple;
                subtract(&mut row, multiple, &r[j]);
            }
        }
    }
    u
}

/// LLL. Also says whether it finished: it leaves out multiples that would make the transformation inexact.
pub fn reduce(basis: Vec<Vec<f64>>) -> (Vec<Vec<f64>>, bool) {
    let n = basis.len();
    let mut r = triangular_factor(basis);
    let (mut u, mut k, mut finished) = (identity(n), 1, true);
    // Exact LLL needs far fewer visits than this; rounding errors could make it cycle.
    for _ in 0..1000 * n * n {
        if k >= n {
            break;
        }
        let noise = NOISE * r[k][k].abs();
        let ((r_before, r_from), (u_before, u_from)) = (r.split_at_mut(k), u.split_at_mut(k));
        let (row, factors) = (&mut r_from[0], &mut u_from[0]);
        let mut moves_up = false;
        for j in (0..k).rev() {
            let pivot = r_before[j][j];
            if row[j].abs() > (0.51 * pivot.abs()).max(noise) {
                let multiple = nearest(row[j] / pivot);
                let results = u_before[j].iter().zip(&*factors).map(|(a, b)| b - multiple * a);
                // Without an early exit, this loop is vectorised.
                let is_inexact = results.fold(false, |any, c| any | (c.abs() > LARGEST_FACTOR));
                if is_inexact || !multiple.is_finite() {
                    finished = false;
                    continue;
                }
                subtract(&mut row[..=j], multiple, &r_before[j]);
                subtract(factors, multiple, &u_before[j]);
            }
            // The rest of the size reduction can wait until the row has found its place.
            if j + 1 == k && row[j] * row[j] + row[k] * row[k] < DELTA * pivot * pivot {
                moves_up = true;
                break;
            }
        }
        if moves_up {
            r.swap(k - 1, k);
            u.swap(k - 1, k);
            rotate(&mut r[k - 1..], k - 1);
            k = (k - 1).max(1);
        } else {
            k += 1;
        }
    }
    (u, finished)
}

fn subtract(row: &mut [f64], multiple: f64, other: &[f64]) {
    row.iter_mut().zip(other).for_each(|(a, b)| *a -= multiple * b);
}

/// The Givens rotation of columns `j` and `j + 1` that clears the latter in the first row.
fn rotate(rows: &mut [Vec<f64>], j: usize) {
    let (a, b) = (rows[0][j], rows[0][j + 1]);
    let length = (a * a + b * b).sqrt();
    let (cos, sin) = (a / length, b / length);
    for row in rows {
        (row[j], row[j + 1]) = (cos * row[j] + sin * row[j + 1], cos * row[j + 1] - sin * row[j]);
    }
}

/// `R` in `basis = R Q`, with `R` lower triangular, by modified Gram-Schmidt.
fn triangular_factor(mut basis: Vec<Vec<f64>>) -> Vec<Vec<f64>> {
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let n = basis.len();
    let mut r = vec![vec![0.0; n]; n];
    for j in 0..n {
        let (done, rest) = basis.split_at_mut(j + 1);
        let direction = &mut done[j];
        r[j][j] = dot(direction, direction).sqrt();
        direction.iter_mut().for_each(|x| *x /= r[j][j]);
        for (row, factor) in rest.iter_mut().zip(&mut r[j + 1..]) {
            factor[j] = dot(row, direction);
            subtract(row, factor[j], direction);
        }
    }
    r
}
