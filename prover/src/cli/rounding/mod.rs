//! Whether a proved answer could be an effect of rounded data. Nothing here is verified.

mod distance;
mod margin;
mod rows;

use super::terminal::Remark;
use super::watch::Watch;
use crate::input::{Loaded, Precision};
use crate::options::{Goal, Options};
use crate::proof::Proved;
use crate::prove::prove;
use distance::Distance;
use sdpcert_engine::budget::Budget;
use sdpcert_format::certificate::{Certificate, Claim, Subject};
use sdpcert_format::model::Model;
use sdpcert_format::theorem::Theorem;
use std::time::Duration;

/// What is known of a file's numbers before there is an answer.
#[derive(Clone)]
pub struct Rounding {
    precision: Precision,
    /// The warning that the data look rounded. It stands unless the answer says more.
    warning: Option<Remark>,
}

impl Rounding {
    pub fn of(loaded: &Loaded<Model>) -> Self {
        let warning = loaded.rounding.clone().map(|text| ("warning", text));
        Self { precision: loaded.precision.clone(), warning }
    }

    /// The time that a review may take, after a proof that took this long.
    pub fn time_limit(proving: Duration) -> Duration {
        Duration::from_secs(10).max(2 * proving)
    }

    /// Replaces the warning among the remarks by what the answer leaves to say.
    pub fn revise(
        &self,
        remarks: &mut Vec<Remark>,
        proof: Proved,
        options: &Options,
        watch: &Watch,
        limit: Duration,
    ) {
        let is_infeasible = proof.conclusion.claim_name() == "infeasible";
        if self.precision.is_exact() || self.warning.is_none() && !is_infeasible {
            return;
        }
        let (own, options) = (self.clone(), Options { time_limit: Some(limit), ..options.clone() });
        let review = move |_| {
            let budget = Budget::new(options.time_limit, None);
            Some(own.review(&basic(proof, &options)?, &budget))
        };
        if let Ok(Some(remark)) = watch.run("rounded data", limit, review) {
            remarks.retain(|remark| Some(remark) != self.warning.as_ref());
            remarks.extend(remark);
        }
    }

    fn review(&self, certificate: &Certificate, budget: &Budget) -> Option<Remark> {
        let Subject::Sdp(problem) = &certificate.subject else {
            return self.warning.clone();
        };
        let Claim::Infeasible { side } = certificate.claim else {
            let uncertain = self.precision.uncertain(problem);
            let is_robust = margin::is_robust(certificate, problem, &uncertain, budget);
            return self.warning.clone().filter(|_| is_robust != Some(true));
        };
        let mut uncertain = self.precision.uncertain(problem);
        uncertain.retain(|number| rows::concerns(side, number));
        let example = self.precision.example(problem, &uncertain)?;
        match Distance::new(certificate, problem, side, &uncertain, budget) {
            Some(Distance::Within(distance)) => Some((
                "warning",
                format!(
                    "the data are within {distance:.0e} of feasible, relative to their size, and \
                     look rounded: rounding in their last digits could be the whole cause \
                     ({example})"
                ),
            )),
            Some(Distance::Beyond(least)) => least.map(|least| {
                let text = format!(
                    "the data are about {least:.0e} or more from feasible, relative to their size, \
                     so their last digits are not the cause"
                );
                ("note", text)
            }),
            None => self.warning.clone(),
        }
    }
}

/// The claim as a certificate of version 1. For a model with names or strict inequalities, that is
/// the proof for its bare data, if they are rational and have the same answer.
fn basic(proof: Proved, options: &Options) -> Option<Certificate> {
    let is_quick = matches!(options.goal, Goal::Feasibility | Goal::Bounds { .. });
    match proof.theorem {
        Theorem::Basic(certificate) => Some(certificate),
        Theorem::Program(theorem) if is_quick && theorem.model.parts.is_empty() => {
            let bare = prove(&theorem.model.problem, options).ok()?;
            (bare.verified.claim_name() == proof.conclusion.claim_name())
                .then_some(bare.certificate)
        }
        _ => None,
    }
}
