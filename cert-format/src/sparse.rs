//! Version 3 for programs: bounds and optima whose points are given by sparse factors or by cliques.
//!
//! These types show no fields, so they can grow. docs/certificate.md specifies what a file holds.

use crate::lemma::ProgramClaim;
use crate::model::Model;
use sdpcert_kernel::proof::{Level, Numbers, SparsePoint};

/// What is claimed of a model, and the feasible points that add up to it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SparseTheorem {
    /// The kind of claim.
    pub claim: ProgramClaim,
    /// What it is about.
    pub model: Model,
    /// The model's [hash](crate::theorem::Topic::sha256).
    pub problem_sha256: String,
    #[doc(hidden)]
    pub lemmas: Vec<SparseLemma>,
}

/// That a point is feasible, and at least as good as a value.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SparseLemma {
    /// The field of the evidence, and in it the factors of the model's parts.
    pub numbers: Numbers,
    pub value: Level,
    pub point: SparsePoint,
}

impl SparseTheorem {
    /// Records the hash beside them. The matrix side's lemma comes first. Nothing is verified.
    #[doc(hidden)]
    pub fn new(claim: ProgramClaim, model: Model, lemmas: Vec<SparseLemma>) -> Self {
        Self { claim, problem_sha256: model.sha256(), model, lemmas }
    }
}
