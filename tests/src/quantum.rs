//! Statements about operators whose values are known.

use num_rational::BigRational;
use num_traits::ToPrimitive;
use serde_json::Value;
use std::f64::consts::{PI, SQRT_2};

/// A name, a question of extremum, and its value.
pub type Known = (String, String, f64);

const CHSH: &str = "observables A1, A2 | B1, B2; maximise A1*(B1 + B2) + A2*(B1 - B2)";
const THREE: &str = "observables A1, A2 | B1, B2 | C1, C2; maximise";

/// The chained Bell inequality of Braunstein and Caves, with Wehner's value.
pub fn chained(n: u32) -> Known {
    let text = format!(
        "let n = {n}; observables A[1..n] | B[1..n]
        maximise sum(k = 1..n, A[k]*B[k]) + sum(k = 2..n, A[k]*B[k-1]) - A[1]*B[n]"
    );
    (format!("chained {n}"), text, 2.0 * f64::from(n) * (PI / f64::from(2 * n)).cos())
}

/// The inequality of Clauser, Horne, Shimony and Holt, tilted as by Acín, Massar and Pironio.
pub fn tilted(above: u32, below: u32) -> Known {
    let a = f64::from(above) / f64::from(below);
    (
        format!("tilted {above}/{below}"),
        format!("{CHSH} + {above}/{below}*A1"),
        (8.0 + 2.0 * a * a).sqrt(),
    )
}

/// The others that have a closed form.
pub fn classics() -> Vec<Known> {
    let hardy = "projectors P1, P2 | Q1, Q2; maximise P1*Q1
        given expect(P2*Q2) = 0, expect(P1*(1 - Q2)) = 0, expect((1 - P2)*Q1) = 0";
    let svetlichny = "(A1*B1 - A2*B2)*(C1 + C2) + (A1*B2 + A2*B1)*(C1 - C2)";
    let all = [
        ("CHSH", CHSH.into(), 2.0 * SQRT_2),
        ("Mermin", format!("{THREE} A1*B1*C2 + A1*B2*C1 + A2*B1*C1 - A2*B2*C2"), 4.0),
        ("Svetlichny", format!("{THREE} {svetlichny}"), 4.0 * SQRT_2),
        ("Hardy", hardy.into(), (5.0 * 5f64.sqrt() - 11.0) / 2.0),
        ("projectors", "projectors P, Q; minimise P*Q + Q*P".into(), -0.25),
    ];
    all.map(|(name, text, value)| (name.to_owned(), text, value)).into()
}

/// The value of a fraction in JSON.
pub fn decimal(fraction: &Value) -> Option<f64> {
    fraction.as_str()?.parse::<BigRational>().ok()?.to_f64()
}

/// The energy per site of the Heisenberg ring.
pub fn heisenberg(sites: u32) -> String {
    format!(
        "let n = {sites}; qubits n
        minimise (sum(k = 2..n, X[k-1]*X[k] + Y[k-1]*Y[k] + Z[k-1]*Z[k]) + X[n]*X[1] + Y[n]*Y[1] + Z[n]*Z[1])/(4*n)"
    )
}
