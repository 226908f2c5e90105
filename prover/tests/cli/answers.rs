//! Answers about a program in the terms of its author.

use crate::sandbox::{Sandbox, repository};

fn first_line(sandbox: &Sandbox, arguments: &[&str]) -> String {
    sandbox.sdpcert(arguments).ok().stdout.lines().next().unwrap().to_owned()
}

#[test]
fn the_first_line_is_the_answer_for_the_side_that_the_file_states() {
    let unattained = "lmi s, t; minimise s; [s, 1; 1, t] >= 0";
    for (text, flags, answer) in [
        ("psd X 2; maximise 2*x12; x11 = 1; x22 = 2", "--optimum", "The maximum is 2*sqrt(2) ("),
        ("psd X 2; minimise 2*x12; x11 = 1; x22 = 2", "--optimum", "The minimum is -2*sqrt(2) ("),
        ("lmi t; minimise t; [t, 1; 1, t - 1] >= 0", "--optimum", "The minimum is (1 + sqrt(5))/2"),
        ("lmi t; maximise t; [1, t; t, 2] >= 0", "--bounds", "The supremum lies between 1.41421"),
        ("lmi t; minimise t; [1, t; t, 2] >= 0", "--bounds", "The infimum lies between -1.41421"),
        ("lmi t; maximise t; [1, t; t, 2] >= 0", "--at-least=1", "The supremum is at least 1."),
        (
            "lmi t; maximise t; [1, t; t, 2] >= 0",
            "--at-most=2",
            "Your problem has no feasible point of value above 2.",
        ),
        (unattained, "--classify", "The infimum is 0, and is not attained."),
        ("lmi t; minimise t; t <= 1", "--classify", "Your problem is unbounded below."),
        ("psd X 2; x11 = 1", "--side=matrix", "Your problem is feasible."),
        ("psd X 2; x11 = -1", "--side=matrix", "Your problem is infeasible."),
    ] {
        let sandbox = Sandbox::with("a.sdp", text);
        for (opening, command) in [
            ("Proved. ", ["prove", "a.sdp", flags]),
            ("Verified. ", ["check", "a.cert", "a.sdp"]),
            ("", ["show", "a.cert", "a.sdp"]),
        ] {
            let line = first_line(&sandbox, &command);
            assert!(line.starts_with(&format!("{opening}{answer}")), "{text}: {line}");
        }
    }
}

#[test]
fn the_other_side_is_never_called_the_users() {
    let sandbox = Sandbox::with("a.sdp", "lmi t; maximise t; t >= 0");
    for command in [["prove", "a.sdp", "--side=matrix"], ["check", "a.cert", "a.sdp"]] {
        let line = first_line(&sandbox, &command);
        assert!(line.contains("The matrix side") && line.contains("infeasible"), "{line}");
    }
    sandbox.write("b.dat-s", "1\n1\n1\n2\n0 1 1 1 3\n1 1 1 1 1\n");
    let line = first_line(&sandbox, &["prove", "b.dat-s", "--optimum"]);
    assert_eq!(line, "Proved. The maximum of the matrix side is 6.");
}

#[test]
fn the_problem_is_printed_as_the_side_of_the_answer() {
    let sandbox = Sandbox::with("a.sdp", "lmi t; maximise t; [1, t; t, 4] >= 0");
    sandbox.sdpcert(&["prove", "a.sdp", "--optimum"]).ok();
    let object = sandbox.sdpcert(&["check", "a.cert", "a.sdp", "--print-problem", "--json"]).json();
    assert_eq!(object["answer"], "The maximum is 2.");
    assert_eq!(object["problem"], "lmi t 1\nmaximise t\n[1, t;\n t, 4] >= 0\n");
}

#[test]
fn a_bound_is_a_weighted_sum_of_the_lines() {
    for (text, difference, expected) in [
        (
            "lmi x, y\nmaximise x + y\nx + 2*y <= 4\n3*x + y <= 6\nx >= -7",
            "the bound 14/5 minus the objective",
            ["line 3: 2/5   for   x + 2*y <= 4", "line 4: 1/5   for   3*x + y <= 6"],
        ),
        (
            "nonnegative u 2\nfree t 1\nminimise 2*u[1] + 3*u[2] + t\nu[1] + u[2] >= 4\n2*u[1] + 1 = t",
            "the objective minus the bound 13",
            ["line 4: 3   for   u[1] + u[2] >= 4", "line 5: -1   for   2*u[1] + 1 = t"],
        ),
    ] {
        let sandbox = Sandbox::with("a.sdp", text);
        sandbox.sdpcert(&["prove", "a.sdp", "--optimum"]).ok();
        let run = sandbox.sdpcert(&["show", "a.cert", "a.sdp"]).prints(difference);
        let lines = run.stdout.lines().map(str::trim).filter(|line| line.starts_with("line "));
        assert_eq!(lines.collect::<Vec<_>>(), expected);
    }
}

#[test]
fn latex_has_the_answer_and_the_users_lines_before_the_sides() {
    let sandbox = Sandbox::new();
    for (name, parts) in [
        ("chsh", [r"The maximum is $2 \sqrt{2}", "y[6] + y[8]", "line 3"]),
        (
            "nesterov",
            [r"The maximum is $\frac{1}{78}", "maximise f[11]", r"{line 40}{$\frac{1}{78}$"],
        ),
    ] {
        let file = repository(&format!("instances/cases/proofs/{name}.sdp"));
        sandbox.sdpcert(&["prove", &file, "--optimum", "-o", "a.cert"]).ok();
        let text = sandbox.sdpcert(&["export", "a.cert", &file, "--to", "latex"]).ok().stdout;
        let place = |part| text.find(part).unwrap_or_else(|| panic!("{name} lacks {part}"));
        assert!(parts.into_iter().chain(["matrix side"]).map(place).is_sorted(), "{text}");
    }
}

#[test]
fn advice_is_in_the_words_of_the_caller() {
    let sandbox = Sandbox::with("--time-limit.sdp", "psd X 2; maximise x12; x11 = 1; x22 = 2");
    let arguments = ["prove", "./--time-limit.sdp", "--optimum", "--time-limit", "0", "--json"];
    for (caller, advice) in [("", "raise --time-limit;"), ("python", "raise time_limit;")] {
        let mut command = sandbox.command(env!("CARGO_BIN_EXE_sdpcert"), &arguments);
        let answer = crate::sandbox::Run::of(command.env("SDPCERT_CALLER", caller)).json();
        assert!(answer["advice"].as_str().unwrap().starts_with(advice), "{answer}");
        assert_eq!(answer["file"], "./--time-limit.sdp");
    }
}
