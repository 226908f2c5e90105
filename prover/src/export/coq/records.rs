//! The parts of a certificate as terms of the library's types.

use super::text::{integer, lines, list};
use num_bigint::BigInt;
use num_rational::BigRational;
use sdpcert_format::certificate::{Polynomial, Rur, Values, Witness};
use sdpcert_format::expression::{Algebraic, Expression, Isolated};
use sdpcert_format::inequality::{Contradiction, Move, Solution};
use sdpcert_format::lemma::Embedding;
use sdpcert_format::problem::{Block, Position, Side};
use sdpcert_format::semialgebraic::{Fact, Multivariate, Summand};
use sdpcert_format::statement::{Comparison, Statement};

/// Coq first finds α to so many bits. Most signs are plain by then, and its integers are slow.
const FIRST_BITS: usize = 32;

/// What can be written as an argument of a Coq function, in any scope.
pub trait Record {
    fn term(&self) -> String;
}

/// A constructor applied to its arguments.
macro_rules! apply {
    ($name:expr $(, $argument:expr)*) => {
        format!("({})", [$name.to_string() $(, $argument.term())*].join(" "))
    };
}
pub(super) use apply;

/// A term that has been written already.
impl Record for String {
    fn term(&self) -> String {
        self.clone()
    }
}

impl Record for bool {
    fn term(&self) -> String {
        self.to_string()
    }
}

impl Record for usize {
    fn term(&self) -> String {
        format!("{self}%nat")
    }
}

impl Record for u32 {
    fn term(&self) -> String {
        format!("{self}%nat")
    }
}

impl Record for BigInt {
    fn term(&self) -> String {
        format!("({})%Z", integer(self))
    }
}

impl Record for BigRational {
    fn term(&self) -> String {
        format!("(QArith_base.Qmake ({}) {})", self.numer(), self.denom())
    }
}

impl Record for Side {
    fn term(&self) -> String {
        format!("{self:?}")
    }
}

impl Record for Block {
    fn term(&self) -> String {
        match self {
            Self::Psd(n) => apply!("Psd", n),
            Self::Nonnegative(n) => apply!("Scalars", n),
            Self::Free(n) => apply!("Free", n),
        }
    }
}

impl Record for Position {
    fn term(&self) -> String {
        format!("({}, {}, {})%nat", self.block, self.row, self.column)
    }
}

impl<A: Record, B: Record> Record for (A, B) {
    fn term(&self) -> String {
        format!("({}, {})", self.0.term(), self.1.term())
    }
}

impl<T: Record> Record for Vec<T> {
    fn term(&self) -> String {
        const LONGEST_LINE: usize = 100;
        let items: Vec<String> = self.iter().map(T::term).collect();
        let is_short = items.iter().map(String::len).sum::<usize>() < LONGEST_LINE;
        if is_short { list(items) } else { lines(items) }
    }
}

/// The terms that a function makes of some items.
pub fn each<T, U: Record>(items: impl IntoIterator<Item = T>, term: impl Fn(T) -> U) -> String {
    items.into_iter().map(term).collect::<Vec<U>>().term()
}

/// An index of an array, which the library knows only as a position.
trait Index: Copy {
    fn position(self) -> Position;
}

impl Index for Position {
    fn position(self) -> Position {
        self
    }
}

impl Index for usize {
    fn position(self) -> Position {
        Position { block: self, row: 0, column: 0 }
    }
}

impl Index for (usize, usize) {
    fn position(self) -> Position {
        Position { block: 0, row: self.0.min(self.1), column: self.0.max(self.1) }
    }
}

impl<I: Index> Record for Values<I> {
    fn term(&self) -> String {
        let entry = |(index, p): &(I, Polynomial)| (index.position(), p.term());
        apply!("Values", self.denominator, each(&self.entries, entry))
    }
}

impl Record for Witness {
    fn term(&self) -> String {
        let exponents = each(&self.exponents, |&e| BigInt::from(e));
        apply!("Witness", self.pivots, self.kernel, exponents, self.factor)
    }
}

impl Record for Isolated {
    fn term(&self) -> String {
        apply!("Between", self.polynomial, self.interval.lower, self.interval.upper)
    }
}

impl Record for Rur {
    fn term(&self) -> String {
        let alpha = Isolated { polynomial: self.q.clone(), interval: self.interval.clone() };
        apply!("Rur", alpha, self.q0, FIRST_BITS)
    }
}

impl Record for Embedding {
    fn term(&self) -> String {
        apply!("Embedding", self.rur, self.constants)
    }
}

impl Record for Algebraic {
    fn term(&self) -> String {
        Expression::from(self.clone()).term()
    }
}

impl Record for Expression {
    fn term(&self) -> String {
        match self {
            Self::Number(value) => apply!("Number", value),
            Self::Isolated(root) => apply!("Isolated", root),
            Self::Variable(index) => apply!("Var", index),
            Self::Sum(terms) => apply!("Sum", terms),
            Self::Product(factors) => apply!("Product", factors),
            Self::Negation(e) => apply!("Negation", e),
            Self::Reciprocal(e) => apply!("Reciprocal", e),
            Self::Power(e, k) => apply!("Power", e, k),
            Self::Root(e, k) => apply!("Root", e, k),
            Self::Abs(e) => apply!("Abs", e),
        }
    }
}

impl Record for Comparison {
    fn term(&self) -> String {
        apply!("Compare", self.left, format!("{:?}", self.relation), self.right)
    }
}

impl Record for Statement {
    fn term(&self) -> String {
        let objective = self.objective.as_ref();
        let objective = objective.map(|(sense, e)| format!("(Some ({sense:?}, {}))", e.term()));
        let objective = objective.unwrap_or("None".to_owned());
        apply!("Statement", self.variables.len(), self.hypotheses, self.goals, objective)
    }
}

impl Record for Solution {
    fn term(&self) -> String {
        apply!("Solution", self.rur, self.values, self.names)
    }
}

fn polynomial(p: &Multivariate) -> String {
    each(p, |(monomial, c)| (monomial.term(), vec![c.clone()]))
}

impl Record for Summand {
    fn term(&self) -> String {
        apply!("Summand", self.facts, each(&self.basis, polynomial))
    }
}

impl Record for Move {
    fn term(&self) -> String {
        match self {
            Self::Split(Fact { polynomial: p, condition }) => {
                apply!("Split", apply!("Fact", polynomial(p), format!("{condition:?}")))
            }
            Self::Close(contradiction) => {
                let Contradiction { identity, field, gram } = &**contradiction;
                let (strict, summands) = (&identity.strict, &identity.summands);
                apply!(
                    "Close",
                    apply!("Contradiction", strict, summands, field, gram.values, gram.witnesses)
                )
            }
        }
    }
}
