//! Turns a verified certificate into text for people and for other programs.
//!
//! Most exports start from [`open`], which checks a certificate and computes its numbers. Those to
//! Coq and HOL Light run the checker themselves. Nothing here is trusted: Coq, HOL Light, SymPy and
//! PARI/GP verify what they are given.

pub mod bundle;
pub mod coq;
mod document;
mod evaluated;
mod exportable;
mod formulas;
pub mod hol;
mod inequality;
mod latex;
mod lemmas;
mod markup;
mod notation;
mod origin;
mod page;
mod script;
mod show;
mod solution;
mod squares;
mod table;
mod text;

use evaluated::Evaluated;
pub use evaluated::{ExportError, FACTORING_TIME};
pub use exportable::{Exportable, Language, open};
pub use origin::{Origin, sha256};
use text::{join, paragraph, put};
