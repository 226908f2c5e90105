//! Reads a side of a comparison as the kernel does, and names the subterms that need it.

use super::{Justifier, Place};
use crate::derive::builder::Builder;
use crate::derive::quotient::Quotient;
use crate::derive::translate::Term;
use sdpcert_kernel::polynomial::{Polynomial, Scaled};
use sdpcert_kernel::proof::Definition;
use sdpcert_kernel::question::{Expression, Function};
use sdpcert_kernel::rejected;
use sdpcert_kernel::rejection::Result;
use sdpcert_kernel::statement::meaning;

impl Justifier<'_> {
    /// The polynomial that the kernel reads for an expression.
    pub(super) fn read(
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
}
