//! Writes the identity that a sum-of-squares certificate proves.

use super::markup::{Markup, add, grouped};
use super::notation::Notation;
use sdpcert_engine::exact::{Number, Symmetric, Vector, combine};
use sdpcert_format::gram::{Gram, GramBlock, Role};
use sdpcert_format::sos::{SosProblem, Terms};

/// Writes a PSD `G` as `sum d l lᵀ` with positive `d`, one term `(d, l)` at a time.
///
/// Each row, less its share of the earlier terms, is either zero or the next `d · l`.
pub fn squares(gram: &Symmetric, size: usize) -> impl Iterator<Item = (Number, Vector)> {
    let mut found: Vec<(Number, Vector)> = Vec::new();
    (0..size).rev().filter_map(move |i| {
        let mut row: Vector = (0..=i).map(|j| (j, gram.entry(i, j))).collect();
        for (d, l) in &found {
            if let Ok(place) = l.binary_search_by_key(&i, |term| term.0) {
                let factor = -&(d * &l[place].1);
                l[..=place].iter().for_each(|(j, value)| row[*j].1.add_product(&factor, value));
            }
        }
        let d = row[i].1.clone();
        let inverse = d.inverse()?;
        let l = combine(row.iter().map(|(j, value)| (*j, value * &inverse)).collect());
        found.push((d, l));
        found.last().cloned()
    })
}

/// A name of ours, with a prime if a variable has it. No variable's name can hold a prime.
pub fn symbol(markup: Markup, sos: &SosProblem, name: &str) -> String {
    markup.variable(name) + if sos.variables.iter().any(|taken| taken == name) { "'" } else { "" }
}

/// The symbol of a summand's unknown part, and the polynomial that multiplies it.
fn symbols(markup: Markup, sos: &SosProblem, block: &GramBlock) -> Option<(String, String)> {
    let (letter, index) = match block.role {
        Role::Squares => ('s', 0),
        Role::Inequality(i) => ('s', i + 1),
        Role::Equality(j) => ('u', j + 1),
        Role::Bound => return None,
    };
    Some((symbol(markup, sos, &format!("{letter}_{index}")), factor(markup, sos, &block.weight)))
}

/// A polynomial as a factor of a product: empty if it is 1.
fn factor(markup: Markup, sos: &SosProblem, terms: &Terms) -> String {
    match markup.polynomial(&sos.variables, terms) {
        text if text == "1" => String::new(),
        text if text.starts_with('-') => format!("({text})"),
        text => grouped(text),
    }
}

/// `m (p - t) = s_0 + sum s_i g_i + sum u_j h_j`, with the polynomials written out.
pub fn identity(markup: Markup, sos: &SosProblem, gram: &Gram, minus_t: Option<String>) -> String {
    let polynomial = markup.polynomial(&sos.variables, &sos.polynomial);
    let mut left = add([polynomial].into_iter().chain(minus_t));
    let multiplier = factor(markup, sos, &sos.multiplier);
    if !multiplier.is_empty() {
        left = markup.product([multiplier, format!("({left})")]);
    }
    let summands = gram.blocks.iter().filter_map(|block| symbols(markup, sos, block));
    format!("{left} = {}", add(summands.map(|(symbol, weight)| markup.product([symbol, weight]))))
}

/// The symbol of a block's summand, and its terms: weighted squares, or one polynomial.
pub fn summand<'a>(
    notation: &'a Notation,
    sos: &'a SosProblem,
    block: &'a GramBlock,
    values: &'a Symmetric,
) -> Option<(String, Box<dyn Iterator<Item = String> + 'a>)> {
    let markup = notation.markup;
    let polynomial = move |coefficients: Vector| {
        let monomial = |j: usize| markup.monomial(&sos.variables, &block.monomials[j]);
        add(coefficients.iter().rev().map(|(j, c)| notation.multiple(c, monomial(*j))))
    };
    let (symbol, _) = symbols(markup, sos, block)?;
    if let Role::Equality(_) = block.role {
        let diagonal = values.0.iter().map(|((j, _), value)| (*j, value.clone()));
        return Some((symbol, Box::new([polynomial(diagonal.collect())].into_iter())));
    }
    let (open, close) = markup.pick(("(", ")"), ("\\bigl(", "\\bigr)"));
    let square = move |(d, l)| notation.multiple(&d, format!("{open}{}{close}^2", polynomial(l)));
    Some((symbol, Box::new(squares(values, block.monomials.len()).map(square))))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_singular_matrix_has_as_many_squares_as_its_rank() {
        // 2 (1, 0, 0)² + 3 (2, -1, 1)²
        let upper =
            [((0, 0), 14), ((0, 1), -6), ((0, 2), 6), ((1, 1), 3), ((1, 2), -3), ((2, 2), 3)];
        let gram = Symmetric(upper.map(|(at, value)| (at, Number::from(value))).to_vec());
        let first = vec![(0, 2.into()), (1, (-1).into()), (2, 1.into())];
        let expected = [(3.into(), first), (2.into(), vec![(0, Number::ONE)])];
        assert_eq!(squares(&gram, 3).collect::<Vec<_>>(), expected);
    }
}
