//! The variables of a derivation: those of the statement, and then the defined ones.

use crate::arithmetic::root::Root;
use crate::budget::Budget;
use crate::proof::Definition;
use crate::question::Function;
use crate::rejected;
use crate::rejection::{Result, within, within_nth};

/// Definitions that give each further variable a value, whatever the statement's variables are.
pub struct Variables<'a> {
    given: usize,
    definitions: &'a [Definition],
    is_constant: Vec<bool>,
}

impl<'a> Variables<'a> {
    /// Proves that each definition is well formed, and uses only earlier variables.
    pub fn new(given: usize, definitions: &'a [Definition], budget: &Budget) -> Result<Self> {
        let mut is_constant = vec![false; given];
        for (n, definition) in definitions.iter().enumerate() {
            let arguments = definition.arguments();
            within_nth("definition", n, || {
                arguments.iter().try_for_each(|argument| argument.validate(given + n))?;
                let Definition::Function(function, _) = definition else { return Ok(()) };
                function.validate(arguments.len())?;
                let Function::Isolated(root) = function else { return Ok(()) };
                within("a named root", || Root::isolate(&root.polynomial, &root.interval, budget))
                    .map(drop)
            })?;
            let mut used = arguments.iter().flat_map(|argument| argument.numerator.variables());
            let is_fixed = *definition != Definition::Parameter && used.all(|v| is_constant[v]);
            is_constant.push(is_fixed);
        }
        Ok(Self { given, definitions, is_constant })
    }

    /// The number of all variables.
    pub fn count(&self) -> usize {
        self.is_constant.len()
    }

    /// The definition of a variable.
    pub fn definition(&self, variable: usize) -> Result<&'a Definition> {
        let definition = variable.checked_sub(self.given).and_then(|n| self.definitions.get(n));
        definition.ok_or_else(|| rejected!("a variable is named that has no definition"))
    }

    /// Whether a variable's value is the same at every point.
    pub fn is_constant(&self, variable: usize) -> bool {
        self.is_constant.get(variable) == Some(&true)
    }
}
