//! From assertions to a statement about polynomials, with the same models.
//!
//! | term | becomes | with the hypotheses |
//! |---|---|---|
//! | a Boolean constant | `p > 0`, for a real `p` | |
//! | `(ite c a b)` | a variable `v` | `c implies v = a`, and `c or v = b` |
//! | `(/ a b)` | a variable `q` | `b = 0 or q*b = a`; two quotients by zero are equal if their dividends are |
//! | a long term that is shared, or a deep one | a variable `v`, or `p > 0` | `v = term`, or `p > 0 iff formula` |

use super::names::printable;
use super::term::{Id, Operation, Sort, Terms};
use crate::malformed;
use crate::parse::formula::folded;
use crate::parse::tree::Fold;
use crate::parse::{Cause, limits};
use num_rational::BigRational;
use num_traits::{Signed, Zero};
use sdpcert_kernel::question::Relation::{self, AtMost, Equal, Greater, Less, Unequal};
use sdpcert_kernel::question::{Comparison, Expression, Formula, Statement};
use std::collections::BTreeMap;

/// A shared term up to this size is copied, since a search does better without further variables.
const LARGEST_COPY: usize = 256;
/// A term is named at this depth of parentheses, so that it and its hypothesis can be read as text.
const DEEPEST: usize = limits::NESTING - 6;

/// What a `check-sat` asks.
pub struct Query {
    /// That the assertions imply `False`.
    pub statement: Statement,
    /// The term that each variable stands for. A formula is true where its variable is positive.
    pub terms: Vec<Id>,
}

#[derive(Clone)]
enum Meaning {
    Real(Expression),
    Bool(Formula),
}

/// A term's meaning, with upper bounds on its size and on the depth of its parentheses.
#[derive(Clone)]
struct Piece {
    meaning: Meaning,
    size: usize,
    depth: usize,
}

/// How a term is used.
#[derive(Clone, Copy, Default)]
struct Uses {
    count: usize,
    /// Whether the last use is by the same associative operation.
    is_nested: bool,
}

#[derive(Default)]
struct Translation {
    uses: BTreeMap<Id, Uses>,
    pieces: BTreeMap<Id, Piece>,
    variables: Vec<Id>,
    /// The hypotheses that define the further variables.
    definitions: Vec<Formula>,
    /// The variable, dividend and divisor of each quotient so far.
    quotients: Vec<([Expression; 3], usize)>,
    /// The size of all that has been written.
    size: usize,
}

pub(super) fn translate(terms: &Terms, assertions: &[Id]) -> Result<Query, Cause> {
    use Operation::{And, Choice, Constant, Or, Product, Quotient, Sum};
    let (mut own, all) = (Translation::default(), terms.below(assertions, 0));
    assertions.iter().for_each(|&id| own.count(id, 1, false));
    for term in all.iter().map(|&id| &terms[id]) {
        for &operand in &term.operands {
            let is_associative = matches!(term.operation, Sum | Product | And | Or);
            let copies = 1 + usize::from(matches!(term.operation, Quotient | Choice));
            own.count(
                operand,
                copies,
                is_associative && terms[operand].operation == term.operation,
            );
        }
    }
    // The declared constants come first among the variables.
    let (constants, others): (Vec<Id>, Vec<Id>) =
        all.iter().partition(|&&id| matches!(terms[id].operation, Constant(..)));
    for id in constants.into_iter().chain(others) {
        if !own.is_absorbed(id) {
            let piece = own.piece(terms, id)?;
            own.pieces.insert(id, piece);
        }
    }

    let (mut pending, mut hypotheses) = (Vec::new(), Vec::new());
    for &id in assertions.iter().rev() {
        pending.extend(parted(vec![own.take(id)?]).1);
    }
    while let Some(formula) = pending.pop() {
        match formula {
            Formula::And(all) => pending.extend(all.into_iter().rev()),
            other => hypotheses.push(other),
        }
    }
    hypotheses.append(&mut own.definitions);
    let wish = |&id: &Id| match &terms[id].operation {
        Constant(symbol, _) => (symbol.as_str(), true),
        Choice => ("ite", false),
        Quotient => ("quotient", false),
        _ => ("term", false),
    };
    let variables = printable(&Vec::from_iter(own.variables.iter().map(wish)));
    let goals = vec![Formula::Or(Vec::new())];
    let statement = Statement { variables, hypotheses, goals, ..Statement::default() };
    statement.validate()?;
    Ok(Query { statement, terms: own.variables })
}

impl Translation {
    fn count(&mut self, id: Id, copies: usize, is_nested: bool) {
        let uses = self.uses.entry(id).or_default();
        *uses = Uses { count: uses.count + copies, is_nested };
    }

    /// Whether a term is like the inner sum of `(+ a (+ b c))`, which has no piece of its own.
    fn is_absorbed(&self, id: Id) -> bool {
        matches!(self.uses[&id], Uses { count: 1, is_nested: true })
    }

    fn write(&mut self, size: usize) -> Result<(), Cause> {
        limits::written_out(self.size + size).map(|total| self.size = total)
    }

    /// The piece of an earlier term: itself if it has one use, and otherwise a copy.
    fn take(&mut self, id: Id) -> Result<Piece, Cause> {
        let is_shared = self.uses[&id].count > 1;
        let piece = if is_shared { self.pieces.get(&id).cloned() } else { self.pieces.remove(&id) };
        let piece = piece.ok_or_else(|| malformed!("a term is used before it is made"))?;
        self.write(if is_shared { piece.size } else { 1 }).map(|()| piece)
    }

    fn piece(&mut self, terms: &Terms, id: Id) -> Result<Piece, Cause> {
        let mut operands = Vec::new();
        let mut pending = Vec::from_iter(terms[id].operands.iter().rev());
        while let Some(&operand) = pending.pop() {
            if self.is_absorbed(operand) {
                pending.extend(terms[operand].operands.iter().rev());
            } else {
                operands.push(self.take(operand)?);
            }
        }
        let operation = &terms[id].operation;
        let own_size =
            if let Operation::Number(value) = operation { limits::size(value) / 64 } else { 0 };
        let size = 1 + own_size + operands.iter().map(|operand| operand.size).sum::<usize>();
        let deepest = operands.iter().map(|operand| operand.depth).max().unwrap_or(0);
        let depth = deepest + usize::from(*operation != Operation::Product);
        let Some(meaning) = self.meaning(operation, parted(operands), size)? else {
            return self.variable(id, terms.sort(id));
        };
        let is_long =
            size > LARGEST_COPY && self.uses[&id].count > 1 && !terms[id].operands.is_empty();
        if !is_long && depth < DEEPEST {
            return Ok(Piece { meaning, size, depth });
        }
        let name = self.next_variable();
        self.definitions.push(match meaning {
            Meaning::Real(term) => compare(&name, Equal, &term),
            Meaning::Bool(formula) => {
                Formula::Iff([compare(&name, Greater, &zero()), formula].into())
            }
        });
        self.variable(id, terms.sort(id))
    }

    fn next_variable(&self) -> Expression {
        Expression::Variable(self.variables.len())
    }

    /// Lets the next variable stand for a term.
    fn variable(&mut self, id: Id, sort: Sort) -> Result<Piece, Cause> {
        let variable = self.next_variable();
        self.variables.push(id);
        limits::statement_variables(self.variables.len())?;
        Ok(match sort {
            Sort::Real => Piece { meaning: Meaning::Real(variable), size: 1, depth: 0 },
            Sort::Bool => Piece {
                meaning: Meaning::Bool(compare(&variable, Greater, &zero())),
                size: 3,
                depth: 1,
            },
        })
    }

    /// What an operation makes of its operands, unless the next variable is to stand for it.
    fn meaning(
        &mut self,
        operation: &Operation,
        (reals, mut formulas): (Vec<Expression>, Vec<Formula>),
        size: usize,
    ) -> Result<Option<Meaning>, Cause> {
        use Meaning::{Bool, Real};
        let next = self.next_variable();
        Ok(Some(match (operation, &reals[..], formulas.len()) {
            (Operation::Constant(..), ..) => return Ok(None),
            (Operation::Number(value), ..) if value.is_negative() => {
                Real(negated(Expression::Number(-value)))
            }
            (Operation::Number(value), ..) => Real(Expression::Number(value.clone())),
            (Operation::Sum, ..) => Real(Expression::Sum(reals)),
            (Operation::Product, ..) => Real(product(reals)),
            (Operation::Negation, [_], _) => Real(negated(folded(Fold::Sum, reals))),
            (Operation::Less, [a, b], _) => Bool(compare(a, Less, b)),
            (Operation::AtMost, [a, b], _) => Bool(compare(a, AtMost, b)),
            (Operation::Equal, [a, b], _) => Bool(compare(a, Equal, b)),
            (Operation::Not, _, 1) => Bool(Formula::Not(formulas.remove(0).into())),
            (Operation::And | Operation::Or, _, 1) => Bool(formulas.remove(0)),
            (Operation::And, ..) => Bool(Formula::And(formulas)),
            (Operation::Or, ..) => Bool(Formula::Or(formulas)),
            (Operation::Iff, _, 2) => {
                Bool(Formula::Iff([formulas.remove(0), formulas.remove(0)].into()))
            }
            (Operation::Choice, [a, b], 1) => {
                let condition = formulas.remove(0);
                self.definitions
                    .push(Formula::Implies([condition.clone(), compare(&next, Equal, a)].into()));
                self.definitions.push(Formula::Or(vec![condition, compare(&next, Equal, b)]));
                return self.write(size).map(|()| None);
            }
            (Operation::Quotient, [a, b], _) => {
                return self.quotient([next, a.clone(), b.clone()], size).map(|()| None);
            }
            _ => return Err(malformed!("a parameter stands outside its function")),
        }))
    }

    fn quotient(&mut self, new: [Expression; 3], size: usize) -> Result<(), Cause> {
        const SIZE_OF_A_LINK: usize = 12;
        let links = self.quotients.iter().map(|(_, other)| other + size + SIZE_OF_A_LINK);
        self.write(links.sum())?;
        let [q, a, b] = &new;
        let multiple = product(vec![q.clone(), b.clone()]);
        self.definitions
            .push(Formula::Or(vec![compare(b, Equal, &zero()), compare(&multiple, Equal, a)]));
        for ([r, c, d], _) in &self.quotients {
            let apart = [
                compare(b, Unequal, &zero()),
                compare(d, Unequal, &zero()),
                compare(a, Unequal, c),
            ];
            self.definitions
                .push(Formula::Or(apart.into_iter().chain([compare(q, Equal, r)]).collect()));
        }
        self.quotients.push((new, size));
        Ok(())
    }
}

/// The real operands, and the Boolean ones.
fn parted(pieces: Vec<Piece>) -> (Vec<Expression>, Vec<Formula>) {
    let (mut reals, mut formulas) = (Vec::new(), Vec::new());
    for piece in pieces {
        match piece.meaning {
            Meaning::Real(term) => reals.push(term),
            Meaning::Bool(formula) => formulas.push(formula),
        }
    }
    (reals, formulas)
}

fn product(factors: Vec<Expression>) -> Expression {
    let flat = |factor| if let Expression::Product(inner) = factor { inner } else { vec![factor] };
    Expression::Product(factors.into_iter().flat_map(flat).collect())
}

fn negated(term: Expression) -> Expression {
    Expression::Negation(term.into())
}

fn zero() -> Expression {
    Expression::Number(BigRational::zero())
}

fn compare(left: &Expression, relation: Relation, right: &Expression) -> Formula {
    Formula::Comparison(Comparison { left: left.clone(), relation, right: right.clone() })
}
