//! PSD elements that can be seen without any numerical search.

use super::{Element, Pencil};
use crate::budget::{Budget, OutOfTime};
use crate::exact::{Basis, Number, Subspace, Symmetric, System, doubles};
use crate::numeric::{Definite, Half, MOST_BITS};
use std::cmp::Ordering;

/// In the span, the sum of the generators that are semidefinite by themselves. In the annihilator,
/// the sum of the diagonal units that no generator meets.
pub fn visible(pencil: &Pencil, half: Half, budget: &Budget) -> Result<Option<Element>, OutOfTime> {
    if half == Half::Annihilator {
        let mut met = vec![false; pencil.size];
        pencil.generators.iter().flat_map(Symmetric::places).for_each(|(i, j)| met[i] |= i == j);
        let units: Vec<_> =
            (0..pencil.size).filter(|&i| !met[i]).map(|i| ((i, i), Number::ONE)).collect();
        return Ok((!units.is_empty()).then_some(Element::Annihilator(Symmetric(units))));
    }
    let mut y = Vec::new();
    for (k, generator) in pencil.generators.iter().enumerate() {
        y.extend(semidefinite_sign(generator, pencil.size, budget)?.map(|sign| (k, sign)));
    }
    Ok((!y.is_empty()).then_some(Element::Span(y)))
}

/// 1 or -1, if that multiple of the matrix is PSD and not zero.
fn semidefinite_sign(
    matrix: &Symmetric,
    size: usize,
    budget: &Budget,
) -> Result<Option<Number>, OutOfTime> {
    let Some(sign) = matrix.0.first().map(|entry| entry.1.sign()) else { return Ok(None) };
    let plausible = |&((i, j), ref value): &((usize, usize), Number)| {
        if i == j {
            return value.sign() == sign;
        }
        let (Some(a), Some(b)) = (matrix.get(i, i), matrix.get(j, j)) else { return false };
        let [(a, ea), (b, eb), (c, ec)] = [a, b, value].map(Number::split);
        // The 2 × 2 minor, with room for rounding errors.
        doubles::scale(c * c, 2 * ec - ea - eb) <= 1.001 * a * b
    };
    if !matrix.0.iter().all(plausible) {
        return Ok(None);
    }
    let factor = Number::from(if sign == Ordering::Less { -1 } else { 1 });
    if matrix.places().all(|(i, j)| i == j) {
        return Ok(Some(factor));
    }
    let signed = matrix.scaled(&factor);
    let pivots = Subspace::kernel(&signed, size, budget)?.bound();
    Ok(Definite::new(&signed, &pivots, &Number::ONE, MOST_BITS, budget)?.map(|_| factor))
}

/// The element of the span that is zero but for a positive `τ`: linear equations that contradict
/// each other. The generators must be independent.
pub fn contradiction(pencil: &Pencil, budget: &Budget) -> Result<Option<Element>, OutOfTime> {
    let (_, equations) =
        pencil.vanishing(&Basis::units(0..pencil.size - 1, pencil.size), budget)?;
    let count = pencil.generators.len();
    let solution = System::new(equations, count, count, budget)?.kernel(budget)?.pop();
    Ok(solution.map(|solution| {
        let y = Element::Span(solution.values);
        if pencil.tau(&y).sign() == Ordering::Less { y.scaled(&(-1).into()) } else { y }
    }))
}
