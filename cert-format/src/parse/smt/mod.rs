//! SMT-LIB 2.6 scripts in the logics QF_NRA and QF_LRA.
//!
//! A `check-sat` becomes the statement that its assertions imply `False`. That holds exactly if they
//! are unsatisfiable, and a counterexample is a model.

mod elaborate;
mod names;
mod script;
mod sexp;
mod term;
mod theory;
mod translate;

pub use script::{Effect, Script};
pub use sexp::{Atom, Command, Commands, Sexp, written};
pub use term::{Id, Operation, Sort, Term, Terms};
pub use translate::Query;

use super::{Cause, Doubts, ReadError, limits};
use crate::malformed;
use sdpcert_kernel::question::Statement;

/// Whether a text starts with a command of SMT-LIB.
pub(super) fn is_script(bytes: &[u8]) -> bool {
    let lines = bytes.split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii);
    let mut lines = lines.filter(|line| !line.is_empty() && !line.starts_with(b";"));
    let first = lines.next().map(|line| line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(line));
    let first =
        first.filter(|line| !line.is_empty() && !line.starts_with(b";")).or_else(|| lines.next());
    let Some(rest) = first.and_then(|line| line.strip_prefix(b"(")) else { return false };
    let rest = if rest.is_empty() { lines.next().unwrap_or_default() } else { rest.trim_ascii() };
    let starts =
        ["set-", "declare-", "define-", "get-", "check-sat", "assert", "push", "reset", "echo"];
    starts.iter().any(|start| rest.starts_with(start.as_bytes()))
}

/// What the last `check-sat` of a script asks. Any command that cannot be carried out is refused.
pub(super) fn read(bytes: &[u8], doubts: &mut Doubts) -> Result<Statement, ReadError> {
    limits::file_bytes(bytes.len())?;
    let commands = || Commands::new(bytes.iter().copied());
    let has_name = |command: &Result<Command, _>, start: &str| {
        command
            .as_ref()
            .is_ok_and(|command| command.name().is_some_and(|name| name.starts_with(start)))
    };
    let until_exit = commands().take_while(|command| !has_name(command, "exit"));
    let checks = until_exit.filter(|command| has_name(command, "check-sat")).count();

    let (mut script, mut met, mut last) = (Script::default(), 0, None);
    for command in commands() {
        let command = command?;
        match script.execute(&command)? {
            Effect::Exit => break,
            Effect::Check(assumptions) => {
                met += 1;
                if met == checks {
                    let at = |cause: Cause| cause.at(command.whole().line());
                    last = Some(script.query(&assumptions).map_err(at)?.statement);
                    if checks > 1 {
                        let doubt = malformed!("the script has {checks} `check-sat` commands");
                        doubts.warn(at(doubt), "the last of them alone");
                    }
                }
            }
            Effect::Changed | Effect::None => {}
        }
    }
    last.ok_or_else(|| malformed!("the script has no `check-sat`").into())
}
