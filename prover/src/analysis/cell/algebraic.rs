//! The rules of reciprocals and roots.

use super::Cell;
use crate::analysis::ledger::{Claim, DENIAL, Known, Part};
use crate::analysis::poly::{Monomial, Poly, fraction};
use sdpcert_kernel::proof::Condition::{Nonnegative, Nonzero, Positive, Zero};
use sdpcert_kernel::proof::Reason;
use sdpcert_kernel::question::Elementary::{Exp, Log};
use sdpcert_kernel::question::Function;

impl Cell<'_, '_> {
    /// For `v = 1/p`, that `v p - 1 = 0`.
    pub fn reciprocal_equation(&mut self, v: usize, p: &Poly) -> Option<Known> {
        let is_defined = self.establish(&Claim::Fact(p.clone(), Nonzero))?;
        Some(self.ledger().definition(
            v,
            &(&Poly::variable(v) * p) - &Poly::number(1),
            &[is_defined],
        ))
    }

    /// For the `k`th root `v` of `p`, that `v^k - p = 0`.
    pub fn root_equation(&mut self, v: usize, k: u32, p: &Poly) -> Option<Known> {
        let domain = if k.is_multiple_of(2) {
            vec![self.establish(&Claim::Fact(p.clone(), Nonnegative))?]
        } else {
            vec![]
        };
        Some(self.ledger().definition(v, &Poly::variable(v).pow(k) - p, &domain))
    }

    /// For `v = 1/p` and a positive `p`: that `v p - 1 = 0`, and that `v > 0`.
    pub(super) fn positive_reciprocal(
        &mut self,
        v: usize,
        p: &Poly,
        is_positive: Known,
    ) -> (Known, Known) {
        let (ledger, r) = (self.ledger(), Poly::variable(v));
        let is_defined = ledger.nonzero(p, is_positive);
        let equation = ledger.definition(v, &(&r * p) - &Poly::number(1), &[is_defined]);
        let parts = vec![Part::product(1, &[equation]), Part::product(1, &[DENIAL, is_positive])];
        (equation, ledger.identity(r, Positive, &[], parts))
    }

    /// For a positive `v = 1/p` and a positive term `b`: `1/b - v >= 0` from `p - b >= 0`; or unless
    /// `is_upper`, the opposite from the opposite.
    pub(super) fn reciprocal_bound(
        &mut self,
        v: usize,
        b: &Poly,
        [equation, sign, bound]: [Known; 3],
        is_upper: bool,
    ) -> Option<Known> {
        let (inverse, side) = (b.inverse()?, Poly::number(if is_upper { 1 } else { -1 }));
        let parts = vec![Part::product(1, &[sign, bound]), Part::with(-&side, &[equation])];
        let scaled = &side * &(&Poly::number(1) - &(&Poly::variable(v) * b));
        let (mut sum, scaled) = (
            self.sum(&scaled * &inverse),
            self.ledger().identity(scaled, Nonnegative, &[DENIAL], parts),
        );
        self.subtract(&mut sum, &inverse, scaled)?;
        self.nonnegative(sum)
    }

    /// Gives `v = 1/p` its rule.
    pub(super) fn reciprocal(&mut self, v: usize, p: &Poly) -> Option<()> {
        let (scale, one) = (self.scale_of(p)?, Poly::number(1));
        let (inverse, equation) = (scale.inverse()?, self.reciprocal_equation(v, p)?);
        if self.grain.is_some() && self.estimate(p)? == scale && self.solve(v, equation).is_some() {
            return Some(());
        } else if self.grain.is_some() && self.book.ledger.is_constant(p) {
            return self.constant(v);
        }
        // `v = y / scale`, for the reciprocal `y` of something near 1.
        let offset = &(p * &inverse) - &one;
        let (w, definition) = self.named(&offset)?;
        let (w, near) = (Poly::variable(w), &Poly::variable(w) + &one);
        let y = self.ledger().define(Function::Reciprocal, vec![near.clone()]);
        let is_positive = self.prove(&near, Positive)?;
        let (of_y, sign) = self.positive_reciprocal(y, &near, is_positive);
        let bounds = if self.is_within(&w, 1) {
            self.geometric(y, &w, [of_y, sign])?.map(Some)
        } else {
            [(-&near, false), (near, true)].map(|(p, is_upper)| {
                let (c, bound) = self.at_least(&p, &Monomial::default())?;
                ((c > 0) == is_upper).then_some(())?;
                self.reciprocal_bound(
                    y,
                    &Poly::number(if is_upper { c } else { -c }),
                    [of_y, sign, bound],
                    is_upper,
                )
            })
        };
        let (r, value) = (Poly::variable(v), &Poly::variable(y) * &inverse);
        let multiples =
            [(&value, equation), (&-&r, of_y), (&(&r * &Poly::variable(y)), definition)];
        let equation = self.combine(&r - &value, &multiples)?;
        self.between(y, bounds)?;
        self.solve(v, equation)
    }

    /// Bounds on `y = 1/(1 + w)` for `w >= -1/2`: it is `1 - w + ... - w^(n - 1) + w^n y`, and `y <= 2`.
    fn geometric(
        &mut self,
        y: usize,
        w: &Poly,
        [equation, sign]: [Known; 2],
    ) -> Option<[Known; 2]> {
        let (n, half) = (self.accuracy.order as u32, Poly::number(fraction(1, 2)));
        let is_far = self.prove(&(w + &half), Nonnegative)?;
        let at_most_two = self.reciprocal_bound(y, &half, [equation, sign, is_far], true)?;
        let series = (0..n).fold(Poly::default(), |sum, k| &sum + &(-w).pow(k));
        let excess = &Poly::variable(y) - &series;
        let shortfall = &w.pow(n).scaled(&2.into()) - &excess;
        Some([(excess, series.clone(), sign), (shortfall, -&series, at_most_two)].map(
            |(p, multiple, fact)| {
                let parts =
                    vec![Part::with(multiple, &[equation]), Part::with(w.pow(n / 2), &[fact])];
                self.ledger().identity(p, Nonnegative, &[DENIAL], parts)
            },
        ))
    }

    /// `p = 0`, given that `p q = 0` and `q > 0`.
    pub(super) fn divided(&mut self, p: Poly, product: Known, is_positive: Known) -> Known {
        let parts = vec![Part::with(-&p, &[product])];
        self.ledger().identity(p, Zero, &[DENIAL, is_positive], parts)
    }

    /// Gives the `k`th root `v` of `p` its rule.
    pub(super) fn root(&mut self, v: usize, k: u32, p: &Poly) -> Option<()> {
        let (equation, r) = (self.root_equation(v, k, p)?, Poly::variable(v));
        if let Some(vanishes) =
            self.estimate(p).filter(Poly::is_zero).and_then(|_| self.prove(p, Zero))
        {
            let parts = [equation, vanishes].map(|known| Part::with(-&r.pow(k), &[known]));
            let equation = self.ledger().identity(r, Zero, &vec![DENIAL; k as usize], parts.into());
            return self.solve(v, equation);
        }
        let signs = if k.is_multiple_of(2) { &[1][..] } else { &[1, -1] };
        signs.iter().find_map(|&sign| self.signed_root(v, (k, sign), p, equation)).or_else(|| {
            let sign = self.invoke(Reason::Axiom { variable: v, index: 1 })?;
            let above = self.at_least(&-p, &Monomial::default());
            let above = above
                .and_then(|(c, known)| self.root_at_most((v, k), [equation, sign, known], &-c));
            self.between(v, [Some(sign), above.map(|above| above.1)])
        })
    }

    /// `±v = exp(log(±p) / k)`, since both are positive and have the same `k`th power.
    fn signed_root(
        &mut self,
        v: usize,
        (k, sign): (u32, i32),
        p: &Poly,
        equation: Known,
    ) -> Option<()> {
        let (size, y) = (p.scaled(&sign.into()), Poly::variable(v).scaled(&sign.into()));
        let is_positive = self.prove(&size, Positive)?;
        self.facts.push(is_positive);
        let log = self.ledger().apply(Log, &size);
        let exponent = Poly::variable(log).scaled(&fraction(1, k.into()));
        let e = self.ledger().apply(Exp, &exponent);
        let (whole, power) = self.exp_power(e, &exponent, k)?;
        let inverse = self.law(&[log, whole])?;
        let mut sum = self.sum(&y.pow(k) - &Poly::variable(e).pow(k));
        self.subtract(&mut sum, &Poly::number(sign), equation)?;
        self.subtract(&mut sum, &Poly::number(-1), power)?;
        self.cancel(&mut sum, whole, inverse)?;
        let product = self.zero(sum)?;

        let y_sign = if k % 2 == 0 {
            self.invoke(Reason::Axiom { variable: v, index: 1 })?
        } else {
            let parts = vec![Part::product(sign, &[equation]), Part::product(1, &[is_positive])];
            self.ledger().identity(y.clone(), Nonnegative, &vec![DENIAL; k as usize], parts)
        };
        // The cofactor of `y - e` in the difference of their powers.
        let (e_sign, k) = (self.law(&[e])?, k as usize);
        let term = |j: usize| &y.pow(j as u32) * &Poly::power(e, (k - 1 - j) as i32);
        let cofactor = (0..k).fold(Poly::default(), |sum, j| &sum + &term(j));
        let parts =
            (1..k).map(|j| Part::product(1, &[vec![y_sign; j], vec![e_sign; k - 1 - j]].concat()));
        let parts = parts.chain([Part::product(1, &[DENIAL])]).collect();
        let cofactor = self.ledger().identity(cofactor, Positive, &vec![e_sign; k - 1], parts);
        let equation = self.divided(&y - &Poly::variable(e), product, cofactor);
        self.solve(v, equation)
    }

    /// Bounds a root of a polynomial by the ends of its interval.
    pub(super) fn isolated(&mut self, variable: usize) -> Option<()> {
        let bounds = [1, 2].map(|index| self.invoke(Reason::Axiom { variable, index }));
        self.between(variable, bounds)
    }
}
