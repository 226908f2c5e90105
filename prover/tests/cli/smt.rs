//! `smt`, as a file's solver and in a dialogue.

use crate::sandbox::{Run, Sandbox, repository};
use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

const PROGRAM: &str = env!("CARGO_BIN_EXE_sdpcert");
const START: &str =
    "(set-logic QF_NRA) (declare-const x Real) (declare-const y Real) (declare-const p Bool)\n";

/// The responses to some commands, with `|` between the lines.
fn responses(commands: &str) -> String {
    let sandbox = Sandbox::with("a.smt2", &format!("{START}{commands}"));
    let run = sandbox.sdpcert(&["smt", "a.smt2"]).ok();
    assert_eq!(sandbox.names(), ["a.smt2"]);
    run.stdout.lines().map(str::trim).collect::<Vec<_>>().join("|")
}

#[test]
fn answers_follow_the_stack_and_never_the_status() {
    let script = "(set-info :status sat) (assert (< (* x x) 1)) (push 1) (assert (> x 1)) (check-sat) (pop 1)
        (set-info :status unsat) (check-sat) (assert (= p (> x 2))) (check-sat-assuming (p)) (check-sat) (exit) (check-sat)";
    assert_eq!(responses(script), "unsat|sat|unsat|sat");
    assert_eq!(responses("(check-sat) (assert false) (check-sat)"), "sat|unsat");
}

#[test]
fn a_model_has_exact_numbers() {
    let script = "(assert (and (= (* x x) 2) (< x 0) (= (* 3 y) (- 1)) p)) (check-sat) (get-model)
        (get-value ((* x x) (- 1 x) (ite (< x y) p false)))";
    assert_eq!(
        responses(script),
        "sat|(|(define-fun x () Real (root-obj (+ (^ x 2) (- 2)) 1))|(define-fun y () Real (- (/ 1.0 3.0)))|\
         (define-fun p () Bool true)|)|\
         (((* x x) 2.0) ((- 1 x) (root-obj (+ (^ x 2) (* (- 2) x) (- 1)) 2)) ((ite (< x y) p false) true))"
    );
}

#[test]
fn a_quotient_by_zero_is_some_function_of_the_dividend() {
    let script = "(assert (and (= x 1) (= y 0) (= (/ x y) 7))) (check-sat) (get-value ((/ 1 0)))
        (check-sat-assuming ((= (/ 2 y) 8))) (check-sat-assuming ((= (/ 1 0) 8)))";
    assert_eq!(responses(script), "sat|(((/ 1 0) 7.0))|sat|unsat");
}

#[test]
fn an_assertion_that_is_left_out_leaves_the_answer_unknown() {
    let script =
        "(push 1) (assert (> (sin x) 2)) (check-sat) (get-info :reason-unknown) (pop 1) (check-sat)
        (get-proof) (set-option :produce-unsat-cores true) (assert z) (assert p) (get-model)";
    assert_eq!(
        responses(script),
        "unsupported|unknown|(:reason-unknown incomplete)|sat|unsupported|unsupported|\
         (error \"line 3: `z` is not declared\")|\
         (error \"there is a model only after `sat`, until the assertions change\")"
    );
}

#[test]
fn a_certificate_is_bound_to_its_script() {
    let script =
        |bound| format!("{START}(assert (or (< (* x x) {bound}) (distinct y y))) (check-sat)");
    let sandbox = Sandbox::new();
    for (name, bound, claim) in [("no", 0, "unsat"), ("yes", 1, "sat")] {
        sandbox.write(name, &script(bound));
        let answer = sandbox.sdpcert(&["smt", name, "--json", "-o", "./"]).ok().json();
        assert_eq!(
            (answer["claim"].as_str(), answer["verified"].as_bool()),
            (Some(claim), Some(true))
        );
        sandbox.sdpcert(&["check", &format!("{name}.cert"), name, "--expect", claim]).ok();
    }
    sandbox.sdpcert(&["check", "no.cert", "yes"]).tells(1, "another problem");
    sandbox.sdpcert(&["check", "no.cert", "no", "--expect", "sat"]).tells(1, "not `sat`");
    let late = sandbox.sdpcert(&["smt", "no", "--json", "--time-limit", "0"]).tells(3, "").json();
    assert_eq!(late["claim"], "undecided");
    sandbox.sdpcert(&["smt", "no", "--time-limit", "0"]).prints("unknown");
    sandbox.write("bad", "(assert z) (check-sat)");
    assert!(
        sandbox.sdpcert(&["smt", "bad", "--json"]).tells(2, "not declared").json()["error"]
            .is_string()
    );
    sandbox.sdpcert(&["smt", "missing"]).tells(2, "missing");
}

#[test]
fn each_command_is_answered_before_the_next_is_sent() {
    let sandbox = Sandbox::new();
    let mut command = sandbox.command(PROGRAM, &["smt", "-"]);
    let mut solver = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let (mut input, output) = (solver.stdin.take().unwrap(), solver.stdout.take().unwrap());
    let mut lines = BufReader::new(output).lines();
    for (sent, expected) in [
        ("(set-option :print-success true)", "success"),
        ("(get-info :name)", "(:name \"sdpcert\")"),
        ("(declare-const |a é| Real)", "success"),
        ("(assert (= |a é| 1.5 'x))", "(error \"line 1: `'x` is no symbol, numeral or decimal\")"),
        ("(assert\n(= |a é| 1.5))", "success"),
        ("(check-sat)", "sat"),
        ("(get-value (|a é|))", "((|a é| (/ 3.0 2.0)))"),
        ("(exit)", "success"),
    ] {
        input.write_all(sent.as_bytes()).unwrap();
        assert_eq!(lines.next().unwrap().unwrap(), expected);
    }
    assert!(solver.wait().unwrap().success());
}

fn python(script: &str) -> Run {
    Sandbox::new().run("python3", &[&repository(&format!("prover/tests/cli/{script}")), PROGRAM])
}

#[test]
#[ignore = "needs python3 with pysmt"]
fn pysmt_drives_it() {
    python("smt_client.py").prints("all answers are right");
}

#[test]
#[ignore = "needs python3 with z3-solver"]
fn random_formulas_agree_with_z3() {
    python("smt_random.py").prints("no disagreement");
}
