//! The stand-alone checker.

#![forbid(unsafe_code)]

use clap::Parser;
use sdpcert_check::command::{self, Arguments};
use std::process::ExitCode;

const EXAMPLES: &str = "\
Examples:
  sdpcert-check proof.cert problem.dat-s
  sdpcert-check proof.cert problem.sdp --expect infeasible --side matrix
  sdpcert-check proof.cert 'x^4 - x^2 + 1' --expect sos --json
  sdpcert-check proof.cert --print-problem";

#[derive(Parser)]
#[command(name = "sdpcert-check", version, after_help = EXAMPLES)]
struct CommandLine {
    #[command(flatten)]
    arguments: Arguments,
}

pub(crate) fn main() -> ExitCode {
    command::run_on_files(&CommandLine::parse().arguments, &command::read_trusted_file)
}
