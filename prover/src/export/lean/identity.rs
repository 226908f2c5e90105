//! An identity of the Positivstellensatz, as Lean's checker takes it.
//!
//! All its numbers are integers there, and each Gram matrix is positive definite.

use super::cholesky::{Cholesky, Matrix};
use super::shorten::{Shortened, shortened};
use super::words::{Words, key};
use crate::export::assistant::lemma::Lemma;
use crate::export::assistant::numbers::{
    Coefficients, INTERVAL_BITS, Numbers, bernstein, integers, polynomial, quotient,
};
use crate::export::assistant::variables::lowest_terms;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::One;
use sdpcert_kernel::budget::Budget;
use sdpcert_kernel::polynomial::{Polynomial, Scaled};
use sdpcert_kernel::proof::{self, Condition, Fact, Witness};
use sdpcert_kernel::question::Position;
use sdpcert_kernel::rejected;
use sdpcert_kernel::rejection::Result;
use std::collections::{BTreeMap, BTreeSet};

/// Facts that contradict each other.
pub struct Identity {
    facts: Vec<Fact>,
    strict: Vec<usize>,
    summands: Vec<(BigRational, Summand)>,
    /// For an irrational identity: `t`, `q`, and the `h` for which the left side is `q(t) h`.
    remainder: Option<(usize, Vec<BigInt>, Scaled)>,
}

/// A summand, without its positive weight.
enum Summand {
    Squares { facts: Vec<usize>, basis: Vec<Polynomial>, rows: Matrix, cholesky: Cholesky },
    Multiple { fact: usize, factor: Polynomial },
}

impl Identity {
    pub fn new(lemma: &Lemma, budget: &Budget) -> Result<Self> {
        let (facts, identity) = (lemma.facts.clone(), &*lemma.identity);
        let bases = identity.summands.iter().flat_map(|summand| &summand.basis);
        let polynomials = facts.iter().map(|fact| &fact.polynomial).chain(bases);
        let t = polynomials.flat_map(Polynomial::variables).max().map_or(0, |last| last + 1);
        let strict = identity.strict.clone();
        let mut new = Self { facts, strict, summands: Vec::new(), remainder: None };
        for bits in INTERVAL_BITS {
            let numbers = Numbers::new(&identity.numbers.rur, bits, t)?;
            let Some(summands) = new.summands(identity, &numbers, budget)? else { continue };
            new.summands = summands;
            if numbers.is_rational() {
                return Ok(new);
            } else if let Some(q) = numbers.q() {
                let one = Scaled::from(Polynomial::constant(1));
                let ends = [Polynomial::power(t, 1), one.minus(&Scaled::variable(t), budget)?];
                let h = quotient(&new.left(&ends, budget)?, &q, t, budget)?;
                return Ok(Self { remainder: Some((t, q, h)), ..new });
            }
        }
        Err(rejected!("a Gram matrix is too close to singular for Lean's checker"))
    }

    pub fn is_irrational(&self) -> bool {
        self.remainder.is_some()
    }

    /// The summands, unless the interval around α is too long.
    fn summands(
        &self,
        identity: &proof::Identity,
        numbers: &Numbers,
        budget: &Budget,
    ) -> Result<Option<Vec<(BigRational, Summand)>>> {
        // In an irrational identity, `t >= 0` and `1 - t >= 0` come before the other facts.
        let first = if numbers.is_rational() { 0 } else { 2 };
        let values = numbers.values(&identity.coefficients);
        let (mut witnesses, mut summands) = (identity.witnesses.iter(), Vec::new());
        for (block, summand @ proof::Summand { basis, .. }) in identity.summands.iter().enumerate()
        {
            let entry = |i: usize, j: usize| {
                values.get(&Position { block, row: i.min(j), column: i.max(j) })
            };
            let is_equation = |&fact: &usize| self.facts[fact].condition == Condition::Zero;
            if let Some(place) = summand.facts.iter().position(is_equation) {
                let mut others = summand.facts.clone();
                let fact = first + others.remove(place);
                let others = others.iter().map(|&other| &self.facts[other].polynomial);
                let terms = (0..basis.len()).filter_map(|i| Some((entry(i, i)?, &basis[i])));
                let sum = combination(terms, numbers, budget)?;
                let factor = Polynomial::product(others.chain([&sum.numerator]), budget)?;
                let weight = BigRational::new(BigInt::one(), sum.denominator);
                summands.push((weight, Summand::Multiple { fact, factor }));
                continue;
            }
            let witness = witnesses.next().ok_or_else(|| rejected!("a witness is missing"))?;
            let reduced = reduced_basis(basis, witness, numbers, budget)?;
            for mut part in components(&witness.pivots, |i, j| entry(i, j).is_some()) {
                // In this order Lean adds up a row without passing over the terms that it has.
                part.sort_by_cached_key(|&i| basis[i].0.iter().map(|it| key(&it.0)).min());
                let pairs =
                    Vec::from_iter(part.iter().flat_map(|&i| part.iter().map(move |&j| (i, j))));
                let entry = |&(i, j): &(usize, usize)| entry(i, j).map_or(&[][..], Vec::as_slice);
                let degree = pairs.iter().map(|pair| entry(pair).len()).max().unwrap_or(1) - 1;
                for k in 0..=degree {
                    let scaled = |pair @ (i, j): &(usize, usize)| {
                        bernstein(entry(pair), degree, k)
                            / (&reduced[i].denominator * &reduced[j].denominator)
                    };
                    let (entries, weight) = integers(&Vec::from_iter(pairs.iter().map(scaled)));
                    let rows = entries.chunks(part.len()).map(<[_]>::to_vec).collect();
                    let ends = (0..degree).map(|factor| usize::from(factor >= k));
                    let facts = ends.chain(summand.facts.iter().map(|fact| first + fact)).collect();
                    let basis = part.iter().map(|i| reduced[i].numerator.clone()).collect();
                    let Some(more) = squares(weight, facts, basis, rows, budget)? else {
                        return Ok(None);
                    };
                    summands.extend(more);
                }
            }
        }
        Ok(Some(summands))
    }

    /// The left side, if the summands have these facts before the others.
    fn left(&self, ends: &[Polynomial], budget: &Budget) -> Result<Scaled> {
        let facts = Vec::from_iter(ends.iter().chain(self.facts.iter().map(|it| &it.polynomial)));
        let strict = self.strict.iter().map(|&index| &self.facts[index]).flat_map(|fact| {
            vec![&fact.polynomial; if fact.condition == Condition::Nonzero { 2 } else { 1 }]
        });
        let mut terms = vec![Scaled::from(Polynomial::product(strict, budget)?)];
        for (weight, summand) in &self.summands {
            let product = match summand {
                Summand::Multiple { fact, factor } => factor.times(facts[*fact], budget)?,
                Summand::Squares { facts: factors, basis, rows, .. } => {
                    let image = |row: &Vec<BigInt>| {
                        let row = Vec::from_iter(row.iter().cloned().map(Polynomial::constant));
                        Polynomial::dot(row.iter().zip(basis), budget)
                    };
                    let images = rows.iter().map(image).collect::<Result<Vec<_>>>()?;
                    let form = Polynomial::dot(images.iter().zip(basis), budget)?;
                    Polynomial::product(factors.iter().map(|&i| facts[i]).chain([&form]), budget)?
                }
            };
            terms.push(Scaled::product([&weight.into(), &product.into()], budget)?);
        }
        Scaled::sum(&terms, budget)
    }

    /// Writes the `Identity`, times a common denominator.
    pub fn write<'w>(&self, words: &'w mut Words) -> &'w mut Words {
        let of_remainder =
            |(.., h): &(_, _, Scaled)| BigRational::from(h.denominator.clone()).recip();
        let weights = self.summands.iter().map(|(weight, _)| weight.clone());
        let weights = [BigRational::one()].into_iter().chain(weights);
        let (weights, _) =
            integers(&Vec::from_iter(weights.chain(self.remainder.iter().map(of_remainder))));
        let times = |p: &Polynomial, weight: &BigInt| {
            Polynomial(p.0.iter().map(|(monomial, c)| (monomial.clone(), c * weight)).collect())
        };
        let mut uses = BTreeMap::<usize, usize>::new();
        for (_, summand) in &self.summands {
            if let Summand::Squares { facts, .. } = summand {
                facts.iter().for_each(|fact| *uses.entry(*fact).or_default() += 1);
            }
        }
        words.list(&self.facts, |words, fact| _ = words.fact(fact));
        words.word(&weights[0] - 1).numbers(&self.strict).word(self.summands.len());
        for ((_, summand), weight) in self.summands.iter().zip(&weights[1..]) {
            match summand {
                Summand::Squares { facts, basis, rows, cholesky } => {
                    // Lean multiplies from the right, and remembers the products that it has met.
                    let mut facts = facts.clone();
                    facts.sort_by_key(|fact| (uses[fact], *fact));
                    words.word("squares").word(weight).numbers(&facts);
                    cholesky.write(
                        words.list(basis, |words, v| _ = words.polynomial(v)).triangle(rows),
                    );
                }
                Summand::Multiple { fact, factor } => {
                    words.word("multiple").word(fact).polynomial(&times(factor, weight));
                }
            }
        }
        match &self.remainder {
            None => words.word("zero"),
            Some((t, q, h)) => {
                let h = times(&h.numerator, &weights[weights.len() - 1]);
                words.word("irrational").variable(*t).numbers(q).polynomial(&h)
            }
        }
    }
}

/// Summands for `weight · facts · vᵀ G v`, unless `G` is not seen to be definite.
fn squares(
    weight: BigRational,
    facts: Vec<usize>,
    basis: Vec<Polynomial>,
    rows: Matrix,
    budget: &Budget,
) -> Result<Option<Vec<(BigRational, Summand)>>> {
    // Beside a fact, each further square would be multiplied by that.
    if facts.is_empty()
        && let Some(Shortened { shift, rows, squares }) = shortened(&rows)
        && let Some(cholesky) = Cholesky::of(&rows)
    {
        let mut summands = Vec::new();
        for (i, j, r) in squares {
            let terms = BTreeSet::from([i, j]).into_iter().map(|k| basis[k].clone().into());
            let basis = vec![Scaled::sum(&Vec::from_iter(terms), budget)?.numerator];
            let (rows, cholesky) = (vec![vec![BigInt::one()]], Cholesky::of_one());
            summands
                .push((&weight * r, Summand::Squares { facts: Vec::new(), basis, rows, cholesky }));
        }
        let weight = weight * (BigInt::one() << shift);
        summands.push((weight, Summand::Squares { facts, basis, rows, cholesky }));
        return Ok(Some(summands));
    }
    let summand =
        |cholesky| vec![(weight, Summand::Squares { facts, basis, rows: rows.clone(), cholesky })];
    Ok(Cholesky::of(&rows).map(summand))
}

/// `sum c_i v_i`, in lowest terms.
fn combination<'a>(
    terms: impl Iterator<Item = (&'a Coefficients, &'a Polynomial)>,
    numbers: &Numbers,
    budget: &Budget,
) -> Result<Scaled> {
    let terms = terms.map(|(c, v)| {
        Scaled::product([&polynomial(c, numbers.t, budget)?, &v.clone().into()], budget)
    });
    Ok(lowest_terms(&Scaled::sum(&terms.collect::<Result<Vec<_>>>()?, budget)?))
}

/// For each pivot `i`, the polynomial `v_i - sum_j Y_ij v_j`. In those the sum of squares has the
/// definite part of its matrix alone.
fn reduced_basis(
    basis: &[Polynomial],
    witness: &Witness,
    numbers: &Numbers,
    budget: &Budget,
) -> Result<BTreeMap<usize, Scaled>> {
    let (kernel, minus_one) = (numbers.values(&witness.kernel), vec![-BigRational::one()]);
    let reduced = |&i: &usize| {
        let others = kernel.range((i, 0)..(i + 1, 0)).map(|(&(_, j), y)| (y, &basis[j]));
        Ok((i, combination(others.chain([(&minus_one, &basis[i])]), numbers, budget)?.negated()))
    };
    witness.pivots.iter().map(reduced).collect()
}

/// The connected components of a graph.
fn components(nodes: &[usize], is_edge: impl Fn(usize, usize) -> bool) -> Vec<Vec<usize>> {
    let (mut left, mut parts) = (nodes.to_vec(), Vec::new());
    while let Some(start) = left.pop() {
        let (mut part, mut done) = (vec![start], 0);
        while let Some(&node) = part.get(done) {
            part.extend(left.extract_if(.., |other| is_edge(node, *other)));
            done += 1;
        }
        parts.push(part);
    }
    parts
}
