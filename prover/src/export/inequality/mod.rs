//! The answer to a statement, as people read it: each identity in the user's variables.
//!
//! This file has the cases of version 2. Its theorem, identities and pages serve version 3 too.

pub(super) mod formula;
pub(super) mod identity;
mod outline;
pub(super) mod solution;
pub(super) mod theorem;

use super::document::{document, formulas, inline};
use super::markup::Markup;
use super::page::Page;
use super::{ExportError, Exportable, FACTORING_TIME, Language, Origin, put};
use identity::Leaf;
use outline::Outline;
use sdpcert_check::Conclusion;
use sdpcert_engine::budget::Budget;
use sdpcert_format::derive::Translation;
use sdpcert_format::inequality::{self, InequalityClaim, InequalityTheorem, Refutation};
use sdpcert_format::lower::{Lower, sparse, sparse_fact};
use sdpcert_format::print;
use sdpcert_format::theorem::Theorem;
use sdpcert_kernel::proof::{Answer, Fact, Proof, Summand};
use sdpcert_kernel::question::{Comparison, Expression, Formula, Relation, Statement};
use sdpcert_kernel::statement::{bound, instance};
use std::collections::HashSet;
use std::slice;

/// An abridged proof ends after so many steps.
const MOST_STEPS: usize = 120;

/// A verified answer, with the numbers of its identities.
pub struct Cases {
    statement: Statement,
    answer: Answer,
    conclusion: Conclusion,
    arguments: Vec<Argument>,
}

/// Why a comparison holds nowhere on the domain.
struct Argument {
    supposed: Comparison,
    /// Those of the statement's variables, and then new ones for the roots.
    names: Vec<String>,
    auxiliaries: Vec<Expression>,
    facts: Vec<Fact>,
    moves: Vec<Move>,
}

enum Move {
    Split(Fact),
    Close(Leaf),
}

/// A sentence, and the formulas that follow it.
pub struct Step {
    /// The number of first cases that it is in.
    pub depth: usize,
    pub text: String,
    pub formulas: Vec<String>,
}

impl Cases {
    /// Evaluates a theorem, of which the checker has drawn this conclusion.
    pub fn new(
        conclusion: Conclusion,
        whole: &Theorem,
        theorem: &InequalityTheorem,
    ) -> Result<Self, ExportError> {
        let (statement, work) = (theorem.statement.lower(), &ample());
        let Proof::Answer(answer) = whole.proof(work)?.proof else {
            return Err(ExportError::Unsupported("this certificate has no answer to a statement"));
        };
        let arguments = match &theorem.claim {
            InequalityClaim::Holds { found, proofs } => {
                arguments(&instance(&statement, &found.lower(), work)?, proofs)?
            }
            InequalityClaim::Extremum { bound: Some((value, moves)), .. } => {
                arguments(&bound(&statement, &value.lower(), false, work)?, slice::from_ref(moves))?
            }
            _ => Vec::new(),
        };
        Ok(Self { statement, answer, conclusion, arguments })
    }

    fn steps(&self, markup: Markup) -> impl Iterator<Item = Step> {
        self.arguments.iter().flat_map(move |argument| {
            Outline::steps(markup, print::names(&self.statement), argument)
        })
    }
}

/// The argument for each goal. The hypotheses are translated once.
fn arguments(statement: &Statement, proofs: &[Refutation]) -> Result<Vec<Argument>, ExportError> {
    let (work, budget) = (ample(), Budget::new(Some(FACTORING_TIME), None));
    let mut translation = Translation::new(statement.variables.len(), &work);
    let comparisons: Vec<_> = statement.formulas().flat_map(Formula::comparisons).collect();
    let facts = comparisons.iter().map(|each| Ok(translation.comparison(each)?.fact));
    let mut facts = facts.collect::<Result<Vec<_>, ExportError>>()?;
    let goals = facts.split_off(statement.hypotheses.len());
    let auxiliaries: Vec<_> =
        translation.auxiliaries.iter().map(|each| each.expression.clone()).collect();
    let roots = fresh("r", &statement.variables).take(auxiliaries.len());
    let names: Vec<_> = statement.variables.iter().cloned().chain(roots).collect();
    let evaluated = |next: &inequality::Move| match next {
        inequality::Move::Split(fact) => Ok(Move::Split(sparse_fact(fact, names.len())?)),
        inequality::Move::Close(close) => {
            let summands = close.identity.summands.iter().map(|summand| {
                let basis = summand.basis.iter().map(|v| sparse(v, names.len()));
                Ok(Summand {
                    facts: summand.facts.clone(),
                    basis: basis.collect::<Result<_, _>>()?,
                })
            });
            let shape =
                (close.identity.strict.clone(), summands.collect::<Result<_, ExportError>>()?);
            Leaf::new(shape, &close.field.rur, &close.gram.values, &budget).map(Move::Close)
        }
    };
    let goals = goals.into_iter().zip(&comparisons[facts.len()..]).zip(proofs);
    let arguments = goals.map(|((fact, &goal), moves)| {
        Ok(Argument {
            supposed: Comparison { relation: negated(goal.relation), ..goal.clone() },
            names: names.clone(),
            auxiliaries: auxiliaries.clone(),
            facts: [&translation.defining[..], &facts, &[fact.negated()]].concat(),
            moves: moves.iter().map(evaluated).collect::<Result<_, _>>()?,
        })
    });
    arguments.collect()
}

fn negated(relation: Relation) -> Relation {
    use sdpcert_format::lower::Raise;
    sdpcert_format::statement::Relation::raise(relation).map_or(relation, |it| it.negated().lower())
}

impl Argument {
    /// The name of each root, and the root.
    fn roots(&self) -> impl Iterator<Item = (&String, &Expression)> {
        self.names[self.names.len() - self.auxiliaries.len()..].iter().zip(&self.auxiliaries)
    }
}

impl Exportable for Cases {
    fn conclusion(&self) -> Conclusion {
        self.conclusion.clone()
    }

    fn show(&self, full: bool) -> String {
        page(&self.conclusion, self.steps(Markup::Plain), full)
    }

    fn solution(&self) -> String {
        let taken = print::names(&self.statement);
        let proofs = self.arguments.iter().map(|argument| solution::proof(argument, &taken));
        solution::object(&self.statement, &self.answer, proofs.collect())
    }

    fn latex(&self, origin: &Origin) -> String {
        let theorem = theorem::theorem(&self.statement, &self.answer);
        document(&theorem, &proof(self.steps(Markup::Latex)), &self.conclusion, origin)
    }

    fn program(&self, _: Language) -> Result<String, ExportError> {
        Err(ExportError::Unsupported(
            "a certificate about an inequality is exported as coq, hol-light, latex, solution or json",
        ))
    }
}

/// The sentence and the steps, for a terminal.
pub fn page(conclusion: &Conclusion, steps: impl Iterator<Item = Step>, full: bool) -> String {
    let mut page = Page::new(conclusion.sentence(), full);
    for (count, Step { depth, text, formulas }) in steps.enumerate() {
        if count == MOST_STEPS && !full {
            put!(page.text, "... (--full prints the rest)");
            break;
        }
        let margin = "    ".repeat(depth);
        put!(page.text, "{margin}{text}");
        page.list(formulas.into_iter().map(|formula| format!("{margin}{formula}")));
    }
    format!("{}\n", page.text.trim_end())
}

/// The steps, as a proof in LaTeX.
pub fn proof(steps: impl Iterator<Item = Step>) -> String {
    let mut body = String::new();
    for (count, Step { depth, text, formulas: lines }) in steps.enumerate() {
        if count == MOST_STEPS {
            put!(
                body,
                "The rest is too long to print; \\texttt{{sdpcert show -{{}}-full}} gives it.\n"
            );
            break;
        }
        let heading = if count == 0 { "\\paragraph{Proof.} " } else { "" };
        put!(body, "{heading}{}{text}\n\n{}", "$\\triangleright$ ".repeat(depth), formulas(lines));
    }
    body
}

/// A budget for repeating what the checker has done within its own.
pub fn ample() -> sdpcert_kernel::budget::Budget {
    sdpcert_kernel::budget::Budget::of(u64::MAX)
}

/// The names with a letter and a number that are not taken.
pub fn fresh(letter: &'static str, taken: &[String]) -> impl Iterator<Item = String> + use<> {
    let taken: HashSet<String> =
        taken.iter().filter(|name| name.starts_with(letter)).cloned().collect();
    (1..).map(move |k| format!("{letter}{k}")).filter(move |name| !taken.contains(name))
}

/// A formula within a sentence.
pub fn math(markup: Markup, formula: String) -> String {
    if markup == Markup::Latex { inline(formula) } else { formula }
}
