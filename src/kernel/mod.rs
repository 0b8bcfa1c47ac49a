//! The trusted checker of certificates. `docs/rules.md` is its specification.
//!
//! It imports the core language and the certificate format, and nothing else of this crate.

mod arithmetic;
mod contracts;
mod contradiction;
mod erasure;
mod evidence;
mod facts;
mod laws;
mod limits;
mod load;
mod model;
mod queries;
mod rejection;
mod retractions;
mod simulation;
mod statements;
mod steps;

pub(crate) use limits::Meter;
pub use load::read;
pub(crate) use model::Obligations;
pub use rejection::{Place, Reason, Rejection};

use crate::certificate::Certificate;
use crate::core::{Bits, Program};
use model::denotations::Semantics;

/// A certificate that the kernel has accepted: its verdicts are true.
#[derive(Clone, Debug)]
pub struct Checked {
    program: Program,
    certificate: Certificate,
    states: Vec<Bits>,
}

impl Checked {
    /// What the certificate states. Its terms and types have the certificate's indices.
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// The certificate, with the verdict of each claim.
    pub fn certificate(&self) -> &Certificate {
        &self.certificate
    }

    /// The state of each of the certificate's denotations.
    pub fn states(&self) -> &[Bits] {
        &self.states
    }
}

/// Checks every table, fact, step and verdict of `certificate`.
///
/// It recurses as deep as terms nest, so give it a large stack if they may nest thousands deep.
pub fn check(certificate: Certificate) -> Result<Checked, Rejection> {
    let meter = Meter::new(certificate.terms.len());
    let mut program = load::program(&certificate, &meter)?;
    statements::check(&program, &meter)?;
    contracts::check_table(&certificate.contracts)?;
    facts::check(&mut program, &certificate, &meter)?;
    steps::check(&mut program, &certificate, &meter)?;
    let semantics = Semantics::check(&program.terms, &certificate, &meter)?;
    evidence::check(&mut program, &semantics)?;
    queries::check(&mut program, &semantics)?;
    let states = semantics.into_states();
    Ok(Checked { program, certificate, states })
}

/// Fails with `reason` unless `condition` holds.
fn require(condition: bool, reason: Reason) -> Result<(), Reason> {
    if condition { Ok(()) } else { Err(reason) }
}

/// Checks each entry of a table, and says which one failed.
fn each<'a, T>(
    entries: &'a [T],
    place: fn(usize) -> Place,
    mut check: impl FnMut(usize, &'a T) -> Result<(), Reason>,
) -> Result<(), Rejection> {
    entries.iter().enumerate().try_for_each(|(index, entry)| {
        check(index, entry).map_err(|reason| Rejection { place: place(index), reason })
    })
}
