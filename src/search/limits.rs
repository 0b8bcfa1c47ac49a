//! Why a search gives up.

use std::time::{Duration, Instant};

/// What stopped a search. It becomes the reason of an `unknown`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Stop {
    #[error("the search ran out of time; `--timeout` allows more")]
    Timeout,
    #[error("the search passed its limit on memory")]
    Memory,
    #[error("the search used up the work allowed for one attempt")]
    Budget,
    #[error("the program reaches `choose`, and no search covers countable choice")]
    CountableChoice,
    #[error("the program counts without end, or too far to follow")]
    Counting,
    #[error("the claim ranges over numerals, and the search covers finite types alone")]
    Infinite,
    #[error("no search decides claims of this kind")]
    Unsupported,
}

/// When the search for one claim must end.
#[derive(Clone, Copy)]
pub struct Deadline(Option<Instant>);

impl Deadline {
    pub fn after(allowed: Duration) -> Self {
        Deadline(Instant::now().checked_add(allowed))
    }

    pub fn check(self) -> Result<(), Stop> {
        match self.0 {
            Some(end) if Instant::now() >= end => Err(Stop::Timeout),
            _ => Ok(()),
        }
    }
}
