//! The chain of reductions that a search has made, and the way back up it.

use super::reduction::Reduction;
use super::{Element, Pencil};
use crate::budget::{Budget, OutOfTime};
use crate::exact::Subspace;
use crate::undecided::Undecided;

/// A chain of ever smaller pencils. All but the last have a reduction that leads to the next.
pub struct Descent {
    levels: Vec<Level>,
    /// The last pencil.
    pub pencil: Pencil,
    /// The last step, if it is a contradiction.
    contradiction: Option<Element>,
}

struct Level {
    pencil: Pencil,
    /// The step that the reduction is by, unless it eliminates free variables.
    step: Option<Element>,
    reduction: Reduction,
}

impl Descent {
    /// Starts by eliminating the free variables, whose indices are in rising order.
    pub fn new(pencil: Pencil, free: &[usize], budget: &Budget) -> Result<Self, OutOfTime> {
        let mut descent = Self { levels: Vec::new(), pencil, contradiction: None };
        if !free.is_empty() {
            let reduced = Reduction::without(&descent.pencil, free, budget)?;
            descent.push(None, reduced);
        }
        Ok(descent)
    }

    /// Takes a step, and says whether there is more to do: not so if the step forces `τ = 0`.
    pub(super) fn take(
        &mut self,
        step: Element,
        kernel: Option<Subspace>,
        budget: &Budget,
    ) -> Result<bool, OutOfTime> {
        if self.pencil.tau(&step).is_zero() {
            let reduced = Reduction::by(&self.pencil, &step, kernel, budget)?;
            self.push(Some(step), reduced);
        } else {
            self.contradiction = Some(step);
        }
        Ok(self.contradiction.is_none())
    }

    /// An element of the first pencil as it looks in the last. It must lie outside the confined half.
    pub fn restrict(&self, element: Element) -> Element {
        self.levels.iter().fold(element, |element, level| level.reduction.restrict(&element))
    }

    fn push(&mut self, step: Option<Element>, (reduction, pencil): (Reduction, Pencil)) {
        self.levels.push(Level {
            pencil: std::mem::replace(&mut self.pencil, pencil),
            step,
            reduction,
        });
    }

    /// The pencil that the descent started from.
    pub fn top(&self) -> &Pencil {
        self.levels.first().map_or(&self.pencil, |level| &level.pencil)
    }

    /// The steps, as elements of the first pencil.
    pub fn steps(&self, budget: &Budget) -> Result<Vec<Element>, Undecided> {
        let steps =
            self.levels.iter().map(|level| &level.step).chain([&self.contradiction]).enumerate();
        steps
            .filter_map(|(depth, step)| Some(lift(&self.levels[..depth], step.clone()?, budget)))
            .collect()
    }

    /// An element of the last pencil as one of the first.
    pub fn lift(&self, element: Element, budget: &Budget) -> Result<Element, Undecided> {
        lift(&self.levels, element, budget)
    }
}

fn lift(levels: &[Level], element: Element, budget: &Budget) -> Result<Element, Undecided> {
    levels
        .iter()
        .rev()
        .try_fold(element, |element, level| level.reduction.lift(&level.pencil, &element, budget))
}
