//! Equations whose solutions have too many digits to be recognised: the choice of the variables to
//! solve for, which decides their degree, and their solution by a Gröbner basis.

use super::newton::Equations;
use super::samples;
use crate::inequality::monomial::{self, Monomial};
use crate::inequality::polynomial::Polynomial;
use sdpcert_engine::algebra::{self, System, Variables};
use sdpcert_engine::budget::Budget;
use sdpcert_engine::exact::Number;

/// With more solutions than this, their field is too dear to work in.
const MOST_SOLUTIONS: f64 = 32.0;
/// With more equations than this, no choice leaves so few, unless nearly all are linear anyway.
const MOST_EQUATIONS: usize = 24;
/// The digits that tell one real solution from another.
const BITS: u64 = 64;

impl Equations {
    /// Prefers to solve for variables that leave few solutions. Only the first few may be left free.
    pub fn with_low_degree(mut self, free: usize, all: usize) -> Self {
        if (2..=MOST_EQUATIONS).contains(&self.exact.len()) {
            let x: Vec<f64> = (0..all).map(samples::generic).collect();
            let choices = self.exact.iter().map(|p| nonlinear(p, free));
            let priced = [Vec::new()]
                .into_iter()
                .chain(choices)
                .map(|last| (self.solutions(&self.dependent_before(&x, &last)), last));
            self.last = priced.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default().1;
        }
        self
    }

    /// Bézout's bound on the number of solutions for some variables.
    fn solutions(&self, moving: &[usize]) -> f64 {
        let degree = |m: &Monomial| moving.iter().map(|&i| monomial::exponent(m, i)).sum::<u32>();
        self.exact.iter().map(|p| f64::from(p.0.keys().map(degree).fold(1, u32::max))).product()
    }

    /// The values of the moving variables at the solution nearest to a point, if there are few solutions.
    pub(super) fn eliminated(
        &self,
        x: &[f64],
        moving: &[usize],
        given: &[Number],
        budget: &Budget,
    ) -> Option<Vec<Number>> {
        if self.exact.len() > MOST_EQUATIONS || self.solutions(moving) > MOST_SOLUTIONS {
            return None;
        }
        let variables = Variables::new(moving.iter().map(|i| format!("x{i}")).collect());
        let image = |i: usize| match moving.iter().position(|&k| k == i) {
            Some(place) => Some(variables.variable(place)),
            None => Some(variables.constant(given.get(i)?.to_rational()?)),
        };
        let term = |(m, c): (&Monomial, &Number)| {
            let mut factors =
                monomial::factors(m).flat_map(|(i, k)| std::iter::repeat_n(i, k as usize));
            factors
                .try_fold(variables.constant(c.to_rational()?), |term, i| Some(&term * &image(i)?))
        };
        let equation =
            |p: &Polynomial| Some(variables.sum(p.0.iter().map(term).collect::<Option<Vec<_>>>()?));
        let equations = self.exact.iter().map(equation).collect::<Option<_>>()?;
        let rur =
            algebra::solve(&System { variables, equations, kept: moving.len() }, budget).ok()?;
        let distance = |point: Vec<malachite::Rational>| -> f64 {
            point
                .into_iter()
                .zip(moving)
                .map(|(v, &i)| (Number::from(v).to_f64() - x[i]).abs())
                .sum()
        };
        let points = rur.real_points(BITS, budget).ok()?.into_iter();
        let (root, _) = points
            .map(|(root, point)| (root, distance(point)))
            .min_by(|a, b| a.1.total_cmp(&b.1))?;
        rur.exact_point(&root, budget).ok()
    }
}

/// A few of the first variables, whose values leave a polynomial as near to linear as they can.
fn nonlinear(p: &Polynomial, free: usize) -> Vec<usize> {
    let mut chosen = Vec::new();
    loop {
        let mut counts = vec![0; free];
        for m in p.0.keys() {
            let open = monomial::factors(m).filter(|(i, _)| !chosen.contains(i));
            if open.clone().map(|(_, k)| k).sum::<u32>() > 1 {
                open.filter(|&(i, _)| i < free).for_each(|(i, k)| counts[i] += k);
            }
        }
        match (0..free).rev().max_by_key(|&i| counts[i]).filter(|&i| counts[i] > 0) {
            Some(i) => chosen.push(i),
            None => return chosen,
        }
    }
}
