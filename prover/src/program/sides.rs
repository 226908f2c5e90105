//! The two sides of a problem, as a pair.

use sdpcert_format::problem::Side;
use std::ops::{Index, IndexMut};

/// One value for each side.
#[derive(Clone, Copy, Default)]
pub struct BySide<T> {
    pub matrix: T,
    pub lmi: T,
}

impl<T> BySide<T> {
    /// The function's value for each side.
    pub fn from_fn(value: impl Fn(Side) -> T) -> Self {
        Self { matrix: value(Side::Matrix), lmi: value(Side::Lmi) }
    }

    /// A side's own value, and the other side's.
    pub fn starting(side: Side, own: T, other: T) -> Self {
        let (matrix, lmi) = if side == Side::Matrix { (own, other) } else { (other, own) };
        Self { matrix, lmi }
    }

    /// The matrix side's, and then the lmi side's.
    pub fn iter(&self) -> impl Iterator<Item = &T> {
        [&self.matrix, &self.lmi].into_iter()
    }
}

impl<T> Index<Side> for BySide<T> {
    type Output = T;

    fn index(&self, side: Side) -> &T {
        if side == Side::Matrix { &self.matrix } else { &self.lmi }
    }
}

impl<T> IndexMut<Side> for BySide<T> {
    fn index_mut(&mut self, side: Side) -> &mut T {
        if side == Side::Matrix { &mut self.matrix } else { &mut self.lmi }
    }
}
