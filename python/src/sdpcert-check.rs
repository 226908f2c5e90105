//! The wheel's `sdpcert-check`. The source distribution keeps only targets that lie in this folder.

#[path = "../../checker/src/main.rs"]
mod command;

use command::main;
