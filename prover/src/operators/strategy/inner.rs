//! An optimal strategy from a sharp sum of squares.
//!
//! Each square vanishes on an optimal state, which often leaves a space of small dimension. What
//! remains is to find its inner product, and that is given by the products `φ_k = <ψ, e_k>`.

use super::module::Module;
use super::{Columns, Strategy, apply, combination, dot, unit};
use crate::operators::fact::Subject;
use crate::operators::polynomial::Polynomial;
use crate::operators::problem::Problem;
use crate::operators::relaxation::Decomposition;
use crate::operators::word::Word;
use sdpcert_engine::budget::Budget;
use sdpcert_engine::exact::{Number, Subspace, Symmetric, Vector, combine};
use sdpcert_engine::face::{Aim, Descent, Element, End, Pencil, Search};
use sdpcert_engine::numeric::Half;
use sdpcert_engine::undecided::Undecided;

/// The digits from which a face of the inner products is recognised.
const FACE_BITS: u64 = 400;
/// The equations for an inner product grow with the fourth power of the dimension.
const MOST_DIMENSION: usize = 48;

/// A strategy that attains the bound, if the squares determine one.
pub fn optimal(
    problem: &Problem,
    decomposition: &Decomposition,
    budget: &Budget,
) -> Option<Strategy> {
    let mut vanishing = Vec::new();
    for squares in &decomposition.squares {
        let fact = &problem.facts[squares.fact];
        if fact.subject == Subject::Operator {
            vanishing.extend(
                squares.range(budget).ok()?.iter().map(|v| fact.p.times(v, &problem.alphabet)),
            );
        }
    }
    // If that leaves too much freedom, they may well vanish everywhere.
    let small = |everywhere| {
        Module::new(problem, &vanishing, everywhere, budget)
            .filter(|module| module.paths.len() <= MOST_DIMENSION)
    };
    let module = small(false).or_else(|| small(true))?;
    let space = Space { module, problem };
    let solutions =
        Subspace::orthogonal_to(space.equations(&decomposition.bound), space.size(), budget)
            .ok()?;
    space.orthogonalised(&space.semidefinite(&solutions.vectors, budget)?)
}

struct Space<'a> {
    module: Module,
    problem: &'a Problem,
}

impl Space<'_> {
    fn size(&self) -> usize {
        self.module.paths.len()
    }

    fn apply(&self, p: &Polynomial, index: usize) -> Vector {
        apply(&self.module.matrices, p, &unit(index))
    }

    /// `<e_j, v>`, as a combination of the `φ_k`.
    fn product(&self, j: usize, vector: &Vector) -> Vector {
        self.module.paths[j].iter().rev().fold(vector.clone(), |vector, &letter| {
            let sign = Number::from(if letter == self.problem.alphabet.size() { -1 } else { 1 });
            let image =
                combination(vector.iter().map(|(k, x)| (x, &self.module.matrices[letter][*k])));
            combination([(&sign, &image)])
        })
    }

    fn triangle(&self) -> impl Iterator<Item = (usize, usize)> + use<> {
        let size = self.size();
        (0..size).flat_map(move |j| (j..size).map(move |k| (j, k)))
    }

    /// That the product is symmetric, each letter has its adjoint, and the expectations are as they must be.
    fn equations(&self, bound: &Number) -> Vec<Vector> {
        let (Problem { alphabet, facts, target, .. }, mut rows) = (self.problem, Vec::new());
        let identity: Columns = (0..self.size()).map(unit).collect();
        for (letter, matrix) in
            self.module.matrices.iter().map(Some).enumerate().chain([(usize::MAX, None)])
        {
            let (matrix, sign) = (
                matrix.unwrap_or(&identity),
                Number::from(if letter == alphabet.size() { 1 } else { -1 }),
            );
            for (j, k) in self.triangle() {
                rows.push(combination([
                    (&Number::ONE, &self.product(j, &matrix[k])),
                    (&sign, &self.product(k, &matrix[j])),
                ]));
            }
        }
        for fact in facts.iter().filter(|fact| fact.is_equation_of(Subject::Expectation)) {
            rows.push(self.apply(&fact.p, 0));
            rows.extend(
                self.problem
                    .is_complex()
                    .then(|| self.apply(&fact.p.times(&Word::I.into(), alphabet), 0)),
            );
        }
        rows.push(self.apply(&target.clone().minus(&Polynomial::constant(bound.clone())), 0));
        rows.retain(|row| !row.is_empty());
        rows
    }

    /// The `φ` of a combination of some solutions under which the inequalities hold, `1 > 0` among them.
    fn semidefinite(&self, solutions: &[Vector], budget: &Budget) -> Option<Vector> {
        let (mut cells, mut size) = (Vec::new(), 0);
        for fact in self.problem.facts.iter().filter(|fact| fact.condition.is_signed()) {
            let rows = if fact.subject == Subject::Operator { self.size() } else { 1 };
            let images = Vec::from_iter((0..rows).map(|k| self.apply(&fact.p, k)));
            let places = self.triangle().filter(|place| place.1 < rows);
            cells.extend(places.map(|(j, k)| ((size + j, size + k), self.product(j, &images[k]))));
            size += rows;
        }
        cells.push(((size, size), unit(0)));
        let generator = |solution: &Vector| {
            Symmetric(combine(
                cells.iter().map(|(place, cell)| (*place, dot(cell, solution))).collect(),
            ))
        };
        let pencil =
            Pencil { size: size + 1, generators: solutions.iter().map(generator).collect() };
        let mut is_first = true;
        let found = Search::run(budget, FACE_BITS, |search| {
            // A second run is in a larger field, which does not hold the problem's numbers.
            if !std::mem::take(&mut is_first) {
                return Err(Undecided::NotRecognised { bits: FACE_BITS }.into());
            }
            let matrices = self.module.matrices.iter().flatten().chain(solutions);
            matrices
                .flatten()
                .map(|entry| &entry.1)
                .chain(self.problem.roots.iter().flatten())
                .for_each(|x| search.adopt(x));
            let mut descent = Descent::new(pencil.clone(), &[], budget)?;
            Ok(match search.descend(&mut descent, Half::Span, Aim::AnyPoint)? {
                End::Interior(point) => Some(descent.lift(point, budget)?),
                End::Point(point, _) => Some(point),
                End::Contradiction => None,
            })
        });
        let Element::Span(y) = found.ok()?? else { return None };
        Some(combination(y.iter().map(|(k, c)| (c, &solutions[*k]))))
    }

    /// The strategy in an orthogonal basis that starts with ψ, without the vectors of length 0.
    fn orthogonalised(&self, phi: &Vector) -> Option<Strategy> {
        let share = dot(phi, &unit(0)).inverse()?;
        // Each vector, and its products with the `e_j` over its own square.
        let (mut basis, mut weights) = (Vec::<(Vector, Vector)>::new(), Vec::new());
        for start in (0..self.size()).map(unit) {
            let shares = Vec::from_iter(basis.iter().map(|(_, dual)| -&dot(&start, dual)));
            let vector = combination(
                shares.iter().zip(basis.iter().map(|each| &each.0)).chain([(&Number::ONE, &start)]),
            );
            let products = combine(
                (0..self.size()).map(|j| (j, dot(&self.product(j, &vector), phi))).collect(),
            );
            let square = dot(&vector, &products);
            if let Some(inverse) = square.inverse() {
                basis.push((vector, combination([(&inverse, &products)])));
                weights.push(&square * &share);
            }
        }
        let column = |matrix: &Columns, vector: &Vector| {
            let image = combination(vector.iter().map(|(k, x)| (x, &matrix[*k])));
            combine(basis.iter().map(|(_, dual)| dot(&image, dual)).enumerate().collect())
        };
        let matrices = self
            .module
            .matrices
            .iter()
            .map(|matrix| basis.iter().map(|each| column(matrix, &each.0)).collect());
        Some(Strategy { matrices: matrices.collect(), weights, state: unit(0) })
    }
}
