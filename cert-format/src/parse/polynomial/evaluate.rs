//! Expands the trees of a question into its polynomials.

use super::Question;
use crate::malformed;
use crate::parse::expansion::{Expander, Expansion, constant, negated};
use crate::parse::parser::within;
use crate::parse::tree::Node;
use crate::parse::{Cause, Doubts, ReadError, limits};
use num_rational::BigRational;
use num_traits::One;
use sdpcert_kernel::question::{SosProblem, Terms};

impl Question<'_> {
    pub fn evaluate(&self, doubts: &mut Doubts) -> Result<SosProblem, ReadError> {
        if self.polynomial.is_empty() {
            return Err(malformed!("there is no polynomial").into());
        }
        let (mut expander, mut polynomial) = (Expander::default(), Expansion::new());
        expander.doubts = Doubts::lenient();
        for (tree, origin) in &self.polynomial {
            let line = expander.polynomial(tree).map_err(within(*origin))?;
            expander.add(&mut polynomial, line).map_err(|cause| cause.at(tree.line))?;
        }
        let multiplier = match &self.multiplier {
            Some((tree, origin)) => expander.polynomial(tree).map_err(within(*origin))?,
            None => constant(BigRational::one()),
        };
        if multiplier.is_empty() {
            return Err(malformed!("the multiplier is zero").into());
        }
        let (mut inequalities, mut equalities) = (Vec::new(), Vec::new());
        for (chain, origin) in &self.constraints {
            for (left, relation, right) in chain.comparisons() {
                let difference = difference(&mut expander, left, right).map_err(within(*origin))?;
                match relation {
                    '=' => equalities.push(difference),
                    '≥' => inequalities.push(difference),
                    '≤' => inequalities.push(negated(difference)),
                    _ => return Err(within(*origin)(chain.refused(NOT_CLOSED))),
                }
            }
        }

        let constraints = || inequalities.iter().chain(&equalities);
        let monomials = || {
            [&polynomial, &multiplier].into_iter().chain(constraints()).flat_map(Expansion::keys)
        };
        doubts.absorb(expander.doubts, false);
        let variables = self.variables(&monomials().flatten().copied().collect(), doubts)?;
        let exponents = monomials().count().saturating_mul(variables.len());
        Cause::limit(exponents, limits::ENTRIES, "the number of terms times that of variables")?;

        // Without constraints, no higher degree than that of the left side can help.
        let left = degree(&polynomial) + degree(&multiplier);
        let default =
            constraints().map(degree).max().map_or(left, |most| most.max(left).next_multiple_of(2));
        let degree = limits::degree(self.degree.unwrap_or(default))?;
        Ok(SosProblem {
            polynomial: terms(&polynomial, &variables),
            multiplier: terms(&multiplier, &variables),
            inequalities: inequalities.iter().map(|g| terms(g, &variables)).collect(),
            equalities: equalities.iter().map(|h| terms(h, &variables)).collect(),
            degree: u32::try_from(degree).unwrap_or(u32::MAX),
            lower_bound: self.lower_bound,
            variables,
        })
    }
}

const NOT_CLOSED: &str =
    "is no constraint for a sum of squares: write `>=`, `<=` or `=`, or use `sdpcert inequality`";

fn difference<'n>(
    expander: &mut Expander,
    left: &'n Node,
    right: &'n Node,
) -> Result<Expansion<&'n str>, ReadError> {
    let (mut difference, subtrahend) = (expander.polynomial(left)?, expander.polynomial(right)?);
    expander.add(&mut difference, negated(subtrahend)).map_err(|cause| cause.at(left.line))?;
    Ok(difference)
}

fn degree(expression: &Expansion<&str>) -> usize {
    expression.keys().map(Vec::len).max().unwrap_or(0)
}

fn terms(expression: &Expansion<&str>, variables: &[String]) -> Terms {
    let term = |(monomial, value): (&Vec<&str>, &BigRational)| {
        let exponent = |variable: &String| {
            let from_first = &monomial[monomial.partition_point(|name| **name < **variable)..];
            from_first.iter().map_while(|name| (name == variable).then_some(1)).sum()
        };
        (variables.iter().map(exponent).collect(), value.clone())
    };
    let mut terms: Terms = expression.iter().map(term).collect();
    terms.sort_by(|a, b| a.0.cmp(&b.0));
    terms
}
