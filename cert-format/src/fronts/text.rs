//! The frozen types as text.

use crate::derived::Proposition;
use crate::expression::{Expression, Isolated};
use crate::lower::Lower;
use crate::model::Model;
use crate::print::{self, Text};
use crate::problem::Problem;
use crate::sos::{SosProblem, Terms};
use crate::statement::{Comparison, Relation, Statement};
use crate::theorem::Topic;
use sdpcert_kernel::question::Formula;
use std::fmt::{Display, Formatter, Result};

impl Expression {
    /// The expression, with these names for its variables.
    pub fn show(&self, names: &[String]) -> String {
        print::expression(&self.lower(), names)
    }
}

impl Isolated {
    /// The polynomial, in a variable of this name.
    pub fn show_polynomial(&self, name: &str) -> String {
        print::isolated_polynomial(&self.lower(), name)
    }
}

impl Statement {
    /// The names of the variables, and then those of the unknowns.
    pub fn names(&self) -> Vec<String> {
        [&self.variables[..], &self.unknowns].concat()
    }

    /// A comparison in this statement's variables.
    pub fn show(&self, comparison: &Comparison) -> String {
        print::formula(&Formula::Comparison(comparison.lower()), &self.names())
    }
}

impl SosProblem {
    /// A polynomial in this problem's variables, such as `x^2 - 1/3*x*y + 1`.
    pub fn show(&self, terms: &Terms) -> String {
        print::polynomial(terms, &self.variables)
    }
}

impl Display for Isolated {
    fn fmt(&self, f: &mut Formatter) -> Result {
        f.write_str(&Expression::Isolated(self.clone()).show(&[]))
    }
}

impl Display for Relation {
    fn fmt(&self, f: &mut Formatter) -> Result {
        f.write_str(print::relation(self.lower()))
    }
}

/// The `.sdp` text of the matrix side.
impl Display for Problem {
    fn fmt(&self, f: &mut Formatter) -> Result {
        Text(&self.lower()).fmt(f)
    }
}

/// The `.sdp` text, in the user's names. What a file stated reads back to the same data.
impl Display for Model {
    fn fmt(&self, f: &mut Formatter) -> Result {
        Text((&self.lower(), &self.legend)).fmt(f)
    }
}

/// The variables, the polynomial, and the options, one to a line.
impl Display for SosProblem {
    fn fmt(&self, f: &mut Formatter) -> Result {
        Text(&self.lower()).fmt(f)
    }
}

/// The text of a file that states it.
impl Display for Statement {
    fn fmt(&self, f: &mut Formatter) -> Result {
        Text(&self.lower()).fmt(f)
    }
}

/// The text of a file that states it.
impl Display for Proposition {
    fn fmt(&self, f: &mut Formatter) -> Result {
        Text(&self.0).fmt(f)
    }
}

/// The text of a file that states it.
impl Display for Topic {
    fn fmt(&self, f: &mut Formatter) -> Result {
        Text((&self.lower(), self.legend())).fmt(f)
    }
}
