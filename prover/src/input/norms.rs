//! The cones of the 1-norm and the ∞-norm, restated as linear inequalities.

use super::conic::{Affine, Cone, Conic, Kind};
use crate::input::entries::position;
use num_rational::BigRational;
use num_traits::One;
use sdpcert_format::read::{Cause, limits};

/// The norm in a cone `t >= ‖x‖`.
#[derive(Clone, Copy)]
pub(super) enum Norm {
    One,
    Infinity,
}

impl Conic {
    /// Confines a free cone of variables to the norm's cone.
    pub fn bound_variables(&mut self, block: usize, norm: Norm) -> Result<(), Cause> {
        let vector = (0..self.variables[block].size).map(|i| variable(block, i)).collect();
        self.bound(vector, norm)
    }

    /// Confines a free cone of rows to the norm's cone.
    pub fn bound_rows(&mut self, block: usize, norm: Norm) -> Result<(), Cause> {
        let row = |i| self.rows.remove(&position(block, i, i)).unwrap_or_default();
        let vector = (0..self.row_cones[block].size).map(row).collect();
        self.bound(vector, norm)
    }

    /// Adds the rows `u_i ± x_i >= 0`. For the ∞-norm each `u_i` is `t`; for the 1-norm they are
    /// new variables, whose sum is at most `t`.
    fn bound(&mut self, vector: Vec<Affine>, norm: Norm) -> Result<(), Cause> {
        let Some((t, x)) = vector.split_first() else {
            return Ok(());
        };
        let (mut rows, mut margin, block) = (Vec::new(), t.clone(), self.variables.len());
        if matches!(norm, Norm::One) && !x.is_empty() {
            self.variables.push(Cone { kind: Kind::Free, size: x.len() });
        }
        limits::entries(t.terms.len().saturating_mul(x.len()))?;
        for (i, x) in x.iter().enumerate() {
            let u = match norm {
                Norm::One => {
                    margin.terms.push((position(block, i, i), -BigRational::one()));
                    variable(block, i)
                }
                Norm::Infinity => t.clone(),
            };
            rows.extend([1, -1].map(|sign| u.plus(sign, x)));
        }
        rows.push(margin);
        let block = self.row_cones.len();
        self.row_cones.push(Cone { kind: Kind::Nonnegative, size: rows.len() });
        self.rows.extend(rows.into_iter().enumerate().map(|(i, row)| (position(block, i, i), row)));
        Ok(())
    }
}

fn variable(block: usize, i: usize) -> Affine {
    Affine { terms: vec![(position(block, i, i), BigRational::one())], ..Affine::default() }
}
