//! Long floating-point numbers of a fixed length.
//!
//! They live on the stack and truncate in place of rounding. General-purpose floats allocate and
//! round for every operation, which at a few hundred bits costs more than the operation itself.

use crate::numeric::dense::fixed;
use crate::numeric::{Matrix, Real};
use malachite::{Integer, Natural};
use std::ops::{Add, Div, Mul, Neg, Sub};

/// `± 0.limbs · 2^exponent`, with the least significant limb first and the top bit set, or zero.
#[derive(Clone, Copy, Debug)]
pub struct Wide<const N: usize> {
    limbs: [u64; N],
    exponent: i32,
    negative: bool,
}

/// The exponent of zero: below every other, yet safe to add to itself.
const LEAST_EXPONENT: i32 = -(1 << 29);

/// A sum of aligned terms in two's complement, with a word for the carries and the sign.
struct Sum<const N: usize> {
    limbs: [u64; N],
    carries: i64,
    exponent: i32,
}

impl<const N: usize> Sum<N> {
    /// An empty sum for terms of at most this exponent.
    fn new(exponent: i32) -> Self {
        Self { limbs: [0; N], carries: 0, exponent }
    }

    /// Adds a term, which need not be normalised.
    #[inline(always)]
    fn add(&mut self, term: &Wide<N>) {
        let shift = (self.exponent - term.exponent) as usize;
        let (words, bits) = (shift / 64, shift % 64);
        let flip = u64::from(term.negative).wrapping_neg();
        let limb = |i: usize| term.limbs.get(i + words).copied().unwrap_or(0);
        let mut carry = term.negative;
        for i in 0..N {
            let aligned = ((u128::from(limb(i + 1)) << 64 | u128::from(limb(i))) >> bits) as u64;
            (self.limbs[i], carry) = self.limbs[i].carrying_add(aligned ^ flip, carry);
        }
        self.carries += i64::from(carry) - i64::from(term.negative);
    }

    #[inline(always)]
    fn finish(mut self) -> Wide<N> {
        let negative = self.carries < 0;
        if negative {
            let mut carry = true;
            self.limbs
                .iter_mut()
                .for_each(|limb| (*limb, carry) = (!*limb).overflowing_add(carry.into()));
            self.carries = !self.carries + i64::from(carry);
        }
        let word = |i: usize| {
            if i == N { self.carries as u64 } else { self.limbs.get(i).copied().unwrap_or(0) }
        };
        let Some(top) = (0..=N).rev().find(|&i| word(i) != 0) else { return Wide::ZERO };
        let zeros = word(top).leading_zeros();
        let limbs = std::array::from_fn(|i| {
            let from = (i + top + 1).wrapping_sub(N);
            // Below the first word, the index wraps around to where there are only zeros.
            ((u128::from(word(from)) << 64 | u128::from(word(from.wrapping_sub(1)))) << zeros >> 64)
                as u64
        });
        let exponent = self.exponent + 64 * (top as i32 + 1 - N as i32) - zeros as i32;
        Wide { limbs, exponent: exponent.clamp(LEAST_EXPONENT, -LEAST_EXPONENT), negative }
    }
}

impl<const N: usize> Wide<N> {
    /// The product's upper half, short by at most `N` units, and not normalised.
    #[inline(always)]
    fn raw_product(&self, other: &Self) -> Self {
        let mut limbs = [0; N];
        for (i, &a) in self.limbs.iter().enumerate() {
            let mut carry = a.carrying_mul(other.limbs[N - 1 - i], 0).1;
            for (limb, &b) in limbs.iter_mut().zip(&other.limbs[N - i..]) {
                (*limb, carry) = a.carrying_mul_add(b, carry, *limb);
            }
            limbs[i] = carry;
        }
        Self {
            limbs,
            exponent: self.exponent + other.exponent,
            negative: self.negative != other.negative,
        }
    }
}

impl<const N: usize> Add for Wide<N> {
    type Output = Self;

    #[inline(never)]
    fn add(self, other: Self) -> Self {
        let mut sum = Sum::new(self.exponent.max(other.exponent));
        sum.add(&self);
        sum.add(&other);
        sum.finish()
    }
}

impl<const N: usize> Neg for Wide<N> {
    type Output = Self;

    fn neg(self) -> Self {
        Self { negative: !self.negative, ..self }
    }
}

impl<const N: usize> Sub for Wide<N> {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self.add(-other)
    }
}

impl<const N: usize> Mul for Wide<N> {
    type Output = Self;

    #[inline(never)]
    fn mul(self, other: Self) -> Self {
        let Self { limbs, exponent, negative } = self.raw_product(&other);
        Self { negative, ..Sum { limbs, carries: 0, exponent }.finish() }
    }
}

impl<const N: usize> Div for Wide<N> {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        self.mul(other.inverse())
    }
}

impl<const N: usize> Real for Wide<N> {
    const PRECISION: u64 = 64 * N as u64 - 16;
    const ZERO: Self = Self { limbs: [0; N], exponent: LEAST_EXPONENT, negative: false };

    fn from_f64(value: f64) -> Self {
        if !value.is_normal() {
            return Self::ZERO;
        }
        let mut limbs = [0; N];
        limbs[N - 1] = value.to_bits() << 11 | 1 << 63;
        Self {
            limbs,
            exponent: (value.to_bits() >> 52 & 0x7ff) as i32 - 1022,
            negative: value < 0.0,
        }
    }

    fn from_dyadic(mantissa: &Integer, exponent: i64) -> Self {
        let mut words = mantissa.unsigned_abs_ref().as_limbs_asc().iter().rev();
        let length = 64 * words.len() as i64;
        let carries = words.next().copied().unwrap_or(0);
        let mut limbs = [0; N];
        limbs.iter_mut().rev().zip(words).for_each(|(limb, word)| *limb = *word);
        // The top word goes in as two halves, since the carries are signed.
        let mut sum = Sum::new(0);
        sum.add(&Self { limbs, exponent: -1, negative: false });
        sum.limbs[N - 1] |= carries << 63;
        sum.carries = (carries >> 1) as i64;
        Self { negative: *mantissa < 0, ..sum.finish().scale(exponent + length - 63) }
    }

    fn to_fixed(self, bits: i64) -> Integer {
        let magnitude = Natural::from_limbs_asc(&self.limbs)
            << (i64::from(self.exponent) - 64 * N as i64 + bits);
        Integer::from_sign_and_abs(!self.negative, magnitude)
    }

    fn split(self) -> (f64, i64) {
        let mantissa = self.limbs[N - 1] as f64 / (1u128 << 64) as f64;
        (if self.negative { -mantissa } else { mantissa }, self.exponent.into())
    }

    fn scale(self, exponent: i64) -> Self {
        let limit = -i64::from(LEAST_EXPONENT);
        let moved = (i64::from(self.exponent) + exponent).clamp(-limit, limit) as i32;
        if self.limbs[N - 1] == 0 { self } else { Self { exponent: moved, ..self } }
    }

    fn product(a: &Matrix<Self>, b: &Matrix<Self>) -> Matrix<Self> {
        // Going to doubles and back pays for itself sooner, the longer the numbers are.
        let is_large = a.rows().min(a.columns()).min(b.rows()) >= (192 / N).max(20);
        is_large.then(|| fixed::product(a, b)).flatten().unwrap_or_else(|| a.plain_product(b))
    }

    #[inline(never)]
    fn dot(a: &[Self], b: &[Self]) -> Self {
        let exponents = a.iter().zip(b).map(|(a, b)| a.exponent + b.exponent);
        let mut sum = Sum::new(exponents.max().unwrap_or(0));
        let negligible = (sum.exponent - 64 * N as i32).max(LEAST_EXPONENT / 2);
        for (a, b) in a.iter().zip(b) {
            if a.exponent + b.exponent > negligible {
                sum.add(&a.raw_product(b));
            }
        }
        sum.finish()
    }
}
