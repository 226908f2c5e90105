//! Chooses the words of ever larger relaxations.
//!
//! It starts from the halves of the problem's own words. A word one letter longer is promising if the
//! shorter one and the letter have large shares in the last squares, and the letter acts near it.

use super::problem::Problem;
use super::symmetry::{Symmetry, orbit};
use super::word::{Letter, Word};
use std::collections::{BTreeMap, BTreeSet, HashMap};

/// A certificate for more words would take gigabytes.
const MOST_WORDS: usize = 4000;
/// A small relaxation may gain this many words, whatever it has.
const LEAST_GAIN: usize = 12;
/// A letter counts this much less for each step between its group and the word's.
const DECAY: f64 = 0.5;
/// A long word within one group counts this much less, since it seldom helps a Bell inequality.
const LOCAL: f64 = 0.02;
/// The weight of a letter that had no part in the last squares, or if there were none.
const UNKNOWN_WEIGHT: f64 = 0.004;

/// The words `u` and `v` for which `u* v` is one of the problem's, with their tails.
pub fn halves(problem: &Problem, symmetries: &[Symmetry]) -> BTreeSet<Word> {
    let mut words = BTreeSet::from([Word::ONE]);
    for Word { letters, .. } in problem.words() {
        let (left, right) = letters.split_at(letters.len() / 2);
        for half in [Vec::from_iter(left.iter().rev().copied()), right.to_vec()] {
            for start in 0..half.len() {
                let (tail, _) = problem.alphabet.word(half[start..].iter().copied(), 0);
                if !words.contains(&tail) {
                    words.extend(images(tail, problem, symmetries));
                }
            }
        }
    }
    words
}

fn images(word: Word, problem: &Problem, symmetries: &[Symmetry]) -> Vec<Word> {
    let images =
        |word: Word| symmetries.iter().map(move |g| (g.image(&word, &problem.alphabet).0, false));
    orbit(word, images).0.into_iter().map(|each| each.0).collect()
}

/// Adds about a share more words, given the weights of the present ones if they are known. Says
/// whether there were any to add.
pub fn grow(
    words: &mut BTreeSet<Word>,
    share: f64,
    weights: Option<&HashMap<Word, f64>>,
    problem: &Problem,
    symmetries: &[Symmetry],
) -> bool {
    let mut ranked = Vec::from_iter(scores(words, weights, problem));
    ranked.sort_by(|a, b| b.1.total_cmp(&a.1));
    let before = words.len();
    let wanted = before + LEAST_GAIN.max((before as f64 * share) as usize);
    for (word, _) in ranked {
        if words.len() < wanted && !words.contains(&word) {
            let images = images(word, problem, symmetries);
            if words.len() + images.len() > MOST_WORDS {
                break;
            }
            words.extend(images);
        }
    }
    words.len() > before
}

/// How promising each word is that has one more letter than a present one.
fn scores(
    words: &BTreeSet<Word>,
    weights: Option<&HashMap<Word, f64>>,
    problem: &Problem,
) -> BTreeMap<Word, f64> {
    let (alphabet, distances) = (&problem.alphabet, distances(problem));
    let used = BTreeSet::from_iter(problem.words().flat_map(|word| word.letters.iter().copied()));
    let is_used = |&letter: &Letter| match alphabet.is_pauli(letter) {
        true => used.iter().any(|&other| alphabet.group(other) == alphabet.group(letter)),
        false => used.contains(&letter),
    };
    let weight = |word: &Word| {
        let known = weights.and_then(|all| all.get(word).copied());
        known.unwrap_or(UNKNOWN_WEIGHT.powi(word.degree() as i32))
    };
    let mut scores = BTreeMap::<Word, f64>::new();
    for letter in alphabet.letters().filter(is_used) {
        let alone = Word::real(&[letter]);
        for word in words {
            let steps = word
                .letters
                .iter()
                .map(|&other| distances[alphabet.group(other)][alphabet.group(letter)]);
            let score =
                weight(word) * weight(&alone) * DECAY.powi((steps.min().unwrap_or(0) - 1).max(0));
            for (Word { letters, .. }, _) in
                [alphabet.times(&alone, word), alphabet.times(word, &alone)]
            {
                let is_local = letters.len() > 2
                    && letters.iter().all(|&other| alphabet.group(other) == alphabet.group(letter));
                *scores.entry(Word::real(&letters)).or_default() +=
                    if is_local { LOCAL * score } else { score };
            }
        }
    }
    scores
}

/// For two groups, the steps from one to the other through words that have both, up to a limit.
fn distances(problem: &Problem) -> Vec<Vec<i32>> {
    const FAR: i32 = 32;
    let alphabet = &problem.alphabet;
    let count = alphabet.groups.last().map_or(0, |last| last + 1);
    let mut neighbours = vec![BTreeSet::new(); count];
    for word in problem.words() {
        let groups = word.letters.iter().map(|&letter| alphabet.group(letter));
        groups.clone().for_each(|group| neighbours[group].extend(groups.clone()));
    }
    let from = |start: usize| {
        let (mut distances, mut pending) =
            (vec![FAR; count], std::collections::VecDeque::from([start]));
        distances[start] = 0;
        while let Some(group) = pending.pop_front() {
            for &next in &neighbours[group] {
                if distances[next] > distances[group] + 1 {
                    distances[next] = distances[group] + 1;
                    pending.push_back(next);
                }
            }
        }
        distances
    };
    (0..count).map(from).collect()
}
