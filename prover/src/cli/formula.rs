//! An argument that is a formula, or else the name of a file that holds one.

use super::failure::Failure;
use super::files::{Destination, create_folder, names_folder, stem};
use super::job::{Job, Question};
use super::terminal::Remark;
use crate::input;
use sdpcert_format::message::quoted;
use sdpcert_format::read::{ReadError, Warning};
use std::path::Path;
use std::sync::Arc;

/// The text of such an argument.
pub struct Formula {
    /// The file's content, or the argument itself.
    pub bytes: Vec<u8>,
    pub is_file: bool,
    /// The argument.
    pub shown: String,
    /// What it is meant to be, such as "polynomial".
    kind: &'static str,
}

impl Formula {
    /// The job of a command, which takes further lines of text from its options.
    pub fn job(
        [command, kind]: [&'static str; 2],
        given: &Path,
        further: &[String],
        output: Option<&Path>,
        question: impl Fn(&Self) -> Result<Question, Failure> + Send + Sync + 'static,
    ) -> Result<Job, Failure> {
        let (is_file, shown) = (given.exists(), given.display().to_string());
        let bytes = match is_file {
            true => input::read_bytes(given).map_err(Failure::input)?,
            false => given.as_os_str().as_encoded_bytes().to_vec(),
        };
        let name = if is_file { shown.clone() } else { format!("the {kind}") };
        // Different formulas get different files, so that none replaces another's proof.
        let hash = crate::export::sha256(&[&bytes, further.join("\n").as_bytes()].concat());
        let default =
            if is_file { stem(given) } else { format!("{command}-{}", &hash[..8]) } + ".cert";
        let certificate = match output {
            Some(folder) if names_folder(folder) => {
                create_folder(folder).map(|()| folder.join(default))?
            }
            file => file.map_or(default.into(), Path::to_owned),
        };
        let formula = Self { bytes, is_file, shown, kind };
        Ok(Job {
            name,
            question: Arc::new(move || question(&formula)),
            certificate: Destination::new(&certificate, &[given]),
            system: None,
            problem: None,
            explain: false,
        })
    }

    /// Says why it could not be read.
    pub fn failure(&self, error: ReadError) -> Failure {
        match self.is_file {
            true => Failure::about(&self.shown, error),
            false if error.line.is_none() => Failure::input(error.cause),
            false => Failure::about(
                format!("{} is no file, and no {}", quoted(&self.shown), self.kind),
                error.cause,
            ),
        }
    }

    /// The warnings about its second readings, and one if it may have been meant as a file.
    pub fn remarks(&self, readings: &[Warning]) -> Vec<Remark> {
        let warning =
            format!("there is no file {}, so it was read as a {}", quoted(&self.shown), self.kind);
        let warning = (!self.is_file && looks_like_a_file(&self.shown)).then_some(warning);
        let readings = readings.iter().map(ToString::to_string);
        warning.into_iter().chain(readings).map(|warning| ("warning", warning)).collect()
    }
}

/// Whether a text is made like a file's name, with a word in it and no sign of arithmetic but `-`.
fn looks_like_a_file(text: &str) -> bool {
    let has_word = text
        .as_bytes()
        .array_windows()
        .any(|pair: &[u8; 2]| pair.iter().all(u8::is_ascii_alphabetic));
    has_word && text.chars().all(|c| c.is_alphanumeric() || "-_./".contains(c))
}
