//! Expressions in doubles, for a quick look at many points.
//!
//! A gradient is found by going through the steps backwards. So it costs a few evaluations however
//! many variables there are, and touches only those that occur.

use sdpcert_engine::exact::{Field, Number, bridge};
use sdpcert_format::expression::{Expression, Isolated};
use std::cell::RefCell;

/// A value, and the size that it would have if nothing cancelled.
pub type Sized = [f64; 2];

/// An [`Expression`] whose numbers are rounded.
#[derive(Default)]
pub struct Formula {
    /// Each uses the results of earlier ones, and the last gives the value.
    steps: Vec<Step>,
    /// The size at a point with coordinates near 1, against which a value is large or small.
    pub unit: f64,
    /// Room for the result of each step, and for the derivative by it.
    room: RefCell<[Vec<Sized>; 2]>,
}

#[derive(Clone, Copy)]
enum Step {
    Number(f64),
    /// A multiple of the variable with this index.
    Variable(usize, f64),
    Sum(usize, usize),
    Product(usize, usize),
    Power(usize, i32),
    /// An even root of a negative number counts as 0, so that a search may cross the boundary.
    Root(usize, u32),
    Abs(usize),
}

impl Formula {
    /// A multiple of an expression, in which each variable `i` is `scales[i]` times a coordinate.
    pub fn new(factor: f64, expression: &Expression, scales: &[f64]) -> Self {
        let mut formula = Self::default();
        let own = formula.add(expression, scales);
        formula.multiply(own, factor);
        let [_, size] = formula.evaluate(super::samples::generic);
        Self { unit: if size.is_normal() { size } else { 1.0 }, ..formula }
    }

    fn push(&mut self, step: Step) -> usize {
        self.steps.push(step);
        self.steps.len() - 1
    }

    fn multiply(&mut self, step: usize, factor: f64) -> usize {
        let factor = self.push(Step::Number(factor));
        self.push(Step::Product(step, factor))
    }

    /// Adds the steps of an expression, and returns the one that gives its value.
    fn add(&mut self, expression: &Expression, scales: &[f64]) -> usize {
        let operands: Vec<_> = expression.operands().iter().map(|e| self.add(e, scales)).collect();
        let mut fold = |join: fn(usize, usize) -> Step, empty| {
            let all = operands.iter().copied().reduce(|a, b| self.push(join(a, b)));
            all.unwrap_or_else(|| self.push(Step::Number(empty)))
        };
        let step = match expression {
            Expression::Sum(_) => return fold(Step::Sum, 0.0),
            Expression::Product(_) => return fold(Step::Product, 1.0),
            Expression::Negation(_) => return self.multiply(operands[0], -1.0),
            Expression::Number(value) => Step::Number(Number::from(value).to_f64()),
            Expression::Isolated(root) => {
                Step::Number(isolated(root).map_or(f64::NAN, |root| root.to_f64()))
            }
            Expression::Variable(index) => Step::Variable(*index, scales[*index]),
            Expression::Reciprocal(_) => Step::Power(operands[0], -1),
            Expression::Power(_, k) => Step::Power(operands[0], *k as i32),
            Expression::Root(_, k) => Step::Root(operands[0], *k),
            Expression::Abs(_) => Step::Abs(operands[0]),
        };
        self.push(step)
    }

    pub fn value(&self, x: &[f64]) -> f64 {
        self.sized(x)[0]
    }

    pub fn sized(&self, x: &[f64]) -> Sized {
        self.evaluate(|i| x[i])
    }

    /// The value over its size, which is between -1 and 1 where the formula is defined.
    pub fn relative(&self, x: &[f64]) -> f64 {
        let [value, size] = self.sized(x);
        value / (size + f64::MIN_POSITIVE)
    }

    /// The inverse hyperbolic sine of the value in units, which tames a large one; and its derivative by the value.
    pub fn tamed(&self, value: f64) -> (f64, f64) {
        ((value / self.unit).asinh(), value.hypot(self.unit).recip())
    }

    fn evaluate(&self, coordinate: impl Fn(usize) -> f64) -> Sized {
        let [results, _] = &mut *self.room.borrow_mut();
        let exact = |value: f64| [value, value.abs()];
        results.clear();
        for step in &self.steps {
            results.push(match *step {
                Step::Number(value) => exact(value),
                Step::Variable(index, scale) => exact(scale * coordinate(index)),
                Step::Sum(a, b) => [0, 1].map(|k| results[a][k] + results[b][k]),
                Step::Product(a, b) => [0, 1].map(|k| results[a][k] * results[b][k]),
                Step::Power(a, k) if k < 0 => exact(results[a][0].powi(k)),
                Step::Power(a, k) => results[a].map(|base| base.powi(k)),
                Step::Root(a, k) => exact(root(results[a][0], k)),
                Step::Abs(a) => [results[a][0].abs(), results[a][1]],
            });
        }
        results[results.len() - 1]
    }

    /// A function of the value and the size, whose gradient is added to a vector.
    /// `outer` gives that function, and its derivatives by those two.
    pub fn differentiate(
        &self,
        x: &[f64],
        gradient: &mut [f64],
        outer: impl FnOnce(Sized) -> (f64, Sized),
    ) -> f64 {
        let (value, last) = outer(self.sized(x));
        if last == [0.0; 2] {
            return value;
        }
        let [results, slopes] = &mut *self.room.borrow_mut();
        slopes.clear();
        slopes.resize(self.steps.len() - 1, [0.0; 2]);
        slopes.push(last);
        // Each result is used by one later step only.
        for (index, step) in self.steps.iter().enumerate().rev() {
            let (slope, own) = (slopes[index], results[index][0]);
            // The slope of a step whose size is the absolute value of its value.
            let joint = || slope[0] + slope[1] * own.signum();
            match *step {
                Step::Number(_) => {}
                Step::Variable(i, scale) => gradient[i] += scale * joint(),
                Step::Sum(a, b) => (slopes[a], slopes[b]) = (slope, slope),
                Step::Product(a, b) => {
                    slopes[a] = [0, 1].map(|k| slope[k] * results[b][k]);
                    slopes[b] = [0, 1].map(|k| slope[k] * results[a][k]);
                }
                Step::Power(_, 0) => {}
                Step::Power(a, k) if k < 0 => {
                    slopes[a] = [joint() * f64::from(k) * own / results[a][0], 0.0];
                }
                Step::Power(a, n) => {
                    slopes[a] = [0, 1].map(|k| slope[k] * f64::from(n) * results[a][k].powi(n - 1));
                }
                Step::Root(..) if own == 0.0 => {}
                Step::Root(a, k) => {
                    slopes[a] = [joint() * own / (f64::from(k) * results[a][0]), 0.0]
                }
                Step::Abs(a) => slopes[a] = [slope[0] * results[a][0].signum(), slope[1]],
            }
        }
        value
    }
}

fn root(radicand: f64, k: u32) -> f64 {
    match k {
        _ if k.is_multiple_of(2) && radicand < 0.0 => 0.0,
        2 => radicand.sqrt(),
        _ => radicand.abs().powf(f64::from(k).recip()).copysign(radicand),
    }
}

/// The number that has this name, if just one has.
pub fn isolated(root: &Isolated) -> Option<Number> {
    let [lower, upper] = [&root.interval.lower, &root.interval.upper].map(bridge::rational);
    sdpcert_check::names_one_root(root)
        .then(|| Number::generator(&Field::new(bridge::polynomial(&root.polynomial), lower, upper)))
}

#[test]
fn the_gradient_is_that_of_central_differences() {
    let text = b"minimise (x - 2*y)^3/sqrt(x^2 + y) - abs(x*y - 3)*cbrt(x - 5) + 7";
    let (_, expression) = sdpcert_format::read::statement(text, &[]).unwrap().objective.unwrap();
    let (formula, x, step) = (Formula::new(-2.0, &expression, &[3.0, 0.5]), [-0.7, 1.3], 1e-6);
    for k in 0..2 {
        let (mut gradient, mut slope) = ([0.0; 2], [0.0; 2]);
        slope[k] = 1.0;
        formula.differentiate(&x, &mut gradient, |sized| (sized[k], slope));
        for i in 0..2 {
            let [ahead, behind] = [step, -step].map(|step| {
                let mut y = x;
                y[i] += step;
                formula.sized(&y)[k]
            });
            assert!((gradient[i] - (ahead - behind) / (2.0 * step)).abs() < 1e-5);
        }
    }
}
