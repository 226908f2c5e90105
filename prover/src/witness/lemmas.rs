//! Writes facts about one side of a model as lemmas of version 2.

use super::signs::Faces;
use super::writer::Writer;
use crate::program::constants::name;
use crate::program::{Point, Program};
use sdpcert_engine::budget::Budget;
use sdpcert_engine::exact::Number;
use sdpcert_engine::face::Element;
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::lemma::{Embedding, Evidence, Lemma, Level};
use sdpcert_format::problem::Side;

/// Writes the lemmas about one model. A value is one that the objective reports.
pub struct Lemmas<'a> {
    /// The model's data.
    pub program: &'a Program,
    /// The solution of its system of constants.
    pub constants: &'a [Number],
    /// The time limit.
    pub budget: Budget,
}

type Written = Result<Lemma, Undecided>;

impl Lemmas<'_> {
    /// The point is feasible; and of maximum rank, if the steps end on its face.
    pub fn feasible(&self, point: &Point, steps: &[Element]) -> Written {
        self.write(point.side(), &[point], &[steps], None, |writer| {
            let (mut kernel, mut face) = (self.whole(writer), self.whole(writer));
            let size = face.dimension();
            let (point, steps) = (kernel.point(point)?, face.steps(steps)?);
            let rank = size - kernel.dimension();
            Ok(Evidence::Feasible { point, rank, max_rank: rank == face.dimension(), steps })
        })
    }

    /// The side's equations come arbitrarily near to the cone.
    pub fn almost_feasible(&self, directions: &[Element], almost: &Point) -> Written {
        self.write(almost.side(), &[almost], &[directions], None, |writer| {
            let mut face = self.whole(writer);
            let directions = face.steps(directions)?;
            Ok(Evidence::AlmostFeasible { directions, almost: face.point(almost)? })
        })
    }

    /// The point is at least as good as the value.
    pub fn attains(&self, value: &Number, point: &Point) -> Written {
        self.write(point.side(), &[point], &[], Some(value), |writer| {
            let value = self.level(value, writer)?;
            Ok(Evidence::Attains { value, point: self.whole(writer).point(point)? })
        })
    }

    /// Mixtures of the point and the almost point, plus directions, approach the value.
    pub fn approaches(
        &self,
        value: &Number,
        point: &Point,
        directions: &[Element],
        almost: &Point,
    ) -> Written {
        self.write(point.side(), &[point, almost], &[directions], Some(value), |writer| {
            let (value, mut face) = (self.level(value, writer)?, self.whole(writer));
            let (point, directions) = (self.whole(writer).point(point)?, face.steps(directions)?);
            Ok(Evidence::Approaches { value, point, directions, almost: face.point(almost)? })
        })
    }

    /// The point plus directions beats every value.
    pub fn unbounded(&self, point: &Point, directions: &[Element]) -> Written {
        self.write(point.side(), &[point], &[directions], None, |writer| {
            let point = self.whole(writer).point(point)?;
            Ok(Evidence::Unbounded { point, directions: self.whole(writer).steps(directions)? })
        })
    }

    /// The steps refute the side.
    pub fn infeasible(&self, side: Side, steps: &[Element]) -> Written {
        self.write(side, &[], &[steps], None, |writer| {
            Ok(Evidence::Infeasible { steps: self.whole(writer).steps(steps)? })
        })
    }

    /// No point of the side opposite to the almost point beats the value; and with a refutation,
    /// none attains it.
    pub fn bounded(
        &self,
        value: &Number,
        steps: &[Element],
        almost: &Point,
        refutation: Option<&[Element]>,
    ) -> Written {
        let all = [steps, refutation.unwrap_or_default()];
        self.write(almost.side().other(), &[almost], &all, Some(value), |writer| {
            let (value, mut face) = (self.level(value, writer)?, self.whole(writer));
            let (steps, almost) = (face.steps(steps)?, face.point(almost)?);
            Ok(match refutation.map(|steps| face.steps(steps)).transpose()? {
                Some(refutation) => Evidence::Misses { value, steps, almost, refutation },
                None => Evidence::Bounded { value, steps, almost },
            })
        })
    }

    /// Chooses a representation for all these numbers, and writes evidence in it.
    fn write(
        &self,
        side: Side,
        points: &[&Point],
        steps: &[&[Element]],
        value: Option<&Number>,
        evidence: impl FnOnce(&Writer) -> Result<Evidence, Undecided>,
    ) -> Written {
        self.budget.report(format_args!("writing the witnesses"));
        let writer = Writer::new(
            points,
            steps.iter().copied().flatten(),
            self.constants.iter().chain(value),
        );
        let field = Embedding { rur: writer.rur(), constants: writer.list(self.constants)? };
        Ok(Lemma { side, field, evidence: evidence(&writer)? })
    }

    fn whole<'a>(&'a self, writer: &'a Writer) -> Faces<'a> {
        Faces::whole(self.program, writer, &self.budget)
    }

    fn level(&self, value: &Number, writer: &Writer) -> Result<Level, Undecided> {
        let element = writer.list(std::slice::from_ref(value))?;
        Ok(Level { name: name(value, &self.budget)?, element })
    }
}
