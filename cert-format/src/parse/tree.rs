//! The syntax tree: an expression as it was written, before any name has a meaning.

use super::transcendental::Transcendental;
use super::{Cause, Doubts, ReadError};
use crate::malformed;
use crate::message::quoted;
use num_rational::BigRational;

pub(super) struct Node<'a> {
    pub kind: Kind<'a>,
    /// The user's own characters.
    pub text: &'a str,
    /// The line on which they start.
    pub line: usize,
}

pub(super) enum Kind<'a> {
    Number(Box<BigRational>),
    Name(String),
    /// An expression in parentheses.
    Group(Box<Node<'a>>),
    Sum(Vec<(Sign, Node<'a>)>),
    /// Factors, from left to right. The first has [`Join::Times`].
    Product(Vec<(Join, Node<'a>)>),
    /// The base and the exponent.
    Power(Box<[Node<'a>; 2]>),
    Call(Function, Vec<Node<'a>>),
    /// A family's name, and the indices of one of its members.
    Entry(String, Vec<Node<'a>>),
    /// A term that is taken for all values of some indices.
    Indexed(Fold, Vec<Range<'a>>, Box<Node<'a>>),
    /// The rows between square brackets.
    Matrix(Vec<Vec<Node<'a>>>),
    /// The rows if spaces join factors, and if they separate entries. Only sizes can tell.
    Spaced(Box<[Vec<Vec<Node<'a>>>; 2]>),
}

/// `index = first..last`
pub(super) struct Range<'a> {
    pub index: String,
    pub ends: [Node<'a>; 2],
}

/// What makes one term of many.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fold {
    Sum,
    Product,
    Min,
    Max,
}

/// Which permutations of the variables a term is taken for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Orbit {
    Cyclic,
    Symmetric,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Sign {
    pub negative: bool,
    /// Whether it has a space before it and none after it, as if it began something new: `a -b`.
    pub leans: bool,
}

/// What stands before a factor.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Join {
    Times,
    Over,
    /// `.*`
    Entrywise,
    /// Nothing, as in `2x`.
    Touching,
    /// Only a space, as in `2 x`.
    Spaced,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Function {
    /// A square, cube or fourth root.
    Radical(u8),
    /// `root(x, 3)`, or `root(x^3 - x - 1, 1, 2)`.
    Root,
    Abs,
    /// The Euclidean norm. Only a model has it, so that elsewhere `norm` stays a name.
    Norm,
    Trace,
    Transpose,
    /// The conjugate transpose.
    Adjoint,
    Conjugate,
    Real,
    Imaginary,
    Eye,
    Ones,
    Zeros,
    Diag,
    Kron,
    Sum,
    Vectorise,
    /// Of its arguments.
    Fold(Fold),
    /// Of the first argument. Any others are the variables to permute.
    Permuted(Fold, Orbit),
    /// Of the first argument, by the others.
    Derivative,
    Transcendental(Transcendental),
    /// The expectation of an operator.
    Expect,
}

impl Function {
    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "sqrt" => Self::Radical(2),
            "cbrt" => Self::Radical(3),
            "root" => Self::Root,
            "abs" | "Abs" => Self::Abs,
            "trace" | "tr" | "Tr" => Self::Trace,
            "transpose" => Self::Transpose,
            "conj" => Self::Conjugate,
            "real" | "Re" => Self::Real,
            "imag" | "Im" => Self::Imaginary,
            "eye" => Self::Eye,
            "ones" => Self::Ones,
            "zeros" => Self::Zeros,
            "diag" => Self::Diag,
            "vec" => Self::Vectorise,
            "sum" => Self::Sum,
            "kron" => Self::Kron,
            _ => return None,
        })
    }
}

impl<'a> Node<'a> {
    /// Calls `act` on this node and on all below it, in the order of the text. The polynomial in
    /// `root(t^2 - 2, 1, 2)` is left out, since its variable is its own.
    pub fn visit<'n>(&'n self, act: &mut impl FnMut(&'n Self)) {
        act(self);
        match &self.kind {
            Kind::Number(_) | Kind::Name(_) => {}
            Kind::Group(inner) => inner.visit(act),
            Kind::Sum(terms) => terms.iter().for_each(|(_, term)| term.visit(act)),
            Kind::Product(factors) => factors.iter().for_each(|(_, factor)| factor.visit(act)),
            Kind::Power(parts) => parts.iter().for_each(|part| part.visit(act)),
            Kind::Call(Function::Root, arguments) if arguments.len() == 3 => {
                arguments.iter().skip(1).for_each(|end| end.visit(act));
            }
            Kind::Call(_, all) | Kind::Entry(_, all) => all.iter().for_each(|each| each.visit(act)),
            Kind::Indexed(_, ranges, term) => {
                ranges.iter().flat_map(|range| &range.ends).for_each(|end| end.visit(act));
                term.visit(act);
            }
            Kind::Matrix(rows) => rows.iter().flatten().for_each(|entry| entry.visit(act)),
            Kind::Spaced(rows) => rows[1].iter().flatten().for_each(|entry| entry.visit(act)),
        }
    }

    /// Another node that stands for the same text.
    pub fn like(&self, kind: Kind<'a>) -> Self {
        Self { kind, text: self.text, line: self.line }
    }

    /// A number that was not written, on the same line.
    pub fn whole_number(&self, value: u64) -> Self {
        let kind = Kind::Number(BigRational::from_integer(value.into()).into());
        Self { kind, text: "", line: self.line }
    }

    pub fn name(&self) -> Option<&str> {
        if let Kind::Name(name) = &self.kind { Some(name) } else { None }
    }

    /// A name, or the text of a family's member.
    pub fn variable(&self) -> Option<&str> {
        if let Kind::Entry(..) = self.kind { Some(self.text) } else { self.name() }
    }

    pub fn number(&self) -> Option<&BigRational> {
        if let Kind::Number(value) = &self.kind { Some(value) } else { None }
    }

    pub fn has_names(&self) -> bool {
        let mut found = false;
        self.visit(&mut |node| found |= node.variable().is_some());
        found
    }

    /// The node without the parentheses around it.
    pub fn bare(&self) -> &Self {
        if let Kind::Group(inner) = &self.kind { inner.bare() } else { self }
    }

    /// Each place outside brackets at which this could be two expressions, if a separator was lost:
    /// the operands before and after it.
    pub fn gaps(&self) -> Vec<[&Self; 2]> {
        match &self.kind {
            Kind::Sum(terms) => {
                let pairs = terms.array_windows().filter(|[_, (sign, _)]| sign.leans);
                let within = terms.iter().flat_map(|(_, term)| term.gaps());
                pairs.map(|[(_, a), (_, b)]| [a, b]).chain(within).collect()
            }
            Kind::Product(factors) => {
                // Nobody writes `0y` or `1y` for a product.
                let is_gap = |[(_, a), (join, _)]: &&[(Join, Self); 2]| {
                    *join == Join::Spaced || *join == Join::Touching && matches!(a.text, "0" | "1")
                };
                factors.array_windows().filter(is_gap).map(|[(_, a), (_, b)]| [a, b]).collect()
            }
            _ => Vec::new(),
        }
    }

    /// Doubts a product in which `x^1/2` or `x^-1/2` could be a root, if `has_root` says so of `x`.
    pub fn check_roots(
        &self,
        doubts: &mut Doubts,
        mut has_root: impl FnMut(&Self) -> bool,
    ) -> Result<(), ReadError> {
        let Kind::Product(factors) = &self.kind else { return Ok(()) };
        for [(_, factor), (after, _)] in factors.array_windows() {
            if let (Join::Over, Kind::Power(parts)) = (after, &factor.kind)
                && matches!(parts[1].text, "1" | "-1")
                && has_root(&parts[0])
            {
                let fault = "has two readings: write a root as `x^(1/2)`, or else `(x^1)/2`";
                doubts.tolerate(self.refused(fault), "a quotient, not a root")?;
            }
        }
        Ok(())
    }

    /// The refusal of this piece of the text: it is quoted, and the fault follows.
    pub fn refused(&self, fault: impl std::fmt::Display) -> ReadError {
        malformed!("{} {fault}", quoted(self.text)).at(self.line)
    }

    /// Names this piece of the text in a refusal.
    pub fn blame(&self) -> impl Fn(Cause) -> ReadError {
        blame(self.text, self.line)
    }

    /// The refusal of a function that means nothing where it stands.
    pub fn unsupported(&self) -> ReadError {
        Cause::Unsupported(format!("functions such as {}", quoted(self.text))).at(self.line)
    }
}

/// Names a piece of the text, which starts on the line, in a refusal.
pub(super) fn blame(text: &str, line: usize) -> impl Fn(Cause) -> ReadError {
    move |cause| match cause {
        Cause::Malformed(reason) => malformed!("{reason}, in {}", quoted(text)).at(line),
        other => other.at(line),
    }
}
