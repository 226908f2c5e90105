//! Benchmarks, and the problems that they run on.

mod analysis;
mod classify;
mod folder;
mod generate;
mod inequalities;
mod ladder;
mod lengths;
mod lll;
mod msolve;
mod operators;
mod peers;
mod product;
mod smt;
mod structure;
mod symmetry;
mod table1;
mod timing;

use clap::Parser;

/// Measures sdpcert.
#[derive(Parser)]
enum Command {
    /// Proves and checks every problem of a folder, beside CSDP, SDPA or DSDP.
    Folder(folder::Arguments),
    /// Classifies seeded sparse problems, and tests the answers against duality.
    Classify(classify::Arguments),
    /// Writes seeded problems to a folder, as SDPA files.
    Generate(generate::Arguments),
    /// Decides a table of inequalities, beside Triple-SOS and Z3.
    Inequalities(inequalities::Arguments),
    /// Decides a table of inequalities with exp, log, sin and π, and compares the answers.
    Analysis(analysis::Arguments),
    /// Finds extrema of operators: those with a closed form, or a table of Bell inequalities.
    Operators(operators::Arguments),
    /// Proves bounds under ever longer time limits, and fails if they ever widen.
    Ladder(ladder::Arguments),
    /// Decides SMT-LIB files, beside Z3 and cvc5.
    Smt(smt::Arguments),
    /// Shows how time and bytes grow with the variables of a statement.
    Structure(structure::Arguments),
    /// Proves the exact Lovász numbers of Kneser, Paley and Hamming graphs.
    Symmetry(symmetry::Arguments),
    /// Runs all five methods on the paper's instances, beside its Table 1.
    Table1(table1::Arguments),
    /// Times the polynomial solver beside msolve, which must be on the PATH.
    Msolve,
    /// Times the lattice reduction beside FLINT's, which `python3` must have as `python-flint`.
    Lll,
    /// Times a product of matrices of long numbers beside FLINT's, which is found the same way.
    Product,
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    match Command::parse() {
        Command::Folder(arguments) => folder::run(&arguments),
        Command::Classify(arguments) => classify::run(&arguments),
        Command::Generate(arguments) => generate::run(&arguments),
        Command::Inequalities(arguments) => inequalities::run(&arguments),
        Command::Analysis(arguments) => analysis::run(&arguments),
        Command::Operators(arguments) => operators::run(&arguments),
        Command::Ladder(arguments) => ladder::run(&arguments),
        Command::Smt(arguments) => smt::run(&arguments),
        Command::Structure(arguments) => structure::run(&arguments),
        Command::Symmetry(arguments) => symmetry::run(&arguments),
        Command::Table1(arguments) => table1::run(&arguments),
        Command::Msolve => msolve::run(),
        Command::Lll => lll::run(),
        Command::Product => product::run(),
    }
}
