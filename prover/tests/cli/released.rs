//! A script written against the first release gets the same exit codes and JSON today.
//!
//! Each line of `released.jsonl` is a command with what that release answered. Texts and times, which
//! may change, are blanked. The hashes show that its problem files still mean the same.

use crate::sandbox::{Sandbox, repository};
use serde_json::Value;
use std::mem::discriminant;

/// The keys whose values are recorded. The others need only keep their type.
const SETTLED: [&str; 9] = [
    "claim",
    "verified",
    "side",
    "file_side",
    "matches",
    "rank",
    "max_rank_proved",
    "value_polynomial",
    "problem_sha256",
];

#[test]
fn every_recorded_command_gives_the_same_answer() {
    let sandbox = Sandbox::new();
    for line in include_str!("released.jsonl").lines() {
        let (command, code, object): (Vec<String>, i32, Value) =
            serde_json::from_str(line).unwrap();
        let located = |word: &String| {
            word.strip_prefix('@')
                .map_or(word.clone(), |path| repository(&format!("instances/{path}")))
        };
        let words: Vec<String> = command.iter().map(located).collect();
        let run = sandbox.sdpcert(&words.iter().map(String::as_str).collect::<Vec<_>>());
        assert_eq!(run.code, code, "{command:?}: {run:#?}");
        for (key, then) in object.as_object().into_iter().flatten() {
            let now =
                run.json().get(key).cloned().unwrap_or_else(|| panic!("{command:?} lacks {key}"));
            assert_eq!(discriminant(&now), discriminant(then), "{command:?}: {key}");
            assert!(
                !SETTLED.contains(&key.as_str()) || now == *then,
                "{command:?}: {key} is {now}"
            );
        }
    }
}
