//! All that is taken on trust about the algebraic functions.

use super::elementary::taylor;
use crate::budget::Budget;
use crate::polynomial::{Polynomial, Scaled};
use crate::proof::Condition::{Nonnegative, Nonzero, Positive, Zero};
use crate::proof::{Condition, Definition, Fact};
use crate::question::{Function, Isolated};
use crate::rejected;
use crate::rejection::Result;

/// The fact that holds exactly where a valid definition is defined, unless that is everywhere.
pub fn domain(definition: &Definition, budget: &Budget) -> Result<Option<Fact>> {
    let Definition::Function(function, arguments) = definition else { return Ok(None) };
    let Some(relation) = function.domain() else { return Ok(None) };
    let argument = arguments[0].numerator.copy(budget)?;
    let (argument, _, condition) = Condition::oriented(argument, relation, Polynomial::default());
    Ok(Some(condition.of(argument)))
}

/// Facts about a variable `v` with a valid definition, of which at least one holds.
///
/// | `v` is | axiom 0 | further axioms |
/// |---|---|---|
/// | `p` | `v - p = 0` | |
/// | `1 / p` | `p = 0` or `v p - 1 = 0` | |
/// | an odd root of `p` | `v^k - p = 0` | |
/// | an even root of `p` | `-p > 0` or `v^k - p = 0` | `v >= 0` |
/// | the root of `q` between `a` and `b` | `q(v) = 0` | `v - a > 0`; `b - v > 0` |
/// | the greatest `p_i` | `p_1 - v >= 0` or ... or `p_n - v >= 0` | each `v - p_i >= 0` |
/// | the least `p_i` | `v - p_1 >= 0` or ... or `v - p_n >= 0` | each `p_i - v >= 0` |
/// | a transcendental function of `p` | | from 2 on, Taylor's bounds |
pub fn axiom(
    variable: usize,
    definition: &Definition,
    index: usize,
    budget: &Budget,
) -> Result<Vec<Fact>> {
    let (v, missing) = (Scaled::variable(variable), || rejected!("there is no such axiom"));
    let (function, arguments) = match definition {
        Definition::Function(function, arguments) => (function, &arguments[..]),
        Definition::Polynomial(p) if index == 0 => return Ok(vec![Zero.of(v.minus(p, budget)?)]),
        _ => return Err(missing()),
    };
    let where_defined = |left: &Scaled, right: &Scaled| -> Result<Vec<Fact>> {
        let outside = domain(definition, budget)?.map(Fact::negated);
        Ok(outside.into_iter().chain([Zero.of(left.minus(right, budget)?)]).collect())
    };
    // That `a` is at least as far as `b` in the direction of a maximum or minimum.
    let reaches = |a: &Scaled, b: &Scaled| -> Result<Fact> {
        let (greater, less) = if *function == Function::Max { (a, b) } else { (b, a) };
        Ok(Nonnegative.of(greater.minus(less, budget)?))
    };
    Ok(match (function, arguments, index) {
        (Function::Reciprocal, [p], 0) => {
            where_defined(&Scaled::product([&v, p], budget)?, &Polynomial::constant(1).into())?
        }
        (Function::Root(k), [p], 0) => where_defined(&Polynomial::power(variable, *k).into(), p)?,
        (Function::Root(k), _, 1) if k % 2 == 0 => vec![Nonnegative.of(v.numerator)],
        (Function::Isolated(Isolated { polynomial, .. }), _, 0) => {
            let term = |(k, c): (u32, &_)| {
                (Polynomial::power(variable, k), Polynomial::constant(Clone::clone(c)))
            };
            let terms: Vec<_> = (0..).zip(polynomial).map(term).collect();
            vec![Zero.of(Polynomial::dot(terms.iter().map(|(power, c)| (power, c)), budget)?)]
        }
        (Function::Isolated(Isolated { interval, .. }), _, 1) => {
            vec![Positive.of(v.minus(&(&interval.lower).into(), budget)?)]
        }
        (Function::Isolated(Isolated { interval, .. }), _, 2) => {
            vec![Positive.of(Scaled::from(&interval.upper).minus(&v, budget)?)]
        }
        (Function::Min | Function::Max, _, 0) => {
            arguments.iter().map(|p| reaches(p, &v)).collect::<Result<_>>()?
        }
        (Function::Min | Function::Max, _, _) => {
            vec![reaches(&v, arguments.get(index - 1).ok_or_else(missing)?)?]
        }
        (Function::Elementary(f), [p], _) => taylor((*f, p, &v), index, budget)?,
        _ => return Err(missing()),
    })
}

/// For two variables with one function: that some pair of arguments differs, or that they are equal.
pub(super) fn congruence(
    (v, of_v): (usize, &Definition),
    (w, of_w): (usize, &Definition),
    budget: &Budget,
) -> Result<Vec<Fact>> {
    match (of_v, of_w) {
        (Definition::Function(f, ps), Definition::Function(g, qs))
            if f == g && ps.len() == qs.len() =>
        {
            let unequal = ps.iter().zip(qs).map(|(p, q)| Ok(Nonzero.of(p.minus(q, budget)?)));
            let equal = Scaled::variable(v).minus(&Scaled::variable(w), budget)?;
            unequal.chain([Ok(Zero.of(equal))]).collect()
        }
        _ => Err(rejected!("the two variables have different functions")),
    }
}
