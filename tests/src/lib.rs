//! What the end-to-end tests and the benchmarks share.

pub mod generate;
pub mod instances;
