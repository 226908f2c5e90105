//! The `smt` command: an SMT-LIB solver whose `sat` and `unsat` rest on checked certificates.

mod dialogue;
mod model;
mod search;
mod settings;

use super::failure::{Failure, UNDECIDED};
use super::files::{Destination, create_folder, names_folder, stem};
use super::job::seconds;
use super::terminal::{self, fail};
use crate::input;
use dialogue::{Dialogue, Reply};
use sdpcert_format::read::smt::Commands;
use search::{Search, Verdict};
use serde_json::json;
use std::io::{self, Read};
use std::path::PathBuf;
use std::time::Duration;

#[derive(clap::Args)]
pub struct Smt {
    /// The script, or - for a dialogue on standard input
    #[arg(value_name = "FILE")]
    script: PathBuf,
    /// Write the certificate of the last answer, in JSON if its name ends in .json
    #[arg(short, long, value_name = "CERT")]
    output: Option<PathBuf>,
    /// Answer `unknown` to a check-sat after this long; inf for never
    #[arg(long, value_name = "SECONDS", default_value = "600", value_parser = seconds)]
    time_limit: Duration,
    /// Print only one JSON object for each check-sat, and stop at the first error
    #[arg(long)]
    json: bool,
}

impl Smt {
    pub fn run(self) -> u8 {
        self.answer().unwrap_or_else(|failure| {
            if self.json {
                let object = json!({ "error": failure.message, "file": self.name(), "notes": [] });
                terminal::print(&format!("{object}\n")).ok();
            }
            fail(&failure)
        })
    }

    fn name(&self) -> String {
        if self.is_dialogue() { "standard input".into() } else { self.script.display().to_string() }
    }

    fn is_dialogue(&self) -> bool {
        self.script.as_os_str() == "-"
    }

    fn destination(&self) -> Result<Option<Destination>, Failure> {
        let path = match &self.output {
            Some(folder) if names_folder(folder) => {
                let name = if self.is_dialogue() { "smt".into() } else { stem(&self.script) };
                create_folder(folder).map(|()| folder.join(name + ".cert"))?
            }
            Some(file) => file.clone(),
            None => return Ok(None),
        };
        Destination::new(&path, &[&self.script]).map(Some)
    }

    fn answer(&self) -> Result<u8, Failure> {
        let bytes: Box<dyn Iterator<Item = u8>> = match self.is_dialogue() {
            true => Box::new(io::stdin().lock().bytes().map_while(Result::ok)),
            false => Box::new(input::read_bytes(&self.script).map_err(Failure::input)?.into_iter()),
        };
        let search = Search { time_limit: self.time_limit, certificate: self.destination()? };
        let (mut dialogue, mut verdicts) = (Dialogue::new(search), Vec::new());
        for command in Commands::new(bytes) {
            let reply = dialogue.reply(command)?;
            match &reply {
                _ if !self.json => dialogue.say(&reply)?,
                Reply::Refused(error) => return Err(Failure::about(self.name(), error)),
                Reply::Checked(verdict, object) => {
                    let mut object = object.clone();
                    object["file"] = json!(self.name());
                    terminal::print(&format!("{object}\n"))?;
                    verdicts.push(*verdict);
                }
                _ => {}
            }
            if matches!(reply, Reply::Exit) {
                break;
            }
        }
        if self.json && verdicts.is_empty() {
            return Err(Failure::about(self.name(), "the script has no `check-sat`"));
        }
        Ok(if verdicts.contains(&Verdict::Unknown) { UNDECIDED } else { 0 })
    }
}
