//! Finds one exact PSD element, in whichever half yields one first.

use super::search::Incumbent;
use super::stop::Exit;
use super::walk::Walk;
use super::{Element, Pencil, Search, presolve};
use crate::exact::{Subspace, Symmetric};
use crate::numeric::{Half, Layout, afford_schur};

/// A PSD element.
pub enum Found {
    /// Positive definite, so the other half has no PSD element but zero.
    Interior(Element),
    /// Not zero, and perhaps singular; with its kernel, if that is known.
    Boundary(Element, Option<Subspace>),
}

impl Search {
    /// An element of the wanted half if that can be had at a fair price, or else of the other.
    pub(super) fn expose(
        &mut self,
        pencil: &Pencil,
        wanted: Half,
        incumbent: Option<&mut Incumbent>,
    ) -> Result<Found, Exit> {
        if pencil.size == 0 {
            let empty = if wanted == Half::Span {
                Element::Annihilator(Symmetric::default())
            } else {
                Element::Span(Vec::new())
            };
            return Ok(Found::Interior(empty));
        }
        if let Some(element) = presolve::visible(pencil, wanted, &self.budget)? {
            return Ok(Found::Boundary(element, None));
        }
        // The elimination of a problem that is far too large would itself take long.
        let mut layout = Layout::new(&pencil.generators, pencil.size);
        afford_schur(&layout)?;
        let (equations, tau) = pencil.equations(&self.budget)?;
        let chosen = equations.independent_rows();
        let independent = pencil.select(&chosen);
        if wanted == Half::Span
            && !equations.is_free(tau)
            && let Some(element) = presolve::contradiction(&independent, &self.budget)?
        {
            return Ok(Found::Boundary(element.unselected(&chosen), None));
        }
        drop(equations);
        if chosen.len() < pencil.generators.len() {
            layout = Layout::new(&independent.generators, pencil.size);
        }
        let mut walk = Walk::new(
            self,
            &independent,
            &layout,
            wanted,
            incumbent.map(|incumbent| (pencil, incumbent)),
        );
        Ok(match walk.follow()? {
            Found::Interior(element) => Found::Interior(element.unselected(&chosen)),
            Found::Boundary(element, kernel) => {
                Found::Boundary(element.unselected(&chosen), kernel)
            }
        })
    }
}
