//! Values and tangent planes at a rational point. Roots of numbers get names, so both are exact.

use super::scene::{Kind, Name, Scene};
use super::terms::{Terms, monomial};
use malachite::base::num::arithmetic::traits::{CheckedRoot, DivisibleBy, Pow, Reciprocal};
use malachite::{Natural, Rational};
use std::collections::BTreeMap;

/// Powers of the numbers up to this are taken out of a radicand, so that equal roots get one name.
const LARGEST_FACTOR: u32 = 100;

/// A function to first order. Both parts may have names of constants in them.
#[derive(Clone, Default)]
pub struct Jet {
    pub value: Terms,
    /// The gradient, as a linear form in the statement's variables.
    pub slope: Terms,
}

/// A point, and the jets of the names so far.
pub struct Jets<'a> {
    point: &'a [Rational],
    known: BTreeMap<usize, Jet>,
}

impl<'a> Jets<'a> {
    pub fn at(point: &'a [Rational]) -> Self {
        Self { point, known: BTreeMap::new() }
    }

    /// The affine function that has this jet.
    pub fn tangent(&self, Jet { value, slope }: &Jet) -> Terms {
        let coordinate = |v: usize| self.point.get(v).cloned().map(Terms::constant);
        &(value + slope) - &slope.composed(|v| coordinate(v).unwrap_or_else(|| Terms::variable(v)))
    }

    /// The jet of a polynomial, unless a name is not smooth there, or its value is not simple.
    pub fn of(&mut self, p: &Terms, scene: &mut Scene) -> Option<Jet> {
        let (mut sum, one) = (Jet::default(), Rational::from(1));
        for (m, c) in &p.0 {
            let mut term = Jet { value: Terms::constant(c.clone()), slope: Terms::default() };
            for &(variable, k) in &m.0 {
                let factor = self.of_variable(variable, scene)?;
                term = (0..k).fold(term, |term, _| term.times(&factor, scene));
            }
            sum.value.add_multiple(&one, &term.value);
            sum.slope.add_multiple(&one, &term.slope);
        }
        Some(sum)
    }

    fn of_variable(&mut self, variable: usize, scene: &mut Scene) -> Option<Jet> {
        if let Some(value) = self.point.get(variable) {
            return Some(Jet {
                value: Terms::constant(value.clone()),
                slope: Terms::variable(variable),
            });
        }
        if !self.known.contains_key(&variable) {
            let Name { kind, argument, .. } = scene.names.get(&variable)?.clone();
            let inner = self.of(&argument, scene)?;
            let jet = match kind {
                Kind::Sum => inner,
                Kind::Reciprocal => inner.reciprocal(scene)?,
                Kind::Root(k) => {
                    let radicand = inner.value.as_constant().filter(|c| *c > 0)?;
                    let value = root(&radicand, k, scene)?;
                    let rate = value.scaled(&(radicand * Rational::from(k)).reciprocal());
                    Jet { slope: reduced(&(&rate * &inner.slope), scene), value }
                }
            };
            self.known.insert(variable, jet);
        }
        self.known.get(&variable).cloned()
    }
}

impl Jet {
    pub fn times(&self, other: &Self, scene: &Scene) -> Self {
        let slope = &(&self.value * &other.slope) + &(&self.slope * &other.value);
        Self { value: reduced(&(&self.value * &other.value), scene), slope: reduced(&slope, scene) }
    }

    /// The reciprocal, if the value is one term.
    pub fn reciprocal(&self, scene: &Scene) -> Option<Self> {
        let (m, _) = self.value.as_term()?;
        let lacking = m.0.iter().map(|&(v, k)| Some((v, radical(v, scene)?.0 - k)));
        let conjugate = Terms::from(monomial(lacking.collect::<Option<Vec<_>>>()?));
        let norm = reduced(&(&conjugate * &self.value), scene).as_constant()?;
        let value = conjugate.scaled(&norm.reciprocal());
        Some(Self { slope: reduced(&-&(&value.pow(2) * &self.slope), scene), value })
    }
}

/// The index and the radicand, if this is the name of a root of a number.
pub fn radical(variable: usize, scene: &Scene) -> Option<(u32, Rational)> {
    let name = scene.names.get(&variable)?;
    let Kind::Root(k) = name.kind else { return None };
    Some((k, name.argument.as_constant()?))
}

/// A polynomial with each power of a root of a number below its index.
pub fn reduced(p: &Terms, scene: &Scene) -> Terms {
    let terms = p.0.iter().map(|(m, c)| {
        let mut c = c.clone();
        let powers = m.0.iter().map(|&(variable, k)| {
            let Some((index, radicand)) = radical(variable, scene) else { return (variable, k) };
            c *= radicand.pow(u64::from(k / index));
            (variable, k % index)
        });
        (monomial(powers), c)
    });
    terms.collect()
}

/// A root of a positive fraction, as a multiple of the root of a small integer.
fn root(radicand: &Rational, k: u32, scene: &mut Scene) -> Option<Terms> {
    let (above, below) = radicand.to_numerator_and_denominator();
    let index = u64::from(k);
    let (mut whole, mut outside) =
        (above * (&below).pow(index - 1), Rational::from(below).reciprocal());
    for factor in 2..=LARGEST_FACTOR {
        let power = Natural::from(factor).pow(index);
        while (&whole).divisible_by(&power) {
            whole /= &power;
            outside *= Rational::from(factor);
        }
    }
    let inside = match (&whole).checked_root(index) {
        Some(exact) => Terms::constant(exact),
        None => Terms::variable(scene.name(Kind::Root(k), Terms::constant(whole))?),
    };
    Some(inside.scaled(&outside))
}
