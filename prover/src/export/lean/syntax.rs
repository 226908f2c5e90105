//! Formulas in Lean's syntax. Leaves come in the order that they have in the formula.

use super::super::join;
use num_traits::{One, Signed};
use sdpcert_kernel::question::{Comparison, Expression, Formula, Relation};

/// How tightly a text binds.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Sum,
    Product,
    Power,
    Application,
    Atom,
}

/// The names that a theorem uses.
pub struct Syntax {
    /// The variables, as the user has them.
    typed: Vec<String>,
    integers: Vec<usize>,
}

impl Syntax {
    pub fn new(variables: &[String], integers: &[usize]) -> Self {
        Self { typed: variables.to_vec(), integers: integers.to_vec() }
    }

    /// A name of our own, with primes if the user has it.
    pub fn own(&self, name: &str) -> String {
        if self.typed.iter().any(|it| it == name) {
            self.own(&format!("{name}'"))
        } else {
            name.into()
        }
    }

    /// A variable's name. It is quoted if it is no identifier, or if it is a word, which some library
    /// may have made a keyword.
    pub fn name(&self, variable: usize) -> String {
        let name = &self.typed[variable];
        let is_letter = |c: char| c.is_ascii_alphabetic() || ('α'..='ω').contains(&c) && c != 'λ';
        let is_plain = name.starts_with(is_letter)
            && name.chars().all(|c| is_letter(c) || c.is_ascii_digit() || c == '_')
            && (name.chars().count() == 1 || name.contains(|c: char| c.is_ascii_digit()));
        if is_plain { name.clone() } else { format!("«{name}»") }
    }

    /// `(a b : α) (n : Int)`, for these variables.
    pub fn binders(&self, variables: &[usize]) -> Vec<String> {
        let is_integer = |variable: &usize| self.integers.contains(variable);
        let binder = |run: &[usize]| {
            let kind = if is_integer(&run[0]) { "Int".into() } else { self.own("α") };
            format!("({} : {kind})", join(run.iter().map(|&variable| self.name(variable)), " "))
        };
        variables.chunk_by(|a, b| is_integer(a) == is_integer(b)).map(binder).collect()
    }

    pub fn formula(&self, formula: &Formula) -> String {
        let operands = formula.operands().iter().map(|operand| match operand {
            Formula::Comparison(_) if !matches!(formula, Formula::Not(_)) => self.formula(operand),
            _ => format!("({})", self.formula(operand)),
        });
        match formula {
            Formula::Comparison(comparison) => self.comparison(comparison),
            Formula::And(all) if all.is_empty() => "True".into(),
            Formula::Or(all) if all.is_empty() => "False".into(),
            Formula::Not(_) => format!("¬ {}", join(operands, "")),
            Formula::And(_) => join(operands, " ∧ "),
            Formula::Or(_) => join(operands, " ∨ "),
            Formula::Implies(_) => join(operands, " → "),
            Formula::Iff(_) => join(operands, " ↔ "),
        }
    }

    fn comparison(&self, Comparison { left, relation, right }: &Comparison) -> String {
        let symbol = match relation {
            Relation::Less => "<",
            Relation::AtMost => "≤",
            Relation::Equal => "=",
            Relation::Unequal => "≠",
            Relation::AtLeast => "≥",
            Relation::Greater => ">",
        };
        // Numerals alone would be natural numbers.
        let is_untyped = left.is_constant() && right.is_constant();
        let [left, right] = [left, right].map(|side| self.term(side, Binding::Sum));
        let left = if is_untyped { format!("({left} : {})", self.own("α")) } else { left };
        format!("{left} {symbol} {right}")
    }

    pub fn expression(&self, expression: &Expression) -> String {
        self.term(expression, Binding::Sum)
    }

    /// The text, in parentheses unless it binds at least so tightly.
    fn term(&self, expression: &Expression, least: Binding) -> String {
        let applied = |function: String| {
            let operands = expression.operands().iter().map(|each| self.term(each, Binding::Atom));
            (format!("{function} {}", join(operands, " ")), Binding::Application)
        };
        let library = |name: &str, class: &str| match self.own(name) == name {
            true => name.to_owned(),
            false => format!("{class}.{name}"),
        };
        let (text, binding) = match expression {
            Expression::Number(value) if value.is_negative() => (value.to_string(), Binding::Sum),
            Expression::Number(value) if value.denom().is_one() => {
                (value.to_string(), Binding::Atom)
            }
            Expression::Number(value) => (value.to_string().replace('/', " / "), Binding::Product),
            Expression::Variable(v) if self.integers.contains(v) => {
                (format!("({} : {})", self.name(*v), self.own("α")), Binding::Atom)
            }
            Expression::Variable(v) => (self.name(*v), Binding::Atom),
            Expression::Sum(all) | Expression::Product(all) if all.len() == 1 => {
                return self.term(&all[0], least);
            }
            Expression::Sum(terms) => (self.sum(terms), Binding::Sum),
            Expression::Negation(_) => (self.sum(std::slice::from_ref(expression)), Binding::Sum),
            Expression::Product(factors) => (self.product(factors), Binding::Product),
            Expression::Reciprocal(_) => {
                (self.product(std::slice::from_ref(expression)), Binding::Product)
            }
            Expression::Power(base, k) => {
                (format!("{} ^ {k}", self.term(base, Binding::Application)), Binding::Power)
            }
            Expression::Abs(_) => applied(self.own("abs")),
            Expression::Min(_) => applied(library("min", "Min")),
            Expression::Max(_) => applied(library("max", "Max")),
            _ => applied(self.own("sqrt")),
        };
        if binding < least { format!("({text})") } else { text }
    }

    fn sum(&self, terms: &[Expression]) -> String {
        let signed = terms.iter().enumerate().map(|(n, term)| {
            let (is_negative, size) = match term {
                Expression::Negation(operand) => (true, (**operand).clone()),
                Expression::Number(value) => (value.is_negative(), Expression::Number(value.abs())),
                _ => (false, term.clone()),
            };
            let sign = [["", "-"], [" + ", " - "]][n.min(1)][usize::from(is_negative)];
            format!("{sign}{}", self.term(&size, Binding::Product))
        });
        if terms.is_empty() { "0".into() } else { signed.collect() }
    }

    fn product(&self, factors: &[Expression]) -> String {
        let factors = factors.iter().enumerate().map(|(n, factor)| match (n, factor) {
            (0, Expression::Reciprocal(divisor)) => {
                format!("1 / {}", self.term(divisor, Binding::Power))
            }
            (_, Expression::Reciprocal(divisor)) => {
                format!(" / {}", self.term(divisor, Binding::Power))
            }
            (0, _) => self.term(factor, Binding::Product),
            _ => format!(" * {}", self.term(factor, Binding::Power)),
        });
        Some(factors.collect::<String>()).filter(|text| !text.is_empty()).unwrap_or("1".into())
    }
}
