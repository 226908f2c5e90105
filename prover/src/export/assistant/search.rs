//! Decides a statement with an assistant's meaning.
//!
//! The prover speaks only of points at which everything is defined, while in Lean and Coq an
//! undefined inverse, root or logarithm is 0. So each of those is first shown to be defined. Where it
//! is not, the other values are a case of their own, in which the term is a variable that is 0.

use super::case::{Case, Supposition, Treatment};
use super::derivation::{Source, carry};
use super::proof::{Link, Proof, Reason};
use crate::options::Options;
use crate::proposition::prove_proposition;
use num_rational::BigRational;
use num_traits::Zero;
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::derived::Proposition;
use sdpcert_kernel::proof::{Answer, Proof as Verified};
use sdpcert_kernel::question::{Comparison, Elementary, Expression, Relation};
use sdpcert_kernel::rejection::Rejection;
use std::collections::{BTreeMap, BTreeSet};
use std::time::{Duration, Instant};

/// The part of the time left that goes to showing that one term is defined. If that is not enough,
/// the same question comes back as a case.
const SHARE_OF_A_CONDITION: u32 = 5;

/// Why a case was not refuted.
pub enum Stop {
    /// It holds for these values of the assistant's variables, and any values of the others.
    Counterexample(BTreeMap<usize, Expression>),
    Undecided(Undecided),
}

impl From<Rejection> for Stop {
    fn from(rejection: Rejection) -> Self {
        Self::Undecided(Undecided::Invalid(rejection.to_string()))
    }
}

pub struct Search<'a, 'p> {
    pub proof: &'a mut Proof<'p>,
    pub start: Instant,
    pub time_limit: Duration,
}

impl Search<'_, '_> {
    /// An inference that says that some supposition fails, or that some settled term is undefined.
    ///
    /// `doubtful` has the variables that could not be shown to be defined.
    pub fn refute(&mut self, mut case: Case, mut doubtful: BTreeSet<usize>) -> Result<usize, Stop> {
        let mut links = Vec::new();
        let refuted = loop {
            let mut open = Vec::new();
            for each in &case.suppositions {
                open.extend(case.unsettled(&each.formula, &mut self.proof.variables)?);
            }
            match (open.iter().find(|(variable, _)| !doubtful.contains(variable)), open.first()) {
                (Some((variable, term)), _) => match self.show_defined(&case, term)? {
                    Some(link) => {
                        links.extend(link);
                        self.inside(&mut case, (*variable, term), &mut links)?;
                    }
                    None => _ = doubtful.insert(*variable),
                },
                (None, Some((variable, term))) => {
                    break self.split(case, (*variable, term), doubtful)?;
                }
                (None, None) => break self.ask(&case, 1)?,
            }
        };
        Ok(self.proof.discharge(refuted, &links))
    }

    /// That an inverse, a root or a logarithm is defined, unless it always is.
    pub fn condition(&mut self, term: &Expression) -> Result<Option<Supposition>, Rejection> {
        let (operand, relation) = match term {
            Expression::Reciprocal(divisor) => (divisor, Relation::Unequal),
            Expression::Root(radicand, _) => (radicand, Relation::AtLeast),
            Expression::Elementary(Elementary::Log, operand) => (operand, Relation::Greater),
            _ => return Ok(None),
        };
        Supposition::comparing(to_zero(operand, relation), true, self.proof).map(Some)
    }

    /// If the hypotheses without unsettled terms soon show that a term is defined: the link that
    /// says so, where one is needed.
    pub fn show_defined(
        &mut self,
        case: &Case,
        term: &Expression,
    ) -> Result<Option<Option<Link>>, Rejection> {
        let condition = self.condition(term)?;
        let is_new =
            |it: &Supposition| case.suppositions.iter().all(|each| each.literal != it.literal);
        let Some(condition) = condition.filter(is_new) else { return Ok(Some(None)) };
        let mut inquiry = Case { suppositions: Vec::new(), settled: case.settled.clone() };
        for (n, each) in case.suppositions.iter().enumerate() {
            let is_goal = n + 1 == case.suppositions.len() && !each.holds;
            if !is_goal && case.unsettled(&each.formula, &mut self.proof.variables)?.is_empty() {
                inquiry.suppositions.push(each.clone());
            }
        }
        let literal = condition.literal;
        inquiry.suppositions.push(condition.negated());
        Ok(self.ask(&inquiry, SHARE_OF_A_CONDITION).ok().map(|shown| Some((literal, shown))))
    }

    /// Settles a term that is defined.
    ///
    /// The root of a number becomes a variable with its equation. Otherwise the prover would compute
    /// with its value, which the assistant's checker cannot. The search for transcendental functions
    /// does not do that, and needs to know that it is a number.
    fn inside(
        &mut self,
        case: &mut Case,
        (variable, term): (usize, &Expression),
        links: &mut Vec<Link>,
    ) -> Result<(), Rejection> {
        let sides = || case.suppositions.iter().flat_map(|each| each.formula.expressions());
        let is_named = term.is_constant() && !sides().any(Expression::is_transcendental);
        let radicand = match term {
            Expression::Root(radicand, _) if is_named => (**radicand).clone(),
            Expression::Abs(operand) if is_named => Expression::Power(operand.clone(), 2),
            _ => return Ok(_ = case.settled.insert(variable, Treatment::Kept)),
        };
        case.settled.insert(variable, Treatment::Named);
        let left = Expression::Power(term.clone().into(), 2);
        let square = Comparison { left, relation: Relation::Equal, right: radicand };
        let (undefined, law) = match self.proof.variables.base(variable).cloned() {
            Some(base) => (None, Reason::RootOfSquare(variable, base)),
            None => (self.condition(term)?, Reason::Law(variable, "rootSquare")),
        };
        links.push(self.by_law(case, undefined.map(Supposition::negated), square, law)?);
        let law = Reason::Law(variable, "rootNonnegative");
        links.push(self.by_law(case, None, to_zero(term, Relation::AtLeast), law)?);
        Ok(())
    }

    /// Adds a comparison to a case, by a law that says that it or else an `exception` holds.
    fn by_law(
        &mut self,
        case: &mut Case,
        exception: Option<Supposition>,
        comparison: Comparison,
        law: Reason,
    ) -> Result<Link, Rejection> {
        let fact = Supposition::comparing(comparison, true, self.proof)?;
        let clause = exception.iter().chain([&fact]).map(|each| each.literal).collect();
        let link = (fact.literal, self.proof.infer(clause, law));
        case.suppose(fact);
        Ok(link)
    }

    /// Refutes a case where a term is defined, and then where it is not.
    fn split(
        &mut self,
        mut case: Case,
        (variable, term): (usize, &Expression),
        doubtful: BTreeSet<usize>,
    ) -> Result<usize, Stop> {
        let fault = Stop::Undecided(Undecided::Fault("a term without a condition is in doubt"));
        let condition = self.condition(term)?.ok_or(fault)?;
        let (mut defined, mut links) = (case.clone(), Vec::new());
        defined.suppose(condition.clone());
        self.inside(&mut defined, (variable, term), &mut links)?;
        let refuted = self.refute(defined, doubtful)?;
        let refuted = self.proof.discharge(refuted, &links);
        let literal = condition.literal;
        if !self.proof.clause(refuted).contains(&!literal) {
            return Ok(refuted);
        }
        case.settled.insert(variable, Treatment::Named);
        case.suppose(condition.clone().negated());
        let law = match term {
            Expression::Reciprocal(_) => "invZero",
            Expression::Root(..) => "rootZero",
            _ => "logZero",
        };
        let (is_zero, law) = (to_zero(term, Relation::Equal), Reason::Law(variable, law));
        let link = self.by_law(&mut case, Some(condition), is_zero, law)?;
        let other = self.refute(case, BTreeSet::new())?;
        Ok(self.proof.discharge(other, &[(!literal, refuted), link]))
    }

    /// Has the prover refute a settled case, in a part of the time that is left.
    fn ask(&mut self, case: &Case, parts: u32) -> Result<usize, Stop> {
        let literals = BTreeSet::from_iter(case.suppositions.iter().map(|each| each.literal));
        if let Some(&both) = literals.iter().find(|&&literal| literals.contains(&!literal)) {
            return Ok(self.proof.infer(vec![both, !both], Reason::Propagation(Vec::new())));
        } else if literals.is_empty() {
            return Err(Stop::Counterexample(BTreeMap::new()));
        }
        let (statement, variables, meanings) = case.statement(&mut self.proof.variables)?;
        let time_limit = Some(self.time_limit.saturating_sub(self.start.elapsed()) / parts);
        let options = Options { time_limit, ..Options::default() };
        let proposition = Proposition(statement);
        let proved = prove_proposition(&proposition, &options).map_err(Stop::Undecided)?;
        match proved.theorem.proof(self.proof.variables.budget)?.proof {
            Verified::Answer(Answer::Holds { derivation, .. }) => {
                let source = Source {
                    statement: &proposition.0,
                    variables: &variables,
                    meanings,
                    goals: None,
                };
                Ok(carry(&derivation, source, self.proof)?)
            }
            Verified::Answer(Answer::Fails { point, .. }) => {
                let values = point.names.into_iter().map(Into::into);
                Err(Stop::Counterexample(variables.into_iter().zip(values).collect()))
            }
            Verified::Answer(Answer::FailsAt { point, .. }) => {
                Err(Stop::Counterexample(variables.into_iter().zip(point.coordinates).collect()))
            }
            _ => Err(Stop::Undecided(Undecided::Fault("a goal got another kind of answer"))),
        }
    }
}

fn to_zero(left: &Expression, relation: Relation) -> Comparison {
    Comparison { left: left.clone(), relation, right: Expression::Number(BigRational::zero()) }
}
