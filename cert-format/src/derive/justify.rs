//! Derives the facts of a [`Translation`] by the kernel's rules.
//!
//! Every root and reciprocal is named, and so is every sum that has a reciprocal in it. Each name is
//! shown to equal the quotient that the translation has for its subterm.

use super::builder::Builder;
use super::clear::{Clearing, Deduction, conclusion_of};
use super::quotient::Quotient;
use super::translate::{Term, Translated, Translation};
use num_traits::{Signed, Zero};
use sdpcert_kernel::budget::Budget;
use sdpcert_kernel::polynomial::{Monomial, Polynomial, Scaled};
use sdpcert_kernel::proof::{Atom, Condition, Definition, Fact, Literal, Reading, Reason};
use sdpcert_kernel::question::{Expression, Function};
use sdpcert_kernel::rejected;
use sdpcert_kernel::rejection::Result;
use sdpcert_kernel::statement::{axiom, domain, meaning};
use std::collections::BTreeMap;

/// What is supposed of a comparison.
#[derive(Clone, Copy)]
pub enum Supposed {
    /// Its part has a truth value, on which all that is derived from it depends.
    As {
        /// That value.
        truth: bool,
        /// Whether the comparison as translated then holds. It may be the part's negation.
        holds: bool,
    },
    /// It is a goal, and so is defined. Its fact is derived for the case that it is false.
    Goal,
}

/// Takes the comparisons of a translation, in the order in which they were translated.
pub struct Justifier<'a> {
    translation: &'a Translation<'a>,
    given: &'a [usize],
    clearing: Clearing<'a>,
    /// Equal subterms with equal quotients share a name.
    names: BTreeMap<(Definition, Quotient), usize>,
    /// For each auxiliary variable so far, the names inside its expression and lastly its own.
    auxiliaries: Vec<Vec<usize>>,
    /// The implication that concludes each defining fact so far.
    defining: BTreeMap<Literal, usize>,
    budget: &'a Budget,
}

/// The comparison that is being read.
struct Place {
    part: usize,
    supposed: Supposed,
    reading: usize,
    subterms: usize,
    names: Vec<usize>,
}

impl<'a> Justifier<'a> {
    /// Starts before the first comparison. The translation's given variables are these of the
    /// derivation, which rise.
    pub fn new(translation: &'a Translation<'a>, given: &'a [usize], budget: &'a Budget) -> Self {
        let (names, auxiliaries, defining) = Default::default();
        Self {
            translation,
            given,
            clearing: Clearing::new(budget),
            names,
            auxiliaries,
            defining,
            budget,
        }
    }

    /// The implication that concludes a defining fact of the comparisons so far.
    pub fn defining(&self, literal: Literal) -> Option<usize> {
        self.defining.get(&literal).copied()
    }

    /// The derivation's variables for the subterms of an auxiliary variable, and lastly for itself.
    pub fn names_in(&self, variable: usize) -> &[usize] {
        let auxiliary = variable.checked_sub(self.translation.given);
        auxiliary.and_then(|n| self.auxiliaries.get(n)).map_or(&[], Vec::as_slice)
    }

    /// A polynomial of the translation, in the derivation's variables. They have the same order.
    pub fn renamed(&self, p: &Polynomial) -> Result<Polynomial> {
        let mut p = p.copy(self.budget)?;
        for (variable, _) in p.0.iter_mut().flat_map(|(Monomial(powers), _)| powers) {
            let known = self.given.get(*variable).or(self.names_in(*variable).last());
            *variable = *known.ok_or_else(|| rejected!("a variable has not been named"))?;
        }
        Ok(p)
    }

    /// The literal of a fact of the translation.
    pub fn literal(&self, fact: &Fact, builder: &mut Builder) -> Result<Literal> {
        Ok(builder.literal(self.fact(fact)?))
    }

    /// The implication that concludes the fact of the next comparison, or its negation if the
    /// comparison is supposed to be false. `part` is its number in the statement.
    pub fn comparison(
        &mut self,
        translated: &Translated,
        part: usize,
        supposed: Supposed,
        builder: &mut Builder,
    ) -> Result<usize> {
        let Translated { fact, comparison, sides, difference } = translated;
        let reading = builder.read(Reading { part, names: Vec::new() });
        let (truth, holds) = match supposed {
            Supposed::As { truth, holds } => (truth, holds),
            Supposed::Goal => (false, false),
        };
        let (denial, reason) = (!Literal::from(Atom::part(part, truth)), Reason::Reading(reading));
        let as_supposed = |fact: Fact| if holds { fact } else { fact.negated() };
        if sides.iter().all(|side| side.operands.is_none()) {
            for (subterms, variable) in builder.abbreviations(part).to_vec() {
                builder.name(reading, subterms.end - 1, variable);
            }
            let clause = vec![denial, builder.literal(as_supposed(self.fact(fact)?))];
            return Ok(builder.infer(clause, reason));
        }
        let place = &mut Place { part, supposed, reading, subterms: 0, names: Vec::new() };
        let left = self.read(&comparison.left, Some(&sides[0]), place, builder)?;
        let right = self.read(&comparison.right, Some(&sides[1]), place, builder)?;
        let (greater, less, condition) = Condition::oriented(left, comparison.relation, right);
        let (mut value, mut quotient) =
            (Scaled::sum([&greater, &less.negated()], self.budget)?, self.quotient(difference)?);
        if !holds && condition.is_signed() {
            (value, quotient) = (value.negated(), quotient.negated());
        }
        let fact = as_supposed(self.fact(fact)?);
        self.cleared((vec![denial], reason), value, &quotient, fact, builder)
    }

    fn fact(&self, fact: &Fact) -> Result<Fact> {
        Ok(fact.condition.of(self.renamed(&fact.polynomial)?))
    }

    fn quotient(&self, quotient: &Quotient) -> Result<Quotient> {
        let powers = quotient.powers.iter().map(|(p, &k)| Ok((self.renamed(p)?, k)));
        let powers = powers.collect::<Result<_>>()?;
        Ok(Quotient { powers, ..Quotient::of(&quotient.numerator, &quotient.denominator) })
    }

    /// A rule concludes, after some literals, that `value` meets a condition. Returns an implication
    /// that concludes the fact of a sum that equals it.
    fn cleared(
        &mut self,
        (mut clause, reason): (Vec<Literal>, Reason),
        value: Scaled,
        sum: &Quotient,
        fact: Fact,
        builder: &mut Builder,
    ) -> Result<usize> {
        let is_cleared = !value.numerator.variables().any(|v| self.clearing.has_rule(v))
            && sum.powers.values().all(|&k| k > 0);
        let stated =
            if is_cleared { fact.clone() } else { fact.condition.of(value.numerator.clone()) };
        clause.push(builder.literal(stated));
        let premise = builder.infer(clause, reason);
        if is_cleared {
            return Ok(premise);
        }
        let mut factor = Quotient { numerator: sum.numerator.abs(), ..sum.clone() };
        let mut conclusion = Polynomial::constant(sum.numerator.signum());
        for p in sum.deciding(fact.condition) {
            *factor.powers.entry(p.clone()).or_default() -= 1;
            conclusion = conclusion
                .times(&Polynomial::power(self.clearing.parameter(p, builder), 1), self.budget)?;
        }
        let factor = if factor.numerator.is_zero() { Quotient::one() } else { factor };
        self.clearing.deduce(
            Deduction { premise: (value, premise), factor, conclusion: (conclusion, fact) },
            builder,
        )
    }

    /// The polynomial that the kernel reads for an expression.
    fn read(
        &mut self,
        expression: &Expression,
        term: Option<&Term>,
        place: &mut Place,
        builder: &mut Builder,
    ) -> Result<Scaled> {
        if let Expression::Variable(variable) = expression {
            // The variable may stand for a subterm of the part.
            let (first, all) = (place.subterms, builder.abbreviations(place.part));
            let ends =
                all.iter().filter(|(subterms, _)| subterms.start == first).map(|each| each.0.end);
            place.subterms = ends.max().unwrap_or(first + 1);
            let inside = all
                .iter()
                .filter(|(subterms, _)| (first..place.subterms).contains(&subterms.start));
            for (subterms, name) in Vec::from_iter(inside.cloned()) {
                builder.name(place.reading, subterms.end - 1, name);
            }
            return self.renamed(&Polynomial::power(*variable, 1)).map(Scaled::from);
        }
        let (terms, first_name) =
            (term.and_then(|term| term.operands.as_deref()), place.names.len());
        let operands = expression.operands().iter().enumerate().map(|(n, operand)| {
            self.read(operand, terms.and_then(|terms| terms.get(n)), place, builder)
        });
        let definition = meaning(expression, operands.collect::<Result<_>>()?, self.budget)?;
        place.subterms += 1;
        let divides = |p: &Scaled| {
            term.is_some_and(|term| term.quotient.powers.values().any(|&k| k < 0))
                || p.numerator.variables().any(|v| self.clearing.has_rule(v))
        };
        let is_sum = matches!(expression, Expression::Sum(_));
        let definition = match definition {
            Definition::Polynomial(p) if !is_sum || !divides(&p) => return Ok(p),
            named => named,
        };
        let quotient = &term.ok_or_else(|| rejected!("a subterm has no quotient"))?.quotient;
        let (variable, is_new) = self.name(definition, quotient, builder);
        builder.name(place.reading, place.subterms - 1, variable);
        place.names.push(variable);
        match builder.definition(variable).clone() {
            _ if !is_new => {}
            Definition::Function(Function::Reciprocal, _) => {
                self.reciprocal(variable, quotient, place, builder)?
            }
            Definition::Polynomial(sum) => {
                let premise = (
                    Scaled::sum([&Scaled::variable(variable), &sum.negated()], self.budget)?,
                    self.axiom(variable, 0, builder)?,
                );
                let quotient = self.quotient(quotient)?;
                self.clearing.equate((variable, &quotient), premise, Quotient::one(), builder)?;
            }
            _ => {
                let auxiliary = quotient.powers.keys().flat_map(Polynomial::variables).next();
                match self.names_in(auxiliary.unwrap_or(0)).last() {
                    Some(&first) => self.same_root(variable, first, builder)?,
                    None => {
                        self.auxiliaries.push(place.names[first_name..].to_vec());
                        self.root(variable, place, builder)?;
                    }
                }
            }
        }
        Ok(Scaled::variable(variable))
    }

    /// The variable with a definition and a quotient, and whether it is new.
    fn name(
        &mut self,
        definition: Definition,
        quotient: &Quotient,
        builder: &mut Builder,
    ) -> (usize, bool) {
        let known = self.names.len();
        let entry = self.names.entry((definition, quotient.clone()));
        (
            *entry.or_insert_with_key(|(definition, _)| builder.define(definition.clone())),
            self.names.len() > known,
        )
    }

    fn axiom(&self, variable: usize, index: usize, builder: &mut Builder) -> Result<usize> {
        let facts = axiom(variable, builder.definition(variable), index, self.budget)?;
        let clause = facts.into_iter().map(|fact| builder.literal(fact)).collect();
        Ok(builder.infer(clause, Reason::Axiom { variable, index }))
    }

    /// The implication that concludes that a variable is defined, unless it always is.
    fn domain(
        &self,
        variable: usize,
        place: &Place,
        builder: &mut Builder,
    ) -> Result<Option<usize>> {
        let Some(fact) = domain(builder.definition(variable), self.budget)? else {
            return Ok(None);
        };
        let (literal, is) =
            (builder.literal(fact), |truth| Literal::from(Atom::part(place.part, truth)));
        let mut supposing = |truth| {
            builder.infer(
                vec![!is(truth), literal],
                Reason::Domain { reading: place.reading, variable },
            )
        };
        Ok(Some(match place.supposed {
            Supposed::As { truth, .. } => supposing(truth),
            Supposed::Goal => {
                let premises = vec![
                    supposing(true),
                    supposing(false),
                    builder.infer(vec![is(true), is(false)], Reason::Statement),
                ];
                builder.infer(vec![literal], Reason::Propagation(premises))
            }
        }))
    }

    /// Derives that no factor of a divisor is zero, and that its reciprocal `r` equals the quotient.
    fn reciprocal(
        &mut self,
        r: usize,
        quotient: &Quotient,
        place: &Place,
        builder: &mut Builder,
    ) -> Result<()> {
        let divisor = builder.definition(r).arguments()[0].clone();
        let is_nonzero =
            self.domain(r, place, builder)?.ok_or_else(|| rejected!("a divisor has no domain"))?;
        let inverse = self.quotient(quotient)?;
        let whole = inverse.clone().inverse()?;
        for p in whole.powers.keys() {
            if self.clearing.has_inverse(p, builder) {
                continue;
            }
            let (fact, own) = (Condition::Nonzero.of(p.clone()), Scaled::from(p.clone()));
            let (nonzero, i) = if own == divisor {
                (is_nonzero, r)
            } else {
                let mut factor = whole.clone();
                *factor.powers.entry(p.clone()).or_default() -= 1;
                let conclusion = (Polynomial::power(self.clearing.parameter(p, builder), 1), fact);
                let deduction =
                    Deduction { premise: (divisor.clone(), is_nonzero), factor, conclusion };
                (
                    self.clearing.deduce(deduction, builder)?,
                    builder.define(Definition::Function(Function::Reciprocal, vec![own])),
                )
            };
            self.defining.insert(conclusion_of(nonzero, builder)?, nonzero);
            let product = [nonzero, self.axiom(i, 0, builder)?];
            let product = builder.chain(&product);
            self.clearing.invert(p, i, product, builder);
        }
        if self.clearing.has_rule(r) {
            return Ok(());
        }
        let product = [is_nonzero, self.axiom(r, 0, builder)?];
        let terms = [
            Scaled::product([&Scaled::variable(r), &divisor], self.budget)?,
            Polynomial::constant(-1).into(),
        ];
        let premise = (Scaled::sum(&terms, self.budget)?, builder.chain(&product));
        self.clearing.equate((r, &inverse), premise, whole, builder)
    }

    /// Derives the defining facts of the newest auxiliary variable.
    fn root(&mut self, variable: usize, place: &Place, builder: &mut Builder) -> Result<()> {
        let translation = self.translation;
        let auxiliary = &translation.auxiliaries[self.auxiliaries.len() - 1];
        for (index, fact) in translation.defining[auxiliary.facts.clone()].iter().enumerate() {
            let inference = match (builder.definition(variable).clone(), &auxiliary.excess) {
                (Definition::Function(Function::Root(k), radicands), Some(excess))
                    if index == 0 =>
                {
                    let is_defined = self.domain(variable, place, builder)?;
                    let outside =
                        is_defined.map(|each| conclusion_of(each, builder)).transpose()?;
                    let rule = (
                        Vec::from_iter(outside.map(|literal| !literal)),
                        Reason::Axiom { variable, index },
                    );
                    let terms =
                        [Polynomial::power(variable, k).into(), radicands[0].clone().negated()];
                    let (value, excess) =
                        (Scaled::sum(&terms, self.budget)?, self.quotient(excess)?);
                    let equation = self.cleared(rule, value, &excess, self.fact(fact)?, builder)?;
                    builder.chain(&Vec::from_iter(is_defined.into_iter().chain([equation])))
                }
                _ => self.axiom(variable, index, builder)?,
            };
            self.defining.insert(conclusion_of(inference, builder)?, inference);
        }
        Ok(())
    }

    /// Derives that a root equals an earlier one, whose radicand is spelled otherwise.
    fn same_root(&mut self, root: usize, first: usize, builder: &mut Builder) -> Result<()> {
        let [ours, theirs] =
            [root, first].map(|each| builder.definition(each).arguments()[0].clone());
        let fact = Condition::Zero.of(ours.minus(&theirs, self.budget)?);
        let difference =
            Scaled::from(Scaled::variable(root).minus(&Scaled::variable(first), self.budget)?);
        let clause = vec![
            !builder.literal(fact.clone()),
            builder.literal(Condition::Zero.of(difference.numerator.clone())),
        ];
        let premise = (Polynomial::default().into(), self.clearing.triviality(builder)?);
        let deduction = Deduction {
            premise,
            factor: Quotient::one(),
            conclusion: (fact.polynomial.clone(), fact),
        };
        let chain = [
            self.clearing.deduce(deduction, builder)?,
            builder.infer(clause, Reason::Congruence(root, first)),
        ];
        let (premise, first) =
            ((difference, builder.chain(&chain)), Quotient::power(Polynomial::power(first, 1), 1));
        self.clearing.equate((root, &first), premise, Quotient::one(), builder)
    }
}
