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
    /// As `Patient`, but a loop waits while the other program is in one that only counts.
    Aligned,
}

/// The cases in which a loop has goals of its own.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Partition {
    None,
    /// Which of each two counters is the greater.
    Order,
    /// The remainder of each counter.
    Remainder(u32),
}

/// What becomes of the functions and programs that a recursive call is given.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Arguments {
    Kept,
    /// The upper program's are replaced by `err` or by a smaller term.
    Simplified,
    /// The lower program's are replaced by `div` or by a term that does as well.
    Raised,
    /// They become variables of the goal.
    Hidden,
    /// A call gives way to that of its continuation, if it has a summary.
    Summarised,
}

/// The skeletons of the programs at a decision, and the argument that it is about, if any.
pub type Site = ([TermId; 2], Option<usize>);

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Strategy {
    pub schedule: Schedule,
    pub arguments: Arguments,
    pub partition: Partition,
    /// How many goals one shape may have before their guards are widened.
    pub variants: usize,
    /// Whether guards have equations between three variables.
    pub with_sums: bool,
    /// The option to try first at each site, where that is not the first.
    pub preferred: BTreeMap<Site, usize>,
}

impl Strategy {
    fn new(schedule: Schedule, arguments: Arguments, partition: Partition) -> Strategy {
        let preferred = BTreeMap::new();
        Strategy { schedule, arguments, partition, variants: 1, with_sums: false, preferred }
    }

    /// The strategies with no preferences, the likeliest first. One program alone needs no schedule.
    pub fn plain(has_two_programs: bool) -> Vec<Strategy> {
        use {Arguments::*, Schedule::*};
        let schedules = [Patient, LowerFirst, Eager, UpperFirst, Aligned];
        let schedules = &schedules[..if has_two_programs { 5 } else { 1 }];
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
                variants,
                with_sums,
                ..Strategy::new(schedule, arguments, Partition::None)
            })
        });
        each.collect()
    }

    /// The strategies with summaries or cases, which cost more.
    pub fn refined(moduli: &[u32], has_summaries: bool) -> Vec<Strategy> {
        let remainders = moduli.iter().map(|&it| Partition::Remainder(it));
        let mut strategies = Vec::new();
        for partition in [Partition::None, Partition::Order].into_iter().chain(remainders) {
            let summarised = has_summaries.then_some(Arguments::Summarised);
            let kept = (partition != Partition::None).then_some(Arguments::Kept);
            let each = summarised.into_iter().chain(kept);
            strategies.extend(each.map(|it| Strategy::new(Schedule::Aligned, it, partition)));
            if has_summaries && partition == Partition::None {
                strategies.push(Strategy { with_sums: true, ..strategies[0].clone() });
            }
        }
        strategies.insert(1, Strategy::new(Schedule::Aligned, Arguments::Raised, Partition::None));
        strategies
    }

    /// What is added to a continuation is often what a counter has lost, so guards need sums.
    pub fn for_shifts() -> Vec<Strategy> {
        let plain = Strategy::new(Schedule::Aligned, Arguments::Kept, Partition::None);
        vec![plain.clone(), Strategy { with_sums: true, ..plain }]
    }

    /// Whether its guards need the simplex method.
    pub fn is_exact(&self) -> bool {
        self.arguments == Arguments::Summarised || matches!(self.partition, Partition::Remainder(_))
    }
}
