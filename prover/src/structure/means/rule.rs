//! Rules that one term is at least another, and their products.

use super::chain::Mean;
use super::holder::Holder;
use super::{nonnegative, positive_part, sides};
use crate::inequality::combination;
use crate::structure::scene::Scene;
use crate::structure::summand::{Known, Summand};
use crate::structure::terms::{Terms, denominator};
use malachite::Rational;
use malachite::base::num::arithmetic::traits::Pow;
use sdpcert_engine::budget::Budget;
use sdpcert_engine::exact::{Number, Vector, combine};
use sdpcert_kernel::proof::Condition;
use std::collections::BTreeMap;

/// The highest power in which two terms are compared, and the most uses of rules.
const MOST_POWER: u32 = 200;
const MOST_USES: u32 = 1_000;
/// A given inequality is seldom sharp, so it costs this much more than another rule.
const RELUCTANCE: f64 = 50.0;

/// `from >= to`, for two terms with positive coefficients.
#[derive(Clone)]
pub struct Rule {
    pub from: Terms,
    pub to: Terms,
    pub source: Source,
}

/// Why a rule holds. It is derived only if it is used.
#[derive(Clone)]
pub enum Source {
    /// `from - to` is this multiple of the fact.
    Fact(Known, i32),
    Mean(Box<Mean>),
    Holder(Box<Holder>),
}

impl Rule {
    /// The rules that a fact with two terms is.
    pub fn of(fact: &Known) -> Vec<Self> {
        let rule = |&side: &i32| {
            let p = fact.p.scaled(&side.into());
            let (from, to) = (positive_part(&p), positive_part(&-&p));
            let source = Source::Fact(fact.clone(), side);
            (from.0.len() == 1 && to.0.len() == 1).then_some(Self { from, to, source })
        };
        sides(fact).iter().filter_map(rule).collect()
    }

    fn derived(&self, scene: &mut Scene, budget: &Budget) -> Option<(Known, i32)> {
        match &self.source {
            Source::Fact(fact, side) => Some((fact.clone(), *side)),
            Source::Mean(mean) => Some((mean.prove(scene)?, 1)),
            Source::Holder(holder) => Some((holder.prove(scene, budget)?, 1)),
        }
    }
}

/// The rules that define the names.
pub fn definitions(scene: &Scene) -> Vec<Rule> {
    let equations = scene.names.values().map(|name| &name.equation);
    equations.filter(|equation| equation.p.0.len() == 2).flat_map(Rule::of).collect()
}

/// That `greater - less >= 0`, if the rules lead from a power of one term to that of the other.
pub fn compare(
    greater: &Terms,
    less: &Terms,
    rules: &[Rule],
    scene: &mut Scene,
    budget: &Budget,
) -> Option<Known> {
    let (power, uses) = plan(greater, less, rules, budget)?;
    let derived = |(rule, count): (usize, u32)| {
        Some((&rules[rule], rules[rule].derived(scene, budget)?, count))
    };
    let mut uses = uses.into_iter().map(derived).collect::<Option<Vec<_>>>()?;
    let (mut reached, mut summands) = (greater.pow(power), Vec::new());
    while uses.iter().any(|each| each.2 > 0) {
        let mut open = uses.iter_mut().filter(|each| each.2 > 0);
        let (summand, next) = open.find_map(|(rule, (fact, side), count)| {
            let rest = reached.over(&rule.from)?;
            let summand = match fact.condition {
                Condition::Zero => Summand::Multiple(fact.clone(), rest.scaled(&(*side).into())),
                _ => nonnegative(&rest, scene)?.times(fact),
            };
            *count -= 1;
            Some((summand, &rest * &rule.to))
        })?;
        summands.push(summand);
        reached = next;
    }
    for slack in (&reached - &less.pow(power)).each() {
        summands.push(nonnegative(&slack, scene)?);
    }
    let powers = scene.ledger.sum(summands)?;
    if power == 1 {
        return Some(powers);
    }
    let base = scene.sign(greater)?;
    scene.ledger.by_powers(&base, less, power, &powers)
}

/// The power, and how often each rule is used, if that leaves a coefficient that is large enough.
fn plan(
    greater: &Terms,
    less: &Terms,
    rules: &[Rule],
    budget: &Budget,
) -> Option<(u32, Vec<(usize, u32)>)> {
    let mut rows = BTreeMap::new();
    let mut exponents = |from: &Terms, to: &Terms| -> Option<Vector> {
        let mut entries = Vec::new();
        for (term, sign) in [(from, 1), (to, -1)] {
            for &(variable, k) in &term.as_term()?.0.0 {
                let next = rows.len();
                let row = *rows.entry(variable).or_insert(next);
                entries.push((row, Number::from(sign * i64::from(k))));
            }
        }
        Some(combine(entries))
    };
    let target = exponents(greater, less).filter(|target| !target.is_empty())?;
    let columns: Vec<_> = rules.iter().map(|r| exponents(&r.from, &r.to)).collect::<Option<_>>()?;
    let cost = |rule: &Rule| match &rule.source {
        Source::Fact(fact, _) if fact.condition != Condition::Zero => RELUCTANCE,
        _ => 1.0,
    };
    let shares = combination(&columns, &Vec::from_iter(rules.iter().map(cost)), &target, budget)?;
    let shares = shares.into_iter().map(|(rule, share)| Some((rule, share.to_rational()?)));
    let shares: Vec<(usize, Rational)> = shares.collect::<Option<_>>()?;
    let common = denominator(shares.iter().map(|share| &share.1));
    let power = u32::try_from(&common).ok().filter(|&power| power <= MOST_POWER)?;
    let count = |share| u32::try_from(&(share * &common)).ok().filter(|&count| count <= MOST_USES);
    let uses = shares.into_iter().map(|(rule, share)| Some((rule, count(share)?)));
    let uses: Vec<(usize, u32)> = uses.collect::<Option<_>>()?;

    let gain = |from: &Terms, to: &Terms, k: u32| {
        Some((to.as_term()?.1 / from.as_term()?.1).pow(u64::from(k)))
    };
    let gains = uses.iter().map(|&(rule, count)| gain(&rules[rule].from, &rules[rule].to, count));
    let is_enough = gains.product::<Option<Rational>>()? >= gain(greater, less, power)?;
    is_enough.then_some((power, uses))
}
