//! Benchmarks, and the problems that they run on.

mod generate;

use clap::Parser;

/// Measures sdpcert.
#[derive(Parser)]
enum Command {
    /// Writes seeded problems to a folder, as SDPA files.
    Generate(generate::Arguments),
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    match Command::parse() {
        Command::Generate(arguments) => generate::run(&arguments),
    }
}
