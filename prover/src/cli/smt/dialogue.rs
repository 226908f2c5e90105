//! The response to each command.

use super::model::Values;
use super::search::{Outcome, Search, Verdict};
use super::settings::{Settings, information};
use crate::cli::failure::Failure;
use crate::cli::terminal::{self, printable};
use sdpcert_engine::budget::Budget;
use sdpcert_engine::undecided::Undecided;
use sdpcert_format::read::smt::{Command, Effect, Id, Operation, Script, Sexp, written};
use sdpcert_format::read::{Cause, ReadError};
use serde_json::Value;

pub enum Reply {
    Success,
    Exit,
    /// An option or a question that is not supported, and bears on no answer.
    Unsupported,
    Refused(ReadError),
    /// With the object that `--json` prints.
    Checked(Verdict, Value),
    Text(String),
    /// A question that cannot be answered now, and why.
    Unanswered(String),
}

pub struct Dialogue {
    script: Script,
    search: Search,
    settings: Settings,
    /// That of the last `check-sat`, until the assertions change.
    outcome: Option<Outcome>,
    /// The depth of the stack at which a command was left out that the standard allows. Until that
    /// level is popped, the assertions are not those that were meant.
    incomplete_at: Option<usize>,
    /// Whether the logic that was set last is not supported.
    has_other_logic: bool,
}

impl Dialogue {
    pub fn new(search: Search) -> Self {
        let (script, settings) = Default::default();
        Self {
            script,
            search,
            settings,
            outcome: None,
            incomplete_at: None,
            has_other_logic: false,
        }
    }

    /// Prints a reply as the standard has it.
    pub fn say(&self, reply: &Reply) -> Result<(), Failure> {
        let error =
            |message: String| format!("(error \"{}\")", printable(message).replace('"', "\"\""));
        let text = match reply {
            Reply::Success | Reply::Exit if !self.settings.prints_success() => return Ok(()),
            Reply::Success | Reply::Exit => "success".to_owned(),
            Reply::Unsupported => "unsupported".to_owned(),
            Reply::Refused(refusal) if matches!(refusal.cause, Cause::Unsupported(_)) => {
                terminal::tell("note", refusal);
                "unsupported".to_owned()
            }
            Reply::Refused(refusal) => error(refusal.to_string()),
            Reply::Unanswered(why) => error(why.clone()),
            Reply::Checked(Verdict::Sat, _) => "sat".to_owned(),
            Reply::Checked(Verdict::Unsat, _) => "unsat".to_owned(),
            Reply::Checked(Verdict::Unknown, _) => "unknown".to_owned(),
            Reply::Text(text) => text.clone(),
        };
        terminal::print(&(text + "\n"))
    }

    /// Carries out a command. It fails only if a certificate cannot be written.
    pub fn reply(&mut self, command: Result<Command, ReadError>) -> Result<Reply, Failure> {
        let command = match command {
            Ok(command) => command,
            Err(refusal) => return Ok(self.refused(None, refusal)),
        };
        Ok(match self.script.execute(&command) {
            Ok(Effect::Changed) => self.changed(command.name()),
            Ok(Effect::Check(assumptions)) => self.check(&assumptions)?,
            Ok(Effect::Exit) => Reply::Exit,
            Ok(Effect::None) => self.passive(command.whole()),
            Err(refusal) => self.refused(command.name(), refusal),
        })
    }

    fn changed(&mut self, name: Option<&str>) -> Reply {
        let is_cleared = matches!(name, Some("reset" | "reset-assertions"));
        self.outcome = None;
        self.incomplete_at.take_if(|depth| is_cleared || *depth > self.script.depth());
        self.has_other_logic &= !matches!(name, Some("reset" | "set-logic"));
        if name != Some("reset") {
            return Reply::Success;
        }
        // A client that asked for `success` waits for it, although `reset` ends that option.
        let old = std::mem::take(&mut self.settings);
        if old.prints_success() { Reply::Text("success".into()) } else { Reply::Success }
    }

    fn refused(&mut self, name: Option<&str>, refusal: ReadError) -> Reply {
        match name {
            _ if matches!(refusal.cause, Cause::Malformed(_)) => {}
            Some("set-logic") => self.has_other_logic = true,
            Some("check-sat-assuming") => self.outcome = None,
            _ => self.incomplete_at = self.incomplete_at.or(Some(self.script.depth())),
        }
        Reply::Refused(refusal)
    }

    fn check(&mut self, assumptions: &[Id]) -> Result<Reply, Failure> {
        let (outcome, object) = if self.incomplete_at.is_some() || self.has_other_logic {
            Outcome::unknown(Undecided::Unsupported("an earlier command was left out"))
        } else {
            match self.script.query(assumptions) {
                Ok(query) => self.search.run(query)?,
                Err(cause) => Outcome::unknown(Undecided::Invalid(cause.to_string())),
            }
        };
        Ok(Reply::Checked(self.outcome.insert(outcome).verdict(), object))
    }

    /// Answers a command that changes no assertion. What `set-info` says is never looked at.
    fn passive(&mut self, whole: Sexp) -> Reply {
        let members = whole.list().unwrap_or_default();
        let key = members.get(1).and_then(|first| first.keyword());
        let answered = |text: Result<_, String>| text.map_or_else(Reply::Unanswered, Reply::Text);
        match (members[0].word().unwrap_or_default(), key, &members[1..]) {
            ("set-info", Some(_), [_] | [_, _]) => Reply::Success,
            ("set-option", Some(key), &[_, value]) => self.settings.set(key, value),
            ("get-option", Some(key), [_]) => {
                self.settings.get(key).map_or(Reply::Unsupported, |value| Reply::Text(value.into()))
            }
            ("get-info", Some(key), [_]) => self.information(key),
            ("echo", _, [text]) if text.to_string().starts_with('"') => {
                Reply::Text(text.to_string())
            }
            ("get-model", _, []) => answered(self.model()),
            ("get-value", _, [list])
                if let Some(terms) = list.list().filter(|all| !all.is_empty()) =>
            {
                answered(self.values_of(&terms))
            }
            (
                "set-info" | "set-option" | "get-option" | "get-info" | "echo" | "get-model"
                | "get-value",
                ..,
            ) => Reply::Unanswered(whole.refused("has the wrong arguments").to_string()),
            _ => Reply::Unsupported,
        }
    }

    fn information(&self, key: &str) -> Reply {
        let value = match (key, &self.outcome) {
            (":assertion-stack-levels", _) => self.script.depth().to_string(),
            (":reason-unknown", Some(Outcome::Unknown(Undecided::OutOfTime))) => "timeout".into(),
            (":reason-unknown", Some(Outcome::Unknown(_))) => "incomplete".into(),
            (":reason-unknown", _) => {
                return Reply::Unanswered("the last answer was not `unknown`".into());
            }
            _ if let Some(value) = information(key) => value.into(),
            _ => return Reply::Unsupported,
        };
        Reply::Text(format!("({key} {value})"))
    }

    fn values(&self) -> Result<Values, String> {
        let Some(Outcome::Sat(model)) = &self.outcome else {
            return Err("there is a model only after `sat`, until the assertions change".into());
        };
        let budget = Budget::new(Some(self.search.time_limit), None);
        model.values(self.script.terms(), budget).map_err(|why| why.to_string())
    }

    fn model(&self) -> Result<String, String> {
        let (values, terms, mut text) = (self.values()?, self.script.terms(), String::from("(\n"));
        for (symbol, id) in self.script.symbols() {
            if let Operation::Constant(declared, sort) = &terms[id].operation
                && declared == symbol
            {
                let value = values.text(terms, id).map_err(|why| why.to_string())?;
                text += &format!("  (define-fun {} () {sort:?} {value})\n", written(symbol));
            }
        }
        let division = values.division_by_zero().map_err(|why| why.to_string())?;
        Ok(text + &division.map(|line| format!("  {line}\n")).unwrap_or_default() + ")")
    }

    fn values_of(&mut self, terms: &[Sexp]) -> Result<String, String> {
        let (values, mut pairs) = (self.values()?, Vec::new());
        for &term in terms {
            let value = self.script.with_term(term, |terms, id| values.text(terms, id));
            let value = value.map_err(|why| why.to_string())?.map_err(|why| why.to_string())?;
            pairs.push(format!("({term} {value})"));
        }
        Ok(format!("({})", pairs.join(" ")))
    }
}
