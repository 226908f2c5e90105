//! A model as `.sdp` text, in the user's names. What a file stated reads back to the same data.

use super::program::{sum, write_problem};
use super::statement::expression;
use crate::legend::{Kind, Legend, Variable};
use crate::problem;
use num_bigint::BigInt;
use num_rational::BigRational;
use sdpcert_kernel::question::{Block, Entries, Expression, Model, Part, Position, Problem, Side};
use std::collections::BTreeMap;
use std::fmt::{self, Formatter};

/// The lmi side is written with all its zeros, so not if its blocks have more entries than this.
const MOST_ENTRIES: usize = 1 << 24;

/// A constant with a longer text than this gets a name, since each of its terms would repeat it.
const LONGEST_FACTOR: usize = 80;

type Terms = Vec<(BigRational, String)>;

/// A model's fields, with the user's names.
struct Named<'a> {
    problem: &'a Problem,
    /// The text of each part's factor, and its data.
    parts: Vec<(String, &'a Problem)>,
    strict: &'a [(Side, usize)],
    legend: &'a Legend,
}

pub(super) fn write(f: &mut Formatter, model: &Model, legend: &Legend) -> fmt::Result {
    let Model { problem, parts, strict } = model;
    if parts.is_empty() && strict.is_empty() && legend.is_empty() {
        return write_problem(f, problem);
    }
    let mut stem = String::from("constant");
    while legend.variables.iter().any(|variable| variable.name.starts_with(&stem)) {
        stem.push('s');
    }
    let mut named = Named { problem, parts: Vec::new(), strict, legend };
    for (number, Part { factor, problem }) in (1..).zip(parts) {
        let mut text = expression(&Expression::Product(vec![factor.clone()]), &[]);
        if text.len() > LONGEST_FACTOR {
            writeln!(f, "let {stem}{number} = {}", expression(factor, &[]))?;
            text = format!("{stem}{number}");
        }
        named.parts.push((text, problem));
    }
    named.write(f)
}

impl Named<'_> {
    fn strict_blocks(&self, side: Side) -> impl Iterator<Item = usize> {
        self.strict.iter().filter(move |strict| strict.0 == side).map(|strict| strict.1)
    }

    fn write(&self, f: &mut Formatter) -> fmt::Result {
        let entries = |block: &Block| {
            block.size().saturating_pow(if let Block::Psd(_) = block { 2 } else { 1 })
        };
        let is_small =
            self.problem.blocks.iter().map(entries).fold(0, usize::saturating_add) <= MOST_ENTRIES;
        let is_lmi = self.legend.side == problem::Side::Lmi
            || self.strict_blocks(Side::Lmi).next().is_some();
        let side = if is_lmi && is_small { Side::Lmi } else { Side::Matrix };
        match side {
            Side::Lmi => self.write_lmi_side(f)?,
            Side::Matrix => self.write_matrix_side(f)?,
        }
        // No file can state these, so the text must not read back without them.
        let other = side.other();
        self.strict_blocks(other)
            .try_for_each(|block| writeln!(f, "block {} is strict on the {other} side", block + 1))
    }

    /// The terms that `of` finds in the rational data and in each part, times the part's factor.
    fn terms<T: IntoIterator<Item = (BigRational, String)>>(
        &self,
        of: impl Fn(&Problem) -> T,
    ) -> Terms {
        let mut terms: Terms = of(self.problem).into_iter().collect();
        for (factor, data) in &self.parts {
            terms.extend(of(data).into_iter().map(|(value, name)| (value, times(factor, &name))));
        }
        terms
    }

    fn write_objective(&self, f: &mut Formatter, side: Side, linear: Terms) -> fmt::Result {
        let negated = self.problem.objective.negated;
        let signed =
            linear.into_iter().map(|(value, name)| (if negated { -value } else { value }, name));
        let objective = sum(
            signed.chain(self.terms(|data| [(data.objective.constant.clone(), String::new())]))
        );
        let keyword = if negated == (side == Side::Matrix) { "minimise" } else { "maximise" };
        if objective == "0" && !negated { Ok(()) } else { writeln!(f, "{keyword} {objective}") }
    }

    fn write_matrix_side(&self, f: &mut Formatter) -> fmt::Result {
        let variables = self.variables_of_x();
        variables.iter().try_for_each(|variable| declare(f, variable, "free"))?;
        let product = |matrix: &Entries| -> Terms {
            let term = |(Position { block, row, column }, value): &(Position, BigRational)| {
                let name =
                    variables.get(*block).map(|variable| variable.scalar_name(*row, *column));
                (value * BigInt::from(if row == column { 1 } else { 2 }), name.unwrap_or_default())
            };
            matrix.iter().map(term).collect()
        };
        self.write_objective(f, Side::Matrix, self.terms(|data| product(&data.objective.matrix)))?;
        for k in 0..self.problem.constraints.len() {
            let left = self.terms(|data| {
                data.constraints.get(k).map(|row| product(&row.matrix)).unwrap_or_default()
            });
            let right = self
                .terms(|data| data.constraints.get(k).map(|row| (row.rhs.clone(), String::new())));
            writeln!(f, "{} = {}", sum(left.into_iter()), sum(right.into_iter()))?;
        }
        let mut strict = self.strict_blocks(Side::Matrix).filter_map(|block| variables.get(block));
        strict.try_for_each(|variable| writeln!(f, "{} > 0", variable.name))
    }

    /// The user's variables, and then one for each other block.
    fn variables_of_x(&self) -> Vec<Variable> {
        let mut variables = self.legend.variables.clone();
        variables.retain(|_| self.legend.side == problem::Side::Matrix);
        let mut stem = String::from(if variables.is_empty() { "X" } else { "slack" });
        while variables.iter().any(|variable| variable.name.to_lowercase().starts_with(&stem)) {
            stem.push('s');
        }
        for (index, &block) in self.problem.blocks.iter().enumerate().skip(variables.len()) {
            let (kind, rows, columns) = match block {
                Block::Psd(size) => (Kind::Psd, size, size),
                Block::Nonnegative(size) => (Kind::Nonnegative, size, 1),
                Block::Free(size) => (Kind::Real, size, 1),
            };
            variables.push(Variable { name: format!("{stem}{}", index + 1), kind, rows, columns });
        }
        variables
    }

    fn write_lmi_side(&self, f: &mut Formatter) -> fmt::Result {
        let (mut names, m) = (self.legend.names_of_y(), self.problem.constraints.len());
        if names.is_empty() {
            names = (1..=m).map(|k| format!("y[{k}]")).collect();
            writeln!(f, "lmi y {m}")?;
        } else {
            self.legend.variables.iter().try_for_each(|variable| declare(f, variable, "lmi"))?;
        }
        let b = |data: &Problem| {
            data.constraints.iter().map(|row| row.rhs.clone()).zip(names.clone()).collect::<Terms>()
        };
        self.write_objective(f, Side::Lmi, self.terms(b))?;

        let mut entries = BTreeMap::<Position, Terms>::new();
        let parts = self.parts.iter().map(|(factor, data)| (Some(factor), *data));
        for (factor, data) in [(None, self.problem)].into_iter().chain(parts) {
            let matrices = data.constraints.iter().map(|row| &row.matrix).zip(&names);
            for (matrix, name) in matrices.chain([(&data.objective.matrix, &String::new())]) {
                let factors = factor.map_or_else(|| name.clone(), |factor| times(factor, name));
                for (position, value) in matrix {
                    let value = if name.is_empty() { -value } else { value.clone() };
                    entries.entry(*position).or_default().push((value, factors.clone()));
                }
            }
        }
        for (block, &kind) in self.problem.blocks.iter().enumerate() {
            let entry = |i: usize, j: usize| {
                let terms = entries.get(&Position { block, row: i.min(j), column: i.max(j) });
                sum(terms.into_iter().flatten().cloned())
            };
            let relation = match kind {
                Block::Free(_) => "=",
                _ if self.strict.contains(&(Side::Lmi, block)) => ">",
                _ => ">=",
            };
            let rows = 0..kind.size();
            if let Block::Psd(_) = kind {
                let row = |i| rows.clone().map(|j| entry(i, j)).collect::<Vec<_>>().join(", ");
                writeln!(
                    f,
                    "[{}] {relation} 0",
                    rows.clone().map(row).collect::<Vec<_>>().join(";\n ")
                )?;
            } else {
                rows.into_iter()
                    .try_for_each(|i| writeln!(f, "subject to {} {relation} 0", entry(i, i)))?;
            }
        }
        Ok(())
    }
}

/// The text of a constant times a name. The empty name stands for 1.
fn times(factor: &str, name: &str) -> String {
    if name.is_empty() { factor.into() } else { format!("{factor}*{name}") }
}

/// Writes a declaration. `free` is the word for a column of real numbers on this side.
fn declare(f: &mut Formatter, variable: &Variable, free: &str) -> fmt::Result {
    let Variable { name, kind, rows, columns } = variable;
    match kind {
        Kind::Psd => writeln!(f, "psd {name} {rows}"),
        Kind::Nonnegative => writeln!(f, "nonnegative {name} {rows}"),
        Kind::Real if *columns == 1 => writeln!(f, "{free} {name} {rows}"),
        Kind::Real => writeln!(f, "matrix {name} {rows} {columns}"),
        Kind::Symmetric => writeln!(f, "symmetric {name} {rows}"),
        Kind::Hermitian => writeln!(f, "hermitian {name} {rows}"),
        Kind::Complex => writeln!(f, "complex {name} {rows} {columns}"),
    }
}
