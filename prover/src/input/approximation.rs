//! Approximate solutions, as numerical solvers write them.

use super::file::{InputError, read_bytes};
use super::numbers::Numbers;
use super::table;
use super::write::split;
use crate::flag::Flag;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;
use sdpcert_format::lower::{Lower, Raise};
use sdpcert_format::malformed;
use sdpcert_format::problem::{Block, Entries, Position, Problem, Side};
use sdpcert_format::read::sdpa::{Lines, fields};
use sdpcert_format::read::{self, ReadError};
use std::collections::BTreeMap;
use std::path::Path;

const NO_SOLVER: &str = "this is no CSDP solution or SDPA output";

/// An approximate solution, with its decimals exactly as written.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Approximation {
    /// The matrix side's point `X`.
    pub x: Entries,
    /// The lmi side's point `y`, if the file has one.
    pub y: Option<Vec<BigRational>>,
    /// ε: eigenvalues below it count as zero. No file states it.
    pub tolerance: Option<f64>,
}

impl Approximation {
    /// No entry of an exact point may differ from its own by more than this share of the largest, or of 1.
    pub(crate) const FARTHEST: f64 = 1e-2;

    /// Reads a CSDP solution file, the output of SDPA or SDPA-GMP, or a plain matrix, by content.
    /// A solver is taken to have run on what [`write_sdpa`](super::write_sdpa) makes of the problem.
    pub fn read(path: &Path, problem: &Problem) -> Result<Self, InputError> {
        Self::parse(&read_bytes(path)?, problem).map_err(|error| InputError::new(path, error))
    }

    /// Whether it has the shape of this problem's solutions, as one that was read for it has.
    pub(crate) fn fits(&self, problem: &Problem) -> bool {
        self.x.iter().all(|(at, _)| problem.has_position(*at))
            && self.x.is_sorted_by(|a, b| a.0 < b.0)
            && self.y.as_ref().is_none_or(|y| y.len() == problem.constraints.len())
    }

    /// Like [`Self::read`], for the content of a file.
    pub fn parse(bytes: &[u8], problem: &Problem) -> Result<Self, ReadError> {
        Self::parse_for(Side::Matrix, bytes, problem).map(|(approximation, _)| approximation)
    }

    /// Like [`Self::parse`], with warnings. Plain numbers are this side's point: `X`, or `y`.
    pub fn parse_for(
        side: Side,
        bytes: &[u8],
        problem: &Problem,
    ) -> Result<(Self, Vec<String>), ReadError> {
        let text = read::decode(bytes)?;
        let blocks: Vec<_> = problem.blocks.iter().copied().map(split).collect();
        let (m, mut warnings) = (problem.constraints.len(), Vec::new());
        let plain = || plain(side, &table::bare(&text)?, problem);
        let solved = if text.contains("xVec") || text.contains("phase.value") {
            sdpa_output(&text, &blocks, m, &mut warnings)
        } else if ends_like_csdp(&text) {
            csdp_solution(&text, &blocks, m)
        } else {
            return Ok((plain()?, warnings));
        };
        let approximation = match solved {
            Ok((x, y)) => Self { x: unsplit(x, &problem.blocks), y: Some(y), tolerance: None },
            Err(error) => plain().map_err(|_| error)?,
        };
        Ok((approximation, warnings))
    }
}

type Solution = (Entries, Vec<BigRational>);

fn ends_like_csdp(text: &str) -> bool {
    let last = text.trim().rsplit_once('\n').unwrap_or_default().1;
    fields(last).count() == 5 && fields(last).next() == Some("2")
}

/// `y` on one line, and then the entries of the slack as matrix 1 and of `X` as matrix 2.
fn csdp_solution(text: &str, blocks: &[Block], m: usize) -> Result<Solution, ReadError> {
    let mut lines = Lines::new(text);
    let found = lines.clone().next_data()?.map_or(0, |data| fields(data).count());
    if m > 0 && found != m {
        return Err(malformed!(
            "this CSDP solution has {found} multipliers, but the problem has {m} constraints"
        )
        .into());
    }
    let y = lines.list(m, "y", read::number)?;
    let x = lines.entries(&blocks.to_vec().lower(), 2)?.swap_remove(2);
    Ok((Raise::raise(x).unwrap_or_default(), y))
}

/// SDPA calls `y` xVec and `X` yMat.
fn sdpa_output(
    text: &str,
    blocks: &[Block],
    m: usize,
    warnings: &mut Vec<String>,
) -> Result<Solution, ReadError> {
    /// Solvers are accurate to about this many digits, and SDPA prints four unless it is told.
    const ENOUGH_DIGITS: usize = 8;
    let (y_text, x_text) = (section(text, "xVec")?, section(text, "yMat")?);
    let found = fields(&y_text).count();
    if found != m {
        return Err(
            malformed!("xVec has {found} numbers, but the problem has {m} constraints").into()
        );
    }
    let y = Lines::new(&y_text).list(m, "xVec", read::number)?;
    let digits = |field: &str| {
        field.chars().take_while(|c| !c.is_alphabetic()).filter(char::is_ascii_digit).count()
    };
    let printed = [&y_text, &x_text].into_iter().filter_map(|text| fields(text).map(digits).max());
    warnings.extend(printed.min().filter(|&digits| digits < ENOUGH_DIGITS).map(|digits| {
        format!(
            "SDPA printed only {digits} digits, which may be too rough; \
             to print more, set xPrint and YPrint to %+.16e in param.sdpa"
        )
    }));
    Ok((matrix(&x_text, blocks)?, y))
}

/// The braces after `name =`, on the lines that they have in the text.
fn section(text: &str, name: &str) -> Result<String, ReadError> {
    let missing =
        || malformed!("this SDPA output has no complete {name}: is it cut off, or NOPRINT set?");
    let after = text.rfind(&format!("{name} =")).ok_or_else(missing)? + name.len() + 2;
    let rest = &text[after..];
    let mut depth = 0;
    let end = rest.find(|character| {
        depth += i64::from(character == '{') - i64::from(character == '}');
        character == '}' && depth == 0
    });
    let end = end.filter(|_| rest.trim_start().starts_with('{')).ok_or_else(missing)?;
    Ok("\n".repeat(text[..after].matches('\n').count()) + &rest[..end])
}

/// The side's point, from nothing but its numbers.
fn plain(side: Side, text: &str, problem: &Problem) -> Result<Approximation, ReadError> {
    let (found, m) = (fields(text).count(), problem.constraints.len());
    let mut point = Approximation::default();
    match side {
        Side::Matrix => point.x = plain_matrix(text, problem)?,
        Side::Lmi if found == m => point.y = Some(Lines::new(text).list(m, "y", read::number)?),
        Side::Lmi => {
            let cause =
                malformed!("{NO_SOLVER}, and as the lmi side's y it has {found} entries, not {m}");
            return Err(cause.into());
        }
    }
    Ok(point)
}

/// Each block in turn, or else the whole block-diagonal matrix.
fn plain_matrix(text: &str, problem: &Problem) -> Result<Entries, ReadError> {
    let blocks = &problem.blocks;
    let size: usize = blocks.iter().map(|block| block.size()).sum();
    let length = |block: &Block| {
        block.size().saturating_pow(if matches!(block, Block::Psd(_)) { 2 } else { 1 })
    };
    let (found, expected) = (fields(text).count(), blocks.iter().map(length).sum::<usize>());
    if found == expected {
        matrix(text, blocks)
    } else if found == size.saturating_pow(2) {
        let rows = blocks
            .iter()
            .enumerate()
            .flat_map(|(block, kind)| (0..kind.size()).map(move |row| (block, row)));
        let rows: Vec<_> = rows.collect();
        let inside = |(at, value): (Position, BigRational)| {
            let ((block, row), (other, column)) = (rows[at.row], rows[at.column]);
            let exists =
                block == other && (row == column || matches!(blocks[block], Block::Psd(_)));
            exists.then_some((Position { block, row, column }, value))
        };
        Ok(matrix(text, &[Block::Psd(size)])?.into_iter().filter_map(inside).collect())
    } else {
        let is_y = found == problem.constraints.len();
        let hint = if is_y { &format!("; for a vector y, use {}", Flag::LmiSide) } else { "" };
        let cause = malformed!(
            "{NO_SOLVER}, and as a plain matrix it has {found} entries, not {expected}{hint}"
        );
        Err(cause.into())
    }
}

/// The symmetric part of the matrix that is all of the text.
fn matrix(text: &str, blocks: &[Block]) -> Result<Entries, ReadError> {
    let mut numbers = Numbers::new(Lines::new(text));
    let mean = |a: BigRational, b: BigRational| {
        Some(if a.numer() == b.numer() && a.denom() == b.denom() {
            a
        } else {
            (a + b) / BigInt::from(2)
        })
    };
    let matrix = numbers.matrix(blocks, mean)?;
    numbers.end().map(|()| matrix)
}

/// Subtracts the negative part of each free block from its positive part.
fn unsplit(x: Entries, blocks: &[Block]) -> Entries {
    let mut merged = BTreeMap::new();
    for (at, value) in x {
        match blocks[at.block] {
            Block::Free(size) if at.row >= size => {
                let row = at.row - size;
                *merged
                    .entry(Position { row, column: row, ..at })
                    .or_insert_with(BigRational::zero) -= value;
            }
            _ => drop(merged.insert(at, value)),
        }
    }
    merged.into_iter().filter(|(_, value)| !value.is_zero()).collect()
}
