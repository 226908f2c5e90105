//! The lattice reduction beside FLINT's, on the lattices that give the degree-d family its field.

use num_bigint::BigInt;
use num_traits::Signed;
use sdpcert::{Options, Undecided, prove};
use sdpcert_engine::budget::Budget;
use sdpcert_engine::exact::{Field, bridge, lattice, recognise};
use sdpcert_tests::generate::top_eigenvector;
use std::error::Error;
use std::process::Command;
use std::time::Instant;

/// Each time is the least of this many runs.
const RUNS: usize = 3;

/// Reduces the lattice whose last column is given, and prints the seconds and the first row.
const FLINT: &str = "import flint, sys, time
sys.set_int_max_str_digits(0)
column = [int(a) for a in sys.argv[1:]]
rows = [[int(i == j) for j in range(len(column))] + [a] for i, a in enumerate(column)]
lattice = flint.fmpz_mat(rows)
start = time.perf_counter()
reduced = lattice.lll(delta=0.9)
print(time.perf_counter() - start, *reduced.tolist()[0][:-1])";

pub fn run() -> Result<(), Box<dyn Error>> {
    println!(
        "| rows | bits | relation | ours, ms | FLINT, ms | ratio |\n|---|---|---|---|---|---|"
    );
    for degree in [8, 16, 24] {
        let rur = prove(&top_eigenvector(degree, 1).problem, &Options::default())?.certificate.rur;
        let [lower, upper] = [&rur.interval.lower, &rur.interval.upper].map(bridge::rational);
        let field = Field::new(bridge::polynomial(&rur.q), lower, upper);
        // Recognition raises the bits by this factor, and most of its lattices hold no relation.
        let ladder = std::iter::successors(Some(196), |bits| Some(bits * 7 / 4)).take(8);
        for bits in ladder {
            let Some((forms, scale)) = recognise::powers(&field.root(bits), bits, degree) else {
                continue;
            };
            let column: Vec<BigInt> = forms.iter().flatten().map(bridge::big_int).collect();
            let (mut ours, mut theirs) = (f64::INFINITY, f64::INFINITY);
            let mut relation: Option<Vec<BigInt>> = None;
            for _ in 0..RUNS {
                let start = Instant::now();
                let found = lattice::relations(&forms, scale, 1, &Budget::default())
                    .map_err(Undecided::from)?;
                ours = ours.min(start.elapsed().as_secs_f64());
                relation = found.map(|rows| rows.iter().flatten().map(bridge::big_int).collect());
                let (seconds, shortest) = flint(&column)?;
                theirs = theirs.min(seconds);
                let sizes = |row: &[BigInt]| row.iter().map(Signed::abs).collect::<Vec<_>>();
                if relation.as_ref().is_some_and(|relation| sizes(relation) != sizes(&shortest)) {
                    return Err(format!("FLINT finds another vector at degree {degree}").into());
                }
            }
            let found = if relation.is_some() { "yes" } else { "no" };
            println!(
                "| {} | {bits} | {found} | {:.2} | {:.2} | {:.2} |",
                degree + 1,
                1e3 * ours,
                1e3 * theirs,
                ours / theirs
            );
            if relation.is_some() {
                break;
            }
        }
    }
    Ok(())
}

fn flint(column: &[BigInt]) -> Result<(f64, Vec<BigInt>), Box<dyn Error>> {
    let output = Command::new("python3")
        .args(["-c", FLINT])
        .args(column.iter().map(BigInt::to_string))
        .output()?;
    let text = String::from_utf8(output.stdout)?;
    let mut words = text.split_whitespace();
    let seconds = words.next().ok_or("python3 needs the package python-flint")?.parse()?;
    Ok((seconds, words.map(str::parse).collect::<Result<_, _>>()?))
}
