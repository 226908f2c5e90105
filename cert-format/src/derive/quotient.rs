//! Rational functions as products of powers, of which only sums are expanded.

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};
use sdpcert_kernel::budget::Budget;
use sdpcert_kernel::limits;
use sdpcert_kernel::polynomial::Polynomial;
use sdpcert_kernel::proof::{Condition, Fact};
use sdpcert_kernel::rejection::{Fault, Result};
use sdpcert_kernel::require;
use std::collections::BTreeMap;
use std::iter::repeat_n;

/// The most bits of a coefficient. A tower of powers is refused before it has used up the budget.
const COEFFICIENT_BITS: u64 = 1 << 22;

/// `numerator / denominator · prod p^k`. The denominator is positive, each `p` is primitive and not
/// constant, and no `k` is 0. The fraction is not reduced.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Quotient {
    pub numerator: BigInt,
    pub denominator: BigInt,
    pub powers: BTreeMap<Polynomial, i64>,
}

impl Quotient {
    /// A fraction with a positive denominator.
    pub fn of(numerator: &BigInt, denominator: &BigInt) -> Self {
        let (numerator, denominator) = (numerator.clone(), denominator.clone());
        Self { numerator, denominator, powers: BTreeMap::new() }
    }

    pub fn one() -> Self {
        Self::of(&BigInt::one(), &BigInt::one())
    }

    /// A nonzero power of a primitive polynomial.
    pub fn power(p: Polynomial, exponent: i64) -> Self {
        Self { powers: [(p, exponent)].into(), ..Self::one() }
    }

    pub fn negated(self) -> Self {
        Self { numerator: -self.numerator, ..self }
    }

    /// `1 / self`.
    pub fn inverse(mut self) -> Result<Self> {
        require!(!self.numerator.is_zero(), "a divisor is always zero");
        self.powers.values_mut().for_each(|k| *k = -*k);
        let sign = self.numerator.signum();
        let (numerator, denominator) = (self.denominator * &sign, self.numerator * sign);
        Ok(Self { numerator, denominator, ..self })
    }

    /// The product of the factors, to a power.
    pub fn product(factors: &[&Self], exponent: u32, budget: &Budget) -> Result<Self> {
        let bits =
            factors.iter().map(|each| each.numerator.bits().max(each.denominator.bits()) - 1);
        if bits.sum::<u64>().saturating_mul(exponent.into()) > COEFFICIENT_BITS {
            return Err(Fault::Limit("the size of the expansion", COEFFICIENT_BITS).into());
        }
        let mut product = Self::one();
        for factor in repeat_n(factors, exponent as usize).flatten() {
            product.numerator = budget.multiply(&product.numerator, &factor.numerator)?;
            product.denominator = budget.multiply(&product.denominator, &factor.denominator)?;
        }
        for (p, k) in factors.iter().flat_map(|factor| &factor.powers) {
            let power = product.powers.entry(p.copy(budget)?).or_default();
            *power += k * i64::from(exponent);
            limits::DEGREE.admit(power.unsigned_abs())?;
        }
        product.powers.retain(|_, k| *k != 0);
        Ok(product)
    }

    /// The sum over the least common denominator, with its numerator expanded.
    pub fn sum(terms: &[&Self], budget: &Budget) -> Result<Self> {
        let denominator = budget.lcm(terms.iter().map(|term| &term.denominator))?;
        let mut sum = Self { denominator, ..Self::one() };
        for (p, &k) in terms.iter().flat_map(|term| &term.powers).filter(|&(_, &k)| k < 0) {
            sum.powers.entry(p.clone()).and_modify(|least| *least = k.min(*least)).or_insert(k);
        }
        let mut summands = Vec::new();
        for term in terms.iter().filter(|term| !term.numerator.is_zero()) {
            let mut powers: BTreeMap<_, _> = sum.powers.iter().map(|(p, k)| (p, -k)).collect();
            term.powers.iter().for_each(|(p, k)| *powers.entry(p).or_default() += k);
            let factors = powers.into_iter().flat_map(|(p, k)| (0..k).map(move |_| p));
            let (share, _) = budget.divide(&sum.denominator, &term.denominator)?;
            let share = Polynomial::constant(budget.multiply(&term.numerator, &share)?);
            summands.push((share, Polynomial::product(factors, budget)?));
        }
        let mut numerator = Polynomial::dot(summands.iter().map(|(share, p)| (share, p)), budget)?;
        sum.numerator = make_primitive(&mut numerator, budget)?;
        if numerator.variables().next().is_some() {
            *sum.powers.entry(numerator).or_default() += 1;
        }
        sum.powers.retain(|_, k| *k != 0);
        Ok(sum)
    }

    /// The factors that decide whether a sum meets a condition. A divisor has the sign of its
    /// reciprocal, and is never zero.
    pub fn deciding(&self, condition: Condition) -> impl Iterator<Item = &Polynomial> {
        let decides = move |k: i64| k > 0 || (condition.is_signed() && k % 2 != 0);
        self.powers.iter().filter(move |&(_, &k)| decides(k)).map(|(p, _)| p)
    }

    /// A condition on a sum, as one on a polynomial.
    pub fn fact(&self, condition: Condition, budget: &Budget) -> Result<Fact> {
        let sign = Polynomial::constant(self.numerator.signum());
        let factors = [&sign].into_iter().chain(self.deciding(condition));
        Ok(condition.of(Polynomial::product(factors, budget)?))
    }
}

/// Divides a polynomial by the integer that leaves coprime coefficients, the last of them positive.
/// Returns that integer, which is 0 for the zero polynomial.
fn make_primitive(p: &mut Polynomial, budget: &Budget) -> Result<BigInt> {
    let mut content = BigInt::zero();
    for (_, c) in &p.0 {
        if !content.is_one() {
            content = budget.gcd(c, &content)?;
        }
    }
    if p.0.last().is_some_and(|(_, c)| c.is_negative()) {
        content = -content;
    }
    p.0.iter_mut().for_each(|(_, c)| *c /= &content);
    Ok(content)
}
