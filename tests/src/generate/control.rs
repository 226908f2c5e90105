//! Problems of control theory.

use super::Random;

/// The number of inputs, and of outputs. So few make the feasible set of the dual very thin.
const CHANNELS: usize = 2;

/// The text of the bounded real lemma for a seeded system. If that is stable, as most are, the
/// infimum is its H∞ norm.
pub fn bounded_real(states: usize, seed: u64) -> String {
    let mut random = Random::new(seed);
    // Entries of variance 1 put the eigenvalues in a disc whose radius is about the root of the size.
    let shift = (1.1 * (states as f64).sqrt() + 0.5) * 1000.0;
    let mut matrix = |rows: usize, columns: usize, shift: i64| {
        let mut entry = |i, j| (random.integer(1732) - if i == j { shift } else { 0 }) as f64 / 1e3;
        let mut row =
            |i| (0..columns).map(|j| entry(i, j).to_string()).collect::<Vec<_>>().join(", ");
        (0..rows).map(&mut row).collect::<Vec<_>>().join("; ")
    };
    let a = matrix(states, states, shift as i64);
    let (b, c) = (matrix(states, CHANNELS, 0), matrix(CHANNELS, states, 0));
    format!(
        "symmetric P {states}\nlmi g\nlet A = [{a}]\nlet B = [{b}]\nlet C = [{c}]\nminimise g\nP > 0\n\
         [A'*P + P*A, P*B, C'; B'*P, -g*I, 0; C, 0, -g*I] < 0\n"
    )
}
