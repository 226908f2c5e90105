//! One theorem of a Lean file: its statement, its certificate and its text.

use super::super::{join, paragraph};
use super::case::{Case, Treatment, operands_mut, sides_mut};
use super::derivation::{Meaning, Source, carry};
use super::proof::{Path, Proof, operand_path};
use super::search::{Search, Stop};
use super::syntax::Syntax;
use super::variables::Operation;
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

/// The time for what the certificate does not hold in a form that Lean's checker takes.
const SEARCH_TIME: Duration = Duration::from_secs(60);

/// That the hypotheses imply the goals, wherever all is defined.
pub struct Claim<'a> {
    pub name: &'static str,
    pub statement: Statement,
    /// The variables of which it says only that there are some, with their values.
    pub witnesses: BTreeMap<usize, BigRational>,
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
    pub fn text(mut self, budget: &Budget) -> Result<String> {
        let given = self.statement.clone();
        let mut formulas = Vec::from_iter(given.formulas().cloned());
        let mut roots = Vec::new();
        self.statement.hypotheses.clear();
        for side in formulas.iter_mut().flat_map(sides_mut) {
            self.simplify(side, &mut roots)?;
        }
        self.statement.goals = formulas.split_off(given.hypotheses.len());
        self.statement.hypotheses.extend(formulas);
        self.derivation = self.derivation.filter(|_| self.statement == given);

        let start = Instant::now();
        loop {
            match self.certificate(&given, start, budget) {
                Ok(Ok(certificate)) => return Ok(self.theorem(&certificate)),
                Ok(Err(condition)) => self.statement.hypotheses.push(condition),
                Err(Stop::Undecided(cause)) => return Err(rejected!("{cause}")),
                Err(Stop::Counterexample(_)) => {
                    return Err(rejected!("it is false as Lean reads it"));
                }
            }
        }
    }

    /// Leaves only the functions that Lean's checker has. Other `roots` become variables.
    fn simplify(&mut self, expression: &mut Expression, roots: &mut Vec<Expression>) -> Result<()> {
        operands_mut(expression).iter_mut().try_for_each(|each| self.simplify(each, roots))?;
        match expression {
            Expression::Min(all) | Expression::Max(all) if all.len() == 1 => {
                *expression = all.remove(0)
            }
            Expression::Min(all) if all.len() > 2 => {
                *all = vec![all[0].clone(), Expression::Min(all.split_off(1))];
                self.simplify(&mut all[1], roots)?;
            }
            Expression::Max(all) if all.len() > 2 => {
                *all = vec![all[0].clone(), Expression::Max(all.split_off(1))];
                self.simplify(&mut all[1], roots)?;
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
            Expression::Pi | Expression::Elementary(..) => {
                return Err(rejected!("Lean's checker has no transcendental functions"));
            }
            _ => {}
        }
        Ok(())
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

    /// The certificate; or a condition for a term to be defined, which must become a hypothesis.
    fn certificate(
        &self,
        given: &Statement,
        start: Instant,
        budget: &Budget,
    ) -> std::result::Result<std::result::Result<String, Formula>, Stop> {
        let value =
            |v| self.witnesses.get(&v).cloned().map_or(Expression::Variable(v), Expression::Number);
        let hypotheses = &self.statement.hypotheses;
        let implies = |rest, first: &Formula| Formula::Implies([first.clone(), rest].into());
        let whole = hypotheses.iter().rfold(self.conclusion().substituted(&value), implies);
        let mut proof = Proof::new(
            leaves(&whole, self.statement.variables.len(), &self.statement.integers),
            budget,
        );
        let (case, links) = Case::denying(&whole, &mut proof)?;
        let mut search = Search { proof: &mut proof, start, time_limit: SEARCH_TIME };

        let (mut settled, mut conditions) = (case.clone(), Vec::new());
        while self.witnesses.is_empty()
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
        Ok(Ok(proof.finish(last)))
    }

    fn theorem(&self, certificate: &str) -> String {
        let Self { name, statement, witnesses, .. } = self;
        let syntax = Syntax::new(&statement.variables, &statement.integers);
        let [field, sqrt, abs] = ["α", "sqrt", "abs"].map(|name| syntax.own(name));
        let has =
            |test: fn(&Expression) -> bool| statement.expressions().any(|side| side.any(&test));
        let is_irrational = certificate.split_whitespace().nth(1) == Some("true");
        let needs = [
            (
                has(|it| matches!(it, Expression::Min(_))),
                format!("[Min {field}] [LawfulOrderMin {field}]"),
            ),
            (
                has(|it| matches!(it, Expression::Max(_))),
                format!("[Max {field}] [LawfulOrderMax {field}]"),
            ),
            (
                has(|it| matches!(it, Expression::Abs(_))),
                format!("({abs} : {field} → {field}) (_ : Sdpcert.IsAbs {abs})"),
            ),
            (
                has(|it| matches!(it, Expression::Root(..))),
                format!("({sqrt} : {field} → {field}) (_ : Sdpcert.IsSqrt {sqrt})"),
            ),
            (is_irrational, format!("(_ : Sdpcert.IsArchimedean {field})")),
        ];
        let (some, all): (Vec<_>, Vec<_>) =
            (0..statement.variables.len()).partition(|variable| witnesses.contains_key(variable));
        let labels =
            Vec::from_iter((1..=statement.hypotheses.len()).map(|n| syntax.own(&format!("h{n}"))));
        let hypotheses = labels.iter().zip(&statement.hypotheses);

        let mut lines = vec![heading(name, &field)];
        lines.extend(needs.into_iter().filter(|need| need.0).map(|need| need.1));
        lines.extend((!all.is_empty()).then(|| syntax.binders(&all).join(" ")));
        lines.extend(hypotheses.map(|(label, it)| format!("({label} : {})", syntax.formula(it))));
        let (mut conclusion, mut proof) = (syntax.formula(&self.conclusion()), String::new());
        if !some.is_empty() {
            conclusion = format!("∃ {}, {conclusion}", syntax.binders(&some).join(" "));
            let value = |value: &BigRational| syntax.expression(&Expression::Number(value.clone()));
            proof = format!("  refine ⟨{}, ?_⟩\n", join(witnesses.values().map(value), ", "));
        }
        let integer_casts = if statement.integers.is_empty() { "" } else { INTEGER_CASTS };
        format!(
            "{integer_casts}{} :\n    {conclusion} := by\n{proof}  {}\n#print axioms {name}\n",
            lines.join("\n    "),
            tactic(&labels, certificate)
        )
    }
}

/// Core Lean leaves it to the user to turn on the casts of a field.
const INTEGER_CASTS: &str = "attribute [local instance] Lean.Grind.Ring.intCast in\n";

/// So many variables as the tactic numbers them, which is by their first occurrence.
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

/// The start of a theorem about every linearly ordered field.
pub fn heading(name: &str, field: &str) -> String {
    format!(
        "theorem {name} {{{field} : Type}} [Lean.Grind.Field {field}] [LE {field}] [LT {field}] \
         [LawfulOrderLT {field}]\n    [IsLinearOrder {field}] [Lean.Grind.OrderedRing {field}]"
    )
}

/// The tactic that proves a goal from some facts, by a certificate.
pub fn tactic(facts: &[String], certificate: &str) -> String {
    format!("sdpcert only [{}] using \"\n{}\"\n", facts.join(", "), paragraph(certificate, "    "))
}
