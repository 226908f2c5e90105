//! Facial reduction, one exact step at a time.

use super::expose::Found;
use super::reduction::Reduction;
use super::{Element, Pencil};
use crate::Undecided;
use crate::budget::{Budget, OutOfTime};
use crate::exact::{Field, Number};
use crate::numeric::definite::Definite;
use crate::numeric::{Half, MOST_BITS};
use malachite::Rational;
use malachite::base::num::arithmetic::traits::PowerOf2;
use std::sync::Arc;

/// Why a search ended without a result.
pub enum Stop {
    /// It gave up.
    Undecided(Undecided),
    /// A face needs this field, which is larger than that of the earlier faces.
    LargerField(Arc<Field>),
}

impl<E: Into<Undecided>> From<E> for Stop {
    fn from(error: E) -> Self {
        Self::Undecided(error.into())
    }
}

/// What all the work for one certificate shares.
pub struct Search {
    /// The time limit.
    pub budget: Budget,
    /// The precision at which to give up.
    pub most_bits: u64,
    /// The field of all irrational numbers so far.
    pub(super) field: Option<Arc<Field>>,
}

/// How a descent ended.
pub enum End {
    /// At this positive definite element of the last pencil, which is a point of maximum rank.
    Interior(Element),
    /// With a step that forces `τ = 0`.
    Contradiction,
    /// Early, for this reason, though with this point of the last pencil in hand.
    Unproved(Element, Undecided),
}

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

impl Search {
    /// Runs the work, and starts it again in a larger field whenever it needs one.
    pub fn run<R>(
        budget: &Budget,
        most_bits: u64,
        mut work: impl FnMut(&mut Self) -> Result<R, Stop>,
    ) -> Result<R, Undecided> {
        let mut search = Self { budget: budget.clone(), most_bits, field: None };
        loop {
            match work(&mut search) {
                Ok(result) => return Ok(result),
                Err(Stop::Undecided(reason)) => return Err(reason),
                Err(Stop::LargerField(field)) => search.field = Some(field),
            }
        }
    }

    /// Gives a share of the time that is left to work whose failure is not the end.
    pub fn attempt<R>(
        &mut self,
        share: f64,
        work: impl FnOnce(&mut Self) -> Result<R, Stop>,
    ) -> Result<Result<R, Undecided>, Stop> {
        let part = self.budget.share(share);
        let whole = std::mem::replace(&mut self.budget, part);
        let outcome = work(self);
        self.budget = whole;
        match outcome {
            Err(Stop::Undecided(reason)) => Ok(Err(reason)),
            outcome => outcome.map(Ok),
        }
    }

    /// Reduces until the half has an interior point, or no point with `τ > 0`.
    pub fn descend(&mut self, descent: &mut Descent, half: Half) -> Result<End, Stop> {
        loop {
            let mut point = None;
            let step = match self.step_or_interior(&descent.pencil, half.other(), &mut point) {
                Ok(Found::Boundary(step)) => step,
                Ok(Found::Interior(point)) => return Ok(End::Interior(point)),
                Err(stop) => {
                    match (stop, point.filter(|point| !descent.pencil.tau(point).is_zero())) {
                        (Stop::Undecided(reason), Some(point)) => {
                            return Ok(End::Unproved(point, reason));
                        }
                        (stop, _) => return Err(stop),
                    }
                }
            };
            if !descent.pencil.tau(&step).is_zero() {
                descent.contradiction = Some(step);
                return Ok(End::Contradiction);
            }
            let reduced = Reduction::by(&descent.pencil, &step, &self.budget)?;
            descent.push(Some(step), reduced);
        }
    }

    /// A nonzero PSD element of the wanted half, or an interior one of the other.
    ///
    /// The wanted half may be the more degenerate one, with a limit that is slow to show its range.
    /// Then a singular element of the other half comes first. It is left in `singular`, and serves as
    /// a reducing step for the wanted half's own problem.
    fn step_or_interior(
        &mut self,
        pencil: &Pencil,
        wanted: Half,
        singular: &mut Option<Element>,
    ) -> Result<Found, Stop> {
        let other = match self.expose(pencil, wanted)? {
            Found::Interior(element) | Found::Boundary(element) if element.half() == wanted => {
                return Ok(Found::Boundary(element));
            }
            Found::Boundary(element) => singular.insert(element),
            interior => return Ok(interior),
        };
        let (reduction, reduced) = Reduction::by(pencil, other, &self.budget)?;
        Ok(match self.step_or_interior(&reduced, wanted, &mut None)? {
            Found::Boundary(step) => {
                Found::Boundary(reduction.lift(pencil, &step, &self.budget)?)
            }
            Found::Interior(inner) => {
                let lifted = reduction.lift(pencil, &inner, &self.budget)?;
                Found::Interior(make_definite(pencil, &lifted, other, pencil.size, &self.budget)?)
            }
        })
    }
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

    /// Lifts an element of the steps' half that is positive definite but for `τ`, and keeps it so.
    pub fn lift_definite(&self, element: Element, budget: &Budget) -> Result<Element, Undecided> {
        self.levels.iter().rev().try_fold(element, |element, Level { pencil, step, reduction }| {
            let lifted = reduction.lift(pencil, &element, budget)?;
            match step {
                Some(step) => make_definite(pencil, &lifted, step, pencil.size - 1, budget),
                None => Ok(lifted),
            }
        })
    }
}

fn lift(levels: &[Level], element: Element, budget: &Budget) -> Result<Element, Undecided> {
    levels
        .iter()
        .rev()
        .try_fold(element, |element, level| level.reduction.lift(&level.pencil, &element, budget))
}

/// `element + λ · step`, positive definite on the first `size` indices. A large enough `λ` does
/// that if the step is PSD and the element is definite on its kernel.
fn make_definite(
    pencil: &Pencil,
    element: &Element,
    step: &Element,
    size: usize,
    budget: &Budget,
) -> Result<Element, Undecided> {
    let largest = |element: &Element| {
        pencil.matrix(element).0.iter().map(|entry| entry.1.split().1).max().unwrap_or(0)
    };
    let balance = largest(element) - largest(step);
    let indices: Vec<usize> = (0..size).collect();
    for bits in std::iter::successors(Some(2), |bits| Some(bits * 3 / 2 + 16))
        .take_while(|&bits| bits < MOST_BITS)
    {
        let sum =
            element.plus(&Rational::power_of_2(balance + bits as i64).into(), step).primitive();
        if Definite::new(&pencil.matrix(&sum), &indices, &Number::ONE, 2 * bits + 32, budget)?
            .is_some()
        {
            return Ok(sum);
        }
    }
    Err(Undecided::NotRecognised { bits: MOST_BITS })
}
