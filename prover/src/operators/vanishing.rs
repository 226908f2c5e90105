//! What hypotheses on expectations say of the state itself: `<w* w> = 0` makes `w ψ` zero.
//!
//! That is a step of facial reduction. Without it the best bound is not attained by any squares.

use super::fact::{Fact, Subject};
use super::growth::halves;
use super::polynomial::Polynomial;
use super::problem::Problem;
use super::relaxation::{Relaxation, Wish};
use super::word::Word;
use super::write::{self, Level};
use sdpcert_engine::budget::Budget;
use sdpcert_engine::exact::{Number, clear_denominators};
use sdpcert_engine::undecided::Undecided;
use sdpcert_kernel::proof::{Condition, WordIdentity, Words};

/// A relaxation with more equations is not worth solving for a lemma.
const MOST_EQUATIONS: usize = 600;

/// Some polynomials that vanish on the state, and why.
pub type Lemma = (Vec<Words>, WordIdentity);

/// Adds such facts to a problem, and returns their proof.
pub fn derive(problem: &mut Problem, budget: &Budget) -> Result<Option<Lemma>, Undecided> {
    let of_state = problem.facts.iter().filter(|fact| fact.subject == Subject::Expectation);
    let own = Vec::from_iter(
        of_state.flat_map(|fact| fact.p.0.keys()).map(|word| Word::real(&word.letters)),
    );
    if own.is_empty() {
        return Ok(None);
    }
    let nothing = problem.with_target(Polynomial::default());
    let mut words = halves(&nothing, &[]);
    // A projector is its own square.
    words.extend(
        own.into_iter().filter(|word| {
            word.letters.iter().all(|&letter| problem.alphabet.is_involution(letter))
        }),
    );
    let solve = |problem: &Problem| {
        let relaxation = Relaxation::new(problem, &words, &[], budget)?;
        if relaxation.size() > MOST_EQUATIONS {
            Ok(None)
        } else {
            relaxation.solve(problem, Wish::Zero, budget)
        }
    };
    let mut found = Vec::new();
    for squares in solve(&nothing)?
        .iter()
        .flat_map(|zero| &zero.decomposition.squares)
        .filter(|each| each.fact == 0)
    {
        found.extend(
            squares
                .range(budget)?
                .into_iter()
                .filter(|w| w.0.values().all(|c| c.field().is_none())),
        );
    }
    found.iter_mut().for_each(|w| {
        clear_denominators(w.0.values_mut());
    });
    let target =
        found.iter().fold(Polynomial::default(), |sum, w| sum.minus(&w.square(&problem.alphabet)));
    let Some(proof) = (if found.is_empty() { None } else { solve(&problem.with_target(target))? })
    else {
        return Ok(None);
    };
    let level = Level { value: &Number::ZERO, is_strict: false, name: None };
    let identity = write::identity(&proof.problem, &proof.decomposition, level, budget)?;
    let written = found.iter().map(|w| write::words(w, &problem.alphabet)).collect();
    problem.facts.extend(found.into_iter().map(|p| Fact {
        p,
        condition: Condition::Zero,
        subject: Subject::Vector,
    }));
    Ok(Some((written, identity)))
}
