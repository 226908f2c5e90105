//! The value that an objective has at the unknowns that were found.

use num_rational::BigRational;
use sdpcert_kernel::arithmetic::approximate;
use sdpcert_kernel::budget::Budget;
use sdpcert_kernel::limits::FRACTION_BITS;
use sdpcert_kernel::polynomial::Scaled;
use sdpcert_kernel::proof::Definition;
use sdpcert_kernel::question::{Algebraic, Expression, Statement};
use sdpcert_kernel::statement::meaning;

/// Irrational values are known to 255 bits, so with slopes of up to so many the result has over 100.
const SLOPE_BITS: u64 = 128;

/// The value, if it takes only arithmetic. With an irrational unknown it is an approximation, which is
/// given only for an affine objective, where its error is known.
pub fn value(statement: &Statement, found: &[Algebraic], budget: &Budget) -> Option<BigRational> {
    let (_, objective) = statement.objective.as_ref()?;
    if found.iter().any(|value| matches!(value, Algebraic::Isolated(_))) {
        let Scaled { numerator, denominator } =
            expanded(objective, &|v| Some(Scaled::variable(v)), budget)?;
        let steepest = denominator.bits() + SLOPE_BITS;
        numerator
            .0
            .iter()
            .all(|(monomial, c)| monomial.degree() <= 1 && c.bits() <= steepest)
            .then_some(())?;
    }
    let near = found.iter().map(|value| approximate(value, budget).ok());
    let near = near.collect::<Option<Vec<_>>>()?;
    let unknown = |index: usize| {
        let value = near.get(index.checked_sub(statement.variables.len())?)?;
        Scaled::product([&value.into()], budget).ok()
    };
    let Scaled { numerator, denominator } = expanded(objective, &unknown, budget)?;
    let numerator = numerator.0.into_iter().next().map(|(_, value)| value).unwrap_or_default();
    FRACTION_BITS.admit(numerator.bits().max(denominator.bits())).ok()?;
    Some(BigRational::new(numerator, denominator))
}

/// The expression as a polynomial, if it is one with these for its variables and the budget allows.
fn expanded(
    expression: &Expression,
    variable: &impl Fn(usize) -> Option<Scaled>,
    budget: &Budget,
) -> Option<Scaled> {
    if let Expression::Variable(index) = expression {
        return variable(*index);
    }
    let operands = expression.operands().iter().map(|operand| expanded(operand, variable, budget));
    match meaning(expression, operands.collect::<Option<_>>()?, budget) {
        Ok(Definition::Polynomial(p)) => Some(p),
        _ => None,
    }
}
