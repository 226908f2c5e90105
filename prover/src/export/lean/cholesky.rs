//! Lean's evidence that a matrix of integers is positive semidefinite.

use super::words::Words;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

pub type Matrix = Vec<Vec<BigInt>>;

/// The bits that are added to the factor, by turns. An ill-conditioned matrix needs more.
const EXTRA_BITS: [u32; 10] = [0, 8, 16, 32, 64, 128, 256, 512, 1024, 4096];

/// `scale · G = sum l lᵀ + margin · I + error`, where the margin is at least the sum of all `|error|`.
#[derive(Clone)]
pub struct Cholesky {
    scale: BigInt,
    /// The vectors `l`, each without its last zeros.
    columns: Matrix,
    margin: BigInt,
    error: Matrix,
}

impl Cholesky {
    /// The evidence for a positive definite matrix.
    pub fn of(matrix: &Matrix) -> Option<Self> {
        if *matrix == [[BigInt::one()]] {
            return Some(Self::of_one());
        }
        EXTRA_BITS.iter().find_map(|bits| Self::scaled(matrix, BigInt::one() << (2 * bits)))
    }

    /// The evidence for the matrix `[1]`.
    pub fn of_one() -> Self {
        let columns = vec![vec![BigInt::one()]];
        Self { scale: BigInt::one(), columns, margin: BigInt::zero(), error: Vec::new() }
    }

    /// Eliminates from the last row to the first, rounding each column to integers. That leaves an
    /// error of about the root of the diagonal in each entry.
    fn scaled(matrix: &Matrix, scale: BigInt) -> Option<Self> {
        let n = matrix.len();
        let times_scale = |row: &Vec<BigInt>| row.iter().map(|entry| entry * &scale).collect();
        let mut error: Matrix = matrix.iter().map(times_scale).collect();
        let margin = ((0..n).map(|i| error[i][i].abs()).max()?.sqrt() + 1) * 2 * n * n;
        (0..n).for_each(|i| error[i][i] -= &margin);
        let mut columns = Matrix::new();
        for k in (0..n).rev() {
            let root = Some(&error[k][k]).filter(|pivot| pivot.is_positive())?.sqrt();
            let rounded = |entry: &BigInt| (entry * 2u8 + &root).div_floor(&(&root * 2u8));
            let column = Vec::from_iter(error[k][..k].iter().map(rounded).chain([root.clone()]));
            for (row, a) in error.iter_mut().zip(&column) {
                row.iter_mut().zip(&column).for_each(|(entry, b)| *entry -= a * b);
            }
            columns.push(column);
        }
        let total: BigInt = error.iter().flatten().map(Signed::abs).sum();
        (total <= margin).then_some(Self { scale, columns, margin, error })
    }

    pub fn write(&self, words: &mut Words) {
        words.word(&self.scale - 1).matrix(&self.columns).word(&self.margin).triangle(&self.error);
    }
}
