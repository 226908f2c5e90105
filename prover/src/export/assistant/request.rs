//! A tactic's question: a formula in prefix notation.

use num_rational::BigRational;
use sdpcert_kernel::question::{Comparison, Elementary, Expression, Formula, Relation};
use sdpcert_kernel::rejection::Result;
use sdpcert_kernel::{limits, rejected, require};
use std::str::{FromStr, SplitAsciiWhitespace};

/// The deepest nesting in a request, which the stack must hold. A sum nests once for each term.
const DEPTH: usize = 4000;

/// Whether a formula holds for all values, with an assistant's meaning.
pub struct Request {
    /// The number of variables that range over the field. They come first.
    pub atoms: usize,
    /// The number of those that range over the integers.
    pub integers: usize,
    pub statement: Formula,
}

impl Request {
    pub fn read(text: &str, version: &str) -> Result<Self> {
        let mut reader = Reader { words: text.split_ascii_whitespace(), atoms: 0, integers: 0 };
        require!(
            reader.words.next() == Some(version),
            "the request is not from this version of the tactic, whose requests start with {version}"
        );
        (reader.atoms, reader.integers) = (reader.number()?, reader.number()?);
        require!(reader.atoms.max(reader.integers) <= text.len(), "most variables do not occur");
        let statement = reader.formula(0)?;
        require!(reader.words.next().is_none(), "the request goes on after its end");
        Ok(Self { atoms: reader.atoms, integers: reader.integers, statement })
    }
}

struct Reader<'a> {
    words: SplitAsciiWhitespace<'a>,
    atoms: usize,
    integers: usize,
}

impl<'a> Reader<'a> {
    fn word(&mut self, depth: usize) -> Result<&'a str> {
        require!(depth <= DEPTH, "the goal is nested more than {DEPTH} deep");
        self.words.next().ok_or_else(|| rejected!("the request ends too early"))
    }

    fn number<T: FromStr>(&mut self) -> Result<T> {
        let word = self.word(0)?;
        word.parse().map_err(|_| rejected!("{word} is no number, or is too large"))
    }

    fn index(&mut self, count: usize) -> Result<usize> {
        let index = self.number()?;
        require!(index < count, "there is no variable {index}");
        Ok(index)
    }

    fn formula(&mut self, depth: usize) -> Result<Formula> {
        let word = self.word(depth)?;
        let mut operand = || self.formula(depth + 1);
        Ok(match word {
            "truth" => Formula::And(Vec::new()),
            "falsity" => Formula::Or(Vec::new()),
            "not" => Formula::Not(operand()?.into()),
            "and" => Formula::And(vec![operand()?, operand()?]),
            "or" => Formula::Or(vec![operand()?, operand()?]),
            "implies" => Formula::Implies([operand()?, operand()?].into()),
            "iff" => Formula::Iff([operand()?, operand()?].into()),
            "compare" => {
                let relation = match self.word(depth)? {
                    "lt" => Relation::Less,
                    "le" => Relation::AtMost,
                    "eq" => Relation::Equal,
                    "ne" => Relation::Unequal,
                    "ge" => Relation::AtLeast,
                    "gt" => Relation::Greater,
                    other => return Err(rejected!("{other} is no relation")),
                };
                let (left, right) = (self.term(depth)?, self.term(depth)?);
                Formula::Comparison(Comparison { left, relation, right })
            }
            other => return Err(rejected!("{other} is no formula")),
        })
    }

    fn term(&mut self, depth: usize) -> Result<Expression> {
        use Expression::{Negation, Power, Product, Reciprocal, Sum};
        let word = self.word(depth)?;
        let mut operand = || self.term(depth + 1);
        Ok(match word {
            "number" => Expression::Number(BigRational::from_integer(self.number()?)),
            "atom" => Expression::Variable(self.index(self.atoms)?),
            "integer" => Expression::Variable(self.atoms + self.index(self.integers)?),
            "neg" => Negation(operand()?.into()),
            "inv" => Reciprocal(operand()?.into()),
            "sqrt" => Expression::Root(operand()?.into(), 2),
            "abs" => Expression::Abs(operand()?.into()),
            "pi" => Expression::Pi,
            "exp" => Expression::Elementary(Elementary::Exp, operand()?.into()),
            "ln" => Expression::Elementary(Elementary::Log, operand()?.into()),
            "sin" => Expression::Elementary(Elementary::Sin, operand()?.into()),
            "cos" => Expression::Elementary(Elementary::Cos, operand()?.into()),
            "atan" => Expression::Elementary(Elementary::Atan, operand()?.into()),
            "min" => Expression::Min(vec![operand()?, operand()?]),
            "max" => Expression::Max(vec![operand()?, operand()?]),
            "pow" | "zpow" => {
                let (base, k): (_, i32) = (operand()?, self.number()?);
                limits::DEGREE.admit(k.unsigned_abs())?;
                Power(if k < 0 { Reciprocal(base.into()) } else { base }.into(), k.unsigned_abs())
            }
            "add" | "sub" | "mul" | "div" => {
                let (left, right) = (operand()?, operand()?);
                let (is_sum, right) = match word {
                    "sub" => (true, Negation(right.into())),
                    "div" => (false, Reciprocal(right.into())),
                    _ => (word == "add", right),
                };
                let mut operands = match (left, is_sum) {
                    (Sum(earlier), true) | (Product(earlier), false) => earlier,
                    (left, _) => vec![left],
                };
                operands.push(right);
                if is_sum { Sum(operands) } else { Product(operands) }
            }
            other => return Err(rejected!("{other} is no term")),
        })
    }
}
