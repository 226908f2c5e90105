//! `find V = polynomial(x, y, 4)`: every monomial up to a degree, each with an unknown coefficient.

use super::indices::indexed;
use crate::parse::tree::{Join, Kind, Node, Sign};
use crate::parse::{Cause, ReadError, limits};

/// The unknowns and the polynomial. The coefficient of `x^2*y` in `V` is named `V2_1`.
pub(super) fn polynomial<'a>(
    name: &str,
    variables: &[Node<'a>],
    degree: i64,
    written: &Node<'a>,
) -> Result<(Vec<String>, Node<'a>), ReadError> {
    if let Some(node) = variables.iter().find(|node| node.name().is_none()) {
        return Err(node.refused("must be a variable"));
    } else if variables.is_empty() || degree < 0 {
        return Err(
            written.refused("must be a degree after variables, as in `polynomial(x, y, 4)`")
        );
    }
    let at = |cause: Cause| cause.at(written.line);
    limits::degree(usize::try_from(degree).unwrap_or(usize::MAX)).map_err(at)?;
    let most = limits::NAME / 2;
    Cause::limit(variables.len(), most, "the number of variables of a template").map_err(at)?;
    let (mut unknowns, mut terms) = (Vec::new(), Vec::new());
    for exponents in monomials(variables.len(), degree).map_err(at)? {
        let unknown = indexed(name, &exponents);
        let mut factors = vec![(Join::Times, written.like(Kind::Name(unknown.clone())))];
        for (variable, &exponent) in variables.iter().zip(&exponents).filter(|pair| *pair.1 > 0) {
            let base = variable.like(Kind::Name(variable.name().unwrap_or_default().to_owned()));
            let power =
                Kind::Power(Box::new([base, variable.whole_number(exponent.unsigned_abs())]));
            factors.push((Join::Times, variable.like(power)));
        }
        unknowns.push(unknown);
        terms.push((Sign::default(), written.like(Kind::Product(factors))));
    }
    Ok((unknowns, written.like(Kind::Sum(terms))))
}

/// The exponents of all monomials, by rising degree.
fn monomials(variables: usize, degree: i64) -> Result<Vec<Vec<i64>>, Cause> {
    let mut all = vec![Vec::new()];
    for _ in 0..variables {
        let mut longer = Vec::new();
        for start in &all {
            let left = degree - start.iter().sum::<i64>();
            longer.extend((0..=left).rev().map(|exponent| [&start[..], &[exponent]].concat()));
            limits::written_out(longer.len() * 3 * (variables + 1))?;
        }
        all = longer;
    }
    all.sort_by_key(|exponents| exponents.iter().sum::<i64>());
    Ok(all)
}
