//! Reads problems and approximate solutions from the files that people have, and writes SDPA.
//!
//! SDPA sparse and `.sdp` files go to the trusted readers. The other formats are translated here, and
//! a certificate is about the translation.

mod approximation;
pub(crate) mod builder;
mod cbf;
mod conic;
mod decimal;
mod dense;
pub(crate) mod entries;
mod file;
mod mat;
mod norms;
mod numbers;
mod precision;
mod quadratic;
mod roots;
mod rounded;
mod sedumi;
mod space;
mod spellings;
mod table;
mod terms;
mod workspace;
mod write;

pub use approximation::Approximation;
pub(crate) use file::has_extension;
pub use file::{InputError, read_bytes};
pub(crate) use precision::{Precision, Uncertain};
pub use rounded::{Change, rationalize};
pub use write::write_sdpa;

use num_traits::Zero;
use sdpcert_format::malformed;
use sdpcert_format::model::Model;
use sdpcert_format::problem::{Problem, Side};
use sdpcert_format::read::{self, Cause, ReadError, Warning};
use std::path::Path;

/// A [`Problem`] or a [`Model`], as a file states it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Loaded<P = Problem> {
    /// The data. Its objective reports values in the file's own sense.
    pub problem: P,
    /// The side that is the file's own problem.
    pub side: Side,
    /// Signs that the file may not say what its author meant.
    pub warnings: Vec<String>,
    /// Those of the warnings that are about text with a second reading.
    pub readings: Vec<Warning>,
    /// Which numbers may be rounded.
    pub(crate) precision: Precision,
    /// The one of the warnings that says so.
    pub(crate) rounding: Option<String>,
    /// The tool that made the file, if it writes a model as the lmi side and the format cannot say so.
    pub(crate) lmi_tool: Option<&'static str>,
}

/// Reads SDPA (sparse or dense), `.sdp`, CBF or a SeDuMi `.mat` file, or any of them gzipped. The
/// format is recognised by content.
pub fn load(path: &Path) -> Result<Loaded, InputError> {
    load_model(path)?.into_plain().map_err(|error| InputError::new(path, error))
}

/// Like [`load`], for a file that may have irrational data, strict inequalities and names.
pub fn load_model(path: &Path) -> Result<Loaded<Model>, InputError> {
    Loaded::parse_file(path, &read_bytes(path)?)
}

impl<P> Loaded<P> {
    /// Replaces the warning about rounded data.
    fn warn_of_rounding(&mut self, warning: Option<String>) {
        self.warnings.retain(|other| Some(other) != self.rounding.as_ref());
        self.warnings.extend(warning.clone());
        self.rounding = warning;
    }
}

impl Loaded {
    /// Like [`load`], for the content of a file.
    pub fn parse(bytes: &[u8]) -> Result<Self, ReadError> {
        Loaded::parse_model(bytes)?.into_plain()
    }

    /// Applies [`rationalize`] to the problem, and updates the warnings.
    pub fn rationalize(&mut self) -> Vec<Change> {
        let changes = rationalize(&mut self.problem);
        self.warn_of_rounding(self.precision.warning([&self.problem]));
        changes
    }
}

impl Loaded<Model> {
    /// Like [`load_model`], for the content of a file.
    pub fn parse_model(bytes: &[u8]) -> Result<Self, ReadError> {
        let bytes = file::unzipped(bytes.into())?;
        let (mut warnings, mut precision) = (Vec::new(), Precision::default());
        let mut readings = Vec::new();
        let lmi_tool;
        let (problem, side) = if mat::is_mat(&bytes) {
            let (problem, is_yalmip) = sedumi::read(&bytes, &mut warnings)?;
            lmi_tool = is_yalmip.then_some("YALMIP");
            (problem.into(), Side::Matrix)
        } else {
            let text = read::decode(&bytes)?;
            (precision, lmi_tool) = (Precision::of(&text), credited_tool(&text));
            if cbf::is_cbf(&text) {
                cbf::read(&text)?
            } else if let Some(problem) = dense::read(&text, &mut readings)? {
                (problem.into(), Side::Matrix)
            } else {
                let (model, side, found) = read::model_and_warnings(&bytes)?;
                readings = found;
                warnings.extend(cut_off(&model.problem, &text));
                (model, side)
            }
        };
        warnings.extend(readings.iter().map(ToString::to_string));
        let mut loaded =
            Self { problem, side, warnings, readings, precision, rounding: None, lmi_tool };
        loaded.warn_of_rounding(loaded.rounding_warning());
        Ok(loaded)
    }

    /// Like [`Self::parse_model`]. The file's name serves only to explain a refusal.
    pub(crate) fn parse_file(path: &Path, bytes: &[u8]) -> Result<Self, InputError> {
        Self::parse_model(bytes).map_err(|error| {
            let is_named_mat = has_extension(path, "mat");
            let cause = malformed!("this is no MAT-file of level 5 (save with -v7)");
            InputError::new(
                path,
                if is_named_mat && !mat::is_mat(bytes) { cause.into() } else { error },
            )
        })
    }

    /// Reads `.sdp` text in which roundings of one number differ, as if they were all the most precise
    /// of them, and describes each change.
    pub(crate) fn parse_unified(bytes: &[u8]) -> Option<(Self, Vec<String>)> {
        let (text, changes) = spellings::unify(&read::decode(bytes).ok()?);
        read::model_with_legend(text.as_bytes()).ok()?;
        Some((Self::parse_model(text.as_bytes()).ok()?, changes))
    }

    /// Replaces what looks like a rounded fraction or `a + b √d`, updates the
    /// warnings, and describes each change. The result may have another answer.
    pub fn restore(&mut self) -> Vec<String> {
        let model = &mut self.problem;
        let mut changes: Vec<_> = roots::restore(model).iter().map(ToString::to_string).collect();
        let parts = model.parts.iter_mut().map(|part| &mut part.problem);
        let fractions = [&mut model.problem].into_iter().chain(parts).flat_map(rationalize);
        changes.extend(fractions.map(|change| change.to_string()));
        terms::drop_zero_parts(model);
        self.warn_of_rounding(self.rounding_warning());
        changes
    }

    fn rounding_warning(&self) -> Option<String> {
        let parts = self.problem.parts.iter().map(|part| &part.problem);
        self.precision.warning([&self.problem.problem].into_iter().chain(parts))
    }

    fn into_plain(self) -> Result<Loaded, ReadError> {
        let Self { problem: model, side, warnings, readings, precision, rounding, lmi_tool } = self;
        if model.rational().is_none() {
            let feature = "irrational data and strict inequalities in a plain problem";
            return Err(Cause::Unsupported(feature.into()).into());
        }
        Ok(Loaded {
            problem: model.problem,
            side,
            warnings,
            readings,
            precision,
            rounding,
            lmi_tool,
        })
    }
}

/// A tool that writes models as the lmi side, if the comments that head an SDPA file name one.
fn credited_tool(text: &str) -> Option<&'static str> {
    const TOOLS: [&str; 5] = ["PICOS", "Ncpol2sdpa", "YALMIP", "GloptiPoly", "SparsePOP"];
    let comments = text.trim_start().lines().take_while(|line| line.starts_with(['"', '*']));
    let mut words = comments.flat_map(|line| line.split([' ', '"', '*', ',', '(', ')']));
    words.find_map(|word| {
        TOOLS.into_iter().find(|tool| tool.eq_ignore_ascii_case(word.trim_end_matches('.')))
    })
}

/// An SDPA file has no end mark, so one that is cut off among its entries is still a valid file.
fn cut_off(problem: &Problem, text: &str) -> Option<String> {
    let empty = || problem.constraints.iter().rev().take_while(|row| row.matrix.is_empty());
    let is_sdpa = || read::sdpa::Lines::new(text).header().is_ok();
    (empty().any(|row| !row.rhs.is_zero()) && is_sdpa()).then(|| {
        let first = problem.constraints.len() - empty().count() + 1;
        format!("no constraint from number {first} on has any entries: is the file cut off?")
    })
}
