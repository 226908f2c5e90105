//! Scripts for SymPy and PARI/GP that define the exact solution and verify the claim again.
//!
//! Both are a fixed program and the same list of data, in nearly the same syntax. They use none
//! of the certificate's witnesses: exact elimination decides what is PSD.

mod lemmas;

pub use lemmas::lemma_script;

use super::evaluated::Blocks;
use super::{Evaluated, join, paragraph, put};
use sdpcert_check::Conclusion;
use sdpcert_engine::exact::{Number, dense};
use sdpcert_format::certificate::{Claim, Direction};
use sdpcert_format::problem::{Block, Entries, Objective, Side};
use sdpcert_format::sos::Terms;

/// What differs between the two languages.
pub struct Language {
    program: &'static str,
    comment: &'static str,
    /// Around a fraction, which Python would otherwise round.
    quote: &'static str,
    /// The statement that gives a name its value, which may take several lines.
    definition: fn(&str, &str) -> String,
    last_lines: &'static str,
    /// What is added to the program to verify lemmas, and the lines that then end the script.
    lemma_program: &'static str,
    lemma_last_lines: &'static str,
}

/// Python with SymPy.
pub const SYMPY: Language = Language {
    program: include_str!("verify.py"),
    comment: "# ",
    quote: "\"",
    definition: |name, value| format!("DATA[\"{name}\"] = {value}"),
    last_lines: "\nalpha, X, y = define(DATA)\nif __name__ == \"__main__\":\n    verify(DATA)\n",
    lemma_program: include_str!("lemmas.py"),
    lemma_last_lines: "\nalpha, X, y = define(DATA)\nvariables = define_variables(DATA, alpha)\n\
        if __name__ == \"__main__\":\n    verify_lemmas(DATA)\n",
};

/// PARI/GP.
pub const GP: Language = Language {
    program: include_str!("verify.gp"),
    comment: "\\\\ ",
    quote: "",
    definition: |name, value| format!("{{{name} = {value};}}"),
    last_lines: "\n[alpha, X, y] = define();\niferr(verify(), failure, print(failure); quit(1));\n",
    lemma_program: include_str!("lemmas.gp"),
    lemma_last_lines: "\n[alpha, X, y] = define();\nvalue_of = define_variables();\n\
        iferr(verify_lemmas(), failure, print(failure); quit(1));\n",
};

/// The text of the script.
pub fn script(evaluated: &Evaluated, language: &Language) -> String {
    let (verified, data) = (&evaluated.verified, language.data(evaluated));
    language.text(&verified.clone().into(), language.program, data) + language.last_lines
}

impl Language {
    /// The sentence as a comment, the program, and the data.
    fn text(&self, conclusion: &Conclusion, program: &str, data: Vec<(&str, String)>) -> String {
        let mut text = paragraph(conclusion.sentence(), self.comment);
        put!(text, "\n{}Problem SHA-256: {}", self.comment, conclusion.problem_sha256());
        put!(text, "\n{program}\n");
        for (name, value) in data {
            put!(text, "{}", (self.definition)(name, &value));
        }
        text
    }

    fn vector(&self, y: &[(usize, Number)], length: usize) -> String {
        list(dense(y, length).iter().map(|y| self.number(y)))
    }

    /// The names and values that the head of each program explains.
    fn data(&self, evaluated: &Evaluated) -> Vec<(&'static str, String)> {
        let (certificate, problem) = (evaluated.certificate, &evaluated.problem);
        let ([q, interval], objective) = (self.field(evaluated.field()), &problem.objective);
        let vector = |y: &[(usize, Number)]| self.vector(y, problem.constraints.len());
        let steps = certificate.steps.iter().map(|step| match &step.direction {
            Direction::Multipliers(y) => vector(&evaluated.numbers(y)),
            Direction::Matrix(_) => self.matrix(&evaluated.step(step).0),
        });
        let side = evaluated.verified.side().unwrap_or(Side::Matrix);
        let (lower, upper) = evaluated.verified.bounds();
        let (claim, root_of) = match &certificate.claim {
            Claim::Feasible { .. } => ("feasible", &[][..]),
            Claim::Infeasible { .. } => ("infeasible", &[][..]),
            Claim::Bounds { .. } => ("bounds", &[][..]),
            Claim::Optimal { polynomial, .. } => ("optimal", &polynomial[..]),
        };
        let sos = evaluated.sos.iter().map(|(sos, gram)| {
            let summand = |block: &sdpcert_format::gram::GramBlock| {
                list([self.terms(&block.weight), list(block.monomials.iter().map(list))])
            };
            let [polynomial, multiplier] =
                [&sos.polynomial, &sos.multiplier].map(|terms| self.terms(terms));
            lines([polynomial, multiplier, lines(gram.blocks.iter().map(summand))])
        });
        vec![
            ("claim", format!("\"{claim}\"")),
            ("side", format!("\"{side}\"")),
            ("rank", list(evaluated.verified.rank())),
            ("max_rank", u8::from(evaluated.verified.max_rank_proved()).to_string()),
            ("lower", self.fractions(lower)),
            ("upper", self.fractions(upper)),
            ("root_of", self.fractions(root_of)),
            ("blocks", blocks(&problem.blocks)),
            (
                "A",
                lines(
                    problem.constraints.iter().map(|constraint| self.entries(&constraint.matrix)),
                ),
            ),
            ("b", list(problem.constraints.iter().map(|row| self.fractions([&row.rhs])))),
            ("C", self.entries(&objective.matrix)),
            ("objective", list([self.fractions([&objective.constant]), sense(objective).into()])),
            ("sos", list(sos)),
            ("q", q),
            ("interval", interval),
            ("X_point", list(evaluated.x.iter().map(|x| self.matrix(x)))),
            ("y_point", list(evaluated.y.iter().map(|y| vector(y)))),
            ("steps", lines(steps)),
        ]
    }

    fn fractions(&self, values: impl IntoIterator<Item = impl std::fmt::Display>) -> String {
        list(values.into_iter().map(|value| format!("{0}{value}{0}", self.quote)))
    }

    fn number(&self, value: &Number) -> String {
        let denominator = malachite::Rational::from(value.denominator());
        self.fractions(
            value.numerators().iter().map(|c| malachite::Rational::from(c) / &denominator),
        )
    }

    fn entries(&self, matrix: &Entries) -> String {
        let entries = matrix
            .iter()
            .map(|(at, value)| entry([at.block, at.row, at.column], self.fractions([value])));
        list(entries)
    }

    fn matrix(&self, matrix: &Blocks) -> String {
        let entries = matrix.iter().enumerate().flat_map(|(b, block)| {
            block.0.iter().map(move |((i, j), value)| entry([b, *i, *j], self.number(value)))
        });
        lines(entries)
    }

    fn terms(&self, terms: &Terms) -> String {
        list(terms.iter().map(|(monomial, value)| list([list(monomial), self.fractions([value])])))
    }
}

fn blocks(blocks: &[Block]) -> String {
    list(blocks.iter().map(|block| match block {
        Block::Psd(size) => format!("[\"psd\", {size}]"),
        Block::Nonnegative(size) => format!("[\"nonnegative\", {size}]"),
        Block::Free(size) => format!("[\"free\", {size}]"),
    }))
}

fn sense(objective: &Objective) -> &'static str {
    if objective.negated { "-1" } else { "1" }
}

fn entry(indices: [usize; 3], value: String) -> String {
    format!("[{}, {value}]", join(indices.map(|index| index + 1), ", "))
}

fn list(items: impl IntoIterator<Item = impl ToString>) -> String {
    format!("[{}]", join(items, ", "))
}

fn lines(items: impl IntoIterator<Item = impl ToString>) -> String {
    format!("[{}]", join(items, ",\n    "))
}
