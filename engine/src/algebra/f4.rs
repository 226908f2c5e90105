//! The `groebner` crate's F4 modulo a prime, made to stop at the time limit and before memory runs out.
//!
//! The crate has no limits of its own, but it leaves the elimination of each matrix to the
//! coefficient type. [`Watched`] is such a type: it measures the matrix, hands it to the crate's
//! own kernel in slices, and between slices unwinds out of F4 if it must stop.

use crate::budget::Budget;
use crate::undecided::Undecided;
use groebner::{F4Field, Reducers, SparseRow};
use num_traits::{One, Zero};
use polycore::{Fp, Poly};
use std::ops::{Add, Div, Mul, Neg, Sub};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

/// F4 stops at the first matrix with more entries than this. That matrix is already built when it
/// is measured, and is seldom over ten times the one before, so this keeps memory to a few GB.
const MAX_MATRIX_ENTRIES: usize = 1 << 24;

/// The most multiplications in a slice of an elimination: about a second's worth.
const SLICE_WORK: usize = 1 << 30;

/// The reduced Gröbner basis of the equations, in their monomial order.
pub fn basis(
    equations: &[Poly<Fp>],
    prime: u64,
    budget: &Budget,
) -> Result<Vec<Poly<Fp>>, Undecided> {
    watched_basis(equations, &Watch { prime, budget, most_entries: MAX_MATRIX_ENTRIES })
}

fn watched_basis(equations: &[Poly<Fp>], watch: &Watch) -> Result<Vec<Poly<Fp>>, Undecided> {
    let nonzero = equations.iter().filter(|equation| !equation.is_zero());
    let input: Vec<_> = nonzero.map(|equation| equation.map(|&c| watch.wrap(c))).collect();
    if input.is_empty() {
        return Ok(Vec::new());
    }
    match catch_unwind(AssertUnwindSafe(|| groebner::groebner_basis_f4(input, true))) {
        Ok(Ok(basis)) => {
            Ok(basis.iter().map(|g| g.map(|c| c.residue().bind(watch.prime))).collect())
        }
        Ok(Err(error)) => Err(Undecided::SolverFailed(error.to_string())),
        Err(payload) => Err(*payload.downcast().unwrap_or_else(|other| resume_unwind(other))),
    }
}

#[derive(Debug)]
struct Watch<'a> {
    prime: u64,
    budget: &'a Budget,
    most_entries: usize,
}

impl Watch<'_> {
    fn wrap(&self, residue: Fp) -> Watched<'_> {
        Watched { value: residue.bind(self.prime).value(), watch: Some(self) }
    }

    fn leave_if_late(&self) {
        if self.budget.check().is_err() {
            resume_unwind(Box::new(Undecided::OutOfTime));
        }
    }
}

/// A residue that knows its run of F4. The constants 0 and 1 belong to none.
#[derive(Clone, Copy, Debug)]
struct Watched<'a> {
    value: u64,
    watch: Option<&'a Watch<'a>>,
}

impl Watched<'_> {
    fn residue(self) -> Fp {
        Fp::new(self.value, self.watch.map_or(0, |watch| watch.prime))
    }
}

macro_rules! forward {
    ($($operator:ident $method:ident),*) => {$(
        impl $operator for Watched<'_> {
            type Output = Self;
            fn $method(self, other: Self) -> Self {
                let value = self.residue().$method(other.residue()).value();
                Self { value, watch: self.watch.or(other.watch) }
            }
        }
    )*};
}
forward!(Add add, Sub sub, Mul mul, Div div);

impl Neg for Watched<'_> {
    type Output = Self;
    fn neg(self) -> Self {
        Self::zero() - self
    }
}

impl PartialEq for Watched<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.residue() == other.residue()
    }
}

impl Zero for Watched<'_> {
    fn zero() -> Self {
        Self { value: 0, watch: None }
    }
    fn is_zero(&self) -> bool {
        self.value == 0
    }
}

impl One for Watched<'_> {
    fn one() -> Self {
        Self { value: 1, watch: None }
    }
    /// F4 asks this of each new basis element before pairing it, its other long phase.
    fn is_one(&self) -> bool {
        self.watch.inspect(|watch| watch.leave_if_late());
        self.value == 1
    }
}

impl F4Field for Watched<'_> {
    fn echelonize(
        pivots: &Reducers<Self>,
        rows: &[SparseRow<Self>],
        width: usize,
    ) -> Vec<SparseRow<Self>> {
        in_slices(pivots, rows, |pivots, slice| {
            let new = Fp::echelonize(pivots, slice, width);
            for row in &new {
                pivots.rows.push((pivots.coefficients.len(), row.columns.clone()));
                pivots.coefficients.push(row.coefficients.clone());
            }
            new
        })
    }

    fn reduce_rows(
        pivots: &Reducers<Self>,
        rows: &[SparseRow<Self>],
        width: usize,
    ) -> Vec<SparseRow<Self>> {
        in_slices(pivots, rows, |pivots, slice| Fp::reduce_rows(pivots, slice, width))
    }
}

/// Applies `eliminate` to the rows, a slice at a time, in the crate's own residues.
fn in_slices<'a>(
    pivots: &Reducers<Watched<'a>>,
    rows: &[SparseRow<Watched<'a>>],
    eliminate: impl Fn(&mut Reducers<Fp>, &[SparseRow<Fp>]) -> Vec<SparseRow<Fp>>,
) -> Vec<SparseRow<Watched<'a>>> {
    let Some(watch) = rows.iter().flat_map(|row| &row.coefficients).find_map(|c| c.watch) else {
        return rows.to_vec();
    };
    let unwrap = |coefficients: &Vec<Watched>| -> Vec<Fp> {
        coefficients.iter().map(|c| Fp::new(c.value, watch.prime)).collect()
    };
    let row_entries: usize = rows.iter().map(|row| row.columns.len()).sum();
    let measure = |pivots: &[(usize, Vec<u32>)]| {
        watch.leave_if_late();
        let entries = row_entries + pivots.iter().map(|(_, row)| row.len()).sum::<usize>();
        if entries > watch.most_entries {
            resume_unwind(Box::new(Undecided::SystemTooLarge(format!(
                "the Gröbner basis needs a matrix of over {} nonzero entries",
                watch.most_entries
            ))));
        }
        entries
    };
    let slice_length = SLICE_WORK / measure(&pivots.rows);
    let mut pivots = Reducers {
        coefficients: pivots.coefficients.iter().map(unwrap).collect(),
        rows: pivots.rows.clone(),
    };
    let mut result = Vec::new();
    for slice in rows.chunks(slice_length) {
        measure(&pivots.rows);
        let plain = slice.iter().map(|row| SparseRow {
            columns: row.columns.clone(),
            coefficients: unwrap(&row.coefficients),
        });
        let reduced = eliminate(&mut pivots, &plain.collect::<Vec<_>>());
        result.extend(reduced.into_iter().map(|row| SparseRow {
            columns: row.columns,
            coefficients: row.coefficients.into_iter().map(|c| watch.wrap(c)).collect(),
        }));
    }
    result
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::Variables;
    use crate::exact::Prime;
    use crate::exact::bridge::numerator;

    #[test]
    fn a_matrix_past_the_limit_ends_the_run() {
        let (prime, budget) = (Prime::FIRST, &Budget::default());
        let variables = Variables::new(["x", "y", "z"].map(String::from).to_vec());
        let cyclic = variables.parse("x+y+z, x*y+y*z+z*x, x*y*z-1").unwrap();
        let cyclic: Vec<_> =
            cyclic.iter().map(|f| f.map(|c| prime.element(&numerator(&c.0)))).collect();
        let run =
            |most_entries| watched_basis(&cyclic, &Watch { prime: prime.0, budget, most_entries });
        assert_eq!(run(1000).unwrap().len(), 3);
        assert!(matches!(run(3), Err(Undecided::SystemTooLarge(_))));
    }
}
