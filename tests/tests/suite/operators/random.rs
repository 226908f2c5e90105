//! Seeded statements, against random matrices that obey their relations.

use super::{answer, search};
use sdpcert::{Goal, Options};
use sdpcert_tests::generate::Random;
use sdpcert_tests::quantum::decimal;

/// Two parties of two letters each act on the factors of a space of this dimension squared.
const SIDE: usize = 3;
const NAMES: [&str; 4] = ["a", "b", "c", "d"];

/// Products of letters with their coefficients.
type Polynomial = Vec<(i64, Vec<usize>)>;

fn polynomial(random: &mut Random, letters: usize, terms: usize) -> Polynomial {
    let mut term =
        |_| (random.integer(3), (0..1 + random.below(2)).map(|_| random.below(letters)).collect());
    (0..terms).map(&mut term).collect()
}

/// The text of a polynomial, and that of its adjoint.
fn texts(p: &Polynomial) -> [String; 2] {
    [false, true].map(|is_reversed| {
        let terms = p.iter().map(|(c, word)| {
            let mut names = Vec::from_iter(word.iter().map(|&letter| NAMES[letter]));
            if is_reversed {
                names.reverse();
            }
            format!("({c})*{}", names.join("*"))
        });
        format!("({})", Vec::from_iter(terms).join(" + "))
    })
}

/// `<ψ, p ψ>` for a random state, and projectors onto random lines or their complements; or for their reflections.
fn sample(p: &Polynomial, are_projectors: bool, random: &mut Random) -> f64 {
    let mut unit = |size| {
        let entries = Vec::from_iter((0..size).map(|_| random.integer(1000) as f64 + 0.5));
        let length = entries.iter().map(|x| x * x).sum::<f64>().sqrt();
        Vec::from_iter(entries.iter().map(|x| x / length))
    };
    let (lines, state) = (NAMES.map(|_| unit(SIDE)), unit(SIDE * SIDE));
    let entry = |letter: usize, j: usize, k: usize| {
        let (line, one) = (&lines[letter], f64::from(u8::from(j == k)));
        let projector = if line[0] > 0.0 { line[j] * line[k] } else { one - line[j] * line[k] };
        if are_projectors { projector } else { 2.0 * projector - one }
    };
    let times = |vector: Vec<f64>, &letter: &usize| {
        let stride = if letter < 2 { SIDE } else { 1 };
        let image = |n: usize| {
            (0..SIDE)
                .map(|k| {
                    entry(letter, n / stride % SIDE, k)
                        * vector[n - n / stride % SIDE * stride + k * stride]
                })
                .sum()
        };
        (0..SIDE * SIDE).map(image).collect()
    };
    let term = |(c, word): &(i64, Vec<usize>)| {
        *c as f64
            * word
                .iter()
                .rev()
                .fold(state.clone(), times)
                .iter()
                .zip(&state)
                .map(|(x, y)| x * y)
                .sum::<f64>()
    };
    p.iter().map(term).sum()
}

#[test]
fn no_matrices_beat_a_proved_bound() {
    for seed in 0..12 {
        let (random, are_projectors) = (&mut Random::new(seed), seed % 2 == 0);
        let p = polynomial(random, 4, 7);
        let (kind, [text, adjoint]) =
            (if are_projectors { "projectors" } else { "observables" }, texts(&p));
        let text = format!("{kind} a, b | c, d; minimise ({text} + {adjoint})/2");
        let answer = answer(&text, Goal::Bounds { tolerance: 1e-4 });
        let [lower, upper] = ["lower", "upper"].map(|end| decimal(&answer[end]).unwrap());
        assert!(upper - lower <= 1e-4 * lower.abs().max(1.0), "{text}: {answer}");
        let least =
            (0..2000).map(|_| sample(&p, are_projectors, random)).fold(f64::INFINITY, f64::min);
        assert!(lower <= least + 1e-9, "{text}: {least} is below {lower}");
    }
}

/// `p* p` is a square. So is `(p² + p*²)/2` for numbers, and for operators only if `p` is self-adjoint.
#[test]
fn a_square_is_proved_and_its_commutative_twin_never_is() {
    let mut refuted = 0;
    for seed in 0..12 {
        let mut p = polynomial(&mut Random::new(seed), 2, 3);
        p.push((7, vec![0, 1]));
        let [text, adjoint] = texts(&p);
        assert_eq!(
            answer(&format!("operators a, b; {adjoint}*{text} >= 0"), Goal::default())["claim"],
            "holds",
            "{text}"
        );
        let twin = format!("{text}^2 + {adjoint}^2 >= 0");
        assert_eq!(
            answer(&format!("operators a | b; {twin}"), Goal::default())["claim"],
            "holds",
            "{twin}"
        );
        let proved = search(&format!("operators a, b; {twin}"), &Options::default()).unwrap();
        refuted += usize::from(proved.conclusion.claim_name() == "fails");
    }
    assert_eq!(refuted, 12);
}
