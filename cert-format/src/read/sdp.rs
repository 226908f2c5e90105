//! The `.sdp` format: declarations, and then an objective and constraints as a paper prints them.
//!
//! A file that declares `psd`, `nonnegative` or `free` blocks states the matrix side, and each
//! inequality gets a slack variable. One that declares `lmi` variables states the lmi side.

use super::declarations::Declarations;
use super::expression::{Expression, Parser, Relation, length, negated};
use super::token::{Token, check_exponent_marks};
use super::{Cause, ReadError, limits};
use crate::malformed;
use crate::problem::{Block, Constraint, Entries, Objective, Position, Problem, Side};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};
use std::collections::BTreeMap;

const DECLARATIONS: [&str; 4] = ["psd", "nonnegative", "free", "lmi"];

pub(super) fn starts_with_declaration(text: &str) -> bool {
    let mut parser = Parser::new(text);
    parser.next_statement().is_ok() && parser.is_at(&DECLARATIONS)
}

pub(super) fn read(text: &str) -> Result<(Problem, Side), ReadError> {
    let mut parser = Parser::new(text);
    statements(&mut parser).map_err(|cause| cause.at(parser.lexer.line.max(1)))
}

fn statements(parser: &mut Parser) -> Result<(Problem, Side), Cause> {
    let (variables, side) = declarations(parser)?;
    let mut builder = Builder::new(variables, side);
    let (mut has_objective, mut marks_checked) = (false, 0);
    let mut more = parser.token != Token::End;
    while more {
        let minimise = parser.keyword(&["minimise", "minimize", "min"])?;
        if minimise || parser.keyword(&["maximise", "maximize", "max"])? {
            if std::mem::replace(&mut has_objective, true) {
                return Err(malformed!("there is a second objective"));
            }
            builder.objective(parser.sum()?, minimise)?;
        } else if parser.is_at(&DECLARATIONS) {
            return Err(malformed!("declarations must come first"));
        } else if parser.eat('[')? {
            builder.semidefinite(&matrix_inequality(parser)?)?;
        } else {
            for (expression, relation) in parser.comparisons()? {
                builder.scalar(expression, relation)?;
            }
        }
        if parser.lexer.exponent_marks.len() > marks_checked {
            let marks = &parser.lexer.exponent_marks;
            builder
                .variables
                .names
                .keys()
                .try_for_each(|name| check_exponent_marks(marks, name))?;
            marks_checked = marks.len();
        }
        more = parser.next_statement()?;
    }
    if builder.problem.blocks.is_empty() {
        return Err(malformed!("there are no constraints on the lmi variables"));
    }
    Ok(builder.finish())
}

/// Reads lines such as `psd X 3, Y 2` and `free t`, and stops at the statement after them.
fn declarations(parser: &mut Parser) -> Result<(Declarations, Side), Cause> {
    let (mut variables, mut side) = (Declarations::default(), None);
    while parser.next_statement()? && parser.is_at(&DECLARATIONS) {
        let keyword = parser.name()?.to_lowercase();
        let stated = if keyword == "lmi" { Side::Lmi } else { Side::Matrix };
        if *side.get_or_insert(stated) != stated {
            return Err(malformed!(
                "`lmi` variables cannot be mixed with blocks; use `free` instead"
            ));
        }
        loop {
            let name = parser.name()?;
            let block = match (keyword.as_str(), parser.count(limits::ROWS, "the size of a block")?)
            {
                ("psd", Some(size)) => Block::Psd(size),
                ("psd", None) => return Err(parser.expected("the size of the matrix")),
                ("nonnegative", size) => Block::Nonnegative(size.unwrap_or(1)),
                (_, size) => Block::Free(size.unwrap_or(1)),
            };
            variables.declare(name, block)?;
            if !parser.eat(',')? {
                break;
            }
        }
    }
    let what = "a declaration such as `psd X 3`, or the header of an SDPA file";
    Ok((variables, side.ok_or_else(|| parser.expected(what))?))
}

/// Reads the rest of `[[a, b], [b, c]] >= 0` or `[a, b; b, c] <= 0`, as a matrix that must be PSD.
fn matrix_inequality(parser: &mut Parser) -> Result<Vec<Vec<Expression>>, Cause> {
    let mut rows = Vec::new();
    loop {
        let bracketed = parser.eat('[')?;
        let mut row = vec![parser.sum()?];
        while parser.eat(',')? {
            row.push(parser.sum()?);
        }
        rows.push(row);
        if bracketed {
            parser.expect(']')?;
        }
        if !parser.eat(',')? && !parser.eat(';')? {
            break;
        }
    }
    parser.expect(']')?;
    if parser.eat('≤')? {
        rows.iter_mut().flatten().for_each(|entry| *entry = negated(std::mem::take(entry)));
    } else if !parser.eat('≥')? {
        return Err(parser.expected("`>= 0` or `<= 0`"));
    }
    if !parser.sum()?.is_empty() {
        return Err(malformed!("a matrix can only be compared with 0"));
    }
    if rows.iter().any(|row| row.len() != rows.len()) {
        return Err(malformed!("the matrix is not square (separate its entries by commas)"));
    }
    Ok(rows)
}

/// `constant + sum value · variable`, with one term for each variable.
#[derive(PartialEq)]
struct Affine {
    terms: BTreeMap<Position, BigRational>,
    constant: BigRational,
}

/// The problem so far. On the lmi side, its entries are sorted only at the end.
struct Builder {
    variables: Declarations,
    side: Side,
    problem: Problem,
    /// The blocks that collect the scalar equations of the lmi side, and the scalar inequalities.
    scalar_blocks: [Option<usize>; 2],
    rows: usize,
    entries: limits::Tally,
}

impl Builder {
    fn new(variables: Declarations, side: Side) -> Self {
        let empty = Constraint { matrix: Vec::new(), rhs: BigRational::zero() };
        let (blocks, rows, constraints) = match side {
            Side::Matrix => (variables.blocks.clone(), variables.rows, Vec::new()),
            Side::Lmi => (Vec::new(), 0, vec![empty; variables.rows]),
        };
        let problem = Problem { blocks, objective: Objective::default(), constraints };
        Self {
            variables,
            side,
            problem,
            scalar_blocks: [None; 2],
            rows,
            entries: limits::Tally::default(),
        }
    }

    fn affine(&mut self, expression: Expression) -> Result<Affine, Cause> {
        let mut affine = Affine { terms: BTreeMap::new(), constant: BigRational::zero() };
        for (monomial, value) in expression {
            match &monomial[..] {
                [] => affine.constant = value,
                [name] => {
                    for (copy, position) in self.variables.entries(name)?.into_iter().enumerate() {
                        let sum = match affine.terms.remove(&position) {
                            Some(earlier) => earlier + &value,
                            None => value.clone(),
                        };
                        // No text pays for the copies that `trace` makes, nor for their gcds.
                        let words = length(&sum)? / 64;
                        self.entries.count(&sum, if copy == 0 { 1 } else { 4 + 16 * words })?;
                        affine.terms.insert(position, sum);
                    }
                }
                [a, b, ..] => {
                    return Err(malformed!("the product of `{a}` and `{b}` is not linear"));
                }
            }
        }
        affine.terms.retain(|_, value| !value.is_zero());
        Ok(affine)
    }

    fn objective(&mut self, expression: Expression, minimise: bool) -> Result<(), Cause> {
        let negate = minimise == (self.side == Side::Matrix);
        let Affine { terms, constant } =
            self.affine(if negate { negated(expression) } else { expression })?;
        self.problem.objective.negated = negate;
        self.problem.objective.constant = if negate { -constant } else { constant };
        match self.side {
            Side::Matrix => self.problem.objective.matrix = symmetric(terms),
            Side::Lmi => self.for_each_constraint(terms, |row, value| row.rhs = value),
        }
        Ok(())
    }

    fn scalar(&mut self, expression: Expression, relation: Relation) -> Result<(), Cause> {
        let affine = self.affine(expression)?;
        let [equations, inequalities] = &mut self.scalar_blocks;
        let (slot, kind): (_, fn(usize) -> Block) = match (relation, self.side) {
            (Relation::Zero, Side::Matrix) => return self.equation(affine),
            (Relation::Zero, Side::Lmi) => (equations, Block::Free),
            (Relation::Nonnegative, _) => (inequalities, Block::Nonnegative),
        };
        let blocks = &mut self.problem.blocks;
        let block = *slot.get_or_insert_with(|| {
            blocks.push(kind(0));
            blocks.len() - 1
        });
        let row = blocks[block].size();
        blocks[block] = kind(row + 1);
        self.grow(1)?;
        self.place(Position { block, row, column: row }, affine)
    }

    fn semidefinite(&mut self, rows: &[Vec<Expression>]) -> Result<(), Cause> {
        let (block, size) = (self.problem.blocks.len(), rows.len());
        self.problem.blocks.push(Block::Psd(size));
        self.grow(size)?;
        for (row, column) in (0..size).flat_map(|row| (row..size).map(move |column| (row, column)))
        {
            let entry = self.affine(rows[row][column].clone())?;
            if entry != self.affine(rows[column][row].clone())? {
                let (i, j) = (row + 1, column + 1);
                return Err(malformed!("the matrix is not symmetric at ({i}, {j})"));
            }
            self.place(Position { block, row, column }, entry)?;
        }
        Ok(())
    }

    fn grow(&mut self, rows: usize) -> Result<(), Cause> {
        self.rows = Cause::limit(self.rows + rows, limits::ROWS, "the total size of the blocks")?;
        Ok(())
    }

    /// Makes a new entry of `X`, or of `sum y_k A_k - C`, equal to the expression.
    fn place(&mut self, position: Position, mut affine: Affine) -> Result<(), Cause> {
        if self.side == Side::Matrix {
            affine.terms.insert(position, -BigRational::one());
            return self.equation(affine);
        }
        if !affine.constant.is_zero() {
            self.problem.objective.matrix.push((position, -affine.constant));
        }
        self.for_each_constraint(affine.terms, |row, value| row.matrix.push((position, value)));
        Ok(())
    }

    fn equation(&mut self, affine: Affine) -> Result<(), Cause> {
        let constraints = &mut self.problem.constraints;
        constraints.push(Constraint { matrix: symmetric(affine.terms), rhs: -affine.constant });
        Cause::limit(constraints.len(), limits::CONSTRAINTS, "the number of constraints").map(drop)
    }

    /// Hands each coefficient to the constraint that its lmi variable multiplies.
    fn for_each_constraint(
        &mut self,
        terms: BTreeMap<Position, BigRational>,
        act: impl Fn(&mut Constraint, BigRational),
    ) {
        for (variable, value) in terms {
            let k = self.variables.offsets[variable.block] + variable.row;
            act(&mut self.problem.constraints[k], value);
        }
    }

    fn finish(mut self) -> (Problem, Side) {
        for matrix in super::sdpa::matrices_mut(&mut self.problem) {
            matrix.sort_by_key(|&(position, _)| position);
        }
        (self.problem, self.side)
    }
}

/// The matrix whose product with `X` is the given sum: it counts twice off the diagonal.
fn symmetric(terms: BTreeMap<Position, BigRational>) -> Entries {
    let entry = |(position, value): (Position, BigRational)| {
        let on_diagonal = position.row == position.column;
        (position, if on_diagonal { value } else { value / BigInt::from(2) })
    };
    terms.into_iter().map(entry).collect()
}
