//! What an answer about both sides, or about the other, means for the side that the user asked about.

use super::job::Question;
use crate::flag::Flag;
use crate::note::Note;
use crate::options::Goal;
use crate::proof::Proved;
use sdpcert_check::Answer;
use sdpcert_format::theorem::Topic;
use std::fmt;

/// What to say beside a claim.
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
    pub fn new(question: &Question, proof: &Proved) -> Self {
        let Question { topic, options, is_authors_side, .. } = question;
        let (conclusion, side) = (&proof.conclusion, options.side);
        if conclusion.claim_name() == "not-sos" {
            return Self { sentence: None, advice: Some(Advice::Nonnegativity) };
        }
        let answer = conclusion.answer(side);
        let to_author = answer.filter(|_| *is_authors_side).map(Answer::to_author);
        let (Topic::Program(model), Goal::Optimum | Goal::Bounds { .. }) = (topic, options.goal)
        else {
            return Self { sentence: to_author, advice: None };
        };
        let has_one_step = conclusion.to_json()["steps"] == 1;
        let is_degenerate =
            proof.remarks.iter().any(|note| matches!(note, Note::Gap | Note::NoOptimalPair));
        match conclusion.claim_name() {
            "infeasible" if conclusion.side() != Some(side) => {
                let is_maximum = side == model.problem.objective.maximising();
                let unbounded =
                    format!("is unbounded {}", if is_maximum { "above" } else { "below" });
                let (predicate, advice) = match proof.remarks.contains(&Note::Unbounded(side)) {
                    true => (unbounded, Advice::WholeProof),
                    false if has_one_step => {
                        (unbounded + ", if it is feasible", Advice::Boundedness)
                    }
                    false => ("has no bound from duality".to_owned(), Advice::Boundedness),
                };
                let subject =
                    if *is_authors_side { "Your problem" } else { &format!("The {side} side") };
                Self { sentence: Some(format!("{subject} {predicate}.")), advice: Some(advice) }
            }
            "infeasible" => {
                Self { sentence: to_author, advice: (!has_one_step).then_some(Advice::Strength) }
            }
            claim => Self {
                sentence: to_author.or_else(|| answer.map(Answer::naming_the_side)),
                advice: (claim == "bounds" && is_degenerate).then_some(Advice::Values),
            },
        }
    }
}

impl fmt::Display for Advice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let settled = match self {
            Self::Nonnegativity => {
                return f.write_str(
                    "this does not settle whether it is nonnegative: `sdpcert inequality` looks for a \
                     proof of that, or for a point where it is negative",
                );
            }
            Self::Values => "proves each side's own value, and whether it is attained",
            Self::Boundedness => "proves whether it is unbounded",
            Self::WholeProof => "writes a certificate that it is unbounded",
            Self::Strength => "proves whether it is only weakly infeasible",
        };
        write!(f, "{} {settled}", Flag::Classify)
    }
}
