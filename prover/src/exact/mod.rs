//! Exact arithmetic: real number fields, sparse linear algebra over them, and the recognition of
//! exact numbers from their digits.

pub mod bridge;
mod elimination;
mod field;
mod indices;
pub mod lattice;
mod lifting;
mod lll;
mod number;
mod prime;
pub mod recognise;
mod sparse;
pub mod specimen;
mod subspace;
mod system;

pub use field::Field;
pub use indices::{complement, components};
pub use number::Number;
pub use prime::Prime;
pub use sparse::{Basis, Symmetric, Vector, clear_denominators, combine, make_primitive};
pub use subspace::Subspace;
pub use system::{Solution, System};
