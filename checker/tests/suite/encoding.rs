//! Both encodings give back what was written, and refuse every other spelling.

use crate::support::samples::{self, between};
use crate::support::*;
use num_bigint::BigInt;
use num_rational::BigRational;
use sdpcert_check::check;
use sdpcert_format::certificate::{Certificate, Claim, Subject};

fn refusal(bytes: &[u8]) -> String {
    Certificate::decode(bytes).unwrap_err().to_string()
}

fn round_trips(certificate: &Certificate) -> bool {
    let (binary, json) = (certificate.to_binary(), certificate.to_json());
    let reads_back = |bytes: &[u8]| Certificate::decode(bytes).as_ref() == Ok(certificate);
    reads_back(&binary)
        && reads_back(json.as_bytes())
        && certificate.binary_len() == binary.len() as u64
}

#[test]
fn a_refusal_escapes_what_it_quotes() {
    let text = samples::sos().to_json().replace(r#""q0""#, r#""\u001b[2J""#);
    assert!(refusal(text.as_bytes()).contains(r"unknown field `\u{1b}[2J`"));
}

#[test]
fn samples_round_trip() {
    for (name, certificate) in samples::all() {
        assert!(round_trips(&certificate), "{name}");
        let with_mark = format!("\u{feff} \r\n{}", certificate.to_json());
        assert_eq!(Certificate::decode(with_mark.as_bytes()), Ok(certificate));
    }
}

#[test]
fn any_numbers_round_trip() {
    fn property(numbers: Vec<(i64, u8, i8)>, index: usize, exponent: i32, name: String) -> bool {
        let integers: Vec<BigInt> =
            numbers.iter().map(|&(a, shift, b)| (BigInt::from(a) << shift >> 64) + b).collect();
        let ratio = |pair: &[BigInt]| BigRational::new(pair[0].clone(), &pair[1] * &pair[1] + 1);
        let mut ratios = integers.windows(2).map(ratio);
        let mut certificate = samples::bounds();
        certificate.claim = Claim::Bounds { lower: ratios.next(), upper: ratios.next() };
        certificate.problem_sha256 = name;
        let witness = &mut certificate.x().witnesses[0];
        (witness.pivots[0], witness.exponents[0], witness.factor[0]) = (index, exponent, integers);
        round_trips(&certificate)
    }
    holds(200, property as fn(_, _, _, _) -> _);
}

#[test]
fn integers_take_the_fewest_bytes() {
    let with = |n: &BigInt| samples::interior().but(|c| c.rur.q0 = vec![n.clone()]);
    let base = with(&BigInt::ZERO).binary_len();
    for bytes in 1..=10 {
        let edge: BigInt = BigInt::from(1) << (8 * bytes - 1);
        for (n, length) in [
            (&edge - 1, bytes),
            (-&edge, bytes),
            (edge.clone(), bytes + 1),
            (-&edge - 1, bytes + 1),
        ] {
            assert_eq!(with(&n).binary_len(), base + length, "{n}");
            assert!(round_trips(&with(&n)));
        }
    }
}

/// The example of docs/certificate.md, byte for byte.
#[test]
fn the_canonical_encoding_is_as_documented() {
    let certificate = samples::strongly_infeasible();
    let subject = [0, 1, 0, 2, 0, 0, 0, 1, 1, 1, 1, 0, 0, 0, 1, 1, 1, 1, 1, 0xFF, 1, 3];
    assert!(
        certificate
            .to_binary()
            .starts_with(&[b"\x89SDPCERT\x01\x01\x00", &subject[..], &[64]].concat())
    );
    assert_eq!(
        certificate.subject.sha256(),
        "28a982b381862601eed1bfe24d1dad8af66cd9920f815ffdf9a1f84bd664cbd9"
    );
}

/// A name, the text of a document that must be refused, and part of the reason.
#[rustfmt::skip]
pub fn damaged_documents() -> Vec<(&'static str, String, &'static str)> {
    let json = samples::bounds().to_json();
    let with = |old: &str, new: &str| { assert!(json.contains(old), "{old}"); json.replacen(old, new, 1) };
    let plain = "not written in plain decimal digits";
    let denominator = |new: &str| with(r#""denominator":"12""#, &format!(r#""denominator":{new}"#));
    vec![
        ("empty", String::new(), "not an sdpcert certificate"),
        ("other-json", r#"{"q": ["0", "1"]}"#.into(), "not an sdpcert certificate"),
        ("later-version", with(r#""version":1"#, r#""version":3,"new":0"#), "format version 3"),
        ("no-version", with(r#""version":1,"#, ""), "missing field `version`"),
        ("cut-off", json[..json.len() / 2].into(), "EOF"),
        ("trailing-text", json.clone() + "{}", "trailing characters"),
        ("unknown-top-key", with(r#""version":1"#, r#""version":1,"note":0"#), "unknown field `note`"),
        ("unknown-key", with(r#""q0":"#, r#""q1":[],"q0":"#), "unknown field `q1`"),
        ("unknown-claim-key", with(r#""lower":"#, r#""tight":true,"lower":"#), "unknown field `tight`"),
        ("repeated-key", with(r#""q0":"#, r#""q0":["1"],"q0":"#), "duplicate field `q0`"),
        ("repeated-claim-key", with(r#""lower":"#, r#""lower":"9","lower":"#), "duplicate field `lower`"),
        ("two-claims", with(r#""3/2"}"#, r#""3/2"},"infeasible":{"side":"lmi"}"#), "damaged"),
        ("missing-key", with(r#""lower":"4/3","#, ""), "missing field `lower`"),
        ("number-for-integer", denominator("12"), "an integer written as a string"),
        ("plus-sign", denominator(r#""+12""#), plain),
        ("leading-zero", denominator(r#""012""#), plain),
        ("minus-zero", denominator(r#""-0""#), plain),
        ("underscore", denominator(r#""1_2""#), plain),
        ("no-digits", denominator(r#""""#), plain),
        ("decimal-point", with("3/2", "1.5"), plain),
        ("unreduced", with("3/2", "6/4"), "not in lowest terms"),
        ("long-unreduced", with("3/2", &format!("3{0}/2{0}", "0".repeat(50))), "not in lowest terms"),
        ("negative-denominator", with("3/2", "-3/-2"), "not in lowest terms"),
        ("zero-denominator", with("3/2", "1/0"), "not in lowest terms"),
        ("denominator-one", with("3/2", "3/1"), "an integer is written as a fraction"),
        ("negative-index", with(r#""pivots":[0"#, r#""pivots":[-1"#), "invalid value"),
    ]
}

#[test]
fn damaged_json_is_refused_with_its_cause() {
    for (name, text, cause) in damaged_documents() {
        assert!(refusal(text.as_bytes()).contains(cause), "{name}: {}", refusal(text.as_bytes()));
    }
}

#[test]
fn a_list_that_is_none_is_named() {
    let json = samples::sos().to_json().replace(r#""steps":[]"#, r#""steps":0"#);
    assert!(refusal(json.as_bytes()).contains("expected a sequence"), "{json}");
}

#[test]
fn damaged_binary_is_refused_with_its_cause() {
    let bytes = samples::strongly_infeasible().to_binary();
    let with = |at: usize, new: &[u8]| refusal(&[&bytes[..at], new, &bytes[at + 1..]].concat());
    for length in 8..bytes.len() {
        assert_eq!(refusal(&bytes[..length]), "the certificate is damaged: it is cut off");
    }
    assert!(refusal(&[&bytes[..], &[0]].concat()).contains("trailing bytes"));
    assert!(with(0, b"S").contains("not an sdpcert certificate"));
    assert!(with(8, &[2]).ends_with("format version 2, which only `Theorem::decode` reads"));
    assert!(with(8, &[9]).contains("format version 9, and this program reads versions 1 to"));
    assert!(with(9, &[4]).contains("variant index"));
    // The number of blocks: padded, and then absurd.
    assert!(with(12, &[251, 1, 0]).contains("padded number"));
    assert!(with(12, &[253, 255, 255, 255, 255, 255, 255, 255, 127]).contains("damaged"));
    // The numerator of -1/3: padded, and then not in lowest terms.
    assert!(with(29, &[2, 0xFF]).contains("padded number"));
    assert!(with(30, &[6]).contains("lowest terms"));
}

#[test]
fn no_flipped_bit_gets_a_false_claim_through() {
    let bytes = samples::degenerate().to_binary();
    for bit in 0..8 * bytes.len() {
        let mut damaged = bytes.clone();
        damaged[bit / 8] ^= 1 << (bit % 8);
        if let Ok(certificate) = Certificate::decode(&damaged) {
            assert_eq!(certificate.to_binary(), damaged);
            assert!(check(&certificate).is_err() || oracle::is_true(&certificate));
        }
    }
}

/// A certificate that was never encoded can hold what no file can.
#[test]
fn fractions_built_in_memory_must_be_in_lowest_terms_too() {
    for (numerator, denominator) in [(-3, -2), (6, 4), (1, 0), (0, 2)] {
        let bad = || BigRational::new_raw(numerator.into(), denominator.into());
        let in_subject = |c: &mut Certificate| match &mut c.subject {
            Subject::Sdp(problem) => problem.constraints[0].rhs = bad(),
            Subject::Sos(sos) => sos.polynomial[0].1 = bad(),
        };
        let certificates = [
            samples::bounds().but(|c| {
                c.claim = Claim::Bounds { lower: Some(fraction("0")), upper: Some(bad()) }
            }),
            samples::bounds()
                .but(|c| (c.claim, c.rur.interval.upper) = (between(Some("0"), Some("2")), bad())),
            samples::bounds().but(in_subject),
            samples::sos().but(in_subject),
        ];
        for certificate in certificates {
            assert!(check(&certificate).unwrap_err().to_string().contains("lowest terms"));
        }
    }
}

#[test]
fn json_keys_of_one_object_are_indented_alike() {
    let json = samples::degenerate().to_json();
    let indent =
        |key: &str| json.lines().find_map(|line| line.find(&format!("\"{key}\":"))).unwrap();
    assert_eq!(indent("claim"), indent("steps"));
}
