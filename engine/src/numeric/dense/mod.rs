//! Dense matrices of any floating-point type: products, factorisations and definiteness.

pub mod blocks;
pub mod boundary;
pub mod definite;
pub mod digits;
pub mod matrix;
pub mod pivoted;
pub mod sliced;
pub mod volume;
