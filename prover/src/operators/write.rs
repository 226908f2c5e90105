//! Writes decompositions and strategies for the kernel.

use super::fact::Subject;
use super::ideal::Ideal;
use super::polynomial::Polynomial;
use super::problem::Problem;
use super::relaxation::{Decomposition, Squares};
use super::strategy::Strategy;
use super::word::{Alphabet, Word};
use crate::witness::{Writer, semidefinite};
use malachite::Rational;
use num_bigint::BigInt;
use sdpcert_engine::budget::Budget;
use sdpcert_engine::exact::{Number, Symmetric, bridge, combine};
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::lower::Lower;
use sdpcert_format::problem::Position;
use sdpcert_kernel::proof::{self, Numbers, WordIdentity, WordSummand, Words};
use sdpcert_kernel::question::Kind;
use std::collections::BTreeMap;

/// How many irrational numbers are looked at to choose their denominator.
const SAMPLE: usize = 32;

/// The claim that the target's expectation is at least a level, or is above it.
#[derive(Clone, Copy)]
pub struct Level<'a> {
    pub value: &'a Number,
    pub is_strict: bool,
    /// The number by which the goal names the level, if it does.
    pub name: Option<&'a Number>,
}

/// A polynomial with whole coefficients, in the user's letters.
pub fn words(p: &Polynomial, alphabet: &Alphabet) -> Words {
    let mut sum = BTreeMap::<Vec<usize>, BigInt>::new();
    for (word, c) in &p.0 {
        let unit = Vec::from_iter(word.is_imaginary.then_some(alphabet.size()));
        let mut terms = vec![(unit, bridge::big_int(&c.numerators()[0]))];
        for letter in word.letters.iter().map(|&letter| usize::from(letter)) {
            let is_projector = alphabet.kinds[letter] == Kind::Projector;
            let times = |(word, c): (Vec<usize>, BigInt)| match is_projector {
                true if word.last() == Some(&letter) => vec![(word, c)],
                true => vec![([&word[..], &[letter]].concat(), &c * 2), (word, -c)],
                false => vec![([&word[..], &[letter]].concat(), c)],
            };
            terms = terms.into_iter().flat_map(times).collect();
        }
        terms.into_iter().for_each(|(word, c)| *sum.entry(word).or_default() += c);
    }
    sum.into_iter().filter(|(_, c)| *c != BigInt::ZERO).collect()
}

/// The identity that refutes the denial of a level, which the decomposition's bound must meet.
pub fn identity(
    problem: &Problem,
    decomposition: &Decomposition,
    level: Level,
    budget: &Budget,
) -> Result<WordIdentity, Undecided> {
    let (alphabet, denial) = (&problem.alphabet, problem.facts.len());
    let slack = &decomposition.bound - level.value;
    // The strict term has the coefficient 1. It is the denial, or else the slack.
    let (strict, other, share) = match level.is_strict {
        true => (0, (denial, Number::ONE), slack.inverse().ok_or(Undecided::NotSemidefinite)?),
        false => (denial, (0, slack), Number::ONE),
    };
    let scalar = Squares {
        fact: other.0,
        words: vec![Word::ONE],
        gram: Symmetric(vec![((0, 0), other.1.clone())]),
    };
    let squares =
        Vec::from_iter(decomposition.squares.iter().chain((!other.1.is_zero()).then_some(&scalar)));
    let basis =
        |all: &[Word]| all.iter().map(|word| words(&word.clone().into(), alphabet)).collect();
    let (mut summands, mut entries) = (Vec::new(), Vec::new());
    for (block, Squares { fact, words, gram }) in squares.iter().enumerate() {
        summands.push(WordSummand { fact: *fact, basis: basis(words), right: Vec::new() });
        entries.extend(
            gram.0
                .iter()
                .map(|&((row, column), ref c)| (Position { block, row, column }, c * &share)),
        );
    }
    for ((fact, right), left) in multiples(problem, decomposition, budget)? {
        let (block, (left, factors)): (_, (Vec<_>, Vec<_>)) =
            (summands.len(), left.0.into_iter().unzip());
        summands.push(WordSummand { fact, basis: basis(&left), right });
        entries.extend(
            factors
                .iter()
                .enumerate()
                .map(|(row, c)| (Position { block, row, column: row }, c * &share)),
        );
    }

    let (writer, numbers) = numbers(problem, level.name, entries.iter().map(|entry| &entry.1))?;
    let witness =
        |each: &&Squares| semidefinite(&each.gram, each.words.len(), &share, &writer, budget);
    let witnesses = squares.iter().map(witness).collect::<Result<Vec<_>, _>>()?.lower();
    let coefficients = writer.values(entries, &Number::ONE)?.lower();
    Ok(WordIdentity { strict, summands, numbers, coefficients, witnesses })
}

/// What the squares leave of the target: for each equation and right factor, the left one.
fn multiples(
    problem: &Problem,
    decomposition: &Decomposition,
    budget: &Budget,
) -> Result<BTreeMap<(usize, Vec<usize>), Polynomial>, Undecided> {
    let (Problem { alphabet, facts, target, .. }, mut all) =
        (problem, BTreeMap::<_, Polynomial>::new());
    if facts.iter().all(|fact| fact.condition.is_signed()) {
        return Ok(all);
    }
    let mut rest = target.clone().minus(&Polynomial::constant(decomposition.bound.clone()));
    for Squares { fact, words, gram } in &decomposition.squares {
        for (j, k, c) in gram.mirrored() {
            rest.add(
                &-c,
                &facts[*fact].p.between(&alphabet.adjoint(&words[j]), &words[k], alphabet),
            );
        }
    }
    let ideal = Ideal::of_expectations(facts, decomposition.degree, alphabet, budget)?;
    for (multiple, c) in ideal.express(rest.real_part(alphabet)).ok_or_else(Undecided::unlucky)? {
        for (right, d) in words(&multiple.right.into(), alphabet) {
            let c = &c * &Number::from(bridge::integer(&d));
            all.entry((multiple.fact, right)).or_default().add_term(multiple.left.clone(), c);
        }
    }
    all.retain(|_, left| !left.is_zero());
    Ok(all)
}

/// A strategy, for a goal that names a number or none.
pub fn strategy(
    problem: &Problem,
    strategy: &Strategy,
    name: Option<&Number>,
    budget: &Budget,
) -> Result<proof::Strategy, Undecided> {
    let Strategy { weights, matrices, state } = strategy;
    let entries = matrices.iter().flatten().flatten().map(|entry| &entry.1);
    let (writer, numbers) = numbers(problem, name, weights.iter().chain(entries))?;
    let matrix = |(letter, columns): (usize, &Vec<Vec<(usize, Number)>>)| {
        let entries = columns
            .iter()
            .enumerate()
            .flat_map(|(k, column)| column.iter().map(move |(j, c)| ((*j, k), c.clone())));
        let is_projector = problem.alphabet.kinds.get(letter) == Some(&Kind::Projector);
        let identity = (0..weights.len()).filter(|_| is_projector).map(|j| ((j, j), Number::ONE));
        let divisor = Number::from(Rational::from(1 + u8::from(is_projector)));
        Ok(writer.values(combine(entries.chain(identity).collect()), &divisor)?.lower())
    };
    let inequalities = problem.facts[1..]
        .iter()
        .filter(|fact| fact.condition.is_signed() && fact.subject == Subject::Operator);
    let witnesses = inequalities.map(|fact| {
        semidefinite(&strategy.form(&fact.p), weights.len(), &Number::ONE, &writer, budget)
    });
    Ok(proof::Strategy {
        witnesses: witnesses.collect::<Result<Vec<_>, _>>()?.lower(),
        weights: writer.list(weights)?.lower(),
        matrices: matrices.iter().enumerate().map(matrix).collect::<Result<_, Undecided>>()?,
        state: writer.values(state.clone(), &Number::ONE)?.lower(),
        numbers,
    })
}

/// A writer for some numbers, and the roots of the problem in it. An irrational name is one more root.
fn numbers<'a>(
    problem: &'a Problem,
    name: Option<&'a Number>,
    others: impl Iterator<Item = &'a Number>,
) -> Result<(Writer, Numbers), Undecided> {
    let is_irrational = |number: &&Number| number.field().is_some();
    let roots =
        Vec::from_iter(problem.roots.iter().flatten().chain(name.filter(is_irrational)).cloned());
    let sample = Vec::from_iter(others.filter(is_irrational).take(SAMPLE).cloned());
    let writer = Writer::new(&[], [], roots.iter().chain(&sample));
    let numbers = Numbers {
        rur: writer.rur().lower(),
        values: writer.list(&roots)?.lower(),
        roots: (0..roots.len()).collect(),
    };
    Ok((writer, numbers))
}
