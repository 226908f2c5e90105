//! Writes exact numbers in a certificate's rational univariate representation.

use crate::program::Point;
use malachite::Rational;
use num_bigint::BigInt;
use sdpcert_engine::exact::{Field, Number, bridge, combine, make_primitive};
use sdpcert_engine::face::Element;
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::certificate::{Interval, Rur, Values};
use std::sync::Arc;

/// How many irrational entries are looked at to choose `q0`.
const SAMPLE: usize = 16;

/// The field and the shared denominator `q0(α)` of one certificate.
pub struct Writer {
    field: Option<Arc<Field>>,
    q0: Number,
}

impl Writer {
    /// Takes `q0 = q'` if that makes the evidence shorter, and else `q0 = 1`.
    pub fn new<'a>(
        points: &[&'a Point],
        steps: impl IntoIterator<Item = &'a Element>,
        others: impl IntoIterator<Item = &'a Number>,
    ) -> Self {
        let one = Number::ONE;
        let scaled = points.iter().map(|point| (&point.element, &point.denominator));
        let mut sample: Vec<Number> = others.into_iter().cloned().collect();
        for (element, denominator) in scaled.chain(steps.into_iter().map(|step| (step, &one))) {
            let share = denominator.inverse().unwrap_or(Number::ONE);
            let irrational = element
                .entries()
                .into_iter()
                .filter(|entry| entry.field().or(share.field()).is_some());
            sample.extend(irrational.take(SAMPLE).map(|entry| entry * &share));
            sample.push(denominator.clone());
        }
        let field = sample.iter().find_map(Number::field).cloned();
        let length = |q0: &Number| sample.iter().map(|entry| (entry * q0).height()).sum::<u64>();
        let slope = field.iter().map(Number::slope);
        let q0 = [Number::ONE].into_iter().chain(slope).min_by_key(length).unwrap_or(Number::ONE);
        Self { field, q0 }
    }

    /// The representation. A rational certificate has `q = t`.
    pub fn rur(&self) -> Rur {
        let end = |value: i64| BigInt::from(value).into();
        let (q, bridge::Interval { lower, upper }) = match &self.field {
            Some(field) => (bridge::big_polynomial(field.polynomial()), field.interval()),
            None => (vec![0.into(), 1.into()], bridge::Interval { lower: end(-1), upper: end(1) }),
        };
        let interval = Interval { lower, upper };
        Rur { q, q0: self.q0.numerators().iter().map(bridge::big_int).collect(), interval }
    }

    /// The numbers, indexed from 0.
    pub fn list(&self, numbers: &[Number]) -> Result<Values<usize>, Undecided> {
        self.values(combine(numbers.iter().cloned().enumerate().collect()), &Number::ONE)
    }

    /// The nonzero entries, each divided by the positive denominator.
    pub fn values<Index>(
        &self,
        mut entries: Vec<(Index, Number)>,
        denominator: &Number,
    ) -> Result<Values<Index>, Undecided> {
        let factor = &self.q0 * &denominator.inverse().ok_or(Undecided::NotSemidefinite)?;
        let mut share = factor.to_rational().unwrap_or_else(|| {
            entries.iter_mut().for_each(|entry| entry.1 = &entry.1 * &factor);
            Rational::from(1)
        });
        share /= make_primitive(&mut entries);
        let (numerator, denominator) = bridge::big_rational(&share).into_raw();
        let scaled = |c: &malachite::Integer| {
            if numerator == 1.into() { bridge::big_int(c) } else { bridge::big_int(c) * &numerator }
        };
        let written: Vec<Vec<BigInt>> = entries
            .iter()
            .map(|(_, value)| value.numerators().iter().map(scaled).collect())
            .collect();
        Ok(Values {
            denominator,
            entries: entries.into_iter().map(|entry| entry.0).zip(written).collect(),
        })
    }
}
