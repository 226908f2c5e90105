//! The exact optimal value: a point on each side, with equal values.

use super::bounds::{Bracket, Start};
use super::feasibility::{MOST_BITS, solve};
use crate::exact::{Field, Number, Symmetric, System, bridge, combine, components, make_primitive};
use crate::face::{Aim, Descent, Element, End, Pencil, Search, Stop};
use crate::numeric::Half;
use crate::program::{Point, Program};
use crate::witness::Certifier;
use crate::{Proof, Undecided};
use malachite::base::num::arithmetic::traits::{Floor, Pow, PowerOf2, Reciprocal};
use malachite::base::polynomial::Polynomial;
use malachite::integer_polynomial::IntegerPolynomial;
use malachite::rational::rational::arithmetic::traits::SimplestRationalInInterval;
use malachite::{Integer, Rational};
use sdpcert_format::certificate::{Claim, Interval};
use sdpcert_format::problem::Side;
use std::collections::BTreeMap;

/// The tolerance of the bounds that stand in for an optimum, and that a fraction is guessed from.
const TOLERANCE: f64 = 1e-9;
/// The optimality conditions are solved as one problem if they have at most this many equations.
const MOST_EQUATIONS: usize = 600;
/// A generic optimum has a degree far beyond reach, so its search gives up early: near degree 40.
const OPTIMUM_BITS: u64 = 4_000;

/// The outcome of a search for an optimal pair.
enum Pair {
    Found(Box<[Point; 2]>),
    /// There is none: an optimum is not attained, or there is a duality gap.
    Absent,
}

/// Certifies the optimum; or else bounds, with the reason; or that a side is infeasible.
pub fn prove(certifier: &Certifier, first: Side) -> Result<Proof, Undecided> {
    let program = certifier.program;
    Search::run(&certifier.search_budget(), MOST_BITS, |search| {
        let mut bracket = match Bracket::start(search, certifier, first)? {
            Start::Infeasible(side, answer) => return Ok(answer.certify(certifier, side)?),
            Start::Points(bracket) => bracket,
        };
        let conditions = conditions(program).filter(|_| bracket.points.iter().all(Option::is_some));
        let reason = match conditions.map(|pencil| Search::run(&search.budget.share(0.6), OPTIMUM_BITS, |search| joint(search, program, &pencil))) {
            Some(Ok(Pair::Found(points))) => return Ok(certify(certifier, &points)?),
            Some(Ok(Pair::Absent)) => Some("no pair of points has equal values: an optimum is not attained, or there is a duality gap".into()),
            Some(Err(reason)) => Some(format!("the exact optimum is out of reach: {reason}")),
            None => None,
        };
        bracket.tighten(search, program, TOLERANCE)?;
        if reason.is_none()
            && let Ok(Some(points)) =
                Search::run(&search.budget.share(0.8), OPTIMUM_BITS, |search| {
                    at_fraction(search, program, &bracket)
                })
        {
            return Ok(certify(certifier, &points)?);
        }
        let mut proof = bracket.certify(certifier, TOLERANCE)?;
        let too_large = || {
            "the exact optimum is out of reach: at this size only a simple fraction is looked for, and none was proved".into()
        };
        proof.notes.insert(0, reason.unwrap_or_else(too_large));
        Ok(proof)
    })
}

/// The optimality conditions as the annihilator of one pencil, on the diagonal `X`, `Z`, `y`, `τ`:
///
/// `A(X) = b τ`, `sum y_k A_k - C τ = Z`, `<C, X> = b·y`. Nothing if there are too many.
fn conditions(program: &Program) -> Option<Pencil> {
    let (n, m) = (program.size, program.a.len());
    let (y, tau) = (|k: usize| (2 * n + k, 2 * n + k), (2 * n + m, 2 * n + m));
    let blocks = components(program.a.iter().chain([&program.c]).flat_map(Symmetric::places), n);
    if m + blocks.iter().map(|block| block.len() * (block.len() + 1) / 2).sum::<usize>()
        > MOST_EQUATIONS
    {
        return None;
    }
    let free = program.free();
    let mut slacks = BTreeMap::<(usize, usize), Vec<_>>::new();
    for (i, j) in blocks
        .iter()
        .flat_map(|block| block.iter().flat_map(|&i| block.iter().map(move |&j| (i, j))))
    {
        if i <= j && free.binary_search(&i).is_err() {
            let weight = Rational::from_signeds(-1, if i == j { 1 } else { 2 });
            slacks.insert((i, j), vec![((n + i, n + j), weight.into())]);
        }
    }
    let mut gap = program.c.0.clone();
    let mut equations = Vec::new();
    for (k, (a, b)) in program.a.iter().zip(&program.b).enumerate() {
        a.0.iter().for_each(|(place, value)| {
            slacks.entry(*place).or_default().push((y(k), value.clone()))
        });
        equations.push([&a.0[..], &[(tau, -b)]].concat());
        gap.push((y(k), -b));
    }
    program
        .c
        .0
        .iter()
        .for_each(|(place, value)| slacks.entry(*place).or_default().push((tau, -value)));
    let mut generators: Vec<Symmetric> = equations
        .into_iter()
        .chain(slacks.into_values())
        .chain([gap])
        .map(|terms| Symmetric(combine(terms)))
        .collect();
    generators.iter_mut().for_each(|generator| drop(make_primitive(&mut generator.0)));
    Some(Pencil { size: tau.0 + 1, generators })
}

/// Solves the optimality conditions.
fn joint(search: &mut Search, program: &Program, conditions: &Pencil) -> Result<Pair, Stop> {
    let (n, tau) = (program.size, conditions.size - 1);
    let free: Vec<usize> = program.free().into_iter().chain(2 * n..tau).collect();
    let mut descent = Descent::new(conditions.clone(), &free, &search.budget)?;
    let element = match search.descend(&mut descent, Half::Annihilator, Aim::AnyPoint)? {
        End::Interior(element) => descent.lift(element, &search.budget.extended())?,
        End::Point(element, _) => element,
        End::Contradiction => return Ok(Pair::Absent),
    };
    let (all, denominator) = (conditions.matrix(&element), conditions.tau(&element));
    let x = Symmetric(all.0.iter().filter(|((i, _), _)| *i < n).cloned().collect());
    let y = all
        .0
        .iter()
        .filter(|((i, _), _)| (2 * n..tau).contains(i))
        .map(|((i, _), value)| (i - 2 * n, value.clone()));
    let points = [Element::Annihilator(x), Element::Span(y.collect())];
    Ok(Pair::Found(Box::new(
        points.map(|element| Point { element, denominator: denominator.clone() }),
    )))
}

/// Optimal points, if the bounds enclose a fraction too simple to be there by chance and both sides attain it.
fn at_fraction(
    search: &mut Search,
    program: &Program,
    bracket: &Bracket,
) -> Result<Option<[Point; 2]>, Stop> {
    let [Some(lower), Some(upper)] =
        [Side::Matrix, Side::Lmi].map(|side| bracket.value(program, side, 64))
    else {
        return Ok(None);
    };
    let value = Rational::simplest_rational_in_closed_interval(&lower, &upper);
    let denominator = Rational::from(value.denominator_ref());
    if (upper - lower) * &denominator * &denominator > Rational::power_of_2(-10i64) {
        return Ok(None);
    }
    let Some(x) = solve(search, program, Side::Matrix, Some(&value), Aim::AnyPoint)?.point else {
        return Ok(None);
    };
    Ok(solve(search, program, Side::Lmi, Some(&value), Aim::AnyPoint)?.point.map(|y| [x, y]))
}

fn certify(certifier: &Certifier, points: &[Point; 2]) -> Result<Proof, Undecided> {
    let value = certifier.program.value(&points[0]).ok_or(Undecided::NotSemidefinite)?;
    let value = certifier.program.reported(&value);
    let polynomial = minimal_polynomial(&value, certifier)?;
    let interval = match value.to_rational() {
        Some(value) => {
            Interval { lower: bridge::big_rational(&value), upper: bridge::big_rational(&value) }
        }
        None => isolate(&polynomial, &value).ok_or(Undecided::NotRecognised { bits: MOST_BITS })?,
    };
    certifier.claim(
        Claim::Optimal { polynomial: bridge::big_polynomial(&polynomial), interval },
        &[&points[0], &points[1]],
        &[],
    )
}

/// The first linear relation among the number's powers.
fn minimal_polynomial(
    value: &Number,
    certifier: &Certifier,
) -> Result<IntegerPolynomial, Undecided> {
    let most = value.field().map_or(1, |field| field.degree());
    let mut rows = vec![Vec::new(); most];
    let mut power = Number::ONE;
    for degree in 0..=most {
        let coefficients = power.polynomial().to_coefficients_asc().into_iter().zip(&mut rows);
        coefficients
            .filter(|(c, _)| *c != 0)
            .for_each(|(c, row)| row.push((degree, Number::from(c))));
        if let Some(mut relation) = System::new(rows.clone(), degree + 1, degree, certifier.budget)?
            .kernel(certifier.budget)?
            .pop()
        {
            make_primitive(&mut relation.values);
            let mut coefficients = vec![Integer::from(0); degree + 1];
            relation.values.iter().for_each(|(k, c)| coefficients[*k] = c.numerators()[0].clone());
            return Ok(IntegerPolynomial::from_coefficients_asc(coefficients));
        }
        power = &power * value;
    }
    Err(Undecided::unlucky())
}

/// An interval with decimal ends that holds the value and no other root.
fn isolate(polynomial: &IntegerPolynomial, value: &Number) -> Option<Interval> {
    let digits = std::iter::successors(Some(15), |digits| Some(2 * digits));
    digits.take_while(|digits| 4 * digits < MOST_BITS).find_map(|digits| {
        let near = value.approximate(4 * digits + value.split().1.max(0) as u64 + 2);
        let wide = Field::near(polynomial.clone(), &near, 4 * digits)?.interval();
        let grid = Rational::from(10).pow(digits);
        let lower = Rational::from((near * &grid).floor()) / &grid;
        let upper = &lower + grid.reciprocal();
        let encloses =
            (value - &lower.clone().into()).sign() != (value - &upper.clone().into()).sign();
        let (lower, upper) = (bridge::big_rational(&lower), bridge::big_rational(&upper));
        (encloses && wide.lower <= lower && upper <= wide.upper)
            .then_some(Interval { lower, upper })
    })
}
