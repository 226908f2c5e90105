//! The Cholesky factorisation of the Schur complement, dense or along its envelope.

use super::envelope::Envelope;
use super::operator::Operator;
use crate::budget::{Budget, OutOfTime};
use crate::numeric::{Cholesky, Matrix, Real, add_multiple};

/// The factored matrix of all `<G_k, U G_l W>`.
pub enum Factor<'a, T> {
    Dense(Cholesky<T>),
    /// `L L_1 ⋯ L_k D L_kᵀ ⋯ L_1ᵀ Lᵀ`, where `L` is the factor without the dense scalars.
    ///
    /// This product form (Goldfarb and Scheinberg) stays accurate where `L` is nearly singular.
    Sparse {
        envelope: &'a Envelope,
        /// The envelope of `L`, with reciprocals in place of the diagonal entries.
        lower: Vec<T>,
        /// Each `L_j`, which is the identity plus `p qᵀ` below the diagonal, as pairs `(p_i, q_i)`.
        updates: Vec<Vec<(T, T)>>,
        /// `D`.
        diagonal: Vec<T>,
    },
}

impl<'a, T: Real> Factor<'a, T> {
    /// Forms and factors the matrix, unless it is not numerically positive definite.
    pub fn new(
        operator: &'a Operator<T>,
        u: &[Matrix<T>],
        w: &[Matrix<T>],
        budget: &Budget,
    ) -> Result<Option<Self>, OutOfTime> {
        let Some(envelope) = operator.envelope.as_deref() else {
            return Ok(Cholesky::new(operator.upper_schur(u, w, budget)?).map(Self::Dense));
        };
        let Envelope { rows, starts, dense_scalars, .. } = envelope;
        // The weight and the vector of each term of rank 1.
        let term = |&index: &usize| {
            let mut vector = vec![T::ZERO; rows.len()];
            let parts = &operator.blocks[index].parts;
            parts.iter().for_each(|part| vector[rows[part.generator]] = part.values[0]);
            (u[index][(0, 0)] * w[index][(0, 0)], vector)
        };
        let terms: Vec<_> =
            dense_scalars.iter().filter(|&&index| index < u.len()).map(term).collect();
        let place = |k: usize, l: usize| {
            envelope.span(rows[k].max(rows[l])).end - 1 - rows[k].abs_diff(rows[l])
        };
        let mut lower = vec![T::ZERO; envelope.length()];
        operator.add_schur(u, w, dense_scalars, &mut lower, place, budget)?;
        for (row, &start) in starts.iter().enumerate() {
            let span = envelope.span(row);
            let (above, own) = lower[..span.end].split_at_mut(span.start);
            for column in start..row {
                let (other, from) = (&above[envelope.span(column)], start.max(starts[column]));
                let known =
                    T::dot(&own[from - start..column - start], &other[from - starts[column]..]);
                own[column - start] = (own[column - start] - known) * other[other.len() - 1];
            }
            // Without the terms of rank 1 the matrix may be singular. A pivot that is lost in the
            // rounding errors is raised to their size.
            let (whole, last) = (own[row - start], row - start);
            let rest = terms.iter().fold(T::ZERO, |sum, (w, g)| sum + *w * g[row] * g[row]);
            let noise =
                if whole.is_positive() { whole } else { rest }.scale(-(T::PRECISION as i64));
            let mut pivot = whole - T::dot(&own[..last], own);
            if !terms.is_empty() && !(pivot - noise).is_positive() {
                pivot = noise;
            }
            if !pivot.is_positive() {
                return Ok(None);
            }
            own[last] = pivot.inverse_sqrt();
        }
        let (mut updates, mut diagonal) = (Vec::new(), vec![T::from_f64(1.0); rows.len()]);
        for (mut weight, mut p) in terms {
            forward(envelope, &lower, &updates, &mut p);
            let update = p.into_iter().zip(&mut diagonal).map(|(p, d)| {
                let before = std::mem::replace(d, *d + weight * p * p);
                let share = weight / *d;
                weight = share * before;
                (p, share * p)
            });
            updates.push(update.collect());
        }
        Ok(Some(Self::Sparse { envelope, lower, updates, diagonal }))
    }

    /// `vᵀ M⁻¹ v`, where `M` is the matrix.
    pub fn inverse_form(&self, v: &[T]) -> T {
        let Self::Dense(factor) = self else { return T::dot(v, &self.solve(v)) };
        let mut half = v.to_vec();
        factor.forward(&mut half);
        T::dot(&half, &half)
    }

    /// Solves the system with this right side.
    pub fn solve(&self, b: &[T]) -> Vec<T> {
        let (envelope, lower, updates, diagonal) = match self {
            Self::Dense(factor) => return factor.solve(b),
            Self::Sparse { envelope, lower, updates, diagonal } => {
                (envelope, lower, updates, diagonal)
            }
        };
        let mut x = vec![T::ZERO; b.len()];
        envelope.rows.iter().zip(b).for_each(|(&row, &value)| x[row] = value);
        forward(envelope, lower, updates, &mut x);
        x.iter_mut().zip(diagonal).for_each(|(x, &d)| *x = *x / d);
        for update in updates.iter().rev() {
            let mut sum = T::ZERO;
            for (x, &(p, q)) in x.iter_mut().zip(update).rev() {
                *x = *x - q * sum;
                sum = sum + p * *x;
            }
        }
        for (row, &start) in envelope.starts.iter().enumerate().rev() {
            let entries = &lower[envelope.span(row)];
            let value = x[row] * entries[row - start];
            x[row] = value;
            add_multiple(&mut x[start..row], -value, entries);
        }
        envelope.rows.iter().map(|&row| x[row]).collect()
    }
}

/// Multiplies by the inverse of `L L_1 ⋯ L_k`.
fn forward<T: Real>(envelope: &Envelope, lower: &[T], updates: &[Vec<(T, T)>], x: &mut [T]) {
    for (row, &start) in envelope.starts.iter().enumerate() {
        let entries = &lower[envelope.span(row)];
        x[row] = (x[row] - T::dot(&x[start..row], entries)) * entries[row - start];
    }
    for update in updates {
        let mut sum = T::ZERO;
        for (x, &(p, q)) in x.iter_mut().zip(update) {
            *x = *x - p * sum;
            sum = sum + q * *x;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::exact::{Number, Symmetric};
    use crate::numeric::Layout;

    #[test]
    fn a_sparse_factor_solves_the_dense_system() {
        // A scrambled chain of scalars, two scalars that most generators meet, and a generator that
        // meets all. The first generator has nothing but a dense scalar.
        let (count, entry) = (300, |i: usize, value: usize| ((i, i), Number::from(value as i64)));
        let link = |k: usize| {
            let i = 7 * k % count;
            Symmetric(vec![
                entry(i, 3),
                entry(i + 1, 1),
                entry(301, 1 + k % 3),
                entry(302, 1 + k % 2),
            ])
        };
        let mut generators = vec![Symmetric(vec![entry(302, 1)])];
        generators.extend((0..count).map(link));
        generators.push(Symmetric((0..=count).map(|i| entry(i, 1 + i % 5)).collect()));
        let layout = Layout::new(&generators, count + 3);
        let (operator, budget) = (Operator::<f64>::new(&generators, &layout), Budget::default());
        assert!(operator.envelope.as_ref().unwrap().entries() < 10 * count);

        let u: Vec<_> = (0..count + 3).map(|i| Matrix::scalar(1, 1.0 + (i % 4) as f64)).collect();
        let b: Vec<f64> = (0..count + 2).map(|k| (k % 7) as f64).collect();
        let x = Factor::new(&operator, &u, &u, &budget).unwrap().unwrap().solve(&b);
        let found = operator.schur(&u, &u, &budget).unwrap().apply(&x);
        assert!(found.iter().zip(b).all(|(found, b)| (found - b).abs() < 1e-5));
    }
}
