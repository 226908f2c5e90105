//! A theorem about every linearly ordered field, with the tactics that prove it.

use super::syntax::Syntax;
use super::words;
use crate::export::assistant::theorem::{Instance, Property, Proved, Theorem};
use crate::export::{join, paragraph};
use sdpcert_kernel::budget::Budget;
use sdpcert_kernel::question::Expression;
use sdpcert_kernel::rejection::Result;

/// Core Lean leaves it to the user to turn on the casts of a field.
const INTEGER_CASTS: &str = "attribute [local instance] Lean.Grind.Ring.intCast in\n";

pub fn text(theorem: &Theorem, budget: &Budget) -> Result<String> {
    let Theorem { name, given, hypotheses, steps, witnesses, conclusions, .. } = theorem;
    let syntax = &Syntax::new(&theorem.variables, &theorem.integers);
    let mut is_irrational = false;
    let mut tactic = |Proved { premises, certificate, .. }: &Proved| -> Result<String> {
        let words = words::write(certificate, budget)?;
        is_irrational |= words.split_whitespace().nth(1) == Some("true");
        let premises = join(premises.iter().map(|it| instance(it, syntax)), ", ");
        Ok(format!("sdpcert only [{premises}] using \"\n{}\"\n", paragraph(&words, "    ")))
    };

    let mut proof = String::new();
    for (label, formula, proved) in steps {
        let (label, formula) = (syntax.own(label), syntax.formula(formula));
        proof += &format!("  have {label} : {formula} := by\n    {}", tactic(proved)?);
    }
    let values = witnesses.iter().map(|(_, value)| syntax.expression(value));
    let parts = Vec::from_iter(values.chain(vec!["?_".to_owned(); conclusions.len().max(1)]));
    if parts.len() > 1 {
        proof += &format!("  refine ⟨{}⟩\n", parts.join(", "));
    }
    for (_, proved) in conclusions {
        proof += &format!("  {}{}", if conclusions.len() > 1 { "· " } else { "" }, tactic(proved)?);
    }
    let conjuncts = conclusions.iter().map(|(it, _)| match it.over.is_empty() {
        true => property(it, syntax),
        false => format!("({})", property(it, syntax)),
    });
    let mut claim = join(conjuncts, " ∧\n      ");
    if conclusions.is_empty() {
        (claim, proof) = ("True".into(), proof + "  trivial\n");
    }
    if !witnesses.is_empty() {
        let binders = syntax.binders(&Vec::from_iter(witnesses.iter().map(|it| it.0)));
        claim = format!("∃ {},\n      {claim}", binders.join(" "));
    }

    let mut lines = field(theorem, syntax, is_irrational);
    lines.extend((!given.is_empty()).then(|| syntax.binders(given).join(" ")));
    for (label, it) in hypotheses {
        lines.push(format!("({} : {})", syntax.own(label), property(it, syntax)));
    }
    let casts = if theorem.integers.is_empty() { "" } else { INTEGER_CASTS };
    let lines = lines.join("\n    ");
    Ok(format!(
        "{casts}theorem {name} {lines} :\n    {claim} := by\n{proof}\n#print axioms {name}\n"
    ))
}

/// The lines that say what the field is, and what functions it has.
fn field(theorem: &Theorem, syntax: &Syntax, is_archimedean: bool) -> Vec<String> {
    let [field, sqrt, abs] = ["α", "sqrt", "abs"].map(|name| syntax.own(name));
    let terms = || theorem.expressions().chain(theorem.witnesses.iter().map(|it| &it.1));
    let has = |test: fn(&Expression) -> bool| terms().any(|term| term.any(&test));
    let lines = [
        (
            true,
            format!(
                "{{{field} : Type}} [Lean.Grind.Field {field}] [LE {field}] [LT {field}] [LawfulOrderLT {field}]"
            ),
        ),
        (true, format!("[IsLinearOrder {field}] [Lean.Grind.OrderedRing {field}]")),
        (
            has(|it| matches!(it, Expression::Min(_))),
            format!("[Min {field}] [LawfulOrderMin {field}]"),
        ),
        (
            has(|it| matches!(it, Expression::Max(_))),
            format!("[Max {field}] [LawfulOrderMax {field}]"),
        ),
        (
            has(|it| matches!(it, Expression::Abs(_))),
            format!("({abs} : {field} → {field}) (_ : Sdpcert.IsAbs {abs})"),
        ),
        (
            has(|it| matches!(it, Expression::Root(..))),
            format!("({sqrt} : {field} → {field}) (_ : Sdpcert.IsSqrt {sqrt})"),
        ),
        (is_archimedean, format!("(_ : Sdpcert.IsArchimedean {field})")),
    ];
    lines.into_iter().filter(|line| line.0).map(|line| line.1).collect()
}

fn property(Property { over, formula }: &Property, syntax: &Syntax) -> String {
    let (names, formula) =
        (join(over.iter().map(|&v| syntax.name(v)), " "), syntax.formula(formula));
    if over.is_empty() { formula } else { format!("∀ {names} : {}, {formula}", syntax.own("α")) }
}

fn instance(Instance { label, values }: &Instance, syntax: &Syntax) -> String {
    syntax.own(label) + &join(values.iter().map(|it| format!(" ({})", syntax.expression(it))), "")
}
