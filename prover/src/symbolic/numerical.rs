//! Steps 2 to 4 of Algorithm 1: from an approximate point `X̃`, the profile ι, the kernel `Ỹ`, and
//! the entries of `X` to fix. Sizes are given as binary logarithms.

use super::unknowns::{Linear, Profile, Unknowns};
use crate::input::entries::position;
use malachite::Rational;
use malachite::base::num::arithmetic::traits::{Pow, RoundToMultiple};
use malachite::base::rounding_modes::RoundingMode;
use sdpcert_engine::exact::complement;
use sdpcert_engine::numeric::{Cholesky, Matrix, Pivoted, Real, Wide, independent_columns};
use std::ops::Range;

/// Long enough for the widely spread eigenvalues of degenerate problems.
type Long = Wide<16>;
/// For `Q(Ỹ)`, which is much larger than `X̃`, but whose rows are scaled to size 1.
type Short = Wide<4>;

/// The bits to which a point is worth knowing here.
pub const BITS: u64 = Long::PRECISION;

/// The finest tolerance for the rank of `Q(Ỹ)`: well above the rounding errors of [`Short`].
const FINEST_TOLERANCE: f64 = -100.0;

/// An approximate point.
pub struct Estimate<'a> {
    unknowns: &'a Unknowns,
    x: Vec<Long>,
}

/// The outcome of steps 2 and 3.
pub struct Kernel {
    /// `Ỹ`, in the order of [`Unknowns::kernel`].
    pub y: Vec<f64>,
    /// How far `X̃` is from meeting `Q(Ỹ) X = q`.
    pub residual: f64,
    /// The columns of `Q(Ỹ)` for all but the free scalars.
    matrix: Matrix<Short>,
}

fn real(value: &Rational) -> Long {
    Long::from_number(&value.clone().into(), 0)
}

/// The size of the largest of some numbers.
pub fn largest(values: impl IntoIterator<Item = Rational>) -> f64 {
    values.into_iter().map(|value| real(&value).log2()).fold(f64::NEG_INFINITY, f64::max)
}

/// The value if it is already short, or else the nearest decimal with a last place below `2^unit`.
pub fn shorten(value: &Rational, unit: f64) -> Rational {
    let unit = Rational::from(10).pow((unit * std::f64::consts::LOG10_2).floor().min(0.0) as i64);
    if value.denominator_ref() <= unit.denominator_ref() {
        return value.clone();
    }
    value.round_to_multiple(unit, RoundingMode::Nearest).0
}

impl<'a> Estimate<'a> {
    pub fn new(unknowns: &'a Unknowns, x: &[Rational]) -> Self {
        Self { unknowns, x: x.iter().map(real).collect() }
    }

    fn entry(&self, block: usize, row: usize, column: usize) -> Long {
        self.x[self.unknowns.index(position(block, row, column))]
    }

    /// The positive pivots of `X̃ + shift · I`, largest first: the block and row of each, and its size.
    /// Any number of the first ones make a profile.
    pub fn pivots(&self, shift: &Rational) -> Vec<((usize, usize), f64)> {
        let of_cone = |(block, rows): &(usize, Range<usize>)| {
            let (block, first, size) = (*block, rows.start, rows.len());
            let mut matrix =
                Matrix::from_fn(size, size, |i, j| self.entry(block, first + i, first + j));
            (0..size).for_each(|i| matrix[(i, i)] = matrix[(i, i)] + real(shift));
            let Pivoted { order, sizes, .. } = Pivoted::new(&matrix, size, f64::NEG_INFINITY);
            order.into_iter().map(move |i| (block, first + i)).zip(sizes)
        };
        let mut pivots: Vec<_> = self.unknowns.cones.iter().flat_map(of_cone).collect();
        pivots.sort_by(|a, b| b.1.total_cmp(&a.1));
        pivots
    }

    /// `Ỹ = -S̃⁻¹ R̃ᵀ` and `Q(Ỹ)`, unless `S̃` is not positive definite.
    pub fn kernel(&self, profile: &Profile) -> Option<Kernel> {
        let mut y = Vec::new();
        for (block, inside, outside) in
            self.unknowns.split(profile).filter(|(_, inside, _)| !inside.is_empty())
        {
            let s = Matrix::from_fn(inside.len(), inside.len(), |i, j| {
                self.entry(block, inside[i], inside[j])
            });
            let factor = Cholesky::new(s)?;
            let column = |&j: &usize| {
                factor.solve(&inside.iter().map(|&i| -self.entry(block, i, j)).collect::<Vec<_>>())
            };
            let columns: Vec<_> = outside.iter().map(column).collect();
            y.extend((0..inside.len()).flat_map(|i| columns.iter().map(move |column| column[i])));
        }

        // In echelon form, an equation with a free scalar only determines that scalar.
        let (first, count) = (self.unknowns.free_scalars, self.x.len());
        let binding =
            self.unknowns.constraints.iter().filter(|row| row[..first].iter().all(|c| *c == 0));
        let scaled = |row: &Linear| {
            let exponent = largest(row[..count].iter().cloned()).max(0.0) as i64;
            row.iter().map(|c| real(c).scale(-exponent)).collect()
        };
        let mut rows: Vec<Vec<Long>> = binding.map(scaled).collect();
        for equation in self.unknowns.kernel(profile).1.iter().filter(|equation| !equation.implied)
        {
            let mut row = vec![Long::ZERO; count + 1];
            for &(entry, weight) in &equation.terms {
                row[entry] = weight.map_or(Long::from_f64(1.0), |weight| y[weight]);
            }
            rows.push(row);
        }
        let residuals = rows.iter().map(|row| (Long::dot(row, &self.x) - row[count]).log2());
        let short = |value: Long| {
            Short::from_dyadic(&value.to_fixed(Short::PRECISION as i64), -(Short::PRECISION as i64))
        };
        Some(Kernel {
            y: y.iter().map(|value| value.to_f64()).collect(),
            residual: residuals.fold(f64::NEG_INFINITY, f64::max),
            matrix: Matrix::from_fn(rows.len(), count - first, |i, j| short(rows[i][first + j])),
        })
    }

    /// Step 4: the entries outside `J`, a maximal set of independent columns of `Q(Ỹ)`.
    pub fn entries_to_fix(&self, kernel: &Kernel, tolerance: f64) -> Vec<usize> {
        let tolerance = Short::from_f64(tolerance.max(FINEST_TOLERANCE).exp2());
        let others =
            complement(&independent_columns(&kernel.matrix, tolerance), kernel.matrix.columns());
        others.into_iter().map(|column| self.unknowns.free_scalars + column).collect()
    }
}
