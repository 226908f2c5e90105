//! Writes an [`Argument`] as the certificate's list of moves.

use super::argument::{self, Argument, Shared, Squares};
use super::monomial::Monomial;
use super::polynomial::Polynomial;
use sdpcert_engine::budget::Budget;
use sdpcert_engine::exact::{Basis, Number, Symmetric, Vector, components};
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::inequality::{Contradiction, Move, Refutation};
use sdpcert_format::semialgebraic::{
    Condition, Fact, Identity, Multivariate, Summand, System, Work,
};
use std::collections::BTreeMap;

/// Squares stay as they are while expanding them takes no more products of terms than this, or than
/// twice what their Gram matrix in monomials would.
const FEW_PRODUCTS: usize = 2_000;

/// The moves that refute a system.
pub fn refutation(
    system: &System,
    argument: &Argument,
    budget: &Budget,
) -> Result<Refutation, Undecided> {
    let mut moves = Vec::new();
    write(&mut system.clone(), argument, &mut moves, budget)?;
    Ok(moves)
}

fn write(
    case: &mut System,
    argument: &Argument,
    moves: &mut Refutation,
    budget: &Budget,
) -> Result<(), Undecided> {
    budget.check()?;
    match argument {
        Argument::Close(identity) => {
            moves.push(Move::Close(Box::new(contradiction(case, identity, budget)?)))
        }
        Argument::Split(p, condition, arguments) => {
            let fact = Fact { polynomial: p.written(), condition: *condition };
            moves.push(Move::Split(fact.clone()));
            for (fact, argument) in [fact.clone(), fact.negated()].into_iter().zip(arguments.iter())
            {
                case.facts.push(fact);
                write(case, argument, moves, budget)?;
                case.facts.pop();
            }
        }
    }
    Ok(())
}

fn contradiction(
    case: &System,
    found: &argument::Identity,
    budget: &Budget,
) -> Result<Contradiction, Undecided> {
    let (identity, blocks) = numbered(case, found)
        .ok_or_else(|| Undecided::Rejected("a fact that the proof needs is missing".into()))?;
    let model = identity
        .model(case, &mut Work::default())
        .map_err(|cause| Undecided::Rejected(cause.to_string()))?;
    let (field, gram) = crate::prove::matrix_point(&model, &blocks, budget)?;
    Ok(Contradiction { identity, field, gram })
}

/// The identity by the numbers of its facts, and the coefficients of each summand.
fn numbered(case: &System, found: &argument::Identity) -> Option<(Identity, Vec<Symmetric>)> {
    use Condition::{Nonnegative, Nonzero, Positive, Zero};
    let find = |p: &Multivariate, wanted: &[Condition]| {
        case.facts.iter().position(|fact| wanted.contains(&fact.condition) && fact.polynomial == *p)
    };
    let either = |p: &Shared, wanted| {
        find(&p.written(), &[wanted]).or_else(|| find(&(-&**p).written(), &[wanted]))
    };
    let nonnegative = |p: &Shared| find(&p.written(), &[Positive, Nonnegative]);
    // If `p` is only known to be nonnegative and nonzero, the whole identity is multiplied by it.
    let (mut identity, mut common, mut blocks) = (Identity::default(), Vec::new(), Vec::new());
    for p in &found.positive {
        identity.strict.push(match find(&p.written(), &[Positive]) {
            Some(index) => index,
            None => {
                common.push(nonnegative(p)?);
                either(p, Nonzero)?
            }
        });
    }
    for p in &found.nonzero {
        identity.strict.extend(
            either(p, Nonzero).map(|k| vec![k]).or_else(|| Some(vec![either(p, Positive)?; 2]))?,
        );
    }
    let mut add = |mut facts: Vec<usize>, basis, coefficients| {
        facts.extend(&common);
        identity.summands.push(Summand { facts, basis });
        blocks.push(coefficients);
    };
    for squares in gathered(&found.squares) {
        let facts = squares.factors.iter().map(nonnegative).collect::<Option<Vec<_>>>()?;
        blocks_of(&squares).into_iter().for_each(|(basis, gram)| add(facts.clone(), basis, gram));
    }
    for (equation, by) in found.multiples.iter().filter(|(_, by)| !by.is_zero()) {
        let index = either(equation, Zero)?;
        let by = if case.facts[index].polynomial == equation.written() { by.clone() } else { -by };
        let diagonal = by.0.values().enumerate().map(|(i, c)| ((i, i), c.clone()));
        add(vec![index], by.0.keys().map(alone).collect(), Symmetric(diagonal.collect()));
    }
    Some((identity, blocks))
}

/// One sum of squares for each list of factors.
fn gathered(all: &[Squares]) -> Vec<Squares> {
    let mut sums: Vec<Squares> = Vec::new();
    for squares in all {
        let Some(sum) = sums.iter_mut().find(|sum| sum.factors == squares.factors) else {
            sums.push(squares.clone());
            continue;
        };
        let first = sum.basis.len();
        sum.gram.0.extend(
            squares.gram.0.iter().map(|((i, j), value)| ((first + i, first + j), value.clone())),
        );
        sum.basis.extend_from_slice(&squares.basis);
    }
    sums
}

/// The finest blocks of a sum of squares: in its own basis, unless monomials are far cheaper to check.
fn blocks_of(Squares { basis, gram, .. }: &Squares) -> Vec<(Vec<Multivariate>, Symmetric)> {
    let terms = |block: &Vec<usize>| block.iter().map(|&i| basis[i].0.len()).sum::<usize>();
    let products: usize =
        components(gram.places(), basis.len()).iter().map(|block| terms(block).pow(2)).sum();
    let mut places: BTreeMap<&Monomial, usize> =
        basis.iter().flat_map(|p| p.0.keys()).map(|m| (m, 0)).collect();
    places.values_mut().enumerate().for_each(|(k, place)| *place = k);
    let (basis, rows): (Vec<Multivariate>, Vec<Vector>) =
        if products <= FEW_PRODUCTS.max(2 * places.len().pow(2)) {
            let whole = |(i, p): (usize, &Polynomial)| {
                let (p, factor) = p.primitive();
                (p.written(), Vec::from_iter(factor.inverse().map(|share| (i, share))))
            };
            basis.iter().enumerate().map(whole).unzip()
        } else {
            let row = |p: &Polynomial| p.0.iter().map(|(m, c)| (places[m], c.clone())).collect();
            (places.keys().copied().map(alone).collect(), basis.iter().map(row).collect())
        };
    let gram = gram.congruence(&Basis { rows, width: basis.len() });
    let block = |indices: Vec<usize>| {
        let own = gram.congruence(&Basis::units(indices.iter().copied(), basis.len()));
        (!own.0.is_empty()).then(|| (indices.iter().map(|&i| basis[i].clone()).collect(), own))
    };
    components(gram.places(), basis.len()).into_iter().filter_map(block).collect()
}

fn alone(monomial: &Monomial) -> Multivariate {
    Polynomial::term(monomial.clone(), Number::ONE).written()
}
