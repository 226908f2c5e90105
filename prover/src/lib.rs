//! Turns a semidefinite program into an exact proof.
//!
//! [`prove`] searches for a certificate with floating-point and exact methods, none of which has to
//! be believed: every certificate it returns has passed the independent checker.

mod budget;
mod exact;
mod face;
pub mod input;
mod numeric;
mod program;
mod prove;
mod witness;

pub use prove::{Goal, Method, Options, Proof, Undecided, prove, prove_sos};
