//! Clears divisors: derives a fact from one that differs from it by a factor and by reciprocals.
//!
//! Each factor `p` of a quotient gets a parameter `u`, and if it is a divisor, a variable `i = 1/p`. So
//! a quotient is one monomial. The deduction is a lemma about those monomials, which is short. Its
//! instance with `p` for `u` leaves the long expansions to the kernel, and stores none of them.

use super::builder::Builder;
use super::quotient::Quotient;
use super::rewrite::{Powers, Rewriting, Rule, term};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::One;
use sdpcert_kernel::budget::Budget;
use sdpcert_kernel::polynomial::{Monomial, Polynomial, Scaled};
use sdpcert_kernel::proof::{Condition, Definition, Fact, Literal, Reason};
use sdpcert_kernel::rejected;
use sdpcert_kernel::rejection::Result;
use std::collections::BTreeMap;

/// What is known of the variables that stand for divisions.
pub struct Clearing<'a> {
    /// The `u` of each factor. A factor that is a variable is its own.
    parameters: BTreeMap<Polynomial, usize>,
    /// The factor of each parameter.
    values: BTreeMap<usize, Scaled>,
    rewriting: Rewriting<'a>,
    /// The parameters for a premise and a conclusion, and the inference that 0 = 0.
    tools: Option<(usize, usize, usize)>,
    budget: &'a Budget,
}

/// That `premise` equals `factor · conclusion`, given the rules.
pub struct Deduction {
    /// A polynomial, and an implication that concludes that it meets the condition.
    pub premise: (Scaled, usize),
    /// For `>` and `>=` it is a square. For `>=` and `=` its factors have inverses.
    pub factor: Quotient,
    /// A polynomial in which parameters may stand, and the fact about it with their values.
    pub conclusion: (Polynomial, Fact),
}

impl<'a> Clearing<'a> {
    pub fn new(budget: &'a Budget) -> Self {
        let (parameters, values) = Default::default();
        Self { parameters, values, rewriting: Rewriting::new(budget), tools: None, budget }
    }

    /// Whether a variable is an `i`, or is known to equal a monomial.
    pub fn has_rule(&self, variable: usize) -> bool {
        self.rewriting.rules.contains_key(&variable)
    }

    /// The `u` of a factor.
    pub fn parameter(&mut self, p: &Polynomial, builder: &mut Builder) -> usize {
        if let Some(variable) = p.variables().next().filter(|&v| *p == Polynomial::power(v, 1)) {
            return variable;
        }
        *self.parameters.entry(p.clone()).or_insert_with(|| {
            let parameter = builder.define(Definition::Parameter);
            self.values.insert(parameter, p.clone().into());
            parameter
        })
    }

    /// Whether a factor has an `i`.
    pub fn has_inverse(&mut self, p: &Polynomial, builder: &mut Builder) -> bool {
        let u = self.parameter(p, builder);
        self.rewriting.inverses.contains_key(&u)
    }

    /// Takes note of an implication that concludes `p i - 1 = 0`.
    pub fn invert(&mut self, p: &Polynomial, i: usize, inference: usize, builder: &mut Builder) {
        let u = self.parameter(p, builder);
        let (from, coefficient) = ([(u, 1), (i, 1)].into(), BigRational::one());
        self.rewriting.inverses.insert(u, i);
        self.rewriting.rules.insert(i, Rule { from, coefficient, to: Powers::new(), inference });
    }

    /// Derives that a variable equals a quotient, from an equation that is `factor` times that one.
    pub fn equate(
        &mut self,
        (variable, quotient): (usize, &Quotient),
        premise: (Scaled, usize),
        factor: Quotient,
        builder: &mut Builder,
    ) -> Result<()> {
        let (coefficient, to) = self.monomial(quotient, builder)?;
        let mut rule = Rule { from: [(variable, 1)].into(), coefficient, to, inference: 0 };
        let equation = rule.equation(self.budget)?;
        let fact = Condition::Zero.of(equation.substituted(&self.values, self.budget)?.numerator);
        let denominator = factor.denominator * rule.coefficient.denom();
        let factor = Quotient { denominator, ..factor };
        rule.inference =
            self.deduce(Deduction { premise, factor, conclusion: (equation, fact) }, builder)?;
        self.rewriting.rules.insert(variable, rule);
        Ok(())
    }

    /// The inference that 0 = 0.
    pub fn triviality(&mut self, builder: &mut Builder) -> Result<usize> {
        self.tools(builder).map(|(_, _, triviality)| triviality)
    }

    fn tools(&mut self, builder: &mut Builder) -> Result<(usize, usize, usize)> {
        if let Some(tools) = self.tools {
            return Ok(tools);
        }
        let [e, d] = [(); 2].map(|()| builder.define(Definition::Parameter));
        let clause = vec![builder.literal(Condition::Zero.of(Polynomial::default()))];
        let triviality = builder.infer(clause, identity(0, Vec::new()));
        Ok(*self.tools.insert((e, d, triviality)))
    }

    /// The implication that concludes the fact, from what the premise and the rules suppose.
    ///
    /// The lemma has `e` for the premise and `d` for the conclusion. With monomials `a` and `b` whose
    /// ratio is the factor, `a e - b d` is a combination of equations that are known.
    pub fn deduce(&mut self, deduction: Deduction, builder: &mut Builder) -> Result<usize> {
        let Deduction { premise: (premise, reason), factor, conclusion: (conclusion, fact) } =
            deduction;
        let (budget, condition, (e, d, triviality)) =
            (self.budget, fact.condition, self.tools(builder)?);
        let is_strict = matches!(condition, Condition::Positive | Condition::Nonzero);
        let factor = if is_strict { factor } else { factor.inverse()? };
        let (coefficient, powers) = self.monomial(&factor, builder)?;
        let (monomial, one) = (term(&coefficient, &powers), Scaled::from(Polynomial::constant(1)));
        let (a, minus_b) = if is_strict {
            (one.clone(), monomial.negated())
        } else {
            (monomial, one.clone().negated())
        };
        let [e_itself, d_itself, conclusion] =
            [Scaled::variable(e), Scaled::variable(d), conclusion.into()];

        // Each equation, its cofactor, and the implication that concludes its instance.
        let mut equations = Vec::new();
        let mut rest = Vec::new();
        for (parameter, value, by) in
            [(&e_itself, &premise, &a), (&d_itself, &conclusion, &minus_b)]
        {
            let cofactor =
                Scaled { denominator: &by.denominator * &value.denominator, ..by.clone() };
            equations.push((parameter.minus(value, budget)?, cofactor, triviality));
            rest.push(Scaled::product([by, value], budget)?);
        }
        equations.extend(self.rewriting.combination(Scaled::sum(&rest, budget)?, triviality)?);

        // The first two facts are the premise and the negated conclusion. One is strict, and the
        // identity is `a e - b d` times this, less the combination.
        let weak = usize::from(is_strict);
        let times = match condition {
            Condition::Nonzero => e_itself.clone(),
            Condition::Zero => d_itself.clone().negated(),
            _ => one,
        };
        let mut summands = vec![if condition.is_signed() {
            let root = powers.iter().map(|(&variable, k)| (variable, k / 2)).collect();
            let root = Polynomial::term(Monomial(root), BigInt::one());
            (weak, root, coefficient, true)
        } else {
            multiple(
                weak,
                Scaled::product([&times, if is_strict { &minus_b } else { &a }], budget)?,
            )
        }];
        let mut lemma = vec![
            !builder.literal(condition.of(e_itself.numerator)),
            builder.literal(condition.of(d_itself.numerator)),
        ];
        let mut instance = vec![!conclusion_of(reason, builder)?, builder.literal(fact.clone())];
        let mut values = BTreeMap::from([(e, premise), (d, fact.polynomial.into())]);
        let mut chain = vec![reason];
        for (equation, cofactor, inference) in equations {
            summands.push(multiple(
                lemma.len(),
                Scaled::product([&times, &cofactor], budget)?.negated(),
            ));
            let parameters = equation.variables().filter_map(|u| self.values.get_key_value(&u));
            for (&u, value) in parameters.collect::<BTreeMap<_, _>>() {
                values.entry(u).or_insert_with(|| value.clone());
            }
            lemma.push(!builder.literal(Condition::Zero.of(equation)));
            instance.push(!conclusion_of(inference, builder)?);
            chain.push(inference);
        }
        // An implication ends with its conclusion, so the second literal goes last.
        let last = lemma.len() - 1;
        let place = |fact| {
            if fact == 1 {
                last
            } else if fact == last {
                1
            } else {
                fact
            }
        };
        summands.iter_mut().for_each(|summand| summand.0 = place(summand.0));
        lemma.swap(1, last);
        instance.swap(1, last);
        let lemma = builder.infer(lemma, identity(place(1 - weak), summands));
        let substitution = values.into_iter().collect();
        chain.push(builder.infer(instance, Reason::Instance { lemma, substitution }));
        Ok(builder.chain(&chain))
    }

    /// A quotient as a coefficient and a monomial.
    fn monomial(
        &mut self,
        quotient: &Quotient,
        builder: &mut Builder,
    ) -> Result<(BigRational, Powers)> {
        let mut powers = Powers::new();
        for (p, &k) in quotient.powers.iter().filter(|&(_, &k)| k != 0) {
            let u = self.parameter(p, builder);
            let variable = if k > 0 { Some(u) } else { self.rewriting.inverses.get(&u).copied() };
            let power = variable.zip(k.unsigned_abs().try_into().ok());
            powers
                .extend([power.ok_or_else(|| rejected!("a divisor is not known to be nonzero"))?]);
        }
        Ok((BigRational::new(quotient.numerator.clone(), quotient.denominator.clone()), powers))
    }
}

/// The literal that an implication ends with.
pub fn conclusion_of(inference: usize, builder: &Builder) -> Result<Literal> {
    let last = builder.inference(inference).clause.last();
    last.copied().ok_or_else(|| rejected!("an implication has no conclusion"))
}

/// A fact, a polynomial, a coefficient, and whether the polynomial is squared.
type Product = (usize, Polynomial, BigRational, bool);

/// An equation times a polynomial.
fn multiple(fact: usize, by: Scaled) -> Product {
    (fact, by.numerator, BigRational::new(BigInt::one(), by.denominator), false)
}

/// The identity with one strict fact.
fn identity(strict: usize, products: Vec<Product>) -> Reason {
    let product = |(fact, polynomial, coefficient, is_squared)| super::Product {
        facts: vec![fact],
        polynomial,
        coefficient,
        is_squared,
    };
    super::identity(vec![strict], products.into_iter().map(product).collect())
}
