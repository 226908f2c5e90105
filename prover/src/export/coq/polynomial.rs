//! The theorem for a sum of squares, from its Gram matrix by the library's `Positivity`.

use super::File;
use super::definitions::definition;
use super::draft::{BOUND, level};
use super::records::{Record, apply, each};
use super::text::{all, comment, list, monomial, sum};
use crate::export::formulas::safe_names;
use crate::export::lemmas::{Fact, Lemmas};
use crate::export::{join, put};
use sdpcert_engine::exact::bridge;
use sdpcert_format::expression::Algebraic;
use sdpcert_format::lemma::{Evidence, ProgramClaim};
use sdpcert_format::sos::{SosProblem, Terms};

const SCOPE: &str = "The inequality holds at all real points of the domain. The proof is the \
    certificate's sum of squares. The theorem does not say that a lower bound is the best.";

/// The multiplier times the polynomial, less any bound, is nonnegative on the domain.
pub fn file(view: &Lemmas, sos: &SosProblem) -> File {
    let (fact, names) = (view.main(), safe_names(&sos.variables));
    let mut file = File::spelt(view.conclusion.problem_sha256(), SCOPE, "Positivity");
    define(&mut file, sos, &names);
    put!(file.data, "Definition extension := {}.", fact.lemma.field.rur.term());
    if let Evidence::Feasible { point, .. } | Evidence::Attains { point, .. } = &fact.lemma.evidence
    {
        put!(file.data, "Definition gram := {}.", point.term());
    }
    let (bound, mut parts) = establish(&mut file, view.claim, fact);

    let arguments: String = names.iter().map(|name| format!(" {name}")).collect();
    let [f, m, domain] =
        ["polynomial", "multiplier", "domain"].map(|name| format!("{name}{arguments}"));
    let (mut text, conclude) = match () {
        () if !sos.has_multiplier() => (format!("{bound} <= {f}"), "without_multiplier _ _ "),
        () if bound == "0" => (format!("0 <= {m} * {f}"), "without_bound _ _ "),
        () => (format!("0 <= {m} * ({f} - ({bound}))"), ""),
    };
    text = if sos.has_constraints() { format!("{domain} -> {text}") } else { text };
    text = if names.is_empty() { text } else { format!("forall{arguments} : R, {text}") };
    let (hypothesis, inside) =
        if sos.has_constraints() { (" inside", "inside") } else { ("", "Logic.I") };
    let proof = format!(
        "intros{arguments}{hypothesis}.\n    \
         assert (main : (stated_{domain} -> 0 <= stated_{m} * (stated_{f} - ({bound})))%R).\n    \
         {{ rewrite domain_eq, multiplier_eq, polynomial_eq. exact (bounded {}). }}\n    \
         exact ({conclude}(main {inside}))",
        list(&names)
    );
    parts.push((format!("({text})"), proof));
    file.conjunction(parts);
    file
}

/// Defines the polynomial, the multiplier and the domain, and ties them to the data.
fn define(file: &mut File, sos: &SosProblem, names: &[String]) {
    let terms = |p: &Terms| each(p, |(monomial, c)| (monomial.term(), c.term()));
    let [polynomial, multiplier] = [&sos.polynomial, &sos.multiplier].map(terms);
    let [inequalities, equalities] = [&sos.inequalities, &sos.equalities].map(|p| each(p, terms));
    let (arity, limit, bound) = (names.len(), sos.degree, sos.lower_bound);
    let question =
        apply!("Question", arity, polynomial, multiplier, inequalities, equalities, limit, bound);
    put!(file.data, "Definition problem := {question}.");

    let (arguments, values) = (names.join(" "), format!("(at_values {})", list(names)));
    put!(file.definitions, "Section polynomials.");
    if names != sos.variables {
        let originals = join(sos.variables.iter().map(|name| comment(name)), ", ");
        put!(file.definitions, "  (** In the problem, these are called {originals}. *)");
    }
    if !names.is_empty() {
        put!(file.definitions, "  Variables {arguments} : R.");
    }
    let text = |p: &Terms| sum(p.iter().rev().map(|(m, c)| (c.clone(), monomial(names, m))));
    for (name, field, p) in
        [("polynomial", "target", &sos.polynomial), ("multiplier", "multiplier", &sos.multiplier)]
    {
        file.definitions += &definition(name, "R", &arguments, &text(p));
        file.bridge(name, &arguments, &format!("spell {values} (rev ({field} problem))"));
    }
    let inequalities = sos.inequalities.iter().map(|g| format!("0 <= {}", text(g)));
    let equalities = sos.equalities.iter().map(|h| format!("{} = 0", text(h)));
    let domain: Vec<String> = inequalities.chain(equalities).collect();
    file.definitions += &definition("domain", "Prop", &arguments, &all(&domain));
    file.bridge("domain", &arguments, &format!("are_met {values} (region problem)"));
    put!(file.definitions, "End polynomials.\n");
}

/// Runs the check, as the hypothesis `bounded`. Returns the bound, and what identifies it.
fn establish(file: &mut File, claim: ProgramClaim, fact: &Fact) -> (String, Vec<(String, String)>) {
    let mut check = |theorem: &str, argument: String, pattern: &str| {
        put!(
            file.proof,
            "  pose proof ({theorem} problem extension gram {argument}\n    \
             ltac:(vm_cast_no_check (eq_refl (Some true)))) as {pattern}."
        );
    };
    let value = fact.value_at_point().unwrap_or_default().to_rational();
    match (value, level(fact)) {
        (None, Some(Algebraic::Isolated(root))) if claim == ProgramClaim::Optimal => {
            check("bounded_by_root", root.term(), &format!("({BOUND} & named & bounded)"));
            (BOUND.to_owned(), file.exhibit_root(&root))
        }
        (None, Some(Algebraic::Rational(lower))) => {
            check("bounded_above_number", lower.term(), &format!("({BOUND} & at_least & bounded)"));
            file.exhibit_bound();
            (BOUND.to_owned(), vec![(format!("{lower} <= {BOUND}"), "exact at_least".to_owned())])
        }
        (value, _) => {
            let value = bridge::big_rational(&value.unwrap_or_default());
            check("bounded_by_number", value.term(), "bounded");
            (value.to_string(), Vec::new())
        }
    }
}
