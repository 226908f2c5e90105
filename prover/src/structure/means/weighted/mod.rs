//! Removes the roots or divisors of a cyclic sum `T` by Hölder's inequality, with weights that are guessed.
//!
//! Let the `k`-th power of each term `t` have no roots, and let the weights `w` add up to `W`. Then
//! `T^k · sum w^(k+1) / t^k >= W^(k+1)` and `W^(k-1) · sum t^k / w^(k-1) >= T^k`. The sums in these
//! are called `U`. What is left is a lemma without roots.

mod cyclic;
mod guess;

use super::holder::Holder;
use super::rule::{compare, definitions};
use super::{named_sides, nonnegative, positive_part};
use crate::structure::lemma::Lemmas;
use crate::structure::point::Points;
use crate::structure::scene::{Goal, Kind, Scene};
use crate::structure::summand::Known;
use crate::structure::terms::Terms;
use cyclic::{Cyclic, Factored};
use guess::{Guess, guesses};
use sdpcert_engine::budget::Budget;
use sdpcert_kernel::proof::Condition;

/// So many guesses are tried, each with a share of the effort that falls with its rank.
const MOST_GUESSES: usize = 4;
/// The effort for the lemma that a sum is positive.
const EFFORT_FOR_SIGNS: f64 = 1e6;

/// The side of the goal on which the sum stands.
#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Greater,
    Less,
}

impl Side {
    /// The powers of `w` and of `t^k` in a term of `U`.
    fn powers(self, k: i32) -> [i32; 2] {
        match self {
            Self::Greater => [k + 1, -1],
            Self::Less => [1 - k, 1],
        }
    }
}

/// The goal, if it compares such a sum with something that is not negative, and a guess serves.
pub fn prove(
    goal: &Goal,
    domain: &Points,
    scene: &mut Scene,
    effort: f64,
    budget: &Budget,
) -> Option<Known> {
    (goal.condition == Condition::Nonnegative).then_some(())?;
    let parts = [goal.p.clone(), -&goal.p].map(|p| positive_part(&p));
    parts.iter().flat_map(Terms::each).try_for_each(|term| nonnegative(&term, scene).map(drop))?;
    let ([greater, less], mut summands) = named_sides(goal, scene)?;
    let sides = [(Side::Greater, &parts[0], less), (Side::Less, &parts[1], greater)];
    let (cyclic, side, other) = sides.into_iter().find_map(|(side, sum, other)| {
        let cyclic = Cyclic::new(sum, &other, scene)?;
        let divides = side == Side::Greater && cyclic.raised[0].powers.values().any(|&k| k < 0);
        (cyclic.index > 1 || divides).then_some((cyclic, side, other))
    })?;
    let guesses = guesses(&cyclic, side, domain, scene).take(MOST_GUESSES);
    let mut attempt = Attempt { cyclic, side, other, scene, budget };
    let known = (1..)
        .zip(guesses)
        .find_map(|(rank, guess)| attempt.compared(&guess, effort / f64::from(rank)))?;
    summands.push(known.by(1));
    scene.ledger.sum_as(summands, goal.condition)
}

struct Attempt<'a> {
    cyclic: Cyclic,
    side: Side,
    /// The other side, `C`, as one term.
    other: Terms,
    scene: &'a mut Scene,
    budget: &'a Budget,
}

impl Attempt<'_> {
    /// That `T - C` or `C - T` is not negative.
    fn compared(&mut self, guess: &Guess, effort: f64) -> Option<Known> {
        let (k, terms) = (self.cyclic.index, self.terms(guess)?);
        let mut sum = |place: usize| {
            self.scene.name(Kind::Sum, terms.iter().map(|each| each[place].clone()).sum())
        };
        let sums = [sum(0)?, sum(1)?, sum(2)?];
        let ([t, u, w], c) = (sums.map(Terms::variable), self.other.clone());
        let raised = self.written(&self.cyclic.other.clone())?;
        let mut lemmas = Lemmas::new(self.scene, effort, self.budget);
        if self.side == Side::Less {
            let claim = &raised - &(&w.pow(k - 1) * &u);
            let lemma = lemmas.prove(&claim, Condition::Nonnegative, self.scene)?;
            let terms = terms.into_iter().map(|[t, u, w]| [w, u, t]).collect();
            let holder = Holder::new([sums[2], sums[1], sums[0]], terms, [k - 1, 1]);
            let (holder, root) =
                (holder.prove(self.scene, self.budget)?, self.ordered(&c.pow(k), &raised)?);
            let powers = self.scene.ledger.sum(vec![lemma.by(1), holder.by(1), root.by(1)])?;
            let base = self.scene.sign(&c)?;
            return self.scene.ledger.by_powers(&base, &t, k, &powers);
        }
        let lemma =
            lemmas.prove(&(&w.pow(k + 1) - &(&u * &raised)), Condition::Nonnegative, self.scene)?;
        let holder = Holder::new(sums, terms, [k, 1]).prove(self.scene, self.budget)?;
        let (root, u) = (self.ordered(&raised, &c.pow(k))?, self.positive(sums[1])?);
        let powers = &t.pow(k) - &c.pow(k);
        let powers =
            self.scene.ledger.by_contradiction(powers, Condition::Nonnegative, |denial| {
                Some(vec![denial.by(1).times(&u), holder.by(1), lemma.by(1), root.by(1).times(&u)])
            })?;
        let base = self.scene.sign(&t)?;
        self.scene.ledger.by_powers(&base, &c, k, &powers)
    }

    /// Each term of `T`, with those of `U` and `W`.
    fn terms(&mut self, Guess { factors, form }: &Guess) -> Option<Vec<[Terms; 3]>> {
        let form = self.scene.as_term(form.clone())?;
        let first = Factored::of(&form, 1, self.scene)?.times(factors, 1);
        let [of_weight, of_term] = self.side.powers(self.cyclic.index as i32);
        let count = self.cyclic.terms.len();
        let triple = |turns: usize| {
            let weight = self.cyclic.rotated(&first, turns, self.scene)?;
            let rest = Factored::number(1.into()).times(&weight, of_weight);
            let rest = rest.times(&self.cyclic.raised[turns], of_term);
            Some([self.cyclic.terms[turns].clone(), self.written(&rest)?, self.written(&weight)?])
        };
        (0..count).map(triple).collect()
    }

    /// A product as a term, if it is not negative and its divisors are positive.
    fn written(&mut self, product: &Factored) -> Option<Terms> {
        let mut term = Terms::constant(product.coefficient.clone());
        for (&(mut base), &k) in &product.powers {
            if k < 0 {
                self.positive(base)?;
                base = self.scene.name(Kind::Reciprocal, Terms::variable(base))?;
            }
            term = &term * &Terms::variable(base).pow(k.unsigned_abs());
        }
        nonnegative(&term, self.scene).map(|_| term)
    }

    /// That a variable or name is positive, which may follow from the divisors' being so.
    fn positive(&mut self, variable: usize) -> Option<Known> {
        let (v, scene) = (Terms::variable(variable), &mut *self.scene);
        if let Some(sign) = scene.signs.get(&variable).filter(|sign| sign.is_strict()) {
            return Some(sign.clone()).filter(|sign| *sign.p == v);
        }
        let is_polynomial = |v: &usize| {
            let name = scene.names.get(v).filter(|name| name.kind == Kind::Sum);
            name.is_some_and(|name| name.argument.variables().all(|v| v < scene.variables))
        };
        let sums = scene.signs.iter().filter(|(v, sign)| sign.is_strict() && is_polynomial(v));
        let sums = Vec::from_iter(sums.map(|(_, sign)| sign.clone()));
        let given = scene.hypotheses.len();
        scene.hypotheses.extend(sums);
        let sign =
            Lemmas::new(scene, EFFORT_FOR_SIGNS, self.budget).prove(&v, Condition::Positive, scene);
        scene.hypotheses.truncate(given);
        scene.signs.extend(sign.clone().map(|sign| (variable, sign)));
        sign
    }

    /// That one term is at least another, to which the definitions of the names lead from it.
    fn ordered(&mut self, greater: &Terms, less: &Terms) -> Option<Known> {
        match greater == less {
            true => self.scene.ledger.sum(Vec::new()),
            false => compare(greater, less, &definitions(self.scene), self.scene, self.budget),
        }
    }
}
