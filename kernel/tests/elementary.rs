//! Each trusted fact about the transcendental functions, on its own, against values to 700 bits.

use Elementary::{Atan, Cos, Exp, Log, Sin};
use num_bigint::{BigInt, Sign};
use num_traits::{Signed, Zero};
use sdpcert_kernel::budget::Budget;
use sdpcert_kernel::polynomial::Scaled;
use sdpcert_kernel::proof::{Definition, Fact};
use sdpcert_kernel::question::{Elementary, Function};
use sdpcert_kernel::statement::{axiom, law};

/// Numbers are integers over `2^BITS`. A value within `2^-NOISE` of zero is taken to be zero.
const BITS: usize = 900;
const NOISE: usize = 650;

fn fraction(above: i64, below: i64) -> BigInt {
    (BigInt::from(above) << BITS) / below
}

fn times(a: &BigInt, b: &BigInt) -> BigInt {
    a * b / fraction(1, 1)
}

fn over(a: &BigInt, b: &BigInt) -> BigInt {
    (a << BITS) / b
}

/// The sum of a series, from its first term and the way from each to the next.
fn series(mut term: BigInt, next: impl Fn(&BigInt, i64) -> BigInt) -> BigInt {
    let (mut sum, mut n) = (BigInt::zero(), 0);
    while !term.is_zero() {
        (sum, n) = (sum + &term, n + 1);
        term = next(&term, n);
    }
    sum
}

/// By other formulas than the kernel's, for `log` and `atan`. Where `log` is not defined, it is 0.
fn value(f: Elementary, x: &BigInt) -> BigInt {
    let (one, square) = (fraction(1, 1), times(x, x));
    match f {
        Exp => series(one, |term, n| times(term, x) / n),
        Sin => series(x.clone(), |term, n| -times(term, &square) / (2 * n * (2 * n + 1))),
        Cos => series(one, |term, n| -times(term, &square) / (2 * n * (2 * n - 1))),
        Log if !x.is_positive() => BigInt::zero(),
        Log if *x > fraction(2, 1) || *x < fraction(1, 2) => value(Log, &(x << BITS).sqrt()) * 2,
        Log => {
            let z = over(&(x - &one), &(x + &one));
            series(&z * 2, |term, n| times(term, &times(&z, &z)) * (2 * n - 1) / (2 * n + 1))
        }
        Atan if x.abs() > fraction(1, 2) => {
            value(Atan, &over(x, &(&one + ((&one + square) << BITS).sqrt()))) * 2
        }
        // Euler's series.
        Atan => {
            let ratio = over(&square, &(&one + &square));
            series(over(x, &(one + square)), |term, n| times(term, &ratio) * (2 * n) / (2 * n + 1))
        }
    }
}

/// Six times the series of the arcsine at 1/2.
fn pi() -> BigInt {
    series(fraction(3, 1), |term, n| term * (2 * n - 1) * (2 * n - 1) / (8 * n * (2 * n + 1)))
}

fn holds(fact: &Fact, values: &[BigInt]) -> bool {
    let terms = fact.polynomial.0.iter().map(|(monomial, c)| {
        let factors = monomial.0.iter().flat_map(|&(v, k)| vec![&values[v]; k as usize]);
        factors.fold(fraction(1, 1), |product, factor| times(&product, factor)) * c
    });
    let sum: BigInt = terms.sum();
    fact.condition.is_met_by(if sum.bits() < (BITS - NOISE) as u64 {
        Sign::NoSign
    } else {
        sum.sign()
    })
}

fn of(f: Elementary, argument: usize) -> Definition {
    Definition::Function(Function::Elementary(f), vec![Scaled::variable(argument)])
}

/// The ends of the ranges, 0, 1/2 and 1, with numbers just beside them, and some far ones.
fn arguments() -> Vec<BigInt> {
    let ends = [-2, 0, 1, 2]
        .into_iter()
        .flat_map(|halves| [-1, 0, 1].map(|side| fraction(512 * halves + side, 1024)));
    ends.chain([-300, -47, -13, -6, 1, 8, 16, 20, 32, 75, 300].map(|tenths| fraction(tenths, 10)))
        .collect()
}

#[test]
fn the_reference_values_have_their_known_digits() {
    let digits = |value: BigInt| ((value * BigInt::from(10).pow(30)) >> BITS).to_string();
    assert_eq!(digits(pi()), "3141592653589793238462643383279");
    assert_eq!(digits(value(Exp, &fraction(1, 1))), "2718281828459045235360287471352");
    assert_eq!(digits(value(Log, &fraction(10, 1))), "2302585092994045684017991454684");
    assert_eq!(digits(value(Sin, &fraction(1, 1))), "841470984807896506652502321630");
}

#[test]
fn every_taylor_bound_holds_and_is_close() {
    for f in [Exp, Log, Sin, Cos, Atan] {
        for x in arguments() {
            let y = value(f, &x);
            for index in (2..26).chain([40, 41]) {
                let facts = axiom(1, &of(f, 0), index, &Budget::for_bytes(0)).unwrap();
                let is_true =
                    |y: BigInt| facts.iter().any(|fact| holds(fact, &[x.clone(), y.clone()]));
                assert!(is_true(y.clone()), "{f:?}, axiom {index}, at {}", (&x * 1024) >> BITS);
                // So the test can fail: near the centre, a value that is slightly off breaks the bound.
                let off = fraction(if index % 2 == 0 { -1 } else { 1 }, 1 << 20);
                let is_near = (&x - fraction((f == Log).into(), 1)).abs() <= fraction(1, 5);
                assert!(index < 12 || !is_near || !is_true(&y + off), "{f:?}, axiom {index}");
            }
        }
        for index in [0, 1, 4098, usize::MAX] {
            assert!(axiom(1, &of(f, 0), index, &Budget::for_bytes(0)).is_err());
        }
    }
}

/// Whether each fact of the law about these terms holds, if there is a law. No function means π.
fn truths(terms: &[(Option<Elementary>, &BigInt)]) -> Option<Vec<bool>> {
    let count = terms.len();
    let define = |(n, (f, _)): (usize, &(Option<Elementary>, _))| {
        f.map_or(Definition::Function(Function::Pi, Vec::new()), |f| of(f, n))
    };
    let definitions = Vec::from_iter(terms.iter().enumerate().map(define));
    let facts = law(&Vec::from_iter((count..).zip(&definitions)), &Budget::for_bytes(0)).ok()?;
    let results = terms.iter().map(|(f, x)| f.map_or_else(pi, |f| value(f, x)));
    let values = Vec::from_iter(terms.iter().map(|term| term.1.clone()).chain(results));
    Some(facts.iter().map(|fact| holds(fact, &values)).collect())
}

#[test]
fn every_law_holds_where_its_conditions_do_and_where_one_does_not() {
    let points = [-30, -10, -3, 0, 1, 10, 11, 25].map(|tenths| fraction(tenths, 10));
    let mut concluded = [false; 14];
    for (p, q) in points.iter().flat_map(|p| points.iter().map(move |q| (p, q))) {
        let (sum, product, one) = (&(p + q), &times(p, q), &fraction(1, 1));
        let tangent = &if product == one { one.clone() } else { over(sum, &(one - product)) };
        let [exp, log, atan] = &[Exp, Log, Atan].map(|f| value(f, p));
        let laws: [&[(Elementary, &BigInt)]; 14] = [
            &[(Exp, p)],
            &[(Exp, p), (Exp, q)],
            &[(Log, p), (Log, q)],
            &[(Atan, p), (Atan, q)],
            &[(Exp, p), (Exp, q), (Exp, sum)],
            &[(Log, p), (Log, q), (Log, product)],
            &[(Atan, p), (Atan, q), (Atan, tangent)],
            &[(Sin, p), (Cos, p)],
            &[(Sin, p), (Cos, p), (Sin, q), (Cos, q), (Sin, sum)],
            &[(Sin, p), (Cos, p), (Sin, q), (Cos, q), (Cos, sum)],
            &[(Exp, p), (Log, exp)],
            &[(Log, p), (Exp, log)],
            &[(Atan, p), (Sin, atan), (Cos, atan)],
            &[(Atan, p)],
        ];
        for (n, terms) in laws.into_iter().enumerate() {
            let mut terms = Vec::from_iter(terms.iter().map(|&(f, x)| (Some(f), x)));
            terms.extend((n == 13).then_some((None, one)));
            let exact = truths(&terms).unwrap();
            concluded[n] |= !exact[..exact.len() - 1].contains(&true);
            assert!(exact.contains(&true), "law {n}");
            for changed in 0..terms.len() {
                let mut terms = terms.clone();
                terms[changed].1 = if changed % 2 == 0 { q } else { one };
                assert!(truths(&terms).unwrap().contains(&true), "law {n}, term {changed}");
            }
        }
    }
    assert_eq!(concluded, [true; 14]);
}

#[test]
fn no_other_functions_have_a_law() {
    let (all, x) = ([None, Some(Exp), Some(Log), Some(Sin), Some(Cos), Some(Atan)], fraction(1, 2));
    let laws = (0..=6).map(|count| {
        let terms =
            |index: usize| Vec::from_iter((0..count).map(|n| (all[index / 6usize.pow(n) % 6], &x)));
        (0..6usize.pow(count)).filter(|&index| truths(&terms(index)).is_some()).count()
    });
    assert_eq!(Vec::from_iter(laws), [0, 1, 7, 4, 0, 2, 0]);
}
