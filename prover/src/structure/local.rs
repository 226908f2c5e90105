//! The few facts that bear on one inequality, in parameters: the statement of a lemma.
//!
//! Inequalities that differ only in their variables get the same facts, and so share one proof.

use super::scene::{Kind, Scene};
use super::summand::Known;
use super::terms::Terms;
use malachite::Rational;
use sdpcert_kernel::polynomial::Monomial;
use sdpcert_kernel::proof::Condition;
use std::collections::{BTreeMap, BTreeSet};

/// So many of a variable's hypotheses are looked at, the shortest first, which keeps the time linear.
const MOST_HYPOTHESES: usize = 32;
/// With more free parameters than this, the search for one identity hardly ever ends.
const MOST_PARAMETERS: usize = 12;

/// Which hypotheses a lemma may use.
#[derive(Clone, Copy)]
pub struct Reach {
    /// How many times the variables of the inequality are joined by those that share a hypothesis.
    pub steps: usize,
    /// Whether terms that occur only as one sum become one parameter.
    pub merges: bool,
}

/// Facts that may contradict each other. The first denies the inequality.
pub struct Local {
    /// The facts in the parameters, which are numbered from 0.
    pub facts: Vec<(Terms, Condition)>,
    /// The same facts in the scene.
    pub sources: Vec<Known>,
    /// The value of each parameter.
    pub values: Vec<Terms>,
    /// The names that can be eliminated, each after those in its argument.
    pub eliminations: Vec<Elimination>,
}

/// A parameter for a sum or a reciprocal. Facts are given by their places.
pub struct Elimination {
    pub parameter: usize,
    pub equation: usize,
    /// For a reciprocal, the fact that its divisor has a sign or is not zero.
    pub divisor: Option<usize>,
}

/// The hypotheses of each variable, each with all its variables.
pub struct Neighbours(BTreeMap<usize, Vec<usize>>, Vec<BTreeSet<usize>>);

impl Neighbours {
    pub fn new(scene: &Scene) -> Self {
        let supports: Vec<_> = scene.hypotheses.iter().map(|fact| scene.support(&fact.p)).collect();
        let mut order = Vec::from_iter(0..supports.len());
        order.sort_by_key(|&k| supports[k].len());
        let mut lists = BTreeMap::<usize, Vec<usize>>::new();
        for k in order {
            supports[k].iter().for_each(|&variable| lists.entry(variable).or_default().push(k));
        }
        Self(lists, supports)
    }

    fn of(&self, variable: usize) -> impl Iterator<Item = usize> {
        self.0.get(&variable).into_iter().flatten().copied().take(MOST_HYPOTHESES)
    }

    /// The hypotheses on several of these variables, or on those that some steps lead to.
    fn joint(&self, mut variables: BTreeSet<usize>, steps: usize) -> BTreeSet<usize> {
        let touching = |all: &BTreeSet<usize>| -> BTreeSet<usize> {
            all.iter().flat_map(|&v| self.of(v)).filter(|&k| self.1[k].len() > 1).collect()
        };
        for step in 0..steps {
            if step == 0 || variables.len() <= MOST_PARAMETERS {
                variables.extend(touching(&variables).into_iter().flat_map(|k| &self.1[k]));
            }
        }
        touching(&variables).into_iter().filter(|&k| self.1[k].is_subset(&variables)).collect()
    }
}

impl Local {
    /// The facts near the denial of an inequality, unless they have too many variables.
    pub fn new(
        denial: &Known,
        reach: Reach,
        neighbours: &Neighbours,
        scene: &mut Scene,
    ) -> Option<Self> {
        let joint = neighbours.joint(scene.support(&denial.p), reach.steps);
        let mut sources = vec![denial.clone()];
        sources.extend(joint.into_iter().map(|k| scene.hypotheses[k].clone()));
        let equations = names_in(&sources, scene).into_iter().map(|v| &scene.names[&v].equation);
        let core = [sources.clone(), equations.cloned().collect()].concat();
        let sums = if reach.merges { sums(&core, scene.variables) } else { Vec::new() };

        let merged: BTreeSet<usize> = sums.iter().flat_map(Terms::variables).collect();
        let mut free = Vec::new();
        for variable in core.iter().flat_map(|fact| fact.p.variables()) {
            if variable < scene.variables
                && !merged.contains(&variable)
                && !free.contains(&variable)
            {
                free.push(variable);
                (free.len() + sums.len() <= MOST_PARAMETERS).then_some(())?;
            }
        }
        let own =
            free.iter().flat_map(|&v| neighbours.of(v)).filter(|&k| neighbours.1[k].len() == 1);
        sources.extend(own.map(|k| scene.hypotheses[k].clone()));
        let names = names_in(&sources, scene);
        sources.extend(free.iter().chain(&names).filter_map(|v| scene.signs.get(v)).cloned());
        sources.extend(sums.iter().filter_map(|sum| either_sign(sum, scene)));

        let mut eliminations = Vec::new();
        for (&variable, parameter) in names.iter().zip(sums.len() + free.len()..) {
            let (name, equation) = (scene.names[&variable].clone(), sources.len());
            sources.push(name.equation);
            let divisor = (name.kind == Kind::Reciprocal).then_some(sources.len());
            if divisor.is_some() {
                sources.push(
                    either_sign(&name.argument, scene).filter(Known::is_strict).or(name.domain)?,
                );
            }
            let is_root = matches!(name.kind, Kind::Root(_));
            eliminations.extend((!is_root).then_some(Elimination { parameter, equation, divisor }));
        }
        let places: BTreeMap<_, _> = free.iter().chain(&names).copied().zip(sums.len()..).collect();
        let facts = sources.iter().map(|fact| {
            let mut rest = (*fact.p).clone();
            let shares = sums.iter().enumerate().map(|(parameter, sum)| {
                let share = sum.0.last_key_value().map(|(m, c)| rest.coefficient(m) / c);
                let share = share.unwrap_or_default();
                rest.add_multiple(&-&share, sum);
                Terms::variable(parameter).scaled(&share)
            });
            let shares: Terms = shares.sum();
            let is_placed = rest.variables().all(|v| places.contains_key(&v));
            is_placed.then(|| {
                (&shares + &rest.composed(|v| Terms::variable(places[&v])), fact.condition)
            })
        });
        let facts = facts.collect::<Option<_>>()?;
        let values = sums.into_iter().chain(free.into_iter().chain(names).map(Terms::variable));
        Some(Self { facts, sources, values: values.collect(), eliminations })
    }
}

fn either_sign(p: &Terms, scene: &mut Scene) -> Option<Known> {
    scene.sign(p).or_else(|| scene.sign(&-p))
}

/// The names in some facts, and those in their arguments.
fn names_in(facts: &[Known], scene: &Scene) -> BTreeSet<usize> {
    let mut pending: Vec<usize> = facts.iter().flat_map(|fact| fact.p.variables()).collect();
    let mut found = BTreeSet::new();
    while let Some(variable) = pending.pop() {
        if let Some(name) = scene.names.get(&variable).filter(|_| found.insert(variable)) {
            pending.extend(name.argument.variables());
        }
    }
    found.retain(|variable| scene.names.contains_key(variable));
    found
}

/// The sums of several terms in the statement's variables, which occur in the facts only as that sum.
fn sums(facts: &[Known], variables: usize) -> Vec<Terms> {
    let mut columns = BTreeMap::<&Monomial, Vec<(usize, &Rational)>>::new();
    for (row, fact) in facts.iter().enumerate() {
        fact.p.0.iter().for_each(|(m, c)| columns.entry(m).or_default().push((row, c)));
    }
    let mut uses = BTreeMap::<usize, usize>::new();
    columns.keys().flat_map(|m| &m.0).for_each(|power| *uses.entry(power.0).or_default() += 1);
    let mut sums = BTreeMap::<Vec<(usize, Rational)>, Terms>::new();
    for (m, column) in columns.into_iter().filter(|(m, _)| !m.0.is_empty()) {
        if m.0.iter().all(|(variable, _)| *variable < variables && uses[variable] == 1) {
            let direction = column.iter().map(|&(row, c)| (row, c / column[0].1)).collect();
            sums.entry(direction).or_default().add_term(m.clone(), column[0].1.clone());
        }
    }
    sums.into_values().filter(|sum| sum.0.len() > 1).collect()
}
