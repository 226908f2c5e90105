//! Writes seeded problems to a folder.

use clap::ValueEnum;
use clap::builder::RangedU64ValueParser;
use sdpcert_format::problem::Problem;
use sdpcert_tests::{generate, instances};
use std::error::Error;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Arguments {
    /// Where to write. It is made if it is missing.
    folder: PathBuf,
    /// The families to write.
    #[arg(long, value_delimiter = ',', default_value = "staircase,hidden-face,top-eigenvector")]
    family: Vec<Family>,
    /// The sizes, in place of each family's usual ones.
    #[arg(long, value_delimiter = ',', value_parser = RangedU64ValueParser::<usize>::new().range(4..))]
    size: Vec<usize>,
    /// Chooses the random numbers.
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// Write `.sdp` text.
    #[arg(long)]
    sdp: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Family {
    /// Pataki's staircase, rotated and recombined, both feasible and weakly infeasible (size 20).
    Staircase,
    /// A rational face of rank 5n/8 among 3n/2 dense equations (size 40).
    HiddenFace,
    /// A point whose degree is the size (4, 8, 12, 16, 20 and 24).
    TopEigenvector,
    /// The Lovász number of a cycle (sizes 5 and 7).
    Theta,
    /// A chain of 3 × 3 blocks, with four equations for each (size 1000).
    Chain,
    /// Delsarte's bound on the kissing number in the dimension given as the size (8 and 24).
    Kissing,
    /// The bounded real lemma for a random system with so many states (10, 20, 30, 40 and 50).
    BoundedReal,
    /// Small problems with planted answers; the size is their number (50).
    Planted,
    /// A rotation of each of the paper's 20 problems.
    Paper,
}

impl Family {
    fn usual_sizes(self) -> &'static [usize] {
        match self {
            Self::Staircase | Self::Paper => &[20],
            Self::HiddenFace => &[40],
            Self::TopEigenvector => &[4, 8, 12, 16, 20, 24],
            Self::Theta => &[5, 7],
            Self::Chain => &[1000],
            Self::Kissing => &[8, 24],
            Self::BoundedReal => &[10, 20, 30, 40, 50],
            Self::Planted => &[50],
        }
    }

    fn problems(self, n: usize, seed: u64) -> Vec<(String, Problem)> {
        let one =
            |name: &str, generated: generate::Generated| (format!("{name}-{n}"), generated.problem);
        match self {
            Self::Staircase => vec![
                one("staircase-feasible", generate::staircase(n, true).disguised(seed)),
                one("staircase-infeasible", generate::staircase(n, false).disguised(seed)),
            ],
            Self::HiddenFace => {
                vec![one("hidden-face", generate::hidden_face(n, 5 * n / 8, 3 * n / 2, seed))]
            }
            Self::TopEigenvector => {
                vec![one("top-eigenvector", generate::top_eigenvector(n, seed))]
            }
            Self::Theta => vec![one("theta-cycle", generate::lovasz_theta(n, &generate::cycle(n)))],
            Self::Chain => vec![one("chain", generate::block_chain(n, seed))],
            Self::Kissing => {
                let problem = sdpcert_format::read::problem(generate::kissing(n, 12).as_bytes());
                problem.map(|problem| (format!("kissing-{n}"), problem)).into_iter().collect()
            }
            Self::BoundedReal => {
                let model = sdpcert_format::read::model(generate::bounded_real(n, seed).as_bytes());
                let name = format!("bounded-real-{n}-{seed}");
                model.map(|(model, _)| (name, model.problem)).into_iter().collect()
            }
            Self::Planted => (seed..)
                .take(n)
                .map(|seed| (format!("planted-{seed}"), generate::planted(seed).problem))
                .collect(),
            Self::Paper => (instances::paper_unrotated().iter().zip(seed..))
                .map(|(clean, seed)| {
                    (format!("{}-rotated", clean.name), generate::rotate(&clean.problem, seed))
                })
                .collect(),
        }
    }
}

pub fn run(arguments: &Arguments) -> Result<(), Box<dyn Error>> {
    std::fs::create_dir_all(&arguments.folder)?;
    for family in &arguments.family {
        let sizes = if arguments.size.is_empty() { family.usual_sizes() } else { &arguments.size };
        for (name, problem) in sizes.iter().flat_map(|&n| family.problems(n, arguments.seed)) {
            let (extension, text) = if arguments.sdp {
                ("sdp", problem.to_string())
            } else {
                ("dat-s", sdpcert::input::write_sdpa(&problem).0)
            };
            let path = arguments.folder.join(format!("{name}.{extension}"));
            std::fs::write(&path, text)?;
            println!("{}", path.display());
        }
    }
    Ok(())
}
