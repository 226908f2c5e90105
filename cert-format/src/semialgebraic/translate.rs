//! From comparisons of expressions to facts about polynomials.
//!
//! The real values of the given variables at which the expressions are defined and the comparisons
//! hold are exactly those that extend to a solution of the system, and each extends in one way.

use super::multivariate::{Multivariate, WORDS_PER_TERM, Work, constant, power};
use super::{Condition, Fact, System};
use crate::expression::{Expression, Isolated};
use crate::malformed;
use crate::model::Model;
use crate::parse::{Cause, limits};
use crate::statement::{Comparison, Relation, Statement};
use num_bigint::BigInt;
use num_traits::{One, Zero};
use std::collections::BTreeMap;
use std::iter::repeat_n;

impl Statement {
    /// The points of the domain at which a further comparison holds, whose fact comes last.
    ///
    /// First come the facts that define roots and keep divisors from zero, then one for each
    /// hypothesis. An unknown counts as a variable.
    pub fn system(&self, further: &Comparison, work: &mut Work) -> Result<System, Cause> {
        self.validate()?;
        work.spend(self.expressions().map(Expression::size).sum::<usize>() * WORDS_PER_TERM)?;
        let mut translator = Translator::new(self.variables.len() + self.unknowns.len(), work);
        let hypotheses = self.hypotheses.iter().map(|hypothesis| translator.fact(hypothesis));
        let mut facts = hypotheses.collect::<Result<Vec<_>, _>>()?;
        for expression in self.expressions().skip(2 * facts.len()) {
            translator.define(expression)?;
        }
        facts.push(translator.fact(further)?);
        Ok(translator.finish(facts))
    }
}

impl Model {
    /// The system that says that its given variables are the factors of the parts.
    pub fn constants(&self, work: &mut Work) -> Result<System, Cause> {
        let mut translator = Translator::new(self.parts.len(), work);
        let equations = self.parts.iter().enumerate().map(|(index, part)| {
            part.factor.validate(0)?;
            let (left, right) = (Expression::Variable(index), part.factor.clone());
            translator.fact(&Comparison { left, relation: Relation::Equal, right })
        });
        let equations = equations.collect::<Result<_, _>>()?;
        Ok(translator.finish(equations))
    }
}

/// `numerator / denominator · prod p^k`. The denominator is positive, each `p` is primitive and not
/// constant, and each `p` with `k < 0` is known not to vanish.
#[derive(Clone, PartialEq)]
struct Quotient {
    numerator: BigInt,
    denominator: BigInt,
    powers: BTreeMap<Multivariate, i64>,
}

/// What an auxiliary variable is the root of.
#[derive(PartialEq)]
enum Radicand {
    Isolated(Isolated),
    Quotient(Quotient, u32),
}

struct Translator<'a> {
    /// The auxiliary variables so far, and the facts that say that all is defined.
    system: System,
    radicands: Vec<Radicand>,
    work: &'a mut Work,
}

impl<'a> Translator<'a> {
    fn new(given: usize, work: &'a mut Work) -> Self {
        Self { system: System { given, ..System::default() }, radicands: Vec::new(), work }
    }

    fn finish(mut self, facts: Vec<Fact>) -> System {
        self.system.facts.extend(facts);
        self.system
    }

    /// Adds the facts that say that the expression is defined.
    fn define(&mut self, expression: &Expression) -> Result<(), Cause> {
        use Expression::{Abs, Isolated, Reciprocal, Root};
        match expression {
            Isolated(_) | Reciprocal(_) | Root(..) | Abs(_) => self.value(expression).map(drop),
            _ => expression.operands().iter().try_for_each(|operand| self.define(operand)),
        }
    }

    /// The fact that is equivalent to a comparison, wherever that is defined.
    fn fact(&mut self, Comparison { left, relation, right }: &Comparison) -> Result<Fact, Cause> {
        let (greater, less, condition) = relation.oriented(self.value(left)?, self.value(right)?);
        self.difference(greater, less, condition)
    }

    /// A condition on `a - b`, as one on a polynomial of the same sign; or with the same zeros, if
    /// that is all that matters. A divisor has the sign of its reciprocal.
    fn difference(
        &mut self,
        a: Quotient,
        b: Quotient,
        condition: Condition,
    ) -> Result<Fact, Cause> {
        let Quotient { numerator, powers, .. } = self.sum(&[a, b.negated()])?;
        let is_signed = matches!(condition, Condition::Positive | Condition::Nonnegative);
        let kept = powers.iter().filter(|&(_, &k)| k > 0 || (is_signed && k % 2 != 0));
        let sign = constant(num_traits::signum(numerator));
        let polynomial = self.work.product(kept.map(|(p, _)| p).chain([&sign]))?;
        Ok(Fact { polynomial, condition })
    }

    fn value(&mut self, expression: &Expression) -> Result<Quotient, Cause> {
        let operands = expression.operands().iter().map(|operand| self.value(operand));
        let operands = operands.collect::<Result<Vec<_>, _>>()?;
        match expression {
            Expression::Number(value) => Ok(Quotient::of(value.numer(), value.denom())),
            Expression::Variable(index) => Ok(Quotient::power(*index, 1)),
            Expression::Isolated(root) => self.adjoin(Radicand::Isolated(root.clone()), expression),
            Expression::Sum(_) => self.sum(&operands),
            Expression::Product(_) => self.product(&operands, 1),
            Expression::Negation(_) => self.product(&operands, 1).map(Quotient::negated),
            Expression::Power(_, k) => self.product(&operands, *k),
            Expression::Reciprocal(_) => self.product(&operands, 1).and_then(|e| self.invert(e)),
            Expression::Root(_, k) => {
                let radicand = self.product(&operands, 1)?;
                self.adjoin(Radicand::Quotient(radicand, *k), expression)
            }
            Expression::Abs(_) => {
                let square = self.product(&operands, 2)?;
                self.adjoin(Radicand::Quotient(square, 2), expression)
            }
        }
    }

    /// The product of the factors, to a power.
    fn product(&mut self, factors: &[Quotient], exponent: u32) -> Result<Quotient, Cause> {
        let mut product = Quotient::of(&BigInt::one(), &BigInt::one());
        for factor in repeat_n(factors, exponent as usize).flatten() {
            product.numerator = self.work.times(&product.numerator, &factor.numerator)?;
            product.denominator = self.work.times(&product.denominator, &factor.denominator)?;
            for (p, k) in &factor.powers {
                let power = product.powers.entry(self.work.product([p])?).or_default();
                *power += k;
                limits::degree(power.unsigned_abs().try_into().unwrap_or(usize::MAX))?;
            }
        }
        product.powers.retain(|_, k| *k != 0);
        Ok(product)
    }

    /// The sum over the least common denominator, with its numerator expanded.
    fn sum(&mut self, terms: &[Quotient]) -> Result<Quotient, Cause> {
        let mut sum = Quotient::of(&BigInt::one(), &BigInt::one());
        for term in terms {
            let new = &term.denominator / self.work.gcd(&sum.denominator, &term.denominator)?;
            sum.denominator = self.work.times(&sum.denominator, &new)?;
            for (p, &k) in term.powers.iter().filter(|&(_, &k)| k < 0) {
                sum.powers.entry(p.clone()).and_modify(|least| *least = k.min(*least)).or_insert(k);
            }
        }
        let mut summands = Vec::new();
        for term in terms {
            let mut powers: BTreeMap<_, _> = sum.powers.iter().map(|(p, k)| (p, -k)).collect();
            term.powers.iter().for_each(|(p, k)| *powers.entry(p).or_default() += k);
            let factors = powers.into_iter().flat_map(|(p, k)| (0..k).map(move |_| p));
            let share =
                self.work.times(&term.numerator, &(&sum.denominator / &term.denominator))?;
            summands.push((constant(share), self.work.product(factors)?));
        }
        let mut numerator = self.work.dot(summands.iter().map(|(share, p)| (share, p)))?;
        sum.numerator = self.work.make_primitive(&mut numerator)?;
        if numerator.iter().any(|(monomial, _)| !monomial.is_empty()) {
            *sum.powers.entry(numerator).or_default() += 1;
        }
        sum.powers.retain(|_, k| *k != 0);
        Ok(sum)
    }

    /// `1 / divisor`, with the facts that keep it from zero.
    fn invert(&mut self, mut divisor: Quotient) -> Result<Quotient, Cause> {
        if divisor.numerator.is_zero() {
            return Err(malformed!("a divisor is always zero"));
        }
        for (p, k) in &mut divisor.powers {
            self.assume(Fact { polynomial: p.clone(), condition: Condition::Nonzero })?;
            *k = -*k;
        }
        let sign = num_traits::signum(divisor.numerator.clone());
        let (numerator, denominator) = (divisor.denominator * &sign, divisor.numerator * sign);
        Ok(Quotient { numerator, denominator, ..divisor })
    }

    /// The auxiliary variable of a root, with the facts that define it if it is new.
    fn adjoin(&mut self, radicand: Radicand, meaning: &Expression) -> Result<Quotient, Cause> {
        if let Some(known) = self.radicands.iter().position(|known| *known == radicand) {
            return Ok(Quotient::power(self.system.given + known, 1));
        }
        let variable = limits::variables(self.system.variables() + 1)? - 1;
        let root = || Quotient::power(variable, 1);
        let mut facts = Vec::new();
        match &radicand {
            Radicand::Quotient(radicand, k) => {
                let power = Quotient::power(variable, *k);
                facts.push(self.difference(power, radicand.clone(), Condition::Zero)?);
                if k % 2 == 0 {
                    let zero = Quotient::of(&BigInt::zero(), &BigInt::one());
                    facts.push(self.difference(root(), zero, Condition::Nonnegative)?);
                }
            }
            Radicand::Isolated(Isolated { polynomial, interval }) => {
                limits::degree(polynomial.len().saturating_sub(1))?;
                let terms = (0..).zip(polynomial).filter(|(_, c)| !c.is_zero());
                let polynomial = terms.map(|(k, c)| (power(variable, k), c.clone())).collect();
                facts.push(Fact { polynomial, condition: Condition::Zero });
                let [lower, upper] = [&interval.lower, &interval.upper]
                    .map(|end| Quotient::of(end.numer(), end.denom()));
                facts.push(self.difference(root(), lower, Condition::Positive)?);
                facts.push(self.difference(upper, root(), Condition::Positive)?);
            }
        }
        self.system.facts.extend(facts);
        self.system.auxiliaries.push(meaning.clone());
        self.radicands.push(radicand);
        Ok(root())
    }

    /// Adds a fact, unless it is known.
    fn assume(&mut self, fact: Fact) -> Result<(), Cause> {
        if !self.system.facts.contains(&fact) {
            self.system.facts.push(fact);
        }
        Cause::limit(self.system.facts.len(), MAX_DEFINING_FACTS, "the number of divisors")
            .map(drop)
    }
}

/// Each new divisor is compared with all the facts before it.
const MAX_DEFINING_FACTS: usize = 4096;

impl Quotient {
    /// A fraction with a positive denominator.
    fn of(numerator: &BigInt, denominator: &BigInt) -> Self {
        let (numerator, denominator) = (numerator.clone(), denominator.clone());
        Self { numerator, denominator, powers: BTreeMap::new() }
    }

    /// A positive power of a variable.
    fn power(variable: usize, exponent: u32) -> Self {
        let powers = [(vec![(power(variable, 1), BigInt::one())], exponent.into())].into();
        Self { powers, ..Self::of(&BigInt::one(), &BigInt::one()) }
    }

    fn negated(self) -> Self {
        Self { numerator: -self.numerator, ..self }
    }
}
