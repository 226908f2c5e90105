//! The names of an `.sdp` file, and what each spelling refers to.

use super::matrix::Value;
use crate::legend::Variable;
use crate::malformed;
use crate::parse::number::all_digits;
use crate::parse::spelling::stem;
use crate::parse::tree::Node;
use crate::parse::{Cause, ReadError, limits};
use std::collections::{BTreeMap, BTreeSet};

/// What a declaration or a `let` named, by its index.
#[derive(Clone, Copy)]
pub(super) enum Named {
    Variable(usize),
    Definition(usize),
}

/// What a name in an expression stands for.
pub(super) enum Meaning {
    Whole(Named),
    /// A row and column, from 0, that exist.
    Entry(Named, usize, usize),
    ImaginaryUnit,
    Identity,
}

#[derive(Default)]
pub(super) struct Scope {
    pub variables: Vec<Variable>,
    pub definitions: Vec<Value>,
    names: BTreeMap<String, Named>,
    /// The rows of the variables' blocks.
    rows: usize,
    /// The entries that the definitions hold.
    held: usize,
    /// The letters that, after a number, could be a name.
    pub marks: BTreeSet<String>,
    /// `i` and `I`, once they have been used in their own meaning.
    taken: BTreeSet<&'static str>,
}

impl Scope {
    pub fn declare(&mut self, variable: Variable) -> Result<(), Cause> {
        let (name, size) = (&variable.name, variable.layout().size());
        if size == 0 {
            return Err(malformed!("`{name}` has size 0"));
        }
        self.rows = limits::rows(self.rows.saturating_add(size))?;
        self.name(name, Named::Variable(self.variables.len()))?;
        self.marks.extend([stem(name).to_lowercase(), stem(name).to_uppercase()]);
        self.variables.push(variable);
        Ok(())
    }

    pub fn define(&mut self, name: &str, value: Value) -> Result<(), Cause> {
        let entries = if let Value::Matrix(matrix) = &value { matrix.entries.len() } else { 1 };
        self.held = limits::matrix_entries(self.held + entries)?;
        self.name(name, Named::Definition(self.definitions.len()))?;
        self.marks.insert(stem(name).to_owned());
        self.definitions.push(value);
        Ok(())
    }

    fn name(&mut self, name: &str, named: Named) -> Result<(), Cause> {
        if self.taken.iter().any(|taken| taken.eq_ignore_ascii_case(name)) {
            return Err(malformed!(
                "`{name}` is declared after a use of `i` or `I` in its own meaning"
            ));
        }
        let earlier = self.names.insert(name.to_owned(), named);
        earlier.map_or(Ok(()), |_| Err(malformed!("`{name}` is declared twice")))
    }

    /// The one meaning of a name. `i` and `I` have their own only if the file gives them no other.
    pub fn meaning(&mut self, name: &str, node: &Node) -> Result<Meaning, ReadError> {
        let whole = self.names.get(name).copied();
        let whole = whole.or_else(|| self.find(name).filter(|&named| self.size(named) == (1, 1)));
        let splits = name.char_indices().skip(1).map(|(end, _)| name.split_at(end));
        let entries: Vec<_> = splits
            .filter_map(|(stem, indices)| self.entry(stem, indices, node.text.contains(',')))
            .collect();
        match (whole, &entries[..]) {
            (Some(named), []) => Ok(Meaning::Whole(named)),
            (None, &[(named, row, column)]) => {
                let (rows, columns) = self.size(named);
                if !(1..=rows).contains(&row) || !(1..=columns).contains(&column) {
                    return Err(
                        node.refused(format!("is out of range for the size {rows}×{columns}"))
                    );
                }
                Ok(Meaning::Entry(named, row - 1, column - 1))
            }
            (None, []) if name == "i" || name == "I" => {
                self.taken.insert("i");
                Ok(if name == "i" { Meaning::ImaginaryUnit } else { Meaning::Identity })
            }
            (None, []) => {
                Err(node
                    .refused("is not a declared name, or an entry of one such as X[1,2] or x12"))
            }
            _ => Err(node.refused("could belong to two blocks: rename one")),
        }
    }

    /// What has a name. Papers write `x` for the entries of `X`.
    pub fn find(&self, name: &str) -> Option<Named> {
        self.names.get(name).or_else(|| self.names.get(&name.to_uppercase())).copied()
    }

    /// Whether no name in a tree is a variable or an entry of one.
    pub fn is_constant(&mut self, tree: &Node) -> bool {
        let mut has_variable = false;
        tree.visit(&mut |node| {
            let meaning = node.name().map(|name| self.meaning(name, node));
            has_variable |= matches!(
                meaning,
                Some(Ok(
                    Meaning::Whole(Named::Variable(_)) | Meaning::Entry(Named::Variable(_), ..)
                ))
            );
        });
        !has_variable
    }

    pub fn has(&self, name: &str) -> bool {
        self.names.contains_key(name)
    }

    /// The rows and columns. A multiple of `I` has no entries to name.
    pub fn size(&self, named: Named) -> (usize, usize) {
        match named {
            Named::Variable(index) => (self.variables[index].rows, self.variables[index].columns),
            Named::Definition(index) => match &self.definitions[index] {
                Value::Scalar(_) => (1, 1),
                Value::Identity(_) => (0, 0),
                Value::Matrix(matrix) => matrix.size(),
            },
        }
    }

    /// The row and column, from 1, if `stem` is a name and `rest` has the form of its indices.
    fn entry(&self, stem: &str, rest: &str, has_comma: bool) -> Option<(Named, usize, usize)> {
        let ends_in_digit = stem.ends_with(|c: char| c.is_ascii_digit());
        let rest = rest.strip_prefix('_').or((!ends_in_digit).then_some(rest))?;
        let named = rest.starts_with(|c: char| c.is_ascii_digit()).then(|| self.find(stem))??;
        let is_square =
            matches!(named, Named::Variable(index) if self.variables[index].kind.is_square());
        let (row, column) = match self.size(named) {
            _ if has_comma && !is_square => rest.split_once('_')?,
            (1, 1) if !is_square => (rest == "1").then_some((rest, rest))?,
            (rows, columns) if !is_square && (rows == 1 || columns == 1) => {
                if rows == 1 {
                    ("1", rest)
                } else {
                    (rest, "1")
                }
            }
            _ if rest.len() == 2 => rest.split_at_checked(1)?,
            _ => rest.split_once('_')?,
        };
        let parse = |digits: &str| digits.parse().ok().filter(|_| all_digits(digits));
        Some((named, parse(row)?, parse(column)?))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::parse::sdp::scalar::one;

    #[test]
    fn all_definitions_share_one_limit() {
        let mut scope = Scope { held: limits::MATRIX_ENTRIES - 1, ..Scope::default() };
        assert!(scope.define("a", Value::Scalar(one())).is_ok());
        assert!(scope.define("b", Value::Scalar(one())).is_err_and(|cause| cause.is_past_limit()));
    }
}
