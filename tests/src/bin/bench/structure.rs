//! How the time and the bytes grow with the variables, for textbook inequalities and sparse objectives.

use crate::folder::sibling;
use crate::timing::Clock;
use sdpcert_tests::families::{goals, sparse, textbook};
use serde_json::Value;
use std::error::Error;
use std::ffi::OsString;
use std::path::PathBuf;

/// The times are those of whole processes on one thread, in processor time, with the certificate
/// written and checked. The program is the one beside this, so build the workspace first.
#[derive(clap::Args)]
pub struct Arguments {
    /// Statements to run in the place of the families.
    files: Vec<PathBuf>,
    /// The tolerance for an extremum.
    #[arg(long, value_name = "GAP", default_value = "1e-3")]
    tolerance: String,
}

pub fn run(arguments: &Arguments) -> Result<(), Box<dyn Error>> {
    let mut problems = Vec::new();
    for file in &arguments.files {
        problems.push((file.display().to_string(), std::fs::read_to_string(file)?));
    }
    if problems.is_empty() {
        let small = (3..=12).map(|n| (n, textbook(n)));
        let large = [100, 1000].map(|n| (n, [sparse(n), vec![("goals", goals(n))]].concat()));
        for (n, family) in small.chain(large) {
            problems.extend(family.into_iter().map(|(name, text)| (format!("{name} {n:4}"), text)));
        }
        problems.sort();
    }
    let scratch = tempfile::tempdir()?;
    println!("{:32}{:>10}{:>9}{:>7}{:>10}  ends", "problem", "claim", "seconds", "MB", "bytes");
    for (name, text) in problems {
        let certificate = scratch.path().join("problem.cert");
        std::fs::write(&certificate, [])?;
        std::fs::write(scratch.path().join("problem.ineq"), text)?;
        let words =
            "inequality problem.ineq -o problem.cert --json --time-limit 60 --bounds --tolerance";
        let words = words.split(' ').chain([&*arguments.tolerance]).map(OsString::from);
        let words: Vec<_> = [sibling("sdpcert")?.into()].into_iter().chain(words).collect();
        let run = Clock::Processor.best(&words, None, scratch.path())?;
        let answer: Value = serde_json::from_slice(&run.output).unwrap_or_default();
        let [claim, lower, upper] =
            ["claim", "lower", "upper"].map(|key| answer[key].as_str().unwrap_or(""));
        let (megabytes, bytes) = (run.megabytes.unwrap_or(f64::NAN), certificate.metadata()?.len());
        println!(
            "{name:32}{claim:>10}{:9.2}{megabytes:7.0}{bytes:10}  {lower} {upper}",
            run.seconds
        );
    }
    Ok(())
}
