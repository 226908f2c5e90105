//! Reads the numbers of a certificate that the checker has accepted.

use malachite::Rational;
use malachite::base::num::arithmetic::traits::Reciprocal;
use num_bigint::BigInt;
use sdpcert_engine::budget::Budget;
use sdpcert_engine::exact::{Field, Number, bridge};
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::certificate::{Rur, Values};
use std::sync::Arc;

/// The inverse of a [`Writer`](super::writer::Writer).
pub struct Reader {
    /// `Q(α)`, by the minimal polynomial of α, which may be a proper factor of `q`.
    pub field: Arc<Field>,
    /// `1 / q0(α)`.
    unit: Number,
}

impl Reader {
    /// Factors `q`, which can take exponential time.
    pub fn new(Rur { q, q0, interval }: &Rur, budget: &Budget) -> Result<Self, Undecided> {
        let [lower, upper] = [&interval.lower, &interval.upper].map(bridge::rational);
        let field = Field::minimal(bridge::polynomial(q), lower, upper, budget)?;
        let unit = Number::new(&field, bridge::polynomial(q0)).inverse();
        Ok(Self { unit: unit.ok_or(Undecided::Fault("a denominator is zero"))?, field })
    }

    /// The nonzero numbers of an array.
    pub fn numbers<Index: Copy>(&self, values: &Values<Index>) -> Vec<(Index, Number)> {
        let denominator = Rational::from(bridge::integer(&values.denominator));
        let unit = &self.unit * &denominator.reciprocal().into();
        let number = |p| &Number::new(&self.field, bridge::polynomial(p)) * &unit;
        let numbers = values.entries.iter().map(|(index, p)| (*index, number(p)));
        numbers.filter(|(_, value)| !value.is_zero()).collect()
    }

    /// The same to about the digits of a double, which spares reducing long fractions.
    pub fn roughly<Index: Copy>(&self, values: &Values<Index>) -> Vec<(Index, Number)> {
        let below = Number::from(bridge::integer(&values.denominator)).split();
        let number = |(index, p): &(Index, Vec<BigInt>)| {
            let above = &Number::new(&self.field, bridge::polynomial(p)) * &self.unit;
            let above = (!above.is_zero()).then(|| above.split())?;
            let quotient = Rational::try_from(above.0 / below.0).ok()? << (above.1 - below.1);
            Some((*index, quotient.into()))
        };
        values.entries.iter().filter_map(number).collect()
    }
}
