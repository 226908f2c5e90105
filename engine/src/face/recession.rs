//! Facial reduction for the dual of an optimisation, whose steps are directions of recession.

use super::expose::Found;
use super::reduction::Reduction;
use super::{Descent, Search, Stop};
use crate::exact::Subspace;
use crate::numeric::Half;

impl Search {
    /// Reduces until the other half has an element that is definite but for `τ`. Says whether the
    /// ratio `s / τ` is bounded on this half: if not, there is no such element with `s > 0`.
    ///
    /// Each step is a PSD element of this half with `s = τ = 0`. Adding it to a point changes no
    /// value, so the supremum stays the same, and at the end it is attained (Lourenço, Muramatsu
    /// and Tsuchiya's double facial reduction).
    pub fn remove_recession(&mut self, descent: &mut Descent, half: Half) -> Result<bool, Stop> {
        loop {
            let (pencil, tau) = (&descent.pencil, descent.pencil.size - 1);
            let without_tau = Subspace::coordinate((0..tau).collect(), pencil.size);
            let (reduction, cone) = Reduction::onto(pencil, half, &without_tau, &self.budget)?;
            let Found::Boundary(step, _) = self.step(&cone, half)? else { return Ok(true) };
            if !cone.tau(&step).is_zero() {
                return Ok(false);
            }
            let step = reduction.lift(pencil, &step, &self.budget)?;
            descent.take(step, None, &self.budget)?;
        }
    }
}
