//! Seeded problems whose answers are known by construction.

mod control;
mod disguise;
mod families;
mod graphs;
mod kissing;
mod pathologies;
mod pentagon;
mod planted;
mod random;

pub use control::bounded_real;
pub use disguise::{recombine, rescale, rotate, shuffle};
pub use families::{
    block_chain, cycle, lovasz_theta, petersen, squaring_chain, staircase, top_eigenvector,
};
pub use graphs::{Graph, side_by_side};
pub use kissing::kissing;
pub use pathologies::{Pathology, pathological, sparse};
pub use pentagon::pentagon;
pub use planted::{hidden_face, planted};
pub use random::Random;

use sdpcert_format::problem::Problem;

/// What is true of a problem's matrix side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    /// It has a point.
    Feasible {
        /// The greatest rank of a point, summed over all but the free blocks.
        rank: usize,
    },
    /// It has no point.
    Infeasible,
}

/// A problem and its answer.
#[derive(Clone, Debug)]
pub struct Generated {
    /// The problem.
    pub problem: Problem,
    /// The answer.
    pub answer: Answer,
}

impl Generated {
    /// Rotates the blocks and recombines the equations, which keeps the answer.
    pub fn disguised(self, seed: u64) -> Self {
        let problem = recombine(&rotate(&self.problem, seed), !seed);
        Self { problem, ..self }
    }
}
