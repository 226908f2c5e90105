use num_bigint::BigInt;
use num_rational::BigRational;
use sdpcert_format::read::{limits, number};

#[test]
fn spellings_are_read_exactly_and_in_lowest_terms() {
    #[rustfmt::skip]
    let cases = [
        ("0", "0"), ("-0", "0"), ("0.000e7", "0"), ("+7", "7"), ("007", "7"), ("120", "120"), ("5.", "5"),
        ("-.5", "-1/2"), ("0.1", "1/10"), ("1.25", "5/4"), ("0.8", "4/5"), ("12.5", "25/2"), ("6.4", "32/5"),
        ("1E-3", "1/1000"), ("2.5D+2", "250"), ("25d-1", "5/2"), ("1.50e1", "15"), ("5/2", "5/2"),
        ("-6/4", "-3/2"), ("1/-2", "-1/2"), ("0.5/0.25", "2"),
        ("0.3333333333333333", "3333333333333333/10000000000000000"),
    ];
    for (text, value) in cases {
        assert_eq!(number(text).unwrap().to_string(), value, "{text}");
    }
}

#[test]
fn decimals_agree_with_division() {
    for top in -700..700 {
        for power in 0..6 {
            let expected = BigRational::new(top.into(), BigInt::from(10).pow(power));
            let found = number(&format!("{top}e-{power}")).unwrap();
            assert_eq!(found.into_raw(), expected.into_raw());
        }
    }
}

#[test]
fn other_words_are_refused() {
    #[rustfmt::skip]
    let cases = [
        "", "-", ".", "e5", "1e", "1e+", "1e1.5", "1.2.3", "--1", "1e--1", "nan", "inf", "0x10", "1_000", "1,5",
        "1/", "/2", "1/2/3", "1.0-100", "٣",
    ];
    for text in cases {
        assert_eq!(number(text).unwrap_err().to_string(), format!("`{text}` is not a number"));
    }
    assert_eq!(number("1/0.0").unwrap_err().to_string(), "`1/0.0` divides by zero");
    assert!(!number("nan").unwrap_err().is_past_limit());
}

#[test]
fn limits_are_sharp() {
    assert!(number(&"7".repeat(limits::DIGITS)).is_ok());
    assert!(number("1e1000").is_ok() && number("1e-1000").is_ok());
    let long = "7".repeat(limits::DIGITS + 1);
    for text in [&long, "1e1001", "1e-1001", "1e99999999999999999999999"] {
        assert!(number(text).unwrap_err().is_past_limit());
    }
}

#[test]
fn messages_quote_little_and_no_control_characters() {
    let message = |text: &str| number(text).unwrap_err().to_string();
    assert_eq!(message("\u{1b}[2J"), "`\\u{1b}[2J` is not a number");
    let forty = "x".repeat(40);
    assert_eq!(message(&forty), format!("`{forty}` is not a number"));
    assert_eq!(message(&"x".repeat(41)), format!("`{forty}...` is not a number"));
}

#[test]
fn a_long_number_counts_as_several_entries() {
    let mut tally = limits::Tally::default();
    tally.count(&number("1e300").unwrap(), limits::ENTRIES - 8).unwrap();
    tally.count(&number("1e-999").unwrap(), 2).unwrap();
    assert!(tally.count(&number("1").unwrap(), 1).unwrap_err().is_past_limit());
}
