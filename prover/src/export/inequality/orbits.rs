//! Finds the cyclic and the symmetric sums among some terms.

use super::term::{Term, renamed};
use malachite::Rational;
use sdpcert_engine::exact::Number;
use sdpcert_kernel::proof::{Condition, Fact};
use std::cmp::Reverse;
use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};

/// The rotations, or all the permutations, of some variables.
pub struct Group {
    pub is_cyclic: bool,
    /// Those variables, unless they are all of the statement's.
    pub variables: Option<Vec<usize>>,
    /// The image of each variable under each element. A root moves with the variables under it.
    elements: Vec<Vec<usize>>,
}

/// Such groups among the symmetries of a statement with so many variables.
pub fn groups(symmetries: &[Vec<usize>], given: usize) -> Vec<Group> {
    let orbit = |v: usize| symmetries.iter().map(|g| g[v]).collect::<BTreeSet<_>>();
    let mut groups = Vec::new();
    for orbit in (0..given).map(orbit).filter(|orbit| orbit.len() > 1).collect::<BTreeSet<_>>() {
        let moved = Vec::from_iter(orbit.iter().copied());
        let stays_inside = |g: &&Vec<usize>| (0..given).all(|v| g[v] == v || orbit.contains(&v));
        let all: Vec<_> = symmetries.iter().filter(stays_inside).cloned().collect();
        let rotates = |g: &&Vec<usize>| {
            let shifted = moved.iter().cycle().skip(moved.partition_point(|&v| v < g[moved[0]]));
            moved.iter().zip(shifted).all(|(&v, &image)| g[v] == image)
        };
        let rotations: Vec<_> = all.iter().filter(rotates).cloned().collect();
        let orders = (1..=moved.len()).try_fold(1, usize::checked_mul);
        for (is_cyclic, elements, size) in
            [(true, rotations, Some(moved.len())), (false, all, orders)]
        {
            let variables = (moved.len() < given).then(|| moved.clone());
            let is_whole = Some(elements.len()) == size;
            groups.extend(is_whole.then_some(Group { is_cyclic, variables, elements }));
        }
    }
    groups
}

/// The same sum in fewer terms, each of which may stand for the sum of its images under a group.
pub fn collected<'a>(
    terms: impl IntoIterator<Item = Term>,
    groups: &'a [Group],
    facts: &[Fact],
) -> Vec<(Option<&'a Group>, Term)> {
    let (mut places, mut merged) = (BTreeMap::new(), Vec::<Term>::new());
    for term in terms {
        match places.entry(term.shape()) {
            Entry::Occupied(place) => {
                let like: &mut Term = &mut merged[*place.get()];
                like.coefficient.add_product(&term.coefficient, &Number::ONE);
            }
            Entry::Vacant(place) => {
                place.insert(merged.len());
                merged.push(term);
            }
        }
    }
    let key = |k: usize, p| (p, facts[k].condition == Condition::Zero);
    let used: BTreeSet<usize> = merged.iter().flat_map(|term| &term.facts).copied().collect();
    let indices: BTreeMap<_, _> =
        used.iter().map(|&k| (key(k, facts[k].polynomial.clone()), k)).collect();
    let image = |term: &Term, g: &Vec<usize>| {
        let fact = |&k: &usize| indices.get(&key(k, renamed(&facts[k].polynomial, g))).copied();
        let image = term.renamed(g, term.facts.iter().map(fact).collect::<Option<_>>()?);
        places.get(&image.shape()).copied().filter(|&n| merged[n].coefficient == image.coefficient)
    };
    let (mut sums, mut taken) = (Vec::new(), BTreeSet::new());
    for (n, term) in merged.iter().enumerate() {
        if taken.contains(&n) {
            continue;
        }
        let orbits = groups.iter().filter_map(|group| {
            let orbit = group.elements.iter().map(|g| image(term, g));
            let orbit = orbit.collect::<Option<BTreeSet<_>>>()?;
            // Two monomials are shorter than their sum.
            let least = if term.lacks_polynomial() { 3 } else { 2 };
            (orbit.len() >= least && orbit.is_disjoint(&taken)).then_some((group, orbit))
        });
        let Some((group, orbit)) = orbits.min_by_key(|(_, orbit)| Reverse(orbit.len())) else {
            taken.insert(n);
            sums.push((None, term.clone()));
            continue;
        };
        let first = orbit.iter().map(|&n| &merged[n]).max_by_key(|it| it.shape()).unwrap_or(term);
        let share = Rational::from_unsigneds(orbit.len(), group.elements.len());
        let coefficient = &first.coefficient * &share.into();
        sums.push((Some(group), Term { coefficient, ..first.clone() }));
        taken.extend(orbit);
    }
    sums
}
