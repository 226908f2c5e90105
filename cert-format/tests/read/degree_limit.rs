//! When a "no" holds only up to the degree. The checker's sentence relies on this.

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
