//! What the lemmas about a program mean for one side alone, in a short sentence.

use super::numeral::familiar;
use sdpcert_format::problem;
use sdpcert_kernel::budget::Budget;
use sdpcert_kernel::program::{Property, Summary};
use sdpcert_kernel::question::Side;

/// The answer for one side.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Answer {
    side: problem::Side,
    /// The subject of the sentence, unless that is the side itself: "maximum", for instance.
    noun: Option<&'static str>,
    /// The rest of the sentence, in pieces that each end before a number.
    words: Vec<&'static str>,
    numbers: Vec<Quoted>,
}

/// A number that an answer quotes from a lemma.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Quoted {
    /// The lemma's side.
    pub side: problem::Side,
    /// Whether the lemma says what the side cannot reach. With the side, this identifies it.
    pub excludes: bool,
    text: String,
}

impl Answer {
    /// What is proved of a side, if anything is.
    pub(super) fn new(summary: &Summary, side: Side, budget: &Budget) -> Option<Self> {
        use Property::{Approaches, Attains, Bounded, Feasible, Infeasible, Misses, Unbounded};
        let is_maximum = side == summary.maximising;
        let pick = |maximum, minimum| if is_maximum { maximum } else { minimum };
        let answer = |noun, words: &[&'static str], numbers: &[(Side, Property)]| {
            let numbers = numbers.iter().map(|&number| Quoted::new(number, budget));
            let numbers = numbers.collect::<Option<_>>()?;
            Some(Self { side: released(side), noun, words: words.to_vec(), numbers })
        };
        let find = |of: Side, test: fn(&Property) -> bool| {
            summary.about(of).into_iter().find(test).map(|property| (of, property))
        };
        let has = |test| find(side, test).is_some();
        if has(|it| matches!(it, Infeasible { .. })) {
            return answer(None, &["is infeasible"], &[]);
        } else if has(|it| matches!(it, Unbounded)) {
            return answer(None, &[pick("is unbounded above", "is unbounded below")], &[]);
        }
        // What the side reaches, and what it cannot pass: by weak duality, what the other reaches.
        let reached = |of| find(of, |it| matches!(it, Attains(_) | Approaches(_)));
        let limit = find(side, |it| matches!(it, Bounded(_) | Misses(_)));
        let extremum = Some(pick("supremum", "infimum"));
        match (reached(side), limit.or_else(|| reached(side.other()))) {
            (Some(own), Some(limit)) if own.1.value() == limit.1.value() => {
                match (own.1, limit.1) {
                    (Attains(_), _) => answer(Some(pick("maximum", "minimum")), &["is "], &[own]),
                    (_, Misses(_)) => answer(extremum, &["is ", ", and is not attained"], &[own]),
                    _ => answer(extremum, &["is "], &[own]),
                }
            }
            (Some(own), Some(limit)) => {
                let ends = if is_maximum { [own, limit] } else { [limit, own] };
                answer(extremum, &["lies between ", " and "], &ends)
            }
            (Some(own), None) => answer(extremum, &[pick("is at least ", "is at most ")], &[own]),
            (None, Some(limit)) => {
                let above = "has no feasible point of value above ";
                answer(None, &[pick(above, "has no feasible point of value below ")], &[limit])
            }
            (None, None) if has(|it| matches!(it, Feasible { .. })) => {
                answer(None, &["is feasible"], &[])
            }
            (None, None) => None,
        }
    }

    /// For the author of a file that states this side: "The maximum is 1."
    pub fn to_author(&self) -> String {
        self.about("Your problem", |number| number.text.clone())
    }

    /// For anyone: "The maximum of the lmi side is 1."
    pub fn naming_the_side(&self) -> String {
        let predicate = self.predicate(|number| number.text.clone());
        let of = self.noun.map(|noun| format!("{noun} of the ")).unwrap_or_default();
        format!("The {of}{} side {predicate}.", self.side)
    }

    /// The sentence with this name for the side, and with each number as `write` spells it.
    pub fn about(&self, problem: &str, write: impl Fn(&Quoted) -> String) -> String {
        let subject = self.noun.map_or_else(|| problem.to_owned(), |noun| format!("The {noun}"));
        format!("{subject} {}.", self.predicate(write))
    }

    pub(super) fn side(&self) -> problem::Side {
        self.side
    }

    fn predicate(&self, write: impl Fn(&Quoted) -> String) -> String {
        let mut numbers = self.numbers.iter().map(write);
        self.words
            .iter()
            .map(|&words| words.to_owned() + &numbers.next().unwrap_or_default())
            .collect()
    }
}

impl Quoted {
    fn new((side, property): (Side, Property), budget: &Budget) -> Option<Self> {
        let text = familiar(property.value()?, budget).ok()?;
        let excludes = matches!(property, Property::Bounded(_) | Property::Misses(_));
        Some(Self { side: released(side), excludes, text })
    }
}

/// The kernel's side, as the public type.
pub(super) fn released(side: Side) -> problem::Side {
    if side == Side::Matrix { problem::Side::Matrix } else { problem::Side::Lmi }
}
