//! Benchmarks, and the problems that they run on.

mod folder;
mod generate;

use clap::Parser;

/// Measures sdpcert.
#[derive(Parser)]
enum Command {
    /// Proves and checks every problem of a folder, beside CSDP.
    Folder(folder::Arguments),
    /// Writes seeded problems to a folder, as SDPA files.
    Generate(generate::Arguments),
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    match Command::parse() {
        Command::Folder(arguments) => folder::run(&arguments),
        Command::Generate(arguments) => generate::run(&arguments),
    }
}
