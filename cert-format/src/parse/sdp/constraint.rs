//! What a relation between two values asks of the variables.
//!
//! | the sides are | `=` | `>=`, `>` |
//! |---|---|---|
//! | scalars or vectors | of the real and the imaginary parts | of real entries |
//! | square matrices | of each entry | the difference is Hermitian, and semidefinite or definite |

use super::builder::Builder;
use super::evaluate::Evaluator;
use super::matrix::{Matrix, Value, places, unsized_identity};
use super::scalar::{Scalar, Symbol, conjugate, is_real, parts};
use super::scope::{Meaning, Named};
use crate::malformed;
use crate::parse::expansion::{Expander, negated};
use crate::parse::tree::{Kind, Node};
use crate::parse::{Cause, ReadError};
use num_bigint::BigInt;
use num_traits::Signed;
use sdpcert_kernel::question::Block;

impl Evaluator {
    /// Adds one comparison to the problem. `blame` names it in a refusal.
    pub fn constrain(
        &mut self,
        builder: &mut Builder,
        (left, relation, right): (&Node, char, &Node),
        blame: impl Fn(Cause) -> ReadError,
    ) -> Result<(), ReadError> {
        let (is_strict, is_literal) = (
            "<>".contains(relation),
            [left, right].iter().any(|side| matches!(side.kind, Kind::Matrix(_) | Kind::Spaced(_))),
        );
        let [greater, less] = if "<≤".contains(relation) { [right, left] } else { [left, right] };
        let is_sign = less.text == "0" && !"=≠".contains(relation);
        if less.text == "0" || greater.text == "0" {
            self.check_dot(left).and(self.check_dot(right))?;
        }
        if is_sign && !is_strict {
            self.check_repeat(greater)?;
        }
        if is_sign && let Some(block) = self.own_cone(greater, is_strict)? {
            self.has_matrix_algebra = true;
            builder.restate(block, is_strict);
            return Ok(());
        }
        let right = self.value(right);
        let is_zero = matches!(&right, Ok(Value::Scalar(scalar)) if scalar.is_empty());
        let (left, right) = (self.side(left, is_zero && !"=≠".contains(relation))?, right?);
        let [greater, less] = if "<≤".contains(relation) { [right, left] } else { [left, right] };
        let difference = self.difference(greater, less).map_err(&blame)?;
        let work = &mut self.arithmetic.expander;
        let placed = match (relation, difference) {
            ('≠', _) => Err(malformed!("a semidefinite program has no `!=`")),
            (_, Value::Identity(_)) => Err(unsized_identity()),
            ('=', Value::Scalar(scalar)) => equation(builder, scalar),
            ('=', Value::Matrix(matrix)) => equations(builder, &matrix),
            (_, Value::Scalar(scalar)) => {
                self.arithmetic.inequality(builder, real(scalar).map_err(&blame)?, is_strict)
            }
            (_, Value::Matrix(matrix))
                if matrix.rows == matrix.columns && (matrix.rows > 1 || is_literal) =>
            {
                real_form(matrix, work).and_then(|matrix| builder.semidefinite(matrix, is_strict))
            }
            // A row that is written out may be a square matrix that lost its semicolons.
            (_, Value::Matrix(matrix))
                if matrix.columns == 1 || matrix.rows == 1 && !is_literal =>
            {
                places(matrix.rows, matrix.columns).try_for_each(|(i, j)| {
                    self.arithmetic.inequality(builder, real(matrix.get(i, j))?, is_strict)
                })
            }
            (_, value) => Err(malformed!("{value} is not square, so it cannot be semidefinite")),
        };
        placed.map_err(blame)
    }

    /// Refuses `A·X`, beside 0, for square matrices. Beside another scalar, only an inner product fits.
    fn check_dot(&mut self, side: &Node) -> Result<(), ReadError> {
        if let Kind::Product(factors) = &side.kind
            && let [(_, a), (_, b)] = &factors[..]
            && ["·", "⋅", "\\cdot"].iter().any(|dot| side.text.contains(dot))
            && self.is_named_square(a)?
            && self.is_named_square(b)?
        {
            return Err(side.refused("could be an inner product: write `trace(A'*X)` or `A*X`"));
        }
        Ok(())
    }

    /// Refuses `X >= 0` after `X ⪰ 0`, which is how papers ask for nonnegative entries too.
    fn check_repeat(&mut self, side: &Node) -> Result<(), ReadError> {
        if self.is_named_square(side)? && !self.signed.insert(side.text.to_owned()) {
            return Err(
                side.refused("is semidefinite already: for its entries, write `vec(X) >= 0`")
            );
        }
        Ok(())
    }

    fn is_named_square(&mut self, node: &Node) -> Result<bool, ReadError> {
        let meaning = node.name().map(|name| self.scope.meaning(name, node)).transpose()?;
        let Some(Meaning::Whole(named)) = meaning else { return Ok(false) };
        let (rows, columns) = self.scope.size(named);
        Ok(rows == columns && rows > 1)
    }

    /// The block, if the node is all of a `psd` or `nonnegative` variable, whose sign needs no slack.
    /// That a scalar is nonnegative is a constraint like any other.
    fn own_cone(&mut self, node: &Node, is_strict: bool) -> Result<Option<usize>, ReadError> {
        let Some(name) = node.name() else { return Ok(None) };
        let Meaning::Whole(Named::Variable(index)) = self.scope.meaning(name, node)? else {
            return Ok(None);
        };
        let block = self.scope.variables[index].layout();
        Ok((!matches!(block, Block::Free(_)) && (is_strict || block.size() > 1)).then_some(index))
    }

    /// The left side of a relation. Where only its sign is asked, `[2 t]` has one entry.
    fn side(&mut self, node: &Node, is_sign: bool) -> Result<Value, ReadError> {
        if let Kind::Matrix(rows) = &node.kind
            && let [row] = &rows[..]
            && let [entry] = &row[..]
            && is_sign
            && let scalar = self.value(entry)?
            && scalar.is_scalar()
        {
            return scalar
                .into_matrix(&mut self.arithmetic.expander)
                .map(Value::Matrix)
                .map_err(node.blame());
        }
        match &node.kind {
            Kind::Matrix(rows) => self.literal(node, rows, is_sign).map(Value::Matrix),
            _ => self.value(node),
        }
    }

    /// `left - right`. A vector may be compared with a scalar, entry by entry.
    fn difference(&mut self, left: Value, right: Value) -> Result<Value, Cause> {
        match (left, right.map(|entry| Ok(negated(entry)))?) {
            (Value::Matrix(vector), Value::Scalar(scalar))
            | (Value::Scalar(scalar), Value::Matrix(vector))
                if vector.is_vector() =>
            {
                let places = places(vector.rows, vector.columns);
                vector.filled(places, &scalar, &mut self.arithmetic.expander).map(Value::Matrix)
            }
            (left, right) => self.arithmetic.sum(left, right),
        }
    }
}

pub(super) fn real(scalar: Scalar) -> Result<Scalar, Cause> {
    if is_real(&scalar) {
        Ok(scalar)
    } else {
        Err(malformed!("a complex number has no sign (write `real(…)`)"))
    }
}

fn equation(builder: &mut Builder, scalar: Scalar) -> Result<(), Cause> {
    let [real, imaginary] = parts(scalar);
    if !real.is_empty() || imaginary.is_empty() {
        builder.equation(real)?;
    }
    if imaginary.is_empty() { Ok(()) } else { builder.equation(imaginary) }
}

/// An equation for each entry that is not zero already, and does not repeat its mirror image.
fn equations(builder: &mut Builder, matrix: &Matrix) -> Result<(), Cause> {
    if matrix.size() == (1, 1) {
        return equation(builder, matrix.get(0, 0));
    }
    let mut entries =
        matrix.entries.range(..).filter(|&((i, j), _)| i <= j || !matrix.is_mirrored(i, j));
    entries.try_for_each(|(_, entry)| equation(builder, entry.into_owned()))
}

/// Whether each term of `a` agrees with that of `b` as two roundings of one number do.
fn are_close(a: &Scalar, b: &Scalar) -> bool {
    /// Programs print six digits or more, of which the last may differ.
    const RATIO: u32 = 100_000;
    a.keys().eq(b.keys())
        && a.values().zip(b.values()).all(|(a, b)| (a - b).abs() * BigInt::from(RATIO) <= a.abs())
}

/// A symmetric real matrix that is semidefinite, or definite, exactly when this one is: itself, or
/// for a Hermitian `A + iB`, the matrix `[A, -B; B, A]`.
fn real_form(matrix: Matrix, work: &mut Expander) -> Result<Matrix, Cause> {
    let is_real = matrix.entries.range(..).all(|(_, entry)| is_real(&entry));
    if let Some(((i, j), _)) =
        matrix.entries.range(..).find(|&((i, j), _)| !matrix.is_mirrored(i, j))
    {
        let remedy =
            match are_close(&matrix.get(i, j), &conjugate(matrix.get(j, i), Symbol::Imaginary)) {
                true => {
                    ", only nearly: write the same digits on both sides, or use `--rationalize`"
                }
                false => "",
            };
        let (kind, i, j) =
            (if is_real { "symmetric" } else { "Hermitian" }, i.min(j) + 1, i.max(j) + 1);
        return Err(malformed!("the matrix is not {kind} at ({i}, {j}){remedy}"));
    }
    if is_real {
        return Ok(matrix);
    }
    let (n, mut doubled) = (matrix.rows, Matrix::zeros(2 * matrix.rows, 2 * matrix.rows)?);
    for ((i, j), entry) in matrix.entries.drain() {
        let [a, b] = parts(entry);
        doubled.add((i, j), a.clone(), work)?;
        doubled.add((i + n, j + n), a, work)?;
        doubled.add((i + n, j), b.clone(), work)?;
        doubled.add((i, j + n), negated(b), work)?;
    }
    Ok(doubled)
}
