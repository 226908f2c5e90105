//! Proves and checks every problem of a folder, beside floating-point solvers on the same files.

use crate::peers::{Peer, is_installed, without_fractions};
use crate::timing::{Clock, Run};
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive};
use serde_json::Value;
use std::error::Error;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;

/// The endings of the files that are taken as problems.
const PROBLEMS: [&str; 6] = ["dat-s", "dat", "sdp", "cbf", "mat", "gz"];

/// Times are those of whole processes, with the best of five for short ones. The
/// programs are the `sdpcert` and `sdpcert-check` beside this one, so build the whole workspace
/// first. Peak memory needs GNU `time`.
#[derive(clap::Args)]
pub struct Arguments {
    /// The folder of problems.
    folder: PathBuf,
    /// Take only the files whose names contain one of these.
    #[arg(long, value_name = "TEXT", value_delimiter = ',')]
    only: Vec<String>,
    /// Leave out the files whose names contain one of these.
    #[arg(long, value_name = "TEXT", value_delimiter = ',')]
    skip: Vec<String>,
    /// The solvers to compare with. The ratio is to the first.
    #[arg(long, value_delimiter = ',', default_value = "csdp")]
    peers: Vec<Peer>,
    /// Run no other solver.
    #[arg(long, alias = "no-csdp")]
    no_peers: bool,
    /// Leave out of the mean ratios the problems on which the first peer takes less than this.
    #[arg(long, value_name = "SECONDS", default_value_t = 0.0)]
    least: f64,
    /// Measure processor time on one thread, in place of the wall clock. It needs bash.
    #[arg(long)]
    processor_time: bool,
    /// The limit for each run of sdpcert and of a peer.
    #[arg(long, value_name = "SECONDS", default_value_t = 60)]
    time_limit: u32,
    /// Passed on to `sdpcert prove`, such as `--bounds`. They come last.
    #[arg(allow_hyphen_values = true, trailing_var_arg = true)]
    prove: Vec<String>,
}

/// What was measured on one problem.
struct Row {
    answer: Value,
    prove: f64,
    /// Only for a certificate that the stand-alone checker verifies.
    check: Option<f64>,
    megabytes: Option<f64>,
    certificate_bytes: Option<u64>,
    /// The run of each peer that answers.
    peers: Vec<Option<Run>>,
}

pub fn run(arguments: &Arguments) -> Result<(), Box<dyn Error>> {
    let mut files = Vec::new();
    for entry in arguments
        .folder
        .read_dir()
        .map_err(|error| format!("{}: {error}", arguments.folder.display()))?
    {
        files.push(std::path::absolute(entry?.path())?);
    }
    files.retain(|path| arguments.wants(path));
    files.sort();
    if files.is_empty() {
        return Err("no problem files match".into());
    }
    let (peers, missing): (Vec<Peer>, Vec<Peer>) = (arguments.peers.iter())
        .filter(|_| !arguments.no_peers)
        .partition(|peer| is_installed(peer.program()));
    for peer in missing {
        eprintln!("{} is not on the PATH, so it is left out", peer.program());
    }
    let clock = if arguments.processor_time { Clock::Processor } else { Clock::Wall };
    let tools = Tools { peers, clock };

    let width = files.iter().map(|path| name(path).len()).max().unwrap_or(0).max("problem".len());
    let print = |name: &str, cells: Vec<String>| {
        println!(
            "{name:width$} {:10}{}",
            cells[0],
            cells[1..].iter().map(|cell| format!(" {cell:>8}")).collect::<String>()
        );
    };
    let headings =
        ["claim", "rank", "degree", "steps", "width", "prove/s", "check/s", "peak/MB", "cert/kB"];
    let times = tools.peers.iter().map(|peer| format!("{}/s", peer.name()));
    let headings = headings
        .map(String::from)
        .into_iter()
        .chain(times)
        .chain(["ratio", "their/MB"].map(String::from));
    print("problem", headings.collect());
    let mut rows = Vec::new();
    for path in &files {
        let row = tools.measure(path, arguments)?;
        print(&name(path), row.cells());
        rows.push(row);
    }
    summarise(&rows);
    compare(&rows, &tools.peers, arguments.least);
    Ok(())
}

impl Arguments {
    fn wants(&self, path: &Path) -> bool {
        let mentions = |texts: &[String]| texts.iter().any(|text| name(path).contains(text));
        PROBLEMS.iter().any(|&ending| path.extension().is_some_and(|own| own == ending))
            && (self.only.is_empty() || mentions(&self.only))
            && !mentions(&self.skip)
    }
}

fn name(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

/// The outside programs that are at hand.
struct Tools {
    peers: Vec<Peer>,
    clock: Clock,
}

impl Tools {
    fn measure(&self, problem: &Path, arguments: &Arguments) -> Result<Row, Box<dyn Error>> {
        let scratch = tempfile::tempdir()?;
        let [certificate, sdpa] =
            ["proof.cert", "problem.dat-s"].map(|name| scratch.path().join(name));
        let (sdpcert, limit) = (sibling("sdpcert")?, arguments.time_limit.to_string());

        let best = |words: &[OsString]| self.clock.best(words, None, scratch.path());

        let mut words: Vec<OsString> =
            vec![(&sdpcert).into(), "prove".into(), problem.into(), "-o".into()];
        words.extend([(&certificate).into(), "--json".into(), "--time-limit".into(), limit.into()]);
        words.extend(arguments.prove.iter().map(OsString::from));
        let proved = best(&words)?;
        let answer = serde_json::from_slice(&proved.output).unwrap_or_default();

        let checked = best(&[sibling("sdpcert-check")?.into(), (&certificate).into()])?;
        if !self.peers.is_empty() {
            if problem.extension().is_some_and(|ending| ending == "dat-s") {
                std::fs::write(&sdpa, std::fs::read(problem)?)?;
            } else {
                Command::new(&sdpcert).arg("convert").args([problem, &sdpa]).output()?;
            }
            if let Ok(text) = std::fs::read_to_string(&sdpa) {
                std::fs::write(&sdpa, without_fractions(&text))?;
            }
        }
        let run = |peer: &Peer| {
            let file = if *peer == Peer::Clarabel { problem } else { &sdpa };
            peer.run(file, arguments.time_limit, self.clock, scratch.path())
        };
        Ok(Row {
            answer,
            prove: proved.seconds,
            check: (checked.code == Some(0)).then_some(checked.seconds),
            megabytes: proved.megabytes,
            certificate_bytes: certificate.metadata().ok().map(|metadata| metadata.len()),
            peers: self.peers.iter().map(run).collect::<Result<_, _>>()?,
        })
    }
}

pub fn sibling(program: &str) -> Result<PathBuf, Box<dyn Error>> {
    let path = std::env::current_exe()?
        .with_file_name(format!("{program}{}", std::env::consts::EXE_SUFFIX));
    let missing = format!("{} is missing: run cargo build --release --workspace", path.display());
    if path.exists() { Ok(path) } else { Err(missing.into()) }
}

impl Row {
    /// Our time over a peer's, if our certificate is verified.
    fn ratio(&self, peer: Option<f64>) -> Option<f64> {
        self.check.and(peer).map(|peer| self.prove / peer)
    }

    /// The time of a peer, by its place.
    fn peer(&self, place: usize) -> Option<f64> {
        Some(self.peers.get(place)?.as_ref()?.seconds)
    }

    fn first_peer_megabytes(&self) -> Option<f64> {
        self.peers.first()?.as_ref()?.megabytes
    }

    /// The distance between the bounds, in the sense of `--tolerance`.
    fn width(&self) -> Option<f64> {
        let bound = |key: &str| self.answer[key].as_str()?.parse::<BigRational>().ok();
        let (lower, upper) = (bound("lower")?, bound("upper")?);
        ((&upper - &lower) / lower.abs().min(upper.abs()).max(One::one())).to_f64()
    }

    fn cells(&self) -> Vec<String> {
        let number = |value: Option<f64>, places: usize| {
            value.map_or("-".to_owned(), |value| format!("{value:.places$}"))
        };
        let count = |key: &str| number(self.answer[key].as_f64(), 0);
        let claim = match (self.answer["claim"].as_str(), self.certificate_bytes, self.check) {
            (_, Some(_), None) => "REJECTED",
            (Some("bounds"), ..) if self.answer["lower"].is_null() => "upper",
            (Some("bounds"), ..) if self.answer["upper"].is_null() => "lower",
            (claim, ..) => claim.unwrap_or("error"),
        };
        let own = [
            claim.to_owned(),
            if self.answer["max_rank_proved"] == false { ">=" } else { "" }.to_owned()
                + &count("rank"),
            count("degree"),
            count("steps"),
            self.width().map_or("-".to_owned(), |width| format!("{width:.0e}")),
            number(Some(self.prove), 3),
            number(self.check, 3),
            number(self.megabytes, 0),
            number(self.certificate_bytes.map(|bytes| bytes as f64 / 1000.0), 1),
        ];
        let peers = (0..self.peers.len()).map(|place| number(self.peer(place), 3));
        own.into_iter()
            .chain(peers)
            .chain([number(self.ratio(self.peer(0)), 2), number(self.first_peer_megabytes(), 0)])
            .collect()
    }
}

fn summarise(rows: &[Row]) {
    let decided = rows.iter().filter(|row| row.check.is_some()).count();
    let unproved_ranks = rows.iter().filter(|row| row.answer["max_rank_proved"] == false).count();
    println!(
        "\ndecided: {decided} of {}, {unproved_ranks} of them without a proof of maximum rank",
        rows.len()
    );

    let mut times: Vec<f64> = rows.iter().map(|row| row.prove).collect();
    times.sort_by(f64::total_cmp);
    let median = (times[(times.len() - 1) / 2] + times[times.len() / 2]) / 2.0;
    println!(
        "prove time, over all problems: median {median:.3} s, maximum {:.3} s",
        times[times.len() - 1]
    );
    if let Some(most) = rows.iter().filter_map(|row| row.megabytes).reduce(f64::max) {
        println!("peak memory: at most {most:.0} MB");
    }
    let optimal = rows.iter().filter(|row| row.answer["claim"] == "optimal").count();
    if let Some(widest) = rows.iter().filter_map(Row::width).reduce(f64::max) {
        println!("exact optima: {optimal}; widest bounds: {widest:.1e}");
    }
    let faster = rows.iter().filter(|row| row.check.is_some_and(|check| check < row.prove)).count();
    println!("checking is faster than proving: {faster} of {decided}");
}

/// Prints the ratios to each peer, and to the fastest on each problem.
fn compare(rows: &[Row], peers: &[Peer], least: f64) {
    let print = |name: &str, time: &dyn Fn(&Row) -> Option<f64>| {
        let counted = rows.iter().filter(|row| row.peer(0).is_none_or(|time| time >= least));
        let ratios: Vec<f64> = counted.filter_map(|row| row.ratio(time(row))).collect();
        if let Some(most) = ratios.iter().copied().reduce(f64::max) {
            let mean =
                (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
            println!(
                "prove time / {name}: geometric mean {mean:.2}, at most {most:.1}, over the {} that both answer",
                ratios.len()
            );
        }
    };
    for (k, peer) in peers.iter().enumerate() {
        print(peer.name(), &|row| row.peer(k));
    }
    if peers.len() > 1 {
        print("the fastest", &|row| {
            row.peers.iter().flatten().map(|run| run.seconds).reduce(f64::min)
        });
    }
}
