//! The signed permutations of the letters that keep the declarations and the target.

use super::polynomial::signed;
use super::problem::Problem;
use super::word::{Alphabet, Letter, Signed, Word};
use std::collections::{BTreeSet, HashMap};

/// The search ends after trying so many images, with the symmetries that it has.
const MOST_TRIES: usize = 2_000_000;
/// It recurses once for each letter.
const MOST_LETTERS: usize = 1000;

/// The image of each letter, and whether it is negated.
pub struct Symmetry(Vec<(Letter, bool)>);

impl Symmetry {
    pub fn image(&self, word: &Word, alphabet: &Alphabet) -> Signed {
        let images = word.letters.iter().map(|&letter| self.0[usize::from(letter)]);
        let negations = images.clone().filter(|image| image.1).count() as u32;
        alphabet.word(images.map(|image| image.0), 2 * negations + u32::from(word.is_imaginary))
    }
}

/// All that `images` leads to from a start, each with whether it is negated; and whether some item
/// is reached with both signs.
pub fn orbit<T: Clone + Eq + std::hash::Hash, Images: Iterator<Item = (T, bool)>>(
    start: T,
    images: impl Fn(T) -> Images,
) -> (Vec<(T, bool)>, bool) {
    let (mut signs, mut all) = (HashMap::from([(start.clone(), false)]), vec![(start, false)]);
    let (mut done, mut cancels) = (0, false);
    while let Some((item, is_negated)) = all.get(done).cloned() {
        for (image, negates) in images(item) {
            match signs.get(&image) {
                Some(&known) => cancels |= known != (is_negated != negates),
                None => {
                    signs.insert(image.clone(), is_negated != negates);
                    all.push((image, is_negated != negates));
                }
            }
        }
        done += 1;
    }
    (all, cancels)
}

/// Generators of a group of symmetries, along a chain of stabilisers (Sims). Hypotheses leave none.
pub fn generators(problem: &Problem) -> Vec<Symmetry> {
    let alphabet = &problem.alphabet;
    if problem.has_hypotheses() || alphabet.size() > MOST_LETTERS {
        return Vec::new();
    }
    let (mut search, mut found) = (Search::new(problem), Vec::<Symmetry>::new());
    for depth in (0..alphabet.size()).rev() {
        let letter = search.order[depth];
        for place in depth + 1..alphabet.size() {
            let image = search.order[place];
            let moved =
                |letter: Letter| found.iter().map(move |g| (g.0[usize::from(letter)].0, false));
            if orbit(letter, moved).0.iter().any(|reached| reached.0 == image) {
                continue;
            }
            search.images.0 = alphabet.letters().map(|letter| (letter, false)).collect();
            if search.place(depth, image) {
                found.push(Symmetry(search.images.0.clone()));
            }
        }
    }
    found
}

/// Chooses the letters' images in turn, and goes back where a word of the target is not kept.
struct Search<'a> {
    problem: &'a Problem,
    /// Each letter stands close after those with which it shares a word.
    order: Vec<Letter>,
    /// For each place in the order, the words of the target that have no later letter.
    completed: Vec<Vec<&'a Word>>,
    /// What a letter has in common with its image: its kind, and its number of words.
    colours: Vec<(bool, bool, usize)>,
    images: Symmetry,
    tries: usize,
}

impl<'a> Search<'a> {
    fn new(problem: &'a Problem) -> Self {
        let alphabet = &problem.alphabet;
        let mut words = vec![Vec::new(); alphabet.size()];
        for word in problem.target.0.keys() {
            word.letters.iter().for_each(|&letter| words[usize::from(letter)].push(word));
        }
        let near = |letter: Letter| {
            let qubit =
                (letter / 3 * 3..letter / 3 * 3 + 3).filter(move |_| alphabet.is_pauli(letter));
            let others =
                words[usize::from(letter)].iter().flat_map(|word| word.letters.iter().copied());
            qubit.chain(others).map(|other| (other, false))
        };
        let (mut order, mut seen) = (Vec::new(), BTreeSet::new());
        for letter in alphabet.letters() {
            if !seen.contains(&letter) {
                order.extend(
                    orbit(letter, near)
                        .0
                        .into_iter()
                        .map(|each| each.0)
                        .filter(|&each| seen.insert(each)),
                );
            }
        }
        let mut completed = vec![Vec::new(); order.len()];
        for word in problem.target.0.keys() {
            if let Some(last) = order.iter().rposition(|letter| word.letters.contains(letter)) {
                completed[last].push(word);
            }
        }
        let colour = |letter| {
            (
                alphabet.is_pauli(letter),
                alphabet.is_involution(letter),
                words[usize::from(letter)].len(),
            )
        };
        let colours = alphabet.letters().map(colour).collect();
        Self { problem, order, completed, colours, images: Symmetry(Vec::new()), tries: 0 }
    }

    /// Whether the images before a depth extend to a symmetry, with this one next.
    fn place(&mut self, depth: usize, image: Letter) -> bool {
        let (alphabet, letter) = (&self.problem.alphabet, self.order[depth]);
        let fits = |&earlier: &Letter| {
            let other = self.images.0[usize::from(earlier)].0;
            let is_together = alphabet.group(earlier) == alphabet.group(letter);
            other != image && is_together == (alphabet.group(other) == alphabet.group(image))
        };
        self.tries += 1;
        self.tries <= MOST_TRIES
            && self.colours[usize::from(letter)] == self.colours[usize::from(image)]
            && self.order[..depth].iter().rev().all(fits)
            && [false, true].into_iter().any(|is_negated| {
                self.images.0[usize::from(letter)] = (image, is_negated);
                self.is_kept(depth)
                    && (depth + 1 == self.order.len()
                        || alphabet.letters().any(|next| self.place(depth + 1, next)))
            })
    }

    /// Whether the letter at a depth keeps the words that it completes, and `XYZ = i`.
    fn is_kept(&self, depth: usize) -> bool {
        let (Problem { alphabet, target, .. }, letter) = (self.problem, self.order[depth]);
        let keeps = |&word: &&Word| {
            let (image, is_negated) = self.images.image(word, alphabet);
            target.0.get(&image) == Some(&signed(target.0[word].clone(), is_negated))
        };
        let qubit = [0, 1, 2].map(|axis| letter / 3 * 3 + axis);
        let is_complete = alphabet.is_pauli(letter)
            && qubit.iter().all(|each| self.order[..=depth].contains(each));
        self.completed[depth].iter().all(keeps)
            && (!is_complete
                || self.images.image(&Word::real(&qubit), alphabet) == (Word::I, false))
    }
}
