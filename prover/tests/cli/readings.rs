//! What the commands make of text with two readings, of the forms that modelling tools take, and of
//! certificates whose names are not the file's.

use crate::sandbox::{Run, Sandbox, repository};
use sdpcert::input::load_model;
use sdpcert_format::read;
use std::path::Path;

fn case(name: &str) -> String {
    repository(&format!("instances/cases/{name}"))
}

fn prove(file: &str, flags: &[&str]) -> Run {
    Sandbox::new().sdpcert(&[&["prove", file], flags].concat())
}

#[test]
fn the_prover_and_the_checker_name_the_other_reading() {
    for (name, other) in [
        ("second-claim.txt", "`x > 5` could be a hypothesis, or a second goal"),
        ("radical-power.txt", "the power after it under the root"),
        ("radical-product.txt", "the factor after it under the root"),
        ("bars.txt", "could be nested"),
        ("integer-part.txt", "could be the integer part"),
        ("letter-e.txt", "`exp(1)`"),
        ("released-range.sdp", "one range for both"),
        ("released-indent.sdp", "could continue the line above"),
    ] {
        let (sandbox, file) = (Sandbox::new(), case(&format!("readings/{name}")));
        let command = if name.ends_with(".sdp") { "prove" } else { "inequality" };
        let proved = sandbox.sdpcert(&[command, &file, "-o", "proof.cert", "--json"]).json();
        assert!(proved["notes"].to_string().contains(other), "{name}: {proved}");
        let checked = sandbox.sdpcert(&["check", "proof.cert", &file, "--json"]).ok().json();
        assert!(checked["notes"].to_string().contains(other), "{name}: {checked}");
        sandbox.sdpcert(&["check", "proof.cert", &file]).tells(0, other);
    }
    let decimal = case("readings/repeating-decimal.txt");
    Sandbox::new().sdpcert(&["inequality", &decimal]).tells(2, "repeating decimal");
    Sandbox::new().sdpcert(&["sos", "x^2 + 2^1/2"]).tells(0, "a quotient, not a root");
}

#[test]
fn a_divisor_is_refused_only_if_it_is_zero() {
    assert_eq!(
        prove(&case("readings/false-zero.sdp"), &["--json"]).ok().json()["claim"],
        "feasible"
    );
    for flags in [&[][..], &["--rationalize"]] {
        prove(&case("readings/undefined-constant.sdp"), flags).tells(2, "divides by zero");
    }
}

#[test]
fn models_as_tools_write_them_are_solved() {
    let polynomial = |name: &str, flags: &[&str]| {
        let run = prove(
            &case(&format!("models/{name}.sdp")),
            &[&["--optimum", "--json"], flags].concat(),
        );
        run.ok().json()["value_polynomial"].to_string().replace('"', "")
    };
    assert_eq!(polynomial("spaces", &[]), "[-2,5]");
    assert_eq!(polynomial("square-objective", &[]), "[-1,1]");
    assert_eq!(polynomial("list", &[]), "[-2,1]");
    assert_eq!(polynomial("shifted-root", &["--rationalize"]), "[-1,4,4]");
    // The least eigenvalue of `[2, 1/3; 1/3, 1]` is `-t`.
    assert_eq!(polynomial("nearly-symmetric", &["--rationalize"]), "[17,27,9]");
    prove(&case("models/nearly-symmetric.sdp"), &["--optimum"]).tells(2, "use `--rationalize`");
    prove(&case("models/entrywise.sdp"), &["--classify"]).prints("unbounded");
}

#[test]
fn roundings_of_one_number_are_unified() {
    for (upper, lower, value) in [
        ("0.666666", "0.666667", "2/3"),
        ("0.30000000000000004", "0.3", "3/10"),
        ("1/7", "0.1428571", "1/7"),
    ] {
        let sandbox =
            Sandbox::with("model.sdp", &format!("lmi t; min t; [t, {upper}; {lower}, t] >= 0"));
        sandbox
            .sdpcert(&["prove", "model.sdp", "--optimum", "--rationalize"])
            .prints(&format!("The minimum is {value}."));
    }
    let sandbox = Sandbox::with("model.sdp", "lmi t; [t, 0.333333; 0.333433, t] >= 0");
    sandbox.sdpcert(&["prove", "model.sdp", "--rationalize"]).tells(2, "not symmetric");
}

#[test]
fn norms_and_squares_have_their_exact_optima() {
    for (text, polynomial) in [
        ("lmi x 2; maximise x1 + x2; norm(x) <= 1", "[-2,0,1]"),
        ("free x 2; minimise norm(x - [1; 2]) + abs(x1); x2 = 2", "[-1,1]"),
        ("lmi x, y; minimise (x - 1)^2 + (y - 2)^2; x + y <= 1", "[-2,1]"),
    ] {
        let sandbox = Sandbox::with("model.sdp", text);
        let found = sandbox.sdpcert(&["prove", "model.sdp", "--optimum", "--json"]).ok().json();
        assert_eq!(found["value_polynomial"].to_string().replace('"', ""), polynomial, "{text}");
        sandbox
            .sdpcert(&["check", "model.cert", "model.sdp"])
            .prints("This is the problem that you gave");
        sandbox.sdpcert(&["show", "model.cert"]).ok();
    }
}

#[test]
fn a_legend_that_is_not_the_files_is_rejected() {
    for (name, fault) in
        [("swapped-names", "declared otherwise"), ("other-side", "states the lmi side")]
    {
        let [certificate, file] =
            ["json", "sdp"].map(|ending| case(&format!("output/{name}.{ending}")));
        Sandbox::new().sdpcert(&["check", &certificate, &file]).tells(1, fault);
    }
}

#[test]
fn a_certificate_with_names_matches_the_problems_written_with_it() {
    for text in ["psd X 2; X >= I; x12 <= 1", "symmetric P 2; lmi t; P >= t*I; t >= 1"] {
        for written in ["written.sdp", "written.dat-s"] {
            let sandbox = Sandbox::with("model.sdp", text);
            sandbox.sdpcert(&["prove", "model.sdp", "--write-problem", written]).ok();
            assert_eq!(sandbox.sdpcert(&["check", "model.cert", "model.sdp"]).ok().stderr, "");
            let note = if written.ends_with("sdp") { "" } else { "none to compare them with" };
            sandbox.sdpcert(&["check", "model.cert", written]).tells(0, note);
        }
    }
}

/// `hashes.tsv` has each problem file of the releases, with the hash that they gave it.
#[test]
fn every_instance_of_a_release_has_the_hash_that_it_had() {
    for (name, then) in
        include_str!("hashes.tsv").lines().map(|line| line.split_once('\t').unwrap())
    {
        let path = repository(&format!("instances/{name}"));
        let now = match name.ends_with(".poly") {
            true => read::topic(&std::fs::read(path).unwrap()).unwrap().0.sha256(),
            false => load_model(Path::new(&path)).unwrap().problem.sha256(),
        };
        assert_eq!(now, then, "{name}");
    }
}
