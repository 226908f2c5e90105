//! The Positivstellensatz: an identity that shows some facts to contradict each other.
//!
//! ```text
//! m + sum s_i g_i + sum u_j h_j = 0
//! ```
//!
//! Where the facts hold, `m` is positive, each `g_i` nonnegative and each `h_j` zero. The `s_i` are
//! sums of squares. So the left side is positive there, and there is no such place.

use super::multivariate::{self, Multivariate, WORDS_PER_TERM, Work, trimmed};
use super::{Condition, Fact, System};
use crate::expression::Expression;
use crate::malformed;
use crate::model::{MAX_PARTS, Model, Part};
use crate::parse::Cause;
use crate::problem::{Block, Constraint, Objective, Position, Problem};
use crate::sos::Monomial;
use num_rational::BigRational;
use num_traits::Zero;
use std::collections::{BTreeMap, BTreeSet};

/// The shape of an identity. Facts are named by their index in the present case, and may repeat.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Identity {
    /// The factors of `m`: facts `p > 0`, which give `p`, and facts `p != 0`, which give `p²`.
    pub strict: Vec<usize>,
    /// The other summands.
    pub summands: Vec<Summand>,
}

/// A product of facts, times a polynomial with unknown coefficients.
///
/// If one of the facts is an equation, that polynomial is any combination `uᵀ v` of the basis `v`.
/// Otherwise each fact is `p > 0` or `p >= 0`, and it is the sum of squares `vᵀ G v` with `G` PSD.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Summand {
    /// The facts whose polynomials are multiplied.
    pub facts: Vec<usize>,
    /// `v`.
    pub basis: Vec<Multivariate>,
}

impl Identity {
    /// The program whose matrix side has the coefficients that make the identity true as its points.
    ///
    /// It has one block for each summand, and one equation for each monomial in the variables that
    /// are not [constants](System::constant). Those go into the data.
    pub fn model(&self, case: &System, work: &mut Work) -> Result<Model, Cause> {
        work.spend(case.auxiliaries.iter().map(Expression::size).sum())?;
        let mut equations = Equations::new(case);
        let mut strict = Vec::new();
        for &index in &self.strict {
            let Fact { polynomial, condition } = fact(case, index)?;
            match condition {
                Condition::Positive => strict.push(polynomial),
                Condition::Nonzero => strict.extend([polynomial, polynomial]),
                _ => return Err(malformed!("fact {} is not strict", index + 1)),
            }
        }
        for (monomial, c) in work.product(strict)? {
            equations.of(monomial).rhs = (-c).into();
        }
        let blocks = self.summands.iter().enumerate();
        let blocks = blocks.map(|(block, summand)| summand.add_to(&mut equations, block, work));
        let blocks = blocks.collect::<Result<Vec<_>, _>>()?;
        equations.finish(&blocks, work)
    }
}

impl Summand {
    /// Puts the summand into the equations as a block, and returns the kind of that.
    fn add_to(
        &self,
        equations: &mut Equations,
        block: usize,
        work: &mut Work,
    ) -> Result<Block, Cause> {
        let case = equations.case;
        let facts = self.facts.iter().map(|&index| fact(case, index));
        let facts = facts.collect::<Result<Vec<_>, _>>()?;
        let has = |condition| facts.iter().any(|fact| fact.condition == condition);
        let is_multiple = has(Condition::Zero);
        if !is_multiple && has(Condition::Nonzero) {
            return Err(malformed!("summand {} has a factor of unknown sign", block + 1));
        }
        self.basis.iter().try_for_each(|v| multivariate::validate(v, case.variables()))?;
        let weight = work.product(facts.iter().map(|fact| &fact.polynomial))?;
        let mut add = |row, column, terms: Multivariate| {
            for (monomial, c) in terms {
                equations.of(monomial).matrix.push((Position { block, row, column }, c.into()));
            }
        };
        for (row, v) in self.basis.iter().enumerate() {
            let weighted = work.dot([(v, &weight)])?;
            if is_multiple {
                add(row, row, weighted);
                continue;
            }
            for (column, w) in self.basis.iter().enumerate().skip(row) {
                // A zero polynomial has no term to pay for.
                work.spend(WORDS_PER_TERM)?;
                add(row, column, work.dot([(&weighted, w)])?);
            }
        }
        Ok(if is_multiple { Block::Free(self.basis.len()) } else { Block::Psd(self.basis.len()) })
    }
}

fn fact(case: &System, index: usize) -> Result<&Fact, Cause> {
    case.facts.get(index).ok_or_else(|| malformed!("a fact is named that the case does not have"))
}

/// For each monomial in the constants, its share of the equation of each monomial in the rest.
struct Equations<'a> {
    case: &'a System,
    is_constant: Vec<bool>,
    parts: BTreeMap<Monomial, BTreeMap<Monomial, Constraint>>,
}

impl<'a> Equations<'a> {
    fn new(case: &'a System) -> Self {
        let is_constant = (0..case.variables()).map(|i| case.constant(i).is_some()).collect();
        Self { case, is_constant, parts: BTreeMap::new() }
    }

    /// The equation in which the coefficients of a monomial are compared.
    fn of(&mut self, monomial: Monomial) -> &mut Constraint {
        let [constants, rest] = [true, false].map(|wanted| {
            let exponents = monomial.iter().zip(&self.is_constant);
            trimmed(exponents.map(|(&k, &is)| if is == wanted { k } else { 0 }).collect())
        });
        self.parts.entry(constants).or_default().entry(rest).or_insert_with(empty)
    }

    fn finish(mut self, blocks: &[Block], work: &mut Work) -> Result<Model, Cause> {
        let monomials: BTreeSet<_> =
            self.parts.values().flat_map(BTreeMap::keys).cloned().collect();
        let rational = self.parts.remove(&Vec::new()).unwrap_or_default();
        Cause::limit(self.parts.len(), MAX_PARTS, "the number of irrational parts")?;
        let mut problem = |mut rows: BTreeMap<Monomial, Constraint>| {
            work.spend((blocks.len() + monomials.len()) * WORDS_PER_TERM)?;
            let constraints = monomials.iter().map(|w| rows.remove(w).unwrap_or_else(empty));
            let (blocks, objective) = (blocks.to_vec(), Objective::default());
            Ok(Problem { blocks, objective, constraints: constraints.collect() })
        };
        let mut model = Model::from(problem(rational)?);
        for (constants, rows) in self.parts {
            let powers = constants.into_iter().enumerate().filter(|&(_, k)| k > 0);
            let powers = powers.filter_map(|(i, k)| {
                Some(Expression::Power(self.case.constant(i)?.clone().into(), k))
            });
            let factor = Expression::Product(powers.collect());
            model.parts.push(Part { factor, problem: problem(rows)? });
        }
        Ok(model)
    }
}

/// `0 = 0`.
fn empty() -> Constraint {
    Constraint { matrix: Vec::new(), rhs: BigRational::zero() }
}
