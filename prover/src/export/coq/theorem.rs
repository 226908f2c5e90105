//! A theorem in the making, and the parts that all kinds of theorem share.

use super::data::blocks;
use super::evidence::{Cone, Evidence};
use super::expression::{Term, lines, number, numbers, sum};
use super::statement::{Names, Source};
use crate::export::{Evaluated, put};
use sdpcert_engine::exact::{Number, bridge, dense};
use sdpcert_format::certificate::Claim;
use sdpcert_format::problem::Side;

/// The arguments that each of the library's theorems starts with.
const FIELD: &str = "F alpha root";

/// A statement, with all that it needs.
pub struct Theorem<'a> {
    pub evaluated: &'a Evaluated<'a>,
    pub evidence: Evidence<'a>,
    /// What the statement says, and what of the certificate's claim it leaves out.
    pub scope: String,
    pub source: Source,
    pub statement: String,
    pub proof: String,
}

/// A part of the statement, and its proof.
pub type Fact = (String, String);

/// A constant of the statement: how it is written there, and its value.
pub struct Constant(pub String, pub Number);

impl Constant {
    pub fn rational(value: &num_rational::BigRational) -> Self {
        Self(value.to_string(), value.into())
    }
}

/// The library's `relation`, between an objective and a constant.
#[derive(Clone, Copy, Debug)]
pub enum Relation {
    AtMost,
    Exactly,
    AtLeast,
}

impl Relation {
    pub fn text(self, left: &str, right: &str) -> String {
        match self {
            Self::AtMost => format!("{left} <= {right}"),
            Self::Exactly => format!("{left} = {right}"),
            Self::AtLeast => format!("{right} <= {left}"),
        }
    }
}

impl<'a> Theorem<'a> {
    /// A theorem with no statement yet.
    pub fn new(evaluated: &'a Evaluated<'a>) -> Self {
        let [scope, statement, proof] = [const { String::new() }; 3];
        let evidence = Evidence::new(evaluated);
        Self { evaluated, evidence, scope, source: Source::default(), statement, proof }
    }

    /// Defines a side's point, with the bases and witnesses of its cones.
    pub fn point(&mut self, side: Side) -> Vec<Cone> {
        let (evaluated, variable) = (self.evaluated, Names::of(side).variable);
        let matrix = evaluated.matrix(side).unwrap_or_default();
        if let (Side::Lmi, Some(y)) = (side, &evaluated.y) {
            self.define("y_list", &numbers(dense(y, evaluated.problem.constraints.len())));
            self.define("y_point", "component y_list");
        } else {
            self.define("X_point", &blocks(&matrix));
        }
        let cones = self.evidence.chain(&[(&matrix, evaluated.witnesses(side))]);
        let bases = lines(cones.iter().map(|cone| &cone.basis));
        self.define(&format!("{variable}_bases : list (list row)"), &bases);
        let witnesses = lines(cones.iter().map(|cone| &cone.witnesses[0]));
        self.define(&format!("{variable}_witnesses : list witness"), &witnesses);
        cones
    }

    /// Names a value: a fraction as itself, any other by `exists`, with the facts that identify it.
    pub fn optimum(&mut self, value: Number) -> (Constant, Vec<Fact>) {
        if let Some(fraction) = value.to_rational() {
            return (Constant(fraction.to_string(), value), Vec::new());
        }
        const NAME: &str = "bound";
        self.statement = format!("exists {NAME} : R,\n  ");
        self.define("optimum", &number(&value));
        put!(self.proof, "  exists (value alpha optimum).");
        let mut facts = Vec::new();
        let ends = match &self.evaluated.certificate.claim {
            Claim::Optimal { polynomial, interval } => {
                let terms = polynomial.iter().enumerate().rev();
                let p = sum(terms.map(|(e, c)| {
                    Term::monomial(bridge::integer(c).into(), &[NAME.to_owned()], vec![e])
                }));
                self.define("equation : expression", &p.data);
                let text = format!("{} = 0", p.text);
                put!(
                    self.source.data,
                    "Lemma equation_eq {NAME} : ({})%R = denote (powers [{NAME}]) equation.",
                    p.text
                );
                put!(self.source.data, "Proof. literally. Qed.\n");
                facts.push((
                    text,
                    format!("rewrite equation_eq. {}", by("algebraic", "equation optimum")),
                ));
                [Some(&interval.lower), Some(&interval.upper)]
            }
            Claim::Bounds { lower, .. } => [lower.as_ref(), None],
            _ => [None, None],
        };
        for (end, relation) in ends.into_iter().zip([Relation::AtLeast, Relation::AtMost]) {
            if let Some(Constant(text, end)) = end.map(Constant::rational) {
                self.evidence.sign_of(&(&value - &end));
                let proof = by("comparison", &format!("{relation:?} optimum {}", number(&end)));
                facts.push((relation.text(NAME, &text), proof));
            }
        }
        (Constant(NAME.to_owned(), value), facts)
    }

    /// Ends the statement with these facts, each of which comes with its proof.
    pub fn conjunction(&mut self, facts: Vec<Fact>) {
        let (texts, proofs): (Vec<String>, Vec<String>) = facts.into_iter().unzip();
        self.statement += &texts.join(" /\\\n  ");
        let holes = (1..texts.len()).fold("_".to_owned(), |holes, _| format!("(conj _ {holes})"));
        put!(self.proof, "  refine {holes}.");
        proofs.iter().for_each(|proof| put!(self.proof, "  - {proof}."));
    }

    /// Adds a definition to the data.
    pub fn define(&mut self, name: &str, term: &str) {
        put!(self.source.data, "Definition {name} :=\n  {term}.");
    }
}

/// Applies one of the library's theorems, and runs the check that it asks for.
pub fn by(theorem: &str, arguments: &str) -> String {
    format!("refine ({theorem} {FIELD} {arguments} _); compute_it")
}
