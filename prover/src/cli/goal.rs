//! The flags with which `prove` and `sos` ask for bounds.

use super::terminal::Remark;
use crate::flag::Flag;
use crate::options::{Goal, Options};
use crate::program::constants::Evaluator;
use crate::prove::DEFAULT_TOLERANCE;
use sdpcert_engine::budget::Budget;
use sdpcert_engine::exact::bridge;
use sdpcert_format::expression::Expression;
use sdpcert_format::read;

#[derive(Clone, clap::Args)]
#[group(skip)]
pub struct Bounds {
    /// Prove rational bounds on the optimal value
    #[arg(long)]
    bounds: bool,
    /// How far apart the bounds may be: relative, or absolute for values below 1 [default: 1e-6]
    #[arg(long, value_name = "GAP", requires = "bounds", value_parser = positive)]
    tolerance: Option<f64>,
    /// Prove that the optimal value is at least this exact number, such as 24/625 or '2*sqrt(3)-3'
    #[arg(long, value_name = "VALUE", allow_hyphen_values = true, conflicts_with = "bounds")]
    #[arg(value_parser = exact)]
    at_least: Option<Expression>,
    /// Prove that it is at most this number
    #[arg(long, value_name = "VALUE", allow_hyphen_values = true, conflicts_with = "bounds")]
    #[arg(value_parser = exact)]
    at_most: Option<Expression>,
}

impl Bounds {
    /// Options with this goal, given whether the exact optimum is asked for too.
    pub fn options(&self, optimum: bool) -> Options {
        let goal = match (self.bounds, optimum) {
            (true, _) => Goal::Bounds { tolerance: self.tolerance.unwrap_or(DEFAULT_TOLERANCE) },
            (_, true) => Goal::Optimum,
            _ => Goal::Feasibility,
        };
        let (at_least, at_most) = (self.at_least.clone(), self.at_most.clone());
        Options { goal, at_least, at_most, ..Options::default() }
    }

    /// A warning, if a tolerance is given beside a flag that rules out `--bounds`.
    pub fn remark(&self) -> Option<Remark> {
        (self.tolerance.is_some() && !self.bounds).then(|| {
            ("warning", format!("{} is ignored: only {} uses it", Flag::Tolerance, Flag::Bounds))
        })
    }

    /// The first of the flags that was given.
    pub fn flag(&self) -> Option<&'static str> {
        let given = [self.bounds, self.at_least.is_some(), self.at_most.is_some()];
        let flags = ["--bounds", "--at-least", "--at-most"].into_iter().zip(given);
        flags.filter(|flag| flag.1).map(|flag| flag.0).next()
    }
}

/// Parses a constant, exactly. A rational one becomes a plain number, however it is written.
fn exact(text: &str) -> Result<Expression, String> {
    if let Ok(number) = read::number(text) {
        return Ok(Expression::Number(number));
    }
    let constant = read::constant(text).map_err(|error| error.to_string())?;
    let values = Evaluator::over(None).values([&constant], &Budget::default());
    let value = values.map_err(|why| why.to_string())?.ok_or("this number is not defined")?;
    let fraction = value[0].to_rational();
    Ok(fraction.map_or(constant, |value| Expression::Number(bridge::big_rational(&value))))
}

/// Parses a positive number.
pub fn positive(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|value: &f64| value.is_finite() && *value > 0.0)
        .ok_or("expected a positive number")
}
