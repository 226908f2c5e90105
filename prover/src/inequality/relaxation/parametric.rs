//! The relaxation for a goal that is linear in some unknowns. Its multiplier cannot be unknown too.

use super::ring::Rows;
use super::{Level, Relaxation, Ring, Slot};
use crate::inequality::monomial;
use sdpcert_engine::budget::{Budget, OutOfTime};
use sdpcert_engine::exact::Symmetric;

/// Linear equations for a symmetric matrix. The first row stands for 1, and one more for each unknown.
pub struct Parametric {
    pub equations: Vec<Symmetric>,
    /// The sizes of the blocks after those rows, each with whether it is a free scalar.
    pub blocks: Vec<(usize, bool)>,
    pub cost: f64,
    pub degree: i64,
}

impl Parametric {
    /// The identities for the goal times a power of the norm. The unknowns are these variables of the case.
    /// There is none if nothing can cancel the part of the goal that is free of unknowns.
    /// If making them would cost more than the effort, that counts as running out of time.
    pub fn new(
        ring: &Ring,
        unknowns: std::ops::Range<usize>,
        power: u32,
        effort: f64,
        budget: &Budget,
    ) -> Result<Option<Self>, OutOfTime> {
        let Some(goal) = ring.goal() else { return Ok(None) };
        let mut rest = &*ring.case().facts[goal].polynomial * &ring.chart.norm().pow(power);
        if let Some(one) = ring.chart.one() {
            // Multiplying by 1 makes room for each hypothesis, and for squares of the real coordinates.
            let (own, is_signed) = (
                rest.degree(&ring.case().weights),
                ring.chart.norm().degree(&ring.case().weights) == 1,
            );
            let least =
                ring.constraints().into_iter().map(|k| ring.degree_of(k)).fold(own, i64::max);
            rest = &rest * &one.pow((least - own + if is_signed { 0 } else { least % 2 }) as u32);
        }
        let level =
            Level { degree: rest.degree(&ring.case().weights), order: 2 + power as usize / 2 };
        if Relaxation::cost_of_making(ring, level) > effort {
            return Err(OutOfTime);
        }
        let mut shares = Vec::new();
        for unknown in unknowns {
            let place =
                ring.chart.images.iter().position(|image| image.as_variable() == Some(unknown));
            let share = place.map(|i| rest.derivative(i)).unwrap_or_default();
            rest.0.retain(|m, _| place.is_none_or(|i| monomial::exponent(m, i) == 0));
            shares.push(share);
        }
        let (mut relaxation, mut rows) = (Relaxation::default(), Rows::new(ring));
        relaxation.add_scalar(&rows.of(&[], &rest), Slot::Strict(Vec::new()));
        // Like the coefficients of a multiplier, the unknowns may have any sign.
        shares.iter().for_each(|share| {
            relaxation.add_scalar(&rows.of(&[], share), Slot::Multiple(goal, Vec::new()))
        });
        relaxation.add_summands(ring, level, Some(goal), &mut rows, budget)?;
        if !matches!(relaxation.slots.first(), Some(Slot::Strict(_))) {
            return Ok(None);
        }
        let grams = relaxation
            .blocks()
            .into_iter()
            .filter(|slots| !slots.is_empty())
            .map(|slots| (slots.len(), false));
        let scalars = relaxation.slots[1 + shares.len()..]
            .iter()
            .filter(|slot| matches!(slot, Slot::Multiple(..)));
        let (blocks, cost) = (grams.chain(scalars.map(|_| (1, true))).collect(), relaxation.cost());
        Ok(Some(Self { equations: relaxation.equations, blocks, cost, degree: level.degree }))
    }
}
