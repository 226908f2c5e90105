//! Changes of sign that keep a problem, and so split its Gram matrices into blocks.
//!
//! Complex conjugation is the one that changes the sign of `i`.

use super::problem::Problem;
use super::word::{Letter, Word};
use malachite::Natural;
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::logic::traits::{BitAccess, SignificantBits};
use std::collections::BTreeMap;

/// A word's *grade* is the parity of each letter, and last of `i`, modulo those of the problem's words.
pub struct Grading {
    /// Parities in echelon form, by their highest bit.
    relations: BTreeMap<u64, Natural>,
    imaginary: usize,
}

impl Grading {
    pub fn new(problem: &Problem) -> Self {
        let mut grading = Self { relations: BTreeMap::new(), imaginary: problem.alphabet.size() };
        let qubits = (0..problem.alphabet.qubits as Letter)
            .map(|k| Word { letters: vec![3 * k, 3 * k + 1, 3 * k + 2], is_imaginary: true });
        for word in qubits.chain(problem.words().cloned()) {
            let grade = grading.grade(&word);
            if let Some(highest) = grade.significant_bits().checked_sub(1) {
                grading.relations.insert(highest, grade);
            }
        }
        grading
    }

    fn grade(&self, word: &Word) -> Natural {
        let bits = word
            .letters
            .iter()
            .map(|&letter| usize::from(letter))
            .chain(word.is_imaginary.then_some(self.imaginary));
        let parity = bits.fold(Natural::ZERO, |parity, bit| parity ^ (Natural::ONE << bit));
        let reduce = |parity: Natural, (&bit, relation)| {
            if parity.get_bit(bit) { parity ^ relation } else { parity }
        };
        self.relations.iter().rev().fold(parity, reduce)
    }

    /// The real words and their multiples by `i`, in blocks of one grade. Of two blocks that differ
    /// by the factor `i`, and so give the same squares, one is left out.
    pub fn blocks<'a>(&self, words: impl IntoIterator<Item = &'a Word>) -> Vec<Vec<Word>> {
        let mut blocks = BTreeMap::<Natural, Vec<Word>>::new();
        for word in words {
            let both = [word.clone(), word.turned().0].map(|word| (self.grade(&word), word));
            let least = (&both[0].0).min(&both[1].0).clone();
            let kept = both.into_iter().filter(|each| each.0 == least).map(|each| each.1);
            blocks.entry(least.clone()).or_default().extend(kept);
        }
        blocks.into_values().collect()
    }
}
