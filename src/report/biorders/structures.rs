//! Why a set of events is not what a claim about a declared structure says.

use crate::core::{Bits, Filling, Ocds, Program, Property, Statement, Structure};
use crate::syntax::Printer;

/// A sentence that names the events at fault, or `None` if the statement is true.
pub fn fault(program: &Program, statement: &Statement) -> Option<String> {
    let Statement::State { structure, events, property } = statement else {
        return None;
    };
    let structure = &program.structures[*structure as usize];
    let ocds = Ocds::declared(structure).expect("the kernel has built this structure");
    let judge = Judge { structure, ocds };
    let set = judge.set(events);
    let as_state = || judge.as_state(&set, "The set");
    match property {
        Property::State => as_state(),
        Property::Total => as_state().or_else(|| judge.as_total(&set)),
        Property::Complete => as_state().or_else(|| judge.as_complete(&set)),
        Property::Below(upper) => {
            let upper = judge.set(upper);
            (judge.as_state(&set, "The first set"))
                .or_else(|| judge.as_state(&upper, "The second set"))
                .or_else(|| judge.as_below(&set, &upper))
        }
    }
}

struct Judge<'a> {
    structure: &'a Structure,
    ocds: Ocds,
}

impl Judge<'_> {
    fn set(&self, events: &[Filling]) -> Bits {
        let mut set = self.ocds.empty();
        (events.iter().filter_map(|&it| self.ocds.event(it))).for_each(|it| set.insert(it));
        set
    }

    fn name(&self, event: usize) -> String {
        Printer::filling(self.structure, self.ocds.events()[event])
    }

    fn cell_of(&self, event: usize) -> u32 {
        self.ocds.events()[event].0
    }

    fn as_state(&self, set: &Bits, subject: &str) -> Option<String> {
        let ocds = &self.ocds;
        if let Some(low) = set.members().find(|&it| ocds.with(set, it) != *set) {
            let high = ocds.with(set, low).members().find(|&it| !set.has(it))?;
            let (low, high) = (self.name(low), self.name(high));
            return Some(format!(
                "{subject} is not closed upwards: it has {low} and lacks {high}."
            ));
        }
        let enabled = ocds.enabled(set);
        let proved = set.members().filter(|&it| enabled.has(self.cell_of(it) as usize));
        let safe = proved.fold(ocds.empty(), |safe, event| ocds.with(&safe, event));
        let event = set.members().find(|&it| !safe.has(it))?;
        let (cell, event) = (Printer::cell(self.structure, self.cell_of(event)), self.name(event));
        Some(format!("{subject} has no proof of {event}: it does not enable the cell {cell}."))
    }

    fn as_total(&self, state: &Bits) -> Option<String> {
        let failure = state.members().find(|&it| self.ocds.events()[it].1.is_none())?;
        Some(format!("The state is not total: it has {}.", self.name(failure)))
    }

    fn as_complete(&self, state: &Bits) -> Option<String> {
        let enabled = self.ocds.enabled(state);
        let cell = enabled.members().find(|&it| !self.ocds.fills(state, it as u32))?;
        let cell = Printer::cell(self.structure, cell as u32);
        Some(format!("The state is not complete: it enables the cell {cell} and leaves it empty."))
    }

    fn as_below(&self, lower: &Bits, upper: &Bits) -> Option<String> {
        if let Some(event) = upper.members().find(|&it| !lower.has(it)) {
            let event = self.name(event);
            return Some(format!("The second state has {event}, and the first lacks it."));
        }
        let fails = |event| lower.has(self.ocds.events_at(self.cell_of(event)).start);
        let event = self.name(lower.members().find(|&it| !upper.has(it) && !fails(it))?);
        Some(format!("Only the first state has {event}, and it does not fail at that cell."))
    }
}
