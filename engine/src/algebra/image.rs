//! The rational univariate representation of a system's projection, modulo one prime.
//!
//! The kept variables generate a subalgebra `A` of the quotient ring. It has finite dimension
//! exactly when the projection is finite, whatever the other variables do. A linear form `t`
//! separates the points exactly when its powers span `A` modulo the nilpotent elements.

use super::quotient::{Quotient, Span, Vector, add_multiple};
use super::{f4, generic_integers};
use crate::budget::Budget;
use crate::exact::Prime;
use crate::undecided::Undecided;
use polycore::sample::Rng;
use polycore::{Fp, Monomial, Order, Poly, Uni, modp};
use std::ops::Range;

/// What all lucky primes agree on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Shape {
    Infinite,
    Finite {
        /// The number of complex points.
        degree: usize,
        /// The first form of the sequence in [`linear_form`] that separates them.
        form: u32,
    },
}

/// The representation modulo a prime.
pub struct Image {
    pub shape: Shape,
    /// For `q` without its leading 1, then for each `x_i q' mod q`: `degree` coefficients.
    pub coefficients: Vector,
    /// The degree of the longest minimal polynomial met on the way.
    pub longest: usize,
}

/// A system modulo a prime.
pub struct Modular<'a> {
    pub equations: Vec<Poly<Fp>>,
    /// The variables that are projected to: the last ones.
    pub kept: Range<usize>,
    pub prime: u64,
    pub budget: &'a Budget,
}

impl Modular<'_> {
    /// The image. An `example` from another prime spares the test for finiteness and the search
    /// for a form, unless this prime turns out to behave otherwise.
    pub fn image(&self, example: Option<&Image>) -> Result<Image, Undecided> {
        let (first_form, limit) = match example {
            Some(&Image { shape: Shape::Finite { form, .. }, longest, .. }) => (form, longest),
            _ if self.is_infinite()? => {
                return Ok(Image { shape: Shape::Infinite, coefficients: Vec::new(), longest: 0 });
            }
            _ => (0, usize::MAX),
        };
        let basis = f4::basis(&self.equations, self.prime, self.budget)?;
        if is_whole_ring(&basis) {
            let shape = Shape::Finite { degree: 0, form: 0 };
            return Ok(Image { shape, coefficients: Vec::new(), longest: 0 });
        }
        let mut algebra = Algebra {
            quotient: Quotient::new(&basis, self.kept.end, Prime(self.prime), self.budget),
            kept: self.kept.clone(),
            nilpotents: Span::default(),
            longest: 0,
            limit,
        };
        match algebra.represent(first_form) {
            Err(Undecided::PositiveDimensional) => self.image(None),
            result => result,
        }
    }

    /// A random hyperplane meets every curve, and misses a finite set. A random value of the last
    /// variable meets most curves too, and is tried first, since it keeps the equations sparse.
    fn is_infinite(&self) -> Result<bool, Undecided> {
        let Range { start, end } = self.kept;
        let is_cut_by_last = end > start + 1 && self.meets_hyperplane(end - 1..end)?;
        Ok(is_cut_by_last || self.meets_hyperplane(start..end)?)
    }

    /// Whether the solutions meet a random equation of degree 1 in these variables.
    fn meets_hyperplane(&self, variables: Range<usize>) -> Result<bool, Undecided> {
        let (mut random, count) = (Rng::new(self.prime), self.kept.end);
        let monomials = variables.map(|index| Monomial::var(index, count));
        let terms = monomials
            .chain([Monomial::one(count)])
            .map(|monomial| (monomial, Fp::new(random.nonzero(self.prime), self.prime)));
        let mut equations = self.equations.clone();
        equations.push(Poly::new(terms.collect(), count, Order::GRevLex));
        Ok(!is_whole_ring(&f4::basis(&equations, self.prime, self.budget)?))
    }
}

fn is_whole_ring(basis: &[Poly<Fp>]) -> bool {
    basis.iter().any(Poly::is_constant)
}

/// The candidates for `t`: the last variable, by which it is cheapest to multiply, and then
/// random forms with ever longer coefficients.
fn linear_form(number: u32, kept: Range<usize>, prime: u64) -> Vec<(usize, u64)> {
    if number == 0 {
        return kept.last().map(|variable| (variable, 1)).into_iter().collect();
    }
    let bound = 1 << number.min(prime.ilog2() - 1);
    let weights = generic_integers(&mut Rng::new(number.into()), kept.len(), bound);
    kept.zip(weights)
        .map(|(variable, weight)| (variable, modp::from_signed(weight, prime)))
        .collect()
}

/// The subalgebra `A`, modulo the nilpotent elements found so far.
struct Algebra<'a> {
    quotient: Quotient<'a>,
    kept: Range<usize>,
    nilpotents: Span,
    longest: usize,
    /// A minimal polynomial of higher degree suggests that there is none.
    limit: usize,
}

impl Algebra<'_> {
    fn represent(&mut self, mut form: u32) -> Result<Image, Undecided> {
        if let Some(image) = self.try_form(form)? {
            return Ok(image);
        }
        self.nilpotents = self.nilradical()?;
        loop {
            if let Some(image) = self.try_form(form)? {
                return Ok(image);
            }
            form += 1;
        }
    }

    /// The image, if the form generates the algebra and its minimal polynomial is square-free.
    fn try_form(&mut self, form: u32) -> Result<Option<Image>, Undecided> {
        let prime = self.quotient.prime;
        let (q, mut powers) =
            self.minimal_polynomial(&linear_form(form, self.kept.clone(), prime.0))?;
        let (degree, slope) = (q.deg(), q.derivative());
        if q.gcd(&slope).deg() > 0 {
            return Ok(None);
        }
        let residues = |polynomial: Uni<Fp>| {
            (0..degree).map(move |power| polynomial.0.get(power).map_or(0, |c| c.value()))
        };
        let mut coefficients: Vector = residues(q.clone()).collect();
        for variable in self.kept.clone() {
            let element = self.quotient.multiply(&[(variable, 1)], &[1])?;
            let Some(negated) = powers.insert(element, Vector::new(), prime)? else {
                return Ok(None);
            };
            coefficients.extend(residues(&(&self.polynomial(&negated) * &-&slope) % &q));
        }
        Ok(Some(Image {
            shape: Shape::Finite { degree, form },
            coefficients,
            longest: self.longest,
        }))
    }

    /// The minimal polynomial of a form, and the span of its powers, tagged as polynomials in it.
    fn minimal_polynomial(&mut self, form: &[(usize, u64)]) -> Result<(Uni<Fp>, Span), Undecided> {
        let (mut span, mut power, mut tag) = (self.nilpotents.clone(), vec![1], vec![1]);
        for degree in 0..=self.limit {
            if let Some(relation) = span.insert(power.clone(), tag.clone(), self.quotient.prime)? {
                self.longest = self.longest.max(degree);
                return Ok((self.polynomial(&relation), span));
            }
            power = self.quotient.multiply(form, &power)?;
            tag.insert(0, 0);
        }
        Err(Undecided::PositiveDimensional)
    }

    /// By Seidenberg's lemma, the square-free parts of the variables' minimal polynomials generate
    /// the ideal of all nilpotent elements.
    fn nilradical(&mut self) -> Result<Span, Undecided> {
        let prime = self.quotient.prime;
        let mut pending = Vec::new();
        for variable in self.kept.clone() {
            let (minimal, _) = self.minimal_polynomial(&[(variable, 1)])?;
            let mut value = Vector::new();
            for coefficient in (&minimal / &minimal.gcd(&minimal.derivative())).0.iter().rev() {
                value = self.quotient.multiply(&[(variable, 1)], &value)?;
                add_multiple(&mut value, coefficient.value(), &[1], prime);
            }
            pending.push(value);
        }
        let mut ideal = Span::default();
        while let Some(element) = pending.pop() {
            if ideal.insert(element.clone(), Vector::new(), prime)?.is_none() {
                for variable in self.kept.clone() {
                    pending.push(self.quotient.multiply(&[(variable, 1)], &element)?);
                }
            }
        }
        Ok(ideal)
    }

    fn polynomial(&self, coefficients: &[u64]) -> Uni<Fp> {
        Uni::new(coefficients.iter().map(|&c| Fp::new(c, self.quotient.prime.0)).collect())
    }
}
