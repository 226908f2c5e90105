//! Problems and polynomials as text that reads back to the same value.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use sdpcert_kernel::question::{Block, Entries, Isolated, Position, Problem, SosProblem, Terms};
use std::fmt;

/// The `.sdp` text of the matrix side.
pub(super) fn write_problem(f: &mut fmt::Formatter, problem: &Problem) -> fmt::Result {
    for (index, block) in problem.blocks.iter().enumerate() {
        let keyword = match block {
            Block::Psd(_) => "psd",
            Block::Nonnegative(_) => "nonnegative",
            Block::Free(_) => "free",
        };
        writeln!(f, "{keyword} {} {}", block_name(problem, index), block.size())?;
    }
    let objective = &problem.objective;
    if *objective != Default::default() {
        let (keyword, sign) = if objective.negated { ("minimise", -1) } else { ("maximise", 1) };
        let constant = (objective.constant.clone(), String::new());
        writeln!(
            f,
            "{keyword} {}",
            sum(product(problem, &objective.matrix, sign).chain([constant]))
        )?;
    }
    for constraint in &problem.constraints {
        writeln!(f, "{} = {}", sum(product(problem, &constraint.matrix, 1)), constraint.rhs)?;
    }
    Ok(())
}

/// `X` for a single block, and otherwise `X1`, `X2` and so on.
fn block_name(problem: &Problem, block: usize) -> String {
    match problem.blocks.len() {
        1 => "X".into(),
        _ => format!("X{}", block.saturating_add(1)),
    }
}

/// The terms of `sign · <matrix, X>`.
fn product<'a>(
    problem: &'a Problem,
    matrix: &'a Entries,
    sign: i8,
) -> impl Iterator<Item = (BigRational, String)> {
    matrix.iter().map(move |&(Position { block, row, column }, ref value)| {
        let (name, i, j) =
            (block_name(problem, block), row.saturating_add(1), column.saturating_add(1));
        let entry = match problem.blocks.get(block) {
            Some(Block::Psd(_)) => format!("{name}[{i},{j}]"),
            _ => format!("{name}[{i}]"),
        };
        (value * BigInt::from(if row == column { sign } else { 2 * sign }), entry)
    })
}

/// The variables, the polynomial, and the options, one to a line.
pub(super) fn write_squares(f: &mut fmt::Formatter, sos: &SosProblem) -> fmt::Result {
    let show = |terms| polynomial(terms, &sos.variables);
    writeln!(f, "variables {}", sos.variables.join(", "))?;
    writeln!(f, "{}", show(&sos.polynomial))?;
    if sos.has_multiplier() {
        writeln!(f, "multiplier {}", show(&sos.multiplier))?;
    }
    for (constraints, relation) in [(&sos.inequalities, ">="), (&sos.equalities, "=")] {
        for terms in constraints {
            writeln!(f, "subject to {} {relation} 0", show(terms))?;
        }
    }
    writeln!(f, "degree {}", sos.degree)?;
    if sos.lower_bound {
        writeln!(f, "lower bound")?;
    }
    Ok(())
}

/// A polynomial in variables of these names, such as `x^2 - 1/3*x*y + 1`.
pub fn polynomial(terms: &Terms, names: &[String]) -> String {
    sum(terms.iter().rev().map(|(monomial, value)| {
        let powers = names.iter().zip(monomial).filter_map(|(name, exponent)| match exponent {
            0 => None,
            1 => Some(name.clone()),
            _ => Some(format!("{name}^{exponent}")),
        });
        (value.clone(), powers.collect::<Vec<_>>().join("*"))
    }))
}

/// The polynomial of a root, in a variable of this name.
pub fn isolated_polynomial(root: &Isolated, name: &str) -> String {
    let terms = (0..).zip(&root.polynomial).map(|(power, c)| (vec![power], c.clone().into()));
    polynomial(&terms.collect(), &[name.to_owned()])
}

/// A sum of multiples of names. The empty name stands for 1.
pub(super) fn sum(terms: impl Iterator<Item = (BigRational, String)>) -> String {
    let mut text = String::new();
    for (value, name) in terms.filter(|(value, _)| !value.is_zero()) {
        text += match (text.is_empty(), value.is_negative()) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        };
        text += &match value.abs() {
            size if name.is_empty() => size.to_string(),
            size if size.is_one() => name,
            size => format!("{size}*{name}"),
        };
    }
    if text.is_empty() { "0".into() } else { text }
}
