//! The commands of the tutorial and of the guide run as they say.

use crate::sandbox::{Sandbox, repository};

#[test]
fn the_tutorial_proves_its_theorems() {
    let read = |path: &str| std::fs::read_to_string(repository(path)).unwrap();
    let sandbox = Sandbox::new();
    for name in ["kissing-8.sdp", "pentagon.sdp", "hardy.ineq"] {
        sandbox.write(name, &read(&format!("instances/theorems/{name}")));
    }
    let mut output = String::new();
    for command in read("docs/tutorial.md").lines().filter_map(|line| line.strip_prefix("sdpcert "))
    {
        let run = sandbox.sdpcert(&command.split(' ').collect::<Vec<_>>());
        assert_eq!(run.code, 0, "{command}: {run:?}");
        output += &(run.stdout + &run.stderr);
    }
    for said in [
        "minimum is 240",
        "133/2",
        "at most 0.0384",
        "is not at most 19/500",
        "is (-11 + 5*sqrt(5))/2",
    ] {
        assert!(output.contains(said), "{said}: {output}");
    }
    assert!(sandbox.read("supplement/README.md").contains("cargo run"));
}

#[test]
fn the_guide_shows_its_files_and_what_its_commands_print() {
    let (guide, sandbox) =
        (std::fs::read_to_string(repository("docs/guide.md")).unwrap(), Sandbox::new());
    for entry in std::fs::read_dir(repository("instances/guide")).unwrap() {
        let path = entry.unwrap().path();
        let text = std::fs::read_to_string(&path).unwrap();
        assert!(guide.contains(text.split_once('\n').unwrap().1), "{path:?}");
        sandbox.write(path.file_name().unwrap().to_str().unwrap(), &text);
    }
    for example in guide.split("\n$ sdpcert ").skip(1) {
        let mut lines = example.lines();
        let pieces = lines.next().unwrap().split('\'').enumerate();
        let words = pieces.flat_map(|(n, piece)| {
            if n % 2 == 1 { vec![piece] } else { piece.split_whitespace().collect() }
        });
        let (run, shown) =
            (sandbox.sdpcert(&Vec::from_iter(words)), lines.next().filter(|line| *line != "```"));
        assert!(
            run.code == 0 && run.stdout.starts_with(shown.unwrap_or_default()),
            "{example}: {run:?}"
        );
    }
}

#[test]
fn advice_names_only_the_flags_of_its_command() {
    let sandbox = Sandbox::with("small.sdp", "psd X 2; x11 = 1; x12 = 1/2; x22 = 1/4");
    let run = sandbox.sdpcert(&["sos", "x^4 - 2*x + 2", "--time-limit", "0"]);
    assert!(
        run.stdout.contains("--time-limit") && !run.stdout.contains("--rationalize"),
        "{run:?}"
    );
    let run = sandbox.sdpcert(&["prove", "small.sdp", "--time-limit", "0"]);
    assert!(run.stdout.contains("--rationalize"), "{run:?}");
}
