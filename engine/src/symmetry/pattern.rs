//! Colours the diagonal and the entries that the data use, in time linear in the data.
//!
//! Most programs have no symmetry, and show that here, before any dense matrix is formed.

use super::colouring::{Colouring, Dice, unordered};
use super::data::{Data, triangle};
use crate::budget::{Budget, OutOfTime};
use crate::exact::{Number, Prime, Symmetric};
use std::ops::Range;

/// Colours that go on splitting for longer are creeping along a chain, which will leave little
/// symmetry, and would take quadratic time.
const MOST_ROUNDS: usize = 16;
/// The rows that are compared by their walks. Two alike are enough to go on.
const SAMPLED_ROWS: usize = 12;
/// The steps of those walks. There and back, they reach the short cycles of any sparse graph.
const WALK_STEPS: usize = 12;

/// The coloured entries, and the equations in them modulo a prime.
pub struct Pattern {
    /// The whole diagonal, and then the other entries of the upper triangle that the data use.
    pub places: Vec<(usize, usize)>,
    /// The colour of each.
    pub colouring: Colouring,
    /// The class of each equation. Those of one class are proportional on the matrices that are
    /// constant on each colour. One that all those meet has none, and nor has a repetition.
    pub classes: Vec<Option<usize>>,
    /// The terms of each equation, by place. The right side is at the place after the last.
    equations: Vec<Vec<(usize, u64)>>,
    prime: Prime,
}

impl Pattern {
    /// Colours by the objective and by the kinds of the blocks.
    pub fn new(data: &Data, dice: &mut Dice) -> Self {
        let (size, matrices) = (data.size(), || data.a.iter().chain([data.c]));
        let mut places: Vec<_> = (0..size).map(|i| (i, i)).collect();
        places.extend(matrices().flat_map(Symmetric::places).filter(|(i, j)| i != j));
        places[size..].sort();
        places.dedup();
        let starts: Vec<_> =
            (0..=size).map(|i| size + places[size..].partition_point(|at| at.0 < i)).collect();
        let place = |(i, j): (usize, usize)| match i == j {
            true => i,
            false => starts[i] + places[starts[i]..starts[i + 1]].partition_point(|at| at.1 < j),
        };

        let field = data.a.iter().find_map(Symmetric::field);
        let field = field.or(data.b.iter().find_map(Number::field));
        let (prime, root) = field.map_or((Prime::FIRST, 0), |field| field.embedding());
        let equation = |(a, b): (&Symmetric, &Number)| {
            let terms = a.0.iter().map(|(at, value)| (place(*at), value));
            let terms = terms.chain((!b.is_zero()).then_some((places.len(), b)));
            terms.map(|(place, value)| (place, value.residue(prime, root))).collect()
        };
        let equations = data.a.iter().zip(data.b).map(equation).collect();

        let mut marks = vec![0; places.len()];
        for (rows, kind) in data.blocks.iter().zip(&data.kinds) {
            marks[rows.clone()].fill(kind + 1);
        }
        let mut colouring = Colouring::by(&marks);
        let base = dice.residues(1, prime)[0];
        marks.fill(0);
        data.c.0.iter().for_each(|(at, c)| marks[place(*at)] = fingerprint(c, prime, base));
        colouring.refine(&marks);
        Self { places, colouring, classes: Vec::new(), equations, prime }
    }

    /// Forgets each equation that is a multiple of an earlier one, which would stand out otherwise.
    pub fn drop_repetitions(&mut self, dice: &mut Dice) {
        let (classes, _) = self.compare(|place| place, self.places.len(), dice);
        let mut seen = vec![false; classes.count];
        for (k, equation) in self.equations.iter_mut().enumerate() {
            if std::mem::replace(&mut seen[classes.of(k)], true) {
                equation.clear();
            }
        }
    }

    /// Refines until nothing is split, and says whether that may leave at most so many colours in
    /// the whole upper triangles.
    pub fn settle(
        &mut self,
        data: &Data,
        most: usize,
        dice: &mut Dice,
        budget: &Budget,
    ) -> Result<bool, OutOfTime> {
        for _ in 0..MOST_ROUNDS {
            budget.check()?;
            let is_split = self.split_by_neighbours(data.size(), dice);
            if self.least_colours(&data.blocks) > most {
                break;
            }
            if !(self.split_by_equations(dice) || is_split) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether some rows of a block that have one colour also have the same closed walks. The rows
    /// of a regular graph all have one colour, however little symmetry it has.
    pub fn has_like_rows(&self, block: &Range<usize>, dice: &mut Dice) -> bool {
        let mut rows: Vec<_> = block.clone().collect();
        rows.sort_by_key(|&i| self.colouring.of(i));
        let alike = rows.chunk_by(|&i, &j| self.colouring.of(i) == self.colouring.of(j));
        let rows = alike.max_by_key(|rows| rows.len()).unwrap_or_default();
        if rows.len() < SAMPLED_ROWS * SAMPLED_ROWS {
            return true;
        }
        let (weights, mut seen) = (dice.words(self.colouring.count), Vec::new());
        let shares = rows.chunks_exact(rows.len() / SAMPLED_ROWS);
        shares.zip(dice.words(SAMPLED_ROWS)).any(|(share, word)| {
            let walks = self.closed_walks(share[word as usize % share.len()], block, &weights);
            let is_known = seen.contains(&walks);
            seen.push(walks);
            is_known
        })
    }

    /// A diagonal entry of a high power of the matrix with these values for the colours.
    fn closed_walks(&self, row: usize, block: &Range<usize>, values: &[u64]) -> u64 {
        let mut x = vec![0; block.end];
        x[row] = 1;
        for _ in 0..WALK_STEPS {
            let mut next = vec![0; block.end];
            for (&(i, j), &colour) in self.places.iter().zip(&self.colouring.colours) {
                if block.contains(&i) {
                    add_product(&mut next[i], values[colour as usize] | 1, x[j]);
                    add_product(&mut next[j], values[colour as usize] | 1, x[i]);
                }
            }
            x = next;
        }
        x.iter().fold(0, |sum, x| sum.wrapping_add(x.wrapping_mul(*x)))
    }

    /// Any two colours of rows in one block meet in a colour of their own.
    fn least_colours(&self, blocks: &[Range<usize>]) -> usize {
        let (mut seen, mut pairs) = (0, 0);
        for rows in blocks {
            let now = rows.clone().map(|i| self.colouring.of(i) + 1).fold(seen, usize::max);
            pairs += triangle(now - std::mem::replace(&mut seen, now));
        }
        pairs.max(self.colouring.count)
    }

    /// Marks each diagonal entry by the colours in its row, and each other by those at its ends.
    fn split_by_neighbours(&mut self, size: usize, dice: &mut Dice) -> bool {
        let (colouring, mut marks) = (&self.colouring, vec![0; self.places.len()]);
        let values = dice.words(colouring.count);
        for (place, &(i, j)) in self.places.iter().enumerate().skip(size) {
            let (own, ends) = (values[colouring.of(place)], [i, j].map(|end| colouring.of(end)));
            add_product(&mut marks[i], own, values[ends[1]]);
            add_product(&mut marks[j], own, values[ends[0]]);
            marks[place] = unordered(ends[0], ends[1]);
        }
        self.colouring.refine(&marks)
    }

    /// Marks the entries by the sum of each class of equations, once those are scaled alike.
    fn split_by_equations(&mut self, dice: &mut Dice) -> bool {
        let (colouring, prime) = (&self.colouring, self.prime);
        let (classes, scales) = self.compare(|place| colouring.of(place), colouring.count, dice);
        let weights = dice.residues(classes.count, prime);
        let mut marks = vec![0; self.places.len() + 1];
        for (k, terms) in self.equations.iter().enumerate() {
            let weight = prime.mul(weights[classes.of(k)], scales[k]);
            for &(place, value) in terms {
                marks[place] = prime.add(marks[place], prime.mul(weight, value));
            }
        }
        let class = |(k, &scale): (usize, &u64)| (scale != 0).then(|| classes.of(k));
        self.classes = scales.iter().enumerate().map(class).collect();
        self.colouring.refine(&marks)
    }

    /// Which equations are proportional on the matrices that are constant on some colours, and
    /// factors that make them equal there. The factor is 0 for one that vanishes there.
    fn compare(
        &self,
        colour: impl Fn(usize) -> usize,
        count: usize,
        dice: &mut Dice,
    ) -> (Colouring, Vec<u64>) {
        let prime = self.prime;
        let colour = |place| if place < self.places.len() { colour(place) } else { count };
        let [first, second] = [(); 2].map(|()| {
            let x = dice.residues(count + 1, prime);
            let at_x = |terms: &Vec<(usize, u64)>| {
                prime.dot(terms.iter().map(|&(place, value)| (value, x[colour(place)])))
            };
            self.equations.iter().map(at_x).collect::<Vec<_>>()
        });
        let scales = inverses(&first, prime);
        let ratios: Vec<_> = second.iter().zip(&scales).map(|(a, b)| prime.mul(*a, *b)).collect();
        (Colouring::by(&ratios), scales)
    }
}

fn add_product(sum: &mut u64, a: u64, b: u64) {
    *sum = sum.wrapping_add(a.wrapping_mul(b));
}

/// A mark that equal numbers share. Unlike a residue, it takes no division.
fn fingerprint(number: &Number, prime: Prime, base: u64) -> u64 {
    let denominator = prime.reduce(&number.denominator().into());
    let horner = |sum, c| prime.add(prime.mul(sum, base), prime.reduce(c));
    number.numerators().iter().fold(denominator, horner)
}

/// The inverse of each residue, and 0 for 0, by one inversion of their product (Montgomery).
fn inverses(residues: &[u64], prime: Prime) -> Vec<u64> {
    let mut product = 1;
    let before = |&residue: &u64| {
        let next = prime.mul(product, residue.max(1));
        std::mem::replace(&mut product, next)
    };
    let mut inverses: Vec<_> = residues.iter().map(before).collect();
    let mut rest = prime.inverse(product);
    for (inverse, &residue) in inverses.iter_mut().zip(residues).rev() {
        *inverse = if residue == 0 { 0 } else { prime.mul(*inverse, rest) };
        rest = prime.mul(rest, residue.max(1));
    }
    inverses
}
