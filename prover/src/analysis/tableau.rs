//! Splits a supposed counterexample into cases, each a list of facts without connectives, `abs`,
//! `min` or `max`.

use super::cell::{Accuracy, Book, Cell};
use super::ledger::{Claim, DENIAL, Known, Part};
use super::poly::Poly;
use sdpcert_kernel::budget::Budget;
use sdpcert_kernel::proof::Condition::{self, Nonnegative};
use sdpcert_kernel::proof::{Atom, Clause, Definition, Literal, Reading, Reason};
use sdpcert_kernel::question::{Comparison, Expression, Formula, Function, Statement};
use sdpcert_kernel::statement::{clauses, domain, meaning, parts};
use std::collections::{BTreeMap, BTreeSet};

/// The kernel's units that expanding the comparisons may take: about a second.
const UNITS_FOR_READING: u64 = 1 << 30;
/// The work that a case is charged, however little is done in it.
const WORK_PER_CASE: usize = 200;
/// The most splits above a case. It keeps the stack small.
const DEEPEST: usize = 400;

/// What is supposed in one case.
#[derive(Clone, Default)]
pub struct Case {
    pub facts: Vec<Known>,
    /// For each `abs`, `min` and `max`, the equation that it meets here.
    pub equations: BTreeMap<usize, Known>,
    /// The index of the goal that is false, and the fact that most likely cannot hold.
    pub goal: Option<(usize, Known)>,
}

/// What is to be done with each case. It returns an absurdity, or ends the walk.
pub type Leaf<'l, 'a> = dyn FnMut(&mut Book<'a>, &Case) -> Option<Known> + 'l;

/// A comparison that has been read.
struct Read {
    index: usize,
    claim: Claim,
    named: Vec<usize>,
}

/// A clause of the statement, and what denies its first literal if anything does.
type Pending = (Vec<Known>, Clause);

pub struct Tableau<'s, 'a> {
    pub book: Book<'a>,
    statement: &'s Statement,
    /// Each part, and the goal that it is in.
    parts: Vec<(&'s Formula, Option<usize>)>,
    clauses: Vec<Clause>,
    reads: BTreeMap<usize, Read>,
    /// The operand of each absolute value.
    operands: BTreeMap<usize, Poly>,
    units: Budget,
}

impl<'s, 'a> Tableau<'s, 'a> {
    pub fn new(statement: &'s Statement, book: Book<'a>) -> Self {
        let all = parts(statement);
        let roots = (0..all.len()).map(|part| part.checked_sub(statement.hypotheses.len()));
        let mut goals = Vec::from_iter(roots);
        for (part, (_, operands)) in all.iter().enumerate() {
            operands.clone().for_each(|operand| goals[operand] = goals[part]);
        }
        let parts = all.into_iter().map(|part| part.0).zip(goals).collect();
        let (reads, operands, units) =
            (BTreeMap::new(), BTreeMap::new(), Budget::of(UNITS_FOR_READING));
        Self { book, statement, parts, clauses: clauses(statement), reads, operands, units }
    }

    /// An absurdity, if every case has one.
    pub fn walk(&mut self, leaf: &mut Leaf<'_, 'a>) -> Option<Known> {
        let (given, goals) = (self.statement.hypotheses.len(), self.statement.goals.len());
        let roots = self.clauses[..given].iter().chain([&self.clauses[given + goals]]);
        let pending = roots.map(|clause| (Vec::new(), clause.clone())).collect();
        self.refute(pending, Case::default(), 0, leaf)
    }

    fn refute(
        &mut self,
        mut pending: Vec<Pending>,
        mut case: Case,
        depth: usize,
        leaf: &mut Leaf<'_, 'a>,
    ) -> Option<Known> {
        self.book.spend(WORK_PER_CASE).filter(|()| depth < DEEPEST)?;
        while let Some(place) = pending.iter().position(|each| each.1.len() == 1) {
            let (premises, clause) = pending.remove(place);
            let known = self.book.ledger.rule(Claim::Part(clause[0]), Reason::Statement, &premises);
            self.assume(clause[0], known, &mut pending, &mut case)?;
        }
        if pending.is_empty() {
            return self.piecewise(case, depth, leaf);
        }
        let (mut denials, clause) = pending.remove(0);
        for literal in clause {
            let (mut pending, mut case) = (pending.clone(), case.clone());
            let supposed = self.book.ledger.suppose(Claim::Part(literal));
            self.assume(literal, supposed, &mut pending, &mut case)?;
            let absurd = self.refute(pending, case, depth + 1, leaf)?;
            denials.push(self.book.ledger.discharge(supposed, absurd));
        }
        Some(self.book.ledger.rule(Claim::Absurd, Reason::Statement, &denials))
    }

    /// Adds what follows if a part has a truth value.
    fn assume(
        &mut self,
        literal: Literal,
        known: Known,
        pending: &mut Vec<Pending>,
        case: &mut Case,
    ) -> Option<()> {
        let (Atom::True(part) | Atom::False(part)) = literal.atom else { return None };
        let (Formula::Comparison(comparison), goal) = self.parts[part] else {
            let follows = |clause: &&Clause| {
                clause.first() == Some(&!literal) && clause[1..].iter().all(|each| each.holds)
            };
            pending.extend(
                self.clauses
                    .iter()
                    .filter(follows)
                    .map(|clause| (vec![known], clause[1..].to_vec())),
            );
            return Some(());
        };
        if !self.reads.contains_key(&part) {
            let read = self.read(part, comparison)?;
            self.reads.insert(part, read);
        }
        let (Read { index, claim, named }, ledger) = (&self.reads[&part], &mut self.book.ledger);
        for &variable in named.iter().filter(|variable| !self.operands.contains_key(variable)) {
            if let Some(fact) = domain(ledger.builder.definition(variable), &self.units).ok()? {
                let claim =
                    Claim::Fact(ledger.term(variable)?.arguments[0].clone(), fact.condition);
                case.facts.push(ledger.rule(
                    claim,
                    Reason::Domain { reading: *index, variable },
                    &[known],
                ));
            }
        }
        let claim = if literal.atom == Atom::True(part) { claim.clone() } else { claim.negated() };
        let fact = ledger.rule(claim, Reason::Reading(*index), &[known]);
        case.facts.push(fact);
        case.goal = goal.map(|goal| (goal, fact)).or(case.goal);
        Some(())
    }

    fn read(
        &mut self,
        part: usize,
        Comparison { left, relation, right }: &Comparison,
    ) -> Option<Read> {
        let (mut position, mut names) = (0, Vec::new());
        let left = self.term(left, &mut position, &mut names)?;
        let right = self.term(right, &mut position, &mut names)?;
        let (greater, less, condition) = Condition::oriented(left, *relation, right);
        let named = BTreeSet::from_iter(names.iter().map(|name| name.1)).into_iter().collect();
        let index = self.book.ledger.builder.read(Reading { part, names });
        Some(Read { index, claim: Claim::Fact(&greater - &less, condition), named })
    }

    /// An expression as a polynomial, with a name for each subterm that is none.
    fn term(
        &mut self,
        whole: &Expression,
        position: &mut usize,
        names: &mut Vec<(usize, usize)>,
    ) -> Option<Poly> {
        let operands = whole.operands().iter().map(|operand| self.term(operand, position, names));
        let operands = operands.collect::<Option<Vec<_>>>()?;
        *position += 1;
        match meaning(whole, operands.iter().map(Poly::to_scaled).collect(), &self.units).ok()? {
            Definition::Function(function, arguments) => {
                let variable =
                    self.book.ledger.define(function, arguments.iter().map(Poly::from).collect());
                if let Expression::Abs(_) = whole {
                    self.operands.insert(variable, operands[0].clone());
                }
                names.push((*position - 1, variable));
                Some(Poly::variable(variable))
            }
            other => other.arguments().first().map(Poly::from),
        }
    }

    /// Splits a case until each `abs`, `min` and `max` has an equation.
    fn piecewise(&mut self, case: Case, depth: usize, leaf: &mut Leaf<'_, 'a>) -> Option<Known> {
        self.book.spend(WORK_PER_CASE).filter(|()| depth < DEEPEST)?;
        let ledger = &self.book.ledger;
        let is_extreme = |v: usize| {
            ledger
                .term(v)
                .is_some_and(|term| matches!(term.function, Some(Function::Min | Function::Max)))
        };
        let open = |v: &usize| {
            !case.equations.contains_key(v) && (self.operands.contains_key(v) || is_extreme(*v))
        };
        let Some(v) =
            ledger.closure(case.facts.iter().map(|&fact| ledger.poly(fact))).into_iter().find(open)
        else {
            return leaf(&mut self.book, &case);
        };
        let with = |facts: &[Known], equation| {
            let mut case = case.clone();
            case.facts.extend(facts);
            case.equations.insert(v, equation);
            case
        };
        if let Some(p) = self.operands.get(&v).cloned() {
            let supposed = self.book.ledger.suppose(Claim::Fact(p.clone(), Nonnegative));
            let equation = self.absolute(v, &p, supposed)?;
            let absurd = self.piecewise(with(&[supposed], equation), depth + 1, leaf)?;
            let opposite = self.book.ledger.discharge(supposed, absurd);
            let equation = self.absolute(v, &-&p, opposite)?;
            return self.piecewise(with(&[opposite], equation), depth + 1, leaf);
        }
        let axiom = |index| Reason::Axiom { variable: v, index };
        let (winners, mut denials) = (self.book.clause(&axiom(0))?, Vec::new());
        let bounds = (1..=winners.len()).map(|index| {
            let claim = self.book.clause(&axiom(index))?.pop()?;
            Some(self.book.ledger.rule(claim, axiom(index), &[]))
        });
        let bounds = bounds.collect::<Option<Vec<_>>>()?;
        for (n, winner) in winners.into_iter().enumerate() {
            let ledger = &mut self.book.ledger;
            let supposed = ledger.suppose(winner);
            let equation = ledger.both(ledger.poly(supposed), [supposed, bounds[n]]);
            let others = [&bounds[..n], &bounds[n + 1..]].concat();
            let absurd = self.piecewise(with(&others, equation), depth + 1, leaf)?;
            denials.push(self.book.ledger.discharge(supposed, absurd));
        }
        Some(self.book.ledger.rule(Claim::Absurd, axiom(0), &denials))
    }

    /// `v - p = 0`, for `v = |p|` and a `p` that is not negative.
    fn absolute(&mut self, v: usize, p: &Poly, sign: Known) -> Option<Known> {
        let is_root = Cell::new(&mut self.book, Accuracy::ROUGH, None)
            .invoke(Reason::Axiom { variable: v, index: 1 })?;
        let (ledger, r) = (&mut self.book.ledger, Poly::variable(v));
        let is_defined =
            ledger.identity(p.pow(2), Nonnegative, &[DENIAL], vec![Part::with(p.clone(), &[])]);
        let equation = ledger.definition(v, &r.pow(2) - &p.pow(2), &[is_defined]);
        // `(b - a)² + 2 a (b - a) + (a² - b²) = 0`
        let sides = [(&r - p, is_root, 1), (p - &r, sign, -1)].map(|(excess, a, side)| {
            let parts = vec![Part::product(2, &[a, DENIAL]), Part::product(side, &[equation])];
            ledger.identity(excess, Nonnegative, &[DENIAL, DENIAL], parts)
        });
        Some(ledger.both(&r - p, sides))
    }
}
