//! The sides of a box, and the small symbol of each.

use super::{Cell, Kind, Symbol};
use crate::analysis::ledger::{DENIAL, Known, Ledger, Part};
use crate::analysis::poly::{Monomial, Poly, raised, round_up, to_f64};
use malachite::Rational;
use malachite::base::num::basic::traits::One;
use sdpcert_kernel::proof::{Condition, Reason};
use sdpcert_kernel::question::Function;

/// The significant bits of the length of a side, whose powers are in every coefficient.
const LENGTH_BITS: u64 = 7;

/// One end of an interval.
#[derive(Clone)]
pub struct End {
    /// A constant.
    pub value: Poly,
    pub near: f64,
    /// That the coordinate lies on the inner side of it.
    pub known: Known,
    /// Whether something vanishes there, so that a cell must expand there, exactly.
    pub is_special: bool,
}

/// The lower and the upper end of a coordinate's interval, where it has them.
#[derive(Clone, Default)]
pub struct Side(pub [Option<End>; 2]);

impl End {
    pub fn is_open(&self, ledger: &Ledger) -> bool {
        ledger.condition(self.known) == Some(Condition::Positive)
    }
}

impl Side {
    /// Its ends, roughly.
    pub fn near(&self) -> [f64; 2] {
        let near = |n: usize, none| self.0[n].as_ref().map_or(none, |end| end.near);
        [near(0, f64::NEG_INFINITY), near(1, f64::INFINITY)]
    }

    pub fn is_point(&self) -> bool {
        matches!(&self.0, [Some(lower), Some(upper)] if lower.value == upper.value)
    }

    /// Whether only an exact cell can take it.
    pub fn is_special(&self) -> bool {
        self.0.iter().any(|end| end.as_ref().is_none_or(|end| end.is_special))
    }
}

impl Cell<'_, '_> {
    /// Gives a variable of the statement its rule.
    pub(super) fn coordinate(&mut self, v: usize) -> Option<()> {
        let (side, x) = (self.sides.get(&v)?.clone(), Poly::variable(v));
        let starts_above =
            side.0[0].is_none() || side.0[1].as_ref().is_some_and(|end| end.is_special);
        let (corner, sign) =
            (side.0[usize::from(starts_above)].as_ref()?, if starts_above { -1 } else { 1 });
        let (signed, far) = (x.scaled(&sign.into()), &side.0[usize::from(!starts_above)]);
        let Some(far) = far else { return self.at_infinity(v, &signed, corner.known) };
        let distance = (&x - &corner.value).scaled(&sign.into());
        let is_beyond = self.restate(v, &distance, corner.known)?;
        if side.is_point() && !corner.is_open(&self.book.ledger) {
            let opposite = self.restate(v, &-&distance, far.known)?;
            let equation = self.ledger().both(distance, [is_beyond, opposite]);
            return self.solve(v, equation);
        }
        let is_within = self.reach_from(v, &distance, far.known)?;
        let definition = self.small(&distance, is_beyond, is_within)?;
        self.solve(v, definition)
    }

    /// A fact about a coordinate, as one about this positive multiple of its polynomial.
    fn restate(&mut self, v: usize, p: &Poly, known: Known) -> Option<Known> {
        let (ours, x) = (self.book.ledger.poly(known), Monomial::power(v, 1));
        let condition = self.book.ledger.condition(known)?;
        let weight = ours.coefficient(&x) / p.coefficient(&x);
        Some(match condition {
            _ if ours == *p => known,
            Condition::Positive => self.ledger().identity(
                p.clone(),
                condition,
                &[known],
                vec![Part::product(weight, &[DENIAL])],
            ),
            _ => self.ledger().identity(
                p.clone(),
                condition,
                &[DENIAL],
                vec![Part::product(Rational::ONE / weight, &[known])],
            ),
        })
    }

    /// A positive `h`, and that `h - p >= 0`, from a bound on the coordinate in `p`.
    fn reach_from(&mut self, v: usize, p: &Poly, bound: Known) -> Option<(Rational, Known)> {
        let mut sum = self.sum(-p);
        self.cancel(&mut sum, v, bound)?;
        self.floor(&mut sum, Some(&Monomial::default()))?;
        let length = -sum.rest.as_number()?;
        let h =
            Poly::number(if length > 0 { round_up(&length, LENGTH_BITS) } else { Rational::ONE });
        (sum.whole, sum.rest) = (&sum.whole + &h, &sum.rest + &h);
        Some((h.as_number()?, self.nonnegative(sum)?))
    }

    /// Writes `±x` as `1 / t`, given a positive bound.
    fn at_infinity(&mut self, v: usize, signed: &Poly, bound: Known) -> Option<()> {
        let mut sum = self.sum(signed.clone());
        self.cancel(&mut sum, v, bound)?;
        let is_positive = self.conclude(sum.clone(), Condition::Positive)?;
        self.floor(&mut sum, Some(&Monomial::default()))?;
        let (least, is_beyond) = (sum.rest.clone(), self.excess(sum));
        let r = self.ledger().fresh(Some(Function::Reciprocal), vec![signed.clone()]);
        let (equation, sign) = self.positive_reciprocal(r, signed, is_positive);
        let is_within = self.reciprocal_bound(r, &least, [equation, sign, is_beyond], true)?;
        let definition =
            self.small(&Poly::variable(r), sign, (least.inverse()?.as_number()?, is_within))?;
        self.solve(r, definition)?;
        self.solve(v, equation)
    }

    /// The symbol `t` for the grain's root of `p`, and that `t^root - p = 0`; given the sign of `p`,
    /// and that it is at most some number.
    fn small(
        &mut self,
        p: &Poly,
        sign: Known,
        (most, is_within): (Rational, Known),
    ) -> Option<Known> {
        let is_strict = self.book.ledger.condition(sign) == Some(Condition::Positive);
        let k = self.grain.filter(|_| is_strict).map_or(1, |grain| grain.root);
        let (t, definition, sign, upper) = if k == 1 {
            let (t, definition) = self.ledger().name(p);
            let (mut reach, p) =
                (self.sum(&Poly::number(most.clone()) - &Poly::variable(t)), Poly::variable(t));
            self.cancel(&mut reach, t, definition)?;
            self.subtract(&mut reach, &Poly::number(1), is_within)?;
            let sign = if is_strict {
                let parts = vec![Part::product(1, &[DENIAL]), Part::product(1, &[definition])];
                self.ledger().identity(p, Condition::Positive, &[sign], parts)
            } else {
                let parts = vec![Part::product(1, &[sign]), Part::product(1, &[definition])];
                self.ledger().identity(p, Condition::Nonnegative, &[DENIAL], parts)
            };
            (t, definition, sign, (Poly::number(most), self.nonnegative(reach)?))
        } else {
            let t = self.ledger().fresh(Some(Function::Root(k)), vec![p.clone()]);
            let parts = vec![Part::product(1, &[sign])];
            let is_defined =
                self.ledger().identity(p.clone(), Condition::Nonnegative, &[DENIAL], parts);
            let definition =
                self.ledger().definition(t, &Poly::variable(t).pow(k) - p, &[is_defined]);
            let weak = self.invoke(Reason::Axiom { variable: t, index: 1 })?;
            // `p + (t^k - p) + (-t) t^(k - 1) = 0`
            let facts = Vec::from_iter([DENIAL].into_iter().chain(vec![weak; k as usize - 1]));
            let parts = vec![Part::product(1, &[definition]), Part::product(1, &facts)];
            let sign =
                self.ledger().identity(Poly::variable(t), Condition::Positive, &[sign], parts);
            (t, definition, sign, self.root_at_most((t, k), [definition, weak, is_within], &most)?)
        };
        self.add_symbol(
            t,
            Symbol { kind: Kind::Small, sign, lower: None, upper: Some(upper), origin: None },
        );
        Some(definition)
    }

    /// A number `h` and that `h - t >= 0`, given `t^k - p = 0`, `t >= 0` and `most - p >= 0`.
    pub(super) fn root_at_most(
        &mut self,
        (t, k): (usize, u32),
        [definition, sign, is_within]: [Known; 3],
        most: &Rational,
    ) -> Option<(Poly, Known)> {
        let near = to_f64(most).max(f64::MIN_POSITIVE).powf(1.0 / f64::from(k)) * (1.0 + 1e-9);
        let h = round_up(&Rational::try_from(near).ok()?, LENGTH_BITS);
        // `(t - h) (h^(k - 1) + ... + t^(k - 1)) = t^k - h^k`, all divided by `h^(k - 1)`.
        let (scale, spare) = (raised(&h, 1 - k as i32), raised(&h, k as i32) - most);
        (spare >= 0).then_some(())?;
        let powers = (1..k as usize).map(|j| {
            Part::product(raised(&h, -(j as i32)), &[vec![sign; j], vec![DENIAL]].concat())
        });
        let others = [
            Part::product(-&scale, &[definition]),
            Part::product(scale.clone(), &[is_within]),
            Part::product(spare * scale, &[]),
        ];
        let bound = Poly::number(h.clone());
        let known = self.ledger().identity(
            &bound - &Poly::variable(t),
            Condition::Nonnegative,
            &[DENIAL],
            powers.chain(others).collect(),
        );
        Some((bound, known))
    }
}
