//! Terms in real variables.

use super::number::{Algebraic, Isolated};
use crate::limits;
use crate::rejection::Result;
use crate::require;
use num_rational::BigRational;
use num_traits::Zero;
use std::slice;

/// A term. It is *defined* where no divisor is zero, no even root is of a negative number, and every
/// logarithm is of a positive one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Expression {
    /// A fraction.
    Number(BigRational),
    /// A root of a polynomial.
    Isolated(Isolated),
    /// The variable with this index.
    Variable(usize),
    /// The sum, which is 0 if there is no term.
    Sum(Vec<Self>),
    /// The product, which is 1 if there is no factor.
    Product(Vec<Self>),
    /// `-e`.
    Negation(Box<Self>),
    /// `1 / e`.
    Reciprocal(Box<Self>),
    /// `e^k`, with `0^0 = 1`.
    Power(Box<Self>, u32),
    /// The real `k`th root, for `k >= 2`; the nonnegative one if `k` is even.
    Root(Box<Self>, u32),
    /// `|e|`.
    Abs(Box<Self>),
    /// The least of one or more terms.
    Min(Vec<Self>),
    /// The greatest of one or more terms.
    Max(Vec<Self>),
    /// π.
    Pi,
    /// A transcendental function of a term.
    Elementary(Elementary, Box<Self>),
}

/// A transcendental function of one real number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Elementary {
    /// The exponential function.
    Exp,
    /// The natural logarithm.
    Log,
    /// The sine, of radians.
    Sin,
    /// The cosine, of radians.
    Cos,
    /// The inverse of the tangent, with values between `-π/2` and `π/2`.
    Atan,
}

/// An operation that no polynomial performs. It means what the [`Expression`] of its name does.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Function {
    /// It takes no argument.
    Isolated(Isolated),
    /// It takes one argument.
    Reciprocal,
    /// It takes one argument.
    Root(u32),
    /// It takes one or more.
    Min,
    /// It takes one or more.
    Max,
    /// It takes no argument.
    Pi,
    /// It takes one argument.
    Elementary(Elementary),
}

impl Function {
    /// Establishes that it is well formed, and takes so many arguments.
    ///
    /// That an [`Isolated`] root is one is proved where it is used.
    pub fn validate(&self, arguments: usize) -> Result<()> {
        let fits = match self {
            Self::Isolated(Isolated { interval, .. }) => {
                limits::fraction(&interval.lower)?;
                limits::fraction(&interval.upper)?;
                arguments == 0
            }
            Self::Root(k) => {
                require!(*k >= 2, "a root has an index below 2");
                limits::DEGREE.admit(*k)?;
                arguments == 1
            }
            Self::Pi => arguments == 0,
            Self::Reciprocal | Self::Elementary(_) => arguments == 1,
            Self::Min | Self::Max => arguments >= 1,
        };
        require!(fits, "a function cannot take {arguments} arguments");
        Ok(())
    }
}

impl Expression {
    /// The expressions to which the outermost operation is applied.
    pub fn operands(&self) -> &[Self] {
        match self {
            Self::Number(_) | Self::Isolated(_) | Self::Variable(_) | Self::Pi => &[],
            Self::Sum(all) | Self::Product(all) | Self::Min(all) | Self::Max(all) => all,
            Self::Negation(one)
            | Self::Reciprocal(one)
            | Self::Power(one, _)
            | Self::Root(one, _)
            | Self::Elementary(_, one)
            | Self::Abs(one) => slice::from_ref(one),
        }
    }

    /// The outermost operation, if no polynomial performs it. For `|e|` that is the square root,
    /// which is applied to `e²`.
    pub fn function(&self) -> Option<Function> {
        match self {
            Self::Isolated(root) => Some(Function::Isolated(root.clone())),
            Self::Reciprocal(_) => Some(Function::Reciprocal),
            Self::Root(_, k) => Some(Function::Root(*k)),
            Self::Abs(_) => Some(Function::Root(2)),
            Self::Min(_) => Some(Function::Min),
            Self::Max(_) => Some(Function::Max),
            Self::Pi => Some(Function::Pi),
            Self::Elementary(f, _) => Some(Function::Elementary(*f)),
            _ => None,
        }
    }

    /// The number of its operations and leaves.
    pub fn size(&self) -> usize {
        1 + self.operands().iter().map(Self::size).sum::<usize>()
    }

    /// Whether it or any expression inside it passes a test.
    pub fn any(&self, test: &impl Fn(&Self) -> bool) -> bool {
        test(self) || self.operands().iter().any(|operand| operand.any(test))
    }

    /// Whether π or a transcendental function is written in it.
    pub fn is_transcendental(&self) -> bool {
        self.any(&|part| matches!(part, Self::Pi | Self::Elementary(..)))
    }

    /// Whether the outermost operation is a root, a logarithm, or a division by anything but a
    /// nonzero number. No other is ever undefined.
    pub fn is_partial(&self) -> bool {
        match self {
            Self::Reciprocal(divisor) => !matches!(&**divisor, Self::Number(n) if !n.is_zero()),
            _ => matches!(self, Self::Root(..) | Self::Elementary(Elementary::Log, _)),
        }
    }

    /// Whether no variable is written in it.
    pub fn is_constant(&self) -> bool {
        !self.any(&|part| matches!(part, Self::Variable(_)))
    }

    /// The expression with another in the place of each variable.
    pub fn substituted(&self, value: &impl Fn(usize) -> Self) -> Self {
        let each = |operands: &[Self]| operands.iter().map(|e| e.substituted(value)).collect();
        let one = |operand: &Self| Box::new(operand.substituted(value));
        match self {
            Self::Number(_) | Self::Isolated(_) | Self::Pi => self.clone(),
            Self::Variable(index) => value(*index),
            Self::Sum(terms) => Self::Sum(each(terms)),
            Self::Product(factors) => Self::Product(each(factors)),
            Self::Negation(e) => Self::Negation(one(e)),
            Self::Reciprocal(e) => Self::Reciprocal(one(e)),
            Self::Power(e, k) => Self::Power(one(e), *k),
            Self::Root(e, k) => Self::Root(one(e), *k),
            Self::Abs(e) => Self::Abs(one(e)),
            Self::Min(terms) => Self::Min(each(terms)),
            Self::Max(terms) => Self::Max(each(terms)),
            Self::Elementary(f, e) => Self::Elementary(*f, one(e)),
        }
    }

    /// Establishes that it is a term in so many variables, and within the limits.
    pub fn validate(&self, variables: usize) -> Result<()> {
        let mut pending = vec![(self, 1)];
        while let Some((expression, depth)) = pending.pop() {
            limits::DEPTH.admit(depth)?;
            match expression {
                Self::Number(value) => limits::fraction(value)?,
                Self::Variable(index) => {
                    require!(*index < variables, "an expression has a variable that is not listed");
                }
                Self::Power(_, k) => limits::DEGREE.admit(*k)?,
                _ => {}
            }
            let operands = expression.operands();
            expression.function().map_or(Ok(()), |function| function.validate(operands.len()))?;
            pending.extend(operands.iter().map(|operand| (operand, depth + 1)));
        }
        Ok(())
    }
}

impl From<Algebraic> for Expression {
    fn from(number: Algebraic) -> Self {
        match number {
            Algebraic::Rational(value) => Self::Number(value),
            Algebraic::Isolated(root) => Self::Isolated(root),
        }
    }
}
