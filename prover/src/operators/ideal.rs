//! The multiples of the equations up to a degree, in echelon form.

use super::fact::{Fact, Subject};
use super::polynomial::Polynomial;
use super::word::{Alphabet, Word};
use sdpcert_engine::budget::{Budget, OutOfTime};
use sdpcert_engine::exact::{Number, Vector};
use sdpcert_kernel::proof::Condition;
use std::collections::{BTreeMap, HashMap};

/// Factors get no longer once there are so many of one degree.
const MOST_FACTORS: usize = 40_000;

/// `left · p · right`, for the equation `p = 0` with an index.
#[derive(Clone)]
pub struct Multiple {
    pub fact: usize,
    pub left: Word,
    pub right: Word,
}

#[derive(Default)]
pub struct Ideal {
    rows: Vec<Row>,
    /// The row that each word leads.
    leaders: HashMap<Word, usize>,
}

/// `scale` times what is left of a multiple when some earlier rows are taken from it.
struct Row {
    /// Its last word has the coefficient 1.
    p: Polynomial,
    multiple: Multiple,
    taken: Vector,
    scale: Number,
}

impl Ideal {
    /// The polynomials that vanish on the state.
    pub fn of_vectors(
        facts: &[Fact],
        degree: usize,
        alphabet: &Alphabet,
        budget: &Budget,
    ) -> Result<Self, OutOfTime> {
        let form = |fact: &Fact, p| (fact.subject != Subject::Expectation).then_some(p);
        Self::new(facts, degree, alphabet, form, budget)
    }

    /// The real parts whose expectation is zero.
    pub fn of_expectations(
        facts: &[Fact],
        degree: usize,
        alphabet: &Alphabet,
        budget: &Budget,
    ) -> Result<Self, OutOfTime> {
        Self::new(facts, degree, alphabet, |_, p| Some(p.real_part(alphabet)), budget)
    }

    /// Whether a polynomial is a sum of multiples of the equations between operators and of their
    /// adjoints, of not much more than its own degree.
    pub fn holds(
        p: &Polynomial,
        facts: &[Fact],
        alphabet: &Alphabet,
        budget: &Budget,
    ) -> Result<bool, OutOfTime> {
        const EXTRA_DEGREE: usize = 2;
        let equations = facts.iter().filter(|fact| fact.is_equation_of(Subject::Operator));
        let both = equations
            .flat_map(|fact| [fact.clone(), Fact { p: fact.p.adjoint(alphabet), ..*fact }]);
        let ideal =
            Self::of_vectors(&Vec::from_iter(both), p.degree() + EXTRA_DEGREE, alphabet, budget)?;
        Ok(ideal.remainder(p.clone()).is_zero())
    }

    fn new(
        facts: &[Fact],
        degree: usize,
        alphabet: &Alphabet,
        form: impl Fn(&Fact, Polynomial) -> Option<Polynomial>,
        budget: &Budget,
    ) -> Result<Self, OutOfTime> {
        let equations = Vec::from_iter(
            facts.iter().enumerate().filter(|each| each.1.condition == Condition::Zero),
        );
        let Some(least) = equations.iter().map(|each| each.1.p.degree()).min() else {
            return Ok(Self::default());
        };
        let (mut ideal, levels) =
            (Self::default(), alphabet.levels(degree.saturating_sub(least), MOST_FACTORS));
        // Short multiples come first, since they make short proofs.
        for length in 0..levels.len() {
            for &(index, fact) in
                equations.iter().filter(|each| length == 0 || each.1.p.degree() + length <= degree)
            {
                for (left, right) in factors(fact, &levels[..=length], alphabet) {
                    budget.check()?;
                    if let Some(p) =
                        form(fact, fact.p.between(&(left.clone(), false), right, alphabet))
                    {
                        ideal.insert(p, Multiple { fact: index, left, right: right.clone() });
                    }
                }
            }
        }
        Ok(ideal)
    }

    fn insert(&mut self, p: Polynomial, multiple: Multiple) {
        let (p, taken) = self.divide(p);
        if let Some((leader, c)) = p.0.last_key_value()
            && let Some(scale) = c.inverse()
        {
            self.leaders.insert(leader.clone(), self.rows.len());
            self.rows.push(Row { p: p.map(|c| c * &scale), multiple, taken, scale });
        }
    }

    /// Whether a word is a combination of earlier ones.
    pub fn reduces(&self, word: &Word) -> bool {
        self.leaders.contains_key(word)
    }

    /// The equivalent polynomial in words that are not reduced.
    pub fn remainder(&self, p: Polynomial) -> Polynomial {
        if self.rows.is_empty() { p } else { self.divide(p).0 }
    }

    /// The remainder, and the multiples of rows that were taken away.
    fn divide(&self, mut p: Polynomial) -> (Polynomial, Vector) {
        let (mut remainder, mut taken) = (Polynomial::default(), Vector::new());
        while let Some((word, c)) = p.0.pop_last() {
            let Some(&row) = self.leaders.get(&word) else {
                remainder.0.insert(word, c);
                continue;
            };
            let factor = -&c;
            self.rows[row]
                .p
                .0
                .iter()
                .rev()
                .skip(1)
                .for_each(|(word, d)| p.add_term(word.clone(), &factor * d));
            taken.push((row, c));
        }
        (remainder, taken)
    }

    /// A member as a combination of multiples.
    pub fn express(&self, p: Polynomial) -> Option<Vec<(Multiple, Number)>> {
        let (remainder, taken) = self.divide(p);
        let (mut pending, mut found) = (BTreeMap::from_iter(taken), Vec::new());
        while let Some((index, c)) = pending.pop_last() {
            let row = &self.rows[index];
            let c = &c * &row.scale;
            if !c.is_zero() {
                row.taken.iter().for_each(|(earlier, d)| {
                    pending.entry(*earlier).or_default().add_product(&-&c, d)
                });
                found.push((row.multiple.clone(), c));
            }
        }
        remainder.is_zero().then_some(found)
    }
}

/// The left and right factors that an equation takes, whose degrees add up to that of the last level.
fn factors<'a>(fact: &Fact, levels: &'a [Vec<Word>], alphabet: &Alphabet) -> Vec<(Word, &'a Word)> {
    let length = levels.len() - 1;
    let longest_right = match fact.subject {
        Subject::Expectation if length > 0 => return Vec::new(),
        Subject::Operator => length,
        _ => 0,
    };
    // A letter that commutes with the equation may as well stand on the left.
    let groups = Vec::from_iter(
        fact.p.0.keys().flat_map(|word| &word.letters).map(|&letter| alphabet.group(letter)),
    );
    let is_needed = |right: &&Word| {
        right.letters.iter().all(|&letter| groups.contains(&alphabet.group(letter)))
    };
    let mut all = Vec::new();
    for degree in 0..=longest_right {
        for right in levels[degree].iter().filter(is_needed) {
            let lefts =
                levels[length - degree].iter().flat_map(|left| [left.clone(), left.turned().0]);
            all.extend(lefts.map(|left| (left, right)));
        }
    }
    all
}
