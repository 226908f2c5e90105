//! The RUR in section 6 of the paper of Kolmogorov, Naldi and Zapata: a reducible quintic.

use crate::support::samples::feasible;
use crate::support::*;
use sdpcert_check::check;
use sdpcert_format::certificate::{Certificate, Witness};
use sdpcert_format::problem::Side;

const Q: [i64; 6] = [0, -4, -8, -20, -220, 27];
const Q_PRIME: [i64; 5] = [-4, -16, -60, -880, 135];
const Q1: [i64; 5] = [-4, -16, -76, -240, -129];
const Q2: [i64; 6] = [0, 4, 16, 60, 880, -135];

/// `X11 = 1`, `X22 = q1 / q'`, `X23 = q2 / q'` and `X13 = (1 - X22) / 2`, at a root of `q`.
fn point(lower: &str, upper: &str, witness: Witness) -> Certificate {
    let x13: Vec<i64> = Q_PRIME.iter().zip(Q1).map(|(a, b)| a - b).collect();
    let (x11, x22, x23) = (Q_PRIME.map(|c| 2 * c), Q1.map(|c| 2 * c), Q2.map(|c| 2 * c));
    let x = values(
        2,
        &[(at(0, 0, 0), &x11), (at(0, 0, 2), &x13), (at(0, 1, 1), &x22), (at(0, 1, 2), &x23)],
    );
    let claim = feasible(Side::Matrix, witness.pivots.len(), false);
    claiming(claim, "psd X 3; X[3,3] = 0; 2*X[1,3] + X[2,2] = 1")
        .with_x(x, vec![witness])
        .but(|c| c.rur = rur(&Q, &Q_PRIME, lower, upper))
}

pub fn at_the_root_zero() -> Certificate {
    point("-1/100", "1/100", witness(&[0, 1], &[]))
        .with_step(multipliers(&[(0, &Q_PRIME)]), vec![witness(&[2], &[])])
        .but(|c| c.claim = feasible(Side::Matrix, 2, true))
}

#[test]
fn the_root_zero_gives_a_point_of_maximum_rank() {
    let verified = check(&at_the_root_zero()).unwrap();
    assert_eq!(
        (verified.rank(), verified.max_rank_proved(), verified.degree()),
        (Some(2), true, 5)
    );
}

#[test]
fn the_other_real_roots_are_rejected_whatever_the_pivots() {
    let everywhere = check(&point("-100", "100", witness(&[0, 1], &[]))).unwrap_err();
    assert_eq!(everywhere.to_string(), "RUR: the interval holds 3 roots, not one");
    for (lower, upper) in [("-1", "-1/100"), ("8", "9")] {
        for subset in 0..8 {
            let pivots: Vec<usize> = (0..3).filter(|i| subset >> i & 1 == 1).collect();
            let certificate = point(lower, upper, witness(&pivots, &[]));
            assert!(check(&certificate).unwrap_err().to_string().starts_with("X: block 1: "));
        }
    }
}
