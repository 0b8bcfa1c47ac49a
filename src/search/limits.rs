//! Why a search gives up.

use std::time::{Duration, Instant};

use crate::core::{Function, Ocds};

/// The most copies for which the terms of a retraction are written out.
pub const LARGEST_POWER: usize = 5_000;

/// What stopped a search. It becomes the reason of an `unknown`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Stop {
    #[error("the search ran out of time; `--timeout` allows more")]
    Timeout,
    #[error("the search passed its limit on memory")]
    Memory,
    #[error("the search used up the work allowed for one attempt")]
    Budget,
    #[error("the program reaches `choose`, which the search for this kind of claim does not cover")]
    CountableChoice,
    #[error("the program counts without end, or too far to follow")]
    Counting,
    #[error("it ranges over numerals, and the search covers finite types alone")]
    Infinite,
    #[error("the search found neither a proof nor a counterexample")]
    Stuck,
    #[error("the domain is too large to list: the limits are {0} elements, which `--max-elements` raises, and {events} events", events = Ocds::LIMIT)]
    LargeDomain(usize),
    #[error("the structure of a type passes the limit of {} events", Ocds::LIMIT)]
    LargeStructure,
    #[error("the table passes the limit of {} arguments", Function::LIMIT)]
    LargeTable,
    #[error("a table misses an argument, or a state in a cell is not total")]
    IllFormed,
    #[error("none of the search's constructions gives such terms; `by` can name them")]
    NoRetractionFound,
    #[error(
        "the paper's construction needs continuity, which must testing lacks when contexts have `choose`; it holds for `may` and for `bounded must`"
    )]
    NotContinuous,
    #[error(
        "the search's construction needs the power {0}, and no smaller one was ruled out; `by` can name better terms"
    )]
    SmallPower(usize),
    #[error("the retraction passes the limit of {LARGEST_POWER} on its power")]
    LargePower,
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
