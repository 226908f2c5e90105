//! The nonzero entries of a matrix, stored compactly and within a limit on the memory of all matrices.

use super::scalar::{Scalar, Symbol};
use crate::parse::{Cause, limits};
use num_rational::BigRational;
use std::borrow::Cow;
use std::cell::Cell;
use std::collections::BTreeMap;
use std::ops::RangeBounds;
use std::rc::Rc;

/// A row and a column.
pub(super) type Place = (usize, usize);

#[derive(Default)]
pub(super) struct Entries {
    stored: BTreeMap<Place, Stored>,
    /// The bytes that the matrices of the file take together.
    pub total: Rc<Cell<usize>>,
}

/// A [`Scalar`] has room for eleven terms or more, and most entries have one.
enum Stored {
    Few(Box<[(Vec<Symbol>, BigRational)]>),
    Many(Scalar),
}

impl Stored {
    /// An estimate that is the same on every machine. It goes by the first term, and so takes no time.
    fn bytes(&self) -> usize {
        const PER_ENTRY: usize = 96;
        const PER_TERM: usize = 208;
        let (terms, first) = match self {
            Self::Few(terms) => (terms.len(), terms.first().map(|term| &term.1)),
            // The nodes of a tree are not full.
            Self::Many(terms) => (terms.len() + terms.len() / 4, terms.values().next()),
        };
        PER_ENTRY + terms.saturating_mul(PER_TERM + first.map_or(0, limits::size) / 8)
    }

    fn scalar(&self) -> Cow<'_, Scalar> {
        match self {
            Self::Few(terms) => Cow::Owned(terms.iter().cloned().collect()),
            Self::Many(scalar) => Cow::Borrowed(scalar),
        }
    }
}

impl Entries {
    pub fn len(&self) -> usize {
        self.stored.len()
    }

    /// Sets an entry that was zero.
    pub fn insert(&mut self, place: Place, scalar: Scalar) -> Result<(), Cause> {
        const FEW: usize = 8;
        let stored = match scalar.len() {
            0 => return Ok(()),
            1..=FEW => Stored::Few(scalar.into_iter().collect()),
            _ => Stored::Many(scalar),
        };
        self.total.update(|total| total.saturating_add(stored.bytes()));
        self.stored.insert(place, stored);
        Cause::limit(self.total.get(), limits::MATRIX_BYTES, "the memory for matrices in bytes")?;
        limits::matrix_entries(self.len()).map(drop)
    }

    pub fn remove(&mut self, place: Place) -> Option<Scalar> {
        let stored = self.stored.remove(&place)?;
        self.total.update(|total| total.saturating_sub(stored.bytes()));
        Some(match stored {
            Stored::Few(terms) => terms.into_iter().collect(),
            Stored::Many(scalar) => scalar,
        })
    }

    /// The entries in a range of places, row by row.
    pub fn range(
        &self,
        places: impl RangeBounds<Place>,
    ) -> impl Iterator<Item = (Place, Cow<'_, Scalar>)> {
        self.stored.range(places).map(|(&place, stored)| (place, stored.scalar()))
    }

    /// Takes the entries out, row by row.
    pub fn drain(mut self) -> impl Iterator<Item = (Place, Scalar)> {
        std::iter::from_fn(move || {
            let place = *self.stored.first_key_value()?.0;
            Some((place, self.remove(place)?))
        })
    }

    /// The new place and value that `act` gives to each entry. No two places may be the same.
    pub fn map(
        self,
        mut act: impl FnMut(Place, Scalar) -> Result<(Place, Scalar), Cause>,
    ) -> Result<Self, Cause> {
        let mut image = Self { stored: BTreeMap::new(), total: self.total.clone() };
        for (place, scalar) in self.drain() {
            let (place, scalar) = act(place, scalar)?;
            image.insert(place, scalar)?;
        }
        Ok(image)
    }

    /// Gives each entry another place. No two may be the same.
    pub fn moved(mut self, to: impl Fn(Place) -> Place) -> Self {
        self.stored = std::mem::take(&mut self.stored)
            .into_iter()
            .map(|(place, stored)| (to(place), stored))
            .collect();
        self
    }
}

impl Drop for Entries {
    fn drop(&mut self) {
        let bytes: usize = self.stored.values().map(Stored::bytes).sum();
        self.total.update(|total| total.saturating_sub(bytes));
    }
}
