//! Expressions in doubles, for a quick look at many points.

use sdpcert_engine::exact::{Field, Number, bridge};
use sdpcert_format::expression::Expression;

/// An [`Expression`] whose numbers are rounded.
pub enum Formula {
    Number(f64),
    Variable(usize),
    Sum(Vec<Self>),
    Product(Vec<Self>),
    Power(Box<Self>, i32),
    /// An even root of a negative number counts as 0, so that a search may cross the boundary.
    Root(Box<Self>, u32),
    Abs(Box<Self>),
}

impl From<&Expression> for Formula {
    fn from(expression: &Expression) -> Self {
        let each = |operands: &[Expression]| operands.iter().map(Self::from).collect();
        let one = |operand: &Expression| Box::new(operand.into());
        match expression {
            Expression::Number(value) => Self::Number(Number::from(value).to_f64()),
            Expression::Isolated(root) if sdpcert_check::names_one_root(root) => {
                let [lower, upper] =
                    [&root.interval.lower, &root.interval.upper].map(bridge::rational);
                let field = Field::new(bridge::polynomial(&root.polynomial), lower, upper);
                Self::Number(Number::generator(&field).to_f64())
            }
            Expression::Isolated(_) => Self::Number(f64::NAN),
            Expression::Variable(index) => Self::Variable(*index),
            Expression::Sum(terms) => Self::Sum(each(terms)),
            Expression::Product(factors) => Self::Product(each(factors)),
            Expression::Negation(e) => Self::Product(vec![Self::Number(-1.0), (&**e).into()]),
            Expression::Reciprocal(e) => Self::Power(one(e), -1),
            Expression::Power(e, k) => Self::Power(one(e), *k as i32),
            Expression::Root(e, k) => Self::Root(one(e), *k),
            Expression::Abs(e) => Self::Abs(one(e)),
        }
    }
}

impl Formula {
    /// `a - b`.
    pub fn difference(a: &Expression, b: &Expression) -> Self {
        Self::Sum(vec![a.into(), (&Expression::Negation(b.clone().into())).into()])
    }

    pub fn value(&self, x: &[f64]) -> f64 {
        self.sized(x).0
    }

    /// The value, and the size that it would have if nothing cancelled.
    pub fn sized(&self, x: &[f64]) -> (f64, f64) {
        let exact = |value: f64| (value, value.abs());
        match self {
            Self::Number(value) => exact(*value),
            Self::Variable(index) => exact(x[*index]),
            Self::Sum(terms) => {
                terms.iter().map(|e| e.sized(x)).fold((0.0, 0.0), |a, b| (a.0 + b.0, a.1 + b.1))
            }
            Self::Product(factors) => {
                factors.iter().map(|e| e.sized(x)).fold((1.0, 1.0), |a, b| (a.0 * b.0, a.1 * b.1))
            }
            Self::Power(e, k) => {
                let (value, size) = e.sized(x);
                if *k < 0 { exact(value.powi(*k)) } else { (value.powi(*k), size.powi(*k)) }
            }
            Self::Root(e, k) => {
                let value =
                    if k % 2 == 0 { e.value(x).clamp(0.0, f64::INFINITY) } else { e.value(x) };
                exact(if *k == 2 {
                    value.sqrt()
                } else {
                    value.abs().powf(f64::from(*k).recip()).copysign(value)
                })
            }
            Self::Abs(e) => {
                let (value, size) = e.sized(x);
                (value.abs(), size)
            }
        }
    }

    /// The value over that size, which is between -1 and 1 where the formula is defined.
    pub fn relative(&self, x: &[f64]) -> f64 {
        let (value, size) = self.sized(x);
        value / (size + f64::MIN_POSITIVE)
    }
}
