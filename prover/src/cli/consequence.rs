//! What an answer about both sides, or about the other, means for the side that the user asked about.

use crate::options::{Goal, Options};
use crate::proof::Proved;
use crate::prove::{GAP_NOTE, UNEQUAL_NOTE};
use num_rational::BigRational;
use sdpcert_engine::exact::Number;
use sdpcert_format::certificate::{Certificate, Claim, Subject};
use sdpcert_format::theorem::Theorem;

/// What to say beside a claim that `--optimum` or `--bounds` has made.
#[derive(Default)]
pub struct Consequence {
    /// What follows for the side.
    pub sentence: Option<String>,
    /// What `--classify` would add.
    pub advice: Option<String>,
}

impl Consequence {
    pub fn new(options: &Options, proof: &Proved) -> Self {
        if proof.conclusion.claim_name() == "not-sos" {
            let advice = "this does not settle whether it is nonnegative: `sdpcert inequality` looks \
                          for a proof of that, or for a point where it is negative";
            return Self { sentence: None, advice: Some(advice.into()) };
        }
        let Theorem::Basic(Certificate { subject: Subject::Sdp(problem), claim, steps, .. }) =
            &proof.theorem
        else {
            return Self::default();
        };
        if !matches!(options.goal, Goal::Optimum | Goal::Bounds { .. }) {
            return Self::default();
        }
        let side = options.side;
        let is_maximum = side == problem.objective.maximising();
        let pick = |maximum, minimum| if is_maximum { maximum } else { minimum };
        let near = |value: &BigRational| Number::from(value).to_f64();
        let may_be_degenerate = proof
            .notes
            .iter()
            .any(|note| [GAP_NOTE, UNEQUAL_NOTE].iter().any(|sign| note.contains(sign)));
        let (predicate, question) = match claim {
            Claim::Optimal { interval, .. } => {
                let value = match interval.lower == interval.upper {
                    true => interval.lower.to_string(),
                    false => format!("about {:.12}", near(&interval.lower)),
                };
                (Some(format!("has a {} of {value}", pick("maximum", "minimum"))), None)
            }
            Claim::Bounds { lower, upper } => {
                let range = match (lower.as_ref().map(near), upper.as_ref().map(near)) {
                    (Some(lower), Some(upper)) => format!("between about {lower} and {upper}"),
                    (Some(lower), None) => format!("of at least about {lower}"),
                    (None, upper) => format!("of at most about {}", upper.unwrap_or_default()),
                };
                let question = may_be_degenerate
                    .then_some("each side's own value, and whether it is attained");
                (Some(format!("has {} {range}", pick("a supremum", "an infimum"))), question)
            }
            Claim::Infeasible { side: refuted } if *refuted != side => {
                let predicate = match steps.len() {
                    1 => format!("is unbounded {}, if it is feasible", pick("above", "below")),
                    _ => "has no bound from duality".to_owned(),
                };
                (Some(predicate), Some("whether it is unbounded"))
            }
            Claim::Infeasible { .. } => {
                (None, (steps.len() > 1).then_some("whether it is only weakly infeasible"))
            }
            Claim::Feasible { .. } => (None, None),
        };
        Self {
            sentence: predicate.map(|predicate| format!("The {side} side {predicate}.")),
            advice: question.map(|question| format!("--classify proves {question}")),
        }
    }
}
