//! Writes the kernel's derivations. Nothing here is trusted, and nothing is a stable interface.
//!
//! A search works on polynomial facts without divisions, which [`Translation`] makes from a
//! statement's comparisons. [`Justifier`] derives those facts by the kernel's rules, [`Cases`] turns a
//! tree of splits and identities into a clause, and [`Builder`] collects it all.

mod builder;
mod cases;
mod clear;
mod justify;
mod quotient;
mod translate;

pub use builder::Builder;
pub use cases::Cases;
pub use justify::{Justifier, Supposed};
pub use translate::{Auxiliary, Translated, Translation};
