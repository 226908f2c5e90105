//! Semidefinite programs, their certificates, and the files that hold them.
//!
//! This crate is trusted: it decides which problem a file states. It verifies nothing.

pub mod certificate;
pub mod encoding;
pub mod gram;
pub mod problem;
pub mod read;
pub mod sos;
pub mod validate;
mod write;
