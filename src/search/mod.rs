//! The untrusted search for proofs.

use std::time::Duration;

use crate::certificate::{Certificate, Shown, VERSION, Verdict};
use crate::core::Program;

/// How to search.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// The time allowed for each claim.
    pub timeout: Duration,
    /// How many claims are searched at once.
    pub jobs: usize,
}

/// Gives every claim of `program` a verdict, which the kernel has yet to check.
pub fn decide(program: &Program, _options: &Options) -> Certificate {
    let reason = || "no search decides this yet".to_owned();
    let (claims, shows) = (program.claims.iter(), program.shows.iter());
    Certificate {
        version: VERSION,
        claims: claims
            .map(|it| (it.clone(), Verdict::Unknown(reason())))
            .collect(),
        shows: shows
            .map(|it| (it.clone(), Shown::Unknown(reason())))
            .collect(),
        definitions: program.definitions.clone(),
        tables: program.tables.clone(),
        types: program.terms.types.nodes().to_vec(),
        terms: program.terms.nodes().to_vec(),
        contracts: Vec::new(),
        facts: Vec::new(),
        steps: Vec::new(),
    }
}
