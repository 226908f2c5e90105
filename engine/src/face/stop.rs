//! The ways in which a search ends early.

use super::Element;
use crate::exact::Field;
use crate::undecided::Undecided;
use std::sync::Arc;

/// Why a search ended without a result.
pub enum Stop {
    /// It gave up.
    Undecided(Undecided),
    /// A face needs this field, which is larger than that of the earlier faces.
    LargerField(Arc<Field>),
}

/// Why the search for one step ended without it.
pub enum Exit {
    /// The whole search stops.
    Stop(Stop),
    /// This point turned up, and nothing more is asked for.
    Satisfied(Element),
}

impl<E: Into<Undecided>> From<E> for Stop {
    fn from(error: E) -> Self {
        Self::Undecided(error.into())
    }
}

impl<E: Into<Stop>> From<E> for Exit {
    fn from(error: E) -> Self {
        Self::Stop(error.into())
    }
}
