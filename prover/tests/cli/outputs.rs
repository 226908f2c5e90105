//! What is printed is true of the user's file, and what is written harms no other file.

use crate::sandbox::{RANK_ONE, Sandbox, repository};

fn case(name: &str) -> String {
    repository(&format!("instances/cases/output/{name}"))
}

#[test]
fn a_legend_that_is_not_the_files_is_never_printed() {
    let sandbox = Sandbox::new();
    for name in ["swapped-names", "other-side"] {
        let [certificate, file] = ["json", "sdp"].map(|ending| case(&format!("{name}.{ending}")));
        sandbox.sdpcert(&["show", &certificate, &file]).tells(1, "another problem");
        sandbox.sdpcert(&["bundle", &certificate, &file]).tells(1, "another problem");
        for format in ["solution", "coq", "latex", "sympy", "gp", "json"] {
            let run = sandbox.sdpcert(&["export", &certificate, &file, "--to", format]);
            run.tells(1, "another problem");
        }
    }
    assert!(sandbox.names().is_empty());
}

#[test]
fn names_and_lines_are_those_of_the_file_that_is_given() {
    let sandbox = Sandbox::with("one.sdp", "symmetric Gain 2\nGain >= 0\nGain[1,1] <= 0");
    sandbox.write("moved.sdp", &format!("# a title\n\n{}", sandbox.read("one.sdp")));
    sandbox.sdpcert(&["prove", "one.sdp"]).ok();
    sandbox.sdpcert(&["show", "one.cert"]).prints("Gain").prints("lines 2 and 3");
    sandbox.sdpcert(&["bundle", "one.cert", "moved.sdp"]).ok();
    assert!(sandbox.read("one-bundle/statement.tex").contains("lines 4 and 5"));
}

#[test]
fn a_statement_is_compared_with_its_file() {
    let sandbox = Sandbox::with("ours.ineq", "x^2 + 1 > x");
    sandbox.write("other.ineq", "y^2 + 1 > y");
    sandbox.sdpcert(&["inequality", "ours.ineq"]).ok();
    for command in [&["show"][..], &["export", "--to", "hol-light"], &["bundle"]] {
        let run = |file| sandbox.sdpcert(&[command, &["ours.cert", file]].concat());
        run("other.ineq").tells(1, "another problem");
        run("ours.ineq").ok();
    }
}

#[test]
fn no_output_replaces_another_or_an_input() {
    let problem = std::fs::read_to_string(case("overwritten.sdp")).unwrap();
    let sandbox = Sandbox::with("overwritten.sdp", &problem);
    sandbox.write("folder/kept", "");
    let prove = |flags: &[&str]| sandbox.sdpcert(&[&["prove", "overwritten.sdp"], flags].concat());
    let absolute = sandbox.path("overwritten.cert").display().to_string();
    let mut spellings = vec!["overwritten.cert", "folder/../overwritten.cert", &absolute];
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink("..", sandbox.path("folder/up")).unwrap();
        std::os::unix::fs::symlink("../overwritten.cert", sandbox.path("folder/link")).unwrap();
        spellings.extend(["folder/up/overwritten.cert", "folder/link"]);
        prove(&["-o", "folder/up/overwritten.sdp"]).tells(2, "input file");
    }
    for spelling in spellings {
        prove(&["--write-problem", spelling]).tells(2, "different files");
        prove(&["-o", ".", "--write-system", spelling]).tells(2, "different files");
    }
    prove(&["--write-problem", "folder/../overwritten.sdp"]).tells(2, "input file");
    assert_eq!(sandbox.names(), ["folder", "overwritten.sdp"]);
    assert_eq!(sandbox.read("overwritten.sdp"), problem);
}

#[test]
fn a_dash_is_standard_output_or_is_refused() {
    let sandbox = Sandbox::with("one.sdp", RANK_ONE);
    sandbox.sdpcert(&["prove", "one.sdp"]).ok();
    sandbox.sdpcert(&["export", "one.cert", "--to", "latex", "-o", "-"]).prints("documentclass");
    let commands: [&[&str]; 6] = [
        &["prove", "one.sdp", "-o"],
        &["prove", "one.sdp", "one.sdp", "-o"],
        &["prove", "one.sdp", "--write-problem"],
        &["sos", "x^2", "-o"],
        &["inequality", "x^2 >= 0", "-o"],
        &["bundle", "one.cert", "-o"],
    ];
    for command in commands {
        sandbox.sdpcert(&[command, &["-"]].concat()).tells(2, "standard output");
    }
    assert_eq!(sandbox.names(), ["one.cert", "one.sdp"]);
    sandbox.sdpcert(&["prove", "one.sdp", "-o", "./-"]).ok();
    assert_eq!(sandbox.names(), ["-", "one.cert", "one.sdp"]);
}

/// A shell sends the signal as soon as it sees a draft, or else once the folder is there.
#[test]
#[cfg(unix)]
fn a_signal_leaves_no_draft() {
    const WATCH: &str = r#"signal=$1; echo; read pid
        until set -- .sdpcert-*; [ -e "$1" ] || [ -e one-bundle ]; do kill -0 $pid || exit; done
        kill -s $signal $pid"#;
    use std::io::{Read, Write};
    use std::process::Stdio;
    for signal in ["INT", "TERM"].repeat(3) {
        let sandbox = Sandbox::with("one.sdp", RANK_ONE);
        sandbox.sdpcert(&["prove", "one.sdp"]).ok();
        let mut shell = sandbox.command("sh", &["-c", WATCH, "sh", signal]);
        let shell = shell.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut shell = shell.spawn().unwrap();
        shell.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
        let mut bundle = sandbox.command(env!("CARGO_BIN_EXE_sdpcert"), &["bundle", "one.cert"]);
        let mut bundle = bundle.stdout(Stdio::null()).spawn().unwrap();
        writeln!(shell.stdin.take().unwrap(), "{}", bundle.id()).unwrap();
        bundle.wait().unwrap();
        shell.wait().unwrap();
        assert_eq!(sandbox.names(), ["one-bundle", "one.cert", "one.sdp"]);
        assert!(sandbox.path("one-bundle/SHA256SUMS").exists());
    }
}

#[test]
fn the_generator_of_a_field_has_none_of_the_users_names() {
    let sandbox = Sandbox::new();
    sandbox.sdpcert(&["prove", &case("alpha.sdp")]).ok();
    sandbox.sdpcert(&["show", "alpha.cert"]).prints("Field: Q(beta)").prints("alpha = ");
    let latex = sandbox.sdpcert(&["export", "alpha.cert", "--to", "latex"]).prints(r"(\beta)");
    assert!(!latex.stdout.contains(r"\alpha"), "{latex:?}");

    sandbox.sdpcert(&["sos", "α^4 + α + beta^2", "--lower-bound", "-o", "sos.cert"]).ok();
    sandbox.sdpcert(&["show", "sos.cert"]).prints("Field: Q(gamma)");

    sandbox.sdpcert(&["inequality", "minimise alpha^4 + alpha", "-o", "least.cert"]).ok();
    sandbox.sdpcert(&["show", "least.cert"]).prints("Q(beta)");
    sandbox.sdpcert(&["export", "least.cert", "--to", "solution"]).prints("Q(beta)");
}

#[test]
fn a_product_is_not_set_as_a_mixed_number() {
    let sandbox = Sandbox::new();
    sandbox.sdpcert(&["inequality", &case("mixed-number.txt")]).ok();
    let latex = sandbox.sdpcert(&["export", "mixed-number.cert", "--to", "latex"]);
    latex.prints(r"$3 \cdot \frac{1}{2} < 2$");
}
