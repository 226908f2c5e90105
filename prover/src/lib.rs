//! Turns a semidefinite program into an exact proof.

mod budget;
mod exact;
pub mod input;
