//! Bases of short whole vectors.

use super::{
    Basis, Number, Subspace, Vector, clear_denominators, combine, components, lattice,
    make_primitive,
};
use crate::budget::{Budget, OutOfTime};
use malachite::Integer;

/// Entries of at most this many bits leave nothing to gain.
const SHORT_BITS: u64 = 3;
/// Reducing more coordinates together costs more than it could gain.
const LARGEST_GROUP: usize = 150;

impl Subspace {
    /// A basis of whole vectors; where the subspace is rational, LLL-reduced.
    pub fn short_basis(&self, budget: &Budget) -> Result<Basis, OutOfTime> {
        let mut vectors = self.vectors.clone();
        vectors.iter_mut().for_each(|vector| drop(make_primitive(vector)));
        let normals = self.complement();
        let links =
            vectors.iter().flat_map(|vector| vector.iter().map(|entry| (vector[0].0, entry.0)));
        let mut groups = components(links, self.size);
        groups.retain(|group| (3..=LARGEST_GROUP).contains(&group.len()));
        for group in groups {
            let slots = |free: &[usize]| -> Vec<usize> {
                group.iter().filter_map(|i| free.binary_search(i).ok()).collect()
            };
            let (own, others) = (slots(&self.free), slots(&normals.free));
            let entries = || own.iter().flat_map(|&slot| &vectors[slot]).map(|entry| &entry.1);
            if own.len() < 2
                || entries().any(|value| value.field().is_some())
                || entries().all(|value| value.height() <= SHORT_BITS)
            {
                continue;
            }
            let normals = others.iter().map(|&slot| normals.vectors[slot].clone()).collect();
            let short = orthogonal_lattice(normals, &group, own.len(), budget)?;
            for (&slot, vector) in own.iter().zip(short) {
                vectors[slot] = vector;
            }
        }
        Ok(Basis::from_columns(vectors, self.size))
    }
}

/// A reduced basis of the whole vectors on some indices that are orthogonal to the rational normals,
/// or nothing if fewer than `count` are found.
fn orthogonal_lattice(
    mut normals: Vec<Vector>,
    indices: &[usize],
    count: usize,
    budget: &Budget,
) -> Result<Vec<Vector>, OutOfTime> {
    clear_denominators(normals.iter_mut().flatten().map(|entry| &mut entry.1));
    // Shifted this far, a form that is not zero cannot pass for a rounding error.
    let shift = normals.iter().flatten().map(|entry| entry.1.height()).max().unwrap_or(0) + 32;
    let mut forms = vec![vec![Integer::from(0); normals.len()]; indices.len()];
    for (column, normal) in normals.iter().enumerate() {
        for (i, value) in normal {
            forms[indices.partition_point(|j| j < i)][column] = &value.numerators()[0] << shift;
        }
    }
    let placed = |row: Vec<Integer>| {
        combine(indices.iter().copied().zip(row.into_iter().map(Number::from)).collect())
    };
    Ok(lattice::relations(&forms, shift, count, budget)?
        .into_iter()
        .flatten()
        .map(placed)
        .collect())
}
