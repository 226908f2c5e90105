//! An exact point near the user's approximate one.

use super::feasibility::{Answer, MOST_BITS, solve};
use crate::budget::Budget;
use crate::exact::{Number, Subspace, Symmetric, Vector, combine, components};
use crate::face::{Aim, Element, Rounding, Search, rational_kernel};
use crate::input::Approximation;
use crate::numeric::volume::{Pivoted, independent_columns};
use crate::numeric::{Digits, DoubleDouble, Matrix, Real};
use crate::program::{Point, Program};
use crate::witness::Certifier;
use crate::{Proof, Undecided};
use malachite::Rational;
use malachite::base::num::arithmetic::traits::PowerOf2;
use sdpcert_format::problem::Side;

/// No entry may move by more than this share of the largest, or of 1.
pub const FARTHEST: f64 = 1e-2;
/// The default rank tolerance, as a share of the largest entry: solvers stop near 1e-8.
const RANK_TOLERANCE: f64 = 1e-6;
/// The leading bits of the user's numbers that are kept.
const KEPT_BITS: u64 = 48;

/// Certifies a feasible point near the approximation, and notes the distance.
///
/// It first tries the approximation's own kernel, if that looks rational. Otherwise it rounds onto
/// the problem's minimal face, moving towards that face's interior no further than it must.
pub fn prove(
    certifier: &Certifier,
    side: Side,
    approx: &Approximation,
) -> Result<Proof, Undecided> {
    let (program, budget) = (certifier.program, certifier.budget);
    let given = match (side, &approx.y) {
        (Side::Matrix, _) => Element::Annihilator(program.matrix(&approx.x)),
        (Side::Lmi, Some(y)) => {
            Element::Span(combine(y.iter().map(Number::from).enumerate().collect()))
        }
        (Side::Lmi, None) => {
            return Err(Undecided::Invalid(
                "the approximate solution has no y for the lmi side".into(),
            ));
        }
    };
    let (pencil, scales) = program.homogeneous(side, None);
    let (tau, free) = (pencil.size - 1, program.free());
    let target = scales.element(given.clone());
    let farthest = FARTHEST * given.largest().max(1.0);
    let round = |range: &Subspace, target: &Element| -> Result<Option<(Point, f64)>, Undecided> {
        let found = Rounding::onto(&pencil, range.clone()).except(&free).keeping(KEPT_BITS).near(
            target,
            4 * KEPT_BITS,
            budget,
        )?;
        Ok(found.and_then(|element| {
            let point = scales.point(&pencil, element, tau);
            let distance = given.plus(&-&point.denominator.inverse()?, &point.element).largest();
            (distance <= farthest).then_some((point, distance))
        }))
    };
    // Free scalars may be anything in X, and must vanish in the lmi side's matrix.
    let range =
        |matrix: &Symmetric,
         kernel: &dyn Fn(&Symmetric) -> Result<Option<Vec<Vector>>, Undecided>| {
            let cone = Symmetric(
                matrix
                    .0
                    .iter()
                    .filter(|((i, _), _)| free.binary_search(i).is_err())
                    .cloned()
                    .collect(),
            );
            let Some(mut rows) = kernel(&cone)? else { return Ok(None) };
            rows.retain(|row| side == Side::Lmi || free.binary_search(&row[0].0).is_err());
            Ok::<_, Undecided>(Some(Subspace::orthogonal_to(rows, pencil.size, budget)?))
        };

    let unit = pencil.tau(&target).inverse().unwrap_or_default();
    let own = range(&pencil.matrix(&target).scaled(&unit), &|matrix| {
        own_kernel(program, matrix, approx.tolerance, budget)
    })?;
    let mut found = own.map(|range| round(&range, &target)).transpose()?.flatten();
    let answer = Search::run(&certifier.search_budget(), MOST_BITS, |search| {
        solve(search, program, side, None, Aim::MaximumRank)
    });
    let answer = if found.is_some() { answer.ok() } else { Some(answer?) };
    match (&found, &answer) {
        (None, Some(infeasible @ Answer { point: None, .. })) => {
            return infeasible.certify(certifier, side);
        }
        (None, Some(Answer { point: Some(inner), .. })) => {
            let inner = scales
                .element(inner.element.scaled(&inner.denominator.inverse().unwrap_or_default()));
            let face = range(&pencil.matrix(&inner), &|matrix| {
                Ok(Some(Subspace::kernel(matrix, pencil.size, budget)?.vectors))
            })?;
            let balance = &pencil.tau(&target) * &pencil.tau(&inner).inverse().unwrap_or_default();
            for (face, bits) in face.iter().flat_map(|face| {
                (4..=KEPT_BITS as i64).rev().step_by(4).map(move |bits| (face, bits))
            }) {
                let mixed = target.plus(&(&balance * &Rational::power_of_2(-bits).into()), &inner);
                found = round(face, &mixed.approximated(4 * KEPT_BITS))?;
                if found.is_some() {
                    break;
                }
            }
        }
        _ => {}
    }
    let (point, distance) = found.ok_or(Undecided::TooRough { distance: farthest })?;
    let mut proof = certifier.feasible(&point, answer.as_ref().map_or(&[], Answer::steps))?;
    proof.notes.push(format!(
        "no entry of the exact point is further than {distance:.1e} from the approximate one"
    ));
    Ok(proof)
}

/// The paper's step 2: vectors that span the numerical kernel of `X̃ ⊕ τ`, if it looks rational.
fn own_kernel(
    program: &Program,
    matrix: &Symmetric,
    tolerance: Option<f64>,
    budget: &Budget,
) -> Result<Option<Vec<Vector>>, Undecided> {
    let largest = matrix.0.iter().map(|entry| entry.1.to_f64().abs()).fold(0.0, f64::max);
    let tolerance = tolerance.unwrap_or(RANK_TOLERANCE * largest);
    let mut rows = Vec::new();
    for indices in components(matrix.places().filter(|place| place.0 < program.size), program.size)
    {
        let entry = |a: usize, b: usize| matrix.get(indices[a.min(b)], indices[a.max(b)]);
        let block = Matrix::from_fn(indices.len(), indices.len(), |a, b| {
            entry(a, b).map_or(Real::ZERO, |value| DoubleDouble::from_number(value, 0))
        });
        let rank = independent_columns(&block, Real::from_f64(tolerance)).len();
        let pivoted = Pivoted::new(&block, rank, f64::NEG_INFINITY);
        // An eigenvalue of ε beside one of λ can tilt the kernel by the square root of ε / λ.
        let bits = (pivoted.sizes.last().map_or(64.0, |least| least - tolerance.log2()) / 2.0)
            .clamp(0.0, 64.0) as u64;
        let digits = Digits::rounded(&pivoted.kernel(), bits);
        let Some(found) = rational_kernel(&digits, &pivoted.order, budget)? else {
            return Ok(None);
        };
        rows.extend(
            found.into_iter().map(|row| {
                row.into_iter().map(|(i, value)| (indices[i], value)).collect::<Vector>()
            }),
        );
    }
    Ok(Some(rows))
}
