//! `bundle`.

use crate::sandbox::{RANK_ONE, Run, Sandbox, example, repository};
use sha2::{Digest, Sha256};
use std::collections::BTreeMap;
use std::path::Path;

fn bundled() -> Sandbox {
    let sandbox = Sandbox::with("my problem.sdp", RANK_ONE);
    sandbox.sdpcert(&["prove", "my problem.sdp", "-o", "one.cert"]).ok();
    sandbox.sdpcert(&["bundle", "one.cert", "my problem.sdp"]).ok();
    sandbox
}

/// The content of each file under a folder, by its path from there.
fn tree(folder: &Path) -> BTreeMap<String, Vec<u8>> {
    let mut files = BTreeMap::new();
    for entry in folder.read_dir().unwrap().map(Result::unwrap) {
        let name = entry.file_name().display().to_string();
        if entry.path().is_dir() {
            files.extend(
                tree(&entry.path())
                    .into_iter()
                    .map(|(path, bytes)| (format!("{name}/{path}"), bytes)),
            );
        } else {
            files.insert(name, std::fs::read(entry.path()).unwrap());
        }
    }
    files
}

#[test]
fn every_file_has_its_checksum() {
    let sandbox = bundled();
    let mut files = tree(&sandbox.path("one-bundle"));
    let sums = files.remove("SHA256SUMS").unwrap();
    let expected: String = files
        .iter()
        .map(|(path, bytes)| format!("{:x}  {path}\n", Sha256::digest(bytes)))
        .collect();
    assert_eq!(String::from_utf8(sums).unwrap(), expected);
    assert_eq!(files["original/my_problem.sdp"], RANK_ONE.as_bytes());
    sandbox.sdpcert(&["check", "one-bundle/certificate.cert", "one-bundle/problem.sdp"]).ok();
}

#[test]
fn the_whole_source_of_the_trusted_crates_is_there() {
    let sandbox = bundled();
    for folder in ["checker", "cert-format"] {
        let [ours, copy] = [repository(folder).into(), sandbox.path("one-bundle").join(folder)];
        let names = |folder: &Path| tree(&folder.join("src")).into_keys().collect::<Vec<_>>();
        assert_eq!(names(&ours), names(&copy), "list each file in {folder}/src/source.rs");
        let dependencies = |folder: &Path| {
            let manifest = std::fs::read_to_string(folder.join("Cargo.toml")).unwrap();
            let lines = manifest.lines().skip_while(|&line| line != "[dependencies]").skip(1);
            let names = lines
                .take_while(|line| !line.is_empty())
                .map(|line| line.split(['.', ' ']).next().unwrap().to_owned());
            names.collect::<Vec<_>>()
        };
        assert_eq!(
            dependencies(&ours),
            dependencies(&copy),
            "update the manifests in export/bundle"
        );
    }
}

#[test]
fn another_problem_and_an_occupied_folder_are_refused() {
    let sandbox = bundled();
    sandbox
        .sdpcert(&["bundle", "one.cert", &example("infeasible.sdp"), "-o", "other"])
        .tells(1, "another problem");
    sandbox.sdpcert(&["bundle", "one.cert"]).tells(2, "not an empty folder");
    assert_eq!(sandbox.names(), ["my problem.sdp", "one-bundle", "one.cert"]);
}

#[test]
fn the_page_is_included_on_request_and_nothing_else_in_its_place() {
    let sandbox = bundled();
    assert!(!sandbox.read("one-bundle/README.md").contains("browser"));
    let page = "<html><script type=\"text/plain\" id=\"checker.wasm\"></script></html>\n";
    let bundle = || sandbox.sdpcert(&["bundle", "one.cert", "--page", "my.html", "-o", "paged"]);
    bundle().tells(2, "my.html");
    for other in ["<html></html>", &page[..page.len() - 3]] {
        sandbox.write("my.html", other);
        bundle().tells(2, "not the page");
    }
    sandbox.write("my.html", page);
    bundle().ok();
    assert_eq!(sandbox.read("paged/sdpcert-check.html"), page);
    assert!(sandbox.read("paged/SHA256SUMS").contains("  sdpcert-check.html\n"));
    let note = sandbox.read("paged/README.md");
    assert!(note.contains("`certificate.cert` and `problem.sdp`") && note.contains("independent"));
}

#[test]
#[ignore = "builds the checker from its source, with crates from the registry"]
fn the_command_in_the_note_verifies_the_bundle() {
    let sandbox = bundled();
    let note = sandbox.read("one-bundle/README.md");
    let arguments: Vec<&str> =
        note.lines().find_map(|line| line.strip_prefix("    cargo ")).unwrap().split(' ').collect();
    let cargo =
        || Run::of(sandbox.command("cargo", &arguments).current_dir(sandbox.path("one-bundle")));
    cargo().prints("the problem that you gave");
    sandbox.write("one-bundle/original/my_problem.sdp", &RANK_ONE.replace("1/4", "1/5"));
    cargo().tells(1, "another problem");
}
