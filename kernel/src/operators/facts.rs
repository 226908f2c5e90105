//! What holds at a counterexample, as conditions on polynomials.

use super::algebra::{Algebra, Operator, vanishes, whole};
use crate::evaluate::Evaluator;
use crate::proof::{Condition, Numbers};
use crate::question::{Comparison, OperatorStatement, Scope};
use crate::rejection::Result;

/// A condition on a polynomial `p`, which is self-adjoint unless the condition is an equation.
pub struct Fact {
    pub p: Operator,
    pub condition: Condition,
    pub subject: Subject,
}

/// What meets a condition.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Subject {
    /// `p`.
    Operator,
    /// `p ψ`.
    Vector,
    /// `<ψ, p ψ>`.
    Expectation,
}

/// Expands comparisons, with the roots that a proof supplies.
pub struct Reader<'a> {
    algebra: &'a Algebra<'a>,
    evaluator: Evaluator<'a>,
    is_self_adjoint: bool,
}

impl<'a> Reader<'a> {
    pub fn new(numbers: &'a Numbers, algebra: &'a Algebra<'a>) -> Result<Self> {
        let evaluator = Evaluator::new(numbers, 0, algebra.field)?;
        Ok(Self { algebra, evaluator, is_self_adjoint: true })
    }

    /// The hypotheses of a valid statement.
    pub fn hypotheses(&mut self, statement: &OperatorStatement) -> Result<Vec<Fact>> {
        let fact = |(scope, comparison): &(Scope, Comparison)| {
            let (p, condition) = self.difference(comparison)?;
            let subject =
                if *scope == Scope::Operator { Subject::Operator } else { Subject::Expectation };
            Ok(Fact { p, condition, subject })
        };
        statement.hypotheses.iter().map(fact).collect()
    }

    /// The fact that a valid goal is false.
    pub fn denial(&mut self, goal: &Comparison) -> Result<Fact> {
        let (p, condition) = match self.difference(goal)? {
            (p, Condition::Zero) => return nonzero(&[p], self.algebra),
            (p, Condition::Positive) => (p, Condition::Nonnegative),
            (p, _) => (p, Condition::Positive),
        };
        let p = self.algebra.combination([(whole(-1), &p)])?;
        Ok(Fact { p, condition, subject: Subject::Expectation })
    }

    /// The greater side less the other; for an inequality, the self-adjoint part of that.
    fn difference(&mut self, comparison: &Comparison) -> Result<(Operator, Condition)> {
        let algebra = self.algebra;
        let left = algebra.expression(&comparison.left, &mut self.evaluator)?;
        let right = algebra.expression(&comparison.right, &mut self.evaluator)?;
        let (greater, less, condition) = Condition::oriented(left, comparison.relation, right);
        let p = algebra.combination([(whole(1), &greater), (whole(-1), &less)])?;
        if !condition.is_signed() {
            return Ok((p, condition));
        }
        let half = || algebra.field.rational(&(1.into(), 2.into()).into());
        let skew =
            algebra.combination([(half()?, &p), (half()?.negated(), &algebra.adjoint(&p)?)])?;
        if vanishes(&skew, algebra.field)? {
            return Ok((p, condition));
        }
        self.is_self_adjoint = false;
        Ok((algebra.combination([(whole(1), &p), (whole(-1), &skew)])?, condition))
    }

    /// Establishes that no root was supplied in vain, and says whether each inequality was self-adjoint.
    pub fn finish(self) -> Result<bool> {
        self.evaluator.finish().map(|()| self.is_self_adjoint)
    }
}

/// The fact that not every `w ψ` is zero: `<ψ, sum w* w ψ> > 0`.
pub fn nonzero(all: &[Operator], algebra: &Algebra) -> Result<Fact> {
    let squares = all.iter().map(|w| algebra.times(&algebra.adjoint(w)?, w));
    let squares = squares.collect::<Result<Vec<_>>>()?;
    let p = algebra.combination(squares.iter().map(|square| (whole(1), square)))?;
    Ok(Fact { p, condition: Condition::Positive, subject: Subject::Expectation })
}
