//! An inequality, or a question of extremum, as its author wrote it.

use super::expression::{Elementary, Expression, Function};
use crate::limits;
use crate::rejection::Result;
use crate::require;
use std::slice;

/// A statement about real numbers.
///
/// Its *domain* is the set of all values of the variables at which every hypothesis is true, every
/// goal is true or false, and the objective is defined. No unknown decides whether a term is defined.
///
/// | goals | objective | unknowns | it asks |
/// |---|---|---|---|
/// | some | none | none | whether the goals hold on the domain |
/// | none | one | none | for the extremum on the domain |
/// | some | perhaps | some | for values of the unknowns with which the goals hold on the domain |
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Statement {
    /// The names of the variables.
    pub variables: Vec<String>,
    /// The names of the unknown constants. Expressions number them after the variables.
    pub unknowns: Vec<String>,
    /// The variables that range over the integers, in rising order.
    pub integers: Vec<usize>,
    /// What is given.
    pub hypotheses: Vec<Formula>,
    /// What is to be proved.
    pub goals: Vec<Formula>,
    /// What is to be made extreme. Beside unknowns it is a wish, and no part of the domain.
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

/// A formula is true, false or undefined. A comparison is undefined where one of its sides is, and
/// a connective where its value would depend on an undefined operand (Kleene's strong logic). So
/// `x = 0 or 1/x != 0` is true at 0.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(clippy::large_enum_variant, reason = "most formulas are comparisons")]
pub enum Formula {
    /// A comparison.
    Comparison(Comparison),
    /// The negation.
    Not(Box<Self>),
    /// The conjunction, which is true if there is no operand.
    And(Vec<Self>),
    /// The disjunction, which is false if there is no operand.
    Or(Vec<Self>),
    /// The first implies the second.
    Implies(Box<[Self; 2]>),
    /// Both are true, or both are false.
    Iff(Box<[Self; 2]>),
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

impl Sense {
    /// How an objective compares with a value that it cannot beat, or if `is_strict`, cannot reach.
    pub fn bound(self, is_strict: bool) -> Relation {
        match (self, is_strict) {
            (Self::Minimise, false) => Relation::AtLeast,
            (Self::Minimise, true) => Relation::Greater,
            (Self::Maximise, false) => Relation::AtMost,
            (Self::Maximise, true) => Relation::Less,
        }
    }
}

impl Function {
    /// How its argument must compare with zero for it to be defined, unless it always is.
    pub fn domain(&self) -> Option<Relation> {
        match self {
            Self::Reciprocal => Some(Relation::Unequal),
            Self::Root(k) if k % 2 == 0 => Some(Relation::AtLeast),
            Self::Elementary(Elementary::Log) => Some(Relation::Greater),
            _ => None,
        }
    }
}

impl Formula {
    /// The formulas that the outermost connective joins.
    pub fn operands(&self) -> &[Self] {
        match self {
            Self::Comparison(_) => &[],
            Self::Not(one) => slice::from_ref(one),
            Self::And(all) | Self::Or(all) => all,
            Self::Implies(two) | Self::Iff(two) => &two[..],
        }
    }

    /// The number of its connectives and comparisons.
    pub fn size(&self) -> usize {
        1 + self.operands().iter().map(Self::size).sum::<usize>()
    }

    /// Its comparisons, from left to right.
    pub fn comparisons(&self) -> Vec<&Comparison> {
        match self {
            Self::Comparison(comparison) => vec![comparison],
            _ => self.operands().iter().flat_map(Self::comparisons).collect(),
        }
    }

    /// Both sides of each comparison, from left to right.
    pub fn expressions(&self) -> impl Iterator<Item = &Expression> {
        self.comparisons().into_iter().flat_map(|each| [&each.left, &each.right])
    }

    /// The formula with an expression in the place of each variable.
    pub fn substituted(&self, value: &impl Fn(usize) -> Expression) -> Self {
        let one = |operand: &Self| operand.substituted(value);
        match self {
            Self::Comparison(Comparison { left, relation, right }) => {
                let [left, right] = [left, right].map(|side| side.substituted(value));
                Self::Comparison(Comparison { left, relation: *relation, right })
            }
            Self::Not(operand) => Self::Not(one(operand).into()),
            Self::And(all) => Self::And(all.iter().map(one).collect()),
            Self::Or(all) => Self::Or(all.iter().map(one).collect()),
            Self::Implies(two) => Self::Implies(two.each_ref().map(one).into()),
            Self::Iff(two) => Self::Iff(two.each_ref().map(one).into()),
        }
    }

    fn validate_depth(&self, depth: usize) -> Result<()> {
        limits::DEPTH.admit(depth)?;
        self.operands().iter().try_for_each(|operand| operand.validate_depth(depth + 1))
    }
}

impl Statement {
    /// The hypotheses, and then the goals.
    pub fn formulas(&self) -> impl Iterator<Item = &Formula> {
        self.hypotheses.iter().chain(&self.goals)
    }

    /// Both sides of each comparison, and then the objective.
    pub fn expressions(&self) -> impl Iterator<Item = &Expression> {
        let objective = self.objective.iter().map(|(_, objective)| objective);
        self.formulas().flat_map(Formula::expressions).chain(objective)
    }

    /// Establishes that it asks one of the three questions, and is within the limits.
    pub fn validate(&self) -> Result<()> {
        let variables = self.variables.len();
        self.formulas().try_for_each(|formula| formula.validate_depth(1))?;
        self.expressions().try_for_each(|each| each.validate(variables + self.unknowns.len()))?;
        require!(
            self.integers.is_sorted_by(|a, b| a < b) && self.integers.last() < Some(&variables),
            "the integers are not variables in rising order"
        );

        let is_unknown = |e: &Expression| matches!(e, Expression::Variable(i) if *i >= variables);
        let is_partial_in_unknown = |e: &Expression| e.is_partial() && e.any(&is_unknown);
        let mut given = self.hypotheses.iter().flat_map(Formula::expressions);
        let mut claimed = self.goals.iter().flat_map(Formula::expressions);
        require!(
            self.unknowns.is_empty()
                || !given.any(|side| side.any(&is_unknown))
                    && !claimed.any(|side| side.any(&is_partial_in_unknown)),
            "an unknown cannot stand in a hypothesis, a divisor or a root, \
             where its value could leave nothing to prove; nor in a logarithm"
        );

        let is_extremum = self.objective.is_some() && self.unknowns.is_empty();
        require!(is_extremum || !self.goals.is_empty(), "there is no goal");
        require!(
            !is_extremum || self.goals.is_empty(),
            "an objective beside a goal needs unknowns to find"
        );
        Ok(())
    }
}
