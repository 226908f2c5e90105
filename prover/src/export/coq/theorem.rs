//! The statement and the proof script for each claim.

use super::data::{blocks, given_step, implied_step, witness_names};
use super::evidence::Evidence;
use super::expression::{Term, lines, list, number, numbers, sum};
use super::statement::{Names, Source};
use crate::exact::{Number, bridge};
use crate::export::evaluated::{Blocks, dense};
use crate::export::{Evaluated, put};
use crate::program;
use sdpcert_format::certificate::{Claim, Direction};
use sdpcert_format::problem::Side;

/// The arguments that each of the prelude's theorems starts with.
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

/// A constant of the statement: how it is written there, and its value.
pub struct Constant(pub String, pub Number);

impl Constant {
    fn rational(value: &num_rational::BigRational) -> Self {
        Self(value.to_string(), value.into())
    }
}

/// The prelude's `relation`, between an objective and a constant.
#[derive(Clone, Copy, Debug)]
enum Relation {
    AtMost,
    Exactly,
    AtLeast,
}

impl Relation {
    fn text(self, left: &str, right: &str) -> String {
        match self {
            Self::AtMost => format!("{left} <= {right}"),
            Self::Exactly => format!("{left} = {right}"),
            Self::AtLeast => format!("{right} <= {left}"),
        }
    }
}

impl<'a> Theorem<'a> {
    pub fn new(evaluated: &'a Evaluated<'a>) -> Self {
        let [scope, statement, proof] = [const { String::new() }; 3];
        let evidence = Evidence::new(evaluated);
        let mut theorem =
            Self { evaluated, evidence, scope, source: Source::default(), statement, proof };
        match (&evaluated.sos, &evaluated.x, &evaluated.certificate.claim) {
            (Some((sos, gram)), Some(x), _) => theorem.nonnegative(sos, gram, x),
            (_, _, &Claim::Feasible { side, .. }) => theorem.feasible(side),
            (_, _, &Claim::Infeasible { side }) => theorem.infeasible(side),
            (_, _, Claim::Bounds { lower, upper }) => {
                theorem.bounds([lower, upper].map(|bound| bound.as_ref().map(Constant::rational)));
            }
            (_, _, Claim::Optimal { .. }) => theorem.optimal(),
        }
        if evaluated.sos.is_some() && evaluated.x.is_none() {
            theorem.scope += " The problem here is the Gram problem of a polynomial: comments name \
                the monomial of each row and of each equation. That it is the right Gram problem, \
                with enough monomials, is verified by sdpcert's checker but is not part of this \
                theorem.";
        }
        theorem.define("F", &theorem.evidence.field());
        theorem
    }

    fn feasible(&mut self, side: Side) {
        self.scope =
            "The problem has a feasible point. The theorem does not speak of ranks.".to_owned();
        let Names { variable, feasible, .. } = Names::of(side);
        self.source.side(self.evaluated, side, false);
        self.point(side);
        self.statement = format!("exists {variable}, {feasible} {variable}");
        put!(self.proof, "  {}. rewrite {feasible}_eq.\n  {}.", exhibit(side), feasibility(side));
    }

    fn infeasible(&mut self, side: Side) {
        self.scope = "The problem has no feasible point.".to_owned();
        let (evaluated, names) = (self.evaluated, Names::of(side));
        let Names { variable, feasible, .. } = names;
        self.source.side(evaluated, side, false);
        let steps = &evaluated.certificate.steps;
        let (matrices, products): (Vec<Blocks>, Vec<Number>) =
            steps.iter().map(|step| evaluated.step(step)).unzip();
        let chain: Vec<_> =
            matrices.iter().zip(steps).map(|(s, step)| (s, &step.witnesses[..])).collect();
        let cones = self.evidence.chain(&chain);
        self.define("bases : list (list row)", &lines(cones.iter().map(|cone| &cone.basis)));
        for (n, (step, s)) in steps.iter().zip(&matrices).enumerate() {
            let witnesses = cones.iter().map(|cone| cone.witnesses[n].clone()).collect();
            let step = match &step.direction {
                Direction::Multipliers(y) => {
                    let y = dense(&evaluated.numbers(y), evaluated.problem.constraints.len());
                    implied_step(&numbers(y), witnesses)
                }
                Direction::Matrix(_) => {
                    let name = format!("S_{}", n + 1);
                    self.define(&name, &blocks(s));
                    given_step(&self.free_entries(s), &name, &cones, witnesses)
                }
            };
            self.define(&format!("step_{}", n + 1), &step);
        }
        let product = products.last().cloned().unwrap_or_default();
        self.evidence.sign_of(&product);
        let steps = list((1..=steps.len()).map(|n| format!("step_{n}")));
        self.statement = format!("forall {variable}, ~ {feasible} {variable}");
        put!(self.proof, "  intros {variable}. rewrite {feasible}_eq.");
        let arguments = format!(
            "{} {feasible}_data bases\n    {steps} {}",
            names.environment(),
            number(&product)
        );
        put!(self.proof, "  {}.", by("infeasibility", &arguments));
    }

    fn bounds(&mut self, [lower, upper]: [Option<Constant>; 2]) {
        self.scope =
            "Each bound is reached by a feasible point of one side, and so holds for every \
            feasible point of the other."
                .to_owned();
        let [maximising, minimising] = self.both_sides();
        let mut facts = Vec::new();
        if let Some(lower) = lower {
            facts.push(self.reached(maximising, Relation::AtLeast, &lower));
            facts.push(self.obeyed(minimising, Relation::AtLeast, &lower));
        }
        if let Some(upper) = upper {
            facts.push(self.reached(minimising, Relation::AtMost, &upper));
            facts.push(self.obeyed(maximising, Relation::AtMost, &upper));
        }
        self.conjunction(facts);
    }

    fn optimal(&mut self) {
        self.scope =
            "On both sides, every feasible point obeys the bound and one attains it.".to_owned();
        let [maximising, minimising] = self.both_sides();
        let (value, mut facts) = self.optimum(self.evaluated.value(maximising).unwrap_or_default());
        for (side, relation) in [(maximising, Relation::AtMost), (minimising, Relation::AtLeast)] {
            facts.push(self.obeyed(side, relation, &value));
            facts.push(self.reached(side, Relation::Exactly, &value));
        }
        self.conjunction(facts);
    }

    /// Names a value: a fraction as itself, any other by `exists`, with the facts that identify it.
    pub fn optimum(&mut self, value: Number) -> (Constant, Vec<(String, String)>) {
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

    /// Defines both sides and the points that there are. Returns the maximising side first.
    fn both_sides(&mut self) -> [Side; 2] {
        for side in [Side::Matrix, Side::Lmi] {
            self.source.side(self.evaluated, side, true);
            let Some(matrix) = self.evaluated.matrix(side) else { continue };
            let cones = self.point(side);
            let witnesses = witness_names(side, &cones);
            let step = match side {
                Side::Matrix => {
                    given_step(&self.free_entries(&matrix), "X_point", &cones, witnesses)
                }
                Side::Lmi => implied_step("y_list", witnesses),
            };
            self.define(&format!("{}_step", Names::of(side).variable), &step);
        }
        self.evaluated.senses()
    }

    /// Some feasible point of the side has a value in this relation to the bound.
    fn reached(
        &mut self,
        side: Side,
        relation: Relation,
        Constant(text, bound): &Constant,
    ) -> (String, String) {
        let Names { variable, feasible, objective, lookup, .. } = Names::of(side);
        self.evidence.sign_of(&(&self.evaluated.value(side).unwrap_or_default() - bound));
        let comparison = relation.text(&format!("{objective} {variable}"), text);
        let arguments =
            format!("{relation:?} {objective}_data ({lookup} {variable}_point) {}", number(bound));
        let proof = format!(
            "{}. rewrite {feasible}_eq, {objective}_eq. split.\n    + {}.\n    + {}",
            exhibit(side),
            feasibility(side),
            by("attainment", &arguments),
        );
        (format!("(exists {variable}, {feasible} {variable} /\\ {comparison})"), proof)
    }

    /// Every feasible point of the side has a value in this relation to the bound.
    fn obeyed(
        &mut self,
        side: Side,
        relation: Relation,
        Constant(text, bound): &Constant,
    ) -> (String, String) {
        let other = program::other(side);
        let (names, dual) = (Names::of(side), Names::of(other).variable);
        let Names { variable, feasible, objective, .. } = names;
        let comparison = relation.text(&format!("{objective} {variable}"), text);
        let arguments = format!(
            "{} {feasible}_data {objective}_data\n      {} {dual}_bases {dual}_step {} {}",
            names.environment(),
            matches!(relation, Relation::AtMost),
            number(&self.evaluated.value(other).unwrap_or_default()),
            number(bound),
        );
        let proof = format!(
            "intros {variable}. rewrite {feasible}_eq, {objective}_eq.\n    {}",
            by("duality", &arguments)
        );
        (format!("(forall {variable}, {feasible} {variable} -> {comparison})"), proof)
    }

    /// Ends the statement with these facts, each of which comes with its proof.
    pub fn conjunction(&mut self, facts: Vec<(String, String)>) {
        let (texts, proofs): (Vec<String>, Vec<String>) = facts.into_iter().unzip();
        self.statement += &texts.join(" /\\\n  ");
        let holes = (1..texts.len()).fold("_".to_owned(), |holes, _| format!("(conj _ {holes})"));
        put!(self.proof, "  refine {holes}.");
        proofs.iter().for_each(|proof| put!(self.proof, "  - {proof}."));
    }

    pub fn define(&mut self, name: &str, term: &str) {
        put!(self.source.data, "Definition {name} :=\n  {term}.");
    }
}

/// Applies one of the prelude's theorems, and runs the check that it asks for.
pub fn by(theorem: &str, arguments: &str) -> String {
    format!("refine ({theorem} {FIELD} {arguments} _); compute_it")
}

fn exhibit(side: Side) -> &'static str {
    match side {
        Side::Matrix => "exists (fun b i j => value alpha (X_point b i j))",
        Side::Lmi => "exists (fun k => value alpha (y_point k))",
    }
}

fn feasibility(side: Side) -> String {
    let Names { variable, feasible, lookup, .. } = Names::of(side);
    by(
        "feasibility",
        &format!(
            "{feasible}_data ({lookup} {variable}_point) {variable}_bases {variable}_witnesses"
        ),
    )
}
