//! Proves that the Lovász number of the pentagon is √5, and checks the certificate from its bytes.

use sdpcert::{Builder, Certificate, Goal, Options, check, prove};

const VERTICES: usize = 5;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // Maximise the sum of the entries of X, which has trace 1 and is zero on the edges.
    let mut builder = Builder::new();
    let x = builder.psd(VERTICES);
    builder.maximise((0..VERTICES).flat_map(|i| (0..VERTICES).map(move |j| (1, x.at(i, j)))));
    builder.equal((0..VERTICES).map(|i| (1, x.at(i, i))), 1);
    for i in 0..VERTICES {
        builder.equal([(1, x.at(i, (i + 1) % VERTICES))], 0);
    }

    let mut options = Options::default();
    options.goal = Goal::Optimum;
    let bytes = prove(&builder.build()?, &options)?.certificate.to_binary();

    println!("{}", check(&Certificate::decode(&bytes)?)?);
    Ok(())
}
