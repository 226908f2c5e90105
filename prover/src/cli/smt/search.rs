//! Answers one `check-sat`.

use super::model::Model;
use crate::cli::failure::Failure;
use crate::cli::files::Destination;
use crate::cli::watch::{Link, Lost, Watch};
use crate::input::has_extension;
use crate::options::Options;
use crate::proof::Proved;
use crate::proposition::prove_proposition;
use sdpcert_engine::numeric::prepare_kernel;
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::derived::Proposition;
use sdpcert_format::read::smt::Query;
use sdpcert_kernel::budget::Budget;
use sdpcert_kernel::proof::{Answer, Proof};
use serde_json::{Value, json};
use std::time::{Duration, Instant};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    Sat,
    Unsat,
    Unknown,
}

/// What became of a `check-sat`.
pub enum Outcome {
    Sat(Model),
    Unsat,
    Unknown(Undecided),
}

impl Outcome {
    pub fn verdict(&self) -> Verdict {
        match self {
            Self::Sat(_) => Verdict::Sat,
            Self::Unsat => Verdict::Unsat,
            Self::Unknown(_) => Verdict::Unknown,
        }
    }

    /// No answer, and the object that `--json` prints for it.
    pub fn unknown(why: Undecided) -> (Self, Value) {
        let (reason, advice) = (why.to_string(), why.advice());
        let object =
            json!({ "claim": "undecided", "reason": reason, "advice": advice, "notes": [] });
        (Self::Unknown(why), object)
    }
}

pub struct Search {
    pub time_limit: Duration,
    pub certificate: Option<Destination>,
}

impl Search {
    /// The outcome, and the object that `--json` prints. The certificate is written first.
    pub fn run(&self, query: Query) -> Result<(Outcome, Value), Failure> {
        let (start, hash) = (Instant::now(), query.statement.sha256());
        let proved = self.prove(Proposition(query.statement));
        let answered = proved.and_then(|proved| Ok((outcome(&proved, &query.terms)?, proved)));
        let (outcome, mut object) = match answered {
            Err(why) => Outcome::unknown(why),
            Ok((outcome, proved)) => {
                let mut object = proved.conclusion.to_json();
                object["claim"] =
                    json!(if outcome.verdict() == Verdict::Sat { "sat" } else { "unsat" });
                object["notes"] = json!([]);
                if let Some(file) = &self.certificate {
                    let theorem = &proved.theorem;
                    let is_json = has_extension(&file.path, "json");
                    file.write(&if is_json {
                        theorem.to_json().into()
                    } else {
                        theorem.to_binary()
                    })?;
                    object["certificate"] = json!(file.path.to_string_lossy());
                }
                (outcome, object)
            }
        };
        object["problem_sha256"] = json!(hash);
        object["seconds"] = json!(start.elapsed().as_secs_f64());
        Ok((outcome, object))
    }

    fn prove(&self, proposition: Proposition) -> Result<Proved, Undecided> {
        let time_limit = Some(self.time_limit);
        let search = move |Link { progress, has_answer }| {
            prepare_kernel();
            let options =
                Options { time_limit, progress: Some(progress), has_answer, ..Options::default() };
            prove_proposition(&proposition, &options)
        };
        Watch::default().run("check-sat", self.time_limit, search).unwrap_or_else(|lost| {
            Err(match lost {
                Lost::OutOfTime => Undecided::OutOfTime,
                Lost::Crashed => Undecided::Fault("the search ended by an internal error"),
            })
        })
    }
}

/// What a checked certificate says: that the assertions imply `False`, or where they do not.
fn outcome(proved: &Proved, terms: &[usize]) -> Result<Outcome, Undecided> {
    match proved.theorem.proof(&Budget::of(u64::MAX)).map(|lowered| lowered.proof) {
        Ok(Proof::Answer(Answer::Holds { .. })) => Ok(Outcome::Unsat),
        Ok(Proof::Answer(Answer::Fails { point, .. })) => {
            Ok(Outcome::Sat(Model(terms.iter().copied().zip(point.names).collect())))
        }
        _ => Err(Undecided::Fault("the answer is neither a refutation nor a model")),
    }
}
