//! Sparse symmetric matrices of any size: the pattern of their factors, `L D Lᵀ`, and what that gives.

pub mod chordal;
pub mod completion;
pub mod dominant;
pub mod ldl;
pub mod pattern;
