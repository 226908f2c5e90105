//! Extrema of operators: those with a closed form, the Heisenberg ring, and a table of Bell inequalities.

use crate::folder::sibling;
use crate::timing::Clock;
use sdpcert_tests::quantum::{chained, classics, decimal, heisenberg, tilted};
use serde_json::Value;
use std::error::Error;
use std::ffi::OsString;
use std::path::PathBuf;

/// The table's values have seven decimals, and some are the output of a solver.
const TABLE_ERROR: f64 = 2e-7;
const TOLERANCE: f64 = 1e-5;

/// The times are those of whole processes, by the wall clock, with the certificate written and
/// checked. The program is the one beside this, so build the workspace first.
#[derive(clap::Args)]
pub struct Arguments {
    /// Minima to enclose in the place of the families: a heading, and then a file beside the table,
    /// its settings, the best known value and a published bound, between tabs.
    table: Option<PathBuf>,
    /// The limit for each problem.
    #[arg(long, value_name = "SECONDS", default_value_t = 60.0)]
    time_limit: f64,
}

pub fn run(arguments: &Arguments) -> Result<(), Box<dyn Error>> {
    println!(
        "{:16}{:>10}{:>9}{:>10}{:>17}{:>17}",
        "problem", "claim", "seconds", "bytes", "lower", "upper"
    );
    let ends = |name: &str, text: &str, options: &str| {
        enclose(name, text, &format!("--time-limit {} {options}", arguments.time_limit))
    };
    let Some(table) = &arguments.table else {
        let tilts = [(1, 10), (1, 2), (1, 1), (3, 2), (199, 100)].map(|(a, b)| tilted(a, b));
        for (name, text, value) in classics().into_iter().chain(tilts).chain((3..=8).map(chained)) {
            let [lower, upper] = ends(&name, &text, "")?;
            if value < lower - 1e-12 || value > upper + 1e-12 {
                return Err(format!("{name} has the value {value}").into());
            }
        }
        return [4, 6, 8, 30].into_iter().try_for_each(|n| {
            ends(&format!("Heisenberg {n}"), &heisenberg(n), "--bounds").map(drop)
        });
    };
    let (mut count, mut enclosed, mut wrong) = (0, 0, 0);
    for line in std::fs::read_to_string(table)?.lines().skip(1) {
        let [file, _, best, bound, ..] = Vec::from_iter(line.split('\t'))[..] else {
            return Err("each line must have four columns".into());
        };
        let text = std::fs::read_to_string(table.with_file_name(file))?;
        let [lower, upper] = ends(file, &text, &format!("--bounds --tolerance {TOLERANCE}"))?;
        count += 1;
        enclosed += usize::from(upper - lower <= TOLERANCE);
        wrong += usize::from(
            lower > best.parse::<f64>()? + TABLE_ERROR
                || upper < bound.parse::<f64>()? - TABLE_ERROR,
        );
    }
    println!(
        "\n{enclosed} of {count} are enclosed within {TOLERANCE:e}, and {wrong} contradict the table"
    );
    if wrong == 0 { Ok(()) } else { Err("a bound contradicts the table".into()) }
}

/// Prints one row, and returns the lower and the upper bound.
fn enclose(name: &str, text: &str, options: &str) -> Result<[f64; 2], Box<dyn Error>> {
    let scratch = tempfile::tempdir()?;
    std::fs::write(scratch.path().join("problem.ineq"), text)?;
    let words = format!("inequality problem.ineq -o problem.cert --json {options}");
    let words = [sibling("sdpcert")?.into()]
        .into_iter()
        .chain(words.split_whitespace().map(OsString::from));
    let run = Clock::Wall.best(&Vec::from_iter(words), None, scratch.path())?;
    let answer: Value = serde_json::from_slice(&run.output).unwrap_or_default();
    let (lower, upper) = (
        decimal(&answer["lower"]).unwrap_or(f64::NEG_INFINITY),
        decimal(&answer["upper"]).unwrap_or(f64::INFINITY),
    );
    let bytes = scratch.path().join("problem.cert").metadata().map_or(0, |file| file.len());
    let claim = answer["claim"].as_str().unwrap_or("error");
    println!("{name:16}{claim:>10}{:9.2}{bytes:10}{lower:17.9}{upper:17.9}", run.seconds);
    Ok([lower, upper])
}
