//! What an answer about both sides, or about the other, means for the side that the user asked about.

use crate::note::Note;
use crate::options::{Goal, Options};
use crate::proof::Proved;
use sdpcert_engine::exact::Number;
use sdpcert_format::read;
use sdpcert_format::theorem::Topic;
use std::fmt;

/// What to say beside a claim that `--optimum` or `--bounds` has made.
#[derive(Default)]
pub struct Consequence {
    /// What follows for the side.
    pub sentence: Option<String>,
    /// What to run next.
    pub advice: Option<Advice>,
}

/// A question that the claim leaves open, and that another command settles.
#[derive(Clone, Copy)]
pub enum Advice {
    /// Whether a polynomial that is no sum of squares is nonnegative.
    Nonnegativity,
    /// Each side's own value.
    Values,
    /// Whether the side is unbounded.
    Boundedness,
    /// The certificate that it is.
    WholeProof,
    /// Whether it is weakly infeasible.
    Strength,
}

impl Consequence {
    /// It rests on what the checker has concluded, and so is the same for every version of the format.
    pub fn new(topic: &Topic, options: &Options, proof: &Proved) -> Self {
        let (conclusion, side) = (&proof.conclusion, options.side);
        if conclusion.claim_name() == "not-sos" {
            return Self { sentence: None, advice: Some(Advice::Nonnegativity) };
        }
        let (Topic::Program(model), Goal::Optimum | Goal::Bounds { .. }) = (topic, options.goal)
        else {
            return Self::default();
        };
        let is_maximum = side == model.problem.objective.maximising();
        let pick = |maximum, minimum| if is_maximum { maximum } else { minimum };
        let details = conclusion.to_json();
        let [lower, upper] =
            ["lower", "upper"].map(|key| read::number(details[key].as_str()?).ok());
        let near = |value| Number::from(value).to_f64();
        let has_one_step = details["steps"] == 1;
        let is_degenerate =
            proof.remarks.iter().any(|note| matches!(note, Note::Gap | Note::NoOptimalPair));
        let (predicate, advice) = match (conclusion.claim_name(), &lower, &upper) {
            ("optimal", Some(lower), Some(upper)) => {
                let value = match lower == upper {
                    true => lower.to_string(),
                    false => format!("about {:.12}", near(lower)),
                };
                (Some(format!("has a {} of {value}", pick("maximum", "minimum"))), None)
            }
            ("bounds", ..) => {
                let range = match (lower.as_ref(), upper.as_ref()) {
                    (Some(lower), Some(upper)) if lower == upper => format!("of {lower}"),
                    (Some(lower), _) if !details["value_polynomial"].is_null() => {
                        format!("of about {:.12}", near(lower))
                    }
                    (Some(lower), Some(upper)) => {
                        format!("between about {} and {}", near(lower), near(upper))
                    }
                    (Some(lower), None) => format!("of at least about {}", near(lower)),
                    (None, upper) => format!("of at most about {}", upper.map_or(0.0, near)),
                };
                let predicate = format!("has {} {range}", pick("a supremum", "an infimum"));
                (Some(predicate), is_degenerate.then_some(Advice::Values))
            }
            ("infeasible", ..) if conclusion.side() != Some(side) => {
                let unbounded = format!("is unbounded {}", pick("above", "below"));
                let (predicate, advice) = match proof.remarks.contains(&Note::Unbounded(side)) {
                    true => (unbounded, Advice::WholeProof),
                    false if has_one_step => {
                        (unbounded + ", if it is feasible", Advice::Boundedness)
                    }
                    false => ("has no bound from duality".to_owned(), Advice::Boundedness),
                };
                (Some(predicate), Some(advice))
            }
            ("infeasible", ..) => (None, (!has_one_step).then_some(Advice::Strength)),
            _ => (None, None),
        };
        Self {
            sentence: predicate.map(|predicate| format!("The {side} side {predicate}.")),
            advice,
        }
    }
}

impl fmt::Display for Advice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Nonnegativity => {
                "this does not settle whether it is nonnegative: `sdpcert inequality` looks for a \
                 proof of that, or for a point where it is negative"
            }
            Self::Values => "--classify proves each side's own value, and whether it is attained",
            Self::Boundedness => "--classify proves whether it is unbounded",
            Self::WholeProof => "--classify writes a certificate that it is unbounded",
            Self::Strength => "--classify proves whether it is only weakly infeasible",
        })
    }
}
