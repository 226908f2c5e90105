//! Optimal values of the kind that theorems are made of: at any tolerance, exactly, and one side alone.

use crate::support::{aim, sdp};
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive};
use sdpcert::{Goal, Options, Problem, Proof, prove};
use sdpcert_format::certificate::Claim;
use sdpcert_tests::generate::{self, Random, cycle, kissing, lovasz_theta, pentagon};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

fn fraction(text: &str) -> BigRational {
    text.parse().unwrap()
}

#[track_caller]
fn assert_within(problem: &Problem, tolerance: f64) -> [BigRational; 2] {
    let proof = aim(problem, Goal::Bounds { tolerance });
    let [lower, upper] = <[_; 2]>::from(proof.verified.bounds()).map(|b| b.unwrap().clone());
    let width = (&upper - &lower) / lower.abs().min(upper.abs()).max(One::one());
    assert!(width.to_f64().unwrap() <= tolerance, "{tolerance:e}: {:?}\n{problem}", proof.notes);
    [lower, upper]
}

#[track_caller]
fn assert_optimum(problem: &Problem, value: &str) {
    let proof = aim(problem, Goal::Optimum);
    assert_eq!(proof.verified.claim_name(), "optimal", "{:?}", proof.notes);
    assert_eq!(proof.verified.bounds(), (Some(&fraction(value)), Some(&fraction(value))));
}

fn between(problem: &Problem, at_least: Option<&str>, at_most: Option<&str>) -> Proof {
    let number = |text: &str| sdpcert::read::constant(text).unwrap();
    let mut options = Options::default();
    (options.at_least, options.at_most) = (at_least.map(number), at_most.map(number));
    prove(problem, &options).unwrap()
}

/// A problem on a hidden face, whose objective is the trace plus a little noise.
fn minimal_trace(seed: u64) -> Problem {
    let mut problem = generate::hidden_face(6, 3 + seed as usize % 4, 7, seed).problem;
    let mut random = Random::new(seed);
    let noise = format!("({})*x12 + ({})*x35", random.integer(9), random.integer(9));
    problem.objective = sdp(&format!("psd X 6; minimise 10*trace(X) + {noise}")).objective;
    problem
}

#[test]
fn every_tolerance_is_met() {
    // Delsarte's bound is badly conditioned in powers of t, which magnifies any residual.
    let mut problems = vec![sdp(&kissing(3, 10)), sdp(&kissing(24, 16)), sdp(&pentagon(5))];
    problems.extend((0..8).map(minimal_trace));
    problems.push(generate::block_chain(12, 1).problem);
    for problem in &problems {
        let bounds = [1e-3, 1e-6, 1e-9, 1e-12, 1e-20, 1e-30].map(|gap| assert_within(problem, gap));
        let [lower, upper] = &bounds[bounds.len() - 1];
        assert!(bounds.iter().all(|[from, to]| from <= upper && lower <= to));
    }
}

#[test]
fn a_very_thin_interior_costs_no_accuracy() {
    // Every point has x11 <= 10^-k, so the dual optimum is about 10^k.
    for k in [6, 12, 24, 48] {
        let text = format!("psd X 2, Y 2; maximise x12; x11 + trace(Y) = 1e-{k}; x22 = 1e{k}");
        let [lower, upper] = assert_within(&generate::rotate(&sdp(&text), k), 1e-9);
        assert!(lower <= One::one() && upper >= One::one());
    }
}

#[test]
fn bounds_meet_where_neither_side_has_an_interior() {
    // x12 is free to fall only as x11 grows, so the value 1 is not attained; and y22 is forced to 0.
    let problem = sdp("psd X 2, Y 2; minimise x22 + y11; x12 = 1; y22 = 0; y11 + y12 = 1");
    for (seed, tolerance) in [(1, 1e-6), (2, 1e-12), (3, 1e-30)] {
        let [lower, upper] = assert_within(&generate::rotate(&problem, seed), tolerance);
        assert!(lower <= One::one() && upper > One::one());
    }
}

#[test]
fn known_theorems_get_their_values() {
    assert_optimum(&sdp(&kissing(8, 6)), "240");
    assert_optimum(&sdp(&kissing(8, 14)), "240");
    assert_optimum(&sdp(&kissing(24, 12)), "196560");
    assert_optimum(&sdp(&pentagon(5)), "24/625");
    assert_optimum(&sdp(&pentagon(6)), "24/625");
}

#[test]
fn an_irrational_optimum_is_found_for_a_large_block() {
    // The Lovász number of the 45-cycle has degree φ(90) / 2, and one block of 1,035 entries.
    let claim = aim(&lovasz_theta(45, &cycle(45)).problem, Goal::Optimum).certificate.claim;
    assert!(matches!(claim, Claim::Optimal { polynomial, .. } if polynomial.len() == 12 + 1));
}

#[test]
fn an_optimum_is_found_without_strict_complementarity() {
    // Both optimal matrices have rank 1, of 3.
    let text = "psd X 3; minimise x33 + 1/7; x11 = 1; x13 = 0; x23 = 0; x22 + 2*x13 - x33 = 0";
    for seed in 1..=3 {
        assert_optimum(&generate::rotate(&sdp(text), seed), "1/7");
    }
}

#[test]
fn a_value_near_a_simple_fraction_is_not_taken_for_it() {
    let text = "psd X 3; minimise x33 + (1/2 + 1e-15)*x11; x11 = 1; x22 + 2*x13 - x33 = 0";
    assert_optimum(&sdp(text), "500000000000001/1000000000000000");
}

#[test]
fn one_sharp_inequality_needs_one_point() {
    let problem = sdp(&pentagon(5));
    let proof = between(&problem, None, Some("24/625"));
    assert_eq!(proof.verified.bounds(), (None, Some(&fraction("24/625"))));
    assert!(proof.certificate.y.is_none());
    let proof = between(&problem, Some("24/625"), Some("1/25"));
    assert_eq!(proof.verified.bounds(), (Some(&fraction("24/625")), Some(&fraction("1/25"))));
}

#[test]
fn a_number_that_is_no_bound_is_shown_not_to_be() {
    let problem = sdp(&kissing(8, 6));
    for short in ["239", "239999999999999999999/1000000000000000000"] {
        let proof = between(&problem, None, Some(short));
        assert!(*proof.verified.bounds().0.unwrap() > fraction(short), "{:?}", proof.notes);
    }
    let proof = between(&problem, Some("240000000001/1000000000"), None);
    assert!(*proof.verified.bounds().1.unwrap() < fraction("240000000001/1000000000"));
}

#[test]
fn an_optimum_out_of_reach_has_bounds_no_worse_than_those_alone() {
    let problem = generate::block_chain(40, 2).problem;
    let [lower, upper] = assert_within(&problem, 1e-6);
    let proof = aim(&problem, Goal::Optimum);
    let (from, to) = proof.verified.bounds();
    assert!(&lower <= from.unwrap() && to.unwrap() <= &upper);
}

#[test]
fn a_long_chain_of_blocks_needs_no_dense_schur_complement() {
    // Its 1,599 equations are factored along an envelope, in doubles and then in longer types.
    let problem = generate::block_chain(400, 3).problem;
    let [[lower, upper], [from, to]] = [1e-6, 1e-15].map(|gap| assert_within(&problem, gap));
    assert!(lower <= to && from <= upper);
}

/// The relaxation of the greatest cut of a cycle, whose `S` is sparse.
fn cycle_cut(n: usize) -> Problem {
    let edges: Vec<_> = (1..=n).map(|i| format!("(1 - X[{i},{}])/2", i % n + 1)).collect();
    let diagonal: String = (1..=n).map(|i| format!("X[{i},{i}] = 1\n")).collect();
    sdp(&format!("psd X {n}; maximise {}\n{diagonal}", edges.join(" + ")))
}

#[test]
fn a_sparse_block_gets_bounds_around_its_value() {
    for n in [51, 121] {
        let value = n as f64 * (1.0 + (std::f64::consts::PI / n as f64).cos()) / 2.0;
        let [lower, upper] =
            assert_within(&cycle_cut(n), 1e-9).map(|bound| bound.to_f64().unwrap());
        assert!(lower <= value && value <= upper, "{lower}, {value}, {upper}");
    }
}

#[test]
fn the_certificate_is_the_same_for_any_number_of_threads() {
    let dense = lovasz_theta(115, &cycle(115)).problem;
    for problem in [cycle_cut(115), dense, generate::block_chain(300, 2).problem, minimal_trace(1)]
    {
        let [one, many] = [1, 3].map(|threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| aim(&problem, Goal::Bounds { tolerance: 1e-6 })).certificate.to_binary()
        });
        assert!(one == many);
    }
}

#[test]
fn bounds_on_irrational_data_say_when_they_miss_the_tolerance() {
    let model = sdpcert::read::model(b"psd X 2; maximise x12; x11 = sqrt(2); x22 = 1").unwrap().0;
    let mut options = Options::default();
    options.goal = Goal::Bounds { tolerance: 1e-300 };
    options.time_limit = Some(Duration::from_secs(2));
    options.progress = Some(run_down_after_a_milestone(Duration::from_millis(1850)));
    let proved = sdpcert::prove_model(&model, &options).unwrap();
    assert!(proved.notes[0].starts_with("the tolerance was not met"), "{:?}", proved.notes);
}

/// Runs the clock down to this time, once the optimiser has rounded its first milestone.
fn run_down_after_a_milestone(until: Duration) -> Arc<dyn Fn(&str) + Send + Sync> {
    let (start, roundings) = (Instant::now(), AtomicUsize::new(0));
    Arc::new(move |message: &str| {
        if message.contains("rounding") && roundings.fetch_add(1, Ordering::Relaxed) == 1 {
            std::thread::sleep(until.saturating_sub(start.elapsed()));
        }
    })
}

#[test]
fn the_best_bounds_so_far_are_the_answer_at_the_time_limit() {
    let mut options = Options::default();
    options.goal = Goal::Bounds { tolerance: 1e-300 };
    options.time_limit = Some(Duration::from_secs(5));
    options.progress = Some(run_down_after_a_milestone(Duration::from_millis(4600)));
    let proof = prove(&sdp(&kissing(8, 6)), &options).unwrap();
    let (lower, upper) = proof.verified.bounds();
    assert!(*lower.unwrap() > fraction("239") && *upper.unwrap() < fraction("241"));
    assert!(proof.notes.iter().any(|note| note.contains("time limit")), "{:?}", proof.notes);
}
