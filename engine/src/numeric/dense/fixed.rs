//! Products of matrices of long floating-point numbers, as products of integers.
//!
//! Each row gets one exponent, and so many more bits that every entry of the product is as accurate
//! as its inner product would be.

use super::integers::shifted_product;
use crate::exact::doubles;
use crate::numeric::{Matrix, Real};

/// The exponent that stands for zero.
const NONE: i64 = i64::MIN / 4;
/// Doubles can measure no wider spread of sizes than this, in bits.
const WIDEST_SPREAD: i64 = 480;

/// `a · bᵀ`, unless the sizes of the entries are too far apart.
pub fn product<T: Real>(a: &Matrix<T>, b: &Matrix<T>) -> Option<Matrix<T>> {
    let exponent = |entry: &T| {
        Some(entry.split()).filter(|split| split.0 != 0.0).map_or(NONE, |split| split.1)
    };
    let Scaling { inner, outer: [rows, columns], spread } =
        Scaling::new([a, b].map(|matrix| matrix.map(exponent)));
    if spread >= WIDEST_SPREAD.min(T::PRECISION as i64 / 2) {
        return None;
    }
    let bits = T::PRECISION as i64 + 16 + spread;
    let whole = |matrix: &Matrix<T>, outer: &[i64], sign: i64| {
        Matrix::from_fn(matrix.rows(), matrix.columns(), |i, k| {
            matrix[(i, k)].to_fixed(bits - outer[i] + sign * inner[k])
        })
    };
    let product = shifted_product(&whole(a, &rows, -1), &whole(b, &columns, 1), bits as u64);
    Some(Matrix::from_fn(a.rows(), b.rows(), |i, j| {
        T::from_dyadic(&product[(i, j)], rows[i] + columns[j] - bits)
    }))
}

/// Powers of two that bring the largest entry of every row of both factors near 1.
struct Scaling {
    /// What each column of the first is divided by, and that of the second multiplied by.
    inner: Vec<i64>,
    /// What each row of either is then divided by.
    outer: [Vec<i64>; 2],
    /// No entry of the product has only terms that are more than so many bits below 1, but for zeros.
    spread: i64,
}

impl Scaling {
    fn new(exponents: [Matrix<i64>; 2]) -> Self {
        let top = |matrix: &Matrix<i64>, k: usize| {
            (0..matrix.rows()).map(|i| matrix[(i, k)]).max().filter(|&top| top > NONE)
        };
        let balance = |k: usize| Some((top(&exponents[0], k)? - top(&exponents[1], k)?) / 2);
        let inner: Vec<i64> =
            (0..exponents[0].columns()).map(|k| balance(k).unwrap_or(0)).collect();
        let [(rows, a), (columns, b)] =
            [(&exponents[0], -1), (&exponents[1], 1)].map(|(matrix, sign)| {
                let balanced = |i: usize, k: usize| {
                    Some(matrix[(i, k)]).filter(|&e| e > NONE).map(|e| e + sign * inner[k])
                };
                let largest =
                    |i: usize| (0..inner.len()).filter_map(|k| balanced(i, k)).max().unwrap_or(0);
                let outer: Vec<i64> = (0..matrix.rows()).map(largest).collect();
                let size = |i: usize, k: usize| {
                    balanced(i, k).map_or(0.0, |e| {
                        doubles::scale(1.0, (e - outer[i]).max(-WIDEST_SPREAD - 20))
                    })
                };
                let sizes = Matrix::from_fn(matrix.rows(), inner.len(), size);
                (outer, sizes)
            });
        let sums = f64::product(&a, &b);
        let least = sums.entries().iter().copied().filter(|&sum| sum > 0.0).fold(1.0, f64::min);
        Self { inner, outer: [rows, columns], spread: (-least.log2()).ceil() as i64 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::Wide;

    #[test]
    fn small_entries_of_a_graded_product_keep_their_bits() {
        let graded = |step: i64, band: i64| {
            Matrix::from_fn(20, 20, |i, j| {
                let exponent = -step * (i + j) as i64 - band * i.abs_diff(j) as i64;
                Wide::<8>::from_f64((i * j % 7) as f64).scale(exponent)
                    / Wide::from_f64((3 + i + j) as f64)
            })
        };
        for (a, b) in [((0, 0), (0, 0)), ((90, 0), (-70, 0)), ((40, 0), (40, 0)), ((0, 9), (0, 9))]
        {
            let (a, b) = (graded(a.0, a.1), graded(b.0, b.1));
            let (found, wanted) = (product(&a, &b).unwrap(), a.plain_product(&b));
            for (&found, &wanted) in found.entries().iter().zip(wanted.entries()) {
                assert!((found - wanted).log2() <= wanted.log2() - Wide::<8>::PRECISION as f64);
            }
        }
        assert!(product(&graded(0, 90), &graded(0, 90)).is_none());
    }
}
