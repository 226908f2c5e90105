//! The polynomial solver beside msolve: both find the real points of the same systems.

use sdpcert_tests::msolve::{Solutions, System};
use sdpcert_tests::published::solved_by_hybrid;
use std::error::Error;

/// Each time is a mean over runs that fill this many milliseconds, as the clock ticks every 10.
const LEAST_TOTAL: f64 = 400.0;

pub fn run() -> Result<(), Box<dyn Error>> {
    // One thread, as is msolve's default.
    rayon::ThreadPoolBuilder::new().num_threads(1).build_global()?;
    let idle = System { name: String::new(), text: "X\n0\nX-1\n".into() };
    println!(
        "Processor time, on one thread. msolve's includes starting it, {:.1} ms for each run.\n",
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

/// The answer, and the milliseconds of processor time that it takes.
fn timed(
    solve: impl Fn() -> Result<Solutions, Box<dyn Error>>,
) -> Result<(Solutions, f64), Box<dyn Error>> {
    let (start, mut runs) = (processor_time()?, 0.0);
    loop {
        let (solutions, total) = (solve()?, processor_time()? - start);
        runs += 1.0;
        if total >= LEAST_TOTAL {
            return Ok((solutions, total / runs));
        }
    }
}

/// The milliseconds that we and our finished children have computed, which other load hardly moves.
fn processor_time() -> Result<f64, Box<dyn Error>> {
    let status = std::fs::read_to_string("/proc/self/stat")
        .map_err(|error| format!("processor times are read from Linux's /proc: {error}"))?;
    let after_name = status.rsplit(')').take(1).flat_map(str::split_whitespace);
    let ticks: Result<f64, _> = after_name.skip(11).take(4).map(str::parse::<f64>).sum();
    Ok(10.0 * ticks?)
}
