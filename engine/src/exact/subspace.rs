//! A subspace of `K^n`, known by a basis in echelon form.

use super::{Basis, Number, Symmetric, System, Vector, clear_denominators, components};
use crate::budget::{Budget, OutOfTime};
use malachite::{Integer, Rational};

/// A subspace whose vectors are determined by their entries at the free indices.
#[derive(Clone, Debug, PartialEq)]
pub struct Subspace {
    /// `n`.
    pub size: usize,
    /// The free indices, in rising order.
    pub free: Vec<usize>,
    /// For each free index, the vector with 1 there and 0 at the other free indices.
    pub vectors: Vec<Vector>,
}

impl Subspace {
    /// The span of the unit vectors at these indices, which are in rising order.
    pub fn coordinate(free: Vec<usize>, size: usize) -> Self {
        Self { size, vectors: free.iter().map(|&i| vec![(i, Number::ONE)]).collect(), free }
    }

    /// The vectors that are orthogonal to all the rows.
    pub fn orthogonal_to(
        rows: Vec<Vector>,
        size: usize,
        budget: &Budget,
    ) -> Result<Self, OutOfTime> {
        let system = System::new(rows, size, size, budget)?;
        let divide = |solution: super::Solution| {
            let share = Number::from(Rational::from_integers(1.into(), solution.scale));
            solution.values.iter().map(|(i, value)| (*i, value * &share)).collect()
        };
        let (free, vectors) =
            system.free().zip(system.kernel(budget)?.into_iter().map(divide)).unzip();
        Ok(Self { size, free, vectors })
    }

    /// The kernel of a matrix. The indices that are not free are the paper's ι.
    pub fn kernel(matrix: &Symmetric, size: usize, budget: &Budget) -> Result<Self, OutOfTime> {
        let mut rows = vec![Vector::new(); size];
        matrix.mirrored().into_iter().for_each(|(i, j, value)| rows[i].push((j, value.clone())));
        if matrix.field().is_some() {
            for component in components(matrix.places(), size) {
                budget.check()?;
                remove_shared_factor(&mut rows, &component);
            }
        }
        Self::orthogonal_to(rows, size, budget)
    }

    /// The indices that are not free, in rising order.
    pub fn bound(&self) -> Vec<usize> {
        super::complement(&self.free, self.size)
    }

    /// The orthogonal complement, whose free indices are the bound ones.
    pub fn complement(&self) -> Self {
        let mut columns = vec![Vector::new(); self.size];
        for (&j, vector) in self.free.iter().zip(&self.vectors) {
            for (i, value) in vector.iter().filter(|entry| entry.0 != j) {
                columns[*i].push((j, -value));
            }
        }
        let free = self.bound();
        let vector = |&i: &usize| {
            let mut vector = std::mem::take(&mut columns[i]);
            vector.insert(vector.partition_point(|entry| entry.0 < i), (i, Number::ONE));
            vector
        };
        Self { size: self.size, vectors: free.iter().map(vector).collect(), free }
    }

    /// The basis times its common denominator, and that denominator.
    pub fn whole(&self) -> (Basis, Integer) {
        let mut vectors = self.vectors.clone();
        let denominator =
            clear_denominators(vectors.iter_mut().flatten().map(|entry| &mut entry.1));
        (Basis::from_columns(vectors, self.size), denominator)
    }
}

/// Divides some rows by one of their entries, if that makes the others shorter.
///
/// An irrational factor that they all share escapes every gcd, and lifting pays for it in each digit.
fn remove_shared_factor(rows: &mut [Vector], chosen: &[usize]) {
    let [(_, first), .., (_, last)] = &rows[chosen[0]][..] else { return };
    let Some(factor) = first.inverse().filter(|factor| (last * factor).height() < last.height())
    else {
        return;
    };
    for &i in chosen {
        rows[i].iter_mut().for_each(|entry| entry.1 = &entry.1 * &factor);
    }
}
