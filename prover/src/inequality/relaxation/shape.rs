//! Which summands an identity may have.

use super::Ring;
use crate::inequality::case::Role;
use crate::inequality::monomial::{self, Monomial};
use sdpcert_engine::exact;
use sdpcert_format::semialgebraic::Condition;
use std::collections::BTreeMap;

/// The most products of facts that are looked at for one identity.
const MOST_PRODUCTS: usize = 6_000;
/// About the most products of strict facts that are offered as an identity's positive summand.
const MOST_CANDIDATES: usize = 40;

/// A rung in the hierarchy of identities.
#[derive(Clone, Copy, PartialEq)]
pub struct Level {
    /// The degree of every summand.
    pub degree: i64,
    /// The most factors of a product, besides coordinates.
    pub order: usize,
}

/// A product of facts, and the degree of the polynomials whose squares it multiplies.
pub struct Weight {
    pub facts: Vec<usize>,
    pub half: i64,
}

impl Ring {
    /// The degree that a fact adds to a product.
    pub fn degree_of(&self, fact: usize) -> i64 {
        let (fact, weights) = (&self.case().facts[fact], &self.case().weights);
        fact.polynomial.degree(weights) * if fact.condition == Condition::Nonzero { 2 } else { 1 }
    }

    /// The index of the negated goal.
    pub fn goal(&self) -> Option<usize> {
        self.case().facts.iter().position(|fact| fact.role == Role::Goal)
    }

    /// The inequalities that are worth multiplying, besides the coordinates.
    pub fn constraints(&self) -> Vec<usize> {
        let (facts, signs) = (&self.case().facts, self.chart.signs());
        let is_wanted = |&k: &usize| {
            facts[k].is_inequality() && facts[k].role != Role::Implied && !signs.contains(&Some(k))
        };
        (0..facts.len()).filter(is_wanted).collect()
    }

    /// One product of different facts from each orbit, the shortest first.
    pub fn weights(&self, level: Level) -> Vec<Weight> {
        let coordinates: Vec<usize> = self.chart.signs().into_iter().flatten().collect();
        let outer = subsets(&self.constraints(), level.order, MOST_PRODUCTS);
        let inner = subsets(&coordinates, level.degree as usize, MOST_PRODUCTS / outer.len());
        let weight = |mut facts: Vec<usize>| {
            facts.sort_unstable();
            let left = level.degree - facts.iter().map(|&k| self.degree_of(k)).sum::<i64>();
            (left >= 0 && left % 2 == 0 && self.is_first_of_orbit(&facts))
                .then_some(Weight { facts, half: left / 2 })
        };
        let products = outer
            .iter()
            .flat_map(|outer| inner.iter().map(move |inner| [&outer[..], inner].concat()));
        products.filter_map(weight).collect()
    }

    /// Products of strict facts that have this degree. Each holds the goal, if that is strict.
    pub fn candidates(&self, degree: i64) -> Vec<Vec<usize>> {
        let facts = &self.case().facts;
        let goal = self.goal().filter(|&k| facts[k].is_strict());
        let left = degree - goal.map_or(0, |k| self.degree_of(k));
        let mut atoms: Vec<usize> =
            (0..facts.len()).filter(|&k| facts[k].is_strict() && self.degree_of(k) > 0).collect();
        atoms.sort_by_key(|&k| facts[k].polynomial.0.len());
        let degrees =
            |atoms: &[usize]| atoms.iter().map(|&k| self.degree_of(k)).collect::<Vec<_>>();
        // Products of the first few, and a power of each, and of all together.
        let few = (0..=atoms.len())
            .rfind(|&n| monomial::count(&degrees(&atoms[..n]), left) <= MOST_CANDIDATES as f64);
        let mixed = monomial::all(&degrees(&atoms[..few.unwrap_or(0)]), left);
        let powers =
            degrees(&atoms).into_iter().enumerate().filter(|(_, d)| left > 0 && left % d == 0);
        let powers = powers.map(|(i, d)| monomial::power(i, (left / d) as u32));
        let coordinates: Vec<usize> =
            (0..atoms.len()).filter(|&i| facts[atoms[i]].polynomial.0.len() == 1).collect();
        let balanced = coordinates
            .iter()
            .cycle()
            .take(left.max(0) as usize)
            .fold(Vec::new(), |m, &i| monomial::product(&m, &monomial::power(i, 1)));
        let balanced = Some(balanced).filter(|m| monomial::degree(m, &degrees(&atoms)) == left);
        let product = |m: Monomial| {
            let factors =
                monomial::factors(&m).flat_map(|(i, k)| std::iter::repeat_n(atoms[i], k as usize));
            let mut factors: Vec<usize> = factors.chain(goal).collect();
            factors.sort_unstable();
            self.group.iter().map(|g| image(&factors, &g.facts)).min().unwrap_or(factors)
        };
        let mut candidates: Vec<_> =
            mixed.into_iter().chain(powers).chain(balanced).map(product).collect();
        candidates.sort();
        candidates.dedup();
        candidates
    }

    fn is_first_of_orbit(&self, facts: &[usize]) -> bool {
        self.group.iter().all(|g| *image(facts, &g.facts) >= *facts)
    }

    /// The monomials whose squares a weight may multiply, in classes that need no cross terms.
    pub fn bases(&self, weight: &Weight, polytope: &Polytope) -> Vec<Vec<Monomial>> {
        let facts = weight.facts.iter().map(|&k| &self.case().facts[k].polynomial);
        let shift = facts
            .filter_map(|p| p.0.keys().next())
            .fold(Vec::new(), |shift, m| monomial::product(&shift, m));
        let has_goal = self.goal().is_some_and(|k| weight.facts.contains(&k));
        let mut classes = BTreeMap::<Monomial, Vec<Monomial>>::new();
        for m in self.basis(weight.half) {
            if has_goal || polytope.contains(&monomial::product(&shift, &monomial::product(&m, &m)))
            {
                classes.entry(self.sign_class(&m)).or_default().push(m);
            }
        }
        classes.into_values().collect()
    }

    /// Bounds on the Newton polytope of every multiple of the goal that has this degree.
    ///
    /// Squares times coordinates cannot cancel at a vertex. With other facts they can, and there is no bound.
    pub fn polytope(&self, degree: i64) -> Polytope {
        let is_alone = |&goal: &usize| {
            self.constraints() == [goal]
                && self.rules.is_empty()
                && self.case().facts[goal].is_strict()
        };
        let Some(goal) = self.goal().filter(is_alone) else { return Polytope(Vec::new()) };
        let (weights, terms) = (&self.case().weights, &self.case().facts[goal].polynomial.0);
        let bound = |variables: Vec<usize>| {
            let degrees = terms.keys().map(|m| partial_degree(m, &variables));
            let room = (degree - self.degree_of(goal)) as u32;
            let range = degrees.clone().min().unwrap_or(0)..=degrees.max().unwrap_or(0) + room;
            (variables, range)
        };
        let moving: Vec<usize> = (0..weights.len()).filter(|&i| weights[i] > 0).collect();
        Polytope(
            subsets(&moving, 3, MOST_CANDIDATES * moving.len()).into_iter().map(bound).collect(),
        )
    }
}

/// For some sets of variables, the range of a monomial's degree in them.
pub struct Polytope(Vec<(Vec<usize>, std::ops::RangeInclusive<u32>)>);

impl Polytope {
    fn contains(&self, monomial: &[u32]) -> bool {
        self.0.iter().all(|(variables, range)| range.contains(&partial_degree(monomial, variables)))
    }
}

fn partial_degree(monomial: &[u32], variables: &[usize]) -> u32 {
    variables.iter().map(|&i| monomial::exponent(monomial, i)).sum()
}

/// The images of some indices, in rising order.
pub fn image(indices: &[usize], places: &[usize]) -> Vec<usize> {
    let mut images: Vec<usize> = indices.iter().map(|&k| places[k]).collect();
    images.sort_unstable();
    images
}

/// All subsets of up to `largest` items; or up to a smaller size, but at least 1, if they exceed `most`.
fn subsets(items: &[usize], largest: usize, most: usize) -> Vec<Vec<usize>> {
    let (mut found, mut count) = (vec![Vec::new()], 1);
    for size in 1..=largest.min(items.len()) {
        count = count * (items.len() + 1 - size) / size;
        if size > 1 && found.len() + count > most {
            break;
        }
        let places = exact::subsets(items.len(), size);
        found.extend(places.map(|places| places.iter().map(|&place| items[place]).collect()));
    }
    found
}
