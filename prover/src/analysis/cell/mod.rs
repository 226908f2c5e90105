//! Proves the signs of polynomials on a box, by expanding every function at one of its corners.
//!
//! Each variable gets a *rule* that rewrites it in *symbols*: nonnegative variables with bounds in
//! earlier symbols. The distance `t` from the corner is one, and so is the slack `e` in
//! `sin t = t - t³/6 - t⁶/720 + e`, which is at most `t⁶/360`. A polynomial in symbols is then bounded
//! from below by dropping positive terms, and by putting bounds into negative ones. Since a slack is
//! of high order in `t`, this works where the polynomial vanishes at the corner.
//!
//! In an *exact* cell, constants such as π stay symbols until the very end, so that they can cancel.
//! Its corner may be a pole or lie at infinity, where `log t` and exponentials are symbols too.

mod algebraic;
mod circular;
mod exponential;
mod rewrite;
mod series;
mod side;
mod sign;

pub use exponential::FARTHEST;
pub use rewrite::Sum;
pub use side::{End, Side};

use super::ledger::{Claim, Known, Ledger};
use super::poly::Poly;
use malachite::Rational;
use sdpcert_engine::budget::Budget;
use sdpcert_format::derive::unlimited;
use sdpcert_kernel::proof::{Condition, Fact, Reason};
use sdpcert_kernel::question::Function;
use sdpcert_kernel::statement::{axiom, law};
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

/// The deepest nesting of expansions. It keeps the stack small.
const DEEPEST: usize = 500;

/// The ledger, and what all cells share.
pub struct Book<'a> {
    pub ledger: Ledger,
    symbols: BTreeMap<usize, Rc<Symbol>>,
    /// The rule of each constant outside exact cells, for each number of bits.
    constants: BTreeMap<(usize, u64), Option<Rc<Rule>>>,
    /// The operations on terms that may still be spent.
    pub work: i64,
    depth: usize,
    budget: &'a Budget,
}

/// How closely a cell expands.
#[derive(Clone, Copy)]
pub struct Accuracy {
    /// The degree of the remainders, which is even.
    pub order: i32,
    /// The significant bits of coefficients and constants.
    pub bits: u64,
}

/// The fractions that an exact cell can take in exponents. An attempt that needs finer ones says so.
#[derive(Clone, Copy, PartialEq)]
pub struct Grain {
    /// Each distance from the corner is this power of its symbol.
    pub root: u32,
    /// The symbol for `exp(m)` is `exp(m / unit)`.
    pub unit: u32,
}

/// What is known on one box.
pub struct Cell<'b, 'a> {
    pub book: &'b mut Book<'a>,
    accuracy: Accuracy,
    /// What an exact cell has, and what it has turned out to need.
    grain: Option<Grain>,
    pub needs: Grain,
    /// What holds here.
    facts: Vec<Known>,
    sides: BTreeMap<usize, Side>,
    /// For some variables, an equation that is linear in them.
    equations: BTreeMap<usize, Known>,
    /// Each rule, with its place in their order. A rule uses only variables with earlier ones.
    rules: BTreeMap<usize, (usize, Rc<Rule>)>,
    tried: BTreeSet<usize>,
}

/// `v^power = value`, since `scale (v^power - value) = 0` is known.
struct Rule {
    power: i32,
    value: Poly,
    scale: Rational,
    known: Known,
}

struct Symbol {
    kind: Kind,
    /// That it is positive, or nonnegative.
    sign: Known,
    /// A bound, and that the greater less the lesser is nonnegative.
    lower: Option<(Poly, Known)>,
    upper: Option<(Poly, Known)>,
    /// The variable that it is, up to its sign; and whether it is the negative.
    origin: Option<(usize, bool)>,
}

#[derive(Clone, PartialEq)]
enum Kind {
    /// The distance from the corner; or at infinity, the reciprocal of the coordinate.
    Small,
    /// The distance of a variable from one of its bounds.
    Slack,
    Constant,
    /// `-log t`, for this small `t`.
    Logarithm(usize),
    /// The exponential of this positive term, which is not small.
    Exponential(Poly),
}

impl<'a> Book<'a> {
    /// Starts with the variables of a statement.
    pub fn new(given: usize, budget: &'a Budget) -> Self {
        let (symbols, constants) = Default::default();
        Self { ledger: Ledger::new(given), symbols, constants, work: 0, depth: 0, budget }
    }

    /// Pays for some operations, unless the work or the time is used up.
    pub fn spend(&mut self, operations: usize) -> Option<()> {
        self.work -= operations as i64;
        (self.work >= 0 && self.budget.check().is_ok()).then_some(())
    }

    /// The facts of an axiom or a law, of which at least one holds.
    pub fn clause(&self, reason: &Reason) -> Option<Vec<Claim>> {
        let defined = |&variable: &usize| (variable, self.ledger.builder.definition(variable));
        let facts = match reason {
            Reason::Axiom { variable, index } => {
                axiom(*variable, defined(variable).1, *index, &unlimited())
            }
            Reason::Law(related) => law(&Vec::from_iter(related.iter().map(defined)), &unlimited()),
            _ => return None,
        };
        let claim = |fact: Fact| Claim::Fact((&fact.polynomial).into(), fact.condition);
        Some(facts.ok()?.into_iter().map(claim).collect())
    }
}

impl Accuracy {
    /// Enough for most statements in one variable.
    pub const ROUGH: Self = Self { order: 8, bits: 40 };
}

impl Grain {
    pub const COARSEST: Self = Self { root: 1, unit: 1 };
}

impl<'b, 'a> Cell<'b, 'a> {
    /// A cell in which only constants have values. It is exact if it has a grain.
    pub fn new(book: &'b mut Book<'a>, accuracy: Accuracy, grain: Option<Grain>) -> Self {
        let (facts, sides, equations, rules, tried) = Default::default();
        let needs = grain.unwrap_or(Grain::COARSEST);
        Self { book, accuracy, grain, needs, facts, sides, equations, rules, tried }
    }

    /// The same cell with some facts, the sides of a box, and equations for other variables.
    pub fn on(
        self,
        facts: &[Known],
        sides: &BTreeMap<usize, Side>,
        equations: &BTreeMap<usize, Known>,
    ) -> Self {
        Self { facts: facts.into(), sides: sides.clone(), equations: equations.clone(), ..self }
    }

    fn ledger(&mut self) -> &mut Ledger {
        &mut self.book.ledger
    }

    fn symbol(&self, variable: usize) -> Option<&Rc<Symbol>> {
        self.book.symbols.get(&variable)
    }

    fn kind(&self, variable: usize) -> Option<&Kind> {
        self.symbol(variable).map(|symbol| &symbol.kind)
    }

    fn add_symbol(&mut self, variable: usize, symbol: Symbol) {
        if self.book.ledger.condition(symbol.sign) == Some(Condition::Positive) {
            self.ledger().invert(variable, symbol.sign);
        }
        self.book.symbols.insert(variable, symbol.into());
    }

    /// The conclusion of an axiom or a law, once its conditions are proved.
    pub fn invoke(&mut self, reason: Reason) -> Option<Known> {
        let mut clause = self.book.clause(&reason)?;
        let conclusion = clause.pop()?;
        let premises = clause.iter().map(|condition| self.establish(&condition.negated()));
        let premises = premises.collect::<Option<Vec<_>>>()?;
        Some(self.ledger().rule(conclusion, reason, &premises))
    }

    pub fn law(&mut self, related: &[usize]) -> Option<Known> {
        self.invoke(Reason::Law(related.into()))
    }

    /// A fact that holds here and is a positive multiple of the claim; or else a proof of it.
    pub fn establish(&mut self, claim: &Claim) -> Option<Known> {
        let Claim::Fact(p, condition) = claim else { return None };
        let is_same = |&known: &Known| match self.book.ledger.claim(known) {
            Claim::Fact(q, other) if other == condition && q.0.keys().eq(p.0.keys()) => {
                let ratio = p.0.values().zip(q.0.values()).next().map(|(a, b)| a / b);
                ratio.is_none_or(|ratio| ratio > 0 && q.scaled(&ratio) == *p)
            }
            _ => false,
        };
        self.facts.iter().copied().find(is_same).or_else(|| self.prove(p, *condition))
    }

    /// Gives each variable of a polynomial its rule.
    fn need(&mut self, p: &Poly) -> Option<()> {
        BTreeSet::from_iter(p.variables()).into_iter().try_for_each(|v| self.model(v))
    }

    /// Gives a variable its rule, unless it has one or is a symbol.
    fn model(&mut self, v: usize) -> Option<()> {
        if self.rules.contains_key(&v) || self.symbol(v).is_some() {
            return Some(());
        }
        if self.grain.is_none() && self.is_fixed(v) {
            let rule = self.constant_rule(v)?;
            return self.add_rule(v, rule);
        }
        self.tried.insert(v).then_some(())?;
        self.expand(v)
    }

    /// Whether a variable is a constant that has the same rule in every case.
    fn is_fixed(&self, v: usize) -> bool {
        let (ledger, p) = (&self.book.ledger, Poly::variable(v));
        ledger.is_constant(&p)
            && (self.equations.is_empty()
                || !ledger.closure([p]).iter().any(|v| self.equations.contains_key(v)))
    }

    fn expand(&mut self, v: usize) -> Option<()> {
        (self.book.depth < DEEPEST).then_some(())?;
        self.book.depth += 1;
        let outcome = self.by_definition(v);
        self.book.depth -= 1;
        outcome
    }

    fn by_definition(&mut self, v: usize) -> Option<()> {
        if let Some(&equation) = self.equations.get(&v) {
            return self.solve(v, equation);
        }
        let Some(term) = self.book.ledger.term(v).filter(|_| !self.sides.contains_key(&v)) else {
            return self.coordinate(v);
        };
        match (&term.function, &term.arguments[..]) {
            (None, [p]) => {
                let equation = self.ledger().definition(v, &Poly::variable(v) - p, &[]);
                self.solve(v, equation)
            }
            (Some(Function::Elementary(f)), [p]) => self.elementary(v, *f, p),
            (Some(Function::Pi), _) => self.pi(v),
            (Some(Function::Reciprocal), [p]) => self.reciprocal(v, p),
            (Some(Function::Root(k)), [p]) => self.root(v, *k, p),
            (Some(Function::Isolated(_)), _) => self.isolated(v),
            _ => None,
        }
    }

    /// A constant as a fraction and a slack, which all cells share.
    fn constant_rule(&mut self, v: usize) -> Option<Rc<Rule>> {
        let key = (v, self.accuracy.bits);
        if let Some(rule) = self.book.constants.get(&key) {
            return rule.clone();
        }
        self.book.constants.insert(key, None);
        let order = series::ORDER_FOR_CONSTANTS;
        let mut cell = Cell::new(self.book, Accuracy { order, ..self.accuracy }, None);
        let rule =
            cell.expand(v).and_then(|()| cell.compress(v)).map(|()| cell.rules[&v].1.clone());
        self.book.constants.insert(key, rule.clone());
        if self.book.spend(0).is_none() {
            self.book.constants.remove(&key);
        }
        rule
    }

    fn add_rule(&mut self, v: usize, rule: Rc<Rule>) -> Option<()> {
        let place = self.rules.values().map(|entry| entry.0 + 1).max().unwrap_or(0);
        self.rules.insert(v, (place, rule));
        Some(())
    }
}
