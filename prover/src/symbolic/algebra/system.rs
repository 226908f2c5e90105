//! Polynomial systems over the rationals, and their text in msolve's format.

use crate::exact::bridge;
use malachite::base::num::arithmetic::traits::Lcm;
use malachite::base::num::basic::traits::{One, Zero};
use malachite::{Natural, Rational};
use polycore::sample::Rng;
use polycore::{Monomial, Order, ParseError, Poly, Ring};
use std::collections::HashMap;
use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Sub};

/// A rational number, with the traits that `polycore` asks of a field.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Coefficient(pub Rational);

macro_rules! forward {
    ($($operator:ident $method:ident),*) => {$(
        impl $operator for Coefficient {
            type Output = Self;
            fn $method(self, other: Self) -> Self {
                Self(self.0.$method(other.0))
            }
        }
    )*};
}
forward!(Add add, Sub sub, Mul mul, Div div);

impl Neg for Coefficient {
    type Output = Self;
    fn neg(self) -> Self {
        Self(-self.0)
    }
}

impl num_traits::Zero for Coefficient {
    fn zero() -> Self {
        Self(Rational::ZERO)
    }
    fn is_zero(&self) -> bool {
        self.0 == 0
    }
}

impl num_traits::One for Coefficient {
    fn one() -> Self {
        Self(Rational::ONE)
    }
}

impl fmt::Display for Coefficient {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// A polynomial in several variables, its terms in graded reverse lexicographic order.
pub type Polynomial = Poly<Coefficient>;

/// The names of a system's variables, from the greatest in the monomial order to the least.
#[derive(Clone, Debug)]
pub struct Variables(Ring);

impl Variables {
    pub fn new(names: Vec<String>) -> Self {
        let order = Order::GRevLex;
        Self(Ring { names, order })
    }

    pub fn names(&self) -> &[String] {
        &self.0.names
    }

    pub fn count(&self) -> usize {
        self.0.nvars()
    }

    pub fn constant(&self, value: impl Into<Rational>) -> Polynomial {
        Poly::constant(Coefficient(value.into()), self.count(), Order::GRevLex)
    }

    pub fn variable(&self, index: usize) -> Polynomial {
        Poly::var(index, self.count(), Order::GRevLex)
    }

    pub fn sum(&self, summands: impl IntoIterator<Item = Polynomial>) -> Polynomial {
        let terms = summands.into_iter().flat_map(|summand| summand.terms);
        Poly::new(terms.collect(), self.count(), Order::GRevLex)
    }

    /// `sum_i c_i v_i`.
    pub fn linear_form(&self, coefficients: &[i64]) -> Polynomial {
        let terms = coefficients.iter().zip(0..);
        self.sum(terms.map(|(&c, index)| &self.constant(c) * &self.variable(index)))
    }

    pub fn show(&self, polynomial: &Polynomial) -> String {
        self.0.show(polynomial)
    }

    /// Reads polynomials that are separated by commas.
    pub fn parse(&self, text: &str) -> Result<Vec<Polynomial>, ParseError> {
        let lift = |digits| Coefficient(bridge::integer(&digits).into());
        let items = text.split(',').filter(|item| !item.trim().is_empty());
        items.map(|item| self.0.parse_with(item, &lift, &[])).collect()
    }
}

/// Polynomial equations, of whose solutions only the last few coordinates are wanted.
#[derive(Clone, Debug)]
pub struct System {
    pub variables: Variables,
    pub equations: Vec<Polynomial>,
    /// How many of the last variables the solutions are projected to.
    pub kept: usize,
}

/// The size of the entries of `u`. A choice is bad only on a hyperplane for each point, and the
/// answer does not depend on it.
const NORMALISER_BOUND: u64 = 999_999;

impl System {
    /// Drops each equation that is a linear combination of those before it.
    pub fn drop_dependent_equations(&mut self) {
        let mut echelon: HashMap<Monomial, Polynomial> = HashMap::new();
        self.equations.retain(|equation| {
            let mut rest = equation.clone();
            while let Some((monomial, coefficient)) = rest.lt().cloned() {
                let Some(row) = echelon.get(&monomial) else {
                    echelon.insert(monomial, rest.monic());
                    return true;
                };
                rest = &rest - &row.scale(&coefficient);
            }
            false
        });
    }

    /// The Lagrange system `f = 0`, `zᵀ J(φ, f) = 0`, `zᵀ u = 1`, for a random `u`.
    ///
    /// It projects to the singular points of `f = 0` and the critical points of `φ`
    /// on the rest. An isolated real solution is always one of these.
    pub fn lagrange(&self, phi: &Polynomial, random: &mut Rng) -> Self {
        let multipliers = self.equations.len() + 1;
        let names = (0..multipliers).map(|index| format!("z{index}"));
        let variables = Variables::new(names.chain(self.variables.names().to_vec()).collect());
        let u = generic_integers(random, multipliers, NORMALISER_BOUND);

        let widen = |equation: &Polynomial| {
            let terms = equation.terms.iter().map(|(monomial, coefficient)| {
                let exponents = [&vec![0; multipliers], monomial.exps()].concat();
                (Monomial::new(exponents), coefficient.clone())
            });
            Poly::new(terms.collect(), variables.count(), Order::GRevLex)
        };
        let rows: Vec<_> = [phi].into_iter().chain(&self.equations).map(widen).collect();
        let stationarity = (multipliers..variables.count()).map(|column| {
            let products = rows.iter().enumerate();
            variables.sum(products.map(|(z, row)| &variables.variable(z) * &row.derivative(column)))
        });
        let mut equations = rows[1..].to_vec();
        equations.extend(stationarity);
        equations.push(&variables.linear_form(&u) - &variables.constant(1));
        Self { variables, equations, kept: self.kept }
    }

    /// The same equations without denominators, and without those that read `0 = 0`.
    pub fn integer_equations(&self) -> impl Iterator<Item = Polynomial> {
        let nonzero = self.equations.iter().filter(|equation| !equation.is_zero());
        nonzero.map(|equation| {
            let denominators = equation.terms.iter().map(|(_, c)| c.0.denominator_ref());
            equation.scale(&Coefficient(denominators.fold(Natural::ONE, Lcm::lcm).into()))
        })
    }

    /// The equations with integer coefficients, separated by `separator`.
    pub fn list(&self, separator: &str) -> String {
        let equations = self.integer_equations().map(|equation| self.variables.show(&equation));
        equations.collect::<Vec<_>>().join(separator).replace(' ', "")
    }

    /// An input file for msolve: the variables, the characteristic, and the equations.
    pub fn to_msolve(&self) -> String {
        format!("{}\n0\n{}\n", self.variables.names().join(","), self.list(",\n"))
    }
}

/// Random nonzero integers of size at most `bound`.
pub fn generic_integers(random: &mut Rng, count: usize, bound: u64) -> Vec<i64> {
    let mut draw = || {
        let size = random.nonzero(bound + 1).cast_signed();
        if random.next_u64().is_multiple_of(2) { size } else { -size }
    };
    (0..count).map(|_| draw()).collect()
}
