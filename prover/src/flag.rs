//! The options that messages recommend, in the words of whoever runs the command.

use std::fmt;

/// The Python package sets this variable to `python`, since its users pass keywords.
const CALLER: &str = "SDPCERT_CALLER";

/// An option that the command line and the Python package both have.
#[derive(Clone, Copy)]
pub enum Flag {
    Bounds,
    Classify,
    LmiSide,
    Rationalize,
    TimeLimit,
    Tolerance,
}

impl Flag {
    /// How the command line spells it, and how Python does.
    fn spellings(self) -> [&'static str; 2] {
        match self {
            Self::Bounds => ["--bounds", r#"goal="bounds""#],
            Self::Classify => ["--classify", r#"goal="classify""#],
            Self::LmiSide => ["--side lmi", r#"side="lmi""#],
            Self::Rationalize => ["--rationalize", "rationalize=True"],
            Self::TimeLimit => ["--time-limit", "time_limit"],
            Self::Tolerance => ["--tolerance", "tolerance"],
        }
    }

    /// Fixed advice of the engine, which knows only the command line's spelling.
    pub fn within(self, advice: &'static str) -> String {
        advice.replace(self.spellings()[0], &self.to_string())
    }
}

impl fmt::Display for Flag {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_python = std::env::var_os(CALLER).is_some_and(|caller| caller == "python");
        f.write_str(self.spellings()[usize::from(is_python)])
    }
}
