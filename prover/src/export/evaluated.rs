//! A verified certificate, with its values as numbers of `Q(α)`.

use super::ExportError;
use crate::exact::{Field, Number, Symmetric, Vector, bridge};
use malachite::Rational;
use malachite::base::num::arithmetic::traits::Reciprocal;
use sdpcert_check::Verified;
use sdpcert_format::certificate::{Certificate, Direction, Step, Subject, Values};
use sdpcert_format::gram::{Gram, Role};
use sdpcert_format::problem::{Entries, Position, Problem, Side};
use sdpcert_format::sos::SosProblem;
use std::borrow::Cow;
use std::collections::BTreeMap;
use std::sync::Arc;

/// A block-diagonal symmetric matrix.
pub type Blocks = Vec<Symmetric>;

/// A certificate that the checker has accepted, ready to be written in any language.
pub struct Evaluated<'a> {
    pub certificate: &'a Certificate,
    pub(super) verified: Verified,
    /// The problem; for a polynomial, its Gram problem.
    pub(super) problem: Cow<'a, Problem>,
    pub(super) sos: Option<(&'a SosProblem, Gram)>,
    /// `Q(α)`, by the minimal polynomial of α, which may be a proper factor of `q`.
    pub(super) field: Arc<Field>,
    pub(super) x: Option<Blocks>,
    pub(super) y: Option<Vector>,
    /// `1 / q0(α)`.
    unit: Number,
}

impl<'a> Evaluated<'a> {
    /// Runs the checker, and evaluates the points.
    pub fn new(certificate: &'a Certificate) -> Result<Self, ExportError> {
        let verified = sdpcert_check::check(certificate)?;
        let failed = |cause: &dyn ToString| ExportError::Numbers(cause.to_string());
        let (problem, sos) = match &certificate.subject {
            Subject::Sdp(problem) => (Cow::Borrowed(problem), None),
            Subject::Sos(sos) => {
                let gram = sos.gram().map_err(|cause| failed(&cause))?;
                (Cow::Owned(gram.problem.clone()), Some((sos, gram)))
            }
        };
        let field =
            super::field::minimal_field(&certificate.rur).map_err(|cause| failed(&cause))?;
        let q0 = Number::new(&field, bridge::polynomial(&certificate.rur.q0));
        let unit = q0.inverse().ok_or_else(|| failed(&"q0 has no inverse"))?;
        let mut this = Self { certificate, verified, problem, sos, field, x: None, y: None, unit };
        this.x = certificate.x.as_ref().map(|x| this.blocks(this.numbers(&x.values)));
        this.y = certificate.y.as_ref().map(|y| this.numbers(&y.values));
        Ok(this)
    }

    /// The nonzero numbers of an array.
    pub(super) fn numbers<Index: Copy>(&self, values: &Values<Index>) -> Vec<(Index, Number)> {
        let denominator = Rational::from(bridge::integer(&values.denominator));
        let unit = &self.unit * &denominator.reciprocal().into();
        let number = |p| &Number::new(&self.field, bridge::polynomial(p)) * &unit;
        let numbers = values.entries.iter().map(|(index, p)| (*index, number(p)));
        numbers.filter(|(_, value)| !value.is_zero()).collect()
    }

    /// The matrix with these entries, which come in rising order.
    pub(super) fn blocks(&self, entries: impl IntoIterator<Item = (Position, Number)>) -> Blocks {
        let mut blocks = vec![Symmetric::default(); self.problem.blocks.len()];
        for (Position { block, row, column }, value) in entries {
            if !value.is_zero() {
                blocks[block].0.push(((row, column), value));
            }
        }
        blocks
    }

    /// `sum y_k A_k - subtrahend`.
    fn combination(&self, y: &Vector, subtrahend: &Entries) -> Blocks {
        let minus_one = Number::from(-1);
        let terms = y.iter().map(|(k, factor)| (factor, &self.problem.constraints[*k].matrix));
        let mut sum = BTreeMap::<Position, Number>::new();
        for (factor, matrix) in terms.chain([(&minus_one, subtrahend)]) {
            for (position, value) in matrix {
                sum.entry(*position).or_default().add_product(factor, &value.into());
            }
        }
        self.blocks(sum)
    }

    /// The PSD matrix of a side's point: `X`, or `sum y_k A_k - C`.
    pub(super) fn matrix(&self, side: Side) -> Option<Cow<'_, Blocks>> {
        let slack = |y| Cow::Owned(self.combination(y, &self.problem.objective.matrix));
        match side {
            Side::Matrix => self.x.as_ref().map(Cow::Borrowed),
            Side::Lmi => self.y.as_ref().map(slack),
        }
    }

    /// The value that the objective reports at a side's point.
    pub(super) fn value(&self, side: Side) -> Option<Number> {
        let product = match side {
            Side::Matrix => self.objective_product(self.x.as_ref()?),
            Side::Lmi => self.rhs_product(self.y.as_ref()?),
        };
        let constant = Number::from(&self.problem.objective.constant);
        Some(if self.problem.objective.negated {
            &constant - &product
        } else {
            &constant + &product
        })
    }

    /// The side that maximises the reported value, and the side that minimises it.
    pub(super) fn senses(&self) -> [Side; 2] {
        let negated = self.problem.objective.negated;
        if negated { [Side::Lmi, Side::Matrix] } else { [Side::Matrix, Side::Lmi] }
    }

    /// A step's matrix `S`, and its product with every point that meets the equations.
    pub(super) fn step(&self, step: &Step) -> (Blocks, Number) {
        match &step.direction {
            Direction::Multipliers(values) => {
                let y = self.numbers(values);
                (self.combination(&y, &Vec::new()), self.rhs_product(&y))
            }
            Direction::Matrix(values) => {
                let s = self.blocks(self.numbers(values));
                let product = -&self.objective_product(&s);
                (s, product)
            }
        }
    }

    /// The constant `t` that a sum of squares proves to be a lower bound, if one is sought.
    pub(super) fn sos_bound(&self) -> Option<Number> {
        let (_, gram) = self.sos.as_ref()?;
        let block = gram.blocks.iter().position(|block| block.role == Role::Bound)?;
        Some(entry(&self.x.as_ref()?[block], 0, 0))
    }

    /// `b·y`.
    fn rhs_product(&self, y: &Vector) -> Number {
        let mut sum = Number::ZERO;
        for (k, value) in y {
            sum.add_product(value, &(&self.problem.constraints[*k].rhs).into());
        }
        sum
    }

    /// `<C, X>`.
    fn objective_product(&self, x: &Blocks) -> Number {
        let c = self.problem.objective.matrix.iter();
        let c = self.blocks(c.map(|(position, value)| (*position, value.into())));
        c.iter().zip(x).fold(Number::ZERO, |sum, (c, x)| &sum + &c.dot(x))
    }
}

/// An entry of either triangle.
pub fn entry(matrix: &Symmetric, i: usize, j: usize) -> Number {
    matrix.get(i.min(j), i.max(j)).cloned().unwrap_or_default()
}

/// A sparse vector with its zeros.
pub fn dense(vector: &[(usize, Number)], length: usize) -> Vec<Number> {
    let mut all = vec![Number::ZERO; length];
    vector.iter().for_each(|(k, value)| all[*k] = value.clone());
    all
}

/// The coefficients of `X ↦ <A, X>` on the upper triangle of `X`.
pub fn functional(matrix: &Entries) -> impl Iterator<Item = (Position, Rational)> {
    let doubled = |at: &Position, value| bridge::rational(value) << u32::from(at.row != at.column);
    matrix.iter().map(move |(at, value)| (*at, doubled(at, value)))
}

/// Each nonzero entry of `sum y_k A_k - C`, as its terms: a `k` or none, and a coefficient.
pub fn pencil(problem: &Problem) -> BTreeMap<Position, Vec<(Option<usize>, Rational)>> {
    let mut entries = BTreeMap::<_, Vec<_>>::new();
    for (k, constraint) in problem.constraints.iter().enumerate() {
        for (at, value) in &constraint.matrix {
            entries.entry(*at).or_default().push((Some(k), bridge::rational(value)));
        }
    }
    for (at, value) in &problem.objective.matrix {
        entries.entry(*at).or_default().push((None, -bridge::rational(value)));
    }
    entries
}
