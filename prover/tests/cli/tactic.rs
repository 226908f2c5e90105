//! The Coq tactic, and the referee's procedure. Both need `make -C coq install`.

use crate::coq::assert_only_real_axioms;
use crate::sandbox::{Run, Sandbox, files, repository};

const HEADER: &str =
    "From Coq Require Import Reals.\nFrom Sdpcert Require Import Tactic.\nOpen Scope R_scope.\n";

fn coqc(sandbox: &Sandbox, source: &str, prover: &str) -> Run {
    sandbox.write("user.v", source);
    Run::of(sandbox.command("coqc", &["user.v"]).env("SDPCERT", prover))
}

#[test]
#[ignore = "needs the Coq library"]
fn the_examples_are_proved_and_then_replayed_without_the_prover() {
    let source = std::fs::read_to_string(repository("coq/tests/Examples.v")).unwrap();
    let sandbox = Sandbox::new();
    coqc(&sandbox, &source, "./absent").tells(1, "no proof is stored");
    assert_only_real_axioms(coqc(&sandbox, &source, env!("CARGO_BIN_EXE_sdpcert")));
    assert_only_real_axioms(coqc(&sandbox, &source, "./absent"));

    // Each stored file is now a valid certificate, but for another goal.
    let other =
        format!("{HEADER}Set Sdpcert Store \"other\". Goal forall x, x^2 + 1 > x. sdpcert. Qed.");
    coqc(&sandbox, &other, env!("CARGO_BIN_EXE_sdpcert")).ok();
    let stored = |folder| sandbox.path(folder).read_dir().unwrap().map(|file| file.unwrap().path());
    for file in stored("proofs") {
        std::fs::copy(stored("other").next().unwrap(), file).unwrap();
    }
    coqc(&sandbox, &source, "./absent").tells(1, "rejects the certificate");
}

#[test]
#[ignore = "needs the Coq library"]
fn what_a_release_stored_is_replayed_without_the_prover() {
    let source = std::fs::read_to_string(repository("coq/tests/stored/Stored.v")).unwrap();
    let source =
        source.replace("\"proofs\"", &format!("{:?}", repository("coq/tests/stored/proofs")));
    assert_only_real_axioms(coqc(&Sandbox::new(), &source, "./absent"));
}

#[test]
#[ignore = "needs the Coq library"]
fn a_false_goal_fails_with_its_counterexample() {
    let goals = [
        ("forall x, x * (1 / x) = 1", "x = 0"),
        ("forall x, (x <= 0 -> x = 3) -> (x > 0 -> x = 2) -> x < 2", "x = 2"),
        ("forall y, 3 * y <> 1", "y = 1/3"),
        ("forall x, -1 <= x -> x = -1 \\/ x > -1 /\\ sqrt x ^ 2 = x", "counterexample"),
        ("forall x, let y := 2 * x in Rmin y 1 <> 1 / 2", "counterexample: x = 1/4"),
        ("forall x, exp (ln x) = x", "counterexample"),
        ("forall x, 0 <= x <= 3 -> sin x < 1", "counterexample: x = pi/2"),
        ("PI < 3.14", "the goal is false"),
        ("forall n : nat, n = n", "no comparison of real numbers"),
    ];
    for (goal, message) in goals {
        let source = format!("{HEADER}Goal {goal}. sdpcert. Qed.");
        coqc(&Sandbox::new(), &source, env!("CARGO_BIN_EXE_sdpcert")).tells(1, message);
    }
}

#[test]
#[ignore = "needs the Coq library"]
fn goals_in_sections_and_with_definitions_numerals_and_extrema_are_proved() {
    for path in files("instances/cases/coq", "_goal.v") {
        let source = std::fs::read_to_string(path).unwrap().replace("Timeout 20", "Timeout 300");
        coqc(&Sandbox::new(), &source, env!("CARGO_BIN_EXE_sdpcert")).ok();
    }
}

#[test]
#[ignore = "needs the Coq library"]
fn a_point_is_no_counterexample_if_a_term_was_taken_for_a_variable() {
    let source = format!("{HEADER}Goal forall (f : R -> R) x, f x + x * x > 0. sdpcert. Qed.");
    let run = coqc(&Sandbox::new(), &source, env!("CARGO_BIN_EXE_sdpcert"));
    let run = run.tells(1, "taken for a variable: f x");
    assert!(!run.stderr.contains("counterexample"), "{run:?}");
}

#[test]
#[ignore = "needs the Coq library"]
fn a_referee_is_not_misled() {
    let stated = |claim| format!("{HEADER}Definition statement := forall x : R, {claim}.\n");
    let sandbox = Sandbox::with("yours.v", &stated("x ^ 2 + 1 > x"));
    let referee = |theirs: &str| {
        sandbox.write("theirs.v", theirs);
        sandbox.run("sdpcert-referee", &["yours.v", "theirs.v"])
    };
    sandbox.sdpcert(&["inequality", "x^2 + 1 > x", "-o", "proof.cert"]).ok();
    referee(&sandbox.sdpcert(&["export", "proof.cert", "--to", "coq", "--library"]).ok().stdout)
        .prints("verified");

    let start = stated("x ^ 2 + 1 > x");
    let shadowed = "Module Yours. Definition statement := True. End Yours. Import Yours.
        Theorem certified : statement. Proof. exact I. Qed.";
    referee(&format!("{start}{shadowed}")).tells(1, "not your statement");
    referee(&format!("{start}Theorem certified : statement. Admitted."))
        .tells(1, "Theirs.certified");
    let looping = "Unset Guard Checking. Fixpoint loop (n : nat) : statement := loop n. Definition certified := loop 0.";
    referee(&format!("{start}{looping}")).tells(1, "Theirs.loop");
}
