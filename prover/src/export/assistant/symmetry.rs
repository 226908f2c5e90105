//! Lets symmetric cases share one identity, which Lean's kernel then checks only once.

use super::lemma::Lemma;
use super::proof::{Literal, Proof};
use crate::inequality::permutations;
use sdpcert_kernel::polynomial::Scaled;
use sdpcert_kernel::proof::Fact;
use std::collections::{BTreeMap, BTreeSet};

/// The most variables whose orders are all tried. There are 720 orders of six.
const VARIABLES: usize = 6;

/// A clause with these literals, in the order in which a lemma gives them once its variables are
/// permuted; and the lemma with that permutation.
pub fn instance(
    lemma: &Lemma,
    literals: &[Literal],
    proof: &mut Proof,
) -> Option<(Vec<Literal>, Lemma)> {
    let facts = &lemma.facts;
    let variables = BTreeSet::from_iter(facts.iter().flat_map(|fact| fact.polynomial.variables()));
    let variables = Vec::from_iter(variables);
    if !lemma.values.is_empty() || facts.len() != literals.len() || variables.len() > VARIABLES {
        return None;
    }
    permutations(variables.len()).into_iter().find_map(|order| {
        let images = order.into_iter().map(|place| Scaled::variable(variables[place]));
        let values: BTreeMap<_, _> = variables.iter().copied().zip(images).collect();
        let mut denial = |fact: &Fact| {
            let image = fact.polynomial.substituted(&values, proof.variables.budget).ok()?;
            Some(!proof.fact(fact.condition.of(image.numerator))).filter(|it| literals.contains(it))
        };
        // The short facts rule out most orders at little cost.
        let mut by_length = Vec::from_iter(facts);
        by_length.sort_by_key(|fact| fact.polynomial.0.len());
        by_length.into_iter().try_for_each(|fact| denial(fact).map(drop))?;
        let clause = facts.iter().map(denial).collect::<Option<_>>()?;
        Some((clause, Lemma { values: values.into_iter().collect(), ..lemma.clone() }))
    })
}
