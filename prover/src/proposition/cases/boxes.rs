//! Refutes claims in a few variables by splitting boxes, until on each the ranges are empty, or a
//! combination of one or two claims has Bernstein coefficients of the wrong sign.

use super::bernstein::{Basis, degree, end};
use super::claim::{Claim, Form, Term, is_absurd, refute, splits};
use super::ranges::{Ranges, single};
use malachite::base::num::arithmetic::traits::{Abs, UnsignedAbs};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::rational::rational::arithmetic::traits::SimplestRationalInInterval;
use malachite::{Integer, Rational};
use sdpcert_engine::budget::Budget;
use sdpcert_engine::exact::bridge::numerator;
use sdpcert_format::derive::Builder;
use sdpcert_kernel::proof::{Condition, Reason};
use std::collections::BTreeSet;
use std::rc::Rc;

/// The most variables for which boxes are split, and the most coefficients in one basis. The work of
/// checking an identity grows with the square of that.
pub const FEW_VARIABLES: usize = 6;
const MOST_COEFFICIENTS: usize = 1_500;
/// A box that is left after so many splits is taken to touch a point where the claims nearly hold.
const MOST_DEPTH: usize = 48;
/// Inside the search, only claims with at most so many terms narrow the ranges, for so many rounds.
const FEW_TERMS: usize = 6;
const ROUNDS: usize = 2;
/// The effort of a box, and of each step on a coefficient.
const EFFORT_PER_BOX: f64 = 4e3;
const EFFORT_PER_STEP: f64 = 8.0;
/// A coefficient counts once for each so many bits.
const SHORT_BITS: u64 = 512;

/// A refutation.
enum Tree {
    Leaf(Vec<Term>),
    /// The claim of the first case, and both refutations.
    Split(Rc<Claim>, Box<[Tree; 2]>),
}

struct Search<'a> {
    /// The claims that may be used in a basis, the shortest first.
    claims: Vec<Rc<Claim>>,
    short: Vec<Rc<Claim>>,
    effort: f64,
    budget: &'a Budget,
}

/// The lemma that denies some of the claims, if that much effort finds it within their ranges.
pub fn refutation(
    claims: &[Rc<Claim>],
    ranges: &Ranges,
    effort: f64,
    builder: &mut Builder,
    budget: &Budget,
) -> Option<usize> {
    (variables(claims).len() <= FEW_VARIABLES).then_some(())?;
    let mut claims = claims.to_vec();
    claims.retain(|claim| {
        claim.condition != Condition::Nonzero
            && (claim.form.degree() > 1 || claim.form.terms().count() > 1)
    });
    claims.sort_by_key(|claim| claim.form.0.len());
    let short = claims.iter().filter(|claim| claim.form.0.len() <= FEW_TERMS).cloned().collect();
    let (tree, _) =
        Search { claims, short, effort, budget }.refute(ranges.clone(), &mut Vec::new())?;
    Some(tree.written(builder))
}

pub fn variables<'a>(claims: impl IntoIterator<Item = &'a Rc<Claim>>) -> BTreeSet<usize> {
    claims.into_iter().flat_map(|claim| claim.form.variables()).collect()
}

impl Tree {
    fn leaf(terms: Vec<Term>) -> (Self, u128) {
        let splits = splits(&terms);
        (Self::Leaf(terms), splits)
    }

    fn written(&self, builder: &mut Builder) -> usize {
        match self {
            Self::Leaf(terms) => refute(terms, builder),
            Self::Split(claim, cases) => {
                let (literal, cases) =
                    (claim.literal(builder), cases.each_ref().map(|case| case.written(builder)));
                let rest = |(case, own)| {
                    builder
                        .inference(case)
                        .clause
                        .iter()
                        .copied()
                        .filter(move |&other| other != own)
                };
                let clause =
                    BTreeSet::from_iter(cases.into_iter().zip([!literal, literal]).flat_map(rest));
                builder.infer(clause.into_iter().collect(), Reason::Propagation(cases.into()))
            }
        }
    }
}

impl Search<'_> {
    /// The refutation of a box, and the splits that it rests on. `path` has the variable of each split so far.
    fn refute(&mut self, mut ranges: Ranges, path: &mut Vec<usize>) -> Option<(Tree, u128)> {
        self.effort -= EFFORT_PER_BOX;
        (self.effort > 0.0 && path.len() < MOST_DEPTH && self.budget.check().is_ok())
            .then_some(())?;
        if let Err(terms) = ranges.contract(&self.short, ROUNDS) {
            return Some(Tree::leaf(terms));
        }
        let open = match self.open_claims(&ranges) {
            Ok(open) => open,
            Err(terms) => return Some(Tree::leaf(terms)),
        };
        let cuts = variables(&open).into_iter().filter_map(|v| Some((v, cut(&ranges, v)?)));
        // Splitting a variable helps little if it is narrow, or occurs only linearly.
        let merit = |(v, _): &(usize, Rational)| {
            let range = ranges.get(&single(*v));
            let halvings = path.iter().filter(|&other| other == v).count() as i64;
            let width = end(range, 0).zip(end(range, 1)).map(|(lower, upper)| {
                ((&upper - &lower) / lower.abs().max(upper.abs())).floor_log_base_2_abs()
            });
            let is_curved = degree(open.iter().map(|claim| &claim.form), *v) > 1;
            (
                range.iter().all(Option::is_none),
                width.unwrap_or(0).min(-halvings) + i64::from(is_curved),
            )
        };
        let (variable, value) = cuts.max_by_key(merit)?;
        let (monomial, bit) = (single(variable), 1 << path.len());
        let form = Form::offset(&monomial, &value);
        let claims = [
            Claim::split(form.clone(), Condition::Nonnegative, bit),
            Claim::split(form.negated(), Condition::Positive, bit),
        ];
        let mut case = |side: usize| {
            let mut ranges = ranges.clone();
            if let Err(terms) = ranges.set(&monomial, side, Rc::clone(&claims[side])) {
                return Some(Tree::leaf(terms));
            }
            path.push(variable);
            let refuted = self.refute(ranges, path);
            path.pop();
            refuted
        };
        let first = case(0)?;
        if first.1 & bit == 0 {
            return Some(first);
        }
        let second = case(1)?;
        if second.1 & bit == 0 {
            return Some(second);
        }
        Some((
            Tree::Split(Rc::clone(&claims[0]), [first.0, second.0].into()),
            (first.1 | second.1) & !bit,
        ))
    }

    /// The claims that may fail somewhere on a box, unless some are refuted there.
    fn open_claims(&mut self, ranges: &Ranges) -> Result<Vec<Rc<Claim>>, Vec<Term>> {
        let mut open = Vec::new();
        for claim in self.claims.clone() {
            if let Some((basis, lists)) = self.expanded(&[&claim], ranges) {
                for sign in
                    [1, -1].into_iter().take(if claim.condition == Condition::Zero { 2 } else { 1 })
                {
                    combine(&basis, &[(&claim, &lists[0], sign.into())])?;
                }
                if claim.condition != Condition::Zero && lists[0].iter().all(|c| *c >= 0) {
                    continue;
                }
            }
            open.push(claim);
        }
        for (k, a) in open.iter().enumerate() {
            for b in open[..k].iter().filter(|b| !variables([*b]).is_disjoint(&variables([a]))) {
                let Some((basis, lists)) = self.expanded(&[a, b], ranges) else { continue };
                let signs = |claim: &Claim| {
                    [1, -1].into_iter().take(if claim.condition == Condition::Zero { 2 } else { 1 })
                };
                for signs in signs(a).flat_map(|s| signs(b).map(move |t| [s, t])) {
                    if let Some([s, t]) = weights([&lists[0], &lists[1]], signs) {
                        combine(&basis, &[(a, &lists[0], s), (b, &lists[1], t)])?;
                    }
                }
            }
        }
        Ok(open)
    }

    /// A basis for some claims, and the coefficients of each. The claims have whole coefficients.
    fn expanded<'r>(
        &mut self,
        claims: &[&Rc<Claim>],
        ranges: &'r Ranges,
    ) -> Option<(Basis<'r>, Vec<Vec<Integer>>)> {
        let forms = claims.iter().map(|claim| &claim.form);
        let axes = Vec::from_iter(
            variables(claims.iter().copied()).into_iter().map(|v| (v, degree(forms.clone(), v))),
        );
        let size = axes.iter().fold(1usize, |size, (_, degree)| size.saturating_mul(degree + 1));
        (size <= MOST_COEFFICIENTS).then_some(())?;
        let basis = Basis::new(axes.iter().map(|&(v, degree)| (ranges.get(&single(v)), degree)))?;
        let lists = forms.map(|form| {
            let terms = Vec::from_iter(form.0.iter().map(|(monomial, c)| {
                let exponent = |v| {
                    monomial.0.iter().find(|power| power.0 == v).map_or(0, |power| power.1 as usize)
                };
                (Vec::from_iter(axes.iter().map(|axis| exponent(axis.0))), numerator(c))
            }));
            basis.numbers.coefficients(terms.iter().map(|(exponents, c)| (&exponents[..], c)))
        });
        let lists: Vec<Vec<Integer>> = lists.collect();
        let bits: u64 = lists.iter().flatten().map(|c| c.significant_bits().max(SHORT_BITS)).sum();
        let steps = axes.iter().map(|axis| axis.1 + 2).sum::<usize>() as f64;
        self.effort -= EFFORT_PER_STEP * steps * (bits / SHORT_BITS) as f64;
        Some((basis, lists))
    }
}

/// Fails with the terms that refute a weighted sum of claims, if its coefficients show that.
fn combine(
    basis: &Basis,
    summands: &[(&Rc<Claim>, &Vec<Integer>, Integer)],
) -> Result<(), Vec<Term>> {
    let entry = |at: usize| {
        Some(summands.iter().map(|(_, list, weight)| &list[at] * weight).sum::<Integer>())
    };
    let sum: Option<Vec<_>> =
        (0..summands[0].1.len()).map(|at| entry(at).filter(|c| *c <= 0)).collect();
    let Some((_, mut terms)) = sum.and_then(|sum| basis.greatest(&sum)) else { return Ok(()) };
    terms.extend(summands.iter().map(|(claim, _, weight)| Term::new(weight, [*claim])));
    if is_absurd(&terms) { Err(terms) } else { Ok(()) }
}

/// Weights of these signs, with which no entry of the sum of two lists is positive.
fn weights([first, second]: [&Vec<Integer>; 2], [s, t]: [i32; 2]) -> Option<[Integer; 2]> {
    // The bounds on the ratio of the weights, each as a numerator and a denominator.
    let (mut least, mut most) = ((Integer::ZERO, Integer::ONE), (Integer::ONE, Integer::ZERO));
    for (a, b) in first.iter().zip(second) {
        let (a, b) = (a * Integer::from(s), b * Integer::from(t));
        if a > 0 && b >= 0 {
            return None;
        } else if a > 0 && &a * &least.1 > -&b * &least.0 {
            least = (a, -b);
        } else if b > 0 && -&a * &most.1 < &b * &most.0 {
            most = (-a, b);
        }
    }
    (most.1 != 0 && least.0 != 0 && &least.0 * &most.1 <= &most.0 * &least.1).then_some(())?;
    let [least, most] = [least, most].map(|(above, below)| Rational::from_integers(above, below));
    let ratio = if least == most {
        least
    } else {
        Rational::simplest_rational_in_open_interval(&least, &most)
    };
    Some([
        Integer::from(ratio.denominator_ref()) * Integer::from(s),
        Integer::from(numerator(&ratio).unsigned_abs()) * Integer::from(t),
    ])
}

/// A simple number near the middle of a variable's range, unless that is a single point.
fn cut(ranges: &Ranges, variable: usize) -> Option<Rational> {
    let range = ranges.get(&single(variable));
    let beyond =
        |x: Rational| if x < 0 { Rational::ZERO } else { Rational::from(2) * x + Rational::ONE };
    match (end(range, 0), end(range, 1)) {
        (None, None) => Some(Rational::ZERO),
        (Some(lower), None) => Some(beyond(lower)),
        (None, Some(upper)) => Some(-beyond(-upper)),
        (Some(lower), Some(upper)) if lower < 0 && upper > 0 => Some(Rational::ZERO),
        (Some(lower), Some(upper)) => (lower < upper).then(|| {
            let third = (&upper - &lower) / Rational::from(3);
            Rational::simplest_rational_in_closed_interval(&(lower + &third), &(upper - third))
        }),
    }
}
