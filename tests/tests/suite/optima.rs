//! Bounds, exact optima, and exact points near approximate ones.

use num_rational::BigRational;
use num_traits::ToPrimitive;
use sdpcert::input::Approximation;
use sdpcert::{Goal, Options, Problem, Proof, Undecided, prove, read};
use sdpcert_format::certificate::Claim;
use sdpcert_tests::generate::{self, Answer, cycle, lovasz_theta};

fn parse(text: &str) -> Problem {
    read::problem(text.as_bytes()).unwrap()
}

#[track_caller]
fn aim(problem: &Problem, goal: Goal) -> Proof {
    let mut options = Options::default();
    options.goal = goal;
    prove(problem, &options).unwrap_or_else(|reason| panic!("{reason}\n{problem}"))
}

#[track_caller]
fn interval(proof: &Proof) -> [BigRational; 2] {
    let (lower, upper) = proof.verified.bounds();
    [lower, upper].map(|bound| bound.unwrap().clone())
}

#[track_caller]
fn assert_encloses(proof: &Proof, lower: f64, upper: f64) {
    let [from, to] = interval(proof).map(|bound| bound.to_f64().unwrap());
    assert!(
        from <= lower && upper <= to && to - from <= upper - lower + 1e-6,
        "{}",
        proof.verified.sentence()
    );
}

#[test]
fn an_optimum_comes_with_its_minimal_polynomial() {
    let cases: [(Problem, &[i32]); 3] = [
        (lovasz_theta(7, &cycle(7)).problem, &[49, -49, 7, 1]),
        (parse("psd X 2; minimise 2*x12 + x11 + 1; trace(X) = 1"), &[1, -3, 1]),
        (parse("psd X 2; free t; maximise t; x11 + t = 1/3; x22 = 1; x12 = 1"), &[2, 3]),
    ];
    for (problem, expected) in cases {
        let Claim::Optimal { polynomial, .. } = aim(&problem, Goal::Optimum).certificate.claim
        else {
            panic!("{problem}")
        };
        assert_eq!(polynomial, expected.iter().map(|&c| c.into()).collect::<Vec<_>>());
    }
}

#[test]
fn a_whole_optimum_is_proved_where_the_conditions_are_too_many() {
    let proof = aim(&lovasz_theta(36, &cycle(36)).problem, Goal::Optimum);
    assert_eq!(proof.verified.claim_name(), "optimal");
    assert_encloses(&proof, 18.0, 18.0);
}

#[test]
fn a_duality_gap_gives_bounds_and_says_why() {
    let proof = aim(&parse("psd X 3; minimise x22; 2*x13 + x22 = 1; x33 = 0"), Goal::Optimum);
    assert_eq!(proof.verified.claim_name(), "bounds");
    assert_encloses(&proof, 0.0, 1.0);
    assert!(proof.notes.iter().any(|note| note.contains("duality gap")));
}

#[test]
fn bounds_are_as_tight_as_asked() {
    let [lower, upper] =
        interval(&aim(&lovasz_theta(5, &cycle(5)).problem, Goal::Bounds { tolerance: 1e-40 }));
    let five = BigRational::from_integer(5.into());
    assert!(&lower * &lower < five && five < &upper * &upper);
    assert!((upper - lower).to_f64().unwrap() < 2.24e-40);
}

#[test]
fn bounds_hold_where_one_side_lies_many_steps_deep() {
    // The matrix side ends on x = 0 only after a step for each row, which the other must outweigh.
    let chain: String = (2..=9).map(|k| format!("; X[{k},{k}] + 2*X[{},10] = 0", k - 1)).collect();
    let problem = parse(&format!("psd X 10; minimise trace(X); x11 = 0; X[10,10] = 1{chain}"));
    assert_encloses(
        &aim(&generate::rotate(&problem, 1), Goal::Bounds { tolerance: 1e-6 }),
        1.0,
        1.0,
    );
}

#[test]
fn an_unbounded_problem_has_its_other_side_proved_infeasible() {
    let verified = aim(&parse("psd X 2; maximise x22; x11 = 1"), Goal::Optimum).verified;
    assert_eq!((verified.claim_name(), verified.side()), ("infeasible", Some(sdpcert::Side::Lmi)));
}

#[test]
fn planted_problems_are_bounded_or_shown_not_to_be() {
    for seed in 0..100 {
        let mut generated = generate::planted(seed);
        let first =
            generated.problem.constraints.first().map(|constraint| constraint.matrix.clone());
        generated.problem.objective.matrix =
            first.unwrap_or_default().into_iter().step_by(2).collect();
        let verified = aim(&generated.problem, Goal::Bounds { tolerance: 1e-6 }).verified;
        let refuted =
            verified.claim_name() == "infeasible" && verified.side() == Some(sdpcert::Side::Matrix);
        assert_eq!(refuted, generated.answer == Answer::Infeasible, "seed {seed}");
    }
}

fn near(problem: &str, matrix: &str, tolerance: Option<f64>) -> Result<Proof, Undecided> {
    let (problem, mut options) = (parse(problem), Options::default());
    options.approx = Some(Approximation::parse(matrix.as_bytes(), &problem).unwrap());
    options.approx.iter_mut().for_each(|approx| approx.tolerance = tolerance);
    prove(&problem, &options)
}

/// The first entry of a rational point.
fn corner(proof: &Proof) -> f64 {
    let values = &proof.certificate.x.as_ref().unwrap().values;
    BigRational::new(values.entries[0].1[0].clone(), values.denominator.clone()).to_f64().unwrap()
}

#[test]
fn the_exact_point_stays_near_the_approximate_one() {
    let proof = near(
        "psd X 3; 2*x13 + x22 = 1; x33 = 0",
        "7.3 0.2 0.00001\n0.2 0.99998 0\n0.00001 0 1e-9",
        None,
    )
    .unwrap();
    assert_eq!((proof.verified.rank(), proof.verified.max_rank_proved()), (Some(2), true));
    assert!((corner(&proof) - 7.3).abs() < 1e-9);
    assert!(proof.notes[0].contains("2.0e-5"), "{:?}", proof.notes);
}

#[test]
fn the_rank_tolerance_decides_whether_a_small_eigenvalue_is_kept() {
    let rank = |tolerance| {
        near("psd X 2; trace(X) = 2", "1 0.99999\n0.99999 1", Some(tolerance))
            .unwrap()
            .verified
            .rank()
    };
    assert_eq!((rank(1e-4), rank(1e-7)), (Some(1), Some(2)));
}

#[test]
fn an_irrational_point_is_found_from_its_decimals() {
    let problem = "psd X 4; x11 = 1; x22 = 2; x33 = 2*x12; x34 = 2; x44 = x12; x13 = 0; x14 = 0; x23 = 0; x24 = 0";
    let matrix = "1 1.414214 0 0\n1.414214 2 0 0\n0 0 2.828427 2\n0 0 2 1.414214";
    assert_eq!(near(problem, matrix, None).unwrap().verified.degree(), 2);
}

#[test]
fn a_rough_approximation_is_called_so() {
    assert!(matches!(
        near("psd X 2; trace(X) = 2", "3 0\n0 3", None),
        Err(Undecided::TooRough { .. })
    ));
}
