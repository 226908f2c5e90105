//! The floating-point types: doubles, double-doubles, and long floats of a fixed length.

pub mod double;
pub mod double_double;
pub mod precision;
pub mod real;
pub mod wide;
