//! Recasts a certificate's witnesses for the library, and finds how closely α must be known.
//!
//! The library takes one triangular basis for each cone. Its first columns are the pivots of the
//! first matrix, the next those of the second on the first's kernel, and so on. In that basis each
//! matrix is, on its face, a positive definite corner bordered by zeros.

use super::expression::{fraction, integer, lines, list, number, wholes};
use crate::export::Evaluated;
use crate::export::evaluated::Blocks;
use malachite::base::num::arithmetic::traits::{Abs, PowerOf2, Reciprocal};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::base::polynomial::Polynomial;
use malachite::integer_polynomial::IntegerPolynomial;
use malachite::{Integer, Rational};
use sdpcert_engine::exact::{
    Basis, Number, Symmetric, Vector, bridge, clear_denominators, combine, dense,
};
use sdpcert_format::certificate::Witness;
use sdpcert_format::problem::Block;
use std::cmp::Ordering;

/// A PSD block, or one scalar of a nonnegative block.
pub struct Cone {
    pub block: usize,
    pub scalar: Option<usize>,
    /// The library's witness for each matrix of the chain.
    pub witnesses: Vec<String>,
    pub basis: String,
}

/// Writes evidence, and keeps track of the precision that Coq will need to confirm it.
pub struct Evidence<'a> {
    evaluated: &'a Evaluated<'a>,
    /// A bound on `|α| + 1`.
    size: Integer,
    bits: i64,
}

impl<'a> Evidence<'a> {
    pub fn new(evaluated: &'a Evaluated<'a>) -> Self {
        Self { evaluated, size: evaluated.field().root(0).abs() + Integer::from(3), bits: 0 }
    }

    /// The evidence that each matrix is PSD on the kernel of those before it.
    pub fn chain(&mut self, matrices: &[(&Blocks, &[Witness])]) -> Vec<Cone> {
        let mut cones = Vec::new();
        let mut psd_blocks = 0;
        for (block, &shape) in self.evaluated.problem.blocks.iter().enumerate() {
            match shape {
                Block::Psd(size) => {
                    let chain =
                        matrices.iter().map(|(matrix, all)| (&matrix[block], &all[psd_blocks]));
                    let (basis, witnesses) = self.flag(size, chain);
                    cones.push(Cone { block, scalar: None, witnesses, basis });
                    psd_blocks += 1;
                }
                Block::Nonnegative(size) => cones.extend((0..size).map(|i| {
                    let values: Vec<Number> =
                        matrices.iter().map(|(matrix, _)| matrix[block].entry(i, i)).collect();
                    let first = values.iter().position(|value| !value.is_zero());
                    first.into_iter().for_each(|first| self.sign_of(&values[first]));
                    let witness = |n| if Some(n) == first { "rank_1" } else { "rank_0" }.to_owned();
                    let witnesses = (0..values.len()).map(witness).collect();
                    Cone { block, scalar: Some(i), witnesses, basis: "line".to_owned() }
                })),
                Block::Free(_) => {}
            }
        }
        cones
    }

    /// The triangular basis of one PSD block, and each matrix's witness in it.
    fn flag<'m>(
        &mut self,
        size: usize,
        chain: impl Iterator<Item = (&'m Symmetric, &'m Witness)>,
    ) -> (String, Vec<String>) {
        // Each column of the face is 1 at its own coordinate, and 0 at the other columns'.
        let mut face: Vec<(usize, Vector)> =
            (0..size).map(|i| (i, vec![(i, Number::ONE)])).collect();
        let (mut columns, mut witnesses) = (Vec::new(), Vec::new());
        for (matrix, witness) in chain {
            let lowest = witness.exponents.iter().fold(0, |lowest, &e| i64::from(e).min(lowest));
            let mut pivots: Vec<(usize, Vector)> =
                witness.pivots.iter().map(|&i| face[i].clone()).collect();
            let entries = pivots.iter_mut().flat_map(|(_, column)| column).map(|(_, value)| value);
            let scale = clear_denominators(entries) << lowest.unsigned_abs();
            for ((_, column), &exponent) in pivots.iter_mut().zip(&witness.exponents) {
                let power = Number::from(Rational::power_of_2(i64::from(exponent) - lowest));
                column.iter_mut().for_each(|(_, value)| *value = &*value * &power);
            }
            let corner = Basis::from_columns(
                pivots.iter().map(|(_, column)| column.clone()).collect(),
                size,
            );
            witnesses.push(self.witness(matrix, &corner, &(&scale * &scale), witness));
            columns.extend(pivots);

            for ((i, j), y) in self.evaluated.numbers(&witness.kernel) {
                let multiple: Vector =
                    face[i].1.iter().map(|(row, value)| (*row, value * &y)).collect();
                face[j].1.extend(multiple);
            }
            let rest = face
                .into_iter()
                .enumerate()
                .filter(|(j, _)| witness.pivots.binary_search(j).is_err());
            face = rest.map(|(_, (coordinate, column))| (coordinate, combine(column))).collect();
        }
        for (_, column) in &mut face {
            clear_denominators(column.iter_mut().map(|(_, value)| value));
        }
        let (coordinates, columns): (Vec<usize>, _) = columns.into_iter().chain(face).unzip();
        let basis = Basis::from_columns(columns, size);
        let rows = coordinates.iter().enumerate().map(|(k, &i)| {
            let row = dense(&basis.rows[i], size);
            format!(
                "Row {} {} {}%Z",
                i + 1,
                integer(&row[k].numerators()[0]),
                wholes(&row[k + 1..])
            )
        });
        (lines(rows), witnesses)
    }

    /// The witness that `Bᵀ M B - weight · L Lᵀ` is diagonally dominant, for the columns `B`.
    fn witness(
        &mut self,
        matrix: &Symmetric,
        corner: &Basis,
        weight: &Integer,
        witness: &Witness,
    ) -> String {
        let rank = witness.pivots.len();
        let rows = witness.factor.iter().enumerate().map(|(i, row)| {
            let entries = row.iter().map(|value| bridge::integer(value).into());
            (i + 1 - row.len()..).zip(entries).collect()
        });
        let factor = Basis { rows: rows.collect(), width: rank }.transpose();
        if self.evaluated.field().degree() > 1 {
            let minus_weight = Symmetric((0..rank).map(|i| ((i, i), (-weight).into())).collect());
            let rest =
                combine([matrix.congruence(corner).0, minus_weight.congruence(&factor).0].concat());
            let mut margins = vec![Number::ZERO; rank];
            for ((i, j), value) in rest {
                let size = if i == j || value.sign() == Ordering::Less { value } else { -&value };
                let rows = if i == j { &[i][..] } else { &[i, j] };
                rows.iter().for_each(|&row| margins[row] = &margins[row] + &size);
            }
            let height = 2 * height(corner.rows.iter().flatten().map(|(_, value)| value))
                + height(matrix.0.iter().map(|(_, value)| value))
                + 3 * bits(corner.rows.len());
            margins.iter().for_each(|margin| self.resolve(height, margin));
        }
        let columns = factor.rows.iter().map(|column| wholes(&dense(column, rank)));
        format!("Witness {rank} {} {}%Z", integer(weight), list(columns))
    }

    /// Notes that Coq will have to find the sign of this number.
    pub fn sign_of(&mut self, value: &Number) {
        if value.field().is_some() {
            self.resolve(height([value]), value);
        }
    }

    /// Notes that a product of up to three numbers, with coefficients of `height` bits in all,
    /// must be known to within the margin.
    fn resolve(&mut self, height: i64, margin: &Number) {
        let terms = 3 * self.evaluated.field().degree();
        let slope = terms as i64 * self.size.significant_bits() as i64 + 4 * bits(terms);
        self.bits = self.bits.max(height + slope + 4 - margin.split().1);
    }

    /// The library's description of α, close enough for all the evidence so far.
    pub fn field(&self) -> String {
        let field = self.evaluated.field();
        let q = field.polynomial().coefficients_asc();
        if field.degree() == 1 {
            return "Field [1%Q] 1 0 1".to_owned();
        }
        let tail = IntegerPolynomial::from_coefficients_asc(q[1..].to_vec());
        let inverse = &Number::new(field, tail) * &(-Rational::from(&q[0]).reciprocal()).into();
        // A narrow interval inside the isolating one, so that `q` changes sign on it.
        let interval = field.interval();
        let [lower, upper] = [interval.lower, interval.upper].map(|end| bridge::rational(&end));
        let mut bits = self.bits.unsigned_abs() + 1;
        let (mut centre, mut radius) = (Rational::ZERO, Rational::ZERO);
        while radius == 0 || &centre - &radius < lower || &centre + &radius > upper {
            centre = Rational::from(field.root(bits + 1)) >> (bits + 1);
            radius = Rational::ONE >> bits;
            bits *= 2;
        }
        let [centre, radius, size] =
            [centre, radius, (&self.size).into()].map(|value| fraction(&value));
        format!(
            "Field {}\n  (Qmake {centre})\n  (Qmake {radius})\n  (Qmake {size})",
            number(&inverse)
        )
    }
}

fn bits(count: usize) -> i64 {
    count.significant_bits() as i64
}

/// A bound on the logarithm of the numbers' coefficients.
fn height<'n>(values: impl IntoIterator<Item = &'n Number>) -> i64 {
    let height = |value: &Number| {
        let numerator = value.numerators().iter().map(|c| c.significant_bits()).max().unwrap_or(0);
        numerator as i64 + 1 - value.denominator().significant_bits() as i64
    };
    values.into_iter().map(height).max().unwrap_or(0)
}
