//! Says what the lemmas about a Gram problem prove of its polynomial.

use super::conclusion::Wording;
use super::numeral::{listed, optimum};
use super::program::{BOTH, bounds, field, summarised};
use sdpcert_format::print::polynomial;
use sdpcert_format::read::could_be_product;
use sdpcert_kernel::budget::Budget;
use sdpcert_kernel::program::{Property, Summary};
use sdpcert_kernel::proof::Claim;
use sdpcert_kernel::question::{SosProblem, Terms};
use sdpcert_kernel::rejection::Result;

/// Past this many terms, only the [`LEADING_TERMS`] of a polynomial are shown.
const SHOWN_TERMS: usize = 40;
/// Enough terms to recognise a polynomial by.
const LEADING_TERMS: usize = 3;

pub fn word(sos: &SosProblem, summary: &Summary, budget: &Budget) -> Result<Wording> {
    let mut wording = summarised(summary, sentence(sos, summary, budget)?);
    wording.claim = match summary.claim {
        Claim::Feasible => "sos",
        Claim::Infeasible => "not-sos",
        _ => wording.claim,
    };
    if sos.variables.iter().any(|name| could_be_product(name)) {
        let names: Vec<_> = sos.variables.iter().map(|name| format!("`{name}`")).collect();
        let noun = if names.len() == 1 { "only variable is" } else { "variables are" };
        wording.sentence += &format!(" The {noun} {}.", listed(&names));
    }
    Ok(wording)
}

fn sentence(sos: &SosProblem, summary: &Summary, budget: &Budget) -> Result<String> {
    let show = |terms: &Terms| match terms.len() {
        0..=SHOWN_TERMS => polynomial(terms, &sos.variables),
        all => {
            let leading = polynomial(&terms[all - LEADING_TERMS..].to_vec(), &sos.variables);
            format!("{leading} + ... [{all} terms]")
        }
    };
    // No variable's name can hold a prime.
    let t = if sos.variables.iter().any(|name| name == "t") { "t'" } else { "t" };
    let mut left = show(&sos.polynomial);
    if sos.lower_bound {
        left = format!("{left} - {t}");
    }
    if sos.has_multiplier() {
        left = format!("({}) * ({left})", show(&sos.multiplier));
    }
    let mut form = "a sum of squares of real polynomials".to_owned();
    for g in &sos.inequalities {
        form += &format!(", plus a sum of squares times ({})", show(g));
    }
    for h in &sos.equalities {
        form += &format!(", plus a multiple of ({})", show(h));
    }
    if sos.degree_is_a_limit() {
        form += &format!(", with every summand of degree at most {}", sos.degree);
    }
    let constants = format!("real constant {t} for which {left} is {form}");
    Ok(match (summary.claim, &summary.properties[..], summary.bounds(&BOTH)) {
        (_, [(_, Property::Feasible { rank, max_rank })], _) => {
            let highest = if *max_rank { ", the highest possible," } else { "" };
            let field = field(&summary.lemmas[0].numbers.rur);
            format!(
                "The polynomial {left} is {form}; it has a Gram matrix of rank {rank}{highest} {field}."
            )
        }
        (Claim::Infeasible, ..) if sos.lower_bound => format!("There is no {constants}."),
        (Claim::Infeasible, ..) => format!("The polynomial {left} cannot be written as {form}."),
        (Claim::Optimal, _, [Some(value), _]) => {
            format!("There is a greatest {constants}, and it is {}.", optimum(value, budget)?)
        }
        _ => match bounds(summary, budget)? {
            [Some(lower), Some(upper)] => format!(
                "There is a {constants}, such that {t} >= {lower}; and there is none with {t} > {upper}."
            ),
            [Some(lower), None] => format!("There is a {constants}, such that {t} >= {lower}."),
            [None, upper] => {
                format!(
                    "Every {constants}, if there is one, is at most {}.",
                    upper.unwrap_or_default()
                )
            }
        },
    })
}
