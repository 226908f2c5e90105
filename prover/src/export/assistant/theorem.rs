//! A theorem of an exported file with its proof, before it is put into some syntax.

use super::proof::Certificate;
use super::variables::Operation;
use sdpcert_kernel::question::{Expression, Formula};

/// For all values of some variables, the hypotheses imply that some others meet the conclusions.
#[derive(Default)]
pub struct Theorem {
    pub name: &'static str,
    /// The names of all variables, also of those that only a part of it binds.
    pub variables: Vec<String>,
    pub integers: Vec<usize>,
    /// The variables of which it speaks for all values.
    pub given: Vec<usize>,
    /// Each with its label.
    pub hypotheses: Vec<(String, Property)>,
    /// What is shown on the way, each with its label.
    pub steps: Vec<(String, Formula, Proved)>,
    /// The variables of which it says only that there are some, with their values.
    pub witnesses: Vec<(usize, Expression)>,
    pub conclusions: Vec<(Property, Proved)>,
}

/// That a formula holds for all values of some variables.
pub struct Property {
    pub over: Vec<usize>,
    pub formula: Formula,
}

/// A hypothesis or a step, with values for the variables that it is about.
#[derive(Clone, PartialEq)]
pub struct Instance {
    pub label: String,
    pub values: Vec<Expression>,
}

/// Why a formula follows from some premises.
pub struct Proved {
    pub premises: Vec<Instance>,
    /// That each premise in turn implies it. The certificate is for this, with its [`leaves`].
    pub implication: Formula,
    pub certificate: Certificate,
}

impl From<Formula> for Property {
    fn from(formula: Formula) -> Self {
        Self { over: Vec::new(), formula }
    }
}

impl From<String> for Instance {
    fn from(label: String) -> Self {
        Self { label, values: Vec::new() }
    }
}

impl Theorem {
    /// The sides of all comparisons in its statement.
    pub fn expressions(&self) -> impl Iterator<Item = &Expression> {
        let hypotheses = self.hypotheses.iter().map(|it| &it.1);
        let conclusions = self.conclusions.iter().map(|it| &it.0);
        hypotheses.chain(conclusions).flat_map(|it| it.formula.expressions())
    }
}

/// That each of some formulas in turn implies another.
pub fn implication(premises: Vec<Formula>, conclusion: Formula) -> Formula {
    premises.into_iter().rfold(conclusion, |rest, first| Formula::Implies([first, rest].into()))
}

/// So many variables as a tactic numbers them, which is by their first occurrence.
pub fn leaves(whole: &Formula, count: usize, integers: &[usize]) -> Vec<Operation> {
    let (mut leaves, mut pending) =
        (vec![Operation::Absent; count], Vec::from_iter(whole.expressions()));
    let (mut atoms, mut wholes) = ((0..).map(Operation::Atom), (0..).map(Operation::Integer));
    pending.reverse();
    while let Some(expression) = pending.pop() {
        match *expression {
            Expression::Variable(variable) if leaves[variable] == Operation::Absent => {
                let next = if integers.contains(&variable) { wholes.next() } else { atoms.next() };
                leaves[variable] = next.unwrap_or(Operation::Absent);
            }
            _ => pending.extend(expression.operands().iter().rev()),
        }
    }
    leaves
}
