//! Finds one exact PSD element, in whichever half yields one first.

use super::guess::Guess;
use super::{Element, Pencil, Rounding, Search, Stop, presolve};
use crate::exact::{Subspace, Symmetric};
use crate::numeric::{Half, Layout, Path, Polish, Ranks, Sample, afford};

/// The depth from which an element of the half that is not wanted is taken as well.
const PATIENCE: f64 = 96.0;
/// The least depth from which Gauss-Newton can tell the vanishing pivots of its equations.
const POLISH_DEPTH: f64 = 22.0;

/// A PSD element.
pub enum Found {
    /// Positive definite, so the other half has no PSD element but zero.
    Interior(Element),
    /// Not zero, and perhaps singular.
    Boundary(Element),
}

impl Search {
    /// An element of the wanted half if that can be had at a fair price, or else of the other.
    pub(super) fn expose(&mut self, pencil: &Pencil, wanted: Half) -> Result<Found, Stop> {
        if pencil.size == 0 {
            let empty = if wanted == Half::Span {
                Element::Annihilator(Symmetric::default())
            } else {
                Element::Span(Vec::new())
            };
            return Ok(Found::Interior(empty));
        }
        if let Some(element) = presolve::visible(pencil, wanted, &self.budget)? {
            return Ok(Found::Boundary(element));
        }
        afford(pencil.generators.len(), std::iter::empty(), 53)?;
        let (equations, tau) = pencil.equations(&self.budget)?;
        let chosen = equations.independent_rows();
        let independent = pencil.select(&chosen);
        if wanted == Half::Span
            && !equations.is_free(tau)
            && let Some(element) = presolve::contradiction(&independent, &self.budget)?
        {
            return Ok(Found::Boundary(element.unselected(&chosen)));
        }
        drop(equations);
        let layout = Layout::new(&independent.generators, pencil.size);
        let mut walk = Walk {
            search: self,
            pencil: &independent,
            layout: &layout,
            wanted,
            refuted: Vec::new(),
        };
        Ok(match walk.follow()? {
            Found::Interior(element) => Found::Interior(element.unselected(&chosen)),
            Found::Boundary(element) => Found::Boundary(element.unselected(&chosen)),
        })
    }
}

/// One walk down the central path of a pencil with independent generators.
struct Walk<'a> {
    search: &'a mut Search,
    pencil: &'a Pencil,
    layout: &'a Layout,
    wanted: Half,
    /// Ranges that no element was found for, and the precision of the attempt.
    refuted: Vec<(Subspace, u64)>,
}

impl Walk<'_> {
    fn follow(&mut self) -> Result<Found, Stop> {
        let budget = self.search.budget.clone();
        let mut path = Path::new(&self.pencil.generators, self.layout, self.search.most_bits)?;
        let (mut next_guess, mut next_polish) = (0.0, POLISH_DEPTH);
        let mut earlier: Option<Sample> = None;
        loop {
            if let Some((half, sample)) = path.advance(&budget)? {
                let target = Element::near(&sample, self.layout, half);
                match Rounding::interior(self.pencil).near(&target, sample.precision, &budget)? {
                    Some(element) => return Ok(Found::Interior(element)),
                    None => path.widen()?,
                }
                continue;
            }
            let depth = path.depth();
            budget.report(format_args!(
                "following the central path of {} rows: μ = 2^-{depth:.0}",
                self.pencil.size
            ));
            if depth < next_guess {
                continue;
            }
            next_guess = 1.12 * depth + 2.0;
            let (ranks, later) = (path.ranks(), path.sample());
            if let (Some(ranks), Some(earlier)) = (ranks, &earlier) {
                let mut found = self.recognise([earlier, &later], &ranks, depth > PATIENCE)?;
                if found.is_none() && depth > next_polish && ranks.are_complementary(self.layout) {
                    next_polish = 1.5 * depth;
                    found = self.polish(later.clone(), depth, &ranks)?;
                }
                if let Some(element) = found {
                    return Ok(Found::Boundary(element));
                }
            }
            earlier = Some(later);
        }
    }

    /// Tries ever more digits, for as long as Gauss-Newton supplies them.
    fn polish(
        &mut self,
        sample: Sample,
        depth: f64,
        ranks: &Ranks,
    ) -> Result<Option<Element>, Stop> {
        let budget = self.search.budget.clone();
        let mut polish = Polish::new(&self.pencil.generators, self.layout, sample, depth as u64);
        let mut bits = (2 * depth as u64).max(64);
        while let Some([earlier, later]) = polish.refine(bits, &budget)? {
            budget.report(format_args!("recognising a face from {bits} bits"));
            if let Some(element) = self.recognise([&earlier, &later], ranks, false)? {
                return Ok(Some(element));
            }
            if bits >= self.search.most_bits {
                return Err(crate::Undecided::NotRecognised { bits }.into());
            }
            bits = (bits * 7 / 4).min(self.search.most_bits);
        }
        Ok(None)
    }

    /// Guesses the range of a limit, and confirms the guess by finding an exact element with it.
    fn recognise(
        &mut self,
        samples: [&Sample; 2],
        ranks: &Ranks,
        either: bool,
    ) -> Result<Option<Element>, Stop> {
        let budget = self.search.budget.clone();
        for half in [self.wanted, self.wanted.other()].into_iter().take(if either { 2 } else { 1 })
        {
            let rank: usize = ranks.of(half).iter().sum();
            if rank == 0 || rank == self.pencil.size {
                continue;
            }
            let guess = Guess {
                layout: self.layout,
                samples,
                half,
                ranks: ranks.of(half),
                field: self.search.field.as_ref(),
            };
            let Some(kernel) = guess.kernel(&budget)? else { continue };
            let field = kernel.iter().flatten().find_map(|entry| entry.1.field()).cloned();
            let attempt =
                (Subspace::orthogonal_to(kernel, self.pencil.size, &budget)?, samples[1].precision);
            if self.refuted.contains(&attempt) {
                continue;
            }
            let target = Element::near(samples[1], self.layout, half);
            if let Some(element) =
                Rounding::onto(self.pencil, attempt.0.clone()).near(&target, attempt.1, &budget)?
            {
                self.search.field = self.search.field.take().or(field);
                return Ok(Some(element));
            }
            self.refuted.push(attempt);
        }
        Ok(None)
    }
}
