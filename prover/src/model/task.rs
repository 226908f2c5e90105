//! Chooses the lemmas that a goal asks for, and makes a theorem of them.

use super::bounds::{self, Outcome};
use super::classify;
use super::instance::Instance;
use crate::options::{Goal, Method, Options};
use crate::proof::Proved;
use crate::prove::{SEARCH_BITS, Threshold, positive, solve};
use crate::witness::SEARCH_SHARE;
use sdpcert_engine::budget::Budget;
use sdpcert_engine::face::{Aim, Search, Stop};
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::certificate::Claim;
use sdpcert_format::expression::{Algebraic, Expression};
use sdpcert_format::lemma::{Evidence, Lemma, ProgramClaim, ProgramTheorem};
use sdpcert_format::model::Model;
use sdpcert_format::problem::Side;
use sdpcert_format::theorem::Theorem;

/// The share of the time for the first of two sides.
const FIRST_SIDE_SHARE: f64 = 0.6;

/// What is to be proved of a model, and by when.
pub struct Task<'a> {
    pub model: &'a Model,
    pub options: &'a Options,
    pub budget: Budget,
}

impl Task<'_> {
    /// Each bound to be proved, and whether it is the lower one.
    pub fn thresholds(&self) -> impl Iterator<Item = (&Expression, bool)> {
        let lower = self.options.at_least.iter().map(|value| (value, true));
        lower.chain(self.options.at_most.iter().map(|value| (value, false)))
    }

    /// Whether a claim of version 1 settles the bounds to be proved, one way or the other.
    pub fn is_answered_by(&self, claim: &Claim) -> bool {
        self.thresholds().all(|threshold| match (claim, threshold) {
            (Claim::Bounds { lower, upper }, (Expression::Number(value), is_lower)) => {
                let [lower, upper] =
                    [lower, upper].map(|bound| bound.as_ref().map(|bound| bound.cmp(value)));
                let (is_above, is_below) =
                    (lower.is_some_and(|c| c.is_gt()), upper.is_some_and(|c| c.is_lt()));
                is_above
                    || is_below
                    || if is_lower { lower } else { upper }.is_some_and(|c| c.is_eq())
            }
            _ => *claim == Claim::Infeasible { side: self.options.side },
        })
    }

    /// Proves the goal by lemmas of version 2.
    pub fn by_lemmas(&self) -> Result<Proved, Undecided> {
        let Options { side, goal, method, approx, .. } = self.options;
        if *method != Method::Auto || approx.is_some() {
            return Err(Undecided::Invalid(
                "a classification, irrational numbers and strict inequalities need the default \
                 method, with no approximate solution"
                    .into(),
            ));
        }
        let (lemmas, notes) = match *goal {
            _ if self.thresholds().next().is_some() => self.once(|search, instance| {
                let values = instance.further.iter().zip(self.thresholds());
                let wanted: Vec<_> = values
                    .map(|(value, (_, is_lower))| Threshold { value: value.clone(), is_lower })
                    .collect();
                bounds::thresholds(search, instance, *side, &wanted)
            })?,
            Goal::Feasibility => {
                self.once(|search, instance| feasibility(search, instance, *side))?
            }
            Goal::Bounds { tolerance } => self.once(|search, instance| {
                bounds::within(search, instance, *side, positive(tolerance)?)
            })?,
            Goal::Optimum => self.optimum()?,
            Goal::Classify { both_sides } => self.classify(both_sides, |_| true)?,
        };
        self.certify(lemmas, notes)
    }

    /// Runs a search on the model, with a share of the time that is left.
    fn search(
        &self,
        share: f64,
        work: impl Fn(&mut Search, &Instance) -> Result<Outcome, Stop>,
    ) -> Result<Outcome, Undecided> {
        let further: Vec<_> = self.thresholds().map(|threshold| threshold.0).collect();
        Search::run(&self.budget.share(share * SEARCH_SHARE), SEARCH_BITS, |search| {
            let instance = Instance::new(search, self.model, &further)?;
            work(search, &instance)
        })
    }

    fn once(
        &self,
        work: impl Fn(&mut Search, &Instance) -> Result<Outcome, Stop>,
    ) -> Result<(Vec<Lemma>, Vec<String>), Undecided> {
        self.search(1.0, work).map(|(lemmas, note)| (lemmas, note.into_iter().collect()))
    }

    /// Each side has a search of its own, and so a field of its own. The second has one only if
    /// the lemmas of the first make it `worthwhile`.
    fn classify(
        &self,
        both: bool,
        worthwhile: impl Fn(&[Lemma]) -> bool,
    ) -> Result<(Vec<Lemma>, Vec<String>), Undecided> {
        let (first, second) = (self.options.side, self.options.side.other());
        let run = |side, share| {
            self.search(share, |search, instance| {
                classify::classify(search, instance, side, both && side == first)
            })
        };
        let mut outcomes = vec![(first, run(first, if both { FIRST_SIDE_SHARE } else { 1.0 }))];
        let found = outcomes[0].1.as_ref().map_or(&[][..], |outcome| &outcome.0);
        if both && worthwhile(found) && found.iter().all(|lemma| lemma.side != second) {
            outcomes.push((second, run(second, 1.0)));
        }
        let (mut lemmas, mut notes, mut failure) = (Vec::new(), Vec::new(), None);
        for (side, outcome) in outcomes {
            match outcome {
                Ok((found, note)) => {
                    lemmas.extend(found);
                    notes.extend(note);
                }
                Err(reason) => {
                    notes.push(format!("the {side} side is undecided: {reason}"));
                    failure = failure.or(Some(reason));
                }
            }
        }
        failure.filter(|_| lemmas.is_empty()).map_or(Ok((lemmas, notes)), Err)
    }

    /// That both sides attain one value, if they do; and otherwise the truth about the chosen side.
    fn optimum(&self) -> Result<(Vec<Lemma>, Vec<String>), Undecided> {
        let (mut lemmas, notes) = self.classify(true, |lemmas| attained(lemmas).is_some())?;
        let (own, other): (Vec<_>, Vec<_>) =
            lemmas.drain(..).partition(|lemma| lemma.side == self.options.side);
        if attained(&own).is_some() && attained(&own) == attained(&other) {
            lemmas.extend(own.into_iter().chain(other).filter(|lemma| !lemma.evidence.excludes()));
        } else {
            let is_wanted =
                |lemma: &Lemma| !matches!(lemma.evidence, Evidence::AlmostFeasible { .. });
            lemmas.extend(own.into_iter().filter(is_wanted));
        }
        Ok((lemmas, notes))
    }

    /// Makes the kind of claim that the goal asks for, or else the one that the lemmas amount to.
    pub fn certify(&self, mut lemmas: Vec<Lemma>, notes: Vec<String>) -> Result<Proved, Undecided> {
        use Evidence::{Attains, Feasible, Infeasible, Misses, Unbounded};
        lemmas.sort_by_key(|lemma| (lemma.side == Side::Lmi, lemma.evidence.excludes()));
        let evidence: Vec<_> = lemmas.iter().map(|lemma| &lemma.evidence).collect();
        let wants_optimum = self.options.goal == Goal::Optimum;
        let claim = match evidence[..] {
            _ if matches!(self.options.goal, Goal::Classify { .. }) => ProgramClaim::Classified,
            [Feasible { .. }] => ProgramClaim::Feasible,
            [Infeasible { .. }] => ProgramClaim::Infeasible,
            [Unbounded { .. }] | [_, Misses { .. }] => ProgramClaim::Classified,
            [Attains { value: u, .. }, Attains { value: v, .. }]
                if wants_optimum && u.name == v.name =>
            {
                ProgramClaim::Optimal
            }
            _ if wants_optimum && attained(&lemmas).is_some() => ProgramClaim::Classified,
            _ => ProgramClaim::Bounds,
        };
        self.budget.report(format_args!("checking the certificate"));
        let (model, problem_sha256) = (self.model.clone(), self.model.sha256());
        let theorem = Theorem::Program(ProgramTheorem { claim, model, problem_sha256, lemmas });
        Ok(Proved { notes, ..theorem.try_into()? })
    }
}

/// That the side is feasible, with maximum rank if that can be proved; or that it is not.
fn feasibility(search: &mut Search, instance: &Instance, side: Side) -> Result<Outcome, Stop> {
    let answer = solve(search, &instance.program, side, None, Aim::MaximumRank)?;
    let lemma = match (&answer.point, &answer.unproved) {
        (Some(point), _) if instance.admits(point)? => {
            instance.lemmas().feasible(point, answer.steps())?
        }
        (_, Some(reason)) => return Err(reason.clone().into()),
        _ => instance.lemmas().infeasible(side, answer.steps())?,
    };
    Ok((vec![lemma], answer.note()))
}

/// The optimal value, if one side's lemmas say that it attains that.
fn attained(lemmas: &[Lemma]) -> Option<&Algebraic> {
    match (&lemmas.first()?.evidence, &lemmas.get(1)?.evidence) {
        (Evidence::Attains { value: u, .. }, Evidence::Bounded { value: v, .. })
            if u.name == v.name =>
        {
            Some(&v.name)
        }
        _ => None,
    }
}
