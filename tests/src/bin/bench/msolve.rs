//! The polynomial solver beside msolve: both find the real points of the same systems.

use sdpcert_tests::msolve::{Solutions, System};
use sdpcert_tests::published::solved_by_hybrid;
use std::error::Error;
use std::time::Instant;

/// Each time is the least of this many runs.
const RUNS: usize = 5;

pub fn run() -> Result<(), Box<dyn Error>> {
    let idle = System { name: String::new(), text: "X\n0\nX-1\n".into() };
    println!(
        "msolve's times include starting it, {:.1} ms for each run.\n",
        timed(|| idle.theirs())?.1
    );
    println!(
        "| system | degree | real | ours, ms | msolve, ms | ratio |\n|---|---|---|---|---|---|"
    );
    for n in 3..=7 {
        compare(&System::katsura(n))?;
    }
    let systems = solved_by_hybrid().iter().map(System::lagrange).collect::<Result<Vec<_>, _>>()?;
    let ratios = systems
        .iter()
        .filter(|system| system.has_coordinates())
        .map(compare)
        .collect::<Result<Vec<_>, _>>()?;
    let mean = (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
    let worst = ratios.iter().copied().fold(0.0, f64::max);
    println!(
        "\nOn {} Lagrange systems the ratio's geometric mean is {mean:.2}, and its maximum {worst:.2}.",
        ratios.len()
    );
    Ok(())
}

/// Prints a row, and returns our time over msolve's.
fn compare(system: &System) -> Result<f64, Box<dyn Error>> {
    let ((ours, our_time), (theirs, their_time)) =
        (timed(|| system.ours())?, timed(|| system.theirs())?);
    if !ours.agrees_with(&theirs) {
        return Err(format!("on {} we find {ours:?}, and msolve {theirs:?}", system.name).into());
    }
    let ratio = our_time / their_time;
    println!(
        "| {} | {} | {} | {our_time:.1} | {their_time:.1} | {ratio:.2} |",
        system.name,
        ours.degree,
        ours.real.len()
    );
    Ok(ratio)
}

/// The answer, and the milliseconds that it takes.
fn timed(
    solve: impl Fn() -> Result<Solutions, Box<dyn Error>>,
) -> Result<(Solutions, f64), Box<dyn Error>> {
    let (solutions, mut least) = (solve()?, f64::INFINITY);
    for _ in 0..RUNS {
        let start = Instant::now();
        solve()?;
        least = least.min(start.elapsed().as_secs_f64() * 1e3);
    }
    Ok((solutions, least))
}
