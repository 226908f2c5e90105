use num_rational::BigRational;
use num_traits::{One, Zero};
use sdpcert_format::gram::{Gram, Role};
use sdpcert_format::read::polynomial;
use sdpcert_format::sos::SosProblem;

fn question(text: &str) -> SosProblem {
    polynomial(text.as_bytes()).unwrap()
}

fn gram(text: &str) -> Gram {
    let gram = question(text).gram().unwrap();
    gram.problem.validate().unwrap();
    assert_eq!(gram.equations.len(), gram.problem.constraints.len());
    gram
}

#[test]
fn equations_compare_coefficients() {
    #[rustfmt::skip]
    let cases = [
        ("0", "psd X 1; X[1,1] = 0"),
        ("-2", "psd X 1; X[1,1] = -2"),
        ("x", "psd X 1; X[1,1] = 0; 0 = 1"),
        ("x^2 + 3x + 5", "psd X 2; X[1,1] = 5; 2*X[1,2] = 3; X[2,2] = 1"),
        ("u^4 - 2*u*x", "psd X 1; 0 = -2; X[1,1] = 1"),
        ("x - 1; multiplier x + 1", "psd X 2; X[1,1] = -1; 2*X[1,2] = 0; X[2,2] = 1"),
        ("x^2 + x; lower bound", "psd X1 2; free X2 1; maximise X2[1]; X1[1,1] + X2[1] = 0; 2*X1[1,2] = 1; X1[2,2] = 1"),
        ("1; multiplier 2x^2; lower bound", "psd X1 1; free X2 1; maximise X2[1]; X1[1,1] + 2*X2[1] = 2"),
        ("x; 1 - x^2 >= 0", "psd X1 2; psd X2 1; X1[1,1] + X2[1,1] = 0; 2*X1[1,2] = 1; X1[2,2] - X2[1,1] = 0"),
        ("x; 3x = 0", "psd X1 1; free X2 2; 3*X2[1] = 1; X1[1,1] + 3*X2[2] = 0"),
        ("x^2; x^3 >= 0; 0 = 0; degree 2", "psd X 1; X[1,1] = 1"),
    ];
    for (text, problem) in cases {
        let found = gram(text).problem;
        assert_eq!(found.to_string().trim_end().replace('\n', "; "), problem, "{text}");
        assert_eq!(sdpcert_format::read::problem(problem.as_bytes()).unwrap(), found);
    }
}

#[test]
fn only_monomials_whose_square_cannot_appear_are_dropped() {
    #[rustfmt::skip]
    let cases = [
        ("x^4 + 1", "1 x x^2"),
        ("x^8 + x^4", "x^2 x^3 x^4"),
        ("x^4*y^2 + x^2*y^4 - 3*x^2*y^2 + 1", "1 x*y x*y^2 x^2*y"),
        ("x^4 + y^4", "y^2 x*y x^2"),
        ("x^2; degree 12", "x"),
        ("x^4; lower bound", "1 x x^2"),
        ("(x - 1)*x; multiplier x^2 + x; degree 6", "x x^2"),
        ("y; y - x^2 >= 0; degree 2", "x"),
        ("-x; x^3 >= 0; degree 4", "1"),
    ];
    for (text, basis) in cases {
        let show = |monomial: &Vec<u32>| {
            question(text).show(&vec![(monomial.clone(), BigRational::one())])
        };
        let found: Vec<_> = gram(text).blocks[0].monomials.iter().map(show).collect();
        assert_eq!(found.join(" "), basis, "{text}");
    }
}

#[test]
fn other_blocks_have_all_monomials_within_the_degree() {
    let gram = gram("x + y; x^7 >= 0; x >= 0; x^2 = y; degree 6; lower bound");
    let blocks: Vec<_> =
        gram.blocks.iter().map(|block| (block.role, block.monomials.len())).collect();
    let expected =
        [(Role::Squares, 9), (Role::Inequality(1), 6), (Role::Equality(0), 15), (Role::Bound, 1)];
    assert_eq!(blocks, expected);
}

/// Every monomial that some square uses must survive, whatever cancels in the sum.
#[test]
fn the_monomials_of_any_squares_survive() {
    let monomials = ["1", "x", "y", "x^2", "x*y", "y^2", "x^3", "x^2*y"];
    for choice in 1..3usize.pow(8) {
        let signs = (0..8).map(|i| ["0", "2", "-1"][choice / 3usize.pow(i) % 3]);
        let root: Vec<_> =
            signs.zip(monomials).map(|(sign, monomial)| format!("{sign}*{monomial}")).collect();
        let root = root.join(" + ");
        let basis = gram(&format!("variables x, y\n({root})^2")).blocks.remove(0).monomials;
        let used = question(&format!("variables x, y\n{root}")).polynomial;
        assert!(used.iter().all(|(monomial, _)| basis.contains(monomial)), "{root}");
    }
}

#[test]
fn malformed_questions_are_refused() {
    let changes: [fn(&mut SosProblem); 10] = [
        |sos| sos.polynomial.reverse(),
        |sos| sos.polynomial[1].0 = sos.polynomial[0].0.clone(),
        |sos| sos.inequalities[0][0].0.push(0),
        |sos| sos.equalities[0][0].1 = BigRational::zero(),
        |sos| sos.multiplier[0].1 = BigRational::new_raw(1.into(), 0.into()),
        |sos| sos.multiplier.clear(),
        |sos| sos.variables[0] = "y".into(),
        |sos| sos.variables[0] = "x + 1".into(),
        |sos| sos.variables[0] = "\u{1b}".into(),
        |sos| sos.variables[0].clear(),
    ];
    for (index, change) in changes.iter().enumerate() {
        let mut sos = question("x^2 + y; x >= 0; y = 0");
        change(&mut sos);
        assert!(!sos.gram().unwrap_err().is_past_limit(), "{index}");
    }
}

#[test]
fn large_questions_are_refused() {
    let changes: [fn(&mut SosProblem); 4] = [
        |sos| sos.degree = u32::MAX,
        |sos| sos.polynomial[0].0 = vec![u32::MAX; 2],
        |sos| sos.degree = 200,
        |sos| sos.inequalities = vec![question("2^70000*x*y").polynomial; 100],
    ];
    for (index, change) in changes.iter().enumerate() {
        let mut sos = question("x*y");
        change(&mut sos);
        assert!(sos.gram().unwrap_err().is_past_limit(), "{index}");
    }
    assert_eq!(gram("(1 + a + b + c + d + f + g + h + i)^4").blocks[0].monomials.len(), 45);
    assert_eq!(gram("(1 + x + y + z)^12").blocks[0].monomials.len(), 84);
}

#[test]
fn a_gram_problem_is_refused_just_past_its_size() {
    let with = |count: usize| {
        let inequalities = vec![question("2^70000*x*y").polynomial; count];
        sdpcert_format::certificate::Subject::Sos(SosProblem { inequalities, ..question("x*y") })
    };
    // Each costs the square of its 1,096 words, and 83 of those fit in 10^8.
    assert!(with(83).problem().is_ok());
    assert!(with(84).problem().unwrap_err().is_past_limit());
}
