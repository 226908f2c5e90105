//! A file whose statement spells out its problem, in the making.

use super::File;
use super::text::{monomial, sum};
use crate::export::lemmas::Fact;
use crate::export::put;
use num_rational::BigRational;
use sdpcert_engine::exact::bridge;
use sdpcert_format::expression::{Algebraic, Isolated};

/// What the statement calls a value that is no fraction.
pub const BOUND: &str = "bound";

/// A part of the statement, and the tactic that proves it.
pub type Conjunct = (String, String);

/// The name of a lemma's level: a fraction if it is one, whatever the certificate calls it.
pub fn level(fact: &Fact) -> Option<Algebraic> {
    let fraction = fact.value.as_ref()?.to_rational().map(|value| bridge::big_rational(&value));
    fraction.map(Algebraic::Rational).or(Some(fact.lemma.evidence.value()?.name.clone()))
}

impl File {
    /// A file that has nothing yet.
    pub fn spelt(hash: &str, scope: &str, theory: &'static str) -> Self {
        let (hash, scope) = (hash.to_owned(), scope.to_owned());
        Self { hash, scope, vocabulary: Some("Matrices"), theory, ..Self::default() }
    }

    /// Proves that one of the statement's definitions, with its arguments, is what the data spell.
    ///
    /// The theory has some of the same names, so the data call it by another.
    pub fn bridge(&mut self, name: &str, arguments: &str, spelt: &str) {
        put!(self.aliases, "Local Notation stated_{name} := {name}.");
        put!(self.data, "Lemma {name}_eq {arguments} : stated_{name} {arguments} = {spelt}.");
        put!(self.data, "Proof. spelt_out. Qed.");
    }

    /// Opens the statement with `exists bound`, for the proof's variable `bound`.
    pub fn exhibit_bound(&mut self) {
        self.statement = format!("exists {BOUND} : R,\n  ");
        put!(self.proof, "  exists {BOUND}.");
    }

    /// The same for a root, of which the proof has the hypothesis `named`. Returns what identifies it.
    pub fn exhibit_root(&mut self, root: &Isolated) -> Vec<Conjunct> {
        self.exhibit_bound();
        put!(
            self.proof,
            "  destruct (names_root _ _ named) as (is_zero & from_below & from_above)."
        );
        let terms = (0..)
            .zip(&root.polynomial)
            .map(|(e, c)| (BigRational::from(c.clone()), monomial(&[BOUND.to_owned()], &[e])));
        let polynomial = sum(terms.collect::<Vec<_>>().into_iter().rev());
        vec![
            (format!("{polynomial} = 0"), "by_horner is_zero".to_owned()),
            (format!("{} <= {BOUND}", root.interval.lower), "exact from_below".to_owned()),
            (format!("{BOUND} <= {}", root.interval.upper), "exact from_above".to_owned()),
        ]
    }

    /// Ends the statement with these parts.
    pub fn conjunction(&mut self, parts: Vec<Conjunct>) {
        let (texts, proofs): (Vec<String>, Vec<String>) = parts.into_iter().unzip();
        self.statement += &texts.join(" /\\\n  ");
        let holes = (1..texts.len()).fold("_".to_owned(), |holes, _| format!("(conj _ {holes})"));
        put!(self.proof, "  refine {holes}.");
        proofs.iter().for_each(|proof| put!(self.proof, "  - {proof}."));
    }
}
