//! The inequality of the means, as a chain of squares of two terms.
//!
//! If `A` is the mean of `k` numbers, and `M` that of those and `b`, then
//! `M^(k+1) - A^k b = (M - A)² · sum (j + 1) A^j M^(k-1-j)`, over `j < k`.

use super::nonnegative;
use super::rule::{Rule, Source};
use crate::structure::scene::{Kind, Scene};
use crate::structure::summand::{Known, Summand};
use crate::structure::terms::Terms;
use malachite::Rational;
use malachite::base::num::arithmetic::traits::Pow;

/// A term that is at least a sum of nonnegative terms.
#[derive(Clone)]
pub struct Mean {
    pub top: Terms,
    /// Each term, and the number of equal items into which it is split.
    pub parts: Vec<(Terms, u32)>,
    /// `top`, less the sum.
    pub gap: Summand,
}

impl Mean {
    fn items(&self) -> Vec<Terms> {
        let split = |(term, weight): &(Terms, u32)| {
            vec![term.scaled(&Rational::from_unsigneds(1, *weight)); *weight as usize]
        };
        self.parts.iter().flat_map(split).collect()
    }

    /// `top^n >= n^n · product`, for `n` items.
    pub fn rule(self) -> Rule {
        let (items, one) = (self.items(), Terms::constant(1));
        let count = Rational::from(items.len());
        let to = items.iter().fold(one, |product, item| &product * &item.scaled(&count));
        Rule { from: self.top.pow(items.len() as u32), to, source: Source::Mean(self.into()) }
    }

    /// The fact of that rule.
    pub fn prove(&self, scene: &mut Scene) -> Option<Known> {
        let items = self.items();
        let (mut mean, mut gap) = (items.first()?.clone(), vec![self.gap.clone()]);
        // That the power of the mean so far is at least the product.
        let mut so_far: Option<Known> = None;
        for (k, item) in (1u32..).zip(&items[1..]) {
            let next = &mean.scaled(&k.into()) + item;
            let name = scene.name(Kind::Sum, next.scaled(&Rational::from_unsigneds(1, k + 1)))?;
            let (next, equation) = (Terms::variable(name), &scene.names[&name].equation);
            let square = |j: u32| {
                let factor = (&mean.pow(j) * &next.pow(k - 1 - j)).scaled(&(j + 1).into());
                Some(nonnegative(&factor, scene)?.times_square(&(&next - &mean)))
            };
            let mut summands = (0..k).map(square).collect::<Option<Vec<_>>>()?;
            summands.push(Summand::Multiple(equation.clone(), mean.pow(k).scaled(&(k + 1).into())));
            if let Some(so_far) = &so_far {
                summands.push(nonnegative(item, scene)?.times(so_far));
            }
            gap.push(equation.by(-i64::from(k + 1)));
            (so_far, mean) = (Some(scene.ledger.sum(summands)?), next);
        }
        let (count, gap) = (items.len() as u32, scene.ledger.sum(gap)?);
        let mut summands = raised(&gap, [&self.top, &mean.scaled(&count.into())], count, scene)?;
        summands.push(so_far?.by(Rational::from(count).pow(u64::from(count))));
        scene.ledger.sum(summands)
    }
}

/// The summands of `u^k - v^k`, for two nonnegative terms and the fact that `u - v >= 0`.
pub fn raised(gap: &Known, [u, v]: [&Terms; 2], k: u32, scene: &Scene) -> Option<Vec<Summand>> {
    (0..k).map(|j| Some(nonnegative(&(&u.pow(j) * &v.pow(k - 1 - j)), scene)?.times(gap))).collect()
}
