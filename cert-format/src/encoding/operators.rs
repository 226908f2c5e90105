//! The fields and variants of version 3 that are about operators, by name and in order.

use super::layout::{as_twin, record, variants};
use crate::certificate;
use crate::derived::OperatorTheorem;
use sdpcert_kernel::proof::{
    Numbers, OperatorAnswer, Refutation, Strategy, Values, Witness, Word, WordIdentity,
    WordSummand, Words,
};
use sdpcert_kernel::question::{
    Algebraic, Comparison, Expression, Kind, OperatorStatement, Position, Scope, Sense,
};

as_twin!(Values<(usize, usize)>, certificate::Values<(usize, usize)>);

record!(OperatorTheorem {
    answer: OperatorAnswer,
    statement: OperatorStatement,
    problem_sha256: String
});
record!(OperatorStatement {
    qubits: usize,
    groups: Vec<Vec<(String, Kind)>>,
    hypotheses: Vec<(Scope, Comparison)>,
    goals: Vec<Comparison>,
    objective: Option<(Sense, Expression)>,
});
variants!(Kind { Free, Observable, Projector });
variants!(Scope { Operator, Expectation });

variants!(OperatorAnswer {
    Holds(Vec<Refutation>),
    Fails { goal: usize, strategy: Strategy },
    Extremum { bound: Option<(Algebraic, Refutation)>, best: Option<(Algebraic, Strategy)> },
});
record!(Refutation { lemmas: Vec<(Vec<Words>, WordIdentity)>, identity: WordIdentity });
record!(WordIdentity {
    strict: usize,
    summands: Vec<WordSummand>,
    numbers: Numbers,
    coefficients: Values<Position>,
    witnesses: Vec<Witness>,
});
record!(WordSummand { fact: usize, basis: Vec<Words>, right: Word });
record!(Strategy {
    numbers: Numbers,
    weights: Values<usize>,
    matrices: Vec<Values<(usize, usize)>>,
    state: Values<usize>,
    witnesses: Vec<Witness>,
});
