//! Exact maximisers of the ratio `s / τ`, on a pencil whose two halves both have an interior.
//!
//! A PSD element of one half and an element of the other that is PSD but for `τ` are both optimal
//! exactly if their product vanishes outside `s` and `τ`.

use super::expose::Found;
use super::guess::Guess;
use super::{Aim, Descent, Element, End, Pencil, Rounding, Search, Stop};
use crate::exact::{Number, Subspace, Symmetric, combine};
use crate::numeric::{Half, Layout, Polish, Sample};
use crate::undecided::Undecided;

/// The fewest bits from which a kernel is guessed. Most kernels in the literature have fractions so
/// short that these suffice.
const FIRST_BITS: u64 = 32;

/// An optimal element of the half that is optimised over, and one of the other half.
pub struct OptimalPair {
    /// The PSD element.
    pub primal: Element,
    /// The element that is PSD but for `τ`.
    pub dual: Element,
}

impl Search {
    /// The optimal pair near an iterate, if its ranks add up to the size (strict complementarity).
    ///
    /// Then the range of one matrix is the kernel of the other. Gauss-Newton supplies the digits of
    /// that one subspace, and with it both halves' equations are linear.
    pub fn complementary_pair(
        &mut self,
        pencil: &Pencil,
        layout: &Layout,
        half: Half,
        sample: Sample,
    ) -> Result<Option<OptimalPair>, Stop> {
        let (budget, size) = (self.budget.clone(), pencil.size);
        let mut polish = Polish::optimum(&pencil.generators, layout, sample);
        let (mut bits, mut fields, mut refuted) = (self.most_bits, Vec::new(), None);
        // The bits double up to the limit, so that no round adds little to the one before.
        while bits >= 2 * FIRST_BITS {
            bits = bits.div_ceil(2);
        }
        while let Some([earlier, later]) = polish.refine(bits, &budget)? {
            budget.report(format_args!("recognising the optimal face from {bits} bits"));
            let Some(ranks) = complementary_ranks(&later, layout) else { break };
            let guess = Guess::new(layout, [&earlier, &later], Half::Annihilator, &ranks, &budget)?;
            let kernel = match guess {
                Some(guess) => guess.kernel(self.field.as_ref(), &mut fields, &budget)?,
                None => (ranks.iter().sum::<usize>() == size).then(Vec::new),
            };
            if let Some(kernel) = kernel {
                let field = kernel.iter().flatten().find_map(|entry| entry.1.field()).cloned();
                let range = Subspace::orthogonal_to(kernel, size, &budget)?;
                if let Some(pair) = self.round_pair(pencil, layout, half, &range, &later)? {
                    self.field = self.field.take().or(field);
                    return Ok(Some(pair));
                }
                if refuted.replace(range.clone()) == Some(range) {
                    break;
                }
            }
            if bits >= self.most_bits {
                return Err(Undecided::NotRecognised { bits }.into());
            }
            bits = (2 * bits).min(self.most_bits);
        }
        Ok(None)
    }

    /// Exact elements near the sample: `X` with this range, and `S` with it for a kernel.
    fn round_pair(
        &self,
        pencil: &Pencil,
        layout: &Layout,
        half: Half,
        range: &Subspace,
        sample: &Sample,
    ) -> Result<Option<OptimalPair>, Stop> {
        let (margin, tau) = (pencil.size - 2, pencil.size - 1);
        let mut complement = range.complement();
        complement.free.extend([margin, tau]);
        complement.vectors.extend([margin, tau].map(|i| vec![(i, Number::ONE)]));
        let exact = |of: Half, range: Subspace| {
            let any_sign = if of == half { None } else { Some(tau) };
            let rounding = Rounding::onto(pencil, range).except(any_sign.as_slice());
            rounding.near(&Element::near(sample, layout, of), sample.precision, &self.budget)
        };
        let Some(s) = exact(Half::Span, complement)? else { return Ok(None) };
        Ok(exact(Half::Annihilator, range.clone())?.map(|x| match half {
            Half::Annihilator => OptimalPair { primal: x, dual: s },
            Half::Span => OptimalPair { primal: s, dual: x },
        }))
    }

    /// The optimal pair, if this is the greatest ratio. The ranks need not add up to the size.
    ///
    /// The elements with `s ≥ ratio · τ` then have no interior. Their first reducing step is optimal
    /// in the other half, and further steps lead to one of them.
    pub fn pair_at(
        &mut self,
        pencil: &Pencil,
        half: Half,
        ratio: &Number,
    ) -> Result<Option<OptimalPair>, Stop> {
        let (margin, tau) = (pencil.size - 2, pencil.size - 1);
        // `s` becomes `s - ratio · τ` in the optimised half.
        let shear = |matrix: &Symmetric, (to, from): (usize, usize), factor: &Number| {
            let term = ((to, to), factor * &matrix.entry(from, from));
            Symmetric(combine(matrix.0.iter().cloned().chain([term]).collect()))
        };
        let (to, from, factor) =
            if half == Half::Span { (margin, tau, -ratio) } else { (tau, margin, ratio.clone()) };
        let generators = pencil.generators.iter().map(|g| shear(g, (to, from), &factor)).collect();
        let restored = |element: Element| match element {
            Element::Annihilator(x) => Element::Annihilator(shear(&x, (from, to), &factor)),
            y => y,
        };

        self.adopt(ratio);
        let sheared = Pencil { size: pencil.size, generators };
        let Found::Boundary(step, kernel) = self.step(&sheared, half.other())? else {
            return Ok(None);
        };
        let mut descent = Descent::new(sheared, &[], &self.budget)?;
        if !descent.take(step.clone(), kernel, &self.budget)? {
            return Ok(None);
        }
        let point = match self.descend(&mut descent, half, Aim::AnyPoint)? {
            End::Interior(element) => descent.lift(element, &self.budget)?,
            End::Point(element, _) => element,
            End::Contradiction => return Ok(None),
        };
        Ok(Some(OptimalPair { primal: restored(point), dual: restored(step) }))
    }
}

/// The ranks of `X`, with `s` and `τ` counted in, if those of `S` make up the rest.
fn complementary_ranks(sample: &Sample, layout: &Layout) -> Option<Vec<usize>> {
    let [mut x, s] = [Half::Annihilator, Half::Span].map(|half| sample.ranks(half));
    x.truncate(layout.blocks.len() - 2);
    let adds_up = x.iter().zip(s).zip(&layout.blocks).all(|((x, s), block)| x + s == block.len());
    x.extend([1, 1]);
    adds_up.then_some(x)
}
