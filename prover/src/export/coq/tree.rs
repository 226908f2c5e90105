//! A certificate as the text that `coq/theories/Reflection.v` reads: a tree of integers.

use crate::export::assistant::lemma::Lemma;
use crate::export::assistant::proof::{Atom, Certificate, Literal, Reason};
use crate::export::assistant::variables::{Operation, zero};
use crate::export::join;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::One;
use sdpcert_kernel::polynomial::{Polynomial, Scaled};
use sdpcert_kernel::proof::{Fact, Identity, Rur, Summand, Values, Witness};
use sdpcert_kernel::question::Position;

/// What is a number in hexadecimal, or a list in parentheses.
pub trait Tree {
    fn text(&self) -> String;
}

macro_rules! node {
    ($($item:expr),*) => { format!("({})", [$($item.text()),*].join(" ")) };
}

/// A tree that has been written already.
impl Tree for String {
    fn text(&self) -> String {
        self.clone()
    }
}

macro_rules! leaves {
    ($($kind:ty)*) => {$(
        impl Tree for $kind {
            fn text(&self) -> String {
                format!("{:x}", BigInt::from(self.clone()))
            }
        }
    )*};
}
leaves!(u8 i32 u32 usize BigInt);

impl<T: Tree> Tree for Vec<T> {
    fn text(&self) -> String {
        each(self, T::text)
    }
}

impl<A: Tree, B: Tree> Tree for (A, B) {
    fn text(&self) -> String {
        node!(self.0, self.1)
    }
}

fn each<T>(items: impl IntoIterator<Item = T>, text: impl Fn(T) -> String) -> String {
    format!("({})", join(items.into_iter().map(text), " "))
}

impl Tree for BigRational {
    fn text(&self) -> String {
        node!(self.numer(), self.denom())
    }
}

impl Tree for Polynomial {
    fn text(&self) -> String {
        each(&self.0, |(monomial, c)| {
            let powers = monomial.0.iter().flat_map(|(v, k)| [v.text(), k.text()]);
            each([c.text()].into_iter().chain(powers), |text| text)
        })
    }
}

impl Tree for Scaled {
    fn text(&self) -> String {
        node!(self.numerator, self.denominator)
    }
}

impl Tree for Fact {
    fn text(&self) -> String {
        node!(self.condition as u8, self.polynomial)
    }
}

impl Tree for Position {
    fn text(&self) -> String {
        node!(self.block, self.row, self.column)
    }
}

impl<Index: Tree> Tree for Values<Index> {
    fn text(&self) -> String {
        node!(self.denominator, self.entries)
    }
}

impl Tree for Rur {
    fn text(&self) -> String {
        match &self.q0[..] {
            [one] if one.is_one() && self.q == [BigInt::ZERO, BigInt::one()] => 0.text(),
            _ => node!(self.q, self.q0, node!(self.interval.lower, self.interval.upper)),
        }
    }
}

impl Tree for Witness {
    fn text(&self) -> String {
        match self.pivots == [0] && self.kernel.entries.is_empty() {
            true => 0.text(),
            false => node!(self.pivots, self.kernel, self.exponents, self.factor),
        }
    }
}

impl Tree for Summand {
    fn text(&self) -> String {
        node!(self.facts, self.basis)
    }
}

impl Tree for Identity {
    fn text(&self) -> String {
        node!(self.strict, self.summands, self.numbers.rur, self.coefficients, self.witnesses)
    }
}

impl Tree for (Operation, [Scaled; 2]) {
    fn text(&self) -> String {
        let (tag, index) = match self.0 {
            Operation::Atom(index) => (0, index),
            Operation::Integer(index) => (1, index),
            // This is read as the inverse of 0, for which no term looks.
            Operation::Absent => (11, 0),
            Operation::Pi => (2, 0),
            Operation::Inverse => (3, 0),
            Operation::Root => (4, 0),
            Operation::Max => (5, 0),
            Operation::Elementary(f) => (6 + f as u8, 0),
        };
        node!(tag, index, self.1[0], self.1[1])
    }
}

impl Tree for Atom {
    fn text(&self) -> String {
        match self {
            Self::Fact(fact) => fact.text(),
            Self::Part(path) => node!(4, each(path.iter().rev(), u8::text)),
        }
    }
}

impl Tree for Certificate {
    fn text(&self) -> String {
        let inferences = each(&self.inferences, |(literals, reason)| {
            let clause = each(literals, |literal| literal.number().text());
            match reason {
                Reason::Statement => node!(0, clause),
                Reason::Connectives => node!(1, clause),
                Reason::Reading => node!(2, clause),
                Reason::Law(v, _) => node!(3, clause, node!(v), zero()),
                Reason::RootOfSquare(v, base) => node!(3, clause, node!(v), base),
                Reason::Congruence(v, w) => node!(3, clause, node!(v, w), zero()),
                Reason::Related(variables) => node!(3, clause, variables, zero()),
                Reason::Taylor(v, axiom) => node!(4, clause, v, axiom / 2 - 1, axiom % 2),
                Reason::Integer(p) => node!(5, clause, p),
                Reason::Identity(Lemma { facts, identity, values }) => {
                    let facts = each(facts.iter().zip(literals), |it| supposed(it, self));
                    node!(6, clause, facts, identity, values)
                }
                Reason::Propagation(premises) => node!(7, clause, premises),
            }
        });
        node!(self.variables, self.atoms, inferences)
    }
}

/// A fact of an identity; or just the factor, if it is a multiple of its literal's negation.
fn supposed((fact, literal): (&Fact, &Literal), certificate: &Certificate) -> String {
    let factor = certificate.fact(!*literal).and_then(|Fact { polynomial, condition }| {
        let factor = &fact.polynomial.0.first()?.1 / &polynomial.0.first()?.1;
        let terms = polynomial.0.into_iter().map(|(monomial, c)| (monomial, c * &factor));
        (condition.of(Polynomial(terms.collect())) == *fact).then_some(factor)
    });
    factor.map_or_else(|| fact.text(), |factor| factor.text())
}
