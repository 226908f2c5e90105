//! Hölder's inequality: if `p_i^α q_i^β = K r_i^n` with `n = α + β`, then the sums have `A^α B^β >= K C^n`.
//!
//! With `h^n = A^α B^β / K`, the means give `h (α p_i B + β q_i A) >= n r_i A B`, and these add up to
//! `A B (h - C) >= 0`. Each `r_i` is at most `h`, which covers the case that `A B = 0`.

use super::chain::{Mean, raised};
use super::nonnegative;
use super::rule::{Rule, Source, compare, definitions};
use crate::structure::scene::{Kind, Scene};
use crate::structure::summand::{Known, Summand, binomial_terms};
use crate::structure::terms::Terms;
use malachite::Rational;
use malachite::base::num::arithmetic::traits::{Pow, Reciprocal};
use sdpcert_engine::budget::Budget;
use sdpcert_kernel::proof::Condition;

/// All triples of sums are matched, so there may be only so many of one length.
const MOST_SUMS: usize = 6;
/// The highest `n`.
const MOST_POWER: u32 = 12;

/// Three sums that match term by term.
#[derive(Clone)]
pub struct Holder {
    /// The names `A`, `B` and `C`.
    sums: [usize; 3],
    /// `p_i`, `q_i` and `r_i`.
    terms: Vec<[Terms; 3]>,
    /// `α` and `β`.
    powers: [u32; 2],
    /// `K`.
    factor: Rational,
}

/// The terms of a sum, each with the exponents that it has in the end, as a linear form.
type Row = Vec<(Terms, Terms)>;

/// The rules for all sums that match. `B` may also be a sum of constants that nobody has typed.
pub fn rules(scene: &mut Scene) -> Vec<Rule> {
    let sums = scene.names.iter().filter(|(_, name)| name.kind == Kind::Sum);
    let row = |p: &Terms| p.each().map(|term| (exponents(&term, scene), term)).collect();
    let sums: Vec<(usize, Row)> = sums.map(|(&v, name)| (v, row(&name.argument))).collect();
    let mut found = Vec::new();
    for (c, of_c) in sums.iter().filter(|sum| sum.1.len() > 1) {
        let is_factor = |(v, row): &&(usize, Row)| {
            let mut terms = row.iter().map(|term| nonnegative(&term.1, scene));
            v != c && row.len() == of_c.len() && terms.all(|term| term.is_some())
        };
        let factors: Vec<_> = sums.iter().filter(is_factor).collect();
        for (place, (a, of_a)) in factors.iter().enumerate().filter(|_| factors.len() < MOST_SUMS) {
            for b in factors[..place].iter().map(Some).chain([None]) {
                let mut powers = (2..=MOST_POWER).flat_map(|n| (1..n).map(move |a| [a, n - a]));
                let rows = (of_a, b.map(|b| &b.1), of_c);
                found.extend(powers.find_map(|powers| {
                    let (terms, factor) = matched(rows, powers)?;
                    let constants = || terms.iter().map(|each| each[1].clone()).sum();
                    let b = b.map(|b| b.0).or_else(|| scene.name(Kind::Sum, constants()))?;
                    Some(Holder { sums: [*a, b, *c], terms, powers, factor }.rule())
                }));
            }
        }
    }
    found
}

fn exponents(term: &Terms, scene: &Scene) -> Terms {
    let of_power = |&(variable, k): &(usize, u32)| {
        let (base, share) = match scene.names.get(&variable).map(|name| (name.kind, &name.argument))
        {
            Some((Kind::Reciprocal, base)) => (exponents(base, scene), Rational::from(-1)),
            Some((Kind::Root(n), base)) => (exponents(base, scene), Rational::from(n).reciprocal()),
            _ => (Terms::variable(variable), Rational::from(1)),
        };
        base.scaled(&(share * Rational::from(k)))
    };
    term.0.keys().flat_map(|m| &m.0).map(of_power).sum()
}

/// The terms that belong together, and `K`.
fn matched(
    (a, b, c): (&Row, Option<&Row>, &Row),
    [alpha, beta]: [u32; 2],
) -> Option<(Vec<[Terms; 3]>, Rational)> {
    let (mut a, mut b, mut terms) = (a.clone(), b.cloned(), Vec::new());
    for (of_r, r) in c {
        let lack = |of_p: &Terms| {
            let lack = &of_r.scaled(&(alpha + beta).into()) - &of_p.scaled(&alpha.into());
            lack.scaled(&Rational::from(beta).reciprocal())
        };
        let (i, j) = a.iter().enumerate().find_map(|(i, (of_p, _))| {
            let lack = lack(of_p);
            Some((
                i,
                b.as_ref().map_or(lack.0.is_empty().then_some(0), |b| {
                    b.iter().position(|q| q.0 == lack)
                })?,
            ))
        })?;
        let p = a.remove(i).1;
        let q = match &mut b {
            Some(b) => b.remove(j).1,
            None => Terms::constant(r.as_term()?.1.pow(2u64) / p.as_term()?.1),
        };
        terms.push([p, q, r.clone()]);
    }
    let factor = |[p, q, r]: &[Terms; 3]| {
        let (above, below) = (&p.pow(alpha) * &q.pow(beta), r.pow(alpha + beta));
        Some(above.as_term()?.1 / below.as_term()?.1)
    };
    let first = factor(terms.first()?).filter(|factor| *factor > 0)?;
    terms.iter().all(|each| factor(each).as_ref() == Some(&first)).then_some((terms, first))
}

impl Holder {
    /// For terms that match with `K = 1`.
    pub fn new(sums: [usize; 3], terms: Vec<[Terms; 3]>, powers: [u32; 2]) -> Self {
        Self { sums, terms, powers, factor: 1.into() }
    }

    fn product(&self) -> Terms {
        let [a, b, _] = self.sums.map(Terms::variable);
        &a.pow(self.powers[0]) * &b.pow(self.powers[1])
    }

    fn rule(self) -> Rule {
        let to = Terms::variable(self.sums[2]).pow(self.powers.iter().sum()).scaled(&self.factor);
        Rule { from: self.product(), to, source: Source::Holder(self.into()) }
    }

    /// The fact of the rule.
    pub fn prove(&self, scene: &mut Scene, budget: &Budget) -> Option<Known> {
        let (n, c) = (self.powers.iter().sum(), Terms::variable(self.sums[2]));
        let root =
            scene.name(Kind::Root(n), self.product().scaled(&(&self.factor).reciprocal()))?;
        let (h, above) = (Terms::variable(root), self.root_exceeds(root, 1, scene, budget)?);
        let mut summands = match raised(&above, [&h, &c], n, scene) {
            Some(summands) => summands,
            None if n % 2 == 0 => {
                let both = above.by(1).times(&self.root_exceeds(root, -1, scene, budget)?);
                let term = |j| both.clone().times_square(&(&h.pow(j) * &c.pow(n / 2 - 1 - j)));
                (0..n / 2).map(term).collect()
            }
            None => return None,
        };
        summands.push(scene.names[&root].equation.by(-1));
        let fact = scene.ledger.sum(summands)?;
        scene.ledger.sum(vec![fact.by(self.factor.clone())])
    }

    /// That `h - side · C >= 0`.
    fn root_exceeds(
        &self,
        root: usize,
        side: i32,
        scene: &mut Scene,
        budget: &Budget,
    ) -> Option<Known> {
        let ([alpha, beta], h) = (self.powers, Terms::variable(root));
        let (n, [a, b, c]) = (alpha + beta, self.sums.map(Terms::variable));
        let [of_a, of_b, of_c] = self.sums.map(|name| scene.names[&name].equation.clone());
        let [by_p, by_q] = [b.scaled(&alpha.into()), a.scaled(&beta.into())];
        let by_r = (&a * &b).scaled(&(i64::from(n) * i64::from(side)).into());
        let mut crude = vec![of_c.by(-side)];
        let mut fine = vec![
            Summand::Multiple(of_a, &h * &by_p),
            Summand::Multiple(of_b, &h * &by_q),
            Summand::Multiple(of_c, -&by_r),
        ];
        let given = definitions(scene);
        for [p, q, r] in &self.terms {
            budget.check().ok()?;
            let parts = vec![(p * &by_p, alpha), (q * &by_q, beta)];
            let name = scene.name(Kind::Sum, &parts[0].0 + &parts[1].0)?;
            let (top, equation) = (Terms::variable(name), scene.names[&name].equation.clone());
            let mean = Mean { top: top.clone(), parts, gap: equation.by(1) }.rule();
            let rules = [given.clone(), vec![mean]].concat();
            fine.push(compare(&(&h * &top), &(r * &by_r), &rules, scene, budget)?.by(1));
            fine.push(Summand::Multiple(equation, -&h));
            let parts = [scene.sign(&(&a - p))?, scene.sign(&(&b - q))?];
            let rules = [given.clone(), parts.iter().flat_map(Rule::of).collect()].concat();
            crude.push(compare(&h, &r.scaled(&side.into()), &rules, scene, budget)?.by(1));
        }
        let (crude, fine) = (scene.ledger.sum(crude)?, scene.ledger.sum(fine)?);
        // With `d = side · C - h`, the sum of `d` and the crude fact is a multiple of `h`.
        let share = Rational::from(self.terms.len() - 1).pow(u64::from(n)) / Rational::from(n);
        let rest = (&a.pow(alpha - 1) * &b.pow(beta - 1)).scaled(&(share / &self.factor));
        let (rest, equation) = (nonnegative(&rest, scene)?, scene.names[&root].equation.clone());
        scene.ledger.by_contradiction(&h - &c.scaled(&side.into()), Condition::Nonnegative, |d| {
            let powers = binomial_terms(d, &crude, n).map(|term| term.times(d));
            let mut summands: Vec<_> = powers.chain([rest.times(&fine)]).collect();
            summands.push(equation.giving(&-&summands.iter().map(Summand::value).sum::<Terms>())?);
            Some(summands)
        })
    }
}
