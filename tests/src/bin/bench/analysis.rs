//! Decides a table of inequalities with transcendental functions, and compares the answers.

use crate::inequalities::decide;
use std::error::Error;
use std::path::PathBuf;

/// The times are those of whole processes on one thread, in processor time, with the certificate
/// written and checked. The program is the one beside this, so build the workspace first.
#[derive(clap::Args)]
pub struct Arguments {
    /// The problems: a heading, and then name, goal, hypotheses and answer between tabs.
    table: PathBuf,
    /// The limit for each problem.
    #[arg(long, value_name = "SECONDS", default_value_t = 10.0)]
    time_limit: f64,
}

pub fn run(arguments: &Arguments) -> Result<(), Box<dyn Error>> {
    let table = std::fs::read_to_string(&arguments.table)
        .map_err(|error| format!("{}: {error}", arguments.table.display()))?;
    let (scratch, mut times, mut right, mut wrong) = (tempfile::tempdir()?, Vec::new(), 0, 0);
    for line in table.lines().skip(1) {
        let row = <[&str; 4]>::try_from(Vec::from_iter(line.split('\t')));
        let [name, goal, given, answer] = row.map_err(|_| "each line must have four columns")?;
        let (claim, seconds) = decide(goal, given, arguments.time_limit, scratch.path())?;
        println!("{name:30} {claim:>10} {seconds:6.3}");
        right += usize::from(claim == answer);
        wrong += usize::from(claim != answer && ["holds", "fails"].contains(&&*claim));
        times.push(if claim == answer { seconds } else { f64::INFINITY });
    }
    times.sort_by(f64::total_cmp);
    let (count, median) = (times.len(), times.get(times.len() / 2).ok_or("the table is empty")?);
    println!("\n{right} of {count} decided, and {wrong} wrong; the median of all is {median:.3} s");
    if wrong == 0 { Ok(()) } else { Err("an answer is wrong".into()) }
}
