//! Why a proof is not accepted.

use std::fmt;

/// Names the rule that a proof breaks, and where. It says nothing about whether the claim is true.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rejection {
    /// Where the rule is broken, from the outside in.
    pub places: Vec<Place>,
    /// The rule.
    pub fault: Fault,
}

/// A part of a proof, such as `kernel` or `step 2`. The index is held from 0 and shown from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place(pub &'static str, pub Option<usize>);

/// The ways to fail.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fault {
    /// A rule is broken, as the text says.
    Broken(String),
    /// There is more of something than a [limit](crate::limits) allows.
    Limit(&'static str, u64),
    /// The [budget](crate::budget) is spent.
    Work,
}

/// The outcome of a rule.
pub type Result<T> = std::result::Result<T, Rejection>;

/// A [`Rejection`] with a formatted reason.
#[macro_export]
macro_rules! rejected {
    ($($why:tt)+) => {
        $crate::rejection::Rejection::from($crate::rejection::Fault::Broken(format!($($why)+)))
    };
}

/// Returns a [`Rejection`] with a formatted reason, unless the fact holds.
#[macro_export]
macro_rules! require {
    ($fact:expr, $($why:tt)+) => {
        if $fact {} else { return Err($crate::rejected!($($why)+)) }
    };
}

/// Rejects unless a list has the length that it must have.
pub fn require_count(what: &str, found: usize, needed: usize) -> Result<()> {
    require!(found == needed, "there are {found} {what}, not {needed}");
    Ok(())
}

/// Runs a part of the check, and adds its name to any rejection.
pub fn within<T>(name: &'static str, part: impl FnOnce() -> Result<T>) -> Result<T> {
    part().map_err(|rejection| rejection.inside(Place(name, None)))
}

/// Like [`within`], for one of several parts of that name.
pub fn within_nth<T>(name: &'static str, n: usize, part: impl FnOnce() -> Result<T>) -> Result<T> {
    part().map_err(|rejection| rejection.inside(Place(name, Some(n))))
}

/// An index as it is shown to a person.
pub fn nth(index: usize) -> u128 {
    index as u128 + 1
}

impl Rejection {
    /// Whether the check gave up at a limit, without finding anything wrong.
    pub fn is_past_limit(&self) -> bool {
        !matches!(self.fault, Fault::Broken(_))
    }

    fn inside(mut self, place: Place) -> Self {
        self.places.insert(0, place);
        self
    }
}

impl From<Fault> for Rejection {
    fn from(fault: Fault) -> Self {
        Self { places: Vec::new(), fault }
    }
}

impl fmt::Display for Rejection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for place in &self.places {
            match place {
                Place(name, None) => write!(f, "{name}: ")?,
                Place(name, Some(n)) => write!(f, "{name} {}: ", nth(*n))?,
            }
        }
        match &self.fault {
            Fault::Broken(why) => f.write_str(why),
            Fault::Limit(what, limit) => write!(f, "{what} exceeds the limit of {limit}"),
            Fault::Work => f.write_str(
                "checking takes more work than the limit for a certificate of this size",
            ),
        }
    }
}

impl std::error::Error for Rejection {}
