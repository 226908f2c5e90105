//! The field of a certificate, whose `q` may have several factors, and repeated ones.

use crate::exact::{Field, bridge, make_primitive};
use crate::symbolic::algebra::{Stop, factors};
use malachite::base::polynomial::{Derivative, Evaluate, Polynomial};
use malachite::integer_polynomial::IntegerPolynomial;
use malachite::{Integer, Rational};
use sdpcert_format::certificate::Rur;
use std::sync::Arc;

/// `Q(α)` by the minimal polynomial of α, for a RUR that the checker has accepted.
pub fn minimal_field(rur: &Rur) -> Result<Arc<Field>, String> {
    let [lower, upper] = [&rur.interval.lower, &rur.interval.upper].map(bridge::rational);
    let q = square_free_part(&bridge::polynomial(&rur.q));
    let factors = factors(&q, &Stop::default())
        .map_err(|failure| failure.to_string())?
        .into_iter()
        .map(IntegerPolynomial::from_coefficients_asc);
    let mut changing =
        factors.filter(|factor| factor.evaluate(&lower) * factor.evaluate(&upper) < 0);
    let minimal = changing.next().ok_or("q has no root")?;
    Ok(Field::new(minimal, lower, upper))
}

/// `q / gcd(q, q')`, with a positive leading coefficient.
fn square_free_part(q: &IntegerPolynomial) -> Vec<Integer> {
    let (mut gcd, mut next) =
        (q.coefficients_asc().to_vec(), q.derivative().into_coefficients_asc());
    while !next.is_empty() {
        let (_, remainder) = divide(&gcd, &next);
        gcd = std::mem::replace(&mut next, remainder);
    }
    divide(q.coefficients_asc(), &gcd).0
}

/// The quotient and the remainder, each scaled to be primitive with a positive leading coefficient.
fn divide(dividend: &[Integer], divisor: &[Integer]) -> (Vec<Integer>, Vec<Integer>) {
    let mut rest: Vec<Rational> = dividend.iter().map(Rational::from).collect();
    let degree = divisor.len() - 1;
    for top in (degree..rest.len()).rev() {
        let share = &rest[top] / Rational::from(&divisor[degree]);
        for (c, d) in rest[top - degree..top].iter_mut().zip(divisor) {
            *c -= &share * Rational::from(d);
        }
        rest[top] = share;
    }
    let quotient = rest.split_off(degree);
    (primitive(quotient), primitive(rest))
}

fn primitive(mut p: Vec<Rational>) -> Vec<Integer> {
    p.truncate(p.iter().rposition(|c| *c != 0).map_or(0, |last| last + 1));
    let mut monic: Vec<_> = p.iter().map(|c| ((), (c / &p[p.len() - 1]).into())).collect();
    make_primitive(&mut monic);
    monic.iter().map(|(_, c)| c.numerators()[0].clone()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use sdpcert_format::certificate::Interval;

    #[test]
    fn the_factor_of_the_root_is_found_among_repeated_ones() {
        // -t (t² - 2)² (t - 3)
        let q = [0, 12, -4, -12, 4, 3, -1].map(Into::into).to_vec();
        let minimal = |lower: i32, upper: i32| {
            let [lower, upper] = [lower, upper].map(|end| num_bigint::BigInt::from(end).into());
            let rur = Rur { q: q.clone(), q0: vec![1.into()], interval: Interval { lower, upper } };
            minimal_field(&rur).unwrap().polynomial().coefficients_asc().to_vec()
        };
        assert_eq!(minimal(1, 2), [-2, 0, 1]);
        assert_eq!(minimal(-1, 1), [0, 1]);
    }
}
