//! Drops the definitions that only failed attempts have used.

use sdpcert_kernel::polynomial::Polynomial;
use sdpcert_kernel::proof::{Definition, Derivation, Reason};

/// The derivation without the variables that nothing in it rests on. The others keep their order.
pub fn prune(mut derivation: Derivation, given: usize) -> Derivation {
    let mut definitions = std::mem::take(&mut derivation.definitions);
    let mut is_used = vec![false; given + definitions.len()];
    is_used[..given].fill(true);
    in_proof(&mut derivation, &mut |variable| is_used[*variable] = true);
    for (n, definition) in definitions.iter_mut().enumerate().rev() {
        if is_used[given + n] {
            in_definition(definition, &mut |variable| is_used[*variable] = true);
        }
    }
    let kept = Vec::from_iter((0..is_used.len()).filter(|&variable| is_used[variable]));
    let renumber = &mut |variable: &mut usize| *variable = kept.partition_point(|v| v < variable);
    in_proof(&mut derivation, renumber);
    let used = definitions.into_iter().zip(&is_used[given..]).filter(|(_, is_used)| **is_used);
    derivation.definitions = used.map(|(definition, _)| definition).collect();
    derivation.definitions.iter_mut().for_each(|definition| in_definition(definition, renumber));
    derivation
}

fn in_polynomial(p: &mut Polynomial, visit: &mut impl FnMut(&mut usize)) {
    p.0.iter_mut().flat_map(|term| &mut term.0.0).for_each(|power| visit(&mut power.0));
}

fn in_definition(definition: &mut Definition, visit: &mut impl FnMut(&mut usize)) {
    match definition {
        Definition::Parameter => {}
        Definition::Polynomial(p) => in_polynomial(&mut p.numerator, visit),
        Definition::Function(_, all) => {
            all.iter_mut().for_each(|p| in_polynomial(&mut p.numerator, visit));
        }
    }
}

/// Visits each variable in the facts, readings and inferences.
fn in_proof(derivation: &mut Derivation, visit: &mut impl FnMut(&mut usize)) {
    derivation.facts.iter_mut().for_each(|fact| in_polynomial(&mut fact.polynomial, visit));
    let names = derivation.readings.iter_mut().flat_map(|reading| &mut reading.names);
    names.for_each(|name| visit(&mut name.1));
    for inference in &mut derivation.inferences {
        match &mut inference.reason {
            Reason::Statement | Reason::Reading(_) | Reason::Propagation(_) => {}
            Reason::Domain { variable, .. } | Reason::Axiom { variable, .. } => visit(variable),
            Reason::Congruence(v, w) => [v, w].into_iter().for_each(&mut *visit),
            Reason::Law(related) => related.iter_mut().for_each(&mut *visit),
            Reason::Integer(p) => in_polynomial(p, visit),
            Reason::Identity(identity) => {
                identity.constants.iter_mut().for_each(&mut *visit);
                let basis = identity.summands.iter_mut().flat_map(|summand| &mut summand.basis);
                basis.for_each(|p| in_polynomial(p, visit));
            }
            Reason::Instance { substitution, .. } => {
                for (variable, value) in substitution {
                    visit(variable);
                    in_polynomial(&mut value.numerator, visit);
                }
            }
        }
    }
}
