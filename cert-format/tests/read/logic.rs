//! Connectives, integers, `min` and `max`, and hypotheses for each goal.

use crate::{Random, assert_refused};
use sdpcert_format::print::Text;
use sdpcert_format::read::{self, ReadError};
use sdpcert_kernel::question::Statement;

pub fn statement(bytes: &[u8]) -> Result<Statement, ReadError> {
    read::proposition(bytes, &[]).map(|(proposition, _)| proposition.0)
}

/// The lines of its text, without that of the variables, after confirming that they read back.
#[track_caller]
pub fn shown(read: &Statement) -> String {
    let shown = Text(read).to_string();
    assert_eq!(statement(shown.as_bytes()).as_ref(), Ok(read), "{shown}");
    let lines: Vec<_> = shown.lines().filter(|line| !line.starts_with("variables")).collect();
    lines.join("; ").replace("; and ", "; ")
}

#[track_caller]
pub fn assert_means(cases: &[(&str, &str)]) {
    let mut wrong = String::new();
    for (text, plain) in cases {
        let found = statement(text.as_bytes()).map(|read| shown(&read));
        if found.as_deref() != Ok(plain) {
            wrong += &format!("{text:?}: {found:?}\n");
        }
    }
    assert!(wrong.is_empty(), "{wrong}");
}

#[test]
fn connectives_bind_in_their_order() {
    #[rustfmt::skip]
    assert_means(&[
        ("a > 0 or b > 0 and not c > 0", "(a > 0 or (b > 0 and not (c > 0)))"),
        ("a > 0 and b > 0 or c > 0 implies a = b iff False", "((((a > 0 and b > 0) or c > 0) implies a = b) iff False)"),
        ("(a > 0 or b > 0) and c > 0", "(a > 0 or b > 0); c > 0"),
        ("x*y > 0 implies (x > 0 and y > 0)", "(x*y > 0 implies (x > 0 and y > 0))"),
        ("((x > 0)) or (x + 1)(x - 1) > 0 or ((x) < 0)", "(x > 0 or (x + 1)*(x - 1) > 0 or x < 0)"),
        ("not 0 < x < 1 or a, b > 0", "(not (0 < x and x < 1) or (a > 0 and b > 0))"),
        ("x^2 <= 1 iff |x| <= 1", "(x^2 <= 1 iff abs(x) <= 1)"),
        ("x < 0 or\n x > 0\nor x = 0", "(x < 0 or x > 0 or x = 0)"),
        ("False\ngiven p < q, True", "False; given p < q; given True"),
        ("x > y given x = 0 or x = 1, y = 0 or y = 1", "x > y; given (x = 0 or x = 1); given (y = 0 or y = 1)"),
        ("x > y given x, y > 0, not x = y, (x > 1, y > 1) or x < y", "x > y; given x > 0; given y > 0; given not (x = y); given ((x > 1 and y > 1) or x < y)"),
        ("if x > 1 or x < -1 then x^2 > 1", "x^2 > 1; given (x > 1 or x < -1)"),
        ("t^2 > 0 given t <> 0", "t^2 > 0; given t != 0"),
    ]);
}

#[test]
fn connectives_have_many_spellings() {
    for text in [
        "NOT x > 0 OR x > 1 AND true IMPLIES x < 2 IFF false",
        "¬x > 0 ∨ x > 1 ∧ ⊤ ⇒ x < 2 ⇔ ⊥",
        "¬(x > 0) ∨ x > 1 && True -> x < 2 <-> False",
        "not (x > 0) or x > 1 and True ==> x < 2 <=> False",
        r"$\neg x > 0 \lor x > 1 \land \top \implies x < 2 \iff \bot$",
        r"\lnot \left(x > 0\right) \text{ or } x > 1 \wedge \top \Rightarrow x < 2 \Leftrightarrow \bot",
    ] {
        assert_means(&[(text, "(((not (x > 0) or (x > 1 and True)) implies x < 2) iff False)")]);
    }
}

#[test]
fn min_and_max_of_several_terms_are_functions() {
    #[rustfmt::skip]
    assert_means(&[
        ("max(a, b) >= min(a, b, 1)", "max(a, b) >= min(a, b, 1)"),
        (r"2\max\{a, b\} >= a + \min(a, b)", "2*max(a, b) >= a + min(a, b)"),
        ("a > 0 given a > 1, min(a, b) > 0\ngiven Max(a, b) < 9", "a > 0; given a > 1; given min(a, b) > 0; given max(a, b) < 9"),
        ("min max(x, -x)", "minimise max(x, -x)"),
        ("max(x) + 1", "maximise x + 1"),
        ("max(x) + 1 given x < 0 or x < 1", "maximise x + 1; given (x < 0 or x < 1)"),
    ]);
}

#[test]
fn variables_may_be_integers() {
    for text in [
        "m*n > x given m, n integer, x > 0",
        "m*n > x given x > 0, n integer and m integer",
        "m*n > x for x > 0, m, n integers",
        r"m*n > x for all m, n \in \mathbb{Z}, x > 0",
        "given m ∈ ℤ, n ∈ ℤ, n integer\nm*n > x if x > 0",
    ] {
        assert_means(&[(text, "m*n > x; given m integer; given n integer; given x > 0")]);
    }
    let (option, _) = read::proposition(b"n^2 >= n", &["n integer".into()]).unwrap();
    assert_eq!(option.0.integers, [0]);
}

#[test]
fn each_of_several_fors_covers_its_line() {
    #[rustfmt::skip]
    assert_means(&[
        ("x > 0\nx > 1 for x > 2", "x > 0; x > 1; given x > 2"),
        ("x > 0\nx > 1 or x < 0 for x > 2", "x > 0; (x > 1 or x < 0); given x > 2"),
        ("x > 0 for x > 1\nx < 0 for x < -1, y > 0\nx^2 >= 0", "(x > 1 implies x > 0); ((x < -1 and y > 0) implies x < 0); x^2 >= 0"),
        ("x > 0 and x > y if x > 1,\n y < 1\nx < y if x < 0\ngiven y > 0", "((x > 1 and y < 1) implies (x > 0 and x > y)); (x < 0 implies x < y); given y > 0"),
        ("given y > 0\nx > y for x > 2y\nx < y for x < 0", "(x > 2*y implies x > y); (x < 0 implies x < y); given y > 0"),
    ]);
}

#[test]
fn the_new_words_stay_names_where_they_were() {
    #[rustfmt::skip]
    assert_means(&[
        ("variables or, not; or*not > 0", "or*not > 0"),
        ("integer^2 >= 0", "integer^2 >= 0"),
        ("variables x, i; x[i - 1] > 0", "x*(i - 1) > 0"),
    ]);
    let (read, warnings) = read::proposition(b"not - x > 0", &[]).unwrap();
    assert_eq!(read.0.variables, ["not", "x"]);
    assert!(warnings[0].to_string().starts_with("`not` could be a keyword"), "{warnings:?}");
}

#[test]
fn two_readings_are_refused() {
    #[rustfmt::skip]
    assert_refused(statement, &[
        ("a > 0 implies b > 0 implies c > 0", "line 1: `a > 0 implies b > 0 implies c > 0` could be a chain"),
        ("a > 0 iff b > 0 iff c > 0", "line 1: `a > 0 iff b > 0 iff c > 0` could be a chain"),
        ("prove a > 0, b > 0 implies a*b > 0", "line 1: `a > 0, b > 0 implies a*b > 0` has a comma"),
        ("a*b > 0 given a > 0, b > 0 or a < 0, b < 0", "line 1: `a > 0, b > 0 or a < 0, b < 0` has a comma"),
        ("a > 0, b > 0 or b < 0", "line 1: `b > 0` could be a goal or a hypothesis"),
        ("a > 0 or b > 0\nand c > 0", "line 2: `c > 0` is joined by an `and`"),
        ("not a, b > 0", "line 1: `a` could be all that `not` covers"),
        ("a > 0 given 0 < a, b, n integer", "line 1: `b` could be an integer"),
        ("x > 0 for x > 1\nx < 0", "line 2: `x < 0` could be a goal or a hypothesis"),
        ("x > 0 for x > 1\nx < 0 for x < 0 given y > 0", "line 2: `y > 0` could cover one goal or all"),
        ("x > 0 for x > 1\nx < 0 for x < 0\nfor y > 0", "line 3: `y > 0` could cover one goal or all"),
        ("x > 0 for x > 1\nx < 0 for x < 0\ngiven y > 0\ny < 1", "line 4: `y < 1` could be a goal or"),
        ("x > 0 => x > 1", "line 1: expected a number"),
    ]);
}

#[test]
fn what_is_no_formula_is_refused() {
    #[rustfmt::skip]
    assert_refused(statement, &[
        ("x > 0 or", "line 1: expected a number, a name or `(`, found the end"),
        ("x > 0 or y", "line 1: `y` lacks a relation"),
        ("x > 0 not y > 0", "line 1: expected an operator or the end of the line, found `not`"),
        ("(x > 0) + 1 > 0", "line 1: expected an operator or the end of the line, found `+`"),
        ("n integer", "line 1: `n` can be an integer only throughout"),
        ("n > 0 given n integer or n > 1", "line 1: `n` can be an integer only throughout"),
        ("n > 0 given 2n integer", "line 1: `2n` must be a variable"),
        ("find k; x^2 > k given k integer", "line 1: `k` is an unknown"),
        ("x > 0 given x ∈ [0, 1]", "line 1: expected `ℤ`"),
        ("0 < min(x)", "line 1: `min` does not say over what"),
        ("variables x, true; x > 0 or x < 0", "line 1: expected a name that is no keyword"),
        (&format!("{}x > 0", "not ".repeat(65)), "line 1: the number of negations exceeds"),
        (&format!("{}x > 0{}", "(".repeat(65), ")".repeat(65)), "line 1: the depth of parentheses exceeds"),
    ]);
}

fn formula(random: &mut Random, depth: usize) -> String {
    #[rustfmt::skip]
    const FORMS: [&str; 8] = [
        "A and B", "A or B", "not A", "(A)", "not (A)", "(A) implies B", "A iff (B)", "(A, B)",
    ];
    #[rustfmt::skip]
    const ATOMS: [&str; 8] = [
        "x > 0", "(x + 1)*y <= 2", "-1 < x < 1", "True", "False", "min(x, y) != 1/y", "x, y >= 0", "|x| = max(1, -y)^2",
    ];
    if depth == 0 || random.below(4) == 0 {
        return random.pick(&ATOMS).into();
    }
    let (form, a, b) =
        (random.pick(&FORMS), formula(random, depth - 1), formula(random, depth - 1));
    form.replace('A', &a).replace('B', &b)
}

#[test]
fn a_formula_reads_back_from_its_plain_text() {
    const STATEMENTS: usize = 1_000;
    let (mut random, mut accepted) = (Random(3), 0);
    for _ in 0..STATEMENTS {
        let [a, b, c] = [4, 3, 2].map(|depth| formula(&mut random, depth));
        let text = match random.below(3) {
            0 => format!("{a}\n{b}\ngiven {c}\ngiven x integer"),
            1 => format!("minimise max(x, y) given {a}; {b}"),
            _ => format!("{a} for {c}\n{b} for x > 1"),
        };
        accepted += statement(text.as_bytes()).map(|read| shown(&read)).iter().count();
    }
    assert!(accepted > STATEMENTS / 2, "{accepted}");
}

#[test]
fn only_the_released_statement_has_few_variables() {
    let text = b"variables x[1..257]; sum(i = 1..257, x[i]^2) >= 0";
    assert_eq!(statement(text).unwrap().variables.len(), 257);
    assert!(read::statement(text, &[]).unwrap_err().cause.is_past_limit());
}
