//! The paper's own methods, and its terms for the default method's point.

use crate::support::{near, sdp};
use sdpcert::input::Approximation;
use sdpcert::{Method, Options, Problem, Proof, Side, Undecided, prove};
use sdpcert_tests::generate::{Answer, planted, rotate, staircase, top_eigenvector};
use sdpcert_tests::instances::PaperInstance;
use sdpcert_tests::msolve::{Solutions, System};
use sdpcert_tests::published::{is_solved, solved_by_hybrid, table1};
use std::time::Duration;

/// The example of the paper's section 6.
const SECTION_6: &str = "psd X 3; x33 = 0; 2*x13 + x22 = 1";

fn solutions(text: String, kept: usize) -> Solutions {
    System { name: String::new(), text }.projected(kept).unwrap()
}

/// Its only point has x12 = √2.
const SQRT_2: &str = "psd X 2, Y 2; x11 = 1; x22 = 2; y11 = x12; y12 = 2; y22 = 2*x12";

fn options(method: Method) -> Options {
    let mut options = Options::default();
    (options.method, options.explain) = (method, true);
    options
}

#[track_caller]
fn assert_explains(proof: &Proof, parts: &[&str]) {
    let text = proof.explanation.as_ref().unwrap().to_string();
    parts.iter().for_each(|part| assert!(text.contains(part), "no {part:?} in\n{text}"));
}

/// A named method has no reducing steps, so it can only claim a full rank to be maximal.
fn assert_solves(method: Method, instance: &PaperInstance, problem: &Problem) {
    let name = &instance.name;
    let verified = prove(problem, &options(method))
        .unwrap_or_else(|reason| panic!("{name}: {reason}"))
        .verified;
    assert_eq!(
        (verified.rank(), verified.degree()),
        (Some(instance.rank), instance.degree),
        "{name}"
    );
    assert_eq!((verified.steps(), verified.max_rank_proved()), (0, false), "{name}");
}

#[test]
fn hns_finds_the_published_least_ranks() {
    let is_small = |ranks: &str| ranks < "4" || ranks == "4/2/2";
    for row in table1().iter().filter(|row| is_solved(&row.outcomes[2]) && is_small(&row.ranks)) {
        let name = &row.instance.name;
        let proof = prove(&row.instance.problem, &options(Method::Hns))
            .unwrap_or_else(|reason| panic!("{name}: {reason}"));
        assert_eq!(
            proof.verified.rank(),
            row.ranks.split('/').nth(1).unwrap().parse().ok(),
            "{name}"
        );
    }
}

#[test]
fn cpm_solves_what_the_papers_hybrid_method_does_in_other_rotations_too() {
    let instances = solved_by_hybrid();
    assert_eq!(instances.len(), 32);
    for (instance, seed) in instances.iter().zip(100..) {
        assert_solves(Method::Cpm, instance, &instance.problem);
        assert_solves(Method::Cpm, instance, &rotate(&instance.problem, seed));
    }
}

#[test]
fn step_1_sees_the_maximum_rank_in_many_rotations() {
    let is_quick = |instance: &&PaperInstance| instance.problem.blocks[0].size() <= 3;
    for (instance, first) in solved_by_hybrid().iter().filter(is_quick).zip((1000..).step_by(8)) {
        (first..first + 8).for_each(|seed| {
            assert_solves(Method::Cpm, instance, &rotate(&instance.problem, seed))
        });
    }
}

#[test]
#[ignore = "needs Macaulay2"]
fn cpm_rad_solves_what_the_papers_hybrid_method_does() {
    for instance in solved_by_hybrid() {
        assert_solves(Method::CpmRad, &instance, &instance.problem);
        if !instance.name.ends_with("-rotated") {
            assert_solves(Method::CpmRad, &instance, &rotate(&instance.problem, 100));
        }
    }
}

#[test]
#[ignore = "needs Macaulay2"]
fn on_section_6_hns_needs_the_radical() {
    let proof = prove(&sdp(SECTION_6), &options(Method::HnsRad)).unwrap();
    assert_eq!(proof.verified.rank(), Some(1));
    assert_explains(&proof, &["r = 1\n", "Generators of its radical:", "  X22 - 1 = 0\n"]);
}

#[test]
fn section_6_has_the_papers_system_and_its_singular_point_is_certified() {
    let proof = near(Method::Cpm, SECTION_6, "1 0 2e-7\n0 0.9999996 -1e-7\n2e-7 -1e-7 1e-12", None)
        .unwrap();
    assert_explains(
        &proof,
        &[
            "r = 2\nι = {1, 2}\n",
            "J = {X13, X22, X23, X33}\n",
            "Fixed variables:\n  X11 = 1\n  X12 = 0\n",
            "F:\n  Y13 - 1/2*X22 + 1/2 = 0\n  Y23*X22 + X23 = 0\n  -1/2*Y13*X22 + Y23*X23 + 1/2*Y13 = 0\n",
            "solutions X: 5,",
        ],
    );

    // At a singular point, the multiplier of φ can vanish.
    let lagrange = proof.explanation.unwrap().msolve();
    assert!(lagrange.starts_with("z0,z1,z2,z3,Y13,Y23,X22,X23\n0\n"));
    let singular = solutions(format!("{lagrange},z0"), 4);
    assert_eq!((singular.degree, singular.real), (1, vec![vec![0.0, 0.0, 1.0, 0.0]]));

    let x = proof.certificate.x.unwrap().values;
    let entries: Vec<_> = x.entries.iter().map(|(at, p)| (at.row, at.column, p.clone())).collect();
    assert_eq!(entries, [0, 1].map(|i| (i, i, vec![x.denominator.clone()])));
    assert!(proof.notes[0].contains("4.0e-7"), "{:?}", proof.notes);
}

#[test]
fn a_tolerance_decides_the_rank_and_a_rough_point_is_called_so() {
    let (text, matrix) = ("psd X 2; x11 = 1", "1 0.5\n0.5 0.2501");
    assert_eq!(near(Method::Cpm, text, matrix, None).unwrap().verified.rank(), Some(2));
    assert_eq!(near(Method::Cpm, text, matrix, Some(1e-6)).unwrap().verified.rank(), Some(2));
    // Below the maximum rank, fixing variables isolates no point.
    assert!(matches!(near(Method::Cpm, text, matrix, Some(1e-3)), Err(Undecided::TooRough { .. })));
    let rough = near(Method::Cpm, SECTION_6, "1 0 0.2\n0 0.6 0\n0.2 0 0.1", None);
    assert!(matches!(rough, Err(Undecided::TooRough { .. })), "{rough:?}");
}

#[test]
fn blocks_scalars_and_irrational_points_are_handled() {
    // The problem, its greatest and least rank, and the degree.
    let cases = [
        (SQRT_2, 2, 2, 2),
        (
            "psd X 2; nonnegative s 2; free t, u; x11 + s1 = 0; x22 + s2 = 1; t + u = x22 + 7",
            2,
            1,
            1,
        ),
        ("psd X 2; x11 = 2; x12 = 1; x22 = 1", 2, 2, 1),
        ("psd X 2; x11 + x22 = 0; 0 = 0", 0, 0, 1),
        ("nonnegative s 3; s1 + s2 + s3 = 1", 3, 1, 1),
        ("free t; t = 3", 0, 0, 1),
        ("psd X 2", 2, 0, 1),
        ("psd X 2; x11 = 1; x12 = 1; x22 = 1 + 10^-60", 2, 2, 1),
    ];
    for (text, greatest, least, degree) in cases {
        for (method, rank) in
            [(Method::Auto, greatest), (Method::Cpm, greatest), (Method::Hns, least)]
        {
            let proof = prove(&sdp(text), &options(method))
                .unwrap_or_else(|reason| panic!("{method:?}, {text}: {reason}"));
            assert_eq!(
                (proof.verified.rank(), proof.verified.degree()),
                (Some(rank), degree),
                "{method:?}, {text}"
            );
            assert_explains(&proof, &[&format!("r = {rank}\n")]);
        }
    }
    let cubic = prove(&top_eigenvector(3, 1).problem, &options(Method::Cpm)).unwrap().verified;
    assert_eq!((cubic.rank(), cubic.degree()), (Some(3), 3));
}

#[test]
fn hns_reaches_the_least_rank_on_an_unbounded_set() {
    for right in ["1", "-1", "7/3", "-500"] {
        let proof = prove(&sdp(&format!("psd X 2; x12 = {right}")), &options(Method::Hns)).unwrap();
        assert_eq!((proof.verified.rank(), proof.notes.len()), (Some(1), 0));
    }
}

#[test]
fn cpm_finds_the_planted_rank_or_nothing() {
    let mut solved = 0;
    for generated in (0..60).map(planted) {
        let rows: usize = generated.problem.blocks.iter().map(|block| block.size()).sum();
        if rows <= 4
            && let Ok(proof) = prove(&generated.problem, &options(Method::Cpm))
        {
            assert_eq!(
                proof.verified.rank().map(|rank| Answer::Feasible { rank }),
                Some(generated.answer)
            );
            solved += 1;
        }
    }
    assert!(solved >= 5, "only {solved} were solved");
}

#[test]
fn a_method_that_fails_says_why() {
    let reason = |text: &str, options: &Options| prove(&sdp(text), options).unwrap_err();
    let (cpm, hns) = (options(Method::Cpm), options(Method::Hns));
    assert_eq!(reason(SECTION_6, &hns), Undecided::PositiveDimensional);
    assert_eq!(
        prove(&staircase(6, true).problem, &cpm).unwrap_err(),
        Undecided::PositiveDimensional
    );
    assert_eq!(reason("psd X 2; x11 = 0; x12 = 1", &hns), Undecided::NoPsdRoot);
    assert_eq!(reason("psd X 2; x11 = -1", &cpm), Undecided::NoApproximation);
    assert_eq!(reason("psd X 2; x11 = 0; x12 = 1", &cpm), Undecided::NoApproximation);
    assert!(matches!(reason("psd X 21; x11 = 1", &cpm), Undecided::SystemTooLarge(_)));

    let mut other = cpm.clone();
    other.side = Side::Lmi;
    assert!(matches!(reason(SECTION_6, &other), Undecided::Unsupported(_)));
    (other.side, other.method, other.approx) =
        (Side::Matrix, Method::Hns, Some(Approximation::default()));
    assert!(matches!(reason(SECTION_6, &other), Undecided::Unsupported(_)));
    (other.approx, other.time_limit) = (None, Some(Duration::from_millis(50)));
    let hard = staircase(6, true).disguised(1).problem;
    assert_eq!(prove(&hard, &other).unwrap_err(), Undecided::OutOfTime);
}

#[test]
fn the_default_method_is_explained_from_its_point() {
    let proof = prove(&sdp(SECTION_6), &options(Method::Auto)).unwrap();
    assert!(proof.verified.max_rank_proved());
    assert_explains(
        &proof,
        &[
            "ι = {1, 2}\n",
            "  Y13 ≈ 0\n  Y23 ≈ 0\n",
            "J = {X13, X22, X23, X33}\n",
            "  X13 = -1/2*X22 + 1/2\n",
        ],
    );
    let points = solutions(proof.explanation.unwrap().msolve(), 2).real;
    assert!(points.contains(&vec![1.0, 0.0]), "{points:?}");

    for text in ["psd X 2; x11 = -1", "psd X 21; x11 = 1"] {
        let proof = prove(&sdp(text), &options(Method::Auto)).unwrap();
        assert!(
            proof.explanation.is_none() && proof.notes[0].starts_with("there is no explanation")
        );
    }
}

#[test]
fn katsura_systems_have_their_known_numbers_of_points() {
    for (n, real) in [(3, 6), (4, 12), (5, 16)] {
        let solutions = System::katsura(n).ours().unwrap();
        assert_eq!((solutions.degree, solutions.real.len()), (1 << n, real));
    }
}

#[test]
#[ignore = "needs msolve"]
fn the_solver_agrees_with_msolve() {
    let instances = solved_by_hybrid();
    let lagrange = instances.iter().map(|instance| System::lagrange(instance).unwrap());
    for system in (3..=7).map(System::katsura).chain(lagrange).filter(System::has_coordinates) {
        let (ours, theirs) = (system.ours().unwrap(), system.theirs().unwrap());
        assert!(ours.agrees_with(&theirs), "{}: {ours:?} and {theirs:?}", system.name);
    }
}
