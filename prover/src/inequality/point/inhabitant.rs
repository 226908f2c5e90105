//! Looks for any point of the domain, to know that it is not empty.

use super::settle::Candidate;
use super::{Domain, digits, oriented};
use crate::inequality::case::meets;
use crate::inequality::scaling::Scaling;
use crate::inequality::search::Effort;
use sdpcert_engine::budget::Budget;
use sdpcert_format::semialgebraic::System;
use sdpcert_format::statement::Statement;

/// The most points of each kind that one turn looks at closely.
const MOST_TESTS: usize = 24;

/// What is known of a point in the domain.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Inhabitant {
    Unseen,
    /// There is one but for the rounding errors of doubles.
    Plausible,
    /// There is one to hundreds of digits.
    Found,
}

/// The search for one.
pub struct Inhabitants<'a> {
    statement: &'a Statement,
    domains: Vec<Domain>,
    known: Inhabitant,
}

impl<'a> Inhabitants<'a> {
    /// The last fact of the system is left aside.
    pub fn new(statement: &'a Statement, system: &System, views: &[Scaling]) -> Self {
        let domains = views.iter().map(|view| Domain::new(statement, system, &[], view)).collect();
        Self { statement, domains, known: Inhabitant::Unseen }
    }

    /// Goes on for one turn.
    pub fn advance(&mut self, effort: &Effort) -> Inhabitant {
        for domain in &mut self.domains {
            let (simple, starts) =
                (domain.simple_points(effort.most), domain.next_starts(effort.most));
            let domain = &*domain;
            let simple = simple.into_iter().filter_map(|given| domain.candidate(given));
            let rounded = starts
                .take_while(|_| effort.allows(0.0))
                .map(|start| domain.local_minimum(|_, _| 0.0, start))
                .flat_map(|x| domain.roundings(&x).collect::<Vec<_>>());
            for candidate in simple.take(MOST_TESTS).chain(rounded.take(MOST_TESTS)) {
                self.known = Inhabitant::Plausible;
                if is_inside(self.statement, &candidate, effort.budget) {
                    return Inhabitant::Found;
                }
            }
        }
        self.known
    }
}

fn is_inside(statement: &Statement, candidate: &Candidate, budget: &Budget) -> bool {
    candidate.exactly(budget).is_some_and(|point| {
        let compare = |comparison| {
            let (greater, less, condition) = oriented(comparison);
            digits::compare(greater, less, &point).map(|sign| meets(sign, condition))
        };
        statement.hypotheses.iter().all(|hypothesis| compare(hypothesis) == Some(true))
            && statement.goals.iter().all(|goal| compare(goal).is_some())
    })
}
