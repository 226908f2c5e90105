//! A certificate about operators, through each command that takes one.

use crate::sandbox::{Sandbox, repository};
use serde_json::Value;

fn proved() -> Sandbox {
    let sandbox = Sandbox::with(
        "chsh.ineq",
        &std::fs::read_to_string(repository("instances/theorems/chsh.ineq")).unwrap(),
    );
    let run = sandbox.sdpcert(&["inequality", "chsh.ineq"]);
    assert!(run.code == 0 && run.stdout.starts_with("Proved. The maximum is 2*sqrt(2)"), "{run:?}");
    sandbox
}

#[test]
fn it_is_bound_to_its_statement() {
    let sandbox = proved();
    let check = |problem: &str| {
        sandbox.sdpcert(&["check", "chsh.cert", problem, "--expect", "optimal"]).code
    };
    let objective = "maximise A1*(B1 + B2) + A2*(B1 - B2)";
    assert_eq!(check("chsh.ineq"), 0);
    for other in
        ["observables A1, A2, B1, B2", "projectors A1, A2 | B1, B2", "variables A1, A2, B1, B2"]
    {
        assert_eq!(check(&format!("{other}; {objective}")), 1, "{other}");
    }
    assert_eq!(sandbox.sdpcert(&["bundle", "chsh.cert", "chsh.ineq", "-o", "supplement"]).code, 0);
    assert!(sandbox.read("supplement/README.md").contains("2*sqrt(2)"));
}

#[test]
fn the_squares_and_the_strategy_are_printed() {
    let sandbox = proved();
    let shown = sandbox.sdpcert(&["show", "chsh.cert", "chsh.ineq"]).stdout;
    for part in [
        "(B1 - B2) <= 2*sqrt(2)",
        "+ B1)'*(",
        "psi = (1, 0, 0, 0)",
        "A1 = [0, 1, 0, 0; 1, 0, 0, 0;",
    ] {
        assert!(shown.contains(part), "{part}: {shown}");
    }
    let export = |format| sandbox.sdpcert(&["export", "chsh.cert", "--to", format]);
    let latex = export("latex").stdout;
    assert!(latex.contains("B_{1})^*") && latex.contains("\\begin{pmatrix}"), "{latex}");
    let solution: Value = export("solution").stdout.parse().unwrap();
    assert_eq!(solution["strategy"]["matrices"]["A1"][0], serde_json::json!([1, 2, "1"]));
    for format in ["coq", "lean", "hol-light", "sympy", "gp"] {
        let run = export(format);
        assert!(run.code == 2 && run.stderr.contains("exported only as latex"), "{run:?}");
    }
}

#[test]
fn a_product_that_is_not_self_adjoint_is_bad_input() {
    let run =
        Sandbox::new().sdpcert(&["inequality", "operators x, y; x*y >= 0", "--given", "x, y >= 0"]);
    assert!(run.code == 2 && run.stderr.contains("(x*y + y*x)/2"), "{run:?}");
}
