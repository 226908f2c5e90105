//! Ever narrower rational intervals around a root α, which settle most signs cheaply.

use super::univariate::evaluate;
use crate::budget::Budget;
use crate::question::Interval;
use crate::rejection::Result;
use num_bigint::{BigInt, Sign};
use num_traits::{One, Signed, Zero};

/// The real numbers within `radius` of `centre`, in units of `2^-precision`.
struct Ball {
    centre: BigInt,
    radius: BigInt,
}

/// `low / scale <= α <= (low + width) / scale`, inside the interval that isolates α.
pub struct Enclosure {
    low: BigInt,
    width: BigInt,
    scale: BigInt,
    precision: u64,
    /// Balls around the powers of α, from the 0th; there are none before the first refinement.
    powers: Vec<Ball>,
}

impl Enclosure {
    /// Starts from an interval in which α is the only root of `q`, and a simple one.
    pub fn new(Interval { lower, upper }: &Interval) -> Self {
        let low = lower.numer() * upper.denom();
        Self {
            width: upper.numer() * lower.denom() - &low,
            low,
            scale: lower.denom() * upper.denom(),
            precision: 0,
            powers: Vec::new(),
        }
    }

    /// The number of bits after the point to which α is known.
    pub fn precision(&self) -> u64 {
        self.precision
    }

    /// The integer `m` with `m <= α · 2^precision < m + 2`, after a refinement.
    pub fn floor(&self, budget: &Budget) -> Result<BigInt> {
        let low = budget.shift(&self.low, self.precision)?;
        Ok(budget.divide(&low, &self.scale)?.0)
    }

    /// The sign of `p(α)`, if the balls show that it is not zero. `deg p` is below `deg q`.
    pub fn sign(&self, p: &[BigInt], budget: &Budget) -> Result<Option<Sign>> {
        let (mut centre, mut radius) = (BigInt::zero(), BigInt::zero());
        for (c, power) in p.iter().zip(&self.powers) {
            centre += budget.multiply(c, &power.centre)?;
            radius += budget.multiply(c, &power.radius)?.abs();
        }
        Ok((centre.abs() > radius).then(|| centre.sign()))
    }

    /// Narrows the interval to less than `2^-precision`, and encloses the powers below `deg q`.
    pub fn refine(&mut self, q: &[BigInt], precision: u64, budget: &Budget) -> Result<()> {
        // While the secant guesses well, each round gains twice the bits of the last.
        let mut bits = 1;
        while self.scale.bits() <= self.width.bits() + precision {
            let found = self.zoom(q, bits, budget)?;
            bits = if found { bits * 2 } else { bits.div_ceil(2) };
        }
        self.precision = precision;
        let (alpha, two) = (self.floor(budget)?, BigInt::from(2));
        let mut centre = budget.shift(&BigInt::one(), precision)?;
        let mut radius = BigInt::zero();
        self.powers.clear();
        for _ in 1..q.len() {
            // (c ± r)(α ± 2) = c α ± (2 |c| + r (|α| + 2)), and each rounding costs under 1.
            let error = centre.abs() * &two + budget.multiply(&radius, &(alpha.abs() + &two))?;
            let next = budget.multiply(&centre, &alpha)? >> precision;
            budget.keep(next.bits().max(error.bits()) / 32)?;
            self.powers.push(Ball { centre, radius });
            (centre, radius) = (next, (error >> precision) + &two);
        }
        Ok(())
    }

    /// Cuts the interval into `2^bits` cells, and moves to one near the secant's zero if `q`
    /// vanishes in it, as its signs at the ends show. With two cells that always succeeds.
    fn zoom(&mut self, q: &[BigInt], bits: u64, budget: &Budget) -> Result<bool> {
        let cells = budget.shift(&BigInt::one(), bits)?;
        let (low, scale) = (budget.shift(&self.low, bits)?, budget.shift(&self.scale, bits)?);
        let edge =
            |cell: &BigInt| -> Result<BigInt> { Ok(budget.multiply(cell, &self.width)? + &low) };
        let value = |cell: &BigInt| evaluate(q, &edge(cell)?, &scale, budget);
        // The ends are distinct, so at most one is α and the divisor is positive.
        let (left, right) = (value(&BigInt::zero())?.abs(), value(&cells)?.abs());
        let (guess, _) = budget.divide(&budget.shift(&left, bits)?, &(left + right))?;
        for cell in [guess.clone(), &guess - 1, &guess + 1] {
            let inside = !cell.is_negative() && cell < cells;
            if inside && value(&cell)?.sign() != value(&(&cell + 1))?.sign() {
                self.low = edge(&cell)?;
                self.scale = scale;
                return Ok(true);
            }
        }
        Ok(false)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// At a precision of a few bits, every term of a radius counts.
    #[test]
    fn each_ball_holds_the_power_of_both_ends_of_the_ball_around_the_root() -> Result<()> {
        let budget = Budget::for_bytes(0);
        for (radicand, precision) in
            (-40..40).flat_map(|n| (0..6).map(move |bits| (n * n * n, bits)))
        {
            let q = [-radicand, 0, 0, 0, 0, 0, 0, 1].map(BigInt::from);
            let [lower, upper] = [-7, 10].map(|end| BigInt::from(end).into());
            let mut enclosure = Enclosure::new(&Interval { lower, upper });
            enclosure.refine(&q, precision, &budget)?;
            let floor = enclosure.floor(&budget)?;
            let scaled = BigInt::from(radicand) << (7 * precision);
            assert!(floor.pow(7) <= scaled && scaled < (&floor + 2u8).pow(7));
            for (k, ball) in (0..).zip(&enclosure.powers) {
                let shift = u64::from(k) * precision;
                for end in [&floor - 2u8, &floor + 2u8] {
                    let distance = (end.pow(k) << precision) - (&ball.centre << shift);
                    assert!(distance.abs() <= &ball.radius << shift, "{radicand} {precision} {k}");
                }
            }
        }
        Ok(())
    }
}
