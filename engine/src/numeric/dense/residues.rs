//! Products of matrices of long integers, by their residues modulo primes so small that doubles
//! multiply and add them exactly.
//!
//! The work grows with the length, where that of slices grows with its square. Going to residues and
//! back is a product of doubles too (Doliskani, Giorgi, Lebreton and Schost).

use super::radix::{assemble, digit, longest};
use crate::exact::Prime;
use crate::exact::doubles::nearest;
use crate::numeric::{Matrix, Real, add_multiple};
use crate::threads;
use malachite::Integer;
use malachite::base::num::arithmetic::traits::DivExact;
use malachite::base::num::basic::traits::One;
use malachite::base::num::factorization::traits::IsPrime;
use malachite::base::num::logic::traits::SignificantBits;

/// The primes are below 2 to this power, so that a centred residue has one bit less.
pub const PRIME_BITS: u64 = 21;
/// The bits of a digit.
const WIDTH: u64 = 22;
/// So many products of two residues add up exactly.
pub const MOST_TERMS: usize = 1 << (52 - 2 * (PRIME_BITS - 1));
/// So many products of a residue and a digit do.
pub const MOST_PRIMES: usize = 1 << (52 - (PRIME_BITS - 1) - WIDTH);
/// The rows of a tile, whose residues stay in the cache.
const TILE: usize = 64;

/// `a · bᵀ / 2^shift`, to within two units.
pub fn shifted_product(a: &Matrix<Integer>, b: &Matrix<Integer>, shift: u64) -> Matrix<Integer> {
    let lengths = [a, b].map(|matrix| longest(matrix.entries()));
    let growth = u64::from(a.columns().next_power_of_two().ilog2());
    let moduli = Moduli::new(lengths[0] + lengths[1] + growth + 2, shift);
    let [left, right] = [(a, lengths[0]), (b, lengths[1])].map(|(matrix, bits)| {
        let (powers, tiles) = (moduli.powers(bits), (0..matrix.rows()).step_by(TILE));
        threads::map(true, tiles, |first| moduli.split(matrix, first, &powers))
    });
    let mut tiles = threads::map(true, 0..left.len() * right.len(), |k| {
        moduli.product(&left[k / right.len()], &right[k % right.len()])
    });
    Matrix::from_fn(a.rows(), b.rows(), |i, j| {
        std::mem::take(&mut tiles[i / TILE * right.len() + j / TILE][(i % TILE, j % TILE)])
    })
}

/// Primes, and what the Chinese remainder theorem needs of their product `M`.
struct Moduli {
    primes: Vec<f64>,
    /// For each prime `p`, the inverse of `M / p` modulo `p`.
    inverses: Vec<f64>,
    /// The digits of each `M / p` and then of `M`, without those too low to show in the result.
    digits: Matrix<f64>,
    /// The bits of those digits that are below the result's unit.
    shift: u64,
}

impl Moduli {
    /// Enough primes for an `M` of more than so many bits.
    fn new(bits: u64, shift: u64) -> Self {
        let (mut primes, mut whole) = (Vec::new(), Integer::ONE);
        for prime in (0..1u64 << PRIME_BITS).rev().filter(IsPrime::is_prime) {
            if whole.significant_bits() > bits {
                break;
            }
            primes.push(prime);
            whole *= Integer::from(prime);
        }
        let mut parts: Vec<Integer> =
            primes.iter().map(|&p| (&whole).div_exact(Integer::from(p))).collect();
        let inverse = |(&p, part)| Prime(p).inverse(Prime(p).reduce(part)) as f64;
        let inverses = primes.iter().zip(&parts).map(inverse).collect();
        let lowest = shift.saturating_sub(PRIME_BITS + u64::from(MOST_PRIMES.ilog2()) + 2) / WIDTH;
        let count = whole.significant_bits().div_ceil(WIDTH).saturating_sub(lowest);
        parts.push(whole);
        let digits = Matrix::from_fn(parts.len(), count as usize, |k, place| {
            digit(&parts[k], lowest + place as u64, WIDTH)
        });
        Self {
            primes: primes.into_iter().map(|p| p as f64).collect(),
            inverses,
            digits,
            shift: shift - lowest * WIDTH,
        }
    }

    /// For each prime, the residues of the digits' places in a number of so many bits.
    fn powers(&self, bits: u64) -> Matrix<f64> {
        let mut power = 0.0;
        Matrix::from_fn(self.primes.len(), bits.div_ceil(WIDTH) as usize, |k, place| {
            power = if place == 0 {
                1.0
            } else {
                centred(self.primes[k])(power * f64::from(1 << WIDTH))
            };
            power
        })
    }

    /// The tile that starts at this row, modulo each prime.
    fn split(
        &self,
        matrix: &Matrix<Integer>,
        first: usize,
        powers: &Matrix<f64>,
    ) -> Vec<Matrix<f64>> {
        let (rows, terms) = (TILE.min(matrix.rows() - first), matrix.columns());
        let entries = &matrix.entries()[first * terms..];
        let digits = Matrix::from_fn(rows * terms, powers.columns(), |k, place| {
            digit(&entries[k], place as u64, WIDTH)
        });
        let sums = f64::product(powers, &digits);
        let residues = |(k, &prime): (usize, &f64)| {
            Matrix::from_entries(
                rows,
                terms,
                sums.row(k).iter().copied().map(centred(prime)).collect(),
            )
        };
        self.primes.iter().enumerate().map(residues).collect()
    }

    /// The product of two tiles is `sum c_p M / p`, less the nearest multiple of `M`.
    fn product(&self, left: &[Matrix<f64>], right: &[Matrix<f64>]) -> Matrix<Integer> {
        let (rows, columns, count) = (left[0].rows(), right[0].rows(), self.primes.len());
        let (mut factors, mut multiples) =
            (Matrix::zeros(count + 1, rows * columns), vec![0.0; rows * columns]);
        for (k, (&prime, &inverse)) in self.primes.iter().zip(&self.inverses).enumerate() {
            let (product, reduce) = (f64::product(&left[k], &right[k]), centred(prime));
            let pairs = factors.row_mut(k).iter_mut().zip(product.entries());
            pairs.for_each(|(factor, &sum)| *factor = reduce(reduce(sum) * inverse));
            add_multiple(&mut multiples, -prime.recip(), factors.row(k));
        }
        factors
            .row_mut(count)
            .iter_mut()
            .zip(multiples)
            .for_each(|(factor, sum)| *factor = nearest(sum));
        let digits = f64::transposed_product(&factors, &self.digits);
        Matrix::from_fn(rows, columns, |i, j| {
            assemble(digits.row(i * columns + j).iter().map(|&digit| digit as i64), WIDTH)
                >> self.shift
        })
    }
}

/// The function that gives the residue of least size.
fn centred(prime: f64) -> impl Fn(f64) -> f64 {
    let inverse = prime.recip();
    move |value| value - prime * nearest(value * inverse)
}
