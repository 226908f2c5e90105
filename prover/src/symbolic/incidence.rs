//! The incidence system `A(X) = b`, `X [Y; I] = 0`, whose solutions have rank at most `|ι|`.

use super::unknowns::{Profile, Unknowns, echelon};
use malachite::Rational;
use malachite::base::num::basic::traits::{One, Zero};
use sdpcert_engine::algebra::{Coefficient, Polynomial, System, Variables};
use sdpcert_engine::exact::Number;
use std::collections::BTreeMap;

/// The incidence system with its linear equations eliminated.
#[derive(Clone, Debug)]
pub struct Incidence {
    /// The paper's `F`. Its variables are `Y`, then the entries of `X` that remain, which are kept.
    pub system: System,
    /// Every entry of `X`, as an affine function of those that remain.
    pub entries: Vec<Polynomial>,
}

impl Incidence {
    /// The system for a profile, with some entries of `X` fixed. `None` if its linear equations
    /// contradict each other.
    pub fn new(
        unknowns: &Unknowns,
        profile: &Profile,
        fixed: &BTreeMap<usize, Rational>,
    ) -> Option<Self> {
        let (mut names, mut kernel) = unknowns.kernel(profile);
        let zeros = kernel.extract_if(.., |equation| equation.terms.len() == 1);
        let values =
            zeros.map(|equation| (equation.terms[0].0, Rational::ZERO)).chain(fixed.clone());
        let assignments =
            values.map(|(entry, value)| unknowns.linear([(entry, Rational::ONE)], value));
        let (rows, pivots) = echelon(assignments.chain(unknowns.constraints.iter().cloned()));
        let count = unknowns.entries.len();
        if pivots.contains(&count) {
            return None;
        }
        // A free scalar that is not a pivot bears only on other free scalars. It is set to 0.
        let remaining: Vec<_> =
            (unknowns.free_scalars..count).filter(|entry| !pivots.contains(entry)).collect();
        let first = names.len();
        names.extend(remaining.iter().map(|&entry| unknowns.entry_name(entry)));
        let variables = Variables::new(names);

        let mut entries = vec![variables.constant(0); count];
        for (&entry, variable) in remaining.iter().zip(first..) {
            entries[entry] = variables.variable(variable);
        }
        for (row, &pivot) in rows.iter().zip(&pivots) {
            let others = variables.sum(
                remaining
                    .iter()
                    .map(|&entry| entries[entry].scale(&Coefficient(row[entry].clone()))),
            );
            entries[pivot] = &variables.constant(row[count].clone()) - &others;
        }
        let term = |&(entry, weight): &(usize, Option<usize>)| {
            &entries[entry]
                * &weight.map_or_else(|| variables.constant(1), |y| variables.variable(y))
        };
        let needed = kernel.iter().filter(|equation| !equation.implied);
        let equations =
            needed.map(|equation| variables.sum(equation.terms.iter().map(term))).collect();
        let mut system = System { variables, equations, kept: remaining.len() };
        system.drop_dependent_equations();
        Some(Self { system, entries })
    }

    /// All entries of `X`, given those that remain.
    pub fn matrix(&self, remaining: &[Number]) -> Vec<Number> {
        let value = |entry: &Polynomial| {
            let mut sum = Number::ZERO;
            for (monomial, coefficient) in &entry.terms {
                // The entries that remain are the last variables.
                let mut powers = monomial.exps().iter().rev().zip(remaining.iter().rev());
                let variable = powers.find(|(power, _)| **power > 0).map(|(_, value)| value);
                sum.add_product(&coefficient.0.clone().into(), variable.unwrap_or(&Number::ONE));
            }
            sum
        };
        self.entries.iter().map(value).collect()
    }
}
