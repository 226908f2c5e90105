//! Whether a constant is defined, as far as interval arithmetic can tell.
//!
//! `0/(cbrt(8) - 2)` leaves no trace in the data. Unless such a constant is clearly defined, the model
//! keeps it as the factor of a part that is zero, and so the checker has to prove that it is.

use crate::parse::expansion::Expander;
use crate::parse::{Cause, limits};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Pow, Signed, Zero};
use sdpcert_kernel::question::{Expression, Isolated};

/// The binary places of a root. A divisor nearer to zero than that is left to the checker.
const PLACES: u32 = 128;

/// The ends of an interval.
type Enclosure = [BigRational; 2];

pub(super) fn is_clearly_defined(
    constant: &Expression,
    work: &mut Expander,
) -> Result<bool, Cause> {
    Ok(enclose(constant, work)?.is_some())
}

/// An interval around the value, unless the value may be undefined.
fn enclose(constant: &Expression, work: &mut Expander) -> Result<Option<Enclosure>, Cause> {
    let mut operands = Vec::new();
    for operand in constant.operands() {
        let Some(ends) = enclose(operand, work)? else { return Ok(None) };
        operands.push(ends);
    }
    let bits = operands.iter().flatten().map(limits::size).sum();
    work.charge(0, bits)?;
    let point = |value: BigRational| [value.clone(), value];
    Ok(match (constant, &operands[..]) {
        (Expression::Number(value), _) => Some(point(value.clone())),
        (Expression::Isolated(root), _) => bisect(root, work)?,
        (Expression::Sum(_), _) => {
            Some([0, 1].map(|end| operands.iter().map(|ends| &ends[end]).sum()))
        }
        (Expression::Product(_), _) => {
            operands.iter().try_fold(point(BigRational::one()), |[a, b], [c, d]| {
                let corners = [&a * c, &a * d, &b * c, &b * d];
                Some([corners.iter().min()?.clone(), corners.iter().max()?.clone()])
            })
        }
        (Expression::Reciprocal(_), [[a, b]]) if (a * b).is_positive() => {
            Some([b.recip(), a.recip()])
        }
        (Expression::Abs(_), [[a, b]]) => {
            Some([a.clone().max(-b).max(BigRational::zero()), b.abs().max(a.abs())])
        }
        (&Expression::Root(_, index), [[a, b]]) if index % 2 == 1 || !a.is_negative() => {
            work.charge(
                0,
                usize::try_from(index.saturating_mul(PLACES)).unwrap_or(usize::MAX) / 8,
            )?;
            let unit = BigInt::one() << PLACES;
            // Both roundings are towards zero, and lose less than one unit together.
            let root = |x: &BigRational| (x * Pow::pow(&unit, index)).to_integer().nth_root(index);
            Some([root(a) - 1, root(b) + 1].map(|end| BigRational::new(end, unit.clone())))
        }
        _ => None,
    })
}

/// Narrows the interval around a change of sign.
fn bisect(root: &Isolated, work: &mut Expander) -> Result<Option<Enclosure>, Cause> {
    let mut sign = |x: &BigRational| {
        let mut value = BigRational::zero();
        for coefficient in root.polynomial.iter().rev() {
            work.charge(0, limits::size(&value))?;
            value = value * x + coefficient;
        }
        Ok::<_, Cause>(value.signum())
    };
    let mut ends = [root.interval.lower.clone(), root.interval.upper.clone()];
    let at_start = sign(&ends[0])?;
    if !(&at_start * sign(&ends[1])?).is_negative() {
        return Ok(None);
    }
    for _ in 0..PLACES / 2 {
        let middle = (&ends[0] + &ends[1]) / BigInt::from(2);
        let end = usize::from(sign(&middle)? != at_start);
        ends[end] = middle;
    }
    Ok(Some(ends))
}
