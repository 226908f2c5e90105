//! How long the proofs of a table of inequalities are to read.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::Command;

/// Prints the characters of `show --full` for each program, and their medians over the problems that all decide.
pub fn run(rows: &[[&str; 4]], programs: &[PathBuf], limit: f64) -> Result<(), Box<dyn Error>> {
    let (scratch, mut columns) = (tempfile::tempdir()?, vec![Vec::new(); programs.len()]);
    for [name, _, goal, given] in rows {
        let text = if given.is_empty() { (*goal).into() } else { format!("{goal}\ngiven {given}") };
        std::fs::write(scratch.path().join("problem.ineq"), text)?;
        let lengths = programs.iter().map(|program| length(program, limit, scratch.path()));
        let Some(lengths) = lengths.collect::<Result<Option<Vec<_>>, _>>()? else { continue };
        println!("{name:40}{}", lengths.iter().map(|it| format!(" {it:9}")).collect::<String>());
        columns.iter_mut().zip(lengths).for_each(|(column, length)| column.push(length));
    }
    for (program, mut column) in programs.iter().zip(columns) {
        column.sort_unstable();
        let median = column.get(column.len() / 2).ok_or("no problem was decided")?;
        println!("{}: median {median} characters in {} proofs", program.display(), column.len());
    }
    Ok(())
}

/// That of one program's own proof, if it finds one.
fn length(program: &Path, limit: f64, folder: &Path) -> Result<Option<usize>, Box<dyn Error>> {
    let program = program.canonicalize().map_err(|why| format!("{}: {why}", program.display()))?;
    let run = |words: &[&str]| Command::new(&program).args(words).current_dir(folder).output();
    let prove = ["inequality", "problem.ineq", "-o", "a.cert", "--time-limit", &limit.to_string()];
    if !run(&prove)?.status.success() {
        return Ok(None);
    }
    let shown = run(&["show", "a.cert", "--full"])?;
    if !shown.status.success() {
        return Err(String::from_utf8_lossy(&shown.stderr).into());
    }
    Ok(Some(String::from_utf8(shown.stdout)?.chars().count()))
}
