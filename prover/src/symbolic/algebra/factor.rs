//! Factors a square-free integer polynomial, by the method of Zassenhaus: factor it modulo a
//! prime, lift the factors to a power of that prime, and try their products.

use super::Stop;
use super::rur::residue;
use crate::Undecided;
use malachite::base::num::arithmetic::traits::{DivExact, DivisibleBy, Gcd, Mod};
use malachite::base::num::basic::traits::Zero;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Natural};
use polycore::sample::Rng;
use polycore::{Fp, Primes, Uni};

/// Factoring modulo `p` takes time in proportion to its length, and lifting in inverse proportion.
const PRIME_BOUND: u64 = 1 << 24;

/// The irreducible factors of a square-free `q` with a positive leading coefficient.
pub fn factors(q: &[Integer], stop: &Stop) -> Result<Vec<Vec<Integer>>, Undecided> {
    let (prime, image) = Primes::below(PRIME_BOUND)
        .map(|prime| (prime, reduce(q, prime)))
        .find(|(_, image)| image.0.len() == q.len() && image.gcd(&image.derivative()).deg() == 0)
        .ok_or_else(|| Undecided::SolverFailed("q is not square-free".into()))?;
    let (mut local, modulus) = lift(q, &modular_factors(image.monic(), prime, stop)?, prime, stop)?;

    let (mut found, mut rest, mut size) = (Vec::new(), q.to_vec(), 1);
    let mut subset = vec![0];
    while 2 * size <= local.len() {
        stop.check()?;
        let chosen = subset.iter().map(|&index| &local[index]);
        let candidate = primitive(product(&rest[rest.len() - 1], chosen, &modulus));
        if let Some(cofactor) = divide(&rest, &candidate) {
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

/// Steps to the next subset of `0..count` of the same size, in lexicographic order, if there is one.
pub fn next_subset(subset: &mut [usize], count: usize) -> bool {
    let size = subset.len();
    let Some(place) = (0..size).rfind(|&place| subset[place] + size - place < count) else {
        return false;
    };
    let values = subset[place] + 1..;
    subset[place..].iter_mut().zip(values).for_each(|(slot, value)| *slot = value);
    true
}

fn reduce(polynomial: &[Integer], prime: u64) -> Uni<Fp> {
    Uni::new(polynomial.iter().map(|c| residue(c, prime)).collect())
}

/// The monic irreducible factors modulo the prime, by the method of Cantor and Zassenhaus.
fn modular_factors(mut rest: Uni<Fp>, prime: u64, stop: &Stop) -> Result<Vec<Uni<Fp>>, Undecided> {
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
            stop.check()?;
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
    stop: &Stop,
) -> Result<(Vec<Vec<Integer>>, Integer), Undecided> {
    let image = reduce(q, prime);
    let inverses: Vec<_> =
        factors.iter().map(|factor| (&image / factor).bezout(factor).0).collect();
    let integers = |factor: &Uni<Fp>| factor.0.iter().map(|c| Integer::from(c.value())).collect();
    let mut lifted: Vec<Vec<Integer>> = factors.iter().map(integers).collect();
    let height = q.iter().map(SignificantBits::significant_bits).max().unwrap_or(0);
    let mut modulus = Integer::from(prime);
    while factors.len() > 1 && modulus.significant_bits() <= height + 2 * q.len() as u64 {
        stop.check()?;
        let next = &modulus * Integer::from(prime);
        let current = product(&q[q.len() - 1], lifted.iter(), &next);
        let error: Vec<_> =
            q.iter().zip(current).map(|(a, b)| (a - b).div_exact(&modulus)).collect();
        let error = reduce(&error, prime);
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

fn primitive(polynomial: Vec<Integer>) -> Vec<Integer> {
    let content = polynomial.iter().fold(Natural::ZERO, |gcd, c| gcd.gcd(c.unsigned_abs_ref()));
    let content = Integer::from(content);
    polynomial.into_iter().map(|c| c.div_exact(&content)).collect()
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
