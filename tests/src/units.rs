//! The same statement in other units.

use crate::generate::Random;
use num_rational::BigRational;
use sdpcert_format::expression::Expression;
use sdpcert_format::statement::Statement;

/// The factors are between the powers of ten with this exponent and its negative.
const WIDEST: usize = 12;

/// Replaces each variable `x` by `c·x`, and multiplies both sides of each relation by `c`, each time
/// with another random `c`. One in three is no power of ten. An objective keeps its values.
pub fn rescaled(statement: &Statement, random: &mut Random) -> Statement {
    let mut factor = || {
        let (exponent, leading) =
            (random.integer(WIDEST) as i32, [1, 1, 1, 1, 3, 7][random.below(6)]);
        let leading =
            BigRational::from_integer(if exponent == WIDEST as i32 { 1 } else { leading }.into());
        Expression::Number(BigRational::from_integer(10.into()).pow(exponent) * leading)
    };
    let times = |c: &Expression, e: Expression| Expression::Product(vec![c.clone(), e]);
    let units: Vec<_> = statement.names().iter().map(|_| factor()).collect();
    let moved = |e: &Expression| e.substituted(&|i| times(&units[i], Expression::Variable(i)));
    let mut statement = statement.clone();
    for relation in statement.hypotheses.iter_mut().chain(&mut statement.goals) {
        let c = factor();
        relation.left = times(&c, moved(&relation.left));
        relation.right = times(&c, moved(&relation.right));
    }
    statement.objective.iter_mut().for_each(|(_, objective)| *objective = moved(objective));
    statement
}
