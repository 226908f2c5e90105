//! Statements about operators: known values, and answers of each kind.

mod random;

use sdpcert::{Goal, Options, Proved, Undecided, prove_operators, read};
use sdpcert_tests::quantum::{chained, classics, decimal, heisenberg, tilted};
use serde_json::Value;
use std::time::Duration;

fn search(text: &str, options: &Options) -> Result<Proved, Undecided> {
    let read =
        read::operators(text.as_bytes(), &[]).unwrap_or_else(|error| panic!("{text}: {error}"));
    prove_operators(&read.0, options)
}

/// What the checker says of the answer.
fn answer(text: &str, goal: Goal) -> Value {
    let mut options = Options::default();
    // Only a failing test takes this long.
    (options.goal, options.time_limit) = (goal, Some(Duration::from_secs(300)));
    search(text, &options).unwrap_or_else(|cause| panic!("{text}: {cause}")).conclusion.to_json()
}

fn assert_exact(text: &str, value: f64) {
    let answer = answer(text, Goal::default());
    assert_eq!(answer["claim"], "optimal", "{text}: {answer}");
    assert!(
        (decimal(&answer["lower"]).unwrap() - value).abs() <= 1e-12 * value.abs().max(1.0),
        "{text}: {answer}"
    );
}

const CHSH: &str = "observables A1, A2 | B1, B2; let S = A1*(B1 + B2) + A2*(B1 - B2)";

#[test]
fn the_values_of_the_literature_are_exact() {
    let families =
        (2..=8).map(chained).chain([(1, 3), (1, 1), (19, 10)].map(|(a, b)| tilted(a, b)));
    classics().into_iter().chain(families).for_each(|(_, text, value)| assert_exact(&text, value));
}

#[test]
fn a_value_does_not_depend_on_how_the_relations_are_written() {
    let chsh = "maximise a*(c + d) + b*(c - d)";
    for text in [
        format!("operators a, b | c, d; {chsh} given a^2, b^2, c^2, d^2 <= 1"),
        format!("operators a, b | c, d; {chsh} given -1 <= a, b, c, d <= 1"),
        format!("observables a, b, c, d; {chsh} given a*c = c*a, a*d = d*a, b*c = c*b, b*d = d*b"),
        format!(
            "projectors p, q | r, s; let a = 2*p - 1, b = 2*q - 1, c = 2*r - 1, d = 2*s - 1; {chsh}"
        ),
        format!("observables a, b, idle | c, d | other; {chsh}"),
        format!(
            "qubits 2; let a = X1, b = Z1, c = (X2 + Z2)/sqrt(2), d = (X2 - Z2)/sqrt(2); {chsh}"
        ),
    ] {
        assert_exact(&text, 8f64.sqrt());
    }
    for (factor, value) in [("10^9", 1e9), ("1/10^9", 1e-9), ("sqrt(3)", 3f64.sqrt())] {
        assert_exact(&format!("{CHSH}; maximise {factor}*S"), value * 8f64.sqrt());
    }
}

#[test]
fn other_extrema_are_exact() {
    let pentagon = "projectors P[1..5]; maximise sum(k = 1..5, P[k]) given P[k]*P[k+1] = 0 for k = 1..4, P5*P1 = 0";
    for (text, value) in [
        (pentagon, 5f64.sqrt()),
        ("observables A, B; maximise i*(A*B - B*A)", 2.0),
        ("observables A, B, C; maximise (A*B + B*A + B*C + C*B - A*C - C*A)/2", 1.5),
        ("operators x, y; minimise x*y + y*x given x^2 = x, y^2 <= y + 1/2", -0.75),
        ("qubits 1; maximise X1 + Y1 + Z1", 3f64.sqrt()),
        ("observables A; minimise 3", 3.0),
        (&format!("{CHSH}; maximise A1 given expect(S) >= 5/2"), 7f64.sqrt() / 4.0),
        (&format!("{CHSH}; maximise S given expect(A1*B1) = 1"), 2.5),
        (&format!("{CHSH}; maximise S + 3*A1"), 5.0),
    ] {
        assert_exact(text, value);
    }
}

#[test]
fn a_ground_energy_is_enclosed() {
    let answer = answer(&heisenberg(6), Goal::Bounds { tolerance: 1e-6 });
    let ([lower, upper], energy) = (
        ["lower", "upper"].map(|end| decimal(&answer[end]).unwrap()),
        -(2.0 + 13f64.sqrt()) / 12.0,
    );
    assert!(lower <= energy && energy <= upper && upper - lower <= 1e-6, "{answer}");
}

#[test]
fn measurements_with_three_outcomes_reach_the_value_of_collins_gisin_linden_massar_and_popescu() {
    let outcome = |party: char, setting: u8, value: i8| match value.rem_euclid(3) {
        2 => format!("(1 - {party}[{setting}, 0] - {party}[{setting}, 1])"),
        value => format!("{party}[{setting}, {value}]"),
    };
    let differ = |(x, y, k): (u8, u8, i8)| {
        [0, 1, 2].map(|b| format!("{}*{}", outcome('A', x, b + k), outcome('B', y, b))).join(" + ")
    };
    let [gains, losses] = [
        [(1, 1, 0), (2, 1, -1), (2, 2, 0), (1, 2, 0)],
        [(1, 1, -1), (2, 1, 0), (2, 2, -1), (1, 2, 1)],
    ]
    .map(|terms| terms.map(differ).join(" + "));
    let text = format!(
        "projectors A[1..2, 0..1] | B[1..2, 0..1]; maximise {gains} - ({losses})
        given A[k, 0]*A[k, 1] = 0, B[k, 0]*B[k, 1] = 0 for k = 1..2"
    );
    let (answer, value) =
        (answer(&text, Goal::Bounds { tolerance: 1e-3 }), 1.0 + (11f64 / 3.0).sqrt());
    assert!(
        ["lower", "upper"].iter().all(|end| (decimal(&answer[end]).unwrap() - value).abs() < 3e-3),
        "{answer}"
    );
}

#[test]
fn goals_hold() {
    for text in [
        "operators x, y; x^2 + y^2 >= i*(x*y - y*x)",
        "operators x | y; x^4 + y^4 >= 2*x^2*y^2",
        "operators x, y; x*y >= -1 given x*y = y*x, x^2 = 1, y^2 = 1",
        "operators x; x = 0 given x^2 <= 0",
        "operators x; x^3 >= 0 given x >= 0",
        "operators x; expect(x^2) >= 1 given expect(x) = 1",
        "projectors P, Q; -1/4 <= P*Q + Q*P <= 2",
        "qubits 1; X[1]*Y[1] = i*Z[1]",
        &format!("{CHSH}; S <= 2*sqrt(2) and S < 2.828427124747"),
    ] {
        assert_eq!(answer(text, Goal::default())["claim"], "holds", "{text}");
    }
}

#[test]
fn what_is_true_only_of_numbers_fails() {
    for text in [
        "operators x, y; x*y = y*x",
        "operators x, y; x^2*y^2 + y^2*x^2 >= 0",
        "operators x, y; x^4 + y^4 >= 2*x*y^2*x",
        "operators x, y; x*y + y*x >= 0 given x, y >= 0",
        "operators x, y; x^2 >= y^2 given x >= y >= 0",
        "operators x; expect(x^2) <= 1 given expect(x) = 1",
        "projectors P, Q; P*Q*P <= Q",
        &format!("{CHSH}; S <= 2"),
        &format!("{CHSH}; S <= 2.828427124746"),
        &format!("{CHSH}; S^2 >= 0 and S < 2*sqrt(2)"),
    ] {
        assert_eq!(answer(text, Goal::default())["claim"], "fails", "{text}");
    }
}

#[test]
fn a_question_that_makes_no_sense_is_refused() {
    for (text, why) in [
        ("operators x, y; x*y >= 0", "(x*y + y*x)/2"),
        ("operators x, y; x^2 >= 0 given x*y >= 0", "not self-adjoint"),
        ("qubits 1; minimise X1*Y1", "not self-adjoint"),
        ("observables A; minimise A given A >= 2", "contradict"),
        ("observables A; A <= sqrt(-2)", "not defined"),
    ] {
        let outcome = search(text, &Options::default());
        assert!(
            matches!(&outcome, Err(Undecided::Invalid(message)) if message.contains(why)),
            "{text}: {outcome:?}"
        );
    }
}

#[test]
fn a_goal_beside_a_hypothesis_on_the_state_is_said_to_be_about_that_state() {
    let answer = answer(
        "observables A, B; A*B = B*A and A + B >= 2 given expect(A) = 1, expect(B) = 1",
        Goal::default(),
    );
    assert!(
        answer["sentence"]
            .as_str()
            .unwrap()
            .starts_with("(A*B) ψ = (B*A) ψ and expect(A + B) >= 2 hold"),
        "{answer}"
    );
}

#[test]
fn an_answer_says_what_it_leaves_open() {
    for (text, note) in [
        ("operators x; minimise x", "no bound"),
        ("observables A; A >= 5 given A = 2", "contradict"),
    ] {
        let notes = search(text, &Options::default()).unwrap().notes;
        assert!(notes.iter().any(|each| each.contains(note)), "{text}: {notes:?}");
    }
}
