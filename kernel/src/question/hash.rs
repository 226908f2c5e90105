//! The canonical bytes of a question, which docs/certificate.md specifies, and their hash.

use super::expression::Expression;
use super::operators::{Kind, OperatorStatement, Scope};
use super::program::{Block, Constraint, Model, Part, Position, Problem};
use super::squares::SosProblem;
use super::statement::{Comparison, Formula, Sense, Statement};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{ToPrimitive, Zero};
use sha2::{Digest, Sha256};

/// Writes each value in turn.
macro_rules! put {
    ($out:ident; $($value:expr),+) => {{ $($value.put($out);)+ }};
}

impl Model {
    /// Its hash as a question. Rational data alone have the hash of their problem.
    pub fn sha256(&self) -> String {
        let strict: Vec<_> = self.strict.iter().map(|&(side, block)| (side as u8, block)).collect();
        match self.parts.is_empty() && strict.is_empty() {
            true => sha256(|out| put!(out; 0u8, self.problem)),
            false => sha256(|out| put!(out; 2u8, self.problem, self.parts, strict)),
        }
    }
}

impl SosProblem {
    /// Its hash as a question.
    pub fn sha256(&self) -> String {
        sha256(|out| {
            put!(out; 1u8, self.variables, self.polynomial, self.multiplier);
            put!(out; self.inequalities, self.equalities, self.degree, u8::from(self.lower_bound));
        })
    }
}

impl Statement {
    /// Its hash as a question. Without connectives and integers, its bytes are shorter.
    pub fn sha256(&self) -> String {
        sha256(|out| {
            let is_comparison = |formula| matches!(formula, &Formula::Comparison(_));
            if self.integers.is_empty() && self.formulas().all(is_comparison) {
                put!(out; 3u8, self.variables, self.unknowns);
                for formulas in [&self.hypotheses, &self.goals] {
                    formulas.len().put(out);
                    formulas.iter().flat_map(Formula::comparisons).for_each(|each| each.put(out));
                }
            } else {
                put!(out; 4u8, self.variables, self.unknowns, self.integers);
                put!(out; self.hypotheses, self.goals);
            }
            self.objective.put(out);
        })
    }
}

impl OperatorStatement {
    /// Its hash as a question.
    pub fn sha256(&self) -> String {
        sha256(|out| {
            put!(out; 5u8, self.qubits, self.groups, self.hypotheses, self.goals, self.objective);
        })
    }
}

fn sha256(write: impl FnOnce(&mut Vec<u8>)) -> String {
    let mut bytes = Vec::new();
    write(&mut bytes);
    format!("{:x}", Sha256::digest(bytes))
}

trait Put {
    fn put(&self, out: &mut Vec<u8>);
}

impl Put for u8 {
    fn put(&self, out: &mut Vec<u8>) {
        out.push(*self);
    }
}

impl Put for u64 {
    fn put(&self, out: &mut Vec<u8>) {
        let (mark, length) = match self {
            0..251 => (None, 1),
            251..0x1_0000 => (Some(0xFB), 2),
            0x1_0000..0x1_0000_0000 => (Some(0xFC), 4),
            _ => (Some(0xFD), 8),
        };
        out.extend(mark.iter().chain(&self.to_le_bytes()[..length]));
    }
}

impl Put for u32 {
    fn put(&self, out: &mut Vec<u8>) {
        u64::from(*self).put(out);
    }
}

impl Put for usize {
    fn put(&self, out: &mut Vec<u8>) {
        (*self as u64).put(out);
    }
}

impl<T: Put> Put for [T] {
    fn put(&self, out: &mut Vec<u8>) {
        self.len().put(out);
        self.iter().for_each(|item| item.put(out));
    }
}

impl<T: Put> Put for Vec<T> {
    fn put(&self, out: &mut Vec<u8>) {
        self[..].put(out);
    }
}

impl<A: Put, B: Put> Put for (A, B) {
    fn put(&self, out: &mut Vec<u8>) {
        put!(out; self.0, self.1);
    }
}

impl Put for String {
    fn put(&self, out: &mut Vec<u8>) {
        self.as_bytes().put(out);
    }
}

impl Put for BigInt {
    fn put(&self, out: &mut Vec<u8>) {
        match self.to_i8() {
            _ if self.is_zero() => 0u8.put(out),
            Some(short) => short.to_le_bytes().put(out),
            None => self.to_signed_bytes_le().put(out),
        }
    }
}

impl Put for BigRational {
    fn put(&self, out: &mut Vec<u8>) {
        put!(out; self.numer(), self.denom());
    }
}

impl Put for Position {
    fn put(&self, out: &mut Vec<u8>) {
        put!(out; self.block, self.row, self.column);
    }
}

impl Put for Block {
    fn put(&self, out: &mut Vec<u8>) {
        match self {
            Self::Psd(size) => put!(out; 0u8, size),
            Self::Nonnegative(size) => put!(out; 1u8, size),
            Self::Free(size) => put!(out; 2u8, size),
        }
    }
}

impl Put for Constraint {
    fn put(&self, out: &mut Vec<u8>) {
        put!(out; self.matrix, self.rhs);
    }
}

impl Put for Problem {
    fn put(&self, out: &mut Vec<u8>) {
        let Self { blocks, objective, constraints } = self;
        put!(out; blocks, objective.matrix, u8::from(objective.negated), objective.constant);
        constraints.put(out);
    }
}

impl Put for Part {
    fn put(&self, out: &mut Vec<u8>) {
        put!(out; self.factor, self.problem);
    }
}

impl Put for Option<(Sense, Expression)> {
    fn put(&self, out: &mut Vec<u8>) {
        match self {
            None => 0u8.put(out),
            Some((sense, objective)) => put!(out; 1u8, *sense as u8, objective),
        }
    }
}

impl Put for Kind {
    fn put(&self, out: &mut Vec<u8>) {
        out.push(*self as u8);
    }
}

impl Put for Scope {
    fn put(&self, out: &mut Vec<u8>) {
        out.push(*self as u8);
    }
}

impl Put for Comparison {
    fn put(&self, out: &mut Vec<u8>) {
        put!(out; self.left, self.relation as u8, self.right);
    }
}

/// The number of its operations, and then each after its operands.
impl Put for Expression {
    fn put(&self, out: &mut Vec<u8>) {
        fn postfix(expression: &Expression, out: &mut Vec<u8>) {
            expression.operands().iter().for_each(|operand| postfix(operand, out));
            match expression {
                Expression::Number(value) => put!(out; 0u8, value),
                Expression::Isolated(root) => {
                    put!(out; 1u8, root.polynomial, root.interval.lower, root.interval.upper);
                }
                Expression::Variable(index) => put!(out; 2u8, index),
                Expression::Sum(terms) => put!(out; 3u8, terms.len()),
                Expression::Product(factors) => put!(out; 4u8, factors.len()),
                Expression::Negation(_) => put!(out; 5u8),
                Expression::Reciprocal(_) => put!(out; 6u8),
                Expression::Power(_, k) => put!(out; 7u8, k),
                Expression::Root(_, k) => put!(out; 8u8, k),
                Expression::Abs(_) => put!(out; 9u8),
                Expression::Min(terms) => put!(out; 10u8, terms.len()),
                Expression::Max(terms) => put!(out; 11u8, terms.len()),
                Expression::Pi => put!(out; 12u8),
                Expression::Elementary(f, _) => put!(out; 13u8, *f as u8),
            }
        }
        self.size().put(out);
        postfix(self, out);
    }
}

/// The number of its connectives and comparisons, and then each after its operands.
impl Put for Formula {
    fn put(&self, out: &mut Vec<u8>) {
        fn postfix(formula: &Formula, out: &mut Vec<u8>) {
            formula.operands().iter().for_each(|operand| postfix(operand, out));
            match formula {
                Formula::Comparison(comparison) => put!(out; 0u8, comparison),
                Formula::Not(_) => put!(out; 1u8),
                Formula::And(all) => put!(out; 2u8, all.len()),
                Formula::Or(all) => put!(out; 3u8, all.len()),
                Formula::Implies(_) => put!(out; 4u8),
                Formula::Iff(_) => put!(out; 5u8),
            }
        }
        self.size().put(out);
        postfix(self, out);
    }
}
