//! What the lemmas claim, in words.

use super::{Fact, Lemmas};
use crate::export::document::{LONGEST_LISTING, algebraic, inline, listed, listing, quoted};
use crate::export::markup::Markup;
use crate::export::{join, squares};
use sdpcert_format::gram::Gram;
use sdpcert_format::lemma::{Evidence, ProgramClaim};
use sdpcert_format::problem::Side;
use sdpcert_format::sos::SosProblem;

const SIDES: &str = r"The \emph{matrix side} of the program asks for a positive
semidefinite $X$ with $\langle A_k, X\rangle = b_k$ for all $k$. Its \emph{lmi side} asks for a $y$
that makes $Z = \sum_k y_k A_k - C$ positive semidefinite.";

/// What a lemma says of its side, given the words for its value.
pub fn clause(fact: &Fact, value: &str) -> String {
    let is_maximum = fact.lemma.side == fact.program.maximising();
    let (good, better) = if is_maximum { ("at least", "above") } else { ("at most", "below") };
    match fact.lemma.evidence {
        Evidence::Feasible { rank, max_rank, .. } => {
            format!("it has a feasible point of rank {rank}{}", highest(max_rank))
        }
        Evidence::AlmostFeasible { .. } => {
            "solutions of its equations come arbitrarily near to the cone".into()
        }
        Evidence::Attains { .. } => format!("a feasible point has a value of {good} {value}"),
        Evidence::Approaches { .. } => format!("its optimal value is {good} {value}"),
        Evidence::Unbounded { .. } => format!("its value is unbounded {better}"),
        Evidence::Infeasible { .. } => "it has no feasible point".into(),
        Evidence::Bounded { .. } => format!("no feasible point has a value {better} {value}"),
        Evidence::Misses { .. } => format!("no feasible point has a value of {good} {value}"),
    }
}

fn highest(is_proved: bool) -> &'static str {
    if is_proved { ", the highest possible" } else { "" }
}

/// The theorem of a LaTeX page.
pub fn theorem(lemmas: &Lemmas) -> String {
    match &lemmas.question {
        Some((sos, gram)) => about_polynomial(lemmas, sos, gram),
        None => in_users_terms(lemmas).unwrap_or_else(|| about_program(lemmas)),
    }
}

/// The answer and then the problem, in the user's names: as the file has it, or else as the checker prints it.
fn in_users_terms(lemmas: &Lemmas) -> Option<String> {
    let answer = lemmas.answer()?.about("The problem", |number| {
        let is_its_lemma = |fact: &&Fact| {
            (fact.lemma.side, fact.lemma.evidence.excludes()) == (number.side, number.excludes)
        };
        lemmas.facts.iter().find(is_its_lemma).map(|fact| value(lemmas, fact)).unwrap_or_default()
    });
    let (source, lines): (_, Vec<_>) = if lemmas.lines.is_empty() {
        let text = lemmas.model.to_string();
        let lines =
            text.lines().take(LONGEST_LISTING + 1).map(|line| (String::new(), quoted(line)));
        ("as the certificate holds it", lines.collect())
    } else {
        let lines = (1..).zip(&lemmas.lines).filter(|(_, line)| !line.trim().is_empty());
        ("as its file states it", lines.map(|(n, line)| (format!("{n}"), quoted(line))).collect())
    };
    Some(format!("{answer}\n\n\\paragraph{{The problem,}} {source}:\n\n{}", listing(lines)))
}

/// The definitions that the rest of that page needs.
pub fn preface(lemmas: &Lemmas) -> String {
    match lemmas.question {
        None if lemmas.answer().is_some() => format!(
            "\\paragraph{{The two sides.}} {SIDES} The problem above is the {} side. {}\n\n",
            lemmas.model.legend.side,
            about_program(lemmas)
        ),
        None => format!("{SIDES}\n\n"),
        Some(_) if lemmas.has_squares() => String::new(),
        Some(_) => format!(
            "Comparing coefficients gives a semidefinite program for the Gram matrices. {SIDES}\n\n"
        ),
    }
}

/// A lemma's value: in radicals if it can be, and else by its name, which needs no field.
fn value(lemmas: &Lemmas, fact: &Fact) -> String {
    let (Some(level), Some(value)) = (fact.lemma.evidence.value(), &fact.value) else {
        return String::new();
    };
    if fact.field().degree() <= 2 || value.to_rational().is_some() {
        return inline(lemmas.notation(Markup::Latex, fact).with_decimal(value));
    }
    format!("{} (about {})", algebraic(&level.name), inline(Markup::Latex.decimal(value)))
}

fn about_program(lemmas: &Lemmas) -> String {
    if lemmas.claim == ProgramClaim::Optimal {
        return format!(
            "Both sides of the semidefinite program attain the same optimal value, which is {}.",
            value(lemmas, lemmas.main())
        );
    }
    let sides = lemmas.facts.chunk_by(|a, b| a.lemma.side == b.lemma.side).map(|facts| {
        let side = facts[0].lemma.side;
        let is_strict = lemmas.model.strict_blocks(side).next().is_some();
        format!(
            "On the {side} side of the semidefinite program{}: {}.",
            if is_strict { ", with its strict inequalities" } else { "" },
            join(facts.iter().map(|fact| clause(fact, &value(lemmas, fact))), "; and ")
        )
    });
    let is_dual = lemmas.claim == ProgramClaim::Bounds
        && lemmas.facts.iter().all(|fact| !fact.lemma.evidence.excludes());
    let duality = "By weak duality, a value that one side reaches bounds all those of the other.";
    join(sides.chain(is_dual.then(|| duality.to_owned())), " ")
}

fn about_polynomial(lemmas: &Lemmas, sos: &SosProblem, gram: &Gram) -> String {
    let constant = squares::symbol(Markup::Latex, sos, "t");
    let minus = sos.lower_bound.then(|| format!("-{constant}"));
    let (identity, t) = (squares::identity(Markup::Latex, sos, gram, minus), inline(constant));
    let mut terms = vec!["each $s_i$ is a sum of squares of real polynomials".to_owned()];
    terms.extend((!sos.equalities.is_empty()).then(|| "each $u_j$ is a real polynomial".into()));
    terms.extend(sos.lower_bound.then(|| format!("{t} is a real constant")));
    let limit = format!("no summand has a degree above {}", sos.degree);
    terms.extend(sos.degree_is_a_limit().then_some(limit));
    let finding = |fact: &Fact| match (&fact.lemma.evidence, fact.lemma.side) {
        (&Evidence::Feasible { rank, max_rank, .. }, _) => {
            format!("It has a solution with a Gram matrix of rank {rank}{}.", highest(max_rank))
        }
        (Evidence::Infeasible { .. }, _) => "It has no solution.".to_owned(),
        (_, Side::Matrix) => {
            format!("It has a solution in which {t} is at least {}.", value(lemmas, fact))
        }
        (_, Side::Lmi) => {
            format!("It has no solution in which {t} is above {}.", value(lemmas, fact))
        }
    };
    let findings = match lemmas.claim {
        ProgramClaim::Optimal => {
            format!("The greatest {t} of any solution is {}.", value(lemmas, lemmas.main()))
        }
        _ => join(lemmas.facts.iter().map(finding), " "),
    };
    format!("Consider the identity {}, where {}. {findings}", inline(identity), listed(terms))
}
