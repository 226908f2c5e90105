//! What the checker is built from.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;
use std::process::Command;

/// The packages that a package needs at run time, to some depth.
fn dependencies(package: &str, depth: &str) -> BTreeSet<String> {
    let output = Command::new(env!("CARGO"))
        .args([
            "tree",
            "--offline",
            "--edges",
            "normal",
            "--prefix",
            "none",
            "--package",
            package,
            "--depth",
            depth,
        ])
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let tree = String::from_utf8(output.stdout).unwrap();
    tree.lines().filter_map(|line| line.split(' ').next()).map(str::to_owned).collect()
}

#[test]
fn nothing_of_the_prover_is_in_the_dependency_tree() {
    let tree = dependencies("sdpcert-check", "99");
    assert!(tree.contains("num-bigint") && !tree.contains("sdpcert"));
    for family in ["malachite", "faer", "groebner", "rayon", "pulp", "flate2", "rand"] {
        assert!(!tree.iter().any(|name| name.starts_with(family)), "{family}");
    }
}

/// A new dependency is something more to believe, so it belongs in docs/trust.md too.
#[test]
fn the_direct_dependencies_are_those_in_the_docs() {
    let direct = &dependencies("sdpcert-check", "1") | &dependencies("sdpcert-format", "1");
    let direct = &direct | &dependencies("sdpcert-kernel", "1");
    let documented = "bincode clap num-bigint num-integer num-rational num-traits sdpcert-check \
                      sdpcert-format sdpcert-kernel serde serde_json sha2 thiserror";
    assert_eq!(Vec::from_iter(direct).join(" "), documented);
}

#[test]
fn the_kernel_needs_only_numbers_and_a_hash() {
    let direct = Vec::from_iter(dependencies("sdpcert-kernel", "1")).join(" ");
    assert_eq!(direct, "num-bigint num-integer num-rational num-traits sdpcert-kernel sha2");
}

/// Clippy denies arithmetic on floats; this also keeps them from being read, stored or compared.
#[test]
fn no_source_file_names_a_float() {
    fn files_read(folder: &Path) -> usize {
        let read = |path: &Path| {
            let text = fs::read_to_string(path).unwrap();
            assert!(!text.contains("f32") && !text.contains("f64"), "{}", path.display());
            1
        };
        let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
        paths.map(|path| if path.is_dir() { files_read(&path) } else { read(&path) }).sum()
    }
    for folder in ["src", "../cert-format/src", "../kernel/src"] {
        assert!(files_read(&Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)) > 10);
    }
}
