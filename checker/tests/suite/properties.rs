//! On random input the checker's root counts, signs and dominance test agree with the oracle's.

use crate::support::oracle::{self, Alpha, over_q};
use crate::support::samples::{feasible, matrix};
use crate::support::*;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Signed;
use quickcheck::TestResult;
use sdpcert_check::check;
use sdpcert_format::certificate::{Interval, Polynomial, Rur};
use sdpcert_format::problem::Side;
use std::cmp::Ordering;

/// Small coefficients make zeros, and so gaps in the degrees of a Sturm sequence, common.
fn small(coefficients: &[i8], length: usize) -> Polynomial {
    let coefficients: Vec<i64> =
        coefficients.iter().take(length).map(|&c| i64::from(c % 4)).collect();
    times(&poly(&coefficients), &poly(&[1]))
}

/// The sign that the checker finds for `p(α)`, or why it finds no α.
fn sign(q: &Polynomial, interval: &Interval, p: &Polynomial) -> Result<Ordering, String> {
    let certificate = claiming(feasible(Side::Matrix, 1, false), "nonnegative s 1")
        .with_x(values(1, &[(at(0, 0, 0), &[1])]), vec![])
        .but(|c| c.x().values.entries[0].1 = p.clone())
        .but(|c| c.rur = Rur { q: q.clone(), q0: poly(&[1]), interval: interval.clone() });
    match check(&certificate).map_err(|rejection| rejection.to_string()) {
        Ok(_) => Ok(Ordering::Greater),
        Err(message) if message.ends_with("has rank 0, not 1") => Ok(Ordering::Equal),
        Err(message) if message.ends_with("is negative") => Ok(Ordering::Less),
        Err(message) => Err(message),
    }
}

/// Ends with the denominator 11 are not roots of a product of small polynomials.
fn elevenths(lower: i32, upper: i32) -> Interval {
    let end = |n: i32| BigRational::new((11 * n + 1).into(), 11.into());
    Interval { lower: end(lower), upper: end(upper) }
}

#[test]
fn sturm_counts_agree_with_descartes() {
    fn property(a: Vec<i8>, b: Vec<i8>, start: u8, width: u8) -> TestResult {
        let q = times(&small(&a, 6), &small(&b, 4));
        if q.len() < 2 {
            return TestResult::discard();
        }
        let lower = i32::from(start % 6) - 4;
        let interval = elevenths(lower, lower + 1 + i32::from(width % 7));
        let expected = if !oracle::is_squarefree(&over_q(&q)) {
            Err("RUR: the polynomial has a repeated root".to_owned())
        } else {
            match oracle::count_roots(&over_q(&q), &interval.lower, &interval.upper) {
                1 => Ok(Ordering::Greater),
                roots => Err(format!("RUR: the interval holds {roots} roots, not one")),
            }
        };
        TestResult::from_bool(sign(&q, &interval, &poly(&[1])) == expected)
    }
    holds(300, property as fn(_, _, _, _) -> _);
}

#[test]
fn signs_agree_with_bisection_at_each_root_of_a_reducible_polynomial() {
    fn property(a: Vec<i8>, b: Vec<i8>, c: Vec<i8>) -> TestResult {
        let (a, b, c) = (small(&a, 4), small(&b, 4), small(&c, 7));
        let q = times(&a, &b);
        let mut tried = false;
        for interval in (-3..3).map(|n| elevenths(n, n + 1)).filter(|_| !c.is_empty()) {
            let Some(alpha) = Alpha::new(&q, &interval) else { continue };
            for p in [c.clone(), times(&a, &c)] {
                assert_eq!(sign(&q, &interval, &p), Ok(alpha.sign(&over_q(&p))));
                tried = true;
            }
        }
        if tried { TestResult::passed() } else { TestResult::discard() }
    }
    holds(100, property as fn(_, _, _) -> _);
}

/// `(α - 1)^n` for `α = 2^(1/d)` is tiny beside its coefficients, and positive.
#[test]
fn signs_survive_heavy_cancellation() {
    for (degree, lower) in [(2, "0"), (3, "-1000"), (7, "1/3")] {
        let q = poly(&[vec![-2], vec![0; degree - 1], vec![1]].concat());
        let mut p = poly(&[1]);
        for n in 1..=400 {
            p = times(&p, &poly(&[-1, 1]));
            if p.len() > degree {
                let top = p.remove(degree);
                p[0] += top * 2;
            }
            if n % 9 == 0 {
                let interval = interval(lower, "3");
                assert_eq!(sign(&q, &interval, &p), Ok(Ordering::Greater));
                assert_eq!(sign(&q, &interval, &times(&p, &poly(&[-1]))), Ok(Ordering::Less));
            }
        }
    }
}

/// The neighbours `floor(α^k 2^n)` and that plus 1 try every enclosure at the edge of its radius.
#[test]
fn signs_are_right_next_to_each_power_of_the_root() {
    for (radicand, lower, upper) in [(2, "1", "2"), (1_000_003, "0", "99"), (-77_777, "-40", "1/7")]
    {
        let q = poly(&[-radicand, 0, 0, 0, 0, 1]);
        for (k, bits) in (1..5).flat_map(|k| (236..262).map(move |bits| (k, bits))) {
            let power: BigInt = BigInt::from(radicand).pow(k) << (5 * bits);
            let floor = power.nth_root(5) - u8::from(power.is_negative());
            for (neighbour, expected) in
                [(floor.clone(), Ordering::Greater), (floor + 1, Ordering::Less)]
            {
                let mut p = vec![BigInt::ZERO; k as usize];
                p[0] = -neighbour;
                p.push(BigInt::from(1) << bits);
                assert_eq!(sign(&q, &interval(lower, upper), &p), Ok(expected));
            }
        }
    }
}

#[test]
fn dominance_is_decided_exactly() {
    fn property(seed: Vec<i8>, more: Vec<i8>) -> TestResult {
        const SIZE: usize = 4;
        if seed.len() + more.len() < 7 {
            return TestResult::discard();
        }
        let mut numbers = seed
            .iter()
            .chain(&more)
            .cycle()
            .zip(0..)
            .map(|(&a, n)| (i64::from(a) + n * n / 3).rem_euclid(5) - 2);
        let mut next = || numbers.next().unwrap();
        let exponents: Vec<i32> = (0..SIZE).map(|_| i32::try_from(next() / 2).unwrap()).collect();
        let starts: Vec<usize> =
            (0..SIZE).map(|i| usize::try_from(next() + 2).unwrap().min(i + 1)).collect();
        let l: Vec<Vec<i64>> = (0..SIZE)
            .map(|i| (0..SIZE).map(|j| next() * i64::from(starts[i] <= j && j <= i)).collect())
            .collect();
        let mut m: Vec<Vec<i64>> = (0..SIZE).map(|i| (i..SIZE).map(|_| next()).collect()).collect();
        let rows: Vec<&[i64]> = (0..SIZE).map(|i| &l[i][starts[i]..=i]).collect();
        let witness = definite(&exponents, &rows);

        // Each diagonal entry becomes the least that makes its row dominant.
        let e = |m: &[Vec<i64>], i: usize, j: usize| {
            let scaled = fraction("2").pow(exponents[i] + exponents[j])
                * BigInt::from(m[i.min(j)][i.abs_diff(j)]);
            scaled - BigInt::from((0..SIZE).map(|k| l[i][k] * l[j][k]).sum::<i64>())
        };
        for i in 0..SIZE {
            m[i][0] = 0;
            while e(&m, i, i) <= (0..SIZE).filter(|&j| j != i).map(|j| e(&m, i, j).abs()).sum() {
                m[i][0] += 1;
            }
        }
        let certificate = |m: &[Vec<i64>]| {
            matrix(&m.iter().map(Vec::as_slice).collect::<Vec<_>>(), witness.clone())
                .expanded_by(&[-3])
        };
        assert!(check(&certificate(&m)).is_ok() && oracle::is_true(&certificate(&m)));
        for i in 0..SIZE {
            let mut lowered = m.clone();
            lowered[i][0] -= 1;
            let rejection = check(&certificate(&lowered)).unwrap_err();
            assert!(rejection.to_string().ends_with(&format!("dominance in row {}", i + 1)));
        }
        TestResult::passed()
    }
    holds(60, property as fn(_, _) -> _);
}
