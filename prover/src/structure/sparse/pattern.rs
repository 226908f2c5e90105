//! The blocks of ever larger relaxations, by correlative and term sparsity (Wang, Magron, Lasserre and Mai).
//!
//! Variables that meet form cliques. Among the monomials of a clique, two are joined if their product
//! is in the *support*, which starts with the problem's terms, the squares, and each constraint times
//! the squares in its own variables. Each step adds what the last blocks can make. When that adds
//! nothing, joined blocks merge; and then the degree rises.
//!
//! Where a chordal extension makes the cliques much larger, as in a planar grid, the graph's own come first.

use super::Problem;
use super::cliques::{Graph, pairs};
use crate::structure::terms::{Terms, UNIT, monomial, times};
use sdpcert_engine::exact::components;
use sdpcert_kernel::polynomial::Monomial;
use std::collections::{BTreeSet, HashSet};

/// A constraint on more variables than this makes no clique of them, and gets a number for its multiplier.
const WIDEST_CONSTRAINT: usize = 32;
/// The most variables in a clique, monomials of one clique, and rows in a block.
const MOST_VARIABLES: usize = 200;
const MOST_MONOMIALS: usize = 3_000;
const MOST_ROWS: usize = 250;
/// Cliques are much larger if the largest has this many more variables.
const MUCH_FILL: usize = 4;
/// The degree of the monomials rises at most so often.
const MOST_RISES: u64 = 2;

/// A form in some monomials, times a constraint or alone.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Block {
    pub constraint: Option<usize>,
    pub basis: Vec<Monomial>,
}

/// The blocks of one relaxation after another.
pub struct Patterns<'a> {
    problem: &'a Problem,
    cliques: Vec<Vec<usize>>,
    /// The variables of each constraint's multiplier.
    homes: Vec<Vec<usize>>,
    /// The degrees of the monomials that are still to come.
    orders: std::ops::RangeInclusive<u64>,
    /// The [`key`] of each monomial. It is empty at the start of a degree.
    support: HashSet<u64>,
    merges: bool,
    last: Vec<Block>,
}

/// A number for a monomial. That of a product is the sum. Two that happen to agree only cost time.
fn key(m: &Monomial) -> u64 {
    // An odd multiplier and a shift, as in SplitMix64.
    let mix = |x: u64| (x ^ x >> 31).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let own =
        |&(variable, k): &(usize, u32)| mix(mix(mix(variable as u64 + 1))).wrapping_mul(k.into());
    m.0.iter().map(own).fold(0, u64::wrapping_add)
}

/// The monomials in some variables up to a degree, unless they are too many.
fn monomials(variables: &[usize], degree: u64) -> Option<Vec<Monomial>> {
    let (mut all, mut next) = (vec![UNIT], 0);
    while let Some(m) = all.get(next).filter(|m| m.degree() < degree).cloned() {
        let later = variables.iter().filter(|&&v| m.0.last().is_none_or(|last| last.0 <= v));
        all.extend(later.map(|&variable| times(&m, &monomial([(variable, 1)]))));
        (all.len() <= MOST_MONOMIALS).then_some(())?;
        next += 1;
    }
    Some(all)
}

impl<'a> Patterns<'a> {
    /// The blocks of all relaxations.
    pub fn all(problem: &'a Problem) -> impl Iterator<Item = Vec<Block>> {
        let own = |p: &Terms| Vec::from_iter(BTreeSet::from_iter(p.variables()));
        let narrow = |p: &Terms| Some(own(p)).filter(|all| all.len() <= WIDEST_CONSTRAINT);
        let narrow: Vec<_> = problem.constraints.iter().map(|fact| narrow(&fact.p)).collect();
        let terms = problem.polynomials().flat_map(Terms::each).map(|term| own(&term));
        let groups: Vec<_> = terms.chain(narrow.iter().flatten().cloned()).collect();
        let used: BTreeSet<usize> = groups.iter().flatten().copied().collect();
        let edges = groups.iter().flat_map(|group| pairs(group).map(|(&a, &b)| (a, b)));
        let graph = Graph::new(used.last().map_or(0, |last| last + 1), edges);
        let (small, chordal) = (graph.own_cliques(), graph.banded_cliques(MOST_VARIABLES));
        let largest = |cliques: &[Vec<usize>]| cliques.iter().map(Vec::len).max().unwrap_or(0);
        let is_filled =
            chordal.as_ref().is_none_or(|all| largest(all) >= largest(&small) + MUCH_FILL);
        let covers = [is_filled.then_some((small, 0)), chordal.map(|all| (all, MOST_RISES))];
        let patterns = covers.into_iter().flatten().filter_map(move |(mut cliques, rises)| {
            cliques.retain(|clique| used.contains(&clique[0]));
            Self::new(problem, cliques, &narrow, rises)
        });
        patterns.flatten()
    }

    /// `narrow` has the variables of each constraint, unless they are too many.
    fn new(
        problem: &'a Problem,
        cliques: Vec<Vec<usize>>,
        narrow: &[Option<Vec<usize>>],
        rises: u64,
    ) -> Option<Self> {
        let mut containing = vec![Vec::new(); cliques.iter().flatten().max()? + 1];
        cliques.iter().for_each(|clique| clique.iter().for_each(|&v| containing[v].push(clique)));
        let home = |own: &Option<Vec<usize>>| {
            let own = own.as_ref()?;
            let mut candidates =
                own.iter().map(|&v| &containing[v]).min_by_key(|all| all.len())?.iter();
            candidates.find(|clique| own.iter().all(|v| clique.contains(v))).copied().cloned()
        };
        let homes = narrow.iter().map(|own| home(own).unwrap_or_default()).collect();
        let first = problem.polynomials().map(Terms::degree).max()?.div_ceil(2);
        let (orders, support, last) = (first..=first + rises, HashSet::new(), Vec::new());
        Some(Self { problem, cliques, homes, orders, support, merges: false, last })
    }

    /// The blocks for the present support, which then grows.
    fn step(&mut self) -> Option<Vec<Block>> {
        let order = (!self.orders.is_empty()).then(|| *self.orders.start())?;
        let bases = self.cliques.iter().map(|clique| monomials(clique, order));
        let bases = bases.collect::<Option<Vec<_>>>()?;
        if self.support.is_empty() {
            self.support.extend(self.problem.polynomials().flat_map(|p| p.0.keys()).map(key));
            self.support.extend(bases.iter().flatten().map(|m| key(m).wrapping_mul(2)));
            for (fact, home) in self.problem.constraints.iter().zip(&self.homes) {
                let own = BTreeSet::from_iter(fact.p.variables().filter(|v| home.contains(v)));
                for m in monomials(&Vec::from_iter(own), order - fact.p.degree().div_ceil(2))? {
                    let square = key(&m).wrapping_mul(2);
                    self.support.extend(fact.p.0.keys().map(|term| key(term).wrapping_add(square)));
                }
            }
        }
        let (mut blocks, mut made) = (BTreeSet::new(), HashSet::new());
        let mut add = |constraint, basis: &[Monomial], rows: Vec<usize>| {
            let basis = rows.into_iter().map(|row| basis[row].clone()).collect();
            blocks.insert(Block { constraint, basis });
        };
        for basis in &bases {
            let keys: Vec<(usize, u64)> = basis.iter().map(key).enumerate().collect();
            let edges = pairs(&keys).filter(|(a, b)| self.support.contains(&a.1.wrapping_add(b.1)));
            let edges = edges.map(|(a, b)| (a.0, b.0));
            let cliques = match self.merges {
                true => components(edges, basis.len()),
                false => Graph::new(basis.len(), edges).chordal_cliques(MOST_ROWS)?,
            };
            for rows in cliques {
                (rows.len() <= MOST_ROWS).then_some(())?;
                made.extend(pairs(&rows).map(|(&a, &b)| keys[a].1.wrapping_add(keys[b].1)));
                add(None, basis, rows);
            }
        }
        // A multiplier has the entries whose terms the squares can all make, so that they can absorb its rounding.
        let mut wanted = HashSet::new();
        for (k, (fact, home)) in self.problem.constraints.iter().zip(&self.homes).enumerate() {
            let shifts: Vec<u64> = fact.p.0.keys().map(key).collect();
            let mut basis = monomials(home, order - fact.p.degree().div_ceil(2))?;
            let mut is_made = |a: u64, b: u64| {
                let terms = || shifts.iter().map(|shift| shift.wrapping_add(a).wrapping_add(b));
                let count = terms().filter(|term| made.contains(term)).count();
                wanted.extend(terms().filter(|_| count > 0 && count < shifts.len()));
                count == shifts.len()
            };
            basis.retain(|m| is_made(key(m), key(m)));
            let keys: Vec<(usize, u64)> = basis.iter().map(key).enumerate().collect();
            let edges = pairs(&keys).filter(|(a, b)| is_made(a.1, b.1)).map(|(a, b)| (a.0, b.0));
            for rows in Graph::new(basis.len(), edges).own_cliques() {
                add(Some(k), &basis, rows);
            }
        }
        let before = self.support.len();
        self.support.extend(made.into_iter().chain(wanted));
        if self.support.len() == before && std::mem::replace(&mut self.merges, true) {
            (self.support, self.merges) = (HashSet::new(), false);
            self.orders.next();
        }
        Some(Vec::from_iter(blocks))
    }
}

impl Iterator for Patterns<'_> {
    type Item = Vec<Block>;

    fn next(&mut self) -> Option<Vec<Block>> {
        loop {
            let blocks = self.step()?;
            if blocks != self.last {
                self.last.clone_from(&blocks);
                return Some(blocks);
            }
        }
    }
}
