//! Factors a square-free integer polynomial, by the method of Zassenhaus: factor it modulo a
//! prime, lift the factors to a power of that prime, and try their products.

use super::Prime;
use super::indices::next_subset;
use crate::budget::{Budget, OutOfTime};
use malachite::Integer;
use malachite::base::num::arithmetic::traits::{
    CanonicalPrimitivePart, DivExact, DivisibleBy, Mod,
};
use malachite::base::num::basic::traits::Zero;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::base::polynomial::Polynomial;
use malachite::integer_polynomial::IntegerPolynomial;
use polycore::sample::Rng;
use polycore::{Fp, Uni};

/// Factoring modulo `p` takes time in proportion to its length, and lifting in inverse proportion.
const PRIME_BOUND: u64 = 1 << 24;

/// The irreducible factors of a square-free `q` with a positive leading coefficient.
pub fn factors(
    q: &IntegerPolynomial,
    budget: &Budget,
) -> Result<Vec<IntegerPolynomial>, OutOfTime> {
    let q = q.coefficients_asc();
    // Only the divisors of the discriminant and of the leading coefficient fail.
    let mut prime = Prime(PRIME_BOUND);
    let (prime, image) = loop {
        budget.check()?;
        prime = prime.next();
        let image = prime.polynomial(q);
        if image.0.len() == q.len() && image.gcd(&image.derivative()).deg() == 0 {
            break (prime.0, image);
        }
    };
    let (mut local, modulus) =
        lift(q, &modular_factors(image.monic(), prime, budget)?, prime, budget)?;

    let (mut found, mut rest, mut size) = (Vec::new(), q.to_vec(), 1);
    let mut subset = vec![0];
    while 2 * size <= local.len() {
        budget.check()?;
        let chosen = subset.iter().map(|&index| &local[index]);
        let candidate = primitive(product(&rest[rest.len() - 1], chosen, &modulus));
        if let Some(cofactor) = divide(&rest, candidate.coefficients_asc()) {
            subset.iter().rev().for_each(|&index| drop(local.remove(index)));
            found.push(candidate);
            rest = cofactor;
        } else if next_subset(&mut subset, local.len()) {
            continue;
        } else {
            size += 1;
        }
        subset = (0..size).collect();
    }
    found.push(primitive(rest));
    Ok(found)
}

/// The monic irreducible factors modulo the prime, by the method of Cantor and Zassenhaus.
fn modular_factors(
    mut rest: Uni<Fp>,
    prime: u64,
    budget: &Budget,
) -> Result<Vec<Uni<Fp>>, OutOfTime> {
    let one = Uni::constant(Fp::new(1, prime));
    let x = &Uni::x() * &one;
    let (mut found, mut frobenius, mut degree) = (Vec::new(), x.clone(), 1);
    let mut random = Rng::new(prime);
    while 2 * degree <= rest.deg() {
        // The irreducible factors of x^(p^d) - x are those whose degree divides d.
        frobenius = frobenius.powmod(prime, &rest);
        let mut pending = vec![rest.gcd(&(&frobenius - &x))];
        rest = &rest / &pending[0];
        while let Some(part) = pending.pop() {
            budget.check()?;
            if part.deg() == degree {
                found.push(part);
            } else if part.deg() > degree {
                // a^((p^d - 1) / 2) is 1 modulo about half of the factors.
                let draws = (0..part.deg()).map(|_| Fp::new(random.next_u64(), prime));
                let a = Uni::new(draws.collect());
                let norm = (1..degree)
                    .fold(a.clone(), |norm, _| &(&norm.powmod(prime, &part) * &a) % &part);
                let half = part.gcd(&(&norm.powmod(prime / 2, &part) - &one));
                pending.extend([&part / &half, half]);
            }
        }
        degree += 1;
    }
    found.extend((rest.deg() > 0).then_some(rest));
    Ok(found)
}

/// Hensel lifting, to a modulus that exceeds Mignotte's bound on the factors of `q` times its
/// leading coefficient.
fn lift(
    q: &[Integer],
    factors: &[Uni<Fp>],
    prime: u64,
    budget: &Budget,
) -> Result<(Vec<Vec<Integer>>, Integer), OutOfTime> {
    let image = Prime(prime).polynomial(q);
    let inverses: Vec<_> =
        factors.iter().map(|factor| (&image / factor).bezout(factor).0).collect();
    let integers = |factor: &Uni<Fp>| factor.0.iter().map(|c| Integer::from(c.value())).collect();
    let mut lifted: Vec<Vec<Integer>> = factors.iter().map(integers).collect();
    let height = q.iter().map(SignificantBits::significant_bits).max().unwrap_or(0);
    let mut modulus = Integer::from(prime);
    while factors.len() > 1 && modulus.significant_bits() <= height + 2 * q.len() as u64 {
        budget.check()?;
        let next = &modulus * Integer::from(prime);
        let current = product(&q[q.len() - 1], lifted.iter(), &next);
        let error: Vec<_> =
            q.iter().zip(current).map(|(a, b)| (a - b).div_exact(&modulus)).collect();
        let error = Prime(prime).polynomial(&error);
        for ((lifted, factor), inverse) in lifted.iter_mut().zip(factors).zip(&inverses) {
            for (coefficient, digit) in lifted.iter_mut().zip((&(&error * inverse) % factor).0) {
                *coefficient += &modulus * Integer::from(digit.value());
            }
        }
        modulus = next;
    }
    Ok((lifted, modulus))
}

/// `scale` times the product, with the coefficients of least size modulo `modulus`.
fn product<'a>(
    scale: &Integer,
    factors: impl Iterator<Item = &'a Vec<Integer>>,
    modulus: &Integer,
) -> Vec<Integer> {
    let half = modulus >> 1u32;
    factors.fold(vec![scale.clone()], |left, right| {
        let mut product = vec![Integer::ZERO; left.len() + right.len() - 1];
        for (shift, a) in left.iter().enumerate() {
            product[shift..].iter_mut().zip(right).for_each(|(sum, b)| *sum += a * b);
        }
        product.into_iter().map(|c| (c + &half).mod_op(modulus) - &half).collect()
    })
}

fn primitive(coefficients: Vec<Integer>) -> IntegerPolynomial {
    IntegerPolynomial::from_coefficients_asc(coefficients).canonical_primitive_part()
}

/// The quotient over the integers, if there is one.
fn divide(dividend: &[Integer], divisor: &[Integer]) -> Option<Vec<Integer>> {
    let (leading, degree) = (divisor.last()?, divisor.len() - 1);
    // Nearly every false candidate fails here, before the division makes numbers grow.
    if !(&dividend[0]).divisible_by(&divisor[0]) {
        return None;
    }
    let mut rest = dividend.to_vec();
    let mut quotient = vec![Integer::ZERO; dividend.len() - degree];
    for (shift, digit) in quotient.iter_mut().enumerate().rev() {
        *digit = &rest[shift + degree] / leading;
        rest[shift..].iter_mut().zip(divisor).for_each(|(c, d)| *c -= &*digit * d);
    }
    rest.iter().all(|c| *c == 0).then_some(quotient)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::exact::number::tests::polynomial;

    #[test]
    fn products_of_irreducible_polynomials_are_taken_apart() {
        let mut random = Rng::new(7);
        let mut draw = |bound: u64| random.nonzero(bound).cast_signed();
        for _ in 0..20 {
            // The first splits modulo every prime. The others meet Eisenstein's criterion at 2.
            let mut planted = vec![polynomial(&[1, 0, -10, 0, 1]), polynomial(&[0, 1])];
            for _ in 0..3 {
                let mut coefficients = vec![2];
                coefficients.extend((1..draw(7)).map(|_| 2 * draw(1 << 41) - (1 << 41)));
                coefficients.push(2 * draw(1 << 40) + 1);
                planted.push(polynomial(&coefficients));
            }
            let product = planted.iter().cloned().reduce(|a, b| a * b).unwrap();
            let found = factors(&product, &Budget::default()).unwrap();
            assert_eq!(found.len(), planted.len());
            assert!(planted.iter().all(|factor| found.contains(factor)));
        }
    }
}
