//! `set-option`, `get-option` and `get-info`.

use super::dialogue::Reply;
use sdpcert_format::read::smt::Sexp;
use std::collections::BTreeMap;

/// Each option that can be set, and its values. The first is the default. Models are always kept,
/// and a search draws no random numbers from outside.
const OPTIONS: [(&str, &[&str]); 13] = [
    (":print-success", &["false", "true"]),
    (":produce-models", &["false", "true"]),
    (":regular-output-channel", &["\"stdout\""]),
    (":diagnostic-output-channel", &["\"stderr\"", "\"stdout\""]),
    (":global-declarations", &["false"]),
    (":produce-assertions", &["false"]),
    (":produce-assignments", &["false"]),
    (":produce-proofs", &["false"]),
    (":produce-unsat-assumptions", &["false"]),
    (":produce-unsat-cores", &["false"]),
    (":random-seed", &["0"]),
    (":reproducible-resource-limit", &["0"]),
    (":verbosity", &["0"]),
];

/// The options that have been set.
#[derive(Default)]
pub struct Settings(BTreeMap<&'static str, &'static str>);

impl Settings {
    pub fn set(&mut self, key: &str, value: Sexp) -> Reply {
        let Some((key, values)) = OPTIONS.iter().find(|option| option.0 == key) else {
            return Reply::Unsupported;
        };
        let is_boolean = |text: &str| text == "true" || text == "false";
        let text = value.to_string();
        match values.iter().find(|known| **known == text) {
            Some(known) => self.0.insert(key, known),
            None if is_boolean(values[0]) && !is_boolean(&text) => {
                return Reply::Refused(value.refused("is neither `true` nor `false`"));
            }
            None => return Reply::Unsupported,
        };
        Reply::Success
    }

    pub fn get(&self, key: &str) -> Option<&'static str> {
        let default = OPTIONS.iter().find(|option| option.0 == key).map(|option| option.1[0]);
        self.0.get(key).copied().or(default)
    }

    pub fn prints_success(&self) -> bool {
        self.get(":print-success") == Some("true")
    }
}

/// What `get-info` says about the program.
pub fn information(key: &str) -> Option<&'static str> {
    Some(match key {
        ":name" => "\"sdpcert\"",
        ":version" => concat!('"', env!("CARGO_PKG_VERSION"), '"'),
        ":authors" => "\"the sdpcert project\"",
        ":error-behavior" => "continued-execution",
        _ => return None,
    })
}
