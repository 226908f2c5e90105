//! Text with two readings keeps the one that a release gave it, and the other is named.

use crate::{assert_refused, assert_warned};
use sdpcert_format::read;

fn warnings(text: &str) -> Vec<String> {
    let (_, warnings) = read::statement_and_warnings(text.as_bytes(), &[]).unwrap();
    warnings.iter().map(ToString::to_string).collect()
}

#[test]
fn a_statement_names_its_other_reading() {
    for word in ["if", "when", "where", "such that", "s.t.", "subject to", ", given"] {
        let found = warnings(&format!("x > 0 for x > 1 and x > 5 {word} x > 2"));
        assert!(
            matches!(&found[..], [one] if one.contains("`x > 5` could be a hypothesis, or a second goal")),
            "{word}: {found:?}"
        );
    }
    #[rustfmt::skip]
    let cases = [
        ("x > 0 s.t. x > 1 and x > 5 s.t. x > 2", "line 1: `x > 5` could be a hypothesis"),
        ("x > 0 such that x > 1\nand y > 5 such that y > 2", "line 2: `y > 5` could be a hypothesis"),
        ("√(x-1)² = x - 1", "line 1: `(x-1)` could have the power after it under the root"),
        ("∛x ^2 >= 0", "line 1: `x` could have the power"),
        ("√(a+b)(a+c) >= 0", "line 1: `(a+b)` could have the factor"),
        ("√x y >= 0", "line 1: `x` could have the factor"),
        ("|2|-x|-1| <= 2", "line 1: the bars around `-x` could be nested"),
        ("|2| - x|-1| <= 2", "line 1: the bars around `- x` could be nested"),
        ("[x/2] = x/2", "line 1: `[x/2]` could be the integer part"),
        ("[(x + 1)/2]^2 <= x", "line 1: `[(x + 1)/2]` could be the integer part"),
        ("{x} < 1", "line 1: `{x}` could be the fractional part"),
        ("0.1(6) > x", "line 1: `0.1(6)` could be a repeating decimal"),
        ("e > 2", "line 1: `e` could be a variable or the constant, which is `exp(1)`"),
    ];
    for (text, start) in cases {
        let found = warnings(text);
        assert!(matches!(&found[..], [one] if one.starts_with(start)), "{text}: {found:?}");
    }
}

#[test]
fn an_ordinary_statement_has_no_warning() {
    for text in [
        "a + b >= 2 for a > 0, b > 0 such that a*b = 1",
        "a + b >= 2 for all a, b > 0 such that a*b = 1",
        "a + b >= 2\ngiven a > 1, b > 2\ngiven a < b",
        "if a > 1 and b > 2 such that a < b then a + b > 3",
        "√2 x + √(x + 1)√(x + 2) + √3/2 + sqrt(x)^2 >= √(x) given x > 0",
        "|x|-2|y| <= |x| + y|z| + |x||y|",
        "[(a - b)^2 + (b - c)^2]/2 >= 0",
        r"\frac{a}{b} + {a}^{2} + \sqrt{b}^2 >= 0.5(a + b)",
        "a + b + c + d + e >= 0",
        "variables e; e > 2",
    ] {
        assert_eq!(warnings(text), [""; 0], "{text}");
    }
}

#[test]
fn an_option_has_no_line() {
    let (_, warnings) = read::statement_and_warnings(b"x > 0", &["[x/2] > 1".into()]).unwrap();
    assert_eq!(
        warnings.iter().map(|w| (w.line, w.reading)).collect::<Vec<_>>(),
        [(None, "parentheses")]
    );
}

#[test]
fn what_the_first_release_read_keeps_its_reading() {
    #[rustfmt::skip]
    let cases = [
        ("lmi x, y\n0 <= x, y <= 1", "lmi x, y; 0 <= x; y <= 1", "two bounds"),
        ("lmi x, y, r\n-r <= x, y <= r", "lmi x, y, r; -r <= x; y <= r", "two bounds"),
        ("lmi a, b\n0 <= a\n  - b <= 1", "lmi a, b; 0 <= a; -b <= 1", "a new constraint"),
        ("lmi x, y\nx = 2 -y = 3", "lmi x, y; x = 2 - y = 3", "one chain"),
        ("lmi t\nt >= 1 (2)", "lmi t; t >= 2", "a factor"),
        ("lmi t\n2. t <= 4", "lmi t; 2t <= 4", "a number"),
        ("lmi t\nt = 2^1/2", "lmi t; t = 1", "a quotient, not a root"),
        ("lmi t\nt = 1/2(1 + 2)", "lmi t; t = 3/2", "a quotient times the next factor"),
        ("lmi t\nt + 0*u = 1", "lmi t; t = 1", "a variable that cancels"),
        ("x^2 + 2 rate", "x^2 + 2*rate", "one variable"),
        ("x^2 + 1.5d1", "x^2 + 15", "a number with an exponent"),
        ("max - x^2", "-x^2 + max", "one variable"),
        ("1\n1\n1\n1\n1 1 1 1 0.5 * 1/2", "psd X 1; x11/2 = 1", "a comment"),
        ("psd X 1\nx11 = 1 # a\u{2028}x11 = 2\n", "psd X 1; x11 = 1; x11 = 2", "a line of its own"),
    ];
    for (text, plain, reading) in cases {
        let [file, plain] = [text, plain].map(|text| read::file(text.as_bytes()).unwrap());
        assert_eq!(file.question.sha256(), plain.question.sha256(), "{text}");
        let readings: Vec<_> = file.warnings.iter().map(|warning| warning.reading).collect();
        assert_eq!((readings, plain.warnings), (vec![reading], vec![]), "{text}");
    }
}

#[test]
fn the_same_doubt_is_refused_in_text_that_no_release_read() {
    #[rustfmt::skip]
    assert_refused(read::file, &[
        ("lmi x, y\n0 < x, y < 1", "line 2: `0 < x` and `y < 1` could be two bounds"),
        ("lmi x, y\n0 <= x, y <= 1\nx^2 <= y", "line 2: `0 <= x` and `y <= 1` could be two bounds"),
        ("symmetric P 2\np11 = 2^1/2", "line 2: `2^1/2` has two readings"),
    ]);
}

#[test]
fn a_repeating_decimal_is_no_product() {
    for text in ["0.(3)", "1.(3)", "0.0(142857)", "-0.(3)^2"] {
        let error = read::constant(text).unwrap_err().to_string();
        assert!(error.contains("could be a repeating decimal"), "{error}");
    }
}

#[test]
fn a_point_before_a_star_could_be_entrywise() {
    assert_warned(&[(
        "symmetric P 2\nlet A = [1, 2; 2, 1]\ntrace(A^2.*P) = 1",
        "line 3: `A^2.*P` could have `.*`",
    )]);
}

#[test]
fn a_doubt_on_every_line_is_reported_a_few_times() {
    let text = format!("lmi t\n{}", "t >= 1 (2)\n".repeat(100));
    assert_eq!(read::file(text.as_bytes()).unwrap().warnings.len(), 5);
}
