//! The lemmas of version 2 are the kernel's, but for how they give the values of roots.

use super::Lower;
use crate::certificate::{Rur, Values};
use crate::derive::Translation;
use crate::lemma::{Embedding, ProgramTheorem};
use crate::model::Model;
use crate::parse::limits;
use crate::sparse::{SparseLemma, SparseTheorem};
use sdpcert_kernel::budget::Budget;
use sdpcert_kernel::proof::{Evidence, Lemma, Numbers, Proof};
use sdpcert_kernel::question::Expression;
use sdpcert_kernel::rejection::{Result, within};

pub fn proof(theorem: &ProgramTheorem, budget: &Budget) -> Result<Proof> {
    let roots = roots_of_parts(&theorem.model, budget)?;
    let lemmas = theorem.lemmas.iter().map(|lemma| {
        let Embedding { rur, constants } = &lemma.field;
        budget.keep(roots.len() as u64)?;
        let numbers = numbers(rur, constants, roots.clone());
        Ok(Lemma { side: lemma.side.lower(), numbers, evidence: lemma.evidence.lower() })
    });
    Ok(Proof::Lemmas(theorem.claim.lower(), lemmas.collect::<Result<_>>()?))
}

/// Those of version 3 are the kernel's as they stand.
pub fn of_sparse(theorem: &SparseTheorem) -> Proof {
    let lemma = |SparseLemma { numbers, value, point }| Lemma {
        side: point.side(),
        numbers,
        evidence: Evidence::Reaches { value, point },
    };
    Proof::Lemmas(theorem.claim.lower(), theorem.lemmas.iter().cloned().map(lemma).collect())
}

/// The numbers of a lemma about a model.
pub fn embedding(Embedding { rur, constants }: &Embedding, model: &Model) -> Result<Numbers> {
    Ok(numbers(rur, constants, roots_of_parts(model, &Budget::for_bytes(0))?))
}

fn roots_of_parts(model: &Model, budget: &Budget) -> Result<Vec<usize>> {
    let factors: Vec<_> = model.parts.iter().map(|part| part.factor.lower()).collect();
    within("problem", || factors.iter().try_for_each(|factor| factor.validate(0)))?;
    within("constants", || roots(factors.len(), &factors, budget))
}

/// The variable that version 2 has for each root in some valid expressions, after the given ones.
pub fn roots<'a>(
    given: usize,
    expressions: impl IntoIterator<Item = &'a Expression>,
    budget: &'a Budget,
) -> Result<Vec<usize>> {
    let mut translation = Translation::new(given, budget);
    expressions.into_iter().try_for_each(|expression| translation.define(expression))?;
    limits::variables(given + translation.auxiliaries.len())?;
    Ok(translation.roots)
}

pub fn numbers(rur: &Rur, values: &Values<usize>, roots: Vec<usize>) -> Numbers {
    Numbers { rur: rur.lower(), values: values.lower(), roots }
}
