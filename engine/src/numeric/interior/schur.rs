//! The Schur complement: the matrix of all `<G_k, U G_l W>`, for symmetric `U` and `W`.
//!
//! Each block adds its share. Its parts are sorted with the densest first, and a part's `U G W` is
//! formed only where that part and the sparser ones have entries (Fujisawa, Kojima and Nakata).

use super::columns::columns;
use super::operator::{Operator, Part};
use crate::budget::{Budget, OutOfTime};
use crate::numeric::dense::lanes::{LANES, Lanes};
use crate::numeric::dense::matrix::worth_sharing;
use crate::numeric::{Matrix, Real};
use crate::threads;

/// Columns are computed in batches of about so many multiplications, which stay in the cache.
const BATCH_WORK: usize = 600_000;
/// The least number of groups in a batch, so that threads can share it.
const LEAST_GROUPS: usize = 8;
/// Besides its entries, a group costs about so many multiplications.
const GROUP_OVERHEAD: usize = 2_000;

/// A block, and the first of the parts whose columns are computed side by side.
type Group = (usize, usize);

impl<T: Real> Operator<T> {
    /// The matrix of all `<G_k, U G_l W>`.
    pub fn schur(
        &self,
        u: &[Matrix<T>],
        w: &[Matrix<T>],
        budget: &Budget,
    ) -> Result<Matrix<T>, OutOfTime> {
        let mut schur = self.upper_schur(u, w, budget)?;
        schur.mirror_upper();
        Ok(schur)
    }

    /// Its upper triangle.
    pub fn upper_schur(
        &self,
        u: &[Matrix<T>],
        w: &[Matrix<T>],
        budget: &Budget,
    ) -> Result<Matrix<T>, OutOfTime> {
        let mut schur = Matrix::zeros(self.count, self.count);
        let count = self.count;
        let place = move |k: usize, l: usize| k.min(l) * count + k.max(l);
        self.add_schur(u, w, &[], schur.entries_mut(), place, budget)?;
        Ok(schur)
    }

    /// Adds each block's share of `<G_k, U G_l W>` to the sum at the place for `k` and `l`, once for
    /// each pair and always in the same order. It leaves out some blocks, which are in rising order.
    pub fn add_schur(
        &self,
        u: &[Matrix<T>],
        w: &[Matrix<T>],
        left_out: &[usize],
        sums: &mut [T],
        place: impl Fn(usize, usize) -> usize + Copy + Sync,
        budget: &Budget,
    ) -> Result<(), OutOfTime> {
        let (batches, work) = self.batches(left_out);
        let is_shared = worth_sharing::<T>(work);
        let compute = |&(k, first): &Group| columns(&self.blocks[k], first, &u[k], &w[k]);
        let mut add_all = |groups: &[Group], all: Vec<Vec<Lanes<T>>>| {
            for (&(k, first), columns) in groups.iter().zip(all) {
                add_columns(&self.blocks[k].parts[first..], &columns, sums, place);
            }
        };
        // Each batch is added while the next is computed.
        let (mut groups, mut computed) = (&[][..], Vec::new());
        for batch in &batches {
            budget.check()?;
            let next = || threads::map(is_shared, batch.iter(), compute);
            computed = threads::join(is_shared, || add_all(groups, computed), next).1;
            groups = batch;
        }
        add_all(groups, computed);
        Ok(())
    }

    /// The groups in batches, and about how many multiplications they all take.
    fn batches(&self, left_out: &[usize]) -> (Vec<Vec<Group>>, usize) {
        let (mut batches, mut batch, mut work, mut total) = (Vec::new(), Vec::new(), 0, 0);
        for (k, block) in
            self.blocks.iter().enumerate().filter(|(k, _)| left_out.binary_search(k).is_err())
        {
            let mut entries: usize = block.parts.iter().map(|part| part.slots.len()).sum();
            for (first, parts) in (0..).step_by(LANES).zip(block.parts.chunks(LANES)) {
                batch.push((k, first));
                work += GROUP_OVERHEAD + LANES * (entries + parts[0].terms() * parts[0].live);
                entries -= parts.iter().map(|part| part.slots.len()).sum::<usize>();
                if work > BATCH_WORK && batch.len() >= LEAST_GROUPS {
                    batches.push(std::mem::take(&mut batch));
                    total += std::mem::take(&mut work);
                }
            }
        }
        batches.push(batch);
        (batches, total + work)
    }
}

/// Adds the columns of the first few parts, from the diagonal down.
#[inline(never)]
fn add_columns<T: Real>(
    parts: &[Part<T>],
    columns: &[Lanes<T>],
    sums: &mut [T],
    place: impl Fn(usize, usize) -> usize,
) {
    let own: [usize; LANES] =
        std::array::from_fn(|lane| parts[lane.min(parts.len() - 1)].generator);
    for (later, (part, values)) in parts.iter().zip(columns).enumerate() {
        for (&own, &value) in own.iter().zip(values).take(later + 1) {
            let sum = &mut sums[place(own, part.generator)];
            *sum = *sum + value;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::exact::{Number, Symmetric};
    use crate::numeric::dense::blocks::product;
    use crate::numeric::{DoubleDouble, Layout, Wide};

    fn assert_definition<T: Real>() {
        let size = 30;
        let places = || (0..size).flat_map(|i| (i..size).map(move |j| (i, j)));
        let generator = |k: usize| {
            let meets = |&(i, j): &(usize, usize)| match k % 5 {
                0 => (i, j) == (k, size - 1),
                1 => i == k || j == k || i == 2,
                2 => j < k,
                3 => i == j || j == i + k,
                _ => (i * j + k).is_multiple_of(41),
            };
            let value = |(i, j): (usize, usize)| Number::from(1 + ((i + 2 * j + k) % 3) as i64);
            Symmetric(places().filter(meets).map(|place| (place, value(place))).collect())
        };
        let generators: Vec<_> = (0..size).map(generator).collect();
        let operator = Operator::<T>::new(&generators, &Layout::new(&generators, size));
        assert!(operator.blocks[0].parts.iter().any(|part| part.is_covered));
        let [u, w] = [3, 7].map(|m| {
            vec![Matrix::from_fn(size, size, |i, j| T::from_f64(((i * j + i + j) % m) as f64))]
        });
        let schur = operator.schur(&u, &w, &Budget::default()).unwrap();
        for l in 0..size {
            let unit: Vec<T> = (0..size).map(|k| T::from_f64(f64::from(k == l))).collect();
            let column = operator.apply_product(&product(&u, &operator.adjoint(&unit)), &w);
            assert!(
                column.iter().zip(schur.row(l)).all(|(&a, &b)| (a - b).to_f64().abs() < 1e-9),
                "column {l}"
            );
        }
    }

    #[test]
    fn parts_of_every_shape_meet_the_definition() {
        assert_definition::<f64>();
        assert_definition::<DoubleDouble>();
        assert_definition::<Wide<4>>();
    }
}
