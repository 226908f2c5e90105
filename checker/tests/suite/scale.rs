//! Certificates of the sizes that real problems have use a small part of their work budget.

use crate::support::samples::{feasible, infeasible, matrix};
use crate::support::*;
use num_bigint::BigInt;
use sdpcert_check::check;
use sdpcert_format::certificate::{Certificate, Polynomial};
use sdpcert_format::problem::Side;

fn assert_ample_budget(certificate: &Certificate) {
    let (used, allowed) = check(certificate).unwrap().work();
    assert!(used < allowed / 10, "{used} of {allowed}");
}

#[test]
fn a_hundred_steps_on_coordinate_faces() {
    let staircase = (2..100).map(|i| format!("X[{i},{i}] + X[{},100] = 0\n", i - 1));
    let text = format!("psd X 100\nX[1,1] = 0\n{}X[99,100] = -1", staircase.collect::<String>());
    let mut certificate = claiming(infeasible(Side::Matrix), &text);
    for k in 0..100 {
        let pivots: &[usize] = if k < 99 { &[0] } else { &[] };
        certificate = certificate.with_step(multipliers(&[(k, &[1])]), vec![witness(pivots, &[])]);
    }
    assert_ample_budget(&certificate);
}

#[test]
fn a_diagonal_matrix_with_800_rows() {
    assert_ample_budget(&matrix(&[&[5][..]; 800], definite(&[0; 800], &[&[2][..]; 800])));
}

#[test]
fn five_thousand_small_blocks() {
    let blocks = (0..5000).map(|b| format!("psd X{b} 2\n"));
    let text: String = blocks.chain((0..5000).map(|b| format!("X{b}[1,2] = 1\n"))).collect();
    let triangle = |b| [at(b, 0, 0), at(b, 0, 1), at(b, 1, 1)].map(|position| (position, &[1][..]));
    let x = values(1, &(0..5000).flat_map(triangle).collect::<Vec<_>>());
    let witnesses = vec![witness(&[0], &[((0, 1), &[-1])]); 5000];
    assert_ample_budget(&claiming(feasible(Side::Matrix, 5000, false), &text).with_x(x, witnesses));
}

#[test]
fn an_empty_block_with_100_000_rows() {
    let certificate = claiming(feasible(Side::Matrix, 0, false), "psd X 100000");
    assert_ample_budget(&certificate.with_x(values(1, &[]), vec![witness(&[], &[])]));
}

/// `X = L Lᵀ + I` on the first 499 rows, with a last row that makes all rows sum to zero.
#[test]
fn a_dense_matrix_of_rank_499() {
    const RANK: usize = 499;
    let entry = |i: usize, j: usize| {
        i64::try_from((i * 7919 + j * j * 104_729) % (1 << 22)).unwrap() - (1 << 21)
    };
    let l: Vec<Vec<i64>> = (0..RANK).map(|i| (0..=i).map(|j| entry(i, j)).collect()).collect();
    let x = |i: usize, j: usize| {
        l[i].iter().zip(&l[j]).map(|(a, b)| a * b).sum::<i64>() + i64::from(i == j)
    };
    let mut rows: Vec<Vec<i64>> = (0..RANK).map(|i| (i..RANK).map(|j| x(i, j)).collect()).collect();
    let last: Vec<i64> =
        (0..RANK).map(|i| -(0..RANK).map(|j| rows[i.min(j)][i.abs_diff(j)]).sum::<i64>()).collect();
    rows.iter_mut().zip(&last).for_each(|(row, &entry)| row.push(entry));
    rows.push(vec![-last.iter().sum::<i64>()]);

    let mut witness = definite(&[0; RANK], &l.iter().map(Vec::as_slice).collect::<Vec<_>>());
    witness.kernel.entries = (0..RANK).map(|i| ((i, RANK), poly(&[1]))).collect();
    assert_ample_budget(&matrix(&rows.iter().map(Vec::as_slice).collect::<Vec<_>>(), witness));
}

/// `X = v vᵀ` with 325 entries of 24 coefficients of 7,000 bits, over a `q` with 150-bit coefficients.
#[test]
fn a_matrix_over_a_field_of_degree_24() {
    const DEGREE: usize = 24;
    let noise = |bits: u32, seed: usize| {
        BigInt::from(seed + 3).pow(bits) % (BigInt::from(1) << bits) + (BigInt::from(1) << bits)
    };
    let mut q: Polynomial = (0..=DEGREE).map(|i| noise(150, 2 * i)).collect();
    q[0] *= -1;
    let reduced = |mut p: Polynomial| {
        p.resize(2 * DEGREE - 1, BigInt::ZERO);
        for shift in (0..DEGREE - 1).rev() {
            let top = p.pop().unwrap();
            p.iter_mut().for_each(|c| *c *= &q[DEGREE]);
            p[shift..].iter_mut().zip(&q).for_each(|(c, d)| *c -= &top * d);
        }
        times(&p, &poly(&[1]))
    };
    let mut v = vec![poly(&[1])];
    v.extend(
        (1..=DEGREE).map(|j| (0..DEGREE).map(|i| noise(1800, 2 * (DEGREE * j + i))).collect()),
    );
    let mut x = values(1, &[]);
    for i in 0..=DEGREE {
        x.entries.extend((i..=DEGREE).map(|j| (at(0, i, j), reduced(times(&v[i], &v[j])))));
    }
    let mut witness = witness(&[0], &[]);
    witness.kernel.entries = (1..=DEGREE).map(|j| ((0, j), times(&v[j], &poly(&[-1])))).collect();
    let certificate =
        claiming(feasible(Side::Matrix, 1, false), "psd X 25").with_x(x, vec![witness]);
    assert_ample_budget(
        &certificate.but(|c| (c.rur.q, c.rur.interval) = (q.clone(), interval("0", "9"))),
    );
}
