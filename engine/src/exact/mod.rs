//! Exact arithmetic: real number fields, sparse linear algebra over them, and the recognition of
//! exact numbers from their digits.

pub mod adjoin;
mod basis;
pub mod bridge;
pub mod doubles;
mod elimination;
mod factor;
mod field;
pub mod identify;
mod indices;
pub mod lattice;
mod lifting;
mod lll;
mod number;
mod prime;
pub mod recognise;
mod short;
mod subspace;
mod symmetric;
mod system;
mod vector;

pub use basis::Basis;
pub use field::Field;
pub use indices::{complement, components, subsets};
pub use number::Number;
pub use prime::Prime;
pub use subspace::Subspace;
pub use symmetric::Symmetric;
pub use system::{Solution, System};
pub use vector::{Vector, clear_denominators, combine, dense, make_primitive};
