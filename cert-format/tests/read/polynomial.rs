use crate::assert_refused;
use sdpcert_format::read::{polynomial, polynomial_with};
use sdpcert_format::sos::SosProblem;

#[test]
fn polynomials_are_expanded() {
    #[rustfmt::skip]
    let cases = [
        ("0", "0"), ("x - x", "0"), ("-3/4", "-3/4"), ("x^0 + 0^0", "2"),
        ("(x + y)**2", "x^2 + 2*x*y + y^2"), ("(x+1)(x-1)", "x^2 - 1"), ("(1 - x)^3", "-x^3 + 3*x^2 - 3*x + 1"),
        ("-x^2 - -y + +1", "-x^2 + y + 1"), ("2x y^2", "2*x*y^2"), ("x(y + 1)", "x*y + x"), ("x*-y", "-x*y"),
        ("9*x^6/4", "9/4*x^6"), ("1/2x", "1/2*x"), ("x/2/3", "1/6*x"), ("(-2x)^5", "-32*x^5"),
        ("0.25x + 1e-2 + 1.5D+1 + 2E1", "1/4*x + 3501/100"), ("2d+1", "2*d + 1"), ("2e + 1", "2*e + 1"),
        ("2^-2 x + (2/3)^(1+1)", "1/4*x + 4/9"), ("x^{10}", "x^10"),
        ("x² − 2·x×y + y¹⁰ + 2⁻¹", "x^2 - 2*x*y + y^10 + 1/2"), ("α*Ω", "Ω*α"),
        ("x10 + x2 + y + x", "x + x2 + x10 + y"), ("x_1 + x[1] + x(1) + x₁ + x_{1}", "5*x1"),
        ("x[1,2] + x_a + x1_3", "x1_2 + x1_3 + x_a"), ("alpha + a", "a + alpha"), ("x1(y + 1)", "x1*y + x1"),
        ("# title\nx^2 +\n y^2\n - 1\n\n + (x\n + 1);", "x^2 + x + y^2"),
        ("variables y, xy x\nx + xy + y", "y + xy + x"), ("2*e-1 + 2e + 1", "4*e"),
        ("max - min", "max - min"), ("variables min, x; min x", "min*x"),
    ];
    for (text, expanded) in cases {
        let read = polynomial(text.as_bytes()).unwrap_or_else(|error| panic!("{text}: {error}"));
        assert_eq!(read.show(&read.polynomial), expanded, "{text}");
        assert_eq!(polynomial(read.to_string().as_bytes()).as_ref(), Ok(&read));
        assert_eq!(SosProblem::plain(read.variables.clone(), read.polynomial.clone()), read);
    }
}

#[test]
fn options_read_back() {
    let text = "x^3\nMultiplier: 1 + y^2\nsubject to -1 <= x <= 1, x*z = 2\nlower bound";
    let plain = "variables x, y, z\nx^3\nmultiplier y^2 + 1\nsubject to x + 1 >= 0\n\
                 subject to -x + 1 >= 0\nsubject to x*z - 2 = 0\ndegree 6\nlower bound\n";
    let read = polynomial(text.as_bytes()).unwrap();
    assert_eq!(read.to_string(), plain);
    assert_eq!(polynomial(plain.as_bytes()).unwrap(), read);

    let options = ["multiplier 1 + y²", "−1 <= x <= 1", "subject to x*z = 2", "lower bound"];
    assert_eq!(polynomial_with(b"x^3", &options.map(String::from)).unwrap(), read);
    let joined = polynomial_with(b"variables x; x", &["x >= 0 and x <= 1".into()]);
    assert_eq!(joined, polynomial(b"x; x >= 0; x <= 1"));
    let error = polynomial_with(b"x", &["degree x".into()]).unwrap_err();
    assert_eq!(error.to_string(), "in `degree x`: expected a whole number, found `x`");
}

#[test]
fn the_degree_defaults_to_the_least_that_holds_everything() {
    #[rustfmt::skip]
    let cases = [
        ("x^3", 3, false), ("x^3; multiplier x^2", 5, false), ("x^3; degree 8", 8, false), ("x^4; degree 3", 3, true),
        ("x^2; multiplier x^2; degree 3", 3, true), ("x; x^3 >= 0", 4, true), ("x^4; x = 0", 4, true),
        ("x^2; -x >= 0", 2, true),
    ];
    for (text, degree, is_a_limit) in cases {
        let read = polynomial(text.as_bytes()).unwrap();
        assert_eq!((read.degree, read.degree_is_a_limit()), (degree, is_a_limit), "{text}");
    }
}

#[test]
fn what_is_no_polynomial_or_has_two_meanings_is_refused() {
    #[rustfmt::skip]
    assert_refused(polynomial, &[
        ("# nothing", "there is no polynomial"),
        ("x +", "line 1: expected a number, a name or `(`"),
        ("(x", "line 1: expected `)`"),
        ("x)", "line 1: expected an operator"),
        ("x^2^3", "line 1: expected an operator"),
        ("x^2³", "line 1: expected an operator or the end of the line, found `³`"),
        ("x 2", "line 1: expected an operator"),
        ("x >= 0", "line 1: expected an operator"),
        ("x\ny", "line 2: expected `=`"),
        ("x\ndegree 2\n+ y", "line 3: expected `=`"),
        ("x\n\n$y", "line 3: unexpected character at the start of `$y`"),
        ("xý", "line 1: unexpected character"),
        ("x^y", "line 1: an exponent must be a whole number"),
        ("x^0.5", "line 1: an exponent must be a whole number"),
        ("x^-1", "line 1: a variable stands in a denominator"),
        ("1/(x + 1)", "line 1: a variable stands in a denominator"),
        ("x/(1 - 1)", "line 1: division by zero"),
        ("1,5*x", "line 1: a comma between digits"),
        ("NaN*x", "line 1: `NaN` is not a number"),
        ("sqrt(2)*x", "line 1: `sqrt(2)` is no part of a polynomial"),
        ("ln(x)", "line 1: functions such as `ln`"),
        ("tr(x)", "line 1: `tr(x)` is no part of a polynomial"),
        ("1 + degree", "`degree` cannot be the name of a variable"),
        ("x^2 + 2xy + y^2", "line 1: `xy` could be one variable or a product"),
        ("minimise -x^2", "line 1: a polynomial has no objective"),
        ("Max 2x - x^2", "line 1: a polynomial has no objective"),
        ("x1x2 + x1", "line 1: `x1x2` could be one variable or a product"),
        ("2e-1 + e", "line 1: `2e-1` could have an exponent or the variable `e`"),
        ("variables e, x; 10e-1", "line 1: `10e-1` could have an exponent"),
        ("x^2 + \u{85} + 1", "line 1: unexpected character"),
        ("2e1 + e2", "line 1: `2e1` could have an exponent"),
        ("variables x\nx + y", "line 2: `y` is not in the list of variables"),
        ("variables x, x\nx", "the variable `x` is listed twice"),
        ("x; multiplier 0", "the multiplier is zero"),
        ("x; multiplier 1; multiplier 2", "line 1: there is a second multiplier"),
        ("x; lower", "line 1: expected `bound`"),
    ]);
}

#[test]
fn limits_are_sharp() {
    let nested = |depth| format!("{}x{}", "(".repeat(depth), ")".repeat(depth));
    let sum = |count| (0..count).map(|i| format!("x{i}")).collect::<Vec<_>>().join("+");
    let siblings = "(x)+".repeat(100) + "1";
    let long_product = format!("({})^8", sum(9));
    for text in
        [&nested(64), &siblings, &sum(256), &"x".repeat(64), "x^1000", "2^79000", &long_product]
    {
        assert!(polynomial(text.as_bytes()).is_ok(), "{text}");
    }
    #[rustfmt::skip]
    assert_refused(polynomial, &[
        (&nested(65), "line 1: the depth of parentheses exceeds"),
        (&sum(257), "the number of variables exceeds"),
        (&format!("({})^3", sum(100)), "the number of terms times that of variables exceeds"),
        (&"x".repeat(65), "line 1: the length of a name exceeds"),
        ("x^1001", "line 1: the degree exceeds"),
        ("x^1000*y", "line 1: the degree exceeds"),
        ("x^1000; multiplier x", "the degree exceeds"),
        ("x; degree 1001", "line 1: the degree exceeds"),
        ("9^99999999999999999999999", "line 1: a computed number's length in bits exceeds"),
        ("(9^9999)^9999", "line 1: a computed number's length in bits exceeds"),
        ("3^60000", "line 1: a computed number's length in bits exceeds"),
        ("2^50000*2^50000", "line 1: a computed number's length in bits exceeds"),
        (&(" ".repeat(1 << 20) + &"2^79000-2^79000+".repeat(15) + "1"), "line 1: the work of expanding products exceeds"),
        ("(x^200 + y^200 + z^200)^2 * (a + b + c + d)^500", "line 1: the work of expanding products exceeds"),
    ]);
}

#[test]
fn a_broken_polynomial_is_not_taken_for_sdpa() {
    let error = sdpcert_format::read::subject(b"x^2 + * y").unwrap_err();
    assert_eq!(error.to_string(), polynomial(b"x^2 + * y").unwrap_err().to_string());
}
