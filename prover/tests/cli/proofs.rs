//! Proofs of inequalities, as a referee reads them.

use crate::sandbox::{Sandbox, repository};

/// All that `show --full` prints of a statement's proof.
fn shown(statement: &str) -> String {
    let sandbox = Sandbox::with("a.txt", statement);
    sandbox.sdpcert(&["inequality", "a.txt", "-o", "a.cert"]).ok();
    sandbox.sdpcert(&["show", "a.cert", "--full"]).ok().stdout
}

fn case(name: &str) -> String {
    shown(&std::fs::read_to_string(repository(&format!("instances/cases/proofs/{name}"))).unwrap())
}

/// The lines after the theorem.
fn proof(page: &str) -> Vec<&str> {
    page.lines().skip(2).collect()
}

#[test]
fn a_split_on_a_known_fact_is_left_out() {
    let line =
        "The claim holds, since n^2*(n + 1)^2*(1/n - 1/(n + 1) - 1/(n + 1)^2) = (n - 1) + 1 >= 0.";
    assert_eq!(proof(&case("telescoping.txt")), [line]);
}

#[test]
fn an_identity_needs_no_argument() {
    let page = shown("1/a + 1/b = (a + b)/(a*b)");
    assert_eq!(proof(&page), ["The difference of the sides expands to 0."]);
}

#[test]
fn typed_squares_are_the_proof() {
    let page = case("squares.txt");
    assert!(page.contains("100*(x9^2 - x10)^2") && !page.contains("x1^4"), "{page}");
    assert!(page.len() < 1_500, "{page}");
}

#[test]
fn facts_are_labelled_by_their_hypotheses() {
    let page = case("gradient-descent.txt");
    let third = "[H3] = 2*f0 - 2*f1 - g0^2 - 2*g0*g1*h + 2*g0*g1 - g1^2 >= 0, from f0 >= f1 + g1*(";
    assert!(page.contains(third) && !page.contains("f3"), "{page}");
    for label in (3..=14).map(|number| format!("[H{number}]")) {
        // One that is defined is used, and the reverse.
        assert_eq!(page.contains(&format!("  {label} = ")), page.contains(&format!("*{label}")));
    }
}

#[test]
fn classical_inequalities_have_short_proofs() {
    let five = "given a, b, c, d, e >= 0";
    for (statement, most) in [
        ("sum(cyc, a*(a - b)*(a - c)) >= 0; given a, b, c >= 0".to_owned(), 1_200),
        (format!("a^5 + b^5 + c^5 + d^5 + e^5 >= 5*a*b*c*d*e; {five}"), 3_000),
        (format!("(a + b + c + d + e)/5 >= (a*b*c*d*e)^(1/5); {five}"), 3_000),
    ] {
        let page = shown(&statement);
        assert!(page.len() < most, "{page}");
    }
}

#[test]
fn a_symmetric_step_is_told_once() {
    let page = shown("sum(cyc, a^2/(b^2 - b*c + c^2)) >= 1");
    assert_eq!(page.matches("By symmetry").count(), 2, "{page}");
}

#[test]
fn a_square_is_not_multiplied_out_over_a_hypothesis() {
    let page = shown("a^5 + 5*b^5 >= 5*a*b^4; given a >= b, b >= 0");
    assert!(page.contains("(a - b)^5") && !page.contains("2*a*b"), "{page}");
}

#[test]
fn latex_displays_long_hypotheses_by_their_numbers() {
    let (sandbox, file) =
        (Sandbox::new(), repository("instances/cases/proofs/gradient-descent.txt"));
    sandbox.sdpcert(&["inequality", &file, "-o", "a.cert"]).ok();
    let run = sandbox.sdpcert(&["export", "a.cert", "--to", "latex"]).ok();
    run.prints("with the hypotheses below").prints(r"(\mathrm{H3})\quad f_{0} \geq f_{1} + g_{1}");
}

#[test]
fn a_gram_matrix_gives_way_to_small_numbers() {
    let page = shown("120*x^2 - 63*x^4 + 10*x^6 + 30*x*y - 120*y^2 + 120*y^4 + 31 >= 0");
    let longest = page.split(|c: char| !c.is_ascii_digit()).map(str::len).max();
    assert!(longest < Some(10), "{page}");
}

/// The equation is read back as a statement, so its sums and its multiplier must be right.
#[test]
fn the_equation_of_a_direct_proof_is_true() {
    for (left, relation, right, given) in [
        ("a/(b + c) + b/(c + a) + c/(a + b)", ">=", "3/2", "a, b, c > 0"),
        ("3/2", "<=", "a/(b + c) + b/(c + a) + c/(a + b)", "a, b, c < 0"),
        ("a^2*b + b^2*c + c^2*a", ">=", "3*a*b*c", "a, b, c > 0"),
        ("a^5 + 5*b^5", ">=", "5*a*b^4", "a >= b, b >= 0"),
        ("4*a*b*c*d", "<=", "a^4 + b^4 + c^4 + d^4", "a, b, c, d >= 0"),
        ("(b^2 + c^2)*(a^4 + 1) + 1", ">", "2*a^2*(b + c) - 2", "a >= 0"),
        ("-1/(x - 3) - 1/(x - 2)^2", ">", "-1 - x^2/7", "x <= 0"),
    ] {
        let page = shown(&format!("{left} {relation} {right}; given {given}"));
        let (_, equation) = page.split_once("The claim holds, since").expect(&page);
        let (equation, _) = equation.rsplit_once(" >").unwrap();
        let equation = equation.replace('\n', " ").replace("[LHS]", &format!("({left})"));
        let sandbox = Sandbox::with("a.txt", &equation.replace("[RHS]", &format!("({right})")));
        let answer = sandbox.sdpcert(&["inequality", "a.txt", "--json"]).json();
        assert_eq!(answer["claim"], "holds", "{page}");
    }
}
