//! The fields and variants of version 2, by name and in order. Stored certificates rely on both.

use super::layout::{record, variants};
use super::wire::Wire;
use crate::certificate::{Interval, LmiPoint, MatrixPoint, Polynomial, Rur, Step, Values};
use crate::expression::{Algebraic, Expression, Isolated};
use crate::inequality::{
    Contradiction, InequalityClaim, InequalityTheorem, Move, Refutation, Solution,
};
use crate::legend::{Kind, Legend, Source, Variable};
use crate::lemma::{Embedding, Evidence, Lemma, Level, Point, ProgramClaim, ProgramTheorem};
use crate::lower::{Lower, Raise};
use crate::model::{Model, Part};
use crate::problem::{Problem, Side};
use crate::semialgebraic::{Condition, Fact, Identity, Multivariate, Summand};
use crate::statement::{Comparison, Relation, Sense, Statement};
use crate::theorem::Theorem;
use num_rational::BigRational;
use serde::de::Error;
use serde::{Deserializer, Serializer};

/// What a file of version 2 holds.
#[allow(clippy::large_enum_variant, reason = "there is one to a file")]
pub enum Body {
    Program(ProgramTheorem),
    Inequality(InequalityTheorem),
}

variants!(Body { Program(ProgramTheorem), Inequality(InequalityTheorem) });

impl From<Body> for Theorem {
    fn from(body: Body) -> Self {
        match body {
            Body::Program(theorem) => Self::Program(theorem),
            Body::Inequality(theorem) => Self::Inequality(theorem),
        }
    }
}

/// Version 2 has the operations of version 3 that its expressions can hold.
impl Wire for Expression {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        self.lower().serialize(out)
    }
    fn deserialize<'de, D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        let expression = Self::raise(Wire::deserialize(input)?);
        expression.ok_or_else(|| Error::custom("an operation is unknown in version 2"))
    }
}

record!(Isolated { polynomial: Polynomial, interval: Interval });
variants!(Algebraic { Rational(BigRational), Isolated(Isolated) });

record!(ProgramTheorem {
    claim: ProgramClaim,
    model: Model,
    problem_sha256: String,
    lemmas: Vec<Lemma>,
});
variants!(ProgramClaim { Feasible, Infeasible, Bounds, Optimal, Classified });
record!(Model { problem: Problem, parts: Vec<Part>, strict: Vec<(Side, usize)>, legend: Legend });
record!(Legend { side: Side, variables: Vec<Variable>, sources: Vec<Source> });
record!(Variable { name: String, kind: Kind, rows: usize, columns: usize });
variants!(Kind { Psd, Nonnegative, Real, Symmetric, Hermitian, Complex });
record!(Source { line: usize, block: usize, first: usize, count: usize });
record!(Part { factor: Expression, problem: Problem });
record!(Lemma { side: Side, field: Embedding, evidence: Evidence });
record!(Embedding { rur: Rur, constants: Values<usize> });
variants!(Point { Matrix(MatrixPoint), Lmi(LmiPoint) });
record!(Level { name: Algebraic, element: Values<usize> });
variants!(Evidence {
    Feasible { point: Point, rank: usize, max_rank: bool, steps: Vec<Step> },
    AlmostFeasible { directions: Vec<Step>, almost: Point },
    Attains { value: Level, point: Point },
    Approaches { value: Level, point: Point, directions: Vec<Step>, almost: Point },
    Unbounded { point: Point, directions: Vec<Step> },
    Infeasible { steps: Vec<Step> },
    Bounded { value: Level, steps: Vec<Step>, almost: Point },
    Misses { value: Level, steps: Vec<Step>, almost: Point, refutation: Vec<Step> },
});

record!(InequalityTheorem { claim: InequalityClaim, statement: Statement, problem_sha256: String });
variants!(InequalityClaim {
    Holds { found: Vec<Algebraic>, proofs: Vec<Refutation> },
    Fails { goal: usize, point: Solution },
    Extremum { bound: Option<(Algebraic, Refutation)>, best: Option<(Algebraic, Solution)> },
});
record!(Statement {
    variables: Vec<String>,
    unknowns: Vec<String>,
    hypotheses: Vec<Comparison>,
    goals: Vec<Comparison>,
    objective: Option<(Sense, Expression)>,
});
variants!(Sense { Minimise, Maximise });
record!(Comparison { left: Expression, relation: Relation, right: Expression });
variants!(Relation { Less, AtMost, Equal, Unequal, AtLeast, Greater });
record!(Solution { rur: Rur, values: Values<usize>, names: Vec<Algebraic> });
variants!(Move { Split(Fact), Close(Box<Contradiction>) });
record!(Fact { polynomial: Multivariate, condition: Condition });
variants!(Condition { Positive, Nonnegative, Zero, Nonzero });
record!(Contradiction { identity: Identity, field: Embedding, gram: MatrixPoint });
record!(Identity { strict: Vec<usize>, summands: Vec<Summand> });
record!(Summand { facts: Vec<usize>, basis: Vec<Multivariate> });
