//! What the check of a certificate of any version has established.

use super::answer::{Answer, released};
use sdpcert_format::problem::Side;
use sdpcert_kernel::question::{self, Algebraic};
use serde_json::{Value, json};
use std::fmt;

/// A finding in words.
pub struct Wording {
    pub claim: &'static str,
    pub sentence: String,
    pub sides: Vec<question::Side>,
    /// The JSON keys that belong to this kind of claim. Those that are null do not apply.
    pub details: Value,
}

/// A claim that has been proved. Only the checker makes one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conclusion {
    claim: &'static str,
    sentence: String,
    problem_sha256: String,
    sides: Vec<Side>,
    details: Value,
    answers: Vec<Answer>,
    work: (u64, u64),
}

impl Conclusion {
    pub(crate) fn new(
        wording: Wording,
        answers: Vec<Answer>,
        problem_sha256: &str,
        work: (u64, u64),
    ) -> Self {
        let Wording { claim, sentence, sides, details } = wording;
        let (sides, problem_sha256) =
            (sides.into_iter().map(released).collect(), problem_sha256.into());
        Self { claim, sentence, problem_sha256, sides, details, answers, work }
    }

    /// The units of work that the kernel took, and those that it was allowed.
    #[doc(hidden)]
    pub fn work(&self) -> (u64, u64) {
        self.work
    }

    /// What was proved, and about which problem, in words.
    pub fn sentence(&self) -> &str {
        &self.sentence
    }

    /// What that means for one side of a program, if anything.
    #[doc(hidden)]
    pub fn answer(&self, side: Side) -> Option<&Answer> {
        self.answers.iter().find(|answer| answer.side() == side)
    }

    /// `feasible`, `infeasible`, `optimal`, `bounds`, `classified`, `sos`, `not-sos`, `holds` or `fails`.
    pub fn claim_name(&self) -> &'static str {
        self.claim
    }

    /// The sides that the claim singles out. Bounds that hold for both sides single out none.
    pub fn sides(&self) -> &[Side] {
        &self.sides
    }

    /// The side, if the claim is about that one alone.
    pub fn side(&self) -> Option<Side> {
        self.sides.first().copied().filter(|_| self.sides.len() == 1)
    }

    /// The SHA-256 of the problem's canonical encoding.
    pub fn problem_sha256(&self) -> &str {
        &self.problem_sha256
    }

    /// What was proved, as one object, without the keys that do not apply.
    pub fn to_json(&self) -> Value {
        let mut object = self.details.clone();
        object["verified"] = json!(true);
        object["claim"] = json!(self.claim);
        object["sentence"] = json!(self.sentence);
        object["side"] = json!(self.side().map(|side| side.to_string()));
        object["problem_sha256"] = json!(self.problem_sha256);
        without_nulls(object)
    }
}

/// The sentence, and the problem's hash on a second line.
impl fmt::Display for Conclusion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}\nProblem SHA-256: {}", self.sentence, self.problem_sha256)
    }
}

/// The keys `lower` and `upper`, which are fractions; and `value_polynomial`, if the two bounds
/// are one number.
pub(super) fn bounds_to_json([lower, upper]: [Option<&Algebraic>; 2]) -> Value {
    let polynomial = lower.filter(|_| lower == upper).map(Algebraic::polynomial);
    json!({
        "lower": lower.map(|lower| lower.bounds().0.to_string()),
        "upper": upper.map(|upper| upper.bounds().1.to_string()),
        "value_polynomial": polynomial.map(|p| p.iter().map(ToString::to_string).collect::<Value>()),
    })
}

fn without_nulls(value: Value) -> Value {
    let Value::Object(object) = value else { return value };
    let kept = object.into_iter().filter(|(_, value)| !value.is_null());
    kept.map(|(key, value)| (key, without_nulls(value))).collect()
}
