//! Identities with rational coefficients, in which each summand is one product.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use sdpcert_kernel::polynomial::Polynomial;
use sdpcert_kernel::proof::{Identity, Numbers, Reason, Rur, Summand, Values, Witness};
use sdpcert_kernel::question::{Interval, Position};

/// A coefficient, times some facts, times a polynomial or its square.
pub struct Product {
    /// The facts, by their places in the clause.
    pub facts: Vec<usize>,
    /// The polynomial.
    pub polynomial: Polynomial,
    /// The coefficient, which is not zero.
    pub coefficient: BigRational,
    /// Whether the polynomial is squared, as it must be unless a fact is an equation.
    pub is_squared: bool,
}

/// The reason that the product of the `strict` facts and these summands add up to zero.
pub fn identity(strict: Vec<usize>, products: Vec<Product>) -> Reason {
    fn values<T>(denominator: BigInt) -> Values<T> {
        Values { denominator, entries: Vec::new() }
    }
    let denominators = products.iter().map(|product| product.coefficient.denom());
    let lcm = |all: BigInt, next: &BigInt| match (&all % next).is_zero() {
        true => all,
        false => all.lcm(next),
    };
    let mut coefficients = values(denominators.fold(BigInt::one(), lcm));
    let (mut summands, mut witnesses) = (Vec::new(), Vec::new());
    for (block, product) in products.into_iter().enumerate() {
        let Product { facts, polynomial, coefficient, is_squared } = product;
        let numerator = coefficient.numer() * (&coefficients.denominator / coefficient.denom());
        witnesses.extend((is_squared && numerator.is_positive()).then(|| Witness {
            pivots: vec![0],
            kernel: values(BigInt::one()),
            exponents: vec![0],
            factor: vec![Vec::new()],
        }));
        coefficients.entries.push((Position { block, row: 0, column: 0 }, vec![numerator]));
        summands.push(Summand { facts, basis: vec![polynomial] });
    }
    let interval = Interval { lower: -BigRational::one(), upper: BigRational::one() };
    let rur = Rur { q: vec![BigInt::zero(), BigInt::one()], q0: vec![BigInt::one()], interval };
    let numbers = Numbers { rur, values: values(BigInt::one()), roots: Vec::new() };
    let constants = Vec::new();
    Reason::Identity(
        Identity { strict, summands, constants, numbers, coefficients, witnesses }.into(),
    )
}
