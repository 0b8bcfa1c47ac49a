//! The search of all terms between finite types, and the powers at which it is tried.

use super::shapes::{Maps, padded};
use crate::certificate::Evidence;
use crate::core::{Mode, Power, Testing, TypeId};
use crate::search::claims::Finding;
use crate::search::limits::Stop;
use crate::search::prover::Prover;
use crate::search::refine::Synthesis;

/// The powers up to this are tried first, since a smaller one is far quicker to search.
const FEW_COPIES: u32 = 4;
/// The opponents that each of those may meet.
const QUICK_ROUNDS: usize = 2_000;
/// Past this power even one opponent takes too long to build.
const MOST_COPIES: u32 = 64;

impl Prover<'_> {
    pub(super) fn exhaustively(
        &mut self,
        mode: Mode,
        types: [TypeId; 2],
        power: Power,
    ) -> Result<Finding, Stop> {
        let maps = match power {
            Power::Some => self
                .in_least_power(mode, types, MOST_COPIES, usize::MAX)?
                .ok_or(Stop::NoRetractionFound)?,
            Power::Exactly(copies) => match self.in_few_copies(mode, types, copies)? {
                Some(maps) => padded(&mut self.terms, maps, copies as usize),
                None if copies > MOST_COPIES => return Err(Stop::NoRetractionFound),
                None => match self.at_power(mode, types, copies, usize::MAX)? {
                    Synthesis::Terms(by) => Maps::of(&mut self.terms, by),
                    Synthesis::Impossible(it) => return Ok((false, Evidence::Obstacle(it)).into()),
                },
            },
        };
        Ok((true, Evidence::Retraction(self.entry(mode, &maps)?)).into())
    }

    /// Terms for a small power below `bound`, if a quick search finds some.
    pub(super) fn in_few_copies(
        &mut self,
        mode: Mode,
        types: [TypeId; 2],
        bound: u32,
    ) -> Result<Option<Maps>, Stop> {
        self.in_least_power(mode, types, FEW_COPIES.min(bound.saturating_sub(1)), QUICK_ROUNDS)
    }

    /// Terms for the least power up to `most`, unless the search at some power needs more than `rounds` opponents.
    fn in_least_power(
        &mut self,
        mode: Mode,
        types: [TypeId; 2],
        most: u32,
        rounds: usize,
    ) -> Result<Option<Maps>, Stop> {
        for copies in 1..=most {
            if self.no_embedding(mode.testings()[0], types, Power::Exactly(copies))?.is_some() {
                continue;
            }
            match self.at_power(mode, types, copies, rounds) {
                Ok(Synthesis::Terms(by)) => return Ok(Some(Maps::of(&mut self.terms, by))),
                Ok(Synthesis::Impossible(_)) => {}
                Err(Stop::Budget) => break,
                Err(stop) => return Err(stop),
            }
        }
        Ok(None)
    }

    fn at_power(
        &mut self,
        mode: Mode,
        types: [TypeId; 2],
        copies: u32,
        rounds: usize,
    ) -> Result<Synthesis, Stop> {
        // What one testing rules out needs no ties.
        if mode == Mode::Both
            && let impossible @ Synthesis::Impossible(_) =
                self.synthesis(&[Testing::May], types, copies, rounds)?
        {
            return Ok(impossible);
        }
        self.synthesis(mode.testings(), types, copies, rounds)
    }
}
