//! Reductions of a program, each with a way back, and their composition.

use crate::program::{Point, Program};
use sdpcert_engine::budget::Budget;
use sdpcert_engine::face::Element;
use sdpcert_engine::undecided::Undecided;
use std::sync::Arc;

/// How a solution of a side's equations stands to the cone.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Standing {
    /// It is in the interior.
    Definite,
    /// It is in the cone.
    Feasible,
    /// It is PSD only on the face that some steps leave.
    Almost,
}

/// A program that is easier than an old one, with the way back to that.
pub trait Transform: Send + Sync {
    /// The new program.
    fn program(&self) -> &Arc<Program>;

    /// The old program's `X` or `y` for one of the new. It is linear, and keeps the equations and the value.
    fn lift(&self, element: Element) -> Element;

    /// The old program's solution with the same value, in as good a standing as can be had.
    fn restore(
        &self,
        solution: Point,
        standing: Standing,
        budget: &Budget,
    ) -> Result<(Point, Standing), Undecided>;
}

/// Transforms one after another, which are a transform too.
#[derive(Clone)]
pub struct Chain {
    start: Arc<Program>,
    links: Vec<Arc<dyn Transform>>,
}

impl Chain {
    /// The chain that leaves a program as it is.
    pub fn new(program: &Arc<Program>) -> Self {
        Self { start: Arc::clone(program), links: Vec::new() }
    }

    /// Goes on by a transform of its last program.
    pub fn push(&mut self, transform: impl Transform + 'static) {
        self.links.push(Arc::new(transform));
    }

    /// The first program's steps for those of the last.
    pub fn lift_steps(&self, steps: Vec<Element>) -> Vec<Element> {
        steps.into_iter().map(|step| self.lift(step).primitive()).collect()
    }
}

impl Transform for Chain {
    fn program(&self) -> &Arc<Program> {
        self.links.last().map_or(&self.start, |link| link.program())
    }

    fn lift(&self, element: Element) -> Element {
        self.links.iter().rev().fold(element, |element, link| link.lift(element))
    }

    fn restore(
        &self,
        solution: Point,
        standing: Standing,
        budget: &Budget,
    ) -> Result<(Point, Standing), Undecided> {
        self.links.iter().rev().try_fold((solution, standing), |(solution, standing), link| {
            link.restore(solution, standing, budget)
        })
    }
}
