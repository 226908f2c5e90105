//! A LaTeX page with the statement, the exact solution, and how to check it.

use super::document::{document, formulas, inline, sentence, table};
use super::markup::Markup;
use super::notation::Notation;
use super::table::Table;
use super::{Evaluated, Origin, put, squares};
use sdpcert_engine::exact::{Symmetric, bridge, dense};
use sdpcert_format::certificate::{Claim, Direction};
use sdpcert_format::problem::{Block, Side};

pub const NOTATION: &str = r"The \emph{matrix side} of the program asks for a positive
semidefinite $X$ with $\langle A_k, X\rangle = b_k$ for all $k$. Its \emph{lmi side} asks for a $y$
that makes $Z = \sum_k y_k A_k - C$ positive semidefinite.";

/// A whole document, for pdflatex.
pub fn latex(evaluated: &Evaluated, origin: &Origin) -> String {
    let notation = Notation::new(Markup::Latex, evaluated.field());
    let mut text = String::new();
    if evaluated.sos.is_none() {
        put!(text, "{NOTATION}\n");
    }
    let field = notation.field(inline);
    put!(text, "\\paragraph{{Field.}} All numbers lie in {field}.\n");
    text += &identity(evaluated, &notation).unwrap_or_else(|| points(evaluated, &notation));
    text += &steps(evaluated, &notation);
    document(&statement(evaluated), &text, &evaluated.verified.clone().into(), origin)
}

/// The checker's sentence, with its polynomials set as formulas.
fn statement(evaluated: &Evaluated) -> String {
    let mut formulas = Vec::new();
    if let Some((sos, _)) = &evaluated.sos {
        formulas.extend(
            sos.polynomials()
                .map(|terms| (sos.show(terms), Markup::Latex.polynomial(&sos.variables, terms))),
        );
    }
    if let Claim::Optimal { polynomial, .. } = &evaluated.certificate.claim {
        let p = bridge::polynomial(polynomial);
        let [plain, latex] = [Markup::Plain, Markup::Latex]
            .map(|markup| markup.univariate("v", p.coefficients_asc()));
        formulas.extend([(plain, latex), ("v".to_owned(), "v".to_owned())]);
    }
    sentence(evaluated.verified.sentence(), formulas)
}

/// The sum of squares, if the certificate has one.
fn identity(evaluated: &Evaluated, notation: &Notation) -> Option<String> {
    let ((sos, gram), x) = (evaluated.sos.as_ref()?, evaluated.x.as_ref()?);
    let identity = squares::identity(notation, sos, &gram.blocks, evaluated.sos_bound().as_ref());
    let mut text =
        format!("\\paragraph{{Identity.}} We have\n\n{}\nwhere\n\n", formulas([identity]));
    for (block, values) in gram.blocks.iter().zip(x) {
        let Some((symbol, terms)) = squares::summand(notation, sos, block, values) else {
            continue;
        };
        let starts = [format!("{symbol} = ")]
            .into_iter()
            .chain(std::iter::repeat("\\qquad {} + ".to_owned()));
        text += &formulas(starts.zip(terms).map(|(start, term)| start + &term));
    }
    Some(text + "\n")
}

fn points(evaluated: &Evaluated, notation: &Notation) -> String {
    let mut text = String::new();
    if let Some(x) = &evaluated.x {
        put!(
            text,
            "\\paragraph{{Solution of the matrix side.}} Entries that are not given \
             are 0 or follow by symmetry.\n"
        );
        let several = x.len() > 1;
        let blocks =
            (1..).zip(x).zip(&evaluated.problem.blocks).flat_map(|((b, values), &block)| {
                matrix(
                    notation,
                    if several { format!("X^{{({b})}}") } else { "X".to_owned() },
                    block,
                    values,
                )
            });
        text += &formulas(blocks);
    }
    if let Some(y) = &evaluated.y {
        put!(text, "\\paragraph{{Solution of the lmi side.}} The point is\n");
        let y = dense(y, evaluated.problem.constraints.len());
        text += &formulas(
            (1..).zip(&y).map(|(k, y)| format!("y_{{{k}}} = {}", notation.with_decimal(y))),
        );
    }
    if let (Some(x), Some(y)) = (evaluated.value(Side::Matrix), evaluated.value(Side::Lmi))
        && x == y
    {
        put!(text, "\\paragraph{{Optimal value.}} Both points have the value\n");
        text += &formulas([notation.with_decimal(&x)]);
    }
    text
}

fn matrix(notation: &Notation, name: String, block: Block, values: &Symmetric) -> Vec<String> {
    table(notation, &Table::of_block(name, block, values))
}

fn steps(evaluated: &Evaluated, notation: &Notation) -> String {
    let steps = &evaluated.certificate.steps;
    let Some(first) = steps.first() else { return String::new() };
    let point = if matches!(first.direction, Direction::Multipliers(_)) { "X" } else { "Z" };
    let about = if evaluated.sos.is_some() {
        " These steps concern the equations $\\langle A_k, X\\rangle = b_k$ for a Gram matrix $X$."
    } else {
        ""
    };
    let lines = (1..).zip(steps).flat_map(|(n, step)| {
        let (s, product) = evaluated.step(step);
        let product =
            format!("\\langle S_{{{n}}}, {point}\\rangle = {}", notation.number(&product));
        match &step.direction {
            Direction::Multipliers(y) => vec![format!(
                "S_{{{n}}} = {}, \\qquad {product}",
                notation.multipliers(&evaluated.numbers(y))
            )],
            Direction::Matrix(_) => {
                let blocks = (1..)
                    .zip(&s)
                    .zip(&evaluated.problem.blocks)
                    .filter(|((_, values), _)| !values.0.is_empty());
                let blocks = blocks.flat_map(|((b, values), &block)| {
                    matrix(notation, format!("(S_{{{n}}}^{{({b})}})"), block, values)
                });
                blocks.chain([product]).collect()
            }
        }
    });
    format!(
        "\\paragraph{{Reducing steps.}}{about} Each $S_i$ is positive semidefinite on the common \
         kernel of those before it, and the equations fix its product with ${point}$. A product \
         of 0 confines a feasible ${point}$ to the kernel of $S_i$ there, and a negative product \
         is a contradiction.\n\n{}\n",
        formulas(lines),
    )
}
