//! The answer to a statement, as people read it: each identity in the user's variables.
//!
//! This file has the cases of version 2. Its theorem, identities and pages serve version 3 too.

mod factors;
pub(super) mod formula;
pub(super) mod identity;
mod known;
mod margin;
mod orbits;
mod outline;
mod plan;
pub(super) mod scribe;
pub(super) mod solution;
mod term;
pub(super) mod theorem;

use super::document::{document, formulas, inline};
use super::markup::Markup;
use super::page::Page;
use super::{ExportError, Exportable, FACTORING_TIME, Language, Origin, put};
use identity::Leaf;
use margin::Margin;
use outline::Outline;
use sdpcert_check::Conclusion;
use sdpcert_engine::budget::Budget;
use sdpcert_format::derive::Translation;
use sdpcert_format::inequality::{self, InequalityClaim, InequalityTheorem, Refutation};
use sdpcert_format::lower::{Lower, sparse, sparse_fact};
use sdpcert_format::print;
use sdpcert_format::theorem::Theorem;
use sdpcert_kernel::proof::{Answer, Fact, Proof, Summand};
use sdpcert_kernel::question::{Comparison, Expression, Formula, Statement};
use sdpcert_kernel::statement::{bound, instance};
use std::collections::HashSet;
use std::slice;

/// An abridged proof ends after so many steps.
const MOST_STEPS: usize = 120;
/// A sentence and its one formula share a line, if they have fewer characters than this.
const LONGEST_JOINED: usize = 110;

const NOTATION: &str = r"\paragraph{Notation.} A name in square brackets is short for a formula:
$[\mathrm{LHS}]$ and $[\mathrm{RHS}]$ for the two sides of the claim. A cyclic sum runs over all
rotations of the variables, and a symmetric one over all their permutations.

";

/// A verified answer, with the numbers of its identities.
pub struct Cases {
    statement: Statement,
    answer: Answer,
    conclusion: Conclusion,
    arguments: Vec<Argument>,
}

/// Why a goal fails nowhere on the domain.
struct Argument {
    goal: Comparison,
    /// Whether it is the one goal that the theorem spells out.
    is_stated: bool,
    hypotheses: Vec<Comparison>,
    /// Those of the statement's variables, and then new ones for the roots.
    names: Vec<String>,
    auxiliaries: Vec<Expression>,
    /// Those that define roots and divisors, one for each hypothesis, and the negated goal.
    facts: Vec<Fact>,
    /// The number of the first kind.
    defining: usize,
    /// The last of them, in terms of the goal's sides.
    margin: Margin,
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
        let mut arguments = match &theorem.claim {
            InequalityClaim::Holds { found, proofs } => {
                arguments(&instance(&statement, &found.lower(), work)?, proofs)?
            }
            InequalityClaim::Extremum { bound: Some((value, moves)), .. } => {
                arguments(&bound(&statement, &value.lower(), false, work)?, slice::from_ref(moves))?
            }
            _ => Vec::new(),
        };
        if let ([argument], [goal]) = (&mut arguments[..], &statement.goals[..]) {
            let text = print::formula(goal, &print::names(&statement));
            argument.is_stated =
                statement.unknowns.is_empty() && conclusion.sentence().contains(&text);
        }
        Ok(Self { statement, answer, conclusion, arguments })
    }

    fn steps(&self, markup: Markup) -> impl Iterator<Item = Step> {
        self.arguments
            .iter()
            .flat_map(move |argument| Outline::new(markup, print::names(&self.statement), argument))
    }
}

/// The argument for each goal. The hypotheses are translated once.
fn arguments(statement: &Statement, proofs: &[Refutation]) -> Result<Vec<Argument>, ExportError> {
    let (work, budget) = (ample(), Budget::new(Some(FACTORING_TIME), None));
    let mut translation = Translation::new(statement.variables.len(), &work);
    let comparisons: Vec<_> = statement.formulas().flat_map(Formula::comparisons).collect();
    let translated = comparisons.iter().map(|each| translation.comparison(each));
    let mut translated = translated.collect::<Result<Vec<_>, _>>()?;
    let goals = translated.split_off(statement.hypotheses.len());
    let facts: Vec<_> = translated.into_iter().map(|each| each.fact).collect();
    let hypotheses: Vec<_> = comparisons[..facts.len()].iter().map(|&each| each.clone()).collect();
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
    let arguments = goals.map(|((translated, &goal), moves)| {
        let margin = Margin::against(goal, &translated);
        let facts = [&translation.defining[..], &facts, &[translated.fact.negated()]].concat();
        let mut moves = moves.iter().map(evaluated).collect::<Result<Vec<_>, _>>()?;
        merge_equal_facts(&facts, &mut moves);
        Ok(Argument {
            goal: goal.clone(),
            is_stated: false,
            hypotheses: hypotheses.clone(),
            names: names.clone(),
            auxiliaries: auxiliaries.clone(),
            facts,
            defining: translation.defining.len(),
            margin,
            moves,
        })
    });
    arguments.collect()
}

/// Lets each identity use the first of equal facts, so that a split on a known fact is seen to be idle.
fn merge_equal_facts(facts: &[Fact], moves: &mut [Move]) {
    let (mut case, mut firsts, mut waiting) = (Vec::new(), Vec::new(), Vec::new());
    let mut assume = |fact: Fact, count: usize, firsts: &mut Vec<usize>| {
        case.truncate(count);
        firsts.truncate(count);
        firsts.push(case.iter().position(|known| *known == fact).unwrap_or(count));
        case.push(fact);
    };
    facts.iter().enumerate().for_each(|(count, fact)| assume(fact.clone(), count, &mut firsts));
    for next in moves {
        let assumed = match next {
            Move::Split(fact) => {
                waiting.push((fact.clone().negated(), firsts.len()));
                Some((fact.clone(), firsts.len()))
            }
            Move::Close(leaf) => {
                leaf.renumber(&firsts);
                waiting.pop()
            }
        };
        if let Some((fact, count)) = assumed {
            assume(fact, count, &mut firsts);
        }
    }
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
        let notation = if self.arguments.is_empty() { "" } else { NOTATION };
        document(&theorem, &(proof(self.steps(Markup::Latex)) + notation), &self.conclusion, origin)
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
        let margin = "  ".repeat(depth);
        if let [formula] = &formulas[..]
            && text.len() + formula.len() < LONGEST_JOINED
        {
            put!(page.text, "{margin}{text} {formula}.");
            continue;
        }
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
            return body;
        }
        let heading = if count == 0 { "\\paragraph{Proof.} " } else { "" };
        put!(body, "{heading}{}{text}\n\n{}", "$\\triangleright$ ".repeat(depth), formulas(lines));
    }
    if body.is_empty() { body } else { body + "\\nopagebreak\\hfill$\\square$\n\n" }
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
