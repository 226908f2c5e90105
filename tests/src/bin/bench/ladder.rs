//! Bounds under ever longer time limits, which may only tighten.

use sdpcert::input::load_model;
use sdpcert::{Goal, Options, prove_model, read};
use std::error::Error;
use std::path::PathBuf;
use std::time::{Duration, Instant};

#[derive(clap::Args)]
pub struct Arguments {
    /// The problems
    #[arg(required = true)]
    problems: Vec<PathBuf>,
    /// The limits in seconds, in rising order
    #[arg(long, value_delimiter = ',', default_value = "0.1,0.2,0.5,1,2,5,10,20,50")]
    limits: Vec<f64>,
}

pub fn run(arguments: &Arguments) -> Result<(), Box<dyn Error>> {
    let mut widened = 0;
    for path in &arguments.problems {
        let (loaded, mut options) = (load_model(path)?, Options::default());
        (options.side, options.goal) = (loaded.side, Goal::Bounds { tolerance: 1e-6 });
        let mut best = [f64::NEG_INFINITY, f64::INFINITY];
        for &limit in &arguments.limits {
            options.time_limit = Some(Duration::try_from_secs_f64(limit)?);
            let (start, proved) = (Instant::now(), prove_model(&loaded.problem, &options).ok());
            let answer = proved.iter().map(|proved| proved.conclusion.to_json()).next();
            let end = |key: &str| {
                num_traits::ToPrimitive::to_f64(
                    &read::number(answer.as_ref()?[key].as_str()?).ok()?,
                )
            };
            let lower = end("lower").unwrap_or(f64::NEG_INFINITY);
            let upper = end("upper").unwrap_or(f64::INFINITY);
            let is_wider = lower < best[0] || upper > best[1];
            let (seconds, mark) =
                (start.elapsed().as_secs_f64(), if is_wider { " wider" } else { "" });
            println!(
                "{} {limit:>6} s, took {seconds:>6.2}: {lower} to {upper}{mark}",
                path.display()
            );
            (best, widened) = ([lower, upper], widened + usize::from(is_wider));
            if proved.is_some_and(|proved| proved.notes.is_empty()) {
                break;
            }
        }
    }
    if widened > 0 {
        return Err(format!("a longer limit gave wider bounds {widened} times").into());
    }
    Ok(())
}
