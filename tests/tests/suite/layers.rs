//! The modules of the engine, and of the prover, depend on each other in one direction.

use sdpcert_tests::instances::repository;
use std::fs;
use std::path::Path;

/// The names in the first column of the architecture's table of a folder's modules.
fn documented(folder: &str) -> Vec<String> {
    let page = fs::read_to_string(repository("docs/architecture.md")).unwrap();
    let section =
        page.split("\n##").find(|part| part.starts_with(&format!("# {folder}\n"))).unwrap();
    let cells = section.lines().filter_map(|line| line.split('|').nth(1));
    cells.flat_map(|cell| cell.split('`').skip(1).step_by(2)).map(String::from).collect()
}

/// The code of a file, or of all under a folder, without the comments.
fn code(path: &Path) -> String {
    if path.is_dir() {
        return path.read_dir().unwrap().map(|entry| code(&entry.unwrap().path())).collect();
    }
    let text = fs::read_to_string(path).unwrap();
    text.lines().filter(|line| !line.trim_start().starts_with("//")).collect()
}

#[test]
fn each_module_uses_only_those_that_the_docs_list_before_it() {
    ["engine", "prover"].into_iter().for_each(assert_layered);
}

fn assert_layered(folder: &str) {
    let order = documented(folder);
    let mut unseen = order.clone();
    for entry in repository(folder).join("src").read_dir().unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        if name == "lib" || name == "main" {
            continue;
        }
        let place = order.iter().position(|listed| listed == name).expect(name);
        for rest in code(&path).split("crate::").skip(1) {
            let used: String = rest.chars().take_while(char::is_ascii_alphabetic).collect();
            assert!(order[..=place].contains(&used), "{name} uses crate::{used}");
        }
        unseen.retain(|listed| listed != name);
    }
    assert_eq!(unseen, Vec::<String>::new());
}
