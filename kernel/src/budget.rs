//! Bounds the time and memory of a check by the size of the certificate.
//!
//! All long arithmetic is paid for here before it is done. A unit is one product of 64-bit words
//! in schoolbook multiplication, about a nanosecond. The count is the same on every machine, and
//! can only ever cause a refusal.

use crate::rejection::{Fault, Result};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};
use std::cell::Cell;

/// What even the smallest certificate may spend: some seconds.
const BASE_UNITS: u64 = 1 << 33;
/// What each byte of the binary encoding adds.
const UNITS_PER_BYTE: u64 = 1 << 14;
/// The cost of any operation, however short its numbers: an allocation or a search.
const UNITS_PER_OPERATION: u64 = 64;
/// The cost of keeping a word. It makes the base budget worth 1 GiB.
const UNITS_PER_KEPT_WORD: u64 = 64;
/// A binary gcd passes over its numbers about once for each of their bits.
const GCD_PASSES_PER_WORD: u64 = 64;

/// The work that a check may still do.
pub struct Budget(Cell<u64>);

impl Budget {
    /// The budget of a certificate with so many bytes.
    pub fn for_bytes(bytes: u64) -> Self {
        Self::of(bytes.saturating_mul(UNITS_PER_BYTE).saturating_add(BASE_UNITS))
    }

    /// A budget of so many units.
    pub fn of(units: u64) -> Self {
        Self(Cell::new(units))
    }

    /// The units not yet spent.
    pub fn left(&self) -> u64 {
        self.0.get()
    }

    /// Pays for `count` things at a price.
    pub fn spend(&self, count: u64, price: u64) -> Result<()> {
        let left = self.0.get().checked_sub(count.saturating_mul(price));
        self.0.set(left.ok_or(Fault::Work)?);
        Ok(())
    }

    /// Pays for looking at so many items.
    pub fn visit(&self, items: usize) -> Result<()> {
        self.spend(items as u64, UNITS_PER_OPERATION)
    }

    /// Pays for memory.
    pub fn keep(&self, words: u64) -> Result<()> {
        self.spend(words, UNITS_PER_KEPT_WORD)
    }

    /// Pays for an operation that combines each word of one number with each of another.
    fn pair(&self, a: u64, b: u64) -> Result<()> {
        // Two more passes over each number allocate the result and add it to something.
        self.spend(a + 2, b + 2)?;
        self.visit(1)
    }

    /// `a · b`.
    pub fn multiply(&self, a: &BigInt, b: &BigInt) -> Result<BigInt> {
        self.pair(words(a), words(b))?;
        Ok(a * b)
    }

    /// The quotient and remainder of `a` by a nonzero `b`, rounded down.
    pub fn divide(&self, a: &BigInt, b: &BigInt) -> Result<(BigInt, BigInt)> {
        self.pair(words(a).saturating_sub(words(b)), words(b))?;
        Ok(a.div_mod_floor(b))
    }

    /// `a · 2^bits`.
    pub fn shift(&self, a: &BigInt, bits: u64) -> Result<BigInt> {
        self.keep(words(a) + bits / 64)?;
        Ok(a << bits)
    }

    /// The greatest common divisor, at the cost of one division if `b` divides `a`.
    pub fn gcd(&self, a: &BigInt, b: &BigInt) -> Result<BigInt> {
        let (mut a, mut b) = (a.abs(), b.abs());
        while !b.is_zero() {
            let (_, rest) = self.divide(&a, &b)?;
            (a, b) = (b, rest);
            // Euclid evens out the lengths; on equal ones the library's binary method is faster.
            if words(&a) == words(&b) {
                self.pair(words(&a) * GCD_PASSES_PER_WORD, words(&b))?;
                return Ok(a.gcd(&b));
            }
        }
        Ok(a)
    }

    /// The least common multiple of positive integers.
    pub fn lcm<'a>(&self, integers: impl IntoIterator<Item = &'a BigInt>) -> Result<BigInt> {
        integers.into_iter().filter(|n| !n.is_one()).try_fold(BigInt::one(), |multiple, n| {
            let (new_factor, _) = self.divide(n, &self.gcd(&multiple, n)?)?;
            self.multiply(&multiple, &new_factor)
        })
    }
}

/// The number of 64-bit words in an integer.
pub fn words(a: &BigInt) -> u64 {
    a.bits().div_ceil(64)
}
