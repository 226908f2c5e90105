//! The paper's Table 1, with our five methods beside the published outcomes.

use sdpcert::{Method, Options, Undecided};
use sdpcert_format::certificate::Claim;
use sdpcert_tests::published::{is_solved, table1};
use std::error::Error;
use std::time::{Duration, Instant};

const METHODS: [Method; 5] =
    [Method::Auto, Method::Cpm, Method::CpmRad, Method::Hns, Method::HnsRad];

#[derive(clap::Args)]
pub struct Arguments {
    /// Seconds for each run. The paper allows 600.
    #[arg(long, default_value_t = 10)]
    time_limit: u64,
    /// Only the instances whose names contain this.
    #[arg(default_value = "")]
    filter: String,
}

pub fn run(arguments: &Arguments) -> Result<(), Box<dyn Error>> {
    println!(
        "Seconds and r = the rank found, or why there is no answer; the paper's outcome in parentheses."
    );
    println!("Time limit: {} s.\n", arguments.time_limit);
    println!(
        "| instance | n/r_min/r_max | auto | cpm | cpm-rad | hns | hns-rad |\n|---|---|---|---|---|---|---|"
    );
    let (mut ours, mut theirs) = ([0; METHODS.len()], [0; METHODS.len()]);
    for row in table1().iter().filter(|row| row.instance.name.contains(&arguments.filter)) {
        print!("| {} | {} |", row.instance.name, row.ranks);
        for (column, method) in METHODS.into_iter().enumerate() {
            let mut options = Options::default();
            (options.method, options.time_limit) =
                (method, Some(Duration::from_secs(arguments.time_limit)));
            let start = Instant::now();
            let outcome = sdpcert::prove(&row.instance.problem, &options)
                .map(|proof| proof.certificate.claim);
            let cell = match outcome {
                Ok(Claim::Feasible { rank, .. }) => {
                    ours[column] += 1;
                    format!("{:.3} r{rank}", start.elapsed().as_secs_f64())
                }
                Ok(claim) => {
                    return Err(format!("a feasible problem got the claim {claim:?}").into());
                }
                Err(Undecided::OutOfTime) => "timeout".into(),
                Err(Undecided::PositiveDimensional) => "pos-dim".into(),
                Err(Undecided::NoPsdRoot) => "no root".into(),
                Err(Undecided::SystemTooLarge(_)) => "too large".into(),
                Err(reason) => return Err(format!("{reason}: {}", reason.advice()).into()),
            };
            let published = column.checked_sub(1).map(|column| &row.outcomes[column]);
            theirs[column] += usize::from(published.is_some_and(|outcome| is_solved(outcome)));
            print!(
                " {cell}{} |",
                published.map_or(String::new(), |outcome| format!(" ({outcome})"))
            );
        }
        println!();
    }
    print!("| **solved** | | **{}** |", ours[0]);
    ours.iter().zip(theirs).skip(1).for_each(|(ours, theirs)| print!(" **{ours}** ({theirs}) |"));
    println!();
    Ok(())
}
