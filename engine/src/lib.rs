//! The mathematics of sdpcert's prover. It knows nothing of files, claims or certificates.
//!
//! [`face`] finds exact positive semidefinite matrices in a subspace. It takes digits from
//! [`numeric`], and turns them into numbers of [`exact`]. [`algebra`] solves polynomial systems,
//! and [`symmetry`] finds the algebra in which a symmetric program has its solutions.
//!
//! This crate serves `sdpcert` and its benchmarks, and may change in any release. Programs should
//! use `sdpcert`.

pub mod algebra;
pub mod budget;
pub mod exact;
pub mod face;
pub mod numeric;
pub mod symmetry;
pub mod threads;
pub mod undecided;
