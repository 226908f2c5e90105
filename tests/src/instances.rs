//! The problem files of the repository, with their known answers.

use sdpcert_format::problem::Problem;
use std::path::{Path, PathBuf};

/// A feasible problem of the paper, as printed or rotated.
#[derive(Clone, Debug)]
pub struct PaperInstance {
    /// The name in the paper's Table 1, followed by `-rotated` for the rotation.
    pub name: String,
    /// The file.
    pub path: PathBuf,
    /// What the file states.
    pub problem: Problem,
    /// The greatest rank of a feasible point.
    pub rank: usize,
    /// The least degree of a field that holds a point of that rank.
    pub degree: usize,
}

/// A path within the repository.
pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}

/// A path within the public data: `../shared/data`, or the folder that `SDPCERT_DATA` names.
pub fn public_data(path: &str) -> PathBuf {
    std::env::var_os("SDPCERT_DATA")
        .map_or_else(|| repository("../shared/data"), PathBuf::from)
        .join(path)
}

/// The rows of a tab-separated file, without its heading.
pub fn table(path: &Path) -> Vec<Vec<String>> {
    let text =
        std::fs::read_to_string(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()));
    let cells = |line: &str| line.split('\t').map(String::from).collect();
    text.lines().skip(1).map(cells).collect()
}

/// All 40, in the order of Table 1, each followed by its rotation.
pub fn paper() -> Vec<PaperInstance> {
    paper_where(|_| true)
}

/// The 20 as the paper prints them.
pub fn paper_unrotated() -> Vec<PaperInstance> {
    paper_where(|name| !name.ends_with("-rotated"))
}

fn paper_where(wanted: fn(&str) -> bool) -> Vec<PaperInstance> {
    let rows = table(&repository("instances/paper/answers.tsv"));
    let instance = |row: &Vec<String>| {
        let path = repository(&format!("instances/paper/{}.sdp", row[0]));
        let bytes = std::fs::read(&path).expect("each listed instance has a file");
        PaperInstance {
            name: row[0].clone(),
            path,
            problem: sdpcert_format::read::problem(&bytes).expect("each instance can be read"),
            rank: row[2].parse().expect("the rank is a number"),
            degree: row[3].parse().expect("the degree is a number"),
        }
    };
    rows.iter().filter(|row| wanted(&row[0])).map(instance).collect()
}
