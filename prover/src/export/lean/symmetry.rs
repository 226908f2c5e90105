//! Lets symmetric cases share one identity, which Lean's kernel then checks only once.

use super::identity::Lemma;
use super::proof::{Literal, Proof};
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
    let facts = lemma.plain_facts().filter(|facts| facts.len() == literals.len())?;
    let variables = BTreeSet::from_iter(facts.iter().flat_map(|fact| fact.polynomial.variables()));
    if variables.len() > VARIABLES {
        return None;
    }
    orders(&variables).into_iter().find_map(|order| {
        let images = order.into_iter().map(Scaled::variable);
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
        Some((clause, lemma.with_values(values.into_iter().collect())))
    })
}

fn orders(items: &BTreeSet<usize>) -> Vec<Vec<usize>> {
    items.iter().fold(vec![Vec::new()], |shorter, &item| {
        let extended = |order: Vec<usize>| {
            (0..=order.len()).map(move |place| [&order[..place], &[item], &order[place..]].concat())
        };
        shorter.into_iter().flat_map(extended).collect()
    })
}
