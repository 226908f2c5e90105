//! The answer to a statement, as people read it: each identity in the user's variables.

mod formula;
mod identity;
mod outline;
mod solution;
mod theorem;

use super::document::{document, formulas, inline};
use super::markup::Markup;
use super::page::Page;
use super::{ExportError, Exportable, FACTORING_TIME, Language, Origin, put};
use identity::Leaf;
use outline::{Outline, Step};
use sdpcert_check::Conclusion;
use sdpcert_engine::budget::Budget;
use sdpcert_format::inequality::{InequalityClaim, InequalityTheorem, Move, Refutation};
use sdpcert_format::semialgebraic::{System, Work};
use sdpcert_format::statement::{Comparison, Statement};

/// An abridged proof ends after so many steps.
const MOST_STEPS: usize = 120;

/// A verified answer, with the numbers of its identities.
pub struct Answer<'a> {
    theorem: &'a InequalityTheorem,
    conclusion: Conclusion,
    arguments: Vec<Argument<'a>>,
}

/// Why a comparison holds nowhere on the domain.
struct Argument<'a> {
    supposed: Comparison,
    system: System,
    moves: &'a Refutation,
    /// One for each move that closes a case.
    leaves: Vec<Leaf<'a>>,
}

impl<'a> Answer<'a> {
    /// Evaluates a theorem, of which the checker has drawn this conclusion.
    pub fn new(
        conclusion: Conclusion,
        theorem: &'a InequalityTheorem,
    ) -> Result<Self, ExportError> {
        let statement = &theorem.statement;
        let budget = Budget::new(Some(FACTORING_TIME), None);
        let unexpected =
            |cause: sdpcert_format::read::Cause| ExportError::Numbers(cause.to_string());
        let argument = |statement: &Statement, supposed: Comparison, moves: &'a Refutation| {
            let system = statement.system(&supposed, &mut Work::default()).map_err(unexpected)?;
            let leaves = moves.iter().filter_map(|next| match next {
                Move::Close(contradiction) => Some(Leaf::new(contradiction, &budget)),
                Move::Split(_) => None,
            });
            Ok::<_, ExportError>(Argument {
                supposed,
                system,
                moves,
                leaves: leaves.collect::<Result<_, _>>()?,
            })
        };
        let arguments = match &theorem.claim {
            InequalityClaim::Holds { found, proofs } => {
                let instance =
                    statement.instance(found, &mut Work::default()).map_err(unexpected)?;
                instance
                    .goals
                    .iter()
                    .zip(proofs)
                    .map(|(goal, moves)| argument(&instance, goal.negated(), moves))
                    .collect()
            }
            InequalityClaim::Extremum { bound: Some((value, moves)), .. } => statement
                .beats(value)
                .into_iter()
                .map(|beats| argument(statement, beats, moves))
                .collect(),
            _ => Ok(Vec::new()),
        };
        Ok(Self { theorem, conclusion, arguments: arguments? })
    }

    fn steps(&self, markup: Markup) -> impl Iterator<Item = Step> {
        self.arguments
            .iter()
            .flat_map(move |argument| Outline::steps(markup, &self.theorem.statement, argument))
    }
}

impl Exportable for Answer<'_> {
    fn conclusion(&self) -> Conclusion {
        self.conclusion.clone()
    }

    fn show(&self, full: bool) -> String {
        let mut page = Page::new(self.conclusion.sentence(), full);
        for (count, Step { depth, text, formulas }) in self.steps(Markup::Plain).enumerate() {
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

    fn solution(&self) -> String {
        solution::solution(self)
    }

    fn latex(&self, origin: &Origin) -> String {
        let mut body = String::new();
        for (count, Step { depth, text, formulas: lines }) in self.steps(Markup::Latex).enumerate()
        {
            if count == MOST_STEPS {
                put!(
                    body,
                    "The rest is too long to print; \\texttt{{sdpcert show -{{}}-full}} gives it.\n"
                );
                break;
            }
            let heading = if count == 0 { "\\paragraph{Proof.} " } else { "" };
            put!(
                body,
                "{heading}{}{text}\n\n{}",
                "$\\triangleright$ ".repeat(depth),
                formulas(lines)
            );
        }
        document(&theorem::theorem(self.theorem), &body, &self.conclusion, origin)
    }

    fn program(&self, _: Language) -> Result<String, ExportError> {
        Err(ExportError::Unsupported(
            "a certificate about an inequality is exported as coq, hol-light, latex, solution or json",
        ))
    }
}

/// A formula within a sentence.
fn math(markup: Markup, formula: String) -> String {
    if markup == Markup::Latex { inline(formula) } else { formula }
}
