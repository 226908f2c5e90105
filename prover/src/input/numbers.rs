//! Matrices that are written out in full.

use crate::input::entries::position;
use num_rational::BigRational;
use num_traits::Zero;
use sdpcert_format::malformed;
use sdpcert_format::problem::{Block, Entries};
use sdpcert_format::read::sdpa::{Lines, fields};
use sdpcert_format::read::{ReadError, limits, number};
use std::collections::BTreeMap;

/// The numbers of a text, whatever its lines.
pub(super) struct Numbers<'a> {
    lines: Lines<'a>,
    fields: Box<dyn Iterator<Item = &'a str> + 'a>,
    nonzero: limits::Tally,
}

impl<'a> Numbers<'a> {
    pub fn new(lines: Lines<'a>) -> Self {
        Self { lines, fields: Box::new(std::iter::empty()), nonzero: limits::Tally::default() }
    }

    fn field(&mut self) -> Result<Option<&'a str>, ReadError> {
        loop {
            if let Some(field) = self.fields.next() {
                return Ok(Some(field));
            }
            let Some(data) = self.lines.next_data()? else {
                return Ok(None);
            };
            self.fields = Box::new(fields(data));
        }
    }

    fn number(&mut self) -> Result<BigRational, ReadError> {
        let field =
            self.field()?.ok_or_else(|| malformed!("the file ends before the last matrix does"));
        let value = field.and_then(number).and_then(|value| {
            self.nonzero.count(&value, usize::from(!value.is_zero())).map(|()| value)
        });
        value.map_err(|cause| cause.at(self.lines.line))
    }

    /// Reads each PSD block row by row, and each other block as a vector. `merge` gives the value of
    /// an entry and its mirror image, unless they disagree.
    pub fn matrix(
        &mut self,
        blocks: &[Block],
        merge: fn(BigRational, BigRational) -> Option<BigRational>,
    ) -> Result<Entries, ReadError> {
        let mut entries = BTreeMap::new();
        for (block, &kind) in blocks.iter().enumerate() {
            for i in 0..kind.size() {
                for j in if matches!(kind, Block::Psd(_)) { 0..kind.size() } else { i..i + 1 } {
                    let position = position(block, i, j);
                    let mut value = self.number()?;
                    if j < i {
                        let upper = entries.remove(&position).unwrap_or_default();
                        let (block, i, j) = (block + 1, i + 1, j + 1);
                        let fault = || malformed!("block {block} is not symmetric at ({i}, {j})");
                        value = merge(upper, value).ok_or_else(|| fault().at(self.lines.line))?;
                    }
                    if !value.is_zero() {
                        entries.insert(position, value);
                    }
                }
            }
        }
        Ok(entries.into_iter().collect())
    }

    /// Confirms that nothing is left.
    pub fn end(mut self) -> Result<(), ReadError> {
        match self.field()? {
            Some(_) => {
                Err(malformed!("the file goes on after the last matrix").at(self.lines.line))
            }
            None => Ok(()),
        }
    }
}
