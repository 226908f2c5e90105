//! A few columns of one block's share of the Schur complement, side by side.
//!
//! A part `G` of low rank has `U G W = leftᵀ right`, where both factors have few rows.

use super::operator::{Block, Part, folded};
use crate::numeric::dense::lanes::{LANES, Lanes, add_scaled};
use crate::numeric::{Matrix, Real, add_multiple};

/// About how many multiplications a fast product does in the time of one with scattered factors.
const DENSE_ADVANTAGE: usize = 16;

/// The left factor and the right one.
type Factors<T> = [Matrix<T>; 2];

/// `<G_k, U G W>` for each part `G_k` from the first on, with one lane for each of the first few `G`.
pub fn columns<T: Real>(
    block: &Block<T>,
    first: usize,
    u: &Matrix<T>,
    w: &Matrix<T>,
) -> Vec<Lanes<T>> {
    let parts = &block.parts[first..];
    let (group, places) = (&parts[..LANES.min(parts.len())], &block.pattern[..parts[0].live]);
    // Factors of up to so many rows are multiplied in all lanes at once.
    let most = if T::IS_DOUBLE {
        16
    } else if T::IS_SHORT {
        3
    } else {
        0
    };
    let terms = group.iter().map(Part::terms).filter(|&terms| terms <= most).max().unwrap_or(0);
    let mut short = vec![[[T::ZERO; LANES]; 2]; terms * block.size];
    let mut table = vec![[T::ZERO; LANES]; places.len()];
    let mut factors = [(); 2].map(|()| Matrix::zeros(0, block.size));
    for (lane, part) in group.iter().enumerate() {
        factor(part, block, u, w, &mut factors);
        if part.terms() > terms {
            fill(
                &factors,
                &places[..part.live],
                table.iter_mut().map(|entries| &mut entries[lane]),
            );
            continue;
        }
        for term in 0..part.terms() {
            let rows = factors[0].row(term).iter().zip(factors[1].row(term));
            for (slots, (&left, &right)) in short.chunks_exact_mut(terms).zip(rows) {
                (slots[term][0][lane], slots[term][1][lane]) = (left, right);
            }
        }
    }
    let pairing = Pairing { parts, places, short, terms, table };
    if T::IS_SHORT {
        return pulp::Arch::new().dispatch(pairing);
    }
    // In a long type, an inner product costs far less than its terms one by one.
    let mut gathered = Vec::new();
    let mut pair = |part: &Part<T>, lane: usize| {
        gathered.clear();
        gathered.extend(part.slots.iter().map(|&slot| pairing.table[slot as usize][lane]));
        T::dot(&gathered, &part.values)
    };
    let lanes = |(later, part)| {
        std::array::from_fn(|lane| if lane <= later { pair(part, lane) } else { T::ZERO })
    };
    parts.iter().enumerate().map(lanes).collect()
}

/// Writes the factors of `U G W`: a row for each row of `G`, or for each row and column that covers it.
fn factor<T: Real>(
    part: &Part<T>,
    block: &Block<T>,
    u: &Matrix<T>,
    w: &Matrix<T>,
    [left, right]: &mut Factors<T>,
) {
    let (support, width) = (&part.support, part.support.len());
    left.reset(part.terms());
    right.reset(part.terms());
    for (term, &i) in support.iter().enumerate() {
        left.row_mut(term).copy_from_slice(u.row(i));
        if part.is_covered {
            right.row_mut(width + term).copy_from_slice(w.row(i));
        }
    }
    let entries = part.entries(block).map(|((i, j), &value)| (i, j, value));
    let share = if T::IS_DOUBLE { DENSE_ADVANTAGE / 2 } else { 3 };
    if !part.is_covered && width > LANES && share * part.slots.len() >= width * width {
        let (mut dense, mut places) = (Matrix::zeros(width, width), vec![0; block.size]);
        support.iter().enumerate().for_each(|(place, &i)| places[i] = place);
        for (i, j, value) in entries {
            let (a, b) = (places[i], places[j]);
            (dense[(a, b)], dense[(b, a)]) = (value, value);
        }
        *right = T::transposed_product(&dense, &w.select_rows(support));
        return;
    }
    let mut add = |i: usize, j: usize, value: T| match support.binary_search(&i) {
        Ok(term) => add_multiple(right.row_mut(term), value, w.row(j)),
        Err(_) => {
            let term = width + support.partition_point(|&row| row < j);
            add_multiple(left.row_mut(term), value, u.row(i));
        }
    };
    for (i, j, value) in entries {
        add(i, j, value);
        if i != j {
            add(j, i, value);
        }
    }
}

/// Writes `leftᵀ right`, [`folded`], at each of the places.
fn fill<'a, T: Real>(
    [left, right]: &Factors<T>,
    places: &[(u32, u32)],
    table: impl Iterator<Item = &'a mut T>,
) {
    let slots = places.iter().zip(table).map(|(&(i, j), slot)| (i as usize, j as usize, slot));
    let advantage = if T::IS_DOUBLE {
        DENSE_ADVANTAGE
    } else if T::IS_SHORT {
        3
    } else {
        1
    };
    if 2 * advantage * places.len() > left.columns().pow(2) {
        let product = T::transposed_product(left, right);
        slots.for_each(|(i, j, slot)| *slot = folded(|i, j| product[(i, j)], i, j));
    } else {
        let (left, right) = (left.transpose(), right.transpose());
        let entry = |i, j| T::dot(left.row(i), right.row(j));
        slots.for_each(|(i, j, slot)| *slot = folded(entry, i, j));
    }
}

/// Completes the table of all lanes, and takes its inner products with the parts. It is compiled once
/// for each instruction set.
struct Pairing<'a, T> {
    parts: &'a [Part<T>],
    places: &'a [(u32, u32)],
    /// The factors that are not in the table yet: for each index, its entries in so many terms.
    short: Vec<[Lanes<T>; 2]>,
    terms: usize,
    table: Vec<Lanes<T>>,
}

impl<T: Real> pulp::WithSimd for Pairing<'_, T> {
    type Output = Vec<Lanes<T>>;

    #[inline(always)]
    fn with_simd<S: pulp::Simd>(mut self, _: S) -> Self::Output {
        let of = |i: u32| &self.short[i as usize * self.terms..][..self.terms];
        for (&(i, j), entries) in self.places.iter().zip(&mut self.table) {
            let mut sums = [T::ZERO; LANES];
            for ([left_i, right_i], [left_j, right_j]) in of(i).iter().zip(of(j)) {
                for lane in 0..LANES {
                    sums[lane] =
                        sums[lane] + (left_i[lane] * right_j[lane] + left_j[lane] * right_i[lane]);
                }
            }
            add_scaled(entries, T::from_f64(if i == j { 0.5 } else { 1.0 }), &sums);
        }
        let mut columns = vec![[T::ZERO; LANES]; self.parts.len()];
        for (part, result) in self.parts.iter().zip(&mut columns) {
            let mut sums = [T::ZERO; LANES];
            for (&slot, &value) in part.slots.iter().zip(&part.values) {
                add_scaled(&mut sums, value, &self.table[slot as usize]);
            }
            *result = sums;
        }
        columns
    }
}
