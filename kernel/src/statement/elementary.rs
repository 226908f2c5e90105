//! All that is taken on trust about `exp`, `log`, `sin`, `cos`, `atan` and π.
//!
//! Each function here returns facts of which at least one holds: the negations of some conditions,
//! and then what follows from those.

use crate::budget::Budget;
use crate::limits;
use crate::polynomial::{Polynomial, Scaled};
use crate::proof::Condition::{Nonnegative, Positive, Zero};
use crate::proof::{Definition, Fact};
use crate::question::Elementary::{Atan, Cos, Exp, Log, Sin};
use crate::question::{Elementary, Function};
use crate::rejection::Result;
use crate::{rejected, require};
use num_bigint::BigInt;

/// Taylor's theorem for `v = f(p)`. For an even `n >= 2`, axiom `n` is `v >= T + a r`, and axiom
/// `n + 1` is `v <= T + b r`, where `T` has the terms of the series below degree `n`.
///
/// | `f` | series | `r` | `a` | `b` |
/// |---|---|---|---|---|
/// | `exp` | `1 + p + p²/2! + ...` | `p^n / n!` | 0 | 3, if `p <= 1` |
/// | `sin` | `p - p³/3! + ...` | `p^n / n!` | -1 | 1 |
/// | `cos` | `1 - p²/2! + ...` | `p^n / n!` | -1 | 1 |
/// | `atan` | `p - p³/3 + ...` | `p^n / n` | -1 | 1 |
/// | `log` | `u - u²/2 + ...`, `u = p - 1` | `u^n / n` | -2, if `p >= 1/2` | 0, if `p > 0` |
///
/// The first three have Lagrange's remainder. That of `atan` is the integral of `±t^n / (1 + t²)`
/// from 0 to `p`, and that of `log` is the integral of `-t^(n-1) / (1 + t)` from 0 to `u`.
pub(super) fn taylor(
    (f, p, v): (Elementary, &Scaled, &Scaled),
    index: usize,
    budget: &Budget,
) -> Result<Vec<Fact>> {
    let (n, is_upper) = (index - index % 2, index % 2 == 1);
    require!(n >= 2, "there is no such axiom");
    limits::TERM_DEGREE.admit(n)?;
    let half = Scaled { denominator: 2.into(), ..number(1) };
    let (remainder, condition) = match (f, is_upper) {
        (Exp, false) => (0, None),
        (Exp, true) => (3, Some(Nonnegative.of(number(1).minus(p, budget)?))),
        (Log, false) => (-2, Some(Nonnegative.of(p.minus(&half, budget)?))),
        (Log, true) => (0, Some(Positive.of(p.numerator.copy(budget)?))),
        (Sin | Cos | Atan, _) => (if is_upper { 1 } else { -1 }, None),
    };
    let sign = |k: usize| match (f, k % 4) {
        _ if k == n => remainder,
        (Exp, _) | (Sin | Atan, 1) | (Cos, 0) | (Log, 1 | 3) => 1,
        (Sin | Atan, 3) | (Cos, 2) => -1,
        (Log, _) if k > 0 => -1,
        _ => 0,
    };

    // Horner's rule, for the bound times n!.
    let u = Scaled::sum([p, &number(-i32::from(f == Log))], budget)?;
    let factorial = (1..=n).try_fold(BigInt::from(1), |a, k| budget.multiply(&a, &k.into()))?;
    let (mut bound, mut over_factorial) = (number(0), BigInt::from(1));
    for k in (0..=n).rev() {
        let size = match f {
            Log | Atan => budget.divide(&factorial, &k.max(1).into())?.0,
            Exp | Sin | Cos => over_factorial.clone(),
        };
        bound = Scaled::product([&bound, &u], budget)?;
        bound.numerator = bound.minus(&number(size * -sign(k)), budget)?;
        over_factorial = budget.multiply(&over_factorial, &k.into())?;
    }
    let excess = Scaled::product([v, &number(factorial)], budget)?.minus(&bound, budget)?;
    let conclusion = Nonnegative.of(if is_upper { excess.negated() } else { excess });
    Ok(condition.map(Fact::negated).into_iter().chain([conclusion]).collect())
}

/// The law that relates these variables, which have valid definitions. Their functions tell which.
///
/// | the variables | if | then |
/// |---|---|---|
/// | `exp p` | | `exp p > 0` |
/// | `f p`, `f q`, for `exp` or `atan` | `q > p` | `f q > f p` |
/// | `log p`, `log q` | `p > 0`, `q > p` | `log q > log p` |
/// | `exp p`, `exp q`, `exp r` | `p + q = r` | `exp p exp q = exp r` |
/// | `log p`, `log q`, `log r` | `p > 0`, `q > 0`, `p q = r` | `log p + log q = log r` |
/// | `atan p`, `atan q`, `atan r` | `1 > p q`, `p + q = r (1 - p q)` | `atan p + atan q = atan r` |
/// | `sin p`, `cos p'` | `p = p'` | `sin² p + cos² p = 1` |
/// | `sin p`, `cos p'`, `sin q`, `cos q'`, `sin r` | `p = p'`, `q = q'`, `p + q = r` | `sin p cos q + cos p sin q = sin r` |
/// | `sin p`, `cos p'`, `sin q`, `cos q'`, `cos r` | the same | `cos p cos q - sin p sin q = cos r` |
/// | `exp p`, `log q` | `exp p = q` | `log q = p` |
/// | `log p`, `exp q` | `p > 0`, `log p = q` | `exp q = p` |
/// | `atan p`, `sin q`, `cos r` | `atan p = q`, `q = r` | `sin q = p cos q` |
/// | `atan p`, π | `p = 1` | `4 atan p = π` |
pub fn law(variables: &[(usize, &Definition)], budget: &Budget) -> Result<Vec<Fact>> {
    let missing = || rejected!("there is no law about these variables");
    let values: Vec<_> = variables.iter().map(|&(v, _)| Scaled::variable(v)).collect();
    let (zero, one) = (&number(0), &number(1));
    // Each as its function, argument and value. π has no function.
    let terms = variables.iter().zip(&values).map(|((_, definition), v)| match definition {
        Definition::Function(Function::Elementary(f), p) => Ok((Some(*f), &p[0], v)),
        Definition::Function(Function::Pi, _) => Ok((None, zero, v)),
        _ => Err(missing()),
    });
    let equal = |a: &Scaled, b: &Scaled| a.minus(b, budget).map(|p| Zero.of(p));
    let greater = |a: &Scaled, b: &Scaled| a.minus(b, budget).map(|p| Positive.of(p));
    let sum = |a: &Scaled, b: &Scaled| Scaled::sum([a, b], budget);
    let product = |a: &Scaled, b: &Scaled| Scaled::product([a, b], budget);

    let (conditions, conclusion) = match terms.collect::<Result<Vec<_>>>()?[..] {
        [(Some(Exp), _, v)] => (vec![], greater(v, zero)?),
        [(Some(Exp), p, v), (Some(Exp), q, w)] | [(Some(Atan), p, v), (Some(Atan), q, w)] => {
            (vec![greater(q, p)?], greater(w, v)?)
        }
        [(Some(Log), p, v), (Some(Log), q, w)] => {
            (vec![greater(p, zero)?, greater(q, p)?], greater(w, v)?)
        }
        [(Some(Exp), p, v), (Some(Exp), q, w), (Some(Exp), r, z)] => {
            (vec![equal(&sum(p, q)?, r)?], equal(&product(v, w)?, z)?)
        }
        [(Some(Log), p, v), (Some(Log), q, w), (Some(Log), r, z)] => (
            vec![greater(p, zero)?, greater(q, zero)?, equal(&product(p, q)?, r)?],
            equal(&sum(v, w)?, z)?,
        ),
        [(Some(Atan), p, v), (Some(Atan), q, w), (Some(Atan), r, z)] => {
            let divisor = sum(one, &product(p, q)?.negated())?;
            let is_tangent = equal(&sum(p, q)?, &product(r, &divisor)?)?;
            (vec![greater(&divisor, zero)?, is_tangent], equal(&sum(v, w)?, z)?)
        }
        [(Some(Sin), p, s), (Some(Cos), same, c)] => {
            (vec![equal(p, same)?], equal(&sum(&product(s, s)?, &product(c, c)?)?, one)?)
        }
        [
            (Some(Sin), p, sin_p),
            (Some(Cos), same_p, cos_p),
            (Some(Sin), q, sin_q),
            (Some(Cos), same_q, cos_q),
            (Some(f @ (Sin | Cos)), r, z),
        ] => {
            let value = match f {
                Sin => sum(&product(sin_p, cos_q)?, &product(cos_p, sin_q)?)?,
                _ => sum(&product(cos_p, cos_q)?, &product(sin_p, sin_q)?.negated())?,
            };
            (vec![equal(p, same_p)?, equal(q, same_q)?, equal(&sum(p, q)?, r)?], equal(&value, z)?)
        }
        [(Some(Exp), p, v), (Some(Log), q, w)] => (vec![equal(v, q)?], equal(w, p)?),
        [(Some(Log), p, v), (Some(Exp), q, w)] => {
            (vec![greater(p, zero)?, equal(v, q)?], equal(w, p)?)
        }
        [(Some(Atan), p, v), (Some(Sin), q, s), (Some(Cos), r, c)] => {
            (vec![equal(v, q)?, equal(q, r)?], equal(s, &product(p, c)?)?)
        }
        [(Some(Atan), p, v), (None, _, pi)] => {
            (vec![equal(p, one)?], equal(&product(&number(4), v)?, pi)?)
        }
        _ => return Err(missing()),
    };
    Ok(conditions.into_iter().map(Fact::negated).chain([conclusion]).collect())
}

fn number(value: impl Into<BigInt>) -> Scaled {
    Polynomial::constant(value).into()
}
