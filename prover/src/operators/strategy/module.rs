//! The space of the vectors `p ψ`, given that some of them vanish, by vector enumeration (Linton).

use super::{Columns, combination, factors, unit};
use crate::operators::fact::Subject;
use crate::operators::polynomial::Polynomial;
use crate::operators::problem::Problem;
use crate::operators::word::Word;
use sdpcert_engine::budget::Budget;
use sdpcert_engine::exact::{Number, Vector};
use std::collections::BTreeMap;

/// The space may well be infinite, so the enumeration gives up when it has applied the relations to
/// this many vectors, or has named that many.
const MOST_VISITED: usize = 100;
const MOST_NAMED: usize = 50_000;
/// Longer numbers are a sign that it will not end.
const MOST_BITS: u64 = 4000;

/// A basis that starts with ψ.
pub struct Module {
    /// For each vector, the letters that make it of ψ, in the order in which they act.
    pub paths: Vec<Vec<usize>>,
    pub matrices: Vec<Columns>,
}

struct Table<'a> {
    vectors: Vec<Named>,
    budget: &'a Budget,
}

#[derive(Default)]
struct Named {
    path: Vec<usize>,
    /// Its image under each letter, where that has a name.
    images: BTreeMap<usize, Vector>,
    /// The combination of earlier vectors that it has turned out to be.
    value: Option<Vector>,
}

/// A sum of products, each with its letters in the order in which they act.
type Relation = Vec<(Vec<usize>, Number)>;

impl Module {
    /// The space in which the equations hold and these polynomials vanish on ψ, or `everywhere`;
    /// if it is small and not zero.
    pub fn new(
        problem: &Problem,
        vanishing: &[Polynomial],
        everywhere: bool,
        budget: &Budget,
    ) -> Option<Self> {
        let letters = problem.alphabet.size() + usize::from(problem.is_complex());
        let mut table = Table { vectors: vec![Named::default()], budget };
        let known = problem.facts.iter().filter(|fact| fact.is_equation_of(Subject::Vector));
        for p in vanishing.iter().chain(known.map(|fact| &fact.p)) {
            table.impose(&relation(p, letters), 0)?;
        }
        let (mut relations, mut basis, mut next) = (relations(problem, letters), Vec::new(), 0);
        relations.extend(vanishing.iter().filter(|_| everywhere).map(|p| relation(p, letters)));
        while next < table.vectors.len() {
            if table.vectors[next].value.is_none() {
                (basis.len() < MOST_VISITED).then(|| basis.push(next))?;
                relations.iter().try_for_each(|relation| table.impose(relation, next))?;
                (0..letters).for_each(|letter| drop(table.times(letter, &unit(next))));
            }
            next += 1;
        }
        basis.retain(|&index| table.vectors[index].value.is_none());
        let mut column = |letter, index| {
            let image = table.times(letter, &unit(index));
            let place = |(index, x)| (basis.partition_point(|&other| other < index), x);
            table.reduced(image).into_iter().map(place).collect()
        };
        let matrices = (0..letters)
            .map(|letter| basis.iter().map(|&index| column(letter, index)).collect())
            .collect();
        let paths = Vec::from_iter(basis.iter().map(|&index| table.vectors[index].path.clone()));
        (basis.first() == Some(&0)).then_some(Self { paths, matrices })
    }
}

fn relation(p: &Polynomial, letters: usize) -> Relation {
    p.0.iter().map(|(word, c)| (factors(word, letters - 1).collect(), c.clone())).collect()
}

/// The declarations and the equations between operators. A letter that nothing speaks of is 1.
fn relations(problem: &Problem, letters: usize) -> Vec<Relation> {
    let alphabet = &problem.alphabet;
    let is_idle = |&letter: &_| {
        !alphabet.is_pauli(letter) && problem.words().all(|word| !word.letters.contains(&letter))
    };
    let idle = alphabet
        .letters()
        .filter(is_idle)
        .map(|letter| Polynomial::from(Word::real(&[letter])).minus(&Word::ONE.into()));
    let equations = problem.facts.iter().filter(|fact| fact.is_equation_of(Subject::Operator));
    let equations = equations.flat_map(|fact| [fact.p.clone(), fact.p.adjoint(alphabet)]);
    let mut all = Vec::from_iter(idle.chain(equations).map(|p| relation(&p, letters)));
    let words = Vec::from_iter(
        alphabet.letters().map(|letter| Word::real(&[letter])).chain([Word::I]).take(letters),
    );
    for (a, b) in (0..letters).flat_map(|a| (0..letters).map(move |b| (a, b))) {
        let mut rule = relation(&alphabet.times(&words[a], &words[b]).into(), letters);
        if rule[0].0 != [b, a] {
            rule.push((vec![b, a], Number::from(-1)));
            all.push(rule);
        }
    }
    all
}

impl Table<'_> {
    /// The same in vectors that have no value.
    fn reduced(&self, vector: Vector) -> Vector {
        let (mut pending, mut reduced) = (BTreeMap::from_iter(vector), Vector::new());
        while let Some((index, x)) = pending.pop_last() {
            match &self.vectors[index].value {
                _ if x.is_zero() => {}
                Some(value) => value.iter().for_each(|(earlier, y)| {
                    pending.entry(*earlier).or_default().add_product(&x, y)
                }),
                None => reduced.push((index, x)),
            }
        }
        reduced.reverse();
        reduced
    }

    /// A letter times a vector. Images that have no name get one.
    fn times(&mut self, letter: usize, vector: &Vector) -> Vector {
        let vector = self.reduced(vector.clone());
        for &(index, _) in &vector {
            if !self.vectors[index].images.contains_key(&letter) {
                let (name, path) =
                    (self.vectors.len(), [&self.vectors[index].path[..], &[letter]].concat());
                self.vectors[index].images.insert(letter, unit(name));
                self.vectors.push(Named { path, ..Named::default() });
            }
        }
        combination(vector.iter().map(|(index, x)| (x, &self.vectors[*index].images[&letter])))
    }

    /// Makes a relation vanish on a vector, with all that follows for the images; unless that is too much.
    fn impose(&mut self, relation: &Relation, index: usize) -> Option<()> {
        let mut image = |path: &[usize]| {
            path.iter().fold(unit(index), |vector, &letter| self.times(letter, &vector))
        };
        let images = Vec::from_iter(relation.iter().map(|(path, _)| image(path)));
        let mut zeros = std::collections::VecDeque::from([combination(
            relation.iter().map(|term| &term.1).zip(&images),
        )]);
        while let Some(zero) = zeros.pop_front() {
            let mut rest = self.reduced(zero);
            let Some((last, c)) = rest.pop() else { continue };
            (self.vectors.len() <= MOST_NAMED
                && c.height() <= MOST_BITS
                && self.budget.check().is_ok())
            .then_some(())?;
            let value = combination([(&-&c.inverse()?, &rest)]);
            self.vectors[last].value = Some(value.clone());
            for (letter, image) in std::mem::take(&mut self.vectors[last].images) {
                let other = self.times(letter, &value);
                zeros.push_back(combination([(&Number::ONE, &image), (&Number::from(-1), &other)]));
            }
        }
        Some(())
    }
}
