//! SMT-LIB scripts, and the statements that they become.

use crate::logic::{shown, statement};
use crate::{Random, assert_refused};
use sdpcert_format::read;

const DECLARED: &str = "(declare-fun x () Real) (declare-const y Real) (declare-const p Bool)";

/// Asserts that each piece of a script gives these hypotheses, whose text reads back.
#[track_caller]
fn assert_gives(cases: &[(&str, &str)]) {
    for (commands, hypotheses) in cases {
        let read = statement(format!("{DECLARED} {commands} (check-sat)").as_bytes());
        let text = shown(&read.unwrap_or_else(|error| panic!("{commands}: {error}")));
        assert_eq!(text.replace("given ", ""), format!("False; {hypotheses}"), "{commands}");
    }
}

#[test]
fn the_functions_of_the_theories_have_their_meaning() {
    #[rustfmt::skip]
    assert_gives(&[
        ("(assert (< 0.5 (- x y 1) (* x (* (- y) (/ (- 1) 3)))))", "1/2 < x - y - 1; x - y - 1 < x*(-y)*(-1/3)"),
        ("(assert (>= (+ x (+ y (+ 1 2))) (/ x 2 3)))", "x*(1/2)*(1/3) <= x + y + 3"),
        ("(assert (=> p (> x 0) (= x y 1)))", "(not (p > 0) or not (0 < x) or (x = y and y = 1))"),
        ("(assert (distinct x y 0))", "not (x = y); not (x = 0); not (y = 0)"),
        ("(assert (xor p true (= p false)))", "not (not (p > 0 iff True) iff (p > 0 iff False))"),
        ("(assert (ite p (< x 0) (< y 0)))", "((p > 0 and x < 0) or (not (p > 0) and y < 0))"),
        ("(assert (< (ite p x y) 0))", "ite1 < 0; (p > 0 implies ite1 = x); (p > 0 or ite1 = y)"),
        ("(assert (< (/ x y) (/ 1 0) (/ x y)))",
         "quotient1 < quotient2; quotient2 < quotient1; (y = 0 or quotient1*y = x); (0 = 0 or quotient2*0 = 1); \
          (0 != 0 or y != 0 or 1 != x or quotient2 = quotient1)"),
    ]);
}

#[test]
fn names_have_their_scopes() {
    #[rustfmt::skip]
    assert_gives(&[
        ("(assert (let ((x y) (y x)) (< x (let ((x 1)) (+ x y)) x)))", "y < 1 + x; 1 + x < y"),
        ("(define-fun f ((y Real) (z Real)) Real (- y (* x z))) (assert (let ((x 5)) (< (f (f x y) 2) 0)))", "5 - x*y - x*2 < 0"),
        ("(assert (! (< |x| 0) :named n :weight 1)) (assert (or n p))", "x < 0; (x < 0 or p > 0)"),
        ("(assert p) (push 3) (assert (< x 0)) (declare-const z Real) (pop 1) (assert (< y 0)) (pop 2) (declare-const z Bool) (assert z)", "p > 0; z > 0"),
        ("(push 1) (assert p) (push 0) (assert (< x 0)) (push 1) (assert (< y 0)) (pop 1) (pop 0)", "p > 0; x < 0"),
        ("(assert p) (reset-assertions) (declare-const p Real) (assert (< p 0))", "p < 0"),
        ("(assert p) (check-sat-assuming ((not p))) (get-value ((+ x 1))) (set-info :source |a ; ( b|) (echo \"a\"\")\")", "p > 0"),
        ("(check-sat-assuming (p)) (exit) (assert false)", "p > 0"),
    ]);
}

#[test]
fn symbols_get_different_names_that_can_be_printed() {
    let symbols = [
        "x_1", "x1", "b.time", "b_time", "|a b|", "||", "given", "iff", "ite1", "|é|", "|1|",
        "sin", "pi",
    ];
    let declared = symbols.map(|name| format!("(declare-const {name} Real)")).concat();
    let script =
        format!("{declared} (assert (< (ite false 0 x1) {})) (check-sat)", symbols.join(" "));
    let read = statement(script.as_bytes()).unwrap();
    assert_eq!(
        read.variables.join(" "),
        "x1_1 x1 b_time_1 b_time a_b v v_given v_iff ite1 v1 v1_1 v_sin pi ite2"
    );
    shown(&read);
}

#[test]
fn shared_and_deep_terms_stay_small() {
    const STEPS: usize = 3_000;
    for (start, step, end) in [
        ("x", "(+ t (* y t))", "(< t 0)"),
        ("x", "(- 1 (* y t))", "(< t 0)"),
        ("p", "(xor t (or p t))", "t"),
    ] {
        let lets = format!("(let ((t {step})) ").repeat(STEPS);
        let script = format!(
            "{DECLARED} (assert (let ((t {start})) {lets}{end}{})) (check-sat)",
            ")".repeat(STEPS)
        );
        let read = statement(script.as_bytes()).unwrap();
        assert!(shown(&read).len() < 1000 * STEPS && read.variables.len() < STEPS / 4, "{step}");
    }
    let sum = format!(
        "{DECLARED} (assert (< 0 {}x{})) (check-sat)",
        "(+ y ".repeat(50_000),
        ")".repeat(50_000)
    );
    assert_eq!(statement(sum.as_bytes()).unwrap().variables, ["x", "y"]);
}

#[test]
fn only_the_last_question_is_read() {
    let script = b"; two\n(check-sat)\n(assert false)\n(check-sat)";
    let (read, warnings) = read::proposition(script, &[]).unwrap();
    assert_eq!(shown(&read.0), "False; given False");
    assert!(warnings[0].to_string().starts_with("line 4: the script has 2 `check-sat`"));
}

#[test]
fn what_is_wrong_or_unsupported_is_refused() {
    let squares = format!(
        "(assert (let ((t 3)) {}(< t 0){}))",
        "(let ((t (* t t))) ".repeat(30),
        ")".repeat(30)
    );
    #[rustfmt::skip]
    assert_refused(statement, &[
        ("(set-logic QF_NRA)", "the script has no `check-sat`"),
        ("(set-logic QF_BV)", "line 1: logics such as `QF_BV` are not supported"),
        ("(declare-const n Int)", "line 1: sorts such as `Int`"),
        ("(declare-fun f (Real) Real)", "line 1: uninterpreted functions such as `f`"),
        ("(declare-sort S 0)", "line 1: commands such as `declare-sort`"),
        ("(set-option :global-declarations true)", "line 1: options such as"),
        ("(assert (forall ((x Real)) true))", "line 1: quantifiers such as `forall`"),
        ("(assert (< (sin 1) 1))", "line 1: functions such as `sin`"),
        ("(assert (< -1 0))", "line 1: signed numbers"),
        ("(assert\n(< z 0))", "line 2: `z` is not declared"),
        ("(assert (< true 0))", "line 1: `<` cannot take arguments of the sorts (Bool Real)"),
        ("(assert (= true 0))", "line 1: `=` cannot take"),
        ("(assert (+ 1 2))", "line 1: `(+ 1 2)` is not of the sort Bool"),
        ("(assert (let ((a true) (a false)) a))", "line 1: `a` is bound twice"),
        ("(assert (< 1e3 0))", "line 1: `1e3` is no symbol, numeral or decimal"),
        ("(declare-const x Real) (declare-const |x| Real)", "line 1: `|x|` has a meaning already"),
        ("(declare-const true Bool)", "line 1: `true` has a meaning already"),
        ("(define-fun f ((x Real)) Real (f x))", "line 1: functions such as `f`"),
        ("(define-fun f ((x Real)) Real x) (assert (< f 0))", "line 1: `f` cannot take"),
        ("(push 1) (pop 2)", "line 1: `(pop 2)` pops more levels"),
        ("(assert true false)", "line 1: `(assert true false)` has the wrong arguments"),
        ("(check-sat) (assert (not true)", "line 1: the `(` is never closed"),
        ("(check-sat))", "line 1: expected `(` and a command"),
        ("(set-info :source |a) (check-sat)", "line 1: the `|` is never closed"),
        (&squares, "line 1: a computed number's length in bits exceeds"),
    ]);
}

fn term(random: &mut Random, sort: char, depth: usize) -> String {
    let forms: &[&str] = match (sort, depth == 0 || random.below(5) == 0) {
        ('R', true) => &["x", "y", "0", "1", "2.5", "(- 3)", "(/ 1 3)"],
        ('R', false) => &[
            "(+ R R)",
            "(- R R R)",
            "(- R)",
            "(* R R)",
            "(/ R R)",
            "(ite B R R)",
            "(let ((x R)) R)",
        ],
        (_, true) => &["p", "true", "false", "(< x y)"],
        _ => &[
            "(not B)",
            "(and B B)",
            "(or B B B)",
            "(=> B B)",
            "(= B B)",
            "(<= R R)",
            "(= R R)",
            "(> R R R)",
            "(let ((p B)) B)",
        ],
    };
    let form = random.pick(forms);
    form.chars()
        .map(|c| if "RB".contains(c) { term(random, c, depth - 1) } else { c.into() })
        .collect()
}

#[test]
fn a_script_reads_back_from_its_plain_text() {
    let mut random = Random(4);
    for _ in 0..1_000 {
        let script = format!("{DECLARED} (assert {}) (check-sat)", term(&mut random, 'B', 5));
        shown(&statement(script.as_bytes()).unwrap_or_else(|error| panic!("{script}: {error}")));
    }
}
