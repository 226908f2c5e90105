//! What is said beside an answer.

use sdpcert_format::statement::{Comparison, Sense, Statement};

/// A remark for the user. It is not verified.
#[derive(Clone)]
pub enum Note {
    /// The domain has no point.
    Vacuous,
    /// The goal with this index is proved only under a condition that another goal needs to be defined.
    Narrowed { goal: usize, condition: Box<Comparison> },
    /// An objective has a point and no bound.
    NoBound(Sense),
    /// The values of the unknowns were found without regard to the objective.
    ObjectiveLeftAside,
    /// They were found with regard to it.
    BestFound,
}

impl Note {
    pub fn words(&self, statement: &Statement) -> String {
        match self {
            Self::Vacuous => "the domain is empty: the hypotheses contradict each other or leave \
                              an expression undefined, so anything follows from them"
                .into(),
            Self::Narrowed { goal, condition } => format!(
                "{} is proved only where {}, since another goal is not defined elsewhere",
                statement.show(&statement.goals[*goal]),
                statement.show(condition)
            ),
            Self::NoBound(sense) => format!(
                "no bound was proved: the objective may be unbounded {}",
                if *sense == Sense::Minimise { "below" } else { "above" }
            ),
            Self::ObjectiveLeftAside => {
                "the objective was left aside: no best value was found, and it may be unbounded"
                    .into()
            }
            Self::BestFound => {
                "these are the best values found; the certificate does not exclude better ones"
                    .into()
            }
        }
    }
}
