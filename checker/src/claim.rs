//! Proves each kind of claim from its evidence.

use crate::field::{Field, Fraction};
use crate::point::{self, feasible};
use crate::polynomial;
use crate::rejection::{Fault, Place, Result, require, within};
use crate::root::Root;
use crate::steps;
use num_bigint::{BigInt, Sign};
use num_rational::BigRational;
use sdpcert_format::certificate::{Certificate, Claim, Interval, Subject};
use sdpcert_format::problem::{Problem, Side};
use sdpcert_format::validate;
use std::slice;

/// Proves the claim about the problem. For an optimum, returns a close approximation to it.
pub fn prove(
    certificate: &Certificate,
    problem: &Problem,
    field: &Field,
) -> Result<Option<BigRational>> {
    let (maximising, minimising) = sides(problem);
    let point = |side| feasible(side, certificate, problem, field);
    speaks_of_subject(certificate)?;
    match &certificate.claim {
        &Claim::Feasible { side, rank: claimed, max_rank } => {
            no_other_points(certificate, &[side])?;
            let rank = point(side)?.rank;
            require(rank == claimed, Fault::Rank { found: rank, claimed })?;
            let face = steps::reduce(side, &certificate.steps, problem, field)?.dimension();
            require(!max_rank || rank == face, Fault::MaxRank { rank, face })?;
        }
        &Claim::Infeasible { side } => {
            no_other_points(certificate, &[])?;
            steps::refute(side, &certificate.steps, problem, field)?;
        }
        Claim::Bounds { lower, upper } => {
            let used = [lower.as_ref().and(Some(maximising)), upper.as_ref().and(Some(minimising))];
            let used: Vec<Side> = used.into_iter().flatten().collect();
            require(!used.is_empty(), Fault::Missing("a bound"))?;
            require(certificate.steps.is_empty(), Fault::Unused("steps"))?;
            no_other_points(certificate, &used)?;
            if let Some(lower) = lower {
                let sign = compare(&point(maximising)?.value, lower, field)?;
                require(sign != Sign::Minus, Fault::LowerBound)?;
            }
            if let Some(upper) = upper {
                let sign = compare(&point(minimising)?.value, upper, field)?;
                require(sign != Sign::Plus, Fault::UpperBound)?;
            }
        }
        Claim::Optimal { polynomial, interval } => {
            require(certificate.steps.is_empty(), Fault::Unused("steps"))?;
            let (x, y) = (point(Side::Matrix)?, point(Side::Lmi)?);
            require(equal(&x.value, &y.value, field)?, Fault::Gap)?;
            let identify = || identify(y.value, polynomial, interval, field);
            return within(Place::Part("optimal value"), identify).map(Some);
        }
    }
    Ok(None)
}

/// The side that maximises the reported value, and the side that minimises it.
///
/// By weak duality, no value on the first exceeds any value on the second.
pub fn sides(problem: &Problem) -> (Side, Side) {
    if problem.objective.negated { (Side::Lmi, Side::Matrix) } else { (Side::Matrix, Side::Lmi) }
}

/// Establishes that a claim about a Gram problem answers the question asked of its polynomial.
fn speaks_of_subject(certificate: &Certificate) -> Result<()> {
    let Subject::Sos(sos) = &certificate.subject else {
        return Ok(());
    };
    let answers = match certificate.claim {
        Claim::Feasible { side, .. } => side == Side::Matrix && !sos.lower_bound,
        Claim::Infeasible { side } => side == Side::Matrix,
        Claim::Bounds { .. } | Claim::Optimal { .. } => sos.lower_bound,
    };
    require(answers, Fault::NotAboutSquares)
}

/// Establishes that no point rides along unchecked, for another program to take as verified.
fn no_other_points(certificate: &Certificate, used: &[Side]) -> Result<()> {
    for (side, present) in
        [(Side::Matrix, certificate.x.is_some()), (Side::Lmi, certificate.y.is_some())]
    {
        require(!present || used.contains(&side), Fault::Unused(point::name(side)))?;
    }
    Ok(())
}

/// The sign of `value - bound`.
fn compare(value: &Fraction, bound: &BigRational, field: &Field) -> Result<Sign> {
    validate::rational(bound).map_err(Fault::Invalid)?;
    field.sign(&value.plus(&-bound, field.budget())?.numerator)
}

fn equal(a: &Fraction, b: &Fraction, field: &Field) -> Result<bool> {
    let mut difference = polynomial::product(&a.numerator, &b.denominator, field.budget())?;
    let minus_b = polynomial::negated(&b.numerator);
    polynomial::add_product(&mut difference, &minus_b, &a.denominator, field.budget())?;
    field.vanishes(&difference)
}

/// Proves that the value is the only root of `p` in the interval, and approximates it.
fn identify(
    value: Fraction,
    p: &[BigInt],
    interval: &Interval,
    field: &Field,
) -> Result<BigRational> {
    polynomial::validate(p)?;
    require(p.len() > 1, Fault::ConstantPolynomial)?;
    let above = compare(&value, &interval.lower, field)? != Sign::Minus;
    let below = compare(&value, &interval.upper, field)? != Sign::Plus;
    require(above && below, Fault::ValueOutside)?;
    require(is_root(value, p, field)?, Fault::ValueNotRoot)?;
    // Both ends are in lowest terms, so this compares their values.
    let [lower, upper] = [&interval.lower, &interval.upper].map(|end| (end.numer(), end.denom()));
    if lower == upper {
        return Ok(interval.lower.clone());
    }
    Root::isolate(p, interval, field.budget())?.approximation()
}

/// Whether `p(value)` is zero, by Horner's rule.
fn is_root(value: Fraction, p: &[BigInt], field: &Field) -> Result<bool> {
    let budget = field.budget();
    let Fraction { mut numerator, mut denominator } = value;
    field.reduce(&mut [&mut denominator, &mut numerator])?;
    polynomial::cancel(&mut [&mut denominator, &mut numerator], budget)?;
    // The partial result is sum / scale.
    let (mut sum, mut scale) = (Vec::new(), polynomial::one());
    for c in p.iter().rev() {
        sum = polynomial::product(&sum, &numerator, budget)?;
        scale = polynomial::product(&scale, &denominator, budget)?;
        polynomial::add_product(&mut sum, slice::from_ref(c), &scale, budget)?;
        field.reduce(&mut [&mut sum, &mut scale])?;
    }
    field.vanishes(&sum)
}
