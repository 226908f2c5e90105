//! Decides SMT-LIB files, and gives the shares by family; beside Z3 and cvc5.

use crate::folder::sibling;
use crate::inequalities::{Outcome, ask, require_module, summary};
use crate::timing::Clock;
use sdpcert_tests::generate::Random;
use serde_json::Value;
use std::collections::BTreeMap;
use std::error::Error;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

const PEERS: &str = include_str!("smt_peers.py");
const ANSWERS: [&str; 2] = ["sat", "unsat"];

/// The times of sdpcert are those of whole processes on one thread, in processor time, with the
/// certificate checked. It fails if sdpcert contradicts a file's status. The program is the one
/// beside this, so build the workspace first.
#[derive(clap::Args)]
pub struct Arguments {
    /// A folder that has a folder of files for each family.
    folder: PathBuf,
    /// Take only so many, chosen at random with a fixed seed.
    #[arg(long, value_name = "COUNT")]
    sample: Option<usize>,
    /// Run these too. `python3` must have the packages `z3-solver` and `cvc5`.
    #[arg(long, value_delimiter = ',', value_parser = ["z3", "cvc5"])]
    peers: Vec<String>,
    /// The limit for each file.
    #[arg(long, value_name = "SECONDS", default_value_t = 5.0)]
    time_limit: f64,
}

pub fn run(arguments: &Arguments) -> Result<(), Box<dyn Error>> {
    let mut files = Vec::new();
    for family in entries(&arguments.folder)?.iter().filter(|path| path.is_dir()) {
        files.extend(
            entries(family)?.into_iter().filter(|path| path.extension() == Some("smt2".as_ref())),
        );
    }
    let mut random = Random::new(0);
    while files.len() > arguments.sample.unwrap_or(usize::MAX) {
        files.remove(random.below(files.len()));
    }
    arguments.peers.iter().try_for_each(|peer| require_module(peer))?;
    let (scratch, mut wrong) = (tempfile::tempdir()?, Vec::new());
    let mut groups = BTreeMap::<String, Vec<Vec<Outcome>>>::new();
    for file in &files {
        let path = file.to_string_lossy();
        let peers =
            arguments.peers.iter().map(|peer| ask(PEERS, peer, arguments.time_limit, &[&path]));
        let outcomes = [arguments.decide(file, scratch.path())].into_iter().chain(peers);
        let outcomes = outcomes.collect::<Result<Vec<_>, _>>()?;
        let name = |path: &Path| path.file_name().unwrap_or_default().display().to_string();
        let cells = outcomes.iter().map(|(claim, seconds)| format!(" {claim:>10} {seconds:6.3}"));
        println!("{:60}{}", name(file), cells.collect::<String>());
        let (text, claim) = (std::fs::read_to_string(file)?, &*outcomes[0].0);
        let is_contrary =
            |other: &&str| *other != claim && text.contains(&format!(":status {other}"));
        wrong.extend(
            (ANSWERS.contains(&claim) && ANSWERS.iter().any(is_contrary)).then(|| name(file)),
        );
        for family in [name(file.parent().unwrap_or(file)), "(all)".to_owned()] {
            groups.entry(family).or_default().push(outcomes.clone());
        }
    }
    let programs = || ["sdpcert"].into_iter().chain(arguments.peers.iter().map(String::as_str));
    let headings = programs().map(|program| format!(" {program:>13} median/s"));
    println!("\n{:20}    files{}", "decided", headings.collect::<String>());
    for (family, group) in &groups {
        let column =
            |k: usize| summary(group.iter().map(|outcomes| &outcomes[k]).collect(), ANSWERS);
        println!(
            "{family:20} {:8}{}",
            group.len(),
            String::from_iter((0..programs().count()).map(column))
        );
    }
    if wrong.is_empty() {
        Ok(())
    } else {
        Err(format!("contrary to their status: {}", wrong.join(", ")).into())
    }
}

/// What a folder holds, as absolute paths in the order of their names.
fn entries(folder: &Path) -> Result<Vec<PathBuf>, Box<dyn Error>> {
    let listing = std::path::absolute(folder)?.read_dir();
    let listing = listing.map_err(|error| format!("{}: {error}", folder.display()))?;
    let mut paths = listing.map(|entry| Ok(entry?.path())).collect::<std::io::Result<Vec<_>>>()?;
    paths.sort();
    Ok(paths)
}

impl Arguments {
    fn decide(&self, file: &Path, folder: &Path) -> Result<Outcome, Box<dyn Error>> {
        let options =
            ["smt", "--json", "--time-limit", &self.time_limit.to_string()].map(OsString::from);
        let words = [&[sibling("sdpcert")?.into()], &options[..], &[file.into()]].concat();
        let run = Clock::Processor.best(&words, None, folder)?;
        let answer: Value = serde_json::from_slice(&run.output).unwrap_or_default();
        Ok((answer["claim"].as_str().unwrap_or("error").to_owned(), run.seconds))
    }
}
