//! The polynomial solver on its own, so that it can be compared with msolve. Not a stable interface.

use super::algebra::{Stop, System, Variables, solve};
use crate::Undecided;
use crate::exact::Number;

/// As many bits as msolve gives by default.
const BITS: u64 = 128;

/// The number of complex points, and the real points, of a system in msolve's format, projected to
/// its last `kept` variables.
pub fn solve_msolve_input(text: &str, kept: usize) -> Result<(usize, Vec<Vec<f64>>), Undecided> {
    let [names, "0", equations] = text.splitn(3, '\n').collect::<Vec<_>>()[..] else {
        return Err(Undecided::SolverFailed(
            "expected variables, the characteristic 0, and equations".into(),
        ));
    };
    let variables = Variables::new(names.split(',').map(|name| name.trim().to_owned()).collect());
    let equations =
        variables.parse(equations).map_err(|error| Undecided::SolverFailed(error.to_string()))?;
    let (stop, kept) = (Stop::default(), kept.min(variables.count()));
    let rur = solve(&System { variables, equations, kept }, &stop)?;
    let points = rur.real_points(BITS, &stop)?.into_iter().map(|(_, point)| {
        point.into_iter().map(|coordinate| Number::from(coordinate).to_f64()).collect()
    });
    Ok((rur.degree(), points.collect()))
}
