//! The terms of cyclic and symmetric sums and products.

use super::formula::Translator;
use super::spelling::stem;
use super::tree::{Node, Orbit};
use super::{ReadError, limits};
use sdpcert_kernel::question::Expression;
use std::collections::BTreeMap;

/// The variables that are permuted where none are named: all, if they are of one kind, like
/// `p, q, r` or `x1, x2, x3`. Two that are not `listed` could be the first of three.
pub(super) fn cycle(variables: &[String], listed: bool) -> Option<Vec<usize>> {
    let letter = |name: &String| name.parse::<char>().ok().map(u32::from);
    let letters: Option<Vec<u32>> = variables.iter().map(letter).collect();
    let spread = letters.and_then(|all| Some(all.iter().max()? - all.iter().min()?));
    let are_alike = spread.is_some_and(|spread| spread as usize + 1 == variables.len())
        || variables.iter().all(|name| stem(name) == stem(&variables[0]) && stem(name) != name);
    (are_alike && variables.len() >= if listed { 2 } else { 3 })
        .then(|| (0..variables.len()).collect())
}

impl Translator<'_> {
    /// The term under each rotation of the variables, or under each of their permutations.
    pub fn permuted(
        &mut self,
        whole: &Node,
        orbit: Orbit,
        term: &Node,
        names: &[Node],
    ) -> Result<Vec<Expression>, ReadError> {
        let variables = match names {
            [] => self.cycle.clone().ok_or_else(|| {
                whole.refused(r"leaves open which variables are permuted: write `\sum_{cyc(a, b, c)}` or `sum(cyc(a, b, c), …)`")
            })?,
            _ => names.iter().map(|name| self.variable(name)).collect::<Result<_, _>>()?,
        };
        let places: BTreeMap<usize, usize> = variables.iter().copied().zip(0..).collect();
        if places.len() < variables.len() {
            return Err(whole.refused("names a variable twice"));
        }
        let (term, count) = (self.expression(term)?, variables.len());
        let terms = match orbit {
            Orbit::Cyclic => count,
            Orbit::Symmetric => (1..=count).fold(1, usize::saturating_mul),
        };
        let size = self.written.saturating_add(terms.saturating_mul(term.size()));
        self.written = limits::written_out(size).map_err(|cause| cause.at(whole.line))?;
        let moved = |image: &dyn Fn(usize) -> usize| {
            let moved = |old| places.get(&old).map_or(old, |&place| variables[image(place)]);
            term.substituted(&|old| Expression::Variable(moved(old)))
        };
        let nth = |n: usize| match orbit {
            Orbit::Cyclic => moved(&|place| (place + n) % count),
            Orbit::Symmetric => {
                let permutation = permutation(count, n);
                moved(&|place| permutation[place])
            }
        };
        Ok((0..terms).map(nth).collect())
    }
}

/// The permutation of `0..count` whose choices are the digits of `number`, in the bases `count` down to 1.
fn permutation(count: usize, mut number: usize) -> Vec<usize> {
    let mut left = Vec::from_iter(0..count);
    let choose = |base: usize| {
        let digit = number % base;
        number /= base;
        left.remove(digit)
    };
    (1..=count).rev().map(choose).collect()
}
