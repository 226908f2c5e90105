//! A partition of a list, which is only ever refined, and the random marks that refine it.

use crate::budget::Budget;
use crate::exact::Prime;
use polycore::sample::Rng;
use std::collections::HashMap;

/// The colours are numbered in the order in which they first appear.
pub struct Colouring {
    /// The colour of each item.
    pub colours: Vec<u32>,
    /// The number of colours.
    pub count: usize,
}

impl Colouring {
    /// Items have the same colour if they have the same mark.
    pub fn by(marks: &[u64]) -> Self {
        let mut colouring = Self::plain(marks.len());
        colouring.refine(marks);
        colouring
    }

    /// So many items of one colour.
    pub fn plain(length: usize) -> Self {
        Self { colours: vec![0; length], count: length.min(1) }
    }

    /// Splits each colour by the marks of its items, and says whether any was split.
    pub fn refine(&mut self, marks: &[u64]) -> bool {
        // Most items have the first mark that their colour has shown, which saves hashing them.
        let mut first = vec![None::<(u64, u32)>; self.count];
        let (mut others, mut count) = (HashMap::new(), 0);
        for (colour, &mark) in self.colours.iter_mut().zip(marks) {
            let next = count;
            *colour = match *first[*colour as usize].get_or_insert((mark, next)) {
                (usual, new) if usual == mark => new,
                _ => *others.entry((*colour, mark)).or_insert(next),
            };
            count += u32::from(*colour == next);
        }
        std::mem::replace(&mut self.count, count as usize) < self.count
    }

    /// The colour of an item.
    pub fn of(&self, item: usize) -> usize {
        self.colours[item] as usize
    }
}

/// Random numbers that are the same in every run, but for a second try.
pub struct Dice(Rng);

impl Dice {
    /// Starts the sequence.
    pub fn new(budget: &Budget) -> Self {
        Self(Rng::new(u64::from(budget.is_retry)))
    }

    /// So many words.
    pub fn words(&mut self, count: usize) -> Vec<u64> {
        (0..count).map(|_| self.0.next_u64()).collect()
    }

    /// So many nonzero residues.
    pub fn residues(&mut self, count: usize, prime: Prime) -> Vec<u64> {
        (0..count).map(|_| self.0.nonzero(prime.0)).collect()
    }
}

/// A mark for two numbers in either order.
pub fn unordered(a: usize, b: usize) -> u64 {
    (a.min(b) as u64) << 32 | a.max(b) as u64
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn colours_are_split_and_never_merged() {
        let mut colouring = Colouring::by(&[7, 3, 7, 3, 7]);
        assert_eq!(colouring.colours, [0, 1, 0, 1, 0]);
        assert!(!colouring.refine(&[5; 5]));
        assert!(colouring.refine(&[1, 1, 2, 1, 2]));
        assert_eq!((colouring.colours, colouring.count), (vec![0, 1, 2, 1, 2], 3));
    }
}
