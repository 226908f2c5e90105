//! A semidefinite program whose data may be irrational, and whose inequalities may be strict.

use crate::expression::Expression;
use crate::legend::Legend;
use crate::malformed;
use crate::parse::Cause;
use crate::problem::{Block, Problem, Side};
use crate::validate::Invalid;

/// The most irrational parts. Each is a dimension of the data's field, or close to it.
pub const MAX_PARTS: usize = 64;

/// The problem whose `A_k`, `b`, `C` and constant are those of `problem`, plus those of each part
/// times its factor.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Model {
    /// The rational part of the data.
    pub problem: Problem,
    /// The rest of the data.
    pub parts: Vec<Part>,
    /// The blocks that must be positive definite on a side, and not merely PSD. They come in
    /// rising order, those of the matrix side first.
    pub strict: Vec<(Side, usize)>,
    /// The user's names, if there are any. They are no part of the hash.
    pub legend: Legend,
}

/// A multiple of rational data.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Part {
    /// A number: an expression that is defined, and has no variable.
    pub factor: Expression,
    /// The data. The blocks, the number of constraints and `negated` are those of the model.
    pub problem: Problem,
}

impl From<Problem> for Model {
    fn from(problem: Problem) -> Self {
        Self { problem, parts: Vec::new(), strict: Vec::new(), legend: Legend::default() }
    }
}

impl Model {
    /// The problem, if there is no more to the model than that.
    pub fn plain(&self) -> Option<&Problem> {
        self.rational().filter(|_| self.legend.is_empty())
    }

    /// The problem, if the model adds no more to it than names.
    pub fn rational(&self) -> Option<&Problem> {
        (self.parts.is_empty() && self.strict.is_empty()).then_some(&self.problem)
    }

    /// The blocks that are strict on a side.
    pub fn strict_blocks(&self, side: Side) -> impl Iterator<Item = usize> {
        self.strict.iter().filter(move |strict| strict.0 == side).map(|strict| strict.1)
    }

    /// Confirms everything that the documentation of the fields says, and the limits.
    ///
    /// That the factors are defined is for the checker to prove.
    pub fn validate(&self) -> Result<(), Invalid> {
        self.problem.validate()?;
        self.validate_shape().map_err(Invalid::Form)?;
        self.legend.validate(&self.problem).map_err(Invalid::Form)?;
        self.parts.iter().try_for_each(|part| part.problem.validate())
    }

    fn validate_shape(&self) -> Result<(), Cause> {
        fn shape(problem: &Problem) -> (&[Block], usize, bool) {
            (&problem.blocks, problem.constraints.len(), problem.objective.negated)
        }
        Cause::limit(self.parts.len(), MAX_PARTS, "the number of irrational parts")?;
        for part in &self.parts {
            part.factor.validate(0)?;
            if shape(&part.problem) != shape(&self.problem) {
                return Err(malformed!("an irrational part has another shape than the problem"));
            }
        }
        let order = |&(side, block): &(Side, usize)| (side == Side::Lmi, block);
        let is_conic = |&(_, block): &(Side, usize)| {
            matches!(self.problem.blocks.get(block), Some(Block::Psd(_) | Block::Nonnegative(_)))
        };
        if !self.strict.iter().all(is_conic)
            || !self.strict.is_sorted_by(|a, b| order(a) < order(b))
        {
            return Err(malformed!("strict blocks must exist, be sorted, and not be free"));
        }
        Ok(())
    }
}
