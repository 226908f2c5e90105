//! The stand-alone program: binding to a problem, expectations, output and exit codes.

use crate::support::run::{self, CHECKER, Outcome};
use crate::support::samples::{self, SQRT2};
use crate::support::*;
use sdpcert_check::command::{self, Arguments};
use sdpcert_format::certificate::{Certificate, Subject};
use sdpcert_format::read;
use serde_json::{Value, json};
use std::process::Command;

fn against(certificate: &Certificate, problem: &str) -> Outcome {
    run::checker(&certificate.to_binary(), problem, &["problem"])
}

fn with(certificate: &Certificate, arguments: &[&str]) -> Outcome {
    run::checker(&certificate.to_binary(), "", arguments)
}

#[track_caller]
fn assert_says(outcome: Outcome, code: i32, text: &str) {
    let (speaks, silent) = if code == 0 {
        (&outcome.stdout, &outcome.stderr)
    } else {
        (&outcome.stderr, &outcome.stdout)
    };
    let start = ["Verified. ", "rejected: ", "error: "][usize::try_from(code).unwrap()];
    assert!(
        outcome.code == Some(code)
            && speaks.starts_with(start)
            && speaks.contains(text)
            && silent.is_empty(),
        "{outcome:?}"
    );
}

#[test]
fn one_problem_matches_in_any_spelling() {
    let sdpa = "\"a comment\n1\n1\n2\n1.0\n1 1 2 2 2e0\n0 1 2 1 2\n1 1 1 1 1\n";
    for text in [SQRT2, sdpa] {
        assert_says(against(&samples::sqrt2(), text), 0, "This is the problem that you gave.");
    }
    let hash = samples::sqrt2().problem_sha256;
    assert_says(
        with(&samples::sqrt2(), &[]),
        0,
        &format!("{hash}\nThis is the problem inside the certificate"),
    );
}

#[test]
fn a_second_reading_of_the_file_is_a_note() {
    let text = "1\n1\n2\n1\n1 1 2 2 2 * 3\n0 1 2 1 2\n1 1 1 1 1\n";
    let outcome = run::checker(&samples::sqrt2().to_binary(), text, &["problem", "--json"]);
    let note = serde_json::from_str::<Value>(&outcome.stdout).unwrap()["notes"][0].to_string();
    assert!(note.contains("line 5: `* 3` could be a comment or a factor"), "{outcome:?}");
    assert!(
        outcome.code == Some(0) && outcome.stderr.starts_with("warning: line 5"),
        "{outcome:?}"
    );
}

#[test]
fn another_problem_is_rejected_by_its_first_difference() {
    let others = [
        (SQRT2.replace("X 2", "X 3"), "the blocks differ"),
        (format!("{SQRT2}; 0 = 0"), "the numbers of constraints differ, 1 and 2"),
        (SQRT2.replace("= 1", "= 1 + 1e-60"), "constraint 1 differs"),
        (SQRT2.replace("maximise", "maximise 1 +"), "the objectives differ"),
        (SQRT2.replace("maximise ", "minimise -"), "the objectives differ"),
        ("x^2".to_owned(), "one is a polynomial"),
    ];
    for (text, difference) in others {
        assert_says(
            against(&samples::sqrt2(), &text),
            1,
            &format!("about another problem: {difference}"),
        );
    }
    let third = samples::DEGENERATE.replace("1/2", "1/3");
    assert_says(against(&samples::degenerate(), &third), 1, "constraint 3 differs");
}

#[test]
fn a_bare_polynomial_matches_whatever_the_options() {
    let bound = samples::best_constant();
    assert_says(against(&samples::sos(), "(1 - x)^2"), 0, "This is the problem");
    assert_says(against(&samples::sos(), "variables a, x; (1 - x)^2"), 0, "This is the problem");
    assert_says(against(&bound, "(x + 1)^2 + 2; lower bound"), 0, "This is the problem");
    assert_says(against(&bound, "(x + 1)^2 + 2"), 0, "the options are the certificate's own");
    assert_says(with(&bound, &["(x + 1)^2 + 2"]), 0, "the options are the certificate's own");
    for other in ["(y - 1)^2", "(x - 1)^2 + 1e-60", "x^2 - 2*x^3 + 1"] {
        assert_says(against(&samples::sos(), other), 1, "the polynomials differ");
    }
    for option in ["degree 4", "multiplier 2", "subject to x >= 0", "lower bound"] {
        assert_says(against(&samples::sos(), &format!("(x - 1)^2; {option}")), 1, "the options or");
    }
}

#[test]
fn an_expectation_must_be_met_exactly() {
    let lmi = samples::lmi_infeasible();
    assert_says(with(&lmi, &["--expect", "infeasible", "--side", "lmi"]), 0, "is infeasible");
    assert_says(with(&lmi, &["--expect", "feasible"]), 1, "proves `infeasible`, not `feasible`");
    assert_says(with(&lmi, &["--side", "matrix"]), 1, "not one about the matrix side");
    assert_says(with(&samples::sqrt2(), &["--side", "matrix"]), 1, "not one about the matrix side");
    assert_says(with(&lmi, &["--expect", "true"]), 2, "invalid value");
}

#[test]
fn a_claim_about_the_side_that_the_file_does_not_state_is_pointed_out() {
    let [on_lmi, on_matrix] = [samples::lmi_infeasible(), samples::degenerate()];
    // A printed problem states the matrix side.
    let checked = |certificate: &Certificate, more: &[&str]| {
        let text = certificate.subject.problem().unwrap().to_string();
        run::checker(&certificate.to_binary(), &text, &[&["problem"], more].concat())
    };
    assert_says(checked(&on_lmi, &[]), 0, "but not the side that your file states.");
    assert_says(checked(&on_lmi, &["--side", "lmi"]), 0, "This is the problem that you gave.");
    assert_says(checked(&on_matrix, &[]), 0, "This is the problem that you gave.");
    let object: Value = checked(&on_lmi, &["--json"]).stdout.parse().unwrap();
    assert_eq!([&object["side"], &object["file_side"]], ["lmi", "matrix"]);
}

#[test]
fn a_format_of_the_provers_is_refused_with_the_way_to_read_it() {
    for (name, has_hint) in [("model.CBF", true), ("model.sdp", false)] {
        let files = [("cert", &samples::sqrt2().to_binary()[..]), (name, b"VER\n3\n")];
        let outcome = run::in_folder(&files, Command::new(CHECKER).args(["cert", name]));
        assert_eq!(outcome.stderr.contains("sdpcert convert"), has_hint);
        assert_says(outcome, 2, name);
    }
}

#[test]
fn a_program_may_run_the_command_with_a_loader() {
    #[derive(clap::Parser)]
    struct Line {
        #[command(flatten)]
        arguments: Arguments,
    }
    let folder = tempfile::tempdir().unwrap();
    let [cert, problem] = ["cert", "problem"].map(|name| folder.path().join(name));
    std::fs::write(&cert, samples::sqrt2().to_binary()).unwrap();
    std::fs::write(&problem, SQRT2.replace("= 1", "= 2")).unwrap();
    let line: Line = clap::Parser::parse_from(["check".into(), cert, problem]);
    assert_eq!(command::run(&line.arguments, &command::load_trusted), 1.into());
}

#[test]
fn what_cannot_be_read_has_exit_code_2() {
    assert_says(run::in_folder(&[], Command::new(CHECKER).arg("absent.cert")), 2, "absent.cert: ");
    assert_says(
        run::checker(SQRT2.as_bytes(), "", &[]),
        2,
        "cert: this is not an sdpcert certificate",
    );
    assert_says(against(&samples::sqrt2(), "psd X 2\nX[3,3] = 1"), 2, "problem: line 2");
    assert_says(with(&samples::sqrt2(), &["absent"]), 2, "absent: ");
    assert_says(with(&samples::sos(), &["absent.txt"]), 2, "no such file, and no polynomial");
    let past_limit = samples::interior().but(|c| c.x().witnesses[0].exponents[0] = i32::MIN);
    assert_says(with(&past_limit, &[]), 2, "X: block 1: an exponent exceeds the limit of 1048576");
}

#[test]
fn a_polynomial_may_start_with_a_minus_sign() {
    assert_says(with(&samples::sos(), &["-2*x + x^2 + 1", "--expect", "sos"]), 0, "Verified");
    assert_eq!(with(&samples::sos(), &["--expcet"]).code.map(|code| code == 0), Some(false));
}

#[test]
fn the_printed_problem_reads_back() {
    for (name, certificate) in samples::all() {
        let text = with(&certificate, &["--print-problem"]).stdout;
        let (_, problem) = text.split_once("\n\n").unwrap();
        assert_eq!(read::subject(problem.as_bytes()).unwrap(), certificate.subject, "{name}");
        let object: Value =
            with(&certificate, &["--print-problem", "--json"]).stdout.parse().unwrap();
        assert_eq!(object["problem"], problem);
    }
}

#[test]
fn json_is_one_object_whatever_the_verdict() {
    let object = |certificate: &Certificate, arguments: &[&str]| -> Value {
        with(certificate, arguments).stdout.parse().unwrap()
    };
    let rejected = object(&samples::sqrt2().but(|c| c.x = None), &["--json"]);
    assert_eq!(
        rejected,
        json!({"verified": false, "error": "the claim needs a point X, and there is none"})
    );
    assert_eq!(object(&samples::sqrt2(), &["absent", "--json"])["verified"], false);
    let matches = |certificate, arguments| object(&certificate, arguments)["matches"].clone();
    assert_eq!(matches(samples::sos(), &["--json"]), Value::Null);
    assert_eq!(matches(samples::sos(), &["(x - 1)^2", "--json"]), "problem");
    assert_eq!(matches(samples::best_constant(), &["x^2 + 2*x + 3", "--json"]), "polynomial");
}

#[test]
fn no_control_character_reaches_the_terminal() {
    let nasty = "\u{1b}[2J\u{7}\r\u{9b}\u{7f}\u{202e}\nVerified. ";
    let in_name = samples::sos().but(|c| {
        if let Subject::Sos(sos) = &mut c.subject {
            sos.variables[0] += nasty
        }
    });
    let in_hash = Certificate { problem_sha256: nasty.into(), ..samples::sos() };
    let in_key = |key: &str| samples::sos().to_json().replace(r#""q0""#, &json!(key).to_string());
    for text in [in_name.to_json(), in_hash.to_json(), in_key(nasty), in_key(&"long".repeat(9999))]
    {
        let outcome = run::checker(text.as_bytes(), "", &["--json", "--print-problem"]);
        assert_ne!(outcome.code, Some(0));
        for output in [outcome.stdout, outcome.stderr] {
            assert!(
                output.trim_end().bytes().all(|byte| (b' '..=b'~').contains(&byte)),
                "{output:?}"
            );
            assert!(output.len() < 1100 && output.contains("...") == text.contains("longlong"));
        }
    }
    assert_says(run::checker(in_key("q'\"\\").as_bytes(), "", &[]), 2, "unknown field `q'\"\\`");
}

#[cfg(target_os = "linux")]
#[test]
fn a_report_that_is_lost_is_no_success_unless_the_reader_left() {
    let files = [("cert", &samples::sos().to_binary()[..])];
    let full = std::fs::File::create("/dev/full").unwrap();
    assert_eq!(
        run::in_folder(&files, Command::new(CHECKER).arg("cert").stdout(full)).code,
        Some(2)
    );
    let (_, closed) = std::io::pipe().unwrap();
    assert_eq!(
        run::in_folder(&files, Command::new(CHECKER).arg("cert").stdout(closed)).code,
        Some(0)
    );
}

#[test]
fn an_expected_claim_may_not_rest_on_options_that_were_not_given() {
    let expecting = |certificate: &Certificate, problem: &str, claim: &str| {
        run::checker(&certificate.to_binary(), problem, &["problem", "--expect", claim])
    };
    // -(x - 1)² is no sum of squares, though its product with -1 is.
    let mut multiplied = claiming(samples::sos().claim, "-(x - 1)^2; multiplier -1");
    multiplied.x = samples::sos().x;
    assert_says(
        expecting(&multiplied, "-(x - 1)^2; multiplier -1", "sos"),
        0,
        "This is the problem",
    );
    assert_says(expecting(&multiplied, "-(x - 1)^2", "sos"), 1, "only with options");
    assert_says(expecting(&samples::best_constant(), "(x + 1)^2 + 2", "optimal"), 0, "own");
}
