//! What is proved of a program, as theorems about the scalars of one side.

use super::cone::{Cone, dense, dot, squares, written};
use super::polynomial;
use super::script::{Known, Product, Script, Summand, one, sign};
use super::side::Stated;
use super::theorem::{Property, Proved, Theorem};
use crate::export::lemmas::{Fact, Lemmas};
use sdpcert_engine::exact::{Number, Symmetric};
use sdpcert_engine::face::Element;
use sdpcert_format::lemma::{Evidence, ProgramClaim};
use sdpcert_format::lower::Lower;
use sdpcert_format::problem::Side;
use sdpcert_kernel::budget::Budget;
use sdpcert_kernel::question::{Comparison, Expression, Formula, Relation};
use sdpcert_kernel::rejection::Result;
use sdpcert_kernel::{rejected, require};

/// The theorems `feasible`, `infeasible` and `bound`, as far as the lemmas give them, unless the side
/// has more than `most` scalars.
pub fn theorems(view: &Lemmas, most: usize, budget: &Budget) -> Result<Vec<Theorem>> {
    if let Some((question, gram)) = &view.question {
        require!(view.has_squares(), "it says only that a polynomial is no sum of squares");
        return Ok(vec![polynomial::theorem(question, gram, view.main(), budget)?]);
    }
    require!(
        view.model.parts.is_empty() && view.model.strict.is_empty(),
        "the program has irrational data or strict inequalities"
    );
    let side = match view.claim {
        ProgramClaim::Feasible | ProgramClaim::Infeasible => view.main().lemma.side,
        _ => view.model.legend.side,
    };
    let stated = &Stated::new(&view.model, side, most)?;
    let theorem = |fact: &Fact, write: &dyn Fn(Writer) -> Result<Theorem>| {
        let field = (&fact.lemma.field.rur.lower(), &stated.names[..]);
        Script::run(field, budget, |script| write(Writer { stated, fact, script }))
    };
    let (ours, theirs): (Vec<_>, Vec<_>) = view.facts.iter().partition(|it| it.lemma.side == side);
    let mut theorems = Vec::new();
    if let Some((fact, point)) = ours.iter().find_map(|it| Some((it, it.point.as_ref()?))) {
        theorems.push(theorem(fact, &|writer| writer.feasible(point))?);
    }
    let is_bound =
        |it: &Fact| matches!(it.lemma.evidence, Evidence::Bounded { .. } | Evidence::Misses { .. });
    let own_bound = ours
        .iter()
        .find(|it| is_bound(it))
        .and_then(|it| Some((it, &it.steps[..], it.almost.as_ref()?)));
    let attaining = theirs.iter().find(|it| matches!(it.lemma.evidence, Evidence::Attains { .. }));
    let by_duality = attaining.and_then(|it| Some((it, &[][..], it.point.as_ref()?)));
    if let Some(fact) =
        ours.iter().find(|it| matches!(it.lemma.evidence, Evidence::Infeasible { .. }))
    {
        theorems.push(theorem(fact, &|writer| writer.infeasible())?);
    } else if let Some((fact, steps, point)) = own_bound.or(by_duality) {
        theorems.push(theorem(fact, &|writer| writer.bound(steps, point))?);
    }
    require!(
        !theorems.is_empty(),
        "it has no point, bound or refutation of the side that was stated"
    );
    Ok(theorems)
}

struct Writer<'a, 's> {
    stated: &'a Stated,
    fact: &'a Fact,
    script: &'a mut Script<'s>,
}

impl Writer<'_, '_> {
    fn infeasible(mut self) -> Result<Theorem> {
        let (last, steps) =
            self.fact.steps.split_last().ok_or_else(|| rejected!("there is no step"))?;
        let mut cones = self.reduced(steps)?;
        let summands =
            self.product(&mut cones, &self.fact.program.step_matrix(last), last, false)?;
        let strict = self.script.positive(&size(&self.fact.program.product(last)))?;
        let proof = self.script.by_identity(None, strict, summands)?;
        Ok(self.for_all("infeasible", Formula::Or(Vec::new()), proof))
    }

    /// That no point beats the value, by an almost point of the other side.
    fn bound(mut self, steps: &[Element], point: &Element) -> Result<Theorem> {
        let mut cones = self.reduced(steps)?;
        let mut summands = self.product(&mut cones, &self.fact.matrix_at(point), point, false)?;
        let (goal, slack) = self.against_value(point, false);
        if !slack.is_zero() {
            summands.push((self.script.positive(&slack)?, one()));
        }
        let proof = self.script.by_identity(Some(&goal), Product::unit(), summands)?;
        Ok(self.for_all("bound", Formula::Comparison(goal), proof))
    }

    fn feasible(self, point: &Element) -> Result<Theorem> {
        let stated = self.stated;
        let values = written(&stated.coordinates(point), self.script);
        let at_point = |Comparison { left, relation, right }: &Comparison| {
            let value = |v: usize| values.get(v).cloned().unwrap_or(Expression::Variable(v));
            Comparison {
                left: left.substituted(&value),
                relation: *relation,
                right: right.substituted(&value),
            }
        };
        let mut conclusions = Vec::new();
        for (_, equation) in &stated.equations {
            let proof =
                self.script.by_identity(Some(&at_point(equation)), Product::unit(), Vec::new())?;
            conclusions.push((Formula::Comparison(equation.clone()).into(), proof));
        }
        let matrix = self.fact.matrix_at(point);
        for (first, cone) in self.cones() {
            let (v, mut summands) = (stated.vector(&cone), Vec::new());
            for square in squares(dense(&matrix, first, v.len()))? {
                let base = dot(written(&square.vector, self.script), &v);
                summands.push((self.script.positive(&square.weight)?, base));
            }
            let goal = at_point(&sign(cone.form(&v, &v), Relation::AtLeast));
            let proof = self.script.by_identity(Some(&goal), Product::unit(), summands)?;
            conclusions.push((self.semidefinite(&cone), proof));
        }
        if matches!(self.fact.lemma.evidence, Evidence::Attains { .. }) {
            let (goal, slack) = self.against_value(point, true);
            let slack = (!slack.is_zero()).then(|| self.script.positive(&slack)).transpose()?;
            let summands = slack.map(|slack| (slack, one())).into_iter().collect();
            let proof =
                self.script.by_identity(Some(&at_point(&goal)), Product::unit(), summands)?;
            conclusions.push((Formula::Comparison(goal).into(), proof));
        }
        let witnesses = values.into_iter().enumerate().collect();
        Ok(Theorem { name: "feasible", witnesses, conclusions, ..Theorem::default() })
    }

    /// That the objective is at least as good as the lemma's value, or else at most as good; and by
    /// how much the value differs from a point's.
    fn against_value(&self, point: &Element, is_as_good: bool) -> (Comparison, Number) {
        let program = &self.fact.program;
        let reached = program.reported(&program.product(point));
        let value = self.fact.value.clone().unwrap_or_else(|| reached.clone());
        let is_above = (program.maximising() == self.stated.side) == is_as_good;
        let relation = if is_above { Relation::AtLeast } else { Relation::AtMost };
        let (left, right) = (self.stated.objective.clone(), self.script.number(&value));
        (Comparison { left, relation, right }, size(&(&value - &reached)))
    }

    /// Each cone, with its first row in the program's matrices.
    fn cones(&self) -> Vec<(usize, Cone)> {
        let label = |n: usize| format!("psd{}", n + 1);
        let cones = self.stated.matrices.iter().enumerate();
        cones.map(|(n, (first, entries))| (*first, Cone::new(label(n), entries.clone()))).collect()
    }

    fn equations(&self) -> impl Iterator<Item = (usize, Known)> {
        self.stated.equations.iter().enumerate().map(|(n, (index, comparison))| {
            let proof = format!("eq{}", n + 1).into();
            (*index, Known { proof, comparison: comparison.clone() })
        })
    }

    /// The cones on the face that some reducing steps leave.
    fn reduced(&mut self, steps: &[Element]) -> Result<Vec<(usize, Cone)>> {
        let mut cones = self.cones();
        for step in steps {
            self.product(&mut cones, &self.fact.program.step_matrix(step), step, true)?;
        }
        Ok(cones)
    }

    /// Summands for the product of this side's matrix with an element's, less what the equations make
    /// of it. For a reducing step they add up to 0, and `cuts` the face.
    fn product(
        &mut self,
        cones: &mut [(usize, Cone)],
        matrix: &Symmetric,
        element: &Element,
        cuts: bool,
    ) -> Result<Vec<Summand>> {
        let multiplier = |index: usize| match (element, self.stated.side) {
            (Element::Span(y), Side::Matrix) => y.iter().find(|it| it.0 == index).map(|it| -&it.1),
            _ => matrix.get(index, index).cloned(),
        };
        let multiples = self.equations().filter_map(|(index, equation)| {
            Some((Product::of(&equation), self.script.number(&multiplier(index)?)))
        });
        let (mut summands, mut found) = (Vec::from_iter(multiples), Vec::new());
        for (n, (first, cone)) in cones.iter().enumerate() {
            let rows = dense(matrix, *first, cone.entries.len());
            let (squares, of_cone) = cone.product(rows, self.script)?;
            found.extend(squares.into_iter().zip(summands.len()..).map(|square| (n, square)));
            summands.extend(of_cone);
        }
        for (n, (square, place)) in found.into_iter().filter(|_| cuts) {
            cones[n].1.cut(square, place, &summands, self.script)?;
        }
        Ok(summands)
    }

    fn semidefinite(&self, cone: &Cone) -> Property {
        let (v, first) = (self.stated.vector(cone), self.stated.scalars);
        let over = (first..first + v.len()).filter(|_| v.len() > 1).collect();
        Property { over, formula: Formula::Comparison(sign(cone.form(&v, &v), Relation::AtLeast)) }
    }

    /// A theorem about all feasible points.
    fn for_all(&self, name: &'static str, claim: Formula, proof: Proved) -> Theorem {
        let equations = self.equations().map(|(_, equation)| equation.hypothesis());
        let cones =
            self.cones().into_iter().map(|(_, it)| (it.label.clone(), self.semidefinite(&it)));
        Theorem {
            name,
            given: (0..self.stated.scalars).collect(),
            hypotheses: equations.chain(cones).collect(),
            conclusions: vec![(claim.into(), proof)],
            ..Theorem::default()
        }
    }
}

fn size(number: &Number) -> Number {
    if number.sign().is_lt() { -number } else { number.clone() }
}
