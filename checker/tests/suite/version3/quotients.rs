//! Witnesses by the quotients of equitable partitions.

use super::sparse::{bound, x, y};
use crate::rules::ACCEPTED;
use crate::support::witness;
use crate::version2::Case;
use sdpcert_format::lower::Lower;
use sdpcert_kernel::proof::{Quotient, SparseWitness, Squares, Witness};

/// `Z` is `t I` less the cycle on four vertices, and so PSD from `t = 2` on.
const CYCLE: &str =
    "lmi t; minimise t; [t, -1, 0, -1; -1, t, -1, 0; 0, -1, t, -1; -1, 0, -1, t] >= 0";
/// The cells of that cycle by the distance from each vertex.
const DISTANCES: [&[u32]; 4] = [&[0, 1, 2, 1], &[1, 0, 1, 2], &[2, 1, 0, 1], &[1, 2, 1, 0]];

fn quotient(partitions: &[&[u32]], witness: Witness) -> Quotient {
    Quotient { partitions: partitions.iter().map(|cells| cells.to_vec()).collect(), witness }
}

/// For a quotient with three cells and the kernel `(1, 1, 1)`.
fn singular(partitions: &[&[u32]]) -> Quotient {
    quotient(partitions, witness(&[0, 2], &[((0, 1), &[1]), ((2, 1), &[1])]).lower())
}

/// For a diagonally dominant quotient with so many cells.
fn dominant(partitions: &[&[u32]], count: usize) -> Quotient {
    quotient(partitions, witness(&Vec::from_iter(0..count), &[]).lower())
}

#[rustfmt::skip]
pub fn cases() -> Vec<Case> {
    let of = |text: &str, t, quotients| bound(text, t, y(t, SparseWitness::Quotients(quotients)));
    let cycle = |partitions| of(CYCLE, 2, vec![singular(partitions)]);
    let [a, b, c, _] = DISTANCES;
    let diagonal = |[p, q, r]: [i64; 3], quotients| {
        of(&format!("lmi t; minimise t; [{p}*t, 0, 0; 0, {q}*t, 0; 0, 0, {r}*t] >= 0"), 1, quotients)
    };
    let each: [&[u32]; 3] = [&[0, 1, 1], &[1, 0, 1], &[1, 1, 0]];
    let ones = [(0, 0, 1), (0, 1, 1), (0, 2, 1), (1, 1, 1), (1, 2, 1), (2, 2, 1)];
    let of_ones = SparseWitness::Quotients(vec![quotient(&each, witness(&[0], &[((0, 1), &[-2])]).lower())]);
    // Only (0, 1, -1) has a negative eigenvalue, and the first row's quotient does not see it.
    let hidden = "lmi t; minimise t; [t, 0, 0; 0, t, 2; 0, 2, t] >= 0";
    vec![
        ("cycle", cycle(&DISTANCES), ACCEPTED),
        ("definite", of(CYCLE, 3, vec![dominant(&DISTANCES, 3)]), ACCEPTED),
        ("of-x", bound("psd X 3; maximise X[1,2]; trace(X) = 3", 1, x(&ones, of_ones, Squares::default())), ACCEPTED),
        ("two-kinds-of-row", diagonal([1, 2, 2], vec![dominant(&each[..1], 2), dominant(&[&[1, 0, 2], &[1, 2, 0]], 3)]), ACCEPTED),
        ("not-psd", of(CYCLE, 1, vec![dominant(&DISTANCES, 3)]), "no diagonal dominance"),
        ("second-not-psd", of(hidden, 1, vec![dominant(&each[..1], 2), dominant(&[&[1, 0, 2], &[1, 2, 0]], 3)]), "quotient 2"),
        ("none", of(CYCLE, 1, Vec::new()), "in no first cell"),
        ("row-left-out", of(hidden, 1, vec![dominant(&each[..1], 2)]), "in no first cell"),
        ("row-twice", of(hidden, 1, vec![dominant(&[each[0]; 3], 2)]), "in no first cell"),
        ("two-rows-in-a-first-cell", of(hidden, 1, vec![dominant(&[each[0], &[1, 0, 0]], 2)]), "exactly one row"),
        ("empty-first-cell", cycle(&[a, b, c, &[1, 2, 1, 2]]), "exactly one row"),
        ("no-partition", cycle(&[]), "no partition"),
        ("short-partition", cycle(&[a, b, c, &[1, 2, 0]]), "4 rows into 3 cells"),
        ("cell-past-the-end", cycle(&[a, b, c, &[1, 3, 1, 0]]), "4 rows into 3 cells"),
        ("empty-cell", cycle(&[&[0, 1, 3, 1]]), "4 rows into 3 cells"),
        ("last-partition-not-equitable", cycle(&[a, b, c, &[2, 1, 1, 0]]), "not like the others"),
        ("other-value-in-the-last-row", diagonal([1, 1, -1], vec![dominant(&each, 2)]), "row 3 is not like"),
        ("longer-row", of(hidden, 1, vec![dominant(&each, 2)]), "row 2 is not like"),
    ]
}
