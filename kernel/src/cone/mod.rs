//! Shows that matrices are positive semidefinite, on the whole space or on a face.

pub mod cliques;
mod dominance;
pub mod face;
pub mod quotients;
pub mod squares;
pub mod witness;
