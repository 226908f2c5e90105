//! A domain that is empty, or narrower than a goal suggests, gets its note.

use super::{answer, attempt, case};
use sdpcert::Undecided;
use sdpcert_tests::generate::Random;

fn is_called_empty(text: &str) -> bool {
    answer(text).notes.iter().any(|note| note.contains("the domain is empty"))
}

#[test]
fn an_empty_domain_is_pointed_out() {
    for name in ["divisor", "root", "hypotheses"] {
        assert!(is_called_empty(&case(&format!("readings/vacuous-{name}.txt"))), "{name}");
    }
    for text in [
        "minimise x; given x > 0, x <= 0",
        "find k; k*x^2 >= 1; given x^2 < 0",
        "x^2 >= 0; given x = 1, x = 1 + 10^-14",
        "y^2 >= 0; given x^4*y^2 + x^2*y^4 + 1 < 3*x^2*y^2",
    ] {
        assert!(is_called_empty(text), "{text}");
    }
}

#[test]
fn domains_that_are_only_just_empty_are_told_from_those_that_are_not() {
    let mut random = Random::new(23);
    for _ in 0..40 {
        let [a, b, c] = [(); 3].map(|()| random.integer(5));
        let p = [
            format!("(x + ({a})*y + ({c}))"),
            format!("(x*y + ({a})*x + ({c}))"),
            format!("(x^3 + ({b})*y - ({c})/7)"),
        ][random.below(3)]
        .clone();
        let [empty, inhabited] = [
            [format!("{p} > 0, {p} <= 0"), format!("{p} >= 0, {p} <= 0")],
            [format!("1/{p} < 9, {p} = 0"), format!("1/{p} < 9, {p} = 1")],
            [format!("sqrt({p}) < 9, {p} < 0"), format!("sqrt({p}) < 9, {p} <= 0")],
            [format!("{p}^2 < 0"), format!("{p}^2 <= 0")],
        ][random.below(4)]
        .clone();
        assert!(is_called_empty(&format!("x^2 + y^2 >= 0; given {empty}")), "{empty}");
        assert!(!is_called_empty(&format!("x^2 + y^2 >= 0; given {inhabited}")), "{inhabited}");
    }
}

#[test]
fn a_goal_that_another_narrows_is_pointed_out() {
    for (text, words) in [
        (&*case("readings/narrowed.txt"), "x >= 0 is proved only where x >= 0,"),
        ("x^2 > 0 and 1/x^2 > 0", "x^2 > 0 is proved only where x^2 != 0,"),
    ] {
        let notes = answer(text).notes;
        assert!(matches!(&notes[..], [note] if note.starts_with(words)), "{notes:?}");
    }
    for text in [
        "x >= 0 and sqrt(x) >= 0; given x >= 1",
        "x^2 >= 0 and 1/(x^2 + 1) > 0",
        "sqrt(2*x) >= 0 and sqrt(x) >= 0",
    ] {
        assert_eq!(answer(text).notes, [""; 0], "{text}");
    }
}

#[test]
fn a_constant_that_is_too_long_for_the_checker_is_refused() {
    let statement = sdpcert::read::statement(case("readings/tower.txt").as_bytes(), &[]).ok();
    assert!(
        statement.is_none_or(|statement| matches!(attempt(&statement), Err(Undecided::Invalid(_))))
    );
}
