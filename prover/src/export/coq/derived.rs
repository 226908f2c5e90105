//! Theorems in the user's names, proved by derivations through the library's `Reflection`.

use super::File;
use super::syntax::{Syntax, proposition};
use super::text::list;
use super::tree::Tree;
use crate::export::assistant::theorem::{Instance, Property, Proved, Theorem, leaves};
use crate::export::assistant::variables::Operation;
use crate::export::{join, paragraph, put};
use sdpcert_kernel::question::Formula;

const SCOPE: &str = "If the hypotheses were not seen to make a term defined, that is a further \
    hypothesis. An irrational number or a higher root is a variable, with hypotheses that say which.";

/// The lines in one string. Coq recurses once for each letter, and once for each string.
const LINES_PER_PIECE: usize = 20;

/// The file whose statement is the conjunction of the theorems.
pub fn file(hash: &str, theorems: &[Theorem]) -> File {
    let (hash, scope) = (hash.to_owned(), SCOPE.to_owned());
    let mut file = File { hash, scope, theory: "Reflection", ..File::default() };
    file.statement = match &Vec::from_iter(theorems.iter().map(statement))[..] {
        [only] => only.clone(),
        all => format!("({})", all.join(") /\\\n  (")),
    };
    let mut writer = Writer { data: String::new(), count: 0 };
    put!(file.proof, "  refine {}.", conjunction(theorems.len()));
    theorems.iter().for_each(|theorem| put!(file.proof, "  {{ {} }}", writer.proof(theorem)));
    File { data: writer.data, ..file }
}

fn statement(theorem: &Theorem) -> String {
    let syntax = &Syntax::new(&theorem.variables, &theorem.integers);
    let operand = |Property { over, formula }: &Property| match over.is_empty() {
        true => syntax.operand(formula),
        false => format!("({}{})", syntax.quantified("forall", over, " "), syntax.formula(formula)),
    };
    let some = Vec::from_iter(theorem.witnesses.iter().map(|it| it.0));
    let conclusion = match &theorem.conclusions[..] {
        [] => "True".to_owned(),
        [(Property { over, formula: formula @ (Formula::And(_) | Formula::Or(_)) }, _)]
            if over.is_empty() =>
        {
            syntax.formula(formula)
        }
        all => join(all.iter().map(|it| operand(&it.0)), " /\\\n  "),
    };
    [
        syntax.quantified("forall", &theorem.given, "\n  "),
        join(theorem.hypotheses.iter().map(|it| operand(&it.1) + " ->\n  "), ""),
        syntax.quantified("exists", &some, "\n  "),
        conclusion,
    ]
    .concat()
}

/// A term with a hole for each of so many conjuncts.
fn conjunction(count: usize) -> String {
    let last = if count == 0 { "Logic.I" } else { "_" };
    (1..count).fold(last.to_owned(), |holes, _| format!("(conj _ {holes})"))
}

/// Writes tactics, and collects the definitions that they name.
struct Writer {
    data: String,
    count: usize,
}

impl Writer {
    fn proof(&mut self, theorem: &Theorem) -> String {
        let syntax = &Syntax::new(&theorem.variables, &theorem.integers).numbered();
        let names = |all: &[usize]| Vec::from_iter(all.iter().map(|&v| syntax.names[v].clone()));
        // A bare `intros` would take the premises of a goal that is an implication.
        let intros = |names: Vec<String>| join(names.iter().map(|it| format!("intro {it}; ")), "");
        let mut given = names(&theorem.given);
        given.extend(theorem.hypotheses.iter().map(|it| label(&it.0)));
        let mut lines = vec![paragraph(&(intros(given) + "idtac."), "")];
        for (name, formula, proved) in &theorem.steps {
            let (formula, tactic) = (syntax.formula(formula), self.tactic(proved, syntax));
            lines.push(format!("assert ({} : ({formula})%R) by ({tactic}).", label(name)));
        }
        lines.extend(theorem.witnesses.iter().map(|(variable, value)| {
            let scope = if theorem.integers.contains(variable) { "Z" } else { "R" };
            format!("exists ({})%{scope}.", syntax.argument(value))
        }));
        lines.push(format!("refine {}.", conjunction(theorem.conclusions.len())));
        for (property, proved) in &theorem.conclusions {
            lines.push(format!(
                "- {}{}.",
                intros(names(&property.over)),
                self.tactic(proved, syntax)
            ));
        }
        lines.join("\n    ")
    }

    fn tactic(&mut self, proved: &Proved, syntax: &Syntax) -> String {
        let Proved { premises, implication, certificate } = proved;
        let (mut reals, mut wholes, mut data) = (Vec::new(), Vec::new(), Vec::new());
        for (leaf, name) in
            leaves(implication, syntax.names.len(), &syntax.integers).iter().zip(&syntax.names)
        {
            let (kind, all, index) = match *leaf {
                Operation::Atom(index) => ("Real", &mut reals, index),
                Operation::Integer(index) => ("Whole", &mut wholes, index),
                _ => {
                    data.push(String::new());
                    continue;
                }
            };
            all.push((index, name));
            data.push(format!("{kind} {index}"));
        }
        let [reals, wholes] = [reals, wholes].map(|mut all| {
            all.sort();
            list(all.iter().map(|it| it.1))
        });

        self.count += 1;
        let (n, text) = (self.count, paragraph(&certificate.text(), ""));
        let lines = Vec::from_iter(text.lines());
        let pieces =
            lines.chunks(LINES_PER_PIECE).map(|lines| format!("\"\n{}\"", lines.join("\n")));
        put!(self.data, "Definition claim_{n} := {}.", proposition(implication, &data));
        put!(self.data, "Definition text_{n} := {}%text.", list(pieces));

        let instance = |Instance { label: name, values }: &Instance| {
            let values = values.iter().map(|value| format!(" {}", syntax.argument(value)));
            format!("generalize ({}{})%R; ", label(name), join(values, ""))
        };
        let premises = join(premises.iter().rev().map(instance), "");
        format!("{premises}by_derivation claim_{n} ({reals} : list R) ({wholes} : list Z) text_{n}")
    }
}

/// The name of a hypothesis, which hides none of the library's.
fn label(name: &str) -> String {
    format!("H_{name}")
}
