//! Facts that contradict each other by an identity of the Positivstellensatz.

use super::numbers::quotient;
use super::variables::first_variable;
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Zero};
use sdpcert_kernel::budget::Budget;
use sdpcert_kernel::polynomial::{Polynomial, Scaled};
use sdpcert_kernel::proof::{Condition, Fact, Identity, Numbers, Rur, Summand, Values, Witness};
use sdpcert_kernel::question::{Interval, Position};
use sdpcert_kernel::rejection::Result;
use sdpcert_kernel::require;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

/// The facts and their identity, with values to put in for some of their variables.
#[derive(Clone)]
pub struct Lemma {
    pub facts: Vec<Fact>,
    /// It has no constants.
    pub identity: Rc<Identity>,
    pub values: Vec<(usize, Scaled)>,
}

/// A weight times some facts times a polynomial, which is squared beside no equation.
type Term = (BigRational, Vec<usize>, Polynomial);

impl Lemma {
    /// That `p != 0` fails for the zero polynomial, or `-p² > 0` for any.
    pub fn obvious(fact: Fact, root: Option<Polynomial>) -> Self {
        let square = root.map(|root| (BigRational::one(), Vec::new(), root));
        Self::of_terms(vec![fact], vec![0], square.into_iter().collect())
    }

    /// That `p > 0` and `-p > 0` do not both hold.
    pub fn opposites(p: Polynomial) -> Self {
        let facts = [p.clone(), p.negated()].map(|each| Condition::Positive.of(each));
        Self::of_terms(
            facts.into(),
            vec![0],
            vec![(BigRational::one(), vec![1], Polynomial::constant(1))],
        )
    }

    /// The identity `m + sum terms = 0` about the signs of some values. `m` and each term are a weight
    /// times some of those, and a term also has a polynomial, which is squared beside no equation.
    ///
    /// With a `root`, the first value is a polynomial in that variable, and divides the left side.
    pub fn written(
        values: Vec<(Condition, Scaled)>,
        (mut scale, strict): (BigRational, Vec<usize>),
        terms: Vec<(BigRational, Vec<usize>, Scaled)>,
        root: Option<usize>,
        budget: &Budget,
    ) -> Result<Self> {
        let times = |index: usize| if values[index].0 == Condition::Nonzero { 2 } else { 1 };
        let factors = Vec::from_iter(strict.iter().flat_map(|&index| vec![index; times(index)]));
        factors.iter().for_each(|&index| scale /= &values[index].1.denominator);
        let is_squared = |facts: &[usize]| facts.iter().all(|&it| values[it].0 != Condition::Zero);
        let terms = terms.into_iter().map(|(weight, facts, Scaled { numerator, denominator })| {
            let below: BigInt = facts.iter().map(|&index| &values[index].1.denominator).product();
            let below = below * denominator.pow(1 + u32::from(is_squared(&facts)));
            (weight / &scale / below, facts, numerator)
        });
        let mut terms = Vec::from_iter(terms);
        if let Some(t) = root {
            let numerator = |index: &usize| &values[*index].1.numerator;
            let mut left = vec![Polynomial::product(factors.iter().map(numerator), budget)?.into()];
            for (weight, facts, base) in &terms {
                let bases = vec![base; 1 + usize::from(is_squared(facts))];
                let product =
                    Polynomial::product(facts.iter().map(numerator).chain(bases), budget)?;
                left.push(Scaled::product([&weight.into(), &product.into()], budget)?);
            }
            let mut q = Vec::new();
            for (monomial, c) in &numerator(&0).0 {
                q.resize(monomial.degree() as usize, BigInt::ZERO);
                q.push(c.clone());
            }
            let h = quotient(&Scaled::sum(&left, budget)?, &q, t, budget)?.negated();
            terms.push((BigRational::new(BigInt::one(), h.denominator), vec![0], h.numerator));
        }
        let facts = values.into_iter().map(|(condition, it)| condition.of(it.numerator));
        Ok(Self::of_terms(facts.collect(), strict, terms))
    }

    fn of_terms(facts: Vec<Fact>, strict: Vec<usize>, mut terms: Vec<Term>) -> Self {
        terms.retain(|(weight, _, base)| !weight.is_zero() && !base.0.is_empty());
        let denominator = terms.iter().fold(BigInt::one(), |all, term| all.lcm(term.0.denom()));
        let (mut entries, mut summands, mut witnesses) = (Vec::new(), Vec::new(), Vec::new());
        for (block, (weight, factors, base)) in terms.into_iter().enumerate() {
            let numerator = weight.numer() * (&denominator / weight.denom());
            entries.push((Position { block, row: 0, column: 0 }, vec![numerator]));
            if factors.iter().all(|&index| facts[index].condition != Condition::Zero) {
                let (pivots, exponents, factor) = (vec![0], vec![0], vec![Vec::new()]);
                witnesses.push(Witness { pivots, kernel: none(), exponents, factor });
            }
            summands.push(Summand { facts: factors, basis: vec![base] });
        }
        let [lower, upper] = [-1, 1].map(|end| BigInt::from(end).into());
        let (q, q0) = (vec![BigInt::ZERO, BigInt::one()], vec![BigInt::one()]);
        let rur = Rur { q, q0, interval: Interval { lower, upper } };
        let numbers = Numbers { rur, values: none(), roots: Vec::new() };
        let (coefficients, constants) = (Values { denominator, entries }, Vec::new());
        let identity = Identity { strict, summands, constants, numbers, coefficients, witnesses };
        Self { facts, identity: identity.into(), values: Vec::new() }
    }

    /// A verified identity about these facts, whose variables have these `images` in the assistant's.
    pub fn new(
        identity: &Identity,
        facts: &[Fact],
        images: &BTreeMap<usize, Scaled>,
        budget: &Budget,
    ) -> Result<Self> {
        require!(
            identity.constants.is_empty(),
            "the certificate computes with the value of a root, which the assistant's checker \
             cannot do; state the root as a variable with its equation"
        );
        let bases = identity.summands.iter().flat_map(|summand| &summand.basis);
        let polynomials = facts.iter().map(|fact| &fact.polynomial).chain(bases);
        let used = BTreeSet::from_iter(polynomials.flat_map(Polynomial::variables));
        // A variable whose image is one is renamed. The others stay, so the identity stays short.
        let plain = |v: &usize| {
            first_variable(&images[v]).filter(|&image| images[v] == Scaled::variable(image))
        };
        let fresh = used.iter().filter_map(plain).max().map_or(0, |last| last + 1);
        let (mut names, mut values) = (BTreeMap::new(), Vec::new());
        for variable in &used {
            let name = plain(variable).unwrap_or(fresh + values.len());
            values.extend((name >= fresh).then(|| (name, images[variable].clone())));
            names.insert(*variable, Scaled::variable(name));
        }
        let (mut facts, mut identity) = (facts.to_vec(), identity.clone());
        let bases = identity.summands.iter_mut().flat_map(|summand| &mut summand.basis);
        for p in facts.iter_mut().map(|fact| &mut fact.polynomial).chain(bases) {
            *p = p.substituted(&names, budget)?.numerator;
        }
        Ok(Self { facts, identity: identity.into(), values })
    }
}

fn none<Index>() -> Values<Index> {
    Values { denominator: BigInt::one(), entries: Vec::new() }
}
