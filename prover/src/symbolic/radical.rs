//! Small generators of the radical of an ideal, from Macaulay2.
//!
//! One `M2` process serves a whole search, over pipes, and writes no file. Beside it runs a shell
//! that kills it as soon as a pipe from us closes. That happens when the session is dropped, and
//! equally when our process ends in any other way.

use sdpcert_engine::algebra::{System, Variables, receive};
use sdpcert_engine::budget::Budget;
use sdpcert_engine::undecided::Undecided;
use std::io::{self, BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;

/// Defines `report`, which prints the generators on a line that starts with [`ANSWER`].
const PRELUDE: &str = include_str!("radical.m2");
const ANSWER: &str = "radical: ";

/// No user's settings, no dialogue, the same random choices each time, and an exit on any error.
const FLAGS: &str =
    "-q --silent --stop --no-debug --no-readline --no-prompts --no-randomize --print-width 0";

/// Waits for the end of its input, then kills the process group that is its argument.
const WATCHDOG: &str = r#"read -r _; kill -s KILL -- "-$0""#;

/// A running Macaulay2.
pub struct Macaulay2 {
    process: Child,
    watchdog: Option<Child>,
    requests: Sender<String>,
    /// Its standard output and standard error, line by line.
    lines: Receiver<String>,
}

impl Macaulay2 {
    pub fn start() -> Result<Self, Undecided> {
        let failed = |error: io::Error| Undecided::Macaulay2Failed(error.to_string());
        let (input, mut to_input) = io::pipe().map_err(failed)?;
        let (from_output, output) = io::pipe().map_err(failed)?;
        let process = in_own_group("M2")
            .args(FLAGS.split(' '))
            .stdin(input)
            .stderr(output.try_clone().map_err(failed)?)
            .stdout(output)
            .spawn()
            .map_err(|error| match error.kind() {
                io::ErrorKind::NotFound => Undecided::Macaulay2Missing,
                _ => failed(error),
            })?;
        let (requests, unsent) = mpsc::channel::<String>();
        let (heard, lines) = mpsc::channel();
        let mut session = Self { process, watchdog: None, requests, lines };
        let watchdog = in_own_group("/bin/sh")
            .args(["-c", WATCHDOG, &session.process.id().to_string()])
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn();
        session.watchdog = Some(watchdog.map_err(failed)?);
        // Either pipe can block, so each has a thread, which ends when the process does.
        thread::spawn(move || {
            let mut texts = [PRELUDE.to_owned()].into_iter().chain(unsent);
            texts.try_for_each(|text| to_input.write_all(text.as_bytes()))
        });
        thread::spawn(move || {
            let mut lines = BufReader::new(from_output).lines().map_while(Result::ok);
            lines.try_for_each(|line| heard.send(line))
        });
        Ok(session)
    }

    /// The system with the same solutions whose equations generate a radical ideal.
    pub fn radical(&self, system: &System, budget: &Budget) -> Result<System, Undecided> {
        if system.equations.iter().all(|equation| equation.is_constant()) {
            return Ok(system.clone());
        }
        // Our names may hold underscores, which Macaulay2 reads as subscripts.
        let names: Vec<_> =
            (0..system.variables.count()).map(|index| format!("v{index}")).collect();
        let symbols: Vec<_> = names.iter().map(|name| format!("symbol {name}")).collect();
        let renamed = System { variables: Variables::new(names), ..system.clone() };
        let request = format!(
            "R = QQ[{}]; report apply({{{}}}, f -> promote(f, R));\n",
            symbols.join(","),
            renamed.list(",")
        );
        // If it cannot be sent, the process has ended, and its last words say why.
        self.requests.send(request).ok();
        let mut complaint = None;
        while let Some(line) = receive(&self.lines, budget)? {
            if let Some(generators) = line.strip_prefix(ANSWER) {
                let equations = renamed.variables.parse(generators).map_err(|error| {
                    Undecided::Macaulay2Failed(format!("its answer cannot be read: {error}"))
                })?;
                return Ok(System { equations, ..system.clone() });
            }
            if line.contains("error") {
                complaint.get_or_insert(line);
            }
        }
        Err(Undecided::Macaulay2Failed(
            complaint.unwrap_or_else(|| "it ended without an answer".into()),
        ))
    }
}

impl Drop for Macaulay2 {
    fn drop(&mut self) {
        // Waiting closes the watchdog's input. It must act before the process id is given up.
        if let Some(watchdog) = &mut self.watchdog {
            watchdog.wait().ok();
        }
        self.process.kill().ok();
        self.process.wait().ok();
    }
}

/// A command that Ctrl-C does not reach, and whose children can be killed along with it.
fn in_own_group(program: &str) -> Command {
    let mut command = Command::new(program);
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut command, 0);
    command
}
