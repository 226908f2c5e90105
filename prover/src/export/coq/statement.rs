//! The definitions in which a theorem is stated, each with a proof that the data rebuild it.

use super::expression::{Term, Twin, all, equal, lines, list, nonnegative, sum};
use crate::export::formulas::safe_names;
use crate::export::markup::Markup;
use crate::export::{Evaluated, join, put};
use crate::input::entries::{form_of, position};
use malachite::Rational;
use malachite::base::num::basic::traits::{One, Zero};
use sdpcert_engine::exact::bridge;
use sdpcert_format::problem::{Block, Entries, Position, Problem, Side};
use sdpcert_format::sos::{SosProblem, Terms};
use std::collections::BTreeMap;

/// The parts of the file that come before and after the library's theory.
#[derive(Default)]
pub struct Source {
    pub definitions: String,
    pub data: String,
}

/// What one side's things are called in Coq.
pub struct Names {
    pub variable: &'static str,
    pub feasible: &'static str,
    pub objective: &'static str,
    /// The variable's type.
    kind: &'static str,
    /// The library's function that looks up a key in the variable.
    pub lookup: &'static str,
}

impl Names {
    pub fn of(side: Side) -> Self {
        let (variable, feasible, objective, kind, lookup) = match side {
            Side::Matrix => ("X", "feasible", "objective", "nat -> nat -> nat -> R", "of_matrix"),
            Side::Lmi => ("y", "lmi", "lmi_objective", "nat -> R", "of_vector"),
        };
        Self { variable, feasible, objective, kind, lookup }
    }

    /// The library's environment for the variable.
    pub fn environment(&self) -> String {
        format!("(fun k => [{} {} k])", self.lookup, self.variable)
    }
}

impl Source {
    /// Defines when a point of the side is feasible, and perhaps its value.
    pub fn side(&mut self, evaluated: &Evaluated, side: Side, with_objective: bool) {
        let (problem, names) = (&*evaluated.problem, Names::of(side));
        let Names { variable, feasible, objective, kind, .. } = names;
        let (meaning, constraints) = match side {
            Side::Matrix => {
                ("[X b i j] is entry (i, j) of block b.", matrix_constraints(evaluated))
            }
            Side::Lmi => ("[y k] multiplies the matrix A_k.", lmi_constraints(problem)),
        };
        put!(
            self.definitions,
            "Section {side}_side.\n  (** {meaning} *)\n  Variable {variable} : {kind}."
        );
        let environment = names.environment();
        self.twin(feasible, "Prop", variable, &environment, &all(&constraints));
        if with_objective {
            self.twin(objective, "R", variable, &environment, &reported_value(problem, side));
        }
        put!(self.definitions, "End {side}_side.\n");
    }

    /// Defines the polynomial, the multiplier and the domain. Returns the variables' names.
    pub fn polynomials(&mut self, sos: &SosProblem) -> Vec<String> {
        let names = safe_names(&sos.variables);
        let (arguments, environment) = (names.join(" "), format!("(powers {})", list(&names)));
        let polynomial = |terms: &Terms| {
            sum(terms.iter().rev().map(|(monomial, value)| {
                Term::monomial(bridge::rational(value), &names, exponents(monomial))
            }))
        };
        let inequalities = sos.inequalities.iter().map(|g| nonnegative(&polynomial(g)));
        let equalities = sos.equalities.iter().map(|h| equal(&polynomial(h), &Rational::ZERO));
        let domain: Vec<Twin> = inequalities.chain(equalities).collect();
        put!(self.definitions, "Section polynomials.");
        if names != sos.variables {
            let originals = sos.variables.iter().map(|name| comment(name));
            put!(
                self.definitions,
                "  (** In the problem, these are called {}. *)",
                join(originals, ", ")
            );
        }
        if !names.is_empty() {
            put!(self.definitions, "  Variables {arguments} : R.");
        }
        self.twin("polynomial", "R", &arguments, &environment, &polynomial(&sos.polynomial));
        self.twin("multiplier", "R", &arguments, &environment, &polynomial(&sos.multiplier));
        self.twin("domain", "Prop", &arguments, &environment, &all(&domain));
        put!(self.definitions, "End polynomials.\n");
        names
    }

    /// Defines `name`, its twin `name_data`, and the lemma `name_eq` that ties them together.
    ///
    /// The `using` attribute makes the definition take all the section's variables, used or not.
    fn twin(&mut self, name: &str, kind: &str, arguments: &str, environment: &str, twin: &Twin) {
        let using =
            if arguments.is_empty() { String::new() } else { format!("#[using=\"{arguments}\"] ") };
        put!(self.definitions, "\n  {using}Definition {name} : {kind} :=\n    {}.", twin.text);
        let (kind, meaning) =
            if kind == "R" { ("expression", "denote") } else { ("list constraint", "holds") };
        put!(self.data, "Definition {name}_data : {kind} :=\n  {}.", twin.data);
        put!(
            self.data,
            "Lemma {name}_eq {arguments} : {name} {arguments} = \
             {meaning} {environment} {name}_data."
        );
        put!(self.data, "Proof. literally. Qed.\n");
    }
}

pub fn exponents(monomial: &[u32]) -> Vec<usize> {
    monomial.iter().map(|&exponent| exponent as usize).collect()
}

/// Text that can neither end a comment nor open a string in it.
fn comment(text: &str) -> String {
    text.replace(|c: char| !(c.is_alphanumeric() || "_^ ".contains(c)), " ")
}

fn entry(coefficient: Rational, at: Position) -> Term {
    Term::variable(coefficient, "X", &[at.block, at.row, at.column])
}

fn matrix_constraints(evaluated: &Evaluated) -> Vec<Twin> {
    let mut constraints = Vec::new();
    for (k, constraint) in evaluated.problem.constraints.iter().enumerate() {
        let left = sum(functional(&constraint.matrix).map(|(at, value)| entry(value, at)));
        let mut equation = equal(&left, &bridge::rational(&constraint.rhs));
        if let Some((sos, gram)) = &evaluated.sos {
            let monomial = comment(&Markup::Plain.monomial(&sos.variables, &gram.equations[k]));
            equation.text +=
                &format!(" (* {} *)", if monomial.is_empty() { "1" } else { &monomial });
        }
        constraints.push(equation);
    }
    for (block, &shape) in evaluated.problem.blocks.iter().enumerate() {
        let b = block + 1;
        match shape {
            Block::Psd(n) => {
                let text = format!("psd {n} (fun i j => X {b} i j)");
                constraints.push(Twin { text, data: format!("Block {n} {b}") });
            }
            Block::Nonnegative(n) => constraints.extend((0..n).map(|row| {
                nonnegative(&sum([entry(Rational::ONE, Position { block, row, column: row })]))
            })),
            Block::Free(_) => {}
        }
        if let (Some((sos, gram)), Block::Psd(_), Some(last)) =
            (&evaluated.sos, shape, constraints.last_mut())
        {
            let monomial =
                |monomial: &Vec<u32>| match Markup::Plain.monomial(&sos.variables, monomial) {
                    text if text.is_empty() => "1".to_owned(),
                    text => comment(&text),
                };
            last.text += &format!(
                " (* rows: {} *)",
                join(gram.blocks[block].monomials.iter().map(monomial), ", ")
            );
        }
    }
    constraints
}

fn lmi_constraints(problem: &Problem) -> Vec<Twin> {
    let pencil = pencil(problem);
    let mut constraints = Vec::new();
    for (block, &shape) in problem.blocks.iter().enumerate() {
        let entry = |i: usize, j: usize| {
            let terms = pencil.get(&position(block, i, j));
            sum(terms.into_iter().flatten().map(|(k, value)| match k {
                Some(k) => Term::variable(value.clone(), "y", &[*k]),
                None => Term::constant(value.clone()),
            }))
        };
        match shape {
            Block::Psd(n) => {
                let rows: Vec<Vec<Twin>> =
                    (0..n).map(|i| (0..n).map(|j| entry(i, j)).collect()).collect();
                let text = rows.iter().map(|row| list(row.iter().map(|entry| &entry.text)));
                let data = rows.iter().map(|row| list(row.iter().map(|entry| &entry.data)));
                constraints.push(Twin {
                    text: format!("psd {n} (matrix\n     [{}])", join(text, ";\n      ")),
                    data: format!("Matrix {n} {}", lines(data)),
                });
            }
            Block::Nonnegative(n) => constraints.extend((0..n).map(|i| nonnegative(&entry(i, i)))),
            Block::Free(n) => {
                constraints.extend((0..n).map(|i| equal(&entry(i, i), &Rational::ZERO)))
            }
        }
    }
    constraints
}

/// `constant ± <C, X>`, or `constant ± b·y`.
fn reported_value(problem: &Problem, side: Side) -> Twin {
    let objective = &problem.objective;
    let signed = |value: Rational| if objective.negated { -value } else { value };
    let rhs = problem.constraints.iter().map(|constraint| bridge::rational(&constraint.rhs));
    let terms: Vec<Term> = match side {
        Side::Matrix => {
            functional(&objective.matrix).map(|(at, value)| entry(signed(value), at)).collect()
        }
        Side::Lmi => rhs.enumerate().map(|(k, b)| Term::variable(signed(b), "y", &[k])).collect(),
    };
    sum(terms.into_iter().chain([Term::constant(bridge::rational(&objective.constant))]))
}

/// The coefficients of `X ↦ <A, X>` on the upper triangle of `X`.
fn functional(matrix: &Entries) -> impl Iterator<Item = (Position, Rational)> {
    form_of(matrix).map(|(at, value)| (at, bridge::rational(&value)))
}

/// Each nonzero entry of `sum y_k A_k - C`, as its terms: a `k` or none, and a coefficient.
fn pencil(problem: &Problem) -> BTreeMap<Position, Vec<(Option<usize>, Rational)>> {
    let mut entries = BTreeMap::<_, Vec<_>>::new();
    for (k, constraint) in problem.constraints.iter().enumerate() {
        for (at, value) in &constraint.matrix {
            entries.entry(*at).or_default().push((Some(k), bridge::rational(value)));
        }
    }
    for (at, value) in &problem.objective.matrix {
        entries.entry(*at).or_default().push((None, -bridge::rational(value)));
    }
    entries
}
