//! Exact solutions of a conic program's equations, beside very accurate ones.

use super::cone::{Cone, Scaling};
use super::data::{Conic, Data};
use super::newton::Newton;
use super::normal::Normal;
use crate::budget::Budget;
use crate::exact::{Number, System, Vector, bridge, dense};
use crate::numeric::{DoubleDouble as Long, Real};
use crate::undecided::Undecided;
use malachite::base::num::arithmetic::traits::Floor;
use malachite::{Integer, Rational};

/// The fractional bits that are kept, in balanced units. Points are about 40 bits from the boundary,
/// and solving for some unknowns magnifies the rounding of the others.
const BITS: i64 = 80;
/// By so many bits more it may magnify that, if the equations then stay sparse.
const LEEWAY: u64 = 12;

/// No unknown may move by more than 2 to the minus this.
const STEADY_BITS: i64 = 52;
/// A least-squares correction aims at this squared error, and is counted on for so many bits.
const CORRECTION_ERROR: f64 = 1e-44;
const CORRECTION_BITS: usize = 48;
/// One solution shows how much is magnified, so the next is steady unless the equations are nearly dependent.
const ATTEMPTS: usize = 3;

/// Fractions with one denominator, which is long enough to round other numbers to.
pub struct Whole {
    /// The numerators.
    pub values: Vec<Integer>,
    /// It is positive.
    pub denominator: Integer,
}

/// An `x` that meets the equations.
pub fn primal(conic: &Conic, data: &Data, x: &[Long], budget: &Budget) -> Result<Whole, Undecided> {
    let rows = conic.rows.iter().cloned().zip(conic.b.iter().cloned());
    solve(rows, x, &data.x_units, budget)
}

/// A `y` for which `z` is 0 at the free scalars.
pub fn dual(conic: &Conic, data: &Data, y: &[Long], budget: &Budget) -> Result<Whole, Undecided> {
    let mut columns = vec![None; data.c.len()];
    data.cones
        .iter()
        .filter(|cone| cone.0 == Cone::Free)
        .for_each(|cone| columns[cone.1.start] = Some(Vector::new()));
    for (k, row) in conic.rows.iter().enumerate() {
        for (j, value) in row {
            columns[*j].iter_mut().for_each(|column| column.push((k, value.clone())));
        }
    }
    let rows = columns.into_iter().zip(dense(&conic.c, data.c.len()));
    solve(rows.filter_map(|(column, c)| Some((column?, c))), y, &data.y_units, budget)
}

/// Rounds the unknowns that the equations leave free, and solves for the others.
///
/// Along a chain of equations, as from a differential one, that can magnify errors exponentially. Then the
/// point is first made more accurate by as much.
fn solve(
    equations: impl Iterator<Item = (Vector, Number)>,
    near: &[Long],
    units: &[i64],
    budget: &Budget,
) -> Result<Whole, Undecided> {
    budget.report(format_args!("solving the equations exactly"));
    let homogeneous = |(mut row, right): (Vector, Number)| {
        row.extend((!right.is_zero()).then(|| (near.len(), -&right)));
        row
    };
    let (rows, units) = (Vec::from_iter(equations.map(homogeneous)), [units, &[0]].concat());
    let system = System::weighted(rows.clone(), &units, near.len(), LEEWAY, budget)?;
    let independent: Vec<_> = system.independent_rows().into_iter().map(|k| &rows[k]).collect();
    let mut point: Vec<_> =
        near.iter().zip(&units).map(|(&value, &unit)| exactly(value, unit)).collect();
    point.push(1.into());
    let mut bits = BITS;
    for _ in 0..ATTEMPTS {
        let solution = complete(&system, &point, &units, bits, budget)?;
        let excess = STEADY_BITS + solution.distance(&point, &units);
        if excess <= 0 {
            return Ok(solution);
        }
        let more = excess + BITS - STEADY_BITS;
        (0..more)
            .step_by(CORRECTION_BITS)
            .try_for_each(|_| correct(&mut point, &independent, budget))?;
        bits += more;
    }
    Err(Undecided::NoConvergence)
}

/// The solution that has the point's free unknowns, to so many bits. The last unknown is 1.
fn complete(
    system: &System,
    point: &[Rational],
    units: &[i64],
    bits: i64,
    budget: &Budget,
) -> Result<Whole, Undecided> {
    let shift = bits - units.iter().min().unwrap_or(&0);
    let rounded = |j: usize| {
        (&point[j] << (bits - units[j]).max(0)).floor() << (shift - (bits - units[j]).max(0))
    };
    let given =
        system.free().map(|j| (j, Number::from(rounded(j)))).filter(|entry| !entry.1.is_zero());
    let solution = system.complete(vec![given.collect()], budget)?.pop();
    let values = dense(&solution.ok_or(Undecided::NoConvergence)?.values, point.len());
    let mut values: Vec<_> = values.iter().map(|value| value.dyadic(0).0.into_owned()).collect();
    let denominator = values.pop().filter(|last| *last > 0).ok_or(Undecided::NoConvergence)?;
    Ok(Whole { values, denominator })
}

/// Adds the shortest change that makes the point meet these equations, as far as double-doubles can tell it.
fn correct(point: &mut [Rational], rows: &[&Vector], budget: &Budget) -> Result<(), Undecided> {
    let size = point.len() - 1;
    let lack = |row: &&Vector| {
        row.iter().fold(Number::ZERO, |sum, (j, a)| &sum - &(a * &point[*j].clone().into()))
    };
    let (b, unknowns) = (rows.iter().map(lack).collect(), |row: &&Vector| {
        row[..row.partition_point(|entry| entry.0 < size)].to_vec()
    });
    let data = Data::new(&Conic {
        cones: vec![Cone::Nonnegative; size],
        rows: rows.iter().map(unknowns).collect(),
        b,
        c: Vector::new(),
    });
    let (normal, one) = (Normal::new(&data).ok_or(Undecided::NoConvergence)?, Long::from_f64(1.0));
    let identity = (0..size).map(|_| Scaling::Nonnegative(one, one)).collect();
    let step = Newton::new(&data, &normal, identity, false, budget)?.step(
        &data.b,
        &data.c,
        &data.c,
        (CORRECTION_ERROR, 1.0),
    )?;
    for ((value, change), unit) in point.iter_mut().zip(step.x).zip(data.x_units) {
        *value += exactly(change, unit);
    }
    Ok(())
}

/// `value · 2^unit`, with all the digits that a number near 1 has.
fn exactly(value: Long, unit: i64) -> Rational {
    Rational::from(value.to_fixed(Long::PRECISION as i64)) << (unit - Long::PRECISION as i64)
}

impl Whole {
    /// About the binary logarithm of the greatest distance from a point in any unknown, in these units.
    fn distance(&self, point: &[Rational], units: &[i64]) -> i64 {
        let size = |value: Integer| (value != 0).then(|| Number::from(value).split().1);
        let distance = |((value, near), unit): ((&Integer, &Rational), &i64)| {
            let below = Integer::from(near.denominator_ref());
            let gap = value * &below - bridge::numerator(near) * &self.denominator;
            Some(size(gap)? - size(below * &self.denominator)? - unit)
        };
        self.values.iter().zip(point).zip(units).filter_map(distance).max().unwrap_or(-BITS)
    }
}
