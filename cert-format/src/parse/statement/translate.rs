//! Gives the names in a statement's trees their meaning, and writes out its lists.

use super::{DIALECT, Draft, Role};
use crate::parse::chain::Chain;
use crate::parse::expansion::Expander;
use crate::parse::formula::Translator;
use crate::parse::names::Written;
use crate::parse::parser::within;
use crate::parse::tree::Node;
use crate::parse::{Doubts, ReadError, letters, limits, lists};
use crate::{malformed, print};
use sdpcert_kernel::question::{Comparison, Expression, Formula, Relation, Statement};

impl Draft<'_> {
    pub(super) fn translate(&self, doubts: &mut Doubts) -> Result<Statement, ReadError> {
        let mut written = Written::default();
        let members = self.runs.iter().flat_map(|run| &run.1).flat_map(Chain::members);
        members
            .chain(self.objective.iter().map(|(_, tree)| tree))
            .for_each(|tree| written.add(tree));
        let unknowns = self.unknowns.clone().unwrap_or_default();
        let (variables, meanings) =
            letters::resolve(&written, self.variables.as_deref(), &unknowns, doubts)?;
        let is_variable = |node: &Node| variables.iter().any(|name| node.name() == Some(name));
        if let Some(node) = self.quantified.iter().find(|node| !is_variable(node)) {
            return Err(node.refused("follows `for all`, and is no variable of the statement"));
        }
        let mut statement = Statement { variables, unknowns, ..Statement::default() };
        let is_keyword = |name: &&String| {
            DIALECT
                .keywords
                .iter()
                .chain(DIALECT.stops)
                .chain(&["that", "all"])
                .any(|word| name.eq_ignore_ascii_case(word))
        };
        if let Some(name) = print::names(&statement).iter().find(is_keyword) {
            return Err(malformed!("`{name}` cannot be the name of a variable").into());
        }

        let mut translator = Translator { meanings, expander: Expander::default() };
        let mut bytes = 0;
        for (role, chains, origin) in &self.runs {
            for (left, relation, right) in lists::comparisons(chains).map_err(within(*origin))? {
                // A list copies the sides that its items share.
                bytes = limits::listed_bytes(bytes + left.text.len() + right.text.len())?;
                let [left_side, right_side] =
                    [left, right].map(|side| translator.expression(side).map_err(within(*origin)));
                let comparison = Comparison {
                    left: left_side?,
                    relation: relation_of(relation),
                    right: right_side?,
                };
                if *role == Role::Goal {
                    statement.goals.push(Formula::Comparison(comparison));
                } else if binds_only_unknowns(&comparison, statement.variables.len()) {
                    let fault = "is bound by a hypothesis, which any bad value would make void: state it as a goal";
                    return Err(within(*origin)(
                        if left.has_names() { left } else { right }.refused(fault),
                    ));
                } else {
                    statement.hypotheses.push(Formula::Comparison(comparison));
                }
            }
        }
        if let Some((sense, tree)) = &self.objective {
            statement.objective = Some((*sense, translator.expression(tree)?));
        }
        Ok(statement)
    }
}

fn relation_of(symbol: char) -> Relation {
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
