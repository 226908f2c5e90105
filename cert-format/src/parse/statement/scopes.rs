//! Which goals a hypothesis covers.
//!
//! Hypotheses cover all goals. But if two or more lines each have goals and then `for`, each of
//! those covers its own line.

use super::{Role, Run};
use crate::parse::ReadError;

/// The words that may open the hypotheses of one line.
const OWN: [&str; 3] = ["for", "if", "when"];

/// Some goals, and the hypotheses that cover them alone.
pub(super) struct Scope<'r, 'a> {
    pub goals: Vec<&'r Run<'a>>,
    pub own: Vec<&'r Run<'a>>,
}

/// The hypotheses that cover all goals, and the goals of each line.
pub(super) fn scopes<'r, 'a>(
    runs: &'r [Run<'a>],
) -> Result<(Vec<&'r Run<'a>>, Vec<Scope<'r, 'a>>), ReadError> {
    let is_goal = |run: &Run| run.role == Role::Goal;
    let is_own =
        |run: &Run| !is_goal(run) && OWN.iter().any(|word| run.opening.eq_ignore_ascii_case(word));
    let rows = || runs.chunk_by(|a, b| a.row == b.row);
    let has_own = |row: &&[Run]| row.array_windows().any(|[a, b]| is_goal(a) && is_own(b));
    let is_by_line = rows().filter(has_own).count() > 1;

    let (mut shared, mut scopes, mut goals_ended) = (Vec::new(), Vec::new(), false);
    for row in rows() {
        let mut scope = Scope { goals: Vec::new(), own: Vec::new() };
        for run in row {
            let follows_goal = !scopes.is_empty() || !scope.goals.is_empty();
            if is_goal(run) && (goals_ended || !scope.own.is_empty()) {
                return Err(run.refused(
                    "could be a goal or a hypothesis: put it above the hypotheses, or after `given`",
                ));
            } else if is_goal(run) {
                scope.goals.push(run);
            } else if is_by_line && is_own(run) && !scope.goals.is_empty() {
                scope.own.push(run);
            } else if is_by_line && (is_own(run) && follows_goal || row.iter().any(is_goal)) {
                return Err(run.refused(
                    "could cover one goal or all: write `for` on the goal's line, or `given` on a line of its own",
                ));
            } else {
                goals_ended |= follows_goal;
                shared.push(run);
            }
        }
        scopes.extend((!scope.goals.is_empty()).then_some(scope));
    }
    Ok((shared, scopes))
}
