//! Hands a certificate to the kernel, and words what that finds.

use crate::rejection::Rejection;
use crate::report::{self, Conclusion, Verified};
use sdpcert_format::certificate::Certificate;
use sdpcert_format::legend::Legend;
use sdpcert_format::lower::{Lower, Lowered};
use sdpcert_format::read::{check_plain_words, check_printable};
use sdpcert_format::theorem::Theorem;
use sdpcert_format::validate::MAX_FILE_BYTES;
use sdpcert_kernel::budget::Budget;
use sdpcert_kernel::question::Question;
use sdpcert_kernel::rejection::{self, Fault, within};
use sdpcert_kernel::require;

/// Proves the claim of a certificate of any version, or says where that fails.
///
/// Whether it is about the problem that you care about is for you to confirm, by
/// [`Conclusion::problem_sha256`].
pub fn verify(theorem: &Theorem) -> Result<Conclusion, Rejection> {
    verify_about(&theorem.question(), theorem)
}

/// Proves the certificate's claim about the problem that it contains, or says where that fails.
///
/// Whether this is the problem you care about is for you to confirm, by
/// [`Verified::problem_sha256`].
pub fn check(certificate: &Certificate) -> Result<Verified, Rejection> {
    let Certificate { subject, problem_sha256, .. } = certificate;
    let stored =
        Stored { legend: &Legend::default(), problem_sha256, bytes: certificate.binary_len() };
    let conclusion = stored.prove(&subject.lower(), |budget| certificate.proof(budget));
    Ok(Verified::new(certificate, conclusion.map_err(Rejection)?))
}

/// [`verify`], for a caller that goes on to show or compare the very question that was answered.
pub fn verify_about(question: &Question, theorem: &Theorem) -> Result<Conclusion, Rejection> {
    if let Theorem::Derived(theorem) = theorem {
        within("problem", || Ok(check_plain_words(&theorem.statement)?)).map_err(Rejection)?;
    }
    let (legend, problem_sha256) = (theorem.legend(), theorem.problem_sha256());
    let stored = Stored { legend, problem_sha256, bytes: theorem.binary_len() };
    stored.prove(question, |budget| theorem.proof(budget)).map_err(Rejection)
}

/// What a certificate has beside its question and proof.
struct Stored<'a> {
    legend: &'a Legend,
    problem_sha256: &'a str,
    /// The length of its binary encoding.
    bytes: u64,
}

impl Stored<'_> {
    /// Lowering the proof and checking it have a budget each.
    fn prove(
        &self,
        question: &Question,
        lower: impl FnOnce(&Budget) -> rejection::Result<Lowered>,
    ) -> rejection::Result<Conclusion> {
        if self.bytes > MAX_FILE_BYTES {
            return Err(Fault::Limit("the number of bytes", MAX_FILE_BYTES).into());
        }
        within("problem", || Ok(check_printable(question, self.legend)?))?;
        require!(
            self.problem_sha256 == question.sha256(),
            "the recorded SHA-256 is not that of the problem in the certificate"
        );
        let (lowered, budget) =
            (lower(&Budget::for_bytes(self.bytes))?, Budget::for_bytes(self.bytes));
        let allowed = budget.left();
        let finding = sdpcert_kernel::check(question, &lowered.proof, &budget);
        let finding = finding.map_err(|rejection| lowered.locate(rejection))?;
        let work = (allowed - budget.left(), allowed);
        let wording = report::word(&finding, &budget)?;
        Ok(Conclusion::new(wording, report::answers(&finding, &budget), self.problem_sha256, work))
    }
}
