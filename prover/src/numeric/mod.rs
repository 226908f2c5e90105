//! Floating-point work, in as much precision as it takes. Nothing here is believed.

mod boundary;
pub mod definite;
mod double;
mod double_double;
mod layout;
mod matrix;
mod memory;
mod newton;
mod operator;
mod optimiser;
mod path;
mod polish;
mod real;
mod sample;
pub mod volume;
mod wide;

pub use double_double::DoubleDouble;
pub use layout::Layout;
pub use matrix::{Matrix, add_multiple};
pub use memory::afford;
pub use optimiser::{Optimiser, Standing};
pub use path::Path;
pub use polish::Polish;
pub(crate) use real::with_precision;
pub use real::{MOST_BITS, Real, precisions};
pub use sample::{Digits, Half, Sample};
pub use wide::Wide;
