//! What a verified certificate is said to prove, in words and in JSON.

use crate::support::samples::*;
use crate::support::*;
use sdpcert_check::check;
use sdpcert_format::certificate::Certificate;
use sdpcert_format::problem::Side;
use serde_json::json;

#[track_caller]
fn assert_says(certificate: Certificate, part: &str) {
    let verified = check(&certificate).unwrap();
    assert!(verified.sentence().contains(part), "{}", verified.sentence());
    let (sentence, hash) = (verified.sentence(), &certificate.problem_sha256);
    assert_eq!(verified.to_string(), format!("{sentence}\nProblem SHA-256: {hash}"));
    assert_eq!(verified.claim(), &certificate.claim);
    assert_eq!(verified.problem_sha256(), certificate.problem_sha256);
    assert_eq!(verified.steps(), certificate.steps.len());
}

#[rustfmt::skip]
#[test]
fn about_programs() {
    assert_says(degenerate(), "The matrix side of the semidefinite program with 3 constraints, 1 PSD block of size 3 and 3 scalars is feasible: it has a point of rank 2 with rational entries, and no feasible point has a higher rank.");
    assert_says(degenerate().but(|c| c.claim = feasible(Side::Matrix, 2, false)), "with rational entries.");
    assert_says(crate::section6::at_the_root_zero(), "over a real number field of degree at most 5,");
    assert_says(strongly_infeasible(), "with 1 constraint and 1 PSD block of size 2 is strongly infeasible.");
    assert_says(irrational_face(), "2 PSD blocks of size up to 4 is infeasible, as 3 steps of facial reduction show.");
    assert_says(lmi_infeasible(), "The lmi side of");
    assert_says(bounds(), "are feasible, and the optimal values of both lie between 4/3 and 1.5.");
    assert_says(sqrt2(), "which is the only root v of v^2 - 2 between 1.4 and 1.5, about 1.414213562373095.");
    assert_says(minimum(), "with 1 constraint and 2 scalars attain the same optimal value, which is 11/3.");
}

#[rustfmt::skip]
#[test]
fn one_bound_names_the_side_that_has_the_point() {
    let minimum = |lower, upper| bounds_of_minimum().but(|c| c.claim = between(lower, upper));
    assert_says(lower_bound(), "value at least 4/3, so every feasible point of the lmi side, if there is one, has a value at least 4/3.");
    assert_says(upper_bound(), "value at most 1.5, so every feasible point of the matrix side, if there is one, has a value at most 1.5.");
    assert_says(minimum(Some("8"), None).but(|c| c.x = None), "at least 8, so every feasible point of the matrix side");
    assert_says(minimum(None, Some("9")).but(|c| c.y = None), "at most 9, so every feasible point of the lmi side");
}

#[test]
fn bounds_are_exact_and_approximations_are_rounded() {
    for (lower, shown) in [
        ("-1/200", "-0.005"),
        ("0", "0"),
        ("-3", "-3"),
        ("-2/3", "-2/3"),
        ("1/1024", "0.0009765625"),
    ] {
        assert_says(
            lower_bound().but(|c| c.claim = between(Some(lower), None)),
            &format!("at least {shown},"),
        );
    }
    let shifted = sqrt2().about(&SQRT2.replace("maximise 4", "minimise -2/3 - 4"));
    assert_says(
        shifted.but(|c| c.claim = root_of(&[-14, 12, 9], "-3", "-2")),
        "about -2.080880229039762.",
    );
    let wide = minimum().but(|c| c.claim = root_of(&[-11, 3], "0", "9"));
    assert_says(wide, "root v of 3*v - 11 between 0 and 9, about 3.666666666666667.");
}

#[rustfmt::skip]
#[test]
fn about_polynomials() {
    let bounded = |lower, upper| best_constant().but(|c| c.claim = between(lower, upper));
    assert_says(sos(), "The polynomial x^2 - 2*x + 1 is a sum of squares of real polynomials; it has a Gram matrix of rank 1 with rational entries.");
    assert_says(not_sos(), "The polynomial x^2 - 1 cannot be written as a sum of squares of real polynomials.");
    assert_says(best_constant(), "There is a greatest real constant t for which x^2 + 2*x + 3 - t is a sum of squares of real polynomials, and it is 2.");
    assert_says(best_constant().about("t^2 + 2*t + 3; lower bound"), "constant t' for which t^2 + 2*t + 3 - t' is");
    assert_says(bounded(Some("1"), Some("3")), "such that t >= 1; and there is none with t > 3.");
    assert_says(bounded(Some("1"), None).but(|c| c.y = None), "of real polynomials, such that t >= 1.");
    assert_says(bounded(None, Some("3")).but(|c| c.x = None), "Every real constant t for which x^2 + 2*x + 3 - t is a sum of squares of real polynomials, if there is one, is at most 3.");
}

#[test]
fn a_name_that_could_be_a_product_is_pointed_out() {
    for (text, end) in [
        ("x^2 - 2*x + 1", "with rational entries."),
        ("variables xy; xy^2 - 2*xy + 1", "entries. The only variable is `xy`."),
        ("variables xy, z; xy^2 - 2*xy + 1", "entries. The variables are `xy` and `z`."),
    ] {
        let verified = check(&sos().about(text)).unwrap();
        assert!(verified.sentence().ends_with(end), "{verified}");
    }
}

#[rustfmt::skip]
#[test]
fn every_option_is_stated() {
    let refuted = |text, y| claiming(infeasible(Side::Matrix), text).with_step(multipliers(y), vec![witness(&[], &[])]);
    assert_says(sos().about("-x^2 + 2*x - 1; multiplier -1"), "The polynomial (-1) * (-x^2 + 2*x - 1) is a sum");
    assert_says(refuted("x^2; degree 0", &[(1, &[-1])]), "cannot be written as a sum of squares of real polynomials, with every summand of degree at most 0.");
    assert_says(refuted("x; lower bound", &[(1, &[-1])]), "There is no real constant t for which x - t is a sum of squares of real polynomials.");
    assert_says(sos().about("x^2 - 2*x + 1; subject to x^3 >= 0, x^4 = 1; degree 2"), "polynomials, plus a sum of squares times (x^3), plus a multiple of (x^4 - 1), with every summand of degree at most 2;");
    let long: String = (3..44).map(|n| format!(" + x^{n}")).collect();
    assert_says(sos().about(&format!("x^2 - 2*x + 1; subject to 0{long} >= 0; degree 2")), "times (x^43 + x^42 + x^41 + ... [41 terms])");
}

#[rustfmt::skip]
#[test]
fn json_has_the_keys_that_apply() {
    let cases = [
        (degenerate(), json!({"claim": "feasible", "side": "matrix", "rank": 2, "max_rank_proved": true, "degree": 1, "steps": 2})),
        (lmi_infeasible(), json!({"claim": "infeasible", "side": "lmi", "degree": 1, "steps": 2})),
        (upper_bound(), json!({"claim": "bounds", "upper": "3/2", "degree": 1, "steps": 0})),
        (sqrt2(), json!({"claim": "optimal", "lower": "7/5", "upper": "3/2", "value_polynomial": ["-2", "0", "1"], "degree": 2, "steps": 0})),
        (sos(), json!({"claim": "sos", "side": "matrix", "rank": 1, "max_rank_proved": false, "degree": 1, "steps": 0})),
        (not_sos(), json!({"claim": "not-sos", "side": "matrix", "degree": 1, "steps": 1})),
    ];
    for (certificate, mut expected) in cases {
        let verified = check(&certificate).unwrap();
        expected["verified"] = json!(true);
        expected["sentence"] = json!(verified.sentence());
        expected["problem_sha256"] = json!(certificate.problem_sha256);
        assert_eq!(verified.to_json(), expected);
    }
}
