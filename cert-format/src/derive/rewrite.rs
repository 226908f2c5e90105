//! Rewrites monomials by the equations of reciprocals and of named quotients, and keeps the cofactors.
//!
//! As in `clear`, a parameter `u` stands for a factor, and a variable `i` for its reciprocal.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};
use sdpcert_kernel::budget::Budget;
use sdpcert_kernel::polynomial::{Monomial, Polynomial, Scaled};
use sdpcert_kernel::rejection::Result;
use std::collections::BTreeMap;

/// The exponent of each variable.
pub type Powers = BTreeMap<usize, u32>;
/// Terms with rational coefficients.
type Terms = BTreeMap<Monomial, BigRational>;

/// The equations so far.
pub struct Rewriting<'a> {
    /// The `i` of each `u` that has one.
    pub inverses: BTreeMap<usize, usize>,
    /// Each `i`, and each variable that equals a monomial.
    pub rules: BTreeMap<usize, Rule>,
    budget: &'a Budget,
}

/// `from = coefficient · to`, for two monomials, with the inference that concludes it.
pub struct Rule {
    pub from: Powers,
    pub coefficient: BigRational,
    pub to: Powers,
    pub inference: usize,
}

impl<'a> Rewriting<'a> {
    pub fn new(budget: &'a Budget) -> Self {
        Self { inverses: BTreeMap::new(), rules: BTreeMap::new(), budget }
    }

    /// Writes a polynomial that the rules and the parameters' values make zero as a combination of
    /// equations. The last may be one that those values alone make `0 = 0`.
    pub fn combination(
        &self,
        p: Scaled,
        triviality: usize,
    ) -> Result<Vec<(Polynomial, Scaled, usize)>> {
        let (mut cofactors, mut rest) = (BTreeMap::new(), Terms::new());
        for (monomial, c) in p.numerator.0 {
            let coefficient = BigRational::new(c, p.denominator.clone());
            self.reduce(coefficient, monomial.0.into_iter().collect(), &mut cofactors, &mut rest)?;
        }
        rest.retain(|_, c| !c.is_zero());

        // What is left is a monomial in the `u` and `i`, times a polynomial without any `i`.
        let net = |monomial: &Monomial, (u, i): (usize, usize)| {
            let exponent =
                |v| monomial.0.iter().find(|power| power.0 == v).map_or(0, |power| power.1);
            i64::from(exponent(u)) - i64::from(exponent(i))
        };
        let variables = rest.keys().flat_map(|monomial| &monomial.0);
        let pair = |&(v, _): &(usize, u32)| {
            let u = self.rules.get(&v).and_then(|rule| rule.from.keys().find(|&&u| u != v));
            u.map(|&u| (u, v)).or_else(|| self.inverses.get(&v).map(|&i| (v, i)))
        };
        let mut shifts: BTreeMap<_, i64> =
            variables.filter_map(pair).map(|pair| (pair, 0)).collect();
        self.budget.visit(shifts.len() * rest.len())?;
        let mut common = Powers::new();
        for (&(u, i), shift) in &mut shifts {
            *shift = rest.keys().map(|monomial| net(monomial, (u, i))).min().unwrap_or(0);
            common.extend(exponent(if *shift > 0 { u } else { i }, shift.abs()));
        }
        let (mut cleared, mut cancelled) = (Terms::new(), Terms::new());
        for (monomial, coefficient) in &rest {
            let mut powers: Powers = monomial.0.iter().copied().collect();
            for (&(u, i), shift) in &shifts {
                powers.retain(|&v, _| v != u && v != i);
                powers.extend(exponent(u, net(monomial, (u, i)) - shift));
            }
            cleared.insert(Monomial(powers.clone().into_iter().collect()), coefficient.clone());
            common.iter().for_each(|(&v, k)| *powers.entry(v).or_default() += k);
            self.reduce(-coefficient, powers, &mut cofactors, &mut cancelled)?;
        }

        let mut combination = Vec::new();
        for (variable, cofactor) in cofactors {
            let rule = &self.rules[&variable];
            combination.push((
                rule.equation(self.budget)?,
                scaled(cofactor, self.budget)?,
                rule.inference,
            ));
        }
        let Scaled { numerator, denominator } = scaled(cleared, self.budget)?;
        combination.push((
            numerator,
            term(&BigRational::new(BigInt::one(), denominator), &common),
            triviality,
        ));
        Ok(combination)
    }

    /// Applies the rules to a term for as long as one fits. Adds the result to `rest`, and the
    /// multiples of their equations that make up the difference to `cofactors`.
    fn reduce(
        &self,
        mut coefficient: BigRational,
        mut powers: Powers,
        cofactors: &mut BTreeMap<usize, Terms>,
        rest: &mut Terms,
    ) -> Result<()> {
        let monomial = |powers: &Powers| Monomial(powers.iter().map(|(&v, &k)| (v, k)).collect());
        loop {
            let rules = powers.keys().filter_map(|variable| self.rules.get_key_value(variable));
            let mut fitting =
                rules.filter(|(_, rule)| rule.from.keys().all(|v| powers.contains_key(v)));
            let Some((&variable, rule)) = fitting.next() else { break };
            rule.from.keys().for_each(|v| *powers.entry(*v).or_insert(1) -= 1);
            powers.retain(|_, k| *k > 0);
            let others = monomial(&powers);
            others.keep(coefficient.numer(), self.budget)?;
            self.budget.gcd(coefficient.numer(), coefficient.denom())?;
            *cofactors.entry(variable).or_default().entry(others).or_default() +=
                &coefficient / rule.coefficient.denom();
            coefficient *= &rule.coefficient;
            rule.to.iter().for_each(|(&v, k)| *powers.entry(v).or_default() += k);
        }
        *rest.entry(monomial(&powers)).or_default() += coefficient;
        Ok(())
    }
}

impl Rule {
    /// `from - coefficient · to`, times the coefficient's denominator.
    pub fn equation(&self, budget: &Budget) -> Result<Polynomial> {
        term(&BigRational::one(), &self.from).minus(&term(&self.coefficient, &self.to), budget)
    }
}

/// A variable with an exponent, if that is positive.
fn exponent(variable: usize, k: i64) -> Option<(usize, u32)> {
    u32::try_from(k).ok().filter(|&k| k > 0).map(|k| (variable, k))
}

/// `coefficient · prod powers`.
pub fn term(coefficient: &BigRational, powers: &Powers) -> Scaled {
    let monomial = Monomial(powers.iter().map(|(&variable, &k)| (variable, k)).collect());
    let numerator = Polynomial::term(monomial, coefficient.numer().clone());
    Scaled { numerator, denominator: coefficient.denom().clone() }
}

fn scaled(terms: Terms, budget: &Budget) -> Result<Scaled> {
    let terms = terms.into_iter().map(|(monomial, c)| term(&c, &monomial.0.into_iter().collect()));
    Scaled::sum(&terms.collect::<Vec<_>>(), budget)
}
