//! Squares and norms in `.sdp` text.

use crate::model::{assert_same, checked};
use crate::{Random, assert_refused};
use num_rational::BigRational;
use num_traits::{Signed, Zero};
use sdpcert_format::read;

#[test]
fn squares_and_norms_become_matrix_inequalities() {
    #[rustfmt::skip]
    assert_same(&[
        ("lmi x, y; (x - 1)^2 <= y", "lmi x, y; [y + 2x - 1, x; x, 1] >= 0"),
        ("lmi x 2; 2x'*x < 1", "lmi a, b; [1, a, b; a, 1/2, 0; b, 0, 1/2] > 0"),
        ("lmi x 2; norm(x)^2 <= 1", "lmi a, b; a^2 + b^2 <= 1"),
        ("lmi x; minimise x^2 + x + 3", "lmi x, t; minimise t + x + 3; [t, x; x, 1] >= 0"),
        ("lmi x; maximise x - x^2", "lmi x, t; maximise t + x; [-t, x; x, 1] >= 0"),
        ("psd X 2; minimise x12^2", "psd X 2; free t; minimise t; [t, x12; x12, 1] >= 0"),
        ("lmi x 2; 2norm(x - [1; 0], 2) < 1", "lmi a, b, t; [t, a - 1, b; a - 1, t, 0; b, 0, t] >= 0; 2t < 1"),
        ("complex z; abs(z) <= 1", "lmi a, b; norm([a; b]) <= 1"),
        ("lmi x; x = norm([3; 4i])", "lmi x; x = 5"),
    ]);
    let names = checked("lmi norm1, x; minimise abs(x) + norm1").legend.names_of_y();
    assert_eq!(names, ["norm1", "x", "bound1", "normx2"]);
}

#[test]
fn what_is_not_known_to_be_convex_is_refused() {
    let declared = |text: &[u8]| read::model(&[b"lmi x, y; symmetric P 2\n", text].concat());
    let not_convex = "line 2: this is not linear, and not convex";
    #[rustfmt::skip]
    assert_refused(declared, &[
        ("x^2 >= 1", not_convex),
        ("x*y <= 1", not_convex),
        ("x^2 + 3x*y + y^2 <= 1", not_convex),
        ("maximise x^2", not_convex),
        ("minimise -abs(x)", not_convex),
        ("abs(x)*abs(y) <= 1", not_convex),
        ("abs(x)^3 <= 1", not_convex),
        ("x^2 = 1", "line 2: a product of variables is not linear"),
        ("abs(x) = 1", "line 2: a norm or absolute value is not linear"),
        ("[abs(x), 0; 0, 1] >= 0", "line 2: a norm or absolute value is not linear"),
        ("x^4 <= 1", "line 2: what is not linear must be"),
        ("sqrt(2)*x^2 <= 1", "line 2: what is not linear must be"),
        ("y*abs(x) <= 1", "line 2: what is not linear must be"),
        ("abs(abs(x) - 1) <= 1", "line 2: a norm or absolute value must be of something linear"),
        ("norm(P) <= 1", "line 2: `norm(P)` is not supported"),
        ("norm([x; y], 1) <= 1", "line 2: `norm([x; y], 1)` is not supported"),
    ]);
}

/// At any point, the Schur complement of the diagonal is the difference of the two sides.
#[test]
fn random_quadratics_are_their_schur_complements() {
    let mut random = Random(4);
    let whole = |value: i32| BigRational::from_integer(value.into());
    for _ in 0..300 {
        let point = [0; 3].map(|_| random.pick(&[-3i32, -1, 0, 2, 5]));
        let (mut text, mut expected) =
            ("lmi x, y, z; x + 7 >= y^2".to_owned(), point[0] + 7 - point[1] * point[1]);
        for _ in 0..random.below(4) {
            let [a, b, c, d] = [0; 4].map(|_| random.pick(&[-2i32, -1, 0, 0, 1, 3]));
            text += &format!(" + 2*({a}*x + {b}*y + {c}*z + {d})^2");
            expected -= 2 * (a * point[0] + b * point[1] + c * point[2] + d).pow(2);
        }
        let problem = checked(&text).problem;
        let mut entries = [0; 4].map(|_| [0; 4].map(|_| BigRational::zero()));
        let matrices = problem.constraints.iter().map(|row| &row.matrix).zip(point);
        for (matrix, y) in matrices.chain([(&problem.objective.matrix, -1)]) {
            matrix.iter().for_each(|(at, value)| entries[at.row][at.column] += value * whole(y));
        }
        let mut complement = entries[0][0].clone();
        for k in 1..problem.blocks[0].size() {
            assert!(
                entries[k][k].is_positive() && entries[k][k + 1..].iter().all(Zero::is_zero),
                "{text}"
            );
            complement -= &entries[0][k] * &entries[0][k] / &entries[k][k];
        }
        assert_eq!(complement, whole(expected), "{text}");
    }
}
