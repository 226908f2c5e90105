//! Interior-point methods, and Gauss-Newton's method on their limits.

pub mod columns;
pub mod corrector;
pub mod envelope;
pub mod factor;
pub mod factored;
pub mod half;
pub mod iterate;
pub mod layout;
pub mod memory;
pub mod newton;
pub mod operator;
pub mod optimiser;
pub mod path;
pub mod polish;
pub mod residual;
pub mod sample;
pub mod schur;
pub mod solver;
