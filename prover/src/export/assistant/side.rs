//! One side of a program with rational data, as formulas in its scalars.

use super::claim::combination;
use super::cone::Cone;
use super::script::{one, sign};
use num_rational::BigRational;
use num_traits::Signed;
use sdpcert_engine::exact::{Number, dense};
use sdpcert_engine::face::Element;
use sdpcert_format::legend::Legend;
use sdpcert_format::lower::Lower;
use sdpcert_format::model::Model;
use sdpcert_kernel::question::{
    Block, Comparison, Constraint, Entries, Expression, Position, Problem, Relation, Side,
};
use sdpcert_kernel::rejection::Result;
use sdpcert_kernel::require;
use std::collections::BTreeMap;

type Terms = Vec<(BigRational, Option<Expression>)>;

pub struct Stated {
    pub side: sdpcert_format::problem::Side,
    /// The scalars, then the coordinates of a vector, and lastly α.
    pub names: Vec<String>,
    /// On the matrix side, the place of each scalar in the block-diagonal matrix.
    places: Vec<(usize, usize)>,
    pub scalars: usize,
    /// Each with the index of its constraint, or on the lmi side its row of the matrix.
    pub equations: Vec<(usize, Comparison)>,
    /// What must be semidefinite, with its first row. A nonnegative scalar is a matrix of its own.
    pub matrices: Vec<(usize, Vec<Vec<Expression>>)>,
    pub objective: Expression,
}

impl Stated {
    /// Refuses a side with more than `most` scalars or entries.
    pub fn new(model: &Model, side: sdpcert_format::problem::Side, most: usize) -> Result<Self> {
        let (Problem { blocks, objective, constraints }, legend) =
            (model.problem.lower(), &model.legend);
        let count =
            |block: &Block| if let Block::Psd(n) = block { n * (n + 1) / 2 } else { block.size() };
        let size = blocks.iter().map(count).sum::<usize>().max(constraints.len());
        require!(
            size <= most,
            "the program has {size} entries or constraints, and the limit is {most}"
        );
        let first = |block: usize| blocks[..block].iter().map(|each| each.size()).sum::<usize>();
        let positions = blocks.iter().enumerate().flat_map(|(block, each)| {
            let pairs = (0..each.size())
                .flat_map(|row| (row..each.size()).map(move |column| (row, column)));
            pairs.map(move |(row, column)| Position { block, row, column })
        });
        let mut slacks = slacks(&constraints, &objective.matrix, legend);
        slacks.retain(|_, at| {
            side.lower() == Side::Matrix && !matches!(blocks[at.block], Block::Free(_))
        });
        let is_scalar = |at: &Position| at.lies_in(&blocks) && !slacks.values().any(|it| it == at);
        let positions = Vec::from_iter(positions.filter(is_scalar));
        let variable = |index| Some(Expression::Variable(index));

        let (mut entries, mut equations) = (BTreeMap::<Position, Terms>::new(), Vec::new());
        let (mut names, mut value): (Vec<String>, Terms);
        if side.lower() == Side::Matrix {
            let product = |matrix: &Entries| -> Terms {
                let term = |(at, c): &(Position, BigRational)| {
                    let index = positions.partition_point(|other| other < at);
                    (if at.row == at.column { c.clone() } else { c + c }, variable(index))
                };
                matrix.iter().map(term).collect()
            };
            entries.extend(
                positions
                    .iter()
                    .enumerate()
                    .map(|(n, at)| (*at, vec![(BigRational::from_integer(1.into()), variable(n))])),
            );
            for (k, Constraint { matrix, rhs }) in constraints.iter().enumerate() {
                let (slack, rest): (Entries, Entries) =
                    matrix.iter().cloned().partition(|(at, _)| slacks.get(&k) == Some(at));
                if let [(c, _)] = &product(&slack)[..] {
                    let terms = product(&rest).into_iter().chain([(-rhs, None)]);
                    let mut terms = Vec::from_iter(terms.map(|(each, factor)| (-each / c, factor)));
                    terms.sort_by_key(|(c, _)| c.is_negative());
                    entries.insert(slack[0].0, terms);
                } else {
                    let (left, right) =
                        (combination(product(&rest)), Expression::Number(rhs.clone()));
                    equations.push((k, Comparison { left, relation: Relation::Equal, right }));
                }
            }
            let name = |at: &Position| match legend.variable_in_x(at.block) {
                Some(declared) => declared.scalar_name(at.row, at.column),
                None => format!("X{}[{},{}]", at.block + 1, at.row + 1, at.column + 1),
            };
            (names, value) = (positions.iter().map(name).collect(), product(&objective.matrix));
        } else {
            for (k, each) in constraints.iter().enumerate() {
                each.matrix.iter().for_each(|(at, c)| {
                    entries.entry(*at).or_default().push((c.clone(), variable(k)))
                });
            }
            objective
                .matrix
                .iter()
                .for_each(|(at, c)| entries.entry(*at).or_default().push((-c, None)));
            names = legend.names_of_y();
            names.extend((names.len()..constraints.len()).map(|k| format!("y{}", k + 1)));
            value = constraints
                .iter()
                .enumerate()
                .map(|(k, each)| (each.rhs.clone(), variable(k)))
                .collect();
        }
        value.iter_mut().filter(|_| objective.negated).for_each(|(c, _)| *c = -&*c);
        value.push((objective.constant, None));

        let mut matrices = Vec::new();
        for (block, each) in blocks.iter().enumerate() {
            let entry = |i: usize, j: usize| {
                let terms = entries.get(&Position { block, row: i.min(j), column: i.max(j) });
                combination(terms.cloned().unwrap_or_default())
            };
            let rows = 0..each.size();
            match each {
                Block::Psd(n) => matrices.push((
                    first(block),
                    rows.map(|i| (0..*n).map(|j| entry(i, j)).collect()).collect(),
                )),
                Block::Nonnegative(_) => {
                    matrices.extend(rows.map(|i| (first(block) + i, vec![vec![entry(i, i)]])))
                }
                Block::Free(_) if side.lower() == Side::Matrix => {}
                Block::Free(_) => equations
                    .extend(rows.map(|i| (first(block) + i, sign(entry(i, i), Relation::Equal)))),
            }
        }
        let (scalars, longest) = (names.len(), blocks.iter().map(|block| block.size()).max());
        names.extend((1..=longest.unwrap_or(0)).map(|i| format!("v{i}")).chain(["r".into()]));
        let places = positions
            .iter()
            .map(|at| (first(at.block) + at.row, first(at.block) + at.column))
            .collect();
        let (names, objective) = (identifiers(names), combination(value));
        Ok(Self { side, names, places, scalars, equations, matrices, objective })
    }

    /// The values of the scalars at a point.
    pub fn coordinates(&self, point: &Element) -> Vec<Number> {
        match point {
            Element::Annihilator(x) => self.places.iter().map(|&(i, j)| x.entry(i, j)).collect(),
            Element::Span(y) => dense(y, self.scalars),
        }
    }

    /// The vector that a cone's hypothesis is about.
    pub fn vector(&self, cone: &Cone) -> Vec<Expression> {
        match cone.entries.len() {
            1 => vec![one()],
            n => (self.scalars..self.scalars + n).map(Expression::Variable).collect(),
        }
    }
}

/// The equations that only give the value of an entry which the user has not named, each with that
/// entry. Such an equation is the user's inequality, which says that the value is not negative.
fn slacks(equations: &[Constraint], aim: &Entries, legend: &Legend) -> BTreeMap<usize, Position> {
    let mut uses = BTreeMap::<Position, usize>::new();
    let entries = equations.iter().flat_map(|each| &each.matrix).chain(aim);
    entries.for_each(|(at, _)| *uses.entry(*at).or_default() += 1);
    let is_unnamed = |at: &Position| legend.variable_in_x(at.block).is_none();
    let slack = |(k, equation): (usize, &Constraint)| match Vec::from_iter(
        equation.matrix.iter().map(|it| it.0).filter(is_unnamed),
    )[..]
    {
        [only] if uses[&only] == 1 && legend.variable_in_x(0).is_some() => Some((k, only)),
        _ => None,
    };
    equations.iter().enumerate().filter_map(slack).collect()
}

/// The names with `X_1_2` for `X[1,2]`, and all different.
pub fn identifiers(names: Vec<String>) -> Vec<String> {
    let mut taken = Vec::new();
    for name in names {
        let mut name = name.replace(['[', ',', '('], "_").replace([']', ')'], "");
        while taken.contains(&name) {
            name.push('0');
        }
        taken.push(name);
    }
    taken
}
