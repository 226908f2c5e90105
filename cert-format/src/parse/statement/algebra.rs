//! Gives a statement about operators its meaning, and refuses whatever would let them commute.

use super::declarations::{Declarations, PAULIS};
use super::indices::Writer;
use super::logic::{Connective, Logic};
use super::scopes::scopes;
use super::translate::relation_of;
use super::{Draft, Role, words};
use crate::parse::formula::Translator;
use crate::parse::names::{Written, pieces};
use crate::parse::parser::within;
use crate::parse::tree::{Fold, Function, Join, Kind, Node};
use crate::parse::{Cause, Doubts, ReadError, letters, limits, lists};
use crate::{malformed, print};
use sdpcert_kernel::limits::OPERATORS;
use sdpcert_kernel::question::{Comparison, Expression, OperatorStatement, Relation, Scope};

type Read<T> = Result<T, ReadError>;

/// The signs that order operators, and never their expectations.
const DEFINITE: [&str; 6] = ["\\succ", "\\prec", "⪰", "⪯", "≻", "≺"];

impl Draft<'_> {
    pub(super) fn translate_operators(self, doubts: &mut Doubts) -> Read<OperatorStatement> {
        let Draft { mut declared, mut runs, quantified, .. } = self;
        if declared.variables.is_some() || declared.unknowns.is_some() || !quantified.is_empty() {
            let what = "`variables`, `find` and `for all` beside operators";
            return Err(Cause::Unsupported(what.into()).into());
        }
        let (mut writer, objective) = (Writer::default(), declared.objective.take());
        writer.has_imaginary = true;
        let mut statement = declare(declared, &mut writer)?;
        for run in &mut runs {
            run.items = writer.formulas(&run.items).map_err(within(run.origin))?;
        }
        let objective =
            objective.map(|(sense, tree)| writer.expression(&tree).map(|tree| (sense, tree)));
        let objective = objective.transpose()?;
        if let Some(run) = scopes(&runs)?.1.iter().find_map(|scope| scope.own.first()) {
            return Err(run.refused("would cover one goal alone, which operators do not take"));
        }

        let mut written = Written::default();
        let items = runs.iter().flat_map(|run| &run.items);
        items.for_each(|item| item.visit(&mut |tree| written.add(tree)));
        objective.iter().for_each(|(_, tree)| written.add(tree));
        let names = print::operators::letters(&statement);
        let (operators, imaginary) = names.split_at(statement.imaginary());
        if operators.contains(&imaginary[0]) {
            return Err(malformed!("`i` is the imaginary unit, and cannot name an operator").into());
        }
        words::check_letters(&names)?;
        operators.iter().try_for_each(|name| writer.check_apart(name))?;
        if written.names.keys().any(|name| {
            pieces(name).contains(&imaginary[0]) && !operators.iter().any(|each| each == name)
        }) {
            writer.check_apart("i").map_err(|_| {
                malformed!("`i` stands both for the imaginary unit and for an index or a definition: rename that")
            })?;
        }
        written.drop_constants(&[&names])?;
        let (_, meanings) = letters::resolve(&written, Some(&names), &[], doubts)?;

        let translator = Translator { meanings, has_functions: true, ..Translator::default() };
        let mut reader = Reader { translator, size: 0 };
        for run in &runs {
            reader.add(&run.items, run.role, &mut statement).map_err(within(run.origin))?;
        }
        let mut goals = runs.iter().filter(|run| run.role == Role::Goal);
        if statement.constrains_the_state()
            && let Some(run) =
                goals.find(|run| DEFINITE.iter().any(|sign| run.place.0.contains(sign)))
        {
            return Err(run.refused("compares operators, but beside `expect` a goal is about one state: write `>=` or `<=`"));
        }
        if let Some((sense, tree)) = &objective {
            statement.objective = Some((*sense, reader.side(tree)?.1));
        }
        Ok(statement)
    }
}

/// The statement with the operators that are declared, and nothing else.
fn declare<'a>(declared: Declarations<'a>, writer: &mut Writer<'a>) -> Read<OperatorStatement> {
    let mut statement = OperatorStatement::default();
    declared.definitions.into_iter().try_for_each(|(name, tree)| writer.define(name, tree))?;
    if let Some(number) = &declared.qubits {
        let count = writer.integer(number)?;
        let positive = usize::try_from(count).ok().filter(|&count| count > 0);
        statement.qubits = positive.ok_or_else(|| number.refused("is no number of qubits"))?;
        OPERATORS.admit(statement.qubits.saturating_mul(PAULIS.len()))?;
        PAULIS.iter().try_for_each(|name| writer.declare_family(name, count))?;
    }
    for group in declared.groups {
        let mut operators = Vec::new();
        for (kind, name) in group {
            operators.extend(writer.declare(vec![name])?.into_iter().map(|name| (name, kind)));
            OPERATORS.admit(statement.imaginary() + operators.len())?;
        }
        statement.groups.push(operators);
    }
    Ok(statement)
}

/// What an expression stands for.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Sort {
    Real,
    Complex,
    Operator,
    /// A number that is affine in the expectations of operators.
    Expectation,
}

struct Reader<'n> {
    translator: Translator<'n>,
    /// The size of all sides so far.
    size: usize,
}

impl Reader<'_> {
    fn add(&mut self, items: &[Logic], role: Role, statement: &mut OperatorStatement) -> Read<()> {
        for item in items {
            match item {
                Logic::List(chains) => {
                    for (left, symbol, right) in lists::comparisons(chains)? {
                        let (scope, comparison) =
                            self.comparison(left, relation_of(symbol), right, role)?;
                        let with = |relation| Comparison { relation, ..comparison.clone() };
                        match (role, scope, comparison.relation) {
                            (Role::Hypothesis, ..) => {
                                statement.hypotheses.push((scope, comparison))
                            }
                            (_, Scope::Expectation, Relation::Equal) => {
                                statement
                                    .goals
                                    .extend([Relation::AtLeast, Relation::AtMost].map(with));
                            }
                            _ => statement.goals.push(comparison),
                        }
                    }
                }
                Logic::Joined(Connective::And | Connective::Comma, inner)
                | Logic::Family(_, inner)
                | Logic::Group(inner) => self.add(inner, role, statement)?,
                _ => {
                    let what = "integers, and connectives other than `and`, beside operators";
                    return Err(Cause::Unsupported(what.into()).into());
                }
            }
        }
        Ok(())
    }

    fn comparison(
        &mut self,
        first: &Node,
        relation: Relation,
        second: &Node,
        role: Role,
    ) -> Read<(Scope, Comparison)> {
        let ((a, left), (b, right)) = (self.side(first)?, self.side(second)?);
        let is_number = added(first, [Ok(a), Ok(b)])? == Sort::Expectation;
        let is_strict = matches!(relation, Relation::Less | Relation::Greater);
        if relation == Relation::Unequal {
            return Err(first.refused("is compared by `!=`, which operators do not take"));
        } else if is_strict && !is_number && role == Role::Hypothesis {
            return Err(first.refused(
                "is bounded strictly, which for an operator has two readings: write `>=` or `<=`, with a margin if you need one",
            ));
        }
        let scope = if is_number { Scope::Expectation } else { Scope::Operator };
        Ok((scope, Comparison { left, relation, right }))
    }

    /// A side, without its `expect`s.
    fn side(&mut self, node: &Node) -> Read<(Sort, Expression)> {
        let (sort, expression) = (self.sort(node)?, self.translator.expression(node)?);
        self.size = limits::written_out(self.size + expression.size())?;
        if expression.is_transcendental() {
            return Err(
                node.refused("has a number that is not algebraic, which operators do not take")
            );
        }
        Ok((sort, expression))
    }

    fn sort(&mut self, node: &Node) -> Read<Sort> {
        let fault = "is no polynomial in the operators and `i`: name it by another operator, and give its relations";
        match &node.kind {
            Kind::Number(_) | Kind::Call(Function::Root, _) if !node.has_names() => Ok(Sort::Real),
            Kind::Name(name) if !self.translator.meanings.contains_key(name.as_str()) => {
                Ok(Sort::Real)
            }
            Kind::Name(name) => Ok(if name == "i" { Sort::Complex } else { Sort::Operator }),
            Kind::Group(inner) => self.sort(inner),
            Kind::Sum(terms) => added(node, terms.iter().map(|(_, term)| self.sort(term))),
            Kind::Call(Function::Fold(Fold::Sum), terms) => {
                added(node, terms.iter().map(|term| self.sort(term)))
            }
            Kind::Call(Function::Permuted(Fold::Sum, _), terms) => {
                added(node, terms.first().map(|term| self.sort(term)))
            }
            Kind::Call(Function::Fold(Fold::Product), factors) => {
                multiplied(node, factors.iter().map(|each| self.sort(each)))
            }
            Kind::Product(factors) => multiplied(
                node,
                factors.iter().map(|(join, factor)| match self.sort(factor)? {
                    Sort::Real => Ok(Sort::Real),
                    _ if matches!(join, Join::Over | Join::Entrywise) => Err(node.refused(fault)),
                    sort => Ok(sort),
                }),
            ),
            Kind::Power(parts) => match self.sort(&parts[0])? {
                Sort::Real if self.sort(&parts[1])? == Sort::Real => Ok(Sort::Real),
                Sort::Expectation => Err(node.refused(NOT_AFFINE)),
                sort => {
                    let exponent = self.translator.expander.fraction(&parts[1]).ok();
                    let is_natural =
                        exponent.is_some_and(|k| k.is_integer() && *k.numer() >= 0.into());
                    if is_natural { Ok(sort) } else { Err(node.refused(fault)) }
                }
            },
            Kind::Call(Function::Expect, arguments) => match &arguments[..] {
                [inner] if self.sort(inner)? != Sort::Expectation => Ok(Sort::Expectation),
                _ => Err(node.refused("must be the expectation of one operator")),
            },
            _ if node.has_names() => Err(node.refused(fault)),
            _ => Ok(Sort::Real),
        }
    }
}

const NOT_AFFINE: &str = "multiplies an expectation by more than a number";

fn added(node: &Node, terms: impl IntoIterator<Item = Read<Sort>>) -> Read<Sort> {
    let sorts = terms.into_iter().collect::<Read<Vec<_>>>()?;
    if sorts.contains(&Sort::Operator) && sorts.contains(&Sort::Expectation) {
        return Err(node
            .refused("sets an operator beside an expectation: write `expect` around all or none"));
    }
    Ok(sorts.into_iter().max().unwrap_or(Sort::Real))
}

fn multiplied(node: &Node, factors: impl IntoIterator<Item = Read<Sort>>) -> Read<Sort> {
    factors.into_iter().try_fold(Sort::Real, |product, factor| {
        let factor = factor?;
        let is_affine =
            product.max(factor) < Sort::Expectation || product.min(factor) < Sort::Operator;
        if is_affine { Ok(product.max(factor)) } else { Err(node.refused(NOT_AFFINE)) }
    })
}
