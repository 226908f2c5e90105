//! Exact facial reduction.
//!
//! Either side of a problem, made homogeneous, asks for the PSD matrices in one half of a
//! [`Pencil`]. A nonzero PSD matrix in the other half is a reducing step: everything asked for lies
//! in its kernel. If there is no such matrix, the half holds a positive definite one.

mod descent;
mod expose;
mod guess;
mod limit;
mod pencil;
mod presolve;
mod reduction;
mod rounding;
mod search;
mod walk;

pub use descent::Descent;
pub use guess::{placed, rational_kernel};
pub use limit::approach;
pub use pencil::{Element, Pencil};
pub use rounding::Rounding;
pub use search::{Aim, End, Search, Stop};
