//! Decides cases by the simplex method alone, which lemmas teach what the products are.
//!
//! A product with a wrong value first gets the rule of signs. If that is not enough, one of its factors
//! is confined to a few numbers, at each of which the product is linear (Borralleras, Lucas, Oliveras,
//! Rodríguez-Carbonell and Rubio). That is no proof, so it can only lead to a point.

use super::Cases;
use super::claim::{Claim, Form, Term, refute, trichotomy};
use super::encode::Need;
use super::nonlinear::Item;
use super::ranges::{factors, single};
use malachite::Rational;
use malachite::base::num::arithmetic::traits::Pow;
use malachite::base::num::basic::traits::Zero;
use sdpcert_kernel::polynomial::{Monomial, Polynomial};
use sdpcert_kernel::proof::{Condition, Literal};
use std::collections::{BTreeMap, BTreeSet};

/// The numbers to which a factor is confined, as fractions. A grid has the first few.
const NUMBERS: [(i32, i32); 9] =
    [(0, 1), (1, 1), (-1, 1), (2, 1), (1, 2), (-2, 1), (3, 1), (-1, 2), (4, 1)];
/// For each grid, how many numbers it has, and whether it prefers to confine factors with a bound.
/// Such are the multipliers of Farkas' lemma, which seldom need more than 0 and 1.
const GRIDS: [(usize, bool); 6] =
    [(2, true), (3, false), (5, true), (6, false), (9, true), (9, false)];

/// The value of each monomial, as the simplex method has it.
pub type Values = BTreeMap<Monomial, Rational>;

/// What has been said of the products.
#[derive(Default)]
pub struct Products {
    /// The monomials that are split by their sign, and the products that have the rule of signs.
    split: BTreeSet<Monomial>,
    signed: BTreeSet<Monomial>,
    /// Each product, a factor and a number, if there is a lemma for that factor having that value.
    tied: BTreeSet<(Monomial, Monomial, Rational)>,
    grid: usize,
    /// The variables that this grid has confined, and the products that it has made linear.
    confined: BTreeSet<usize>,
    linear: BTreeMap<Monomial, usize>,
}

/// `monomial / variable`.
fn without(monomial: &Monomial, variable: usize) -> Monomial {
    let powers = monomial.0.iter().map(|&(v, k)| (v, k - u32::from(v == variable)));
    Monomial(powers.filter(|power| power.1 > 0).collect())
}

/// `sign · monomial`.
fn signed(monomial: &Monomial, sign: i32) -> Form {
    Form([(monomial.clone(), sign.into())].into())
}

fn is_wrong(product: &Monomial, values: &Values) -> bool {
    let value = |monomial: &Monomial| values.get(monomial).cloned().unwrap_or_default();
    let powers = product.0.iter().map(|&(v, k)| value(&single(v)).pow(u64::from(k)));
    product.degree() > 1 && value(product) != powers.product::<Rational>()
}

impl Products {
    /// Goes on to the next grid, if there is one.
    pub fn widen(&mut self) -> bool {
        (self.grid, self.confined, self.linear) = (self.grid + 1, [].into(), [].into());
        !self.is_exhausted()
    }

    pub fn is_exhausted(&self) -> bool {
        self.grid >= GRIDS.len()
    }
}

impl Cases {
    /// Adds clauses against the values of the products in some items, which fail at the true ones.
    /// Returns whether there were any to add.
    pub(super) fn linearise(&mut self, items: &[&Item], values: &Values) -> bool {
        let Some(mut products) = self.products.take() else { return false };
        let monomials = items.iter().flat_map(|item| item.claim.form.0.keys());
        let wrong = BTreeSet::from_iter(monomials.filter(|each| is_wrong(each, values)));
        let before = products.signed.len();
        wrong.iter().for_each(|product| self.rule_of_signs(product, &mut products));
        let mut has_learnt = products.signed.len() > before;
        if !has_learnt {
            for product in wrong {
                has_learnt |= self.confine(product, values, &mut products);
            }
        }
        self.products = Some(products);
        has_learnt
    }

    /// Learns that a product has the sign of its factors, and splits those by their signs.
    fn rule_of_signs(&mut self, product: &Monomial, products: &mut Products) {
        let Some([a, b]) = factors(product).filter(|_| products.signed.insert(product.clone()))
        else {
            return;
        };
        for [s, t] in
            [[1, 1], [-1, -1], [1, -1], [-1, 1]].into_iter().take(if a == b { 2 } else { 4 })
        {
            let strict = [signed(&a, s), signed(&b, t)].map(|p| Claim::new(p, Condition::Positive));
            let wrong = Claim::new(signed(product, -s * t), Condition::Nonnegative);
            self.deny(&[Term::new(1, &strict), Term::new(1, [&wrong])]);
        }
        for (factor, other) in [(&a, &b), (&b, &a)] {
            let zero = self.tie(product, [factor, other], &Rational::ZERO, products);
            if products.split.insert(factor.clone()) {
                let lemma = trichotomy(&signed(factor, 1), &mut self.encoding.builder);
                self.learn(lemma);
                let mut options = self.encoding.builder.inference(lemma).clause.clone();
                options.sort_by_key(|&option| option != zero);
                self.encoding
                    .needs
                    .entry(None)
                    .or_default()
                    .push(Need { options, is_typed: false });
            }
            self.rule_of_signs(factor, products);
        }
    }

    /// Learns that `factor = number` makes the product `number · other`, and returns that equation.
    fn tie(
        &mut self,
        product: &Monomial,
        [factor, other]: [&Monomial; 2],
        number: &Rational,
        products: &mut Products,
    ) -> Literal {
        let equation = Claim::new(Form::offset(factor, number), Condition::Zero);
        if products.tied.insert((product.clone(), factor.clone(), number.clone())) {
            let mut error = signed(product, 1);
            error.0.extend((*number != 0).then(|| (other.clone(), -number)));
            for sign in [1, -1] {
                let wrong = Claim::new(error.times(&sign.into()), Condition::Positive);
                let base = Some(Polynomial::term(other.clone(), 1.into()));
                self.deny(&[
                    Term::new(1, [&wrong]),
                    Term { base, ..Term::new(-sign, [&equation]) },
                ]);
            }
        }
        equation.literal(&mut self.encoding.builder)
    }

    /// Makes a product linear on the grid, or else the rest of it. Returns whether that is new.
    fn confine(&mut self, product: &Monomial, values: &Values, products: &mut Products) -> bool {
        if let Some(&variable) = products.linear.get(product) {
            let rest = without(product, variable);
            return is_wrong(&rest, values) && self.confine(&rest, values, products);
        }
        let (count, prefers_bounds) = GRIDS[products.grid];
        let merit = |&v: &usize| {
            let uses = values.keys().filter(|m| m.0.iter().any(|power| power.0 == v)).count();
            let is_bounded = self.solver.given().iter().any(|literal| {
                let bound = self.bounds.get(literal).and_then(Option::as_ref);
                bound.is_some_and(|bound| bound.claim.form.variables().eq([v]))
            });
            (products.confined.contains(&v), prefers_bounds && is_bounded, uses)
        };
        let Some(variable) = product.0.iter().map(|power| power.0).max_by_key(merit) else {
            return false;
        };
        let (factor, rest) = (single(variable), without(product, variable));
        let numbers = NUMBERS[..count].iter().map(|&(p, q)| Rational::from_signeds(p, q));
        let numbers = BTreeSet::from_iter(numbers);
        let options = numbers.iter().map(|n| self.tie(product, [&factor, &rest], n, products));
        let options = Vec::from_iter(options);
        products.linear.insert(product.clone(), variable);
        if products.confined.insert(variable) {
            self.solver.put_off(options.iter().map(|&option| !option));
            self.encoding.needs.entry(None).or_default().push(Need { options, is_typed: false });
        }
        true
    }

    /// Learns the lemma of some absurd terms.
    pub(super) fn deny(&mut self, terms: &[Term]) {
        let lemma = refute(terms, &mut self.encoding.builder);
        self.learn(lemma);
    }
}
