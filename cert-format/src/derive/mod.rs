//! Writes the kernel's derivations. Nothing here is trusted, and nothing is a stable interface.
//!
//! A search works on polynomial facts without divisions, which [`Translation`] makes from a
//! statement's comparisons. [`Justifier`] derives those facts by the kernel's rules, [`Cases`] turns a
//! tree of splits and identities into a clause, and [`Builder`] collects it all.

mod builder;
mod cases;
mod clear;
mod identity;
mod justify;
mod quotient;
mod rewrite;
mod spell;
mod translate;

pub use builder::Builder;
pub use cases::Cases;
pub use identity::{Product, identity};
pub use justify::{Justifier, Supposed};
pub use spell::{comparison_of, expression_of};
pub use translate::{Auxiliary, Translated, Translation};

use sdpcert_kernel::budget::Budget;

/// A budget for a prover's own arithmetic, which the kernel's limits need not bound.
pub fn unlimited() -> Budget {
    Budget::of(u64::MAX)
}
