//! Semidefinite programs, their certificates, and the files that hold them.
//!
//! This crate is trusted: it decides which problem a file states. It verifies nothing.
//!
//! To audit it, read from the top:
//!
//! | modules | job |
//! |---|---|
//! | [`problem`], [`model`], [`legend`], [`sos`], [`statement`], [`expression`] | what can be asked |
//! | [`read`], [`validate`] | which question a text asks, and which are well formed |
//! | [`gram`], [`semialgebraic`] | how questions about polynomials become semidefinite programs |
//! | [`theorem`], [`certificate`], [`lemma`], [`inequality`] | claims and their evidence |
//! | [`encoding`] | how they are stored |

#![forbid(unsafe_code)]
// Trusted code has no floats, no cast that can lose a bit, and no deliberate panic.
#![deny(clippy::float_arithmetic, clippy::cast_precision_loss)]
#![deny(clippy::cast_possible_truncation, clippy::cast_possible_wrap, clippy::cast_sign_loss)]
#![deny(clippy::panic, clippy::unreachable, clippy::todo, clippy::unimplemented)]
#![deny(clippy::unwrap_used, clippy::expect_used, clippy::print_stdout, clippy::print_stderr)]

pub mod certificate;
pub mod encoding;
pub mod expression;
mod formula;
pub mod gram;
pub mod inequality;
pub mod legend;
pub mod lemma;
#[doc(hidden)]
pub mod message;
pub mod model;
mod parse;
pub mod problem;
pub mod read;
pub mod semialgebraic;
pub mod sos;
#[doc(hidden)]
pub mod source;
pub mod statement;
pub mod theorem;
pub mod validate;
mod write;
mod write_model;
