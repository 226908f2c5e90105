//! Symmetry is found from the data, and what is proved of the small program holds of the user's.

use num_bigint::BigInt;
use num_rational::BigRational;
use sdpcert::{Goal, Model, Options, Problem, Side, input, prove_model, read};
use sdpcert_format::problem::{Block, Constraint};
use sdpcert_format::theorem::Theorem;
use sdpcert_tests::generate::{Graph, Random, rescale, shuffle, side_by_side, sparse};
use sdpcert_tests::instances::public_data;
use serde_json::{Value, json};
use std::sync::{Arc, Mutex};

/// The verified answer, with what symmetry has `left` of the program, and whether it is `by_quotients`.
#[track_caller]
fn ask(model: impl Into<Model>, side: Side, goal: Goal) -> Value {
    let (mut options, left) = (Options::default(), Arc::new(Mutex::new(Value::Null)));
    let heard = Arc::clone(&left);
    (options.side, options.goal) = (side, goal);
    options.progress = Some(Arc::new(move |report| {
        if let Some(counts) = report.strip_prefix("symmetry leaves ") {
            let counts = counts.split(' ').filter_map(|word| word.parse::<u64>().ok());
            *heard.lock().unwrap() = counts.step_by(2).collect();
        }
    }));
    let proved = prove_model(&model.into(), &options).unwrap();
    let mut answer = proved.conclusion.to_json();
    answer["by_quotients"] = json!(matches!(proved.theorem, Theorem::Sparse(_)));
    answer["left"] = left.lock().unwrap().clone();
    answer
}

/// Checks the optimum's polynomial, and the unknowns and equations that are left, in disguise.
#[track_caller]
fn assert_optimum(problem: &Problem, polynomial: &[i64], left: [u64; 2]) {
    let answer = ask(rescale(&shuffle(problem, 1), 2), Side::Matrix, Goal::Optimum);
    assert_eq!((&answer["claim"], &answer["left"]), (&json!("optimal"), &json!(left)));
    assert_eq!(answer["value_polynomial"], Value::from_iter(polynomial.iter().map(i64::to_string)));
}

/// The points of a problem that have this value.
fn at_value(mut problem: Problem, value: i64) -> Problem {
    let matrix = problem.objective.matrix.clone();
    problem.constraints.push(Constraint { matrix, rhs: BigInt::from(value).into() });
    problem
}

/// Copies of a problem along the diagonals of larger blocks. The entries between them are unused.
fn repeated(problem: &Problem, copies: usize) -> Problem {
    let mut all = side_by_side(vec![problem.clone(); copies]);
    let count = problem.blocks.len();
    for matrix in all.matrices_mut() {
        for (at, _) in matrix.iter_mut() {
            let shift = at.block / count * problem.blocks[at.block % count].size();
            (at.block, at.row, at.column) = (at.block % count, at.row + shift, at.column + shift);
        }
        matrix.sort_by_key(|entry| entry.0);
    }
    all.blocks.truncate(count);
    for Block::Psd(size) | Block::Nonnegative(size) | Block::Free(size) in &mut all.blocks {
        *size *= copies;
    }
    all
}

#[test]
fn association_schemes_give_the_known_numbers() {
    assert_optimum(&Graph::kneser(8, 3).lovasz(), &[-21, 1], [4, 2]);
    assert_optimum(&Graph::kneser(8, 3).schrijver(), &[-21, 1], [6, 4]);
    assert_optimum(&Graph::paley(53).lovasz(), &[-53, 0, 1], [3, 2]);
    assert_optimum(&Graph::paley(53).schrijver(), &[-53, 0, 1], [4, 3]);
    assert_optimum(&Graph::hamming(6, 2, 3).schrijver(), &[-8, 1], [6, 4]);
    assert_optimum(&Graph::hamming(8, 2, 3).schrijver(), &[-128, 5], [8, 5]);
}

#[test]
fn the_algebra_need_not_be_commutative() {
    assert_optimum(&Graph::paley(53).moments(), &[-53, 0, 1], [5, 3]);
    assert_optimum(&Graph::kneser(9, 3).punctured().lovasz(), &[-28, 1], [23, 6]);
}

#[test]
fn only_a_large_singular_block_takes_version_3() {
    let [small, large] = [53, 157].map(|p| Graph::paley(p).lovasz());
    let beside = side_by_side([Graph::kneser(11, 3).punctured().lovasz(), small.clone()]);
    for (problem, goal, claim, by_quotients) in [
        (&small, Goal::Optimum, "optimal", false),
        (&large, Goal::Optimum, "optimal", true),
        (&large, Goal::Bounds { tolerance: 1e-6 }, "bounds", false),
        (&beside, Goal::Optimum, "optimal", true),
    ] {
        let answer = ask(shuffle(problem, 4), Side::Matrix, goal);
        assert_eq!(
            (&answer["claim"], &answer["by_quotients"]),
            (&json!(claim), &json!(by_quotients))
        );
    }
}

#[test]
fn like_blocks_are_solved_once() {
    let [kneser, paley] = [Graph::kneser(7, 3), Graph::paley(29)].map(|graph| graph.lovasz());
    // 15 + 15 + √29
    assert_optimum(&side_by_side([kneser.clone(), paley, kneser]), &[871, -60, 1], [7, 4]);
    let small =
        read::problem(b"psd X 2; free t; maximise t; x11 + t = 3; x22 = 1; x12 = 1").unwrap();
    assert_optimum(&side_by_side(vec![small; 300]), &[-600, 1], [4, 3]);
}

#[test]
fn an_equation_that_is_repeated_or_says_nothing_hides_no_symmetry() {
    let mut problem = Graph::paley(53).lovasz();
    problem.constraints.push(problem.constraints[5].clone());
    let mut matrix = problem.constraints[0].matrix[..2].to_vec();
    matrix[1].1 = -&matrix[0].1;
    problem.constraints.push(Constraint { matrix, rhs: BigRational::default() });
    assert_optimum(&problem, &[-53, 0, 1], [3, 2]);
}

#[test]
fn bounds_enclose_the_optimum() {
    let answer =
        ask(Graph::paley(101).schrijver(), Side::Matrix, Goal::Bounds { tolerance: 1e-12 });
    let [lower, upper] =
        ["lower", "upper"].map(|end| answer[end].as_str().unwrap().parse::<BigRational>().unwrap());
    let square = BigRational::from(BigInt::from(101));
    assert!(&lower * &lower < square && square < &upper * &upper);
    assert!((upper - lower) * BigInt::from(10).pow(11) < BigInt::from(2).into());
    assert_eq!(answer["left"], json!([4, 3]));
}

#[test]
fn points_have_the_greatest_rank_in_the_users_program() {
    // The optimal points span the constants, and an eigenspace of dimension 7.
    let kneser = shuffle(&Graph::kneser(8, 3).lovasz(), 3);
    for (side, value, rank) in [(Side::Matrix, 20, 56), (Side::Matrix, 21, 8), (Side::Lmi, 0, 56)] {
        let answer = ask(at_value(kneser.clone(), value), side, Goal::Feasibility);
        assert_eq!((&answer["rank"], &answer["max_rank_proved"]), (&json!(rank), &json!(true)));
        assert!(answer["left"].is_array());
    }
    assert_eq!(ask(at_value(kneser, 22), Side::Matrix, Goal::Feasibility)["claim"], "infeasible");
}

#[test]
fn a_strict_block_stays_strict_beside_its_like() {
    let [inside, edge] = [20, 21].map(|value| at_value(Graph::kneser(8, 3).lovasz(), value));
    let mut model = Model::from(side_by_side([inside.clone(), edge, inside]));
    for (block, claim) in [(2, "feasible"), (1, "infeasible")] {
        model.strict = vec![(Side::Matrix, block)];
        let answer = ask(model.clone(), Side::Matrix, Goal::Feasibility);
        assert_eq!((&answer["claim"], &answer["left"][0]), (&json!(claim), &json!(4 * block + 4)));
    }
}

#[test]
fn the_data_may_be_irrational() {
    let pairs = (1..=150).flat_map(|i| (1..i).map(move |j| format!("X[{j},{i}]")));
    let ones = (1..=150).map(|i| format!("sqrt({0})*X[{i},{i}] = sqrt({0}*3)", 1 + i % 2));
    let text = format!(
        "psd X 150; minimise sqrt(2)*({}); {}",
        pairs.collect::<Vec<_>>().join(" + "),
        ones.collect::<Vec<_>>().join("; ")
    );
    let answer = ask(read::model(text.as_bytes()).unwrap().0, Side::Matrix, Goal::Optimum);
    // -75 √6
    assert_eq!(answer["value_polynomial"], json!(["-33750", "0", "1"]));
    assert_eq!((&answer["left"], &answer["by_quotients"]), (&json!([2, 1]), &json!(true)));
}

#[test]
fn copies_of_a_degenerate_program_are_classified_as_it_is() {
    let statuses = |answer: &Value| ["matrix", "lmi"].map(|side| answer[side]["status"].clone());
    let (goal, mut seen) = (Goal::Classify { both_sides: true }, Vec::new());
    for seed in 0..40 {
        let problem = sparse(seed);
        let copies = ask(shuffle(&repeated(&problem, 24), seed), Side::Matrix, goal);
        assert_eq!(statuses(&copies), statuses(&ask(problem, Side::Matrix, goal)), "seed {seed}");
        assert!(copies["left"].is_array(), "seed {seed}");
        seen.extend(statuses(&copies));
    }
    for status in ["attained", "unbounded", "strongly-infeasible", "weakly-infeasible"] {
        assert!(seen.contains(&json!(status)), "{status}");
    }
}

#[test]
fn small_programs_and_those_without_symmetry_are_left_alone() {
    let mut random = Random::new(1);
    let mut order = Vec::from_iter(0..160_usize);
    random.shuffle(&mut order);
    // A cycle and a random matching, so that nearly all vertices have three neighbours.
    let vertices: Vec<_> = order.into_iter().enumerate().collect();
    let cubic = Graph::new(&vertices, |u, v| u.0.abs_diff(v.0) % 158 == 1 || u.1 ^ v.1 == 1);
    for graph in [Graph::paley(41), cubic] {
        assert_eq!(ask(graph.lovasz(), Side::Matrix, Goal::Feasibility)["left"], Value::Null);
    }
}

#[test]
#[ignore = "needs ../shared"]
fn public_symmetric_problems_get_their_exact_optima() {
    for (file, polynomial) in [
        ("hamming_7_5_6.mat.gz", json!(["128", "3"])),
        ("kneser-11-4.dat-s.gz", json!(["-120", "1"])),
        ("paley-401.dat-s.gz", json!(["-401", "0", "1"])),
    ] {
        let problem = input::load(&public_data(&format!("large/{file}"))).unwrap().problem;
        let answer = ask(shuffle(&problem, 1), Side::Matrix, Goal::Optimum);
        assert_eq!(
            (&answer["claim"], &answer["value_polynomial"]),
            (&json!("optimal"), &polynomial)
        );
    }
}
