//! Small valid theorems about programs, each with its reasoning, and short ways to write them.

use crate::support::*;
use sdpcert_format::certificate::{Direction, LmiPoint, MatrixPoint, Step, Witness};
use sdpcert_format::expression::{Algebraic, Isolated};
use sdpcert_format::lemma::{
    Embedding, Evidence, Lemma, Level, Point, ProgramClaim, ProgramTheorem,
};
use sdpcert_format::problem::Side;
use sdpcert_format::read;
use sdpcert_format::theorem::{Theorem, Topic};

pub const GAP: &str = "lmi s, t; minimise s; [0, s, 0; s, t, 0; 0, 0, s + 1] >= 0";
pub const UNATTAINED: &str = "psd X 2; minimise X[1,1]; X[1,2] = 1";
pub const PARABOLA: &str = "lmi x, y; minimise x; [1, x; x, y] >= 0";
pub const WEAK: &str = "psd X 2; X[1,1] = 0; X[1,2] = 1";

pub fn theorem(claim: ProgramClaim, text: &str, lemmas: Vec<Lemma>) -> ProgramTheorem {
    let (Topic::Program(model), _) = read::topic(text.as_bytes()).unwrap() else {
        panic!("{text}")
    };
    ProgramTheorem { claim, problem_sha256: model.sha256(), model, lemmas }
}

pub fn classified(text: &str, lemmas: Vec<Lemma>) -> ProgramTheorem {
    theorem(ProgramClaim::Classified, text, lemmas)
}

/// Applies a change, and then records the model's hash anew.
pub fn but(mut theorem: ProgramTheorem, change: impl FnOnce(&mut ProgramTheorem)) -> Theorem {
    change(&mut theorem);
    theorem.problem_sha256 = theorem.model.sha256();
    Theorem::Program(theorem)
}

pub fn rationals() -> Embedding {
    Embedding { rur: rur(&[0, 1], &[1], "-1", "1"), constants: values(1, &[]) }
}

/// Q(√2), for a model whose one factor is that root.
pub fn with_root_2() -> Embedding {
    Embedding {
        rur: rur(&[-2, 0, 1], &[1], "1", "2"),
        constants: values(1, &[(0, &[0, 1]), (1, &[0, 1])]),
    }
}

pub fn root(polynomial: &[i64], lower: &str, upper: &str) -> Algebraic {
    Algebraic::Isolated(Isolated { polynomial: poly(polynomial), interval: interval(lower, upper) })
}

pub fn whole(n: i64) -> Algebraic {
    Algebraic::Rational(fraction(&n.to_string()))
}

pub fn level(n: i64) -> Level {
    Level { name: whole(n), element: if n == 0 { values(1, &[]) } else { values(1, &[(0, &[n])]) } }
}

pub fn lemma(side: Side, evidence: Evidence) -> Lemma {
    Lemma { side, field: rationals(), evidence }
}

/// The witnesses for one block that is diagonally dominant on the pivots, and zero elsewhere.
fn on(pivots: &[usize]) -> Vec<Witness> {
    vec![witness(pivots, &[])]
}

/// `X` by its rows, columns and numerators, for so many constraints.
pub fn x(
    constraints: usize,
    denominator: i64,
    entries: &[(usize, usize, &[i64])],
    pivots: &[usize],
) -> Point {
    let entries: Vec<_> = entries.iter().map(|&(i, j, p)| (at(0, i, j), p)).collect();
    let residues = vec![Vec::new(); constraints];
    Point::Matrix(MatrixPoint {
        values: values(denominator, &entries),
        residues,
        witnesses: on(pivots),
    })
}

pub fn y(entries: &[(usize, &[i64])], pivots: &[usize]) -> Point {
    Point::Lmi(LmiPoint { values: values(1, entries), witnesses: on(pivots) })
}

/// A step of the matrix side: a multiple of one constraint.
pub fn times_constraint(k: usize, factor: i64, pivots: &[usize]) -> Step {
    Step { direction: multipliers(&[(k, &[factor])]), witnesses: on(pivots) }
}

/// A step of the lmi side: a diagonal unit, which is this pivot of the present face.
pub fn unit(i: usize, pivot: usize) -> Step {
    Step {
        direction: Direction::Matrix(values(1, &[(at(0, i, i), &[1])])),
        witnesses: on(&[pivot]),
    }
}

/// The only `X` of [`GAP`] with `X[1,1] = 0`.
pub fn corner() -> Point {
    x(2, 1, &[(2, 2, &[1])], &[2])
}

/// It has the value 0, and vanishes where the lmi side of [`GAP`] lives.
pub fn off_diagonal() -> Point {
    x(2, 2, &[(0, 1, &[1])], &[])
}

/// The matrix side has `X[2,2] = 0` and so the value -1. The lmi side has `s = 0`.
pub fn gap() -> ProgramTheorem {
    let matrix_steps = vec![times_constraint(1, 1, &[1])];
    classified(
        GAP,
        vec![
            lemma(Side::Matrix, Evidence::Attains { value: level(-1), point: corner() }),
            lemma(
                Side::Matrix,
                Evidence::Bounded {
                    value: level(-1),
                    steps: matrix_steps,
                    almost: y(&[(0, &[-1])], &[]),
                },
            ),
            lemma(Side::Lmi, Evidence::Attains { value: level(0), point: y(&[], &[2]) }),
            lemma(
                Side::Lmi,
                Evidence::Bounded {
                    value: level(0),
                    steps: vec![unit(0, 0)],
                    almost: off_diagonal(),
                },
            ),
        ],
    )
}

/// `X[1,1]` falls to 0 as `X[2,2]` grows, but at 0 it forces `X[1,2] = 0`.
pub fn unattained() -> ProgramTheorem {
    let point = x(1, 1, &[(0, 0, &[2]), (0, 1, &[1]), (1, 1, &[2])], &[0, 1]);
    let (almost, refutation) = (x(1, 1, &[(0, 1, &[1])], &[]), vec![times_constraint(0, -1, &[])]);
    classified(
        UNATTAINED,
        vec![
            lemma(
                Side::Matrix,
                Evidence::Approaches {
                    value: level(0),
                    point,
                    directions: vec![unit(1, 1)],
                    almost,
                },
            ),
            lemma(
                Side::Matrix,
                Evidence::Misses {
                    value: level(0),
                    steps: vec![],
                    almost: y(&[], &[0]),
                    refutation,
                },
            ),
        ],
    )
}

/// `x` falls without bound along a parabola, though along no ray.
pub fn unbounded() -> ProgramTheorem {
    let directions = vec![times_constraint(1, 1, &[1]), times_constraint(0, -1, &[])];
    classified(
        PARABOLA,
        vec![lemma(Side::Lmi, Evidence::Unbounded { point: y(&[(1, &[2])], &[0, 1]), directions })],
    )
}

/// `[[ε, 1], [1, 1/ε]]` is PSD, and nearly meets the equations.
pub fn weakly_infeasible() -> ProgramTheorem {
    let almost = x(2, 1, &[(0, 1, &[1])], &[]);
    let steps = vec![times_constraint(0, 1, &[0]), times_constraint(1, -1, &[])];
    classified(
        WEAK,
        vec![
            lemma(Side::Matrix, Evidence::AlmostFeasible { directions: vec![unit(1, 1)], almost }),
            lemma(Side::Matrix, Evidence::Infeasible { steps }),
        ],
    )
}

/// `X[1,1] = 0` leaves no definite `X`.
pub fn strictly_infeasible() -> ProgramTheorem {
    refuted_by_an_equation("psd X 2; X > 0; X[1,1] = 0", &[&[0]])
}

/// The claim that the first equation, with these pivots in each PSD block, refutes the matrix side.
pub fn refuted_by_an_equation(text: &str, pivots: &[&[usize]]) -> ProgramTheorem {
    let witnesses = pivots.iter().flat_map(|pivots| on(pivots)).collect();
    let steps = vec![Step { witnesses, ..times_constraint(0, 1, &[]) }];
    theorem(
        ProgramClaim::Infeasible,
        text,
        vec![lemma(Side::Matrix, Evidence::Infeasible { steps })],
    )
}

/// The only point is `X = √2`.
pub fn irrational() -> ProgramTheorem {
    let evidence = Evidence::Feasible {
        point: x(1, 1, &[(0, 0, &[0, 1])], &[0]),
        rank: 1,
        max_rank: true,
        steps: vec![],
    };
    let only = Lemma { side: Side::Matrix, field: with_root_2(), evidence };
    theorem(ProgramClaim::Feasible, "psd X 1; X[1,1] = sqrt(2)", vec![only])
}

/// `X = 1` and `y = √2` both have the value √2.
pub fn irrational_optimum() -> ProgramTheorem {
    let value = || Level { name: root(&[-2, 0, 1], "1", "2"), element: values(1, &[(0, &[0, 1])]) };
    let attains = |side, point| Lemma {
        side,
        field: with_root_2(),
        evidence: Evidence::Attains { value: value(), point },
    };
    let lemmas = vec![
        attains(Side::Matrix, x(1, 1, &[(0, 0, &[1])], &[0])),
        attains(Side::Lmi, y(&[(0, &[0, 1])], &[])),
    ];
    theorem(ProgramClaim::Optimal, "psd X 1; maximise sqrt(2)*X[1,1]; X[1,1] = 1", lemmas)
}
