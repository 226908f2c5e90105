//! The `inequality` command.

use super::formula::Formula;
use super::job::{Question, Settings};
use crate::options::Options;
use sdpcert_format::read;
use sdpcert_format::theorem::Topic;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Inequality {
    /// The statement, or a file that holds it
    #[arg(value_name = "TEXT_OR_FILE", allow_hyphen_values = true)]
    statement: PathBuf,
    /// Hypotheses such as 'a, b, c > 0' or 'x*y = 1'; may be repeated
    #[arg(long, value_name = "HYPOTHESES", allow_hyphen_values = true)]
    given: Vec<String>,
    /// The certificate, in JSON if its name ends in .json
    /// [default: NAME.cert here for a file, or inequality-HASH.cert]
    #[arg(short, long, value_name = "CERT", verbatim_doc_comment)]
    output: Option<PathBuf>,
    #[command(flatten)]
    settings: Settings,
}

impl Inequality {
    pub fn run(self) -> u8 {
        let given = self.given.clone();
        let question = move |formula: &Formula| {
            let (statement, readings) = read::proposition(&formula.bytes, &given)
                .map_err(|error| formula.failure(error))?;
            let (topic, remarks) = (Topic::from(statement), formula.remarks(&readings));
            Ok(Question {
                topic,
                options: Options::default(),
                is_authors_side: false,
                remarks,
                rounding: None,
            })
        };
        let names = ["inequality", "statement"];
        let job =
            Formula::job(names, &self.statement, &self.given, self.output.as_deref(), question);
        self.settings.run(job.map(|job| vec![job]), 1)
    }
}
