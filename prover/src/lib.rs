//! Turns a semidefinite program into an exact proof.
//!
//! [`prove()`] searches for a certificate with floating-point and exact methods, none of which has to
//! be believed: every certificate it returns has passed the independent checker.
//!
//! A problem comes from a [`Builder`], from a file by [`input::load`], or from text by [`read`].
//!
//! ```
//! use sdpcert::{Certificate, Options, check, prove, prove_sos, read};
//!
//! let problem = read::problem(b"psd X 2; x11 = 0; x12 = 1")?;
//! let bytes = prove(&problem, &Options::default())?.certificate.to_binary();
//! assert_eq!(check(&Certificate::decode(&bytes)?)?.claim_name(), "infeasible");
//!
//! let polynomial = read::polynomial(b"x^4 - 2*x + 2")?;
//! assert_eq!(prove_sos(&polynomial, &Options::default())?.verified.claim_name(), "sos");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod analysis;
mod bernstein;
#[doc(hidden)]
pub mod cli;
mod export;
mod flag;
mod inequality;
pub mod input;
mod note;
mod operators;
mod options;
mod program;
mod proof;
mod proposition;
mod prove;
mod random;
mod structure;
mod symbolic;
mod witness;

pub use inequality::prove_statement;
pub use input::builder::{BuildError, Builder, Coefficient, Matrix, Variable};
pub use operators::prove_operators;
pub use options::{Goal, Method, Options};
pub use proof::{Explanation, Proof, Proved};
pub use proposition::prove_proposition;
pub use prove::{prove, prove_model, prove_sos};
pub use sdpcert_check::{Conclusion, Rejection, Verified, check, verify};
pub use sdpcert_engine::undecided::Undecided;
pub use sdpcert_format::certificate::Certificate;
pub use sdpcert_format::derived::{OperatorProposition, Proposition};
pub use sdpcert_format::model::Model;
pub use sdpcert_format::problem::{Problem, Side};
pub use sdpcert_format::read;
pub use sdpcert_format::sos::SosProblem;
pub use sdpcert_format::statement::Statement;
pub use sdpcert_format::theorem::{Theorem, Topic};
