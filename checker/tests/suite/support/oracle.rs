//! Decides naively whether a certificate's points and steps prove its claim.
//!
//! It shares no method with the checker. It ignores witnesses and residues, and decides PSD by
//! dense elimination; it computes with fractions; and it finds roots with Descartes's rule of signs.

use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use sdpcert_format::certificate::*;
use sdpcert_format::problem::{Block, Entries, Position, Problem, Side};
use std::cmp::Ordering::{self, Equal, Greater, Less};

type Q = BigRational;
/// A polynomial over Q, which may stand for its value at α.
pub type Poly = Vec<Q>;

pub fn over_q(p: &Polynomial) -> Poly {
    add(&p.iter().map(|c| c.clone().into()).collect(), &Vec::new())
}

fn add(a: &Poly, b: &Poly) -> Poly {
    let coefficient = |i| a.get(i).into_iter().chain(b.get(i)).sum();
    let mut sum: Poly = (0..a.len().max(b.len())).map(coefficient).collect();
    while sum.pop_if(|c| c.is_zero()).is_some() {}
    sum
}

fn scale(a: &Poly, factor: &Q) -> Poly {
    add(&a.iter().map(|c| c * factor).collect(), &Vec::new())
}

fn subtract(a: &Poly, b: &Poly) -> Poly {
    add(a, &scale(b, &-Q::one()))
}

fn multiply(a: &Poly, b: &Poly) -> Poly {
    a.iter().rev().fold(Vec::new(), |sum, c| add(&[vec![Q::zero()], sum].concat(), &scale(b, c)))
}

fn modulo(a: &Poly, b: &Poly) -> Poly {
    if a.len() < b.len() {
        return a.clone();
    }
    let mut quotient = vec![Q::zero(); a.len() - b.len()];
    quotient.push(&a[a.len() - 1] / &b[b.len() - 1]);
    modulo(&subtract(a, &multiply(&quotient, b)), b)
}

fn gcd(a: &Poly, b: &Poly) -> Poly {
    if b.is_empty() { a.clone() } else { gcd(b, &modulo(a, b)) }
}

fn value(p: &Poly, x: &Q) -> Q {
    p.iter().rev().fold(Q::zero(), |sum, c| sum * x + c)
}

/// The sign changes of `(1 + x)^d p((a + b x) / (1 + x))`: 0 or 1 is the number of roots in (a, b).
fn descartes(p: &Poly, a: &Q, b: &Q) -> usize {
    let (mut sum, mut power) = (Vec::new(), vec![Q::one()]);
    for c in p.iter().rev() {
        sum = add(&multiply(&sum, &vec![a.clone(), b.clone()]), &scale(&power, c));
        power = multiply(&power, &vec![Q::one(), Q::one()]);
    }
    sum.retain(|c| !c.is_zero());
    sum.windows(2).filter(|pair| pair[0].is_positive() != pair[1].is_positive()).count()
}

/// The number of roots of a squarefree polynomial in the open interval.
pub fn count_roots(p: &Poly, a: &Q, b: &Q) -> usize {
    match descartes(p, a, b) {
        count @ 0..=1 => count,
        _ => {
            let middle = (a + b) / Q::from_integer(2.into());
            count_roots(p, a, &middle)
                + usize::from(value(p, &middle).is_zero())
                + count_roots(p, &middle, b)
        }
    }
}

pub fn is_squarefree(p: &Poly) -> bool {
    let derivative = (1..p.len()).map(|i| &p[i] * Q::from_integer(i.into())).collect();
    gcd(p, &derivative).len() == 1
}

/// The only root of `q` between `a` and `b`.
pub struct Alpha {
    q: Poly,
    a: Q,
    b: Q,
}

impl Alpha {
    pub fn new(q: &Polynomial, Interval { lower: a, upper: b }: &Interval) -> Option<Self> {
        let q = over_q(q);
        let clear = a < b && !value(&q, a).is_zero() && !value(&q, b).is_zero();
        (clear && is_squarefree(&q) && count_roots(&q, a, b) == 1).then(|| Self {
            q,
            a: a.clone(),
            b: b.clone(),
        })
    }

    pub fn sign(&self, p: &Poly) -> Ordering {
        let (p, mut a, mut b) = (modulo(p, &self.q), self.a.clone(), self.b.clone());
        if p.len() > 1 && count_roots(&gcd(&self.q, &p), &a, &b) > 0 {
            return Equal;
        }
        loop {
            let middle = (&a + &b) / Q::from_integer(2.into());
            let there = value(&self.q, &middle);
            if there.is_zero() || descartes(&p, &a, &b) == 0 {
                return value(&p, &middle).cmp(&Q::zero());
            }
            let end = if there.is_positive() == value(&self.q, &a).is_positive() {
                &mut a
            } else {
                &mut b
            };
            *end = middle;
        }
    }

    fn times(&self, a: &Poly, b: &Poly) -> Poly {
        modulo(&multiply(a, b), &self.q)
    }
}

/// A whole block-diagonal matrix, or a list of vectors.
type Dense = Vec<Vec<Poly>>;

/// Holds each number times `q0(α)²`, which is positive and clears all denominators.
struct Oracle<'a> {
    problem: &'a Problem,
    alpha: Alpha,
    q0: Poly,
    one: Poly,
    /// For each row of the whole matrix, whether its block is free.
    free: Vec<bool>,
}

/// Whether the claim follows from the points and the directions of the steps.
pub fn is_true(certificate: &Certificate) -> bool {
    let decide = || {
        let problem = certificate.subject.problem().ok()?;
        let alpha = Alpha::new(&certificate.rur.q, &certificate.rur.interval)?;
        let q0 = over_q(&certificate.rur.q0);
        let one = alpha.times(&q0, &q0);
        let rows = |block: &Block| vec![matches!(block, Block::Free(_)); block.size()];
        let free = problem.blocks.iter().flat_map(rows).collect();
        demand(alpha.sign(&one) == Greater)?;
        Oracle { problem: &problem, alpha, q0, one, free }.claim(certificate)
    };
    decide().is_some()
}

fn demand(fact: bool) -> Option<()> {
    fact.then_some(())
}

impl Oracle<'_> {
    fn claim(&self, certificate: &Certificate) -> Option<()> {
        let point = |side| self.point(side, certificate);
        let compare =
            |value: &Poly, bound| self.alpha.sign(&subtract(value, &scale(&self.one, bound)));
        match &certificate.claim {
            &Claim::Feasible { side, rank, max_rank } => {
                demand(point(side)?.0 == rank)?;
                if !max_rank {
                    return Some(());
                }
                let (face, signs) = self.steps(side, &certificate.steps)?;
                demand(face.len() == rank && !signs.contains(&Greater))
            }
            &Claim::Infeasible { side } => {
                let (_, signs) = self.steps(side, &certificate.steps)?;
                demand(signs.contains(&Less) && !signs.contains(&Greater))
            }
            Claim::Bounds { lower, upper } => {
                let mut sides = [Side::Matrix, Side::Lmi];
                if self.problem.objective.negated {
                    sides.reverse();
                }
                for (bound, side, wrong) in [(lower, sides[0], Less), (upper, sides[1], Greater)] {
                    if let Some(bound) = bound {
                        demand(compare(&point(side)?.1, bound) != wrong)?;
                    }
                }
                Some(())
            }
            Claim::Optimal { polynomial, interval } => {
                let (v, w) = (point(Side::Matrix)?.1, point(Side::Lmi)?.1);
                demand(self.alpha.sign(&subtract(&v, &w)) == Equal)?;
                demand(
                    compare(&v, &interval.lower) != Less && compare(&v, &interval.upper) != Greater,
                )?;
                demand(
                    interval.lower == interval.upper || Alpha::new(polynomial, interval).is_some(),
                )?;
                let p = over_q(polynomial);
                let term = |i: usize| {
                    let factors = (1..p.len()).map(|j| if j <= i { &v } else { &self.one });
                    factors.fold(vec![p[i].clone()], |product, factor| {
                        self.alpha.times(&product, factor)
                    })
                };
                let sum = (0..p.len()).fold(Vec::new(), |sum, i| add(&sum, &term(i)));
                demand(!p.is_empty() && self.alpha.sign(&sum) == Equal)
            }
        }
    }

    /// The rank and the reported value of a feasible point.
    fn point(&self, side: Side, certificate: &Certificate) -> Option<(usize, Poly)> {
        let objective = &self.problem.objective;
        let (matrix, v) = match side {
            Side::Matrix => {
                let x = self.matrix(&certificate.x.as_ref()?.values)?;
                for constraint in &self.problem.constraints {
                    let rhs = scale(&self.one, &constraint.rhs);
                    demand(
                        self.alpha.sign(&subtract(&self.trace(&constraint.matrix, &x)?, &rhs))
                            == Equal,
                    )?;
                }
                let v = self.trace(&objective.matrix, &x)?;
                (x, v)
            }
            Side::Lmi => self.combination(&certificate.y.as_ref()?.values, &objective.matrix)?,
        };
        let whole = self.whole();
        let rank = whole.len() - self.kernel(&matrix, whole)?.len();
        let constant = scale(&self.one, &objective.constant);
        Some((rank, if objective.negated { subtract(&constant, &v) } else { add(&constant, &v) }))
    }

    /// The last face, and the sign of each step's product.
    fn steps(&self, side: Side, steps: &[Step]) -> Option<(Dense, Vec<Ordering>)> {
        let (mut face, mut signs) = (self.whole(), Vec::new());
        for step in steps {
            let (s, product) = match (side, &step.direction) {
                (Side::Matrix, Direction::Multipliers(y)) => self.combination(y, &Vec::new())?,
                (Side::Lmi, Direction::Matrix(values)) => {
                    let s = self.matrix(values)?;
                    for constraint in &self.problem.constraints {
                        demand(self.alpha.sign(&self.trace(&constraint.matrix, &s)?) == Equal)?;
                    }
                    let product =
                        subtract(&Vec::new(), &self.trace(&self.problem.objective.matrix, &s)?);
                    (s, product)
                }
                _ => return None,
            };
            face = self.kernel(&s, face)?;
            signs.push(self.alpha.sign(&product));
        }
        Some((face, signs))
    }

    fn whole(&self) -> Dense {
        let unit = |i| (0..self.free.len()).map(|j| vec![Q::one(); usize::from(i == j)]).collect();
        (0..self.free.len()).filter(|&i| !self.free[i]).map(unit).collect()
    }

    /// If the form is PSD on the span of the basis, its kernel there, by Gram-Schmidt.
    fn kernel(&self, s: &Dense, mut basis: Dense) -> Option<Dense> {
        let times = |a: &Poly, b: &Poly| self.alpha.times(a, b);
        let dot = |u: &[Poly], v: &[Poly]| {
            u.iter().zip(v).fold(Vec::new(), |sum, (a, b)| add(&sum, &times(a, b)))
        };
        let form =
            |u: &[Poly], v: &[Poly]| dot(u, &s.iter().map(|row| dot(row, v)).collect::<Vec<_>>());
        while let Some(n) = basis.iter().position(|v| self.alpha.sign(&form(v, v)) == Greater) {
            let v = basis.remove(n);
            for u in &mut basis {
                let (vv, uv) = (form(&v, &v), form(u, &v));
                *u = u
                    .iter()
                    .zip(&v)
                    .map(|(u, v)| subtract(&times(&vv, u), &times(&uv, v)))
                    .collect();
            }
        }
        let vanishes =
            basis.iter().all(|u| basis.iter().all(|v| self.alpha.sign(&form(u, v)) == Equal));
        vanishes.then_some(basis)
    }

    fn number(&self, p: &Polynomial, denominator: &num_bigint::BigInt) -> Option<Poly> {
        demand(!denominator.is_zero())?;
        Some(scale(&self.alpha.times(&over_q(p), &self.q0), &Q::new(1.into(), denominator.clone())))
    }

    /// The places of an entry and of its mirror image in the whole matrix.
    fn places(&self, Position { block, row, column }: Position) -> Option<Vec<(usize, usize)>> {
        let shape = self.problem.blocks.get(block)?;
        demand(
            row.max(column) < shape.size() && (row == column || matches!(shape, Block::Psd(_))),
        )?;
        let offset: usize = self.problem.blocks[..block].iter().map(|block| block.size()).sum();
        let mut places = vec![(offset + row, offset + column), (offset + column, offset + row)];
        places.dedup();
        Some(places)
    }

    fn dense(&self, entries: Vec<(Position, Poly)>) -> Option<Dense> {
        let mut matrix = vec![vec![Vec::new(); self.free.len()]; self.free.len()];
        for (position, number) in entries {
            for (i, j) in self.places(position)? {
                matrix[i][j] = add(&matrix[i][j], &number);
            }
        }
        Some(matrix)
    }

    fn matrix(&self, values: &Values<Position>) -> Option<Dense> {
        let entry =
            |(position, p): &(Position, _)| Some((*position, self.number(p, &values.denominator)?));
        self.dense(values.entries.iter().map(entry).collect::<Option<_>>()?)
    }

    fn trace(&self, a: &Entries, x: &Dense) -> Option<Poly> {
        let mut sum = Vec::new();
        for (position, coefficient) in a {
            for (i, j) in self.places(*position)? {
                sum = add(&sum, &scale(&x[j][i], coefficient));
            }
        }
        Some(sum)
    }

    /// `sum y_k A_k - C`, if it is zero in the free blocks, and `b·y`.
    fn combination(&self, y: &Values<usize>, c: &Entries) -> Option<(Dense, Poly)> {
        let mut entries: Vec<_> =
            c.iter().map(|(position, c)| (*position, scale(&self.one, &-c))).collect();
        let mut product = Vec::new();
        for (k, p) in &y.entries {
            let (constraint, y_k) =
                (self.problem.constraints.get(*k)?, self.number(p, &y.denominator)?);
            entries
                .extend(constraint.matrix.iter().map(|(position, a)| (*position, scale(&y_k, a))));
            product = add(&product, &scale(&y_k, &constraint.rhs));
        }
        let s = self.dense(entries)?;
        demand((0..s.len()).all(|i| !self.free[i] || self.alpha.sign(&s[i][i]) == Equal))?;
        Some((s, product))
    }
}
