//! The `check` command, for any program that wants to offer it.

pub(crate) mod binding;
mod files;

pub use files::{
    FileReader, Reader, Stated, TopicReader, read_trusted, read_trusted_file, read_trusted_topic,
};

use crate::report::Conclusion;
use crate::verify::verify_about;
use binding::{Match, Named};
use files::{about, given, read_file};
use sdpcert_format::certificate::Subject;
use sdpcert_format::message::printable;
use sdpcert_format::print::Text;
use sdpcert_format::problem::Side;
use sdpcert_format::theorem::Theorem;
use serde_json::json;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

/// The exit code for a false claim, another problem, or a claim that was not expected.
const REJECTED: u8 = 1;
/// The exit code for input that cannot be read or is past a limit. clap uses it for bad usage.
const UNREADABLE: u8 = 2;

/// The names of all claims.
const CLAIMS: [&str; 9] = [
    "feasible",
    "infeasible",
    "optimal",
    "bounds",
    "classified",
    "sos",
    "not-sos",
    "holds",
    "fails",
];

/// Verify a certificate in exact arithmetic
///
/// Exits with 0 if the claim is verified; with 1 if it is rejected, is about another problem or is
/// not the one expected; and with 2 if a file is unreadable or past a limit.
#[derive(Clone, Debug, clap::Args)]
pub struct Arguments {
    /// The certificate, in either encoding
    #[arg(value_name = "CERT")]
    certificate: PathBuf,
    /// Require that the certificate is about this problem: a file, a polynomial or a statement
    #[arg(allow_hyphen_values = true)]
    problem: Option<PathBuf>,
    /// Add hypotheses to the statement
    #[arg(long, value_name = "HYPOTHESES", requires = "problem", allow_hyphen_values = true)]
    given: Vec<String>,
    /// Require this claim
    #[arg(long, value_name = "CLAIM", value_parser = CLAIMS)]
    expect: Option<String>,
    /// Require that the claim is about this side
    #[arg(long, value_parser = ["matrix", "lmi"])]
    side: Option<String>,
    /// Also print the problem, as the checker understood it
    #[arg(long)]
    print_problem: bool,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

/// A [`Reader`] that does not know which side a file states.
pub type Loader<'a> = &'a dyn Fn(&Path) -> Result<Subject, String>;

/// [`read_trusted`], as a [`Loader`].
pub fn load_trusted(path: &Path) -> Result<Subject, String> {
    read_trusted(path).map(|(subject, _)| subject)
}

/// [`run_with`], for a [`Loader`].
pub fn run(arguments: &Arguments, load: Loader) -> ExitCode {
    run_with(arguments, &|path| load(path).map(|subject| (subject, None)))
}

/// [`run_on_topics`], for a [`Reader`].
pub fn run_with(arguments: &Arguments, reader: Reader) -> ExitCode {
    run_on_topics(arguments, &|path| reader(path).map(|(subject, side)| (subject.into(), side)))
}

/// [`run_on_files`], for a [`TopicReader`].
pub fn run_on_topics(arguments: &Arguments, reader: TopicReader) -> ExitCode {
    run_on_files(arguments, &|path| reader(path).map(Into::into))
}

/// Runs the command. Its result goes to standard output, and warnings and a refusal to standard error.
pub fn run_on_files(arguments: &Arguments, reader: FileReader) -> ExitCode {
    let mut notes = Vec::new();
    let report = report(arguments, reader, &mut notes);
    for note in &notes {
        let _ = writeln!(io::stderr(), "warning: {note}");
    }
    let (code, output) = match report {
        Ok(report) => (0, report),
        Err((code, message)) => {
            let message = printable(&message);
            let verdict = if code == REJECTED { "rejected" } else { "error" };
            // If even this fails, the exit code still tells.
            let _ = writeln!(io::stderr(), "{verdict}: {message}");
            let mut object = json!({ "verified": false, "error": message });
            if !notes.is_empty() {
                object["notes"] = json!(notes);
            }
            (code, if arguments.json { format!("{object}\n") } else { String::new() })
        }
    };
    match io::stdout().write_all(output.as_bytes()) {
        // A reader that has seen enough, such as `head`, does not change the verdict.
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => UNREADABLE.into(),
        _ => code.into(),
    }
}

/// An exit code and a message.
type Refusal = (u8, String);

/// What to print if the certificate is verified, and is all that the arguments require. `notes` gets
/// the warnings about the user's file.
fn report(
    arguments: &Arguments,
    reader: FileReader,
    notes: &mut Vec<String>,
) -> Result<String, Refusal> {
    let unreadable = |message| (UNREADABLE, message);
    let path = &arguments.certificate;
    let certificate = Theorem::decode(&read_file(path).map_err(unreadable)?);
    let certificate = certificate.map_err(|error| unreadable(about(path, error)))?;
    let (question, legend) = (&certificate.question(), certificate.legend());
    let given = arguments
        .problem
        .as_deref()
        .map(|problem| given(problem, &arguments.given, question, reader));
    let given = given.transpose().map_err(unreadable)?;
    notes.extend(given.iter().flat_map(|file| &file.warnings).map(ToString::to_string));

    let verified = verify_about(question, &certificate).map_err(|rejection| {
        let code = if rejection.is_past_limit() { UNREADABLE } else { REJECTED };
        (code, rejection.to_string())
    })?;
    let binding = given
        .as_ref()
        .map(|file| binding::compare_named((question, legend), (&file.question, &file.legend)))
        .transpose();
    let binding = binding
        .map_err(|how| (REJECTED, format!("the certificate is about another problem: {how}")))?;
    notes.extend(
        given.as_ref().and_then(|file| binding::uncompared(legend, &file.legend)).map(Into::into),
    );
    let stated = given.and_then(|file| file.side);
    as_expected(arguments, &verified, binding, stated).map_err(|message| (REJECTED, message))?;
    Ok(describe(arguments, (question, legend), &verified, binding, stated, notes))
}

/// What has been verified, as text or as JSON. `stated` is the side that the user's file states.
fn describe(
    arguments: &Arguments,
    subject: Named,
    verified: &Conclusion,
    binding: Option<Match>,
    stated: Option<Side>,
    notes: &[String],
) -> String {
    let problem = arguments.print_problem.then(|| Text(subject).to_string());
    if arguments.json {
        let mut object = verified.to_json();
        object["matches"] = json!(binding.map(|found| match found {
            Match::Whole => "problem",
            Match::Polynomial { .. } => "polynomial",
        }));
        object["notes"] = json!(notes);
        if let Some(side) = stated {
            object["file_side"] = json!(side.to_string());
        }
        if let Some(problem) = problem {
            object["problem"] = json!(problem);
        }
        return format!("{object}\n");
    }
    let unasked = verified.side().filter(|_| arguments.side.is_none());
    let is_other_side = stated.zip(unasked).is_some_and(|(file, claim)| file != claim);
    let remark = match binding {
        Some(Match::Whole) if is_other_side => {
            "This is the problem that you gave, but not the side that your file states."
        }
        Some(Match::Whole) => "This is the problem that you gave.",
        Some(Match::Polynomial { .. }) => {
            "This is the polynomial that you gave; the options are the certificate's own."
        }
        None => "This is the problem inside the certificate; it was compared with no file.",
    };
    let problem = problem.map(|problem| format!("\n{problem}")).unwrap_or_default();
    format!("Verified. {verified}\n{remark}\n{problem}")
}

fn as_expected(
    arguments: &Arguments,
    verified: &Conclusion,
    binding: Option<Match>,
    stated: Option<Side>,
) -> Result<(), String> {
    let claim = verified.claim_name();
    if let Some(expected) = arguments.expect.as_ref().filter(|&expected| expected != claim) {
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
