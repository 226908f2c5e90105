use super::*;
use crate::budget::Budget;
use crate::undecided::Undecided;
use malachite::base::num::arithmetic::traits::{Abs, Pow};
use malachite::{Integer, Rational};
use polycore::Primes;
use polycore::sample::Rng;
use std::time::Duration;

fn system(names: &str, kept: usize, equations: &str) -> System {
    let variables = Variables::new(names.split(',').map(String::from).collect());
    System { equations: variables.parse(equations).unwrap(), variables, kept }
}

/// Checks the number of complex points, and the real ones to 60 bits.
fn assert_points(system: &System, degree: usize, expected: &[&[&str]]) {
    let budget = Budget::default();
    let rur = solve(system, &budget).unwrap();
    assert_eq!(rur.degree(), degree);
    let points = rur.real_points(1000, &budget).unwrap();
    assert_eq!(points.len(), expected.len());
    for wanted in expected {
        let close =
            |(a, b): (&Rational, &&str)| (a - b.parse::<Rational>().unwrap()).abs() << 60u32 < 1;
        assert!(
            points.iter().any(|(_, point)| point.iter().zip(*wanted).all(close)),
            "{wanted:?} is missing"
        );
    }
}

#[test]
fn the_last_variable_need_not_separate_the_points() {
    let grid = system("x,y", 2, "x^2-x, y^2-y");
    assert_points(&grid, 4, &[&["0", "0"], &["0", "1"], &["1", "0"], &["1", "1"]]);
}

#[test]
fn multiple_points_count_once() {
    assert_points(&system("x,y", 2, "(x-1)^2, (x-1)*(3*y-2), (3*y-2)^2"), 1, &[&["1", "2/3"]]);
    // The two points share y, and differ in multiplicity.
    assert_points(&system("x,y", 2, "x^3*(x-1), y^2, y*(x-1)"), 2, &[&["0", "0"], &["1", "0"]]);
    assert_points(&system("x", 1, "(x^2+1)^2*(x+5)^3"), 3, &[&["-5"]]);
}

#[test]
fn only_the_projection_must_be_finite() {
    let equations = "u*v-x, x^2-4, y-x^3";
    assert_points(&system("u,v,x,y", 2, equations), 2, &[&["2", "8"], &["-2", "-8"]]);
    let infinite = solve(&system("u,v,x,y", 3, equations), &Budget::default());
    assert_eq!(infinite, Err(Undecided::PositiveDimensional));
    assert_eq!(
        solve(&system("x", 1, "0"), &Budget::default()),
        Err(Undecided::PositiveDimensional)
    );
}

#[test]
fn a_projection_may_be_empty_or_have_no_coordinates() {
    assert_points(&system("x,y", 2, "x*y-1, x"), 0, &[]);
    assert_points(&system("u,v", 0, "u*v-1"), 1, &[&[]]);
}

#[test]
fn unlucky_primes_are_outvoted_wherever_they_fall() {
    for p in Primes::new().take(5) {
        let (inverse, big) = (format!("1/{p}"), Integer::from(3).pow(400).to_string());
        let beside = |equations: String| system("x,y,w", 3, &format!("{equations}, w-{big}"));
        // Modulo p: no point, a line, one point too few, and the wrong point.
        assert_points(&beside(format!("{p}*x-1, y")), 1, &[&[&inverse, "0"]]);
        assert_points(&beside(format!("x+{p}*y-1, x-1")), 1, &[&["1", "0"]]);
        assert_points(&beside(format!("x*(x-{p}), y")), 2, &[&["0", "0"], &[&p.to_string(), "0"]]);
        let swapped =
            format!("({p}*x-1)*(x-7), (x-7)*y+{p}*({p}*x-1), y*({p}*y-1)*(x-1), {p}*(x-7)*y");
        assert_points(&beside(swapped), 1, &[&[&inverse, "0"]]);
    }
}

#[test]
fn the_lagrange_system_finds_an_isolated_real_point_of_a_curve() {
    let curve = system("x,y", 2, "y^2-(x-2)^2*(x-3)");
    let lagrange = curve.lagrange(&curve.variables.linear_form(&[17, -5]), &mut Rng::new(1));
    let (budget, node) = (Budget::default(), [2, 0].map(Rational::from));
    let rur = solve(&lagrange, &budget).unwrap();
    let near =
        |point: Vec<Rational>| point.iter().zip(&node).all(|(a, b)| (a - b).abs() << 50u32 < 1);
    assert!(rur.real_points(64, &budget).unwrap().into_iter().any(|(_, point)| near(point)));
}

#[test]
fn roots_that_are_close_dyadic_or_huge_are_told_apart() {
    let tiny = format!("1/{}", Integer::from(3).pow(30));
    let q = format!("x*(x-{tiny})*(2*x-1)*(x+1)*(x-2^80)*(4*x+3)*(x^2+x+1)");
    let huge = Integer::from(2).pow(80).to_string();
    assert_points(
        &system("x", 1, &q),
        8,
        &[&["0"], &[&tiny], &["1/2"], &["-1"], &[&huge], &["-3/4"]],
    );
}

#[test]
fn dependent_equations_are_dropped() {
    let mut system = system("x,y", 2, "x*y-1, 0, x+y, 2*x*y+x+y-2, x^2");
    system.drop_dependent_equations();
    assert_eq!(system.to_msolve(), "x,y\n0\nx*y-1,\nx+y,\nx^2\n");
}

#[test]
fn abandoned_work_ends() {
    let names: Vec<_> = (0..10).map(|index| format!("x{index}")).collect();
    let run = |start: usize, length| {
        (start..start + length).map(|i| names[i % 10].as_str()).collect::<Vec<_>>().join("*")
    };
    let sums =
        (1..10).map(|length| (0..10).map(|start| run(start, length)).collect::<Vec<_>>().join("+"));
    let cyclic = system(
        &names.join(","),
        10,
        &format!("{},{}-1", sums.collect::<Vec<_>>().join(","), run(0, 10)),
    );
    let (sender, receiver) = std::sync::mpsc::channel();
    let budget = Budget::new(Some(Duration::from_millis(20)), None);
    let outcome = within(&budget, move |budget| {
        let outcome = solve(&cyclic, budget);
        sender.send(outcome.clone()).unwrap();
        outcome
    });
    assert_eq!(outcome, Err(Undecided::OutOfTime));
    assert_eq!(receiver.recv(), Ok(Err(Undecided::OutOfTime)));
}
