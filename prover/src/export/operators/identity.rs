//! A sum of Hermitian squares and multiples of the facts.

use super::theorem::{self, expectation, field_remark};
use crate::export::error::reader;
use crate::export::inequality::{Step, formula, math};
use crate::export::markup::{Markup, add, grouped};
use crate::export::notation::Notation;
use crate::export::page::MOST_LINES;
use crate::export::squares::squares;
use crate::export::{ExportError, join};
use sdpcert_engine::budget::Budget;
use sdpcert_engine::exact::{Field, Number, Symmetric, bridge};
use sdpcert_format::lower::Raise;
use sdpcert_format::print::operators::letters;
use sdpcert_format::problem::Position;
use sdpcert_kernel::proof::{Condition, Refutation, Word, WordIdentity, WordSummand, Words};
use sdpcert_kernel::question::{Comparison, Expression, OperatorStatement, Relation};
use serde_json::{Value, json};
use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::Arc;

/// The squares of a Gram matrix with a higher rank have longer numbers than anyone would read.
const MOST_SQUARES: usize = 16;

/// One identity of a proof, with its numbers.
pub struct Identity<'a> {
    statement: &'a OperatorStatement,
    names: Vec<String>,
    /// The polynomials that are known to vanish on the state.
    known: Vec<&'a Words>,
    claim: Claim<'a>,
    written: &'a WordIdentity,
    field: Arc<Field>,
    /// The value of the last root in the facts.
    last_root: Option<Number>,
    /// The coefficients of each summand.
    blocks: Vec<Symmetric>,
}

enum Claim<'a> {
    Vanishing(&'a [Words]),
    Goal(Box<Comparison>),
}

impl<'a> Identity<'a> {
    /// The lemmas of a goal's proof, and then its own identity.
    pub fn all(
        statement: &'a OperatorStatement,
        goal: Comparison,
        proof: &'a Refutation,
        budget: &Budget,
    ) -> Result<Vec<Self>, ExportError> {
        let lemmas = proof
            .lemmas
            .iter()
            .map(|(vanishing, identity)| (Claim::Vanishing(vanishing), identity));
        let (mut all, mut known) = (Vec::new(), Vec::new());
        for (claim, written) in lemmas.chain([(Claim::Goal(goal.into()), &proof.identity)]) {
            let raised = Raise::raise(written.numbers.rur.clone())
                .zip(Raise::raise(written.coefficients.clone()));
            let (rur, values) =
                raised.ok_or_else(|| ExportError::Numbers("they have no encoding".into()))?;
            let (reader, mut blocks) =
                (reader(&rur, budget)?, vec![Symmetric::default(); written.summands.len()]);
            for (Position { block, row, column }, c) in reader.numbers(&values) {
                blocks[block].0.push(((row, column), c));
            }
            let roots =
                Raise::raise(written.numbers.values.clone()).map(|values| reader.numbers(&values));
            let last_root = roots
                .into_iter()
                .flatten()
                .find(|root| Some(&root.0) == written.numbers.roots.last())
                .map(|root| root.1);
            let learned = if let Claim::Vanishing(all) = claim { all } else { &[] };
            all.push(Self {
                statement,
                names: letters(statement),
                known: known.clone(),
                claim,
                written,
                field: reader.field,
                last_root,
                blocks,
            });
            known.extend(learned);
        }
        Ok(all)
    }

    /// What it proves and how, and then the squares.
    pub fn steps(&self, markup: Markup, full: bool) -> Vec<Step> {
        let notation = &Notation::new(markup, &self.field, &self.names);
        let ket =
            |w| format!("{} {} = 0", grouped(self.words(markup, w)), markup.pick("psi", "\\psi"));
        let claim = match &self.claim {
            Claim::Vanishing(all) => join(all.iter().map(|w| math(markup, ket(w))), ", "),
            Claim::Goal(goal) => {
                let sides = [&goal.left, &goal.right].map(|side| self.side(markup, side));
                math(markup, theorem::goal(markup, sides, goal, self.statement))
            }
        };
        let (star, strict) = (markup.pick("p'", "p^*"), self.fact(markup, self.written.strict).0);
        let field = field_remark(notation, &self.field);
        let denial = self.fact(markup, 1 + self.statement.hypotheses.len() + self.known.len()).0;
        let is_weak = matches!(&self.claim, Claim::Goal(goal) if matches!(goal.relation, Relation::Less | Relation::Greater));
        let sign = if is_weak { "not negative" } else { "positive" };
        let text = format!(
            "We show that {claim}. Otherwise {} is {sign}. Then the first term below has a positive expectation, and no \
             other has one with a negative real part. But by the declarations, the sum {} of the terms has {}, where {} is the adjoint.{field}",
            math(markup, expectation(markup, &denial)),
            math(markup, "p".into()),
            math(markup, format!("p + {star} = 0")),
            math(markup, star.into()),
        );
        let mut steps = vec![Step { depth: 0, text, formulas: vec![strict] }];
        let (mut witnesses, most) =
            (self.written.witnesses.iter(), if full { usize::MAX } else { MOST_LINES + 1 });
        for (summand, block) in self.written.summands.iter().zip(&self.blocks) {
            let (p, is_equation) = self.fact(markup, summand.fact);
            let p = if summand.fact == 0 { String::new() } else { format!("({p})") };
            if is_equation {
                let left =
                    self.combined(notation, summand, block.0.iter().map(|((j, _), c)| (*j, c)));
                let factors = [
                    Some(grouped(left)).filter(|left| left != "1").unwrap_or_default(),
                    p,
                    self.word(markup, &summand.right),
                ];
                steps[0].formulas.push(markup.product(factors));
            } else if witnesses.next().is_some_and(|witness| witness.pivots.len() <= MOST_SQUARES) {
                let square = |(d, l): (Number, Vec<_>)| {
                    let v = self.combined(notation, summand, l.iter().map(|(j, c)| (*j, c)));
                    let factors = if v == "1" {
                        vec![p.clone()]
                    } else {
                        vec![adjoint(markup, &format!("({v})")), p.clone(), format!("({v})")]
                    };
                    notation.multiple(&d, markup.product(factors))
                };
                steps[0].formulas.extend(squares(block, summand.basis.len()).map(square));
            } else {
                let name = |letter| markup.variable(&format!("{letter}_{}", steps.len()));
                let (v, g) = (name("v"), name("G"));
                let basis = summand.basis.iter().map(|words| self.words(markup, words));
                let entry = |((j, k), c): &((usize, usize), Number)| {
                    format!("{g}[{}, {}] = {}", j + 1, k + 1, notation.number(c))
                };
                let formulas = std::iter::once(format!(
                    "{v} = ({})",
                    join(basis, markup.pick(", ", ",\\allowbreak "))
                ))
                .chain(block.0.iter().map(entry));
                let step = Step {
                    depth: 0,
                    text: format!(
                        "The symmetric matrix {} is positive semidefinite:",
                        math(markup, g.clone())
                    ),
                    formulas: formulas.take(most).collect(),
                };
                steps[0].formulas.push(markup.product([adjoint(markup, &v), g, p, v]));
                steps.push(step);
            }
        }
        steps
    }

    /// The same for a program to read, with each Gram matrix by its upper triangle.
    pub fn to_json(&self) -> Value {
        let (markup, notation) =
            (Markup::Plain, Notation::new(Markup::Plain, &self.field, &self.names));
        let summands = self.written.summands.iter().zip(&self.blocks).map(|(summand, block)| {
            let (p, is_equation) = self.fact(markup, summand.fact);
            let basis = Value::from_iter(summand.basis.iter().map(|words| self.words(markup, words)));
            match is_equation {
                true => {
                    let left = self.combined(&notation, summand, block.0.iter().map(|((j, _), c)| (*j, c)));
                    json!({ "left": left, "equation": p, "right": self.words(markup, &vec![(summand.right.clone(), 1.into())]) })
                }
                false => {
                    let gram = Value::from_iter(block.0.iter().map(|((j, k), c)| json!([j + 1, k + 1, notation.number(c)])));
                    json!({ "inequality": p, "basis": basis, "gram": gram })
                }
            }
        });
        json!({ "field": notation.field(|text| text), "strict": self.fact(markup, self.written.strict).0, "summands": Value::from_iter(summands) })
    }

    /// The polynomial of a fact, and whether the fact is an equation.
    fn fact(&self, markup: Markup, index: usize) -> (String, bool) {
        let difference = |a: &Expression, b: &Expression| {
            let negated = match grouped(self.side(markup, b)) {
                text if text.starts_with('-') => text[1..].to_owned(),
                text => format!("-{text}"),
            };
            add([self.side(markup, a), negated]
                .into_iter()
                .filter(|term| term != "0" && term != "-0"))
        };
        let square =
            |w: String| markup.product([adjoint(markup, &format!("({w})")), format!("({w})")]);
        let Some(index) = index.checked_sub(1) else { return ("1".into(), false) };
        if let Some((_, Comparison { left, relation, right })) =
            self.statement.hypotheses.get(index)
        {
            let (greater, less, condition) = Condition::oriented(left, *relation, right);
            return (difference(greater, less), !condition.is_signed());
        }
        match (self.known.get(index - self.statement.hypotheses.len()), &self.claim) {
            (Some(w), _) => (self.words(markup, w), true),
            (_, Claim::Vanishing(all)) => {
                (add(all.iter().map(|w| square(self.words(markup, w)))), false)
            }
            (_, Claim::Goal(goal)) => {
                let (greater, less, _) =
                    Condition::oriented(&goal.left, goal.relation, &goal.right);
                let denial = difference(less, greater);
                (if goal.relation == Relation::Equal { square(denial) } else { denial }, false)
            }
        }
    }

    /// A side of a comparison. A bound that is named as a root is written like the other numbers.
    fn side(&self, markup: Markup, side: &Expression) -> String {
        match (&self.claim, &self.last_root, side) {
            (Claim::Goal(goal), Some(value), Expression::Isolated(_)) if *side == goal.right => {
                Notation::new(markup, &self.field, &self.names).number(value)
            }
            _ => formula::expression(markup, side, &self.names),
        }
    }

    fn word(&self, markup: Markup, word: &[usize]) -> String {
        let runs = word.chunk_by(|a, b| a == b);
        markup
            .product(runs.map(|run| markup.power(&markup.variable(&self.names[run[0]]), run.len())))
    }

    fn words(&self, markup: Markup, words: &Words) -> String {
        markup.sum(
            words
                .iter()
                .rev()
                .map(|(word, c)| (bridge::integer(c).into(), self.word(markup, word))),
        )
    }

    /// A combination of a summand's basis, multiplied out.
    fn combined<'n>(
        &self,
        notation: &Notation,
        summand: &WordSummand,
        terms: impl Iterator<Item = (usize, &'n Number)>,
    ) -> String {
        let mut sum = BTreeMap::<(Reverse<usize>, &Word), Number>::new();
        for (j, c) in terms {
            for (word, d) in &summand.basis[j] {
                sum.entry((Reverse(word.len()), word))
                    .or_default()
                    .add_product(c, &bridge::integer(d).into());
            }
        }
        let terms = sum.iter().filter(|term| !term.1.is_zero());
        add(terms.map(|((_, word), c)| notation.multiple(c, self.word(notation.markup, word))))
    }
}

fn adjoint(markup: Markup, factor: &str) -> String {
    format!("{factor}{}", markup.pick("'", "^*"))
}
