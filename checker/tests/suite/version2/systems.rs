//! The system that a statement becomes, and the work that is counted for it.

use super::programs::root;
use super::proofs::{R, X, root_2_exceeds_1, terms};
use sdpcert_format::expression::Algebraic;
use sdpcert_format::inequality::Move;
use sdpcert_format::read;
use sdpcert_format::semialgebraic::{Condition, Fact, System, Work};

/// The system in which the last goal holds, and the words of its expansion.
fn system(text: &str) -> (System, usize) {
    let (statement, mut work) = (read::statement(text.as_bytes(), &[]).unwrap(), Work::default());
    (statement.system(statement.goals.last().unwrap(), &mut work).unwrap(), work.words())
}

#[test]
fn the_divisors_of_every_goal_are_kept_from_zero() {
    let fact = |monomial, condition| Fact { polynomial: terms(&[(monomial, 1)]), condition };
    let wanted = [fact(X, Condition::Nonzero), fact(R, Condition::Positive)];
    assert_eq!(system("1/x > 0; y > 0").0.facts, wanted);
}

#[test]
fn a_comparison_keeps_just_the_factors_that_matter() {
    for (text, wanted) in [
        ("x/y > 0", terms(&[(&[1, 1], 1)])),
        ("x/y^4 > 0", terms(&[(X, 1)])),
        ("x/y = 0", terms(&[(X, 1)])),
        ("x/2 + y/3 > 0", terms(&[(R, 2), (X, 3)])),
        ("sqrt(x) + sqrt(y) + sqrt(y) > 0", terms(&[(&[0, 0, 0, 1], 2), (&[0, 0, 1], 1)])),
    ] {
        assert_eq!(system(text).0.facts.pop().unwrap().polynomial, wanted, "{text}");
    }
}

#[test]
fn a_named_root_is_a_zero_of_its_polynomial() {
    let wanted = Fact { polynomial: terms(&[(&[], -2), (&[2], 1)]), condition: Condition::Zero };
    assert_eq!(system("root(t^2 - 2, 1, 2) > 0").0.facts[0], wanted);
}

#[test]
fn a_root_comes_after_the_variables_and_the_unknowns() {
    let (system, _) = system("find k; sqrt(x) + k > 0");
    assert_eq!((system.given, system.variables()), (2, 3));
}

/// A stored certificate must never come to cost more than its budget, so a rise needs a reason.
#[test]
fn the_work_of_an_expansion_is_the_same_on_every_machine() {
    let (_, statement) = system("6*x/(y + 2) + 2^200*x*y/3 >= sqrt(x*y)/2^70; given x > 0");
    let Move::Close(contradiction) = root_2_exceeds_1() else { panic!() };
    let (case, mut work) = (system("sqrt(2) <= 1").0, Work::default());
    contradiction.identity.model(&case, &mut work).unwrap();
    assert_eq!([statement, work.words()], [4496, 168]);

    // The root is copied once: a node, three coefficients and two ends, at two words of work for each.
    let (statement, mut work) =
        (read::statement(b"find k; x + k > 1", &[]).unwrap(), Work::default());
    statement.instance(&[root(&[-2, 0, 1], "1", "2")], &mut work).unwrap();
    assert_eq!(work.words(), 2 * (4 * 24 + 2 + 4));
}

#[test]
fn a_root_is_named_by_an_interval_that_holds_no_other() {
    for (lower, upper, is_one) in [("1", "2", true), ("-2", "2", false), ("2", "3", false)] {
        let Algebraic::Isolated(root) = root(&[-2, 0, 1], lower, upper) else { panic!() };
        assert_eq!(sdpcert_check::names_one_root(&root), is_one, "{lower} to {upper}");
    }
}
