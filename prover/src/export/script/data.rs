//! The data of a script: the model once, and then each lemma in its own field.

use super::{Language, blocks, entry, lines, list, sense};
use crate::export::lemmas::{Fact, Lemmas};
use crate::export::table::{Shape, Table};
use crate::export::{ExportError, FACTORING_TIME};
use crate::program::constants::Evaluator;
use num_rational::BigRational;
use sdpcert_engine::budget::Budget;
use sdpcert_engine::exact::Field;
use sdpcert_engine::face::Element;
use sdpcert_format::expression::{Algebraic, Expression};
use sdpcert_format::gram::{Gram, GramBlock};
use sdpcert_format::lemma::{Evidence, ProgramClaim};
use sdpcert_format::model::Model;
use sdpcert_format::problem::{Entries, Problem, Side};
use sdpcert_format::sos::{SosProblem, Terms};
use std::collections::BTreeMap;

/// The names and values that the head of each program explains.
pub fn data(
    lemmas: &Lemmas,
    language: &Language,
) -> Result<Vec<(&'static str, String)>, ExportError> {
    let (model, main) = (&lemmas.model, lemmas.main());
    let data =
        || std::iter::once(&model.problem).chain(model.parts.iter().map(|part| &part.problem));
    let scalar = |of: &dyn Fn(&Problem) -> &BigRational| language.fractions(data().map(of));
    let matrix = |of: &dyn Fn(&Problem) -> &Entries| {
        let mut entries = BTreeMap::new();
        for (index, part) in data().enumerate() {
            for (at, value) in of(part) {
                let coefficients: &mut Vec<_> =
                    entries.entry([at.block, at.row, at.column]).or_default();
                coefficients.resize(index, BigRational::default());
                coefficients.push(value.clone());
            }
        }
        list(entries.into_iter().map(|(at, value)| entry(at, language.fractions(value))))
    };
    let constraints = || 0..model.problem.constraints.len();
    let point =
        |side| list(lemmas.point_beside_main(side).map(|point| language.element(main, point)));
    let rows = lemmas.facts.iter().map(|fact| language.lemma(fact, model));
    let strict = model.strict.iter().map(|(side, block)| format!("[\"{side}\", {}]", block + 1));
    let [q, interval] = language.field(main.field());
    let claim = match lemmas.claim {
        ProgramClaim::Feasible => "feasible",
        ProgramClaim::Infeasible => "infeasible",
        ProgramClaim::Bounds => "bounds",
        ProgramClaim::Optimal => "optimal",
        ProgramClaim::Classified => "classified",
    };
    Ok(vec![
        ("claim", format!("\"{claim}\"")),
        ("blocks", blocks(&model.problem.blocks)),
        ("strict", list(strict)),
        ("A", lines(constraints().map(|k| matrix(&|part| &part.constraints[k].matrix)))),
        ("b", list(constraints().map(|k| scalar(&|part| &part.constraints[k].rhs)))),
        ("C", matrix(&|part| &part.objective.matrix)),
        (
            "objective",
            list([
                scalar(&|part| &part.objective.constant),
                sense(&model.problem.objective).into(),
            ]),
        ),
        ("lemmas", lines(rows.collect::<Result<Vec<_>, _>>()?)),
        ("sos", list(lemmas.question.iter().map(|(sos, gram)| language.question(sos, gram)))),
        ("q", q),
        ("interval", interval),
        ("X_point", point(Side::Matrix)),
        ("y_point", point(Side::Lmi)),
        ("named", lines(lemmas.variables().iter().map(|table| language.variable(table)))),
    ])
}

impl Language {
    /// In the order of `KEYS` in `verify.py`.
    fn lemma(&self, fact: &Fact, model: &Model) -> Result<String, ExportError> {
        let field = fact.field();
        let mut evaluator = Evaluator::over((field.degree() > 1).then(|| field.clone()));
        let factors = model.parts.iter().map(|part| self.formula(&part.factor, &mut evaluator));
        let named = fact.lemma.evidence.value().zip(fact.value.as_ref());
        let value = named
            .into_iter()
            .flat_map(|(level, value)| [self.number(value), self.name(&level.name)]);
        let rank = match fact.lemma.evidence {
            Evidence::Feasible { rank, max_rank, .. } => list([rank, max_rank.into()]),
            _ => "[]".into(),
        };
        let elements = |elements: &[Element]| {
            lines(elements.iter().map(|element| self.element(fact, element)))
        };
        let [q, interval] = self.field(field);
        Ok(lines([
            format!("\"{}\", \"{}\", {q}, {interval}", fact.lemma.side, fact.name()),
            list(factors.collect::<Result<Vec<_>, _>>()?),
            list(value),
            rank,
            elements(fact.point.as_slice()),
            elements(&fact.steps),
            elements(fact.almost.as_slice()),
            elements(&fact.refutation),
        ]))
    }

    /// The polynomial, its multiplier, and each block's weight and monomials.
    fn question(&self, sos: &SosProblem, gram: &Gram) -> String {
        let terms = |p: &Terms| list(p.iter().map(|(m, c)| list([list(m), self.fractions([c])])));
        let summand = |block: &GramBlock| {
            list([terms(&block.weight), list(block.monomials.iter().map(list))])
        };
        lines([
            terms(&sos.polynomial),
            terms(&sos.multiplier),
            lines(gram.blocks.iter().map(summand)),
        ])
    }

    fn field(&self, field: &Field) -> [String; 2] {
        let interval = field.interval();
        [
            self.fractions(field.polynomial().coefficients_asc()),
            self.fractions([interval.lower, interval.upper]),
        ]
    }

    fn element(&self, fact: &Fact, element: &Element) -> String {
        match element {
            Element::Annihilator(x) => self.matrix(fact.program.split(x)),
            Element::Span(y) => self.vector(y, fact.program.a.len()),
        }
    }

    /// A polynomial, and an interval in which it has one root.
    fn name(&self, name: &Algebraic) -> String {
        list([self.fractions(name.polynomial()), self.fractions(<[_; 2]>::from(name.bounds()))])
    }

    /// The kind of a formula, its operands, and what else it takes. A root comes with its value.
    fn formula(
        &self,
        formula: &Expression,
        evaluator: &mut Evaluator,
    ) -> Result<String, ExportError> {
        let operands = formula.operands().iter().map(|operand| self.formula(operand, evaluator));
        let mut operands = operands.collect::<Result<Vec<_>, _>>()?;
        let number = |value: &str| format!("[\"number\", [], {}]", self.fractions([value]));
        let mut value =
            || match evaluator.values([formula], &Budget::new(Some(FACTORING_TIME), None)) {
                Ok(Some(values)) => Ok(self.number(&values[0])),
                _ => Err(ExportError::Numbers(format!(
                    "{} was not found in the field",
                    formula.show(&[])
                ))),
            };
        let (kind, rest) = match formula {
            Expression::Number(value) => return Ok(number(&value.to_string())),
            Expression::Sum(terms) if terms.is_empty() => return Ok(number("0")),
            Expression::Product(factors) if factors.is_empty() => return Ok(number("1")),
            Expression::Sum(_) => ("sum", vec![]),
            Expression::Product(_) => ("product", vec![]),
            Expression::Negation(_) => {
                operands.push(number("-1"));
                ("product", vec![])
            }
            Expression::Reciprocal(_) => ("reciprocal", vec![]),
            Expression::Abs(_) => ("abs", vec![]),
            Expression::Power(_, exponent) => ("power", vec![exponent.to_string()]),
            Expression::Root(_, index) => ("root", vec![value()?, index.to_string()]),
            Expression::Isolated(root) => {
                ("isolated", vec![value()?, self.name(&Algebraic::Isolated(root.clone()))])
            }
            Expression::Variable(_) => {
                return Err(ExportError::Numbers("a factor has a variable".into()));
            }
        };
        Ok(list([format!("\"{kind}\""), list(operands)].into_iter().chain(rest)))
    }

    /// Its name and size, and the row, column, real and imaginary part of its entries.
    fn variable(&self, table: &Table) -> String {
        let mirrored =
            table.entries.keys().filter(|(i, j)| table.shape == Shape::Hermitian && i != j);
        let entries =
            table.entries.keys().copied().chain(mirrored.map(|&(i, j)| (j, i))).map(|(i, j)| {
                let [real, imaginary] = table.entry(i, j).map(|part| self.number(&part));
                format!("[{}, {}, {real}, {imaginary}]", i + 1, j + 1)
            });
        format!("[\"{}\", {}, {}, {}]", table.name, table.rows, table.columns, list(entries))
    }
}
