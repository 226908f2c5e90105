//! What the kernel says of the frozen types: whether they are well formed, their hashes, and the
//! Gram problem.

use crate::certificate::Subject;
use crate::derived::Proposition;
use crate::expression::Expression;
use crate::gram::Gram;
use crate::legend::{Entry, Variable};
use crate::lower::{Lower, Raise};
use crate::malformed;
use crate::model::Model;
use crate::parse::{Cause, check_legend, check_names, limits};
use crate::problem::{Block, Position, Problem};
use crate::sos::SosProblem;
use crate::statement::Statement;
use crate::theorem::{Theorem, Topic};
use crate::validate::{self, Invalid};
use sdpcert_kernel::question;
use std::borrow::Cow;

impl Expression {
    /// Confirms that it is a formula in so many variables, and within the limits.
    ///
    /// That an [`Isolated`](crate::expression::Isolated) root is one is for the checker to prove.
    pub fn validate(&self, variables: usize) -> Result<(), Cause> {
        Ok(self.lower().validate(variables)?)
    }
}

impl Statement {
    /// Confirms that the statement asks one of the three questions, and is within the limits.
    pub fn validate(&self) -> Result<(), Cause> {
        limits::variables(self.variables.len() + self.unknowns.len())?;
        check_names(&self.names())?;
        Ok(self.lower().validate()?)
    }

    /// Its hash as a [`Topic`].
    pub fn sha256(&self) -> String {
        self.lower().sha256()
    }
}

impl Model {
    /// Confirms everything that the documentation of the fields says, and the limits.
    ///
    /// That the factors are defined is for the checker to prove.
    pub fn validate(&self) -> Result<(), Invalid> {
        self.problem.validate()?;
        self.parts.iter().try_for_each(|part| part.problem.validate())?;
        if self.rational().is_none() {
            self.lower().validate().map_err(|why| Invalid::Form(why.into()))?;
        }
        let Problem { blocks, constraints, .. } = &self.problem;
        check_legend(&self.legend, &blocks.lower(), constraints.len()).map_err(Invalid::Form)
    }

    /// Its hash as a [`Topic`].
    pub fn sha256(&self) -> String {
        self.lower().sha256()
    }
}

impl Subject {
    /// The valid problem that claims speak of: for a polynomial, its Gram problem.
    pub fn problem(&self) -> Result<Cow<'_, Problem>, Invalid> {
        let problem = match self {
            Self::Sdp(problem) => Cow::Borrowed(problem),
            Self::Sos(sos) => {
                sos.polynomials().flatten().try_for_each(|(_, value)| validate::rational(value))?;
                Cow::Owned(sos.gram().map_err(Invalid::Gram)?.problem)
            }
        };
        problem.validate()?;
        Ok(problem)
    }

    /// The SHA-256 of the subject's binary encoding, in lower-case hexadecimal.
    pub fn sha256(&self) -> String {
        self.lower().sha256()
    }
}

impl SosProblem {
    /// Derives the Gram problem, unless the question is malformed or too large.
    pub fn gram(&self) -> Result<Gram, Cause> {
        limits::variables(self.variables.len())?;
        check_names(&self.variables)?;
        Gram::raise(self.lower().gram()?).ok_or_else(|| malformed!("there is no Gram problem"))
    }
}

impl Topic {
    /// The SHA-256 of its binary encoding. What version 1 can hold has the hash that it has there.
    pub fn sha256(&self) -> String {
        self.lower().sha256()
    }
}

impl Theorem {
    /// A copy of what it is about.
    pub fn topic(&self) -> Topic {
        match self {
            Self::Basic(certificate) => certificate.subject.clone().into(),
            Self::Program(theorem) => Topic::Program(theorem.model.clone()),
            Self::Sparse(theorem) => Topic::Program(theorem.model.clone()),
            Self::Inequality(theorem) => Topic::Statement(theorem.statement.clone()),
            Self::Derived(theorem) => Proposition(theorem.statement.clone()).into(),
        }
    }
}

impl Proposition {
    /// The same as a [`Statement`], if that can hold it.
    pub fn statement(&self) -> Option<Statement> {
        limits::variables(self.0.variables.len() + self.0.unknowns.len()).ok()?;
        Statement::raise(self.0.clone())
    }
}

impl From<Statement> for Proposition {
    fn from(statement: Statement) -> Self {
        Self(statement.lower())
    }
}

/// It is a [`Topic::Statement`] if it can be.
impl From<Proposition> for Topic {
    fn from(proposition: Proposition) -> Self {
        proposition.statement().map_or(Self::Proposition(proposition), Self::Statement)
    }
}

impl Variable {
    /// The block that holds its scalars.
    pub fn block(&self) -> Block {
        match self.layout() {
            question::Block::Psd(size) => Block::Psd(size),
            question::Block::Nonnegative(size) => Block::Nonnegative(size),
            question::Block::Free(size) => Block::Free(size),
        }
    }

    /// The entry in a row and column that exist, if this is the variable of index `block`.
    pub fn entry(&self, block: usize, row: usize, column: usize) -> Entry {
        let at = |question::Position { block, row, column }| Position { block, row, column };
        let (real, imaginary, conjugated) = self.places(block, row, column);
        Entry { real: at(real), imaginary: imaginary.map(at), conjugated }
    }
}
