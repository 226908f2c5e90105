//! Turns a verified certificate into text for people and for other programs.
//!
//! [`Evaluated`] checks a certificate and computes its numbers; every export starts from that.
//! Nothing here is trusted: Coq, SymPy and PARI/GP verify what they are given.

pub mod bundle;
pub mod coq;
mod evaluated;
mod field;
pub mod latex;
mod notation;
pub mod script;
pub mod show;
pub mod solution;
mod squares;

pub use evaluated::Evaluated;

use sha2::{Digest, Sha256};

/// Why a certificate cannot be exported.
#[derive(Debug, thiserror::Error)]
pub enum ExportError {
    /// The checker does not accept it.
    #[error("the checker rejects this certificate: {0}")]
    Rejected(#[from] sdpcert_check::Rejection),
    /// Its numbers could not be computed, although the checker accepts them.
    #[error("cannot evaluate the certificate's numbers: {0}")]
    Numbers(String),
}

impl ExportError {
    /// Whether the certificate is wrong, and not merely too large.
    pub fn is_false_claim(&self) -> bool {
        matches!(self, Self::Rejected(rejection) if !rejection.is_past_limit())
    }
}

/// The file that a certificate came from.
pub struct Origin {
    name: String,
    sha256: String,
}

impl Origin {
    /// The file with this name and content.
    pub fn new(name: &str, bytes: &[u8]) -> Self {
        Self { name: name.to_owned(), sha256: sha256(bytes) }
    }

    /// The arguments with which the checker verifies this file's claim, quoted for a shell.
    fn check_arguments(&self, evaluated: &Evaluated) -> String {
        let is_plain = self.name.chars().all(|c| c.is_ascii_alphanumeric() || "._-".contains(c));
        let name = if is_plain {
            self.name.clone()
        } else {
            format!("'{}'", self.name.replace('\'', r"'\''"))
        };
        let folder = if self.name.starts_with('-') { "./" } else { "" };
        format!("--expect {} {folder}{name}", evaluated.verified.claim_name())
    }
}

/// The SHA-256 of the bytes, in hexadecimal.
pub fn sha256(bytes: &[u8]) -> String {
    format!("{:x}", Sha256::digest(bytes))
}

/// Appends a formatted line to a `String`, which cannot fail.
macro_rules! put {
    ($text:expr, $($format:tt)*) => {{
        $text.push_str(&format!($($format)*));
        $text.push('\n');
    }};
}
use put;

/// The items with a separator between them.
fn join(items: impl IntoIterator<Item = impl ToString>, separator: &str) -> String {
    let items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    items.join(separator)
}

/// Breaks a text at its spaces into lines that fit a terminal, each after `prefix`.
fn paragraph(text: &str, prefix: &str) -> String {
    const WIDTH: usize = 96;
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        match lines.last_mut() {
            Some(line) if line.len() + word.len() < WIDTH => line.extend([" ", word]),
            _ => lines.push(format!("{prefix}{word}")),
        }
    }
    lines.join("\n")
}
