//! The text that the tactic reads and writes. `lean/Sdpcert/Tactic/Words.lean` has its rules.

use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;
use sdpcert_kernel::polynomial::{Monomial, Polynomial, Scaled};
use sdpcert_kernel::proof::{Condition, Fact};
use sdpcert_kernel::question::{Comparison, Expression, Formula, Relation};
use sdpcert_kernel::rejection::Result;
use sdpcert_kernel::{limits, rejected, require};
use std::fmt::Display;
use std::str::{FromStr, SplitAsciiWhitespace};

/// The first word of a request. It changes whenever the types of Lean's checker do.
const VERSION: &str = "sdpcert-lean-1";
/// The deepest nesting in a request, which the stack must hold. A sum nests once for each term.
const DEPTH: usize = 4000;

/// Values of the types of Lean's checker.
#[derive(Default)]
pub struct Words {
    pub text: String,
    primes: Vec<u64>,
}

impl Words {
    pub fn word(&mut self, word: impl Display) -> &mut Self {
        self.text.push_str(&format!(" {word}"));
        self
    }

    pub fn list<T>(&mut self, items: &[T], mut each: impl FnMut(&mut Self, &T)) -> &mut Self {
        self.word(items.len());
        items.iter().for_each(|item| each(self, item));
        self
    }

    pub fn numbers(&mut self, numbers: &[impl Display]) -> &mut Self {
        self.list(numbers, |words, number| _ = words.word(number))
    }

    pub fn matrix(&mut self, rows: &[Vec<BigInt>]) -> &mut Self {
        self.list(rows, |words, row| _ = words.numbers(row))
    }

    /// In Lean the variables are the primes.
    pub fn variable(&mut self, variable: usize) -> &mut Self {
        let prime = self.prime(variable);
        self.word(prime)
    }

    pub fn polynomial(&mut self, p: &Polynomial) -> &mut Self {
        let mut key = |Monomial(powers): &Monomial| -> BigUint {
            powers.iter().map(|&(variable, k)| BigUint::from(self.prime(variable)).pow(k)).product()
        };
        let mut terms = Vec::from_iter(p.0.iter().map(|(monomial, c)| (key(monomial), c)));
        terms.sort();
        self.list(&terms, |words, (key, c)| _ = words.word(key).word(c))
    }

    pub fn scaled(&mut self, p: &Scaled) -> &mut Self {
        self.polynomial(&p.numerator).word(&p.denominator)
    }

    pub fn fact(&mut self, fact: &Fact) -> &mut Self {
        self.word(match fact.condition {
            Condition::Positive => "positive",
            Condition::Nonnegative => "nonnegative",
            Condition::Zero => "zero",
            Condition::Nonzero => "nonzero",
        });
        self.polynomial(&fact.polynomial)
    }

    fn prime(&mut self, index: usize) -> u64 {
        let mut candidate = self.primes.last().map_or(2, |last| last + 1);
        while self.primes.len() <= index {
            if self.primes.iter().all(|&p| !candidate.is_multiple_of(p)) {
                self.primes.push(candidate);
            }
            candidate += 1;
        }
        self.primes[index]
    }
}

/// What the tactic asks: whether a formula holds for all values, with Lean's meaning.
pub struct Request {
    /// The number of variables that range over the field. They come first.
    pub atoms: usize,
    /// The number of those that range over the integers.
    pub integers: usize,
    pub statement: Formula,
}

impl Request {
    pub fn read(text: &str) -> Result<Self> {
        let mut reader = Reader { words: text.split_ascii_whitespace(), atoms: 0, integers: 0 };
        require!(
            reader.words.next() == Some(VERSION),
            "the request is not from this version of the Lean package, whose requests start with {VERSION}"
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
