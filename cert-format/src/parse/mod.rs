//! The parsers behind [`read`](crate::read). They decide which question a text asks.

mod chain;
mod doubts;
mod error;
mod expand;
mod expansion;
mod formula;
mod grammar;
mod letters;
pub mod limits;
mod lists;
mod names;
mod notation;
mod number;
mod parser;
pub mod polynomial;
mod position;
mod rows;
pub mod sdp;
pub mod sdpa;
mod spelling;
pub mod statement;
mod text;
mod token;
mod tree;

pub(crate) use doubts::Doubts;
pub use doubts::Warning;
pub use error::{Cause, ReadError};
pub use names::could_be_product;
pub(crate) use names::{check_names, is_name};
pub use number::number;
pub use text::decode;
pub(crate) use text::decode_with;
