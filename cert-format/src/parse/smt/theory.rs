//! The functions of the theories Core and Reals.

use super::term::Operation::{self, And, AtMost, Choice, Equal, Iff, Less, Negation, Not, Or};
use super::term::{Id, Sort, Terms};
use crate::malformed;
use crate::parse::Cause;

#[rustfmt::skip]
pub(super) const FUNCTIONS: [&str; 18] = [
    "true", "false", "not", "and", "or", "xor", "=>", "=", "distinct", "ite",
    "+", "-", "*", "/", "<", "<=", ">=", ">",
];

impl Terms {
    /// Applies one of the [`FUNCTIONS`]. `and`, `or`, `+` and `*` may have one argument, as most solvers allow.
    pub(super) fn apply(&mut self, function: &str, arguments: &[Id]) -> Result<Id, Cause> {
        let are = |sort, all: &[Id]| all.iter().all(|&id| self.sort(id) == sort);
        let (are_real, are_bool) = (are(Sort::Real, arguments), are(Sort::Bool, arguments));
        let same = if are_real { Equal } else { Iff };
        match (function, arguments) {
            ("true", []) => self.make(And, Vec::new()),
            ("false", []) => self.make(Or, Vec::new()),
            ("not", &[a]) if are_bool => self.make(Not, vec![a]),
            ("and", [_, ..]) if are_bool => self.joined(And, arguments.to_vec()),
            ("or", [_, ..]) if are_bool => self.joined(Or, arguments.to_vec()),
            ("xor", [first, rest @ ..]) if are_bool && !rest.is_empty() => {
                rest.iter().try_fold(*first, |a, &b| self.unequal(Iff, a, b))
            }
            ("=>", [premises @ .., conclusion]) if are_bool && !premises.is_empty() => {
                let mut options = self.each(Not, premises)?;
                options.push(*conclusion);
                self.make(Or, options)
            }
            ("=", [_, _, ..]) if are_real || are_bool => self.chain(&same, arguments, false),
            ("distinct", [_, _, ..]) if are_real || are_bool => {
                let mut pairs = Vec::new();
                for (count, &b) in arguments.iter().enumerate() {
                    for &a in &arguments[..count] {
                        pairs.push(self.unequal(same.clone(), a, b)?);
                    }
                }
                self.joined(And, pairs)
            }
            ("ite", &[condition, a, b]) if are_bool => {
                let otherwise = self.make(Not, vec![condition])?;
                let cases =
                    vec![self.make(And, vec![condition, a])?, self.make(And, vec![otherwise, b])?];
                self.make(Or, cases)
            }
            ("ite", &[condition, a, b])
                if are(Sort::Bool, &[condition]) && are(Sort::Real, &[a, b]) =>
            {
                self.make(Choice, arguments.to_vec())
            }
            ("+", [_, ..]) if are_real => self.joined(Operation::Sum, arguments.to_vec()),
            ("*", [_, ..]) if are_real => self.joined(Operation::Product, arguments.to_vec()),
            ("-", &[a]) if are_real => self.make(Negation, vec![a]),
            ("-", [first, rest @ ..]) if are_real => {
                let terms = [vec![*first], self.each(Negation, rest)?].concat();
                self.make(Operation::Sum, terms)
            }
            ("/", [first, rest @ ..]) if are_real && !rest.is_empty() => {
                rest.iter().try_fold(*first, |a, &b| self.make(Operation::Quotient, vec![a, b]))
            }
            ("<" | ">", [_, _, ..]) if are_real => self.chain(&Less, arguments, function == ">"),
            ("<=" | ">=", [_, _, ..]) if are_real => {
                self.chain(&AtMost, arguments, function == ">=")
            }
            _ => Err(self.misfit(function, arguments)),
        }
    }

    /// The refusal of a function's arguments.
    pub(super) fn misfit(&self, function: &str, arguments: &[Id]) -> Cause {
        const SHOWN: usize = 8;
        let sorts = arguments.iter().take(SHOWN).map(|&id| format!("{:?}", self.sort(id)));
        let more = if arguments.len() > SHOWN { " …" } else { "" };
        let (function, sorts) = (crate::message::quoted(function), Vec::from_iter(sorts).join(" "));
        malformed!("{function} cannot take arguments of the sorts ({sorts}{more})")
    }

    fn joined(&mut self, operation: Operation, operands: Vec<Id>) -> Result<Id, Cause> {
        if let [only] = operands[..] { Ok(only) } else { self.make(operation, operands) }
    }

    fn each(&mut self, operation: Operation, operands: &[Id]) -> Result<Vec<Id>, Cause> {
        operands.iter().map(|&operand| self.make(operation.clone(), vec![operand])).collect()
    }

    fn unequal(&mut self, same: Operation, a: Id, b: Id) -> Result<Id, Cause> {
        let equal = self.make(same, vec![a, b])?;
        self.make(Not, vec![equal])
    }

    /// That a relation holds between each term and the next, or the other way round.
    fn chain(
        &mut self,
        relation: &Operation,
        terms: &[Id],
        is_reversed: bool,
    ) -> Result<Id, Cause> {
        let link = |&[a, b]: &[Id; 2]| {
            self.make(relation.clone(), if is_reversed { vec![b, a] } else { vec![a, b] })
        };
        let links = terms.array_windows().map(link).collect::<Result<_, _>>()?;
        self.joined(And, links)
    }
}
