//! A tree as a flat list of operations, each after its operands, so that no decoder recurses.

use super::layout::variants;
use super::wire::{Wire, written_as};
use num_rational::BigRational;
use sdpcert_kernel::limits;
use sdpcert_kernel::question::{Comparison, Elementary, Expression, Formula, Isolated};
use serde::de::Error;
use serde::{Deserializer, Serializer};

trait Tree: Sized {
    type Node: Wire;

    fn children(&self) -> &[Self];
    fn node(&self) -> Self::Node;
    fn arity(node: &Self::Node) -> usize;
    /// The tree with a node at the top, given as many children as that takes.
    fn build(node: Self::Node, children: Vec<Self>) -> Option<Self>;
}

/// A count is the number of operands.
enum Operation {
    Number(BigRational),
    Isolated(Isolated),
    Variable(usize),
    Sum(usize),
    Product(usize),
    Negation,
    Reciprocal,
    Power(u32),
    Root(u32),
    Abs,
    Min(usize),
    Max(usize),
    Pi,
    Elementary(Elementary),
}

enum Connective {
    Comparison(Box<Comparison>),
    Not,
    And(usize),
    Or(usize),
    Implies,
    Iff,
}

variants!(Operation {
    Number(BigRational), Isolated(Isolated), Variable(usize), Sum(usize), Product(usize),
    Negation, Reciprocal, Power(u32), Root(u32), Abs, Min(usize), Max(usize), Pi,
    Elementary(Elementary),
});
variants!(Connective { Comparison(Box<Comparison>), Not, And(usize), Or(usize), Implies, Iff });
written_as!(Expression, write, read);
written_as!(Formula, write, read);

impl Tree for Expression {
    type Node = Operation;

    fn children(&self) -> &[Self] {
        self.operands()
    }

    fn node(&self) -> Operation {
        match self {
            Self::Number(value) => Operation::Number(value.clone()),
            Self::Isolated(root) => Operation::Isolated(root.clone()),
            Self::Variable(index) => Operation::Variable(*index),
            Self::Sum(terms) => Operation::Sum(terms.len()),
            Self::Product(factors) => Operation::Product(factors.len()),
            Self::Negation(_) => Operation::Negation,
            Self::Reciprocal(_) => Operation::Reciprocal,
            Self::Power(_, k) => Operation::Power(*k),
            Self::Root(_, k) => Operation::Root(*k),
            Self::Abs(_) => Operation::Abs,
            Self::Min(terms) => Operation::Min(terms.len()),
            Self::Max(terms) => Operation::Max(terms.len()),
            Self::Pi => Operation::Pi,
            Self::Elementary(f, _) => Operation::Elementary(*f),
        }
    }

    fn arity(node: &Operation) -> usize {
        use Operation::{Isolated, Max, Min, Number, Pi, Product, Sum, Variable};
        match *node {
            Number(_) | Isolated(_) | Variable(_) | Pi => 0,
            Sum(count) | Product(count) | Min(count) | Max(count) => count,
            _ => 1,
        }
    }

    fn build(node: Operation, mut operands: Vec<Self>) -> Option<Self> {
        let mut operand = || operands.pop().map(Box::new);
        Some(match node {
            Operation::Number(value) => Self::Number(value),
            Operation::Isolated(root) => Self::Isolated(root),
            Operation::Variable(index) => Self::Variable(index),
            Operation::Sum(_) => Self::Sum(operands),
            Operation::Product(_) => Self::Product(operands),
            Operation::Negation => Self::Negation(operand()?),
            Operation::Reciprocal => Self::Reciprocal(operand()?),
            Operation::Power(k) => Self::Power(operand()?, k),
            Operation::Root(k) => Self::Root(operand()?, k),
            Operation::Abs => Self::Abs(operand()?),
            Operation::Min(_) => Self::Min(operands),
            Operation::Max(_) => Self::Max(operands),
            Operation::Pi => Self::Pi,
            Operation::Elementary(f) => Self::Elementary(f, operand()?),
        })
    }
}

impl Tree for Formula {
    type Node = Connective;

    fn children(&self) -> &[Self] {
        self.operands()
    }

    fn node(&self) -> Connective {
        match self {
            Self::Comparison(comparison) => Connective::Comparison(comparison.clone().into()),
            Self::Not(_) => Connective::Not,
            Self::And(all) => Connective::And(all.len()),
            Self::Or(all) => Connective::Or(all.len()),
            Self::Implies(_) => Connective::Implies,
            Self::Iff(_) => Connective::Iff,
        }
    }

    fn arity(node: &Connective) -> usize {
        match *node {
            Connective::Comparison(_) => 0,
            Connective::Not => 1,
            Connective::And(count) | Connective::Or(count) => count,
            Connective::Implies | Connective::Iff => 2,
        }
    }

    fn build(node: Connective, mut operands: Vec<Self>) -> Option<Self> {
        Some(match node {
            Connective::Comparison(comparison) => Self::Comparison(*comparison),
            Connective::Not => Self::Not(operands.pop()?.into()),
            Connective::And(_) => Self::And(operands),
            Connective::Or(_) => Self::Or(operands),
            Connective::Implies => Self::Implies(operands.try_into().ok()?),
            Connective::Iff => Self::Iff(operands.try_into().ok()?),
        })
    }
}

fn write<T: Tree, S: Serializer>(tree: &T, out: S) -> Result<S::Ok, S::Error> {
    let (mut pending, mut nodes) = (vec![tree], Vec::new());
    while let Some(next) = pending.pop() {
        pending.extend(next.children());
        nodes.push(next.node());
    }
    nodes.reverse();
    Wire::serialize(&nodes, out)
}

fn read<'de, T: Tree, D: Deserializer<'de>>(input: D) -> Result<T, D::Error> {
    let unbalanced = || Error::custom("the operations do not make one expression");
    // Each tree so far, with its depth.
    let mut stack = Vec::<(T, usize)>::new();
    for node in <Vec<T::Node> as Wire>::deserialize(input)? {
        let first = stack.len().checked_sub(T::arity(&node)).ok_or_else(unbalanced)?;
        let (children, depths): (Vec<_>, Vec<_>) = stack.drain(first..).unzip();
        let depth = 1 + depths.into_iter().max().unwrap_or(0);
        limits::DEPTH.admit(depth).map_err(Error::custom)?;
        stack.push((T::build(node, children).ok_or_else(unbalanced)?, depth));
    }
    stack.pop().filter(|_| stack.is_empty()).map(|(whole, _)| whole).ok_or_else(unbalanced)
}
