//! Searches that end at an effort, not at a time. More of it never gives less.

use super::answer;
use super::best::Best;
use num_rational::BigRational;
use sdpcert_engine::budget::Budget;
use sdpcert_format::inequality::InequalityClaim;
use sdpcert_format::theorem::Theorem;

/// The claim of a search that ends at some effort.
fn claim(text: &str, most: f64) -> Option<InequalityClaim> {
    let best = Best::new(sdpcert_format::read::statement(text.as_bytes(), &[]).unwrap());
    answer(&best, most, &Budget::default()).ok();
    match best.take()?.theorem {
        Theorem::Inequality(theorem) => Some(theorem.claim),
        _ => None,
    }
}

fn ladder(text: &str) -> Vec<Option<InequalityClaim>> {
    [0.0, 1e5, 1e6, 1e7, 1e8].map(|most| claim(text, most)).into()
}

/// Confirms that the merits never fall, and says whether they rise. Having none is the least.
fn rises(merits: &[Option<BigRational>]) -> bool {
    assert!(merits.is_sorted(), "{merits:?}");
    merits.first() < merits.last()
}

#[test]
fn the_bounds_on_a_minimum_only_tighten() {
    for text in [
        "minimise 1 + 100*(y - x^2)^2 + (1 - y)^2 + 100*(z - y^2)^2 + (1 - z)^2; given x^2 + y^2 + z^2 <= 1",
        "minimise x^4*y^2 + x^2*y^4 - 3*x^2*y^2",
        "minimise x^2 + (x*y - 1)^2 - 1/3",
    ] {
        let ends = |claim| match claim {
            Some(InequalityClaim::Extremum { bound, best }) => (
                bound.map(|(value, _)| value.bounds().0.clone()),
                best.map(|(value, _)| -value.bounds().1),
            ),
            _ => (None, None),
        };
        let (lower, upper): (Vec<_>, Vec<_>) = ladder(text).into_iter().map(ends).unzip();
        rises(&lower);
        assert!(rises(&upper) && lower[lower.len() - 1].is_some(), "{text}");
    }
}

#[test]
fn a_point_is_found_on_several_equations() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../instances/cases/search/power-flow.txt");
    let text = &std::fs::read_to_string(path).unwrap();
    let Some(InequalityClaim::Extremum { bound: Some((lower, _)), best: Some((upper, _)) }) =
        claim(text, 1e7)
    else {
        panic!("an end is missing")
    };
    let hundredths = |count: i32| BigRational::new(count.into(), 100.into());
    assert!(*lower.bounds().0 >= hundredths(94_600) && *upper.bounds().1 <= hundredths(94_659));
}

#[test]
fn the_values_found_only_improve() {
    let value = |claim| match claim {
        Some(InequalityClaim::Holds { found, .. }) => Some(found[0].bounds().0.clone()),
        _ => None,
    };
    let claims = ladder("find k; maximise k; x^4*y^2 + x^2*y^4 + z^6 >= k*x^2*y^2*z^2");
    assert!(rises(&claims.into_iter().map(value).collect::<Vec<_>>()));
}
