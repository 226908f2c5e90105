//! A proof in Lean as a series of `have`s, each by an identity that is written down, not sought.
//!
//! Irrational numbers are polynomials in a variable that hypotheses make α.

use super::case::Case;
use super::claim::{isolating, leaves, tactic, univariate};
use super::identity::Lemma;
use super::numbers::{Numbers, bernstein, in_alpha};
use super::proof::{Proof, Reason};
use super::syntax::Syntax;
use num_rational::BigRational;
use num_traits::{One, Signed};
use sdpcert_engine::exact::Number;
use sdpcert_kernel::budget::Budget;
use sdpcert_kernel::polynomial::Scaled;
use sdpcert_kernel::proof::Condition;
use sdpcert_kernel::question::{Comparison, Expression, Formula, Relation};
use sdpcert_kernel::rejection::Result;
use sdpcert_kernel::require;

/// A comparison, and a term that proves it. Its *value* is its greater side less the other.
#[derive(Clone, PartialEq)]
pub struct Known {
    pub proof: String,
    pub comparison: Comparison,
}

/// A positive fraction times the values of some comparisons.
#[derive(Clone)]
pub struct Product(pub BigRational, pub Vec<Known>);

/// A product times a polynomial, which is squared unless the product is of one equation.
pub type Summand = (Product, Expression);

pub struct Script<'a> {
    pub syntax: &'a Syntax,
    numbers: &'a Numbers,
    /// That α is a root, and is above one number and below another. It is empty for a fraction.
    pub root: Vec<Known>,
    /// The lines so far.
    pub text: String,
    haves: usize,
    budget: &'a Budget,
}

impl Product {
    pub fn of(known: &Known) -> Self {
        Self(BigRational::one(), vec![known.clone()])
    }

    #[must_use]
    pub fn times(&self, known: &Known) -> Self {
        Self(self.0.clone(), self.1.iter().chain([known]).cloned().collect())
    }
}

pub fn one() -> Expression {
    Expression::Product(Vec::new())
}

/// That `value` stands in a relation to 0.
pub fn sign(value: Expression, relation: Relation) -> Comparison {
    Comparison { left: value, relation, right: Expression::Sum(Vec::new()) }
}

impl<'a> Script<'a> {
    /// α is the variable `numbers.t`, which is the last.
    pub fn new(syntax: &'a Syntax, numbers: &'a Numbers, budget: &'a Budget) -> Self {
        let comparisons =
            numbers.isolated().into_iter().flat_map(|root| isolating(numbers.t, &root));
        let root = comparisons.zip(["isRoot", "above", "below"]);
        let root = root.map(|(comparison, name)| Known { proof: syntax.own(name), comparison });
        Self { syntax, numbers, root: root.collect(), text: String::new(), haves: 0, budget }
    }

    pub fn number(&self, number: &Number) -> Expression {
        match &in_alpha(number)[..] {
            [fraction] => Expression::Number(fraction.clone()),
            coefficients => univariate(coefficients.to_vec(), self.numbers.t),
        }
    }

    /// A positive number as a product. It fails if the interval around α is too long to show its sign.
    pub fn positive(&mut self, number: &Number) -> Result<Product> {
        let (in_t, coefficients) = (self.numbers.in_t(in_alpha(number)), in_alpha(number));
        if let [fraction] = &coefficients[..] {
            return Ok(Product(fraction.clone(), Vec::new()));
        }
        let degree = in_t.len().saturating_sub(1);
        let mut terms = Vec::from_iter((0..=degree).map(|k| {
            let ends = (0..degree).map(|factor| self.root[1 + usize::from(factor >= k)].clone());
            let weight = bernstein(&in_t, degree, k) / self.numbers.width.pow(degree as i32);
            (Product(weight, ends.collect()), one())
        }));
        require!(terms.iter().all(|(term, _)| term.0.is_positive()), "a pivot is too close to 0");
        let (first, _) = terms.remove(0);
        Ok(Product::of(&self.have(sign(self.number(number), Relation::Greater), first, terms)?))
    }

    /// Adds the line that proves a comparison by an [identity](Self::by_identity).
    pub fn have(
        &mut self,
        goal: Comparison,
        strict: Product,
        summands: Vec<Summand>,
    ) -> Result<Known> {
        let proof = self.by_identity(Some(&goal), strict, summands)?;
        self.haves += 1;
        let name = self.syntax.own(&format!("step{}", self.haves));
        let claim = self.syntax.formula(&Formula::Comparison(goal.clone()));
        self.text += &format!("  have {name} : {claim} := by\n    {proof}");
        Ok(Known { proof: name, comparison: goal })
    }

    /// The tactic that proves a comparison, or `False`, since `strict` and the summands add up to 0
    /// at α. The goal's negation is a factor of `strict`, or if it is weak, one more summand.
    pub fn by_identity(
        &self,
        goal: Option<&Comparison>,
        strict: Product,
        summands: Vec<Summand>,
    ) -> Result<String> {
        let mut facts: Vec<&Known> = self.root.iter().take(1).collect();
        for known in summands.iter().flat_map(|(product, _)| &product.1).chain(&strict.1) {
            if !facts.contains(&known) {
                facts.push(known);
            }
        }
        let conclusion = goal.cloned().map_or(Formula::Or(Vec::new()), Formula::Comparison);
        let whole = facts.iter().rfold(conclusion, |rest, fact| {
            Formula::Implies([Formula::Comparison(fact.comparison.clone()), rest].into())
        });
        let mut proof = Proof::new(leaves(&whole, self.numbers.t + 1, &[]), self.budget);
        let (case, links) = Case::denying(&whole, &mut proof)?;

        let negated = goal.map(|goal| Comparison {
            relation: super::case::negation(goal.relation),
            ..goal.clone()
        });
        let mut values = Vec::new();
        for Comparison { left, relation, right } in
            facts.iter().map(|it| &it.comparison).chain(&negated)
        {
            let [left, right] = [left, right].map(|side| proof.variables.expand(side));
            let (greater, less, condition) = Condition::oriented(left?, *relation, right?);
            values.push((condition, Scaled::sum([&greater, &less.negated()], self.budget)?));
        }
        let places = |product: &Product| -> Vec<usize> {
            product.1.iter().filter_map(|known| facts.iter().position(|&it| it == known)).collect()
        };
        let (mut positive, mut terms) = ((strict.0.clone(), places(&strict)), Vec::new());
        for (product, factor) in &summands {
            terms.push((product.0.clone(), places(product), proof.variables.expand(factor)?));
        }
        match values.get(facts.len()) {
            Some((Condition::Nonnegative, _)) => {
                terms.push((
                    BigRational::one(),
                    vec![facts.len()],
                    proof.variables.expand(&one())?,
                ));
            }
            Some(_) => positive.1.push(facts.len()),
            None => {}
        }
        let root = (!self.root.is_empty()).then_some(self.numbers.t);
        let lemma = Lemma::written(values, positive, terms, root, self.budget)?;
        let clause = case.suppositions.iter().map(|each| !each.literal).collect();
        let refuted = proof.infer(clause, Reason::Identity(lemma.into()));
        let last = proof.discharge(refuted, &links);
        Ok(tactic(&Vec::from_iter(facts.iter().map(|it| it.proof.clone())), &proof.finish(last)))
    }
}
