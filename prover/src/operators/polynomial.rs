//! Sums of words with real coefficients.

use super::word::{Alphabet, Signed, Word};
use sdpcert_engine::exact::Number;
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

/// The nonzero coefficients.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Polynomial(pub BTreeMap<Word, Number>);

/// The number, or its negative.
pub fn signed(value: Number, is_negated: bool) -> Number {
    if is_negated { -&value } else { value }
}

impl FromIterator<(Word, Number)> for Polynomial {
    fn from_iter<T: IntoIterator<Item = (Word, Number)>>(terms: T) -> Self {
        let mut sum = Self::default();
        terms.into_iter().for_each(|(word, c)| sum.add_term(word, c));
        sum
    }
}

impl From<Word> for Polynomial {
    fn from(word: Word) -> Self {
        Self::from_iter([(word, Number::ONE)])
    }
}

impl From<Signed> for Polynomial {
    fn from((word, is_negated): Signed) -> Self {
        Self::from_iter([(word, signed(Number::ONE, is_negated))])
    }
}

impl Polynomial {
    pub fn constant(value: Number) -> Self {
        Self::from_iter([(Word::ONE, value)])
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn degree(&self) -> usize {
        self.0.keys().next_back().map_or(0, Word::degree)
    }

    pub fn coefficient(&self, word: &Word) -> Number {
        self.0.get(word).cloned().unwrap_or_default()
    }

    pub fn add_term(&mut self, word: Word, c: Number) {
        match self.0.entry(word) {
            Entry::Vacant(_) if c.is_zero() => {}
            Entry::Vacant(new) => drop(new.insert(c)),
            Entry::Occupied(mut known) => match known.get() + &c {
                sum if sum.is_zero() => drop(known.remove()),
                sum => *known.get_mut() = sum,
            },
        }
    }

    /// Adds a multiple of another.
    pub fn add(&mut self, factor: &Number, other: &Self) {
        other.0.iter().for_each(|(word, c)| self.add_term(word.clone(), factor * c));
    }

    pub fn minus(mut self, other: &Self) -> Self {
        self.add(&Number::from(-1), other);
        self
    }

    /// The same with other coefficients.
    pub fn map(&self, coefficient: impl Fn(&Number) -> Number) -> Self {
        self.0.iter().map(|(word, c)| (word.clone(), coefficient(c))).collect()
    }

    /// The same with other words, or with none.
    fn with_words(&self, image: impl Fn(&Word) -> Option<Signed>) -> Self {
        let term = |(word, c): (&Word, &Number)| {
            image(word).map(|(word, negates)| (word, signed(c.clone(), negates)))
        };
        self.0.iter().filter_map(term).collect()
    }

    pub fn times(&self, other: &Self, alphabet: &Alphabet) -> Self {
        let pairs = self.0.iter().flat_map(|a| other.0.iter().map(move |b| (a, b)));
        let terms = pairs.map(|((u, c), (v, d))| {
            let (word, is_negated) = alphabet.times(u, v);
            (word, signed(c * d, is_negated))
        });
        terms.collect()
    }

    /// `left · self · right`.
    pub fn between(&self, (left, is_negated): &Signed, right: &Word, alphabet: &Alphabet) -> Self {
        self.with_words(|word| {
            let (start, first) = alphabet.times(left, word);
            let (whole, second) = alphabet.times(&start, right);
            Some((whole, is_negated ^ first ^ second))
        })
    }

    pub fn adjoint(&self, alphabet: &Alphabet) -> Self {
        self.with_words(|word| Some(alphabet.adjoint(word)))
    }

    /// `self* · self`.
    pub fn square(&self, alphabet: &Alphabet) -> Self {
        self.adjoint(alphabet).times(self, alphabet)
    }

    /// A form that is the same for all polynomials with the same self-adjoint part.
    pub fn real_part(&self, alphabet: &Alphabet) -> Self {
        self.with_words(|word| alphabet.real_part((word.clone(), false)))
    }

    /// The sum of the coefficients' sizes.
    pub fn size(&self) -> f64 {
        self.0.values().map(|c| c.to_f64().abs()).sum()
    }
}
