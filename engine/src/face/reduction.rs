//! The smaller pencil that is left when one half is confined to a face of the cone.

use super::{Element, Pencil};
use crate::budget::{Budget, OutOfTime};
use crate::exact::{Basis, Number, Subspace, Symmetric, System, Vector, combine, make_primitive};
use crate::numeric::Half;
use crate::undecided::Undecided;
use rayon::prelude::*;

/// The new generators are `Vᵀ S V`, for a basis of the `S` in the span that have `S W = 0`.
///
/// A step in the span has its kernel for `V` and no `W`. A step in the annihilator has its range
/// for `W` and a complement for `V`. Free variables are eliminated in the second way, too.
pub struct Reduction {
    /// `V`.
    keep: Basis,
    /// `W`.
    vanish: Basis,
    /// One row for each new generator: its `y` in the old ones.
    combinations: Basis,
    /// For each of those rows, a column that no other row meets.
    owners: Vec<usize>,
    /// If the span is confined, `B`: its matrices are `B Z Bᵀ`, where `Z` is one of the new span.
    spread: Basis,
}

impl Reduction {
    /// Confines the other half to the kernel of a PSD element, which may be known.
    pub fn by(
        pencil: &Pencil,
        step: &Element,
        kernel: Option<Subspace>,
        budget: &Budget,
    ) -> Result<(Self, Pencil), OutOfTime> {
        let compute = || Subspace::kernel(&pencil.matrix(step), pencil.size, budget);
        let kernel = kernel.map_or_else(compute, Ok)?;
        Self::onto(pencil, step.half().other(), &kernel, budget)
    }

    /// Confines a half to the matrices whose range lies in a subspace.
    pub fn onto(
        pencil: &Pencil,
        half: Half,
        range: &Subspace,
        budget: &Budget,
    ) -> Result<(Self, Pencil), OutOfTime> {
        let (keep, vanish) = match half {
            // A short basis keeps the next face short, which has to be recognised from its digits.
            Half::Annihilator => (range.short_basis(budget)?, Basis::units([], pencil.size)),
            Half::Span => (
                Basis::units(range.free.iter().copied(), pencil.size),
                range.complement().whole().0,
            ),
        };
        let (mut reduction, reduced) = Self::new(pencil, keep, vanish, budget)?;
        if half == Half::Span {
            reduction.spread = range.whole().0;
        }
        Ok((reduction, reduced))
    }

    /// Confines the span to the matrices that vanish at these indices, which are in rising order.
    pub fn without(
        pencil: &Pencil,
        free: &[usize],
        budget: &Budget,
    ) -> Result<(Self, Pencil), OutOfTime> {
        let kept = crate::exact::complement(free, pencil.size);
        Self::new(
            pencil,
            Basis::units(kept, pencil.size),
            Basis::units(free.iter().copied(), pencil.size),
            budget,
        )
    }

    fn new(
        pencil: &Pencil,
        keep: Basis,
        vanish: Basis,
        budget: &Budget,
    ) -> Result<(Self, Pencil), OutOfTime> {
        let count = pencil.generators.len();
        let (_, equations) = pencil.vanishing(&vanish, budget)?;
        let system = System::new(equations, count, count.saturating_sub(1), budget)?;
        let solutions = system.kernel(budget)?;
        let restrict = |mut y: Vector| {
            budget.check()?;
            let mut generator = match &y[..] {
                [(k, factor)] if *factor == Number::ONE => pencil.generators[*k].congruence(&keep),
                _ => Symmetric::combination(&y, &pencil.generators).congruence(&keep),
            };
            let factor = Number::from(make_primitive(&mut generator.0));
            y.iter_mut().for_each(|entry| entry.1 = &entry.1 * &factor);
            Ok((y, generator))
        };
        let restricted: Result<Vec<_>, _> = solutions
            .into_par_iter()
            .with_min_len(16)
            .map(|solution| restrict(solution.values))
            .collect();
        let restricted = system.free().zip(restricted?);
        let (owners, (rows, generators)): (_, (_, _)) =
            restricted.filter(|(_, (_, generator))| !generator.0.is_empty()).unzip();
        let (reduced, combinations) =
            (Pencil { size: keep.width, generators }, Basis { rows, width: count });
        Ok((Self { spread: keep.clone(), keep, vanish, combinations, owners }, reduced))
    }

    /// An element outside the confined half, as it looks on the face. It undoes [`Self::lift`].
    pub fn restrict(&self, element: &Element) -> Element {
        let y = match element {
            Element::Annihilator(x) => return Element::Annihilator(x.congruence(&self.spread)),
            Element::Span(y) => y,
        };
        let entry = |vector: &Vector, k: usize| {
            vector.binary_search_by_key(&k, |entry| entry.0).ok().map(|at| vector[at].1.clone())
        };
        let coordinate = |(k, (row, &owner)): (usize, (&Vector, &usize))| {
            Some((k, &entry(y, owner)? * &entry(row, owner)?.inverse()?))
        };
        let rows = self.combinations.rows.iter().zip(&self.owners);
        Element::Span(rows.enumerate().filter_map(coordinate).collect())
    }

    /// An element of the old pencil that looks on the face like this one of the new.
    pub fn lift(
        &self,
        pencil: &Pencil,
        element: &Element,
        budget: &Budget,
    ) -> Result<Element, Undecided> {
        Ok(match element {
            Element::Span(y) => Element::Span(self.combinations.combine_rows(y)).primitive(),
            Element::Annihilator(x) => {
                let x = x.congruence(&self.keep.transpose());
                Element::Annihilator(if self.vanish.width == 0 {
                    x
                } else {
                    self.complete(pencil, &x, budget)?
                })
                .primitive()
            }
        })
    }

    /// `X + Λ Wᵀ + W Λᵀ`, with `Λ` chosen to bring it into the old annihilator.
    fn complete(
        &self,
        pencil: &Pencil,
        x: &Symmetric,
        budget: &Budget,
    ) -> Result<Symmetric, Undecided> {
        let (places, equations) = pencil.vanishing(&self.vanish, budget)?;
        let last = places.len();
        let mut rows = Basis { rows: equations, width: pencil.generators.len() }.transpose().rows;
        for (row, generator) in rows.iter_mut().zip(&pencil.generators) {
            row.extend(Some((last, generator.dot(x))).filter(|entry| !entry.1.is_zero()));
        }
        let system = System::new(rows, last + 1, last, budget)?;
        let solution = system.complete(vec![vec![(last, Number::ONE)]], budget)?.pop();
        let solution = solution.filter(|_| system.is_free(last)).ok_or(Undecided::unlucky())?;
        let mut entries = x.scaled(&(solution.scale << 1u32).into()).0;
        let columns = self.vanish.transpose().rows;
        for (unknown, multiplier) in solution.values.iter().filter(|entry| entry.0 < last) {
            let (i, column) = places[*unknown];
            for (j, entry) in &columns[column] {
                let term = multiplier * entry;
                entries.push(((i.min(*j), i.max(*j)), if i == *j { &term + &term } else { term }));
            }
        }
        Ok(Symmetric(combine(entries)))
    }
}
