//! Each lemma needs all of its evidence, and each kind of claim its own lemmas.

use super::programs::*;
use super::{ACCEPTED, Case};
use crate::support::{poly, rur, values};
use sdpcert_format::lemma::Evidence::{self, *};
use sdpcert_format::lemma::{ProgramClaim, ProgramTheorem};
use sdpcert_format::problem::Side::{Lmi, Matrix};
use sdpcert_format::theorem::Theorem;

/// Changes a field of one lemma's evidence.
macro_rules! change {
    ($theorem:expr, $n:literal, $variant:ident { $field:ident } => $change:expr) => {
        but($theorem, |t| match &mut t.lemmas[$n].evidence {
            $variant { $field, .. } => drop($change),
            other => panic!("{other:?}"),
        })
    };
}

#[rustfmt::skip]
pub fn cases() -> Vec<Case> {
    let valid = Theorem::Program;
    let about = |old: ProgramTheorem, text| valid(theorem(old.claim, text, old.lemmas));
    let alone = |text, side, evidence: Evidence| valid(classified(text, vec![lemma(side, evidence)]));
    let of_gap = |claim, kept: &[usize]| but(gap(), |t| (t.claim, t.lemmas) = (claim, kept.iter().map(|&n| t.lemmas[n].clone()).collect()));
    let approaching = |value, point, directions, almost| alone(GAP, Matrix, Approaches { value: level(value), point, directions, almost });
    let singular = || Feasible { point: x(1, 1, &[(1, 1, &[1])], &[1]), rank: 1, max_rank: false, steps: vec![] };
    vec![
        ("gap", valid(gap()), ACCEPTED),
        ("unattained", valid(unattained()), ACCEPTED),
        ("unbounded", valid(unbounded()), ACCEPTED),
        ("weakly-infeasible", valid(weakly_infeasible()), ACCEPTED),
        ("strongly-infeasible", alone("psd X 2; X[1,1] = -1", Matrix, Infeasible { steps: vec![times_constraint(0, 1, &[0])] }), ACCEPTED),
        ("strictly-infeasible", valid(strictly_infeasible()), ACCEPTED),
        ("irrational-data", valid(irrational()), ACCEPTED),
        ("irrational-optimum", valid(irrational_optimum()), ACCEPTED),
        ("bound-across-a-gap", of_gap(ProgramClaim::Bounds, &[3]), ACCEPTED),
        ("bounds-on-one-side", of_gap(ProgramClaim::Bounds, &[0, 1]), ACCEPTED),
        ("bounds-on-both-sides", of_gap(ProgramClaim::Bounds, &[0, 2]), ACCEPTED),
        ("modest-point", change!(gap(), 0, Attains { value } => *value = level(-2)), ACCEPTED),
        ("modest-bound", change!(gap(), 1, Bounded { value } => *value = level(5)), ACCEPTED),
        ("modest-approach", change!(unattained(), 0, Approaches { value } => *value = level(1)), ACCEPTED),
        ("approach-by-a-point", approaching(-1, corner(), vec![], corner()), ACCEPTED),
        ("singular-point", alone("psd X 2; X[1,1] = 0", Matrix, singular()), ACCEPTED),

        // The model.
        ("other-hash", valid(ProgramTheorem { problem_sha256: unbounded().problem_sha256, ..gap() }), "SHA-256"),
        ("strictly-infeasible-scalar", valid(refuted_by_an_equation("nonnegative s; s > 0; s = 0", &[])), ACCEPTED),
        ("strict-on-both-sides", but(strictly_infeasible(), |t| t.model.strict.push((Lmi, 0))), ACCEPTED),
        ("strict-sides-out-of-order", but(strictly_infeasible(), |t| t.model.strict.insert(0, (Lmi, 0))), "strict blocks must"),
        ("strict-but-another-block-cut", valid(refuted_by_an_equation("psd X 2, Y 2; Y > 0; X[1,1] = 0", &[&[0], &[]])), "no contradiction"),
        ("strict-but-another-scalar-cut", valid(refuted_by_an_equation("nonnegative r, s; s > 0; r = 0", &[])), "no contradiction"),
        ("strict-block-missing", but(gap(), |t| t.model.strict = vec![(Matrix, 1)]), "strict blocks must"),
        ("strict-block-repeated", but(strictly_infeasible(), |t| t.model.strict.push((Matrix, 0))), "strict blocks must"),
        ("part-of-another-shape", but(irrational(), |t| t.model.parts[0].problem.constraints.clear()), "another shape"),
        ("part-of-another-sense", but(irrational(), |t| t.model.parts[0].problem.objective.negated = true), "another shape"),
        ("part-not-valid", but(irrational_optimum(), |t| t.model.parts[0].problem.objective.matrix[0].0.column = 1), "there is no entry (1, 2)"),
        ("factor-with-a-variable", but(irrational(), |t| t.model.parts[0].factor = sdpcert_format::expression::Expression::Variable(0)), "variable that is not listed"),
        ("constant-conjugate", but(irrational(), |t| t.lemmas[0].field.rur = rur(&[-2, 0, 1], &[1], "-2", "-1")), "constants: root 1: it is negative"),
        ("constant-not-a-root", but(irrational(), |t| t.lemmas[0].field.rur.q = poly(&[-3, 0, 1])), "constants: root 1: its power is not the radicand"),
        ("constant-not-the-factor", but(irrational(), |t| t.lemmas[0].field.constants.entries[0].1 = poly(&[0, 2])), "constants: a factor has another value"),
        ("constant-not-isolated", but(irrational(), |t| t.model.parts[0].factor = root(&[-2, 0, 1], "-2", "2").into()), "root 1: the interval holds 2 roots"),
        ("part-forgotten-in-an-equation", change!(irrational(), 0, Feasible { point } => *point = x(1, 1, &[], &[])), "constraint 1: the equation does not hold"),
        ("part-forgotten-in-the-lmi", change!(irrational_optimum(), 1, Attains { point } => *point = y(&[(0, &[1])], &[0])), "not shown positive definite"),

        // Strict blocks.
        ("strict-but-singular", alone("psd X 2; X > 0; X[1,1] = 0", Matrix, singular()), "block 1: the block is strict"),
        ("refuted-but-not-strict", about(strictly_infeasible(), "psd X 2; X[1,1] = 0"), "no contradiction"),
        ("strict-on-the-other-side", but(strictly_infeasible(), |t| t.model.strict = vec![(Lmi, 0)]), "no contradiction"),
        ("strict-but-not-cut", change!(strictly_infeasible(), 0, Infeasible { steps } => steps.clear()), "the claim needs a step"),
        ("strict-with-a-positive-product", about(strictly_infeasible(), "psd X 2; X > 0; X[1,1] = 1"), "no contradiction"),

        // Values.
        ("point-of-the-other-side", change!(gap(), 0, Attains { point } => *point = y(&[], &[2])), "not one of the matrix side"),
        ("maximum-too-high", change!(gap(), 0, Attains { value } => *value = level(0)), "the point's value is below the lower bound"),
        ("minimum-too-low", change!(gap(), 2, Attains { value } => *value = level(-1)), "the point's value is above the upper bound"),
        ("value-misnamed", change!(gap(), 0, Attains { value } => value.name = whole(0)), "not the one that is named"),
        ("value-named-as-its-conjugate", change!(irrational_optimum(), 0, Attains { value } => value.name = root(&[-2, 0, 1], "-2", "-1")), "not the one that is named"),
        ("value-named-as-a-near-root", change!(irrational_optimum(), 0, Attains { value } => value.name = root(&[-3, 0, 1], "1", "2")), "not the one that is named"),
        ("value-not-isolated", change!(irrational_optimum(), 0, Attains { value } => value.name = root(&[-2, 0, 1], "-2", "2")), "holds 2 roots"),
        ("value-with-two-entries", change!(gap(), 0, Attains { value } => value.element = values(1, &[(0, &[-1]), (1, &[1])])), "not allowed"),

        // Bounds.
        ("bound-too-tight", change!(gap(), 1, Bounded { value } => *value = level(-2)), "the point's value is above the upper bound"),
        ("bound-without-its-step", change!(gap(), 1, Bounded { steps } => steps.clear()), "almost point: block 1: row 1"),
        ("bound-by-its-own-side", change!(gap(), 1, Bounded { almost } => *almost = corner()), "not one of the lmi side"),
        ("bound-off-the-equations", change!(gap(), 3, Bounded { almost } => *almost = x(2, 1, &[(0, 1, &[1])], &[])), "almost point: constraint 1"),
        ("bound-by-a-step-with-a-product", alone("lmi s, t; minimise s; [1, s, 0; s, t, 0; 0, 0, s + 1] >= 0", Lmi, gap().lemmas.swap_remove(3).evidence), "step 1: the product"),
        ("miss-without-a-refutation", change!(unattained(), 1, Misses { refutation } => refutation.clear()), "refutation: the claim needs a step"),
        ("miss-refuted-outside-the-kernel", alone("psd X 2; X[1,2] = 1", Matrix, Misses { value: level(0), steps: vec![], almost: y(&[], &[]), refutation: vec![times_constraint(0, -1, &[])] }), "refutation: step 1: block 1"),
        ("miss-too-tight", change!(unattained(), 1, Misses { value } => *value = level(1)), "the point's value is below the lower bound"),

        // Limits.
        ("approach-across-a-gap", approaching(0, corner(), vec![unit(0, 0)], off_diagonal()), "does not vanish on the kernel"),
        ("approach-with-a-direction-outside", approaching(-1, corner(), vec![unit(0, 0)], x(2, 1, &[(2, 2, &[1])], &[1])), "step 1: block 1: the matrix does not vanish"),
        ("approach-with-an-almost-point-outside", approaching(-1, corner(), vec![], x(2, 1, &[(0, 0, &[1]), (2, 2, &[1])], &[0, 2])), "almost point: block 1: the matrix does not vanish"),
        ("approach-without-directions", change!(unattained(), 0, Approaches { directions } => directions.clear()), "almost point: block 1: row 1"),
        ("approach-too-good", change!(unattained(), 0, Approaches { value } => *value = level(-1)), "the point's value is above the upper bound"),
        ("approach-along-a-costly-direction", about(unattained(), "psd X 2; minimise X[1,1] + X[2,2]; X[1,2] = 1"), "lemma 1: step 1: the product"),
        ("approach-from-no-point", change!(unattained(), 0, Approaches { point } => *point = x(1, 1, &[(0, 1, &[1])], &[])), "X: block 1"),
        ("unbounded-outside-the-face", alone("lmi x, y; minimise x; [0, x; x, y] >= 0", Lmi, Unbounded { point: y(&[(1, &[1])], &[1]), directions: vec![times_constraint(1, 1, &[1]), times_constraint(0, -1, &[])] }), "step 2: block 1: the matrix does not vanish"),
        ("unbounded-outside-the-scalars", but(classified("lmi x; minimise x; x <= 0", vec![lemma(Lmi, Unbounded { point: y(&[], &[]), directions: vec![times_constraint(0, -1, &[])] })]), without_witnesses), "step 1: block 1: the matrix does not vanish"),
        ("unbounded-without-a-gain", change!(unbounded(), 0, Unbounded { directions } => directions.pop()), "no contradiction"),
        ("unbounded-by-strictness", but(unbounded(), |t| { t.model.strict = vec![(Matrix, 0)]; if let Unbounded { directions, .. } = &mut t.lemmas[0].evidence { directions.pop(); } }), "no contradiction"),
        ("unbounded-from-no-point", about(unbounded(), "lmi x, y; minimise x; [-1, x; x, y] >= 0"), "y: block 1"),
        ("near-without-directions", change!(weakly_infeasible(), 0, AlmostFeasible { directions } => directions.clear()), "almost point: block 1: row 1"),
        ("near-off-the-equations", change!(weakly_infeasible(), 0, AlmostFeasible { directions } => *directions = vec![unit(0, 0)]), "not orthogonal"),

        // Kinds of claim.
        ("none", of_gap(ProgramClaim::Classified, &[]), "do not add up"),
        ("repeated", of_gap(ProgramClaim::Classified, &[0, 0]), "repeated or out of order"),
        ("out-of-order", of_gap(ProgramClaim::Classified, &[2, 1]), "repeated or out of order"),
        ("optimal-across-a-gap", of_gap(ProgramClaim::Optimal, &[0, 2]), "do not add up"),
        ("optimal-on-one-side", of_gap(ProgramClaim::Optimal, &[0, 1]), "do not add up"),
        ("bounds-on-different-sides", of_gap(ProgramClaim::Bounds, &[1, 3]), "do not add up"),
        ("bounds-from-one-direction", of_gap(ProgramClaim::Bounds, &[0, 3]), "do not add up"),
        ("feasible-by-a-bound", of_gap(ProgramClaim::Feasible, &[1]), "do not add up"),
        ("infeasible-by-a-point", but(irrational(), |t| t.claim = ProgramClaim::Infeasible), "do not add up"),
    ]
}

/// For a theorem of unboundedness about scalars, which need no witnesses.
fn without_witnesses(theorem: &mut ProgramTheorem) {
    if let Unbounded { point: sdpcert_format::lemma::Point::Lmi(y), directions } =
        &mut theorem.lemmas[0].evidence
    {
        y.witnesses.clear();
        directions[0].witnesses.clear();
    }
}
