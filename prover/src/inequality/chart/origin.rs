//! A strict homogeneous fact fails at the origin. So the sum of the coordinates, or of their squares,
//! is positive, and may serve as a multiplier.

use super::Chart;
use crate::inequality::argument::{Argument, Identity, Lemma, Shared, Squares};
use crate::inequality::case::{Fact, Role};
use crate::inequality::monomial;
use crate::inequality::polynomial::Polynomial;
use num_integer::Integer;
use sdpcert_engine::exact::Number;
use sdpcert_format::semialgebraic::Condition;
use std::rc::Rc;

impl Chart {
    /// The coordinates that are no unknowns, and the degree of that sum.
    fn moving(&self) -> (Vec<usize>, i64) {
        let (weights, signs) = (&self.case.weights, self.signs());
        let moving: Vec<usize> = (0..weights.len()).filter(|&i| weights[i] > 0).collect();
        let step = |i: usize| weights[i] * if signs[i].is_some() { 1 } else { 2 };
        let degree = moving.iter().fold(1, |degree, &i| step(i).lcm(&degree));
        (moving, degree)
    }

    /// The sum, or 1 if there is no coordinate.
    pub fn norm(&self) -> Polynomial {
        let (moving, degree) = self.moving();
        let term =
            |&i: &usize| (monomial::power(i, (degree / self.case.weights[i]) as u32), Number::ONE);
        if moving.is_empty() { Polynomial::one() } else { moving.iter().map(term).collect() }
    }

    /// Adds that fact, unless one of as low a degree is positive already.
    pub(super) fn exclude_origin(&mut self) -> Option<()> {
        let (case, signs, (moving, degree)) = (&self.case, self.signs(), self.moving());
        let weights = &case.weights;
        let strict = case
            .facts
            .iter()
            .filter(|fact| fact.is_strict() && fact.polynomial.degree(weights) > 0);
        let serves = |fact: &Fact| {
            fact.role != Role::Goal
                && fact.is_inequality()
                && degree % fact.polynomial.degree(weights) == 0
        };
        let witness = strict.clone().next().filter(|_| !strict.clone().any(serves))?;

        let coordinate = |i: usize| {
            signs[i].map_or_else(
                || Polynomial::variable(i).into(),
                |k| case.facts[k].polynomial.clone(),
            )
        };
        let exponent = |i: usize| (degree / weights[i]) as usize;
        let term = |i: usize| {
            let half = Polynomial::variable(i).pow(exponent(i) as u32 / 2);
            Squares::single(Number::ONE, vec![coordinate(i); exponent(i) % 2], half)
        };
        let norm = self.norm();
        let negative = Rc::new(-&norm);

        let mut at_origin = Identity::default();
        let own = vec![witness.polynomial.clone()];
        *(if witness.is_inequality() { &mut at_origin.positive } else { &mut at_origin.nonzero }) =
            own;
        // Not the facts themselves, which stand for products: the cases below speak of the coordinates.
        let zeros: Vec<Shared> = moving.iter().map(|&i| Polynomial::variable(i).into()).collect();
        let at_origin = Argument::Close(self.lifted(&at_origin.modulo(&zeros)?));
        let argument = moving.iter().zip(&zeros).rev().fold(at_origin, |rest, (&i, zero)| {
            // The norm is not positive, although it has the positive term `T`: T² + T (others - norm) = 0.
            let others = moving.iter().filter(|&&j| j != i).map(|&j| term(j));
            let Squares { factors, basis, .. } = term(i);
            let times_own = |other: Squares| {
                Squares::single(
                    Number::ONE,
                    [&other.factors[..], &factors].concat(),
                    &other.basis[0] * &basis[0],
                )
            };
            let squares = others
                .chain([Squares::product(Number::ONE, vec![negative.clone()])])
                .map(times_own)
                .collect();
            let identity = Identity {
                nonzero: vec![zero.clone(); exponent(i)],
                squares,
                ..Identity::default()
            };
            Argument::split(
                self.images[i].clone().into(),
                Condition::Nonzero,
                Argument::Close(self.lifted(&identity)),
                rest,
            )
        });
        let image = norm.composed(&self.images);
        self.lemmas.push(Lemma {
            polynomial: (-&image).into(),
            condition: Condition::Nonnegative,
            argument,
        });
        self.assume(Fact::new(norm, Condition::Positive, Role::Implied), vec![image.into()]);
        Some(())
    }
}
