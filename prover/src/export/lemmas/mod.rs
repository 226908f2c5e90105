//! The exports of a claim that is made of lemmas about a model.

mod account;
mod fact;
mod family;
mod names;
mod sheet;
mod solution;

pub use fact::Fact;

use super::evaluated::FACTORING_TIME;
use super::markup::Markup;
use super::page::Page;
use super::table::Table;
use super::{ExportError, Exportable, Language, Origin, document, latex, script};
use names::Names;
use sdpcert_check::Conclusion;
use sdpcert_engine::budget::Budget;
use sdpcert_engine::exact::bridge;
use sdpcert_engine::face::Element;
use sdpcert_format::expression::Algebraic;
use sdpcert_format::lemma::ProgramTheorem;
use sdpcert_format::model::Model;
use sdpcert_format::problem::Side;
use sdpcert_format::theorem::Theorem;
use sheet::Body;

/// A theorem that the checker has accepted, and so has at least one lemma.
pub struct Lemmas<'a> {
    pub model: &'a Model,
    pub conclusion: Conclusion,
    pub facts: Vec<Fact<'a>>,
    names: Names<'a>,
}

impl<'a> Lemmas<'a> {
    /// Runs the checker on the theorem, which holds `program`, and evaluates the numbers.
    pub fn new(theorem: &Theorem, program: &'a ProgramTheorem) -> Result<Self, ExportError> {
        let (conclusion, model) = (sdpcert_check::verify(theorem)?, &program.model);
        let budget = Budget::new(Some(FACTORING_TIME), None);
        let facts = program.lemmas.iter().map(|lemma| Fact::new(lemma, model, &budget));
        Ok(Self {
            model,
            conclusion,
            facts: facts.collect::<Result<_, _>>()?,
            names: Names::new(model),
        })
    }

    /// The lemma that a user looks for first: one with a feasible point, if possible of the side
    /// that the file states.
    pub fn main(&self) -> &Fact<'a> {
        let rank = |fact: &&Fact| (fact.point.is_none(), fact.lemma.side != self.model.legend.side);
        self.facts.iter().min_by_key(rank).unwrap_or(&self.facts[0])
    }

    /// A side's feasible point, if there is one in the field of the main lemma.
    pub fn point_beside_main(&self, side: Side) -> Option<&Element> {
        let rur = &self.main().lemma.field.rur;
        let mut facts = self.facts.iter().filter(|fact| fact.lemma.side == side);
        facts.find_map(|fact| {
            let point = fact.point.as_ref()?;
            (fact.lemma.field.rur == *rur || fact.field().degree() == 1).then_some(point)
        })
    }

    /// The user's variables at the main lemma's point, by their plain names.
    pub fn variables(&self) -> Vec<Table> {
        let main = self.main();
        let tables = main
            .point
            .as_ref()
            .and_then(|point| self.names.variables(&main.program, point, Markup::Plain));
        tables.unwrap_or_default()
    }
}

impl Exportable for Lemmas<'_> {
    fn conclusion(&self) -> Conclusion {
        self.conclusion.clone()
    }

    fn show(&self, full: bool) -> String {
        let mut page = Page::new(self.conclusion.sentence(), full);
        account::write(self, &mut page);
        page.text
    }

    fn solution(&self) -> String {
        solution::solution(self)
    }

    fn latex(&self, origin: &Origin) -> String {
        let mut formulas = vec![("v".to_owned(), "v".to_owned())];
        for level in self.facts.iter().filter_map(|fact| fact.lemma.evidence.value()) {
            if let Algebraic::Isolated(root) = &level.name {
                let p = bridge::polynomial(&root.polynomial);
                formulas.push((
                    root.show_polynomial("v"),
                    Markup::Latex.univariate("v", p.coefficients_asc()),
                ));
            }
        }
        let mut body = Body(format!("{}\n\n", latex::NOTATION));
        account::write(self, &mut body);
        let theorem = document::sentence(self.conclusion.sentence(), formulas);
        document::document(&theorem, &body.0, &self.conclusion, origin)
    }

    fn program(&self, language: Language) -> Result<String, ExportError> {
        match language {
            Language::Sympy => script::lemma_script(self, &script::SYMPY),
            Language::Gp => script::lemma_script(self, &script::GP),
        }
    }
}
