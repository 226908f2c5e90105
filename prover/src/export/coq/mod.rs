//! A certificate as a theorem about real numbers, in one Coq file.
//!
//! The file has three parts: the statement; the theory, which proves that some Boolean checks imply
//! such statements; and the data, on which Coq runs those checks. The theory is the library's.
//!
//! `inequality` states the answer to a statement, and `lemmas` a claim that is made of lemmas.
//! `program` and `polynomial` spell out a problem of version 1, and derive its claim from lemmas too.

mod definitions;
mod draft;
mod inequality;
mod lemmas;
mod library;
mod polynomial;
mod program;
mod records;
mod text;

use super::error::SPARSE_POINTS;
use super::lemmas::Lemmas;
use super::{ExportError, paragraph};
pub use library::Linking;
use library::Modules;
use sdpcert_format::theorem::Theorem;

/// What differs from one file to the next.
#[derive(Default)]
struct File {
    hash: String,
    /// What the statement says, and what of the certificate's claim it leaves out.
    scope: String,
    /// The module in whose words it is stated, if the standard library's are not enough.
    vocabulary: Option<&'static str>,
    definitions: String,
    statement: String,
    /// Other names for the definitions, which the theory does not hide.
    aliases: String,
    /// The module that has the checks.
    theory: &'static str,
    data: String,
    proof: String,
}

/// Runs the checker, and gives the text of the `.v` file.
pub fn export(theorem: &Theorem, linking: Linking) -> Result<String, ExportError> {
    let conclusion = sdpcert_check::verify(theorem)?;
    let file = match theorem {
        Theorem::Basic(certificate) => {
            let view = Lemmas::of_certificate(conclusion, certificate)?;
            match &view.question {
                Some((sos, _)) if view.has_squares() => polynomial::file(&view, sos),
                _ => program::file(&view),
            }
        }
        Theorem::Inequality(theorem) => inequality::file(theorem)?,
        Theorem::Program(theorem) => lemmas::file(theorem),
        Theorem::Sparse(_) => return Err(ExportError::Unsupported(SPARSE_POINTS)),
        _ => {
            let cause = "a certificate of version 3 cannot be exported to Coq; prove the statement with --version-2, or try lean";
            return Err(ExportError::Unsupported(cause));
        }
    };
    Ok(file.text(linking))
}

impl File {
    fn text(&self, linking: Linking) -> String {
        let Self { hash, definitions, statement, aliases, theory, data, proof, .. } = self;
        let mut modules = Modules::new(linking);
        let vocabulary = self.vocabulary.map_or(String::new(), |name| {
            format!("{}Import {name}.\n", modules.provide(name, "SdpcertVocabulary"))
        });
        format!(
            "(** Written by sdpcert {version} from a certificate for the problem with SHA-256\n    \
             {hash}.\n\n{scope}\n\n    \
             If you exported this file yourself, only Part 1 needs reading. If someone sent it, state\n    \
             the theorem in a file of your own, and run sdpcert-referee on the two. *)\n\n\
             (** * Part 1: the statement *)\n\n\
             Local Set Warnings \"-require-in-module\".\n\
             From Coq Require Import Reals List.\nImport ListNotations.\n\
             {vocabulary}Local Open Scope R_scope.\n\n{definitions}\
             Definition statement : Prop :=\n  {statement}.\n\n\
             (** * Part 2: general lemmas *)\n\n{modules}\n\
             (** * Part 3: the data, and the proof by computation *)\n\n\
             Module SdpcertEvidence.\nLocal Notation claimed := statement.\n{aliases}Import {theory}.\n{data}\n\
             Theorem proof : claimed.\nProof.\n{proof}Qed.\nEnd SdpcertEvidence.\n\n\
             Theorem certified : statement.\nProof. exact SdpcertEvidence.proof. Qed.\n\n\
             Print Assumptions certified.\n",
            version = env!("CARGO_PKG_VERSION"),
            scope = paragraph(&self.scope, "    "),
            modules = modules.provide(theory, "SdpcertTheory"),
        )
    }
}

/// Whether coqc takes a file of this name, which must also name a module.
pub fn is_file_name(name: &str) -> bool {
    name.strip_suffix(".v").is_some_and(|module| {
        module.starts_with(char::is_alphabetic)
            && module.chars().all(|c| c.is_alphanumeric() || c == '_')
    })
}
