//! Turns exact points and steps into a certificate, and has the checker verify it.

mod lemmas;
mod reader;
mod signs;
mod writer;

pub use lemmas::Lemmas;
pub use reader::Reader;

use crate::program::{Point, Program};
use crate::proof::Proof;
use sdpcert_engine::budget::Budget;
use sdpcert_engine::exact::Number;
use sdpcert_engine::face::Element;
use sdpcert_engine::threads;
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::certificate::{Certificate, Claim, Rur, Subject, Values};
use sdpcert_format::lemma;
use signs::Faces;
use writer::Writer;

/// The share of the time for a search. The rest is kept to certify a partial result.
pub const SEARCH_SHARE: f64 = 0.9;

/// Writes a list of numbers from one field.
pub fn numbers(numbers: &[Number]) -> Result<(Rur, Values<usize>), Undecided> {
    let writer = Writer::new(&[], [], numbers);
    Ok((writer.rur(), writer.list(numbers)?))
}

/// Writes the certificates of one problem.
pub struct Certifier<'a> {
    /// What they are about.
    pub subject: &'a Subject,
    /// Its semidefinite program.
    pub program: &'a Program,
    /// The time limit.
    pub budget: &'a Budget,
}

impl Certifier<'_> {
    /// The time for the search.
    pub fn search_budget(&self) -> Budget {
        self.budget.share(SEARCH_SHARE)
    }

    /// Claims that the point is feasible; and of maximum rank, if the steps end on its face.
    ///
    /// Fails with [`Undecided::NotSemidefinite`] if the point is not PSD.
    pub fn feasible(&self, point: &Point, steps: &[Element]) -> Result<Proof, Undecided> {
        let side = point.side();
        self.certify(&[point], steps, |rank, dimension| Claim::Feasible {
            side,
            rank,
            max_rank: rank == dimension,
        })
    }

    /// Makes a claim that does not speak of ranks.
    pub fn claim(
        &self,
        claim: Claim,
        points: &[&Point],
        steps: &[Element],
    ) -> Result<Proof, Undecided> {
        self.certify(points, steps, |_, _| claim)
    }

    /// The claim is made from the last point's rank and the last face's dimension.
    fn certify(
        &self,
        points: &[&Point],
        steps: &[Element],
        claim: impl FnOnce(usize, usize) -> Claim,
    ) -> Result<Proof, Undecided> {
        self.budget.report(format_args!("writing the witnesses"));
        let writer = Writer::new(points, steps, []);
        let write = |point: &&Point| {
            let mut kernel = Faces::whole(self.program, &writer, self.budget);
            let size = kernel.dimension();
            kernel.point(point).map(|written| (written, size - kernel.dimension()))
        };
        let mut faces = Faces::whole(self.program, &writer, self.budget);
        let (written, (steps, subject, problem_sha256)) = threads::join(
            true,
            || threads::map(true, points.iter(), write),
            || (faces.steps(steps), self.subject.clone(), self.subject.sha256()),
        );
        let (mut x, mut y, mut rank) = (None, None, 0);
        for point in written {
            let point = point?;
            match point.0 {
                lemma::Point::Matrix(point) => x = Some(point),
                lemma::Point::Lmi(point) => y = Some(point),
            }
            rank = point.1;
        }
        let certificate = Certificate {
            claim: claim(rank, faces.dimension()),
            subject,
            problem_sha256,
            rur: writer.rur(),
            x,
            y,
            steps: steps?,
        };
        self.budget.report(format_args!("checking the certificate"));
        let verified = sdpcert_check::check(&certificate)
            .map_err(|rejection| Undecided::Rejected(rejection.to_string()))?;
        Ok(Proof { certificate, verified, notes: Vec::new(), explanation: None })
    }
}
