//! The structure of a chart that keeps its Gram problems small: equations, permutations and signs.

use crate::inequality::argument::Shared;
use crate::inequality::case::Case;
use crate::inequality::chart::Chart;
use crate::inequality::monomial::{self, Monomial};
use crate::inequality::polynomial::Polynomial;
use crate::inequality::symmetry::{self, Symmetry};
use sdpcert_engine::exact::{Number, Vector, combine};
use sdpcert_format::semialgebraic::Condition;
use std::collections::HashMap;
use std::rc::Rc;

/// The polynomials of a chart, modulo some of its equations.
pub struct Ring {
    pub chart: Chart,
    /// The equations that are divided by. Their leading terms are coprime, so they are a Gröbner basis.
    pub rules: Vec<Shared>,
    /// The other equations, and those whose leading terms would break a symmetry. They need multipliers.
    pub equations: Vec<usize>,
    /// The symmetries that keep the leading terms.
    pub group: Vec<Symmetry>,
    /// A basis, in echelon form, of the exponents of all terms of the facts modulo 2.
    parities: Vec<Monomial>,
}

impl Ring {
    pub fn new(chart: Chart) -> Self {
        let case = &chart.case;
        let mut movable = case.plain_variables();
        movable.retain(|&i| Some(i) != chart.unit);
        let mut group = symmetry::group(case, &movable);
        let lead = |k: usize| case.facts[k].polynomial.0.keys().next_back();
        let mut zeros: Vec<usize> =
            (0..case.facts.len()).filter(|&k| case.facts[k].condition == Condition::Zero).collect();
        zeros.sort_by_key(|&k| case.facts[k].root().is_none());
        let (mut rules, mut equations, mut leads) =
            (Vec::new(), Vec::new(), Vec::<&Monomial>::new());
        for (k, own) in zeros.into_iter().filter_map(|k| Some((k, lead(k)?))) {
            let is_kept =
                |g: &Symmetry| lead(g.facts[k]) == Some(&monomial::renamed(own, &g.variables));
            let is_coprime = |other: &&Monomial| other.iter().zip(own).all(|(a, b)| a * b == 0);
            if leads.iter().all(is_coprime) && group.iter().all(is_kept) {
                leads.push(own);
                rules.push(case.facts[k].polynomial.clone());
            } else {
                equations.push(k);
            }
        }
        group.retain(|g| equations.iter().all(|&k| equations.contains(&g.facts[k])));
        let mut ring = Self { chart, rules, equations, group, parities: Vec::new() };
        for fact in ring.chart.case.facts.clone() {
            for m in fact.polynomial.0.keys() {
                let moving = m
                    .iter()
                    .zip(&ring.case().weights)
                    .map(|(&k, &weight)| if weight > 0 { k } else { 0 });
                let m = &moving.collect::<Vec<_>>();
                ring.parities.extend(Some(ring.sign_class(m)).filter(|class| !class.is_empty()));
            }
        }
        ring
    }

    pub fn case(&self) -> &Case {
        &self.chart.case
    }

    /// The leading terms of the rules.
    pub fn leads(&self) -> impl Iterator<Item = &Monomial> {
        self.rules.iter().filter_map(|rule| rule.0.keys().next_back())
    }

    /// The monomials of a degree that no rule reduces.
    pub fn basis(&self, degree: i64) -> Vec<Monomial> {
        let mut basis = monomial::all(&self.case().weights, degree);
        basis.retain(|m| !self.leads().any(|lead| monomial::divides(lead, m)));
        basis
    }

    /// Their number, by inclusion and exclusion.
    pub fn dimension(&self, degree: i64) -> f64 {
        let weights = &self.case().weights;
        let mut counts: Vec<f64> = (0..=degree).map(|d| monomial::count(weights, d)).collect();
        for step in self.leads().map(|lead| monomial::degree(lead, weights) as usize) {
            (step..counts.len()).rev().for_each(|d| counts[d] -= counts[d - step]);
        }
        counts.pop().unwrap_or(0.0)
    }

    /// Two monomials have one class if no change of signs that keeps the facts tells them apart.
    /// A Gram matrix needs no entry between different classes.
    pub fn sign_class(&self, monomial: &[u32]) -> Monomial {
        let parity = |m: &[u32]| monomial::trimmed(m.iter().map(|k| k % 2).collect());
        self.parities.iter().fold(parity(monomial), |class, row| {
            match monomial::exponent(&class, row.len() - 1) {
                0 => class,
                _ => parity(&monomial::product(&class, row)),
            }
        })
    }
}

/// Numbers the equations of a Gram problem: one for each orbit of monomials that no rule reduces.
///
/// If the coefficients of a polynomial add up to 0 on each orbit, the sum of its images is 0.
pub struct Rows<'a> {
    ring: &'a Ring,
    known: HashMap<Monomial, Rc<Vector>>,
    pub count: usize,
}

impl<'a> Rows<'a> {
    pub fn new(ring: &'a Ring) -> Self {
        Self { ring, known: HashMap::new(), count: 0 }
    }

    /// The share of `monomial · p` in each equation.
    pub fn of(&mut self, monomial: &[u32], p: &Polynomial) -> Vector {
        let mut shares = Vec::new();
        for (m, c) in &p.0 {
            shares.extend(
                self.of_monomial(monomial::product(monomial, m))
                    .iter()
                    .map(|(row, share)| (*row, share * c)),
            );
        }
        combine(shares)
    }

    fn of_monomial(&mut self, monomial: Monomial) -> Rc<Vector> {
        if let Some(known) = self.known.get(&monomial) {
            return known.clone();
        }
        let reduced = self.ring.rules.iter().find_map(|rule| {
            let (lead, c) = rule.0.last_key_value()?;
            let (rest, mut tail) =
                (monomial::quotient(&monomial, lead)?, rule.scaled(&-&c.inverse()?));
            tail.0.pop_last();
            Some((rest, tail))
        });
        let shares = Rc::new(match reduced {
            Some((rest, tail)) => self.of(&rest, &tail),
            None => {
                self.count += 1;
                vec![(self.count - 1, Number::ONE)]
            }
        });
        for g in &self.ring.group {
            self.known.insert(monomial::renamed(&monomial, &g.variables), shares.clone());
        }
        shares
    }
}
