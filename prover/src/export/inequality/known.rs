//! The facts of the present case, and what the reader has been told of each.

use super::margin::Margin;
use super::plan::Needs;
use super::term::{as_variable, renamed};
use num_traits::Signed;
use sdpcert_kernel::polynomial::Polynomial;
use sdpcert_kernel::proof::{Condition, Fact};

/// A case is compared with no more than so many earlier ones.
const MOST_REMEMBERED: usize = 60;

/// How far the reader knows a fact.
pub enum Standing {
    /// It is that of a split which is left out.
    Hidden,
    /// It follows from the goal's failing, which has not been needed yet.
    Pending(Margin),
    Told,
}

#[derive(Default)]
pub struct Known {
    pub facts: Vec<Fact>,
    pub labels: Vec<Option<String>>,
    pub standings: Vec<Standing>,
    /// Lists of facts that have been shown to be impossible.
    refuted: Vec<Vec<Fact>>,
}

impl Known {
    /// Adds a fact with no label, and returns its index.
    pub fn push(&mut self, fact: Fact, standing: Standing) -> usize {
        self.facts.push(fact);
        self.labels.push(None);
        self.standings.push(standing);
        self.facts.len() - 1
    }

    pub fn truncate(&mut self, count: usize) {
        self.facts.truncate(count);
        self.labels.truncate(count);
        self.standings.truncate(count);
    }

    /// The margin of a fact that is pending.
    pub fn margin(&self, fact: usize) -> Option<&Margin> {
        if let Standing::Pending(margin) = &self.standings[fact] { Some(margin) } else { None }
    }

    /// Notes that some facts are impossible. The latest come first, since they tell cases apart.
    pub fn remember(&mut self, needs: &Needs) {
        let needed = needs.iter().rev().map(|(&k, &is_strict)| match self.facts[k].clone() {
            Fact { polynomial, condition: Condition::Positive } if !is_strict => {
                Condition::Nonnegative.of(polynomial)
            }
            fact => fact,
        });
        if self.refuted.len() < MOST_REMEMBERED {
            self.refuted.push(needed.collect());
        }
    }

    /// Whether some facts that were impossible hold here, once the variables are renamed.
    pub fn repeats(&self, symmetries: &[Vec<usize>]) -> bool {
        let holds = |facts: &[Fact], g: &[usize]| {
            facts.iter().all(|fact| self.has(&renamed(&fact.polynomial, g), fact.condition))
        };
        self.refuted.iter().any(|facts| symmetries.iter().any(|g| holds(facts, g)))
    }

    /// Whether an inequality holds because no term of it is negative.
    pub fn is_evident(&self, fact: &Fact) -> bool {
        let signs = self.visible().filter(|fact| fact.condition.is_signed());
        let signs: Vec<_> = signs.filter_map(|fact| as_variable(&fact.polynomial)).collect();
        let terms = &fact.polynomial.0;
        let has_constant = terms.first().is_some_and(|term| term.0.degree() == 0);
        (fact.condition == Condition::Nonnegative
            || (fact.condition == Condition::Positive && has_constant))
            && terms.iter().all(|(m, c)| {
                c.is_positive() && m.0.iter().all(|(v, k)| k % 2 == 0 || signs.contains(v))
            })
    }

    fn has(&self, p: &Polynomial, condition: Condition) -> bool {
        let negative = (!condition.is_signed()).then(|| p.clone().negated());
        self.visible().any(|fact| {
            let is_stronger =
                (fact.condition, condition) == (Condition::Positive, Condition::Nonnegative);
            (fact.condition == condition || is_stronger)
                && (fact.polynomial == *p || Some(&fact.polynomial) == negative.as_ref())
        })
    }

    fn visible(&self) -> impl Iterator<Item = &Fact> {
        let all = self.facts.iter().zip(&self.standings);
        all.filter(|(_, standing)| matches!(standing, Standing::Told)).map(|(fact, _)| fact)
    }
}
