//! The few facts, among all that hold, that make the statement false.

use super::Cases;
use super::claim::{Claim, trichotomy};
use super::nonlinear::Item;
use super::simplex::Bound;
use crate::proposition::theory::Supposition;
use sdpcert_engine::exact::components;
use sdpcert_kernel::proof::{Atom, Condition, Literal};
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

/// A case.
#[derive(Default)]
pub struct Case {
    /// Each fact, and whether the theory knows it from a typed comparison.
    pub facts: BTreeMap<Literal, bool>,
    /// The typed comparisons, by their facts.
    typed: BTreeMap<Literal, Supposition>,
}

impl Cases {
    /// The case that takes one true literal for each need; or a literal to suppose for one that has none.
    pub(super) fn case(&self) -> Result<Case, Literal> {
        let (mut case, mut chosen, mut pending) = (Case::default(), BTreeSet::new(), vec![None]);
        let mut wanted: Option<Literal> = None;
        while let Some(guard) = pending.pop() {
            case.typed.extend(guard.and_then(|guard| self.encoding.typed.get(&guard)).cloned());
            for need in self.encoding.needs.get(&guard).into_iter().flatten() {
                let with = |value| {
                    need.options
                        .iter()
                        .copied()
                        .filter(move |&option| self.solver.value(option) == value)
                };
                let Some(option) = with(Some(true)).min_by_key(|option| !chosen.contains(option))
                else {
                    let is_busier = |a: &Literal, b: &Literal| {
                        self.solver.activity(*b).total_cmp(&self.solver.activity(*a))
                    };
                    wanted = wanted.into_iter().chain(with(None)).min_by(is_busier);
                    continue;
                };
                if matches!(option.atom, Atom::Fact(_)) {
                    *case.facts.entry(option).or_insert(true) &= need.is_typed;
                }
                pending.extend(chosen.insert(option).then_some(Some(option)));
            }
        }
        wanted.map_or(Ok(case), Err)
    }

    /// The facts of a case in groups that share no variable, without those that another one plainly
    /// implies. Nothing if it has learnt first that two of them make an equation.
    pub(super) fn components(&mut self, case: &Case) -> Option<Vec<Vec<Item>>> {
        let mut by_form = BTreeMap::<usize, Vec<(Literal, Rc<Bound>)>>::new();
        for &literal in case.facts.keys() {
            if let Some(bound) = self.bounds.get(&literal).cloned().flatten() {
                by_form.entry(bound.unknown).or_default().push((literal, bound));
            }
        }
        let mut items = Vec::new();
        for group in by_form.values() {
            for (literal, claim) in self.strongest(group, case)? {
                let fact = self.encoding.builder.fact(literal).map(Supposition::Fact);
                let is_typed = case.facts.get(&literal) == Some(&true);
                let supposition = case.typed.get(&literal).cloned().or(fact.filter(|_| !is_typed));
                items.push(Item { literal, claim, supposition });
            }
        }
        let mut first = BTreeMap::new();
        let links = items
            .iter()
            .enumerate()
            .flat_map(|(k, item)| item.claim.form.variables().map(move |v| (k, v)));
        let links = Vec::from_iter(links.map(|(k, v)| (*first.entry(v).or_insert(k), k)));
        let groups = components(links.into_iter(), items.len()).into_iter();
        let mut groups = Vec::from_iter(
            groups.map(|group| Vec::from_iter(group.iter().map(|&k| items[k].clone()))),
        );
        groups.sort_by_key(|group| group.iter().map(|item| item.claim.form.degree()).max());
        Some(groups)
    }

    /// Among facts about one form: an equation, or the best bound on each side; and those that say
    /// that it is not zero, or are typed.
    fn strongest(
        &mut self,
        group: &[(Literal, Rc<Bound>)],
        case: &Case,
    ) -> Option<Vec<(Literal, Rc<Claim>)>> {
        let on = |side: usize| group.iter().filter(move |(_, bound)| bound.sides()[side]);
        let ends = [
            on(0).max_by_key(|(_, bound)| &bound.value),
            on(1).min_by_key(|(_, bound)| &bound.value),
        ];
        let mut kept = BTreeMap::from_iter(
            ends.iter().flatten().map(|(literal, bound)| (*literal, Rc::clone(&bound.claim))),
        );
        if let [Some((_, lower)), Some((_, upper))] = ends
            && lower.value == upper.value
        {
            let builder = &mut self.encoding.builder;
            let literal = Claim::new(lower.claim.form.clone(), Condition::Zero).literal(builder);
            if self.solver.value(literal) != Some(true) {
                let lemma = trichotomy(&lower.claim.form, builder);
                self.learn(lemma);
                return None;
            }
            kept = [(literal, Claim::of(&builder.fact(literal)?))].into();
        }
        let others = group.iter().filter(|(literal, bound)| {
            bound.sides() == [false; 2] || case.typed.contains_key(literal)
        });
        kept.extend(others.map(|(literal, bound)| (*literal, Rc::clone(&bound.claim))));
        Some(kept.into_iter().collect())
    }
}
