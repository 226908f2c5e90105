use crate::assert_refused;
use sdpcert_format::problem::Side;
use sdpcert_format::read::{limits, problem, problem_and_side};

/// Asserts that the text states the side, and the same data as the plain text, which reads back.
#[track_caller]
fn assert_means(text: &str, side: Side, plain: &str) {
    let read = problem_and_side(text.as_bytes()).unwrap();
    assert_eq!(read.0.to_string().trim_end().replace('\n', "; "), plain, "{text}");
    assert_eq!(read, (problem(plain.as_bytes()).unwrap(), side), "{text}");
}

#[test]
fn text_agrees_with_sdpa() {
    let text = "psd X 3\nmaximise x22\nsubject to\n2*x13 + x22 = 1\nx33 - x12 = 0";
    let sdpa = "2\n1\n3\n1 0\n0 1 2 2 1\n1 1 1 3 1\n1 1 2 2 1\n2 1 3 3 1\n2 1 1 2 -0.5";
    assert_eq!(problem(text.as_bytes()).unwrap(), problem(sdpa.as_bytes()).unwrap());
}

#[test]
fn entries_have_many_spellings() {
    for entry in ["x13", "X31", "x_13", "x_{13}", "x_{1,3}", "X[1, 3]", "X(3,1)", "x₁₃", "x_1_3"]
    {
        assert_means(&format!("psd X 3; {entry} = 1"), Side::Matrix, "psd X 3; X[1,3] = 1");
    }
}

#[test]
fn matrix_side_statements() {
    #[rustfmt::skip]
    let cases = [
        ("PSD X 12\nX[11,12] = x12", "psd X 12; -X[1,2] + X[11,12] = 0"),
        ("psd X 2\n1 - x22 - 2x12 = 0, x11 == 1 + 10^-2", "psd X 2; -2*X[1,2] - X[2,2] = -1; X[1,1] = 101/100"),
        ("psd X 2\nx12 + x21 = 2(x11 -\n 1) # note\n\nx12 - x21 = 1", "psd X 2; -2*X[1,1] + 2*X[1,2] = -2; 0 = 1"),
        ("psd X 2\nminimize: x12 - 3 subject to: trace(X) = 1", "psd X 2; minimise X[1,2] - 3; X[1,1] + X[2,2] = 1"),
        ("psd X 2\nmax x11 + 2 s.t. 3 tr(X) + x11 = 1", "psd X 2; maximise X[1,1] + 2; 4*X[1,1] + 3*X[2,2] = 1"),
        ("psd X 2\nmin 0", "psd X 2; minimise 0"),
        ("psd X 1, Y 2\nnonnegative s 2\nfree t, u2 2\nX + y12 = s2 + t + u2[1]",
         "psd X1 1; psd X2 2; nonnegative X3 2; free X4 1; free X5 2; X1[1,1] + X2[1,2] - X3[2] - X4[1] - X5[1] = 0"),
        ("free x1, x12, x\nx12 = x", "free X1 1; free X2 1; free X3 1; X2[1] - X3[1] = 0"),
        ("free t\n0 <= t ≤ 1\nt >= -2",
         "free X1 1; nonnegative X2 3; X1[1] - X2[1] = 0; -X1[1] - X2[2] = -1; X1[1] - X2[3] = -2"),
        ("free t\n[[t, 1],\n [1, 2t]] >= 0", "free X1 1; psd X2 2; X1[1] - X2[1,1] = 0; -X2[1,2] = -1; 2*X1[1] - X2[2,2] = 0"),
    ];
    for (text, plain) in cases {
        assert_means(text, Side::Matrix, plain);
    }
}

#[test]
fn lmi_side_statements() {
    #[rustfmt::skip]
    let cases = [
        ("lmi t, x\nminimise t + 5\n[[t,1],[1,x]] ⪰ 0", "psd X 2; maximise -2*X[1,2] + 5; X[1,1] = 1; X[2,2] = 0"),
        ("lmi y 2, z\nmaximise y2 + 5\n[z, y1; y1, 3] <= 0",
         "psd X 2; minimise -3*X[2,2] + 5; -2*X[1,2] = 0; 0 = -1; -X[1,1] = 0"),
        ("lmi y\ny >= 1\n[y] >= 0\n2y = 3\ny <= 4",
         "nonnegative X1 2; psd X2 1; free X3 1; maximise X1[1] - 4*X1[2] + 3*X3[1]; X1[1] - X1[2] + X2[1,1] + 2*X3[1] = 0"),
    ];
    for (text, plain) in cases {
        assert_means(text, Side::Lmi, plain);
    }
}

#[test]
fn bad_declarations_are_refused() {
    #[rustfmt::skip]
    assert_refused(problem, &[
        ("x11 = 1", "line 1: expected a declaration such as `psd X 3`, or the header of an SDPA file, found `x11`"),
        ("psd X", "line 1: expected the size of the matrix, found the end of the text"),
        ("psd X 2.5", "line 1: expected the size of the matrix, found `2.5`"),
        ("psd 3", "line 1: expected a name"),
        ("psd X 0", "line 1: `X` has size 0"),
        ("psd X 2 Y 2", "line 1: expected an operator or the end of the line, found `Y`"),
        ("psd X 2\nfree X", "line 2: `X` is declared twice"),
        ("psd X 1000001", "line 1: the size of a block exceeds the limit"),
        ("psd X 1000000, Y 1", "line 1: the total size of the blocks exceeds the limit"),
        ("psd X 999999\nx11 >= 0\n[x11] >= 0", "line 3: the total size of the blocks exceeds the limit"),
        ("psd E 2\ne11 = 1\n2e12 = 1\ne22 = 1", "line 3: `2e12` could have an exponent or the variable `e`"),
        ("psd X 1000\n2^70000 tr(X) = 1", "line 2: the work of expanding products exceeds the limit"),
        ("lmi x, y", "line 1: there are no constraints on the lmi variables"),
        ("psd X 2\nx12/3^20000 + x21/5^15000 = 1", "line 2: a computed number's length in bits exceeds"),
        ("psd X 2\nlmi y", "line 2: `lmi` variables cannot be mixed"),
        ("psd X 2\nx11 = 1\nfree t", "line 3: declarations must come first"),
        ("psd X 2\nfree x11\nx11 = 1", "line 3: `x11` could belong to two blocks"),
        ("psd X 100000\n10^9000 tr(X) = 1", "line 2: the work of expanding products exceeds the limit"),
    ]);
}

#[test]
fn bad_statements_are_refused() {
    let declared = |text: &[u8]| problem(&[b"psd X 2; free y 2, t\n", text].concat());
    #[rustfmt::skip]
    assert_refused(declared, &[
        ("x13 = 1", "line 2: `x13` is out of range"),
        ("y3 = 1", "line 2: `y3` is out of range"),
        ("\nz = 1\n\n", "line 3: `z` is not a declared name"),
        ("X = 1", "line 2: a scalar does not match a 2×2 matrix"),
        ("x111 = 1", "line 2: `x111` is not a declared name"),
        ("t2 = 1", "line 2: `t2` is not a declared name"),
        ("trace(Z) = 1", "line 2: `Z` is not a declared name"),
        ("x11*t = 1", "line 2: a product of variables is not linear"),
        ("x11 + x22\n+ t = 1", "line 2: expected `=`, `>=` or `<=` (to continue a line, end it with an operator), found the end of the line"),
        ("x11 =", "line 2: expected a number, a name or `(`, found the end of the text"),
        ("x11 = 0,5", "line 2: a comma between digits"),
        ("x11 = 1 000", "line 2: expected an operator"),
        ("subject x11 = 1", "line 2: expected `to`"),
        ("min t\nmax t", "line 3: there is a second objective"),
        ("[t, 1; 2, t] >= 0", "line 2: the matrix is not symmetric at (1, 2)"),
        ("[t, 1; 1] >= 0", "line 2: row 2 has width 1, and row 1 has width 2"),
        ("[[t, 1], [1, t] >= 0", "line 2: expected `]`, found `>=`"),
    ]);
}

#[test]
fn one_constraint_too_many_is_refused_on_its_line() {
    let text = format!("free t\n{}", "t = 0\n".repeat(limits::CONSTRAINTS + 1));
    let message = problem(text.as_bytes()).unwrap_err().to_string();
    assert!(message.starts_with("line 1000002: the number of constraints exceeds"), "{message}");
}
