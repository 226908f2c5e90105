//! Times whole processes.

use crate::peers::is_installed;
use std::ffi::OsString;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

/// A run that is shorter than this is repeated, because noise is a large part of it.
const SHORT_SECONDS: f64 = 0.25;
const SHORT_RUNS: usize = 5;
/// Runs its arguments, and ends standard error with their user and system time, to the millisecond.
const TIMED: &str = r#"TIMEFORMAT=$'\n%3U %3S'; time "$@" 2>/dev/null"#;

/// What is measured.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Clock {
    /// The wall clock, with all cores in use.
    Wall,
    /// Processor time on one thread, which other work on the machine disturbs far less.
    Processor,
}

/// The outcome of a command, and its least time.
pub struct Run {
    pub seconds: f64,
    /// Its peak memory, if GNU `time` is installed.
    pub megabytes: Option<f64>,
    pub code: Option<i32>,
    pub output: Vec<u8>,
}

impl Clock {
    /// The fastest run of a program with its arguments, in a folder.
    ///
    /// Only the first is watched for its memory and for the limit, since that adds a millisecond or two.
    pub fn best(
        self,
        words: &[OsString],
        limit: Option<u32>,
        folder: &Path,
    ) -> std::io::Result<Run> {
        let memory =
            is_installed("time").then(|| ["time", "-f", "%M", "-o", "memory"].map(OsString::from));
        let timeout = limit.map(|limit| ["timeout".into(), limit.to_string().into()]);
        let watchers = memory.into_iter().flatten().chain(timeout.into_iter().flatten());
        let mut best =
            self.once(&watchers.chain(words.iter().cloned()).collect::<Vec<_>>(), folder)?;
        let report = std::fs::read_to_string(folder.join("memory")).unwrap_or_default();
        best.megabytes =
            report.lines().last().and_then(|line| Some(line.parse::<f64>().ok()? / 1024.0));
        for _ in 1..if best.seconds < SHORT_SECONDS { SHORT_RUNS } else { 1 } {
            best.seconds = best.seconds.min(self.once(words, folder)?.seconds);
        }
        Ok(best)
    }

    fn once(self, words: &[OsString], folder: &Path) -> std::io::Result<Run> {
        let mut command =
            Command::new(if self == Self::Wall { words[0].as_os_str() } else { "bash".as_ref() });
        if self == Self::Wall {
            command.args(&words[1..]).env_remove("OPENBLAS_NUM_THREADS");
        } else {
            command.args(["-c", TIMED, "bash"]).args(words);
            command.envs(["RAYON", "OPENBLAS", "OMP"].map(|of| (format!("{of}_NUM_THREADS"), "1")));
        }
        let start = Instant::now();
        let output = command.current_dir(folder).output()?;
        let seconds = if self == Self::Wall {
            start.elapsed().as_secs_f64()
        } else {
            let text = String::from_utf8_lossy(&output.stderr);
            text.split_whitespace().rev().take(2).filter_map(|time| time.parse::<f64>().ok()).sum()
        };
        Ok(Run { seconds, megabytes: None, code: output.status.code(), output: output.stdout })
    }
}
