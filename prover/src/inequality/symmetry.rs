//! The permutations of the variables that map a case to itself.

use super::case::{Case, Fact, Role};
use super::monomial;
use super::polynomial::Polynomial;
use sdpcert_format::lower::dense_fact;
use sdpcert_format::semialgebraic::Condition;
use sdpcert_kernel::proof;

/// All permutations are tried of at most this many variables, and of more only the rotations.
const MOST_PERMUTED: usize = 6;

/// One such permutation.
pub struct Symmetry {
    /// The image of each variable.
    pub variables: Vec<usize>,
    /// The image of each fact, up to its sign if that does not matter.
    pub facts: Vec<usize>,
}

/// A group of symmetries that move only these variables and the roots. The identity comes first.
pub fn group(case: &Case, movable: &[usize]) -> Vec<Symmetry> {
    let count = movable.len();
    let rotation = |shift| (0..count).map(|i| (i + shift) % count).collect();
    let orders = if count <= MOST_PERMUTED {
        permutations(count)
    } else {
        (0..count).map(rotation).collect()
    };
    let symmetry = |order: Vec<usize>| {
        let mut variables: Vec<usize> = (0..case.weights.len()).collect();
        movable.iter().zip(order).for_each(|(&i, place)| variables[i] = movable[place]);
        extended(case, variables)
    };
    let mut group: Vec<_> = orders.into_iter().filter_map(symmetry).collect();
    if group.is_empty() {
        let (variables, facts) =
            ((0..case.weights.len()).collect(), (0..case.facts.len()).collect());
        group.push(Symmetry { variables, facts });
    }
    group
}

/// The images of so many variables under each symmetry of a system's facts, the identity first. The
/// variables after the `given` ones are roots, whose equations are among the first `defining` facts.
pub fn symmetries(
    facts: &[proof::Fact],
    defining: usize,
    given: usize,
    variables: usize,
) -> Vec<Vec<usize>> {
    let facts = facts.iter().enumerate().filter_map(|(index, fact)| {
        let (last, fact) = (fact.polynomial.variables().max(), dense_fact(fact.clone()).ok()?);
        let root = last.filter(|_| index < defining && fact.condition == Condition::Zero);
        let role = root.map_or(Role::Given, Role::Root);
        Some(Fact::new(Polynomial::from(&fact.polynomial), fact.condition, role))
    });
    let case = Case {
        facts: facts.collect(),
        weights: vec![1; variables],
        constants: vec![None; variables].into(),
        is_fixed: (0..variables).map(|v| v >= given).collect(),
    };
    group(&case, &case.plain_variables()).into_iter().map(|g| g.variables).collect()
}

/// All orders of `0..count`, lexicographically.
pub fn permutations(count: usize) -> Vec<Vec<usize>> {
    (0..count).fold(vec![Vec::new()], |starts, _| {
        let longer = |start: &Vec<usize>| {
            let unused = (0..count).filter(|i| !start.contains(i));
            unused.map(|i| [&start[..], &[i]].concat()).collect::<Vec<_>>()
        };
        starts.iter().flat_map(longer).collect()
    })
}

/// The symmetry that moves the roots along with the plain variables, if there is one.
fn extended(case: &Case, mut variables: Vec<usize>) -> Option<Symmetry> {
    let mut free: Vec<_> = case.roots().collect();
    for (root, equation) in case.roots() {
        let place = free.iter().position(|&(image, other)| {
            variables[root] = image;
            equation.renamed(&variables).is_up_to_sign(other)
        })?;
        free.remove(place);
    }
    if variables.iter().enumerate().any(|(i, &image)| case.weights[i] != case.weights[image]) {
        return None;
    }
    let mut facts = Vec::new();
    for fact in &case.facts {
        let is_image =
            |&k: &usize| !facts.contains(&k) && maps_to(fact, &case.facts[k], &variables);
        facts.push((0..case.facts.len()).find(is_image)?);
    }
    Some(Symmetry { variables, facts })
}

fn maps_to(fact: &Fact, other: &Fact, places: &[usize]) -> bool {
    let (p, q) = (&*fact.polynomial, &*other.polynomial);
    let gives =
        |q: &Polynomial| p.0.iter().all(|(m, c)| q.0.get(&monomial::renamed(m, places)) == Some(c));
    fact.condition == other.condition
        && std::mem::discriminant(&fact.role) == std::mem::discriminant(&other.role)
        && p.0.len() == q.0.len()
        && (gives(q) || (!fact.is_inequality() && gives(&-q)))
}
