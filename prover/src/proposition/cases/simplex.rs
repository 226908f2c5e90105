//! The exact simplex method of Dutertre and de Moura, with each monomial as an unknown of its own.
//!
//! It finds values that meet some bounds, or the combination of them that Farkas' lemma promises.

use super::claim::{Claim, Form, Term};
use malachite::Rational;
use malachite::base::num::arithmetic::traits::Reciprocal;
use malachite::base::num::basic::traits::{One, Zero};
use sdpcert_engine::budget::Budget;
use sdpcert_kernel::polynomial::Monomial;
use sdpcert_kernel::proof::Condition;
use std::collections::BTreeMap;
use std::rc::Rc;

/// After so many pivots in one check, Bland's rule takes over, which is slower and cannot cycle.
const FREE_PIVOTS: usize = 50;

/// `a + b δ`, for a positive δ that is as small as need be.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Value(pub Rational, pub Rational);

/// A claim, as `factor · (unknown - value)`.
pub struct Bound {
    pub claim: Rc<Claim>,
    /// The unknown, which stands for a form with coprime coefficients and no constant.
    pub unknown: usize,
    pub value: Value,
    factor: Rational,
}

type Row = BTreeMap<usize, Rational>;

#[derive(Default)]
pub struct Simplex {
    unknowns: BTreeMap<Form, usize>,
    values: Vec<Value>,
    /// Each basic unknown, in terms of the others.
    rows: BTreeMap<usize, Row>,
    /// The lower and the upper bound of each unknown.
    bounds: Vec<[Option<Rc<Bound>>; 2]>,
}

impl Value {
    fn add(&mut self, factor: &Rational, other: &Self) {
        self.0 += factor * &other.0;
        self.1 += factor * &other.1;
    }
}

impl Bound {
    /// Whether it is a lower bound, and whether an upper one.
    pub fn sides(&self) -> [bool; 2] {
        match self.claim.condition {
            Condition::Zero => [true; 2],
            Condition::Nonzero => [false; 2],
            _ => [self.factor > 0, self.factor < 0],
        }
    }

    /// The form of its unknown.
    pub fn form(&self) -> Form {
        self.claim.form.times(&(&self.factor).reciprocal()).plus(&self.value.0)
    }

    /// Whether a value lies beyond it, if it is taken as a lower (0) or an upper (1) bound.
    pub fn excludes(&self, side: usize, value: &Value) -> bool {
        if side == 0 { *value < self.value } else { *value > self.value }
    }

    /// `weight · (unknown - value)`.
    fn term(&self, weight: &Rational) -> Term {
        Term::new(weight / &self.factor, [&self.claim])
    }
}

impl Simplex {
    /// The bound that a claim with a variable makes.
    pub fn bound(&mut self, claim: Rc<Claim>) -> Rc<Bound> {
        let constant = claim.form.constant();
        let form = claim.form.clone().plus(&-&constant);
        let factor = form.content();
        let unknown = self.unknown(form.times(&(&factor).reciprocal()));
        let margin =
            i32::from(claim.condition == Condition::Positive) * if factor > 0 { 1 } else { -1 };
        Rc::new(Bound { claim, unknown, value: Value(-constant / &factor, margin.into()), factor })
    }

    pub fn unknowns(&self) -> usize {
        self.values.len()
    }

    fn unknown(&mut self, form: Form) -> usize {
        if let Some(&known) = self.unknowns.get(&form) {
            return known;
        }
        let (mut row, mut value) = (Row::new(), Value::default());
        for (monomial, c) in form.terms().filter(|_| form.0.len() > 1) {
            let own = self.unknown(Form::offset(monomial, &Rational::ZERO));
            add(&mut row, c, self.rows.get(&own).unwrap_or(&[(own, Rational::ONE)].into()));
            value.add(c, &self.values[own]);
        }
        let new = self.values.len();
        self.rows.extend((form.0.len() > 1).then_some((new, row)));
        self.values.push(value);
        self.bounds.push([None, None]);
        self.unknowns.insert(form, new);
        new
    }

    /// Moves to values within these bounds, or returns terms that refute some of them.
    /// If time runs out, it returns neither.
    pub fn check<'a>(
        &mut self,
        bounds: impl Iterator<Item = &'a Rc<Bound>>,
        budget: &Budget,
    ) -> Option<Vec<Term>> {
        self.bounds.fill([None, None]);
        for bound in bounds {
            let ends = &mut self.bounds[bound.unknown];
            for side in (0..2).filter(|&side| bound.sides()[side]) {
                if ends[side].as_ref().is_none_or(|old| bound.excludes(side, &old.value)) {
                    ends[side] = Some(Rc::clone(bound));
                }
            }
            if let [Some(lower), Some(upper)] = ends
                && lower.value > upper.value
            {
                return Some(vec![lower.term(&Rational::ONE), upper.term(&Rational::from(-1))]);
            }
        }
        for unknown in 0..self.values.len() {
            if let Some((_, bound)) =
                self.broken(unknown).filter(|_| !self.rows.contains_key(&unknown))
            {
                self.shift(unknown, &self.distance(unknown, &bound));
            }
        }
        for pivots in (0..).take_while(|_| budget.check().is_ok()) {
            let (basic, (side, bound)) =
                self.rows.keys().find_map(|&k| Some((k, self.broken(k)?)))?;
            // The bound that stops an unknown from moving the basic one towards its own.
            let obstacle = |(&k, c): (&usize, &Rational)| {
                let end = self.bounds[k][usize::from((*c > 0) == (side == 0))].as_ref();
                end.filter(|end| end.value == self.values[k])
            };
            let mut free = self.rows[&basic].iter().filter(|&entry| obstacle(entry).is_none());
            let uses = |entry: &(&usize, _)| {
                self.rows.values().filter(|row| row.contains_key(entry.0)).count()
            };
            let entering = if pivots < FREE_PIVOTS { free.min_by_key(uses) } else { free.next() };
            let Some((&entering, c)) = entering else {
                let sign = Rational::from(if side == 0 { 1 } else { -1 });
                let terms = self.rows[&basic]
                    .iter()
                    .filter_map(|entry| Some(obstacle(entry)?.term(&-(&sign * entry.1))));
                return Some(terms.chain([bound.term(&sign)]).collect());
            };
            let Value(a, b) = self.distance(basic, &bound);
            self.shift(entering, &Value(a / c, b / c));
            self.pivot(basic, entering);
        }
        None
    }

    /// The bound that an unknown's value breaks, and its side.
    fn broken(&self, unknown: usize) -> Option<(usize, Rc<Bound>)> {
        (0..2).find_map(|side| {
            let bound = self.bounds[unknown][side].as_ref()?;
            bound.excludes(side, &self.values[unknown]).then(|| (side, Rc::clone(bound)))
        })
    }

    fn distance(&self, unknown: usize, bound: &Bound) -> Value {
        let value = &self.values[unknown];
        Value(&bound.value.0 - &value.0, &bound.value.1 - &value.1)
    }

    /// Adds to an unknown that is not basic.
    fn shift(&mut self, unknown: usize, step: &Value) {
        self.values[unknown].add(&Rational::ONE, step);
        for (&basic, row) in &self.rows {
            row.get(&unknown).into_iter().for_each(|c| self.values[basic].add(c, step));
        }
    }

    fn pivot(&mut self, leaving: usize, entering: usize) {
        let mut solved = self.rows.remove(&leaving).unwrap_or_default();
        let factor = -solved.remove(&entering).unwrap_or(Rational::ONE).reciprocal();
        solved.insert(leaving, Rational::from(-1));
        solved.values_mut().for_each(|c| *c *= &factor);
        for row in self.rows.values_mut() {
            row.remove(&entering).into_iter().for_each(|c| add(row, &c, &solved));
        }
        self.rows.insert(entering, solved);
    }

    /// The value of each monomial, with a power of two for δ that keeps all bounds.
    pub fn solution(&self) -> BTreeMap<Monomial, Rational> {
        let mut delta = Rational::ONE;
        for (unknown, ends) in self.bounds.iter().enumerate() {
            for Value(a, b) in ends.iter().flatten().map(|bound| self.distance(unknown, bound)) {
                if a != 0 && b != 0 && (a > 0) != (b > 0) {
                    delta = delta.min(Rational::ONE << (a / b).floor_log_base_2_abs());
                }
            }
        }
        let monomials = self.unknowns.iter().filter(|(form, _)| form.0.len() == 1);
        let value = |k: usize| &self.values[k].0 + &delta * &self.values[k].1;
        monomials.flat_map(|(form, &k)| form.0.keys().map(move |m| (m.clone(), value(k)))).collect()
    }
}

fn add(row: &mut Row, factor: &Rational, other: &Row) {
    other.iter().for_each(|(&k, c)| *row.entry(k).or_default() += factor * c);
    row.retain(|_, c| *c != 0);
}
