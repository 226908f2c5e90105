//! Drops the monomials whose squares nothing could cancel. That finds the Newton polytope, and more.

use super::{Relaxation, Slot};
use sdpcert_engine::exact::Symmetric;

impl Relaxation {
    pub(super) fn prune(&mut self) {
        let mut is_live = vec![true; self.slots.len()];
        loop {
            let mut has_changed = false;
            for equation in &mut self.equations {
                equation.0.retain(|((i, j), _)| is_live[*i] && is_live[*j]);
                if is_semidefinite(equation, &self.slots) {
                    equation.0.drain(..).for_each(|((i, _), _)| is_live[i] = false);
                    has_changed = true;
                }
            }
            self.equations.retain(|equation| !equation.0.is_empty());
            if !has_changed {
                break;
            }
        }
        let places: Vec<usize> = is_live
            .iter()
            .scan(0, |count, &is| Some(std::mem::replace(count, *count + usize::from(is))))
            .collect();
        for (place, _) in self.equations.iter_mut().flat_map(|equation| &mut equation.0) {
            *place = (places[place.0], places[place.1]);
        }
        let mut is_live = is_live.into_iter();
        self.slots.retain(|_| is_live.next() == Some(true));
    }
}

/// Whether the equation says that a sum of nonnegative diagonal entries is 0.
fn is_semidefinite(equation: &Symmetric, slots: &[Slot]) -> bool {
    let Some((_, first)) = equation.0.first() else { return false };
    equation.places().all(|(i, j)| i == j && !matches!(slots[i], Slot::Multiple(..)))
        && equation.0.iter().all(|(_, value)| value.sign() == first.sign())
}
