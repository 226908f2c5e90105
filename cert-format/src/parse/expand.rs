//! Evaluates a syntax tree as a polynomial.

use super::ReadError;
use super::expansion::{Expander, Expansion, as_constant, constant, negated, reciprocal};
use super::tree::{Join, Kind, Node};
use crate::malformed;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive};

impl Expander {
    /// The polynomial in which each name is a variable.
    pub fn polynomial<'n>(&mut self, node: &'n Node) -> Result<Expansion<&'n str>, ReadError> {
        match &node.kind {
            Kind::Number(value) => {
                self.forgive(node.text);
                Ok(constant((**value).clone()))
            }
            Kind::Group(inner) => self.polynomial(inner),
            Kind::Sum(terms) => terms.iter().try_fold(Expansion::new(), |mut sum, (sign, term)| {
                let value = self.polynomial(term)?;
                let value = if sign.negative { negated(value) } else { value };
                self.add(&mut sum, value).map_err(|cause| cause.at(term.line))?;
                Ok(sum)
            }),
            Kind::Product(factors) => {
                node.check_roots(&mut self.doubts, |base| !base.has_names())?;
                let mut product = None;
                for (join, factor) in factors {
                    let (mut value, at) = (self.polynomial(factor)?, node.blame());
                    if *join == Join::Over {
                        value = reciprocal(&value).map_err(&at)?;
                    }
                    product = Some(match product {
                        Some(product) => self.multiply(&product, &value).map_err(&at)?,
                        None => value,
                    });
                }
                Ok(product.unwrap_or_default())
            }
            Kind::Power(parts) => {
                let (base, exponent) = (self.polynomial(&parts[0])?, self.polynomial(&parts[1])?);
                let Some(exponent) = as_constant(&exponent).filter(BigRational::is_integer) else {
                    return Err(node.blame()(malformed!("an exponent must be a whole number")));
                };
                let base = if exponent.is_negative() { reciprocal(&base) } else { Ok(base) };
                let exponent = exponent.numer().magnitude().to_usize().unwrap_or(usize::MAX);
                base.and_then(|base| self.raise(&base, exponent)).map_err(node.blame())
            }
            Kind::Name(name) => {
                self.forgive(node.text);
                Ok(Expansion::from([(vec![name.as_str()], BigRational::one())]))
            }
            Kind::Call(..)
            | Kind::Entry(..)
            | Kind::Indexed(..)
            | Kind::Matrix(_)
            | Kind::Spaced(_) => {
                Err(node.refused("is no part of a polynomial: see `sdpcert inequality`"))
            }
        }
    }
}
