//! Runs the jobs of `prove`, `sos` and `inequality`: searches, writes the files, and reports.

use super::consequence::Consequence;
use super::failure::{BAD_INPUT, Failure, UNDECIDED};
use super::files::{Destination, require_distinct};
use super::problem;
use super::rounding::Rounding;
use super::terminal::{self, Remark, fail, printable};
use super::watch::{Link, Lost, Watch};
use crate::flag::Flag;
use crate::input::has_extension;
use crate::operators::prove_operators;
use crate::options::Options;
use crate::proof::Proved;
use crate::proposition::prove_proposition;
use crate::prove::{prove_model, prove_sos};
use sdpcert_engine::numeric::prepare_kernel;
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::theorem::Topic;
use serde_json::{Value, json};
use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

/// The arguments that those commands share.
#[derive(Clone, clap::Args)]
pub struct Settings {
    /// Give up on a problem after this long; inf for never
    #[arg(long, value_name = "SECONDS", default_value = "600", value_parser = seconds)]
    time_limit: Duration,
    /// Print one JSON object for each problem
    #[arg(long)]
    json: bool,
}

/// One input, and the files to write for it.
pub struct Job {
    pub name: String,
    /// Reads the input. This too can take long, so it runs under the time limit.
    pub question: Arc<dyn Fn() -> Result<Question, Failure> + Send + Sync>,
    pub certificate: Result<Destination, Failure>,
    pub system: Option<Destination>,
    pub problem: Option<Destination>,
    pub explain: bool,
}

impl Job {
    fn outputs(&self) -> impl Iterator<Item = &Destination> {
        self.certificate.iter().chain(&self.system).chain(&self.problem)
    }
}

/// What is to be proved, and what reading it gave cause to remark.
pub struct Question {
    pub topic: Topic,
    pub options: Options,
    /// Whether the side asked about is the one that the user wrote down, in an `.sdp` file.
    pub is_authors_side: bool,
    pub remarks: Vec<Remark>,
    /// Revises the remark on rounded data, once there is an answer.
    pub rounding: Option<Rounding>,
}

/// What became of a job whose files could be read and written.
struct Answer {
    code: u8,
    text: String,
    object: Value,
}

impl Settings {
    /// Runs the jobs, and returns the exit code: that of bad input before that of an undecided one.
    pub fn run(&self, jobs: Result<Vec<Job>, Failure>, threads: usize) -> u8 {
        let distinct =
            |jobs: Vec<Job>| require_distinct(jobs.iter().flat_map(Job::outputs)).map(|()| jobs);
        let jobs = match jobs.and_then(distinct) {
            Ok(jobs) => jobs,
            Err(failure) => return self.report(None, false, Err(failure), &[]),
        };
        let (watch, mut codes) = (Watch::default(), Vec::new());
        let work = |job: &Job| {
            let mut remarks = Vec::new();
            (self.answer(job, &watch, &mut remarks), remarks)
        };
        watch.each(&jobs, threads, work, |job, (answer, remarks)| {
            codes.push(self.report(Some(&job.name), jobs.len() > 1, answer, &remarks));
        });
        if jobs.len() > 1 {
            let [proved, undecided, failed] =
                [0, UNDECIDED, BAD_INPUT].map(|code| codes.iter().filter(|&&c| c == code).count());
            terminal::tell(
                "in all",
                format!("{proved} proved, {undecided} undecided, {failed} failed"),
            );
        }
        [BAD_INPUT, UNDECIDED].into_iter().find(|code| codes.contains(code)).unwrap_or(0)
    }

    fn answer(
        &self,
        job: &Job,
        watch: &Watch,
        remarks: &mut Vec<Remark>,
    ) -> Result<Answer, Failure> {
        let file = job.certificate.as_ref().map_err(Failure::clone)?;
        let (read, limit, start) = (Arc::clone(&job.question), self.time_limit, Instant::now());
        // The question outlives a search that the watchdog gives up on.
        let (sender, receiver) = mpsc::channel();
        let outcome =
            watch.run(&printable(&job.name), limit, move |Link { progress, has_answer }| {
                prepare_kernel();
                let question = Arc::new(read()?);
                sender.send(Arc::clone(&question)).ok();
                let time_limit = Some(limit.saturating_sub(start.elapsed()));
                let options = Options {
                    time_limit,
                    progress: Some(progress),
                    has_answer,
                    ..question.options.clone()
                };
                Ok(match &question.topic {
                    Topic::Program(model) => prove_model(model, &options),
                    Topic::Sos(sos) => prove_sos(sos, &options).map(Proved::from),
                    Topic::Statement(statement) => {
                        crate::inequality::prove_statement(statement, &options)
                    }
                    Topic::Proposition(proposition) => prove_proposition(proposition, &options),
                    Topic::Operators(proposition) => prove_operators(proposition, &options),
                    _ => Err(Undecided::Invalid("no command takes this kind of question".into())),
                })
            });
        let question = receiver.try_recv().ok();
        remarks.extend(question.iter().flat_map(|question| question.remarks.clone()));

        let undecided = |reason: &str, advice: &str| undecided(question.as_deref(), reason, advice);
        // Only `prove` has the flags --rationalize and --method.
        let is_program =
            question.as_ref().is_some_and(|asked| matches!(asked.topic, Topic::Program(_)));
        let gave_up = |why: Undecided| {
            let more = &format!("; if the data are rounded decimals, try {}", Flag::Rationalize);
            let may_be_rounding =
                matches!(why, Undecided::OutOfTime | Undecided::NotRecognised { .. });
            let more = if is_program && may_be_rounding { more } else { "" };
            undecided(&why.to_string(), &format!("{}{more}", Flag::TimeLimit.within(why.advice())))
        };
        let mut answer = match outcome {
            Ok(read) => match read? {
                Ok(proof) => {
                    let answer = proved(job, file, question.as_deref(), &proof, remarks)?;
                    if let Some(Question { rounding: Some(rounding), options, .. }) =
                        question.as_deref()
                    {
                        let left = limit.saturating_sub(start.elapsed());
                        let limit = Rounding::time_limit(start.elapsed()).min(left);
                        rounding.revise(remarks, proof, options, watch, limit);
                    }
                    answer
                }
                Err(Undecided::Invalid(why)) => return Err(Failure::about(&job.name, why)),
                Err(why) => gave_up(why),
            },
            Err(Lost::OutOfTime) => gave_up(Undecided::OutOfTime),
            Err(Lost::Crashed) => undecided(
                "the search ended by an internal error",
                if is_program {
                    "try another --method, and report the problem"
                } else {
                    "report the problem"
                },
            ),
        };
        if let (Some(file), Some(Topic::Program(model))) =
            (&job.problem, question.as_ref().map(|question| &question.topic))
        {
            remarks.extend(problem::write(model, file)?);
        }
        answer.object["seconds"] = json!(start.elapsed().as_secs_f64());
        Ok(answer)
    }

    /// Prints what became of an input, and returns its exit code.
    fn report(
        &self,
        name: Option<&str>,
        is_one_of_many: bool,
        answer: Result<Answer, Failure>,
        remarks: &[Remark],
    ) -> u8 {
        let prefix =
            name.filter(|_| is_one_of_many).map(|name| format!("{name}: ")).unwrap_or_default();
        for (label, message) in remarks {
            terminal::tell(label, format!("{prefix}{message}"));
        }
        let Answer { code, mut text, mut object } = answer.unwrap_or_else(|failure| Answer {
            code: fail(&failure),
            text: String::new(),
            object: json!({ "error": failure.message }),
        });
        if self.json {
            object["file"] = json!(name);
            object["notes"] =
                remarks.iter().map(|(label, message)| format!("{label}: {message}")).collect();
            text = format!("{object}\n");
        } else if is_one_of_many && !text.is_empty() {
            text = format!("{}{text}\n", printable(prefix));
        }
        terminal::print(&text).map_or_else(|failure| fail(&failure), |()| code)
    }
}

/// Writes a proof's files, the certificate first.
fn proved(
    job: &Job,
    file: &Destination,
    question: Option<&Question>,
    proof: &Proved,
    remarks: &mut Vec<Remark>,
) -> Result<Answer, Failure> {
    let certificate = &proof.theorem;
    file.write(&if has_extension(&file.path, "json") {
        certificate.to_json().into()
    } else {
        certificate.to_binary()
    })?;
    let mut object = proof.conclusion.to_json();
    object["certificate"] = json!(file.path.to_string_lossy());
    if let Some(Question { topic: Topic::Program(_), options, .. }) = question {
        object["asked_side"] = json!(options.side.to_string());
    }
    let Consequence { sentence, advice } =
        question.map(|asked| Consequence::new(asked, proof)).unwrap_or_default();
    let (opening, path) =
        (sentence.map(|text| text + "\n").unwrap_or_default(), printable(file.path.display()));
    let mut text = format!("Proved. {opening}{}\nCertificate: {path}\n", proof.conclusion);
    let advice = advice.map(|advice| advice.to_string());
    remarks.extend(proof.notes.iter().cloned().chain(advice).map(|note| ("note", note)));
    match &proof.explanation {
        Some(explanation) => {
            job.system.iter().try_for_each(|file| file.write(explanation.msolve().as_bytes()))?;
            if job.explain {
                object["explanation"] = json!(explanation.to_string());
                text += &format!("\n{}\n", explanation.to_string().trim_end());
            }
        }
        None if job.system.is_some() => {
            remarks.push(("warning", "this proof has no polynomial system to write".into()));
        }
        None => {}
    }
    Ok(Answer { code: 0, text, object })
}

fn undecided(question: Option<&Question>, reason: &str, advice: &str) -> Answer {
    let mut object = json!({ "claim": "undecided", "reason": reason, "advice": advice });
    if let Some(Question { topic, options, .. }) = question {
        if matches!(topic, Topic::Program(_) | Topic::Sos(_)) {
            object["side"] = json!(options.side.to_string());
        }
        object["problem_sha256"] = json!(topic.sha256());
    }
    let text = format!("Undecided: {}\nWhat to try: {advice}\n", printable(reason));
    Answer { code: UNDECIDED, text, object }
}

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text
        .parse()
        .ok()
        .filter(|seconds: &f64| *seconds >= 0.0)
        .ok_or("expected a number of seconds")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}
