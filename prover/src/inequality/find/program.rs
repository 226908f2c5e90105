//! One semidefinite program for all the goals, which share its first block: the unknowns.

use crate::inequality::relaxation::Parametric;
use crate::options::{Goal, Options};
use crate::program::constants::name;
use crate::prove::prove_model;
use crate::witness::Reader;
use malachite::Rational;
use num_rational::BigRational;
use sdpcert_engine::budget::Budget;
use sdpcert_engine::exact::{Number, bridge, dense};
use sdpcert_format::expression::Expression;
use sdpcert_format::lemma::{Evidence, Point};
use sdpcert_format::model::{Model, Part};
use sdpcert_format::problem::{Block, Constraint, Entries, Objective, Position, Problem};
use sdpcert_format::theorem::Theorem;

/// The program.
#[derive(Clone)]
pub struct Joint {
    model: Model,
    unknowns: usize,
}

impl Joint {
    pub fn new(unknowns: usize, goals: &[Parametric], budget: &Budget) -> Option<Self> {
        let mut blocks = vec![Block::Free(unknowns)];
        // Each equation's entries, where no position stands for the constant term.
        let mut equations: Vec<Vec<(Option<Position>, &Number)>> = Vec::new();
        for goal in goals {
            let mut places: Vec<_> = (0..unknowns).map(|row| (0, row)).collect();
            for &(size, is_free) in &goal.blocks {
                places.extend((0..size).map(|row| (blocks.len(), row)));
                blocks.push(if is_free { Block::Free(size) } else { Block::Psd(size) });
            }
            let position = |(i, j): (usize, usize)| {
                let (block, row) = places[i.checked_sub(1)?];
                Some(Position { block, row, column: places[j - 1].1 })
            };
            equations.extend(goal.equations.iter().map(|equation| {
                equation.0.iter().map(|(place, value)| (position(*place), value)).collect()
            }));
        }
        // The coefficients of one power of the generator of the field.
        let problem = |power: usize| {
            let share = |value: &Number| {
                value
                    .polynomial()
                    .to_coefficients_asc()
                    .get(power)
                    .filter(|c| **c != 0)
                    .map(bridge::big_rational)
            };
            let constraint = |entries: &Vec<(Option<Position>, &Number)>| Constraint {
                matrix: entries.iter().filter_map(|&(at, value)| at.zip(share(value))).collect(),
                rhs: -entries
                    .iter()
                    .find(|entry| entry.0.is_none())
                    .and_then(|entry| share(entry.1))
                    .unwrap_or_default(),
            };
            Problem {
                blocks: blocks.clone(),
                objective: Objective::default(),
                constraints: equations.iter().map(constraint).collect(),
            }
        };
        let mut model = Model::from(problem(0));
        if let Some(field) = equations.iter().flatten().find_map(|entry| entry.1.field()) {
            let generator = Expression::from(name(&Number::generator(field), budget).ok()?);
            let part = |k: usize| Part {
                factor: Expression::Power(generator.clone().into(), k as u32),
                problem: problem(k),
            };
            model.parts = (1..field.degree()).map(part).collect();
        }
        Some(Self { model, unknowns })
    }

    /// The program in which one unknown has a given value.
    pub fn fixing(&self, unknown: usize, value: &Rational) -> Self {
        let mut fixed = self.clone();
        let matrix = entries([(unknown, &Rational::from(1))]);
        fixed
            .model
            .problem
            .constraints
            .push(Constraint { matrix, rhs: bridge::big_rational(value) });
        let idle = Constraint { matrix: Vec::new(), rhs: BigRational::default() };
        fixed.model.parts.iter_mut().for_each(|part| part.problem.constraints.push(idle.clone()));
        fixed
    }

    /// The unknowns at a point that is as far inside as can be.
    pub fn inside(&self, budget: &Budget) -> Option<Vec<Number>> {
        self.solve(Goal::Feasibility, &[], budget)
    }

    /// The unknowns at the point that a goal gives, if a linear form is to be maximised.
    pub fn solve(&self, goal: Goal, gains: &[Rational], budget: &Budget) -> Option<Vec<Number>> {
        let mut model = self.model.clone();
        model.problem.objective.matrix = entries(gains.iter().enumerate());
        let proved = prove_model(
            &model,
            &Options { goal, time_limit: budget.remaining(), ..Options::default() },
        )
        .ok()?;
        let (rur, x) = match &proved.theorem {
            Theorem::Basic(certificate) => (&certificate.rur, certificate.x.as_ref()?),
            Theorem::Program(theorem) => {
                theorem.lemmas.iter().find_map(|lemma| match &lemma.evidence {
                    Evidence::Feasible { point: Point::Matrix(x), .. }
                    | Evidence::Attains { point: Point::Matrix(x), .. }
                    | Evidence::Approaches { point: Point::Matrix(x), .. } => {
                        Some((&lemma.field.rur, x))
                    }
                    _ => None,
                })?
            }
            _ => return None,
        };
        let numbers = Reader::new(rur, budget).ok()?.numbers(&x.values).into_iter();
        let own: Vec<_> =
            numbers.filter(|(at, _)| at.block == 0).map(|(at, value)| (at.row, value)).collect();
        Some(dense(&own, self.unknowns))
    }
}

/// A linear form in the unknowns.
fn entries<'a>(coefficients: impl IntoIterator<Item = (usize, &'a Rational)>) -> Entries {
    let entry = |(row, c)| (Position { block: 0, row, column: row }, bridge::big_rational(c));
    coefficients.into_iter().filter(|(_, c)| **c != 0).map(entry).collect()
}
