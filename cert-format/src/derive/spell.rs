//! Polynomials and facts, as expressions and comparisons.

use sdpcert_kernel::polynomial::{Monomial, Polynomial};
use sdpcert_kernel::proof::{Condition, Fact};
use sdpcert_kernel::question::{Comparison, Expression, Relation};

/// The sum of a polynomial's terms.
pub fn expression_of(p: &Polynomial) -> Expression {
    let power = |&(v, k): &(usize, u32)| match k {
        1 => Expression::Variable(v),
        _ => Expression::Power(Expression::Variable(v).into(), k),
    };
    let terms = p.0.iter().map(|(Monomial(powers), c)| {
        let coefficient = Expression::Number(c.clone().into());
        Expression::Product([coefficient].into_iter().chain(powers.iter().map(power)).collect())
    });
    Expression::Sum(terms.collect())
}

/// The comparison of a fact's polynomial with zero.
pub fn comparison_of(fact: &Fact) -> Comparison {
    let relation = match fact.condition {
        Condition::Positive => Relation::Greater,
        Condition::Nonnegative => Relation::AtLeast,
        Condition::Zero => Relation::Equal,
        Condition::Nonzero => Relation::Unequal,
    };
    let right = Expression::Number(Default::default());
    Comparison { left: expression_of(&fact.polynomial), relation, right }
}
