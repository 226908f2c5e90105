//! Says where an extremum lies, for statements about numbers and about operators alike.

use super::conclusion::bounds_to_json;
use sdpcert_kernel::question::Algebraic;
use sdpcert_kernel::rejection::Result;
use serde_json::Value;

/// A value that the objective reaches.
pub struct Reached<'a> {
    pub value: &'a Algebraic,
    /// Where, after "is attained".
    pub place: String,
    /// What shows it, if it may not be the best.
    pub evidence: String,
}

/// The parts of a sentence about an extremum.
pub struct Extremum {
    pub claim: &'static str,
    /// Such as "minimum" or "supremum".
    pub noun: &'static str,
    pub clauses: String,
    pub details: Value,
}

impl Extremum {
    /// Words a bound and the best value, of which at least one is given.
    pub fn new(
        is_minimum: bool,
        bound: Option<&Algebraic>,
        best: Option<Reached>,
        numeral: impl Fn(&Algebraic) -> Result<String>,
    ) -> Result<Self> {
        let pick = |minimum, maximum| if is_minimum { minimum } else { maximum };
        let reached = best.as_ref().map(|best| best.value);
        let details = bounds_to_json(if is_minimum { [bound, reached] } else { [reached, bound] });
        let mut clauses = Vec::new();
        if let Some(bound) = bound.filter(|_| bound != reached) {
            clauses.push(format!("is at {} {}", pick("least", "most"), numeral(bound)?));
        }
        if let Some(Reached { value, place, evidence }) = best {
            let value = numeral(value)?;
            clauses.push(if bound == reached {
                format!("is {value}, and is attained{place}")
            } else {
                format!("is at {} {value}, as {evidence} shows", pick("most", "least"))
            });
        }
        let (claim, noun) = if bound == reached {
            ("optimal", pick("minimum", "maximum"))
        } else {
            ("bounds", pick("infimum", "supremum"))
        };
        Ok(Self { claim, noun, clauses: clauses.join(", and "), details })
    }
}
