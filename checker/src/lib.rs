//! Verifies certificates of semidefinite programs in exact arithmetic.
//!
//! [`verify()`] is the whole library, and [`command`] puts it on the command line. [`check`] is its
//! part for version 1. The rules are those of the crate `sdpcert-kernel`; this one adds the words.
//!
//! | module | job |
//! |---|---|
//! | `verify` | hands a certificate's question and proof to the kernel |
//! | `report`, `rejection` | what a user is told |
//! | [`command`] | whether that is about the user's problem, and the exit code |

#![forbid(unsafe_code)]
// Trusted code has no floats, no cast that can lose a bit, and no deliberate panic.
#![deny(clippy::float_arithmetic, clippy::cast_precision_loss)]
#![deny(clippy::cast_possible_truncation, clippy::cast_possible_wrap, clippy::cast_sign_loss)]
#![deny(clippy::panic, clippy::unreachable, clippy::todo, clippy::unimplemented)]
#![deny(clippy::unwrap_used, clippy::expect_used, clippy::print_stdout, clippy::print_stderr)]

pub mod command;
mod rejection;
mod report;
#[doc(hidden)]
pub mod source;
mod verify;

#[doc(hidden)]
pub use command::binding::compare;
pub use rejection::Rejection;
#[doc(hidden)]
pub use report::{Answer, Quoted};
pub use report::{Conclusion, Verified};
pub use verify::{check, verify};

use sdpcert_format::expression::Isolated;
use sdpcert_format::lower::Lower;
use sdpcert_kernel::budget::Budget;
use sdpcert_kernel::question::Algebraic;

/// Whether the polynomial has exactly one root in the interval, as a named root must.
#[doc(hidden)]
pub fn names_one_root(root: &Isolated) -> bool {
    let name = Algebraic::Isolated(root.lower());
    sdpcert_kernel::arithmetic::approximate(&name, &Budget::for_bytes(0)).is_ok()
}
