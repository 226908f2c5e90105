//! The Lean package: its tactic, its manual, and the exports. Most of this needs `lake` on the `PATH`.

use crate::sandbox::{Run, Sandbox, example, repository};
use std::process::Command;
use std::sync::Once;

const PROVER: &str = env!("CARGO_BIN_EXE_sdpcert");
const ABSENT: &str = "./absent";
const AXIOMS: &str = "depends on axioms: [propext, Classical.choice, Quot.sound]";
const NESBITT: &str = "theorem nesbitt (a b c : Rat) (ha : 0 < a) (hb : 0 < b) (hc : 0 < c) :
    3 / 2 ≤ a / (b + c) + b / (c + a) + c / (a + b) := by sdpcert\n";
/// A limit that a busy machine does not reach.
const PATIENT: &str = "-Dweak.sdpcert.timeLimit=300";

/// `lake` in the package, once that is built.
fn lake(arguments: &[&str]) -> Command {
    static BUILD: Once = Once::new();
    let command = |arguments: &[&str]| {
        let mut command = Command::new("lake");
        command.args(arguments).current_dir(repository("lean"));
        command
    };
    BUILD.call_once(|| _ = Run::of(&mut command(&["build", "--wfail", "Sdpcert", "StandIn"])).ok());
    command(arguments)
}

fn lean(sandbox: &Sandbox, source: &str, prover: &str) -> Run {
    sandbox.write("User.lean", source);
    let path = sandbox.path("User.lean").display().to_string();
    Run::of(lake(&["env", "lean", PATIENT, &path]).env("SDPCERT", prover))
}

/// Asserts that each of these lines is an error that starts with the message.
fn assert_each_fails(lines: &[String], prover: &str, message: &str) {
    let run = lean(&Sandbox::new(), &format!("import Sdpcert\n{}", lines.join("\n")), prover);
    for (n, line) in lines.iter().enumerate() {
        let place = format!("User.lean:{}:", n + 2);
        let error = run.stdout.lines().find(|it| it.contains(&place) && it.contains("error"));
        assert!(error.is_some_and(|it| it.contains(message)), "{line}\n{}", run.stdout);
    }
}

/// Seeded numbers below a bound.
fn numbers() -> impl FnMut(usize) -> usize {
    let mut state = 1u64;
    move |bound| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 33) as usize % bound
    }
}

/// The Lean file for what a command proves.
fn exported(sandbox: &Sandbox, command: &[&str]) -> String {
    sandbox.sdpcert(&[command, &["-o", "proof.cert"]].concat()).ok();
    let problem = command.get(1).filter(|_| command[0] == "prove").copied();
    let arguments = ["export", "proof.cert"].into_iter().chain(problem).chain(["--to", "lean"]);
    sandbox.sdpcert(&Vec::from_iter(arguments)).ok().stdout
}

/// Asserts that a file has some texts, and that Lean proves its theorems without the program.
fn assert_proves(file: &str, texts: &[&str]) {
    texts.iter().for_each(|text| assert!(file.contains(text), "no {text:?} in {file}"));
    let run = lean(&Sandbox::new(), file, ABSENT).ok();
    assert_eq!(run.stdout.matches(AXIOMS).count(), file.matches("\ntheorem ").count(), "{run:#?}");
}

#[test]
fn a_request_is_answered_with_the_meaning_that_lean_gives_it() {
    let answer = |request: &str| {
        let sandbox = Sandbox::with("request", request);
        let input = std::fs::File::open(sandbox.path("request")).unwrap();
        Run::of(sandbox.command(PROVER, &["lean", "--time-limit", "300"]).stdin(input))
    };
    answer("sdpcert-lean-2 1 0 compare le div atom 0 atom 0 number 1").prints("holds\n");
    answer("sdpcert-lean-2 1 0 compare eq div atom 0 atom 0 number 1").prints("fails\n0\n");
    answer("sdpcert-lean-0 0 0 truth").tells(2, "not from this version");
    answer("sdpcert-lean-2 1 0 compare eq atom 1 atom 0").tells(2, "no variable 1");
    answer("sdpcert-lean-2 0 0 and truth").tells(2, "ends too early");
    answer(&format!("sdpcert-lean-2 0 0 {}truth", "not ".repeat(5000))).tells(2, "nested");
}

#[test]
fn an_export_says_what_it_cannot_take() {
    let sandbox = Sandbox::new();
    for (command, cause) in [
        (["sos", "x^2 - 1"], "no sum of squares"),
        (["inequality", "exp(x) > 0"], "transcendental"),
    ] {
        sandbox.sdpcert(&[&command[..], &["-o", "proof.cert"]].concat()).ok();
        sandbox.sdpcert(&["export", "proof.cert", "--to", "lean"]).tells(2, cause);
    }
}

#[test]
#[ignore = "needs Lean"]
fn a_program_that_a_signal_ends_gets_a_message() {
    let sandbox = Sandbox::with("ends", "#!/bin/sh\nkill -9 $$\n");
    sandbox.run("chmod", &["+x", "ends"]).ok();
    let goal = ["example (x : Rat) : 0 ≤ x ^ 2 := by sdpcert".to_owned()];
    assert_each_fails(
        &goal,
        sandbox.path("ends").to_str().unwrap(),
        "A signal may have stopped it",
    );
}

#[test]
#[ignore = "needs Lean"]
fn sums_of_squares_are_exported() {
    let cases: [(&[&str], &str); 4] = [
        (&["x^4 - 2*x*y + y^2 + 1"], "x ^ 4 - 2 * (x * y) + y ^ 2 + 1 ≥ 0"),
        (&["x^4 + x", "--lower-bound"], "isRoot"),
        (&["x^4 + x", "--lower-bound", "--bounds", "--multiplier", "1 + x^2"], "(x ^ 2 + 1) * "),
        (
            &["x + y", "--lower-bound", "--subject-to", "x^2 + y^2 = 1", "--subject-to", "x >= 0"],
            "(h1 : x ≥ 0)",
        ),
    ];
    for (question, text) in cases {
        assert_proves(&exported(&Sandbox::new(), &[&["sos"], question].concat()), &[text]);
    }
}

#[test]
#[ignore = "needs Lean"]
fn the_examples_and_the_manual_are_right() {
    let read = |path: &str| std::fs::read_to_string(repository(path)).unwrap();
    let manual = read("docs/lean.md");
    let blocks = manual.split("```lean\n").skip(1).map(|rest| rest.split("```").next().unwrap());
    let files =
        ["Fields", "Logic", "Reals", "Failures"].map(|it| read(&format!("lean/tests/{it}.lean")));
    for source in files.into_iter().chain([blocks.collect()]) {
        assert!(source.contains("by sdpcert"));
        lean(&Sandbox::new(), &source, PROVER).ok();
    }
}

#[test]
#[ignore = "needs Lean"]
fn the_package_passes_leanchecker() {
    Run::of(&mut lake(&["env", "leanchecker", "Sdpcert"])).ok();
}

#[test]
#[ignore = "needs Lean"]
fn false_goals_get_counterexamples() {
    let mut next = numbers();
    let goals = (0..6).flat_map(|_| {
        let [a, b] = [next(9) + 1, next(90) + 2];
        [
            format!("(x : Rat) : (x - {a}) / (x - {a}) = 1"),
            format!("(x y : Rat) (h : {a} ≤ x) (g : 0 < y) : 0 < y * (x - {a})⁻¹"),
            format!("(x : Rat) : 1 / {b} ≤ ({b} * x - {a}) ^ 2 + 1 / {}", b + 1),
            format!("(m : Nat) : m - {a} + {a} = m"),
            format!("(m : Nat) : m / {b} * {b} = m"),
            format!("(m : Int) : {a} % m < m ∨ m < 0"),
        ]
    });
    let lines = Vec::from_iter(goals.map(|goal| format!("example {goal} := by sdpcert")));
    assert_each_fails(&lines, PROVER, "sdpcert: the goal is false for");
}

/// The certificate of a true goal, as it is or with some numbers changed, proves no false neighbour.
#[test]
#[ignore = "needs Lean"]
fn tampered_certificates_prove_no_false_goal() {
    let (mut next, mut lines) = (numbers(), Vec::new());
    let quartic = "x^4 + x*y^3 + y^4 - 3*x^2*y*z - 4*x*y^2*z + 2*x^2*z^2 + x*z^3 + y*z^3 + z^4";
    for (true_goal, false_goal) in [
        ("(x : Rat) : x / x ≤ 1", "(x : Rat) : x / x = 1"),
        ("(x : Rat) (h : 0 < x) : 2 ≤ x + 1 / x", "(x : Rat) (h : 0 ≤ x) : 2 ≤ x + 1 / x"),
        ("(m n : Nat) : m ≤ m - n + n", "(m n : Nat) : m ≥ m - n + n"),
        ("(x : Int) : x ≤ x ^ 2", "(x : Rat) : x ≤ x ^ 2"),
        (&format!("(x y z : Rat) : 0 ≤ {quartic}"), &format!("(x y z : Rat) : 0 < {quartic}")),
    ] {
        let sandbox = Sandbox::new();
        let header = "import Sdpcert\nset_option sdpcert.store \"proofs\"";
        lean(&sandbox, &format!("{header}\nexample {true_goal} := by sdpcert"), PROVER).ok();
        let stored = sandbox.path("proofs").read_dir().unwrap().next().unwrap().unwrap().path();
        let certificate = std::fs::read_to_string(stored).unwrap();
        for changes in [0, 1, 1, 1, 2, 2, 3, 5] {
            let mut words = Vec::from_iter(certificate.split_whitespace().map(str::to_owned));
            for _ in 0..changes {
                let place = next(words.len());
                if let Some(word) = words[place..].iter_mut().find(|it| it.parse::<i64>().is_ok()) {
                    *word = next(4).to_string();
                }
            }
            lines.push(format!("example {false_goal} := by sdpcert using \"{}\"", words.join(" ")));
        }
    }
    assert_each_fails(&lines, ABSENT, "sdpcert: ");
}

#[test]
#[ignore = "needs Lean"]
fn stored_proofs_are_replayed_without_the_program() {
    let source = format!("import Sdpcert\nset_option sdpcert.store \"proofs\"\n{NESBITT}");
    let sandbox = Sandbox::new();
    let fails = |message: &str| {
        let run = lean(&sandbox, &source, ABSENT);
        assert!(run.code == 1 && run.stdout.contains(message), "{run:#?}");
    };
    fails("cannot run the program `./absent`");
    lean(&sandbox, &source, PROVER).ok();
    lean(&sandbox, &source, ABSENT).ok();
    for stored in sandbox.path("proofs").read_dir().unwrap() {
        let path = stored.unwrap().path();
        let text = std::fs::read_to_string(&path).unwrap();
        std::fs::write(path, text.replace("nonnegative", "positive")).unwrap();
    }
    fails("does not accept the certificate");

    let hurried = format!("import Sdpcert\nset_option sdpcert.timeLimit 0\n{NESBITT}");
    assert!(lean(&sandbox, &hurried, PROVER).stdout.contains("time limit"));
}

#[test]
#[ignore = "needs Lean and git"]
fn another_project_requires_the_package() {
    // A repository with the package as it is now, committed or not.
    let sandbox = Sandbox::with("user/User.lean", &format!("module\nimport Sdpcert\n{NESBITT}"));
    let script = "mkdir origin && tar -C \"$0\" --exclude .lake -c lean | tar -C origin -x && cd origin \
        && git init -q -b main && git add . && git -c user.name=test -c user.email= commit -qm Lean";
    sandbox.run("sh", &["-c", script, &repository("")]).ok();
    let manual = std::fs::read_to_string(repository("docs/lean.md")).unwrap();
    let require = manual.split("```toml\n").nth(1).unwrap().split("```").next().unwrap();
    let require = require.replace("URL", &format!("file://{}", sandbox.path("origin").display()));
    let library = "[[lean_lib]]\nname = \"User\"\nleanOptions = { weak.sdpcert.timeLimit = 300 }";
    sandbox.write("user/lakefile.toml", &format!("name = \"user\"\n{library}\n{require}"));
    let toolchain = std::fs::read_to_string(repository("lean/lean-toolchain")).unwrap();
    sandbox.write("user/lean-toolchain", &toolchain);
    for arguments in [&["build", "User"][..], &["env", "leanchecker", "User"]] {
        let mut lake = sandbox.command("lake", arguments);
        Run::of(lake.current_dir(sandbox.path("user")).env("SDPCERT", PROVER)).ok();
    }
}

#[test]
#[ignore = "needs Lean"]
fn answers_to_statements_are_exported() {
    let cases: [(&str, &[&str]); 12] = [
        (
            "given a, b, c > 0\na/(b+c) + b/(c+a) + c/(a+b) >= 3/2",
            &["(h3 : c > 0) :\n    a / (b + c)"],
        ),
        ("x^2 + 1/x^2 >= 2; x^2 + 1 > x", &["(h1 : x ^ 2 ≠ 0)", " ∧ "]),
        ("given a, b >= 0\nsqrt(a*b) <= abs(a + b)/2", &["IsSqrt sqrt", "IsAbs abs"]),
        ("x^2 + 2 >= 2*sqrt(2)*x", &["sqrt 2"]),
        ("given x > 0\nx^2 >= x", &["theorem counterexample", "∃ (x : α)"]),
        ("given x^2 + y^2 = 1\nminimise x + y", &["theorem bound", "theorem attained"]),
        ("find k; maximise k; x^4 + y^4 >= k*(x + y)^4", &["1 / 8"]),
        ("given x >= 0\n3*x^(1/3) <= x + 2", &["root1 ^ 3 = x"]),
        ("find k\nk*x >= x^2", &["theorem impossible", "(holds : ∀ x : α, k * x ≥ x ^ 2)"]),
        ("given x >= y\nminimise x^3 + y^2", &["theorem unbounded", "> -t"]),
        ("given n integer\nn^2 >= n", &["(n : Int)"]),
        ("given x < 0 or y < 0\nmin(x, y, z) < 0", &["x < 0 ∨ y < 0", "min x (min y z)"]),
    ];
    for (statement, texts) in cases {
        assert_proves(&exported(&Sandbox::new(), &["inequality", statement]), texts);
    }
}

#[test]
#[ignore = "needs Lean"]
fn claims_about_programs_are_exported() {
    let cases: [(&str, &[&str], &[&str]); 5] = [
        ("psd X 2; x11 = 0; x12 = 1", &[], &["theorem infeasible"]),
        ("psd X 3; x11 = 0; x22 = x13; x23 = 1", &[], &["theorem infeasible"]),
        ("psd X 2; x11 = 1; x12 = 1/2; x22 = 1/4", &[], &["theorem feasible"]),
        ("psd X 2; x11 = 1; x22 = 2; maximise x12", &["--optimum"], &["r ^ 2", "theorem bound"]),
        (
            "psd X 2; x11 <= 1; x22 = 2; minimise x12",
            &["--bounds"],
            &["theorem bound", "1 - X_1_1 ≥ 0"],
        ),
    ];
    for (program, flags, texts) in cases {
        let sandbox = Sandbox::with("p.sdp", program);
        assert_proves(&exported(&sandbox, &[&["prove", "p.sdp"], flags].concat()), texts);
    }
    for (name, flag) in [("irrational", "--json"), ("lmi", "--json"), ("theta-c5", "--optimum")] {
        let command = ["prove", &example(&format!("{name}.sdp")), flag];
        assert_proves(&exported(&Sandbox::new(), &command), &["theorem feasible"]);
    }
}
