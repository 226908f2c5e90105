//! The greatest `b` for which `target - b` is a sum of Hermitian squares of some words, modulo the facts.
//!
//! The unknowns are the `entries` of the Gram matrices, one for each orbit under the symmetries.
//! `numeric` approaches the optimum, on `irreducible` blocks, and rounds; `exact` finds the optimum itself.

mod entries;
mod exact;
mod irreducible;
mod numeric;

pub use exact::Wish;
pub use numeric::Estimate;

use super::fact::Subject;
use super::grading::Grading;
use super::ideal::Ideal;
use super::polynomial::{Polynomial, signed};
use super::problem::Problem;
use super::symmetry::{Symmetry, orbit};
use super::word::{Alphabet, Word};
use entries::{Block, Entries};
use sdpcert_engine::budget::{Budget, OutOfTime};
use sdpcert_engine::exact::{Number, Subspace, Symmetric, Vector, combine};
use std::collections::{BTreeSet, HashMap};

pub struct Relaxation {
    entries: Entries,
    /// For each class of words, its coefficient in the squares, and in the target. The first class is that of 1.
    equations: Vec<(Vector, Number)>,
    /// The highest degree of a multiple of an equation.
    degree: usize,
}

/// `target = bound + sum v* p v` modulo multiples of the equations, up to a degree.
pub struct Decomposition {
    pub bound: Number,
    pub squares: Vec<Squares>,
    pub degree: usize,
}

/// `sum gram_jk words_j* p words_k`, for the inequality `p >= 0` with an index.
pub struct Squares {
    pub fact: usize,
    pub words: Vec<Word>,
    pub gram: Symmetric,
}

impl Squares {
    /// A basis of the polynomials that are squared.
    pub fn range(&self, budget: &Budget) -> Result<Vec<Polynomial>, OutOfTime> {
        let vectors = Subspace::kernel(&self.gram, self.words.len(), budget)?.complement().vectors;
        Ok(vectors
            .into_iter()
            .map(|v| v.into_iter().map(|(j, c)| (self.words[j].clone(), c)).collect())
            .collect())
    }
}

impl Relaxation {
    /// The relaxation for some real words, which the symmetries permute.
    pub fn new(
        problem: &Problem,
        words: &BTreeSet<Word>,
        symmetries: &[Symmetry],
        budget: &Budget,
    ) -> Result<Self, OutOfTime> {
        let Problem { alphabet, facts, target, .. } = problem;
        let half = words.last().map_or(0, Word::degree);
        let blocks = blocks(problem, words, half, budget)?;
        let highest = |block: &Block| {
            facts[block.fact].p.degree()
                + 2 * block.words.iter().map(Word::degree).max().unwrap_or(0)
        };
        let degree = blocks.iter().map(highest).fold(target.degree().max(2 * half), usize::max);
        let entries = Entries::new(blocks, symmetries, alphabet, budget)?;
        let ideal = Ideal::of_expectations(facts, degree, alphabet, budget)?;
        let mut classes =
            Classes { alphabet, symmetries, of: HashMap::new(), equations: Vec::new() };
        classes.class(&Word::ONE);
        for (index, orbit) in entries.orbits.iter().enumerate() {
            budget.check()?;
            let Block { fact, words, .. } = &entries.blocks[orbit.block];
            let p = facts[*fact].p.between(
                &alphabet.adjoint(&words[orbit.row]),
                &words[orbit.column],
                alphabet,
            );
            for (class, c) in classes.sorted(ideal.remainder(p.real_part(alphabet))) {
                classes.equations[class].0.push((index, &c * &Number::from(orbit.size as i64)));
            }
        }
        for (class, c) in classes.sorted(ideal.remainder(target.real_part(alphabet))) {
            classes.equations[class].1 = c;
        }
        let mut equations = classes.equations;
        if ideal.reduces(&Word::ONE) {
            // The equations contradict each other, so any bound will do.
            equations[0].1 = Number::ONE;
        }
        Ok(Self { entries, equations, degree })
    }

    /// The number of its equations.
    pub fn size(&self) -> usize {
        self.equations.len()
    }

    /// The decomposition with these values of the unknowns. What they leave of the `first` equation is the bound.
    fn decomposition(&self, first: &(Vector, Number), values: &[Number]) -> Decomposition {
        let (constant, mut bound) = (&first.0, first.1.clone());
        constant.iter().for_each(|(index, c)| bound.add_product(&-c, &values[*index]));
        let squares = self.entries.blocks.iter().map(|block| {
            let entry = |(j, k)| {
                let (index, is_negated) =
                    block.unknown(j, k).filter(|each| !values[each.0].is_zero())?;
                Some(((j, k), signed(values[index].clone(), is_negated)))
            };
            let gram = Symmetric(block.triangle().filter_map(entry).collect());
            Squares { fact: block.fact, words: block.words.clone(), gram }
        });
        let squares = squares.filter(|each| !each.gram.0.is_empty()).collect();
        Decomposition { bound, squares, degree: self.degree }
    }
}

/// For each inequality, the words that leave its products within the degree `2 half + 1`, by grade.
fn blocks(
    problem: &Problem,
    words: &BTreeSet<Word>,
    half: usize,
    budget: &Budget,
) -> Result<Vec<Block>, OutOfTime> {
    let (grading, mut blocks) = (Grading::new(problem), Vec::new());
    let vanishing = Ideal::of_vectors(&problem.facts, half, &problem.alphabet, budget)?;
    for (index, fact) in
        problem.facts.iter().enumerate().filter(|each| each.1.condition.is_signed())
    {
        if fact.subject == Subject::Expectation {
            blocks.push(Block::new(index, vec![Word::ONE]));
            continue;
        }
        let highest = half.saturating_sub(fact.p.degree() / 2);
        let kept = words.iter().filter(|word| word.degree() <= highest && !vanishing.reduces(word));
        blocks.extend(grading.blocks(kept).into_iter().map(|words| Block::new(index, words)));
    }
    Ok(blocks)
}

/// The real parts of words, in classes that the symmetries make equal but for signs.
struct Classes<'a> {
    alphabet: &'a Alphabet,
    symmetries: &'a [Symmetry],
    /// A word's class and sign, unless it is its own negative.
    of: HashMap<Word, Option<(usize, bool)>>,
    equations: Vec<(Vector, Number)>,
}

impl Classes<'_> {
    fn class(&mut self, word: &Word) -> Option<(usize, bool)> {
        if !self.of.contains_key(word) {
            let (alphabet, symmetries, class) =
                (self.alphabet, self.symmetries, self.equations.len());
            let images = |word: Word| {
                symmetries.iter().filter_map(move |g| alphabet.real_part(g.image(&word, alphabet)))
            };
            let (words, cancels) = orbit(word.clone(), images);
            self.equations.extend((!cancels).then(Default::default));
            self.of.extend(
                words
                    .into_iter()
                    .map(|(word, is_negated)| (word, (!cancels).then_some((class, is_negated)))),
            );
        }
        self.of[word]
    }

    /// The coefficient of each class in a real part.
    fn sorted(&mut self, p: Polynomial) -> Vector {
        let term =
            |(word, c)| self.class(&word).map(|(class, is_negated)| (class, signed(c, is_negated)));
        combine(p.0.into_iter().filter_map(term).collect())
    }
}
