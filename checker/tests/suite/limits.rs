//! Each limit is where the docs say, and past it comes a refusal with exit code 2.

use crate::support::run::{self, CHECKER};
use crate::support::samples::{self, between, feasible, matrix};
use crate::support::*;
use num_bigint::BigInt;
use num_rational::BigRational;
use sdpcert_check::check;
use sdpcert_format::certificate::{Certificate, Claim, Rur, Subject, Values};
use sdpcert_format::problem::{Block, Side};
use std::process::Command;

fn with_bits(bits: usize) -> BigInt {
    BigInt::from(1) << (bits - 1)
}

fn empty_blocks(blocks: Vec<Block>) -> Certificate {
    let psd = blocks.iter().filter(|block| matches!(block, Block::Psd(_))).count();
    claiming(feasible(Side::Matrix, 0, false), "free u 1")
        .with_x(values(1, &[]), vec![witness(&[], &[]); psd])
        .but(|c| {
            if let Subject::Sdp(problem) = &mut c.subject {
                problem.blocks = blocks
            }
        })
}

/// Asserts that a size is allowed at the limit and refused past it, in memory and in a file.
fn assert_limit(limit: usize, of_size: impl Fn(usize) -> Certificate) {
    let verdicts = |certificate: Certificate| {
        let in_memory =
            |certificate: &Certificate| check(certificate).is_err_and(|r| r.is_past_limit());
        let decoded = |bytes: &[u8]| match Certificate::decode(bytes) {
            Ok(certificate) => in_memory(&certificate),
            Err(error) => error.to_string().contains("limit"),
        };
        [in_memory(&certificate), decoded(&certificate.to_binary())]
    };
    assert_eq!(verdicts(of_size(limit)), [false; 2]);
    assert_eq!(verdicts(of_size(limit + 1)), [true; 2]);
}

#[test]
fn rows() {
    assert_limit(1 << 22, |rows| empty_blocks(vec![Block::Free(rows - 1), Block::Nonnegative(1)]));
    assert!(check(&empty_blocks(vec![Block::Psd(usize::MAX); 2])).unwrap_err().is_past_limit());
}

#[test]
fn degree() {
    assert_limit(1024, |degree| samples::interior().but(|c| c.rur.q0 = poly(&vec![1; degree + 1])));
}

#[test]
fn bits_of_an_integer() {
    assert_limit(1 << 20, |bits| samples::interior().but(|c| c.rur.q0 = vec![with_bits(bits)]));
    assert_limit(1 << 20, |bits| {
        samples::interior().but(|c| c.x().witnesses[0].kernel.denominator = with_bits(bits))
    });
    assert_limit(1 << 20, |bits| {
        matrix(&[&[1]], definite(&[0], &[&[1]]))
            .but(|c| c.x().witnesses[0].factor[0][0] = with_bits(bits))
    });
    let too_long = samples::interior().but(|c| c.rur.q0 = vec![with_bits((1 << 20) + 1)]);
    assert!(Certificate::decode(&too_long.to_binary()).is_err());
}

#[test]
fn bits_of_a_fraction() {
    let lower = |value| {
        samples::lower_bound().but(|c| c.claim = Claim::Bounds { lower: Some(value), upper: None })
    };
    assert_limit(1 << 17, |bits| lower(BigRational::from(-with_bits(bits))));
    assert_limit(1 << 17, |bits| lower(BigRational::new_raw(1.into(), with_bits(bits))));
    assert_limit(1 << 17, |bits| {
        samples::bounds().but(|c| {
            if let Subject::Sdp(p) = &mut c.subject {
                p.constraints[0].rhs = with_bits(bits).into()
            }
        })
    });
}

#[test]
fn digits_in_json() {
    let json = samples::lower_bound().but(|c| c.claim = between(Some("-7"), None)).to_json();
    let with_digits =
        |digits| Certificate::decode(json.replace("-7", &"1".repeat(digits)).as_bytes());
    assert!(with_digits(39_457).is_ok());
    for digits in [39_458, 10_000_000] {
        assert!(with_digits(digits).unwrap_err().to_string().contains("limit of 131072 bits"));
    }
}

#[test]
fn exponents() {
    for sign in [1, -1] {
        assert_limit(1 << 20, |e| {
            matrix(&[&[1]], definite(&[sign * i32::try_from(e).unwrap()], &[&[]]))
        });
    }
}

#[test]
fn degree_of_a_sum_of_squares() {
    let absurd = samples::sos().but(|c| {
        if let Subject::Sos(sos) = &mut c.subject {
            sos.degree = u32::MAX
        }
    });
    assert!(check(&absurd).unwrap_err().is_past_limit());
}

#[test]
fn bytes_of_a_file() {
    let refusal = |length| Certificate::decode(&vec![0; length]).unwrap_err().to_string();
    assert!(refusal(1 << 28).contains("not an sdpcert certificate"));
    assert!(refusal((1 << 28) + 1).contains("limit of 268435456 bytes"));
}

/// A stored certificate must never come to cost more than its budget, so a rise needs a reason.
#[test]
fn the_work_is_the_same_on_every_machine() {
    let long = samples::sqrt2().expanded_by(&[i64::MAX, i64::MIN]).expanded_by(&[
        -470_832,
        665_857 / 2,
        7,
    ]);
    let mut certificates = vec![long, crate::section6::at_the_root_zero()];
    certificates.extend([samples::degenerate(), samples::irrational_face(), samples::bounds()]);
    // A tiny q0 takes several refinements, and a zero that q does not divide takes Sturm-Tarski.
    let tiny = (0..300).fold(poly(&[1]), |p, _| times(&p, &poly(&[-1, 1])));
    let over_root_two = rur(&[-2, 0, 1], &[1], "1", "2");
    certificates.push(empty_blocks(vec![]).but(|c| c.rur = Rur { q0: tiny, ..over_root_two }));
    let zero = times(&poly(&[-2, 0, 1]), &[with_bits(127)]);
    certificates.push(
        claiming(feasible(Side::Matrix, 0, false), "nonnegative s 1")
            .with_x(Values { denominator: 1.into(), entries: vec![(at(0, 0, 0), zero)] }, vec![])
            .but(|c| c.rur = rur(&[6, -4, -3, 2], &[1], "1", "10/7")),
    );
    let work: Vec<_> = certificates.iter().map(|c| check(c).unwrap().work()).collect();
    for (certificate, (_, allowed)) in certificates.iter().zip(&work) {
        assert_eq!(*allowed, (1 << 33) + (certificate.binary_len() << 14));
    }
    assert_eq!(
        work.iter().map(|(used, _)| *used).collect::<Vec<_>>(),
        [391_838, 326_919, 76_250, 201_181, 40_303, 4_117_785, 165_212]
    );
}

/// Small certificates that ask for as much time or memory as they can.
#[cfg(unix)]
mod greedy {
    use super::*;

    /// Asserts a refusal within 3 GB of address space and a minute of processor time.
    fn assert_refused(certificate: &Certificate) {
        let bytes = certificate.to_binary();
        assert!(bytes.len() < 150_000, "{} bytes", bytes.len());
        let capped = r#"ulimit -v 3000000 && ulimit -t 60 && exec "$0" cert"#;
        let outcome =
            run::in_folder(&[("cert", &bytes)], Command::new("sh").args(["-c", capped, CHECKER]));
        assert_eq!(outcome.code, Some(2), "{outcome:?}");
        assert!(outcome.stderr.contains("limit"), "{outcome:?}");
    }

    #[test]
    fn many_steps_on_a_huge_empty_block() {
        for size in [1 << 22, 1 << 20] {
            let idle = |c: Certificate, _| c.with_step(multipliers(&[]), vec![witness(&[], &[])]);
            assert_refused(&(0..100).fold(empty_blocks(vec![Block::Psd(size)]), idle));
        }
    }

    #[test]
    fn a_long_sturm_sequence() {
        let q: Vec<i64> = (1..=1025).map(|i: i64| i.pow(5) % 1_000_003).collect();
        assert_refused(&samples::interior().but(|c| c.rur.q = poly(&q)));
    }

    #[test]
    fn an_interval_with_long_ends() {
        let q = poly(&[vec![-2], vec![0; 1022], vec![1]].concat());
        assert_refused(
            &samples::interior()
                .but(|c| (c.rur.q, c.rur.interval.upper) = (q, with_bits(1 << 17).into())),
        );
    }

    #[test]
    fn huge_exponents() {
        let exponents: Vec<i32> =
            (0..3000).map(|i| if i == 0 { -1 << 20 } else { 1 << 20 }).collect();
        assert_refused(&matrix(&[&[1][..]; 3000], definite(&exponents, &[&[][..]; 3000])));
    }

    #[test]
    fn a_product_that_fills_in() {
        let row: String = (2..=5000).map(|j| format!(" + 2*X[1,{j}]")).collect();
        let y: Vec<_> = (1..5000).map(|j| ((0, j), &[7][..])).collect();
        let certificate =
            claiming(samples::infeasible(Side::Matrix), &format!("psd X 5000; X[1,1]{row} = 0"))
                .with_step(multipliers(&[(0, &[1])]), vec![witness(&[0], &y)]);
        assert_refused(&certificate);
    }

    #[test]
    fn a_huge_gram_problem() {
        for text in [
            "x^98 + y^98 + 1; subject to x >= 0, y >= 0, x*y >= 0; degree 196",
            "variables a, b, c, d, e, f; a; degree 1000",
        ] {
            assert_refused(&samples::not_sos().about(text));
        }
    }

    #[test]
    fn an_endless_file() {
        let outcome = run::in_folder(&[], Command::new(CHECKER).arg("/dev/zero"));
        assert_eq!(outcome.code, Some(2));
        assert!(outcome.stderr.contains("limit"), "{outcome:?}");
    }
}
