//! The time limit and the progress report of one search.

use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

/// Receives a short description of the work in hand.
pub type Progress = Arc<dyn Fn(&str) + Send + Sync>;

/// The time limit has passed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OutOfTime;

/// What every long loop consults. The default has no limit and reports nothing.
#[derive(Clone, Default)]
pub struct Budget {
    deadline: Option<Instant>,
    /// The user's limit, of which this budget may be a share.
    last: Option<Instant>,
    progress: Option<Progress>,
    /// Words on the bounds so far, which come before every report. All copies share them.
    bounds: Arc<Mutex<String>>,
    /// Set once the work is no longer wanted.
    recalled: Option<Arc<AtomicBool>>,
    /// Whether the work is a second try, in which ranks are taken modulo another prime.
    pub is_retry: bool,
}

impl Budget {
    /// A budget whose time starts now.
    pub fn new(limit: Option<Duration>, progress: Option<Progress>) -> Self {
        let deadline = limit.and_then(|limit| Instant::now().checked_add(limit));
        Self { deadline, last: deadline, progress, ..Self::default() }
    }

    /// Fails once the time limit has passed.
    pub fn check(&self) -> Result<(), OutOfTime> {
        match self.remaining() {
            Some(Duration::ZERO) => Err(OutOfTime),
            _ => Ok(()),
        }
    }

    /// The time that is left, if there is a limit.
    pub fn remaining(&self) -> Option<Duration> {
        if self.recalled.as_ref().is_some_and(|recalled| recalled.load(Ordering::Relaxed)) {
            return Some(Duration::ZERO);
        }
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    /// A silent budget for work that may prove needless, and the means to end it then.
    pub fn recallable(&self) -> (Self, impl Fn() + Send + use<>) {
        let recalled = Arc::new(AtomicBool::new(false));
        let budget = Self { progress: None, recalled: Some(Arc::clone(&recalled)), ..self.clone() };
        (budget, move || recalled.store(true, Ordering::Relaxed))
    }

    /// A budget for one part of the work, with this share of the time that is left.
    pub fn share(&self, share: f64) -> Self {
        let deadline = self.remaining().map(|left| Instant::now() + left.mul_f64(share));
        Self { deadline, ..self.clone() }
    }

    /// The budget that this one is a share of, to finish with what has been found.
    pub fn extended(&self) -> Self {
        Self { deadline: self.last, ..self.clone() }
    }

    /// The same budget with some more time.
    pub fn prolonged(&self, more: Duration) -> Self {
        let deadline = self.remaining().and_then(|left| Instant::now().checked_add(left + more));
        Self { deadline, last: deadline, ..self.clone() }
    }

    /// A budget with no limit, for the short work that turns a result in hand into an answer.
    pub fn unlimited(&self) -> Self {
        Self { deadline: None, last: None, recalled: None, ..self.clone() }
    }

    /// Puts the bounds that are proved so far before every later report.
    pub fn announce(&self, lower: Option<f64>, upper: Option<f64>) {
        // Ten digits, in the shortest spelling.
        let short = |end: f64| format!("{end:.9e}").parse().unwrap_or(end);
        let words = match [lower, upper].map(|end| end.map(short)) {
            [Some(lower), Some(upper)] => format!("between {lower:?} and {upper:?}; "),
            [Some(lower), None] => format!("at least {lower:?}; "),
            [None, Some(upper)] => format!("at most {upper:?}; "),
            [None, None] => String::new(),
        };
        if let Ok(mut bounds) = self.bounds.lock() {
            *bounds = words;
        }
    }

    /// Tells the user what is being done.
    pub fn report(&self, message: fmt::Arguments) {
        if let Some(progress) = &self.progress {
            let bounds = self.bounds.lock().map(|words| words.clone()).unwrap_or_default();
            progress(&format!("{bounds}{message}"));
        }
    }
}

impl fmt::Debug for Budget {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Budget").field("deadline", &self.deadline).finish_non_exhaustive()
    }
}
