//! The frame of every LaTeX page, and its formulas and matrices.

use super::markup::{Markup, breakable, escape};
use super::notation::Notation;
use super::table::Table;
use super::{Origin, join, paragraph, put};
use sdpcert_check::Conclusion;
use sdpcert_engine::exact::bridge;
use sdpcert_format::expression::{Algebraic, Isolated};

/// A matrix is set as an array if it has at most this many rows, and about this many characters
/// in a row. amsmath stops at ten columns.
const LARGEST_ARRAY: usize = 10;
const WIDEST_ARRAY: usize = 70;
/// A list of formulas ends before it has this many characters: about two pages.
const LONGEST_LIST: usize = 9_000;

/// A listing ends after this many lines, about four pages, and a line after this many characters.
pub const LONGEST_LISTING: usize = 250;
const LONGEST_QUOTED: usize = 600;

const PREAMBLE: &str = r"\documentclass{article}
\usepackage{amsmath,amssymb}
\setlength{\parindent}{0pt}
\setlength{\parskip}{1ex}
\setlength{\emergencystretch}{8em}
\newcommand{\formula}[1]{{\raggedright\leftskip=4em\parindent=-2em\parskip=0.3ex
  \lineskiplimit=3pt\lineskip=3pt$\displaystyle #1$\par}}
\newcommand{\listed}[2]{{\footnotesize\raggedright\leftskip=5.5em\parskip=0pt\lineskiplimit=2pt\lineskip=2pt
  \leavevmode\llap{#1\quad}#2\par}}
\begin{document}
\section*{An exact certificate}";

/// A whole document, for pdflatex: the theorem, the body, and how to verify it.
pub fn document(theorem: &str, body: &str, conclusion: &Conclusion, origin: &Origin) -> String {
    let mut text = format!("{PREAMBLE}\n\n\\paragraph{{Theorem.}} {theorem}\n\n{body}");
    put!(
        text,
        "\\paragraph{{Verification.}} The certificate {} has the SHA-256",
        typewriter(&origin.name)
    );
    put!(text, "\\begin{{center}}\\small\\texttt{{{}}}\\end{{center}}", origin.sha256);
    put!(text, "and holds the problem, whose canonical encoding has the SHA-256");
    put!(
        text,
        "\\begin{{center}}\\small\\texttt{{{}}}\\end{{center}}",
        conclusion.problem_sha256()
    );
    put!(text, "This command verifies the theorem in exact arithmetic, and prints the problem:");
    let command = format!("sdpcert-check {} --print-problem", origin.check_arguments(conclusion));
    put!(text, "\\begin{{flushleft}}\\leftskip=2em {}\\end{{flushleft}}", typewriter(&command));
    text + "\\end{document}\n"
}

/// A formula within a line of text. A long one is wrapped, since TeX limits the length of a line.
pub fn inline(formula: String) -> String {
    let formula = breakable(&formula);
    format!("${}$", if formula.len() > LONGEST_LIST { paragraph(&formula, "") } else { formula })
}

/// A number by its name, for the middle of a sentence.
pub fn algebraic(name: &Algebraic) -> String {
    let fraction = |value| inline(Markup::Latex.bound(&bridge::rational(value)));
    match name {
        Algebraic::Rational(value) => fraction(value),
        Algebraic::Isolated(Isolated { polynomial, interval }) => {
            let p =
                Markup::Latex.univariate("v", bridge::polynomial(polynomial).coefficients_asc());
            let [lower, upper] = [&interval.lower, &interval.upper].map(fraction);
            format!("the only root $v$ of {} between {lower} and {upper}", inline(p))
        }
    }
}

/// `a`, `a and b`, or `a, b and c`, with each on a line of the source.
pub fn listed(items: impl IntoIterator<Item = String>) -> String {
    match &items.into_iter().collect::<Vec<_>>()[..] {
        [earlier @ .., last] if !earlier.is_empty() => {
            format!("{} and {last}", earlier.join(",\n"))
        }
        items => items.concat(),
    }
}

/// One formula for a small matrix, or one for each entry, as far as [`formulas`] would set them.
pub fn table(notation: &Notation, table: &Table) -> Vec<String> {
    if table.is_matrix() && table.rows.max(table.columns) <= LARGEST_ARRAY {
        let cell = |place| table.cell(place, Markup::Latex, |part| notation.number(part));
        let row = |i| (0..table.columns).map(|j| cell((i, j))).collect();
        let rows: Vec<Vec<String>> = (0..table.rows).map(row).collect();
        let widest = |j: usize| rows.iter().map(|row| width(&row[j]) + 2).max().unwrap_or(0);
        if (0..table.columns).map(widest).sum::<usize>() <= WIDEST_ARRAY {
            let body = join(rows.iter().map(|row| row.join(" & ")), " \\\\[0.6ex]\n");
            return vec![format!("{} = \\begin{{pmatrix}}\n{body}\n\\end{{pmatrix}}", table.name)];
        }
    }
    table.listed(notation).take(LONGEST_LIST / WIDEST_ARRAY + 1).collect()
}

/// About how many digits wide a formula is, if a fraction's denominator is not its longer part.
fn width(formula: &str) -> usize {
    formula
        .replace("\\frac", "")
        .replace("\\sqrt", "v")
        .replace("\\alpha", "a")
        .replace(['{', '}', '^'], "")
        .len()
}

/// Sets each formula on its own lines, for as long as a person would read them.
pub fn formulas(formulas: impl IntoIterator<Item = String>) -> String {
    let (mut text, mut length) = (String::new(), 0);
    for formula in formulas {
        length += formula.len().max(WIDEST_ARRAY);
        if length > LONGEST_LIST {
            return text
                + "\nThe rest is too long to print; \\texttt{sdpcert show -{}-full} gives it.\n\n";
        }
        put!(text, "\\formula{{{}}}", breakable(&formula));
    }
    text
}

/// Sets lines in small type, each with a label in the margin.
pub fn listing(lines: impl IntoIterator<Item = (String, String)>) -> String {
    let mut text = String::from("\\medskip\n");
    for (count, (label, line)) in lines.into_iter().enumerate() {
        if count == LONGEST_LISTING {
            return text + "\\listed{}{The rest is too long to print.}\n\n";
        }
        put!(text, "\\listed{{{label}}}{{{line}}}");
    }
    text + "\n"
}

/// A line of the user's file, as it was typed.
pub fn quoted(line: &str) -> String {
    let start: String = line.replace('\t', " ").chars().take(LONGEST_QUOTED).collect();
    let is_cut = line.chars().count() > LONGEST_QUOTED;
    typewriter(&start) + if is_cut { " \\dots" } else { "" }
}

fn typewriter(text: &str) -> String {
    format!("\\texttt{{{}}}", join(text.split(' ').map(escape), " "))
}
