//! `inequality`, and what can be done with its certificates.

use crate::sandbox::Sandbox;
use serde_json::json;

const NESBITT: [&str; 3] = ["a/(b+c) + b/(c+a) + c/(a+b) >= 3/2", "--given", "a, b, c > 0"];

/// A sandbox with the answer to a statement in `proof.cert`.
fn answered(statement: &[&str]) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.sdpcert(&[&["inequality", "-o", "proof.cert"], statement].concat()).ok();
    sandbox
}

#[test]
fn a_certificate_is_about_the_statement_as_typed() {
    let sandbox = answered(&NESBITT);
    let check = |statement: &[&str]| {
        sandbox.sdpcert(&[&["check", "proof.cert", "--expect", "holds"], statement].concat())
    };
    check(&NESBITT).ok().prints("wherever all these expressions are defined");
    check(&NESBITT[..1]).tells(1, "another");
}

#[test]
fn a_long_statement_is_named_and_not_repeated() {
    let text = "variables x[1..200]; sum(i = 1..200, x[i]) < 0 given x[i] >= 0 for i = 1..200";
    let sandbox = answered(&[text]);
    let run = sandbox.sdpcert(&["check", "proof.cert", text]);
    let run =
        run.prints("Goal 1 is false at the certificate's 200 values, where all hypotheses hold.");
    assert!(run.stdout.len() < 400, "{}", run.stdout);
    sandbox.sdpcert(&["check", "proof.cert", "--print-problem"]).prints("given x200 >= 0");
}

#[test]
fn the_three_answers_differ() {
    let sandbox = Sandbox::with("false.ineq", "x*y >= 26\ngiven x, y >= 5");
    let answer = sandbox.sdpcert(&["inequality", "false.ineq", "--json"]).ok().json();
    assert_eq!(
        (&answer["claim"], &answer["point"]),
        (&json!("fails"), &json!({ "x": "5", "y": "5" }))
    );
    sandbox.sdpcert(&["check", "false.cert", "false.ineq", "--expect", "fails"]).ok();
    let late = sandbox.sdpcert(&["inequality", "x^2 >= 0", "--time-limit", "0", "--json"]);
    let late = late.tells(3, "").json();
    assert_eq!((&late["claim"], late.get("side")), (&json!("undecided"), None));
    sandbox.sdpcert(&["inequality", "x^2 >="]).tells(2, "is no file, and no statement");
}

#[test]
fn an_extremum_without_a_bound_says_that_there_may_be_none() {
    let sandbox = Sandbox::new();
    sandbox.sdpcert(&["inequality", "minimise x"]).ok().prints("x is unbounded below");
    let far = "maximise x given 7*y = 5*x + 3";
    sandbox.sdpcert(&["inequality", far]).tells(0, "may be unbounded above");
}

#[test]
fn the_squares_are_those_of_a_textbook() {
    let sandbox = answered(&["a^4 + b^4 + c^4 >= a*b*c*(a + b + c)"]);
    sandbox.sdpcert(&["show", "proof.cert"]).ok().prints("1/2*sum(cyc, (a^2 - b*c)^2)");
    let latex = sandbox.sdpcert(&["export", "proof.cert", "--to", "latex"]).ok();
    latex
        .prints(r"\frac{1}{2} \sum_{\mathrm{cyc}} (a^{2} - b c)^{2}")
        .prints(r"\geq a b c (a + b + c)$");
}

#[test]
fn the_solution_has_the_exact_numbers() {
    let solution = |statement: &str| {
        answered(&[statement]).sdpcert(&["export", "proof.cert", "--to", "solution"]).ok().json()
    };
    assert_eq!(solution("x^2 >= x")["point"], json!({ "x": "1/2" }));
    let minimum = solution("minimise 4*x^2 - 4*x");
    assert_eq!(minimum["bound"], "-1");
    let square = json!([{ "coefficient": "1", "facts": [], "square": "2*x - 1" }]);
    assert_eq!(minimum["proofs"][0]["moves"][0]["terms"], square);
}

#[test]
fn a_bundle_takes_the_file_of_the_statement() {
    let sandbox = answered(&["x*y >= 25; given x, y >= 5"]);
    sandbox.write("mine.ineq", "x y ≥ 25\ngiven x ≥ 5, y ≥ 5");
    sandbox.write("other.ineq", "x y ≥ 24\ngiven x ≥ 5, y ≥ 5");
    sandbox.sdpcert(&["bundle", "proof.cert", "other.ineq"]).tells(1, "another");
    sandbox.sdpcert(&["bundle", "proof.cert", "mine.ineq"]).ok();
    assert!(sandbox.read("proof-bundle/README.md").contains("original/mine.ineq"));
}

#[test]
fn sos_points_here() {
    let sandbox = Sandbox::new();
    sandbox.sdpcert(&["sos", "x^2 >= x"]).tells(2, "sdpcert inequality");
    sandbox.sdpcert(&["sos", "x^4*y^2 + x^2*y^4 - 3*x^2*y^2 + 1"]).tells(0, "sdpcert inequality");
}

#[test]
fn version_2_is_written_on_request() {
    let sandbox = Sandbox::new();
    let squares: Vec<_> = (1..=40).map(|k| format!("x{k}^2")).collect();
    let statement = format!("{} >= 0", squares.join(" + "));
    sandbox.sdpcert(&["inequality", &statement, "-o", "new.cert"]).ok();
    sandbox.sdpcert(&["export", "new.cert", "--to", "json"]).prints("\"version\":3");
    sandbox.sdpcert(&["inequality", &statement, "--version-2", "-o", "old.cert"]).ok();
    sandbox.sdpcert(&["export", "old.cert", "--to", "json"]).prints("\"version\":2");
    sandbox.sdpcert(&["inequality", "x > 0 or x <= 0", "--version-2"]).tells(2, "connectives");
}

/// The first relaxation stops at 946.53, and only the dense search has a point on the equations.
#[test]
fn a_sparse_bound_meets_a_dense_point() {
    let file = crate::sandbox::repository("instances/cases/search/power-flow.txt");
    let answer = Sandbox::new().sdpcert(&["inequality", &file, "-o", "a.cert", "--json"]).json();
    let end = |key: &str| sdpcert::read::number(answer[key].as_str().unwrap()).unwrap();
    let number = |text| sdpcert::read::number(text).unwrap();
    assert!(end("lower") > number("946.5826") && end("upper") < number("946.5836"), "{answer}");
}
