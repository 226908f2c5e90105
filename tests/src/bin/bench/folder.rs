//! Proves and checks every problem of a folder, beside CSDP on the same files.

use serde_json::Value;
use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

/// The endings of the files that are taken as problems.
const PROBLEMS: [&str; 6] = ["dat-s", "dat", "sdp", "cbf", "mat", "gz"];
/// A run that is shorter than this is repeated, because noise is a large part of it.
const SHORT_SECONDS: f64 = 0.25;
const SHORT_RUNS: usize = 3;
/// CSDP's verdicts have exit codes below this. Files that it refuses, and `timeout`, give more.
const VERDICTS: i32 = 100;

/// Times are the wall-clock times of whole processes, with the best of three for short ones. The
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
    /// Do not run csdp.
    #[arg(long)]
    no_csdp: bool,
    /// The limit for each run of sdpcert and of csdp.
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
    csdp: Option<f64>,
}

struct Run {
    seconds: f64,
    code: Option<i32>,
    output: Vec<u8>,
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
    let has = |program| Command::new(program).arg("--version").output().is_ok();
    let tools = Tools { time: has("time"), csdp: !arguments.no_csdp && has("csdp") };
    if !arguments.no_csdp && !tools.csdp {
        eprintln!("csdp is not on PATH, so there is nothing to compare with");
    }

    let width = files.iter().map(|path| name(path).len()).max().unwrap_or(0).max("problem".len());
    let print = |name: &str, cells: [String; 10]| {
        println!(
            "{name:width$} {:10}{}",
            cells[0],
            cells[1..].iter().map(|cell| format!(" {cell:>8}")).collect::<String>()
        );
    };
    let headings = [
        "claim", "rank", "degree", "steps", "prove/s", "check/s", "peak/MB", "cert/kB", "csdp/s",
        "ratio",
    ];
    print("problem", headings.map(String::from));
    let mut rows = Vec::new();
    for path in &files {
        let row = tools.measure(path, arguments)?;
        print(&name(path), row.cells());
        rows.push(row);
    }
    summarise(&rows);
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
    time: bool,
    csdp: bool,
}

impl Tools {
    fn measure(&self, problem: &Path, arguments: &Arguments) -> Result<Row, Box<dyn Error>> {
        let scratch = tempfile::tempdir()?;
        let [certificate, memory, sdpa] =
            ["proof.cert", "memory", "problem.dat-s"].map(|name| scratch.path().join(name));
        let (sdpcert, limit) = (sibling("sdpcert")?, arguments.time_limit.to_string());

        let mut prove = Command::new(if self.time { Path::new("time") } else { &sdpcert });
        if self.time {
            prove.args(["-f", "%M", "-o"]).args([&memory, &sdpcert]);
        }
        prove.arg("prove").arg(problem).arg("-o").arg(&certificate);
        let proved = best(prove.args(["--json", "--time-limit", &limit]).args(&arguments.prove))?;
        let answer = serde_json::from_slice(&proved.output).unwrap_or_default();
        let kilobytes = std::fs::read_to_string(&memory)
            .ok()
            .and_then(|text| text.lines().last()?.parse::<f64>().ok());

        let checked = best(Command::new(sibling("sdpcert-check")?).arg(&certificate))?;
        let csdp = self.csdp.then(|| {
            let is_sdpa = problem.extension().is_some_and(|ending| ending == "dat-s");
            if !is_sdpa {
                Command::new(&sdpcert).arg("convert").args([problem, &sdpa]).output()?;
            }
            // CSDP reads its parameters from the current folder, so it gets an empty one.
            let mut csdp = Command::new("timeout");
            csdp.args([&limit, "csdp"])
                .arg(if is_sdpa { problem } else { &sdpa })
                .current_dir(&scratch);
            for (variable, _) in std::env::vars_os()
                .filter(|(name, _)| name.as_encoded_bytes().starts_with(b"OPENBLAS_"))
            {
                csdp.env_remove(variable);
            }
            best(&mut csdp)
        });
        let answered = |run: &Run| run.code.is_some_and(|code| code < VERDICTS);
        Ok(Row {
            answer,
            prove: proved.seconds,
            check: (checked.code == Some(0)).then_some(checked.seconds),
            megabytes: kilobytes.map(|kilobytes| kilobytes / 1024.0),
            certificate_bytes: certificate.metadata().ok().map(|metadata| metadata.len()),
            csdp: csdp.transpose()?.filter(answered).map(|run| run.seconds),
        })
    }
}

fn sibling(program: &str) -> Result<PathBuf, Box<dyn Error>> {
    let path = std::env::current_exe()?
        .with_file_name(format!("{program}{}", std::env::consts::EXE_SUFFIX));
    let missing = format!("{} is missing: run cargo build --release --workspace", path.display());
    if path.exists() { Ok(path) } else { Err(missing.into()) }
}

/// The fastest run of a command.
fn best(command: &mut Command) -> std::io::Result<Run> {
    let mut once = || {
        let start = Instant::now();
        let output = command.stderr(Stdio::null()).output()?;
        let seconds = start.elapsed().as_secs_f64();
        Ok::<_, std::io::Error>(Run { seconds, code: output.status.code(), output: output.stdout })
    };
    let mut best = once()?;
    for _ in 1..if best.seconds < SHORT_SECONDS { SHORT_RUNS } else { 1 } {
        best.seconds = best.seconds.min(once()?.seconds);
    }
    Ok(best)
}

impl Row {
    fn ratio(&self) -> Option<f64> {
        self.check.and(self.csdp).map(|csdp| self.prove / csdp)
    }

    fn cells(&self) -> [String; 10] {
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
        [
            claim.to_owned(),
            if self.answer["max_rank_proved"] == false { ">=" } else { "" }.to_owned()
                + &count("rank"),
            count("degree"),
            count("steps"),
            number(Some(self.prove), 3),
            number(self.check, 3),
            number(self.megabytes, 0),
            number(self.certificate_bytes.map(|bytes| bytes as f64 / 1000.0), 1),
            number(self.csdp, 3),
            number(self.ratio(), 2),
        ]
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
    let logarithms: Vec<f64> = rows.iter().filter_map(Row::ratio).map(f64::ln).collect();
    if !logarithms.is_empty() {
        let mean = (logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp();
        println!(
            "prove time / csdp time: geometric mean {mean:.2}, over the {} that both answer",
            logarithms.len()
        );
    }
    let faster = rows.iter().filter(|row| row.check.is_some_and(|check| check < row.prove)).count();
    println!("checking is faster than proving: {faster} of {decided}");
}
