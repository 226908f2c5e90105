//! The frozen types that have a twin in the kernel, with the same fields or variants.

use crate::certificate::{
    Direction, Interval, LmiPoint, MatrixPoint, Rur, Step, Subject, Values, Witness,
};
use crate::expression::{Algebraic, Expression, Isolated};
use crate::gram::{Gram, GramBlock, Role};
use crate::lemma::{Evidence, Level, Point, ProgramClaim};
use crate::model::{Model, Part};
use crate::problem::{Block, Constraint, Objective, Position, Problem, Side};
use crate::semialgebraic::Condition;
use crate::sos::SosProblem;
use crate::statement::{Comparison, Relation, Sense, Statement};
use num_bigint::BigInt;
use num_rational::BigRational;
use sdpcert_kernel::{proof, question};

/// A type that the kernel has a form of.
pub trait Lower {
    /// That form.
    type Kernel;

    /// A copy in that form.
    fn lower(&self) -> Self::Kernel;
}

/// A type that can be made from the kernel's form.
pub trait Raise: Lower + Sized {
    /// The same value, unless only the kernel can hold it.
    fn raise(kernel: Self::Kernel) -> Option<Self>;
}

/// Both traits, for types that are their own twins.
macro_rules! shared {
    ($($type:ty),*) => {$(
        impl Lower for $type {
            type Kernel = Self;
            fn lower(&self) -> Self {
                self.clone()
            }
        }
        impl Raise for $type {
            fn raise(kernel: Self) -> Option<Self> {
                Some(kernel)
            }
        }
    )*};
}

/// [`Lower`], and after `both` also [`Raise`], for each listed shape of a struct or an enum.
macro_rules! twins {
    ($ours:ty => $theirs:ty: $($($variant:ident)? $(($($item:ident),*))? $({ $($field:ident),* })?)|*) => {
        const _: () = {
            type Twin = $theirs;
            impl Lower for $ours {
                type Kernel = Twin;
                fn lower(&self) -> Twin {
                    match self {$(
                        Self $(::$variant)? $(($($item),*))? $({ $($field),* })? =>
                        Twin $(::$variant)? $(($($item.lower()),*))? $({ $($field: $field.lower()),* })?
                    ),*}
                }
            }
        };
    };
    (both $ours:ty => $theirs:ty: $($($variant:ident)? $(($($item:ident),*))? $({ $($field:ident),* })?)|*) => {
        twins!($ours => $theirs: $($($variant)? $(($($item),*))? $({ $($field),* })?)|*);
        const _: () = {
            type Twin = $theirs;
            impl Raise for $ours {
                fn raise(kernel: Twin) -> Option<Self> {
                    #[allow(unreachable_patterns, reason = "only some kernel types have more variants")]
                    match kernel {
                        $(Twin $(::$variant)? $(($($item),*))? $({ $($field),* })? =>
                        Some(Self $(::$variant)? $(($(Raise::raise($item)?),*))? $({ $($field: Raise::raise($field)?),* })?),)*
                        _ => None,
                    }
                }
            }
        };
    };
}

shared!(bool, i32, u32, usize, String, BigInt, BigRational);

twins!(both Side => question::Side: Matrix | Lmi);
twins!(both Block => question::Block: Psd(size) | Nonnegative(size) | Free(size));
twins!(both Position => question::Position: { block, row, column });
twins!(both Constraint => question::Constraint: { matrix, rhs });
twins!(both Objective => question::Objective: { matrix, negated, constant });
twins!(both Problem => question::Problem: { blocks, objective, constraints });
twins!(both Part => question::Part: { factor, problem });
twins!(both SosProblem => question::SosProblem:
    { variables, polynomial, multiplier, inequalities, equalities, degree, lower_bound });
twins!(both Gram => question::Gram: { problem, blocks, equations });
twins!(both GramBlock => question::GramBlock: { role, monomials, weight });
twins!(both Role => question::Role: Squares | Inequality(index) | Equality(index) | Bound);
twins!(both Interval => question::Interval: { lower, upper });
twins!(both Isolated => question::Isolated: { polynomial, interval });
twins!(both Algebraic => question::Algebraic: Rational(value) | Isolated(root));
twins!(both Expression => question::Expression:
    Number(value) | Isolated(root) | Variable(index) | Sum(terms) | Product(factors) | Negation(e)
    | Reciprocal(e) | Power(e, k) | Root(e, k) | Abs(e));
twins!(both Relation => question::Relation: Less | AtMost | Equal | Unequal | AtLeast | Greater);
twins!(both Comparison => question::Comparison: { left, relation, right });
twins!(both Sense => question::Sense: Minimise | Maximise);
twins!(both Condition => proof::Condition: Positive | Nonnegative | Zero | Nonzero);

twins!(both Rur => proof::Rur: { q, q0, interval });
twins!(both Witness => proof::Witness: { pivots, kernel, exponents, factor });
twins!(MatrixPoint => proof::MatrixPoint: { values, residues, witnesses });
twins!(LmiPoint => proof::LmiPoint: { values, witnesses });
twins!(Point => proof::Point: Matrix(x) | Lmi(y));
twins!(Direction => proof::Direction: Multipliers(y) | Matrix(s));
twins!(Step => proof::Step: { direction, witnesses });
twins!(ProgramClaim => proof::Claim: Feasible | Infeasible | Bounds | Optimal | Classified);
twins!(Evidence => proof::Evidence:
    Feasible { point, rank, max_rank, steps } | AlmostFeasible { directions, almost }
    | Attains { value, point } | Approaches { value, point, directions, almost }
    | Unbounded { point, directions } | Infeasible { steps } | Bounded { value, steps, almost }
    | Misses { value, steps, almost, refutation });

impl<Index: Lower> Lower for Values<Index> {
    type Kernel = proof::Values<Index::Kernel>;

    fn lower(&self) -> Self::Kernel {
        proof::Values { denominator: self.denominator.clone(), entries: self.entries.lower() }
    }
}

impl<Index: Raise> Raise for Values<Index> {
    fn raise(proof::Values { denominator, entries }: Self::Kernel) -> Option<Self> {
        Some(Self { denominator, entries: Raise::raise(entries)? })
    }
}

impl Lower for Level {
    type Kernel = proof::Level;

    fn lower(&self) -> Self::Kernel {
        proof::Level { name: self.name.lower(), element: Some(self.element.lower()) }
    }
}

impl Lower for Subject {
    type Kernel = question::Question;

    fn lower(&self) -> Self::Kernel {
        match self {
            Self::Sdp(problem) => question::Question::Program(problem.lower().into()),
            Self::Sos(sos) => question::Question::Squares(sos.lower()),
        }
    }
}

/// The legend is no part of the question.
impl Lower for Model {
    type Kernel = question::Model;

    fn lower(&self) -> Self::Kernel {
        let Self { problem, parts, strict, legend: _ } = self;
        question::Model { problem: problem.lower(), parts: parts.lower(), strict: strict.lower() }
    }
}

impl Raise for Model {
    fn raise(question::Model { problem, parts, strict }: Self::Kernel) -> Option<Self> {
        let (parts, strict) = (Raise::raise(parts)?, Raise::raise(strict)?);
        Some(Self { parts, strict, ..Problem::raise(problem)?.into() })
    }
}

impl Lower for Statement {
    type Kernel = question::Statement;

    fn lower(&self) -> Self::Kernel {
        let formulas = |all: &[Comparison]| {
            all.iter().map(|each| question::Formula::Comparison(each.lower())).collect()
        };
        question::Statement {
            variables: self.variables.clone(),
            unknowns: self.unknowns.clone(),
            integers: Vec::new(),
            hypotheses: formulas(&self.hypotheses),
            goals: formulas(&self.goals),
            objective: self.objective.lower(),
        }
    }
}

impl Raise for Statement {
    fn raise(kernel: Self::Kernel) -> Option<Self> {
        let question::Statement { variables, unknowns, integers, hypotheses, goals, objective } =
            kernel;
        let comparison = |formula| match formula {
            question::Formula::Comparison(comparison) => Comparison::raise(comparison),
            _ => None,
        };
        let hypotheses = hypotheses.into_iter().map(comparison).collect::<Option<_>>()?;
        let goals = goals.into_iter().map(comparison).collect::<Option<_>>()?;
        let objective = Raise::raise(objective)?;
        integers.is_empty().then_some(Self { variables, unknowns, hypotheses, goals, objective })
    }
}

impl<T: Lower> Lower for Vec<T> {
    type Kernel = Vec<T::Kernel>;

    fn lower(&self) -> Self::Kernel {
        self.iter().map(T::lower).collect()
    }
}

impl<T: Raise> Raise for Vec<T> {
    fn raise(kernel: Self::Kernel) -> Option<Self> {
        kernel.into_iter().map(T::raise).collect()
    }
}

impl<T: Lower> Lower for Option<T> {
    type Kernel = Option<T::Kernel>;

    fn lower(&self) -> Self::Kernel {
        self.as_ref().map(T::lower)
    }
}

impl<T: Raise> Raise for Option<T> {
    fn raise(kernel: Self::Kernel) -> Option<Self> {
        kernel.map_or(Some(None), |value| T::raise(value).map(Some))
    }
}

impl<T: Lower> Lower for Box<T> {
    type Kernel = Box<T::Kernel>;

    fn lower(&self) -> Self::Kernel {
        T::lower(self).into()
    }
}

impl<T: Raise> Raise for Box<T> {
    fn raise(kernel: Self::Kernel) -> Option<Self> {
        T::raise(*kernel).map(Self::new)
    }
}

impl<A: Lower, B: Lower> Lower for (A, B) {
    type Kernel = (A::Kernel, B::Kernel);

    fn lower(&self) -> Self::Kernel {
        (self.0.lower(), self.1.lower())
    }
}

impl<A: Raise, B: Raise> Raise for (A, B) {
    fn raise((a, b): Self::Kernel) -> Option<Self> {
        A::raise(a).zip(B::raise(b))
    }
}
