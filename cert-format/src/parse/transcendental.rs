//! The names of the transcendental functions.

use sdpcert_kernel::question::Elementary::{self, Atan, Cos, Exp, Log, Sin};

/// A function of the kernel, or one that is written out in those.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Transcendental {
    Basic(Elementary),
    Tan,
    Sinh,
    Cosh,
    Tanh,
}

impl Transcendental {
    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "exp" => Self::Basic(Exp),
            "log" | "ln" => Self::Basic(Log),
            "sin" => Self::Basic(Sin),
            "cos" => Self::Basic(Cos),
            "atan" | "arctan" => Self::Basic(Atan),
            "tan" => Self::Tan,
            "sinh" => Self::Sinh,
            "cosh" => Self::Cosh,
            "tanh" => Self::Tanh,
            _ => return None,
        })
    }
}
