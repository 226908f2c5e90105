//! Reading and writing the problems that the commands are given.

use super::failure::Failure;
use super::files::Destination;
use super::terminal::Remark;
use crate::flag::Flag;
use crate::input::{self, Approximation, Loaded, has_extension};
use sdpcert_format::model::Model;
use sdpcert_format::problem::{Problem, Side};
use sdpcert_format::read;
use sdpcert_format::sos::SosProblem;
use sdpcert_format::theorem::Topic;
use std::path::{Path, PathBuf};

/// More changes than this are counted, not listed.
const LISTED_CHANGES: usize = 10;

/// Reads a problem, and reports what is suspect about it or was changed.
pub fn load(path: &Path, rationalize: bool) -> Result<(Loaded<Model>, Vec<Remark>), Failure> {
    let bytes = input::read_bytes(path).map_err(Failure::input)?;
    let parsed = Loaded::parse_file(path, &bytes).map(|loaded| (loaded, Vec::new()));
    let parsed = parsed
        .or_else(|error| rationalize.then(|| Loaded::parse_unified(&bytes)).flatten().ok_or(error));
    let (mut loaded, mut changes) = parsed.map_err(|error| {
        let is_polynomial = read::polynomial(&bytes).is_ok_and(|sos| is_nonlinear(&sos));
        let hint = if is_polynomial { "; for a polynomial, use `sdpcert sos`" } else { "" };
        Failure::input(format!("{error}{hint}"))
    })?;
    let mut remarks = Vec::new();
    if rationalize {
        changes.extend(loaded.restore());
        let summary = match changes.len() {
            0 => format!("{} changed nothing", Flag::Rationalize),
            count => format!(
                "{} made another problem, by changing {count} of the file's numbers",
                Flag::Rationalize
            ),
        };
        remarks.push(("note", summary));
        remarks
            .extend(changes.iter().take(LISTED_CHANGES).map(|change| ("changed", change.clone())));
        if changes.len() > LISTED_CHANGES {
            remarks.push(("changed", format!("and {} more", changes.len() - LISTED_CHANGES)));
        }
    }
    remarks.extend(loaded.warnings.iter().map(|warning| ("warning", warning.clone())));
    Ok((loaded, remarks))
}

/// Says so if the file's author means the lmi side, which its format cannot state.
pub fn side_of_tool(loaded: &Loaded<Model>) -> Option<Remark> {
    let tool = loaded.lmi_tool?;
    Some((
        "note",
        format!(
            "{tool} writes a model as the lmi side: for the model itself, use {}",
            Flag::LmiSide
        ),
    ))
}

/// Reads an approximate solution of one side, and reports what is suspect about it.
pub fn approximation(
    path: &Path,
    problem: &Problem,
    side: Side,
    remarks: &mut Vec<Remark>,
) -> Result<Approximation, Failure> {
    let bytes = input::read_bytes(path).map_err(Failure::input)?;
    let (approximation, warnings) = Approximation::parse_for(side, &bytes, problem)
        .map_err(|error| Failure::about(path.display(), error))?;
    remarks.extend(warnings.into_iter().map(|warning| ("warning", warning)));
    Ok(approximation)
}

fn is_nonlinear(sos: &SosProblem) -> bool {
    sos.polynomial.iter().any(|(monomial, _)| monomial.iter().sum::<u32>() > 1)
}

/// The problem in a file of any format, or else the polynomial in it.
pub fn load_stated(path: &Path) -> Result<(Topic, Option<Side>), String> {
    let file = load_file(path)?;
    let side = file.side;
    Ok((file.into_topic().map_err(|error| error.to_string())?, side))
}

/// Like [`load_stated`], with the warnings about second readings. Any `.sdp` file has its legend.
pub fn load_file(path: &Path) -> Result<read::File, String> {
    let bytes = input::read_bytes(path).map_err(|error| error.to_string())?;
    let Loaded { mut problem, side, readings, .. } = match Loaded::parse_file(path, &bytes) {
        Ok(loaded) => loaded,
        Err(error) => return read::file(&bytes).map_err(|_| error.to_string()),
    };
    if problem.legend.is_empty() {
        problem = read::model_with_legend(&bytes).unwrap_or(problem);
    }
    let mut file = read::File::from((Topic::Program(problem), Some(side)));
    file.warnings = readings;
    Ok(file)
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
pub fn write(model: &Model, file: &Destination) -> Result<Vec<Remark>, Failure> {
    let (text, notes) = match model.rational() {
        _ if has_extension(&file.path, "sdp") => (model.to_string(), Vec::new()),
        Some(problem) => input::write_sdpa(problem),
        None => {
            let cause = "SDPA has no irrational numbers or strict inequalities: write an .sdp file";
            return Err(Failure::about(file.path.display(), cause));
        }
    };
    file.write(text.as_bytes())?;
    Ok(notes.into_iter().map(|note| ("warning", note)).collect())
}
