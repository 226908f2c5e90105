//! Certificates for the checker in `lean/`: the answers to its tactic, and theorems as files.
//!
//! `search` decides a statement with Lean's meaning, one `case` after another. `derivation` carries
//! each of the prover's answers over into one `proof`, which is written as `words`.
//!
//! A file has one `claim` for each thing that the `answer` to a statement says. For a `program` it has
//! theorems about one `side`, each proved by a `script`.

mod answer;
mod case;
mod cholesky;
mod claim;
mod cone;
mod derivation;
mod identity;
mod numbers;
mod program;
mod proof;
mod script;
mod search;
mod side;
mod symmetry;
mod syntax;
mod variables;
mod words;

use super::error::SPARSE_POINTS;
use super::lemmas::Lemmas;
use super::{ExportError, Stated, join, paragraph};
use case::Case;
use proof::Proof;
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::print;
use sdpcert_format::theorem::Theorem;
use sdpcert_kernel::budget::Budget;
use sdpcert_kernel::proof::Proof as Verified;
use sdpcert_kernel::question::Question;
use sdpcert_kernel::rejection::Rejection;
use search::{Search, Stop};
use std::time::{Duration, Instant};
use variables::Operation;
use words::Request;

/// The work that carrying proofs over may take, in the kernel's units: some minutes. Lean's kernel is
/// a thousand times slower at the same, so no proof that it could check comes near.
const WORK: u64 = 1 << 37;

/// Runs the checker, and gives the text of a `.lean` file.
pub fn export(theorem: &Theorem, stated: Option<&Stated>) -> Result<String, ExportError> {
    let conclusion = sdpcert_check::verify(theorem)?;
    let lemmas = match theorem {
        Theorem::Basic(certificate) => Some(Lemmas::of_certificate(conclusion, certificate)?),
        Theorem::Program(program) => Some(Lemmas::of_theorem(conclusion, program)?),
        Theorem::Sparse(_) => return Err(ExportError::Unsupported(SPARSE_POINTS)),
        _ => None,
    };
    let budget = &Budget::of(WORK);
    let theorems = || match (lemmas, theorem.question(), theorem.proof(budget)?.proof) {
        (Some(lemmas), ..) => program::theorems(&lemmas.with_file(stated), budget),
        (_, Question::Statement(statement), Verified::Answer(answer)) => {
            let claims = answer::claims(&statement, &answer, budget)?;
            claims.into_iter().map(|claim| claim.text(budget)).collect::<Result<Vec<_>, _>>()
        }
        _ => Err(sdpcert_kernel::rejected!("it is about no statement and no program")),
    };
    Ok(format!(
        "import Sdpcert\n\n/-!\nWritten by sdpcert {} from a certificate for the problem with SHA-256\n{}.\n-/\n\n\
         open Std\nset_option linter.unusedVariables false\nset_option maxRecDepth 100000\n\
         set_option maxHeartbeats 0\n\n{}",
        env!("CARGO_PKG_VERSION"),
        theorem.problem_sha256(),
        theorems().map_err(|cause| ExportError::Lean(cause.to_string()))?.join("\n"),
    ))
}

/// The answer to the tactic's request: the line `holds` and a certificate, or the line `fails` and
/// one with the value of each variable.
pub fn answer(request: &str, time_limit: Duration) -> Result<String, Undecided> {
    let (start, budget) = (Instant::now(), Budget::of(WORK));
    let invalid = |rejection: Rejection| Undecided::Invalid(rejection.to_string());
    let Request { atoms, integers, statement } = Request::read(request).map_err(invalid)?;
    let leaves = (0..atoms).map(Operation::Atom).chain((0..integers).map(Operation::Integer));
    let mut proof = Proof::new(leaves, &budget);
    let (case, links) = Case::denying(&statement, &mut proof).map_err(invalid)?;
    match (Search { proof: &mut proof, start, time_limit }).refute(case, Default::default()) {
        Ok(refuted) => {
            let last = proof.discharge(refuted, &links);
            Ok(format!("holds\n{}\n", paragraph(&proof.finish(last), "")))
        }
        Err(Stop::Counterexample(point)) => {
            let value = |variable| match point.get(&variable) {
                Some(value) => print::expression(&value.clone().into(), &[]),
                None => "0".to_owned(),
            };
            Ok(format!("fails\n{}\n", join((0..atoms + integers).map(value), "\n")))
        }
        Err(Stop::Undecided(cause)) => Err(cause),
    }
}
