//! The worked examples get their known answers, and so does one problem in any format.

use num_traits::ToPrimitive;
use sdpcert::{Goal, Options, Verified, input, prove, prove_sos, read};
use sdpcert_tests::instances::{public_data, repository, table};
use std::path::Path;

fn verified(path: &Path, goal: Goal) -> Verified {
    let mut options = Options::default();
    options.goal = goal;
    let proof = if path.extension().is_some_and(|extension| extension == "poly") {
        prove_sos(&read::polynomial(&input::read_bytes(path).unwrap()).unwrap(), &options)
    } else {
        let loaded = input::load(path).unwrap();
        options.side = loaded.side;
        prove(&loaded.problem, &options)
    };
    proof.unwrap_or_else(|reason| panic!("{}: {reason}", path.display())).verified
}

/// Asserts that both bounds are close to the value, on their own sides of it.
#[track_caller]
fn assert_value(verified: &Verified, value: f64) {
    const KNOWN: f64 = 1e-8;
    const CLOSE: f64 = 1e-4;
    let (Some(lower), Some(upper)) = verified.bounds() else {
        panic!("a bound is missing: {}", verified.sentence());
    };
    let [below, above] = [lower, upper].map(|bound| bound.to_f64().unwrap() - value);
    assert!(
        (-CLOSE..KNOWN).contains(&below) && (-KNOWN..CLOSE).contains(&above),
        "{}",
        verified.sentence()
    );
}

#[test]
fn every_example_gets_its_answer() {
    let folder = repository("instances/examples");
    let rows = table(&folder.join("answers.tsv"));
    assert_eq!(rows.len() + 1, folder.read_dir().unwrap().count());
    for row in rows {
        let [file, goal, claim, rank, degree, value] = &row[..] else { panic!("{row:?}") };
        let verified = verified(
            &folder.join(file),
            if goal == "optimum" { Goal::Optimum } else { Goal::Feasibility },
        );
        assert_eq!(verified.claim_name(), claim, "{file}");
        if let Ok(rank) = rank.parse() {
            assert_eq!((verified.rank(), verified.max_rank_proved()), (Some(rank), true), "{file}");
        }
        if let Ok(degree) = degree.parse::<usize>() {
            assert_eq!(verified.degree(), degree, "{file}");
        }
        if let Ok(value) = value.parse() {
            assert_value(&verified, value);
        }
    }
}

#[test]
fn values_come_out_in_the_sense_of_the_file() {
    let root = f64::sqrt;
    for (file, value) in [
        ("eigenvalue.dat", root(2.0)),
        ("eigenvalue.cbf", root(2.0)),
        ("eigenvalue.mat", -root(2.0)),
        ("lmi.cbf", 2.0 + root(3.0)),
        ("cones.mat", root(2.0) - 1.0),
    ] {
        assert_value(&verified(&repository("instances/formats").join(file), Goal::Optimum), value);
    }
}

#[test]
#[ignore = "needs ../shared"]
fn public_files_have_the_values_that_other_solvers_find() {
    for (file, value) in [
        ("mathoptinterface/cbf/example_A.cbf", 0.70571049),
        ("mathoptinterface/cbf/example_B.cbf", 5.0),
        ("sdpa-gmp/example1.dat", -41.9),
    ] {
        assert_value(
            &verified(&public_data("formats").join(file), Goal::Bounds { tolerance: 1e-6 }),
            value,
        );
    }
}
