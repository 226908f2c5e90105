//! Collects the tables and inferences of a derivation.

use num_bigint::Sign;
use sdpcert_kernel::proof::{
    Atom, Clause, Definition, Derivation, Fact, Inference, Literal, Reading, Reason,
};
use sdpcert_kernel::question::{Comparison, Expression};
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

/// A derivation in the making. Inferences are named by their index.
pub struct Builder {
    given: usize,
    derivation: Derivation,
    literals: BTreeMap<Fact, Literal>,
    /// For some parts, the subterms that were [abbreviated](Self::abbreviate).
    abbreviations: BTreeMap<usize, Vec<(Range<usize>, usize)>>,
}

impl Builder {
    /// Starts a derivation about a statement with so many variables.
    pub fn new(given: usize) -> Self {
        let (derivation, literals, abbreviations) = Default::default();
        Self { given, derivation, literals, abbreviations }
    }

    /// A new variable.
    pub fn define(&mut self, definition: Definition) -> usize {
        self.derivation.definitions.push(definition);
        self.given + self.derivation.definitions.len() - 1
    }

    /// The definition of a variable that [`define`](Self::define) has returned.
    pub fn definition(&self, variable: usize) -> &Definition {
        &self.derivation.definitions[variable - self.given]
    }

    /// The literal of a fact. Equal facts have the same one, and a negation has the opposite.
    pub fn literal(&mut self, fact: Fact) -> Literal {
        if let Some(&known) = self.literals.get(&fact) {
            return known;
        }
        let negation = fact.negated();
        if let Some(&known) = self.literals.get(&negation) {
            return !known;
        }
        let literal = Atom::Fact(self.literals.len()).into();
        let fact = negation.negated();
        self.derivation.facts.push(fact.clone());
        self.literals.insert(fact, literal);
        literal
    }

    /// The fact that a literal states, unless it is about a part.
    pub fn fact(&self, literal: Literal) -> Option<Fact> {
        let Atom::Fact(index) = literal.atom else { return None };
        let fact = self.derivation.facts[index].clone();
        Some(if literal.holds { fact } else { fact.negated() })
    }

    /// The lemma that one fact implies another, if that is the same but for a constant factor.
    pub fn restate(&mut self, from: Literal, to: Literal) -> Option<usize> {
        let (ours, theirs) = (self.fact(from)?, self.fact(to)?);
        let ratio = ours.polynomial.ratio(&theirs.polynomial, &super::unlimited()).ok()??;
        let is_same = ratio == Sign::Plus || !ours.condition.is_signed();
        (is_same && ours.condition == theirs.condition).then(|| {
            let lemma = self.infer(vec![!from, from], Reason::Propagation(Vec::new()));
            self.infer(vec![!from, to], Reason::Instance { lemma, substitution: Vec::new() })
        })
    }

    /// Adds a reading, and returns its index.
    pub fn read(&mut self, reading: Reading) -> usize {
        self.derivation.readings.push(reading);
        self.derivation.readings.len() - 1
    }

    /// Adds a name to a reading. It comes after those that are there.
    pub fn name(&mut self, reading: usize, subterm: usize, variable: usize) {
        self.derivation.readings[reading].names.push((subterm, variable));
    }

    /// The comparison of a part, with variables in the place of some subterms. From now on it stands
    /// for the part in [`embed`](crate::lower::embed).
    ///
    /// Each subterm is given by the numbers of all subterms in it, which end with its own, in the order
    /// of a reading. With a subterm, every function inside it must be listed.
    pub fn abbreviate(
        &mut self,
        part: usize,
        comparison: &Comparison,
        named: Vec<(Range<usize>, usize)>,
    ) -> Comparison {
        let mut next = 0;
        let [left, right] =
            [&comparison.left, &comparison.right].map(|side| abbreviated(side, &named, &mut next));
        self.abbreviations.insert(part, named);
        Comparison { left, relation: comparison.relation, right }
    }

    /// The abbreviated subterms of a part.
    pub(super) fn abbreviations(&self, part: usize) -> &[(Range<usize>, usize)] {
        self.abbreviations.get(&part).map_or(&[], Vec::as_slice)
    }

    /// Adds an inference, and returns its index.
    pub fn infer(&mut self, clause: Clause, reason: Reason) -> usize {
        self.derivation.inferences.push(Inference { clause, reason });
        self.derivation.inferences.len() - 1
    }

    /// An inference so far.
    pub fn inference(&self, index: usize) -> &Inference {
        &self.derivation.inferences[index]
    }

    /// Joins implications, whose clauses end with what they conclude. The result concludes what the
    /// last does, from those suppositions that no earlier one has concluded.
    pub fn chain(&mut self, implications: &[usize]) -> usize {
        if let [only] = implications {
            return *only;
        }
        let (mut concluded, mut clause, mut last) = (BTreeSet::new(), BTreeSet::new(), None);
        for &index in implications {
            if let Some((&conclusion, denied)) = self.inference(index).clause.split_last() {
                clause.extend(denied.iter().filter(|&&literal| !concluded.contains(&!literal)));
                concluded.insert(conclusion);
                last = Some(conclusion);
            }
        }
        self.infer(
            clause.into_iter().chain(last).collect(),
            Reason::Propagation(implications.into()),
        )
    }

    /// The derivation, with no more inferences, facts and readings than the `wanted` inferences rest
    /// on. Those keep their order, and their indices are brought up to date.
    pub fn finish(self, wanted: &mut [usize]) -> Derivation {
        let Derivation { definitions, facts, readings, mut inferences } = self.derivation;
        let mut used = BTreeSet::from_iter(wanted.iter().copied());
        for (index, inference) in inferences.iter_mut().enumerate().rev() {
            if used.contains(&index) {
                used.extend(premises(inference).iter());
            }
        }
        let mut inferences = keep(inferences, &used);
        renumber(inferences.iter_mut().flat_map(premises).chain(wanted), &used);

        let literals = inferences.iter_mut().flat_map(|inference| &mut inference.clause);
        let facts = keep_named(facts, literals.filter_map(fact_of).collect());
        let readings = keep_named(readings, inferences.iter_mut().filter_map(reading_of).collect());
        Derivation { definitions, facts, readings, inferences }
    }
}

/// The expression whose first subterm has the number `next`, with these variables.
fn abbreviated(
    expression: &Expression,
    named: &[(Range<usize>, usize)],
    next: &mut usize,
) -> Expression {
    let mut result = expression.clone();
    let operands = match &mut result {
        Expression::Sum(all) | Expression::Product(all) => &mut all[..],
        Expression::Negation(one)
        | Expression::Reciprocal(one)
        | Expression::Power(one, _)
        | Expression::Root(one, _)
        | Expression::Abs(one) => std::slice::from_mut(&mut **one),
        _ => {
            *next += expression.size() - 1;
            &mut []
        }
    };
    operands.iter_mut().for_each(|operand| *operand = abbreviated(operand, named, next));
    *next += 1;
    named
        .iter()
        .find(|(subterms, _)| subterms.end == *next)
        .map_or(result, |(_, variable)| Expression::Variable(*variable))
}

fn premises(inference: &mut Inference) -> &mut [usize] {
    match &mut inference.reason {
        Reason::Instance { lemma, .. } => std::slice::from_mut(lemma),
        Reason::Propagation(premises) => premises,
        _ => &mut [],
    }
}

fn fact_of(literal: &mut Literal) -> Option<&mut usize> {
    if let Atom::Fact(index) = &mut literal.atom { Some(index) } else { None }
}

fn reading_of(inference: &mut Inference) -> Option<&mut usize> {
    match &mut inference.reason {
        Reason::Reading(reading) | Reason::Domain { reading, .. } => Some(reading),
        _ => None,
    }
}

/// The items that some indices name. The indices are brought up to date.
fn keep_named<T>(items: Vec<T>, indices: Vec<&mut usize>) -> Vec<T> {
    let used = indices.iter().map(|index| **index).collect();
    renumber(indices, &used);
    keep(items, &used)
}

fn keep<T>(items: Vec<T>, used: &BTreeSet<usize>) -> Vec<T> {
    let kept = items.into_iter().enumerate().filter(|(index, _)| used.contains(index));
    kept.map(|(_, item)| item).collect()
}

fn renumber<'a>(indices: impl IntoIterator<Item = &'a mut usize>, used: &BTreeSet<usize>) {
    let used = Vec::from_iter(used.iter().copied());
    indices.into_iter().for_each(|index| *index = used.partition_point(|other| other < index));
}
