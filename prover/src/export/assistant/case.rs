//! What is supposed in one case of a goal, and the statement that says the same to the prover.

use super::derivation::Meaning;
use super::proof::{Link, Literal, Path, Proof, Reason, operand_path};
use super::variables::{Operation, Variables, first_variable};
use sdpcert_kernel::question::{Comparison, Expression, Formula, Relation, Statement};
use sdpcert_kernel::rejection::Result;
use std::collections::BTreeMap;

/// That a formula, with the assistant's meaning, has a truth value.
#[derive(Clone)]
pub struct Supposition {
    pub formula: Formula,
    pub holds: bool,
    /// What says so in the proof. For a comparison that is its fact.
    pub literal: Literal,
    /// The place of a formula with connectives.
    path: Option<Path>,
}

/// How the prover gets an inverse, a root or a logarithm.
#[derive(Clone, Copy, PartialEq)]
pub enum Treatment {
    /// As it stands, since it is defined in this case.
    Kept,
    /// As a variable, about which the suppositions say all.
    Named,
}

#[derive(Clone, Default)]
pub struct Case {
    /// The last is the one that the prover gets as its goal, negated.
    pub suppositions: Vec<Supposition>,
    /// The variables of those terms that have been seen to.
    pub settled: BTreeMap<usize, Treatment>,
}

impl Supposition {
    pub fn comparing(comparison: Comparison, holds: bool, proof: &mut Proof) -> Result<Self> {
        let fact = proof.variables.fact(&comparison)?;
        let literal = proof.fact(fact).is(holds);
        Ok(Self { formula: Formula::Comparison(comparison), holds, literal, path: None })
    }

    #[must_use]
    pub fn negated(self) -> Self {
        Self { holds: !self.holds, literal: !self.literal, ..self }
    }

    /// A formula that says it, and what its truth means.
    fn asserted(&self, formula: Formula) -> (Formula, Meaning) {
        match (formula, &self.path) {
            (Formula::Comparison(mut comparison), _) => {
                if !self.holds {
                    comparison.relation = negation(comparison.relation);
                }
                (Formula::Comparison(comparison), Meaning::Fact(self.literal))
            }
            (formula, path) if self.holds => {
                (formula, Meaning::Part(path.clone().unwrap_or_default()))
            }
            (formula, path) => {
                (Formula::Not(formula.into()), Meaning::Negation(path.clone().unwrap_or_default()))
            }
        }
    }
}

/// The relation that holds exactly where this one does not.
pub fn negation(relation: Relation) -> Relation {
    match relation {
        Relation::Less => Relation::AtLeast,
        Relation::AtMost => Relation::Greater,
        Relation::Equal => Relation::Unequal,
        Relation::Unequal => Relation::Equal,
        Relation::AtLeast => Relation::Less,
        Relation::Greater => Relation::AtMost,
    }
}

impl Case {
    /// The case that the statement is false, and the links that derive its suppositions.
    pub fn denying(statement: &Formula, proof: &mut Proof) -> Result<(Self, Vec<Link>)> {
        let (mut case, is_false) = (Self::default(), !proof.part(&Path::new()));
        let mut links = vec![(is_false, proof.infer(vec![is_false], Reason::Statement))];
        case.open(statement, Path::new(), false, &mut links, proof)?;
        Ok((case, links))
    }

    /// Supposes that a part has a truth value, as far down as that fixes the values of operands.
    fn open(
        &mut self,
        formula: &Formula,
        path: Path,
        holds: bool,
        links: &mut Vec<Link>,
        proof: &mut Proof,
    ) -> Result<()> {
        let literal = proof.part(&path).is(holds);
        let values = match (formula, holds) {
            (Formula::Comparison(comparison), _) => {
                let fact = Supposition::comparing(comparison.clone(), holds, proof)?;
                links.push((
                    fact.literal,
                    proof.infer(vec![!literal, fact.literal], Reason::Reading),
                ));
                self.suppositions.push(fact);
                return Ok(());
            }
            (Formula::Not(_), _) => vec![!holds],
            (Formula::And(all), true) | (Formula::Or(all), false) => vec![holds; all.len()],
            (Formula::Implies(_), false) => vec![true, false],
            _ => {
                let (formula, path) = (formula.clone(), Some(path));
                self.suppositions.push(Supposition { formula, holds, literal, path });
                return Ok(());
            }
        };
        for (n, (operand, value)) in formula.operands().iter().zip(values).enumerate() {
            let inner = operand_path(&path, formula, n);
            let follows = proof.part(&inner).is(value);
            if inner != path {
                links.push((follows, proof.infer(vec![!literal, follows], Reason::Connectives)));
            }
            self.open(operand, inner, value, links, proof)?;
        }
        Ok(())
    }

    /// Adds a hypothesis.
    pub fn suppose(&mut self, supposition: Supposition) {
        self.suppositions.insert(self.suppositions.len().saturating_sub(1), supposition);
    }

    /// The innermost inverses, roots and logarithms of a formula that are not settled, with their variables.
    pub fn unsettled(
        &self,
        formula: &Formula,
        variables: &mut Variables,
    ) -> Result<Vec<(usize, Expression)>> {
        let mut found = Vec::new();
        formula.expressions().try_for_each(|side| self.collect(side, variables, &mut found))?;
        Ok(found)
    }

    fn collect(
        &self,
        expression: &Expression,
        variables: &mut Variables,
        found: &mut Vec<(usize, Expression)>,
    ) -> Result<()> {
        let before = found.len();
        expression.operands().iter().try_for_each(|each| self.collect(each, variables, found))?;
        if found.len() == before && needs_settling(expression) {
            let variable = first_variable(&variables.expand(expression)?);
            let open = variable.filter(|variable| !self.settled.contains_key(variable));
            found.extend(open.map(|variable| (variable, expression.clone())));
        }
        Ok(())
    }

    /// For a settled case: the statement that the other suppositions refute the last, with the
    /// assistant's variables and the meanings that a [`Source`](super::derivation::Source) has.
    pub fn statement(
        &self,
        variables: &mut Variables,
    ) -> Result<(Statement, Vec<usize>, Vec<Meaning>)> {
        let mut writer = Writer { case: self, variables, used: Vec::new() };
        let (mut formulas, mut meanings) = (Vec::new(), Vec::new());
        for (n, each) in self.suppositions.iter().enumerate() {
            let is_goal = n + 1 == self.suppositions.len();
            let each = if is_goal { each.clone().negated() } else { each.clone() };
            let (formula, meaning) = each.asserted(writer.formula(&each.formula)?);
            formulas.push(formula);
            meanings.push(meaning);
        }
        let used = writer.used;
        let is_integer = |&n: &usize| matches!(variables.operation(used[n]), Operation::Integer(_));
        let statement = Statement {
            variables: (0..used.len()).map(|n| format!("x{n}")).collect(),
            integers: (0..used.len()).filter(is_integer).collect(),
            goals: formulas.pop().into_iter().collect(),
            hypotheses: formulas,
            ..Statement::default()
        };
        Ok((statement, used, meanings))
    }
}

fn needs_settling(expression: &Expression) -> bool {
    expression.function().is_some_and(|function| function.domain().is_some())
}

/// Writes formulas in the variables that they use.
struct Writer<'a, 'v> {
    case: &'a Case,
    variables: &'a mut Variables<'v>,
    used: Vec<usize>,
}

impl Writer<'_, '_> {
    fn formula(&mut self, formula: &Formula) -> Result<Formula> {
        let mut formula = formula.clone();
        sides_mut(&mut formula).into_iter().try_for_each(|side| self.rewrite(side))?;
        Ok(formula)
    }

    fn rewrite(&mut self, expression: &mut Expression) -> Result<()> {
        if needs_settling(expression) {
            let value = self.variables.expand(expression)?;
            match first_variable(&value) {
                Some(v) if self.case.settled.get(&v) == Some(&Treatment::Named) => {
                    *expression = Expression::Variable(v);
                }
                Some(_) => {}
                None => {
                    let numerator = value.numerator.0.into_iter().map(|(_, c)| c).sum();
                    *expression = Expression::Number((numerator, value.denominator).into());
                }
            }
        }
        if let Expression::Variable(variable) = expression {
            if !self.used.contains(variable) {
                self.used.push(*variable);
            }
            *variable = self.used.iter().take_while(|&other| other != variable).count();
        }
        operands_mut(expression).iter_mut().try_for_each(|operand| self.rewrite(operand))
    }
}

/// Both sides of each comparison, from left to right.
pub fn sides_mut(formula: &mut Formula) -> Vec<&mut Expression> {
    match formula {
        Formula::Comparison(Comparison { left, right, .. }) => vec![left, right],
        Formula::Not(one) => sides_mut(one),
        Formula::And(all) | Formula::Or(all) => all.iter_mut().flat_map(sides_mut).collect(),
        Formula::Implies(two) | Formula::Iff(two) => two.iter_mut().flat_map(sides_mut).collect(),
    }
}

/// The operands of an operation.
pub fn operands_mut(expression: &mut Expression) -> &mut [Expression] {
    use Expression::{Abs, Elementary, Max, Min, Negation, Power, Product, Reciprocal, Root, Sum};
    match expression {
        Sum(all) | Product(all) | Min(all) | Max(all) => all,
        Negation(one)
        | Reciprocal(one)
        | Power(one, _)
        | Root(one, _)
        | Abs(one)
        | Elementary(_, one) => std::slice::from_mut(one),
        _ => &mut [],
    }
}
