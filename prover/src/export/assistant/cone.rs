//! Why the product of a semidefinite matrix of unknowns with a matrix of numbers is not negative.
//!
//! A hypothesis says that `q(v) = vᵀ M v >= 0` for all `v`. If `S = sum d l lᵀ`, then `<S, M>` is
//! `sum d q(l)`. Where a reducing step has shown that `q(u) = 0`, `S` may also have terms `u wᵀ + w uᵀ`.

use super::script::{Known, Product, Script, Summand, one, sign};
use super::theorem::Instance;
use num_rational::BigRational;
use sdpcert_engine::exact::{Number, Symmetric};
use sdpcert_kernel::question::Expression::{self, Negation, Sum};
use sdpcert_kernel::question::Relation;
use sdpcert_kernel::rejection::Result;
use sdpcert_kernel::{rejected, require};

type Vector = Vec<Number>;

/// A matrix that is supposed to be positive semidefinite.
pub struct Cone {
    /// The name of that hypothesis. For one row it is just that the entry is not negative.
    pub label: String,
    pub entries: Vec<Vec<Expression>>,
    /// Each `u` with its pivot, where it is 1 and later ones are 0; and that `q(u) <= 0`.
    kernel: Vec<(usize, Vector, Known)>,
}

/// A term `d l lᵀ`, where `l` is 1 at the pivot.
pub struct Square {
    pivot: usize,
    pub weight: Number,
    pub vector: Vector,
}

/// The rows of a matrix with `n` rows, from the place `first` on.
pub fn dense(matrix: &Symmetric, first: usize, n: usize) -> Vec<Vector> {
    let entry = |i: usize, j: usize| matrix.entry(first + i.min(j), first + i.max(j));
    (0..n).map(|i| (0..n).map(|j| entry(i, j)).collect()).collect()
}

/// A positive semidefinite matrix as a sum of squares, by Gaussian elimination.
pub fn squares(mut rows: Vec<Vector>) -> Result<Vec<Square>> {
    let mut squares = Vec::new();
    for pivot in 0..rows.len() {
        let row = rows[pivot].clone();
        let Some(inverse) = row[pivot].inverse() else { continue };
        let vector = Vec::from_iter(row.iter().map(|entry| entry * &inverse));
        subtract(&mut rows, &row, &vector);
        squares.push(Square { pivot, weight: row[pivot].clone(), vector });
    }
    let is_exact = rows.iter().flatten().all(Number::is_zero);
    let is_positive = squares.iter().all(|square| square.weight.sign().is_gt());
    require!(is_exact && is_positive, "a matrix is not semidefinite on its face");
    Ok(squares)
}

/// Subtracts `u wᵀ`.
fn subtract(rows: &mut [Vector], u: &[Number], w: &[Number]) {
    for (row, a) in rows.iter_mut().zip(u).filter(|(_, a)| !a.is_zero()) {
        row.iter_mut().zip(w).for_each(|(entry, b)| *entry = &*entry - &(a * b));
    }
}

/// `sum a_i b_i`, without the `a_i` that are empty sums.
pub fn dot(a: impl IntoIterator<Item = Expression>, b: &[Expression]) -> Expression {
    let pairs = a.into_iter().zip(b).filter(|(a, _)| *a != Sum(Vec::new()));
    Sum(pairs.map(|(a, b)| Expression::Product(vec![a, b.clone()])).collect())
}

impl Cone {
    pub fn new(label: String, entries: Vec<Vec<Expression>>) -> Self {
        Self { label, entries, kernel: Vec::new() }
    }

    /// `uᵀ M w`.
    pub fn form(&self, u: &[Expression], w: &[Expression]) -> Expression {
        match &self.entries[..] {
            [only] => only[0].clone(),
            rows => dot(rows.iter().map(|row| dot(row.iter().cloned(), w)), u),
        }
    }

    /// The hypothesis for one vector. That of a single row must be 1.
    fn at(&self, v: &[Expression]) -> Known {
        let values = if v.len() > 1 { v.to_vec() } else { Vec::new() };
        let proof = Instance { label: self.label.clone(), values };
        Known { proof, comparison: sign(self.form(v, v), Relation::AtLeast) }
    }

    /// Summands that add up to `<S, M>`, for an `S` that is semidefinite on the present face. The
    /// first of them belong to the squares, which are returned too.
    pub fn product(
        &self,
        mut rows: Vec<Vector>,
        script: &mut Script,
    ) -> Result<(Vec<Square>, Vec<Summand>)> {
        let mut mixed = Vec::new();
        for (pivot, u, vanishes) in &self.kernel {
            let half = &rows[*pivot][*pivot] * &Number::from(&BigRational::new(1.into(), 2.into()));
            let w = Vec::from_iter(rows[*pivot].iter().zip(u).map(|(s, u)| s - &(&half * u)));
            subtract(&mut rows, u, &w);
            subtract(&mut rows, &w, u);
            if !w.iter().all(Number::is_zero) {
                mixed.push(self.mixed((u, vanishes), &w, script)?);
            }
        }
        let (squares, mut summands) = (squares(rows)?, Vec::new());
        for Square { weight, vector, .. } in &squares {
            let instance = self.at(&written(vector, script));
            summands.push((script.positive(weight)?.times(&instance), one()));
        }
        summands.extend(mixed);
        Ok((squares, summands))
    }

    /// A summand for `2 b`, with `b = uᵀ M w`.
    ///
    /// For `c = (q(w) + 1) / 2` we have `q(c u - b w) = c² q(u) - b²`. So `b = 0`, as `q(u) <= 0`.
    fn mixed(
        &self,
        (u, vanishes): (&Vector, &Known),
        w: &Vector,
        script: &mut Script,
    ) -> Result<Summand> {
        let two = Number::from(2);
        if let [w] = &w[..] {
            let (size, known) = match w.sign().is_gt() {
                true => (w.clone(), self.at(&[one()])),
                false => (-w, vanishes.clone()),
            };
            return Ok((script.positive(&(&two * &size))?.times(&known), one()));
        }
        let [u, w] = [u, w].map(|vector| written(vector, script));
        let (b, times) = (self.form(&u, &w), |a: &Expression, b: &Expression| {
            Expression::Product(vec![a.clone(), b.clone()])
        });
        let c = times(
            &Sum(vec![self.form(&w, &w), one()]),
            &Expression::Reciprocal(script.number(&two).into()),
        );
        let v =
            u.iter().zip(&w).map(|(u, w)| Sum(vec![times(&c, u), Negation(times(&b, w).into())]));
        let instance = self.at(&Vec::from_iter(v));
        let summands = vec![(Product::of(&instance), one()), (Product::of(vanishes), c)];
        let equation = script.have(sign(b, Relation::Equal), Product::unit(), summands)?;
        Ok((Product::of(&equation), script.number(&two)))
    }

    /// Shows that `q(l) <= 0` for a square, whose summand has this place among some that add up to 0.
    pub fn cut(
        &mut self,
        square: Square,
        place: usize,
        all: &[Summand],
        script: &mut Script,
    ) -> Result<()> {
        let mut others = all.to_vec();
        let (Product(weight, mut factors), _) = others.remove(place);
        let mut goal = factors.pop().ok_or_else(|| rejected!("a square has no fact"))?.comparison;
        goal.relation = Relation::AtMost;
        let vanishes = script.have(goal, Product(weight, factors), others)?;
        self.kernel.push((square.pivot, square.vector, vanishes));
        Ok(())
    }
}

pub fn written(vector: &[Number], script: &Script) -> Vec<Expression> {
    vector.iter().map(|entry| script.number(entry)).collect()
}
