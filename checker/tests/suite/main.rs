//! The checker's tests. They use only what is public, and nothing of the prover.

mod command;
mod conformance;
mod encoding;
mod frozen;
mod limits;
mod mutation;
mod properties;
mod released;
mod rules;
mod scale;
mod section6;
mod sentences;
mod support;
mod trust;
mod verified;
mod version2;
mod version3;
