//! A proof-producing checker for nondeterministic higher-order programs.

pub mod certificate;
pub mod core;
pub mod kernel;
pub mod search;
