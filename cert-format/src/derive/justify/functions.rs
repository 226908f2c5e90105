//! Derives what is known of a reciprocal or a root that has just been named.

use super::{Justifier, Place, Supposed};
use crate::derive::builder::Builder;
use crate::derive::clear::{Deduction, conclusion_of};
use crate::derive::quotient::Quotient;
use sdpcert_kernel::polynomial::{Polynomial, Scaled};
use sdpcert_kernel::proof::{Atom, Condition, Definition, Literal, Reason};
use sdpcert_kernel::question::Function;
use sdpcert_kernel::rejected;
use sdpcert_kernel::rejection::Result;
use sdpcert_kernel::statement::{axiom, domain};

impl Justifier<'_> {
    pub(super) fn axiom(
        &self,
        variable: usize,
        index: usize,
        builder: &mut Builder,
    ) -> Result<usize> {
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
    pub(super) fn reciprocal(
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
    pub(super) fn root(
        &mut self,
        variable: usize,
        place: &Place,
        builder: &mut Builder,
    ) -> Result<()> {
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
    pub(super) fn same_root(
        &mut self,
        root: usize,
        first: usize,
        builder: &mut Builder,
    ) -> Result<()> {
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
