//! The SDPA sparse format: `m`, the number of blocks, their sizes, the vector `b`, and then a line
//! `k block row column value` for each entry of `A_k`, where `A_0` is `C`.
//!
//! The pieces that are public serve the prover's readers of related formats.

use super::position::position;
use super::{Cause, Doubts, ReadError, Warning, limits, number};
use crate::malformed;
use crate::message::quoted;
use num_rational::BigRational;
use num_traits::{ToPrimitive, Zero};
use sdpcert_kernel::question::{Block, Constraint, Entries, Objective, Position, Problem};

pub(crate) fn read(text: &str, doubts: &mut Doubts) -> Result<Problem, ReadError> {
    let mut lines = Lines::new(text);
    let mut problem = lines.header()?;
    let matrices = lines.entries(&problem.blocks, problem.constraints.len())?;
    for (slot, matrix) in matrices_of(&mut problem).zip(matrices) {
        *slot = matrix;
    }
    doubts.absorb(lines.doubts, false);
    Ok(problem)
}

/// `C`, and then each `A_k`.
pub fn matrices_of(problem: &mut Problem) -> impl Iterator<Item = &mut Entries> {
    let rest = problem.constraints.iter_mut().map(|row| &mut row.matrix);
    std::iter::once(&mut problem.objective.matrix).chain(rest)
}

/// Whether the text opens with an SDPA comment or a number, as no `.sdp` file does.
pub(crate) fn starts_with_number(text: &str) -> bool {
    let opens = |first: char| first.is_ascii_digit() || "\"*+-({".contains(first);
    text.trim_start().starts_with(opens)
}

/// Whether the text opens with two lines that each start with a count.
pub(crate) fn starts_with_two_counts(text: &str) -> bool {
    let is_count = |data: &str| {
        data.split('=').flat_map(fields).next().is_some_and(|field| natural(field, "").is_ok())
    };
    let data = text.lines().map(|line| split_comment(line).0);
    let data = data.filter(|data| fields(data).next().is_some());
    data.take(2).filter(|data| is_count(data)).count() == 2
}

/// The words of a line, between spaces and the punctuation that SDPA ignores.
pub fn fields(data: &str) -> impl Iterator<Item = &str> {
    let separates = |c| matches!(c, ' ' | '\t' | '\n' | ',' | '(' | ')' | '{' | '}');
    data.split(separates).filter(|field| !field.is_empty())
}

fn split_comment(line: &str) -> (&str, &str) {
    let start = line.bytes().position(|byte| matches!(byte, b'*' | b'"'));
    let parts = start.and_then(|start| line.split_at_checked(start));
    parts.unwrap_or((line, ""))
}

/// Whether the words after a number go on to compute with it, as `10^-3`, `/ 3` and `sqrt(2)` do.
fn is_arithmetic(words: &str) -> bool {
    let is_formula = |text: &str| {
        let mut names = text.split(|c: char| !c.is_alphabetic());
        let is_known =
            |name| ["", "e", "E", "d", "D", "sqrt", "exp", "log", "pi", "π"].contains(&name);
        let has_value =
            text.contains(char::is_numeric) || text.contains("pi") || text.contains('π');
        has_value && !text.contains([',', ':', '=']) && names.all(is_known)
    };
    let words = words.strip_prefix("x ").unwrap_or(words);
    let before_comment = words.split(['*', '"', '#', '%']).next().unwrap_or_default();
    let first = before_comment.split_whitespace().next().unwrap_or_default();
    is_formula(before_comment) || first.contains(['^', '/', 'e', 'E', 'q']) && is_formula(first)
}

/// The lines of an SDPA file that hold data.
#[derive(Clone)]
pub struct Lines<'a> {
    rest: std::str::Lines<'a>,
    /// The number of the line read last.
    pub line: usize,
    /// Whether any data have been read. Stars above them are only decoration.
    begun: bool,
    /// Whether a line of stars stands where a number of `b` belongs.
    in_vector: bool,
    doubts: Doubts,
}

impl<'a> Lines<'a> {
    /// Starts at the first line.
    pub fn new(text: &'a str) -> Self {
        Self {
            rest: text.lines(),
            line: 0,
            begun: false,
            in_vector: false,
            doubts: Doubts::lenient(),
        }
    }

    /// The comments and labels so far that could be part of a number.
    pub fn warnings(&self) -> Vec<Warning> {
        self.doubts.clone().into_warnings()
    }

    /// The next line with data, without its comment.
    pub fn next_data(&mut self) -> Result<Option<&'a str>, ReadError> {
        while let Some(line) = self.rest.next() {
            self.line += 1;
            let (data, comment) = split_comment(line);
            let has_data = fields(data).next().is_some();
            self.begun |= has_data;
            self.check_comment(data, comment).map_err(|cause| cause.at(self.line))?;
            if has_data {
                return Ok(Some(data));
            }
        }
        Ok(None)
    }

    /// Refuses what only looks like a comment.
    fn check_comment(&mut self, data: &str, comment: &str) -> Result<(), Cause> {
        if !self.begun || !comment.starts_with('*') {
            return Ok(());
        }
        let words = comment.trim_matches(['*', ' ', '\t']);
        for (section, feature) in
            [("INTEGER", "integer variables (*INTEGER)"), ("RANK1", "rank constraints (*RANK1)")]
        {
            if words.starts_with(section) || words.eq_ignore_ascii_case(section) {
                return Err(Cause::Unsupported(feature.into()));
            }
        }
        let only_numbers = words.split('*').flat_map(fields).all(|word| number(word).is_ok());
        let among_numbers = fields(data).next().is_some() || self.in_vector || !words.is_empty();
        if comment.starts_with("**") && only_numbers && among_numbers {
            return Err(malformed!("stars stand in place of a number (a Fortran overflow)"));
        }
        let touches_number =
            data.ends_with(|c: char| c.is_ascii_digit() || c == '.') && !data.contains('=');
        let after_number =
            !data.contains('=') && fields(data).last().is_some_and(|last| number(last).is_ok());
        if touches_number && comment.chars().nth(1).is_some_and(|next| next != ' ') {
            return Err(malformed!(
                "SDPA has no products; put `\"` before a comment such as {}",
                quoted(comment)
            ));
        }
        if after_number && is_arithmetic(words) {
            let doubt = malformed!(
                "{} could be a comment or a factor: write the product's value, or `\"` before a comment",
                quoted(comment)
            );
            self.doubts.warn(doubt.at(self.line), "a comment");
        }
        Ok(())
    }

    /// Reads the header, and returns the problem with all its matrices zero.
    pub fn header(&mut self) -> Result<Problem, ReadError> {
        let m = self.count("the number of constraints", limits::CONSTRAINTS)?;
        let count = self.count("the number of blocks", limits::ROWS)?;
        if count == 0 {
            return Err(malformed!("there are no blocks").at(self.line));
        }
        let mut rows = 0;
        let blocks = self.list(count, "the block sizes", |field| {
            let block = block(field)?;
            let total = block.size().saturating_add(rows);
            rows = limits::rows(total)?;
            Ok(block)
        })?;
        self.in_vector = true;
        let constraints = self.list(m, "the right sides", |field| {
            Ok(Constraint { matrix: Vec::new(), rhs: number(field)? })
        })?;
        self.in_vector = false;
        Ok(Problem { blocks, objective: Objective::default(), constraints })
    }

    fn count(&mut self, what: &'static str, limit: usize) -> Result<usize, ReadError> {
        let counts =
            self.list(1, what, |field| Cause::limit(natural(field, what)?, limit, what))?;
        Ok(counts.into_iter().sum())
    }

    /// Reads `count` numbers from whole lines. A label may follow the last.
    pub fn list<T>(
        &mut self,
        count: usize,
        what: &str,
        mut parse: impl FnMut(&str) -> Result<T, Cause>,
    ) -> Result<Vec<T>, ReadError> {
        let mut items = Vec::new();
        while items.len() < count {
            let Some(data) = self.next_data()? else {
                return Err(malformed!("the file ends before the end of {what}").at(self.line));
            };
            let numbers = data.split_once('=').map_or(data, |(numbers, _)| numbers);
            let (mut fields, before) = (fields(numbers), items.len());
            for field in fields.by_ref().take(count - before) {
                items.push(parse(field).map_err(|cause| cause.at(self.line))?);
            }
            let label = self::fields(numbers).skip(count - before).collect::<Vec<_>>().join(" ");
            if fields.next().is_some_and(|extra| number(extra).is_ok()) {
                let cause = match before {
                    0 => malformed!("too many numbers for {what}: expected {count}{}", comma(data)),
                    _ => malformed!("too few numbers above for {what}: {before} of {count}"),
                };
                return Err(cause.at(self.line));
            }
            if is_arithmetic(&label) {
                let doubt = malformed!(
                    "{} could be a label or part of the number: write one number, or `\"` before a label",
                    quoted(&label)
                );
                self.doubts.warn(doubt.at(self.line), "a label");
            }
        }
        Ok(items)
    }

    /// Reads the remaining lines as entries of the matrices numbered 0 to `last`.
    pub fn entries(&mut self, blocks: &[Block], last: usize) -> Result<Vec<Entries>, ReadError> {
        let mut matrices = vec![Vec::new(); last.saturating_add(1)];
        let mut tally = limits::Tally::default();
        while let Some(data) = self.next_data()? {
            let (k, position, value) = entry(data, blocks).map_err(|cause| cause.at(self.line))?;
            tally.count(&value, 1).map_err(|cause| cause.at(self.line))?;
            let Some(matrix) = matrices.get_mut(k) else {
                return Err(
                    malformed!("matrix {k} is out of range: the last is {last}").at(self.line)
                );
            };
            matrix.push((position, value, self.line));
        }
        matrices.into_iter().map(one_value_each).collect()
    }
}

/// A hint for a line with too many fields.
fn comma(data: &str) -> &'static str {
    if data.contains(',') {
        " (a comma separates numbers; write decimals with a point)"
    } else {
        ""
    }
}

/// Reads a whole number that is not negative, however it is spelled.
pub fn natural(field: &str, what: &str) -> Result<usize, Cause> {
    let spelled_out = || {
        let value = number(field).ok().filter(BigRational::is_integer)?;
        value.numer().to_biguint().map(|value| value.to_usize())
    };
    match field.parse().ok().map(Some).or_else(spelled_out) {
        Some(Some(value)) => Ok(value),
        Some(None) => Err(malformed!("{} is too large for {what}", quoted(field))),
        None => Err(malformed!("{} is not valid as {what}", quoted(field))),
    }
}

fn block(field: &str) -> Result<Block, Cause> {
    let block = match field.strip_prefix('-') {
        Some(size) => Block::Nonnegative(natural(size, "a block size")?),
        None => Block::Psd(natural(field, "a block size")?),
    };
    if block.size() == 0 {
        return Err(malformed!("a block has size 0"));
    }
    Ok(block)
}

fn entry(data: &str, blocks: &[Block]) -> Result<(usize, Position, BigRational), Cause> {
    let mut words = fields(data);
    let [Some(k), Some(block), Some(row), Some(column), Some(value), None] =
        std::array::from_fn(|_| words.next())
    else {
        let found = fields(data).count();
        let hint = if found < 5 { " (is the file cut off?)" } else { comma(data) };
        return Err(malformed!(
            "an entry has 5 fields (matrix, block, row, column, value), not {found}{hint}"
        ));
    };
    let k = natural(k, "a matrix number")?;
    let block = natural(block, "a block number")?;
    let (row, column) = (natural(row, "a row")?, natural(column, "a column")?);
    Ok((k, position(blocks, block, row, column)?, number(value)?))
}

/// Sorts the entries and drops zeros. An entry may be repeated, but only with the same value.
fn one_value_each(mut entries: Vec<(Position, BigRational, usize)>) -> Result<Entries, ReadError> {
    entries.sort_by_key(|&(position, ..)| position);
    for [(here, value, line), (there, other, other_line)] in entries.array_windows() {
        if here == there && (value.numer(), value.denom()) != (other.numer(), other.denom()) {
            let cause = malformed!("this entry was given another value on line {line}");
            return Err(cause.at(*other_line));
        }
    }
    entries.dedup_by_key(|&mut (position, ..)| position);
    let nonzero = entries.into_iter().filter(|(_, value, _)| !value.is_zero());
    Ok(nonzero.map(|(position, value, _)| (position, value)).collect())
}
