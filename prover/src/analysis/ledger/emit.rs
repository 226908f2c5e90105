//! Writes the inferences that an absurdity rests on.

use super::prune::prune;
use super::{Claim, DENIAL, Known, Ledger, Part, Why};
use crate::analysis::poly::{Monomial, Poly};
use malachite::base::num::arithmetic::traits::Lcm;
use malachite::base::num::basic::traits::One;
use malachite::{Natural, Rational};
use num_bigint::BigInt;
use num_rational::BigRational;
use sdpcert_engine::exact::bridge;
use sdpcert_kernel::proof::{
    Condition, Derivation, Identity, Literal, Numbers, Reason, Rur, Summand, Values, Witness,
};
use sdpcert_kernel::question::{Interval, Position};
use std::collections::{BTreeMap, BTreeSet};

struct Emitter {
    ledger: Ledger,
    /// The literal of each fact, and the number by which its polynomial is a multiple of that one's.
    literals: BTreeMap<Known, (Literal, Rational)>,
    /// The inference of each entry that has one, and the entries that it supposes.
    written: BTreeMap<Known, (Option<usize>, Vec<Known>)>,
}

impl Ledger {
    /// The derivation of an absurdity that rests on no supposition, about so many variables.
    pub fn finish(self, absurd: Known, given: usize) -> Derivation {
        let mut emitter =
            Emitter { ledger: self, literals: BTreeMap::new(), written: BTreeMap::new() };
        let (last, _) = emitter.propagation(absurd, None);
        prune(emitter.ledger.builder.finish(&mut [last]), given)
    }

    /// The literal of a claim that is no absurdity, and the scale of its polynomial.
    pub fn literal(&mut self, claim: &Claim) -> (Literal, Rational) {
        let (p, condition) = match claim {
            Claim::Part(literal) => return (*literal, Rational::ONE),
            Claim::Fact(p, condition) => (self.lifted(p), *condition),
            Claim::Absurd => (Poly::default(), Condition::Positive),
        };
        let (content, primitive) = p.primitive();
        (self.builder.literal(condition.of(primitive)), content)
    }
}

impl Emitter {
    fn literal(&mut self, known: Known) -> (Literal, Rational) {
        let ledger = &mut self.ledger;
        let entry = self.literals.entry(known);
        entry.or_insert_with(|| ledger.literal(&ledger.claim(known).clone())).clone()
    }

    /// The clause that denies some entries.
    fn denying(&mut self, premises: &[Known]) -> Vec<Literal> {
        premises.iter().map(|&premise| !self.literal(premise).0).collect()
    }

    /// The inference that denies the suppositions behind an absurdity; and those, but for one.
    fn propagation(&mut self, absurd: Known, discharged: Option<Known>) -> (usize, Vec<Known>) {
        let (mut pending, mut seen) = (vec![(absurd, false)], BTreeSet::new());
        let (mut inferences, mut open) = (Vec::new(), Vec::new());
        while let Some((known, has_premises)) = pending.pop() {
            if has_premises {
                inferences.extend(self.written[&known].0);
            } else if !seen.insert(known) || Some(known) == discharged {
                continue;
            } else if matches!(self.ledger.entries[known.0].1, Why::Supposed) {
                open.push(known);
            } else {
                if !self.written.contains_key(&known) {
                    let written = self.write(known);
                    self.written.insert(known, written);
                }
                pending.push((known, true));
                pending.extend(self.written[&known].1.iter().map(|&premise| (premise, false)));
            }
        }
        let clause = self.denying(&Vec::from_iter(open.iter().copied().chain(discharged)));
        (self.ledger.builder.infer(clause, Reason::Propagation(inferences)), open)
    }

    fn write(&mut self, known: Known) -> (Option<usize>, Vec<Known>) {
        let why = std::mem::replace(&mut self.ledger.entries[known.0].1, Why::Clash(vec![], None));
        let (reason, premises) = match why {
            Why::Supposed => return (None, Vec::new()),
            Why::Clash(entries, inference) => return (inference, entries),
            Why::Discharge { supposed, absurd } => {
                let (inference, open) = self.propagation(absurd, Some(supposed));
                return (Some(inference), open);
            }
            Why::Rule(reason, premises) => (reason, premises),
            Why::Identity(strict, parts) => self.identity(known, &strict, parts),
        };
        let mut clause = self.denying(&premises);
        if !matches!(self.ledger.claim(known), Claim::Absurd) {
            clause.push(self.literal(known).0);
        }
        (Some(self.ledger.builder.infer(clause, reason)), premises)
    }

    /// The kernel's form of an identity, and its premises.
    fn identity(
        &mut self,
        own: Known,
        strict: &[Known],
        mut parts: Vec<Part>,
    ) -> (Reason, Vec<Known>) {
        let ledger = &self.ledger;
        let denial = ledger.claim(own).negated();
        let fact = |known: Known| match if known == DENIAL { &denial } else { ledger.claim(known) }
        {
            Claim::Fact(p, condition) => (ledger.lifted(p), *condition),
            _ => (Poly::default(), Condition::Zero),
        };
        let used = parts.iter().flat_map(|part| &part.facts).chain(strict);
        let mut facts: BTreeMap<_, _> =
            BTreeSet::from_iter(used).into_iter().map(|&known| (known, fact(known))).collect();
        parts.iter_mut().for_each(|part| part.factor = ledger.lifted(&part.factor));
        // A fact `p != 0` is a factor as `p²`.
        let times = |known: &Known| if facts[known].1 == Condition::Nonzero { 2 } else { 1 };
        let factors = Vec::from_iter(strict.iter().flat_map(|known| vec![*known; times(known)]));
        for part in self.cancellations(&factors, &parts, &facts) {
            facts.insert(part.facts[0], fact(part.facts[0]));
            parts.push(part);
        }

        // The denial comes last, as the claim does in the clause.
        let premises = Vec::from_iter(facts.keys().copied().filter(|&known| known != DENIAL));
        let place = |known: &Known| premises.partition_point(|premise| premise < known);
        let scales =
            Vec::from_iter(premises.iter().chain([&own]).map(|&known| self.literal(known).1));
        let scale =
            |all: &[Known]| all.iter().map(|known| &scales[place(known)]).product::<Rational>();
        let (mut summands, mut weights, mut witnesses) = (Vec::new(), Vec::new(), Vec::new());
        let whole = scale(&factors);
        for part in parts.iter().filter(|part| part.weight != 0 && !part.factor.is_zero()) {
            let (content, basis) = part.factor.primitive();
            let mut weight = &part.weight * scale(&part.facts) * &content / &whole;
            if !has_equation(part, &facts) {
                weight *= content;
                let (pivots, exponents, factor) = (vec![0], vec![0], vec![Vec::new()]);
                witnesses.push(Witness { pivots, kernel: nothing(), exponents, factor });
            }
            summands.push(Summand {
                facts: part.facts.iter().map(place).collect(),
                basis: vec![basis],
            });
            weights.push(weight);
        }
        let strict = strict.iter().map(place).collect();
        let (constants, numbers, coefficients) = (Vec::new(), rationals(), diagonal(&weights));
        let identity = Identity { strict, summands, constants, numbers, coefficients, witnesses };
        (Reason::Identity(identity.into()), premises)
    }

    /// The multiples of `r s - 1` that an identity lacks, for each inverse `r` of an `s`.
    fn cancellations(&self, strict: &[Known], parts: &[Part], facts: &Facts) -> Vec<Part> {
        let ledger = &self.ledger;
        let all = parts.iter().map(|part| &part.factor).chain(facts.values().map(|fact| &fact.0));
        let inverses = all.flat_map(Poly::variables).filter(|v| ledger.inverted.contains_key(v));
        let inverses = BTreeSet::from_iter(inverses);
        if inverses.is_empty() {
            return Vec::new();
        }
        let product =
            |first, all: &[Known]| all.iter().fold(first, |p, known| &p * &facts[known].0);
        let mut residue = product(Poly::number(1), strict);
        for part in parts {
            let factor = part.factor.pow(if has_equation(part, facts) { 1 } else { 2 });
            residue.add_multiple(&part.weight, &Monomial::default(), &product(factor, &part.facts));
        }
        let cancel = |r: usize| {
            let (s, mut multiple) = (ledger.inverted[&r], Poly::default());
            for (mut m, c) in std::mem::take(&mut residue.0) {
                while m.exponent(r) > 0 && m.exponent(s) > 0 {
                    m = m.shifted(r, -1).shifted(s, -1);
                    multiple.add_term(m.clone(), -&c);
                }
                residue.add_term(m, c);
            }
            Part::with(multiple, &[ledger.inverses[&s].1])
        };
        inverses.into_iter().map(cancel).filter(|part| !part.factor.is_zero()).collect()
    }
}

type Facts = BTreeMap<Known, (Poly, Condition)>;

fn has_equation(part: &Part, facts: &Facts) -> bool {
    part.facts.iter().any(|known| facts[known].1 == Condition::Zero)
}

fn nothing<Index>() -> Values<Index> {
    Values { denominator: 1.into(), entries: Vec::new() }
}

/// The field of the fractions.
fn rationals() -> Numbers {
    let [lower, upper] = [-1, 1].map(|end| BigRational::from(BigInt::from(end)));
    let rur = Rur {
        q: vec![0.into(), 1.into()],
        q0: vec![1.into()],
        interval: Interval { lower, upper },
    };
    Numbers { rur, values: nothing(), roots: Vec::new() }
}

/// Blocks of one entry each.
fn diagonal(weights: &[Rational]) -> Values<Position> {
    let common = weights.iter().fold(Natural::ONE, |all, each| all.lcm(each.denominator_ref()));
    let common = Rational::from(common);
    let integer = |value: &Rational| bridge::big_int(&bridge::numerator(value));
    let entries = weights.iter().enumerate().map(|(block, weight)| {
        (Position { block, row: 0, column: 0 }, vec![integer(&(weight * &common))])
    });
    Values { denominator: integer(&common), entries: entries.collect() }
}
