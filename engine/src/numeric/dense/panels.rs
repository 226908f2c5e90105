//! Triangular factors and their inverses in any type, by panels of columns.
//!
//! All that a panel owes to the earlier ones is a single [`Real::product`], so that a fast product
//! makes these fast too.

use crate::numeric::{Matrix, Real};
use std::ops::Range;

/// The columns of a panel.
const PANEL: usize = 64;

fn panels(size: usize) -> impl Iterator<Item = Range<usize>> {
    (0..size).step_by(PANEL).map(move |first| first..size.min(first + PANEL))
}

/// See [`Real::cholesky`].
pub fn cholesky<T: Real>(a: &Matrix<T>) -> Option<Matrix<T>> {
    let n = a.rows();
    let mut lower = a.transpose();
    for panel in panels(n) {
        let first = panel.start;
        let left = lower.part(panel.clone(), 0..first);
        subtract_known(&mut lower, first..n, &left);
        let mut own = Panel::new(first);
        for i in panel.clone() {
            let row = lower.row_mut(i);
            own.solve(row);
            let pivot = Some(row[i] - T::dot(&row[first..i], &row[first..i]));
            let pivot = pivot.filter(|pivot| pivot.is_positive())?;
            let inverse = pivot.inverse_sqrt();
            row[i] = pivot * inverse;
            own.push(&row[first..i], inverse);
        }
        lower.fill_rows(panel.end..n, (n - panel.end) * PANEL * PANEL / 2, |_, row| own.solve(row));
    }
    Some(lower.transpose())
}

/// See [`Real::invert_upper`]. The rows of the inverse solve `x U = e_i`.
pub fn invert_upper<T: Real>(upper: &Matrix<T>) -> Matrix<T> {
    let (n, lower) = (upper.rows(), upper.transpose());
    let mut inverse = Matrix::scalar(n, T::from_f64(1.0));
    for panel in panels(n) {
        let first = panel.start;
        subtract_known(&mut inverse, 0..first, &lower.part(panel.clone(), 0..first));
        let mut own = Panel::new(first);
        panel.clone().for_each(|i| own.push(&lower.row(i)[first..i], lower[(i, i)].inverse()));
        let work = panel.end * panel.len().pow(2) / 2;
        inverse.fill_rows(0..panel.end, work, |i, row| own.solve_from(i.max(first), row));
    }
    inverse
}

/// See [`Real::triangular_square`].
pub fn triangular_square<T: Real>(upper: &Matrix<T>) -> Matrix<T> {
    let n = upper.rows();
    let mut square = Matrix::zeros(n, n);
    for Range { start, end } in panels(n) {
        let above = T::product(&upper.part(0..start, start..n), &upper.part(start..end, start..n));
        square.fill_rows(0..end, (end - start).pow(2) * (n - start) / 2, |i, row| {
            if i < start {
                row[start..end].copy_from_slice(above.row(i));
            } else {
                (i..end).for_each(|j| row[j] = T::dot(&upper.row(i)[j..], &upper.row(j)[j..]));
            }
        });
    }
    square.mirror_upper();
    square
}

/// Takes from a panel of some rows of `x` what their earlier columns give with the panel's own rows
/// of the factor, which are `left` of it.
fn subtract_known<T: Real>(x: &mut Matrix<T>, rows: Range<usize>, left: &Matrix<T>) {
    let first = left.columns();
    if first > 0 {
        let known = T::product(&x.part(rows.clone(), 0..first), left);
        for (k, i) in rows.enumerate() {
            x.row_mut(i)[first..].iter_mut().zip(known.row(k)).for_each(|(x, &k)| *x = *x - k);
        }
    }
}

/// The lower triangle on the diagonal of a panel.
struct Panel<T> {
    first: usize,
    /// The rows without their diagonal entries, one after another.
    entries: Vec<T>,
    /// The reciprocals of those.
    inverses: Vec<T>,
}

impl<T: Real> Panel<T> {
    fn new(first: usize) -> Self {
        Self { first, entries: Vec::new(), inverses: Vec::new() }
    }

    fn push(&mut self, row: &[T], inverse: T) {
        self.entries.extend_from_slice(row);
        self.inverses.push(inverse);
    }

    /// Substitutes forwards, in the panel's columns of a row.
    fn solve(&self, row: &mut [T]) {
        self.solve_from(self.first, row);
    }

    /// The same for a row that is zero before this column.
    fn solve_from(&self, column: usize, row: &mut [T]) {
        let (x, from) = (&mut row[self.first..], column - self.first);
        for (j, &inverse) in self.inverses.iter().enumerate().skip(from) {
            let above = &self.entries[(j * j - j) / 2..][from..j];
            x[j] = (x[j] - T::dot(above, &x[from..j])) * inverse;
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::numeric::{Cholesky, DoubleDouble, Matrix, Real, Wide};

    fn assert_inverts<T: Real>(n: usize) {
        let entry =
            |i: usize, j: usize| if i == j { 4.0 } else { 1.0 / (1 + i * j % 7 + i + j) as f64 };
        let a = Matrix::from_fn(n, n, |i, j| T::from_f64(entry(i, j)));
        let mut error = Cholesky::new(a.clone()).unwrap().inverse().times(&a);
        error.add(T::from_f64(-1.0), &Matrix::scalar(n, T::from_f64(1.0)));
        assert!(error.entries().iter().all(|e| e.log2() < 5.0 - T::PRECISION as f64), "{n} rows");
    }

    #[test]
    fn a_matrix_times_its_inverse_is_the_identity() {
        for n in [1, 5, 64, 140] {
            assert_inverts::<f64>(n);
            assert_inverts::<DoubleDouble>(n);
            assert_inverts::<Wide<4>>(n);
        }
    }
}
