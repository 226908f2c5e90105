//! Guesses exact numbers from their leading digits.
//!
//! Numbers come in fixed point: `value / 2^bits`, right to about one unit of `value`. A guess is
//! made only when it explains more digits than it takes to write down, and is confirmed elsewhere.

use super::{Field, Number, lattice};
use crate::budget::{Budget, OutOfTime};
use malachite::base::num::arithmetic::traits::Floor;
use malachite::base::num::basic::traits::One;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::base::polynomial::Polynomial;
use malachite::integer_polynomial::IntegerPolynomial;
use malachite::rational::rational::arithmetic::traits::SimplestRationalInInterval;
use malachite::{Integer, Rational};
use std::sync::Arc;

/// Fractions with a short common denominator, by continued fractions.
pub fn fractions<'a>(
    values: impl IntoIterator<Item = &'a Integer>,
    bits: u64,
) -> Option<Vec<Rational>> {
    // Any number is within 1/d² of a fraction with denominator d, so ask for more than that.
    let longest = bits.checked_sub(2 + bits / 8)? / 2;
    let mut denominator = Integer::ONE;
    let fraction = |value: &Integer| {
        let scaled = value * &denominator;
        let (lower, upper) = (&scaled - &denominator, scaled + &denominator);
        let whole = &upper >> bits;
        if (&whole << bits) >= lower {
            return Some(Rational::from_integers(whole, denominator.clone()));
        }
        let simplest = Rational::simplest_rational_in_closed_interval(
            &(Rational::from(lower) >> bits),
            &(Rational::from(upper) >> bits),
        );
        let found = &simplest / Rational::from(&denominator);
        denominator *= Integer::from(simplest.into_denominator());
        (denominator.significant_bits() <= longest).then_some(found)
    };
    values.into_iter().map(fraction).collect()
}

/// One number on its own: in the known field if there is one, or else in the field that it generates.
pub fn number(
    value: &Integer,
    bits: u64,
    known: Option<&Arc<Field>>,
    budget: &Budget,
) -> Result<Option<Number>, OutOfTime> {
    // With no other number to share its denominator, a fraction must predict some digits.
    const HELD_BACK: u64 = 4;
    let shorter = fractions([&(value >> HELD_BACK)], bits.saturating_sub(HELD_BACK));
    if let Some(mut found) = fractions([value], bits) {
        return Ok((shorter.as_ref() == Some(&found)).then(|| found.swap_remove(0).into()));
    }
    if let Some(field) = known.and_then(|field| InField::new(field, bits)) {
        return field.recognise(value, budget);
    }
    Ok(field_of(value, bits, budget)?.as_ref().map(Number::generator))
}

/// The field that an irrational number generates, with that number as α.
///
/// A relation among the first powers is a multiple of the minimal polynomial. So the search raises
/// the degree until it finds one, and then lowers it until there is none.
pub fn field_of(
    value: &Integer,
    bits: u64,
    budget: &Budget,
) -> Result<Option<Arc<Field>>, OutOfTime> {
    // Minimal polynomials met in practice have a few bits in a coefficient for each degree.
    let highest = (bits / 2).isqrt() as usize;
    let mut found = None;
    let mut degree = 2;
    while found.is_none() && degree <= highest {
        found = annihilator(value, bits, degree, budget)?;
        degree += degree.div_ceil(2);
    }
    let Some(mut q) = found else { return Ok(None) };
    while q.len() > 2 {
        match annihilator(value, bits, q.len() - 2, budget)? {
            Some(lower) => q = lower,
            None => {
                return Ok(Field::near(
                    IntegerPolynomial::from_coefficients_asc(q),
                    &(Rational::from(value) >> bits),
                    bits,
                ));
            }
        }
    }
    Ok(None)
}

/// A short polynomial of at most this degree that vanishes at the value, without a factor `t`.
fn annihilator(
    value: &Integer,
    bits: u64,
    degree: usize,
    budget: &Budget,
) -> Result<Option<Vec<Integer>>, OutOfTime> {
    let Some((forms, kept)) = powers(value, bits, degree) else { return Ok(None) };
    Ok(lattice::relations(&forms, kept, 1, budget)?.map(|mut basis| {
        let coefficients = basis.swap_remove(0).into_iter().skip_while(|c| *c == 0).collect();
        IntegerPolynomial::from_coefficients_asc(coefficients).into_coefficients_asc()
    }))
}

/// The powers of the value up to the degree, as forms for a lattice, and their right bits.
pub fn powers(value: &Integer, bits: u64, degree: usize) -> Option<(Vec<Vec<Integer>>, u64)> {
    let next = |power: &Integer| Some((power * value) >> bits);
    let powers = std::iter::successors(Some(Integer::ONE << bits), next).take(degree + 1);
    // The error in a power is the value's, times the derivative.
    let lost = value.significant_bits().saturating_sub(bits) * degree as u64
        + u64::from(degree.ilog2())
        + 2;

    Some((powers.map(|power| vec![power >> lost]).collect(), bits.checked_sub(lost)?))
}

/// Recognises elements of one field, at one precision.
///
/// They are sought as `p(α) / (d · q'(α))`. That form holds every algebraic integer of the field,
/// so `p` and `d` are shorter in it than in powers of α alone.
pub struct InField {
    field: Arc<Field>,
    bits: u64,
    /// `1 / q'(α)`.
    unit: Number,
    /// `α^k / q'(α)` in fixed point.
    basis: Vec<Vec<Integer>>,
}

impl InField {
    /// Prepares for values with `bits` fractional bits.
    pub fn new(field: &Arc<Field>, bits: u64) -> Option<Self> {
        let unit = Number::slope(field).inverse()?;
        let alpha = Number::generator(field);
        let fixed = |number: Number| {
            let accuracy = bits + number.split().1.max(0) as u64 + 2;
            vec![(number.approximate(accuracy) << bits).floor()]
        };
        let basis = std::iter::successors(Some(unit.clone()), |last| Some(last * &alpha));
        Some(Self {
            field: field.clone(),
            bits,
            basis: basis.take(field.degree()).map(fixed).collect(),
            unit,
        })
    }

    /// The element with these digits.
    pub fn recognise(&self, value: &Integer, budget: &Budget) -> Result<Option<Number>, OutOfTime> {
        if let Some(mut found) = fractions([value], self.bits) {
            return Ok(found.pop().map(Number::from));
        }
        let forms = [&self.basis[..], &[vec![-value]]].concat();
        Ok(lattice::relations(&forms, self.bits, 1, budget)?.and_then(|mut basis| {
            let mut relation = basis.swap_remove(0);
            let share = Number::from(relation.pop()?).inverse()?;
            let numerator =
                Number::new(&self.field, IntegerPolynomial::from_coefficients_asc(relation));
            Some(&(&numerator * &self.unit) * &share)
        }))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::exact::number::tests::{cube_root, polynomial};

    fn digits(number: &Number, bits: u64) -> Integer {
        (number.approximate(bits + 16) << bits).floor()
    }

    #[test]
    fn fractions_are_found_and_an_irrational_is_not_taken_for_one() {
        let exact = [(22, 7), (-3, 14), (0, 1), (5, 1)].map(|(p, q)| Rational::from_signeds(p, q));
        let values = exact.clone().map(|value| digits(&value.into(), 20));
        assert_eq!(fractions(&values, 20), Some(exact.to_vec()));
        assert_eq!(fractions([&digits(&cube_root(), 100)], 100), None);
    }

    #[test]
    fn a_minimal_polynomial_of_degree_eleven_is_found() {
        let q = polynomial(&[-1234567, 0, 89, 0, 0, 4321, 0, 0, 0, 0, 77777, 1000003]);
        let root = Field::new(q.clone(), 0.into(), 2.into()).root(501) >> 1u32;
        assert_eq!(*field_of(&root, 500, &Budget::default()).unwrap().unwrap().polynomial(), q);
    }

    #[test]
    fn forms_of_very_different_sizes_are_related() {
        // The basis α^k / q'(α) is 2^90 times smaller than the value.
        let q = polynomial(&[32158107, -1248968358, 1756954020, 622132259]);
        let field =
            Field::new((q << 60u64) + polynomial(&[1]), Rational::from_signeds(1, 2), 1.into());
        let a = Number::new(&field, polynomial(&[0, 1]));
        let known = InField::new(&field, 500).unwrap();
        assert_eq!(known.recognise(&digits(&a, 500), &Budget::default()), Ok(Some(a)));
    }

    #[test]
    fn an_element_is_expressed_in_a_known_field() {
        let a = cube_root();
        let wanted = &(&(&a * &a) - &Number::from(17)) * &Rational::from_signeds(5, 11).into();
        let known = InField::new(a.field().unwrap(), 120).unwrap();
        assert_eq!(known.recognise(&digits(&wanted, 120), &Budget::default()), Ok(Some(wanted)));
    }
}
