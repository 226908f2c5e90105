//! A statement as clauses, with a variable for each function in it.

use super::claim::{Claim, Form, Term, refute};
use crate::proposition::theory::Supposition;
use malachite::Rational;
use sdpcert_format::derive::{Builder, unlimited};
use sdpcert_kernel::budget::Budget;
use sdpcert_kernel::polynomial::{Polynomial, Scaled};
use sdpcert_kernel::proof::{Atom, Condition, Definition, Fact, Literal, Reading, Reason};
use sdpcert_kernel::question::{Comparison, Expression, Formula, Function, Statement};
use sdpcert_kernel::rejection::Result;
use sdpcert_kernel::statement::{axiom, clauses, domain, meaning, parts};
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

/// The clauses, and which of them a case has to make true.
pub struct Encoding {
    pub builder: Builder,
    pub inferences: Vec<usize>,
    /// What every case needs, under no literal; and what each literal needs once a case has it.
    pub needs: BTreeMap<Option<Literal>, Vec<Need>>,
    /// For each truth value of a comparison with roots or divisions, its fact, and what the theory
    /// is told instead of that.
    pub typed: BTreeMap<Literal, (Literal, Supposition)>,
    names: BTreeMap<Definition, usize>,
    axioms: BTreeMap<usize, Vec<usize>>,
    /// The variables that the theory takes for free ones, with their axioms as suppositions.
    opaque: BTreeSet<usize>,
}

/// Literals of which one must hold.
#[derive(Clone)]
pub struct Need {
    pub options: Vec<Literal>,
    /// Whether the theory knows it from a typed comparison.
    pub is_typed: bool,
}

/// The subterms of a comparison that have names, each with the numbers of all subterms in it.
#[derive(Default)]
struct Names {
    subterms: usize,
    named: Vec<(Range<usize>, usize)>,
}

impl Encoding {
    /// Fails if the comparisons are too long to expand.
    pub fn new(statement: &Statement) -> Result<Self> {
        let builder = Builder::new(statement.variables.len());
        let (inferences, needs, typed, names, axioms, opaque) = Default::default();
        let mut encoding = Self { builder, inferences, needs, typed, names, axioms, opaque };
        let (parts, budget) = (parts(statement), Budget::for_bytes(0));
        let is_total = |formula: &Formula| {
            !formula.expressions().any(|side| side.any(&|e| restriction(e).is_some()))
        };
        for clause in clauses(statement) {
            let guard = clause.first().filter(|first| !first.holds).map(|&first| !first);
            let options = clause[usize::from(guard.is_some())..].to_vec();
            // A goal that is always defined needs no truth value while another goal is false.
            let is_idle = match (guard, &options[..]) {
                (None, &[Literal { atom: Atom::True(part), .. }, _]) => is_total(parts[part].0),
                _ => options.iter().any(|option| !option.holds),
            };
            let inference = encoding.builder.infer(clause, Reason::Statement);
            encoding.inferences.push(inference);
            if !is_idle {
                encoding.needs.entry(guard).or_default().push(Need { options, is_typed: false });
            }
        }
        let mut read = Vec::new();
        for (part, (formula, _)) in parts.iter().enumerate() {
            if let Formula::Comparison(comparison @ Comparison { left, relation, right }) = formula
            {
                let mut names = Names::default();
                let left = encoding.term(left, &mut names, &budget)?;
                let right = encoding.term(right, &mut names, &budget)?;
                let (greater, less, condition) = Condition::oriented(left, *relation, right);
                read.push((part, comparison, names, condition.of(greater.minus(&less, &budget)?)));
            }
        }
        for (part, comparison, names, fact) in read {
            encoding.comparison(part, comparison, &names, &fact)?;
        }
        Ok(encoding)
    }

    /// The polynomial that the kernel reads for an expression.
    fn term(
        &mut self,
        expression: &Expression,
        names: &mut Names,
        budget: &Budget,
    ) -> Result<Scaled> {
        let (first, inner) = (names.subterms, names.named.len());
        let operands =
            expression.operands().iter().map(|operand| self.term(operand, names, budget));
        let operands = operands.collect::<Result<Vec<_>>>()?;
        let absolute = matches!(expression, Expression::Abs(_)).then(|| operands[0].clone());
        names.subterms += 1;
        let (function, arguments) = match meaning(expression, operands, budget)? {
            Definition::Function(function, arguments) => (function, arguments),
            polynomial => return Ok(polynomial.arguments()[0].clone()),
        };
        let is_plain =
            matches!(function, Function::Reciprocal | Function::Root(_) | Function::Isolated(_));
        let count = match function {
            Function::Reciprocal => 1,
            Function::Root(k) => 2 - k as usize % 2,
            Function::Isolated(_) => 3,
            Function::Min | Function::Max => 1 + arguments.len(),
            _ => 0,
        };
        let definition = Definition::Function(function, arguments.iter().map(reduced).collect());
        let known = self.names.get(&definition).copied();
        let variable = known.unwrap_or_else(|| self.builder.define(definition.clone()));
        if known.is_none() {
            let axioms = (0..count).map(|index| {
                let facts = axiom(variable, &definition, index, budget)?;
                let clause = facts.iter().map(|fact| self.literal(fact)).collect();
                Ok(self.builder.infer(clause, Reason::Axiom { variable, index }))
            });
            let mut axioms = axioms.collect::<Result<Vec<_>>>()?;
            if let Some(operand) = &absolute {
                axioms = self.as_maximum(variable, operand, &axioms)?;
            }
            self.inferences.extend(&axioms);
            self.axioms.insert(variable, axioms);
            self.names.insert(definition, variable);
        }
        names.named.push((first..names.subterms, variable));
        if absolute.is_some() || !is_plain {
            self.opaque.extend(names.named[inner..].iter().map(|(_, variable)| variable));
        }
        Ok(Scaled::variable(variable))
    }

    /// From the axioms of `v = sqrt(e²)`, those of `v = max(e, -e)`.
    fn as_maximum(&mut self, variable: usize, e: &Scaled, axioms: &[usize]) -> Result<Vec<usize>> {
        use Condition::{Nonnegative, Positive, Zero};
        let (budget, v) = (unlimited(), Scaled::variable(variable));
        let [below, above] =
            [e.clone().negated(), e.clone()].map(|e| Scaled::sum([&v, &e], &budget));
        let (below, above) = (below?, above?);
        let equation = Claim::new((&Scaled::product([&below, &above], &budget)?).into(), Zero);
        let sign = Claim::new((&v).into(), Nonnegative);
        let negative =
            Claim::new((&e.numerator.times(&e.numerator, &budget)?.negated()).into(), Positive);
        let radicand = refute(
            &[Term::new(1, [&negative]), Term::square(e.numerator.clone())],
            &mut self.builder,
        );

        let [below, above] = [&below, &above].map(Form::from);
        let strictly = [&below, &above].map(|form| Claim::new(form.clone(), Positive));
        let mut refutations = vec![vec![Term::new(1, &strictly), Term::new(-1, [&equation])]];
        refutations.extend([below, above].map(|form| {
            let n = &Claim::new(form.negated(), Positive);
            vec![Term::new(1, [n, n]), Term::new(2, [n, &sign]), Term::new(1, [&equation])]
        }));
        let known = [&equation, &sign].map(|claim| !claim.literal(&mut self.builder));
        let derived = refutations.iter().map(|terms| {
            let lemma = refute(terms, &mut self.builder);
            let mut clause = self.builder.inference(lemma).clause.clone();
            clause.retain(|literal| !known.contains(literal));
            self.builder
                .infer(clause, Reason::Propagation([&[radicand], axioms, &[lemma]].concat()))
        });
        Ok(derived.chain([axioms[1]]).collect())
    }

    /// Adds what each truth value of a comparison implies.
    fn comparison(
        &mut self,
        part: usize,
        comparison: &Comparison,
        names: &Names,
        fact: &Fact,
    ) -> Result<()> {
        let all = Vec::from_iter(names.named.iter().map(|(subterms, v)| (subterms.end - 1, *v)));
        let variables = BTreeSet::from_iter(all.iter().map(|&(_, variable)| variable));
        let reading = self.builder.read(Reading { part, names: all });
        let is_typed =
            !variables.is_subset(&self.opaque) && fact.polynomial.variables().next().is_some();
        let opaque =
            Vec::from_iter(names.named.iter().filter(|(_, v)| self.opaque.contains(v)).cloned());
        let (fact, short) = (
            self.literal(fact),
            is_typed.then(|| self.builder.abbreviate(part, comparison, opaque)),
        );
        for truth in [true, false] {
            let (guard, fact) =
                (Literal::from(Atom::part(part, truth)), if truth { fact } else { !fact });
            self.inferences.push(self.builder.infer(vec![!guard, fact], Reason::Reading(reading)));
            let mut needs = vec![Need { options: vec![fact], is_typed }];
            for &variable in &variables {
                let is_typed = is_typed && !self.opaque.contains(&variable);
                if let Some(defined) = domain(self.builder.definition(variable), &unlimited())? {
                    let defined = self.literal(&defined);
                    let reason = Reason::Domain { reading, variable };
                    self.inferences.push(self.builder.infer(vec![!guard, defined], reason));
                    needs.push(Need { options: vec![defined], is_typed });
                }
                let clauses = self.axioms[&variable]
                    .iter()
                    .map(|&k| self.builder.inference(k).clause.clone());
                needs.extend(clauses.map(|options| Need { options, is_typed }));
            }
            self.needs.insert(Some(guard), needs);
            let supposition =
                short.clone().map(|comparison| Supposition::Part { part, truth, comparison });
            self.typed.extend(supposition.map(|supposition| (guard, (fact, supposition))));
        }
        Ok(())
    }

    fn literal(&mut self, fact: &Fact) -> Literal {
        Claim::of(fact).literal(&mut self.builder)
    }
}

/// The comparison that the outermost operation of an expression needs to be defined, unless it is a
/// division by a nonzero fraction.
pub fn restriction(expression: &Expression) -> Option<Comparison> {
    let (relation, left) =
        (expression.function()?.domain()?, expression.operands().first()?.clone());
    let right = Expression::Number(Default::default());
    let is_plain = matches!(
        (expression, &left),
        (Expression::Abs(_), _) | (Expression::Reciprocal(_), Expression::Number(_))
    );
    (!is_plain || left == right).then_some(Comparison { left, relation, right })
}

/// The same polynomial in lowest terms.
fn reduced(p: &Scaled) -> Scaled {
    let form = Form::from(p);
    let denominator = Rational::from(form.content().into_denominator());
    let numerator: Polynomial = form.whole(&(Rational::from(1) / &denominator));
    Scaled {
        numerator,
        denominator: sdpcert_engine::exact::bridge::big_rational(&denominator).to_integer(),
    }
}
