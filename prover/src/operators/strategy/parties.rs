//! The shape that a numerical strategy has from the start, so that most hypotheses hold by themselves.

use crate::operators::fact::{Fact, Subject};
use crate::operators::hermitian::Hermitian;
use crate::operators::polynomial::Polynomial;
use crate::operators::problem::Problem;
use crate::operators::word::{Letter, Word};
use sdpcert_engine::exact::{Number, components};

/// Each party has a factor of a tensor product to itself.
pub struct Parties {
    /// The party of each letter. Those of the qubits come first.
    pub of: Vec<usize>,
    pub count: usize,
    pub spectra: Vec<Spectrum>,
    /// For each letter, the earlier ones that a hypothesis makes orthogonal projectors to it.
    pub orthogonal: Vec<Vec<usize>>,
    /// The hypotheses that the shape does not settle.
    pub others: Vec<Fact>,
}

/// Where the eigenvalues of a letter lie, by its declaration or by hypotheses about it alone.
#[derive(Clone, Default)]
pub struct Spectrum {
    pub ends: [Option<Number>; 2],
    /// Whether they lie at the ends.
    pub is_discrete: bool,
}

impl Spectrum {
    fn two(lower: i64) -> Self {
        Self { ends: [lower, 1].map(|end| Some(end.into())), is_discrete: true }
    }

    pub fn is_bounded(&self) -> bool {
        self.ends.iter().all(Option::is_some)
    }

    /// The end that is nearest to a number, unless the number itself is allowed.
    pub fn end(&self, value: f64) -> Option<&Number> {
        match &self.ends {
            [Some(lower), Some(upper)] if self.is_discrete => {
                Some(if 2.0 * value < lower.to_f64() + upper.to_f64() { lower } else { upper })
            }
            [Some(lower), _] if value <= lower.to_f64() => Some(lower),
            [_, Some(upper)] if value >= upper.to_f64() => Some(upper),
            _ => None,
        }
    }

    /// The nearest matrix that has it.
    pub fn project(&self, matrix: Hermitian) -> Hermitian {
        match self.ends {
            [None, None] => matrix,
            _ => matrix.map(|value| self.end(value).map_or(value, Number::to_f64)),
        }
    }
}

impl Parties {
    pub fn new(problem: &Problem) -> Self {
        let (alphabet, mut others) = (&problem.alphabet, problem.facts[1..].to_vec());
        others.retain(|fact| fact.subject != Subject::Vector);
        let spectrum = |x| match alphabet.is_involution(x) || take(&mut others, &[x, x], &[]) {
            true => Spectrum::two(-1),
            false if take(&mut others, &[x, x], &[x]) => Spectrum::two(0),
            false => Spectrum {
                ends: [true, false].map(|is_lower| take_end(&mut others, x, is_lower)),
                is_discrete: false,
            },
        };
        let spectra = alphabet.letters().map(spectrum).collect();
        let later = |x| {
            (x + 1..alphabet.letters().end)
                .take_while(move |&y| alphabet.group(x) == alphabet.group(y))
        };
        let pairs = alphabet.letters().flat_map(|x| later(x).map(move |y| (x, y)));
        let mut unsettled = others.clone();
        let tied = pairs
            .clone()
            .filter(|&(x, y)| alphabet.is_pauli(x) || !take(&mut unsettled, &[x, y], &[y, x]));
        let parties =
            components(tied.map(|(x, y)| (usize::from(x), usize::from(y))), alphabet.size());
        let mut of = vec![0; alphabet.size()];
        for (party, letters) in parties.iter().enumerate() {
            letters.iter().for_each(|&letter| of[letter] = party);
        }
        for (x, y) in pairs.filter(|&(x, y)| of[usize::from(x)] != of[usize::from(y)]) {
            take(&mut others, &[x, y], &[y, x]);
        }
        let is_orthogonal = |x: Letter, y: Letter| {
            let [x, y] = [x, y].map(|letter| {
                Polynomial::from_iter(
                    [Word::ONE, Word::real(&[letter])].map(|word| (word, Number::ONE)),
                )
            });
            let products = [x.times(&y, alphabet), y.times(&x, alphabet)];
            others.iter().any(|fact| products.iter().any(|p| says_zero(fact, p)))
        };
        let earlier = |y: Letter| {
            let together =
                (0..y).filter(|&x| of[usize::from(x)] == of[usize::from(y)] && !others.is_empty());
            together.filter(|&x| is_orthogonal(x, y)).map(usize::from).collect()
        };
        let orthogonal = alphabet.letters().map(earlier).collect();
        Self { of, count: parties.len(), spectra, orthogonal, others }
    }
}

/// Takes out the hypothesis that two words are equal, and says whether there is one.
fn take(hypotheses: &mut Vec<Fact>, a: &[Letter], b: &[Letter]) -> bool {
    let difference = Polynomial::from(Word::real(a)).minus(&Word::real(b).into());
    let place = hypotheses.iter().position(|fact| says_zero(fact, &difference));
    place.map(|place| hypotheses.remove(place)).is_some()
}

/// Whether a fact is the equation `p = 0` between operators, for a `p` whose last coefficient is 1 or -1.
fn says_zero(fact: &Fact, p: &Polynomial) -> bool {
    let factor =
        p.0.last_key_value().map(|(word, c)| &fact.p.coefficient(word) * c).unwrap_or_default();
    fact.is_equation_of(Subject::Operator) && !factor.is_zero() && fact.p == p.map(|c| c * &factor)
}

/// Takes out a hypothesis that bounds a letter from one side by a number, and returns that.
fn take_end(hypotheses: &mut Vec<Fact>, letter: Letter, is_lower: bool) -> Option<Number> {
    let word = Word::real(&[letter]);
    let is_it = |Fact { p, condition, subject }: &Fact| {
        let is_linear = p.0.keys().all(|each| *each == word || *each == Word::ONE);
        let slope =
            p.0.get(&word)
                .filter(|_| is_linear && condition.is_signed() && *subject == Subject::Operator);
        slope.is_some_and(|slope| slope.sign().is_gt() == is_lower)
    };
    let p = hypotheses.remove(hypotheses.iter().position(is_it)?).p;
    Some(&-&p.coefficient(&Word::ONE) * &p.coefficient(&word).inverse()?)
}
