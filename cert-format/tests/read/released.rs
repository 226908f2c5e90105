//! Each line of `released.jsonl` is a text from the tests of a release, with the start of the hash
//! that the releases gave it. Texts that nobody could mean as they were read are in `misread`.

use sdpcert_format::read;

#[test]
fn every_text_of_a_release_has_the_hash_that_it_had() {
    for line in include_str!("released.jsonl").lines() {
        let (kind, text, then): (String, String, String) = serde_json::from_str(line).unwrap();
        let now = match kind.as_str() {
            "statement" => {
                read::statement(text.as_bytes(), &[]).map(|statement| statement.sha256())
            }
            _ => read::topic(text.as_bytes()).map(|(topic, _)| topic.sha256()),
        };
        assert!(now.as_ref().is_ok_and(|now| now.starts_with(&then)), "{text:?}: {now:?}");
    }
}
