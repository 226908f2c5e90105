//! Tables of text that the readers must accept, with its meaning, and of text that they must refuse.

mod completeness;
mod gram;
mod number;
mod polynomial;
mod sdp;
mod sdpa;
mod text;

use sdpcert_format::read::ReadError;

/// Asserts that each text is refused with a message that starts as given.
#[track_caller]
fn assert_refused<T>(read: fn(&[u8]) -> Result<T, ReadError>, cases: &[(&str, &str)]) {
    for (text, start) in cases {
        let shown: String = text.chars().take(200).collect();
        let Err(error) = read(text.as_bytes()) else {
            panic!("accepted {shown:?}");
        };
        assert!(error.to_string().starts_with(start), "{shown:?} gave: {error}");
    }
}
