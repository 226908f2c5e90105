//! What the end-to-end tests and the benchmarks share.

pub mod duality;
pub mod families;
pub mod generate;
pub mod instances;
pub mod msolve;
pub mod published;
pub mod quantum;
pub mod units;
