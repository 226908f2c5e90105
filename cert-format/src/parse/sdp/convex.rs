//! Squares and norms, where they make a convex problem. Each becomes a matrix inequality.
//!
//! - For numbers `d_k > 0`, `a >= sum d_k l_k^2` holds exactly if `[a, l'; l, diag(1/d)]` is
//!   semidefinite, by the Schur complement. The same goes for `>` and definite.
//! - `t >= norm(v)` holds exactly if `[t, v'; v, t I]` is semidefinite.
//! - Where a smaller value of `f` is never worse, `f` may be replaced by a new variable `t >= f`.

use super::builder::Builder;
use super::matrix::Matrix;
use super::scalar::{Arithmetic, Scalar, Symbol, has_variables, is_linear, parts, symbol};
use crate::malformed;
use crate::parse::Cause;
use crate::parse::expansion::{constant, negated};
use num_bigint::BigInt;
use num_traits::Signed;

impl Arithmetic {
    /// The Euclidean norm of a vector with these entries.
    pub fn norm(&mut self, entries: Vec<Scalar>) -> Result<Scalar, Cause> {
        let entries: Vec<_> =
            entries.into_iter().flat_map(parts).filter(|part| !part.is_empty()).collect();
        if !entries.iter().any(has_variables) {
            let square = self.sum_of_squares(&entries)?;
            return self.root(&square, 2);
        }
        self.norms.push(entries);
        Ok(symbol(Symbol::Norm(self.norms.len() - 1)))
    }

    /// Adds `scalar >= 0`, or `scalar > 0`, for a real scalar that is linear or concave.
    pub fn inequality(
        &mut self,
        builder: &mut Builder,
        scalar: Scalar,
        is_strict: bool,
    ) -> Result<(), Cause> {
        let mut linear = self.without_norms(builder, scalar)?;
        let mut form = negated(take_nonlinear(&mut linear));
        if form.is_empty() {
            return builder.inequality(linear, is_strict);
        }
        if !form.keys().all(|term| matches!(term[..], [Symbol::Variable(_), Symbol::Variable(_)])) {
            return Err(malformed!(
                "what is not linear must be a multiple of a norm, or quadratic, with rational coefficients"
            ));
        }
        // Completes the square in the first variable `x`: `form = d (x + …)^2 + rest`.
        let mut squares = Vec::new();
        while let Some((first, d)) = form.first_key_value() {
            let (x, d) = (first[0], d.clone());
            if first[1] != x || !d.is_positive() {
                return Err(not_convex());
            }
            let mixed = form.iter().skip(1).take_while(|(term, _)| term[0] == x);
            let mut l: Scalar = mixed.map(|(term, value)| (vec![term[1]], value.clone())).collect();
            l = self.multiply(&l, &constant(d.recip() / BigInt::from(2)))?;
            l.append(&mut symbol(x));
            let scaled = self.multiply(&l, &constant(-&d))?;
            let square = self.multiply(&scaled, &l)?;
            self.expander.add(&mut form, square)?;
            squares.push((l, constant(d.recip())));
        }
        builder.is_translated = true;
        builder.semidefinite(self.arrow(linear, squares)?, is_strict)
    }

    /// Sets a real objective that is linear, or convex for a minimum, or concave for a maximum.
    pub fn objective(
        &mut self,
        builder: &mut Builder,
        mut scalar: Scalar,
        minimise: bool,
    ) -> Result<(), Cause> {
        let nonlinear = take_nonlinear(&mut scalar);
        if !nonlinear.is_empty() {
            let mut bound = builder.new_variable("bound")?;
            self.expander.add(&mut scalar, bound.clone())?;
            self.expander.add(&mut bound, negated(nonlinear))?;
            self.inequality(builder, if minimise { bound } else { negated(bound) }, false)?;
        }
        builder.objective(scalar, minimise)
    }

    /// Expands the squares of norms, and puts a new variable for each norm that is subtracted.
    fn without_norms(
        &mut self,
        builder: &mut Builder,
        mut scalar: Scalar,
    ) -> Result<Scalar, Cause> {
        let has_norm =
            |term: &Vec<Symbol>, _: &mut _| matches!(term.first(), Some(Symbol::Norm(_)));
        for (term, factor) in scalar.extract_if(.., has_norm).collect::<Vec<_>>() {
            let Symbol::Norm(index) = term[0] else { continue };
            let entries = self.norms[index].iter().map(|entry| self.expander.copy(entry));
            let entries: Vec<_> = entries.collect::<Result<_, _>>()?;
            // A norm inside another would not be replaced.
            if entries.iter().flat_map(Scalar::keys).any(|term| !is_linear(term)) {
                return Err(malformed!("a norm or absolute value must be of something linear"));
            }
            let value = match term[1..] {
                [] if factor.is_negative() => {
                    let t = builder.new_variable("norm")?;
                    let border = entries.into_iter().map(|entry| (entry, t.clone())).collect();
                    builder.semidefinite(self.arrow(t.clone(), border)?, false)?;
                    t
                }
                [second] if second == term[0] => self.sum_of_squares(&entries)?,
                _ => return Err(not_convex()),
            };
            let value = self.multiply(&value, &constant(factor))?;
            self.expander.add(&mut scalar, value)?;
        }
        Ok(scalar)
    }

    fn sum_of_squares(&mut self, entries: &[Scalar]) -> Result<Scalar, Cause> {
        let mut sum = Scalar::new();
        for entry in entries {
            let square = self.multiply(entry, entry)?;
            self.expander.add(&mut sum, square)?;
        }
        Ok(sum)
    }

    /// The matrix `[corner, l'; l, diag(d)]`, from the pairs `(l_k, d_k)`.
    fn arrow(&mut self, corner: Scalar, border: Vec<(Scalar, Scalar)>) -> Result<Matrix, Cause> {
        let (mut matrix, work) =
            (Matrix::zeros(border.len() + 1, border.len() + 1)?, &mut self.expander);
        matrix.add((0, 0), corner, work)?;
        for (k, (l, d)) in (1..).zip(border) {
            matrix.add((0, k), work.copy(&l)?, work)?;
            matrix.add((k, 0), l, work)?;
            matrix.add((k, k), d, work)?;
        }
        Ok(matrix)
    }
}

fn take_nonlinear(scalar: &mut Scalar) -> Scalar {
    scalar.extract_if(.., |term, _| !is_linear(term)).collect()
}

fn not_convex() -> Cause {
    malformed!(
        "this is not linear, and not convex: squares and norms can only be bounded above, or minimised"
    )
}
