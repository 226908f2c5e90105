//! Text that could be taken for another problem, and the text beside it that has one reading.

use crate::{assert_refused, assert_warned};
use sdpcert_format::read::{could_be_product, file, problem, subject};

#[track_caller]
fn assert_same(cases: &[(&str, &str)]) {
    for (text, plain) in cases {
        assert_eq!(subject(text.as_bytes()), Ok(subject(plain.as_bytes()).unwrap()), "{text}");
    }
}

#[test]
fn and_joins_constraints() {
    #[rustfmt::skip]
    assert_same(&[
        ("psd X 2\nx12 = 0 and x11 = 1", "psd X 2; x12 = 0; x11 = 1"),
        ("lmi x, y\nx >= 0 AND\ny >= 0, and x <= 1\nand y <= 1 && x = y", "lmi x, y; x >= 0; y >= 0; x <= 1; y <= 1; x = y"),
        ("x + y\nsubject to x >= 0 and y >= 0", "x + y; x >= 0; y >= 0"),
        ("free and\n2 and = 1", "free t; 2*t = 1"),
        ("variables and\n2 and", "variables and; 2*and"),
    ]);
}

#[test]
fn no_word_vanishes() {
    #[rustfmt::skip]
    assert_refused(subject, &[
        ("lmi t\n2t = 1\nt >= 0 integer", "line 3: `integer` is not a declared"),
        ("lmi t\nt + u_1 - u_1 >= 0", "line 2: `u_1` is not a declared"),
        ("lmi t\nt >= u^0", "line 2: `u` is not a declared"),
        ("lmi t\n[t] >= 0 psd", "line 2: `psd` is not a declared"),
        ("lmi t\nt >= 0 and", "line 2: expected a constraint after `and`"),
        ("lmi t\nmin t and t >= 0", "line 2: expected an operator or the end of the line, found `and`"),
        ("x\nx >= 0 integer", "line 2: `integer` means nothing here"),
        ("x\nx >= 1 (real)", "line 2: `real` means nothing here"),
        ("x^2 + 1 for x", "line 1: `for` means nothing here"),
        ("sos x^2", "line 1: `sos` means nothing here"),
        ("sos -x^2", "line 1: `sos` means nothing here"),
        ("min -x + x^2\nlower bound", "line 1: a polynomial has no objective"),
        ("min\n- x + x^2", "line 1: a polynomial has no objective"),
    ]);
    #[rustfmt::skip]
    assert_warned(&[
        ("psd X 2\n0*x13 = 1", "line 2: `x13` is out of range"),
        ("lmi t\nt >= 1 (2)", "line 2: `(2)` could be a label"),
        ("variables x\nx + 0*y", "line 2: `y` is not in the list"),
        ("(ab)^2 - ab^2", "line 1: `ab` could be one variable or a product"),
        ("Max - x^2", "line 1: `Max` could be a variable or an objective"),
    ]);
    assert_same(&[
        ("2 alpha x + 3 rate + rate^2", "2*alpha*x + 3*rate + rate^2"),
        ("2*rate x", "2*rate*x"),
        ("x rate*2", "2*rate*x"),
        ("x + y - y", "x"),
    ]);
}

#[test]
fn relations_that_run_together_are_found() {
    #[rustfmt::skip]
    assert_refused(subject, &[
        ("lmi x, y\nx >= 0 y >= 0", "line 2: `x >= 0 y >= 0` could be one constraint or two, between `0` and `y`"),
        ("lmi x, y\nx>=1y>=0", "line 2: `x>=1y>=0` could be one constraint or two"),
    ]);
    #[rustfmt::skip]
    assert_warned(&[
        ("lmi x, y\nx = 2 -y = 3", "line 2: `x = 2 -y = 3` could be one constraint or two"),
        ("lmi x, y\nx = 2 (x + y) = 3", "line 2: `x = 2 (x + y) = 3` could be one constraint or two"),
        ("x\n0 <= x y <= 1", "line 2: `0 <= x y <= 1` could be one constraint or two"),
        ("x\n0 <= x, y <= 1", "line 2: `0 <= x` and `y <= 1` could be two bounds, or one range"),
    ]);
    #[rustfmt::skip]
    assert_same(&[
        ("lmi x, y\n-1 <= 2 x - 3 y <= 1", "lmi x, y; -1 <= 2*x - 3*y; 2*x - 3*y <= 1"),
        ("lmi x, y\nx = 2y = 3", "lmi x, y; x = 2*y; 2*y = 3"),
        ("lmi x, y\n0 <= x, 0 <= y, x <= 1, y <= 1", "lmi x, y; 0 <= x; 0 <= y; x <= 1; y <= 1"),
    ]);
}

#[test]
fn a_line_that_could_continue_the_one_above_is_found() {
    for lines in [
        "0 <= a\n  - b <= 1",
        "0 <= a\n-b <= 1",
        "1 >= a # note\n\n+ b >= 0",
        "a = 1\n  -b = 0",
        "b <= a\n- b <= 1",
        "0 <= 2\n  b <= 1",
    ] {
        for start in ["lmi a, b\n", "a\nsubject to\n"] {
            let message =
                file(format!("{start}{lines}").as_bytes()).unwrap().warnings[0].to_string();
            assert!(message.contains("could continue the line above"), "{lines}: {message}");
        }
    }
    for lines in [
        "a = 1\n-b = 0",
        "a <= b\n-a <= b",
        "+ a >= 1\n- b >= 0",
        "0 <= a\n-1 <= b",
        "0 <= a\nb <= 1",
        "a = 1\n  b = 0",
        "0 <= a\n  - b >= 1",
        "0 <= a;\n  - b <= 1",
    ] {
        let text = format!("lmi a, b\n{lines}");
        assert_same(&[(&text, &text.replace('\n', ";"))]);
    }
}

#[test]
fn an_exponent_that_could_be_a_variable_is_found() {
    #[rustfmt::skip]
    assert_warned(&[
        ("x^2 + 1.5d1 + 2.5d2", "line 1: `1.5d1` could have an exponent or the variable `d`"),
        ("x + 0.5d-1", "line 1: `0.5d-1` could have an exponent"),
        ("a + 2b + 3c + 4d + 5e+1", "line 1: `5e+1` could have an exponent"),
    ]);
    assert_same(&[("x + 1.5d+01 + 2.5e2", "x + 265"), ("variables x; x + 1.5d1", "x + 15")]);
}

#[test]
fn names_that_look_like_products_are_known() {
    assert!(["xyz", "x1x2", "alpha", "αβ"].into_iter().all(could_be_product));
    assert!(!["x", "x12", "x1_2", "x_a"].into_iter().any(could_be_product));
}

#[test]
fn what_an_editor_shows_otherwise_is_found() {
    for end in ['\u{2028}', '\u{2029}', '\u{b}', '\u{c}', '\r'] {
        #[rustfmt::skip]
        assert_warned(&[
            (&format!("psd X 1\nx11 = 1 # harmless{end}x11 = 2\n"), "line 2: `x11 = 2` follows a line end"),
            (&format!("psd X 1\nx11 = 1{end}-x11 = 2\n"), "line 2: `-x11 = 2` follows a line end"),
            (&format!("1\n1\n1\n1\n\" note{end}1 1 1 1 1\n"), "line 5: `1 1 1 1 1` follows a line end"),
        ]);
        assert_same(&[
            (&format!("psd X 1 # a{end}\n{end}x11 = 1\n"), "psd X 1; x11 = 1"),
            (&format!("psd X 1{end}x11 = 1 # a{end}# b\n"), "psd X 1; x11 = 1"),
        ]);
    }
    assert_warned(&[("psd X 1 # a\u{c}x11 = 1", "line 1: `x11 = 1` follows a line end")]);
    assert_warned(&[("psd X 1 # \u{202e}1 = 11x", "line 1: an invisible character")]);
}

#[test]
fn sdpa_values_are_not_computed() {
    let (entry, side) = (
        |value| format!("1\n1\n1\n1\n1 1 1 1 {value}"),
        |value| format!("1\n1\n1\n{value}\n1 1 1 1 1"),
    );
    for value in ["2*x", "2.*x"] {
        assert_refused(problem, &[(&entry(value), "line 5: SDPA has no products")]);
    }
    for value in
        ["2* 10^-3", "2 * 10^-3", "2 *3", "2 * sqrt(2)", "2 * pi", "2 * -1", "2 * 1e-3 scaled"]
    {
        assert_warned(&[(&entry(value), "line 5: `*")]);
    }
    for value in ["2 * 10^-3", "1 / 3", "1 e-3", "2 x 10^3", "2 sqrt(2)", "1 + 2"] {
        assert_warned(&[(&side(value), &format!("line 4: `{}", &value[2..3]))]);
    }
    assert_same(&[("1 = m1*x\n1\n1\n1\n1 1 1 1 2 *x", "psd X 1; 2*x11 = 1")]);
    for comment in ["* 1st entry", "* (1,1)", "* x1", "\" 3"] {
        assert_same(&[(&format!("1\n1\n1\n1\n1 1 1 1 2 {comment}"), "psd X 1; 2*x11 = 1")]);
    }
}

#[test]
fn labels_functions_and_roots_are_not_taken_for_factors() {
    #[rustfmt::skip]
    assert_refused(subject, &[
        ("Σ a^2 + Σ b^2", "line 1: `Σ` could be a function"),
        ("Σ(a^2)", "line 1: `Σ` could be a function"),
    ]);
    #[rustfmt::skip]
    assert_warned(&[
        ("lmi t\n2. t <= 4", "line 2: `2.` could be a label"),
        ("lmi t\n(2) -t <= 4", "line 2: `(2)` could be a label"),
        ("2. x^2 + 1", "line 1: `2.` could be a label"),
        ("f(x)^2 + 1", "line 1: `f` could be a function"),
        ("lmi t\nt = 2^1/2", "line 2: `2^1/2` has two readings"),
        ("2^-1/2*x", "line 1: `2^-1/2*x` has two readings"),
    ]);
    #[rustfmt::skip]
    assert_same(&[
        ("lmi t\n2. t <= 4.", "lmi t; 2t <= 4"),
        ("lmi t\n2. * t >= 0\n(2) + t >= 0", "lmi t; 2t >= 0; 2 + t >= 0"),
        ("lmi t\n2. - t >= 0", "lmi t; 2 - t >= 0"),
        ("lmi t\nt^1/2 = 1/2(3 + t) + t", "lmi t; t/2 = (3 + t)/2 + t"),
        ("lmi t\n[2 t, 1; 1, t -1] >= 0", "lmi t; [2t, 1; 1, t - 1] >= 0"),
        ("x^1/2 + Σ^2", "x/2 + Σ*Σ"),
    ]);
}
