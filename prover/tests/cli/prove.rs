//! `prove` and `check`: results, exit codes, and the care taken of files.

use crate::sandbox::{RANK_ONE, Run, Sandbox, example, examples, repository};
use serde_json::{Value, json};

#[test]
fn a_proof_gets_a_default_name_and_is_checked_against_its_problem() {
    let sandbox = Sandbox::with("data/one.sdp", RANK_ONE);
    let run = sandbox.sdpcert(&["prove", "data/one.sdp"]).prints("rank 1").prints("one.cert");
    assert_eq!(run.stderr, "");
    assert_eq!(sandbox.names(), ["data", "one.cert"]);
    sandbox
        .sdpcert(&["check", "one.cert", "data/one.sdp", "--expect", "feasible"])
        .prints("Verified");
    sandbox.sdpcert(&["check", "one.cert", &example("infeasible.sdp")]).tells(1, "another problem");
    sandbox.sdpcert(&["check", "one.cert", "missing.sdp"]).tells(2, "missing.sdp");
}

#[test]
fn json_has_the_documented_keys() {
    let sandbox = Sandbox::with("one.sdp", RANK_ONE);
    let proved = sandbox.sdpcert(&["prove", "one.sdp", "-o", "proof.json", "--json"]).ok().json();
    let checked = sandbox.sdpcert(&["check", "proof.json", "--json"]).ok().json();
    let expected = json!({
        "claim": "feasible", "side": "matrix", "rank": 1, "max_rank_proved": true,
        "degree": 1, "steps": 1,
    });
    for (key, value) in expected.as_object().unwrap() {
        assert_eq!((&proved[key], &checked[key]), (value, value), "{key}");
    }
    assert_eq!(proved["problem_sha256"].as_str().unwrap().len(), 64);
    assert!(sandbox.read("proof.json").starts_with('{'));
}

#[test]
fn each_example_is_proved_and_bound_to_its_file() {
    let sandbox = Sandbox::new();
    for row in examples() {
        sandbox.prove_example(&row);
        sandbox.sdpcert(&["check", "proof.cert", &example(&row.file), "--expect", &row.claim]).ok();
    }
}

#[test]
fn check_binds_a_certificate_to_every_format() {
    let sandbox = Sandbox::new();
    for ending in ["cbf", "dat", "dat-s.gz", "mat"] {
        let file = repository(&format!("instances/formats/eigenvalue.{ending}"));
        sandbox.sdpcert(&["prove", &file]).ok();
        sandbox.sdpcert(&["check", "eigenvalue.cert", &file]).prints("the problem that you gave");
    }
}

#[test]
fn the_side_is_the_one_that_the_file_states_unless_another_is_named() {
    let side = |more: &[&str]| {
        Sandbox::new()
            .sdpcert(&[&["prove", &example("lmi.sdp"), "--json"], more].concat())
            .ok()
            .json()
    };
    assert_eq!(side(&[])["side"], "lmi");
    assert_eq!(side(&["--side", "matrix"])["side"], "matrix");
}

#[test]
fn a_claim_about_the_other_side_is_pointed_out() {
    let sandbox = Sandbox::with("unbounded.sdp", "psd X 2; maximise x11; x22 = 1");
    for goal in ["--optimum", "--bounds"] {
        let run = sandbox.sdpcert(&["prove", "unbounded.sdp", goal]);
        run.tells(0, "not about the matrix side").prints("The lmi side");
    }
    sandbox.sdpcert(&["check", "unbounded.cert", "unbounded.sdp"]).prints("but not the side");
    sandbox.sdpcert(&["export", "unbounded.cert", "--to", "latex"]).prints("-{}-{}side lmi");
    sandbox.sdpcert(&["bundle", "unbounded.cert", "-o", "out"]).ok();
    assert!(sandbox.read("out/README.md").contains("--expect infeasible --side lmi"));
}

#[test]
fn the_first_line_and_the_advice_are_about_the_users_problem_however_it_is_spelled() {
    let sandbox = Sandbox::new();
    let unbounded = repository("instances/cases/output/unbounded.sdp");
    let run = sandbox.sdpcert(&["prove", &unbounded, "--optimum"]).ok();
    assert_eq!(run.stdout.lines().next(), Some("Proved. Your problem is unbounded above."));
    for text in [
        "lmi s, t; minimise s; [0, s, 0; s, t, 0; 0, 0, s + 1] >= 0",
        "lmi s, t; let u = s + 1; minimise s; [0, s, 0; s, t, 0; 0, 0, u] >= 0",
        "lmi s, t; minimise s; [0, s, 0; s, t, 0; 0, 0, s + sqrt(2)] >= 0",
    ] {
        sandbox.write("gap.sdp", text);
        let run = sandbox.sdpcert(&["prove", "gap.sdp", "--bounds"]).tells(0, "--classify proves");
        assert!(run.stdout.starts_with("Proved. The infimum lies between"), "{run:?}");
    }
}

#[test]
fn a_file_of_the_wrong_kind_gets_the_remedy() {
    let sandbox = Sandbox::with("model.mat", "# Created by Octave 7.3.0\n# name: A\n");
    sandbox.sdpcert(&["prove", "model.mat"]).tells(2, "save with -v7");
    sandbox.sdpcert(&["prove", &example("motzkin.poly")]).tells(2, "use `sdpcert sos`");
    sandbox.sdpcert(&["sos", &example("lmi.sdp")]).tells(2, "use `sdpcert prove`");
    sandbox.write("undeclared.sdp", "minimise x22\n2*x13 + x22 = 1");
    let run = sandbox.sdpcert(&["prove", "undeclared.sdp"]);
    assert!(!run.tells(2, "expected a declaration").stderr.contains("sdpcert sos"));
}

#[test]
fn an_output_that_ends_in_a_slash_is_a_folder() {
    let sandbox = Sandbox::with("one.sdp", RANK_ONE);
    sandbox.write("two.txt", "x^2");
    sandbox.sdpcert(&["prove", "one.sdp", "-o", "a/"]).prints("a/one.cert");
    sandbox.sdpcert(&["sos", "two.txt", "-o", "b/"]).prints("b/two.cert");
    sandbox.sdpcert(&["prove", "one.sdp", "-o", "two.txt/"]).tells(2, "must name a folder");
}

#[test]
fn a_tolerance_that_is_not_used_gets_a_warning() {
    let (sandbox, problem) = (Sandbox::new(), example("theta-c5.sdp"));
    for goal in ["--optimum", "--classify", "--at-most=3"] {
        sandbox.sdpcert(&["prove", &problem, goal, "--tolerance=1e-9"]).tells(0, "is ignored");
    }
    let used = sandbox.sdpcert(&["prove", &problem, "--bounds", "--tolerance=1e-9", "--json"]);
    assert_eq!(used.ok().json()["notes"], json!([]));
}

#[test]
fn bounds_meet_the_tolerance() {
    let arguments =
        ["prove", &example("theta-c5.sdp"), "--bounds", "--tolerance", "1e-10", "--json"];
    let answer = Sandbox::new().sdpcert(&arguments).ok().json();
    let [lower, upper] = ["lower", "upper"].map(|key| {
        let bound: num_rational::BigRational = answer[key].as_str().unwrap().parse().unwrap();
        num_traits::ToPrimitive::to_f64(&bound).unwrap()
    });
    assert!(lower <= 5f64.sqrt() && 5f64.sqrt() <= upper && upper - lower <= 3e-10, "{answer}");
}

#[test]
fn running_out_of_time_is_undecided_and_keeps_the_earlier_file() {
    let sandbox = Sandbox::with("proof.cert", "earlier");
    let run = sandbox.sdpcert(&[
        "prove",
        &example("irrational.sdp"),
        "-o",
        "proof.cert",
        "--time-limit",
        "0",
        "--json",
    ]);
    assert_eq!((run.code, &run.json()["claim"]), (3, &json!("undecided")));
    assert!(run.json()["advice"].as_str().unwrap().contains("--time-limit"));
    assert_eq!(
        (sandbox.names(), sandbox.read("proof.cert")),
        (vec!["proof.cert".into()], "earlier".into())
    );
}

#[test]
fn bad_input_names_the_file_and_line_and_keeps_the_earlier_file() {
    let sandbox = Sandbox::with("bad.sdp", "psd X 2\nx13 = 1\n");
    sandbox.write("bad.cert", "earlier");
    let run = sandbox.sdpcert(&["prove", "bad.sdp", "--json"]).tells(2, "bad.sdp: line 2");
    assert!(run.json()["error"].is_string());
    assert_eq!(sandbox.read("bad.cert"), "earlier");
}

#[test]
fn bad_usage_is_refused() {
    let sandbox = Sandbox::with("one.sdp", RANK_ONE);
    let cases: [(&[&str], &str); 8] = [
        (&["-o", "./one.sdp"], "input file"),
        (&["-o", "missing/proof.cert"], "cannot write"),
        (&["-o", "same", "--write-problem", "./same"], "different files"),
        (&["--optimum", "--bounds"], "cannot be used"),
        (&["--optimum", "--method", "cpm"], "default method"),
        (&["--tolerance", "1e-3"], "--bounds"),
        (&["--time-limit", "nan"], "seconds"),
        (&["one.sdp", "--approx", "one.sdp"], "one problem"),
    ];
    for (arguments, message) in cases {
        sandbox.sdpcert(&[&["prove", "one.sdp"], arguments].concat()).tells(2, message);
    }
    assert_eq!(
        (sandbox.names(), sandbox.read("one.sdp")),
        (vec!["one.sdp".into()], RANK_ONE.into())
    );
}

#[test]
fn one_bad_file_does_not_stop_the_rest_and_equal_names_do_not_collide() {
    let sandbox = Sandbox::with("a/one.sdp", RANK_ONE);
    sandbox.write("b/one.sdp", "psd X 1\nx11 = -1");
    let run = sandbox
        .sdpcert(&["prove", "a/one.sdp", "missing.sdp", "b/one.sdp", "-o", "out", "--json"])
        .tells(2, "missing.sdp");
    let claims: Vec<Value> =
        run.stdout.lines().map(|line| line.parse::<Value>().unwrap()["claim"].clone()).collect();
    assert_eq!(claims, [json!("feasible"), Value::Null, json!("infeasible")]);
    sandbox.sdpcert(&["check", "out/one.cert", "a/one.sdp"]).ok();
    sandbox.sdpcert(&["check", "out/one-2.cert", "b/one.sdp"]).ok();
}

#[test]
fn rounded_data_are_read_exactly_unless_rationalized() {
    let sandbox = Sandbox::with("third.sdp", "psd X 2\nx11 = 3\nx12 = 1\nx22 = 0.3333333333333333");
    sandbox.sdpcert(&["prove", "third.sdp"]).tells(0, "look rounded").prints("infeasible");
    let run =
        sandbox.sdpcert(&["prove", "third.sdp", "--rationalize", "--write-problem", "exact.sdp"]);
    run.tells(0, "-> 1/3").prints("rank 1");
    sandbox.sdpcert(&["check", "third.cert", "exact.sdp"]).ok();
    sandbox.sdpcert(&["check", "third.cert", "third.sdp"]).tells(1, "another problem");
}

#[test]
fn an_approximate_solution_is_a_start() {
    let sandbox = Sandbox::with("one.sdp", RANK_ONE);
    sandbox.write("near.txt", "1.00000001 0.5\n0.5 0.25000001\n");
    sandbox
        .sdpcert(&["prove", "one.sdp", "--approx", "near.txt", "--rank-tolerance", "1e-5"])
        .prints("rank 1");
    sandbox
        .sdpcert(&["prove", "one.sdp", "--approx", "near.txt", "-o", "near.txt"])
        .tells(2, "input file");
}

#[test]
fn the_system_is_explained_and_written() {
    let sandbox = Sandbox::new();
    let arguments = [
        "prove",
        &example("irrational.sdp"),
        "--method",
        "cpm",
        "--explain",
        "--write-system",
        "system.ms",
        "--json",
    ];
    assert!(sandbox.sdpcert(&arguments).ok().json()["explanation"].is_string());
    assert_eq!(
        sandbox.read("system.ms").lines().nth(1),
        Some("0"),
        "the characteristic comes second"
    );
}

#[test]
fn a_closed_pipe_is_no_error() {
    let sandbox = Sandbox::with("one.sdp", RANK_ONE);
    let commands: [&[&str]; 4] = [
        &["prove", "one.sdp"],
        &["show", "one.cert"],
        &["export", "one.cert", "--to", "coq"],
        &["completions", "bash"],
    ];
    for arguments in commands {
        let (_, writer) = std::io::pipe().unwrap();
        let run = Run::of(sandbox.command(env!("CARGO_BIN_EXE_sdpcert"), arguments).stdout(writer));
        assert_eq!(run.ok().stderr, "");
    }
}

#[test]
#[cfg(unix)]
fn links_and_pipes_are_written_through_and_not_replaced() {
    let sandbox = Sandbox::with("one.sdp", RANK_ONE);
    sandbox.write("target.json", "earlier");
    std::os::unix::fs::symlink("target.json", sandbox.path("link.json")).unwrap();
    sandbox.sdpcert(&["prove", "one.sdp", "-o", "link.json"]).ok();
    assert!(sandbox.path("link.json").is_symlink() && sandbox.read("target.json").starts_with('{'));
    std::os::unix::fs::symlink("one.sdp", sandbox.path("trap.cert")).unwrap();
    sandbox.sdpcert(&["prove", "one.sdp", "-o", "trap.cert"]).tells(2, "input file");

    sandbox.run("mkfifo", &["pipe"]).ok();
    let pipe = sandbox.path("pipe");
    let reader = std::thread::spawn(|| std::fs::read_to_string(pipe).unwrap());
    sandbox.sdpcert(&["export", "link.json", "--to", "json", "-o", "pipe"]).ok();
    assert!(!sandbox.path("pipe").is_file());
    assert_eq!(reader.join().unwrap(), sandbox.read("target.json"));
}

#[test]
fn every_command_has_help_with_an_example_and_is_completed() {
    let sandbox = Sandbox::new();
    let completions = sandbox.sdpcert(&["completions", "bash"]).prints("--time-limit").stdout;
    for command in ["prove", "sos", "check", "show", "export", "bundle", "convert", "completions"] {
        sandbox.sdpcert(&[command, "--help"]).prints("Example");
        assert!(completions.contains(command));
    }
}
