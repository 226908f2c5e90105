//! Runs the `sdpcert` binary as a user would.

mod answers;
mod bundle;
mod convert;
mod coq;
mod export;
mod hol;
mod inequality;
mod lean;
mod lemmas;
mod limits;
mod operators;
mod outputs;
mod proofs;
mod prove;
mod readings;
mod released;
mod rounded;
mod sandbox;
mod smt;
mod sos;
mod symbolic;
mod tactic;
mod tutorial;
