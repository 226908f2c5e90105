//! Questions as text that reads back to the same question. What the checker shows is printed here.

mod model;
pub mod operators;
mod program;
mod statement;

pub use program::{isolated_polynomial, polynomial};
pub use statement::{elementary, expression, formula, names, proviso, relation};

use crate::legend::Legend;
use sdpcert_kernel::question::{Model, Problem, Question, SosProblem, Statement};
use std::fmt;

/// Displays as the text of a file that states it.
pub struct Text<T>(pub T);

impl fmt::Display for Text<(&Question, &Legend)> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.0 {
            (Question::Program(model), legend) => Text((model, legend)).fmt(f),
            (Question::Squares(sos), _) => Text(sos).fmt(f),
            (Question::Statement(statement), _) => Text(statement).fmt(f),
            (Question::Operators(statement), _) => operators::write(f, statement),
        }
    }
}

impl fmt::Display for Text<(&Model, &Legend)> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        model::write(f, self.0.0, self.0.1)
    }
}

impl fmt::Display for Text<&Problem> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        program::write_problem(f, self.0)
    }
}

impl fmt::Display for Text<&SosProblem> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        program::write_squares(f, self.0)
    }
}

impl fmt::Display for Text<&Statement> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        statement::write(f, self.0)
    }
}
