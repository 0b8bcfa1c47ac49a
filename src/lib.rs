//! A proof-producing checker for nondeterministic higher-order programs.

pub mod certificate;
pub mod cli;
pub mod core;
mod decide;
pub mod export;
mod hrs;
pub mod input;
pub mod kernel;
mod output;
mod pictures;
mod report;
mod run;
pub mod search;
mod syntax;
mod timings;

pub use decide::{Error, decide};
