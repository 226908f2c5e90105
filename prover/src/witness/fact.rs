//! What a search has established about one side, in the engine's numbers.

use crate::program::Point;
use sdpcert_engine::exact::Number;
use sdpcert_engine::face::Element;
use sdpcert_format::problem::Side;

/// A lemma that has not been written yet.
#[derive(Clone)]
pub enum Fact {
    /// The point is feasible; and of maximum rank, if the steps end on its face.
    Feasible { point: Point, steps: Vec<Element> },
    /// The steps refute the side.
    Infeasible { side: Side, steps: Vec<Element> },
    /// The side's equations come arbitrarily near to the cone.
    AlmostFeasible { directions: Vec<Element>, almost: Point },
    /// The point plus directions beats every value.
    Unbounded { point: Point, directions: Vec<Element> },
    /// A bound on the optimal value.
    Bound(Bound),
}

/// A solution of one side's equations that is at least as good as a value, and what follows.
#[derive(Clone)]
pub struct Bound {
    /// The value, as the objective reports it.
    pub value: Number,
    /// The solution: a point or an almost point.
    pub solution: Point,
    /// Why it bounds an optimal value.
    pub reason: Reason,
}

/// What makes a solution of a side's equations a bound.
#[derive(Clone)]
pub enum Reason {
    /// It is a feasible point.
    Attains,
    /// Its mixtures with this point, plus directions, are feasible points.
    Approaches { point: Point, directions: Vec<Element> },
    /// It is PSD on the face that these steps of the other side leave, so no point of that side
    /// beats the value. With a refutation, none attains it.
    Excludes { steps: Vec<Element>, refutation: Option<Vec<Element>> },
}

impl Bound {
    /// Whether its solution is a feasible point.
    pub fn is_attained(&self) -> bool {
        matches!(self.reason, Reason::Attains)
    }

    /// What the solution says of the other side, if it is a feasible point: weak duality.
    pub fn excluding(self) -> Self {
        if !self.is_attained() {
            return self;
        }
        Self { reason: Reason::Excludes { steps: Vec::new(), refutation: None }, ..self }
    }
}

impl Fact {
    /// The side that it is about.
    pub fn side(&self) -> Side {
        match self {
            Self::Infeasible { side, .. } => *side,
            Self::Bound(Bound { solution, reason: Reason::Excludes { .. }, .. }) => {
                solution.side().other()
            }
            Self::Feasible { point, .. }
            | Self::AlmostFeasible { almost: point, .. }
            | Self::Unbounded { point, .. }
            | Self::Bound(Bound { solution: point, .. }) => point.side(),
        }
    }

    /// Its bound, if it is only that a feasible point attains one.
    pub fn attained(&self) -> Option<&Bound> {
        match self {
            Self::Bound(bound) if bound.is_attained() => Some(bound),
            _ => None,
        }
    }

    /// The same fact of an earlier program, given a way back that keeps equations, values and faces.
    pub fn lifted(mut self, lift: impl Fn(Element) -> Element) -> Self {
        let (points, steps) = self.parts_mut();
        points.into_iter().for_each(|point| point.element = lift(point.element.clone()));
        steps.into_iter().flatten().for_each(|step| *step = lift(step.clone()).primitive());
        self
    }

    fn parts_mut(&mut self) -> (Vec<&mut Point>, Vec<&mut Vec<Element>>) {
        match self {
            Self::Infeasible { steps, .. } => (Vec::new(), vec![steps]),
            Self::Feasible { point, steps }
            | Self::AlmostFeasible { almost: point, directions: steps }
            | Self::Unbounded { point, directions: steps } => (vec![point], vec![steps]),
            Self::Bound(Bound { solution, reason, .. }) => match reason {
                Reason::Attains => (vec![solution], Vec::new()),
                Reason::Approaches { point, directions } => {
                    (vec![point, solution], vec![directions])
                }
                Reason::Excludes { steps, refutation } => {
                    (vec![solution], [steps].into_iter().chain(refutation).collect())
                }
            },
        }
    }

    /// Its points and almost points, its steps, and its value.
    pub(super) fn parts(&self) -> (Vec<&Point>, Vec<&Element>, Option<&Number>) {
        match self {
            Self::Infeasible { steps, .. } => (Vec::new(), steps.iter().collect(), None),
            Self::Feasible { point, steps }
            | Self::AlmostFeasible { almost: point, directions: steps }
            | Self::Unbounded { point, directions: steps } => {
                (vec![point], steps.iter().collect(), None)
            }
            Self::Bound(Bound { value, solution, reason }) => {
                let (points, steps) = match reason {
                    Reason::Attains => (vec![solution], Vec::new()),
                    Reason::Approaches { point, directions } => {
                        (vec![point, solution], directions.iter().collect())
                    }
                    Reason::Excludes { steps, refutation } => {
                        (vec![solution], steps.iter().chain(refutation.iter().flatten()).collect())
                    }
                };
                (points, steps, Some(value))
            }
        }
    }
}
