//! Statements about operators.

use crate::assert_refused;
use sdpcert_format::read;
use sdpcert_format::theorem::Topic;

fn printed(text: &str) -> String {
    let read =
        read::operators(text.as_bytes(), &[]).unwrap_or_else(|error| panic!("{text}: {error}"));
    Topic::Operators(read.0).to_string()
}

#[test]
fn each_spelling_has_its_meaning_and_reads_back() {
    for (text, meaning) in [
        (
            "observables A1, A2 | B1\nmaximise A1*(B1 + A2)",
            "observables A1, A2 | B1\nmaximise A1*(B1 + A2)\n",
        ),
        ("Operators: x,\n y; yx^2y >= 2xy x", "operators x, y\ny*x^2*y >= 2*x*y*x\n"),
        ("projectors P_1 |\n Q_1; min P_1 Q_1/2", "projectors P1 | Q1\nminimise P1*Q1/2\n"),
        (
            "observables A, projectors P | Q | operators x; A >= P",
            "observables A, projectors P | Q | operators x\nA >= P\n",
        ),
        (
            "let n = 2; qubits n; minimise sum(i = 1..n, X[i]^i) + Z_2",
            "qubits 2\nminimise (X1 + X2^2) + Z2\n",
        ),
        ("operators x | qubits 1; iX1Y1 <= x", "qubits 1 | operators x\ni*X1*Y1 <= x\n"),
        (
            "observables A[1..2]; maximise prod(k = 1..2, A[3 - k])",
            "observables A1, A2\nmaximise A2*A1\n",
        ),
        (
            "operators x, y; x >= 0 given 0 <= y <= 1, 1 = 2*expect(x)",
            "operators x, y\nexpect(x) >= 0\ngiven 0 <= y\ngiven y <= 1\ngiven expect(1) = expect(2*x)\n",
        ),
        (
            "operators x; expect(x) = sqrt(2) given expect(x^2) < 3",
            "operators x\nexpect(x) >= sqrt(2)\nand expect(x) <= sqrt(2)\ngiven expect(x^2) < 3\n",
        ),
    ] {
        assert_eq!(printed(text), meaning);
        assert_eq!(printed(meaning), meaning);
    }
}

#[test]
fn whatever_would_commute_operators_or_has_two_readings_is_refused() {
    let refused = |text: &str, part: &str| {
        let message = read::operators(text.as_bytes(), &[])
            .map_or_else(|error| error.to_string(), |_| "accepted".into());
        assert!(message.contains(part), "{text}: {message}");
    };
    for term in [
        "x/y",
        "1/x",
        "x^-1",
        "sqrt(x)",
        "x^(1/2)",
        "abs(x)",
        "exp(x)",
        "2^x",
        "min(x, y)",
        "diff(x*y, x)",
        "x/i",
        "sqrt(i)",
    ] {
        refused(&format!("operators x, y; 0 <= {term}"), "is no polynomial");
    }
    for (text, part) in [
        ("operators x, y; expect(x)*expect(y) >= 0", "multiplies an expectation"),
        ("operators x; expect(x)^2 <= expect(x^2)", "multiplies an expectation"),
        ("operators x; x*expect(x) >= 0", "multiplies an expectation"),
        ("operators x; x >= expect(x)", "beside an expectation"),
        ("operators x; expect(expect(x)) >= 0", "of one operator"),
        ("operators x; x >= 0 given x > 0", "two readings"),
        ("operators x; x != 0", "`!=`"),
        ("operators x; x >= 0 or x <= 0", "connectives"),
        ("operators x; x <= pi", "not algebraic"),
        ("operators x; x >= y", "not in the list"),
        ("operators x; variables t; x >= t", "beside operators"),
        ("operators x; find k; x >= k", "beside operators"),
        ("observables A | B\nprojectors P | Q\nA >= P", "on one line"),
        ("operators i, j; i >= j", "imaginary unit"),
        ("qubits 2; minimise i*sum(i = 1..2, X[i])", "imaginary unit"),
        ("qubits 2; minimise X[3]", "not declared"),
        ("qubits 0; minimise 1", "no number of qubits"),
        ("qubits 100000; minimise X1", "limit"),
        ("qubits 1 | operators X1; X1 >= 0", "twice"),
        ("operators x, x; x >= 0", "twice"),
        ("operators x | ; x >= 0", "name of an operator"),
        ("operators x", "there is no goal"),
        ("observables A | projector P; maximise -P", "expected a comma"),
        ("operators x, y commute; x*y = y*x", "expected a comma"),
        ("qubits 2; X[i]*Y[i] = i*Z[i] for i = 1..2", "the index or the imaginary unit"),
        ("observables A; A ⪰ 0 given expect(A) = 0", "about one state"),
    ] {
        refused(text, part);
    }
}

#[test]
fn the_words_are_not_reserved_and_numbers_are_not_mistaken_for_operators() {
    assert!(read::statement(b"variables operators, expect; operators >= expect", &[]).is_ok());
    assert_refused(
        |bytes| read::proposition(bytes, &[]),
        &[("operators x; x^2 >= 0", "operators in a statement about numbers")],
    );
    assert_refused(
        |bytes| read::operators(bytes, &[]),
        &[("x^2 >= 0", "the statement declares no operators")],
    );
}
