//! Raises both sides of the goal to a power, to be rid of a root.
//!
//! If `G = X - Y > 0` and `Y >= 0`, then `X^k - Y^k = sum_(i > 0) binomial(k, i) G^i Y^(k-i) > 0`.

use super::{Case, Fact, Role};
use crate::inequality::argument::{Argument, Identity, Shared, Squares, product};
use crate::inequality::monomial;
use crate::inequality::polynomial::Polynomial;
use num_integer::{Integer, binomial};
use sdpcert_engine::exact::Number;
use sdpcert_format::semialgebraic::Condition;
use std::rc::Rc;

/// No side is raised to a higher power, or if its power might have more terms than this.
const HIGHEST_POWER: u32 = 6;
const MOST_TERMS: f64 = 2e4;

/// A case whose goal has been raised to a power.
pub struct Raised {
    /// `Y`, which has yet to be proved nonnegative.
    pub less: Shared,
    /// The new goal.
    pub goal: Shared,
    /// The argument against its not being positive.
    pub argument: Argument,
    pub case: Case,
}

/// A goal as the sum of a part that a power simplifies and a rest, and that power.
type Parting = (Polynomial, u32);

impl Case {
    /// Removes one of these roots; or else an irrational constant, or what keeps an equation from
    /// making the goal homogeneous.
    pub fn raised(&self, roots: &[usize]) -> Option<Raised> {
        let goal = &self.goal().filter(|goal| goal.condition == Condition::Positive)?.polynomial;
        let multiple = |v: usize| {
            let terms = goal.0.iter().filter(|(m, _)| monomial::exponent(m, v) > 0);
            (goal.degree_in(v) == 1)
                .then(|| terms.map(|(m, c)| (m.clone(), c.clone())).collect::<Polynomial>())
        };
        let by_root = self.facts.iter().rev().find_map(|fact| {
            let root = fact.root().filter(|root| roots.contains(root))?;
            self.raise(
                goal,
                (multiple(root)?, fact.polynomial.degree_in(root)),
                Some((root, &fact.polynomial)),
            )
        });
        let by_constant = |(v, value): (usize, &Option<Number>)| {
            let value = value.as_ref()?;
            let mut powers =
                std::iter::successors(Some(value.clone()), |power| Some(power * value))
                    .zip(1..=HIGHEST_POWER);
            let k = powers.find(|(power, _)| power.field().is_none())?.1;
            self.raise(goal, (multiple(v)?, k), None)
        };
        by_root
            .or_else(|| self.constants.iter().enumerate().find_map(by_constant))
            .or_else(|| self.raise(goal, self.by_degree(goal)?, None))
    }

    /// The higher of a goal's two homogeneous parts, and the power after which an equation can make up the difference.
    fn by_degree(&self, goal: &Polynomial) -> Option<Parting> {
        let (weights, top) = (&self.weights, goal.degree(&self.weights));
        let highest = goal.0.iter().filter(|(m, _)| monomial::degree(m, weights) == top);
        let highest: Polynomial = highest.map(|(m, c)| (m.clone(), c.clone())).collect();
        let rest = Some(goal - &highest).filter(|rest| rest.is_homogeneous(weights))?;
        let step = self.hypotheses().find_map(|(_, equation)| {
            let unit = &*equation - &Polynomial::constant(equation.coefficient(&[]));
            (unit != *equation && unit.is_homogeneous(weights)).then(|| unit.degree(weights))
        })?;
        Some((highest, u32::try_from(step / step.gcd(&(top - rest.degree(weights))).max(1)).ok()?))
    }

    fn raise(
        &self,
        goal: &Shared,
        (part, k): Parting,
        root: Option<(usize, &Shared)>,
    ) -> Option<Raised> {
        let rest = &**goal - &part;
        let is_negative = |p: &Polynomial| p.0.values().map(Number::to_f64).sum::<f64>() < 0.0;
        let (greater, less) = if is_negative(&part) { (rest, -&part) } else { (part, -&rest) };
        let terms = |p: &Polynomial| {
            let variables = (0..self.weights.len()).filter(|&i| p.degree_in(i) > 0).count();
            let ones = vec![1; self.weights.len()];
            let dense = monomial::count(&vec![1; variables + 1], p.degree(&ones) * i64::from(k));
            dense.min(monomial::count(&vec![1; p.0.len()], k.into()))
        };
        if !(2..=HIGHEST_POWER).contains(&k)
            || greater.is_zero()
            || less.is_zero()
            || terms(&greater).max(terms(&less)) > MOST_TERMS
        {
            return None;
        }
        let (mut difference, mut factors) = (&greater.pow(k) - &less.pow(k), Vec::new());
        if let Some((root, equation)) = root {
            // With `r^k D = N`, the difference is multiplied by `D`.
            let divisor = equation.coefficients_in(root).pop()?;
            factors = self.positive_factors(&divisor)?;
            difference = &difference * &product(&factors);
            let quotient = difference.coefficients_in(root).get(k as usize)?.over(&divisor)?;
            difference = &difference - &(&quotient * equation);
        }
        let (new, scale) = difference.primitive();
        let (less, new) = (Rc::new(less), Rc::new(new));
        let powers = |i: u32| {
            [vec![goal.clone(); i as usize], vec![less.clone(); (k - i) as usize], factors.clone()]
                .concat()
        };
        let mut squares: Vec<_> =
            (1..k).map(|i| Squares::product(i64::from(binomial(k, i)).into(), powers(i))).collect();
        squares.push(Squares::product(scale.inverse()?, vec![Rc::new(-&*new)]));
        let identity = Identity { positive: powers(k), squares, ..Identity::default() };
        let argument =
            Argument::Close(identity.modulo(root.map(|root| root.1.clone()).as_slice())?);

        let mut case = self.with(Fact::new(new.clone(), Condition::Positive, Role::Goal));
        if let Some((root, _)) = root {
            let is_own = |fact: &Fact| {
                fact.root() == Some(root) || fact.polynomial.as_variable() == Some(root)
            };
            if case.facts.iter().all(|fact| is_own(fact) || fact.polynomial.degree_in(root) == 0) {
                case.facts.retain(|fact| !is_own(fact));
            }
        }
        Some(Raised { less, goal: new, argument, case })
    }
}
