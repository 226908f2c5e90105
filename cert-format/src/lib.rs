//! Semidefinite programs, their certificates, and the files that hold them.
//!
//! It verifies nothing, and only two parts of it must be believed: `print`, which shows a question,
//! and `parse`, which decides the question that a file asks. Both work on the kernel's types.
//!
//! | modules | job |
//! |---|---|
//! | [`problem`], [`model`], [`legend`], [`sos`], [`statement`], [`expression`] | what can be asked |
//! | [`read`], [`validate`] | which question a text asks, and which are well formed |
//! | [`gram`], [`semialgebraic`] | how questions about polynomials become semidefinite programs |
//! | [`theorem`], [`certificate`], [`lemma`], [`inequality`], [`derived`] | claims and their evidence |
//! | [`encoding`] | how they are stored |

#![forbid(unsafe_code)]
// Trusted code has no floats, no cast that can lose a bit, and no deliberate panic.
#![deny(clippy::float_arithmetic, clippy::cast_precision_loss)]
#![deny(clippy::cast_possible_truncation, clippy::cast_possible_wrap, clippy::cast_sign_loss)]
#![deny(clippy::panic, clippy::unreachable, clippy::todo, clippy::unimplemented)]
#![deny(clippy::unwrap_used, clippy::expect_used, clippy::print_stdout, clippy::print_stderr)]

pub mod certificate;
#[doc(hidden)]
pub mod derive;
pub mod derived;
pub mod encoding;
pub mod expression;
mod fronts;
pub mod gram;
pub mod inequality;
pub mod legend;
pub mod lemma;
#[doc(hidden)]
pub mod lower;
#[doc(hidden)]
pub mod message;
pub mod model;
mod parse;
#[doc(hidden)]
pub mod print;
pub mod problem;
pub mod read;
pub mod semialgebraic;
pub mod sos;
#[doc(hidden)]
pub mod source;
pub mod sparse;
pub mod statement;
pub mod theorem;
pub mod validate;
