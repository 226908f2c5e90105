//! Says what the kernel has found, and no more: in a sentence, and as JSON.

mod conclusion;
mod numeral;
mod program;
mod squares;
mod statement;
mod verified;

pub use conclusion::Conclusion;
pub use verified::Verified;

use conclusion::Wording;
use sdpcert_kernel::Finding;
use sdpcert_kernel::budget::Budget;
use sdpcert_kernel::rejection::Result;

/// Words a finding. The budget pays for the digits of irrational numbers.
pub fn word(finding: &Finding, budget: &Budget) -> Result<Wording> {
    match finding {
        Finding::Program(model, summary) => program::word(model, summary, budget),
        Finding::Squares(sos, summary) => squares::word(sos, summary, budget),
        Finding::Statement(answered) => statement::word(answered, budget),
    }
}
