//! Reads a certificate and a problem, verifies, compares, and words the result.

use super::arguments::{Arguments, REJECTED, UNREADABLE};
use super::binding::{self, Match};
use super::files::about;
use super::host::{Host, Stage, given};
use crate::report::{Answer, Conclusion};
use crate::verify::verify_about;
use sdpcert_format::message::printable;
use sdpcert_format::print::Text;
use sdpcert_format::problem::Side;
use sdpcert_format::theorem::Theorem;
use sdpcert_kernel::question::{Formula, Question};
use serde_json::{Value, json};
use std::fmt;

/// All that the command has to say.
pub struct Outcome {
    pub verdict: Result<Accepted, Refusal>,
    /// The warnings about the user's file.
    pub notes: Vec<String>,
}

/// An exit code and a message.
type Refusal = (u8, String);

/// A certificate that is verified, and is all that the arguments require.
pub struct Accepted {
    verified: Conclusion,
    binding: Option<Match>,
    /// The side that the user's file states.
    stated: Option<Side>,
    /// The answer to the user's own `.sdp` file.
    answer: Option<String>,
    /// Whether the arguments require a side.
    is_side_asked: bool,
    /// The problem as text, if the arguments ask for it.
    problem: Option<String>,
}

impl Outcome {
    pub fn new(arguments: &Arguments, host: &dyn Host) -> Self {
        let mut notes = Vec::new();
        let verdict = decide(arguments, host, &mut notes);
        Self { verdict: verdict.map_err(|(code, message)| (code, printable(&message))), notes }
    }

    pub fn code(&self) -> u8 {
        self.verdict.as_ref().map_or_else(|&(code, _)| code, |_| 0)
    }

    pub fn to_json(&self) -> Value {
        let mut object = match &self.verdict {
            Ok(accepted) => accepted.to_json(),
            Err((_, message)) => json!({ "verified": false, "error": message }),
        };
        if self.verdict.is_ok() || !self.notes.is_empty() {
            object["notes"] = json!(self.notes);
        }
        object
    }
}

fn decide(
    arguments: &Arguments,
    host: &dyn Host,
    notes: &mut Vec<String>,
) -> Result<Accepted, Refusal> {
    let unreadable = |message| (UNREADABLE, message);
    let path = &arguments.certificate;
    host.begin(Stage::Reading);
    let certificate = Theorem::decode(&host.bytes(path).map_err(unreadable)?);
    let certificate = certificate.map_err(|error| unreadable(about(path, error)))?;
    let (question, legend) = (&certificate.question(), certificate.legend());
    let given = arguments
        .problem
        .as_deref()
        .map(|problem| given(problem, &arguments.given, question, host));
    let given = given.transpose().map_err(unreadable)?;
    notes.extend(given.iter().flat_map(|file| &file.warnings).map(ToString::to_string));

    host.begin(Stage::Verifying);
    let verified = verify_about(question, &certificate).map_err(|rejection| {
        let code = if rejection.is_past_limit() { UNREADABLE } else { REJECTED };
        (code, rejection.to_string())
    })?;

    host.begin(Stage::Comparing);
    let binding = given
        .as_ref()
        .map(|file| binding::compare_named((question, legend), (&file.question, &file.legend)))
        .transpose();
    let binding = binding
        .map_err(|how| (REJECTED, format!("the certificate is about another problem: {how}")))?;
    notes.extend(
        given.as_ref().and_then(|file| binding::uncompared(legend, &file.legend)).map(Into::into),
    );
    // Other formats leave it to convention which side their author means.
    let own = given.as_ref().filter(|file| !file.legend.is_empty());
    let answer = own.and_then(|file| verified.answer(file.side?)).map(Answer::to_author);
    // The problem is printed as the side that the answer is about.
    let legend = own.filter(|_| legend.is_empty()).map_or(legend, |file| &file.legend);
    let stated = given.as_ref().and_then(|file| file.side);
    as_expected(arguments, question, &verified, binding, stated)
        .map_err(|message| (REJECTED, message))?;
    let problem = arguments.print_problem.then(|| Text((question, legend)).to_string());
    Ok(Accepted {
        verified,
        binding,
        stated,
        answer,
        is_side_asked: arguments.side.is_some(),
        problem,
    })
}

/// SMT-LIB's name for a claim about a statement whose only goal is `False`.
fn satisfiability(question: &Question, claim: &str) -> Option<&'static str> {
    let Question::Statement(statement) = question else { return None };
    let is_query = statement.goals == [Formula::Or(Vec::new())] && statement.unknowns.is_empty();
    match claim {
        "holds" if is_query => Some("unsat"),
        "fails" if is_query => Some("sat"),
        _ => None,
    }
}

fn as_expected(
    arguments: &Arguments,
    question: &Question,
    verified: &Conclusion,
    binding: Option<Match>,
    stated: Option<Side>,
) -> Result<(), String> {
    let claim = verified.claim_name();
    let is_proved = |name: &str| name == claim || Some(name) == satisfiability(question, claim);
    if let Some(expected) = arguments.expect.as_ref().filter(|expected| !is_proved(expected)) {
        return Err(format!("the certificate proves `{claim}`, not `{expected}`"));
    }
    if arguments.expect.is_some() && binding == Some(Match::Polynomial { qualified: true }) {
        return Err(format!(
            "the certificate proves `{claim}` only with options that you did not give"
        ));
    }
    let is_among_sides = |name: &str| verified.sides().iter().any(|side| side.to_string() == name);
    let misses_the_lmi = stated == Some(Side::Lmi) && verified.side() == Some(Side::Matrix);
    match &arguments.side {
        Some(expected) if !is_among_sides(expected) => {
            Err(format!("the claim `{claim}` is not one about the {expected} side"))
        }
        None if arguments.expect.is_some() && misses_the_lmi => Err(format!(
            "the claim `{claim}` is about the matrix side, but your file states an LMI; \
             if you mean the matrix side, add `--side matrix`"
        )),
        _ => Ok(()),
    }
}

impl Accepted {
    /// How far the certificate's problem is the user's.
    pub fn remark(&self) -> &'static str {
        let unasked = self.verified.side().filter(|_| !self.is_side_asked);
        let is_other_side = self.stated.zip(unasked).is_some_and(|(file, claim)| file != claim);
        match self.binding {
            Some(Match::Whole) if is_other_side => {
                "This is the problem that you gave, but not the side that your file states."
            }
            Some(Match::Whole) => "This is the problem that you gave.",
            Some(Match::Polynomial { .. }) => {
                "This is the polynomial that you gave; the options are the certificate's own."
            }
            None => "This is the problem inside the certificate; it was compared with no file.",
        }
    }

    fn to_json(&self) -> Value {
        let mut object = self.verified.to_json();
        object["matches"] = json!(self.binding.map(|found| match found {
            Match::Whole => "problem",
            Match::Polynomial { .. } => "polynomial",
        }));
        if let Some(side) = self.stated {
            object["file_side"] = json!(side.to_string());
        }
        if let Some(answer) = &self.answer {
            object["answer"] = json!(answer);
        }
        if let Some(problem) = &self.problem {
            object["problem"] = json!(problem);
        }
        object
    }
}

impl fmt::Display for Accepted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let opening = self.answer.as_ref().map(|answer| format!("{answer}\n")).unwrap_or_default();
        writeln!(f, "Verified. {opening}{}\n{}", self.verified, self.remark())?;
        self.problem.iter().try_for_each(|problem| write!(f, "\n{problem}"))
    }
}
