//! The Python routes of docs/modelling.md, run as they are printed there.

use crate::sandbox::{Sandbox, repository};
use serde_json::{Value, json};

/// Runs a section's program and then `more`, and proves the optimum of the file that they write.
fn optimum(section: &str, more: &str) -> Value {
    let page = std::fs::read_to_string(repository("docs/modelling.md")).unwrap();
    let (_, section) = page.split_once(&format!("\n## {section}\n")).unwrap();
    let block = |language: &str| {
        section.split_once(&format!("```{language}\n")).unwrap().1.split_once("```").unwrap().0
    };
    let sandbox = Sandbox::with("route.py", &format!("{}{more}", block("python")));
    sandbox.run("python3", &["route.py"]).ok();
    let arguments: Vec<&str> = block("sh").split_whitespace().skip(1).chain(["--json"]).collect();
    sandbox.sdpcert(&arguments).ok().json()
}

#[test]
#[ignore = "needs python3 with picos, cvxpy and cvxopt"]
fn both_routes_give_the_golden_ratio() {
    for section in ["PICOS", "CVXPY"] {
        assert_eq!(optimum(section, "")["value_polynomial"], json!(["-1", "-1", "1"]), "{section}");
    }
}

#[test]
#[ignore = "needs python3 with cvxpy and cvxopt"]
fn the_cvxpy_route_takes_every_kind_of_constraint() {
    let model = "X, z = cp.Variable((2, 2), PSD=True), cp.Variable(2)\n\
        constraints = [X[0, 1] == 1, cp.norm(z) <= t, z[0] >= 3, z[1] == 4]\n\
        write_sdp(cp.Problem(cp.Minimize(cp.trace(X) + t + 3), constraints), 'model.sdp')";
    let answer = optimum("CVXPY", model);
    assert_eq!((&answer["lower"], &answer["upper"]), (&json!("10"), &json!("10")));
}
