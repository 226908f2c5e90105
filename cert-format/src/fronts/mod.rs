//! The methods of the frozen types that the kernel, the printer or the translation now carry out.

mod checks;
mod system;
mod text;
