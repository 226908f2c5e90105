//! Shows that matrices are positive semidefinite, on the whole space or on a face.

mod dominance;
pub mod face;
mod witness;
