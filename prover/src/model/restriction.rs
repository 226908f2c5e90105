//! One side of a program confined to a face, as a program of its own with the same `y`.

use crate::program::{Point, Program};
use malachite::Rational;
use sdpcert_engine::budget::{Budget, OutOfTime};
use sdpcert_engine::exact::{
    Basis, Number, Subspace, Symmetric, System, Vector, combine, complement,
};
use sdpcert_engine::face::{Element, Pencil};
use sdpcert_format::problem::Side;

/// Its matrices are `L*(A_k)` and `L*(C)`, for a linear map `L` that takes its `X` to the old one.
///
/// The points of the confined side are the old ones in the face. Those of the other side are the
/// almost points for that face.
pub struct Restriction<'a> {
    whole: &'a Program,
    /// Nothing if the face is the whole cone.
    part: Option<(Program, Map)>,
}

/// `L(X ⊕ u) = V X Vᵀ + sum u_e E_e`, where each `u_e` is a free scalar.
struct Map {
    v: Basis,
    equations: Vec<Symmetric>,
}

impl<'a> Restriction<'a> {
    /// Confines a side to the face that its steps cut out, and then an almost point of the other.
    pub fn new(
        whole: &'a Program,
        side: Side,
        steps: &[Element],
        almost: Option<&Point>,
        budget: &Budget,
    ) -> Result<Self, OutOfTime> {
        if steps.is_empty() && almost.is_none() {
            return Ok(Self { whole, part: None });
        }
        let (size, free) = (whole.size, whole.free());
        let mut basis = Basis::units(complement(&free, size), size);
        let cuts = steps.iter().map(|step| whole.step_matrix(step));
        for cut in cuts.chain(almost.map(|almost| whole.matrix_at(almost))) {
            let kernel = Subspace::kernel(&cut.congruence(&basis), basis.width, budget)?;
            basis = basis.times(&kernel.short_basis(budget)?);
        }
        let normals = Subspace::orthogonal_to(basis.transpose().rows, size, budget)?;
        let range = normals.complement();
        let map = if side == Side::Matrix {
            let equations = free.iter().map(|&i| Symmetric(vec![((i, i), Number::ONE)])).collect();
            Map { v: range.short_basis(budget)?, equations }
        } else {
            let equations = vanishing(whole, &normals.whole().0, budget)?;
            Map { v: Basis::units(range.free.iter().copied(), size), equations }
        };
        let (a, c) = (whole.a.iter().map(|a| map.adjoint(a)).collect(), map.adjoint(&whole.c));
        let program = whole.with_data([map.v.width, map.equations.len()], a, c);
        Ok(Self { whole, part: Some((program, map)) })
    }

    /// The smaller program.
    pub fn program(&self) -> &Program {
        self.part.as_ref().map_or(self.whole, |part| &part.0)
    }

    /// The old program's `X` or `y` for one of the smaller program.
    pub fn lift(&self, element: Element) -> Element {
        match (&self.part, element) {
            (Some((_, map)), Element::Annihilator(x)) => Element::Annihilator(map.apply(x)),
            (_, element) => element,
        }
    }

    /// The same for a point.
    pub fn lift_point(&self, point: Point) -> Point {
        Point { element: self.lift(point.element), ..point }
    }

    /// The same for steps.
    pub fn lift_steps(&self, steps: Vec<Element>) -> Vec<Element> {
        steps.into_iter().map(|step| self.lift(step).primitive()).collect()
    }
}

impl Map {
    fn apply(&self, Symmetric(mut x): Symmetric) -> Symmetric {
        let size = self.v.width;
        let scalars = x.split_off(x.partition_point(|((i, _), _)| *i < size));
        let u: Vector = scalars.into_iter().map(|((i, _), value)| (i - size, value)).collect();
        let inner = Symmetric(x).congruence(&self.v.transpose());
        Symmetric(combine([inner.0, Symmetric::combination(&u, &self.equations).0].concat()))
    }

    fn adjoint(&self, a: &Symmetric) -> Symmetric {
        let scalars = (self.v.width..).zip(&self.equations).map(|(i, e)| ((i, i), e.dot(a)));
        let scalars = scalars.filter(|entry| !entry.1.is_zero());
        Symmetric(a.congruence(&self.v).0.into_iter().chain(scalars).collect())
    }
}

/// Enough matrices `E` that `<E, Z> = 0` for all of them means `Z W = 0`, for every `Z` of the lmi side.
fn vanishing(program: &Program, w: &Basis, budget: &Budget) -> Result<Vec<Symmetric>, OutOfTime> {
    let generators = program.a.iter().chain([&program.c]).cloned().collect();
    let (places, rows) = Pencil { size: program.size, generators }.vanishing(w, budget)?;
    let count = program.a.len() + 1;
    let (columns, half) = (w.transpose().rows, Number::from(Rational::from_signeds(1, 2)));
    // <E, Z> is entry (i, column) of Z W.
    let equation = |row: usize| {
        let (i, column) = places[row];
        let entry = |(j, value): &(usize, Number)| {
            ((i.min(*j), i.max(*j)), if i == *j { value.clone() } else { value * &half })
        };
        Symmetric(combine(columns[column].iter().map(entry).collect()))
    };
    Ok(System::new(rows, count, count, budget)?
        .independent_rows()
        .into_iter()
        .map(equation)
        .collect())
}
