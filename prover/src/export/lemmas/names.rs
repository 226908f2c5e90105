//! A model's numbers in the terms of its file: the user's variables, and the lines of constraints.

use crate::export::join;
use crate::export::markup::Markup;
use crate::export::table::{Shape, Table};
use crate::program::Program;
use sdpcert_engine::exact::{Number, Symmetric, dense};
use sdpcert_engine::face::Element;
use sdpcert_format::legend::{Kind, Legend, Source, Variable};
use sdpcert_format::model::Model;
use sdpcert_format::problem::{Block, Position, Problem, Side};
use std::collections::{BTreeMap, BTreeSet};

/// More lines than this are counted, not listed.
const LISTED_LINES: usize = 30;

pub struct Names {
    legend: Legend,
    /// The sources, by their block and first row.
    sources: BTreeMap<(usize, usize), Source>,
    /// For each block that is no variable, the lines that it comes from.
    block_lines: Vec<BTreeSet<usize>>,
}

impl Names {
    pub fn new(model: &Model) -> Self {
        let (legend, problem) = (&model.legend, &model.problem);
        let sources =
            legend.sources.iter().map(|source| ((source.block, source.first), source.clone()));
        let mut names =
            Self { legend: legend.clone(), sources: sources.collect(), block_lines: Vec::new() };
        let mut block_lines = vec![BTreeSet::new(); problem.blocks.len()];
        if legend.side == Side::Lmi {
            for source in &legend.sources {
                block_lines.get_mut(source.block).map(|lines| lines.insert(source.line));
            }
        } else {
            for (k, constraint) in problem.constraints.iter().enumerate() {
                for (at, _) in
                    constraint.matrix.iter().filter(|(at, _)| at.block >= legend.variables.len())
                {
                    block_lines[at.block].extend(names.line(0, k));
                }
            }
        }
        names.block_lines = block_lines;
        names
    }

    fn line(&self, block: usize, row: usize) -> Option<usize> {
        let (_, source) = self.sources.range((block, 0)..=(block, row)).next_back()?;
        (row - source.first < source.count).then_some(source.line)
    }

    /// The user's variables, if the element is a point or direction of the side that has them.
    pub fn variables(
        &self,
        program: &Program,
        element: &Element,
        markup: Markup,
    ) -> Option<Vec<Table>> {
        let legend = &self.legend;
        let blocks: Vec<Symmetric> = match (element, legend.side) {
            _ if legend.variables.is_empty() => return None,
            (Element::Annihilator(x), Side::Matrix) => program.split(x).collect(),
            (Element::Span(y), Side::Lmi) => {
                let mut y = dense(y, program.a.len()).into_iter();
                let block = |variable: &Variable| {
                    Symmetric(
                        (0..variable.block().size()).map(|k| (k, k)).zip(y.by_ref()).collect(),
                    )
                };
                legend.variables.iter().map(block).collect()
            }
            _ => return None,
        };
        Some(
            legend
                .variables
                .iter()
                .zip(&blocks)
                .map(|(variable, block)| table(variable, block, markup))
                .collect(),
        )
    }

    /// What a block is: "the variable X" or "line 5". `math` sets the name.
    pub fn block(&self, block: usize, math: impl Fn(&str) -> String) -> Option<String> {
        let variable = self.legend.variable_in_x(block);
        variable
            .map(|variable| format!("the variable {}", math(&variable.name)))
            .or_else(|| phrase(&self.block_lines[block]))
    }

    /// Whether a line became a PSD block, or several.
    pub fn is_semidefinite(&self, line: usize, problem: &Problem) -> bool {
        let mut blocks = problem.blocks.iter().zip(&self.block_lines);
        blocks.any(|(block, lines)| matches!(block, Block::Psd(_)) && lines.contains(&line))
    }

    /// The lines of the constraints that a reducing step of the file's own side combines.
    pub fn lines(&self, program: &Program, step: &Element) -> BTreeSet<usize> {
        match (step, self.legend.side) {
            (Element::Span(y), Side::Matrix) => {
                y.iter().filter_map(|(k, _)| self.line(0, *k)).collect()
            }
            (Element::Annihilator(s), Side::Lmi) => {
                let places = s.places().map(|place| program.position(place));
                places.filter_map(|at| self.line(at.block, at.row)).collect()
            }
            _ => BTreeSet::new(),
        }
    }
}

/// "line 3" or "lines 3, 5 and 8", unless there are none.
pub fn phrase(lines: &BTreeSet<usize>) -> Option<String> {
    let (last, others) = (lines.last()?, lines.len() - 1);
    let listed = join(lines.iter().take(others.min(LISTED_LINES)), ", ");
    Some(match others {
        0 => format!("line {last}"),
        1..=LISTED_LINES => format!("lines {listed} and {last}"),
        _ => format!("lines {listed} and {} more", lines.len() - LISTED_LINES),
    })
}

/// A variable, from the scalars in its block.
fn table(variable: &Variable, scalars: &Symmetric, markup: Markup) -> Table {
    let (rows, columns, name) = (variable.rows, variable.columns, markup.variable(&variable.name));
    // Braces let a name that has a subscript take another.
    let name = if markup == Markup::Latex && name.len() > 1 { format!("{{{name}}}") } else { name };
    if variable.kind == Kind::Psd {
        return Table::of_block(name, variable.block(), scalars);
    }
    let shape = match variable.kind.is_square() {
        true => Shape::Hermitian,
        false if variable.is_scalar() => Shape::Scalar,
        false if columns == 1 => Shape::Column,
        false => Shape::General,
    };
    let scalar = |at: Position| scalars.entry(at.row, at.column);
    let first = |i| if shape == Shape::Hermitian { i } else { 0 };
    let entries = (0..rows).flat_map(|i| (first(i)..columns).map(move |j| (i, j))).map(|(i, j)| {
        let entry = variable.entry(0, i, j);
        ((i, j), [scalar(entry.real), entry.imaginary.map_or(Number::ZERO, scalar)])
    });
    let is_complex = matches!(variable.kind, Kind::Hermitian | Kind::Complex);
    Table { name, shape, is_complex, rows, columns, entries: entries.collect() }
}
