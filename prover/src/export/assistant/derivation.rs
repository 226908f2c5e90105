//! Carries a verified derivation over into a proof for an assistant's checker.
//!
//! Each of its variables becomes a polynomial in the assistant's, and each clause a clause. What the
//! derivation takes for granted becomes further literals of the clauses that rest on it: that the
//! hypotheses hold, that a goal fails, and that divisions and roots are defined.

use super::lemma::Lemma;
use super::proof::{Literal, Path, Proof, Reason, operand_path};
use super::symmetry;
use super::variables::first_variable;
use sdpcert_kernel::polynomial::{Polynomial, Scaled};
use sdpcert_kernel::proof::{self as kernel, Atom, Condition, Definition, Derivation, Fact};
use sdpcert_kernel::question::{Function, Statement};
use sdpcert_kernel::rejected;
use sdpcert_kernel::rejection::Result;
use sdpcert_kernel::statement::parts;
use std::collections::{BTreeMap, BTreeSet};

/// What it means to the assistant that a part of the derivation's statement is true.
#[derive(Clone)]
pub enum Meaning {
    /// A fact holds. The part is a comparison.
    Fact(Literal),
    /// The same formula is true at this place in the assistant's statement.
    Part(Path),
    /// Its operand is false there. The part is a negation.
    Negation(Path),
}

/// A statement that has been derived, in the assistant's terms.
pub struct Source<'a> {
    pub statement: &'a Statement,
    /// The assistant's variable for each of the statement's.
    pub variables: &'a [usize],
    /// The meaning of each hypothesis, and then of each goal.
    pub meanings: Vec<Meaning>,
    /// If there are several goals, the place of their conjunction.
    pub goals: Option<Path>,
}

type Images = BTreeMap<usize, Scaled>;

/// An inference of the new proof, and the literals that its clause has beyond the derivation's.
type Carried = (usize, BTreeSet<Literal>);

/// Returns an inference that says that something which the derivation takes for granted is not so.
pub fn carry(derivation: &Derivation, source: Source, proof: &mut Proof) -> Result<usize> {
    let Source { statement, variables, mut meanings, goals } = source;
    for (part, (formula, operands)) in parts(statement).into_iter().enumerate() {
        let meaning = meanings[part].clone();
        meanings.extend((0..operands.len()).filter_map(|operand| match &meaning {
            Meaning::Part(path) => Some(Meaning::Part(operand_path(path, formula, operand))),
            Meaning::Negation(path) => Some(Meaning::Part(path.clone())),
            Meaning::Fact(_) => None,
        }));
    }
    let mut images: Images = variables.iter().map(|&v| Scaled::variable(v)).enumerate().collect();
    for definition in &derivation.definitions {
        let arguments = definition.arguments().iter().map(|p| image(p, &images, proof));
        let mut arguments = arguments.collect::<Result<Vec<_>>>()?;
        let definition = match definition {
            Definition::Function(function, _) => Definition::Function(function.clone(), arguments),
            _ => arguments.pop().map_or(Definition::Parameter, Definition::Polynomial),
        };
        images.insert(images.len(), proof.variables.value(definition)?);
    }
    let (given, last) = (variables.len(), derivation.inferences.len() - 1);
    let mut carrier = Carrier { derivation, given, meanings, goals, lemmas: Vec::new(), proof };
    Ok(carrier.inference(last, &images, &mut BTreeMap::new())?.0)
}

fn image(p: &Scaled, images: &Images, proof: &Proof) -> Result<Scaled> {
    let Scaled { numerator, denominator } =
        p.numerator.substituted(images, proof.variables.budget)?;
    Ok(Scaled { numerator, denominator: denominator * &p.denominator })
}

struct Carrier<'a, 'p> {
    derivation: &'a Derivation,
    given: usize,
    meanings: Vec<Meaning>,
    goals: Option<Path>,
    /// The different identities so far.
    lemmas: Vec<Lemma>,
    proof: &'a mut Proof<'p>,
}

impl Carrier<'_, '_> {
    /// An inference with these images of the variables. `done` has those that were carried with them.
    fn inference(
        &mut self,
        index: usize,
        images: &Images,
        done: &mut BTreeMap<usize, Carried>,
    ) -> Result<Carried> {
        if let Some(carried) = done.get(&index) {
            return Ok(carried.clone());
        }
        let kernel::Inference { clause: stated, reason } = &self.derivation.inferences[index];
        let clause = stated.iter().map(|&literal| self.literal(literal, images));
        let (mut clause, mut granted) = (clause.collect::<Result<Vec<_>>>()?, BTreeSet::new());
        let variable = |v: &usize| first_variable(&images[v]);
        let plain = Reason::Propagation(Vec::new());
        let reason = match reason {
            _ if clause.iter().any(|&literal| clause.contains(&!literal)) => plain,
            kernel::Reason::Statement => match (stated[0].holds, &clause[..], &self.goals) {
                (false, ..) => Reason::Connectives,
                (true, [_, _, ..], Some(path)) => {
                    clause.insert(0, self.proof.part(path));
                    granted.insert(clause[0]);
                    Reason::Connectives
                }
                _ => {
                    granted.insert(!clause[0]);
                    clause.push(!clause[0]);
                    plain
                }
            },
            kernel::Reason::Reading(_) => Reason::Reading,
            kernel::Reason::Domain { variable: v, .. } => {
                let defined = clause[1];
                match variable(v).and_then(|v| self.proof.variables.base(v)) {
                    Some(Scaled { numerator: base, .. }) => {
                        let negative = base.times(base, self.proof.variables.budget)?.negated();
                        clause = vec![defined];
                        let lemma =
                            Lemma::obvious(Condition::Positive.of(negative), Some(base.clone()));
                        Reason::Identity(lemma)
                    }
                    None => {
                        granted.insert(!defined);
                        clause = vec![defined, !defined];
                        plain
                    }
                }
            }
            kernel::Reason::Axiom { variable: v, index } => {
                let definition = &self.derivation.definitions[v - self.given];
                self.law(definition, variable(v), *index, &mut clause)
            }
            // Two copies of a constant have become one variable, which leaves `0 = 0`.
            kernel::Reason::Congruence(..) if clause.len() == 1 => zero_is_zero(),
            kernel::Reason::Congruence(v, w) => {
                // There every function takes two arguments.
                if clause.len() == 2 {
                    let differ = self.proof.fact(Condition::Nonzero.of(Polynomial::default()));
                    let same = self.proof.infer(vec![!differ], zero_is_zero());
                    let (v, w) = variable(v).zip(variable(w)).ok_or_else(no_variable)?;
                    let stated = vec![clause[0], differ, clause[1]];
                    let congruence = self.proof.infer(stated, Reason::Congruence(v, w));
                    Reason::Propagation(vec![same, congruence])
                } else {
                    let (v, w) = variable(v).zip(variable(w)).ok_or_else(no_variable)?;
                    Reason::Congruence(v, w)
                }
            }
            kernel::Reason::Law(related) => {
                Reason::Related(related.iter().filter_map(variable).collect())
            }
            kernel::Reason::Integer(p) => {
                Reason::Integer(image(&p.clone().into(), images, self.proof)?.numerator)
            }
            kernel::Reason::Identity(identity) => {
                let inference = self.identity(identity, (stated, clause), images)?;
                return Ok(done.entry(index).or_insert((inference, granted)).clone());
            }
            kernel::Reason::Instance { lemma, substitution } => {
                let mut instance = images.clone();
                for (variable, value) in substitution {
                    instance.insert(*variable, image(value, images, self.proof)?);
                }
                let carried = self.inference(*lemma, &instance, &mut BTreeMap::new())?;
                return Ok(done.entry(index).or_insert(carried).clone());
            }
            kernel::Reason::Propagation(premises) => {
                let mut carried = Vec::new();
                for &premise in premises {
                    let (inference, its_own) = self.inference(premise, images, done)?;
                    let literals = self.proof.clause(inference);
                    let is_idle = literals.iter().any(|&literal| literals.contains(&!literal));
                    carried.extend((!is_idle).then_some(inference));
                    granted.extend(its_own);
                }
                let all = BTreeSet::from_iter(clause.iter().chain(&granted).copied());
                clause = all.into_iter().collect();
                Reason::Propagation(carried)
            }
        };
        let carried = (self.proof.infer(clause, reason), granted);
        Ok(done.entry(index).or_insert(carried).clone())
    }

    /// An inference of the clause by an identity, or of a part of the clause.
    fn identity(
        &mut self,
        identity: &kernel::Identity,
        (stated, mut clause): (&[kernel::Literal], Vec<Literal>),
        images: &Images,
    ) -> Result<usize> {
        let budget = self.proof.variables.budget;
        let facts = stated.iter().map(|&literal| self.fact(!literal));
        let mut facts = facts.collect::<Result<Vec<_>>>()?;
        // An identity without a Gram matrix costs no more than a permutation does.
        if identity.witnesses.iter().all(|witness| witness.pivots.len() <= 1) {
            let lemma = Lemma::new(identity, &facts, images, budget)?;
            return Ok(self.proof.infer(clause, Reason::Identity(lemma)));
        }
        // Symmetric cases differ in which of their facts are strict, although that is not used.
        let mut links = Vec::new();
        for (n, fact) in facts.iter_mut().enumerate() {
            if fact.condition == Condition::Positive && !identity.strict.contains(&n) {
                fact.condition = Condition::Nonnegative;
                let p = image(&fact.polynomial.clone().into(), images, self.proof)?.numerator;
                let weak = self.proof.fact(Condition::Nonnegative.of(p.clone()));
                let reason = Reason::Identity(Lemma::opposites(p));
                links.push((weak, self.proof.infer(vec![clause[n], weak], reason)));
                clause[n] = !weak;
            }
        }
        let earlier = self.lemmas.iter().find_map(|it| symmetry::instance(it, &clause, self.proof));
        let (clause, lemma) = match earlier {
            Some(instance) => instance,
            None => {
                let lemma = Lemma::new(identity, &facts, images, budget)?;
                self.lemmas.push(lemma.clone());
                (clause, lemma)
            }
        };
        let inference = self.proof.infer(clause, Reason::Identity(lemma));
        Ok(self.proof.discharge(inference, &links))
    }

    /// The reason for an axiom, which may need only the last literal of its clause.
    fn law(
        &self,
        definition: &Definition,
        variable: Option<usize>,
        index: usize,
        clause: &mut Vec<Literal>,
    ) -> Reason {
        let mut keep_last = |reason| {
            clause.drain(..clause.len() - 1);
            reason
        };
        // A polynomial and the reciprocal of a number have been put in, which leaves `0 = 0`.
        let (Definition::Function(function, _), Some(v)) = (definition, variable) else {
            return keep_last(zero_is_zero());
        };
        match (function, index, self.proof.variables.base(v)) {
            (Function::Reciprocal, ..) => Reason::Law(v, "invCancel"),
            (Function::Root(_), 0, Some(base)) => keep_last(Reason::RootOfSquare(v, base.clone())),
            (Function::Root(_), 0, None) => Reason::Law(v, "rootSquare"),
            (Function::Root(_), ..) => Reason::Law(v, "rootNonnegative"),
            (Function::Elementary(_), ..) => Reason::Taylor(v, index),
            (_, 0, _) => Reason::Law(v, "maxAttained"),
            (_, 1, _) => Reason::Law(v, "maxLeft"),
            _ => Reason::Law(v, "maxRight"),
        }
    }

    fn fact(&self, literal: kernel::Literal) -> Result<Fact> {
        let Atom::Fact(index) = literal.atom else { return Err(rejected!("a literal is no fact")) };
        let fact = self.derivation.facts[index].clone();
        Ok(if literal.holds { fact } else { fact.negated() })
    }

    fn literal(&mut self, literal: kernel::Literal, images: &Images) -> Result<Literal> {
        let (part, truth) = match literal.atom {
            Atom::True(part) => (part, true),
            Atom::False(part) => (part, false),
            Atom::Fact(_) => {
                let Fact { polynomial, condition } = self.fact(literal)?;
                let polynomial = image(&polynomial.into(), images, self.proof)?.numerator;
                return Ok(self.proof.fact(condition.of(polynomial)));
            }
        };
        let is_true = match &self.meanings[part] {
            Meaning::Fact(literal) => *literal,
            Meaning::Part(path) => self.proof.part(path),
            Meaning::Negation(path) => !self.proof.part(path),
        };
        Ok(is_true.is(truth == literal.holds))
    }
}

fn zero_is_zero() -> Reason {
    Reason::Identity(Lemma::obvious(Condition::Nonzero.of(Polynomial::default()), None))
}

fn no_variable() -> sdpcert_kernel::rejection::Rejection {
    rejected!(
        "the certificate compares the reciprocals of numbers, which the assistant's checker cannot do"
    )
}
