//! Runs algebra on threads of its own, so that the caller can leave when its time is up.
//!
//! Parts of an F4 step cannot be interrupted. The caller does not wait for them, and the abandoned
//! work ends when it next looks at the budget.

use crate::budget::Budget;
use crate::undecided::Undecided;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

/// How often a waiting caller looks at the clock: too often for a person to notice the delay.
const POLL: Duration = Duration::from_millis(20);

/// The result of `work`, unless the budget ends first.
pub fn within<T: Send + 'static>(
    budget: &Budget,
    work: impl FnOnce(&Budget) -> Result<T, Undecided> + Send + 'static,
) -> Result<T, Undecided> {
    // The global pool will not do: all its threads may be callers that are waiting here.
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(rayon::current_num_threads())
        .panic_handler(drop)
        .build()
        .map_err(|error| Undecided::SolverFailed(error.to_string()))?;
    let ((sender, receiver), own) = (mpsc::channel(), budget.clone());
    pool.spawn(move || drop(sender.send(work(&own))));
    let died = || Err(Undecided::SolverFailed("the solver's thread died".into()));
    receive(&receiver, budget)?.unwrap_or_else(died)
}

/// The next message, or `None` if the sender is gone.
pub fn receive<T>(receiver: &Receiver<T>, budget: &Budget) -> Result<Option<T>, Undecided> {
    loop {
        budget.check()?;
        match receiver.recv_timeout(POLL) {
            Ok(message) => return Ok(Some(message)),
            Err(RecvTimeoutError::Disconnected) => return Ok(None),
            Err(RecvTimeoutError::Timeout) => {}
        }
    }
}
