//! Lowers the target's expectation, with a penalty for each hypothesis that the parties do not settle.
//!
//! A party takes a projected gradient step. If the target is linear in its observables, an infinite
//! step is the best there is, and that is the see-saw of Werner and Wolf.

use super::parties::{Parties, Spectrum};
use super::tensor::{State, Tensor, Terms, add, dot, normalise, terms};
use crate::operators::fact::Subject;
use crate::operators::hermitian::Hermitian;
use crate::operators::problem::Problem;
use num_complex::Complex64;
use sdpcert_kernel::proof::Condition;

/// The weight of a violation's square, and the margin by which an inequality is to hold, so that it
/// still does after the penalty and the rounding. Each polynomial is scaled to the size 1.
const PENALTY: f64 = 300.0;
const MARGIN: f64 = 1e-2;
/// A step is halved so often before a party is left as it is.
const MOST_HALVINGS: usize = 12;
/// Where the target is unbounded, a descent ends at this multiple of its size.
const ESCAPE: f64 = -1e4;
/// An eigenvalue of an observable stays as it is where the gradient is this small.
const INERTIA: f64 = 1e-9;

/// The multiplications of an eigenvalue decomposition, over the cube of the size.
const EIGEN_WORK: f64 = 15.0;

/// A problem in floating point.
pub struct Landscape {
    target: Terms,
    /// The target's size, which is the unit of the penalties.
    size: f64,
    /// Each with its adjoint.
    hypotheses: Vec<([Terms; 2], Subject, Condition)>,
    /// The letters of each party that is no qubit, and whether they take infinite steps.
    parties: Vec<(Vec<usize>, bool)>,
}

pub struct Descent<'a> {
    pub tensor: Tensor,
    /// The value, with the penalties.
    pub merit: f64,
    /// The multiplications so far.
    pub work: f64,
    landscape: &'a Landscape,
    spectra: &'a [Spectrum],
    /// The length of the next step, for each party and then for the state.
    steps: Vec<f64>,
}

impl Landscape {
    /// Whether a value suggests that there is no least one.
    pub fn is_escape(&self, value: f64) -> bool {
        value.is_nan() || value < ESCAPE * self.size
    }

    pub fn new(problem: &Problem, parties: &Parties) -> Self {
        let (target, alphabet) = (terms(&problem.target), &problem.alphabet);
        let hypotheses = Vec::from_iter(parties.others.iter().map(|fact| {
            let scaled =
                |p| terms(p).into_iter().map(|(word, c)| (word, c / fact.p.size())).collect();
            ([scaled(&fact.p), scaled(&fact.p.adjoint(alphabet))], fact.subject, fact.condition)
        }));
        let party = |party: usize| {
            let letters =
                Vec::from_iter((0..alphabet.size()).filter(|&letter| parties.of[letter] == party));
            let is_linear = target.iter().all(|(word, _)| {
                word.iter().filter(|letter| letters.contains(letter)).count() <= 1
            });
            let is_bounded = letters.iter().all(|&letter| parties.spectra[letter].is_bounded());
            (letters, is_linear && is_bounded && hypotheses.is_empty())
        };
        let parties = (alphabet.qubits..parties.count).map(party).collect();
        Self { size: problem.target.size().max(f64::MIN_POSITIVE), target, hypotheses, parties }
    }
}

impl<'a> Descent<'a> {
    pub fn new(tensor: Tensor, landscape: &'a Landscape, parties: &'a Parties) -> Self {
        let steps = vec![landscape.size.recip(); landscape.parties.len() + 1];
        let mut descent =
            Self { tensor, merit: 0.0, work: 0.0, landscape, spectra: &parties.spectra, steps };
        descent.merit = descent.evaluate(&mut [], None);
        descent
    }

    /// Improves each party and the state once, and returns the gain.
    pub fn sweep(&mut self) -> f64 {
        let (before, landscape) = (self.merit, self.landscape);
        for (party, (letters, is_linear)) in landscape.parties.iter().enumerate() {
            let mut gradients = vec![None; self.spectra.len()];
            letters.iter().for_each(|&letter| {
                gradients[letter] = Some(Hermitian::zero(self.tensor.letters[letter].0.size))
            });
            self.add_gradients(&mut gradients);
            let spectra = self.spectra;
            self.work += gradients
                .iter()
                .flatten()
                .map(|each| EIGEN_WORK * (each.size as f64).powi(3))
                .sum::<f64>();
            let step = |tensor: &mut Tensor, length: f64| {
                for (letter, gradient) in gradients
                    .iter()
                    .enumerate()
                    .filter_map(|(letter, each)| Some((letter, each.as_ref()?)))
                {
                    let matrix = &mut tensor.letters[letter].0;
                    let moved = Hermitian::from_fn(matrix.size, |j, k| {
                        matrix[(j, k)] - gradient[(j, k)] * length
                    });
                    *matrix = spectra[letter].project(moved);
                }
            };
            if *is_linear {
                step(&mut self.tensor, (INERTIA * landscape.size).recip());
            } else {
                self.merit = self.evaluate(&mut [], None);
                self.backtrack(party, step);
            }
        }
        if landscape.hypotheses.is_empty() {
            self.lower_the_state();
        } else {
            let mut gradient = vec![Complex64::ZERO; self.tensor.state.len()];
            self.merit = self.evaluate(&mut [], Some(&mut gradient));
            self.backtrack(landscape.parties.len(), |tensor, length| {
                add(&mut tensor.state, (-length).into(), &gradient);
                normalise(&mut tensor.state);
            });
        }
        before - self.merit
    }

    fn add_gradients(&mut self, gradients: &mut [Option<Hermitian>]) {
        self.count(&self.landscape.target, 1);
        self.tensor.add_gradients(
            &self.landscape.target,
            [&self.tensor.state; 2].map(Vec::as_slice),
            gradients,
        );
        if !self.landscape.hypotheses.is_empty() {
            self.evaluate(gradients, None);
        }
    }

    /// Takes the longest of some ever shorter steps that lowers the merit.
    fn backtrack(&mut self, index: usize, step: impl Fn(&mut Tensor, f64)) {
        let start = self.tensor.clone();
        for _ in 0..MOST_HALVINGS {
            step(&mut self.tensor, self.steps[index]);
            let merit = self.evaluate(&mut [], None);
            if merit < self.merit {
                (self.merit, self.steps[index]) = (merit, 1.5 * self.steps[index]);
                return;
            }
            (self.tensor, self.steps[index]) = (start.clone(), self.steps[index] / 2.0);
        }
        self.steps[index] *= (MOST_HALVINGS as f64 / 2.0).exp2();
    }

    /// Moves the state to the lowest of a small Krylov space.
    fn lower_the_state(&mut self) {
        const DIMENSION: usize = 4;
        let (target, mut basis, mut images) =
            (&self.landscape.target, vec![self.tensor.state.clone()], Vec::new());
        while let Some(last) = basis.get(images.len()) {
            let mut next = self.tensor.apply(target, last);
            images.push(next.clone());
            for other in basis.iter().chain(&basis) {
                let share = dot(other, &next);
                add(&mut next, -share, other);
            }
            basis.extend(
                (basis.len() < DIMENSION && normalise(&mut next) > INERTIA * self.landscape.size)
                    .then_some(next),
            );
        }
        self.count(target, images.len());
        let (value, lowest) = Hermitian::from_fn(basis.len(), |j, k| dot(&basis[j], &images[k]))
            .eigen()
            .swap_remove(0);
        self.tensor.state.fill(Complex64::ZERO);
        lowest.iter().zip(&basis).for_each(|(c, vector)| add(&mut self.tensor.state, *c, vector));
        normalise(&mut self.tensor.state);
        self.merit = value;
    }

    /// The merit. It adds the penalties' gradients by letters, if there is a place for each letter,
    /// and the whole gradient by the state, if there is one for that.
    fn evaluate(
        &mut self,
        letters: &mut [Option<Hermitian>],
        mut by_state: Option<&mut State>,
    ) -> f64 {
        let (landscape, size) = (self.landscape, self.tensor.state.len());
        self.count(&landscape.target, 1);
        landscape.hypotheses.iter().for_each(|(p, ..)| self.count(&p[0], size));
        let (tensor, state, weight) = (&self.tensor, &self.tensor.state, PENALTY * landscape.size);
        let image = tensor.apply(&landscape.target, state);
        let mut merit = dot(state, &image).re;
        by_state.iter_mut().for_each(|gradient| add(gradient, 2.0.into(), &image));
        for ([p, adjoint], subject, condition) in &landscape.hypotheses {
            let shortfall = |value: f64| (value - MARGIN).min(0.0);
            let kets = match subject {
                Subject::Expectation => vec![state.clone()],
                _ => (0..size)
                    .map(|k| (0..size).map(|j| f64::from(u8::from(j == k)).into()).collect())
                    .collect(),
            };
            let mut violations = Vec::from_iter(kets.iter().map(|ket| tensor.apply(p, ket)));
            if *subject == Subject::Expectation {
                let value = dot(state, &violations[0]);
                let violation =
                    if condition.is_signed() { shortfall(value.re).into() } else { value };
                if let Some(gradient) = &mut by_state {
                    add(gradient, 2.0 * weight * violation.conj(), &violations[0]);
                    add(gradient, 2.0 * weight * violation, &tensor.apply(adjoint, state));
                }
                violations = vec![state.iter().map(|x| x * violation).collect()];
            } else if condition.is_signed() {
                let below = Hermitian::from_fn(size, |j, k| violations[k][j]).map(shortfall);
                violations =
                    (0..size).map(|k| (0..size).map(|j| below[(j, k)]).collect()).collect();
            }
            for (violation, ket) in violations.iter().zip(&kets) {
                merit += weight * dot(violation, violation).re;
                if !letters.is_empty() {
                    let bra = Vec::from_iter(violation.iter().map(|x| x * 2.0 * weight));
                    tensor.add_gradients(p, [&bra, ket], letters);
                }
            }
        }
        if let Some(gradient) = by_state {
            let along = dot(state, gradient).re;
            add(gradient, (-along).into(), state);
        }
        merit
    }

    /// Counts the work of applying a polynomial to so many vectors.
    fn count(&mut self, p: &Terms, vectors: usize) {
        /// What it costs to make a vector at all, in multiplications.
        const OVERHEAD: usize = 40;
        let letter = |&letter: &usize| {
            self.tensor.state.len() * self.tensor.letters[letter].0.size + OVERHEAD
        };
        self.work += (vectors
            * (OVERHEAD + p.iter().flat_map(|term| &term.0).map(letter).sum::<usize>()))
            as f64;
    }
}
