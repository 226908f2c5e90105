//! Tables of text that the readers must accept, with its meaning, and of text that they must refuse.

mod completeness;
mod convex;
mod functions;
mod gram;
mod indices;
mod limits;
mod logic;
mod misread;
mod model;
mod naive;
mod number;
mod operators;
mod polynomial;
mod released;
mod sdp;
mod sdpa;
mod slips;
mod smt;
mod statement;
mod text;
mod warnings;

use sdpcert_format::read::{self, ReadError};

/// Asserts that each text is refused with a message that starts as given.
#[track_caller]
fn assert_refused<T>(read: fn(&[u8]) -> Result<T, ReadError>, cases: &[(&str, &str)]) {
    let mut wrong = String::new();
    for (text, start) in cases {
        let message =
            read(text.as_bytes()).map_or_else(|error| error.to_string(), |_| "accepted".into());
        if !message.starts_with(start) {
            wrong += &format!("{:?}: {message}\n", text.chars().take(200).collect::<String>());
        }
    }
    assert!(wrong.is_empty(), "{wrong}");
}

/// Asserts that each file is read, with a first warning that starts as given.
#[track_caller]
fn assert_warned(cases: &[(&str, &str)]) {
    let warning =
        |bytes: &[u8]| read::file(bytes).map(|file| file.warnings.first().map(ToString::to_string));
    for (text, start) in cases {
        let found = warning(text.as_bytes());
        assert!(
            matches!(&found, Ok(Some(warning)) if warning.starts_with(start)),
            "{text:?}: {found:?}"
        );
    }
}

/// Seeded choices, by a linear congruential generator with Knuth's constants.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % bound
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }
}
