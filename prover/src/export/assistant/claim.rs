//! A statement for an assistant, and how it gets its proof.

use super::case::{Case, Treatment, operands_mut, sides_mut};
use super::derivation::{Meaning, Source, carry};
use super::proof::{Certificate, Path, Proof, operand_path};
use super::search::{Search, Stop};
use super::theorem::{Instance, Property, Proved, Theorem, implication, leaves};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use sdpcert_kernel::budget::Budget;
use sdpcert_kernel::proof::Derivation;
use sdpcert_kernel::question::{Comparison, Expression, Formula, Isolated, Relation, Statement};
use sdpcert_kernel::rejected;
use sdpcert_kernel::rejection::Result;
use std::collections::BTreeMap;
use std::time::{Duration, Instant};

/// The time for what the certificate does not hold in a form that the assistant's checker takes.
const SEARCH_TIME: Duration = Duration::from_secs(60);

/// That the hypotheses imply the goals, wherever all is defined.
#[derive(Default)]
pub struct Claim<'a> {
    pub name: &'static str,
    pub statement: Statement,
    /// The variables of which it says only that there are some, with their values.
    pub witnesses: BTreeMap<usize, Expression>,
    /// A last hypothesis, and the points at which it leads to the goals.
    pub refuted: Option<(Property, Vec<Vec<Expression>>)>,
    /// A verified derivation of the statement.
    pub derivation: Option<&'a Derivation>,
}

fn compare(left: Expression, relation: Relation, right: Expression) -> Formula {
    Formula::Comparison(Comparison { left, relation, right })
}

/// `sum c_i e_i`, as one would write it.
pub fn combination(
    terms: impl IntoIterator<Item = (BigRational, Option<Expression>)>,
) -> Expression {
    let terms = terms.into_iter().filter(|(c, _)| !c.is_zero()).map(|(c, factor)| {
        let size = match factor {
            None => Expression::Number(c.abs()),
            Some(factor) if c.abs().is_one() => factor,
            Some(factor) => Expression::Product(vec![Expression::Number(c.abs()), factor]),
        };
        if c.is_negative() { Expression::Negation(size.into()) } else { size }
    });
    Expression::Sum(terms.collect())
}

/// A polynomial in a variable, from its coefficients with the constant first.
pub fn univariate(coefficients: Vec<BigRational>, variable: usize) -> Expression {
    let x = Expression::Variable(variable);
    let power = |k: usize| match k {
        0 => None,
        1 => Some(x.clone()),
        _ => Some(Expression::Power(x.clone().into(), k as u32)),
    };
    combination(coefficients.into_iter().enumerate().rev().map(|(k, c)| (c, power(k))))
}

/// That a variable is this root.
pub fn isolating(variable: usize, Isolated { polynomial, interval }: &Isolated) -> [Comparison; 3] {
    let (x, number) =
        (Expression::Variable(variable), |it: &BigRational| Expression::Number(it.clone()));
    let value = univariate(polynomial.iter().cloned().map(Into::into).collect(), variable);
    [
        (value, Relation::Equal, number(&BigInt::zero().into())),
        (number(&interval.lower), Relation::Less, x.clone()),
        (x, Relation::Less, number(&interval.upper)),
    ]
    .map(|(left, relation, right)| Comparison { left, relation, right })
}

impl Claim<'_> {
    /// The theorem with its proof.
    pub fn prove(mut self, budget: &Budget) -> Result<Theorem> {
        let given = self.statement.clone();
        let mut formulas = Vec::from_iter(given.formulas().cloned());
        let mut roots = Vec::new();
        self.statement.hypotheses.clear();
        formulas.iter_mut().flat_map(sides_mut).for_each(|side| self.simplify(side, &mut roots));
        let mut witnesses = std::mem::take(&mut self.witnesses);
        witnesses.values_mut().for_each(|value| self.simplify(value, &mut roots));
        self.witnesses = witnesses;
        self.statement.goals = formulas.split_off(given.hypotheses.len());
        self.statement.hypotheses.extend(formulas);
        self.derivation = self.derivation.filter(|_| self.statement == given);

        let start = Instant::now();
        loop {
            match self.certificate(&given, start, budget) {
                Ok(Ok((whole, certificate))) => return Ok(self.theorem(whole, certificate)),
                Ok(Err(condition)) => self.statement.hypotheses.push(condition),
                Err(Stop::Undecided(cause)) => return Err(rejected!("{cause}")),
                Err(Stop::Counterexample(_)) => {
                    return Err(rejected!("it is false as the assistant reads it"));
                }
            }
        }
    }

    /// Leaves only the functions that the assistant's checker has. Other `roots` become variables.
    fn simplify(&mut self, expression: &mut Expression, roots: &mut Vec<Expression>) {
        operands_mut(expression).iter_mut().for_each(|each| self.simplify(each, roots));
        match expression {
            Expression::Min(all) | Expression::Max(all) if all.len() == 1 => {
                *expression = all.remove(0)
            }
            Expression::Min(all) if all.len() > 2 => {
                *all = vec![all[0].clone(), Expression::Min(all.split_off(1))];
                self.simplify(&mut all[1], roots);
            }
            Expression::Max(all) if all.len() > 2 => {
                *all = vec![all[0].clone(), Expression::Max(all.split_off(1))];
                self.simplify(&mut all[1], roots);
            }
            Expression::Isolated(_) | Expression::Root(_, 3..) => {
                let first = self.statement.variables.len() - roots.len();
                if !roots.contains(expression) {
                    self.name_root(expression, roots.len() + 1);
                    roots.push(expression.clone());
                }
                let place = roots.iter().take_while(|&root| root != expression).count();
                *expression = Expression::Variable(first + place);
            }
            _ => {}
        }
    }

    fn name_root(&mut self, root: &Expression, number: usize) {
        let Statement { variables, hypotheses, .. } = &mut self.statement;
        let (r, zero) = (Expression::Variable(variables.len()), Expression::Sum(Vec::new()));
        match root {
            Expression::Isolated(root) => {
                hypotheses.extend(isolating(variables.len(), root).map(Formula::Comparison))
            }
            Expression::Root(radicand, k) => {
                let power = Expression::Power(r.clone().into(), *k);
                hypotheses.push(compare(power, Relation::Equal, (**radicand).clone()));
                hypotheses.extend((k % 2 == 0).then(|| compare(zero, Relation::AtMost, r)));
            }
            _ => {}
        }
        let mut names = (number..).map(|n| format!("root{n}"));
        variables.extend(names.find(|name| !variables.contains(name)));
    }

    fn conclusion(&self) -> Formula {
        match &self.statement.goals[..] {
            [only] => only.clone(),
            goals => Formula::And(goals.to_vec()),
        }
    }

    /// What is to be proved, and its certificate; or a condition for a term to be defined, which must become a hypothesis.
    fn certificate(
        &self,
        given: &Statement,
        start: Instant,
        budget: &Budget,
    ) -> std::result::Result<std::result::Result<(Formula, Certificate), Formula>, Stop> {
        let value = |v| self.witnesses.get(&v).cloned().unwrap_or(Expression::Variable(v));
        let hypotheses = &self.statement.hypotheses;
        let mut premises = hypotheses.clone();
        if let Some((Property { over, formula }, points)) = &self.refuted {
            premises.extend(points.iter().map(|point| {
                let place = |v| over.iter().position(|&other| other == v);
                formula.substituted(&|v| place(v).map_or(value(v), |n| point[n].clone()))
            }));
        }
        let whole = implication(premises, self.conclusion().substituted(&value));
        let mut proof = Proof::new(
            leaves(&whole, self.statement.variables.len(), &self.statement.integers),
            budget,
        );
        let (case, links) = Case::denying(&whole, &mut proof)?;
        let mut search = Search { proof: &mut proof, start, time_limit: SEARCH_TIME };

        let (mut settled, mut conditions) = (case.clone(), Vec::new());
        while self.witnesses.is_empty()
            && self.refuted.is_none()
            && let Some((variable, term)) =
                settled.unsettled(&whole, &mut search.proof.variables)?.first()
        {
            match (search.show_defined(&settled, term)?, search.condition(term)?) {
                (None, Some(condition)) => return Ok(Err(condition.formula)),
                (link, _) => conditions.extend(link.flatten()),
            }
            settled.settled.insert(*variable, Treatment::Kept);
        }
        let carried = self.derivation.and_then(|derivation| {
            let last: Path = vec![1; hypotheses.len()];
            let of_hypotheses = (0..given.hypotheses.len()).map(|n| [&last[..n], &[0]].concat());
            let all = Formula::And(given.goals.clone());
            let of_goals = (0..given.goals.len()).map(|n| operand_path(&last, &all, n));
            let meanings = of_hypotheses.chain(of_goals).map(Meaning::Part).collect();
            let variables = &Vec::from_iter(0..given.variables.len());
            let source = Source { statement: given, variables, meanings, goals: Some(last) };
            let carried = carry(derivation, source, search.proof).ok()?;
            Some(search.proof.discharge(carried, &conditions))
        });
        let refuted = carried.map_or_else(|| search.refute(case, Default::default()), Ok)?;
        let last = proof.discharge(refuted, &links);
        Ok(Ok((whole, proof.finish(last))))
    }

    fn theorem(self, implication: Formula, certificate: Certificate) -> Theorem {
        let conclusion = self.conclusion().into();
        let Self { name, statement, witnesses, refuted, .. } = self;
        let label = |n| format!("h{n}");
        let hypotheses = (1..).map(label).zip(statement.hypotheses.into_iter().map(Into::into));
        let mut hypotheses = Vec::from_iter(hypotheses);
        let mut premises = Vec::from_iter(hypotheses.iter().map(|it| it.0.clone().into()));
        let mut given = Vec::from_iter(0..statement.variables.len());
        given.retain(|variable| !witnesses.contains_key(variable));
        if let Some((property, points)) = refuted {
            given.retain(|variable| !property.over.contains(variable));
            let instance = |values| Instance { label: "holds".into(), values };
            premises.extend(points.into_iter().map(instance));
            hypotheses.push(("holds".into(), property));
        }
        Theorem {
            name,
            variables: statement.variables,
            integers: statement.integers,
            given,
            hypotheses,
            steps: Vec::new(),
            witnesses: witnesses.into_iter().collect(),
            conclusions: vec![(conclusion, Proved { premises, implication, certificate })],
        }
    }
}
