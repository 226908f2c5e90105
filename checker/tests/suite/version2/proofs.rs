//! Small valid answers to statements, each with its reasoning, and short ways to write them.

use super::programs::{rationals, root, whole, with_root_2};
use crate::support::*;
use sdpcert_format::certificate::MatrixPoint;
use sdpcert_format::expression::Algebraic;
use sdpcert_format::inequality::{
    Contradiction, InequalityClaim, InequalityTheorem, Move, Solution,
};
use sdpcert_format::read;
use sdpcert_format::semialgebraic::{Condition, Fact, Identity, Multivariate, Summand};
use sdpcert_format::theorem::Theorem;

pub const ONE: &[u32] = &[];
pub const X: &[u32] = &[1];
/// The second variable.
pub const R: &[u32] = &[0, 1];

pub fn answer(text: &str, claim: InequalityClaim) -> Theorem {
    let statement = read::statement(text.as_bytes(), &[]).unwrap();
    Theorem::Inequality(InequalityTheorem { claim, problem_sha256: statement.sha256(), statement })
}

pub fn holds(text: &str, moves: Vec<Move>) -> Theorem {
    answer(text, InequalityClaim::Holds { found: vec![], proofs: vec![moves] })
}

pub fn fails(text: &str, point: Solution) -> Theorem {
    answer(text, InequalityClaim::Fails { goal: 0, point })
}

pub fn terms(terms: &[(&[u32], i64)]) -> Multivariate {
    terms.iter().map(|&(monomial, c)| (monomial.to_vec(), c.into())).collect()
}

pub fn split(polynomial: &[(&[u32], i64)], condition: Condition) -> Move {
    Move::Split(Fact { polynomial: terms(polynomial), condition })
}

/// A summand with one monomial for its basis.
pub enum Part<'a> {
    /// A coefficient, times the monomial squared, times facts.
    Square(&'a [i64], &'a [u32], &'a [usize]),
    /// A coefficient, times the monomial, times facts of which one is an equation.
    Multiple(&'a [i64], &'a [u32], &'a [usize]),
}

/// The identity with these strict facts and summands, in which so many monomials occur.
pub fn identity(strict: &[usize], parts: &[Part], monomials: usize) -> Contradiction {
    let (mut summands, mut entries, mut witnesses) = (Vec::new(), Vec::new(), Vec::new());
    for (block, part) in parts.iter().enumerate() {
        let (Part::Square(c, monomial, facts) | Part::Multiple(c, monomial, facts)) = *part;
        summands.push(Summand { facts: facts.to_vec(), basis: vec![terms(&[(monomial, 1)])] });
        entries.push((at(block, 0, 0), c));
        witnesses.extend(matches!(part, Part::Square(..)).then(|| witness(&[0], &[])));
    }
    let gram = MatrixPoint {
        values: values(1, &entries),
        residues: vec![Vec::new(); monomials],
        witnesses,
    };
    Contradiction {
        identity: Identity { strict: strict.to_vec(), summands },
        field: rationals(),
        gram,
    }
}

pub fn close(strict: &[usize], parts: &[Part], monomials: usize) -> Move {
    Move::Close(identity(strict, parts, monomials).into())
}

/// A point with whole coordinates, of which the first `named` are the statement's own.
pub fn point(coordinates: &[i64], named: usize) -> Solution {
    let entries = coordinates.iter().enumerate().filter(|entry| *entry.1 != 0);
    let entries: Vec<_> = entries.map(|(i, c)| (i, std::slice::from_ref(c))).collect();
    let names = coordinates[..named].iter().map(|&c| whole(c)).collect();
    Solution { rur: rationals().rur, values: values(1, &entries), names }
}

/// The point 1/2.
pub fn half() -> Solution {
    one_over(2)
}

pub fn one_over(n: i64) -> Solution {
    let names = vec![Algebraic::Rational(crate::support::fraction(&format!("1/{n}")))];
    Solution { rur: rationals().rur, values: values(n, &[(0, &[1])]), names }
}

/// The point √2.
pub fn root_2() -> Solution {
    Solution {
        rur: with_root_2().rur,
        values: values(1, &[(0, &[0, 1])]),
        names: vec![root(&[-2, 0, 1], "1", "2")],
    }
}

/// Against `-x² - 1 >= 0`: that, plus `x²`, plus 1, is 0.
pub fn square_plus_one() -> Move {
    close(&[], &[Part::Square(&[1], ONE, &[0]), Part::Square(&[1], X, &[])], 2)
}

/// A strict fact and a weak one that add up to 0, and have so many terms.
pub fn opposite(strict: usize, weak: usize, monomials: usize) -> Move {
    close(&[strict], &[Part::Square(&[1], ONE, &[weak])], monomials)
}

/// Against `r² - x² = 0`, `r >= 0` and `x - r > 0`, by the sign of `x + r`.
pub fn absolute_value() -> Vec<Move> {
    vec![
        split(&[(R, 1), (X, 1)], Condition::Positive),
        close(&[2, 3], &[Part::Multiple(&[1], ONE, &[0])], 2),
        close(&[2], &[Part::Square(&[1], ONE, &[3]), Part::Square(&[2], ONE, &[1])], 2),
    ]
}

/// Against `1 - √2 >= 0`: that times `1 + √2` is -1.
pub fn root_2_exceeds_1() -> Move {
    Move::Close(
        Contradiction {
            field: with_root_2(),
            ..identity(&[], &[Part::Square(&[1, 1], ONE, &[2])], 1)
        }
        .into(),
    )
}

/// For `x` on `x >= 1`, or on `x <= 1`: a value that nothing beats, and one reached at a point.
pub fn extremum(text: &str, bound: Option<Algebraic>, best: Option<(i64, i64)>) -> Theorem {
    let bound = bound.map(|value| (value, vec![opposite(1, 0, 2)]));
    let best = best.map(|(value, x)| (whole(value), point(&[x], 1)));
    answer(text, InequalityClaim::Extremum { bound, best })
}
