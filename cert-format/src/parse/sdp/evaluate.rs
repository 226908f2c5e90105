//! Evaluates the syntax trees of a model. Every name is looked up, whatever it is multiplied by.

use super::blocks;
use super::matrix::{Matrix, Value, places};
use super::scalar::{Arithmetic, Scalar, Symbol, conjugate, one, symbol};
use super::scope::{Meaning, Named, Scope};
use crate::malformed;
use crate::parse::expansion::{as_constant, constant, negated};
use crate::parse::formula::small;
use crate::parse::names::{doubtful_exponent, exponent_mark};
use crate::parse::tree::{Join, Kind, Node};
use crate::parse::{Cause, ReadError, limits};
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive};
use std::collections::BTreeSet;

#[derive(Default)]
pub(super) struct Evaluator {
    pub scope: Scope,
    pub arithmetic: Arithmetic,
    /// Whether a vector or matrix of variables has stood as a whole in an expression.
    pub has_matrix_algebra: bool,
    /// The names of which a constraint has said `>= 0`.
    pub signed: BTreeSet<String>,
}

impl Evaluator {
    pub fn value(&mut self, node: &Node) -> Result<Value, ReadError> {
        match &node.kind {
            Kind::Number(value) => {
                self.arithmetic.expander.forgive(node.text);
                match exponent_mark(node).filter(|(mark, _)| self.scope.marks.contains(*mark)) {
                    Some((mark, _)) => Err(doubtful_exponent(node, mark)),
                    None => Ok(Value::Scalar(constant((**value).clone()))),
                }
            }
            Kind::Name(name) => {
                self.arithmetic.expander.forgive(node.text);
                let meaning = self.scope.meaning(name, node)?;
                self.named(meaning).map_err(node.blame())
            }
            Kind::Group(inner) => self.value(inner),
            Kind::Sum(terms) => {
                terms.iter().try_fold(Value::Scalar(Scalar::new()), |sum, (sign, term)| {
                    let value = self.value(term)?;
                    let value =
                        if sign.negative { value.map(|entry| Ok(negated(entry)))? } else { value };
                    self.arithmetic.sum(sum, value).map_err(node.blame())
                })
            }
            Kind::Product(factors) => self.product(node, factors, false),
            Kind::Power(parts) => self.power(node, &parts[0], &parts[1]),
            Kind::Call(function, arguments) => self.call(node, *function, arguments),
            Kind::Matrix(rows) => self.literal(node, rows, false).map(Value::Matrix),
            Kind::Entry(..) | Kind::Indexed(..) => Err(node.unsupported()),
            Kind::Spaced(rows) => {
                let is_misfit =
                    self.blocks(node, &rows[0]).is_err_and(|error| !error.cause.is_past_limit());
                self.literal(node, &rows[usize::from(is_misfit)], false).map(Value::Matrix)
            }
        }
    }

    pub fn scalar(&mut self, node: &Node) -> Result<Scalar, ReadError> {
        self.value(node)?
            .into_scalar()
            .map_err(|value| node.refused(format!("must be a scalar, and is {value}")))
    }

    pub fn matrix(&mut self, node: &Node) -> Result<Matrix, ReadError> {
        self.value(node)?.into_matrix(&mut self.arithmetic.expander).map_err(node.blame())
    }

    /// A number of rows or columns.
    pub fn size(&mut self, node: &Node) -> Result<usize, ReadError> {
        let size =
            as_constant(&self.scalar(node)?).filter(|size| size.is_integer() && size.is_positive());
        let size = size.ok_or_else(|| node.refused("must be a whole number above 0"))?;
        limits::rows(size.numer().to_usize().unwrap_or(usize::MAX)).map_err(node.blame())
    }

    fn named(&mut self, meaning: Meaning) -> Result<Value, Cause> {
        let (definitions, work) = (&self.scope.definitions, &mut self.arithmetic.expander);
        Ok(match meaning {
            Meaning::ImaginaryUnit => Value::Scalar(symbol(Symbol::Imaginary)),
            Meaning::Identity => Value::Identity(one()),
            Meaning::Whole(Named::Definition(index)) => definitions[index].copied(work)?,
            Meaning::Entry(Named::Definition(index), row, column) => match &definitions[index] {
                Value::Matrix(matrix) => Value::Scalar(work.copy(&matrix.get(row, column))?),
                scalar => scalar.copied(work)?,
            },
            Meaning::Entry(Named::Variable(index), row, column) => {
                Value::Scalar(self.entry(index, row, column))
            }
            Meaning::Whole(Named::Variable(index)) => {
                let variable = &self.scope.variables[index];
                if variable.is_scalar() {
                    return Ok(Value::Scalar(self.entry(index, 0, 0)));
                }
                let mut matrix = Matrix::zeros(variable.rows, variable.columns)?;
                self.has_matrix_algebra |= matrix.size() != (1, 1);
                for (row, column) in places(variable.rows, variable.columns) {
                    matrix.add(
                        (row, column),
                        self.entry(index, row, column),
                        &mut self.arithmetic.expander,
                    )?;
                }
                Value::Matrix(matrix)
            }
        })
    }

    pub fn entry(&self, variable: usize, row: usize, column: usize) -> Scalar {
        let (real, imaginary, conjugated) =
            self.scope.variables[variable].places(variable, row, column);
        let mut entry = symbol(Symbol::Variable(real));
        entry.extend(
            imaginary
                .map(|part| (vec![Symbol::Imaginary, Symbol::Variable(part)], BigRational::one())),
        );
        if conjugated { conjugate(entry, Symbol::Imaginary) } else { entry }
    }

    /// With `only_diagonal`, the entries off the diagonal may be left out.
    pub fn product(
        &mut self,
        node: &Node,
        factors: &[(Join, Node)],
        only_diagonal: bool,
    ) -> Result<Value, ReadError> {
        node.check_roots(&mut self.arithmetic.expander.doubts, |base| {
            self.scope.is_constant(base)
        })?;
        let mut product: Option<Value> = None;
        let (mut before, mut was_matrix): (Option<&(Join, Node)>, _) = (None, false);
        for (index, item @ (join, factor)) in factors.iter().enumerate() {
            let mut value = match self.value(factor) {
                Err(doubt)
                    if factor.name().is_some()
                        && *join == Join::Times
                        && factors[0].1.text == "0"
                        && !doubt.cause.is_past_limit() =>
                {
                    self.arithmetic.expander.doubts.tolerate(doubt, "a variable that cancels")?;
                    continue;
                }
                value => value?,
            };
            if let (Join::Touching, Some((earlier_join, earlier))) = (join, before) {
                let is_index = factor.text.starts_with('[') && earlier.number().is_none()
                    || was_matrix
                        && factor.text.starts_with('(')
                        && matches!(value, Value::Scalar(_));
                if is_index {
                    return Err(node.refused("could be an entry or a product: an index is a number after a name; a product has `*`"));
                }
                // A variable cannot be part of the divisor, so `1/2x` has one reading.
                let is_constant = matches!(&value, Value::Scalar(scalar) if !super::scalar::has_variables(scalar));
                if *earlier_join == Join::Over && is_constant {
                    let doubt =
                        node.refused("has two readings: put parentheses around the divisor");
                    self.arithmetic
                        .expander
                        .doubts
                        .tolerate(doubt, "a quotient times the next factor")?;
                }
            }
            // In `A^2.*B`, the point belongs to the number.
            if let (Join::Times, Some((_, earlier)), Some(Value::Matrix(_))) =
                (join, before, &product)
                && earlier.text.ends_with('.')
                && node.text.contains(".*")
                && !value.is_scalar()
            {
                let doubt = node.refused("could have `.*`, or a number that ends in a point: write a space before the operator");
                self.arithmetic.expander.doubts.warn(doubt, "a product of matrices");
            }
            (before, was_matrix) =
                (Some(item), matches!(value, Value::Matrix(_)) && !value.is_scalar());
            if *join == Join::Over {
                let divisor = value
                    .into_scalar()
                    .map_err(|value| factor.refused(format!("is no divisor, but {value}")))?;
                value = Value::Scalar(self.arithmetic.reciprocal(&divisor).map_err(node.blame())?);
            }
            let only_diagonal = only_diagonal && index + 1 == factors.len();
            product = Some(match product {
                Some(product) if *join == Join::Entrywise => {
                    self.arithmetic.entrywise(product, value).map_err(node.blame())?
                }
                Some(product) => {
                    self.arithmetic.product(product, value, only_diagonal).map_err(node.blame())?
                }
                None => value,
            });
        }
        if matches!(product, Some(Value::Matrix(_)))
            && factors.iter().any(|(_, factor)| factor.text == "I")
            && factors.iter().all(|(join, _)| *join != Join::Entrywise)
            && !self.scope.has("I")
        {
            return Err(
                node.refused("has a factor `I`: leave it out, or write `i` for the imaginary unit")
            );
        }
        Ok(product.unwrap_or_else(|| Value::Scalar(one())))
    }

    fn power(&mut self, node: &Node, base: &Node, exponent: &Node) -> Result<Value, ReadError> {
        let value = self.value(base)?;
        match exponent.bare().name() {
            Some(name @ ("T" | "H")) if self.scope.has(name) && !value.is_scalar() => {
                return Err(node.refused("could be a transpose or a power: write `'`"));
            }
            Some("T") if !self.scope.has("T") => return Ok(value.transposed()),
            Some("H") if !self.scope.has("H") => return value.adjoint().map_err(node.blame()),
            _ => {}
        }
        let exponent = as_constant(&self.scalar(exponent)?)
            .ok_or_else(|| exponent.refused("must be a fraction"))?;
        let index = small(exponent.denom(), node)?;
        self.raise(value, &exponent, index).map_err(node.blame())
    }

    /// The power, where `index` is the exponent's denominator.
    fn raise(&mut self, base: Value, exponent: &BigRational, index: u32) -> Result<Value, Cause> {
        let (arithmetic, count) =
            (&mut self.arithmetic, exponent.numer().magnitude().to_usize().unwrap_or(usize::MAX));
        match base.into_scalar() {
            Ok(base) => {
                let base = if index > 1 { arithmetic.root(&base, index)? } else { base };
                let base =
                    if exponent.is_negative() { arithmetic.reciprocal(&base)? } else { base };
                arithmetic.raise(&base, count).map(Value::Scalar)
            }
            Err(Value::Matrix(base))
                if base.rows == base.columns && index == 1 && !exponent.is_negative() =>
            {
                let identity = Matrix::identity(base.rows, &one(), &mut arithmetic.expander)?;
                let power = (0..limits::degree(count)?)
                    .try_fold(identity, |power, _| arithmetic.matrix_product(&power, &base, false));
                power.map(Value::Matrix)
            }
            Err(base) => Err(malformed!("{base} has no power {exponent}")),
        }
    }

    /// `must_be_square` says that no other shape would have a meaning where the matrix stands.
    pub fn literal(
        &mut self,
        node: &Node,
        rows: &[Vec<Node>],
        must_be_square: bool,
    ) -> Result<Matrix, ReadError> {
        // MATLAB separates entries by spaces. In a square with commas, a lost one would show, unless
        // each row has lost one.
        let has_gap = |row: &Vec<Node>| row.iter().any(|entry| !entry.gaps().is_empty());
        let is_square = rows.len() > 1
            && rows.iter().all(|row| row.len() == rows.len())
            && (must_be_square || !rows.iter().all(has_gap));
        if let Some(entry) =
            rows.iter().flatten().find(|entry| !is_square && !entry.gaps().is_empty())
        {
            return Err(
                entry.refused("could be one entry or several: write commas, or `*` and `a - b`")
            );
        }
        self.blocks(node, rows)
    }

    fn blocks(&mut self, node: &Node, rows: &[Vec<Node>]) -> Result<Matrix, ReadError> {
        limits::matrix_entries(rows.iter().flatten().filter(|entry| entry.text != "0").count())
            .map_err(node.blame())?;
        let row = |row: &Vec<Node>| row.iter().map(|entry| self.value(entry)).collect();
        let values = rows.iter().map(row).collect::<Result<_, _>>()?;
        blocks::assemble(values, &mut self.arithmetic.expander).map_err(node.blame())
    }
}
