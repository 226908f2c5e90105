//! The variables and literals of a derivation, as formulas.

use super::Argument;
use crate::export::inequality::scribe::{polynomial, stated};
use crate::export::inequality::{formula, fresh};
use crate::export::markup::Markup;
use num_rational::BigRational;
use num_traits::Signed;
use sdpcert_kernel::polynomial::{Monomial, Scaled};
use sdpcert_kernel::proof::{Atom, Definition, Fact, Literal, Reason};
use sdpcert_kernel::question::{Expression, Formula, Function};
use sdpcert_kernel::statement::parts;
use std::collections::BTreeSet;

pub struct Vocabulary<'a> {
    pub markup: Markup,
    /// The name of every variable. Those that the proof does not use have an empty one.
    pub names: Vec<String>,
    argument: &'a Argument<'a>,
    parts: Vec<&'a Formula>,
}

impl<'a> Vocabulary<'a> {
    /// Parameters are called `u1`, `u2` and so on, and other defined variables `r1`, `r2`.
    pub fn new(markup: Markup, argument: &'a Argument) -> Self {
        let Argument { statement, derivation, .. } = argument;
        let given = statement.variables.len();
        let mut used: BTreeSet<usize> =
            derivation.facts.iter().flat_map(|fact| fact.polynomial.variables()).collect();
        for inference in &derivation.inferences {
            match &inference.reason {
                Reason::Identity(identity) => {
                    let basis = identity.summands.iter().flat_map(|summand| &summand.basis);
                    used.extend(basis.flat_map(|v| v.variables()));
                }
                Reason::Instance { substitution, .. } => {
                    for (variable, value) in substitution {
                        used.extend(value.numerator.variables().chain([*variable]));
                    }
                }
                Reason::Axiom { variable, .. } => used.extend([variable]),
                Reason::Law(related) => used.extend(related),
                _ => {}
            }
        }
        for (n, definition) in derivation.definitions.iter().enumerate().rev() {
            if used.contains(&(given + n)) {
                used.extend(definition.arguments().iter().flat_map(|p| p.numerator.variables()));
            }
        }
        let mut free = ["r", "u"].map(|letter| fresh(letter, &statement.variables));
        let defined = (given..).zip(&derivation.definitions).map(|(variable, definition)| {
            let names = &mut free[usize::from(*definition == Definition::Parameter)];
            used.contains(&variable).then(|| names.next()).flatten().unwrap_or_default()
        });
        let names = statement.variables.iter().cloned().chain(defined).collect();
        let parts = parts(statement).into_iter().map(|(part, _)| part).collect();
        Self { markup, names, argument, parts }
    }

    /// Each variable that the proof uses and that is no parameter, with what it stands for.
    pub fn definitions(&self) -> impl Iterator<Item = (String, String)> {
        let names = &self.names[self.argument.statement.variables.len()..];
        let used = names
            .iter()
            .zip(&self.argument.derivation.definitions)
            .filter(|(name, _)| !name.is_empty());
        used.filter_map(|(name, definition)| {
            let meaning = match definition {
                Definition::Parameter => return None,
                Definition::Polynomial(p) => written(p),
                Definition::Function(function, arguments) => {
                    applied(function, arguments.iter().map(written).collect())
                }
            };
            Some((
                self.markup.variable(name),
                formula::expression(self.markup, &meaning, &self.names),
            ))
        })
    }

    /// Whether a variable is defined as a transcendental function.
    pub fn is_elementary(&self, variable: usize) -> bool {
        let Argument { statement, derivation, .. } = self.argument;
        let definition = &derivation.definitions[variable - statement.variables.len()];
        matches!(definition, Definition::Function(Function::Elementary(_), _))
    }

    /// A polynomial with rational coefficients.
    pub fn scaled(&self, p: &Scaled) -> String {
        if p.denominator == 1.into() {
            return polynomial(self.markup, &self.names, &p.numerator, false);
        }
        formula::expression(self.markup, &written(p), &self.names)
    }

    /// The fact that a literal states, if it is about one.
    pub fn fact(&self, literal: Literal) -> Option<Fact> {
        let Atom::Fact(index) = literal.atom else { return None };
        let fact = self.argument.derivation.facts[index].clone();
        Some(if literal.holds { fact } else { fact.negated() })
    }

    /// A literal. A part of the statement stands in brackets.
    pub fn literal(&self, literal: Literal) -> String {
        let (part, truth) = match literal.atom {
            Atom::True(part) => (part, "true"),
            Atom::False(part) => (part, "false"),
            Atom::Fact(_) => {
                return self
                    .fact(literal)
                    .map(|fact| stated(self.markup, &self.names, &fact))
                    .unwrap_or_default();
            }
        };
        let not = if literal.holds { "" } else { "not " };
        let part = formula::formula(self.markup, self.parts[part], &self.names);
        format!("[{part}]{}", formula::words(self.markup, &format!(" is {not}{truth}")))
    }
}

/// A function of as many arguments as it takes.
fn applied(function: &Function, mut arguments: Vec<Expression>) -> Expression {
    match function {
        Function::Isolated(root) => Expression::Isolated(root.clone()),
        Function::Reciprocal => Expression::Reciprocal(arguments.remove(0).into()),
        Function::Root(k) => Expression::Root(arguments.remove(0).into(), *k),
        Function::Min => Expression::Min(arguments),
        Function::Max => Expression::Max(arguments),
        Function::Pi => Expression::Pi,
        Function::Elementary(f) => Expression::Elementary(*f, arguments.remove(0).into()),
    }
}

/// A polynomial as a sum of products, with the highest term first.
fn written(p: &Scaled) -> Expression {
    let alone = |mut all: Vec<Expression>, join: fn(Vec<Expression>) -> Expression| {
        if all.len() == 1 { all.remove(0) } else { join(all) }
    };
    let terms = p.numerator.0.iter().rev().map(|(Monomial(powers), c)| {
        let size = BigRational::new(c.abs(), p.denominator.clone());
        let number = (powers.is_empty() || size != BigRational::from_integer(1.into()))
            .then_some(Expression::Number(size));
        let powers = powers.iter().map(|&(variable, k)| match k {
            1 => Expression::Variable(variable),
            _ => Expression::Power(Expression::Variable(variable).into(), k),
        });
        let term = alone(number.into_iter().chain(powers).collect(), Expression::Product);
        if c.is_negative() { Expression::Negation(term.into()) } else { term }
    });
    alone(terms.collect(), Expression::Sum)
}
