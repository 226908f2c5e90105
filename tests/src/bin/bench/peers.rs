//! The floating-point solvers that sdpcert is timed beside.

use crate::timing::{Clock, Run};
use std::ffi::OsString;
use std::path::Path;

/// A solver's verdicts have exit codes below this. Files that it refuses, and `timeout`, give more.
const VERDICTS: i32 = 100;

/// Prints the processor time of the solver alone, so that starting Python does not count.
const SDPA_GMP: &str = "import sdpap, sys, time
problem = sdpap.importsdpa(sys.argv[1])
options = dict(print='no', epsilonStar=1e-30, epsilonDash=1e-30, lambdaStar=1e4, numThreads=1)
start = time.process_time()
sdpap.solve(*problem, options)
print(time.process_time() - start)";

/// A solver, which must be on the PATH.
#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Peer {
    /// Debian's coinor-csdp.
    Csdp,
    /// Debian's sdpa.
    Sdpa,
    /// Debian's dsdp.
    Dsdp,
    /// SDPA-GMP to 1e-30, which `python3` must have as `sdpa-multiprecision`.
    SdpaGmp,
    /// Clarabel on a SeDuMi or CBF file as it is, which `python3` must have with SciPy.
    Clarabel,
}

impl Peer {
    /// Its name in tables.
    pub fn name(self) -> &'static str {
        match self {
            Self::SdpaGmp => "gmp",
            Self::Clarabel => "clarabel",
            _ => self.program(),
        }
    }

    /// The name of its program.
    pub fn program(self) -> &'static str {
        match self {
            Self::Csdp => "csdp",
            Self::Sdpa => "sdpa",
            Self::Dsdp => "dsdp5",
            Self::SdpaGmp | Self::Clarabel => "python3",
        }
    }

    /// Its run on a file that it reads, if it answers within the limit.
    ///
    /// Solvers read their parameters from the current folder and write there, so it must be a new one.
    pub fn run(
        self,
        problem: &Path,
        limit: u32,
        clock: Clock,
        folder: &Path,
    ) -> std::io::Result<Option<Run>> {
        let mut words: Vec<OsString> = vec![self.program().into()];
        let script = match self {
            Self::SdpaGmp => Some(SDPA_GMP),
            Self::Clarabel => Some(include_str!("cone_peer.py")),
            _ => None,
        };
        words.extend(script.into_iter().flat_map(|script| ["-c", script]).map(OsString::from));
        words.push(problem.into());
        words.extend((self == Self::Sdpa).then(|| "sdpa.out".into()));
        let run = clock.best(&words, Some(limit), folder)?;
        if script.is_some() && run.code == Some(0) {
            let output = String::from_utf8_lossy(&run.output);
            let seconds = output.lines().last().and_then(|line| line.parse().ok());
            return Ok(seconds.map(|seconds| Run { seconds, ..run }));
        }
        Ok((script.is_none() && run.code.is_some_and(|code| code < VERDICTS)).then_some(run))
    }
}

/// An SDPA file with its fractions rounded to doubles, since no peer reads them.
pub fn without_fractions(text: &str) -> String {
    let rounded = |word: &str| {
        let (above, below) = word.trim_end().split_once('/')?;
        let value = above.parse::<f64>().ok()? / below.parse::<f64>().ok()?;
        Some(format!("{value:e}{}", &word[word.trim_end().len()..]))
    };
    let words = text.split_inclusive(char::is_whitespace);
    words.map(|word| rounded(word).unwrap_or_else(|| word.to_owned())).collect()
}

/// Whether a program is on the PATH.
pub fn is_installed(program: &str) -> bool {
    let path = std::env::var_os("PATH").unwrap_or_default();
    std::env::split_paths(&path).any(|folder| folder.join(program).is_file())
}
