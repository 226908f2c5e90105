//! A bound for each piece of a sum: its tangent at a point where the sum is least.
//!
//! The tangents add up to something linear. For a homogeneous sum of degree `d`, each piece is
//! measured against `S^(d-1)`, where `S` is the sum of the variables, as if `S = 1` were given.

use super::jet::Jets;
use super::lemma::Lemmas;
use super::scene::{Goal, Kind, Scene};
use super::summand::{Known, Summand};
use super::terms::Terms;
use malachite::Rational;
use sdpcert_engine::exact::components;
use sdpcert_kernel::proof::Condition;
use std::collections::BTreeMap;

/// The goal, if the tangents at this point show it.
pub fn at(
    point: &[Rational],
    goal: &Goal,
    scene: &mut Scene,
    lemmas: &mut Lemmas,
) -> Option<Known> {
    let jets = &mut Jets::at(point);
    let multiples = multiples(&goal.p, jets, scene)?;
    let rest = &goal.p - &multiples.iter().map(Summand::value).sum();
    [parts(&rest, scene), pieces(&rest, scene)].into_iter().find_map(|pieces| {
        (pieces.iter().filter(|piece| !is_affine(piece, scene)).count() > 1).then_some(())?;
        let tangent = |piece: &Terms| match is_affine(piece, scene) {
            true => Some(piece.clone()),
            false => jets.of(piece, scene).map(|jet| jets.tangent(&jet)),
        };
        let tangents = pieces.iter().map(tangent).collect::<Option<Vec<_>>>()?;
        let total = tangents.iter().cloned().sum();
        let total = lemmas.prove(&total, goal.condition, scene);
        // If the tangents reach the bound, a strict goal is left to the other methods.
        let mut summands = vec![total?.by(1)];
        for (piece, tangent) in pieces.iter().zip(&tangents).filter(|(a, b)| a != b) {
            summands.push(lemmas.prove(&(piece - tangent), Condition::Nonnegative, scene)?.by(1));
        }
        scene.ledger.sum_as([summands, multiples.clone()].concat(), goal.condition)
    })
}

/// A homogeneous goal, if the tangents where all variables are equal show it.
pub fn homogeneous(goal: &Goal, scene: &mut Scene, lemmas: &mut Lemmas) -> Option<Known> {
    let excess = i32::try_from(&degree(&goal.p, scene)?).ok()? - 1;
    let pieces = pieces(&goal.p, scene);
    (excess != 0 && pieces.len() > 2).then_some(())?;
    let sum = scene.support(&goal.p).into_iter().map(Terms::variable).sum();
    let mut base = scene.name(Kind::Sum, sum)?;
    if excess < 0 {
        base = scene.name(Kind::Reciprocal, Terms::variable(base))?;
    }
    let measure = Terms::variable(base).pow(excess.unsigned_abs());
    let ones = vec![Rational::from(1); scene.variables];
    let jets = &mut Jets::at(&ones);
    let inverse = jets.of(&measure, scene)?.reciprocal(scene)?;
    let slope = |piece| Some(jets.of(piece, scene)?.times(&inverse, scene).slope);
    let slopes = pieces.iter().map(slope).collect::<Option<Vec<_>>>()?;
    let (total, mut summands): (Terms, _) = (slopes.iter().cloned().sum(), Vec::new());
    if !total.0.is_empty() {
        summands.push(scene.sign(&total)?.by(1).times(&scene.sign(&measure)?));
    }
    for (piece, slope) in pieces.iter().zip(slopes) {
        let name = scene.name(Kind::Sum, slope)?;
        let gap = piece - &(&measure * &Terms::variable(name));
        summands.push(lemmas.prove(&gap, Condition::Nonnegative, scene)?.by(1));
        summands.push(Summand::Multiple(scene.names[&name].equation.clone(), measure.clone()));
    }
    scene.ledger.sum_as(summands, goal.condition)
}

/// The degree of a polynomial in the statement's variables, if it is homogeneous.
fn degree(p: &Terms, scene: &Scene) -> Option<Rational> {
    let of_variable = |variable| {
        let Some(name) = scene.names.get(variable) else { return Some(Rational::from(1)) };
        let inner = degree(&name.argument, scene)?;
        Some(match name.kind {
            Kind::Sum => inner,
            Kind::Reciprocal => -inner,
            Kind::Root(k) => inner / Rational::from(k),
        })
    };
    let mut degrees = p.0.keys().map(|m| {
        m.0.iter()
            .map(|(v, k)| Some(of_variable(v)? * Rational::from(*k)))
            .sum::<Option<Rational>>()
    });
    let first = degrees.next()??;
    degrees.all(|other| other.as_ref() == Some(&first)).then_some(first)
}

fn is_affine(p: &Terms, scene: &Scene) -> bool {
    p.0.keys().all(|m| {
        let is_constant = |v| scene.support(&Terms::variable(v)).is_empty();
        let varying = Vec::from_iter(m.0.iter().filter(|power| !is_constant(power.0)));
        matches!(varying[..], [] | [&(_, 1)]) && varying.iter().all(|p| p.0 < scene.variables)
    })
}

/// The multiples of the curved hypotheses on several variables that Lagrange's rule takes from a sum.
fn multiples(p: &Terms, jets: &mut Jets, scene: &mut Scene) -> Option<Vec<Summand>> {
    let (mut slope, mut multiples) = (jets.of(p, scene)?.slope, Vec::new());
    for fact in scene.hypotheses.clone() {
        if fact.is_strict() || is_affine(&fact.p, scene) || scene.support(&fact.p).len() < 2 {
            continue;
        }
        let active = jets.of(&fact.p, scene).filter(|jet| jet.value.0.is_empty());
        let Some(own) = active.map(|jet| jet.slope) else { continue };
        let factor = own.0.last_key_value().map(|(m, c)| slope.coefficient(m) / c);
        if let Some(factor) = factor.filter(|c| *c > 0 || fact.condition == Condition::Zero) {
            slope.add_multiple(&-&factor, &own);
            multiples.push(fact.by(factor));
        }
    }
    Some(multiples)
}

/// The sums of the terms with the same variables. Those that have all variables stay apart.
fn pieces(p: &Terms, scene: &Scene) -> Vec<Terms> {
    let all = scene.support(p).len();
    grouped(p, |place, term| {
        let support = scene.support(term);
        ((support.len() == all).then_some(place), support)
    })
}

/// The finest sums of terms that share no variable.
fn parts(p: &Terms, scene: &Scene) -> Vec<Terms> {
    let links = p.each().flat_map(|term| {
        let support = scene.support(&term);
        let first = support.first().copied().unwrap_or(0);
        support.into_iter().map(move |variable| (first, variable))
    });
    let mut part_of = vec![0; scene.variables];
    for (part, variables) in components(links, scene.variables).into_iter().enumerate() {
        variables.into_iter().for_each(|variable| part_of[variable] = part);
    }
    grouped(p, |_, term| scene.support(term).first().map(|&variable| part_of[variable]))
}

fn grouped<K: Ord>(p: &Terms, key: impl Fn(usize, &Terms) -> K) -> Vec<Terms> {
    let mut groups = BTreeMap::<K, Terms>::new();
    for (place, term) in p.each().enumerate() {
        groups.entry(key(place, &term)).or_default().0.extend(term.0);
    }
    groups.into_values().collect()
}
