//! The statement and the proof script for each claim about a semidefinite program.

use super::data::{blocks, free_entries, given_step, implied_step, witness_names};
use super::expression::{lines, list, number, numbers};
use super::statement::Names;
use super::theorem::{Constant, Fact, Relation, Theorem, by};
use crate::export::evaluated::Blocks;
use crate::export::put;
use sdpcert_engine::exact::{Number, dense};
use sdpcert_format::certificate::{Claim, Direction};
use sdpcert_format::problem::Side;

impl Theorem<'_> {
    /// The certificate's claim, about the problem itself or a polynomial's Gram problem.
    pub fn claim(&mut self) {
        match &self.evaluated.certificate.claim {
            &Claim::Feasible { side, .. } => self.feasible(side),
            &Claim::Infeasible { side } => self.infeasible(side),
            Claim::Bounds { lower, upper } => {
                self.bounds([lower, upper].map(|bound| bound.as_ref().map(Constant::rational)));
            }
            Claim::Optimal { .. } => self.optimal(),
        }
        if self.evaluated.sos.is_some() {
            self.scope += " The problem here is the Gram problem of a polynomial: comments name \
                the monomial of each row and of each equation. That it is the right Gram problem, \
                with enough monomials, is verified by sdpcert's checker but is not part of this \
                theorem.";
        }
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
                    given_step(&free_entries(&self.evaluated.problem, s), &name, &cones, witnesses)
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

    /// Defines both sides and the points that there are. Returns the maximising side first.
    fn both_sides(&mut self) -> [Side; 2] {
        for side in [Side::Matrix, Side::Lmi] {
            self.source.side(self.evaluated, side, true);
            let Some(matrix) = self.evaluated.matrix(side) else { continue };
            let cones = self.point(side);
            let witnesses = witness_names(side, &cones);
            let step = match side {
                Side::Matrix => given_step(
                    &free_entries(&self.evaluated.problem, &matrix),
                    "X_point",
                    &cones,
                    witnesses,
                ),
                Side::Lmi => implied_step("y_list", witnesses),
            };
            self.define(&format!("{}_step", Names::of(side).variable), &step);
        }
        let maximising = self.evaluated.program.maximising();
        [maximising, maximising.other()]
    }

    /// Some feasible point of the side has a value in this relation to the bound.
    fn reached(
        &mut self,
        side: Side,
        relation: Relation,
        Constant(text, bound): &Constant,
    ) -> Fact {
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
    fn obeyed(&mut self, side: Side, relation: Relation, Constant(text, bound): &Constant) -> Fact {
        let other = side.other();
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
