//! What every kind of certificate can be written as.

use super::derivation::Derived;
use super::inequality::Cases;
use super::lemmas::Lemmas;
use super::{ExportError, Origin};
use sdpcert_check::Conclusion;
use sdpcert_format::legend::Legend;
use sdpcert_format::theorem::Theorem;

/// A language in which another program verifies a claim.
#[derive(Clone, Copy)]
pub enum Language {
    Sympy,
    Gp,
}

/// The user's file of a program.
pub struct Stated {
    pub legend: Legend,
    /// Its content, if it is `.sdp` text.
    pub text: Option<String>,
}

/// A certificate that the checker has accepted, with its numbers at hand.
pub trait Exportable {
    /// What it proves.
    fn conclusion(&self) -> Conclusion;
    /// Text for a terminal. Long lists are cut unless `full`.
    fn show(&self, full: bool) -> String;
    /// The exact numbers, as JSON.
    fn solution(&self) -> String;
    /// A document for pdflatex.
    fn latex(&self, origin: &Origin) -> String;
    /// A file that verifies the claim.
    fn program(&self, language: Language) -> Result<String, ExportError>;
}

/// Runs the checker, and evaluates the numbers. The legend of a file that states the certificate's
/// program takes the place of the certificate's own.
pub fn open<'a>(
    theorem: &'a Theorem,
    stated: Option<&Stated>,
) -> Result<Box<dyn Exportable + 'a>, ExportError> {
    let conclusion = sdpcert_check::verify(theorem)?;
    let lemmas = match theorem {
        Theorem::Basic(certificate) => Lemmas::of_certificate(conclusion, certificate)?,
        Theorem::Program(program) => Lemmas::of_theorem(conclusion, program)?,
        Theorem::Sparse(program) => Lemmas::of_sparse(conclusion, program)?,
        Theorem::Inequality(answer) => {
            return Ok(Box::new(Cases::new(conclusion, theorem, answer)?));
        }
        Theorem::Derived(answer) => return Ok(Box::new(Derived::new(conclusion, answer)?)),
        _ => {
            let cause = "this kind of certificate can be exported only as JSON";
            return Err(ExportError::Unsupported(cause));
        }
    };
    Ok(Box::new(lemmas.with_file(stated)))
}
