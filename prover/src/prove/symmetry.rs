//! Symmetry reduction as a transform: both sides confined to an algebra, in its small representation.

use super::transform::{Standing, Transform};
use crate::program::{Instance, Point, Program};
use sdpcert_engine::budget::{Budget, OutOfTime};
use sdpcert_engine::exact::{Basis, Vector};
use sdpcert_engine::face::Element;
use sdpcert_engine::symmetry::{Algebra, Data, Part, Representation};
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::problem::{Block, Side};
use std::ops::Range;
use std::sync::Arc;

/// A program with fewer unknowns, as one block of 44 rows has, is quickly solved as it is.
const LEAST_UNKNOWNS: usize = 1000;

/// It has one equation for each class of the old ones. Its matrices are `R(A)` and `R(C)`, for the
/// sum `A` of a class and the representation `R`; and the adjoint of `R` takes its `X` to the old one.
///
/// Both maps keep a matrix PSD, and definite, on any face that members of the algebra cut out. So
/// steps lead back to steps, and all that is proved of the new program holds of the old.
pub struct Symmetry {
    /// The old program's instance.
    pub whole: Instance,
    /// The new one's.
    pub part: Instance,
    algebra: Algebra,
    representation: Representation,
    /// One row for each new equation: its `y` in the old ones.
    combinations: Basis,
}

impl Symmetry {
    /// The reduction of an instance, if it has a symmetry that is worth using.
    pub fn find(whole: &Instance, budget: &Budget) -> Result<Option<Self>, OutOfTime> {
        let (program, data) = (&whole.program, data(whole));
        if data.unknowns() < LEAST_UNKNOWNS {
            return Ok(None);
        }
        budget.report(format_args!("looking for symmetry"));
        let Some(algebra) = Algebra::find(&data, budget)? else {
            budget.report(format_args!("symmetry is of no use"));
            return Ok(None);
        };
        let (representation, classes) = (Representation::new(&algebra), algebra.classes(&data));
        budget.report(format_args!(
            "symmetry leaves {} of {} unknowns, and {} of {} equations",
            algebra.dimension(),
            data.unknowns(),
            classes.len(),
            program.a.len()
        ));
        let (origins, blocks): (Vec<_>, _) = blocks(program, &data, &representation.parts).unzip();
        let a = classes.iter().map(|class| representation.image(&class.matrix)).collect();
        let c = representation.image(&algebra.coordinates(&program.c));
        let (rows, b): (Vec<Vector>, _) =
            classes.into_iter().map(|class| (class.members, class.rhs)).unzip();
        let part = whole.with_program(program.with_blocks(blocks, a, b, c), &origins);
        let combinations = Basis { rows, width: program.a.len() };
        Ok(Some(Self { whole: whole.clone(), part, algebra, representation, combinations }))
    }
}

impl Transform for Symmetry {
    fn program(&self) -> &Arc<Program> {
        &self.part.program
    }

    fn lift(&self, element: Element) -> Element {
        match element {
            Element::Annihilator(x) => {
                let coordinates = self.algebra.with_products(self.representation.products(&x));
                Element::Annihilator(self.algebra.member(&coordinates))
            }
            Element::Span(y) => Element::Span(self.combinations.combine_rows(&y)),
        }
    }

    fn restore(
        &self,
        solution: Point,
        standing: Standing,
        _: &Budget,
    ) -> Result<(Point, Standing), Undecided> {
        Ok((Point { element: self.lift(solution.element), ..solution }, standing))
    }
}

/// The data, with each scalar as a block. Blocks are of one kind if they have the same cone, and are
/// strict on the same sides.
fn data(instance: &Instance) -> Data<'_> {
    let Program { a, b, c, .. } = &*instance.program;
    let mut data = Data { blocks: Vec::new(), kinds: Vec::new(), c, a, b };
    for (index, (block, rows)) in instance.program.blocks.iter().enumerate() {
        match block {
            Block::Psd(_) => data.blocks.push(rows.clone()),
            _ => data.blocks.extend(rows.clone().map(|i| i..i + 1)),
        }
        let [matrix, lmi] = [Side::Matrix, Side::Lmi].map(|side| instance.is_strict(side, index));
        let traits = [matches!(block, Block::Free(_)), matrix, lmi];
        let kind = traits.into_iter().fold(0, |kind, has| 2 * kind + u64::from(has));
        data.kinds.resize(data.blocks.len(), kind);
    }
    data
}

/// The new blocks, each with the index of the old one that it comes from. Scalars that were in one
/// block are so again.
fn blocks(
    program: &Program,
    data: &Data,
    parts: &[Part],
) -> impl Iterator<Item = (usize, (Block, Range<usize>))> {
    let origin = |part: &Part| {
        let row = data.blocks[part.block].start;
        program.position((row, row)).block
    };
    let are_together = move |a: &Part, b: &Part| {
        origin(a) == origin(b) && !matches!(program.blocks[origin(a)].0, Block::Psd(_))
    };
    parts.chunk_by(are_together).map(move |parts| {
        let (origin, rows) =
            (origin(&parts[0]), parts[0].rows.start..parts[parts.len() - 1].rows.end);
        let block = match program.blocks[origin].0 {
            Block::Psd(_) => Block::Psd(rows.len()),
            Block::Nonnegative(_) => Block::Nonnegative(rows.len()),
            Block::Free(_) => Block::Free(rows.len()),
        };
        (origin, (block, rows))
    })
}
