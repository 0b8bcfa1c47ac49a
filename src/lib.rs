//! A proof-producing checker for nondeterministic higher-order programs.

pub mod certificate;
pub mod cli;
pub mod core;
pub mod export;
mod hrs;
pub mod input;
pub mod kernel;
mod pictures;
mod report;
pub mod search;
mod syntax;
