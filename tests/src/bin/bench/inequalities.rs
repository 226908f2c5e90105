//! Decides a table of inequalities, and gives the shares by source; beside Triple-SOS and Z3.

use crate::folder::sibling;
use crate::timing::Clock;
use sdpcert_tests::generate::Random;
use sdpcert_tests::units::rescaled;
use serde_json::Value;
use std::collections::BTreeMap;
use std::error::Error;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;

const PEERS: &str = include_str!("inequality_peers.py");

/// The times of sdpcert are those of whole processes on one thread, in processor time, with the
/// certificate written and checked. The program is the one beside this, so build the workspace first.
#[derive(clap::Args)]
pub struct Arguments {
    /// The problems: a heading, and then name, kind, goal and hypotheses between tabs.
    table: PathBuf,
    /// Take only so many, chosen at random with a fixed seed.
    #[arg(long, value_name = "COUNT")]
    sample: Option<usize>,
    /// Run these too. `python3` must have the packages `triples` and `z3-solver`.
    #[arg(long, value_delimiter = ',', value_parser = ["triples", "z3"])]
    peers: Vec<String>,
    /// Also decide each problem in other units, from 1e-12 to 1e12, and count the answers that change.
    #[arg(long)]
    units: bool,
    /// Measure the length of `show --full` instead; also that of other builds of sdpcert, if any are named.
    #[arg(long, value_name = "PROGRAM", num_args = 0.., conflicts_with_all = ["peers", "units"])]
    lengths: Option<Vec<PathBuf>>,
    /// The limit for each problem.
    #[arg(long, value_name = "SECONDS", default_value_t = 5.0)]
    time_limit: f64,
}

/// A claim, and the time for it.
pub type Outcome = (String, f64);

pub fn run(arguments: &Arguments) -> Result<(), Box<dyn Error>> {
    let table = std::fs::read_to_string(&arguments.table)
        .map_err(|error| format!("{}: {error}", arguments.table.display()))?;
    let rows = table
        .lines()
        .skip(1)
        .map(|line| <[&str; 4]>::try_from(line.split('\t').collect::<Vec<_>>()));
    let mut rows =
        rows.collect::<Result<Vec<_>, _>>().map_err(|_| "each line must have four columns")?;
    let mut random = Random::new(0);
    while rows.len() > arguments.sample.unwrap_or(usize::MAX) {
        rows.remove(random.below(rows.len()));
    }
    if let Some(others) = &arguments.lengths {
        let programs = [&[sibling("sdpcert")?], &others[..]].concat();
        return crate::lengths::run(&rows, &programs, arguments.time_limit);
    }
    for peer in &arguments.peers {
        require_module(&format!("sympy, {peer}"))?;
    }
    let scratch = tempfile::tempdir()?;
    let mut groups = BTreeMap::<_, Vec<Vec<Outcome>>>::new();
    for [name, kind, goal, given] in rows {
        let peers = arguments
            .peers
            .iter()
            .map(|peer| ask(PEERS, peer, arguments.time_limit, &[goal, given]));
        let rescaled = arguments.units.then(|| {
            let (goal, given) = in_other_units(goal, given, &mut random)?;
            decide(&goal, &given, arguments.time_limit, scratch.path())
        });
        let own =
            [decide(goal, given, arguments.time_limit, scratch.path())].into_iter().chain(rescaled);
        let outcomes = own.chain(peers);
        let outcomes = outcomes.collect::<Result<Vec<_>, _>>()?;
        let cells = outcomes.iter().map(|(claim, seconds)| format!(" {claim:>10} {seconds:6.3}"));
        println!("{name:40}{}", cells.collect::<String>());
        let family = if kind == "radical" { "with roots" } else { "without roots" };
        for source in [source(name), "(all)"] {
            groups.entry((family, source)).or_default().push(outcomes.clone());
        }
    }
    let programs = || {
        let own = ["sdpcert"].into_iter().chain(arguments.units.then_some("other units"));
        own.chain(arguments.peers.iter().map(String::as_str))
    };
    let headings = programs().map(|program| format!(" {program:>13} median/s"));
    println!("\n{:30} problems{}", "decided", headings.collect::<String>());
    for ((family, source), group) in &groups {
        let cells = (0..programs().count()).map(|k| {
            summary(group.iter().map(|outcomes| &outcomes[k]).collect(), ["holds", "fails"])
        });
        println!("{family:14}{source:16} {:8}{}", group.len(), cells.collect::<String>());
    }
    if arguments.units {
        let all =
            groups.iter().filter(|((_, source), _)| *source == "(all)").flat_map(|group| group.1);
        println!(
            "answers that change with the units: {}",
            all.filter(|row| row[0].0 != row[1].0).count()
        );
    }
    Ok(())
}

/// The goals and the hypotheses of a problem whose variables and relations are rescaled.
fn in_other_units(
    goal: &str,
    given: &str,
    random: &mut Random,
) -> Result<(String, String), Box<dyn Error>> {
    let given = Vec::from_iter((!given.is_empty()).then(|| given.to_owned()));
    let statement = rescaled(&sdpcert::read::statement(goal.as_bytes(), &given)?, random);
    let [goals, hypotheses] = [&statement.goals, &statement.hypotheses].map(|relations| {
        relations.iter().map(|relation| statement.show(relation)).collect::<Vec<_>>().join(" and ")
    });
    Ok((goals, hypotheses))
}

/// What sdpcert answers.
pub fn decide(
    goal: &str,
    given: &str,
    time_limit: f64,
    folder: &Path,
) -> Result<Outcome, Box<dyn Error>> {
    let text = if given.is_empty() { goal.to_owned() } else { format!("{goal}\ngiven {given}") };
    std::fs::write(folder.join("problem.ineq"), text)?;
    let words = ["inequality", "problem.ineq", "--json", "--time-limit", &time_limit.to_string()]
        .map(OsString::from);
    let run = Clock::Processor.best(
        &[&[sibling("sdpcert")?.into()], &words[..]].concat(),
        None,
        folder,
    )?;
    let answer: Value = serde_json::from_slice(&run.output).unwrap_or_default();
    Ok((answer["claim"].as_str().unwrap_or("error").to_owned(), run.seconds))
}

/// Runs a script that asks a peer. One that gives no answer is charged the whole limit.
pub fn ask(
    script: &str,
    peer: &str,
    limit: f64,
    problem: &[&str],
) -> Result<Outcome, Box<dyn Error>> {
    let mut python = Command::new("python3");
    python.args(["-c", script, peer, &limit.to_string()]).args(problem);
    let output = python
        .envs(["RAYON", "OPENBLAS", "OMP"].map(|of| (format!("{of}_NUM_THREADS"), "1")))
        .output()?;
    let text = String::from_utf8_lossy(&output.stdout);
    let answer = text.lines().last().and_then(|line| line.split_once(' '));
    let answer =
        answer.and_then(|(claim, seconds)| Some((claim.to_owned(), seconds.parse().ok()?)));
    let failure = if output.status.code().is_some() { "error" } else { "undecided" };
    Ok(answer.unwrap_or((failure.to_owned(), limit)))
}

pub fn require_module(name: &str) -> Result<(), Box<dyn Error>> {
    let status = Command::new("python3").args(["-c", &format!("import {name}")]).status()?;
    if status.success() { Ok(()) } else { Err(format!("python3 cannot import {name}").into()) }
}

/// The first word of a name; and the second, for the collections that have several parts.
fn source(name: &str) -> &str {
    let words = if name.starts_with("triples") { 2 } else { 1 };
    name.match_indices('-').nth(words - 1).map_or(name, |(end, _)| &name[..end])
}

/// How many are decided, and the median time of all.
pub fn summary(mut outcomes: Vec<&Outcome>, answers: [&str; 2]) -> String {
    outcomes.sort_by(|a, b| a.1.total_cmp(&b.1));
    let decided = outcomes.iter().filter(|outcome| answers.contains(&&*outcome.0)).count();
    let share = 100.0 * decided as f64 / outcomes.len() as f64;
    format!(" {decided:6} {share:5.1}% {:8.3}", outcomes[outcomes.len() / 2].1)
}
