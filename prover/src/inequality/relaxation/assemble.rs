//! From a point of a relaxation to an identity: the sum of its images under all the symmetries.

use super::shape::image;
use super::solve::embedded;
use super::{Part, Relaxation, Ring, Slot, factors};
use crate::inequality::argument::{Argument, Identity, Squares};
use crate::inequality::monomial::{self, Monomial};
use crate::inequality::polynomial::Polynomial;
use crate::inequality::symmetry::Symmetry;
use malachite::Rational;
use sdpcert_engine::exact::{Number, Symmetric, Vector, combine};
use std::collections::BTreeMap;

/// A rational polynomial with a positive leading coefficient, in a form that can be sorted.
type Base = Vec<(Monomial, Rational)>;

/// A sum of squares, as its terms come in.
#[derive(Default)]
struct Gram {
    places: BTreeMap<Base, usize>,
    entries: BTreeMap<(usize, usize), Number>,
}

#[derive(Default)]
struct Sum {
    strict: BTreeMap<Vec<usize>, Number>,
    squares: BTreeMap<Vec<usize>, Gram>,
    multiples: BTreeMap<usize, Polynomial>,
}

impl Relaxation {
    /// If the parts are in a larger field than the facts, `generator` is that of the facts' field, in theirs.
    pub(super) fn assemble(
        &self,
        ring: &Ring,
        parts: Vec<Part>,
        generator: Option<&Number>,
    ) -> Option<Argument> {
        let mut sum = Sum::default();
        for g in &ring.group {
            parts.iter().for_each(|part| self.add_image(part, g, ring, &mut sum));
        }
        // The shortest product stands for `m`, which spares the lemmas that the others need.
        let terms =
            |facts: &Vec<usize>| factors(ring, facts).iter().map(|p| p.0.len()).sum::<usize>();
        let chosen = sum.strict.keys().min_by_key(|facts| terms(facts))?.clone();
        let share = sum.strict.remove(&chosen)?.inverse()?;
        let split = |facts: &[usize]| -> (Vec<_>, Vec<_>) {
            let (signed, nonzero): (Vec<usize>, Vec<usize>) =
                facts.iter().partition(|&&k| ring.case().facts[k].is_inequality());
            (factors(ring, &signed), factors(ring, &nonzero).into_iter().step_by(2).collect())
        };
        let (positive, nonzero) = split(&chosen);
        let others = sum.strict.iter().map(|(facts, value)| {
            let (positive, nonzero) = split(facts);
            Squares::single(
                value * &share,
                positive,
                crate::inequality::argument::product(&nonzero),
            )
        });
        let squares = sum.squares.into_iter().map(|(facts, gram)| {
            let mut basis = vec![Polynomial::default(); gram.places.len()];
            for (base, place) in gram.places {
                basis[place] = base.into_iter().map(|(m, c)| (m, c.into())).collect();
            }
            let entries = combine(
                gram.entries.into_iter().map(|(place, value)| (place, &value * &share)).collect(),
            );
            Squares { factors: factors(ring, &facts), basis, gram: Symmetric(entries) }
        });
        let multiples = sum.multiples.iter().filter(|(_, by)| !by.is_zero());
        let multiples = multiples
            .map(|(&k, by)| (ring.case().facts[k].polynomial.clone(), by.scaled(&share)))
            .collect();
        let identity =
            Identity { positive, nonzero, squares: others.chain(squares).collect(), multiples };
        let embed =
            |p: &Polynomial| p.0.iter().map(|(m, c)| (m.clone(), embedded(c, generator))).collect();
        Some(ring.chart.lift(&identity.modulo_over(&ring.rules, &embed)?))
    }

    fn add_image(&self, part: &Part, g: &Symmetry, ring: &Ring, sum: &mut Sum) {
        let scalar = part.gram.entry(0, 0);
        match &self.slots[part.basis[0][0].0] {
            Slot::Strict(facts) => sum
                .strict
                .entry(image(facts, &g.facts))
                .or_default()
                .add_product(&scalar, &Number::ONE),
            Slot::Multiple(k, m) => {
                let [own, other] = [*k, g.facts[*k]].map(|k| &ring.case().facts[k].polynomial);
                let scalar = if own.renamed(&g.variables) == **other { scalar } else { -&scalar };
                sum.multiples
                    .entry(g.facts[*k])
                    .or_default()
                    .add_term(monomial::renamed(m, &g.variables), &scalar);
            }
            Slot::Square(block, _) => {
                let gram = sum.squares.entry(image(&self.weights[*block], &g.facts)).or_default();
                let places: Vec<_> =
                    part.basis.iter().map(|vector| gram.place(self.base(vector, g))).collect();
                for ((i, j), value) in &part.gram.0 {
                    let ((i, s), (j, t)) = (places[*i], places[*j]);
                    gram.entries
                        .entry((i.min(j), i.max(j)))
                        .or_default()
                        .add_product(value, &(s * t).into());
                }
            }
        }
    }

    fn base(&self, vector: &Vector, g: &Symmetry) -> Base {
        let term = |(slot, c): &(usize, Number)| match &self.slots[*slot] {
            Slot::Square(_, m) => Some((monomial::renamed(m, &g.variables), c.to_rational()?)),
            _ => None,
        };
        let mut base: Base = vector.iter().filter_map(term).collect();
        base.sort();
        base
    }
}

impl Gram {
    /// The index of a polynomial up to sign, and that sign.
    fn place(&mut self, mut base: Base) -> (usize, i64) {
        let sign = if base.last().is_some_and(|term| term.1 < 0) { -1 } else { 1 };
        base.iter_mut().for_each(|term| term.1 *= Rational::from(sign));
        let next = self.places.len();
        (*self.places.entry(base).or_insert(next), sign)
    }
}
