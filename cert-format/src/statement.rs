//! An inequality, or a question of extremum, as its author wrote it.

use crate::expression::{Algebraic, Expression};

/// A statement about real numbers.
///
/// Its *domain* is the set of all real values of the variables at which every expression in it is
/// defined and every hypothesis holds. It does not depend on the unknowns.
///
/// | goals | objective | unknowns | it asks |
/// |---|---|---|---|
/// | some | none | none | whether the goals hold on the domain |
/// | none | one | none | for the extremum on the domain |
/// | some | perhaps | some | for values of the unknowns with which the goals hold on the domain |
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statement {
    /// The names of the variables.
    pub variables: Vec<String>,
    /// The names of the unknown constants. Expressions number them after the variables.
    pub unknowns: Vec<String>,
    /// What is given.
    pub hypotheses: Vec<Comparison>,
    /// What is to be proved.
    pub goals: Vec<Comparison>,
    /// What is to be made extreme. Beside unknowns it is a wish, and no claim speaks of it.
    pub objective: Option<(Sense, Expression)>,
}

/// Which extremum is wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sense {
    /// The least value.
    Minimise,
    /// The greatest value.
    Maximise,
}

/// `left relation right`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Comparison {
    /// The left side.
    pub left: Expression,
    /// How the sides compare.
    pub relation: Relation,
    /// The right side.
    pub right: Expression,
}

/// How two numbers compare.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    /// `<`
    Less,
    /// `<=`
    AtMost,
    /// `=`
    Equal,
    /// `!=`
    Unequal,
    /// `>=`
    AtLeast,
    /// `>`
    Greater,
}

impl Relation {
    /// The relation that holds exactly when this one fails.
    pub fn negated(self) -> Self {
        match self {
            Self::Less => Self::AtLeast,
            Self::AtMost => Self::Greater,
            Self::Equal => Self::Unequal,
            Self::Unequal => Self::Equal,
            Self::AtLeast => Self::Less,
            Self::Greater => Self::AtMost,
        }
    }
}

impl Comparison {
    /// The comparison that holds exactly where this one is defined and fails.
    pub fn negated(&self) -> Self {
        Self { relation: self.relation.negated(), ..self.clone() }
    }
}

impl Statement {
    /// Both sides of each hypothesis and then of each goal, and the objective.
    pub fn expressions(&self) -> impl Iterator<Item = &Expression> {
        let comparisons = self.hypotheses.iter().chain(&self.goals);
        let sides = comparisons.flat_map(|comparison| [&comparison.left, &comparison.right]);
        sides.chain(self.objective.iter().map(|(_, objective)| objective))
    }

    /// That the objective is better than a value: below it for a minimum, or above it for a maximum.
    pub fn beats(&self, value: &Algebraic) -> Option<Comparison> {
        self.versus(value, [Relation::Less, Relation::Greater])
    }

    /// That the objective is at least as good as a value.
    pub fn reaches(&self, value: &Algebraic) -> Option<Comparison> {
        self.versus(value, [Relation::AtMost, Relation::AtLeast])
    }

    fn versus(&self, value: &Algebraic, [minimum, maximum]: [Relation; 2]) -> Option<Comparison> {
        let (sense, objective) = self.objective.as_ref()?;
        let relation = if *sense == Sense::Minimise { minimum } else { maximum };
        Some(Comparison { left: objective.clone(), relation, right: value.clone().into() })
    }
}
