//! What the sentence and the JSON say of each claim, and what the command requires of it.

use super::programs::GAP;
use super::proofs::{fails, one_over};
use super::{Case, families};
use crate::support::run;
use sdpcert_check::{compare, verify};
use sdpcert_format::problem::Side;
use sdpcert_format::read;
use sdpcert_format::theorem::Topic;
use serde_json::{Value, json};

fn case(name: &str) -> Case {
    families().into_iter().flat_map(|family| family.1).find(|case| case.0 == name).unwrap()
}

#[test]
#[rustfmt::skip]
fn sentences_say_what_is_proved() {
    for (name, words) in [
        ("gap", "size 3 attains its maximum, which is -1. The lmi side attains its minimum, which is 0. The duality gap is 1."),
        ("unattained", "does not attain its infimum, which is 0."),
        ("unbounded", "The lmi side of the semidefinite program with 2 constraints and 1 PSD block of size 2 is feasible, and its value is unbounded below."),
        ("weakly-infeasible", "is weakly infeasible: it has no feasible point, but"),
        ("strongly-infeasible", "is strongly infeasible"),
        ("constant", "are defined)."),
        ("strictly-infeasible", ", with its strict inequalities, is infeasible."),
        ("irrational-data", "rank 1 over a real number field of degree at most 2, and no feasible point has a higher rank."),
        ("irrational-optimum", "the same optimal value, which is the only root v of v^2 - 2 between 1 and 2, about 1.414213562373095."),
        ("bound-across-a-gap", "The lmi side of the semidefinite program with 2 constraints and 1 PSD block of size 3 has no feasible point of value below 0."),
        ("bounds-on-both-sides", "are feasible, and the optimal values of both lie between -1 and 0."),
        ("modest-point", "has a feasible point of value at least -2, and has no feasible point of value above -1. The lmi side attains"),
        ("approach-by-a-point", "is feasible, with an optimal value of at least -1."),
        ("squares", "x^2 + 1 > 0 holds for all real x."),
        ("reciprocal", "1/x > 0 holds for all real x with x > 0 (wherever all these expressions are defined)."),
        ("found", "x^2 + k > 0 holds for all real x, with k = 1."),
        ("counterexample", "x^2 > x is false at x = 1."),
        ("minimum", "The minimum of x over all real x with x >= 1 is 1, and is attained at x = 1."),
        ("maximum", "The maximum of x over all real x with x <= 1 is 1, and is attained at x = 1."),
        ("loose-minimum", "The infimum of x over all real x with x >= 1 is at least 1, and is at most 3, as the value at x = 2 shows."),
    ] {
        let conclusion = verify(&case(name).1).unwrap();
        assert!(conclusion.sentence().contains(words), "{name}: {conclusion}");
    }
}

#[test]
fn a_fraction_is_a_decimal_if_that_is_exact_and_the_denominator_long() {
    for (n, shown) in
        [(2, "1/2"), (800, "1/800"), (1000, "0.001"), (1250, "0.0008"), (1001, "1/1001")]
    {
        let conclusion = verify(&fails("x^2 > x", one_over(n))).unwrap();
        assert_eq!(conclusion.sentence(), format!("x^2 > x is false at x = {shown}."));
    }
}

#[test]
#[rustfmt::skip]
fn another_topic_is_told_by_its_first_difference() {
    let topic = |text: &str| match text.strip_prefix("prove") {
        Some(_) => Topic::Statement(read::statement(text.as_bytes(), &[]).unwrap()),
        None => read::topic(text.as_bytes()).unwrap().0,
    };
    for (certified, given, difference) in [
        ("prove x > 0", "prove y > 0", "the variables differ"),
        ("prove x > 0", "prove x > 0 given x > 1", "the hypotheses differ"),
        ("prove x > 0", "prove x > 1", "the goals or objectives differ"),
        ("prove x > 0", "psd X 1", "one is a statement, and the other a semidefinite program"),
        ("lmi s; s > 0", "lmi t; t > 0", "the variables are declared otherwise"),
        ("lmi s; s > 0", "lmi s\n\ns > 0", ""),
        ("lmi s; let a = 0; [s] >= a", "psd X 1; let a = 0; X = a", "its names are those of the lmi side, and the file states the matrix side"),
        ("psd X 2; let a = 1; x11 >= a", "psd X 2; nonnegative s; let a = 1; x11 - s = a", ""),
        ("psd X 2; nonnegative s; let a = 1; x11 - s = a", "psd X 2; let a = 1; x11 >= a", "the variables are declared otherwise"),
    ] {
        let found = compare(&topic(certified), &topic(given)).err().unwrap_or_default();
        assert_eq!(found, difference, "{certified} against {given}");
    }
}

#[test]
fn a_conclusion_names_its_sides_and_its_problem() {
    let theorem = case("gap").1;
    let (conclusion, hash) = (verify(&theorem).unwrap(), theorem.topic().sha256());
    assert_eq!(conclusion.sides(), [Side::Matrix, Side::Lmi]);
    assert_eq!(conclusion.problem_sha256(), hash);
    assert_eq!(
        conclusion.to_string(),
        format!("{}\nProblem SHA-256: {hash}", conclusion.sentence())
    );
}

#[test]
#[rustfmt::skip]
fn the_json_has_the_keys_that_apply() {
    let exactly = |value: &str, status| json!({ "status": status, "feasible": true, "lower": value, "upper": value, "value_polynomial": [if value == "0" { "0" } else { "1" }, "1"] });
    for (name, expected) in [
        ("gap", json!({ "claim": "classified", "degree": 1, "steps": 2, "matrix": exactly("-1", "attained"), "lmi": exactly("0", "attained") })),
        ("unattained", json!({ "claim": "classified", "side": "matrix", "degree": 1, "steps": 2, "matrix": exactly("0", "unattained") })),
        ("unbounded", json!({ "claim": "classified", "side": "lmi", "degree": 1, "steps": 2, "lmi": { "status": "unbounded", "feasible": true } })),
        ("weakly-infeasible", json!({ "claim": "classified", "side": "matrix", "degree": 1, "steps": 3, "matrix": { "status": "weakly-infeasible", "feasible": false } })),
        ("modest-bound", json!({ "claim": "classified", "degree": 1, "steps": 2, "matrix": { "feasible": true, "lower": "-1", "upper": "5" }, "lmi": exactly("0", "attained") })),
        ("modest-approach", json!({ "claim": "classified", "side": "matrix", "degree": 1, "steps": 2, "matrix": { "feasible": true, "lower": "0", "upper": "1" } })),
        ("strongly-infeasible", json!({ "claim": "classified", "side": "matrix", "degree": 1, "steps": 1, "matrix": { "status": "strongly-infeasible", "feasible": false } })),
        ("strictly-infeasible", json!({ "claim": "infeasible", "side": "matrix", "degree": 1, "steps": 1 })),
        ("irrational-data", json!({ "claim": "feasible", "side": "matrix", "degree": 2, "steps": 0, "rank": 1, "max_rank_proved": true })),
        ("irrational-optimum", json!({ "claim": "optimal", "degree": 2, "steps": 0, "lower": "1", "upper": "2", "value_polynomial": ["-2", "0", "1"] })),
        ("bound-across-a-gap", json!({ "claim": "bounds", "side": "lmi", "degree": 1, "steps": 1, "lower": "0" })),
        ("bounds-on-both-sides", json!({ "claim": "bounds", "degree": 1, "steps": 0, "lower": "-1", "upper": "0" })),
        ("squares", json!({ "claim": "holds" })),
        ("found", json!({ "claim": "holds", "found": { "k": "1" } })),
        ("irrational-counterexample", json!({ "claim": "fails", "point": { "x": "1.4142135623730950488016887242096980785697" } })),
        ("maximum", json!({ "claim": "optimal", "lower": "1", "upper": "1", "value_polynomial": ["-1", "1"], "point": { "x": "1" } })),
        ("loose-minimum", json!({ "claim": "bounds", "lower": "1", "upper": "3", "point": { "x": "2" } })),
    ] {
        let Value::Object(mut object) = verify(&case(name).1).unwrap().to_json() else { panic!("{name}") };
        for shared in ["verified", "sentence", "problem_sha256"] {
            assert!(object.remove(shared).is_some(), "{name}: {shared}");
        }
        assert_eq!(Value::Object(object), expected, "{name}");
    }
}

#[test]
#[rustfmt::skip]
fn the_command_ties_each_claim_to_the_users_file() {
    for (name, problem, arguments, code) in [
        ("gap", GAP, &["--expect", "classified"][..], 0),
        ("gap", GAP, &["--side", "matrix"], 0),
        ("gap", GAP, &["--expect", "optimal"], 1),
        ("gap", &GAP.replace("+ 1", "+ 2"), &[], 1),
        ("bound-across-a-gap", GAP, &["--expect", "bounds"], 0),
        ("bound-across-a-gap", GAP, &["--side", "matrix"], 1),
        // The file states an LMI, and these bounds are false of it.
        ("bounds-on-one-side", GAP, &[], 0),
        ("bounds-on-one-side", GAP, &["--expect", "bounds"], 1),
        ("bounds-on-one-side", GAP, &["--expect", "bounds", "--side", "matrix"], 0),
        ("strictly-infeasible", "psd X 2; X > 0; X[1,1] = 0", &["--expect", "infeasible"], 0),
        ("strictly-infeasible", "psd X 2; X[1,1] = 0", &[], 1),
        ("irrational-data", "psd X 1; X[1,1] = sqrt(2)", &[], 0),
        ("irrational-data", "psd X 1; X[1,1] = sqrt(3)", &[], 1),
        ("irrational-data", "x^2 + 1", &[], 1),
        ("reciprocal", "1/x > 0", &["--given", "x > 0", "--expect", "holds"], 0),
        ("reciprocal", "1/x > 0", &[], 1),
        ("reciprocal", "1/x > 1", &["--given", "x > 0"], 1),
        ("reciprocal", "1/y > 0", &["--given", "y > 0"], 1),
        ("counterexample", "x^2 > x", &["--expect", "fails"], 0),
        ("counterexample", "x^2 > x", &["--expect", "holds"], 1),
    ] {
        let outcome = run::checker(&case(name).1.to_binary(), problem, &[&["problem"], arguments].concat());
        assert_eq!(outcome.code, Some(code), "{name} {problem} {arguments:?}: {outcome:?}");
    }
}

#[test]
fn a_legend_names_each_variable_once_and_in_its_shape() {
    let model = read::model_with_legend(b"nonnegative x 2, y 2\nx[1] = y[1]").unwrap();
    assert!(model.validate().is_ok());
    let (mut twice, mut row) = (model.clone(), model);
    twice.legend.variables[1].name = "x".into();
    (row.legend.variables[0].rows, row.legend.variables[0].columns) = (1, 2);
    assert!(twice.validate().is_err() && row.validate().is_err());
}

#[test]
fn the_objective_is_given_only_where_its_value_is_certain() {
    use super::programs::{root, whole};
    use super::proofs::{answer, square_plus_one};
    use sdpcert_format::inequality::InequalityClaim;
    let objective = |text, k| {
        let claim =
            InequalityClaim::Holds { found: vec![k], proofs: vec![vec![square_plus_one()]] };
        let theorem = answer(&format!("find k; minimise {text}; x^2 + 1 > 0"), claim);
        verify(&theorem).unwrap().to_json()["objective"].clone()
    };
    let root_2 = || root(&[-2, 0, 1], "1", "2");
    assert_eq!(objective("k^2 + 1/k", whole(2)), "9/2");
    assert_eq!(objective("k + 1", root_2()), "2.414213562373095");
    for text in ["10^90*(k^2 - 2)", "1/(k^2 - 2)", "10^90*k", "k + x"] {
        assert_eq!(objective(text, root_2()), Value::Null, "{text}");
    }
    assert_eq!(objective("((k^1000)^1000)^2", whole(3)), Value::Null);
}
