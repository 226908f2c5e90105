//! Values in floating point, with an estimate of their errors. They only guide the search.

use super::ledger::{Known, Ledger};
use super::poly::{Poly, to_f64};
use sdpcert_engine::exact::bridge;
use sdpcert_kernel::proof::Condition;
use sdpcert_kernel::question::{Elementary, Function};
use std::collections::BTreeMap;

/// The relative error that is allowed for each operation: a few roundings.
const ROUNDING: f64 = 4.0 * f64::EPSILON;

#[derive(Clone, Copy)]
pub struct Approximate {
    pub value: f64,
    pub error: f64,
}

/// A polynomial in the places of a [`Program`].
#[derive(Clone)]
pub struct Formula(Vec<(f64, Vec<(usize, i32)>)>);

/// How to work out some variables from the coordinates, which have the first places.
pub struct Program {
    places: BTreeMap<usize, usize>,
    steps: Vec<(Option<Function>, Formula)>,
}

impl Approximate {
    /// Whether it meets a condition, if that is beyond doubt.
    pub fn meets(self, condition: Condition) -> Option<bool> {
        (self.value.abs() > self.error).then(|| match condition {
            Condition::Positive | Condition::Nonnegative => self.value > 0.0,
            other => other == Condition::Nonzero,
        })
    }
}

impl Formula {
    pub fn at(&self, values: &[Approximate]) -> Approximate {
        let mut sum = Approximate { value: 0.0, error: 0.0 };
        for (c, powers) in &self.0 {
            let (mut value, mut most) = (*c, c.abs());
            for &(place, k) in powers {
                let factor = values[place];
                (value, most) = (
                    value * factor.value.powi(k),
                    most * (factor.value.abs() + factor.error).powi(k),
                );
            }
            sum.value += value;
            sum.error += most * (1.0 + ROUNDING) - value.abs();
        }
        sum
    }
}

impl Program {
    pub fn new(coordinates: &[usize]) -> Self {
        Self { places: coordinates.iter().copied().zip(0..).collect(), steps: Vec::new() }
    }

    /// The formula of a polynomial. Its variables get their steps, from these equations or else from
    /// their definitions.
    pub fn compile(
        &mut self,
        p: &Poly,
        ledger: &Ledger,
        equations: &BTreeMap<usize, Known>,
    ) -> Option<Formula> {
        for v in p.variables() {
            if self.places.contains_key(&v) {
                continue;
            }
            let (function, argument) = match equations.get(&v) {
                Some(&equation) => (None, ledger.solved(v, equation)?),
                None => ledger.term(v).map(|term| {
                    (term.function.clone(), term.arguments.first().cloned().unwrap_or_default())
                })?,
            };
            let step = (function, self.compile(&argument, ledger, equations)?);
            self.steps.push(step);
            self.places.insert(v, self.places.len());
        }
        let terms = p
            .0
            .iter()
            .map(|(m, c)| (to_f64(c), m.0.iter().map(|&(v, k)| (self.places[&v], k)).collect()));
        Some(Formula(terms.collect()))
    }

    /// The value in each place. What is not defined is not a number.
    pub fn run(&self, point: &[f64]) -> Vec<Approximate> {
        let mut values = Vec::from_iter(
            point.iter().map(|&value| Approximate { value, error: ROUNDING * value.abs() }),
        );
        for (function, argument) in &self.steps {
            let x = argument.at(&values);
            values.push(function.as_ref().map_or(x, |function| {
                let value = apply(function, x.value);
                let change = |by: f64| (apply(function, x.value + by) - value).abs();
                let error = match function {
                    Function::Elementary(Elementary::Sin | Elementary::Cos) => x.error.min(2.0),
                    Function::Reciprocal | Function::Elementary(Elementary::Log)
                        if x.value.abs() <= x.error =>
                    {
                        f64::INFINITY
                    }
                    // Its slope is infinite there, and no condition of the domain marks the place.
                    Function::Root(k) if k % 2 == 1 && x.value.abs() <= x.error => f64::INFINITY,
                    _ => change(x.error).max(change(-x.error)),
                };
                Approximate { value, error: error + ROUNDING * value.abs() }
            }));
        }
        values
    }
}

fn apply(function: &Function, x: f64) -> f64 {
    match function {
        Function::Pi => std::f64::consts::PI,
        Function::Isolated(root) => to_f64(&bridge::rational(&root.interval.lower))
            .midpoint(to_f64(&bridge::rational(&root.interval.upper))),
        Function::Reciprocal => x.recip(),
        Function::Root(k) if k % 2 == 1 => x.abs().powf(f64::from(*k).recip()).copysign(x),
        Function::Root(k) => x.powf(f64::from(*k).recip()),
        Function::Elementary(Elementary::Exp) => x.exp(),
        Function::Elementary(Elementary::Log) => x.ln(),
        Function::Elementary(Elementary::Sin) => x.sin(),
        Function::Elementary(Elementary::Cos) => x.cos(),
        Function::Elementary(Elementary::Atan) => x.atan(),
        Function::Min | Function::Max => f64::NAN,
    }
}
