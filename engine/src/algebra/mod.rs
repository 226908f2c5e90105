//! Solves polynomial systems over the reals, knowing nothing of semidefinite programs.
//!
//! A [`System`] is reduced modulo primes. For each, `f4` gives a Gröbner basis and `image`
//! turns that into a univariate representation. `rur` lifts those to the rationals, and `roots`
//! finds the real points.

mod f4;
mod image;
mod polynomial;
mod quotient;
mod roots;
mod rur;
mod system;
#[cfg(test)]
mod tests;
mod worker;

pub use polynomial::{Coefficient, Polynomial, Variables, generic_integers};
pub use rur::{Rur, solve};
pub use system::System;
pub use worker::{receive, within};
