//! Formulas as a Coq user would write them, and as the data whose meaning computes to that.

use super::records::{Record, apply};
use crate::export::join;
use num_traits::Signed;
use sdpcert_kernel::question::{Comparison, Elementary, Expression, Formula, Relation};

/// Coq's keywords, and the names that a statement may need.
const RESERVED: &str = "as at by cofix else end exists exists2 fix for forall fun if IF in is let \
    match mod of return then using where with Axiom CoFixpoint Definition Fixpoint Hypothesis \
    Parameter Prop SProp Set Theorem Type Variable True False R Z IZR PI Rabs Rmax Rmin Ropp atan cos \
    exp ln sin sqrt Between is_root only proj1_sig radical";

/// Coq's levels of notation. A lower one binds more tightly.
const ANY: u8 = 50;
const PRODUCT: u8 = 40;
const SIGNED: u8 = 35;
const POWER: u8 = 30;
const APPLICATION: u8 = 10;
const ATOM: u8 = 0;

pub struct Syntax {
    pub names: Vec<String>,
    pub integers: Vec<usize>,
}

impl Syntax {
    /// With the user's names. One that Coq has taken gets a prime, and one that it cannot read gives
    /// way to the variable's number.
    pub fn new(variables: &[String], integers: &[usize]) -> Self {
        let is_letter =
            |c: char| c.is_ascii_alphabetic() || c.is_alphabetic() && ('Α'..='ω').contains(&c);
        let name = |(n, name): (usize, &String)| {
            let is_identifier = name.starts_with(is_letter)
                && name.chars().all(|c| is_letter(c) || c.is_ascii_digit() || c == '_');
            match (is_identifier, RESERVED.split(' ').any(|word| word == name)) {
                (false, _) => format!("x'{}", n + 1),
                (true, true) => format!("{name}'"),
                (true, false) => name.clone(),
            }
        };
        Self {
            names: variables.iter().enumerate().map(name).collect(),
            integers: integers.to_vec(),
        }
    }

    /// With names for a proof, which hide none of the library's.
    pub fn numbered(&self) -> Self {
        let names = (1..=self.names.len()).map(|n| format!("x{n}")).collect();
        Self { names, integers: self.integers.clone() }
    }

    /// `forall a b : R,` or the like, and the separator; unless there is no variable.
    pub fn quantified(&self, quantifier: &str, variables: &[usize], separator: &str) -> String {
        let is_integer = |variable: &usize| self.integers.contains(variable);
        let binders = variables.chunk_by(|a, b| is_integer(a) == is_integer(b)).map(|run| {
            let kind = if is_integer(&run[0]) { "Z" } else { "R" };
            format!("{} : {kind}", join(run.iter().map(|&v| &self.names[v]), " "))
        });
        match &Vec::from_iter(binders)[..] {
            [] => String::new(),
            [only] => format!("{quantifier} {only},{separator}"),
            all => format!("{quantifier} ({}),{separator}", all.join(") (")),
        }
    }

    pub fn formula(&self, formula: &Formula) -> String {
        let operands = formula.operands().iter().map(|operand| self.operand(operand));
        match formula {
            Formula::Comparison(comparison) => self.comparison(comparison),
            Formula::And(all) if all.is_empty() => "True".into(),
            Formula::Or(all) if all.is_empty() => "False".into(),
            Formula::Not(_) => format!("~ {}", join(operands, "")),
            Formula::And(_) => join(operands, " /\\ "),
            Formula::Or(_) => join(operands, " \\/ "),
            Formula::Implies(_) => join(operands, " -> "),
            Formula::Iff(_) => join(operands, " <-> "),
        }
    }

    /// The formula, in parentheses if it has a connective.
    pub fn operand(&self, formula: &Formula) -> String {
        let text = self.formula(formula);
        if formula.operands().is_empty() { text } else { format!("({text})") }
    }

    pub fn comparison(&self, Comparison { left, relation, right }: &Comparison) -> String {
        let symbol = match relation {
            Relation::Less => "<",
            Relation::AtMost => "<=",
            Relation::Equal => "=",
            Relation::Unequal => "<>",
            Relation::AtLeast => ">=",
            Relation::Greater => ">",
        };
        format!("{} {symbol} {}", self.within(left, ANY), self.within(right, ANY))
    }

    /// A term that can be an argument.
    pub fn argument(&self, e: &Expression) -> String {
        self.within(e, ATOM)
    }

    /// The term, in parentheses if it is above a level.
    fn within(&self, e: &Expression, highest: u8) -> String {
        let at = |e, level| self.within(e, level);
        let applied = |function: &str, e| (format!("{function} {}", at(e, ATOM)), APPLICATION);
        let (text, level) = match e {
            Expression::Number(value) if !value.is_integer() => {
                (format!("{} / {}", value.numer(), value.denom()), PRODUCT)
            }
            Expression::Number(value) => {
                (value.to_string(), if value.is_negative() { SIGNED } else { ATOM })
            }
            Expression::Isolated(it) => {
                let root = apply!("Between", it.polynomial, it.interval.lower, it.interval.upper);
                (format!("proj1_sig (only (is_root {root}))"), APPLICATION)
            }
            Expression::Variable(v) if self.integers.contains(v) => {
                (format!("IZR {}", self.names[*v]), APPLICATION)
            }
            Expression::Variable(v) => (self.names[*v].clone(), ATOM),
            Expression::Sum(terms) if terms.is_empty() => ("0".to_owned(), ATOM),
            Expression::Product(factors) if factors.is_empty() => ("1".to_owned(), ATOM),
            Expression::Sum(all) | Expression::Product(all) if all.len() == 1 => {
                return at(&all[0], highest);
            }
            Expression::Sum(terms) => {
                let later = terms[1..].iter().map(|term| match term {
                    Expression::Negation(e) => format!(" - {}", at(e, PRODUCT)),
                    _ => format!(" + {}", at(term, PRODUCT)),
                });
                (at(&terms[0], ANY) + &join(later, ""), ANY)
            }
            Expression::Product(factors) => {
                let later = factors[1..].iter().map(|factor| match factor {
                    Expression::Reciprocal(e) => format!(" / {}", at(e, POWER)),
                    _ => format!(" * {}", at(factor, POWER)),
                });
                (at(&factors[0], PRODUCT) + &join(later, ""), PRODUCT)
            }
            // Coq would read a sign before a numeral as part of that.
            Expression::Negation(e) if at(e, ATOM).starts_with(|c: char| c.is_ascii_digit()) => {
                applied("Ropp", e)
            }
            Expression::Negation(e) => (format!("- {}", at(e, POWER)), SIGNED),
            Expression::Reciprocal(e) => (format!("/ {}", at(e, POWER)), SIGNED),
            Expression::Power(e, k) => (format!("{} ^ {k}", at(e, APPLICATION)), POWER),
            Expression::Root(e, 2) => applied("sqrt", e),
            Expression::Root(e, k) => applied(&format!("radical {k}"), e),
            Expression::Abs(e) => applied("Rabs", e),
            Expression::Min(all) | Expression::Max(all) => {
                let name = if matches!(e, Expression::Min(_)) { "Rmin" } else { "Rmax" };
                return nested(name, all.iter().map(|e| at(e, ATOM)), "0");
            }
            Expression::Pi => ("PI".to_owned(), ATOM),
            Expression::Elementary(Elementary::Log, e) => applied("ln", e),
            Expression::Elementary(f, e) => applied(&format!("{f:?}").to_lowercase(), e),
        };
        if level > highest { format!("({text})") } else { text }
    }
}

/// A function of two arguments, applied to all of these from the right.
fn nested(name: &str, items: impl DoubleEndedIterator<Item = String>, empty: &str) -> String {
    items.rev().reduce(|rest, first| format!("({name} {first} {rest})")).unwrap_or(empty.into())
}

/// The `proposition` of `coq/theories/Terms.v`, with these leaves for the variables. Its roots must be
/// square ones.
pub fn proposition(formula: &Formula, leaves: &[String]) -> String {
    let operands = formula.operands().iter().map(|operand| proposition(operand, leaves));
    match formula {
        Formula::Comparison(Comparison { left, relation, right }) => {
            format!(
                "(Relate {} {relation:?} {})",
                real_term(left, leaves),
                real_term(right, leaves)
            )
        }
        Formula::Not(_) => format!("(Not {})", join(operands, "")),
        Formula::And(_) => nested("And", operands, "Truth"),
        Formula::Or(_) => nested("Or", operands, "Falsity"),
        Formula::Implies(_) => nested("Implies", operands, ""),
        Formula::Iff(_) => nested("Iff", operands, ""),
    }
}

fn real_term(e: &Expression, leaves: &[String]) -> String {
    let operands = e.operands().iter().map(|operand| real_term(operand, leaves));
    let applied = |name: &str| format!("({name} {})", join(operands.clone(), " "));
    let chain = |name: &str, empty: &str| {
        operands
            .clone()
            .reduce(|all, next| format!("({name} {all} {next})"))
            .unwrap_or(empty.into())
    };
    match e {
        Expression::Number(value) if value.is_integer() => apply!("Numeral", value.numer()),
        Expression::Number(value) => {
            let inverse = apply!("Apply Inverse", apply!("Numeral", value.denom()));
            apply!("Mul", apply!("Numeral", value.numer()), inverse)
        }
        Expression::Variable(v) => format!("(Constant ({}))", leaves[*v]),
        Expression::Sum(_) => chain("Add", "(Numeral 0)"),
        Expression::Product(_) => chain("Mul", "(Numeral 1)"),
        Expression::Negation(_) => applied("Neg"),
        Expression::Reciprocal(_) => applied("Apply Inverse"),
        Expression::Power(base, k) => apply!("Pow", real_term(base, leaves), k),
        Expression::Root(..) | Expression::Isolated(_) => applied("Apply SquareRoot"),
        Expression::Abs(_) => applied("Magnitude"),
        Expression::Min(_) => nested("Least", operands, ""),
        Expression::Max(_) => nested("Greatest", operands, ""),
        Expression::Pi => "(Constant Pi)".into(),
        Expression::Elementary(f, _) => applied(&format!("Apply {f:?}")),
    }
}
