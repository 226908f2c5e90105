//! Makes the linear hypotheses coordinates, if their cone is a simplicial one.
//!
//! That is Ravi's substitution for the sides of a triangle, and the substitution of differences for
//! ordered variables. The zeros on the faces of the cone then show in the Newton polytope.

use super::Chart;
use crate::inequality::argument::product;
use crate::inequality::case::Role;
use crate::inequality::monomial;
use crate::inequality::polynomial::Polynomial;
use crate::inequality::simplex;
use sdpcert_engine::budget::Budget;
use sdpcert_engine::exact::{Vector, combine};

impl Chart {
    pub(super) fn choose_coordinates(&mut self, budget: &Budget) {
        let mut forms = self.facets(budget);
        forms.sort_by_key(|&k| self.case.facts[k].polynomial.0.len());
        let mut pending: Vec<Polynomial> =
            forms.iter().map(|&k| (*self.case.facts[k].polynomial).clone()).collect();
        let mut pivots: Vec<(usize, Polynomial)> = Vec::new();
        for k in 0..pending.len() {
            let form = pending[k].clone();
            let free = form.0.iter().rev().map(|(m, c)| (m.len() - 1, c));
            let free = free.filter(|(i, _)| pivots.iter().all(|pivot| pivot.0 != *i));
            let best = free.min_by_key(|(i, c)| (Some(*i) == self.unit, c.sign().is_lt()));
            let Some((i, share)) = best.and_then(|(i, c)| Some((i, c.inverse()?))) else { return };
            let own = Polynomial::variable(i);
            let value = &own + &(&own - &form).scaled(&share);
            pending.iter_mut().for_each(|form| *form = form.substituted(i, &value));
            pivots.push((i, value));
        }
        for ((i, value), k) in pivots.into_iter().zip(forms) {
            if value.as_variable() != Some(i) {
                self.change(|p| p.substituted(i, &value));
                self.unit = self.unit.filter(|&t| t != i);
            }
            self.images[i] = product(&self.origins[k]);
        }
    }

    /// The linear hypotheses that do not follow from the other linear ones. The rest become implied.
    fn facets(&mut self, budget: &Budget) -> Vec<usize> {
        let plain = self.case.plain_variables();
        let linear = |(k, p): (usize, &Polynomial)| {
            let entries = p.0.iter().map(|(m, c)| {
                let i = m
                    .len()
                    .checked_sub(1)
                    .filter(|i| plain.contains(i) && *m == monomial::power(*i, 1));
                Some((i.filter(|_| c.field().is_none())?, c.clone()))
            });
            Some((k, combine(entries.collect::<Option<Vector>>()?))).filter(|_| !p.is_zero())
        };
        let hypotheses = self
            .case
            .facts
            .iter()
            .enumerate()
            .filter(|(_, fact)| fact.is_inequality() && fact.role == Role::Given);
        let (mut facets, mut forms): (Vec<usize>, Vec<Vector>) =
            hypotheses.filter_map(|(k, fact)| linear((k, &fact.polynomial))).unzip();
        for place in (0..forms.len()).rev() {
            let form = forms.remove(place);
            if simplex::combination(&forms, &vec![1.0; forms.len()], &form, budget).is_some() {
                self.case.facts[facets.remove(place)].role = Role::Implied;
            } else {
                forms.insert(place, form);
            }
        }
        facets
    }
}
