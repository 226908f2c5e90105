//! The `sos` command.

use super::failure::Failure;
use super::formula::Formula;
use super::goal::Bounds;
use super::job::{Question, Settings};
use crate::input::Loaded;
use sdpcert_format::read;
use sdpcert_format::theorem::Topic;
use std::path::PathBuf;

#[derive(Clone, clap::Args)]
pub struct Sos {
    /// The polynomial, or a file that holds it
    #[arg(value_name = "POLYNOMIAL_OR_FILE", allow_hyphen_values = true)]
    polynomial: PathBuf,
    /// The certificate, in JSON if its name ends in .json
    /// [default: NAME.cert here for a file, or sos-HASH.cert]
    #[arg(short, long, value_name = "CERT", verbatim_doc_comment)]
    output: Option<PathBuf>,
    /// Multiply the polynomial by this one first
    #[arg(long, value_name = "POLYNOMIAL", allow_hyphen_values = true)]
    multiplier: Option<String>,
    /// A constraint such as '1 - x^2 >= 0' or 'x*y = 1'; may be repeated
    #[arg(long, value_name = "CONSTRAINT", allow_hyphen_values = true)]
    subject_to: Vec<String>,
    /// The greatest degree of any summand
    #[arg(long, value_name = "D")]
    degree: Option<u32>,
    /// Find the greatest constant t for which the polynomial minus t is such a sum
    #[arg(long)]
    lower_bound: bool,
    #[command(flatten)]
    bounds: Bounds,
    #[command(flatten)]
    settings: Settings,
}

impl Sos {
    pub fn run(self) -> u8 {
        let arguments = self.clone();
        let question = move |formula: &Formula| arguments.question(formula);
        let (names, output) = (["sos", "polynomial"], self.output.as_deref());
        let job = Formula::job(names, &self.polynomial, &self.options(), output, question);
        self.settings.run(job.map(|job| vec![job]), 1)
    }

    fn question(&self, formula: &Formula) -> Result<Question, Failure> {
        let (sos, readings) = read::polynomial_and_warnings(&formula.bytes, &self.options())
            .map_err(|error| {
                if formula.is_file && Loaded::parse_model(&formula.bytes).is_ok() {
                    return Failure::about(
                        &formula.shown,
                        "this is a semidefinite program: use `sdpcert prove`",
                    );
                }
                formula.failure(error)
            })?;
        if let Some(flag) = self.bounds.flag().filter(|_| !sos.lower_bound) {
            return Err(Failure::input(format!("{flag} needs --lower-bound")));
        }
        let mut remarks = formula.remarks(&readings);
        remarks.extend(self.bounds.remark());
        let options = self.bounds.options(sos.lower_bound);
        Ok(Question {
            topic: Topic::Sos(sos),
            options,
            is_authors_side: false,
            remarks,
            rounding: None,
        })
    }

    /// The options as a polynomial's file would state them.
    fn options(&self) -> Vec<String> {
        let multiplier = self.multiplier.iter().map(|m| format!("multiplier {m}"));
        let constraints =
            self.subject_to.iter().map(|constraint| format!("subject to {constraint}"));
        let degree = self.degree.map(|degree| format!("degree {degree}"));
        multiplier
            .chain(constraints)
            .chain(degree)
            .chain(self.lower_bound.then(|| "lower bound".into()))
            .collect()
    }
}
