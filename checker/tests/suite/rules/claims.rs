//! A claim says no more than its evidence shows, and no evidence goes unchecked.

use super::{ACCEPTED, Case};
use crate::support::samples::*;
use crate::support::*;
use sdpcert_format::certificate::{Certificate, Claim};
use sdpcert_format::problem::Side::{Lmi, Matrix};

#[rustfmt::skip]
pub fn cases() -> Vec<Case> {
    let saying = |certificate, claim: Claim| Certificate { claim, ..certificate };
    let both = |lower, upper| between(Some(lower), Some(upper));
    let about_squares = "this claim says nothing about such a polynomial problem";
    vec![
        ("modest-rank", saying(degenerate(), feasible(Matrix, 2, false)).but(|c| c.steps.truncate(1)), ACCEPTED),
        ("loose-bounds", saying(bounds(), both("-7", "1000")), ACCEPTED),
        ("irrational-points-for-bounds", saying(sqrt2(), both("1414213562373095/1000000000000000", "1414213562373096/1000000000000000")), ACCEPTED),
        ("value-polynomial-reducible", saying(sqrt2(), root_of(&[6, -4, -3, 2], "1", "10/7")), ACCEPTED),
        ("rational-value-in-an-interval", saying(minimum(), root_of(&[-11, 3], "3", "4")), ACCEPTED),
        ("sos-bounds", saying(best_constant(), both("1", "3")), ACCEPTED),
        ("rank-too-high", saying(degenerate(), feasible(Matrix, 3, false)), "the point has rank 2, not 3"),
        ("rank-too-low", saying(lmi_feasible(), feasible(Lmi, 1, false)), "the point has rank 2, not 1"),
        ("max-rank-without-steps", lmi_feasible().but(|c| c.steps.clear()), "the point has rank 2, but the steps leave room for rank 3"),
        ("max-rank-one-step-short", degenerate().but(|c| c.steps.truncate(1)), "the point has rank 2, but the steps leave room for rank 3"),
        ("bad-step-beside-modest-rank", saying(degenerate(), feasible(Matrix, 2, false)).but(|c| c.steps.reverse()), "step 1: block 1"),
        ("no-x", interior().but(|c| c.x = None), "the claim needs a point X"),
        ("no-y", lmi_feasible().but(|c| c.y = None), "the claim needs a point y"),
        ("other-side", saying(interior(), feasible(Lmi, 2, true)), "the claim needs a point y"),
        ("feasible-with-both-points", saying(bounds(), feasible(Matrix, 2, true)), "the claim has no use for a point y"),
        ("infeasible-with-a-point", weakly_infeasible().but(|c| c.x = interior().x), "the claim has no use for a point X"),
        ("no-bound", claiming(between(None, None), SQRT2), "the claim needs a bound"),
        ("bound-without-point", bounds().but(|c| c.y = None), "the claim needs a point y"),
        ("point-without-bound", saying(bounds(), between(None, Some("2"))), "the claim has no use for a point X"),
        ("bound-from-the-wrong-side", saying(lower_bound(), between(None, Some("2"))), "the claim needs a point y"),
        ("bounds-with-steps", bounds().but(|c| c.steps = degenerate().steps), "the claim has no use for steps"),
        ("lower-too-high", saying(bounds(), both("7/5", "3/2")), "the point's value is below the lower bound"),
        ("upper-too-low", saying(bounds(), both("4/3", "10/7")), "the point's value is above the upper bound"),
        ("minimum-lower-too-high", saying(bounds_of_minimum(), both("26/3", "26/3")), "the point's value is below the lower bound"),
        ("minimum-upper-too-low", saying(bounds_of_minimum(), both("17/2", "17/2")), "the point's value is above the upper bound"),
        ("constant-forgotten", saying(bounds_of_minimum(), both("-3/2", "-4/3")), "the point's value is above the upper bound"),
        ("optimal-with-a-gap", saying(bounds(), root_of(&[-3, 2], "3/2", "3/2")), "the point's value is below the lower bound"),
        ("optimal-without-x", sqrt2().but(|c| c.x = None), "the claim needs a point X"),
        ("optimal-without-y", sqrt2().but(|c| c.y = None), "the claim needs a point y"),
        ("optimal-with-steps", sqrt2().but(|c| c.steps = degenerate().steps), "the claim has no use for steps"),
        ("value-above-interval", saying(sqrt2(), root_of(&[-2, 0, 1], "-2", "-1")), "value: the number is not the one that is named"),
        ("value-below-interval", saying(sqrt2(), root_of(&[6, -4, -3, 2], "10/7", "2")), "value: the number is not the one that is named"),
        ("value-other-fraction", saying(minimum(), root_of(&[-2, 3], "2/3", "2/3")), "the point's value is above the upper bound"),
        ("value-not-a-root", saying(sqrt2(), root_of(&[-3, 0, 1], "1", "2")), "value: the number is not the one that is named"),
        ("fraction-not-a-root", saying(minimum(), root_of(&[11, 3], "11/3", "11/3")), "optimal value: the fraction is not a root"),
        ("value-polynomial-zero", saying(minimum(), root_of(&[], "11/3", "11/3")), "optimal value: the polynomial is constant"),
        ("value-polynomial-constant", saying(minimum(), root_of(&[1], "11/3", "11/3")), "optimal value: the polynomial is constant"),
        ("value-polynomial-padded-zero", saying(minimum(), root_of(&[0, 0], "11/3", "11/3")), "optimal value: a polynomial ends with a zero"),
        ("value-not-isolated", saying(sqrt2(), root_of(&[-2, 0, 1], "-2", "2")), "value: the interval holds 2 roots"),
        ("sos-on-the-lmi-side", claiming(feasible(Lmi, 0, false), "x^2 - 1").with_y(values(1, &[]), vec![witness(&[], &[])]), about_squares),
        ("not-sos-on-the-lmi-side", saying(not_sos(), infeasible(Lmi)), about_squares),
        ("sos-after-a-shift", saying(best_constant(), feasible(Matrix, 1, false)).but(|c| c.y = None), about_squares),
        ("sos-bound-without-a-constant", saying(sos(), between(Some("0"), None)), about_squares),
    ]
}

#[test]
fn each_case_gets_its_verdict() {
    super::run(cases());
}
