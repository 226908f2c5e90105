//! Proves that some facts about operators contradict each other, by a sum of Hermitian squares.
//!
//! Where the facts hold, the real part of the expectation is positive for the strict one, and not
//! negative for a summand. So their sum cannot have the self-adjoint part 0.

use super::algebra::{Algebra, Operator, Sum, vanishes, whole};
use super::facts::{Fact, Reader, Subject, nonzero};
use crate::arithmetic::field::Field;
use crate::arithmetic::fraction::Fraction;
use crate::arithmetic::univariate;
use crate::budget::Budget;
use crate::cone::face::{Face, Free, Witnessed};
use crate::proof::{Condition, Refutation, WordIdentity, WordSummand, Words};
use crate::question::{Block, Comparison, OperatorStatement, Position, Univariate};
use crate::rejection::{Result, within_nth};
use crate::{rejected, require};

/// What an identity proves.
enum Claim<'a> {
    /// That `w ψ = 0` for each.
    Vanishing(&'a [Words]),
    Goal(&'a Comparison),
}

/// Proves a valid goal on the domain, and says whether each inequality was self-adjoint.
pub fn refute(
    proof: &Refutation,
    goal: &Comparison,
    statement: &OperatorStatement,
    budget: &Budget,
) -> Result<bool> {
    let mut known = Vec::new();
    for (n, (vanishing, identity)) in proof.lemmas.iter().enumerate() {
        let claim = Claim::Vanishing(vanishing);
        within_nth("lemma", n, || prove(identity, claim, &known, statement, budget))?;
        known.extend(vanishing);
    }
    prove(&proof.identity, Claim::Goal(goal), &known, statement, budget)
}

/// Proves the claim, given that `w ψ = 0` for each `w` that is known.
fn prove(
    identity: &WordIdentity,
    claim: Claim,
    known: &[&Words],
    statement: &OperatorStatement,
    budget: &Budget,
) -> Result<bool> {
    let field = &Field::new(&identity.numbers.rur, budget)?;
    let algebra = &Algebra::new(statement, field)?;
    let mut reader = Reader::new(&identity.numbers, algebra)?;
    let one = algebra.words(&vec![(Vec::new(), 1.into())])?;
    let mut facts =
        vec![Fact { p: one, condition: Condition::Positive, subject: Subject::Operator }];
    facts.extend(reader.hypotheses(statement)?);
    for w in known {
        facts.push(Fact {
            p: algebra.words(w)?,
            condition: Condition::Zero,
            subject: Subject::Vector,
        });
    }
    facts.push(match claim {
        Claim::Vanishing(all) => nonzero(&operators(all, algebra)?, algebra)?,
        Claim::Goal(goal) => reader.denial(goal)?,
    });
    contradict(identity, &facts, algebra)?;
    reader.finish()
}

fn operators(all: &[Words], algebra: &Algebra) -> Result<Vec<Operator>> {
    all.iter().map(|words| algebra.words(words)).collect()
}

/// Proves that the facts do not all hold. The first is `1 > 0`.
fn contradict(identity: &WordIdentity, facts: &[Fact], algebra: &Algebra) -> Result<()> {
    let field = algebra.field;
    let fact = |index: usize| facts.get(index).ok_or_else(|| rejected!("an unknown fact is named"));
    let strict = fact(identity.strict)?;
    require!(strict.condition == Condition::Positive, "the first term is not a strict fact");
    let summands = identity.summands.iter().enumerate().map(|(n, summand)| {
        within_nth("summand", n, || admit(summand, fact(summand.fact)?, algebra))
    });
    let (blocks, bases): (Vec<_>, Vec<_>) = summands.collect::<Result<_>>()?;
    let coefficients = field.array(&identity.coefficients, |at| at.lies_in(&blocks))?;

    // The sum, times the positive denominator of the coefficients.
    let mut sum = Sum::new();
    let scale =
        algebra.combination([(Fraction::whole(coefficients.denominator.clone()), &facts[0].p)])?;
    algebra.add_product(&mut sum, &scale, &strict.p)?;
    for entries in coefficients.entries.chunk_by(|a, b| a.0.block == b.0.block) {
        let block = entries[0].0.block;
        let (summand, v) = (&identity.summands[block], &bases[block]);
        let p = &fact(summand.fact)?.p;
        if let Block::Free(_) = blocks[block] {
            let right = algebra.words(&vec![(summand.right.clone(), 1.into())])?;
            algebra.add_product(
                &mut sum,
                &combined(entries, v, algebra)?,
                &algebra.times(p, &right)?,
            )?;
            continue;
        }
        for row in entries.chunk_by(|a, b| a.0.row == b.0.row) {
            let left = algebra.times(&algebra.adjoint(&v[row[0].0.row])?, p)?;
            algebra.add_product(&mut sum, &left, &combined(row, v, algebra)?)?;
        }
    }
    let sum = sum.total(field)?;
    let doubled = algebra.combination([(whole(1), &sum), (whole(1), &algebra.adjoint(&sum)?)])?;
    require!(vanishes(&doubled, field)?, "the equation does not hold: a coefficient is not zero");

    let gram = Witnessed { matrix: coefficients, witnesses: &identity.witnesses, free: Free::Any };
    Face::whole(&blocks).cut(&gram, field).map(drop)
}

/// Establishes that a fact may be multiplied so. Gives the summand's block and its basis.
fn admit(summand: &WordSummand, fact: &Fact, algebra: &Algebra) -> Result<(Block, Vec<Operator>)> {
    let (basis, is_equation) =
        (operators(&summand.basis, algebra)?, fact.condition == Condition::Zero);
    require!(!basis.is_empty(), "its basis is empty");
    require!(
        summand.right.is_empty() || is_equation && fact.subject == Subject::Operator,
        "only an equation between operators takes a factor on the right"
    );
    let mut letters = summand.basis.iter().flatten().flat_map(|(word, _)| word);
    require!(
        fact.subject != Subject::Expectation
            || letters.all(|&letter| letter == algebra.imaginary()),
        "an expectation takes only a scalar factor"
    );
    Ok((if is_equation { Block::Free(basis.len()) } else { Block::Psd(basis.len()) }, basis))
}

/// `sum c_jk v_k` over some entries. One off the diagonal counts twice, since the term of its mirror
/// image is its adjoint.
fn combined(
    entries: &[(Position, Univariate)],
    v: &[Operator],
    algebra: &Algebra,
) -> Result<Operator> {
    let terms = entries.iter().map(|(at, c)| {
        let c = univariate::shifted(c, (at.row != at.column).into(), algebra.field.budget())?;
        Ok((Fraction::whole(c), &v[at.column]))
    });
    algebra.combination(terms.collect::<Result<Vec<_>>>()?)
}
