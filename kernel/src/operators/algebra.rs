//! Polynomials in letters that obey the declarations, with coefficients in Q(α).

use crate::arithmetic::field::{Array, Field};
use crate::arithmetic::fraction::Fraction;
use crate::arithmetic::univariate;
use crate::budget::Budget;
use crate::evaluate::Evaluator;
use crate::proof::{Word, Words};
use crate::question::{Expression, Kind, OperatorStatement, Univariate};
use crate::rejection::Result;
use crate::{limits, rejected, require};
use num_bigint::BigInt;
use std::collections::BTreeMap;
use std::slice;

/// A sum of words to which no rule applies.
pub type Operator = Array<'static, Word>;

/// The rules of the declarations, over a field.
pub struct Algebra<'a> {
    /// The group and the kind of each operator.
    letters: Vec<(usize, Kind)>,
    qubits: usize,
    pub field: &'a Field<'a>,
}

/// A sum that is being formed: for each denominator, the numerators over it.
pub struct Sum<Index>(BTreeMap<Univariate, BTreeMap<Index, Univariate>>);

impl<Index: Clone + Ord> Sum<Index> {
    pub fn new() -> Self {
        Self(BTreeMap::new())
    }

    /// Adds `factor · a / denominator` at the index of each `a`. The denominator is positive at α.
    pub fn add<A: AsRef<[BigInt]>>(
        &mut self,
        terms: impl IntoIterator<Item = Result<(Index, A)>>,
        factor: &Fraction,
        denominator: &Univariate,
        budget: &Budget,
    ) -> Result<()> {
        let denominator = univariate::product(denominator, &factor.denominator, budget)?;
        let sum = self.0.entry(denominator).or_default();
        terms.into_iter().try_for_each(|term| {
            let (index, a) = term?;
            univariate::add_product(
                sum.entry(index).or_default(),
                a.as_ref(),
                &factor.numerator,
                budget,
            )
        })
    }

    /// The sum, over one denominator.
    pub fn total(self, field: &Field) -> Result<Array<'static, Index>> {
        field.budget().visit(4)?;
        let zero = Array { entries: Vec::new().into(), denominator: univariate::one() };
        self.0.into_iter().try_fold(zero, |sum, (denominator, terms)| {
            let entries = terms.into_iter().filter(|(_, p)| !p.is_empty()).collect();
            field.add_multiple(&sum, &whole(1), &Array { entries, denominator })
        })
    }
}

/// A whole number other than 0.
pub fn whole(value: i8) -> Fraction {
    Fraction::whole(vec![value.into()])
}

impl<'a> Algebra<'a> {
    /// That of a valid statement.
    pub fn new(statement: &OperatorStatement, field: &'a Field<'a>) -> Result<Self> {
        field.budget().visit(statement.imaginary())?;
        let qubits = statement.qubits;
        let mut letters = Vec::from_iter((0..3 * qubits).map(|k| (k / 3, Kind::Observable)));
        for (n, group) in statement.groups.iter().enumerate() {
            letters.extend(group.iter().map(|&(_, kind)| (qubits + n, kind)));
        }
        Ok(Self { letters, qubits, field })
    }

    /// The letter `i`.
    pub fn imaginary(&self) -> usize {
        self.letters.len()
    }

    /// All that the declarations say: that `a b` is another word, or if the flag is set, its negative.
    pub fn rule(&self, a: usize, b: usize) -> Option<(bool, Word)> {
        match (self.letters.get(a), self.letters.get(b)) {
            (None, None) => Some((true, Vec::new())),
            (None, Some(_)) => Some((false, vec![b, a])),
            (Some((first, _)), Some((second, _))) if first > second => Some((false, vec![b, a])),
            (Some((_, Kind::Observable)), _) if a == b => Some((false, Vec::new())),
            (Some((_, Kind::Projector)), _) if a == b => Some((false, vec![a])),
            // XY = iZ, YZ = iX and ZX = iY. The other order changes the sign.
            (Some((qubit, _)), Some((other, _))) if qubit == other && *qubit < self.qubits => {
                let third = 3 * qubit + (3 - a % 3 - b % 3);
                Some(((a + 1) % 3 != b % 3, vec![third, self.imaginary()]))
            }
            _ => None,
        }
    }

    /// `c` times a product of valid letters, with the rules applied until none applies.
    fn term(&self, mut reversed: Word, c: &[BigInt]) -> Result<(Word, Univariate)> {
        let budget = self.field.budget();
        limits::TERM_DEGREE.admit(reversed.len())?;
        budget.keep(reversed.len() as u64 + 8)?;
        let (mut word, mut is_negated) = (Word::with_capacity(reversed.len()), false);
        while let Some(letter) = reversed.pop() {
            budget.visit(1)?;
            let Some((negates, other)) = word.last().and_then(|&last| self.rule(last, letter))
            else {
                word.push(letter);
                continue;
            };
            word.pop();
            reversed.extend(other.iter().rev());
            is_negated ^= negates;
        }
        let c = univariate::copy(c, budget)?;
        Ok((word, if is_negated { univariate::negated(&c) } else { c }))
    }

    /// Establishes that the words are in known letters, and gives their sum.
    pub fn words(&self, words: &Words) -> Result<Operator> {
        let terms = words.iter().map(|(word, c)| {
            require!(word.iter().all(|&letter| letter <= self.imaginary()), "a letter is unknown");
            limits::integer(c)?;
            self.term(word.iter().rev().copied().collect(), slice::from_ref(c))
        });
        self.collect(terms, &univariate::one())
    }

    fn collect(
        &self,
        terms: impl Iterator<Item = Result<(Word, Univariate)>>,
        denominator: &Univariate,
    ) -> Result<Operator> {
        let mut sum = Sum::new();
        sum.add(terms, &whole(1), denominator, self.field.budget())?;
        sum.total(self.field)
    }

    /// `p*`. Each operator is its own adjoint, and that of `i` is `-i`.
    pub fn adjoint(&self, p: &Operator) -> Result<Operator> {
        let terms =
            p.entries.iter().map(|(word, c)| match word.last() == Some(&self.imaginary()) {
                true => self.term(word.clone(), &univariate::negated(c)),
                false => self.term(word.clone(), c),
            });
        self.collect(terms, &p.denominator)
    }

    /// Adds `a · b` to a sum.
    pub fn add_product(&self, sum: &mut Sum<Word>, a: &Operator, b: &Operator) -> Result<()> {
        a.entries.iter().try_for_each(|(u, c)| {
            self.field.budget().visit(1 + c.len())?;
            let reversed = |v: &Word| u.iter().chain(v).rev().copied().collect();
            let terms = b.entries.iter().map(|(v, d)| self.term(reversed(v), d));
            let factor = Fraction { numerator: c.clone(), denominator: a.denominator.clone() };
            sum.add(terms, &factor, &b.denominator, self.field.budget())
        })
    }

    /// `a · b`.
    pub fn times(&self, a: &Operator, b: &Operator) -> Result<Operator> {
        let mut sum = Sum::new();
        self.add_product(&mut sum, a, b)?;
        sum.total(self.field)
    }

    /// `sum c_k p_k`.
    pub fn combination<'p>(
        &self,
        terms: impl IntoIterator<Item = (Fraction, &'p Operator)>,
    ) -> Result<Operator> {
        let (mut sum, budget) = (Sum::new(), self.field.budget());
        for (c, p) in terms {
            let copy = |(word, a): &'p (Word, Univariate)| {
                budget.keep(word.len() as u64).map(|()| (word.clone(), a))
            };
            sum.add(p.entries.iter().map(copy), &c, &p.denominator, budget)?;
        }
        sum.total(self.field)
    }

    /// Proves that the constants of a valid expression are defined, and gives its value.
    pub fn expression(&self, term: &Expression, evaluator: &mut Evaluator) -> Result<Operator> {
        let word = |word: Word| self.words(&vec![(word, 1.into())]);
        if term.is_constant() {
            let value = evaluator.expression(term)?;
            let value = value.ok_or_else(|| rejected!("a constant is not defined"))?;
            return self.combination([(value, &word(Vec::new())?)]);
        }
        let operands = term.operands().iter().map(|each| self.expression(each, evaluator));
        let operands = operands.collect::<Result<Vec<_>>>()?;
        let (one, times) = (word(Vec::new())?, |a: Operator, b| self.times(&a, b));
        match term {
            Expression::Variable(letter) => word(vec![*letter]),
            Expression::Sum(_) => self.combination(operands.iter().map(|p| (whole(1), p))),
            Expression::Negation(_) => self.combination([(whole(-1), &operands[0])]),
            Expression::Product(_) => operands.iter().try_fold(one, times),
            Expression::Power(_, k) => {
                std::iter::repeat_n(&operands[0], *k as usize).try_fold(one, times)
            }
            _ => Err(rejected!("a function is applied to an operator")),
        }
    }
}

/// Whether every number of an array is zero.
pub fn vanishes<Index: Clone>(array: &Array<Index>, field: &Field) -> Result<bool> {
    array.entries.iter().try_fold(true, |all, (_, c)| Ok(all && field.vanishes(c)?))
}
