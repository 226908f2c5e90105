//! Polynomial systems over the rationals, and their text in msolve's format.

use super::{Coefficient, Polynomial, Variables, generic_integers};
use malachite::Natural;
use malachite::base::num::arithmetic::traits::Lcm;
use malachite::base::num::basic::traits::One;
use polycore::sample::Rng;
use polycore::{Monomial, Order, Poly};
use std::collections::HashMap;

/// Polynomial equations, of whose solutions only the last few coordinates are wanted.
#[derive(Clone, Debug)]
pub struct System {
    /// The unknowns.
    pub variables: Variables,
    /// The polynomials that must vanish.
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
