//! Products of operators, in the normal form that the declarations give them.

use sdpcert_kernel::question::{Kind, OperatorStatement};
use std::cmp::Ordering;

/// The number of an operator. That of a projector `P` stands for the observable `2P - 1`, which
/// shows more symmetry and has better conditioned moments.
pub type Letter = u16;

/// Letters in the order of their groups, times 1 or `i`. Shorter words come first.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Word {
    pub letters: Vec<Letter>,
    pub is_imaginary: bool,
}

/// A word, and whether it is negated.
pub type Signed = (Word, bool);

/// The operators of a statement.
#[derive(Clone)]
pub struct Alphabet {
    /// The group of each. Those of the qubits come first.
    pub groups: Vec<usize>,
    pub kinds: Vec<Kind>,
    pub qubits: usize,
}

impl Ord for Word {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.degree(), &self.letters, self.is_imaginary).cmp(&(
            other.degree(),
            &other.letters,
            other.is_imaginary,
        ))
    }
}

impl PartialOrd for Word {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Word {
    pub const ONE: Self = Self { letters: Vec::new(), is_imaginary: false };
    pub const I: Self = Self { letters: Vec::new(), is_imaginary: true };

    /// The word of letters that are in normal form.
    pub fn real(letters: &[Letter]) -> Self {
        Self { letters: letters.to_vec(), is_imaginary: false }
    }

    pub fn degree(&self) -> usize {
        self.letters.len()
    }

    /// `i` times it.
    pub fn turned(&self) -> Signed {
        (
            Self { letters: self.letters.clone(), is_imaginary: !self.is_imaginary },
            self.is_imaginary,
        )
    }
}

impl Alphabet {
    pub fn new(statement: &OperatorStatement) -> Self {
        let qubits = statement.qubits;
        let paulis = (0..3 * qubits).map(|letter| (letter / 3, Kind::Observable));
        let groups = statement.groups.iter().zip(qubits..);
        let listed = groups.flat_map(|(group, n)| group.iter().map(move |each| (n, each.1)));
        let (groups, kinds) = paulis.chain(listed).unzip();
        Self { groups, kinds, qubits }
    }

    pub fn size(&self) -> usize {
        self.groups.len()
    }

    pub fn letters(&self) -> std::ops::Range<Letter> {
        0..self.size() as Letter
    }

    pub fn group(&self, letter: Letter) -> usize {
        self.groups[usize::from(letter)]
    }

    pub fn is_pauli(&self, letter: Letter) -> bool {
        self.group(letter) < self.qubits
    }

    /// Whether its square is 1.
    pub fn is_involution(&self, letter: Letter) -> bool {
        self.kinds[usize::from(letter)] != Kind::Free
    }

    /// The product of the letters, times `i` to the power `turns`.
    pub fn word(&self, letters: impl IntoIterator<Item = Letter>, mut turns: u32) -> Signed {
        let letters = letters.into_iter();
        let mut word: Vec<Letter> = Vec::with_capacity(letters.size_hint().0);
        for letter in letters {
            let place = word.partition_point(|&other| self.group(other) <= self.group(letter));
            match place.checked_sub(1).map(|place| word[place]) {
                Some(last) if last == letter && self.is_involution(letter) => {
                    word.remove(place - 1);
                }
                Some(last) if self.is_pauli(letter) && last / 3 == letter / 3 => {
                    let steps = (letter + 3 - last) % 3;
                    word[place - 1] = letter / 3 * 3 + (letter + steps) % 3;
                    turns += if steps == 1 { 1 } else { 3 };
                }
                _ => word.insert(place, letter),
            }
        }
        (Word { letters: word, is_imaginary: turns % 2 == 1 }, turns % 4 >= 2)
    }

    /// `a · b`.
    pub fn times(&self, a: &Word, b: &Word) -> Signed {
        let turns = u32::from(a.is_imaginary) + u32::from(b.is_imaginary);
        self.word(a.letters.iter().chain(&b.letters).copied(), turns)
    }

    pub fn adjoint(&self, word: &Word) -> Signed {
        self.word(word.letters.iter().rev().copied(), 3 * u32::from(word.is_imaginary))
    }

    /// The first word with the same self-adjoint part, unless that is zero.
    pub fn real_part(&self, (word, is_negated): Signed) -> Option<Signed> {
        let (adjoint, changes_sign) = self.adjoint(&word);
        match adjoint.cmp(&word) {
            Ordering::Less => Some((adjoint, is_negated != changes_sign)),
            Ordering::Equal if changes_sign => None,
            _ => Some((word, is_negated)),
        }
    }

    /// The real words of each degree up to the highest, or as far as there are not too many.
    pub fn levels(&self, highest: usize, most: usize) -> Vec<Vec<Word>> {
        let mut levels = vec![vec![Word::ONE]];
        while levels.len() <= highest && levels[levels.len() - 1].len() * self.size() <= most {
            let longer = levels[levels.len() - 1].iter().flat_map(|word| {
                let extended = self
                    .letters()
                    .map(|letter| Word::real(&[&word.letters[..], &[letter]].concat()));
                extended.filter(|longer| self.times(longer, &Word::ONE).0 == *longer)
            });
            levels.push(longer.collect());
        }
        levels
    }
}
