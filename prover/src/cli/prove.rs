//! The `prove` command.

use super::failure::Failure;
use super::files::{Destination, create_folder, names_folder, stem};
use super::goal::{Bounds, positive};
use super::job::{Job, Question, Settings};
use super::problem;
use super::rounding::Rounding;
use crate::input::Approximation;
use crate::options::{Goal, Method, Options};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use sdpcert_format::problem::Side;
use sdpcert_format::theorem::Topic;
use std::collections::HashSet;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::Arc;

const SIDES: [(&str, Side); 2] = [("matrix", Side::Matrix), ("lmi", Side::Lmi)];
const METHODS: [(&str, Method); 5] = [
    ("auto", Method::Auto),
    ("cpm", Method::Cpm),
    ("cpm-rad", Method::CpmRad),
    ("hns", Method::Hns),
    ("hns-rad", Method::HnsRad),
];

#[derive(Clone, clap::Args)]
pub struct Prove {
    /// SDPA (sparse or dense), .sdp text, CBF or SeDuMi .mat, or any of them gzipped
    #[arg(value_name = "PROBLEM", required = true)]
    problems: Vec<PathBuf>,
    /// The certificate, in JSON if its name ends in .json;
    /// a folder for several problems [default: NAME.cert here]
    #[arg(short, long, value_name = "CERT", verbatim_doc_comment)]
    output: Option<PathBuf>,
    /// `<A_k, X> = b_k` with X PSD, or `sum y_k A_k - C` PSD
    /// [default: as the file states; matrix for SDPA]
    #[arg(long, verbatim_doc_comment, value_parser = one_of(&SIDES))]
    side: Option<Side>,
    /// Prove the exact optimal value, or failing that, bounds on it
    #[arg(long, conflicts_with_all = ["bounds", "at_least", "at_most"])]
    optimum: bool,
    /// Prove of each side, or of --side, that it is strongly or weakly infeasible, or unbounded;
    /// or else its exact value, and whether it attains that
    #[arg(long, verbatim_doc_comment, conflicts_with_all = ["optimum", "bounds", "at_least", "at_most"])]
    classify: bool,
    #[command(flatten)]
    bounds: Bounds,
    /// All but auto are symbolic; -rad needs Macaulay2
    #[arg(long, default_value = "auto", value_parser = one_of(&METHODS))]
    method: Method,
    /// Start from this approximate solution: a CSDP or SDPA output file, or a plain matrix
    #[arg(long, value_name = "SOLUTION")]
    approx: Option<PathBuf>,
    /// Count the approximate solution's eigenvalues below this as zero
    #[arg(long, value_name = "EPSILON", requires = "approx", value_parser = positive)]
    rank_tolerance: Option<f64>,
    /// Print the rank, the pivots, the kernel, the fixed variables and the polynomial system
    #[arg(long)]
    explain: bool,
    /// Write that polynomial system for msolve
    #[arg(long, value_name = "FILE")]
    write_system: Option<PathBuf>,
    /// Replace numbers that look rounded by the nearest simple fractions, and prove that problem
    #[arg(long)]
    rationalize: bool,
    /// Write the problem that is proved, as `convert` would
    #[arg(long, value_name = "FILE")]
    write_problem: Option<PathBuf>,
    /// How many problems to work on at once [default: the number of cores]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    #[command(flatten)]
    settings: Settings,
}

impl Prove {
    pub fn run(self) -> u8 {
        let threads = self.jobs.or_else(|| std::thread::available_parallelism().ok());
        self.settings.run(self.list(), threads.map_or(1, NonZeroUsize::get))
    }

    fn list(&self) -> Result<Vec<Job>, Failure> {
        let extras = [&self.approx, &self.write_system, &self.write_problem];
        if self.problems.len() > 1 && extras.iter().any(|extra| extra.is_some()) {
            return Err(Failure::input(
                "--approx, --write-system and --write-problem take one problem at a time",
            ));
        }
        let inputs: Vec<&PathBuf> = self.problems.iter().chain(&self.approx).collect();
        let arguments = Arc::new(self.clone());
        let job = |(path, certificate): (&PathBuf, PathBuf)| {
            let (arguments, file) = (Arc::clone(&arguments), path.clone());
            let system = self.write_system.as_ref().map(|path| Destination::new(path, &inputs));
            let problem =
                self.write_problem.as_ref().map(|path| problem::destination(path, &inputs));
            Ok(Job {
                name: path.display().to_string(),
                question: Arc::new(move || arguments.question(&file)),
                certificate: Destination::new(&certificate, &inputs),
                system: system.transpose()?,
                problem: problem.transpose()?,
                explain: self.explain,
            })
        };
        self.problems.iter().zip(self.certificates()?).map(job).collect()
    }

    /// Where each problem's certificate goes. No two problems share one.
    fn certificates(&self) -> Result<Vec<PathBuf>, Failure> {
        let folder = match &self.output {
            Some(file) if self.problems.len() == 1 && !names_folder(file) => {
                return Ok(vec![file.clone()]);
            }
            Some(folder) => {
                create_folder(folder)?;
                folder
            }
            None => Path::new(""),
        };
        let mut taken = HashSet::new();
        let name = |path: &PathBuf| {
            let stem = stem(path);
            let mut names = [stem.clone()].into_iter().chain((2..).map(|n| format!("{stem}-{n}")));
            folder.join(
                names.find(|name| taken.insert(name.to_lowercase())).unwrap_or_default() + ".cert",
            )
        };
        Ok(self.problems.iter().map(name).collect())
    }

    fn question(&self, path: &Path) -> Result<Question, Failure> {
        let (loaded, mut remarks) = problem::load(path, self.rationalize)?;
        remarks.extend(problem::side_of_tool(&loaded).filter(|_| self.side.is_none()));
        remarks.extend(self.bounds.remark());
        let side = self.side.unwrap_or(loaded.side);
        let read = |path: &PathBuf| {
            problem::approximation(path, &loaded.problem.problem, side, &mut remarks)
        };
        let approx = self.approx.as_ref().map(read).transpose()?;
        let mut options = Options {
            side,
            method: self.method,
            approx: approx.map(|approx| Approximation { tolerance: self.rank_tolerance, ..approx }),
            explain: self.explain || self.write_system.is_some(),
            ..self.bounds.options(self.optimum)
        };
        if self.classify {
            options.goal = Goal::Classify { both_sides: self.side.is_none() };
        }
        let rounding = Some(Rounding::of(&loaded));
        let is_authors_side = side == loaded.side && crate::input::has_extension(path, "sdp");
        Ok(Question {
            topic: Topic::Program(loaded.problem),
            options,
            is_authors_side,
            remarks,
            rounding,
        })
    }
}

/// Parses one of the names in a table.
fn one_of<T: Copy + Send + Sync>(table: &'static [(&str, T)]) -> impl TypedValueParser<Value = T> {
    let value = |given: String| {
        table.iter().find(|(name, _)| *name == given).map(|entry| entry.1).ok_or("unknown")
    };
    PossibleValuesParser::new(table.iter().map(|(name, _)| name)).try_map(value)
}
