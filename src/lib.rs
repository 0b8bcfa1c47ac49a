//! A proof-producing checker for nondeterministic higher-order programs.
//!
//! [`input::Input`] reads a source file. [`decide`] searches for proofs and has the [`kernel`] check
//! them, and [`export::write_project`] writes them for Lean. [`core`] and [`certificate`] are the
//! data that these pass. The manual, in `docs/`, describes the language and the rules.
//!
//! ```
//! use certify::certificate::Verdict;
//! use certify::input::Input;
//! use certify::{kernel, search};
//!
//! let source = "claim can : may converge err + div  claim will : must converge err + div";
//! let input = Input::from_text("choice.lnd".as_ref(), source)?;
//! let checked = certify::decide(&input, &search::Options::default())?;
//! let claims = &checked.certificate().claims;
//! assert!(matches!(claims[0].1, Verdict::Proved(_)));
//! assert!(matches!(claims[1].1, Verdict::Refuted { .. }));
//!
//! // Whoever is given the certificate needs only the kernel.
//! let text = checked.certificate().to_json();
//! kernel::check(kernel::read(&text)?)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![warn(missing_docs)]

pub mod certificate;
#[doc(hidden)]
pub mod cli;
pub mod core;
mod decide;
pub mod export;
mod forms;
mod hints;
mod hrs;
pub mod input;
pub mod kernel;
mod output;
mod pictures;
mod report;
mod run;
pub mod search;
mod source;
mod syntax;
mod timings;
mod unify;

pub use decide::{Error, decide};
