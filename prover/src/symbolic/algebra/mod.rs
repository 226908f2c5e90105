//! Solves polynomial systems over the reals, knowing nothing of semidefinite programs.
//!
//! A [`System`] is reduced modulo primes. For each, [`f4`] gives a Gröbner basis and [`image`]
//! turns that into a univariate representation. [`rur`] lifts those to the rationals, [`roots`]
//! finds the real points, and [`factor`] the minimal polynomial of the one that is wanted.

mod f4;
mod factor;
mod image;
mod quotient;
mod roots;
mod rur;
mod system;
#[cfg(test)]
mod tests;
mod worker;

pub use factor::{factors, next_subset};
pub use roots::Root;
pub use rur::{Rur, solve};
pub use system::{Coefficient, Polynomial, System, Variables, generic_integers};
pub use worker::{Stop, receive, within};
