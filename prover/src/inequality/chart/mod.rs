//! A case in the coordinates that suit a Gram problem.
//!
//! In a chart every fact is homogeneous, if need be by a variable `t` that stands for 1. Each root has
//! a monic equation, and comes before the variables under it in the term order. Linear hypotheses
//! are themselves coordinates, if they can be. Each coordinate stands for a polynomial of the case,
//! and each fact for a product of the case's facts; so an identity carries over as it is.

mod coordinates;
mod monic;
mod obvious;
mod origin;

use super::argument::{Argument, Identity, Lemma, Shared, Squares, product, with_lemmas};
use super::case::{Case, Fact, Role};
use super::polynomial::Polynomial;
use num_integer::Integer;
use sdpcert_engine::budget::Budget;
use sdpcert_engine::exact::{Number, complement};
use sdpcert_format::semialgebraic::Condition;
use std::rc::Rc;

/// Weights that differ by more than this factor would leave the ladder too many degrees to climb.
const WIDEST_WEIGHTS: i64 = 256;

/// A homogeneous case, and the way back from it.
pub struct Chart {
    /// The facts, in the coordinates. Unknowns have the weight 0, and all others a positive one.
    pub case: Case,
    /// The coordinate that stands for 1, if any.
    pub unit: Option<usize>,
    /// What each coordinate stands for.
    pub images: Vec<Polynomial>,
    /// The constants of the case, whose field is that of the coefficients.
    pub constants: Rc<[Option<Number>]>,
    /// For each fact, the facts whose product it stands for. The first is of its own kind.
    origins: Vec<Vec<Shared>>,
    lemmas: Vec<Lemma>,
}

impl Chart {
    pub fn new(case: &Case, budget: &Budget) -> Self {
        let mut chart = Self {
            case: case.clone(),
            unit: None,
            constants: case.constants.clone(),
            images: (0..case.weights.len()).map(Polynomial::variable).collect(),
            origins: case.facts.iter().map(|fact| vec![fact.polynomial.clone()]).collect(),
            lemmas: Vec::new(),
        };
        chart.change(|p| Rc::unwrap_or_clone(case.evaluated(p)));
        case.roots().for_each(|(root, _)| chart.make_monic(root));
        chart.homogenise();
        chart.choose_coordinates(budget);
        chart.order_coordinates();
        chart.mark_implied();
        chart.exclude_origin();
        chart
    }

    /// The argument in the case's own terms.
    pub fn lift(&self, identity: &Identity) -> Argument {
        with_lemmas(&self.lemmas, Argument::Close(self.lifted(identity)))
    }

    fn lifted(&self, identity: &Identity) -> Identity {
        let origin = |p: &Shared| {
            let own = self.case.facts.iter().position(|fact| Rc::ptr_eq(&fact.polynomial, p));
            own.map_or_else(|| vec![p.composed(&self.images).into()], |k| self.origins[k].clone())
        };
        let each = |facts: &[Shared]| facts.iter().flat_map(origin).collect();
        let squares = |Squares { factors, basis, gram }: &Squares| Squares {
            factors: each(factors),
            basis: basis.iter().map(|p| p.composed(&self.images)).collect(),
            gram: gram.clone(),
        };
        let multiple = |(equation, by): &(Shared, Polynomial)| {
            let origin = origin(equation);
            (origin[0].clone(), &by.composed(&self.images) * &product(&origin[1..]))
        };
        Identity {
            positive: each(&identity.positive),
            nonzero: each(&identity.nonzero),
            squares: identity.squares.iter().map(squares).collect(),
            multiples: identity.multiples.iter().map(multiple).collect(),
        }
    }

    /// The linear form that stands for 1, if the case is not homogeneous by itself.
    pub fn one(&self) -> Option<&Polynomial> {
        self.origins.iter().position(Vec::is_empty).map(|k| &*self.case.facts[k].polynomial)
    }

    /// For each coordinate, the fact that says that it is nonnegative, if there is one.
    pub fn signs(&self) -> Vec<Option<usize>> {
        let mut signs = vec![None; self.images.len()];
        for (k, fact) in self.case.facts.iter().enumerate() {
            let variable = fact
                .polynomial
                .as_variable()
                .filter(|_| fact.is_inequality() && fact.role != Role::Goal);
            if let Some(i) = variable.filter(|&i| signs[i].is_none() || fact.is_strict()) {
                signs[i] = Some(k);
            }
        }
        signs
    }

    fn change(&mut self, change: impl Fn(&Shared) -> Polynomial) {
        self.case
            .facts
            .iter_mut()
            .for_each(|fact| fact.polynomial = change(&fact.polynomial).into());
    }

    fn assume(&mut self, fact: Fact, origin: Vec<Shared>) {
        self.case.facts.push(fact);
        self.origins.push(origin);
    }

    /// Finds positive weights under which the facts are homogeneous, or else brings in `t`.
    fn homogenise(&mut self) {
        let case = &mut self.case;
        let plain: Vec<i64> = case.weights.iter().map(|&weight| weight.max(1)).collect();
        case.weights = case.graded(&plain, 1);
        let occurs = |&i: &usize| case.facts.iter().any(|fact| fact.polynomial.degree_in(i) > 0);
        let weights = (0..plain.len()).filter(occurs).map(|i| case.weights[i]);
        let common = weights.clone().fold(0, |common, weight| weight.gcd(&common));
        if case.is_homogeneous(&case.weights)
            && weights.max().unwrap_or(0) <= WIDEST_WEIGHTS * common
        {
            return;
        }
        let t = plain.len();
        case.weights = [case.graded(&vec![1; t], 1), vec![1]].concat();
        case.is_fixed = case.is_fixed.iter().copied().chain([false]).collect();
        let (unit, weights) = (Polynomial::variable(t), case.weights.clone());
        self.change(|p| p.homogenised(&unit, 1, &weights).unwrap_or_default());
        self.assume(Fact::new(unit, Condition::Positive, Role::Given), Vec::new());
        self.images.push(Polynomial::one());
        self.unit = Some(t);
    }

    /// Puts the roots first, the outermost in front, and then `t`. Drops the variables that do not occur.
    fn order_coordinates(&mut self) {
        let count = self.images.len();
        let mut order: Vec<usize> = self.case.roots().map(|root| root.0).collect();
        order.reverse();
        order.extend(self.unit);
        order.extend(complement(&order, count));
        order.retain(|&i| self.case.facts.iter().any(|fact| fact.polynomial.degree_in(i) > 0));
        let mut places = vec![0; count];
        order.iter().enumerate().for_each(|(place, &i)| places[i] = place);
        self.change(|p| p.renamed(&places));
        self.unit = self.unit.map(|t| places[t]);
        self.images = order.iter().map(|&i| self.images[i].clone()).collect();
        let case = &mut self.case;
        for fact in &mut case.facts {
            fact.role = fact.root().map_or(fact.role, |root| Role::Root(places[root]));
        }
        let common = order.iter().fold(0, |common, &i| case.weights[i].gcd(&common)).max(1);
        case.weights = order.iter().map(|&i| case.weights[i] / common).collect();
        case.is_fixed = order.iter().map(|&i| case.is_fixed[i]).collect();
        case.constants = vec![None; order.len()].into();
    }
}
