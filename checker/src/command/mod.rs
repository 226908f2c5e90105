//! The `check` command, for any program that wants to offer it.

mod arguments;
pub(crate) mod binding;
mod files;
mod host;
mod memory;
mod outcome;

pub use arguments::Arguments;
pub use files::{
    FileReader, Reader, Stated, TopicReader, read_trusted, read_trusted_file, read_trusted_topic,
};
pub use host::Stage;
pub use memory::{Held, run_in_memory};

use arguments::{REJECTED, UNREADABLE};
use host::Disk;
use outcome::Outcome;
use sdpcert_format::certificate::Subject;
use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

/// A [`Reader`] that does not know which side a file states.
pub type Loader<'a> = &'a dyn Fn(&Path) -> Result<Subject, String>;

/// [`read_trusted`], as a [`Loader`].
pub fn load_trusted(path: &Path) -> Result<Subject, String> {
    read_trusted(path).map(|(subject, _)| subject)
}

/// [`run_with`], for a [`Loader`].
pub fn run(arguments: &Arguments, load: Loader) -> ExitCode {
    run_with(arguments, &|path| load(path).map(|subject| (subject, None)))
}

/// [`run_on_topics`], for a [`Reader`].
pub fn run_with(arguments: &Arguments, reader: Reader) -> ExitCode {
    run_on_topics(arguments, &|path| reader(path).map(|(subject, side)| (subject.into(), side)))
}

/// [`run_on_files`], for a [`TopicReader`].
pub fn run_on_topics(arguments: &Arguments, reader: TopicReader) -> ExitCode {
    run_on_files(arguments, &|path| reader(path).map(Into::into))
}

/// Runs the command. Its result goes to standard output, and warnings and a refusal to standard error.
pub fn run_on_files(arguments: &Arguments, reader: FileReader) -> ExitCode {
    let outcome = Outcome::new(arguments, &Disk(reader));
    // If even standard error fails, the exit code still tells.
    for note in &outcome.notes {
        let _ = writeln!(io::stderr(), "warning: {note}");
    }
    if let Err((code, message)) = &outcome.verdict {
        let verdict = if *code == REJECTED { "rejected" } else { "error" };
        let _ = writeln!(io::stderr(), "{verdict}: {message}");
    }
    let output = match &outcome.verdict {
        _ if arguments.json => format!("{}\n", outcome.to_json()),
        Ok(accepted) => accepted.to_string(),
        Err(_) => String::new(),
    };
    match io::stdout().write_all(output.as_bytes()) {
        // A reader that has seen enough, such as `head`, does not change the verdict.
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => UNREADABLE.into(),
        _ => outcome.code().into(),
    }
}
