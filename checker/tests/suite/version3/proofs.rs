//! Short ways to write statements and derivations in `x`, `y` and the defined variables `u`, `v`, `w`.

use crate::support::{at, values, witness};
use crate::version2::programs::rationals;
use sdpcert_format::derive::{Builder, Translation};
use sdpcert_format::derived::DerivedTheorem;
use sdpcert_format::lower::Lower;
use sdpcert_format::read;
use sdpcert_format::theorem::Theorem;
use sdpcert_kernel::budget::Budget;
use sdpcert_kernel::polynomial::{Polynomial, Scaled};
use sdpcert_kernel::proof::*;
use sdpcert_kernel::question::{Comparison, Formula, Statement};
use sdpcert_kernel::statement::meaning;

fn comparison(text: &str) -> Comparison {
    let text = format!("variables x, y, u, v, w\n{text}");
    read::statement(text.as_bytes(), &[]).unwrap().goals[0].lower()
}

pub fn atom(text: &str) -> Formula {
    Formula::Comparison(comparison(text))
}

pub fn scaled(text: &str) -> Scaled {
    fn expanded(expression: &sdpcert_kernel::question::Expression) -> Scaled {
        let operands = expression.operands().iter().map(expanded).collect();
        meaning(expression, operands, &Budget::for_bytes(0)).unwrap().arguments()[0].clone()
    }
    expanded(&comparison(&format!("{text} = 0")).left)
}

pub fn polynomial(text: &str) -> Polynomial {
    scaled(text).numerator
}

/// The statement in `x` and `y`.
pub fn statement(hypotheses: &[Formula], goals: &[Formula]) -> Statement {
    let (variables, hypotheses, goals) =
        (vec!["x".into(), "y".into()], hypotheses.into(), goals.into());
    Statement { variables, hypotheses, goals, ..Statement::default() }
}

/// A derivation in the making. Literals are written `x - 1 > 0`, or `T2`, `F2`, `!T2` for part 2.
pub struct Draft {
    statement: Statement,
    builder: Builder,
    count: usize,
}

impl Draft {
    pub fn new(statement: Statement, definitions: Vec<Definition>) -> Self {
        let mut builder = Builder::new(2);
        for definition in definitions {
            builder.define(definition);
        }
        Self { statement, builder, count: 0 }
    }

    fn literal(&mut self, text: &str) -> Literal {
        match text.split_at(1) {
            ("!", rest) => !self.literal(rest),
            ("T" | "F", part) => Atom::part(part.parse().unwrap(), text.starts_with('T')).into(),
            _ => {
                let (comparison, budget) = (comparison(text), Budget::for_bytes(0));
                let fact = Translation::new(5, &budget).comparison(&comparison).unwrap().fact;
                self.builder.literal(fact)
            }
        }
    }

    pub fn infer(mut self, clause: &[&str], reason: Reason) -> Self {
        let clause = clause.iter().map(|text| self.literal(text)).collect();
        self.count = self.builder.infer(clause, reason) + 1;
        self
    }

    pub fn given(self, clause: &[&str]) -> Self {
        self.infer(clause, Reason::Statement)
    }

    /// Reads the part that the clause starts with.
    pub fn read(mut self, clause: [&str; 2], names: &[(usize, usize)]) -> Self {
        let part = clause[0][2..].parse().unwrap();
        let reading = self.builder.read(Reading { part, names: names.into() });
        self.infer(&clause, Reason::Reading(reading))
    }

    pub fn axiom(self, clause: &[&str], variable: usize, index: usize) -> Self {
        self.infer(clause, Reason::Axiom { variable, index })
    }

    /// The identity with these strict facts, and summands of some facts, a coefficient and a polynomial.
    pub fn identity(
        self,
        clause: &[&str],
        strict: &[usize],
        summands: &[(&[usize], i64, &str)],
    ) -> Self {
        let is_multiple = |facts: &[usize]| {
            facts.iter().any(|&n| clause.get(n).is_some_and(|text| text.contains("!=")))
        };
        let entries: Vec<_> = summands
            .iter()
            .enumerate()
            .map(|(n, each)| (at(n, 0, 0), std::slice::from_ref(&each.1)))
            .collect();
        let squares = summands.iter().filter(|each| !is_multiple(each.0));
        let identity = Identity {
            strict: strict.into(),
            summands: summands
                .iter()
                .map(|each| Summand { facts: each.0.into(), basis: vec![polynomial(each.2)] })
                .collect(),
            constants: Vec::new(),
            numbers: numbers(&[], &[]),
            coefficients: values(1, &entries).lower(),
            witnesses: squares.map(|_| witness(&[0], &[]).lower()).collect(),
        };
        self.infer(clause, Reason::Identity(identity.into()))
    }

    pub fn instance(self, clause: &[&str], lemma: usize, values: &[(usize, &str)]) -> Self {
        let substitution =
            values.iter().map(|&(variable, value)| (variable, scaled(value))).collect();
        self.infer(clause, Reason::Instance { lemma, substitution })
    }

    /// Ends with the empty clause, from these inferences.
    pub fn absurd(self, premises: &[usize]) -> Theorem {
        self.infer(&[], Reason::Propagation(premises.into())).done()
    }

    pub fn done(self) -> Theorem {
        let derivation = self.builder.finish(&mut Vec::from_iter(0..self.count));
        answer(self.statement, Answer::Holds { found: Vec::new(), derivation })
    }
}

pub fn answer(statement: Statement, answer: Answer) -> Theorem {
    Theorem::Derived(DerivedTheorem::new(statement, answer))
}

/// Whole numbers, and the places of the roots among them.
pub fn numbers(whole: &[i64], roots: &[usize]) -> Numbers {
    let entries = whole.iter().enumerate().filter(|entry| *entry.1 != 0);
    let entries: Vec<_> = entries.map(|(n, value)| (n, std::slice::from_ref(value))).collect();
    Numbers {
        rur: rationals().rur.lower(),
        values: values(1, &entries).lower(),
        roots: roots.into(),
    }
}

/// Applies a change to a statement and its derivation, and records the hash anew.
pub fn but(theorem: Theorem, change: impl FnOnce(&mut Statement, &mut Derivation)) -> Theorem {
    let Theorem::Derived(mut theorem) = theorem else { panic!() };
    let Answer::Holds { derivation, .. } = &mut theorem.answer else { panic!() };
    change(&mut theorem.statement, derivation);
    answer(theorem.statement, theorem.answer)
}
