//! A sum whose terms are rotations of one another, and whose roots go away in some power of each.

use crate::structure::scene::{Kind, Scene};
use crate::structure::terms::Terms;
use malachite::Rational;
use malachite::base::num::arithmetic::traits::Pow;
use std::collections::BTreeMap;

/// The highest index of a root, and the most terms of a sum.
const MOST_INDEX: u32 = 4;
const MOST_TERMS: usize = 6;

/// A number times whole powers of *bases*, which are variables and names of sums without roots.
#[derive(Clone, PartialEq)]
pub struct Factored {
    pub coefficient: Rational,
    pub powers: BTreeMap<usize, i32>,
}

/// Such a sum, and the term that it is compared with.
pub struct Cyclic {
    /// The terms, each a rotation of the one before.
    pub terms: Vec<Terms>,
    /// The `k` for which the `k`-th powers have no roots.
    pub index: u32,
    /// That power of each term, and of the other side.
    pub raised: Vec<Factored>,
    pub other: Factored,
    /// The variables, which are rotated in runs as long as the sum.
    pub variables: Vec<usize>,
}

impl Factored {
    pub fn number(coefficient: Rational) -> Self {
        Self { coefficient, powers: BTreeMap::new() }
    }

    /// A power of a term, unless a root is left in it.
    pub fn of(term: &Terms, k: i32, scene: &Scene) -> Option<Self> {
        let (m, c) = term.as_term()?;
        m.0.iter().try_fold(Self::number(c.pow(i64::from(k))), |product, &(v, own)| {
            let k = k.checked_mul(own.try_into().ok()?)?;
            let factor = match scene.names.get(&v).map(|name| (name.kind, &name.argument)) {
                Some((Kind::Reciprocal, divisor)) => Self::of(divisor, -k, scene)?,
                Some((Kind::Root(n), radicand)) if k % n as i32 == 0 => {
                    Self::of(radicand, k / n as i32, scene)?
                }
                _ if has_root(v, scene) => return None,
                _ => Self { powers: [(v, k)].into(), ..Self::number(1.into()) },
            };
            Some(product.times(&factor, 1))
        })
    }

    /// Its product with a power of another.
    pub fn times(mut self, other: &Self, k: i32) -> Self {
        self.coefficient *= (&other.coefficient).pow(i64::from(k));
        other.powers.iter().for_each(|(&v, own)| *self.powers.entry(v).or_default() += k * own);
        self.powers.retain(|_, k| *k != 0);
        self
    }
}

fn has_root(variable: usize, scene: &Scene) -> bool {
    scene.names.get(&variable).is_some_and(|name| {
        matches!(name.kind, Kind::Root(_)) || name.argument.variables().any(|v| has_root(v, scene))
    })
}

/// The polynomial that a base stands for.
pub fn meaning(base: usize, scene: &Scene) -> Terms {
    scene.names.get(&base).map_or_else(|| Terms::variable(base), |name| name.argument.clone())
}

impl Cyclic {
    pub fn new(sum: &Terms, other: &Terms, scene: &mut Scene) -> Option<Self> {
        let (terms, variables) = (Vec::from_iter(sum.each()), Vec::from_iter(scene.support(sum)));
        let count = terms.len();
        ((2..=MOST_TERMS).contains(&count) && variables.len().max(1) % count == 0).then_some(())?;
        let (index, mut raised) = (1..=MOST_INDEX).find_map(|k| {
            let raised =
                terms.iter().chain([other]).map(|term| Factored::of(term, k as i32, scene));
            Some((k, raised.collect::<Option<Vec<_>>>()?))
        })?;
        let other = raised.pop()?;
        let mut cyclic = Self { terms, index, raised, other, variables };
        for turns in 1..count {
            let image = cyclic.rotated(&cyclic.raised[0], turns, scene)?;
            let place = (turns..count).find(|&i| cyclic.raised[i] == image)?;
            cyclic.terms.swap(turns, place);
            cyclic.raised.swap(turns, place);
        }
        Some(cyclic)
    }

    /// The variable that takes the place of one after some turns.
    pub fn turned(&self, variable: usize, turns: usize) -> Option<usize> {
        let (place, count) = (self.variables.binary_search(&variable).ok()?, self.terms.len());
        Some(self.variables[place - place % count + (place + turns) % count])
    }

    /// A product after some turns, if its bases are polynomials in the variables.
    pub fn rotated(&self, product: &Factored, turns: usize, scene: &mut Scene) -> Option<Factored> {
        let mut image = Factored::number(product.coefficient.clone());
        for (&base, &k) in &product.powers {
            let p = meaning(base, scene);
            let turned = p.variables().map(|v| Some((v, self.turned(v, turns)?)));
            let turned: BTreeMap<_, _> = turned.collect::<Option<_>>()?;
            let p = scene.as_term(p.composed(|v| Terms::variable(turned[&v])))?;
            image = image.times(&Factored::of(&p, k, scene)?, 1);
        }
        Some(image)
    }
}
