//! Guesses the weight of a sum's first term: some of that term's own factors, times a short form.
//!
//! A guess is kept if the inequality that it leaves to prove holds at some sample points, in doubles.

use super::Side;
use super::cyclic::{Cyclic, Factored, meaning};
use crate::inequality::start;
use crate::structure::point::Points;
use crate::structure::scene::{Kind, Scene};
use crate::structure::terms::{Terms, monomial, whole_factor};
use malachite::Rational;
use sdpcert_engine::exact::Number;
use std::collections::BTreeSet;

/// The starts from which samples are made.
const STARTS: usize = 240;
/// A sample is this far inside the inequalities, and has this denominator.
const MARGIN: f64 = 1e-9;
const GRID: u64 = 1_000_000_000_000;
/// The relative error that rounding may cause in either side.
const ROUNDING: f64 = 1e-10;
/// The most factors of a term, and the most forms of one degree.
const MOST_FACTORS: usize = 6;
const MOST_FORMS: usize = 800;
/// The coefficients of a form are below this, and lower where there would be too many forms.
const COEFFICIENTS: usize = 6;
/// The dense search hardly ever ends on an inequality of a higher degree.
const MOST_DEGREE: i64 = 24;

/// A weight.
pub struct Guess {
    pub factors: Factored,
    pub form: Terms,
}

/// A polynomial in doubles, each term with its place in a list of values.
type Rounded = Vec<(usize, f64)>;

/// The values at a point: that of the other side's power, and those for each term.
struct Sample {
    other: f64,
    turns: Vec<Turn>,
}

/// The values of a term's power, of its bases, and of the monomials of forms.
struct Turn {
    raised: f64,
    bases: Vec<f64>,
    monomials: Vec<f64>,
}

/// The guesses that pass, by the degree of what they leave to prove.
pub fn guesses(
    cyclic: &Cyclic,
    side: Side,
    domain: &Points,
    scene: &Scene,
) -> impl Iterator<Item = Guess> + use<> {
    let (first, count, index) = (&cyclic.raised[0], cyclic.terms.len(), cyclic.index as i32);
    let (monomials, forms) = forms(&cyclic.variables[..count]);
    let mut samples = samples(cyclic, &monomials, domain, scene);
    let [of_weight, of_term] = side.powers(index);

    let mut choices = vec![Vec::new()];
    for &k in first.powers.values().take(MOST_FACTORS) {
        let options = BTreeSet::from([0, k.signum(), k / index]);
        let longer =
            options.iter().flat_map(|e| choices.iter().map(|all| [all, &[*e][..]].concat()));
        choices = longer.collect();
    }
    let degrees = Vec::from_iter(first.powers.keys().map(|&v| meaning(v, scene).degree() as i32));
    // Each divisor of a term has a rotation in each of the others.
    let degree = |choice: &[i32], form: &Rounded| {
        let own = choice.iter().zip(first.powers.values()).zip(&degrees);
        let own = own.map(|((&e, &k), &degree)| (e, k, degree));
        let factors = own.chain([(1, 0, monomials[form[0].0].degree() as i32)]);
        let share = |(e, k, degree): (i32, i32, i32)| {
            let below = -(of_weight * e + of_term * k).min(of_weight.abs() * e).min(0);
            i64::from(degree * (count as i32 * below + of_weight.max(0) * e))
        };
        factors.map(share).sum::<i64>()
    };
    let pairs = choices.iter().enumerate().flat_map(|(i, choice)| {
        forms.iter().enumerate().map(move |(j, form)| (degree(choice, form), j, i))
    });
    let mut pairs =
        Vec::from_iter(pairs.filter(|pair| pair.0 <= MOST_DEGREE && !samples.is_empty()));
    pairs.sort_unstable();

    let bases = Vec::from_iter(first.powers.keys().copied());
    pairs.into_iter().filter_map(move |(_, j, i)| {
        let (choice, form) = (&choices[i], &forms[j]);
        if let Some(place) = samples.iter().position(|at| at.refutes(choice, form, side, index)) {
            // A sample that refutes one guess is likely to refute the next.
            samples[..=place].rotate_right(1);
            return None;
        }
        let powers = bases.iter().copied().zip(choice.iter().copied());
        let form = form.iter().map(|&(m, c)| monomials[m].scaled(&(c as u64).into())).sum();
        Some(Guess { factors: Factored { coefficient: 1.into(), powers: powers.collect() }, form })
    })
}

/// The monomials up to degree 2, and the forms in them with small coprime coefficients, the shortest first.
fn forms(variables: &[usize]) -> (Vec<Terms>, Vec<Rounded>) {
    let linear = Vec::from_iter(variables.iter().map(|&v| Terms::variable(v)));
    let pairs = variables.iter().flat_map(|&u| variables.iter().map(move |&v| [(u, 1), (v, 1)]));
    let quadratic = BTreeSet::from_iter(pairs.map(|powers| Terms::from(monomial(powers))));
    let (mut monomials, mut forms) = (vec![Terms::constant(1)], vec![vec![(0, 1.0)]]);
    for own in [linear, Vec::from_iter(quadratic)] {
        let (first, length) = (monomials.len(), own.len() as u32);
        let fits = |base: &usize| base.checked_pow(length).is_some_and(|all| all <= MOST_FORMS);
        let base = (2..=COEFFICIENTS).take_while(fits).last().unwrap_or(1);
        for code in 1..base.pow(length) {
            let digits = Vec::from_iter((0..length).map(|place| code / base.pow(place) % base));
            if whole_factor(&Vec::from_iter(digits.iter().map(|&c| Rational::from(c)))) == 1 {
                let terms = (first..).zip(digits).filter(|term| term.1 > 0);
                forms.push(terms.map(|(m, c)| (m, c as f64)).collect());
            }
        }
        monomials.extend(own);
    }
    forms.sort_by_key(|form| form.iter().map(|term| term.1 as usize).sum::<usize>());
    (monomials, forms)
}

/// Points of the domain. Many are near those at which inequalities tend to be sharp: with equal
/// coordinates, or a small one.
fn samples(cyclic: &Cyclic, monomials: &[Terms], domain: &Points, scene: &Scene) -> Vec<Sample> {
    let sample = |number: usize| {
        let (mut x, own) = (start(scene.variables, number), &cyclic.variables);
        let closeness = [1.0, 0.3, 0.03][number % 3];
        for (v, x) in x.iter_mut().enumerate() {
            *x = x.abs().powf(closeness)
                * if scene.signs.contains_key(&v) { 1.0 } else { x.signum() };
        }
        match number % 5 {
            0 => x[own[0]] *= 1e-4,
            1 => x[own[0]] = x[own[1]],
            _ => {}
        }
        let point = domain.rounded(&domain.landscape.minimum(x, MARGIN), GRID)?;
        let x = Vec::from_iter(point.coordinates.iter().map(float));
        let turn = |turns| {
            let y = (0..x.len()).map(|v| x[cyclic.turned(v, turns).unwrap_or(v)]);
            let at = At(&Vec::from_iter(y), scene);
            Turn {
                raised: at.product(&cyclic.raised[0]),
                bases: cyclic.raised[0].powers.keys().map(|&v| at.variable(v)).collect(),
                monomials: monomials.iter().map(|m| at.polynomial(m)).collect(),
            }
        };
        let turns = (0..cyclic.terms.len()).map(turn).collect();
        Some(Sample { other: At(&x, scene).product(&cyclic.other), turns })
    };
    (0..STARTS).filter_map(sample).collect()
}

impl Sample {
    fn refutes(&self, choice: &[i32], form: &Rounded, side: Side, index: i32) -> bool {
        let ([of_weight, of_term], mut weights, mut rests) = (side.powers(index), 0.0, 0.0);
        for Turn { raised, bases, monomials } in &self.turns {
            let weight = bases.iter().zip(choice).map(|(base, &e)| base.powi(e)).product::<f64>()
                * form.iter().map(|&(m, c)| c * monomials[m]).sum::<f64>();
            weights += weight;
            rests += weight.powi(of_weight) * raised.powi(of_term);
        }
        rests > (1.0 + ROUNDING) * f64::powi(weights, of_weight) * self.other.powi(of_term)
    }
}

fn float(value: &Rational) -> f64 {
    Number::from(value.clone()).to_f64()
}

/// Evaluates what has no roots.
struct At<'a>(&'a [f64], &'a Scene);

impl At<'_> {
    fn variable(&self, variable: usize) -> f64 {
        let Some(name) = self.1.names.get(&variable) else { return self.0[variable] };
        self.polynomial(&name.argument).powi(if name.kind == Kind::Reciprocal { -1 } else { 1 })
    }

    fn polynomial(&self, p: &Terms) -> f64 {
        let power = |&(v, k): &(usize, u32)| self.variable(v).powi(k as i32);
        p.0.iter().map(|(m, c)| float(c) * m.0.iter().map(power).product::<f64>()).sum()
    }

    fn product(&self, Factored { coefficient, powers }: &Factored) -> f64 {
        powers
            .iter()
            .fold(float(coefficient), |product, (&v, &k)| product * self.variable(v).powi(k))
    }
}
