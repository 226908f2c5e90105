//! Lets the benchmark time the lattice reduction on its own. Not part of the public interface.

use super::{Field, bridge, lattice, recognise};
use crate::budget::Budget;
use malachite::Integer;
use num_bigint::BigInt;
use sdpcert_format::certificate::Rur;

/// The lattice that recognition builds to find a minimal polynomial.
pub struct PowerLattice {
    forms: Vec<Vec<Integer>>,
    bits: u64,
}

impl PowerLattice {
    /// The lattice for so many bits of a certificate's α, if those are enough to build one.
    pub fn new(rur: &Rur, bits: u64) -> Option<Self> {
        let field = Field::from_rur(rur);
        let (forms, bits) = recognise::powers(&field.root(bits), bits, field.degree())?;
        Some(Self { forms, bits })
    }

    /// The lattice's last column. The others form the identity.
    pub fn column(&self) -> Vec<BigInt> {
        self.forms.iter().flatten().map(bridge::big_int).collect()
    }

    /// The relation, if the reduction finds one.
    pub fn reduce(&self) -> Option<Vec<BigInt>> {
        let found = lattice::relations(&self.forms, self.bits, 1, &Budget::default()).ok()??;
        Some(found.iter().flatten().map(bridge::big_int).collect())
    }
}
