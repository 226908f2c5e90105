//! Valid files are edited as people slip. Each result is refused or warned of, or means what the naive reader says.

use crate::Random;
use crate::naive::{self, POINT, Value};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::ToPrimitive;
use sdpcert_format::problem::Block;
use sdpcert_format::read;
use sdpcert_format::sos::Terms;

const SEPARATORS: [&str; 4] = ["\n", ", ", "; ", " and "];
const WORDS: [&str; 10] = ["and", "or", "integer", "for all", "where", "is", "then", "x", "2", "0"];

fn linear(random: &mut Random) -> String {
    let mut text = random.pick(&["", "", "-"]).to_owned();
    for term in 0..=random.below(2) {
        text += if term > 0 { random.pick(&[" + ", " - "]) } else { "" };
        text += random.pick(&["", "", "2*", "3", "0*"]);
        text += random.pick(&["x", "y", "z"]);
    }
    text
}

fn constraint(random: &mut Random) -> String {
    let (relation, number) = (random.pick(&["=", "<=", ">="]), random.pick(&["0", "0", "1", "-2"]));
    match random.below(4) {
        0 => format!("{number} <= {} <= 5", linear(random)),
        1 => format!("{} {relation} {}", linear(random), linear(random)),
        _ => format!("{} {relation} {number}", linear(random)),
    }
}

fn slip(text: &str, random: &mut Random) -> String {
    let (old, new) = match random.below(4) {
        0 => (random.pick(&SEPARATORS), " ".to_owned()),
        1 => (" ", format!(" {} ", random.pick(&WORDS))),
        2 => (" ", random.pick(&["\n", "\n  "]).to_owned()),
        _ => ("\n", format!(" {}\n", random.pick(&WORDS))),
    };
    let places: Vec<_> = text.match_indices(old).map(|(place, _)| place).collect();
    let Some(&place) = places.get(random.below(places.len().max(1))) else { return text.into() };
    [&text[..place], &new, &text[place + old.len()..]].concat()
}

fn whole(value: BigRational) -> i128 {
    value.to_integer().to_i128().unwrap()
}

fn as_program(constraints: &str) -> Option<Vec<Value>> {
    let text = format!("lmi x, y, z\n{constraints}");
    let (model, ..) =
        read::model_and_warnings(text.as_bytes()).ok().filter(|read| read.2.is_empty())?;
    // A list, which the naive reader lacks, brings a legend.
    let problem = model.plain()?;
    let mut values = Vec::new();
    for (block, kind) in problem.blocks.iter().enumerate() {
        let mut rows = vec![0; kind.size()];
        let matrices = problem.constraints.iter().map(|row| &row.matrix).zip(POINT.map(|p| p.1));
        for (matrix, y) in matrices.chain([(&problem.objective.matrix, -1)]) {
            for (position, value) in matrix.iter().filter(|entry| entry.0.block == block) {
                rows[position.row] += y * whole(value.clone());
            }
        }
        values.extend(rows.into_iter().map(|value| (matches!(kind, Block::Free(_)), value)));
    }
    values.sort_by_key(|&(is_equation, _)| is_equation);
    Some(values)
}

fn as_polynomial(constraints: &str) -> Option<Vec<Value>> {
    let text = format!("x + y + z;\n{constraints}");
    let (sos, _) = read::polynomial_and_warnings(text.as_bytes(), &[])
        .ok()
        .filter(|read| read.1.is_empty())?;
    assert_eq!(sos.variables, POINT.map(|(name, _)| name), "{constraints}");
    let at_point = |terms: &Terms| -> i128 {
        let power = |(exponent, (_, value))| BigInt::from(value).pow(exponent);
        let term = |(monomial, value): &(Vec<u32>, BigRational)| {
            whole(value * monomial.iter().copied().zip(POINT).map(power).product::<BigInt>())
        };
        terms.iter().map(term).sum()
    };
    let inequalities = sos.inequalities.iter().map(|terms| (false, at_point(terms)));
    Some(inequalities.chain(sos.equalities.iter().map(|terms| (true, at_point(terms)))).collect())
}

#[test]
fn a_slip_is_refused_or_read_as_a_person_would() {
    const FILES: usize = 10_000;
    let (mut random, mut valid_read, mut slips_read) = (Random(1), 0, 0);
    for _ in 0..FILES {
        let mut valid = constraint(&mut random);
        for _ in 0..=random.below(2) {
            valid = valid + random.pick(&SEPARATORS) + &constraint(&mut random);
        }
        valid += "\n";
        let slipped = slip(&valid, &mut random);
        for (text, count) in [(&valid, &mut valid_read), (&slipped, &mut slips_read)] {
            for values in [as_program(text), as_polynomial(text)].into_iter().flatten() {
                assert_eq!(Some(values), naive::read(text), "{text:?}, from {valid:?}");
                *count += 1;
            }
        }
    }
    // Refusing everything would pass the comparison.
    assert!(valid_read > 2 * FILES * 98 / 100, "{valid_read} valid files were read");
    assert!(slips_read > 2 * FILES / 10, "{slips_read} slips were read");
}
