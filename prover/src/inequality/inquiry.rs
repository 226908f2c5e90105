//! The search for a proof that a comparison holds nowhere on a statement's domain.

use super::argument::Argument;
use super::case::Case;
use super::scaling::Scaling;
use super::search::{Effort, Refuter};
use super::{typed, write};
use sdpcert_engine::budget::Budget;
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::expression::Expression;
use sdpcert_format::inequality::Refutation;
use sdpcert_format::semialgebraic::{System, Work};
use sdpcert_format::statement::{Comparison, Relation, Statement};

/// How many splits may lie inside one another.
const DEPTH: usize = 3;
/// Each scaling gets this many times the effort of the next.
const PREFERENCE: f64 = 10.0;

/// One such search.
pub struct Inquiry {
    pub system: System,
    pub views: Vec<Scaling>,
    /// One for each view.
    refuters: Vec<Refuter>,
    /// The argument that the comparison shows as it is typed.
    typed: Option<Argument>,
}

impl Inquiry {
    pub fn new(
        statement: &Statement,
        comparison: &Comparison,
        budget: &Budget,
    ) -> Result<Self, Undecided> {
        let system = system(statement, comparison)?;
        let case = Case::new(&system, statement.hypotheses.len(), 0, budget)?;
        let typed = case.goal().and_then(|goal| typed::refutation(comparison, goal));
        Ok(Self { typed, ..Self::of_case(system, &case) })
    }

    /// The search for a proof that the domain is empty.
    pub fn of_domain(statement: &Statement, budget: &Budget) -> Result<Self, Undecided> {
        let system =
            system(statement, &against_zero(Expression::Sum(Vec::new()), Relation::Equal))?;
        let mut case = Case::new(&system, statement.hypotheses.len(), 0, budget)?;
        case.facts.pop();
        Ok(Self::of_case(system, &case))
    }

    fn of_case(system: System, case: &Case) -> Self {
        let views = Scaling::views(std::slice::from_ref(case));
        let refuters = views.iter().map(|view| Refuter::new(view.case(case), DEPTH)).collect();
        Self { system, views, refuters, typed: None }
    }

    /// The argument, if this effort or an earlier one finds it.
    pub fn advance(&mut self, effort: &Effort) -> Option<Argument> {
        let mut views = self.views.iter().zip(&mut self.refuters).zip(0..);
        self.typed.clone().or_else(|| {
            views.find_map(|((view, refuter), k)| {
                Some(view.restored(refuter.advance(&effort.over(PREFERENCE.powi(k)))?))
            })
        })
    }

    /// An argument against the system, as the certificate has it.
    pub fn written(&self, argument: &Argument, budget: &Budget) -> Result<Refutation, Undecided> {
        write::refutation(&self.system, argument, budget)
    }
}

/// The facts of the domain, and then that of a comparison.
pub fn system(statement: &Statement, comparison: &Comparison) -> Result<System, Undecided> {
    statement
        .system(comparison, &mut Work::default())
        .map_err(|cause| Undecided::Invalid(cause.to_string()))
}

/// `left relation 0`.
pub fn against_zero(left: Expression, relation: Relation) -> Comparison {
    Comparison { left, relation, right: Expression::Number(num_rational::BigRational::default()) }
}
