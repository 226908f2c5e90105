//! The answer to a statement about operators, as people read it: Hermitian squares, and a strategy.

mod identity;
mod strategy;
mod theorem;

use super::document::document;
use super::inequality::{self, Step};
use super::markup::Markup;
use super::{ExportError, Exportable, FACTORING_TIME, Language, Origin};
use identity::Identity;
use sdpcert_check::Conclusion;
use sdpcert_engine::budget::Budget;
use sdpcert_format::derived::OperatorTheorem;
use sdpcert_format::print;
use sdpcert_kernel::operators::bound;
use sdpcert_kernel::proof::OperatorAnswer;
use sdpcert_kernel::question::Algebraic;
use serde_json::{Value, json};
use strategy::Strategy;

/// A verified answer, with its numbers.
pub struct Operators<'a> {
    theorem: &'a OperatorTheorem,
    conclusion: Conclusion,
    identities: Vec<Identity<'a>>,
    strategy: Option<Strategy>,
}

impl<'a> Operators<'a> {
    /// Evaluates a theorem, of which the checker has drawn this conclusion.
    pub fn new(conclusion: Conclusion, theorem: &'a OperatorTheorem) -> Result<Self, ExportError> {
        let (statement, budget) = (&theorem.statement, &Budget::new(Some(FACTORING_TIME), None));
        let (proofs, strategy) = match &theorem.answer {
            OperatorAnswer::Holds(proofs) => {
                (statement.goals.iter().cloned().zip(proofs).collect(), None)
            }
            OperatorAnswer::Fails { strategy, .. } => (Vec::new(), Some(strategy)),
            OperatorAnswer::Extremum { bound: weak, best } => {
                let proof = weak
                    .iter()
                    .map(|(value, proof)| bound(statement, value, false).map(|goal| (goal, proof)));
                (proof.collect::<Result<_, _>>()?, best.as_ref().map(|best| &best.1))
            }
        };
        let mut identities = Vec::new();
        for (goal, proof) in proofs {
            identities.extend(Identity::all(statement, goal, proof, budget)?);
        }
        let strategy =
            strategy.map(|strategy| Strategy::new(statement, strategy, budget)).transpose()?;
        Ok(Self { theorem, conclusion, identities, strategy })
    }

    fn steps(&self, markup: Markup, full: bool) -> impl Iterator<Item = Step> {
        let squares = self.identities.iter().flat_map(move |identity| identity.steps(markup, full));
        squares.chain(self.strategy.iter().map(move |strategy| strategy.step(markup)))
    }
}

impl Exportable for Operators<'_> {
    fn conclusion(&self) -> Conclusion {
        self.conclusion.clone()
    }

    fn show(&self, full: bool) -> String {
        inequality::page(&self.conclusion, self.steps(Markup::Plain, full), full)
    }

    fn solution(&self) -> String {
        let mut object =
            json!({ "proofs": Value::from_iter(self.identities.iter().map(Identity::to_json)) });
        if let OperatorAnswer::Extremum { bound, best } = &self.theorem.answer {
            let exact = |value: &Algebraic| print::expression(&value.clone().into(), &[]);
            object["bound"] = json!(bound.as_ref().map(|bound| exact(&bound.0)));
            object["value"] = json!(best.as_ref().map(|best| exact(&best.0)));
        }
        object["strategy"] = json!(self.strategy.as_ref().map(Strategy::to_json));
        format!("{object:#}\n")
    }

    fn latex(&self, origin: &Origin) -> String {
        let proof = inequality::proof(self.steps(Markup::Latex, false));
        document(&theorem::theorem(self.theorem), &proof, &self.conclusion, origin)
    }

    fn program(&self, _: Language) -> Result<String, ExportError> {
        Err(ExportError::Unsupported(ONLY))
    }
}

/// What the exports that do not take operators say.
pub const ONLY: &str = "a certificate about operators is exported only as latex, solution or json";
