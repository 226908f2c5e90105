//! Expressions, formulas and statements as plain text.

use super::program::isolated_polynomial;
use num_traits::Signed;
use sdpcert_kernel::question::{
    Comparison, Elementary, Expression, Formula, Relation, Sense, Statement,
};
use std::fmt;

/// How tightly a piece of text holds together.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Connective,
    Comparison,
    Sum,
    Signed,
    Product,
    Power,
    Atom,
}

/// The text, in parentheses unless it binds at least so tightly.
fn bound((text, binding): (String, Binding), least: Binding) -> String {
    if binding < least { format!("({text})") } else { text }
}

/// An expression, with these names for its variables.
pub fn expression(expression: &Expression, names: &[String]) -> String {
    term(expression, names).0
}

/// A formula, with these names for its variables. Every connective inside another has parentheses.
pub fn formula(formula: &Formula, names: &[String]) -> String {
    connected(formula, names).0
}

/// The names of the variables, and then those of the unknowns.
pub fn names(statement: &Statement) -> Vec<String> {
    [&statement.variables[..], &statement.unknowns].concat()
}

/// What a sentence about a statement's domain must add, if some term can be undefined.
pub fn proviso(statement: &Statement) -> &'static str {
    let is_partial = |term: &Expression| term.any(&Expression::is_partial);
    let is_joined = |each: &&Formula| !matches!(each, Formula::Comparison(_));
    if statement.formulas().filter(is_joined).flat_map(Formula::expressions).any(is_partial) {
        " (wherever all this is defined; a connective is defined where its defined operands settle it)"
    } else if statement.expressions().any(is_partial) {
        " (wherever all these expressions are defined)"
    } else {
        ""
    }
}

/// The symbol of a relation.
pub fn relation(relation: Relation) -> &'static str {
    match relation {
        Relation::Less => "<",
        Relation::AtMost => "<=",
        Relation::Equal => "=",
        Relation::Unequal => "!=",
        Relation::AtLeast => ">=",
        Relation::Greater => ">",
    }
}

/// The name of a transcendental function.
pub fn elementary(function: Elementary) -> &'static str {
    match function {
        Elementary::Exp => "exp",
        Elementary::Log => "log",
        Elementary::Sin => "sin",
        Elementary::Cos => "cos",
        Elementary::Atan => "atan",
    }
}

fn term(whole: &Expression, names: &[String]) -> (String, Binding) {
    let operand = |e: &Expression, least| bound(term(e, names), least);
    let call = |name| {
        let arguments: Vec<_> = whole.operands().iter().map(|e| expression(e, names)).collect();
        (format!("{name}({})", arguments.join(", ")), Binding::Atom)
    };
    match whole {
        Expression::Number(value) if value.is_negative() => (value.to_string(), Binding::Signed),
        Expression::Number(value) if value.is_integer() => (value.to_string(), Binding::Atom),
        Expression::Number(value) => (value.to_string(), Binding::Product),
        Expression::Isolated(root) => {
            let (polynomial, ends) = (isolated_polynomial(root, "t"), &root.interval);
            (format!("root({polynomial}, {}, {})", ends.lower, ends.upper), Binding::Atom)
        }
        Expression::Variable(index) => {
            (names.get(*index).cloned().unwrap_or_default(), Binding::Atom)
        }
        Expression::Sum(terms) if terms.is_empty() => ("0".to_owned(), Binding::Atom),
        Expression::Product(factors) if factors.is_empty() => ("1".to_owned(), Binding::Atom),
        Expression::Sum(terms) => {
            let next = |(n, term): (usize, &Expression)| match term {
                _ if n == 0 => operand(term, Binding::Signed),
                Expression::Negation(e) => format!(" - {}", operand(e, Binding::Product)),
                _ => format!(" + {}", operand(term, Binding::Product)),
            };
            (terms.iter().enumerate().map(next).collect(), Binding::Sum)
        }
        Expression::Product(factors) => {
            let next = |(n, factor): (usize, &Expression)| match factor {
                _ if n == 0 => operand(factor, Binding::Product),
                Expression::Reciprocal(e) => format!("/{}", operand(e, Binding::Power)),
                _ => format!("*{}", operand(factor, Binding::Power)),
            };
            (factors.iter().enumerate().map(next).collect(), Binding::Product)
        }
        Expression::Negation(e) => (format!("-{}", operand(e, Binding::Product)), Binding::Signed),
        Expression::Reciprocal(e) => {
            (format!("1/{}", operand(e, Binding::Power)), Binding::Product)
        }
        Expression::Power(e, k) => (format!("{}^{k}", operand(e, Binding::Atom)), Binding::Power),
        Expression::Root(_, 2) => call("sqrt"),
        Expression::Root(e, k) => {
            (format!("{}^(1/{k})", operand(e, Binding::Atom)), Binding::Power)
        }
        Expression::Abs(_) => call("abs"),
        Expression::Min(all) | Expression::Max(all) if all.len() == 1 => term(&all[0], names),
        Expression::Min(_) => call("min"),
        Expression::Max(_) => call("max"),
        Expression::Pi => ("pi".to_owned(), Binding::Atom),
        Expression::Elementary(f, _) => call(elementary(*f)),
    }
}

fn connected(whole: &Formula, names: &[String]) -> (String, Binding) {
    let joined = |word| {
        let operand = |each| bound(connected(each, names), Binding::Comparison);
        (Vec::from_iter(whole.operands().iter().map(operand)).join(word), Binding::Connective)
    };
    match whole {
        Formula::Comparison(Comparison { left, relation: between, right }) => {
            let [left, right] = [left, right].map(|side| expression(side, names));
            (format!("{left} {} {right}", relation(*between)), Binding::Comparison)
        }
        Formula::Not(e) => (format!("not ({})", formula(e, names)), Binding::Comparison),
        Formula::And(all) if all.is_empty() => ("True".to_owned(), Binding::Atom),
        Formula::Or(all) if all.is_empty() => ("False".to_owned(), Binding::Atom),
        Formula::And(_) => joined(" and "),
        Formula::Or(_) => joined(" or "),
        Formula::Implies(_) => joined(" implies "),
        Formula::Iff(_) => joined(" iff "),
    }
}

pub(super) fn write(f: &mut fmt::Formatter, statement: &Statement) -> fmt::Result {
    let all = &names(statement);
    for (keyword, names) in [("variables", &statement.variables), ("find", &statement.unknowns)] {
        if !names.is_empty() {
            writeln!(f, "{keyword} {}", names.join(", "))?;
        }
    }
    if let Some((sense, objective)) = &statement.objective {
        let keyword = if *sense == Sense::Minimise { "minimise" } else { "maximise" };
        writeln!(f, "{keyword} {}", expression(objective, all))?;
    }
    let alone = |each| bound(connected(each, all), Binding::Comparison);
    for (index, goal) in statement.goals.iter().enumerate() {
        writeln!(f, "{}{}", if index > 0 { "and " } else { "" }, alone(goal))?;
    }
    for name in statement.integers.iter().filter_map(|&variable| all.get(variable)) {
        writeln!(f, "given {name} integer")?;
    }
    statement.hypotheses.iter().try_for_each(|given| writeln!(f, "given {}", alone(given)))
}
