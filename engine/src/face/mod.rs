//! Exact facial reduction.
//!
//! Either side of a problem, made homogeneous, asks for the PSD matrices in one half of a
//! [`Pencil`]. A nonzero PSD matrix in the other half is a reducing step: everything asked for lies
//! in its kernel. If there is no such matrix, the half holds a positive definite one.
//!
//! To read it, start at [`Search::descend`]. For each step, `expose` tries `presolve` and then a
//! `walk` down the central path. That makes a `guess` at the limit's `kernel`, which
//! `rounding` confirms. The `descent` then takes the `reduction` by that step. A walk may
//! start a search of its own, for a point on a guessed face, so `search` and `walk` call
//! each other.

mod descent;
mod element;
mod expose;
mod finsler;
mod guess;
mod kernel;
mod optimal;
mod pencil;
mod presolve;
mod reduction;
mod rounding;
mod search;
mod stop;
mod walk;

pub use descent::Descent;
pub use element::Element;
pub use finsler::{Weight, definite_weight};
pub use kernel::{placed, rational_kernel};
pub use optimal::OptimalPair;
pub use pencil::Pencil;
pub use rounding::Rounding;
pub use search::{Aim, BITS_PER_PATH_BIT, End, Search};
pub use stop::Stop;
