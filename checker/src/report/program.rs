//! Says what the lemmas about a model prove.

use super::conclusion::{Wording, bounds_to_json};
use super::numeral::{bound, optimum, phrase, rounded};
use sdpcert_kernel::arithmetic::approximate;
use sdpcert_kernel::budget::Budget;
use sdpcert_kernel::program::{Property, Status, Summary};
use sdpcert_kernel::proof::{Claim, Rur};
use sdpcert_kernel::question::{Algebraic, Block, Model, Problem, Side};
use sdpcert_kernel::rejection::Result;
use serde_json::{Value, json};

pub const BOTH: [Side; 2] = [Side::Matrix, Side::Lmi];

pub fn word(model: &Model, summary: &Summary, budget: &Budget) -> Result<Wording> {
    Ok(summarised(summary, Report { model, summary, budget }.sentence()?))
}

/// The claim's name, sides and keys, beside a sentence.
pub fn summarised(summary: &Summary, sentence: String) -> Wording {
    let lemmas = summary.lemmas;
    let mut details = match summary.claim {
        Claim::Classified => {
            json!({ "matrix": side_to_json(summary, Side::Matrix), "lmi": side_to_json(summary, Side::Lmi) })
        }
        _ => bounds_to_json(summary.bounds(&BOTH)),
    };
    if let (Claim::Feasible, [(_, Property::Feasible { rank, max_rank })]) =
        (summary.claim, &summary.properties[..])
    {
        (details["rank"], details["max_rank_proved"]) = (json!(rank), json!(max_rank));
    }
    details["degree"] = json!(lemmas.iter().map(|lemma| lemma.numbers.rur.q.len() - 1).max());
    details["steps"] = json!(steps(summary));
    let (claim, names_every_side) = match summary.claim {
        Claim::Feasible => ("feasible", true),
        Claim::Infeasible => ("infeasible", true),
        Claim::Bounds => ("bounds", false),
        Claim::Optimal => ("optimal", false),
        Claim::Classified => ("classified", true),
    };
    let named = lemmas.iter().filter(|lemma| names_every_side || lemma.evidence.excludes());
    let mut sides: Vec<Side> = named.map(|lemma| lemma.side).collect();
    sides.dedup();
    Wording { claim, sentence, sides, details }
}

/// The lower and the upper bound, as text.
pub fn bounds(summary: &Summary, budget: &Budget) -> Result<[Option<String>; 2]> {
    let [lower, upper] = summary.bounds(&BOTH).map(|value| value.map(|value| bound(value, budget)));
    Ok([lower.transpose()?, upper.transpose()?])
}

fn steps(summary: &Summary) -> usize {
    summary.lemmas.iter().flat_map(|lemma| lemma.evidence.steps()).count()
}

struct Report<'a> {
    model: &'a Model,
    summary: &'a Summary<'a>,
    budget: &'a Budget,
}

impl Report<'_> {
    fn sentence(&self) -> Result<String> {
        let Self { model, summary, budget } = *self;
        let program = format!("the semidefinite program with {}", shape(&model.problem));
        let is_point = |(_, property): &(Side, Property)| matches!(property, Property::Attains(_));
        match (summary.claim, summary.bounds(&BOTH)) {
            (Claim::Optimal, [Some(value), _]) => {
                let value = optimum(value, budget)?;
                return Ok(format!(
                    "Both sides of {program} attain the same optimal value, which is {value}."
                ));
            }
            (Claim::Bounds, _)
                if model.strict.is_empty() && summary.properties.iter().all(is_point) =>
            {
                return self.by_points(&program);
            }
            _ => {}
        }
        let mut sentences = Vec::new();
        for side in BOTH.into_iter().filter(|&side| !self.summary.about(side).is_empty()) {
            let of = if sentences.is_empty() { format!(" of {program}") } else { String::new() };
            let is_strict = model.strict.iter().any(|strict| strict.0 == side);
            let strict = if is_strict { ", with its strict inequalities," } else { "" };
            sentences.push(format!("The {side} side{of}{strict} {}.", self.predicate(side)?));
        }
        sentences.extend(self.consequence()?);
        Ok(sentences.join(" "))
    }

    /// All that is proved of a side, to follow its name.
    fn predicate(&self, side: Side) -> Result<String> {
        let is_maximum = side == self.summary.maximising;
        let pick = |maximum, minimum| if is_maximum { maximum } else { minimum };
        let phrase = |value| phrase(value, self.budget);
        Ok(match self.summary.status(side) {
            Some(Status::WeaklyInfeasible) => "is weakly infeasible: it has no feasible point, \
                but solutions of its equations come arbitrarily near to the cone"
                .to_owned(),
            Some(Status::Attained(value)) => {
                format!("attains its {}, which is {}", pick("maximum", "minimum"), phrase(value)?)
            }
            Some(Status::Unattained(value)) => {
                format!(
                    "does not attain its {}, which is {}",
                    pick("supremum", "infimum"),
                    phrase(value)?
                )
            }
            _ => {
                let all = self.summary.properties.iter().zip(self.summary.lemmas);
                let clauses =
                    all.filter(|((of, _), _)| *of == side).map(|(&(_, property), lemma)| {
                        self.clause(property, &lemma.numbers.rur, is_maximum)
                    });
                clauses.collect::<Result<Vec<_>>>()?.join(", and ")
            }
        })
    }

    fn clause(&self, property: Property, rur: &Rur, is_maximum: bool) -> Result<String> {
        let (good, better) = if is_maximum { ("least", "above") } else { ("most", "below") };
        let value = property.value().map(|value| phrase(value, self.budget));
        let (value, steps) = (value.transpose()?.unwrap_or_default(), steps(self.summary));
        Ok(match property {
            Property::Feasible { rank, max_rank } => {
                let highest =
                    if max_rank { ", and no feasible point has a higher rank" } else { "" };
                format!("is feasible: it has a point of rank {rank} {}{highest}", field(rur))
            }
            Property::AlmostFeasible => {
                "has solutions of its equations arbitrarily near to the cone".into()
            }
            Property::Attains(_) => format!("has a feasible point of value at {good} {value}"),
            Property::Approaches(_) => {
                format!("is feasible, with an optimal value of at {good} {value}")
            }
            Property::Unbounded => format!("is feasible, and its value is unbounded {better}"),
            Property::Infeasible { strongly: true } => "is strongly infeasible".into(),
            Property::Infeasible { .. } if self.summary.claim == Claim::Infeasible && steps > 1 => {
                format!("is infeasible, as {steps} steps of facial reduction show")
            }
            Property::Infeasible { .. } => "is infeasible".into(),
            Property::Bounded(_) => format!("has no feasible point of value {better} {value}"),
            Property::Misses(_) => format!("has no feasible point of value at {good} {value}"),
        })
    }

    /// Bounds that rest on feasible points alone.
    fn by_points(&self, program: &str) -> Result<String> {
        let maximising = self.summary.maximising;
        let (side, bound) = match bounds(self.summary, self.budget)? {
            [Some(lower), Some(upper)] => {
                return Ok(format!(
                    "Both sides of {program} are feasible, and the optimal values of both lie between {lower} and {upper}."
                ));
            }
            [Some(lower), None] => (maximising, format!("at least {lower}")),
            [None, upper] => (maximising.other(), format!("at most {}", upper.unwrap_or_default())),
        };
        Ok(format!(
            "The {side} side of {program} has a feasible point of value {bound}, \
             so every feasible point of the {} side, if there is one, has a value {bound}.",
            side.other()
        ))
    }

    /// What follows for the two sides together.
    fn consequence(&self) -> Result<Option<String>> {
        use Status::{Attained, StronglyInfeasible, Unattained, WeaklyInfeasible};
        let maximising = self.summary.maximising;
        let statuses = [maximising, maximising.other()].map(|side| self.summary.status(side));
        let is_two_sided = self.summary.lemmas.iter().all(|lemma| !lemma.evidence.excludes());
        Ok(match statuses {
            _ if self.summary.claim == Claim::Bounds => is_two_sided.then(|| {
                "By weak duality, this bounds the optimal values of both sides.".to_owned()
            }),
            [Some(Attained(low) | Unattained(low)), Some(Attained(high) | Unattained(high))] => {
                self.gap(low, high)?
            }
            [Some(Attained(_) | Unattained(_)), Some(WeaklyInfeasible | StronglyInfeasible)]
            | [Some(WeaklyInfeasible | StronglyInfeasible), Some(Attained(_) | Unattained(_))] => {
                // Strictness alone may be what makes a side infeasible.
                self.model.strict.is_empty().then(|| "The duality gap is infinite.".to_owned())
            }
            _ => None,
        })
    }

    /// The gap between the optimal values. Two names may denote one number, unless their intervals
    /// are apart.
    fn gap(&self, low: &Algebraic, high: &Algebraic) -> Result<Option<String>> {
        if low == high {
            return Ok(Some("There is no duality gap.".to_owned()));
        }
        let gap = approximate(high, self.budget)? - approximate(low, self.budget)?;
        Ok(match (low, high) {
            (Algebraic::Rational(_), Algebraic::Rational(_)) => {
                Some(format!("The duality gap is {gap}."))
            }
            _ => (low.bounds().1 < high.bounds().0)
                .then(|| format!("The duality gap is about {}.", rounded(&gap))),
        })
    }
}

fn side_to_json(summary: &Summary, side: Side) -> Value {
    let properties = summary.about(side);
    if properties.is_empty() {
        return Value::Null;
    }
    let mut object = bounds_to_json(summary.bounds(&[side]));
    object["status"] = json!(summary.status(side).map(|status| match status {
        Status::StronglyInfeasible => "strongly-infeasible",
        Status::WeaklyInfeasible => "weakly-infeasible",
        Status::Unbounded => "unbounded",
        Status::Attained(_) => "attained",
        Status::Unattained(_) => "unattained",
    }));
    object["feasible"] = json!(properties.iter().find_map(|property| match property {
        Property::AlmostFeasible | Property::Bounded(_) | Property::Misses(_) => None,
        Property::Infeasible { .. } => Some(false),
        _ => Some(true),
    }));
    object
}

/// The size of a problem, such as "2 constraints and 1 PSD block of size 3".
fn shape(problem: &Problem) -> String {
    let count = |n: usize, noun: &str| format!("{n} {noun}{}", if n == 1 { "" } else { "s" });
    let (mut blocks, mut largest, mut scalars) = (0, 0, 0);
    for &block in &problem.blocks {
        match block {
            Block::Psd(size) => (blocks, largest) = (blocks + 1, size.max(largest)),
            Block::Nonnegative(size) | Block::Free(size) => scalars += size,
        }
    }
    let constraints = count(problem.constraints.len(), "constraint");
    let psd = match blocks {
        1 => format!("1 PSD block of size {largest}"),
        _ => format!("{blocks} PSD blocks of size up to {largest}"),
    };
    match (blocks, scalars) {
        (0, _) => format!("{constraints} and {}", count(scalars, "scalar")),
        (_, 0) => format!("{constraints} and {psd}"),
        _ => format!("{constraints}, {psd} and {}", count(scalars, "scalar")),
    }
}

/// Where the certificate's numbers lie. `q` may be reducible, so its degree is only a bound.
pub fn field(rur: &Rur) -> String {
    match rur.q.len() - 1 {
        1 => "with rational entries".to_owned(),
        degree => format!("over a real number field of degree at most {degree}"),
    }
}
