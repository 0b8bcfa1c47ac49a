//! The guesses that one attempt at a simulation makes.

use std::collections::BTreeMap;

use crate::core::TermId;

/// Which program goes on when both could.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Schedule {
    /// Two loops keep step, and a choice of ours waits until the other side's loop has ended.
    Patient,
    /// Two loops keep step, and a choice of ours is made at once.
    Eager,
    LowerFirst,
    UpperFirst,
}

/// What becomes of the functions and programs that a recursive call is given.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Arguments {
    Kept,
    /// The upper program's are replaced by `err` or by a smaller term.
    Simplified,
    /// They become variables of the goal.
    Hidden,
}

/// The skeletons of the programs at a decision, and the argument that it is about, if any.
pub type Site = ([TermId; 2], Option<usize>);

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Strategy {
    pub schedule: Schedule,
    pub arguments: Arguments,
    /// How many goals one shape may have before their guards are widened.
    pub variants: usize,
    /// Whether guards have equations between three variables.
    pub with_sums: bool,
    /// The option to try first at each site, where that is not the first.
    pub preferred: BTreeMap<Site, usize>,
}

impl Strategy {
    /// The strategies with no preferences, the likeliest first. One program alone needs no schedule.
    pub fn plain(has_two_programs: bool) -> Vec<Strategy> {
        use {Arguments::*, Schedule::*};
        let schedules = [Patient, LowerFirst, Eager, UpperFirst];
        let schedules = &schedules[..if has_two_programs { 4 } else { 1 }];
        let settings = [
            (Kept, 1, false),
            (Simplified, 1, false),
            (Kept, 1, true),
            (Hidden, 1, false),
            (Kept, 3, false),
            (Kept, 12, false),
        ];
        let each = settings.into_iter().flat_map(|(arguments, variants, with_sums)| {
            schedules.iter().map(move |&schedule| Strategy {
                schedule,
                arguments,
                variants,
                with_sums,
                preferred: BTreeMap::new(),
            })
        });
        each.collect()
    }
}
