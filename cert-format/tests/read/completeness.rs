//! What a `not-sos` claim relies on, besides the pruning of monomials.

use sdpcert_format::read;

#[test]
fn the_degree_is_a_limit_with_constraints_or_below_that_of_the_left_side() {
    let cases = [
        ("x^4", false),
        ("x^4; degree 6", false),
        ("x^4; degree 3", true),
        ("x^4; multiplier x^2; degree 6", false),
        ("x^4; multiplier x^2; degree 5", true),
        ("x^4; subject to x >= 0; degree 8", true),
        ("x^4; subject to x = 0; degree 8", true),
    ];
    for (text, expected) in cases {
        let question = read::polynomial(text.as_bytes()).unwrap();
        assert_eq!(question.degree_is_a_limit(), expected, "{text}");
    }
}

#[test]
fn too_many_monomials_are_refused_and_never_cut_short() {
    let question = read::polynomial(b"x; subject to x*y = 0; degree 101").unwrap();
    let refusal = question.gram().map(drop).unwrap_err().to_string();
    assert!(refusal.contains("the number of monomials"), "{refusal}");
}

/// Stored certificates number the equations, so one more or less would break them.
#[test]
fn a_monomial_that_cancels_gets_no_equation() {
    let question = read::polynomial(b"x - 1; multiplier x + 1; degree 0").unwrap();
    assert_eq!(question.gram().unwrap().equations, [[0], [2]]);
}
