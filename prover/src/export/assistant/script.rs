//! A proof as a series of steps, each by an identity that is written down, not sought.
//!
//! Irrational numbers are polynomials in a variable that hypotheses make α.

use super::case::Case;
use super::claim::{isolating, univariate};
use super::lemma::Lemma;
use super::numbers::{INTERVAL_BITS, Numbers, bernstein, in_alpha};
use super::proof::{Proof, Reason};
use super::theorem::{Instance, Property, Proved, Theorem, implication, leaves};
use num_rational::BigRational;
use num_traits::{One, Signed};
use sdpcert_engine::exact::Number;
use sdpcert_kernel::budget::Budget;
use sdpcert_kernel::polynomial::Scaled;
use sdpcert_kernel::proof::Condition;
use sdpcert_kernel::proof::Rur;
use sdpcert_kernel::question::{Comparison, Expression, Formula, Relation};
use sdpcert_kernel::rejection::Result;
use sdpcert_kernel::{rejected, require};

/// A comparison, and what proves it. Its *value* is its greater side less the other.
#[derive(Clone, PartialEq)]
pub struct Known {
    pub proof: Instance,
    pub comparison: Comparison,
}

/// A positive fraction times the values of some comparisons.
#[derive(Clone)]
pub struct Product(pub BigRational, pub Vec<Known>);

/// A product times a polynomial, which is squared unless the product is of one equation.
pub type Summand = (Product, Expression);

pub struct Script<'a> {
    numbers: &'a Numbers,
    /// That α is a root, and is above one number and below another. It is empty for a fraction.
    root: Vec<Known>,
    steps: Vec<(String, Formula, Proved)>,
    budget: &'a Budget,
}

impl Known {
    /// As a hypothesis, under its label.
    pub fn hypothesis(self) -> (String, Property) {
        (self.proof.label, Formula::Comparison(self.comparison).into())
    }
}

impl Product {
    pub fn unit() -> Self {
        Self(BigRational::one(), Vec::new())
    }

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

impl Script<'_> {
    /// The theorem that `write` makes in these variables, of which the last is α, on the longest
    /// interval around α that will do. It gets the steps, and the hypotheses about α.
    pub fn run(
        (rur, variables): (&Rur, &[String]),
        budget: &Budget,
        write: impl Fn(&mut Script) -> Result<Theorem>,
    ) -> Result<Theorem> {
        let mut attempts = INTERVAL_BITS.iter().map(|&bits| {
            let numbers = &Numbers::new(rur, bits, variables.len() - 1)?;
            require!(
                numbers.is_rational() || numbers.q().is_some(),
                "α is too close to another root"
            );
            let comparisons =
                numbers.isolated().into_iter().flat_map(|it| isolating(numbers.t, &it));
            let root = comparisons.zip(["isRoot", "above", "below"]);
            let root =
                root.map(|(comparison, it)| Known { proof: it.to_owned().into(), comparison });
            let mut script = Script { numbers, root: root.collect(), steps: Vec::new(), budget };
            let mut theorem = write(&mut script)?;
            theorem.given.splice(..0, (!script.root.is_empty()).then_some(numbers.t));
            theorem.hypotheses.splice(..0, script.root.into_iter().map(Known::hypothesis));
            Ok(Theorem { variables: variables.to_vec(), steps: script.steps, ..theorem })
        });
        let first = attempts.next().unwrap_or_else(|| Err(rejected!("α has no interval")));
        first.or_else(|cause| attempts.find(Result::is_ok).unwrap_or(Err(cause)))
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

    /// Adds the step that proves a comparison by an [identity](Self::by_identity).
    pub fn have(
        &mut self,
        goal: Comparison,
        strict: Product,
        summands: Vec<Summand>,
    ) -> Result<Known> {
        let proof = self.by_identity(Some(&goal), strict, summands)?;
        let label = format!("step{}", self.steps.len() + 1);
        self.steps.push((label.clone(), Formula::Comparison(goal.clone()), proof));
        Ok(Known { proof: label.into(), comparison: goal })
    }

    /// Proves a comparison, or `False`, since `strict` and the summands add up to 0
    /// at α. The goal's negation is a factor of `strict`, or if it is weak, one more summand.
    pub fn by_identity(
        &self,
        goal: Option<&Comparison>,
        strict: Product,
        summands: Vec<Summand>,
    ) -> Result<Proved> {
        let mut facts: Vec<&Known> = self.root.iter().take(1).collect();
        for known in summands.iter().flat_map(|(product, _)| &product.1).chain(&strict.1) {
            if !facts.contains(&known) {
                facts.push(known);
            }
        }
        let conclusion = goal.cloned().map_or(Formula::Or(Vec::new()), Formula::Comparison);
        let premises = facts.iter().map(|fact| Formula::Comparison(fact.comparison.clone()));
        let whole = implication(premises.collect(), conclusion);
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
        let refuted = proof.infer(clause, Reason::Identity(lemma));
        let last = proof.discharge(refuted, &links);
        let premises = facts.iter().map(|it| it.proof.clone()).collect();
        Ok(Proved { premises, implication: whole, certificate: proof.finish(last) })
    }
}
