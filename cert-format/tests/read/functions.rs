//! The transcendental functions, π, and exponents that are no fractions.

use crate::assert_refused;
use crate::logic::{assert_means, statement};
use sdpcert_format::read;

#[test]
fn each_spelling_has_its_meaning_and_reads_back() {
    #[rustfmt::skip]
    assert_means(&[
        ("ln(x) + arctan(x) < exp(sin(cos(x)))", "log(x) + atan(x) < exp(sin(cos(x)))"),
        (r"\ln\left(1 + x\right) \le \exp{x} + \pi", "log(1 + x) <= exp(x) + pi"),
        (r"2\sin x \cos x = \sin 2x", "2*sin(x)*cos(x) = sin(2*x)"),
        (r"\sin^2 x + cos²(x) = sin(x)^2", "sin(x)^2 + cos(x)^2 = sin(x)^2"),
        ("y*tan(x) > tan(x)/x", "y*(sin(x)/cos(x)) > sin(x)/cos(x)/x"),
        ("sinh(x) < cosh(x)", "(exp(x) - exp(-x))/2 < (exp(x) + exp(-x))/2"),
        ("tanh(x) < 1", "(exp(x) - exp(-x))/(exp(x) + exp(-x)) < 1"),
        ("2e^x > e^{-x^2}", "2*exp(x) > exp(-x^2)"),
        ("2^x > x^y + x^(1/2) + 3^0.0001", "exp(x*log(2)) > exp(y*log(x)) + sqrt(x) + exp(1/10000*log(3))"),
        ("2π x > e^pi", "2*pi*x > exp(pi)"),
        ("diff(sin(x), x) <= 1", "cos(x) <= 1"),
    ]);
}

#[test]
fn declared_names_stay_variables() {
    let read = |text: &str| statement(text.as_bytes()).unwrap();
    for text in ["variables pi; pi > 3", "variables atan, x; atan(x) > 0", "e^2 > 0"] {
        assert!(!read(text).expressions().any(|side| side.is_transcendental()), "{text}");
    }
    assert_eq!(read("variables pi; sin(pi) > 0").variables, ["pi"]);
    let (_, warnings) = read::proposition(b"variables atan, x; atan(x) > 0", &[]).unwrap();
    assert!(warnings.iter().any(|each| each.to_string().contains("could be the function")));
}

#[test]
fn two_readings_are_refused() {
    #[rustfmt::skip]
    assert_refused(statement, &[
        ("e^x > e", "line 1: `e^x` could be an exponential"),
        ("variables e, x; e^x > 0", "line 1: `e^x` could be an exponential"),
        (r"\sin x / x < 1", "line 1: `x` may or may not be the whole argument"),
        (r"\sin x y < 1", "line 1: `x` may or may not be the whole argument"),
        (r"\log x^2 < 1", "line 1: `x` may or may not be the whole argument"),
        (r"\log (1 + x)^2 < 1", "line 1: `(1 + x)` may or may not be the whole argument"),
        (r"\sin^{-1} x < 2", "line 1: `{-1}` could be a power of the value or of the function"),
        ("x^0.0001 > 0", "line 1: the degree exceeds"),
        ("(-1)^n < 2", "line 1: `(-1)` must be positive"),
        ("variables atan, x; atan(x) > sin(x)", "`atan` is a function here"),
        ("find k; log(k*x) < x", "an unknown cannot stand"),
    ]);
}
