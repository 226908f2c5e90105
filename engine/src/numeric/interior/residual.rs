//! The generators in long integers, for residuals that are free of the iterates' rounding errors.

use super::operator::{Block, Operator};
use crate::exact::{Number, Symmetric};
use crate::numeric::{Layout, Matrix};
use malachite::Integer;
use malachite::base::num::arithmetic::traits::AddMulAssign;
use malachite::base::num::basic::traits::Zero;

/// The scaled generators in fixed point. Arguments and results have one number of fractional bits.
pub struct FixedOperator {
    operator: Operator<Integer>,
    /// The generators' fractional bits: just enough, if their entries are whole before scaling.
    bits: u64,
}

impl FixedOperator {
    /// Keeps so many bits of an entry that is not whole.
    pub fn new(generators: &[Symmetric], layout: &Layout, precision: u64) -> Self {
        let least = |exponents: &[i64]| exponents.iter().copied().min().unwrap_or(0);
        let lowest = least(&layout.generator_exponents) + 2 * least(&layout.index_exponents);
        let is_whole =
            |g: &Symmetric| g.0.iter().all(|entry| matches!(entry.1, Number::Integer(_)));
        let bits = if generators.iter().all(is_whole) { -lowest.min(0) } else { precision as i64 };
        let operator = Operator::with(generators, layout, |value, scale| {
            let (mantissa, exponent) = value.dyadic(precision);
            &*mantissa << (exponent + scale + bits)
        });
        Self { operator, bits: bits as u64 }
    }

    /// `A(X)`.
    pub fn apply(&self, x: &[Matrix<Integer>]) -> Vec<Integer> {
        let mut values = vec![Integer::ZERO; self.operator.count];
        for (block, x) in self.operator.blocks.iter().zip(x) {
            let doubled = |(i, j): (usize, usize)| &x[(i, j)] << u8::from(i != j);
            let folded: Vec<Integer> = block.places().map(doubled).collect();
            for part in &block.parts {
                for (&slot, entry) in part.slots.iter().zip(&part.values) {
                    values[part.generator].add_mul_assign(entry, &folded[slot as usize]);
                }
            }
        }
        values.iter_mut().for_each(|value| *value >>= self.bits);
        values
    }

    /// `sum y_k G_k`.
    pub fn adjoint(&self, y: &[Integer]) -> Vec<Matrix<Integer>> {
        let block = |block: &Block<Integer>| {
            let mut sums = vec![Integer::ZERO; block.pattern.len()];
            for part in &block.parts {
                for (&slot, entry) in part.slots.iter().zip(&part.values) {
                    sums[slot as usize].add_mul_assign(entry, &y[part.generator]);
                }
            }
            let mut s = Matrix::from_fn(block.size, block.size, |_, _| Integer::ZERO);
            for ((i, j), sum) in block.places().zip(sums) {
                s[(i, j)] = sum >> self.bits;
                s[(j, i)] = s[(i, j)].clone();
            }
            s
        };
        self.operator.blocks.iter().map(block).collect()
    }
}
