//! Lowers a certificate of any version into the kernel's question and proof.
//!
//! None of this is trusted. A fault in lowering a question yields another question, which is printed
//! or compared like any other; and a fault in lowering a proof yields one that the kernel checks.
//! What only a version's own rules forbid, such as evidence that its claim has no use for, is
//! rejected here.

mod answer;
mod certificate;
pub(crate) mod expand;
mod lemmas;
mod moves;
mod twins;

pub use expand::{dense_fact, sparse, sparse_fact};
pub use lemmas::embedding;
pub use moves::embed;
pub use twins::{Lower, Raise};

use crate::theorem::{Theorem, Topic};
use sdpcert_kernel::budget::Budget;
use sdpcert_kernel::proof::Proof;
use sdpcert_kernel::question::Question;
use sdpcert_kernel::rejection::{Place, Rejection, Result};
use std::collections::BTreeMap;

/// A proof for the kernel.
pub struct Lowered {
    /// The proof.
    pub proof: Proof,
    /// For some places in it, those of the certificate that they come from.
    origins: BTreeMap<(&'static str, usize), Vec<Place>>,
}

impl Lowered {
    /// A rejection of the proof, with the places that the certificate has.
    pub fn locate(&self, rejection: Rejection) -> Rejection {
        let origin = |&place: &Place| {
            let origin = place.1.and_then(|n| self.origins.get(&(place.0, n)));
            origin.cloned().unwrap_or_else(|| vec![place])
        };
        Rejection { places: rejection.places.iter().flat_map(origin).collect(), ..rejection }
    }
}

impl From<Proof> for Lowered {
    fn from(proof: Proof) -> Self {
        Self { proof, origins: BTreeMap::new() }
    }
}

impl Theorem {
    /// What it is about, for the kernel.
    #[doc(hidden)]
    pub fn question(&self) -> Question {
        match self {
            Self::Basic(certificate) => certificate.subject.lower(),
            Self::Program(theorem) => Question::Program(theorem.model.lower()),
            Self::Sparse(theorem) => Question::Program(theorem.model.lower()),
            Self::Inequality(theorem) => Question::Statement(theorem.statement.lower()),
            Self::Derived(theorem) => Question::Statement(theorem.statement.clone()),
            Self::Operators(theorem) => Question::Operators(theorem.statement.clone()),
        }
    }

    /// Its claim and evidence, for the kernel.
    #[doc(hidden)]
    pub fn proof(&self, budget: &Budget) -> Result<Lowered> {
        match self {
            Self::Basic(certificate) => certificate.proof(budget),
            Self::Program(theorem) => lemmas::proof(theorem, budget).map(Lowered::from),
            Self::Sparse(theorem) => Ok(lemmas::of_sparse(theorem).into()),
            Self::Inequality(theorem) => answer::proof(theorem, budget),
            Self::Derived(theorem) => Ok(Proof::Answer(theorem.answer.clone()).into()),
            Self::Operators(theorem) => Ok(Proof::Operators(theorem.answer.clone()).into()),
        }
    }
}

impl Lower for Topic {
    type Kernel = Question;

    fn lower(&self) -> Question {
        match self {
            Self::Program(model) => Question::Program(model.lower()),
            Self::Sos(sos) => Question::Squares(sos.lower()),
            Self::Statement(statement) => Question::Statement(statement.lower()),
            Self::Proposition(proposition) => Question::Statement(proposition.0.clone()),
            Self::Operators(proposition) => Question::Operators(proposition.0.clone()),
        }
    }
}
