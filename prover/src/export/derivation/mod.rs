//! The answer of version 3, as people read it: a numbered list of inferences in the user's variables.

mod steps;
mod vocabulary;

use super::document::document;
use super::inequality::identity::Leaf;
use super::inequality::{self, Step, solution, theorem};
use super::markup::Markup;
use super::{ExportError, Exportable, FACTORING_TIME, Language, Origin};
use sdpcert_check::Conclusion;
use sdpcert_engine::budget::Budget;
use sdpcert_format::derived::DerivedTheorem;
use sdpcert_format::lower::Raise;
use sdpcert_kernel::proof::{Answer, Derivation, Exclusion, Reason};
use sdpcert_kernel::question::Statement;
use sdpcert_kernel::statement::{Wanted, bound, exclusion, failure, instance};
use std::collections::BTreeMap;
use steps::Account;

/// A verified answer, with the numbers of its identities.
pub struct Derived<'a> {
    theorem: &'a DerivedTheorem,
    conclusion: Conclusion,
    arguments: Vec<Argument<'a>>,
}

/// Why some goals have no counterexample.
struct Argument<'a> {
    statement: Statement,
    derivation: &'a Derivation,
    /// The identity of each inference that has one.
    leaves: BTreeMap<usize, Leaf>,
}

impl<'a> Derived<'a> {
    /// Evaluates a theorem, of which the checker has drawn this conclusion.
    pub fn new(conclusion: Conclusion, theorem: &'a DerivedTheorem) -> Result<Self, ExportError> {
        let (statement, work) = (&theorem.statement, &inequality::ample());
        let excluded = |wanted, Exclusion { points, derivation }: &'a Exclusion| {
            exclusion(statement, wanted, points, work).map(|statement| (statement, derivation))
        };
        let arguments = match &theorem.answer {
            Answer::Holds { found, derivation } => {
                vec![(instance(statement, found, work)?, derivation)]
            }
            Answer::Extremum { bound: Some((value, derivation)), .. } => {
                vec![(bound(statement, value, false, work)?, derivation)]
            }
            Answer::FailsAt { goal, point } => {
                vec![(failure(statement, *goal, &point.coordinates, work)?, &point.derivation)]
            }
            Answer::Enclosed { bound: weak, best: (value, point) } => {
                let mut arguments = Vec::new();
                if let Some((value, derivation)) = weak {
                    arguments.push((bound(statement, value, false, work)?, derivation));
                }
                let strict = bound(statement, value, true, work)?;
                arguments.push((failure(&strict, 0, &point.coordinates, work)?, &point.derivation));
                arguments
            }
            Answer::Impossible(why) => vec![excluded(Wanted::Any, why)?],
            Answer::Best { found, derivation, exclusion } => {
                vec![
                    (instance(statement, found, work)?, derivation),
                    excluded(Wanted::Better(found), exclusion)?,
                ]
            }
            Answer::Unbounded(why) => vec![excluded(Wanted::Bound, why)?],
            _ => Vec::new(),
        };
        let budget = Budget::new(Some(FACTORING_TIME), None);
        let arguments = arguments.into_iter().map(|(statement, derivation)| {
            let mut leaves = BTreeMap::new();
            for (n, inference) in derivation.inferences.iter().enumerate() {
                if let Reason::Identity(identity) = &inference.reason
                    && let Some(rur) = Raise::raise(identity.numbers.rur.clone())
                    && let Some(coefficients) = Raise::raise(identity.coefficients.clone())
                {
                    let shape = (identity.strict.clone(), identity.summands.clone());
                    leaves.insert(n, Leaf::new(shape, &rur, &coefficients, &budget)?);
                }
            }
            Ok(Argument { statement, derivation, leaves })
        });
        Ok(Self { theorem, conclusion, arguments: arguments.collect::<Result<_, ExportError>>()? })
    }

    fn steps(&self, markup: Markup) -> impl Iterator<Item = Step> {
        self.arguments.iter().flat_map(move |argument| Account::new(markup, argument).steps())
    }
}

impl Exportable for Derived<'_> {
    fn conclusion(&self) -> Conclusion {
        self.conclusion.clone()
    }

    fn show(&self, full: bool) -> String {
        inequality::page(&self.conclusion, self.steps(Markup::Plain), full)
    }

    fn solution(&self) -> String {
        let proofs = self.arguments.iter().map(|each| Account::new(Markup::Plain, each).to_json());
        solution::object(&self.theorem.statement, &self.theorem.answer, proofs.collect())
    }

    fn latex(&self, origin: &Origin) -> String {
        let theorem = theorem::theorem(&self.theorem.statement, &self.theorem.answer);
        document(&theorem, &inequality::proof(self.steps(Markup::Latex)), &self.conclusion, origin)
    }

    fn program(&self, _: Language) -> Result<String, ExportError> {
        Err(ExportError::Unsupported(
            "a certificate of version 3 is not exported as a script; try latex, solution or json",
        ))
    }
}
