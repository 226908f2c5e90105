//! Sparse vectors, symmetric matrices and bases of exact numbers.

use super::{Field, Number};
use malachite::base::num::arithmetic::traits::{DivisibleBy, Gcd, Lcm};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::{Integer, Natural, Rational};
use std::sync::Arc;

/// The nonzero entries of a vector, in rising order of index.
pub type Vector = Vec<(usize, Number)>;

/// The nonzero upper triangle of a symmetric matrix, in rising order of `(row, column)`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Symmetric(pub Vec<((usize, usize), Number)>);

/// A matrix `V` whose columns span a subspace, stored by rows.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Basis {
    /// The rows of `V`.
    pub rows: Vec<Vector>,
    /// The number of columns.
    pub width: usize,
}

/// Sorts the terms by index, adds those of one index, and drops the zeros.
pub fn combine<Index: Ord + Copy>(mut terms: Vec<(Index, Number)>) -> Vec<(Index, Number)> {
    terms.sort_by_key(|term| term.0);
    terms.dedup_by(|later, first| {
        let same = later.0 == first.0;
        if same {
            first.1 = &first.1 + &later.1;
        }
        same
    });
    terms.retain(|term| !term.1.is_zero());
    terms
}

/// Multiplies the numbers by their least common denominator, and returns it.
pub fn clear_denominators<'a>(numbers: impl IntoIterator<Item = &'a mut Number>) -> Integer {
    let numbers: Vec<&mut Number> = numbers.into_iter().collect();
    let extend = |common: Natural, next: &Natural| {
        if (&common).divisible_by(next) { common } else { common.lcm(next) }
    };
    let common =
        Integer::from(numbers.iter().map(|number| number.denominator()).fold(Natural::ONE, extend));
    if common != 1 {
        let factor = Number::from(common.clone());
        numbers.into_iter().for_each(|number| *number = &*number * &factor);
    }
    common
}

/// Scales the entries to whole numbers with no common factor, and returns the positive multiplier.
pub fn make_primitive<Index>(entries: &mut [(Index, Number)]) -> Rational {
    let common = Rational::from(clear_denominators(entries.iter_mut().map(|entry| &mut entry.1)));
    let mut content = Natural::ZERO;
    for (_, number) in entries.iter() {
        for numerator in number.numerators().iter().map(Integer::unsigned_abs_ref) {
            if !numerator.divisible_by(&content) {
                content = content.gcd(numerator);
            }
        }
        if content == 1 {
            return common;
        }
    }
    let share = Rational::from_naturals(Natural::ONE, content.max(Natural::ONE));
    let (divisor, factor) = (Integer::from(share.denominator_ref()), Number::from(share.clone()));
    for (_, number) in entries {
        match number {
            Number::Integer(value) => *value /= &divisor,
            _ => *number = &*number * &factor,
        }
    }
    common * share
}

/// A dense workspace for sums of sparse vectors.
struct Accumulator {
    sums: Vec<Number>,
    touched: Vec<usize>,
}

impl Accumulator {
    fn new(length: usize) -> Self {
        Self { sums: vec![Number::ZERO; length], touched: Vec::new() }
    }

    fn add(&mut self, factor: &Number, vector: &[(usize, Number)]) {
        for (index, value) in vector {
            if self.sums[*index].is_zero() {
                self.touched.push(*index);
            }
            self.sums[*index].add_product(factor, value);
        }
    }

    /// Returns the sum and starts a new one.
    fn take(&mut self) -> Vector {
        self.touched.sort_unstable();
        let entries =
            self.touched.drain(..).map(|index| (index, std::mem::take(&mut self.sums[index])));
        entries.filter(|entry| !entry.1.is_zero()).collect()
    }
}

impl Symmetric {
    /// `sum y_k M_k`.
    pub fn combination(y: &[(usize, Number)], matrices: &[Self]) -> Self {
        let mut sum = std::collections::BTreeMap::<(usize, usize), Number>::new();
        if let [(k, factor)] = y {
            return matrices[*k].scaled(factor);
        }
        for (k, factor) in y {
            for (place, value) in &matrices[*k].0 {
                sum.entry(*place).or_default().add_product(factor, value);
            }
        }
        Self(sum.into_iter().filter(|entry| !entry.1.is_zero()).collect())
    }

    /// The matrix times a nonzero number.
    pub fn scaled(&self, factor: &Number) -> Self {
        Self(self.0.iter().map(|(place, value)| (*place, value * factor)).collect())
    }

    /// The entry at `(row, column)` in the upper triangle, unless it is zero.
    pub fn get(&self, row: usize, column: usize) -> Option<&Number> {
        let found = self.0.binary_search_by_key(&(row, column), |entry| entry.0);
        found.ok().map(|index| &self.0[index].1)
    }

    /// The places of the nonzero entries.
    pub fn places(&self) -> impl Iterator<Item = (usize, usize)> {
        self.0.iter().map(|entry| entry.0)
    }

    /// The field of the entries, unless all are rational.
    pub fn field(&self) -> Option<&Arc<Field>> {
        self.0.iter().find_map(|entry| entry.1.field())
    }

    /// The coefficients of `X ↦ <self, X>` on the upper triangle of `X`.
    pub fn functional(&self) -> impl Iterator<Item = ((usize, usize), Number)> {
        self.0.iter().map(|&((i, j), ref value)| {
            ((i, j), if i == j { value.clone() } else { value + value })
        })
    }

    /// The trace inner product.
    pub fn dot(&self, other: &Self) -> Number {
        let mut sum = Number::ZERO;
        for ((i, j), coefficient) in self.functional() {
            other.get(i, j).into_iter().for_each(|value| sum.add_product(&coefficient, value));
        }
        sum
    }

    /// Both triangles, as `(row, column, value)` in rising order.
    pub fn mirrored(&self) -> Vec<(usize, usize, &Number)> {
        let lower =
            self.0.iter().filter(|((i, j), _)| i != j).map(|((i, j), value)| (*j, *i, value));
        let mut all: Vec<_> =
            lower.chain(self.0.iter().map(|((i, j), value)| (*i, *j, value))).collect();
        all.sort_by_key(|entry| entry.0);
        all
    }

    /// The nonzero rows of `self · V`, each with its index.
    pub fn times(&self, basis: &Basis) -> Vec<(usize, Vector)> {
        let mut sum = Accumulator::new(basis.width);
        let entries = self.mirrored();
        let rows = entries.chunk_by(|a, b| a.0 == b.0).map(|row| {
            row.iter().for_each(|&(_, j, value)| sum.add(value, &basis.rows[j]));
            (row[0].0, sum.take())
        });
        rows.filter(|row| !row.1.is_empty()).collect()
    }

    /// `Vᵀ · self · V`.
    pub fn congruence(&self, basis: &Basis) -> Self {
        let product = self.times(basis);
        let mut terms: Vec<(usize, &Number, &Vector)> = Vec::new();
        for (i, row) in &product {
            terms.extend(basis.rows[*i].iter().map(|(a, factor)| (*a, factor, row)));
        }
        terms.sort_by_key(|term| term.0);
        let mut sum = Accumulator::new(basis.width);
        let mut entries = Vec::new();
        for terms in terms.chunk_by(|a, b| a.0 == b.0) {
            for &(a, factor, row) in terms {
                sum.add(factor, &row[row.partition_point(|entry| entry.0 < a)..]);
            }
            entries.extend(sum.take().into_iter().map(|(b, value)| ((terms[0].0, b), value)));
        }
        Self(entries)
    }
}

impl Basis {
    /// The matrix with these columns, each of the given length.
    pub fn from_columns(columns: Vec<Vector>, length: usize) -> Self {
        Self { rows: columns, width: length }.transpose()
    }

    /// The unit vectors at these indices.
    pub fn units(indices: impl IntoIterator<Item = usize>, length: usize) -> Self {
        Self::from_columns(indices.into_iter().map(|i| vec![(i, Number::ONE)]).collect(), length)
    }

    /// `Vᵀ`.
    pub fn transpose(&self) -> Self {
        let mut rows = vec![Vector::new(); self.width];
        for (i, row) in self.rows.iter().enumerate() {
            row.iter().for_each(|(j, value)| rows[*j].push((i, value.clone())));
        }
        Self { rows, width: self.rows.len() }
    }

    /// `uᵀ V`, for the row vector `u`.
    pub fn combine_rows(&self, factors: &[(usize, Number)]) -> Vector {
        let terms = factors.iter().flat_map(|(i, factor)| {
            self.rows[*i].iter().map(move |(j, value)| (*j, factor * value))
        });
        combine(terms.collect())
    }

    /// `self · other`.
    pub fn times(&self, other: &Self) -> Self {
        Self {
            rows: self.rows.iter().map(|row| other.combine_rows(row)).collect(),
            width: other.width,
        }
    }
}
