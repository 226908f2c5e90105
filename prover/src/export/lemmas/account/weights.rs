//! A bound on the user's objective, as a weighted sum of the lines of the user's file.
//!
//! For any `X` and `y`, `b·y - <C, X> = <Z, X> - Σ y_k (<A_k, X> - b_k)`. So if the file states the
//! matrix side, its equation `k` has the weight `-y_k`; and if it states the lmi side, where the last
//! sum vanishes, each row of `Z` has its weight in `X`.

use crate::export::join;
use crate::export::lemmas::sheet::{Sheet, Weighted};
use crate::export::lemmas::{Fact, Lemmas};
use crate::export::notation::Notation;
use sdpcert_engine::exact::{Number, dense};
use sdpcert_engine::face::Element;
use sdpcert_format::lemma::Evidence;
use sdpcert_format::problem::{Block, Side};
use std::collections::BTreeMap;

/// A weight with more characters than this is given as a decimal. The point below has it exactly.
const LONGEST_EXACT: usize = 40;
/// The weights of a line with more rows than this are left to the point below.
const MOST_ROWS: usize = 6;

/// Writes the sum, if a feasible point of the other side bounds a file whose lines are known.
pub fn write<S: Sheet>(lemmas: &Lemmas, sheet: &mut S) {
    let legend = &lemmas.model.legend;
    let is_bound = |fact: &&Fact| {
        fact.lemma.side != legend.side && matches!(fact.lemma.evidence, Evidence::Attains { .. })
    };
    let Some(fact) = lemmas.facts.iter().find(is_bound) else { return };
    let (Some(point), Some(value)) = (&fact.point, fact.value_at_point()) else { return };
    if legend.sources.is_empty() {
        return;
    }
    let notation = lemmas.notation(S::MARKUP, fact);
    let value = S::math(short(&notation, &value));
    let difference = match legend.side == fact.program.maximising() {
        true => format!("the bound {value} minus the objective"),
        false => format!("the objective minus the bound {value}"),
    };
    let is_in_a_cone = |block| !matches!(lemmas.model.problem.blocks[block], Block::Free(_));
    let cones = (0..legend.variables.len())
        .filter_map(|block| legend.variable_in_x(block).filter(|_| is_in_a_cone(block)))
        .map(|variable| S::math(S::MARKUP.variable(&variable.name)));
    let rest = match join(cones, ", ") {
        names if names.is_empty() => names,
        names => format!(
            " The sum also has the inner product of {names} with the PSD matrix {} that is given below.",
            S::math("Z".into())
        ),
    };
    sheet.heading(
        "Why the bound holds",
        &format!(
            "for all values of the variables, {difference} is a weighted sum over the lines below. An \
             inequality counts as its larger side minus its smaller, and an equation as its left side minus \
             its right.{rest} At a feasible point, no term is negative."
        ),
    );
    let matrix = S::math(if legend.side == Side::Lmi { "X" } else { "Z" }.into());
    let lines = weights(lemmas, fact, point).into_iter().map(|(line, rows)| {
        let is_matrix = lemmas.names.is_semidefinite(line, &lemmas.model.problem);
        let weight = match &rows[..] {
            _ if is_matrix => {
                format!("the PSD matrix {matrix} for this line, below")
            }
            [weight] => S::math(short(&notation, weight)),
            _ if rows.len() > MOST_ROWS => format!("one for each of its {} rows", rows.len()),
            _ => {
                let each = rows.iter().map(|weight| S::math(short(&notation, weight)));
                format!("by rows, {}", join(each, ", "))
            }
        };
        // A matrix often goes on over further lines, so its first says little.
        Weighted { line, weight, text: lemmas.line(line).filter(|_| !is_matrix) }
    });
    sheet.weighted(lines);
}

/// For each line with some weight, the weights of its rows.
fn weights(lemmas: &Lemmas, fact: &Fact, point: &Element) -> BTreeMap<usize, Vec<Number>> {
    let blocks: Vec<Vec<Number>> = match point {
        Element::Span(y) => vec![dense(y, fact.program.a.len()).iter().map(|y| -y).collect()],
        Element::Annihilator(x) => (fact.program.split(x).zip(&fact.program.blocks))
            .map(|(x, (block, _))| (0..block.size()).map(|k| x.entry(k, k)).collect())
            .collect(),
    };
    let mut lines = BTreeMap::<usize, Vec<Number>>::new();
    for source in &lemmas.model.legend.sources {
        let rows = blocks.get(source.block).into_iter().flatten().skip(source.first);
        lines.entry(source.line).or_default().extend(rows.take(source.count).cloned());
    }
    lines.retain(|_, rows| rows.iter().any(|weight| !weight.is_zero()));
    lines
}

fn short(notation: &Notation, value: &Number) -> String {
    let (exact, markup) = (notation.number(value), notation.markup);
    match exact.len() <= LONGEST_EXACT {
        true => exact,
        false => format!("{} {}", markup.pick("~", "\\approx"), markup.decimal(value)),
    }
}
