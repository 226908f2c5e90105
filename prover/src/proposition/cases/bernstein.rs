//! Bernstein's bound on a box whose sides are claims.

use super::claim::{Claim, Form, Term};
use crate::bernstein;
use malachite::{Integer, Rational};
use std::rc::Rc;

/// The claims `m - lower` and `upper - m` on a monomial `m`, as far as there are any.
pub type Range = [Option<Rc<Claim>>; 2];

/// The lower (0) or upper (1) end of a range.
pub fn end(range: &Range, side: usize) -> Option<Rational> {
    range[side]
        .as_ref()
        .map(|claim| if side == 0 { -claim.form.constant() } else { claim.form.constant() })
}

/// The basis for polynomials of some degree in each of some monomials.
pub struct Basis<'a> {
    pub numbers: bernstein::Basis,
    ranges: Vec<&'a Range>,
}

impl<'a> Basis<'a> {
    /// Nothing if a range has no end.
    pub fn new(axes: impl IntoIterator<Item = (&'a Range, usize)>) -> Option<Self> {
        let (ranges, degrees): (Vec<_>, Vec<_>) = axes.into_iter().unzip();
        let ends = ranges.iter().map(|range| [0, 1].map(|side| end(range, side)));
        Some(Self { numbers: bernstein::Basis::new(ends.zip(degrees))?, ranges })
    }

    /// The least number `M` for which `M - p` has no negative coefficient, if there is one; and the
    /// terms that then add up to `M - p`.
    pub fn greatest(&self, coefficients: &[Integer]) -> Option<(Rational, Vec<Term>)> {
        let most = self.numbers.greatest(coefficients)?;
        let term = |(coefficient, powers): (Rational, Vec<[usize; 2]>)| {
            let sides = self.ranges.iter().copied().flatten().zip(powers.into_iter().flatten());
            Term::new(
                coefficient,
                sides.flat_map(|(claim, k)| std::iter::repeat_n(claim, k)).flatten(),
            )
        };
        let terms = self.numbers.shortfall(coefficients, &most).map(term).collect();
        Some((most, terms))
    }
}

/// The degree of some forms in a variable.
pub fn degree<'a>(forms: impl IntoIterator<Item = &'a Form>, variable: usize) -> usize {
    let powers = forms.into_iter().flat_map(|form| form.0.keys()).flat_map(|monomial| &monomial.0);
    powers.filter(|power| power.0 == variable).map(|power| power.1 as usize).max().unwrap_or(0)
}
