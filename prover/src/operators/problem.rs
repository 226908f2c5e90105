//! A statement's hypotheses, and one polynomial whose least expectation is sought.

use super::fact::{Fact, Subject};
use super::ideal::Ideal;
use super::polynomial::Polynomial;
use super::word::{Alphabet, Letter, Word};
use crate::program::constants::Evaluator;
use malachite::Rational;
use sdpcert_engine::budget::Budget;
use sdpcert_engine::exact::{Field, Number};
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::expression::Expression as Constant;
use sdpcert_format::lower::Raise;
use sdpcert_format::message::quoted;
use sdpcert_format::print::{self, operators::letters};
use sdpcert_kernel::proof::Condition;
use sdpcert_kernel::question::{Comparison, Expression, Kind, OperatorStatement, Scope};
use std::sync::Arc;

/// The most pairs of terms in one product. No relaxation could hold the result.
const MOST_PRODUCTS: usize = 1 << 22;

#[derive(Clone)]
pub struct Problem {
    pub alphabet: Alphabet,
    /// As the kernel numbers them: `1 > 0`, the hypotheses, and what is known to vanish on the state.
    pub facts: Vec<Fact>,
    /// The goal is that its expectation is not negative, or is positive.
    pub target: Polynomial,
    /// The values of the roots in the hypotheses, and of those in the goal.
    pub roots: [Vec<Number>; 2],
}

impl Problem {
    /// Expands the hypotheses and a goal, and refuses an inequality that is not self-adjoint.
    pub fn new(
        statement: &OperatorStatement,
        goal: &Comparison,
        budget: &Budget,
    ) -> Result<Self, Undecided> {
        let comparisons =
            Vec::from_iter(statement.hypotheses.iter().map(|each| &each.1).chain([goal]));
        let alphabet = Alphabet::new(statement);
        let mut expander =
            Expander { alphabet: &alphabet, evaluator: Evaluator::over(None), budget };
        let given = roots(&comparisons[..comparisons.len() - 1]);
        // After this the field is complete.
        let mut values = expander.constants(&[&given[..], &roots(&[goal])].concat())?;
        let of_goal = values.split_off(given.len());

        let scopes = statement.hypotheses.iter().map(|each| each.0).chain([Scope::Expectation]);
        let mut facts = vec![Fact {
            p: Word::ONE.into(),
            condition: Condition::Positive,
            subject: Subject::Operator,
        }];
        for (scope, Comparison { left, relation, right }) in scopes.zip(&comparisons) {
            let (greater, less, condition) = Condition::oriented(left, *relation, right);
            let p = expander.polynomial(greater)?.minus(&expander.polynomial(less)?);
            let subject =
                if scope == Scope::Operator { Subject::Operator } else { Subject::Expectation };
            facts.push(Fact { p, condition, subject });
        }
        let equations = facts[..facts.len() - 1].to_vec();
        for (fact, comparison) in
            facts[1..].iter_mut().zip(&comparisons).filter(|each| each.0.condition.is_signed())
        {
            let skew = fact.p.clone().minus(&fact.p.adjoint(&alphabet));
            if !skew.is_zero() && !Ideal::holds(&skew, &equations, &alphabet, budget)? {
                return Err(not_self_adjoint(comparison, statement));
            }
            fact.p.add(&Rational::from_signeds(-1, 2).into(), &skew);
        }
        let target = match facts.pop() {
            Some(Fact { p, condition: Condition::Zero, .. }) => {
                Polynomial::default().minus(&p.square(&alphabet))
            }
            goal => goal.map(|goal| goal.p).unwrap_or_default(),
        };
        Ok(Self { alphabet, facts, target, roots: [values, of_goal] })
    }

    /// The same hypotheses with another target, which has no roots.
    pub fn with_target(&self, target: Polynomial) -> Self {
        Self { target, roots: [self.roots[0].clone(), Vec::new()], ..self.clone() }
    }

    /// The same in another field, given the generator of this one there.
    pub fn embedded(&self, generator: &Number) -> Self {
        let image = |c: &Number| c.at(generator);
        Self {
            alphabet: self.alphabet.clone(),
            facts: self.facts.iter().map(|fact| Fact { p: fact.p.map(image), ..*fact }).collect(),
            target: self.target.map(image),
            roots: self.roots.each_ref().map(|roots| roots.iter().map(image).collect()),
        }
    }

    pub fn field(&self) -> Option<&Arc<Field>> {
        self.roots.iter().flatten().find_map(Number::field)
    }

    pub fn has_hypotheses(&self) -> bool {
        self.facts.len() > 1
    }

    /// The words of the target and of the facts.
    pub fn words(&self) -> impl Iterator<Item = &Word> {
        self.target.0.keys().chain(self.facts.iter().flat_map(|fact| fact.p.0.keys()))
    }

    /// Whether `i` has a part in it.
    pub fn is_complex(&self) -> bool {
        self.alphabet.qubits > 0 || self.words().any(|word| word.is_imaginary)
    }
}

/// The roots in some comparisons, in the order in which the kernel meets them.
fn roots(comparisons: &[&Comparison]) -> Vec<Expression> {
    fn collect(term: &Expression, found: &mut Vec<Expression>) {
        term.operands().iter().for_each(|operand| collect(operand, found));
        if matches!(term, Expression::Isolated(_) | Expression::Root(..) | Expression::Abs(_)) {
            found.push(term.clone());
        }
    }
    let mut found = Vec::new();
    comparisons
        .iter()
        .flat_map(|each| [&each.left, &each.right])
        .for_each(|side| collect(side, &mut found));
    found
}

fn not_self_adjoint(comparison: &Comparison, statement: &OperatorStatement) -> Undecided {
    let sides =
        [&comparison.left, &comparison.right].into_iter().filter(|side| !side.is_constant());
    let sides =
        Vec::from_iter(sides.map(|side| quoted(&print::expression(side, &letters(statement)))));
    Undecided::Invalid(format!(
        "{} is not self-adjoint under the relations: write `(x*y + y*x)/2` or `i*(x*y - y*x)` for a \
         product of operators that do not commute, or declare them apart, as in `operators x | y`",
        sides.join(" or ")
    ))
}

struct Expander<'a> {
    alphabet: &'a Alphabet,
    evaluator: Evaluator,
    budget: &'a Budget,
}

impl Expander<'_> {
    fn constants(&mut self, terms: &[Expression]) -> Result<Vec<Number>, Undecided> {
        let invalid = |why: &str| Undecided::Invalid(why.into());
        let plain: Option<Vec<_>> = terms.iter().cloned().map(Constant::raise).collect();
        let plain = plain
            .ok_or_else(|| invalid("beside operators, a constant can have only roots and `abs`"))?;
        self.evaluator
            .values(&plain, self.budget)?
            .ok_or_else(|| invalid("a constant is not defined"))
    }

    fn polynomial(&mut self, term: &Expression) -> Result<Polynomial, Undecided> {
        if term.is_constant() {
            return Ok(Polynomial::constant(self.constants(std::slice::from_ref(term))?.remove(0)));
        }
        let operands = term.operands().iter().map(|operand| self.polynomial(operand));
        let operands = operands.collect::<Result<Vec<_>, _>>()?;
        let times = |a: Polynomial, b: &Polynomial| {
            self.budget.check()?;
            match a.0.len() * b.0.len() <= MOST_PRODUCTS {
                true => Ok(a.times(b, self.alphabet)),
                false => Err(Undecided::Invalid(
                    "the statement has too many terms when it is multiplied out".into(),
                )),
            }
        };
        match term {
            Expression::Variable(index) => Ok(self.letter(*index)),
            Expression::Negation(_) => Ok(Polynomial::default().minus(&operands[0])),
            Expression::Sum(_) => Ok(operands.into_iter().flat_map(|p| p.0).collect()),
            Expression::Power(_, k) => {
                std::iter::repeat_n(&operands[0], *k as usize).try_fold(Word::ONE.into(), times)
            }
            _ => operands.iter().try_fold(Word::ONE.into(), times),
        }
    }

    fn letter(&self, index: usize) -> Polynomial {
        let (word, half) =
            (Word::real(&[index as Letter]), Number::from(Rational::from_signeds(1, 2)));
        match self.alphabet.kinds.get(index) {
            None => Word::I.into(),
            Some(Kind::Projector) => {
                Polynomial::from_iter([(Word::ONE, half.clone()), (word, half)])
            }
            Some(_) => word.into(),
        }
    }
}
