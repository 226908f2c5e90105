//! A product of matrices of long floating-point numbers, beside FLINT's of integers as long.

use malachite::Integer;
use sdpcert_engine::numeric::{Matrix, Real, Wide};
use sdpcert_tests::generate::Random;
use std::error::Error;
use std::process::Command;
use std::time::Instant;

const SIZE: usize = 300;
/// Each time is the least of this many runs.
const RUNS: usize = 3;

/// Prints the seconds of a product with this size and so many bits.
const FLINT: &str = "import flint, random, sys, timeit
size, bits, runs = map(int, sys.argv[1:])
entries = lambda: [random.getrandbits(bits) * random.choice([-1, 1]) for _ in range(size**2)]
a, b = (flint.fmpz_mat(size, size, entries()) for _ in 'ab')
print(min(timeit.repeat(lambda: a * b, number=1, repeat=runs)))";

pub fn run() -> Result<(), Box<dyn Error>> {
    // FLINT has one thread too.
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build()?;
    println!("| bits | ours, ns for each term | FLINT | ratio |\n|---|---|---|---|");
    for (bits, ours) in [(256, pool.install(ours::<4>)), (1024, pool.install(ours::<16>))] {
        let arguments = [SIZE, bits, RUNS].map(|number| number.to_string());
        let output = Command::new("python3").args(["-c", FLINT]).args(arguments).output()?;
        let theirs: Result<f64, _> = String::from_utf8(output.stdout)?.trim().parse();
        let theirs = theirs.map_err(|_| "python3 needs the package python-flint")?;
        let [ours, theirs] = [ours, theirs].map(|seconds| 1e9 * seconds / SIZE.pow(3) as f64);
        println!("| {bits} | {ours:.1} | {theirs:.1} | {:.2} |", ours / theirs);
    }
    Ok(())
}

/// The seconds of a product whose entries have `N` random words.
fn ours<const N: usize>() -> f64 {
    let mut random = Random::new(1);
    let [a, b] = [(); 2].map(|()| {
        Matrix::from_fn(SIZE, SIZE, |_, _| {
            let words = (0..N).map(|_| random.bits()).collect();
            Wide::<N>::from_dyadic(&Integer::from_owned_twos_complement_limbs_asc(words), 0)
        })
    });
    let time = |_| {
        let start = Instant::now();
        std::hint::black_box(a.times(&b));
        start.elapsed().as_secs_f64()
    };
    (0..RUNS).map(time).fold(f64::INFINITY, f64::min)
}
