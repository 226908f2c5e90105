//! Exact matrices and a state.
//!
//! They come from the `seesaw`, a `descent` on a `tensor` product of `parties`, by `rounding`; or from a sharp sum of squares,
//! whose `module` gets an `inner` product.

mod descent;
mod inner;
mod module;
mod parties;
mod rounding;
mod seesaw;
mod tensor;

pub use inner::optimal;
pub use seesaw::Seesaw;

use super::fact::{Fact, Subject};
use super::polynomial::Polynomial;
use super::problem::Problem;
use super::word::Word;
use crate::proposition::meets;
use sdpcert_engine::exact::{Number, Symmetric, Vector, combine};
use sdpcert_kernel::proof::Condition;

/// A matrix, by its columns.
pub type Columns = Vec<Vector>;

/// Real matrices that are self-adjoint for the inner product `sum weight_k x_k y_k`, and a vector.
pub struct Strategy {
    pub weights: Vec<Number>,
    /// One for each letter; and then one for `i`, if the space is complex.
    pub matrices: Vec<Columns>,
    pub state: Vector,
}

fn unit(index: usize) -> Vector {
    vec![(index, Number::ONE)]
}

/// `sum c_k v_k`.
fn combination<'a>(terms: impl IntoIterator<Item = (&'a Number, &'a Vector)>) -> Vector {
    combine(terms.into_iter().flat_map(|(c, v)| v.iter().map(move |(j, x)| (*j, c * x))).collect())
}

/// `sum a_k b_k`.
fn dot(a: &Vector, b: &Vector) -> Number {
    let product =
        |(k, x): &(usize, Number)| Some(x * &b[b.binary_search_by_key(k, |entry| entry.0).ok()?].1);
    a.iter().filter_map(product).fold(Number::ZERO, |sum, term| &sum + &term)
}

/// The numbers of a word's matrices, in the order in which they act. `i` has the last number.
fn factors(word: &Word, imaginary: usize) -> impl Iterator<Item = usize> {
    word.letters
        .iter()
        .rev()
        .map(|&letter| usize::from(letter))
        .chain(word.is_imaginary.then_some(imaginary))
}

/// `p v`, where the letters have these matrices.
fn apply(matrices: &[Columns], p: &Polynomial, vector: &Vector) -> Vector {
    let times =
        |v: Vector, letter: usize| combination(v.iter().map(|(k, x)| (x, &matrices[letter][*k])));
    let images = Vec::from_iter(
        p.0.keys().map(|word| factors(word, matrices.len() - 1).fold(vector.clone(), times)),
    );
    combination(p.0.values().zip(&images))
}

impl Strategy {
    /// The real part of the expectation, unless the state is zero.
    pub fn value(&self, p: &Polynomial) -> Option<Number> {
        let bra = Vec::from_iter(self.state.iter().map(|(j, x)| (*j, x * &self.weights[*j])));
        Some(
            &dot(&bra, &apply(&self.matrices, p, &self.state))
                * &dot(&bra, &self.state).inverse()?,
        )
    }

    /// The inner products `<e_j, p e_k>`, for a self-adjoint `p`.
    pub fn form(&self, p: &Polynomial) -> Symmetric {
        let column = |k| {
            let upper =
                apply(&self.matrices, p, &unit(k)).into_iter().filter(move |entry| entry.0 <= k);
            upper.map(move |(j, x)| ((j, k), &x * &self.weights[j]))
        };
        Symmetric(combine((0..self.weights.len()).flat_map(column).collect()))
    }

    /// Whether it meets the hypotheses, but for inequalities between operators, which take a witness.
    pub fn is_admissible(&self, problem: &Problem) -> bool {
        let has = |p: &Polynomial, condition| {
            self.value(p).is_some_and(|value| meets(value.sign(), condition))
        };
        problem.facts.iter().all(|Fact { p, condition, subject }| match (subject, condition) {
            (Subject::Operator, Condition::Zero) => {
                (0..self.weights.len()).all(|k| apply(&self.matrices, p, &unit(k)).is_empty())
            }
            (Subject::Expectation, Condition::Zero)
                if self.matrices.len() > problem.alphabet.size() =>
            {
                has(p, *condition) && has(&p.times(&Word::I.into(), &problem.alphabet), *condition)
            }
            (Subject::Expectation, _) => has(p, *condition),
            _ => true,
        })
    }
}
