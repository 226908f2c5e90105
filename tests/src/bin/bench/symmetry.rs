//! The exact Lovász numbers of large symmetric graphs, with rows and equations in a random order.

use crate::folder::sibling;
use crate::timing::Clock;
use num_rational::BigRational;
use num_traits::ToPrimitive;
use sdpcert::{Goal, Options, prove_model};
use sdpcert_format::problem::Problem;
use sdpcert_tests::generate::{Graph, rescale, shuffle};
use serde_json::Value;
use std::error::Error;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

/// The times are those of whole processes on one thread, in processor time, with the certificate
/// written and checked. The program is the one beside this, so build the workspace first.
#[derive(clap::Args)]
pub struct Arguments {
    /// Problems to run in the place of the graphs, each as it is and shuffled. They are written as
    /// SDPA files, so the value of a minimum changes its sign.
    files: Vec<PathBuf>,
    /// Leave out graphs with more vertices.
    #[arg(long, value_name = "N", default_value_t = 1024)]
    vertices: usize,
    /// Leave out graphs whose names do not hold this.
    #[arg(long, value_name = "TEXT", default_value = "")]
    only: String,
    /// Only bound the files' values, and show what share of that goes into looking for symmetry.
    #[arg(long, requires = "files")]
    overhead: bool,
    /// Keep the problems and certificates in this folder.
    #[arg(long, value_name = "FOLDER")]
    keep: Option<PathBuf>,
}

/// The relative error that is allowed in a known value, which is compared as a double.
const TOLERANCE: f64 = 1e-9;

/// Each graph with its name, and the value that Lovász's and Schrijver's numbers share.
fn graphs() -> impl Iterator<Item = (String, Graph, f64)> {
    let kneser = [(9, 3), (10, 5), (11, 4), (16, 3), (12, 5), (14, 4)].map(|(n, k)| {
        let star = (1..k).fold(1, |count, i| count * (n - i) / i);
        (format!("kneser-{n}-{k}"), Graph::kneser(n, k), f64::from(star))
    });
    let paley = [61, 101, 229, 401, 701, 997]
        .map(|p| (format!("paley-{p}"), Graph::paley(p), (p as f64).sqrt()));
    // Parity checks, Hamming's and Reed and Solomon's codes meet the bounds.
    let codes = [(7, 2, 3, 16), (8, 2, 4, 16), (4, 5, 3, 25), (6, 3, 2, 243), (3, 10, 2, 100)];
    let hamming = codes.into_iter().chain([(10, 2, 2, 512)]).map(|(n, q, d, size)| {
        (format!("hamming-{n}-{q}-{d}"), Graph::hamming(n, q, d), f64::from(size))
    });
    kneser.into_iter().chain(paley).chain(hamming)
}

pub fn run(arguments: &Arguments) -> Result<(), Box<dyn Error>> {
    if arguments.overhead {
        println!("{:34}{:>9}{:>9}", "problem", "seconds", "share");
        return arguments.files.iter().try_for_each(|file| overhead(file));
    }
    let scratch = tempfile::tempdir()?;
    let (folder, mut failures) = (arguments.keep.as_deref().unwrap_or(scratch.path()), 0);
    std::fs::create_dir_all(folder)?;
    println!(
        "{:34}{:>6}{:>10}{:>9}{:>7}{:>10}  value",
        "problem", "rows", "equations", "seconds", "MB", "bytes"
    );
    let mut measure = |name: String, problem: &Problem, known: Option<f64>| {
        let is_right =
            |value: f64| known.is_none_or(|known| (value / known - 1.0).abs() < TOLERANCE);
        optimum(&name, problem, folder)
            .map(|value| failures += usize::from(!value.is_some_and(is_right)))
    };
    for file in &arguments.files {
        let problem = sdpcert::input::load(file)?.problem;
        let name = file.file_name().unwrap_or_default().to_string_lossy();
        measure(name.to_string(), &problem, None)?;
        measure(format!("{name}-shuffled"), &rescale(&shuffle(&problem, 1), 1), None)?;
    }
    for (name, graph, value) in graphs().filter(|_| arguments.files.is_empty()) {
        if graph.order() <= arguments.vertices && name.contains(&arguments.only) {
            measure(format!("{name}-lovasz"), &shuffle(&graph.lovasz(), 1), Some(value))?;
            measure(format!("{name}-schrijver"), &shuffle(&graph.schrijver(), 1), Some(value))?;
        }
    }
    if failures == 0 {
        Ok(())
    } else {
        Err(format!("{failures} optima are missing or wrong").into())
    }
}

/// Prints a row of the table, and returns the optimum if it was proved.
fn optimum(name: &str, problem: &Problem, folder: &Path) -> Result<Option<f64>, Box<dyn Error>> {
    let [file, certificate] = ["dat-s", "cert"].map(|extension| format!("{name}.{extension}"));
    std::fs::write(folder.join(&file), sdpcert::input::write_sdpa(problem).0)?;
    let words = ["prove", &file, "-o", &certificate, "--optimum", "--json", "--time-limit", "120"];
    let words: Vec<_> =
        [sibling("sdpcert")?.into()].into_iter().chain(words.map(OsString::from)).collect();
    let run = Clock::Processor.best(&words, None, folder)?;
    let answer: Value = serde_json::from_slice(&run.output).unwrap_or_default();
    let value =
        answer["lower"].as_str().and_then(|text| text.parse::<BigRational>().ok()?.to_f64());
    let value = value.filter(|_| answer["claim"] == "optimal");
    println!(
        "{name:34}{:6}{:10}{:9.2}{:7.0}{:10}  {}",
        problem.blocks[0].size(),
        problem.constraints.len(),
        run.seconds,
        run.megabytes.unwrap_or(f64::NAN),
        folder.join(certificate).metadata().map_or(0, |file| file.len()),
        value.map_or_else(|| answer["claim"].to_string(), |value| value.to_string())
    );
    Ok(value)
}

/// Prints the wall time of bounds, without reading the file, and the share of the search for symmetry.
fn overhead(file: &Path) -> Result<(), Box<dyn Error>> {
    let (loaded, mut options) = (sdpcert::input::load_model(file)?, Options::default());
    let (sender, reports) = mpsc::channel();
    (options.side, options.goal) = (loaded.side, Goal::Bounds { tolerance: 1e-6 });
    options.time_limit = Some(Duration::from_secs(60));
    options.progress = Some(Arc::new(move |report| {
        if report.contains("symmetry") {
            drop(sender.send((Instant::now(), report.to_owned())));
        }
    }));
    let start = Instant::now();
    let failure = prove_model(&loaded.problem, &options).err().map(|why| format!("; {why}"));
    let seconds = start.elapsed().as_secs_f64();
    let (share, outcome) = match (reports.try_recv(), reports.try_recv()) {
        (Ok((from, _)), Ok((to, outcome))) => ((to - from).as_secs_f64() / seconds, outcome),
        _ => (0.0, "symmetry was not sought".into()),
    };
    let name = file.file_name().unwrap_or_default().to_string_lossy();
    println!(
        "{name:34}{seconds:9.3}{:8.1}%  {outcome}{}",
        100.0 * share,
        failure.unwrap_or_default()
    );
    Ok(())
}
