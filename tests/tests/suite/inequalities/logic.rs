//! Connectives, `min` and `max`, integers, and the answers that no values or no bounds exist.

use super::case;
use sdpcert::{Options, Proved, Theorem, prove_proposition, read};
use sdpcert_tests::generate::Random;
use serde_json::{Value, json};
use std::io::Write;
use std::process::{Command, Stdio};

/// The limit only keeps a fault from hanging the tests.
fn answer(text: &str) -> Proved {
    let (proposition, _) = read::proposition(text.as_bytes(), &[]).expect(text);
    let mut options = Options::default();
    options.time_limit = Some(std::time::Duration::from_secs(120));
    prove_proposition(&proposition, &options).expect(text)
}

/// Asserts the claim, and some further keys of the JSON.
fn assert_answer(text: &str, claim: &str, keys: Value) {
    let conclusion = answer(text).conclusion;
    assert_eq!(conclusion.claim_name(), claim, "{text}");
    for (key, value) in keys.as_object().unwrap() {
        assert_eq!(&conclusion.to_json()[key], value, "{text}");
    }
}

#[test]
fn the_stored_cases_get_their_answers() {
    let logic = |name: &str| case(&format!("logic/{name}.txt"));
    let true_ones =
        ["four-discs", "or", "unequal", "min", "false", "cyclic-sum", "integer", "iff", "barrier"];
    true_ones.into_iter().for_each(|name| assert_answer(&logic(name), "holds", json!({})));
    assert_answer(&logic("implies"), "fails", json!({}));
    assert_answer(&logic("find-none"), "fails", json!({}));
    assert_answer(&logic("unbounded"), "bounds", json!({ "unbounded": true }));
    let best = answer(&logic("find-best")).conclusion.to_json();
    let k: f64 = best["found"]["k"].as_str().unwrap().parse().unwrap();
    assert!(best["best"] == true && (k - (9.0 + 6.0 * 3f64.sqrt()).sqrt()).abs() < 1e-12, "{best}");
    for name in ["metric", "hlawka"] {
        assert_answer(&case(&format!("structure/{name}.txt")), "holds", json!({}));
    }
}

#[test]
fn what_version_2_proves_at_once_stays_there() {
    for text in ["x^2 + 1 > x", "|x| >= x", "x^2 > x", "minimise x^2 - x", "find k; k*x^2 >= x^2"] {
        assert!(matches!(answer(text).theorem, Theorem::Inequality(_)), "{text}");
    }
}

#[test]
fn cases_are_proved_or_refuted() {
    let hong =
        "variables x[1..20]; False; given sum(i = 1..20, x[i]^2) < 1, prod(i = 1..20, x[i]) > 1";
    for text in [
        "max(x, y) + min(x, y) = x + y",
        "max(|x|, |y|) <= sqrt(x^2 + y^2)",
        "min(1/x, 1/y) <= 2/(x + y); given x, y > 0",
        "min(a*(1 - b), b*(1 - c), c*(1 - a)) <= 1/4; given 0 <= a <= 1, 0 <= b <= 1, 0 <= c <= 1",
        "x*y = 0 implies (x = 0 or y = 0)",
        "2*m != 2*n + 1; given m integer, n integer",
        "n^2 != 2; given n integer",
        "m*n >= m + n - 1; given m integer, n integer, m > 0, n > 0",
        "x < 4 or (x^2 + 2)^2 > x",
        hong,
    ] {
        assert_answer(text, "holds", json!({}));
    }
    assert_answer(
        "3*m + 5*n != 8; given m integer, n integer, m >= 0, n >= 0",
        "fails",
        json!({ "point": { "m": "1", "n": "1" } }),
    );
    assert_answer("x^2 != 2 or y^2 != 3 or x > y", "fails", json!({}));
    assert_answer(
        "False; given x = -1; given x >= 0 implies sqrt(x) < 5",
        "fails",
        json!({ "point": { "x": "-1" } }),
    );
}

#[test]
fn a_narrowed_or_empty_domain_gets_a_note() {
    let notes = |text| answer(text).notes.join("\n");
    assert_eq!(notes("x = 0 or 1/x != 0"), "");
    assert_eq!(notes("False; given x > 1, x < 0"), "");
    assert!(notes("x = 1 or 1/x != 0").contains("is not defined at x = 0"));
    assert!(notes("x > 0 or x < 0; given x > 1, x < 0").contains("the domain is empty"));
}

#[test]
fn values_that_leave_nothing_to_prove_get_a_note() {
    let notes = |text| answer(text).notes.join("\n");
    assert!(notes("find k; x^2 + 1 < k implies x > 5").contains("x^2 + 1 < k is never true"));
    assert_eq!(notes("find k; x > k implies x > 5"), "");
}

#[test]
fn a_variable_cannot_be_named_like_a_keyword() {
    let (mut proposition, _) = read::proposition(b"exp(x) > 0", &[]).unwrap();
    let Theorem::Derived(mut theorem) = answer("exp(x) > 0").theorem else { panic!() };
    proposition.0.variables[0] = "given".into();
    (theorem.problem_sha256, theorem.statement) = (proposition.0.sha256(), proposition.0.clone());
    let refusals = [
        prove_proposition(&proposition, &Options::default()).err().unwrap().to_string(),
        sdpcert_check::verify(&Theorem::Derived(theorem)).err().unwrap().to_string(),
    ];
    assert!(
        refusals.iter().all(|each| each.contains("`given` cannot be the name")),
        "{refusals:?}"
    );
}

#[test]
fn points_on_many_spheres_are_found_and_are_rational() {
    for radius in ["1", "3", "7/4", "103"] {
        let text = format!(
            "variables x[1..9, 1..4]; False
            given sum(k = 1..4, x[i, k]^2) = {radius} for i = 1..9
            given sum(k = 1..4, (x[i, k] - x[j, k])^2) >= 1.5*{radius} for i = 1..8, j = i + 1..9"
        );
        let found = answer(&text).conclusion.to_json();
        let point = found["point"].as_object().unwrap();
        let is_fraction = |x: &Value| x.as_str().is_some_and(|x| !x.contains('.'));
        assert!(point.len() == 36 && point.values().all(is_fraction), "{found}");
    }
}

/// Asks for an invariant `a x + b y + c >= 0` of each of some programs, by Farkas' lemma. It holds at
/// `(0, 3)`, is kept by a step of `(1, 2)`, and excludes the points with `x >= 0` and `y <= 2x - 7`.
fn invariants(count: usize) -> String {
    let one = |i: usize| {
        format!(
            "given 3*b# + c# >= 0
            given k# >= 0, k#*a# = a#, k#*b# = b#, k#*c# <= a# + 2*b# + c#
            given m# >= 0, p# >= 0, q# >= 0, m#*a# + p# + 2*q# = 0, m#*b# - q# = 0, m#*c# - 7*q# < 0
            given a# != 0 or c# = a{}\n",
            i % count + 1
        )
        .replace('#', &i.to_string())
    };
    format!("False\n{}", String::from_iter((1..=count).map(one)))
}

#[test]
fn bilinear_systems_in_many_variables_are_solved() {
    assert_answer(&invariants(8), "fails", json!({}));
    let signs = "variables x[1..40]; False; given x[i]*x[i + 1] < 0 for i = 1..39";
    assert_answer(&format!("{signs}; given x[1]*x[40] > 0"), "holds", json!({}));
    assert_answer(&format!("{signs}; given x[1]*x[39] > 0"), "fails", json!({}));
}

#[test]
fn extrema_are_found_under_logic() {
    for (text, value) in [
        ("minimise max(x, 1 - x)", "1/2"),
        ("minimise (x - 1)^2; given x <= -1 or x >= 2", "1"),
        ("maximise min(x*y, 2 - x - y); given x, y >= 0, x = 1 or y = 1", "1/2"),
        ("minimise (2*n - 2001)^2; given n integer", "1"),
        (
            "maximise 5*m + 4*n; given m integer, n integer, 6*m + 4*n <= 24, m + 2*n <= 6, m >= 0, n >= 0",
            "20",
        ),
    ] {
        assert_answer(text, "optimal", json!({ "lower": value, "upper": value }));
    }
    assert_answer("minimise x; given x > 1 or x = 5", "bounds", json!({ "lower": "1" }));
}

#[test]
fn objectives_without_a_bound_are_proved_so() {
    for text in [
        "minimise x*y; given x + y = 1",
        "maximise 1/x; given 0 < x < 1",
        "maximise sqrt(x)/1000; given x >= 5",
        "minimise n^3; given n integer",
        "maximise min(x, y)",
    ] {
        assert_answer(text, "bounds", json!({ "unbounded": true }));
    }
    assert_answer("minimise x^2 - 10^13", "optimal", json!({ "unbounded": null }));
}

#[test]
fn unknowns_are_proved_best_or_impossible() {
    for text in [
        "find k; k*x^2 >= x",
        "find k; x^2 <= k",
        "find a, b\na*x + b >= 1 for x >= 0\na*x + b <= 0 for x >= 1",
    ] {
        assert_answer(text, "fails", json!({}));
    }
    for (text, k) in [
        ("find k; maximise k; x^2 + y^2 >= k*x*y", "2"),
        ("find k; maximise k; x^2 + 1 >= k*x^2", "1"),
        ("find k; minimise k; max(x, y) <= k; given x^2 + y^2 <= 4", "2"),
    ] {
        assert_answer(text, "holds", json!({ "best": true, "found": { "k": k } }));
    }
}

/// A random term or formula, as text and in SMT-LIB.
struct Twin(String, String);

fn joined(ours: &str, theirs: &str, [a, b]: [Twin; 2]) -> Twin {
    Twin(format!("({} {ours} {})", a.0, b.0), format!("({theirs} {} {})", a.1, b.1))
}

fn term(random: &mut Random, depth: usize) -> Twin {
    let kind = random.below(if depth == 0 { 3 } else { 10 });
    let leaf = match kind {
        0 => random.below(4).to_string(),
        1 | 2 => ["x", "y", "z"][random.below(3)].to_owned(),
        _ => String::new(),
    };
    if !leaf.is_empty() {
        return Twin(leaf.clone(), leaf);
    }
    let [a, b] = [(); 2].map(|()| term(random, depth - 1));
    match kind {
        3 => Twin(format!("abs({})", a.0), format!("(ite (< {0} 0) (- {0}) {0})", a.1)),
        4 => Twin(format!("min({}, {})", a.0, b.0), format!("(ite (< {0} {1}) {0} {1})", a.1, b.1)),
        _ => joined(["+", "-", "*"][kind % 3], ["+", "-", "*"][kind % 3], [a, b]),
    }
}

fn formula(random: &mut Random, depth: usize) -> Twin {
    if depth == 0 {
        let relations = [("<", "<"), ("<=", "<="), (">=", ">="), ("=", "="), ("!=", "distinct")];
        let (ours, theirs) = relations[random.below(5)];
        return joined(ours, theirs, [2, 1].map(|depth| term(random, depth)));
    }
    let (ours, theirs) =
        [("and", "and"), ("or", "or"), ("implies", "=>"), ("iff", "=")][random.below(4)];
    joined(ours, theirs, [(); 2].map(|()| formula(random, depth - 1)))
}

/// A statement that some formulas contradict each other, and the script that asks whether they do.
fn random_statement(seed: u64) -> Twin {
    let random = &mut Random::new(seed);
    let all = Vec::from_iter((0..6).map(|n| formula(random, n % 3)));
    let ours: String = all.iter().map(|each| format!("given {}\n", each.0)).collect();
    let theirs: String = all.iter().map(|each| format!("(assert {})", each.1)).collect();
    let declarations = "(declare-const x Real)(declare-const y Real)(declare-const z Real)";
    Twin(format!("False\n{ours}"), format!("{declarations}{theirs}"))
}

#[test]
fn random_formulas_are_decided() {
    let claims = Vec::from_iter(
        (0..40).map(|seed| answer(&random_statement(seed).0).conclusion.claim_name()),
    );
    assert!(claims.contains(&"holds") && claims.contains(&"fails"));
}

#[test]
#[ignore = "needs Python with z3-solver"]
fn random_formulas_agree_with_z3() {
    const ASK: &str = "import sys, z3\nfor line in sys.stdin:\n s = z3.SolverFor('QF_NRA'); s.from_string(line); print(s.check())";
    let statements = Vec::from_iter((0..300).map(random_statement));
    let mut z3 = Command::new("python3")
        .args(["-c", ASK])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let mut input = z3.stdin.take().unwrap();
    statements.iter().for_each(|each| writeln!(input, "{}", each.1).unwrap());
    drop(input);
    let verdicts = String::from_utf8(z3.wait_with_output().unwrap().stdout).unwrap();
    assert_eq!(verdicts.lines().count(), statements.len());
    for (Twin(text, _), verdict) in statements.iter().zip(verdicts.lines()) {
        let ours = if answer(text).conclusion.claim_name() == "holds" { "unsat" } else { "sat" };
        assert_eq!(ours, verdict, "{text}");
    }
}
