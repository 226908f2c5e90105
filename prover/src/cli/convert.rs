//! The `convert` command, and the reading and writing of problems that `prove` shares with it.

use super::Failure;
use super::output::{self, Destination, has_extension};
use crate::input::{self, Loaded};
use sdpcert_format::problem::{Problem, Side};
use std::path::{Path, PathBuf};

/// More changes than this are counted, not listed.
const LISTED_CHANGES: usize = 10;

#[derive(clap::Args)]
pub struct Convert {
    /// The problem, in any format that `prove` reads
    #[arg(value_name = "IN")]
    input: PathBuf,
    /// NAME.sdp for .sdp text, - for the same on standard output, any other name for SDPA
    #[arg(value_name = "OUT")]
    output: PathBuf,
    /// Replace numbers that look rounded by the nearest simple fractions
    #[arg(long)]
    rationalize: bool,
}

/// A warning or a note, for standard error.
pub type Remark = (&'static str, String);

impl Convert {
    pub fn run(&self) -> Result<(), Failure> {
        let (loaded, mut remarks) = load(&self.input, self.rationalize)?;
        if self.output == Path::new("-") {
            output::print(&loaded.problem.to_string())?;
        } else {
            remarks.extend(write(&loaded.problem, &destination(&self.output, &[&self.input])?)?);
        }
        if loaded.side == Side::Lmi {
            remarks.push((
                "note",
                "the input's own problem is the lmi side of the output: use --side lmi".into(),
            ));
        }
        remarks.iter().for_each(|(label, message)| output::tell(label, message));
        Ok(())
    }
}

/// Reads a problem, and reports what is suspect about it or was changed.
pub fn load(path: &Path, rationalize: bool) -> Result<(Loaded, Vec<Remark>), Failure> {
    let mut loaded = input::load(path).map_err(Failure::input)?;
    let mut remarks = Vec::new();
    if rationalize {
        let changes = loaded.rationalize();
        let summary = match changes.len() {
            0 => "--rationalize changed nothing".to_owned(),
            count => format!(
                "--rationalize made another problem, by changing {count} of the file's numbers"
            ),
        };
        remarks.push(("note", summary));
        remarks.extend(
            changes.iter().take(LISTED_CHANGES).map(|change| ("changed", change.to_string())),
        );
        if changes.len() > LISTED_CHANGES {
            remarks.push(("changed", format!("and {} more", changes.len() - LISTED_CHANGES)));
        }
    }
    remarks.extend(loaded.warnings.iter().map(|warning| ("warning", warning.clone())));
    Ok((loaded, remarks))
}

/// A place for a problem, unless its name promises a format that cannot be written.
pub fn destination(path: &Path, inputs: &[&PathBuf]) -> Result<Destination, Failure> {
    if ["cbf", "mat", "gz"].iter().any(|extension| has_extension(path, extension)) {
        return Err(Failure::about(
            path.display(),
            "only SDPA sparse (.dat-s) and .sdp text can be written",
        ));
    }
    Destination::new(path, inputs)
}

/// Writes a problem in the format that the file's name suggests, and reports what is lost in it.
pub fn write(problem: &Problem, file: &Destination) -> Result<Vec<Remark>, Failure> {
    let (text, notes) = if has_extension(&file.path, "sdp") {
        (problem.to_string(), Vec::new())
    } else {
        input::write_sdpa(problem)
    };
    file.write(text.as_bytes())?;
    Ok(notes.into_iter().map(|note| ("warning", note)).collect())
}
