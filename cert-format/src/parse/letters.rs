//! The variables of a statement, and which of its names are products of them, as `ab` may be.

use super::grammar::OTHER_FUNCTIONS;
use super::names::{self, Written, pieces};
use super::spelling::{is_greek, stem};
use super::tree::{Function, Node};
use super::{Doubts, ReadError, limits};
use std::collections::{BTreeMap, BTreeSet};

/// For each written name, the indices of the variables and unknowns whose product it is.
pub(super) type Meanings<'n> = BTreeMap<&'n str, Vec<usize>>;

/// Words that nobody means as a product, even where their letters are variables.
const PROSE: [&str; 8] = ["or", "in", "is", "as", "at", "be", "not", "are"];

/// The variables, which are the listed ones or else the written ones, and what each name means.
pub(super) fn resolve<'n>(
    written: &Written<'n>,
    listed: Option<&[String]>,
    unknowns: &[String],
    doubts: &mut Doubts,
) -> Result<(Vec<String>, Meanings<'n>), ReadError> {
    let variables = match listed {
        Some(listed) => listed.to_vec(),
        None => inferred(written, unknowns)?,
    };
    let all = [&variables[..], unknowns].concat();
    limits::statement_variables(all.len())?;
    names::check_names(&all)?;
    written.check_exponents(&all, listed.is_some(), doubts)?;
    if listed.is_none() {
        written.doubt_e(&variables, doubts);
    }
    let indices: BTreeMap<_, _> = all.iter().map(String::as_str).zip(0..).collect();
    let index = |name: &str| indices.get(name).copied();
    let mut meanings = Meanings::new();
    for (&name, node) in &written.names {
        let factors = match index(name) {
            Some(index) => vec![index],
            None => {
                let factors: Option<_> = pieces(name).iter().map(|piece| index(piece)).collect();
                let factors =
                    factors.ok_or_else(|| node.refused("is not in the list of variables"))?;
                // With a variable `ab`, there are two ways to split `abc`.
                let has_word = substrings(name)
                    .any(|part| index(part).is_some() && names::could_be_product(part));
                if written.is_stray(name) && PROSE.contains(&name) {
                    return Err(names::stray(node));
                } else if has_word || is_greek(stem(name)) || is_function(name) {
                    return Err(names::run_together(node));
                }
                factors
            }
        };
        meanings.insert(name, factors);
    }
    Ok((variables, meanings))
}

fn substrings(name: &str) -> impl Iterator<Item = &str> {
    (0..name.len())
        .flat_map(move |start| (start..=name.len()).filter_map(move |end| name.get(start..end)))
}

/// The single letters with their indices, and the longer names that are no products.
fn inferred(written: &Written, unknowns: &[String]) -> Result<Vec<String>, ReadError> {
    let unknowns: BTreeSet<_> = unknowns.iter().map(String::as_str).collect();
    let is_known = |piece: &String| written.count(piece) > 0 || unknowns.contains(piece.as_str());
    let products = written.names.keys().map(|name| pieces(name)).filter(|pieces| pieces.len() > 1);
    let factors: BTreeSet<_> = products.flatten().collect();
    let mut variables = Vec::new();
    for (&name, node) in &written.names {
        // A LaTeX command, with its index, is one letter.
        let pieces = if node.text.starts_with('\\') { Vec::new() } else { pieces(name) };
        let is_product = pieces.len() > 1 && pieces.iter().all(is_known);
        if is_product || unknowns.contains(name) {
            continue;
        }
        check_variable(name, node, written, factors.contains(name))?;
        let is_doubtful = match &pieces[..] {
            [first, _, ..] if first.contains('_') => is_known(first),
            [_, _, ..] if !is_greek(stem(name)) => {
                pieces.iter().any(is_known) || are_neighbours(&pieces)
            }
            _ => false,
        };
        if is_doubtful {
            return Err(names::run_together(node));
        }
        variables.push(name.to_owned());
        limits::statement_variables(variables.len())?;
    }
    names::sort(&mut variables);
    Ok(variables)
}

/// Refuses what is more likely prose, a function or a constant. `is_factor` says that the name is
/// also a letter of another.
fn check_variable(
    name: &str,
    node: &Node,
    written: &Written,
    is_factor: bool,
) -> Result<(), ReadError> {
    let uses = written.uses(name);
    if is_function(name)
        || uses.called > 0
            && names::could_be_product(name)
            && !name.contains('_')
            && !is_greek(stem(name))
    {
        Err(node.refused(
            "is no function here: there are `sqrt(x)`, `cbrt(x)`, `root(x, n)`, `abs(x)`, `min(x, y)`, `max(x, y)`, `exp`, `log`, `sin`, `cos`, `tan`, `atan`, `sinh`, `cosh` and `tanh`",
        ))
    } else if uses.called == uses.all && !is_factor
        || name.starts_with(names::BIG_OPERATORS)
        || name == "Sigma"
    {
        Err(names::function(node))
    } else if written.is_stray(name) {
        Err(names::stray(node))
    } else if name.eq_ignore_ascii_case("pi") || name == "π" {
        Err(node.refused(
            "is not algebraic: bound it by hypotheses, and list all names after `variables`",
        ))
    } else {
        Ok(())
    }
}

fn is_function(name: &str) -> bool {
    let word = stem(name).to_lowercase();
    word.starts_with("sqrt")
        || word.len() > 2 && (Function::named(&word).is_some() || OTHER_FUNCTIONS.contains(&&*word))
}

/// Whether the pieces are a pair, or as close in the alphabet as the variables in `abd` and `xyz`.
fn are_neighbours(pieces: &[String]) -> bool {
    const FURTHEST: u32 = 5;
    let letters = || pieces.iter().filter_map(|piece| piece.chars().next()).map(u32::from);
    let spread = letters().max().zip(letters().min()).map(|(last, first)| last - first);
    pieces.len() == 2 || spread <= Some(FURTHEST)
}
