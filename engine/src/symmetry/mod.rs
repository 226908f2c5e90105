//! Finds the symmetry of a program without looking for a group.
//!
//! The entries of the blocks are coloured, and the colours are split until the matrices that are
//! constant on each colour form an [`Algebra`] that respects the data. That is a *coherent
//! configuration*, and the splitting is the method of Weisfeiler and Leman. Averaging over each
//! colour then keeps a solution feasible and keeps its value, so the search can stay in the algebra.
//! A [`Representation`] decides by small rational matrices which of its members are PSD.
//!
//! Colours are told apart by random marks. So, very rarely, two stay together that should not, and
//! the checker rejects what comes of it.

mod algebra;
mod colouring;
mod configuration;
mod data;
mod pattern;
mod representation;

pub use algebra::{Algebra, Class};
pub use data::Data;
pub use representation::{Part, Representation};
