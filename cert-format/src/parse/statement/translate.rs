//! Gives the names in a statement's trees their meaning, and writes out its lists.

use super::indices::Writer;
use super::logic::{Connective, Logic};
use super::scopes::scopes;
use super::{Draft, Run, words};
use crate::parse::chain::Chain;
use crate::parse::formula::Translator;
use crate::parse::names::Written;
use crate::parse::parser::{Dialect, within};
use crate::parse::tree::Node;
use crate::parse::{Doubts, ReadError, letters, limits, lists, orbit};
use crate::{malformed, print};
use sdpcert_kernel::question::{Comparison, Expression, Formula, Relation, Statement};
use std::collections::BTreeSet;

impl Draft<'_> {
    pub(super) fn translate(
        self,
        dialect: &Dialect,
        doubts: &mut Doubts,
    ) -> Result<Statement, ReadError> {
        let Draft { declared, mut runs, quantified, .. } = self;
        let (mut writer, mut objective) = (Writer::default(), declared.objective);
        declared.definitions.into_iter().try_for_each(|(name, tree)| writer.define(name, tree))?;
        let listed = declared.variables.map(|list| writer.declare(list)).transpose()?;
        let unknowns = writer.declare(declared.unknowns.unwrap_or_default())?;
        if dialect.has_logic {
            for run in &mut runs {
                run.items = writer.formulas(&run.items).map_err(within(run.origin))?;
            }
            if let Some((_, tree)) = &mut objective {
                *tree = writer.expression(tree)?;
            }
        }
        let (shared, scopes) = scopes(&runs)?;
        if !dialect.has_logic && scopes.iter().any(|scope| !scope.own.is_empty()) {
            return Err(
                malformed!("only a statement with logic has hypotheses for each goal").into()
            );
        }

        let mut written = Written::default();
        runs.iter()
            .flat_map(|run| &run.items)
            .for_each(|item| item.visit(&mut |tree| written.add(tree)));
        objective.iter().for_each(|(_, tree)| written.add(tree));
        if dialect.has_logic {
            written.drop_constants(&[listed.as_deref().unwrap_or_default(), &unknowns])?;
        }
        let (variables, meanings) =
            letters::resolve(&written, listed.as_deref(), &unknowns, doubts)?;
        check_quantified(&quantified, &variables)?;
        let cycle = orbit::cycle(&variables, listed.is_some());
        let mut statement = Statement { variables, unknowns, ..Statement::default() };
        for name in print::names(&statement) {
            writer.check_apart(&name)?;
            if words::is_keyword(dialect, &name) {
                return Err(malformed!("`{name}` cannot be the name of a variable").into());
            }
        }

        let mut reader = Reader {
            translator: Translator {
                meanings,
                cycle,
                has_functions: dialect.has_logic,
                ..Translator::default()
            },
            variables: statement.variables.len(),
            integers: BTreeSet::new(),
            bytes: 0,
            written: 0,
        };
        for scope in scopes {
            let goals = reader.runs(&scope.goals, Place::Inside)?;
            let own = conjunction(reader.runs(&scope.own, Place::Premise)?);
            if scope.own.is_empty() {
                statement.goals.extend(goals);
            } else {
                statement.goals.push(Formula::Implies([own, conjunction(goals)].into()));
            }
        }
        statement.hypotheses = reader.runs(&shared, Place::Hypothesis)?;
        statement.integers = reader.integers.into_iter().collect();
        if let Some((sense, tree)) = &objective {
            statement.objective = Some((*sense, reader.translator.expression(tree)?));
        }
        Ok(statement)
    }
}

fn check_quantified(quantified: &[Node], variables: &[String]) -> Result<(), ReadError> {
    let variables: BTreeSet<_> = variables.iter().map(|name| Some(name.as_str())).collect();
    let stray = quantified.iter().find(|node| !variables.contains(&node.name()));
    stray.map_or(Ok(()), |node| {
        Err(node.refused("follows `for all`, and is no variable of the statement"))
    })
}

/// Where a formula stands.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    /// It is given for all goals.
    Hypothesis,
    /// It is given for the goals of one line.
    Premise,
    /// In a goal, or under a connective.
    Inside,
}

struct Reader<'n> {
    translator: Translator<'n>,
    /// The number of variables, after which the unknowns are numbered.
    variables: usize,
    integers: BTreeSet<usize>,
    /// The length of all sides so far.
    bytes: usize,
    /// Their size, beyond what their text accounts for.
    written: usize,
}

impl Reader<'_> {
    fn runs(&mut self, runs: &[&Run], place: Place) -> Result<Vec<Formula>, ReadError> {
        let mut all = Vec::new();
        for run in runs {
            all.extend(self.conjuncts(&run.items, place).map_err(within(run.origin))?);
        }
        Ok(all)
    }

    /// Formulas that all hold exactly if the items do. Only parentheses keep a conjunction whole.
    fn conjuncts(&mut self, items: &[Logic], place: Place) -> Result<Vec<Formula>, ReadError> {
        let mut all = Vec::new();
        for item in items {
            match item {
                Logic::List(chains) => all.extend(self.comparisons(chains, place)?),
                Logic::Truth(true) => all.push(Formula::And(Vec::new())),
                Logic::Truth(false) => all.push(Formula::Or(Vec::new())),
                Logic::Integers(names) => {
                    names.iter().try_for_each(|name| self.integer(name, place))?
                }
                Logic::Not(operand) => all.push(Formula::Not(self.formula(operand)?.into())),
                Logic::Group(inner) => all.push(conjunction(self.conjuncts(inner, Place::Inside)?)),
                Logic::Joined(Connective::And | Connective::Comma, inner)
                | Logic::Family(_, inner) => {
                    all.extend(self.conjuncts(inner, place)?);
                }
                Logic::Joined(connective, operands) => {
                    let operands = operands.iter().map(|operand| self.formula(operand));
                    all.push(joined(*connective, operands.collect::<Result<_, _>>()?)?);
                }
            }
        }
        Ok(all)
    }

    fn formula(&mut self, item: &Logic) -> Result<Formula, ReadError> {
        self.conjuncts(std::slice::from_ref(item), Place::Inside).map(conjunction)
    }

    fn integer(&mut self, name: &Node, place: Place) -> Result<(), ReadError> {
        let variable = self.translator.variable(name)?;
        if variable >= self.variables {
            return Err(name.refused("is an unknown, and only a variable can be an integer"));
        } else if place != Place::Hypothesis {
            return Err(
                name.refused("can be an integer only throughout: write that alone after `given`")
            );
        }
        self.integers.insert(variable);
        Ok(())
    }

    fn comparisons(&mut self, chains: &[Chain], place: Place) -> Result<Vec<Formula>, ReadError> {
        let mut all = Vec::new();
        for (left, relation, right) in lists::comparisons(chains)? {
            let comparison = Comparison {
                left: self.translator.expression(left)?,
                relation: relation_of(relation),
                right: self.translator.expression(right)?,
            };
            // A list copies the sides that its items share. What was typed makes at most two
            // operations of a byte, and the rest has been written out.
            let typed = left.text.len() + right.text.len();
            let size = comparison.left.size() + comparison.right.size();
            self.bytes = limits::listed_bytes(self.bytes + typed)?;
            self.written = limits::written_out(self.written + size.saturating_sub(2 * typed))?;
            if place != Place::Inside && binds_only_unknowns(&comparison, self.variables) {
                let fault = "is bound by a hypothesis, which any bad value would make void: state it as a goal";
                return Err(if left.has_names() { left } else { right }.refused(fault));
            }
            all.push(Formula::Comparison(comparison));
        }
        Ok(all)
    }
}

fn conjunction(mut all: Vec<Formula>) -> Formula {
    if all.len() == 1 { all.remove(0) } else { Formula::And(all) }
}

fn joined(connective: Connective, operands: Vec<Formula>) -> Result<Formula, ReadError> {
    let pair =
        |all: Vec<_>| all.try_into().map_err(|_| malformed!("a connective lacks an operand"));
    Ok(match connective {
        Connective::And | Connective::Comma => Formula::And(operands),
        Connective::Or => Formula::Or(operands),
        Connective::Implies => Formula::Implies(pair(operands)?),
        Connective::Iff => Formula::Iff(pair(operands)?),
    })
}

pub(super) fn relation_of(symbol: char) -> Relation {
    match symbol {
        '<' => Relation::Less,
        '≤' => Relation::AtMost,
        '≠' => Relation::Unequal,
        '≥' => Relation::AtLeast,
        '>' => Relation::Greater,
        _ => Relation::Equal,
    }
}

/// Whether a comparison has an unknown in it, and no variable.
fn binds_only_unknowns(comparison: &Comparison, variables: usize) -> bool {
    fn least(expression: &Expression) -> Option<usize> {
        match expression {
            Expression::Variable(index) => Some(*index),
            _ => expression.operands().iter().filter_map(least).min(),
        }
    }
    let sides = [&comparison.left, &comparison.right];
    sides.into_iter().filter_map(least).min().is_some_and(|index| index >= variables)
}
