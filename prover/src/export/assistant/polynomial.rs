//! That a polynomial is not negative, or not below a bound, from its sum of squares.

use super::claim::combination;
use super::cone::{dense, dot, squares, written};
use super::script::{Known, Product, Script, one, sign};
use super::side::identifiers;
use super::theorem::Theorem;
use crate::export::lemmas::Fact;
use sdpcert_format::gram::{Gram, GramBlock, Role};
use sdpcert_format::lower::Lower;
use sdpcert_format::sos::{Monomial, SosProblem, Terms};
use sdpcert_kernel::budget::Budget;
use sdpcert_kernel::question::{Comparison, Expression, Formula, Relation};
use sdpcert_kernel::rejected;
use sdpcert_kernel::rejection::Result;

/// The theorem for a lemma whose point has the Gram matrices.
pub fn theorem(sos: &SosProblem, gram: &Gram, fact: &Fact, budget: &Budget) -> Result<Theorem> {
    let point = fact.point.as_ref().ok_or_else(|| rejected!("it has no Gram matrix"))?;
    let (matrix, reached) = (fact.matrix_at(point), fact.value_at_point().unwrap_or_default());
    // A rounder bound follows only if the multiplier is known to be positive.
    let bound = fact.value.clone().filter(|_| !sos.has_multiplier()).unwrap_or(reached.clone());
    let known = |name: &str, all: &[Terms], relation| {
        Vec::from_iter((1..).zip(all).map(|(n, p): (usize, _)| Known {
            proof: format!("{name}{n}").into(),
            comparison: sign(polynomial(p), relation),
        }))
    };
    let inequalities = known("h", &sos.inequalities, Relation::AtLeast);
    let equalities = known("eq", &sos.equalities, Relation::Equal);

    let names = identifiers([&sos.variables[..], &["r".into()]].concat());
    Script::run((&fact.lemma.field.rur.lower(), &names), budget, |script| {
        let (mut summands, mut first) = (Vec::new(), 0);
        for GramBlock { role, monomials, .. } in &gram.blocks {
            let v = Vec::from_iter(monomials.iter().map(|it| monomial(it).unwrap_or_else(one)));
            if let Role::Equality(j) = *role {
                let u = Vec::from_iter((first..first + v.len()).map(|i| matrix.entry(i, i)));
                summands.push((Product::of(&equalities[j]), dot(written(&u, script), &v)));
            } else if *role != Role::Bound {
                for square in squares(dense(&matrix, first, v.len()))? {
                    let mut weight = script.positive(&square.weight)?;
                    if let Role::Inequality(i) = *role {
                        weight = weight.times(&inequalities[i]);
                    }
                    summands.push((weight, dot(written(&square.vector, script), &v)));
                }
            }
            first += v.len();
        }
        if !(&reached - &bound).is_zero() {
            summands.push((script.positive(&(&reached - &bound))?, one()));
        }
        let (left, right) = (polynomial(&sos.polynomial), script.number(&bound));
        let goal = if sos.has_multiplier() {
            let less = (!bound.is_zero()).then(|| Expression::Negation(right.into()));
            let excess = Expression::Sum([left].into_iter().chain(less).collect());
            sign(Expression::Product(vec![polynomial(&sos.multiplier), excess]), Relation::AtLeast)
        } else {
            Comparison { left, relation: Relation::AtLeast, right }
        };
        let proof = script.by_identity(Some(&goal), Product::unit(), summands)?;
        Ok(Theorem {
            name: "certified",
            given: (0..sos.variables.len()).collect(),
            hypotheses: inequalities
                .iter()
                .chain(&equalities)
                .cloned()
                .map(Known::hypothesis)
                .collect(),
            conclusions: vec![(Formula::Comparison(goal).into(), proof)],
            ..Theorem::default()
        })
    })
}

fn polynomial(p: &Terms) -> Expression {
    combination(p.iter().rev().map(|(powers, c)| (c.clone(), monomial(powers))))
}

/// Nothing, for the monomial 1.
fn monomial(exponents: &Monomial) -> Option<Expression> {
    let powers = exponents.iter().enumerate().filter(|(_, k)| **k > 0).map(|(v, &k)| match k {
        1 => Expression::Variable(v),
        _ => Expression::Power(Expression::Variable(v).into(), k),
    });
    Some(Expression::Product(powers.collect())).filter(|it| !it.operands().is_empty())
}
