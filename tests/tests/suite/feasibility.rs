//! The default method decides problems whose answers are known.

use quickcheck::{Gen, QuickCheck};
use sdpcert::{
    Certificate, Options, Problem, Side, Undecided, Verified, check, prove, prove_sos, read,
};
use sdpcert_tests::generate::{self, Answer, Generated};
use sdpcert_tests::instances;
use std::time::Duration;

/// What the checker makes of the certificate, once that has been written and read back.
#[track_caller]
fn decide(problem: &Problem, side: Side) -> Verified {
    let mut options = Options::default();
    options.side = side;
    let proof = prove(problem, &options).unwrap_or_else(|reason| panic!("{reason}\n{problem}"));
    check(&Certificate::decode(&proof.certificate.to_binary()).unwrap()).unwrap()
}

#[track_caller]
fn answer(verified: &Verified) -> Answer {
    verified.rank().map_or(Answer::Infeasible, |rank| {
        assert!(verified.max_rank_proved(), "{}", verified.sentence());
        Answer::Feasible { rank }
    })
}

#[track_caller]
fn assert_solved(generated: &Generated) -> Verified {
    let verified = decide(&generated.problem, Side::Matrix);
    assert_eq!(answer(&verified), generated.answer, "{}", generated.problem);
    verified
}

/// Each case is a problem, and its maximum rank or nothing if it is infeasible.
#[track_caller]
fn assert_ranks(cases: &[(&str, Option<usize>)]) {
    for &(text, rank) in cases {
        let (problem, side) = read::problem_and_side(text.as_bytes()).unwrap();
        let expected = rank.map_or(Answer::Infeasible, |rank| Answer::Feasible { rank });
        assert_eq!(answer(&decide(&problem, side)), expected, "{text}");
    }
}

#[test]
fn the_papers_instances_get_maximum_rank_in_the_least_field_under_any_rotation() {
    let instances = instances::paper();
    assert_eq!(instances.len(), 40);
    for instance in instances {
        let rotations = (100..103).map(|seed| generate::rotate(&instance.problem, seed));
        for problem in rotations.chain([instance.problem.clone()]) {
            let verified = assert_solved(&Generated {
                problem,
                answer: Answer::Feasible { rank: instance.rank },
            });
            assert_eq!(verified.degree(), instance.degree, "{}", instance.name);
        }
    }
}

#[test]
fn a_badly_conditioned_rotation_hides_nothing() {
    let scheiderer = instances::paper().pop().unwrap();
    let problem = generate::rotate(&generate::rotate(&scheiderer.problem, 1), 2);
    assert_eq!(
        assert_solved(&Generated { problem, answer: Answer::Feasible { rank: 4 } }).degree(),
        3
    );
}

#[test]
fn near_misses_fall_on_the_right_side() {
    assert_ranks(&[
        ("psd X 2; x11 = 1; x12 = 1; x22 = 1 + 10^-60", Some(2)),
        ("psd X 2; x11 = 1; x12 = 1; x22 = 1", Some(1)),
        ("psd X 2; x11 = 1; x12 = 1; x22 = 1 - 10^-60", None),
        ("psd X 2; x11 = 10^-400; x12 = 1", Some(2)),
        ("psd X 2; x11 = 0; x12 = 1", None),
        ("psd X 2; x11 = 0; x12 = 10^-60", None),
    ]);
}

#[test]
fn trivial_and_dependent_equations_are_understood() {
    assert_ranks(&[
        ("psd X 3", Some(3)),
        ("psd X 3; trace(X) = 0", Some(0)),
        ("psd X 2; 0 = 0", Some(2)),
        ("psd X 2; 0 = 1", None),
        ("psd X 2; x11 + x12 = 1; 2*x11 + 2*x12 = 2", Some(2)),
        ("psd X 2; x11 + x12 = 1; 2*x11 + 2*x12 = 3", None),
        ("free t; t = -1", Some(0)),
        ("free t; t = -1; t = 1", None),
        ("free t; nonnegative s 2; s1 + t = 0; s2 - t = 0", Some(0)),
    ]);
}

#[test]
fn a_minor_that_is_a_well_known_prime_is_not_taken_for_zero() {
    for prime in ["2^31 - 1", "2^61 - 1", "2^62 - 57", "2^63 - 25", "2^64 - 59"] {
        assert_ranks(&[(&format!("psd X 2; ({prime})*trace(X) + x12 = 1; x12 = 0"), Some(2))]);
    }
}

#[test]
fn the_lmi_side_is_decided_too() {
    assert_ranks(&[
        ("lmi y; [[1, y], [y, 1]] >= 0", Some(2)),
        ("lmi y; [[0, y], [y, 1]] >= 0", Some(1)),
        ("lmi y; [[0, 1], [1, y]] >= 0", None),
        ("lmi y; [[1, y], [y, 2]] >= 0; [[2*y, 2], [2, y]] >= 0", Some(2)),
        ("lmi y, z; y + z = 2; [[1, y], [y, 1]] >= 0; z <= 1", Some(1)),
        ("lmi y; y = 1; y = 2", None),
    ]);
}

#[test]
fn a_chain_whose_points_are_all_huge_has_an_interior() {
    assert_solved(&generate::squaring_chain(8));
}

#[test]
fn disguised_staircases_are_descended_step_by_step() {
    for n in [4, 5, 6, 10] {
        assert_eq!(assert_solved(&generate::staircase(n, true).disguised(7)).steps(), n - 2);
        assert_solved(&generate::staircase(n, false).disguised(7));
    }
}

#[test]
fn a_hidden_rational_face_is_found() {
    assert_eq!(assert_solved(&generate::hidden_face(16, 10, 24, 3)).degree(), 1);
}

#[test]
fn an_eigenvector_gets_the_degree_of_its_matrix() {
    for degree in [5, 10] {
        assert_eq!(assert_solved(&generate::top_eigenvector(degree, 1)).degree(), degree);
    }
}

#[test]
fn fields_are_joined_within_a_step_and_between_steps() {
    let root = |name: &str, square: u32| {
        format!(
            "[[1, {name}], [{name}, {square}]] >= 0; [[{square}*{name}, {square}], [{square}, {name}]] >= 0"
        )
    };
    // In the second, `b` is confined only once `a² = 2` has closed the corner of the last matrix.
    let together = format!("free a, b; {}; {}", root("a", 2), root("b", 3));
    let in_turn = format!(
        "free a, b, c; {}; [[1, a, 0], [a, 2, c], [0, c, 1]] >= 0; [[1, b], [b, 3 + c]] >= 0; [[3*b, 3], [3, b]] >= 0",
        root("a", 2)
    );
    for text in [together, in_turn] {
        let verified = decide(&read::problem(text.as_bytes()).unwrap(), Side::Matrix);
        assert_eq!((verified.degree(), verified.max_rank_proved()), (4, true), "{text}");
    }
}

#[test]
fn two_squares_with_zeros_of_high_degree_get_a_rational_proof() {
    let text = "(x^4 - 3*x*y^2 + 2*y^3 + x^2*y^2 - x + y - 1)^2 + (y^4 + 2*x^3*y - 3*x^2 + x*y - 2*y - 1)^2";
    let verified = prove_sos(&read::polynomial(text.as_bytes()).unwrap(), &Options::default())
        .unwrap()
        .verified;
    assert_eq!((verified.claim_name(), verified.degree()), ("sos", 1));
}

#[test]
fn planted_problems_get_their_answers() {
    fn solved(seed: u64) -> bool {
        let generated = generate::planted(seed);
        answer(&decide(&generated.problem, Side::Matrix)) == generated.answer
    }
    QuickCheck::new()
        .rng(Gen::from_size_and_seed(100, 1))
        .tests(300)
        .quickcheck(solved as fn(u64) -> bool);
}

#[test]
fn a_corrector_that_strays_from_the_path_is_recovered_from() {
    for seed in [3279, 3977] {
        assert_solved(&generate::planted(seed));
    }
}

#[test]
fn the_same_problem_gives_the_same_bytes() {
    let problem = generate::top_eigenvector(6, 2).problem;
    let bytes = || prove(&problem, &Options::default()).unwrap().certificate.to_binary();
    assert_eq!(bytes(), bytes());
}

#[test]
fn a_problem_too_large_for_memory_is_refused_beforehand() {
    let path: String = (1..200_000).map(|i| format!("1 1 {i} {} 1\n", i + 1)).collect();
    let problem = read::problem(format!("1\n1\n200000\n1\n{path}").as_bytes()).unwrap();
    assert!(matches!(prove(&problem, &Options::default()), Err(Undecided::TooLarge { .. })));
}

#[test]
fn a_search_without_time_is_undecided() {
    let mut options = Options::default();
    options.time_limit = Some(Duration::ZERO);
    let outcome = prove(&generate::staircase(6, false).disguised(1).problem, &options);
    assert_eq!(outcome.unwrap_err(), Undecided::OutOfTime);
}
