//! Runs algebra on threads of its own, so that the caller can leave when its time is up.
//!
//! Parts of an F4 step cannot be interrupted. The caller does not wait for them: it raises a flag
//! and returns, and the abandoned work ends when it next looks at the flag.

use crate::Undecided;
use crate::budget::Budget;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

/// How often a waiting caller looks at the clock: too often for a person to notice the delay.
const POLL: Duration = Duration::from_millis(20);

/// Tells running work that nobody waits for it any longer.
#[derive(Debug, Default)]
pub struct Stop(AtomicBool);

impl Stop {
    pub fn check(&self) -> Result<(), Undecided> {
        if self.0.load(Ordering::Relaxed) { Err(Undecided::OutOfTime) } else { Ok(()) }
    }
}

/// The result of `work`, unless the budget ends first.
pub fn within<T: Send + 'static>(
    budget: &Budget,
    work: impl FnOnce(&Stop) -> Result<T, Undecided> + Send + 'static,
) -> Result<T, Undecided> {
    // The global pool will not do: all its threads may be callers that are waiting here.
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(rayon::current_num_threads())
        .panic_handler(drop)
        .build()
        .map_err(|error| Undecided::SolverFailed(error.to_string()))?;
    let stop = Arc::new(Stop::default());
    let (sender, receiver) = mpsc::channel();
    let flag = Arc::clone(&stop);
    pool.spawn(move || drop(sender.send(work(&flag))));
    let answer = receive(&receiver, budget);
    stop.0.store(true, Ordering::Relaxed);
    answer?.unwrap_or_else(|| Err(Undecided::SolverFailed("the solver's thread died".into())))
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
