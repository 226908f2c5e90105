//! Completes a partial matrix with definite cliques to a Gram matrix of low rank.

use crate::exact::{Number, Symmetric};
use crate::numeric::{Cholesky, DoubleDouble as Long, Matrix, Real, add_multiple};
use malachite::Integer;

/// The diagonal is lowered by 2 to the minus this times its largest entry. An interior-point method leaves
/// more room than that.
const MARGIN_BITS: i64 = 48;
/// The factor has so many more bits, so that the rounding errors in a long row stay within that margin.
const SPARE_BITS: i64 = 20;

/// A `B` and a number of bits, such that a matrix of fractions less `4^-bits B Bᵀ` is nearly a small multiple of the identity
/// on the cliques. Those are in the order of a clique tree. `B` has as many columns as the largest has rows.
pub fn completion(
    numerators: &Symmetric,
    denominator: &Number,
    cliques: &[Vec<usize>],
    size: usize,
) -> Option<(Vec<Vec<Integer>>, i64)> {
    let rank = cliques.iter().map(Vec::len).max()?;
    let below = denominator.split().1;
    let unit = cliques
        .iter()
        .flatten()
        .filter_map(|&i| Some((numerators.get(i, i)?.split().1 - below) / 2))
        .max()?;
    let scale = Long::from_number(denominator, -below).inverse();
    let entry = |i: usize, j: usize| {
        let margin = Long::from_f64(f64::from(i == j)).scale(-MARGIN_BITS);
        Long::from_number(&numerators.entry(i, j), -below - 2 * unit) * scale - margin
    };
    let mut vectors = vec![Vec::new(); size];
    for clique in cliques {
        let (shared, new): (Vec<usize>, Vec<usize>) =
            clique.iter().partition(|&&i| !vectors[i].is_empty());
        let (mut basis, rows) = (Vec::<Vec<Long>>::new(), [&shared[..], &new].concat());
        let factor =
            Cholesky::new(Matrix::from_fn(rows.len(), rows.len(), |a, b| entry(rows[a], rows[b])))?;
        shared.iter().try_for_each(|&i| extend(&mut basis, vectors[i].clone()))?;
        // Each new vector is its projection on those before it, plus a step out of their span.
        for k in shared.len()..rows.len() {
            let inside =
                |axis: usize| basis.iter().map(|unit| unit[axis].to_f64().powi(2)).sum::<f64>();
            let axis = (0..rank).min_by(|&a, &b| inside(a).total_cmp(&inside(b)))?;
            extend(&mut basis, (0..rank).map(|a| Long::from_f64(f64::from(a == axis))).collect())?;
            let mut weights: Vec<_> = (0..k).map(|a| factor.row(a)[k - a]).collect();
            weights.resize(rows.len(), Long::ZERO);
            factor.backward(&mut weights);
            let mut vector: Vec<_> =
                basis[k].iter().map(|&entry| entry * factor.row(k)[0]).collect();
            rows[..k]
                .iter()
                .zip(weights)
                .for_each(|(&i, weight)| add_multiple(&mut vector, weight, &vectors[i]));
            vectors[rows[k]] = vector;
        }
    }
    let bits = MARGIN_BITS + SPARE_BITS;
    Some((
        vectors
            .iter()
            .map(|row| row.iter().map(|entry| entry.to_nearest(bits)).collect())
            .collect(),
        bits - unit,
    ))
}

/// Adds what is new in a vector to an orthonormal basis, unless nothing is.
fn extend(basis: &mut Vec<Vec<Long>>, mut vector: Vec<Long>) -> Option<()> {
    // The second pass removes the errors of the first.
    for unit in basis.iter().chain(&*basis) {
        let along = Long::dot(unit, &vector);
        add_multiple(&mut vector, -along, unit);
    }
    let scale =
        Some(Long::dot(&vector, &vector)).filter(|square| square.is_positive())?.inverse_sqrt();
    basis.push(vector.into_iter().map(|entry| entry * scale).collect());
    Some(())
}
