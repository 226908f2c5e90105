//! Whether the names in a certificate can be shown: its text must read back as its question.

use super::names::{check_names, is_name};
use super::{Cause, limits};
use crate::legend::{Kind, Legend, Variable};
use crate::problem::Side;
use crate::{malformed, print};
use sdpcert_kernel::question::{Block, Elementary, Expression, Question};

/// Confirms that every name reads back as itself, and that a legend fits its program.
pub fn check_printable(question: &Question, legend: &Legend) -> Result<(), Cause> {
    match question {
        Question::Program(model) => {
            check_legend(legend, &model.problem.blocks, model.problem.constraints.len())
        }
        Question::Squares(sos) => {
            limits::variables(sos.variables.len()).and(check_names(&sos.variables))
        }
        Question::Statement(statement) => {
            let names = print::names(statement);
            super::statement::check_words(statement)?;
            check_names(&names).and(check_unshadowed(statement.expressions(), &names))
        }
        Question::Operators(statement) => {
            statement.validate()?;
            let names = print::operators::letters(statement);
            super::statement::check_letters(&names)?;
            check_names(&names).and(check_unshadowed(statement.expressions(), &names))
        }
    }
}

/// Confirms that no variable has the name of a constant or function in some terms. Only `pi` and
/// `atan` can be declared as variables, and are then read as those.
pub fn check_unshadowed<'a>(
    mut terms: impl Iterator<Item = &'a Expression>,
    names: &[String],
) -> Result<(), Cause> {
    let has = |word: &str| names.iter().any(|name| name == word);
    let (has_pi, has_atan) = (has("pi") || has("π"), has("atan"));
    let is_shadowed = |part: &Expression| match part {
        Expression::Pi => has_pi,
        Expression::Elementary(Elementary::Atan, _) => has_atan,
        _ => false,
    };
    if terms.any(|term| term.any(&is_shadowed)) {
        return Err(malformed!("`pi` or `atan` is used beside a variable of that name"));
    }
    Ok(())
}

/// Confirms that the variables have names, and are those of a problem of this shape.
pub(crate) fn check_legend(
    legend: &Legend,
    blocks: &[Block],
    constraints: usize,
) -> Result<(), Cause> {
    let (mut scalars, mut seen) = (0usize, std::collections::BTreeSet::new());
    for (index, variable) in legend.variables.iter().enumerate() {
        let (block, Variable { name, kind, rows, columns }) = (variable.layout(), variable);
        scalars = limits::rows(scalars.saturating_add(block.size()))?;
        let fits = match legend.side {
            Side::Matrix => blocks.get(index) == Some(&block),
            Side::Lmi => matches!(block, Block::Free(1..)),
        };
        let has_shape = if kind.is_square() {
            rows == columns
        } else {
            *kind != Kind::Nonnegative || *columns == 1
        };
        if !fits || !has_shape || !is_name(name) || !seen.insert(name) {
            return Err(malformed!("variable {} of the legend is none of the problem", index + 1));
        }
    }
    let is_whole =
        legend.side == Side::Matrix || legend.variables.is_empty() || scalars == constraints;
    if is_whole { Ok(()) } else { Err(malformed!("the legend lacks variables")) }
}
