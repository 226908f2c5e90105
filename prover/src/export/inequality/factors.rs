//! Takes the linear facts of an identity out of its squares, where they stand multiplied out.

use super::term::Term;
use crate::inequality::Polynomial;
use sdpcert_engine::exact::{Number, bridge};
use sdpcert_kernel::polynomial::Monomial;
use sdpcert_kernel::proof::Fact;
use std::collections::BTreeSet;

/// Division lists every variable in each monomial, so with more of them than this it is not tried.
const MOST_VARIABLES: usize = 64;

/// The same terms in so many variables, with `(a - b)^4` for `(a^2 - 2 a b + b^2)^2` if one has the fact `a - b`.
pub fn factored(terms: Vec<Term>, facts: &[Fact], variables: usize) -> Vec<Term> {
    let is_linear = |&k: &usize| {
        let Fact { polynomial, condition } = &facts[k];
        condition.is_signed()
            && polynomial.0.len() > 1
            && polynomial.0.iter().all(|term| term.0.degree() <= 1)
    };
    let used = terms.iter().flat_map(|term| term.facts.iter().copied()).collect::<BTreeSet<_>>();
    let used: Vec<_> = used.into_iter().filter(is_linear).collect();
    if used.is_empty() || variables > MOST_VARIABLES {
        return terms;
    }
    let whole =
        |k: usize| facts[k].polynomial.0.iter().map(|(m, c)| (m, bridge::integer(c).into()));
    let divisors: Vec<_> = used.into_iter().map(|k| (k, dense(whole(k)))).collect();
    let divided = |term: Term| {
        if !term.is_square {
            return term;
        }
        let mut rest = dense(term.polynomial.iter().map(|(m, c)| (m, c.clone())));
        let mut factors = term.facts;
        for (k, divisor) in &divisors {
            while let Some(quotient) = rest.over(divisor).filter(|quotient| !quotient.is_zero()) {
                rest = quotient;
                factors.extend([*k; 2]);
            }
        }
        let sparse =
            |m: Vec<u32>| Monomial(m.into_iter().enumerate().filter(|it| it.1 > 0).collect());
        let rest = rest.0.into_iter().map(|(m, c)| (sparse(m), c)).collect();
        Term { monomial: term.monomial, ..Term::new(term.coefficient, factors, rest, true) }
    };
    terms.into_iter().map(divided).collect()
}

fn dense<'a>(terms: impl Iterator<Item = (&'a Monomial, Number)>) -> Polynomial {
    let exponents = |Monomial(powers): &Monomial| {
        let mut exponents = vec![0; powers.last().map_or(0, |last| last.0 + 1)];
        powers.iter().for_each(|&(variable, k)| exponents[variable] = k);
        exponents
    };
    terms.map(|(m, c)| (exponents(m), c)).collect()
}
