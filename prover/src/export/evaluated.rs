//! A verified certificate, with its values as numbers of `Q(α)`.

use crate::program::{BySide, Program};
use crate::witness::Reader;
use sdpcert_check::Verified;
use sdpcert_engine::budget::Budget;
use sdpcert_engine::exact::{Field, Number, Symmetric, Vector};
use sdpcert_engine::face::Element;
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::certificate::{Certificate, Direction, Rur, Step, Subject, Values, Witness};
use sdpcert_format::gram::Gram;
use sdpcert_format::problem::{Problem, Side};
use sdpcert_format::sos::SosProblem;
use std::borrow::Cow;
use std::sync::Arc;
use std::time::Duration;

/// The prover's own `q` is irreducible and takes milliseconds. A stranger's may be made to take years.
pub const FACTORING_TIME: Duration = Duration::from_secs(60);

/// A block-diagonal symmetric matrix.
pub type Blocks = Vec<Symmetric>;

/// Why a certificate cannot be exported.
#[derive(Debug, thiserror::Error)]
pub enum ExportError {
    /// The checker does not accept it.
    #[error("the checker rejects this certificate: {0}")]
    Rejected(#[from] sdpcert_check::Rejection),
    /// The minimal polynomial of α is out of reach.
    #[error("the certificate is verified, but factoring its q takes more than the limit of {} s", FACTORING_TIME.as_secs())]
    Factoring,
    /// Its numbers could not be computed, although the checker accepts them.
    #[error("cannot evaluate the certificate's numbers: {0}")]
    Numbers(String),
    /// The language has no way to say this kind of claim.
    #[error("{0}")]
    Unsupported(&'static str),
}

impl ExportError {
    /// Whether the certificate is wrong, and not merely too large.
    pub fn is_false_claim(&self) -> bool {
        matches!(self, Self::Rejected(rejection) if !rejection.is_past_limit())
    }
}

/// The reader of a field's numbers, if its `q` can be factored within the budget.
pub(super) fn reader(rur: &Rur, budget: &Budget) -> Result<Reader, ExportError> {
    Reader::new(rur, budget).map_err(|reason| match reason {
        Undecided::OutOfTime => ExportError::Factoring,
        other => ExportError::Numbers(other.to_string()),
    })
}

/// A certificate that the checker has accepted, ready to be written in any language.
pub struct Evaluated<'a> {
    pub certificate: &'a Certificate,
    pub(super) verified: Verified,
    /// The problem; for a polynomial, its Gram problem.
    pub(super) problem: Cow<'a, Problem>,
    /// The same in the prover's numbers.
    pub(super) program: Program,
    pub(super) sos: Option<(&'a SosProblem, Gram)>,
    pub(super) x: Option<Blocks>,
    pub(super) y: Option<Vector>,
    /// What the objective reports at the point of each side.
    values: BySide<Option<Number>>,
    reader: Reader,
}

impl<'a> Evaluated<'a> {
    /// Runs the checker, and evaluates the points.
    pub fn new(certificate: &'a Certificate) -> Result<Self, ExportError> {
        Self::within(certificate, FACTORING_TIME)
    }

    fn within(certificate: &'a Certificate, limit: Duration) -> Result<Self, ExportError> {
        let verified = sdpcert_check::check(certificate)?;
        let (problem, sos) = match &certificate.subject {
            Subject::Sdp(problem) => (Cow::Borrowed(problem), None),
            Subject::Sos(sos) => {
                let gram = sos.gram().map_err(|cause| ExportError::Numbers(cause.to_string()))?;
                (Cow::Owned(gram.problem.clone()), Some((sos, gram)))
            }
        };
        let budget = Budget::new(Some(limit), None);
        let reader = reader(&certificate.rur, &budget)?;
        let program = Program::new(&problem);
        let x = certificate.x.as_ref().map(|x| program.assemble(reader.numbers(&x.values)));
        let y = certificate.y.as_ref().map(|y| reader.numbers(&y.values));
        let blocks = x.as_ref().map(|x| program.split(x).collect());
        let points = [x.map(Element::Annihilator), y.clone().map(Element::Span)];
        let [matrix, lmi] = points.map(|point| Some(program.reported(&program.product(&point?))));
        let values = BySide { matrix, lmi };
        Ok(Self { certificate, verified, problem, program, sos, x: blocks, y, values, reader })
    }

    /// `Q(α)`, by the minimal polynomial of α.
    pub(super) fn field(&self) -> &Arc<Field> {
        &self.reader.field
    }

    /// The nonzero numbers of an array.
    pub(super) fn numbers<Index: Copy>(&self, values: &Values<Index>) -> Vec<(Index, Number)> {
        self.reader.numbers(values)
    }

    /// The PSD matrix of a side's point: `X`, or `sum y_k A_k - C`.
    pub(super) fn matrix(&self, side: Side) -> Option<Cow<'_, Blocks>> {
        let slack = |y| self.program.split(&self.program.slack(y, &Number::ONE)).collect();
        match side {
            Side::Matrix => self.x.as_ref().map(Cow::Borrowed),
            Side::Lmi => self.y.as_ref().map(slack).map(Cow::Owned),
        }
    }

    /// The witnesses of that matrix.
    pub(super) fn witnesses(&self, side: Side) -> &'a [Witness] {
        match (side, &self.certificate.x, &self.certificate.y) {
            (Side::Matrix, Some(x), _) => &x.witnesses,
            (Side::Lmi, _, Some(y)) => &y.witnesses,
            _ => &[],
        }
    }

    /// The value that the objective reports at a side's point.
    pub(super) fn value(&self, side: Side) -> Option<Number> {
        self.values[side].clone()
    }

    /// A step's matrix `S`, and its product with every point that meets the equations.
    pub(super) fn step(&self, step: &Step) -> (Blocks, Number) {
        let program = &self.program;
        match &step.direction {
            Direction::Multipliers(values) => {
                let y = self.numbers(values);
                let s = program.split(&Symmetric::combination(&y, &program.a)).collect();
                (s, program.product(&Element::Span(y)))
            }
            Direction::Matrix(values) => {
                let s = program.assemble(self.numbers(values));
                (program.split(&s).collect(), -&program.c.dot(&s))
            }
        }
    }

    /// The constant `t` that a sum of squares proves to be a lower bound, if one is sought.
    pub(super) fn sos_bound(&self) -> Option<Number> {
        self.value(Side::Matrix)
            .filter(|_| self.sos.as_ref().is_some_and(|(sos, _)| sos.lower_bound))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::options::{Goal, Options};
    use crate::prove::prove;

    #[test]
    fn running_out_of_time_to_factor_is_no_rejection() {
        let problem =
            sdpcert_format::read::problem(b"psd X 2; x11 = 1; x22 = 2; maximise x12").unwrap();
        let options = Options { goal: Goal::Optimum, ..Options::default() };
        let certificate = prove(&problem, &options).unwrap().certificate;
        assert_eq!(Evaluated::new(&certificate).unwrap().field().degree(), 2);
        let error = Evaluated::within(&certificate, Duration::ZERO).err().unwrap();
        assert!(matches!(error, ExportError::Factoring) && !error.is_false_claim());
    }
}
