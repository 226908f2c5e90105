//! An inequality between operators, or a question of extremum, as its author wrote it.

use super::expression::Expression;
use super::statement::{Comparison, Relation, Sense};
use crate::rejection::Result;
use crate::{limits, require};

/// A statement about bounded self-adjoint operators on a complex Hilbert space, and a unit vector ψ.
///
/// Its *domain* is the set of all such spaces, operators and vectors that obey the declarations and
/// the hypotheses. It asks whether some goals hold there, or for the extremum of `<ψ, objective ψ>`.
///
/// An expression is a polynomial whose factors keep their order. Its *letters* are numbered: `X`,
/// `Y` and `Z` of each qubit, the operators of each group, and last the imaginary unit. In an
/// inequality or an objective, an expression `p` stands for its self-adjoint part `(p + p*)/2`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct OperatorStatement {
    /// The number of qubits. Each is a group of three observables with `XY = iZ`.
    pub qubits: usize,
    /// The name and kind of each further operator. Operators of different groups commute.
    pub groups: Vec<Vec<(String, Kind)>>,
    /// What is given.
    pub hypotheses: Vec<(Scope, Comparison)>,
    /// What is to be proved: an inequality of the expectations, or an equation of the vectors.
    pub goals: Vec<Comparison>,
    /// What is to be made extreme, if there is no goal.
    pub objective: Option<(Sense, Expression)>,
}

/// What a declaration says of the square of an operator `x`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Nothing.
    Free,
    /// `x² = 1`.
    Observable,
    /// `x² = x`.
    Projector,
}

/// What is compared of two operators.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    /// They themselves.
    Operator,
    /// Their expectations `<ψ, p ψ>`.
    Expectation,
}

impl OperatorStatement {
    /// The letter of the imaginary unit, which is the number of operators.
    pub fn imaginary(&self) -> usize {
        3 * self.qubits + self.groups.iter().map(Vec::len).sum::<usize>()
    }

    /// Whether some hypothesis is about the state. If none is, a goal holds of the operators themselves.
    pub fn constrains_the_state(&self) -> bool {
        self.hypotheses.iter().any(|each| each.0 == Scope::Expectation)
    }

    /// Both sides of each hypothesis and goal, and then the objective.
    pub fn expressions(&self) -> impl Iterator<Item = &Expression> {
        let comparisons = self.hypotheses.iter().map(|each| &each.1).chain(&self.goals);
        let objective = self.objective.iter().map(|each| &each.1);
        comparisons.flat_map(|each| [&each.left, &each.right]).chain(objective)
    }

    /// Establishes that it asks one of the two questions, of polynomials, and is within the limits.
    pub fn validate(&self) -> Result<()> {
        limits::OPERATORS.admit(self.qubits)?;
        let imaginary = self.imaginary();
        limits::OPERATORS.admit(imaginary)?;
        require!(imaginary > 0 && !self.groups.contains(&Vec::new()), "a group has no operator");
        let is_beyond = |e: &Expression| e.function().is_some() && !e.is_constant();
        for expression in self.expressions() {
            expression.validate(imaginary + 1)?;
            require!(!expression.any(&is_beyond), "a function is applied to an operator");
        }
        for (scope, Comparison { relation, .. }) in &self.hypotheses {
            let is_strict = matches!(relation, Relation::Less | Relation::Greater);
            require!(
                !is_strict || *scope == Scope::Expectation,
                "a hypothesis on operators is strict"
            );
        }
        let mut comparisons = self.hypotheses.iter().map(|each| &each.1).chain(&self.goals);
        require!(
            comparisons.all(|each| each.relation != Relation::Unequal),
            "operators take no `!=`"
        );
        require!(!self.goals.is_empty() || self.objective.is_some(), "there is no goal");
        require!(
            self.goals.is_empty() || self.objective.is_none(),
            "there is an objective beside a goal"
        );
        Ok(())
    }
}
