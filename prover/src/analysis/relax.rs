//! Refutes a case by the polynomial search, with a variable for each function and some facts that
//! hold everywhere. That takes what no finite cover can: periodic terms on the whole line, and
//! inequalities that are sharp along a curve.

use super::cell::{Accuracy, Book, Cell};
use super::cover::Cover;
use super::ledger::{Claim, DENIAL, Known, Part};
use super::poly::{Monomial, Poly};
use super::space::Space;
use super::tableau::Case;
use super::turn::Turn;
use sdpcert_kernel::proof::{Condition, Reason};
use sdpcert_kernel::question::Elementary::{self, Atan, Cos, Exp, Log, Sin};
use sdpcert_kernel::question::Function;
use std::collections::BTreeSet;

/// The most exponentials, or angles, between any two of which facts are added.
const MOST_RELATED: usize = 8;
/// Angles are written out as multiples of one another up to this.
const GREATEST_MULTIPLE: i32 = 6;

/// Which facts are added. Few facts make a small search.
#[derive(Clone, Copy, PartialEq)]
enum Level {
    /// Signs and addition formulas.
    Laws,
    /// Tangents of `exp`, and chords of the circle.
    Tangents,
    /// Bounds of the fourth order.
    Curves,
}

/// `value = exp(exponent)`, as an exponential or a logarithm of the case says.
struct Growth {
    exponent: Poly,
    value: Poly,
    /// The variable for `exp(exponent)`, and that it is the value, unless that is plain.
    variable: usize,
    equation: Option<Known>,
}

struct Relaxation<'b, 'a> {
    cell: Cell<'b, 'a>,
    facts: Vec<Known>,
    /// Bounds that were supposed, each about its variable. Those that are used are proved then.
    owed: Vec<(usize, Known)>,
}

/// An absurdity.
pub fn refute(book: &mut Book, case: &Case, turn: &Turn) -> Option<Known> {
    let mut counts = BTreeSet::new();
    [Level::Laws, Level::Tangents, Level::Curves].into_iter().find_map(|level| {
        let cell = Cell::new(book, Accuracy::ROUGH, None).on(
            &case.facts,
            &Default::default(),
            &Default::default(),
        );
        let mut relaxation = Relaxation { cell, facts: Vec::new(), owed: Vec::new() };
        relaxation.gather(case, level);
        (counts.insert(relaxation.facts.len()) || level == Level::Curves).then_some(())?;
        relaxation.search(case, turn)
    })
}

impl Relaxation<'_, '_> {
    fn search(mut self, case: &Case, turn: &Turn) -> Option<Known> {
        let (book, goal) = (&mut *self.cell.book, case.goal.map(|goal| goal.1));
        let given =
            case.facts.iter().chain(case.equations.values()).filter(|&&fact| Some(fact) != goal);
        self.facts.extend(given.copied().chain(goal));
        let mut stated = Vec::new();
        for &known in self.facts.iter().rev() {
            let literal = book.ledger.literal(&book.ledger.claim(known).clone()).0;
            if stated.iter().all(|&(_, other)| other != literal) {
                stated.insert(0, (known, literal));
            }
        }
        let builder = &mut book.ledger.builder;
        let facts = stated.iter().map(|each| builder.fact(each.1)).collect::<Option<_>>()?;
        let inference = (turn.refute)(facts, &turn.effort, builder)?;
        stated.retain(|each| builder.inference(inference).clause.contains(&!each.1));
        let used = Vec::from_iter(stated.into_iter().map(|each| each.0));
        let mut absurd = book.ledger.clash(&used, Some(inference));
        for &(variable, supposed) in &self.owed {
            if book.ledger.rests_on(absurd, supposed) {
                let opposite = book.ledger.discharge(supposed, absurd);
                let case = Case { facts: vec![opposite], ..Case::default() };
                let space = &Space::new(&book.ledger, &case, Some(variable))?;
                absurd =
                    Cover { book, space, accuracy: Accuracy::ROUGH, obstacle: None }.refute()?;
            }
        }
        Some(absurd)
    }

    fn gather(&mut self, case: &Case, level: Level) {
        let ledger = &self.cell.book.ledger;
        let variables = ledger.closure(case.facts.iter().map(|&fact| ledger.poly(fact)));
        let terms = variables
            .iter()
            .filter(|v| !case.equations.contains_key(v))
            .filter_map(|&v| Some((v, ledger.term(v)?)));
        let (terms, mut growths, mut angles, mut rising) =
            (Vec::from_iter(terms), Vec::new(), BTreeSet::new(), Vec::new());
        for (v, term) in terms {
            let p = term.arguments.first().cloned().unwrap_or_default();
            let facts = match term.function {
                Some(Function::Reciprocal) => vec![self.cell.reciprocal_equation(v, &p)],
                Some(Function::Root(k)) => {
                    vec![self.cell.root_equation(v, k, &p), self.axiom(v, 1)]
                }
                Some(Function::Isolated(_)) => vec![self.axiom(v, 0)],
                Some(Function::Elementary(f)) => {
                    growths.extend(self.growth(v, f, &p));
                    angles.extend(matches!(f, Sin | Cos).then(|| p.clone()));
                    rising.extend(matches!(f, Exp | Log | Atan).then_some((f, v)));
                    self.bounds(v, f, &p, level)
                }
                _ => Vec::new(),
            };
            self.facts.extend(facts.into_iter().flatten());
            if self.cell.book.ledger.is_constant(&Poly::variable(v)) {
                let sides = [Poly::variable(v), -&Poly::variable(v)];
                self.facts.extend(
                    sides
                        .iter()
                        .filter_map(|side| Some(self.cell.at_least(side, &Monomial::default())?.1)),
                );
            }
        }
        for (&(f, v), &(g, w)) in pairs(&rising).filter(|_| level == Level::Laws) {
            self.facts.extend((f == g).then(|| self.cell.law(&[v, w])).flatten());
        }
        let zero = self.cell.book.ledger.apply(Exp, &Poly::default());
        let equation =
            self.cell.prove(&(&Poly::variable(zero) - &Poly::number(1)), Condition::Zero);
        growths.push(Growth {
            exponent: Poly::default(),
            value: Poly::number(1),
            variable: zero,
            equation,
        });
        self.relate_growths(&growths, level);
        self.relate_angles(angles, level);
    }

    fn axiom(&mut self, variable: usize, index: usize) -> Option<Known> {
        self.cell.invoke(Reason::Axiom { variable, index })
    }

    /// Facts about `v = f(p)` alone.
    fn bounds(&mut self, v: usize, f: Elementary, p: &Poly, level: Level) -> Vec<Option<Known>> {
        let mut facts = match f {
            Exp => vec![self.cell.law(&[v])],
            Sin | Cos => self.cell.unit_bounds(v, p).into_iter().flatten().map(Some).collect(),
            Log | Atan => Vec::new(),
        };
        let indices: &[usize] = match (f, level) {
            (Sin | Cos | Atan, Level::Curves) => &[2, 3, 4, 5],
            (Atan, Level::Tangents) => &[2, 3],
            _ => &[],
        };
        facts.extend(indices.iter().map(|&index| self.axiom(v, index)));
        facts
    }

    fn growth(&mut self, v: usize, f: Elementary, p: &Poly) -> Option<Growth> {
        match f {
            Exp => Some(Growth {
                exponent: p.clone(),
                value: Poly::variable(v),
                variable: v,
                equation: None,
            }),
            Log => {
                let variable = self.cell.book.ledger.apply(Exp, &Poly::variable(v));
                let equation = Some(self.cell.law(&[v, variable])?);
                Some(Growth { exponent: Poly::variable(v), value: p.clone(), variable, equation })
            }
            _ => None,
        }
    }

    /// A fact about the variables of some growths, with their values in place of those.
    fn valued(&mut self, known: Known, growths: &[&Growth]) -> Option<Known> {
        let mut sum = self.cell.sum(self.cell.book.ledger.poly(known));
        for growth in growths {
            growth.equation.map_or(Some(()), |equation| {
                self.cell.substitute(&mut sum, growth.variable, equation)
            })?;
        }
        let mut valued = self.cell.sum(sum.rest);
        self.cell.subtract(&mut valued, &Poly::number(1), known)?;
        for growth in growths {
            growth.equation.map_or(Some(()), |equation| {
                self.cell.substitute(&mut valued, growth.variable, equation)
            })?;
        }
        match self.cell.book.ledger.condition(known)? {
            Condition::Zero => self.cell.zero(valued),
            _ => self.cell.nonnegative(valued),
        }
    }

    fn relate_growths(&mut self, growths: &[Growth], level: Level) {
        for (n, a) in growths.iter().enumerate().take(MOST_RELATED) {
            for b in growths[n..].iter().filter(|b| !b.exponent.is_zero()) {
                let (sum, product) = (&a.exponent + &b.exponent, &a.value * &b.value);
                for c in growths {
                    let law = if c.exponent == sum {
                        self.cell
                            .law(&[a.variable, b.variable, c.variable])
                            .and_then(|law| self.valued(law, &[a, b, c]))
                    } else if c.value == product {
                        self.cell.law(&Vec::from_iter(
                            [a, b, c].iter().flat_map(|each| each.exponent.variables()),
                        ))
                    } else {
                        None
                    };
                    self.facts.extend(law);
                }
            }
            // `exp(log p) = p`, if the case has that exponential; and `log(exp p) = p`.
            let is_exponential = |b: &&Growth| b.equation.is_none();
            if growths.iter().filter(is_exponential).any(|b| b.variable == a.variable) {
                self.facts.extend(a.equation);
            }
            for b in growths
                .iter()
                .filter(is_exponential)
                .filter(|b| a.equation.is_some() && b.value == a.value)
            {
                self.facts.extend(
                    self.cell.law(&Vec::from_iter(
                        [b.variable].into_iter().chain(a.exponent.variables()),
                    )),
                );
            }
        }
        for (a, b) in
            pairs(growths).filter(|(a, b)| level != Level::Laws && a.exponent != b.exponent)
        {
            let bound = self.ratio_bound(a, b, level == Level::Curves);
            self.facts.extend(bound);
        }
    }

    /// For `z = a / b = exp(d)`: the tangent `z >= 1 + d`, or Padé's `(z - 1)(z + 5) >= 2 d (2 z + 1)`;
    /// times a power of `b`.
    fn ratio_bound(&mut self, a: &Growth, b: &Growth, is_close: bool) -> Option<Known> {
        let ledger = &mut self.cell.book.ledger;
        let difference = &a.exponent - &b.exponent;
        let (name, definition) = ledger.name(&difference);
        let (d, one) = (Poly::variable(name), Poly::number(1));
        let ratio = ledger.apply(Exp, &d);
        let is_close = is_close && !ledger.is_constant(&d);
        // The bound for `z = x / y`, times `y` or its square.
        let form = |x: &Poly, y: &Poly, d: &Poly| match is_close {
            true => {
                &(&(x - y) * &(x + &y.scaled(&5.into())))
                    - &(&(d * y).scaled(&2.into()) * &(&(x + x) + y))
            }
            false => &(x - y) - &(d * y),
        };
        let plain = form(&Poly::variable(ratio), &one, &d);
        let bound = match is_close {
            true => ledger.suppose(Claim::Fact(plain.clone(), Condition::Nonnegative)),
            false => ledger.rule(
                Claim::Fact(plain.clone(), Condition::Nonnegative),
                Reason::Axiom { variable: ratio, index: 2 },
                &[],
            ),
        };
        self.owed.extend(is_close.then_some((name, bound)));

        let (sign, power) = (self.cell.law(&[b.variable])?, 1 + usize::from(is_close));
        let [x, y] = [a, b].map(|each| Poly::variable(each.variable));
        let parts = vec![Part::product(1, &[vec![sign; power], vec![bound]].concat())];
        let ledger = &mut self.cell.book.ledger;
        let scaled = ledger.identity(
            &plain * &y.pow(power as u32),
            Condition::Nonnegative,
            &[DENIAL],
            parts,
        );
        let product = Claim::Fact(&(&Poly::variable(ratio) * &y) - &x, Condition::Zero);
        let product =
            ledger.rule(product, Reason::Law(vec![ratio, b.variable, a.variable]), &[definition]);
        let mut sum = self.cell.sum(form(&x, &y, &difference));
        self.cell.subtract(&mut sum, &one, scaled)?;
        self.cell.substitute(&mut sum, name, definition)?;
        self.cell.substitute(&mut sum, a.variable, product)?;
        let known = self.cell.nonnegative(sum)?;
        self.valued(known, &[a, b])
    }

    fn relate_angles(&mut self, mut angles: BTreeSet<Poly>, level: Level) {
        let given = Vec::from_iter(angles.iter().cloned());
        for (p, q) in pairs(&given) {
            let multiple = (3..=GREATEST_MULTIPLE).find(|&k| p.scaled(&k.into()) == *q);
            angles.extend((2..multiple.unwrap_or(0)).map(|k| p.scaled(&k.into())));
        }
        let angles = Vec::from_iter(angles.into_iter().take(MOST_RELATED));
        for (n, p) in angles.iter().enumerate() {
            let waves = self.cell.waves(p);
            self.facts.extend(self.cell.law(&waves));
            for q in angles[n..].iter().filter(|&q| angles.contains(&(p + q))) {
                self.facts
                    .extend([Sin, Cos].map(|f| self.cell.addition(f, p, q)).into_iter().flatten());
            }
            if level == Level::Tangents {
                let chords = Vec::from_iter(angles[..n].iter().map(|q| self.chord(p, q)));
                let from_zero = self.axiom(waves[1], 2);
                self.facts.extend(chords.into_iter().chain([from_zero]).flatten());
            }
        }
    }

    /// That a chord of the unit circle is no longer than its arc.
    fn chord(&mut self, p: &Poly, q: &Poly) -> Option<Known> {
        let (arc, cell) = (p - q, &mut self.cell);
        let (of_p, of_q, cosine) = (cell.waves(p), cell.waves(q), cell.waves(&arc)[1]);
        let [[s, c], [t, d]] = [of_p, of_q].map(|waves| waves.map(Poly::variable));
        let mut sum = cell.sum(&arc.pow(2) - &(&(&s - &t).pow(2) + &(&c - &d).pow(2)));
        let twice = |p: &Poly, sign: i32| p.scaled(&(2 * sign).into());
        let multiples = [
            (Poly::number(-1), cell.law(&of_p)?),
            (&twice(&Poly::variable(cosine), 1) - &Poly::number(1), cell.law(&of_q)?),
            (twice(&t, -1), cell.addition(Sin, &arc, q)?),
            (twice(&d, -1), cell.addition(Cos, &arc, q)?),
        ];
        multiples.iter().try_for_each(|(factor, known)| cell.subtract(&mut sum, factor, *known))?;
        let taylor = cell.invoke(Reason::Axiom { variable: cosine, index: 2 })?;
        cell.cancel(&mut sum, cosine, taylor)?;
        cell.nonnegative(sum)
    }
}

/// The ordered pairs of different items, among the first few.
fn pairs<T>(items: &[T]) -> impl Iterator<Item = (&T, &T)> {
    let count = items.len().min(MOST_RELATED);
    (0..count * count)
        .filter(move |n| n / count != n % count)
        .map(move |n| (&items[n / count], &items[n % count]))
}
