//! The wheel's `sdpcert`. The source distribution keeps only targets that lie in this folder.

#[path = "../../prover/src/main.rs"]
mod command;

use command::main;
