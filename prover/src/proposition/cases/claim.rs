//! Facts with fractions for coefficients, and the identities that refute them.

use malachite::base::num::arithmetic::traits::{Abs, Gcd, Lcm, Reciprocal};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::{Natural, Rational};
use sdpcert_engine::exact::bridge;
use sdpcert_format::derive::{Builder, Product, identity};
use sdpcert_kernel::polynomial::{Monomial, Polynomial, Scaled};
use sdpcert_kernel::proof::{Condition, Fact, Literal, Reason};
use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

/// A polynomial, by its nonzero coefficients.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Form(pub BTreeMap<Monomial, Rational>);

/// A fact that is supposed, or that follows from others. Nothing is written until it is needed.
pub struct Claim {
    pub form: Form,
    pub condition: Condition,
    /// Its negation, and the terms that refute that.
    reason: Option<(Rc<Claim>, Vec<Term>)>,
    /// One bit for each split that it rests on.
    pub splits: u128,
    /// Its literal, and the factor that takes that literal's polynomial to its own.
    stated: OnceCell<(Literal, Rational)>,
    inference: OnceCell<usize>,
}

/// A summand that the claims keep from being negative: a number times their product, in which a
/// claim `p != 0` gives `p²`, times a square.
#[derive(Clone)]
pub struct Term {
    pub coefficient: Rational,
    pub factors: Vec<Rc<Claim>>,
    /// What is squared, unless that is 1.
    pub base: Option<Polynomial>,
}

impl Form {
    /// `monomial - value`.
    pub fn offset(monomial: &Monomial, value: &Rational) -> Self {
        Self([(monomial.clone(), Rational::ONE)].into()).plus(&-value)
    }

    pub fn constant(&self) -> Rational {
        self.0.get(&Monomial::default()).cloned().unwrap_or_default()
    }

    /// The terms that have a variable.
    pub fn terms(&self) -> impl Iterator<Item = (&Monomial, &Rational)> {
        self.0.iter().filter(|(monomial, _)| !monomial.0.is_empty())
    }

    pub fn variables(&self) -> impl Iterator<Item = usize> {
        self.0.keys().flat_map(|monomial| &monomial.0).map(|&(variable, _)| variable)
    }

    pub fn degree(&self) -> u64 {
        self.0.keys().map(Monomial::degree).max().unwrap_or(0)
    }

    pub fn plus(mut self, constant: &Rational) -> Self {
        *self.0.entry(Monomial::default()).or_default() += constant;
        self.0.retain(|_, c| *c != 0);
        self
    }

    /// The product with a nonzero number.
    pub fn times(&self, factor: &Rational) -> Self {
        Self(self.0.iter().map(|(monomial, c)| (monomial.clone(), c * factor)).collect())
    }

    pub fn negated(&self) -> Self {
        self.times(&Rational::from(-1))
    }

    /// The number whose multiples by coprime integers are the coefficients, the last a positive one.
    pub fn content(&self) -> Rational {
        let (mut above, mut below) = (Natural::ZERO, Natural::ONE);
        for c in self.0.values() {
            (above, below) = (above.gcd(c.numerator_ref()), below.lcm(c.denominator_ref()));
        }
        let sign = |last: &Rational| Rational::from_sign_and_naturals(*last > 0, above, below);
        self.0.values().next_back().map_or(Rational::ONE, sign)
    }

    /// The quotient by a number that leaves integers.
    pub fn whole(&self, content: &Rational) -> Polynomial {
        let whole = |c: &Rational| bridge::big_int(&bridge::numerator(&(c / content)));
        Polynomial(self.0.iter().map(|(monomial, c)| (monomial.clone(), whole(c))).collect())
    }
}

impl From<&Polynomial> for Form {
    fn from(p: &Polynomial) -> Self {
        Self(
            p.0.iter().map(|(monomial, c)| (monomial.clone(), bridge::integer(c).into())).collect(),
        )
    }
}

impl From<&Scaled> for Form {
    fn from(p: &Scaled) -> Self {
        Self::from(&p.numerator)
            .times(&Rational::from(bridge::integer(&p.denominator)).reciprocal())
    }
}

impl Claim {
    /// A supposition.
    pub fn new(form: Form, condition: Condition) -> Rc<Self> {
        Self::split(form, condition, 0)
    }

    pub fn of(fact: &Fact) -> Rc<Self> {
        Self::new((&fact.polynomial).into(), fact.condition)
    }

    /// A supposition that is marked with some bits.
    pub fn split(form: Form, condition: Condition, splits: u128) -> Rc<Self> {
        let (reason, stated, inference) = Default::default();
        Rc::new(Self { form, condition, reason, splits, stated, inference })
    }

    /// That a form is positive, or else that it is not negative, by terms that refute the opposite.
    pub fn derived(form: Form, refutation: impl Fn(&Rc<Self>) -> Vec<Term>) -> Option<Rc<Self>> {
        use Condition::{Nonnegative, Positive};
        let attempt = |(condition, opposite)| {
            let negation = Self::new(form.negated(), opposite);
            let terms = Some(refutation(&negation)).filter(|terms| is_absurd(terms))?;
            let (splits, reason) = (splits(&terms), Some((negation, terms)));
            let (stated, inference) = Default::default();
            Some(Rc::new(Self { form: form.clone(), condition, reason, splits, stated, inference }))
        };
        [(Positive, Nonnegative), (Nonnegative, Positive)].into_iter().find_map(attempt)
    }

    /// What it says, in whole numbers.
    pub fn fact(&self) -> Fact {
        self.condition.of(self.form.whole(&self.form.content().abs()))
    }

    /// Its literal, which is the same for all its multiples.
    pub fn literal(&self, builder: &mut Builder) -> Literal {
        self.stated(builder).0
    }

    fn stated(&self, builder: &mut Builder) -> &(Literal, Rational) {
        self.stated.get_or_init(|| {
            let content = self.form.content();
            let content = if self.condition.is_signed() { content.abs() } else { content };
            (builder.literal(self.condition.of(self.form.whole(&content))), content)
        })
    }

    pub fn is_strict(&self) -> bool {
        matches!(self.condition, Condition::Positive | Condition::Nonzero)
    }

    fn exponent(&self) -> usize {
        if self.condition == Condition::Nonzero { 2 } else { 1 }
    }
}

impl Term {
    pub fn new<'a>(
        coefficient: impl Into<Rational>,
        factors: impl IntoIterator<Item = &'a Rc<Claim>>,
    ) -> Self {
        Self {
            coefficient: coefficient.into(),
            factors: factors.into_iter().cloned().collect(),
            base: None,
        }
    }

    pub fn square(base: Polynomial) -> Self {
        Self { base: Some(base), ..Self::new(1, []) }
    }

    fn is_positive(&self) -> bool {
        self.coefficient > 0
            && self.base.is_none()
            && self.factors.iter().all(|each| each.is_strict())
    }

    /// Its value where all variables are zero.
    fn constant(&self) -> Rational {
        let factors =
            self.factors.iter().flat_map(|each| vec![each.form.constant(); each.exponent()]);
        let base = self.base.iter().flat_map(|base| vec![Form::from(base).constant(); 2]);
        factors.chain(base).fold(self.coefficient.clone(), |product, factor| product * factor)
    }
}

/// Whether terms that add up to a constant refute their claims.
pub fn is_absurd(terms: &[Term]) -> bool {
    let sum: Rational = terms.iter().map(Term::constant).sum();
    sum < 0 || (sum == 0 && terms.iter().any(Term::is_positive))
}

/// The splits that some terms rest on.
pub fn splits(terms: &[Term]) -> u128 {
    terms.iter().flat_map(|term| &term.factors).fold(0, |all, claim| all | claim.splits)
}

/// The lemma that denies the suppositions behind some [absurd](is_absurd) terms.
pub fn refute(terms: &[Term], builder: &mut Builder) -> usize {
    let (mut clause, mut premises) = (BTreeSet::new(), Vec::new());
    let mut pending =
        Vec::from_iter(terms.iter().flat_map(|term| &term.factors).map(|c| (c, false)));
    let mut seen = BTreeSet::new();
    while let Some((claim, is_ready)) = pending.pop() {
        match &claim.reason {
            None => drop(clause.insert(!claim.literal(builder))),
            Some((_, terms)) if is_ready => {
                premises.push(*claim.inference.get_or_init(|| write(terms, builder)));
            }
            Some((negation, terms)) if seen.insert(Rc::as_ptr(claim)) => {
                let factors = terms.iter().flat_map(|term| &term.factors);
                pending.push((claim, true));
                pending.extend(factors.filter(|c| !Rc::ptr_eq(c, negation)).map(|c| (c, false)));
            }
            Some(_) => {}
        }
    }
    let last = write(terms, builder);
    if premises.is_empty() {
        return last;
    }
    premises.push(last);
    builder.infer(clause.into_iter().collect(), Reason::Propagation(premises))
}

/// The inference of one identity.
fn write(terms: &[Term], builder: &mut Builder) -> usize {
    let sum: Rational = terms.iter().map(Term::constant).sum();
    let positive = terms.iter().position(Term::is_positive).filter(|_| sum == 0);
    let (mut clause, mut strict, mut unit, mut summands) =
        (Vec::new(), Vec::new(), -sum, Vec::new());
    for (n, term) in terms.iter().enumerate().filter(|(_, term)| term.coefficient != 0) {
        let (mut coefficient, mut places) = (term.coefficient.clone(), Vec::new());
        for claim in &term.factors {
            let (literal, factor) = claim.stated(builder);
            (0..claim.exponent()).for_each(|_| coefficient *= factor);
            places.push(clause.iter().position(|&other| other == !*literal).unwrap_or_else(|| {
                clause.push(!*literal);
                clause.len() - 1
            }));
        }
        match positive == Some(n) {
            true => (strict, unit) = (places, coefficient),
            false => summands.push((term, places, coefficient)),
        }
    }
    let products = summands.into_iter().map(|(term, facts, coefficient)| Product {
        facts,
        polynomial: term.base.clone().unwrap_or_else(|| Polynomial::constant(1)),
        coefficient: bridge::big_rational(&(coefficient / &unit)),
        is_squared: term.factors.iter().all(|claim| claim.condition != Condition::Zero),
    });
    builder.infer(clause, identity(strict, products.collect()))
}

/// The lemma that a form is zero, positive or negative.
pub fn trichotomy(form: &Form, builder: &mut Builder) -> usize {
    let [above, below] =
        [form.clone(), form.negated()].map(|p| Claim::new(p, Condition::Nonnegative));
    let nonzero = Claim::new(form.clone(), Condition::Nonzero);
    refute(&[Term::new(1, [&nonzero]), Term::new(1, [&above, &below])], builder)
}
