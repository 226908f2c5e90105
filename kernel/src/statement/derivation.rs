//! Proves that a statement has no counterexample, one clause after another.
//!
//! Give each defined variable its value at a supposed counterexample. Every clause that has been
//! passed is then true. A *lemma* is true too if the variables that are not constants have any
//! other values.

use super::reading::{Read, read};
use super::variables::Variables;
use super::{axioms, elementary, identity, logic};
use crate::budget::Budget;
use crate::polynomial::{Polynomial, Scaled};
use crate::proof::{Atom, Clause, Condition, Derivation, Fact, Inference, Literal, Reason};
use crate::question::{Formula, Statement};
use crate::rejection::{Result, nth, require_count, within_nth};
use crate::{rejected, require};
use num_bigint::Sign;
use std::collections::{BTreeMap, BTreeSet};

/// Proves that the goals of a valid statement without unknowns hold on its domain.
pub fn prove(derivation: &Derivation, statement: &Statement, budget: &Budget) -> Result<()> {
    let mut context = Context::new(derivation, statement, budget)?;
    for (n, inference) in derivation.inferences.iter().enumerate() {
        let is_lemma = within_nth("inference", n, || context.infer(inference))?;
        context.passed.push((&inference.clause, is_lemma));
    }
    let is_absurd = context.passed.last().is_some_and(|(clause, _)| clause.is_empty());
    require!(is_absurd, "the derivation does not end with the empty clause");
    Ok(())
}

/// The tables of a derivation, all valid, and the clauses so far.
struct Context<'a> {
    integers: &'a [usize],
    of_statement: BTreeSet<Clause>,
    variables: Variables<'a>,
    facts: &'a [Fact],
    /// Each reading, with the part that it reads.
    readings: Vec<(usize, Read)>,
    /// Each clause, and whether it is a lemma.
    passed: Vec<(&'a Clause, bool)>,
    budget: &'a Budget,
}

impl<'a> Context<'a> {
    fn new(
        derivation: &'a Derivation,
        statement: &'a Statement,
        budget: &'a Budget,
    ) -> Result<Self> {
        let Derivation { definitions, facts, readings, .. } = derivation;
        let variables = Variables::new(statement.variables.len(), definitions, budget)?;
        for (n, fact) in facts.iter().enumerate() {
            within_nth("fact", n, || fact.polynomial.validate(variables.count()))?;
        }
        let parts = logic::parts(statement);
        let readings = readings.iter().enumerate().map(|(n, reading)| {
            within_nth("reading", n, || match parts.get(reading.part) {
                Some((Formula::Comparison(comparison), _)) => {
                    Ok((reading.part, read(comparison, &reading.names, &variables, budget)?))
                }
                _ => Err(rejected!("its part is no comparison")),
            })
        });
        let readings = readings.collect::<Result<_>>()?;
        let (integers, of_statement) = (&statement.integers, logic::clauses(statement));
        let of_statement = of_statement.into_iter().collect();
        Ok(Self { integers, of_statement, variables, facts, readings, passed: Vec::new(), budget })
    }

    /// Proves a clause, and tells whether it is a lemma.
    fn infer(&self, Inference { clause, reason }: &Inference) -> Result<bool> {
        let (variables, budget) = (&self.variables, self.budget);
        budget.visit(1 + clause.len())?;
        match *reason {
            Reason::Statement => {
                require!(self.of_statement.contains(clause), "the statement has no such clause");
                Ok(false)
            }
            Reason::Reading(reading) => {
                let (read, truth, rest) = self.supposing(reading, clause)?;
                let fact = read.fact.condition.of(read.fact.polynomial.copy(budget)?);
                self.states(rest, vec![if truth { fact } else { fact.negated() }])?;
                Ok(false)
            }
            Reason::Domain { reading, variable } => {
                let (read, _, rest) = self.supposing(reading, clause)?;
                require!(read.named.contains(&variable), "the variable names nothing there");
                let domain = axioms::domain(variables.definition(variable)?, budget)?;
                let domain = domain.ok_or_else(|| rejected!("the variable is always defined"))?;
                self.states(rest, vec![domain])?;
                Ok(false)
            }
            Reason::Axiom { variable, index } => {
                let definition = variables.definition(variable)?;
                self.states(clause, axioms::axiom(variable, definition, index, budget)?)?;
                Ok(variables.is_constant(variable))
            }
            Reason::Congruence(v, w) => {
                let (of_v, of_w) = (variables.definition(v)?, variables.definition(w)?);
                self.states(clause, axioms::congruence((v, of_v), (w, of_w), budget)?)?;
                Ok(variables.is_constant(v) && variables.is_constant(w))
            }
            Reason::Law(ref related) => {
                budget.visit(related.len())?;
                let defined = related.iter().map(|&v| Ok((v, variables.definition(v)?)));
                let defined = defined.collect::<Result<Vec<_>>>()?;
                self.states(clause, elementary::law(&defined, budget)?)?;
                Ok(related.iter().all(|&v| variables.is_constant(v)))
            }
            Reason::Integer(ref p) => {
                self.states(clause, self.branches(p)?)?;
                Ok(false)
            }
            Reason::Identity(ref identity) => {
                let facts = clause.iter().map(|&literal| self.fact(!literal));
                identity::prove(identity, &facts.collect::<Result<Vec<_>>>()?, variables, budget)?;
                Ok(true)
            }
            Reason::Instance { lemma, ref substitution } => {
                self.states(clause, self.instance(lemma, substitution)?)?;
                Ok(true)
            }
            Reason::Propagation(ref premises) => {
                let premises = premises.iter().map(|&index| self.earlier(index));
                let (premises, are_lemmas): (Vec<_>, Vec<_>) = premises.collect::<Result<_>>()?;
                logic::propagate(clause, &premises, budget)?;
                Ok(!are_lemmas.contains(&false))
            }
        }
    }

    fn earlier(&self, index: usize) -> Result<(&'a Clause, bool)> {
        let passed = self.passed.get(index).copied();
        passed.ok_or_else(|| rejected!("inference {} is not an earlier one", nth(index)))
    }

    /// The fact that a literal states.
    fn fact(&self, literal: Literal) -> Result<Fact> {
        let fact = if let Atom::Fact(index) = literal.atom { self.facts.get(index) } else { None };
        let fact = fact.ok_or_else(|| rejected!("a literal is none of the facts"))?;
        let fact = fact.condition.of(fact.polynomial.copy(self.budget)?);
        Ok(if literal.holds { fact } else { fact.negated() })
    }

    /// Proves that each literal is equivalent to the fact in its place.
    fn states(&self, literals: &[Literal], facts: Vec<Fact>) -> Result<()> {
        require_count("facts in the clause", literals.len(), facts.len())?;
        for (n, (&literal, needed)) in literals.iter().zip(facts).enumerate() {
            let Fact { polynomial, condition } = self.fact(literal)?;
            let ratio = polynomial.ratio(&needed.polynomial, self.budget)?;
            let is_same = ratio == Some(Sign::Plus) || ratio.is_some() && !condition.is_signed();
            require!(
                is_same && condition == needed.condition,
                "fact {} of the clause is not the one that the rule gives",
                nth(n)
            );
        }
        Ok(())
    }

    /// For a clause that starts by denying that a comparison has some truth value: the comparison
    /// as it was read, that value, and the rest of the clause.
    fn supposing<'c>(
        &self,
        reading: usize,
        clause: &'c Clause,
    ) -> Result<(&Read, bool, &'c [Literal])> {
        let (part, read) =
            self.readings.get(reading).ok_or_else(|| rejected!("it has no reading"))?;
        let denies =
            |&truth: &bool| clause.first() == Some(&!Literal::from(Atom::part(*part, truth)));
        let truth = [true, false].into_iter().find(denies);
        let truth = truth.ok_or_else(|| rejected!("the clause is about another comparison"))?;
        Ok((read, truth, &clause[1..]))
    }

    /// Proves that `p` takes only integer values, and returns `-p >= 0` and `p - 1 >= 0`.
    fn branches(&self, p: &Polynomial) -> Result<Vec<Fact>> {
        p.validate(self.variables.count())?;
        let is_integer = |variable| self.integers.binary_search(&variable).is_ok();
        require!(p.variables().all(is_integer), "a variable is no integer");
        let above = Scaled::from(p.clone()).minus(&Polynomial::constant(1).into(), self.budget)?;
        Ok([p.clone().negated(), above].map(|side| Condition::Nonnegative.of(side)).into())
    }

    /// The facts of a lemma, with polynomials in the place of variables that are not constants.
    fn instance(&self, lemma: usize, substitution: &[(usize, Scaled)]) -> Result<Vec<Fact>> {
        let (clause, is_lemma) = self.earlier(lemma)?;
        require!(is_lemma, "inference {} is no lemma: it may rest on the statement", nth(lemma));
        require!(substitution.is_sorted_by(|a, b| a.0 < b.0), "the substitution is not sorted");
        for (variable, value) in substitution {
            let is_free =
                *variable < self.variables.count() && !self.variables.is_constant(*variable);
            require!(is_free, "a constant or an unknown variable is replaced");
            value.validate(self.variables.count())?;
        }
        let values = BTreeMap::from_iter(substitution.iter().cloned());
        let facts = clause.iter().map(|&literal| {
            let Fact { polynomial, condition } = self.fact(literal)?;
            Ok(condition.of(polynomial.substituted(&values, self.budget)?.numerator))
        });
        facts.collect()
    }
}
