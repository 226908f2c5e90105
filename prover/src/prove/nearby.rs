//! An exact point near the user's approximate one.

use super::effort::SEARCH_BITS;
use super::feasibility::{Answer, reduce};
use super::record::Draft;
use crate::input::Approximation;
use crate::note::Note;
use crate::program::{Point, Program, Scales};
use crate::witness::{Fact, SEARCH_SHARE};
use malachite::Rational;
use malachite::base::num::arithmetic::traits::PowerOf2;
use sdpcert_engine::budget::{Budget, OutOfTime};
use sdpcert_engine::exact::{Number, Subspace, Symmetric, Vector, combine, components};
use sdpcert_engine::face::{Element, Pencil, Rounding, Search, placed, rational_kernel};
use sdpcert_engine::numeric::{
    Digits, DoubleDouble, Half, Matrix, Pivoted, Real, independent_columns,
};
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::lemma::ProgramClaim;
use sdpcert_format::problem::Side;

/// The default rank tolerance, as a share of the largest entry: solvers stop near 1e-8.
const RANK_TOLERANCE: f64 = 1e-6;
/// The leading bits of the user's numbers that are kept.
const KEPT_BITS: u64 = 48;

/// Finds a feasible point near the approximation, and notes the distance.
///
/// It first tries the approximation's own kernel, if that looks rational. Otherwise it rounds onto
/// the problem's minimal face, moving towards that face's interior no further than it must.
pub fn near(
    program: &Program,
    side: Side,
    approx: &Approximation,
    budget: &Budget,
) -> Result<Draft, Undecided> {
    let near = Near::new(program, side, approx, budget)?;
    let own = near.on_own_face(approx.tolerance)?;
    let limit = if own.is_some() { budget.share(SEARCH_SHARE) } else { budget.clone() };
    let answer = Search::run(&limit, SEARCH_BITS, |search| reduce(search, program, side));
    let Answer { steps, point } =
        answer.unwrap_or_else(|why| Answer { steps: Err(why), point: None });
    let found = match (own, point) {
        (Some(found), _) => Some(found),
        (None, Some(inner)) => near.on_face_of(&inner)?,
        (None, None) => {
            let refuted = Fact::Infeasible { side, steps: steps? };
            return Ok(Draft::new(ProgramClaim::Infeasible, [refuted]));
        }
    };
    let (point, distance) = found.ok_or(Undecided::TooRough { distance: near.farthest })?;
    let feasible = Fact::Feasible { point, steps: steps.unwrap_or_default() };
    Ok(Draft {
        notes: vec![Note::Near(distance)],
        ..Draft::new(ProgramClaim::Feasible, [feasible])
    })
}

/// An approximation, and the pencil in which it is rounded.
struct Near<'a> {
    /// The user's `X` or `y`.
    given: Element,
    /// The same as an element of the pencil.
    target: Element,
    farthest: f64,
    pencil: Pencil,
    scales: Scales,
    free: Vec<usize>,
    budget: &'a Budget,
}

/// An exact point, and its distance from the approximation.
type Found = Option<(Point, f64)>;

impl<'a> Near<'a> {
    fn new(
        program: &Program,
        side: Side,
        approx: &Approximation,
        budget: &'a Budget,
    ) -> Result<Self, Undecided> {
        let missing = || Undecided::Invalid("the approximate solution has no y".into());
        let given = if side == Side::Matrix {
            Element::Annihilator(program.matrix(&approx.x))
        } else {
            let y = approx.y.as_ref().ok_or_else(missing)?;
            Element::Span(combine(y.iter().map(Number::from).enumerate().collect()))
        };
        let (pencil, scales) = program.homogeneous(side, None);
        let (target, farthest) =
            (scales.element(given.clone()), Approximation::FARTHEST * given.largest().max(1.0));
        Ok(Self { given, target, farthest, pencil, scales, free: program.free(), budget })
    }

    /// Steps 2 to 5 of the paper on the approximation itself, if its kernel looks rational.
    fn on_own_face(&self, tolerance: Option<f64>) -> Result<Found, Undecided> {
        let matrix = self.conic_part(&self.target);
        let largest = matrix.0.iter().map(|entry| entry.1.to_f64().abs()).fold(0.0, f64::max);
        let tolerance = tolerance.unwrap_or(RANK_TOLERANCE * largest).max(f64::MIN_POSITIVE);
        let mut kernel = Vec::new();
        for indices in components(matrix.places(), self.pencil.size - 1) {
            let Some(rows) = block_kernel(&matrix, &indices, tolerance, self.budget)? else {
                return Ok(None);
            };
            kernel.extend(placed(rows, &indices));
        }
        self.round(&self.range(kernel)?, &self.target)
    }

    /// Rounds onto the face of an exact point, mixing in ever more of that point.
    fn on_face_of(&self, inner: &Point) -> Result<Found, Undecided> {
        let share = inner.denominator.inverse().unwrap_or_default();
        let inner = self.scales.element(inner.element.scaled(&share));
        let kernel = Subspace::kernel(&self.conic_part(&inner), self.pencil.size - 1, self.budget)?;
        let range = self.range(kernel.vectors)?;
        let balance =
            &self.pencil.tau(&self.target) * &self.pencil.tau(&inner).inverse().unwrap_or_default();
        for bits in (4..=KEPT_BITS as i64).rev().step_by(4) {
            let mixed = self.target.plus(&(&balance * &Rational::power_of_2(-bits).into()), &inner);
            if let found @ Some(_) = self.round(&range, &mixed.approximated(4 * KEPT_BITS))? {
                return Ok(found);
            }
        }
        Ok(None)
    }

    /// The element's matrix at `τ = 1`, without `τ` and the free scalars.
    fn conic_part(&self, element: &Element) -> Symmetric {
        let unit = self.pencil.tau(element).inverse().unwrap_or_default();
        let mut matrix = self.pencil.matrix(element).scaled(&unit);
        matrix
            .0
            .retain(|((i, _), _)| *i + 1 < self.pencil.size && self.free.binary_search(i).is_err());
        matrix
    }

    /// The range that goes with the kernel of a conic part. Free scalars may be anything in `X`, and
    /// must vanish in the lmi side's matrix.
    fn range(&self, mut kernel: Vec<Vector>) -> Result<Subspace, OutOfTime> {
        if self.given.half() == Half::Annihilator {
            kernel.retain(|vector| self.free.binary_search(&vector[0].0).is_err());
        }
        Subspace::orthogonal_to(kernel, self.pencil.size, self.budget)
    }

    fn round(&self, range: &Subspace, target: &Element) -> Result<Found, Undecided> {
        let rounding =
            Rounding::onto(&self.pencil, range.clone()).except(&self.free).keeping(KEPT_BITS);
        Ok(rounding.near(target, 4 * KEPT_BITS, self.budget)?.and_then(|element| {
            let point = self.scales.point(&self.pencil, element, self.pencil.size - 1);
            let distance =
                self.given.plus(&-&point.denominator.inverse()?, &point.element).largest();
            (distance <= self.farthest).then_some((point, distance))
        }))
    }
}

/// Rational vectors that span the numerical kernel of one block, if there seem to be any.
fn block_kernel(
    matrix: &Symmetric,
    indices: &[usize],
    tolerance: f64,
    budget: &Budget,
) -> Result<Option<Vec<Vector>>, OutOfTime> {
    let block = Matrix::from_fn(indices.len(), indices.len(), |a, b| {
        DoubleDouble::from_number(&matrix.entry(indices[a], indices[b]), 0)
    });
    let rank = independent_columns(&block, Real::from_f64(tolerance)).len();
    let pivoted = Pivoted::new(&block, rank, f64::NEG_INFINITY);
    // An eigenvalue of ε beside one of λ can tilt the kernel by the square root of ε / λ.
    let separation = pivoted.sizes.last().map_or(f64::INFINITY, |least| least - tolerance.log2());
    let digits = Digits::rounded(&pivoted.kernel(), (separation / 2.0).clamp(0.0, 64.0) as u64);
    rational_kernel(&digits, &pivoted.order, budget)
}
