//! Proves that some matrices and a vector are a counterexample to a goal.

use super::algebra::{Algebra, Operator, Sum, vanishes, whole};
use super::facts::{Fact, Reader, Subject};
use crate::arithmetic::field::{Array, Field};
use crate::arithmetic::fraction::Fraction;
use crate::arithmetic::matrix::Matrix;
use crate::budget::Budget;
use crate::cone::face::{Face, Free, Witnessed};
use crate::proof::{Condition, Strategy, Values, Witness, Word};
use crate::question::{Block, Comparison, OperatorStatement, Position};
use crate::rejection::{Result, nth, require_count, within, within_nth};
use crate::{rejected, require};
use num_bigint::Sign;
use std::slice;

type Entries = Array<'static, (usize, usize)>;

/// The matrices of the letters, and the inner product `xᵀ W y`.
struct Space<'a> {
    algebra: &'a Algebra<'a>,
    letters: Vec<Matrix<'static>>,
    w: Matrix<'static>,
}

/// Proves that a strategy lies in the domain, and that a valid goal is false there. Says whether
/// each inequality was self-adjoint.
pub fn fails(
    strategy: &Strategy,
    goal: &Comparison,
    statement: &OperatorStatement,
    budget: &Budget,
) -> Result<bool> {
    within("strategy", || {
        let field = &Field::new(&strategy.numbers.rur, budget)?;
        let algebra = &Algebra::new(statement, field)?;
        let space = Space::new(strategy, algebra)?;
        space.obeys_the_declarations()?;
        let state = placed(&strategy.state, [space.w.columns, 1], |k| (k, 0), field)?;
        let one = algebra.words(&vec![(Vec::new(), 1.into())])?;
        require!(!vanishes(&space.form(&one, Some(&state))?, field)?, "the state is zero");

        let (mut reader, mut witnesses) =
            (Reader::new(&strategy.numbers, algebra)?, strategy.witnesses.iter());
        for (n, fact) in reader.hypotheses(statement)?.iter().enumerate() {
            within_nth("hypothesis", n, || {
                require!(space.meets(fact, &state, &mut witnesses)?, "it does not hold");
                Ok(())
            })?;
        }
        require!(
            space.meets(&reader.denial(goal)?, &state, &mut witnesses)?,
            "the goal is not false"
        );
        require_count(
            "witnesses",
            strategy.witnesses.len(),
            strategy.witnesses.len() - witnesses.len(),
        )?;
        reader.finish()
    })
}

/// Establishes that the values lie in a matrix of this shape, and makes it.
fn placed<Index: Copy + Ord>(
    values: &Values<Index>,
    [rows, columns]: [usize; 2],
    place: fn(Index) -> (usize, usize),
    field: &Field,
) -> Result<Matrix<'static>> {
    let array = field.array(values, |index| place(index).0 < rows && place(index).1 < columns)?;
    let mut matrix = Matrix::zero(rows, columns, &array.denominator, field.budget())?;
    for (index, p) in array.entries.iter() {
        matrix.insert(place(*index).0, place(*index).1, p, field.budget())?;
    }
    Ok(matrix)
}

impl<'a> Space<'a> {
    /// Proves that the weights are positive, and that each operator has a matrix.
    fn new(strategy: &Strategy, algebra: &'a Algebra<'a>) -> Result<Self> {
        let (field, shape) = (algebra.field, [strategy.weights.entries.len(); 2]);
        let w = placed(&strategy.weights, shape, |k| (k, k), field)?;
        for (_, weight) in w.rows.iter().flatten() {
            require!(field.sign(weight)? == Sign::Plus, "a weight is not positive");
        }
        let (count, operators) = (strategy.matrices.len(), algebra.imaginary());
        require_count("matrices", count, count.clamp(operators, operators + 1))?;
        let letters = strategy.matrices.iter().map(|values| placed(values, shape, |at| at, field));
        Ok(Self { algebra, letters: letters.collect::<Result<_>>()?, w })
    }

    /// Proves that each letter has the adjoint that it should, and that every rule holds.
    fn obeys_the_declarations(&self) -> Result<()> {
        let (algebra, field) = (self.algebra, self.algebra.field);
        for a in 0..self.letters.len() {
            let form = self.w.times(&self.letters[a], field)?;
            let sign = if a == algebra.imaginary() { 1 } else { -1 };
            let terms = [(whole(sign), form.transposed(field.budget())?), (whole(1), form)];
            require!(
                vanishes(&self.sum(terms.map(Ok))?, field)?,
                "matrix {} is not self-adjoint",
                nth(a)
            );
            field.budget().visit(self.letters.len())?;
            for b in 0..self.letters.len() {
                let Some((negates, other)) = algebra.rule(a, b) else { continue };
                let terms = [(if negates { 1 } else { -1 }, other), (1, vec![a, b])];
                let terms =
                    terms.map(|(sign, word)| Ok((whole(sign), self.times(&self.w, &word)?)));
                require!(
                    vanishes(&self.sum(terms)?, field)?,
                    "matrices {} and {} do not obey the declarations",
                    nth(a),
                    nth(b)
                );
            }
        }
        Ok(())
    }

    /// Whether a fact about an operator or an expectation holds. An operator's inequality takes a witness.
    fn meets(
        &self,
        fact: &Fact,
        state: &Matrix,
        witnesses: &mut slice::Iter<Witness>,
    ) -> Result<bool> {
        let (algebra, field) = (self.algebra, self.algebra.field);
        let state = (fact.subject == Subject::Expectation).then_some(state);
        let form = self.form(&fact.p, state)?;
        if fact.condition == Condition::Zero {
            // Where `i` has a matrix, the form is only the real part of the inner product.
            let i = (self.letters.len() > algebra.imaginary()).then(|| algebra.imaginary());
            let turned =
                algebra.times(&algebra.words(&vec![(Word::from_iter(i), 1.into())])?, &fact.p)?;
            return Ok(vanishes(&form, field)? && vanishes(&self.form(&turned, state)?, field)?);
        } else if state.is_some() {
            let value = form.get(&(0, 0)).map_or(&[][..], Vec::as_slice);
            return Ok(fact.condition.is_met_by(field.sign(value)?));
        }
        // The polynomial is self-adjoint, so the form is symmetric.
        let upper = form.entries.iter().filter(|((row, column), _)| row <= column);
        let upper =
            upper.map(|&((row, column), ref c)| (Position { block: 0, row, column }, c.clone()));
        let matrix = Array { entries: upper.collect(), denominator: form.denominator };
        let witnesses = witnesses.next().map_or(&[][..], slice::from_ref);
        let mut cone = Face::whole(&[Block::Psd(self.w.columns)]);
        cone.cut(&Witnessed { matrix, witnesses, free: Free::Any }, field).map(|_| true)
    }

    /// `W p`, or with a state `ψᵀ W p ψ`.
    fn form(&self, p: &Operator, state: Option<&Matrix>) -> Result<Entries> {
        let field = self.algebra.field;
        let bra = state
            .map(|state| state.transposed(field.budget())?.times(&self.w, field))
            .transpose()?;
        self.sum(p.entries.iter().map(|(word, c)| {
            let product = self.times(bra.as_ref().unwrap_or(&self.w), word)?;
            let product =
                if let Some(state) = state { product.times(state, field)? } else { product };
            Ok((Fraction { numerator: c.clone(), denominator: p.denominator.clone() }, product))
        }))
    }

    /// A matrix times a word.
    fn times(&self, left: &Matrix, word: &Word) -> Result<Matrix<'static>> {
        let field = self.algebra.field;
        let matrix = |letter: usize| {
            self.letters.get(letter).ok_or_else(|| rejected!("the imaginary unit has no matrix"))
        };
        let Some((&first, rest)) = word.split_first() else {
            return left.transposed(field.budget())?.transposed(field.budget());
        };
        rest.iter().try_fold(left.times(matrix(first)?, field)?, |product, &letter| {
            product.times(matrix(letter)?, field)
        })
    }

    /// `sum c_k M_k`.
    fn sum(
        &self,
        terms: impl IntoIterator<Item = Result<(Fraction, Matrix<'static>)>>,
    ) -> Result<Entries> {
        let (mut sum, field) = (Sum::new(), self.algebra.field);
        for term in terms {
            let (c, matrix) = term?;
            let rows = matrix.rows.iter().enumerate();
            let entries = rows.flat_map(|(i, row)| row.iter().map(move |(j, p)| Ok(((i, *j), p))));
            sum.add(entries, &c, &matrix.denominator, field.budget())?;
        }
        sum.total(field)
    }
}
